//! A user's scenario, from source or already built, started with the glue loaded into it.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

use rayon::prelude::*;

use super::compiler::{Step, cache_folder, stamp};
use super::glue::LIBRARY;
use super::installation::is_ndnsim_library;
use super::{Glue, Installation, advice};
use crate::base::error::{Context, Result, ensure, error};
use crate::base::files::{self, children, name as file_name};
use crate::base::random::fingerprint;

pub struct Program {
    pub glue: Glue,
    path: PathBuf,
    /// It was built without the glue, which must therefore be preloaded.
    is_foreign: bool,
}

fn is_source(path: &Path) -> bool {
    path.extension().is_some_and(|extension| ["cpp", "cc", "cxx", "C"].iter().any(|known| extension == *known))
}

/// The C++ sources in a folder and below it.
fn sources_in(folder: &Path) -> Vec<PathBuf> {
    let within = |path: PathBuf| if path.is_dir() && !path.is_symlink() { sources_in(&path) } else { vec![path] };
    children(folder).into_iter().flat_map(within).filter(|path| is_source(path)).collect()
}

impl Program {
    /// `scenario` is a source file, with the folder of the same name if there is one; a folder
    /// of sources; or a built program.
    pub fn prepare(scenario: &Path, more_sources: &[PathBuf], ndnsim: Option<&Path>) -> Result<Self> {
        let absolute =
            |path: &Path| path.canonicalize().context(format_args!("cannot read the scenario {}", path.display()));
        let path = absolute(scenario)?;
        if !path.is_dir() && !is_source(&path) {
            ensure!(more_sources.is_empty(), "{} is already built, so it takes no more sources", scenario.display());
            return Ok(Self { glue: Glue::build(installation_of(&path, ndnsim)?, None)?, path, is_foreign: true });
        }
        let mut sources = if path.is_dir() {
            sources_in(&path)
        } else {
            [vec![path.clone()], sources_in(&path.with_extension(""))].concat()
        };
        sources.extend(more_sources.iter().map(|source| absolute(source)).collect::<Result<Vec<_>>>()?);
        ensure!(!sources.is_empty(), "the folder {} holds no C++ source", scenario.display());
        let glue = Glue::build(Installation::find(ndnsim, &[], None)?, None)?;
        Ok(Self { path: build(&glue, &path, &sources)?, glue, is_foreign: false })
    }

    /// The command that runs it under `wrapper`, if any, with the glue ahead of ns-3.
    pub fn command(&self, wrapper: &str) -> Command {
        let prepend = |name: &str, values: &[&Path]| {
            let old = std::env::var_os(name).filter(|old| !old.is_empty());
            values.iter().map(OsString::from).chain(old).collect::<Vec<_>>().join(":".as_ref())
        };
        let mut words = wrapper.split_whitespace().map(Path::new).chain([self.path.as_path()]);
        let mut command = Command::new(words.next().unwrap_or(&self.path));
        command.args(words);
        command.env(
            "LD_LIBRARY_PATH",
            prepend("LD_LIBRARY_PATH", &[&self.glue.library_folder(), self.glue.ndnsim.library_folder()]),
        );
        if self.is_foreign {
            // By bare name, since this variable cannot hold a path with a space. It comes last, as
            // a sanitizer's runtime must be first.
            let preloaded = std::env::var_os("LD_PRELOAD").into_iter().chain([LIBRARY.into()]);
            command.env("LD_PRELOAD", preloaded.collect::<Vec<_>>().join(":".as_ref()));
        }
        command
    }
}

/// Compiles what has changed, and links.
fn build(glue: &Glue, scenario: &Path, sources: &[PathBuf]) -> Result<PathBuf> {
    let (name, ndnsim) = (scenario.display(), &glue.ndnsim);
    let folder = cache_folder("scenario", &format!("{scenario:?} {} {:?}", stamp(&ndnsim.library), glue.compiler))?;
    let _lock = files::lock(&folder)?;
    super::glue::unpack_headers(&folder)?;
    let mut flags = ndnsim.compile_flags();
    flags.extend(super::glue::include_flags(&folder));
    flags.push(if ndnsim.profile() == "debug" { "-g1" } else { "-O1" }.to_owned());
    // A source may ask whether a module has been built.
    let modules = format!("{:?}", ndnsim.modules());
    let compile = |source: &PathBuf| {
        let object = folder.join(format!("{:016x}.o", fingerprint(source.as_os_str().as_encoded_bytes())));
        let advice = |errors: &str| advice::after_compiling(source, ndnsim, errors);
        let step = Step { doing: &format!("compiling {}", source.display()), advice: &advice, context: &modules };
        glue.compiler.compile(source, &object, &flags, &step).map(|()| object)
    };
    let objects: Vec<PathBuf> = sources.par_iter().map(compile).collect::<Result<_>>()?;
    let program = folder.join("bin").join(scenario.file_stem().unwrap_or("scenario".as_ref()));
    files::create_folder(&folder.join("bin"))?;
    let flags = [glue.link_flags(), glue.ndnsim_link_flags()].concat();
    let failure = format!("{name} does not link; name its other source files with --source, or libraries in CXXFLAGS");
    glue.compiler.link(&objects, &program, &flags, &failure)?;
    Ok(program)
}

/// The ndnSIM that a built program was linked with.
fn installation_of(program: &Path, named: Option<&Path>) -> Result<Installation> {
    let bytes = std::fs::read(program).context(program.display())?;
    if bytes.starts_with(b"#!") {
        return Installation::find(named, &[], None);
    }
    ensure!(bytes.starts_with(b"\x7fELF"), "{} is neither C++ source (.cpp, .cc) nor a program", program.display());
    let mut strings = bytes.split(|&byte| byte == 0).filter_map(|text| std::str::from_utf8(text).ok());
    let needed = strings.find_map(|text| Some(file_name(Path::new(text))).filter(|name| is_ndnsim_library(name)));
    let needed = needed.ok_or_else(|| error!("{} is not linked with a shared ndnSIM library", program.display()))?;
    // Where the loader would find that library, or else the tree that the program lies in.
    let listing = Command::new("ldd").arg(program).output().map(|output| output.stdout).unwrap_or_default();
    let listing = String::from_utf8_lossy(&listing);
    let resolved = listing
        .lines()
        .filter(|line| line.contains(needed))
        .find_map(|line| line.split_once("=> ")?.1.rsplit_once(" ("));
    let resolved = resolved.into_iter().flat_map(|(path, _)| Path::new(path).ancestors().skip(1).take(2));
    let near: Vec<PathBuf> = resolved.chain(program.ancestors().skip(1)).map(Path::to_owned).collect();
    Installation::find(named, &near, Some(needed))
}

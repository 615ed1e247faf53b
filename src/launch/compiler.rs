//! Compiling and linking C++, again only where something has changed.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::base::error::{Context, Result, ensure, error};
use crate::base::files;
use crate::base::random::fingerprint;

/// The folder for what is built from one set of inputs.
pub fn cache_folder(kind: &str, inputs: &str) -> Result<PathBuf> {
    let variable = |name: &str| std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let shared = variable("XDG_CACHE_HOME").or_else(|| Some(std::env::home_dir()?.join(".cache")));
    let root = variable("NDNCACHE_CACHE_DIR").or(shared.map(|folder| folder.join("ndncache")));
    let root = root.ok_or_else(|| error!("there is no home folder to keep builds in; set NDNCACHE_CACHE_DIR"))?;
    Ok(std::path::absolute(root)
        .context("the cache folder")?
        .join(format!("{kind}-{:016x}", fingerprint(inputs.as_bytes()))))
}

/// A file's name, size and time, which change when it is rebuilt.
pub fn stamp(path: &Path) -> String {
    format!("{path:?} {:?}", path.metadata().map(|file| (file.len(), file.modified().ok())).ok())
}

/// The C++ compiler of `CXX`, with the flags of `CXXFLAGS`.
#[derive(Debug, Clone)]
pub struct Compiler {
    program: PathBuf,
    own_flags: Vec<OsString>,
}

impl Compiler {
    pub fn find() -> Result<Self> {
        let mut build = cc::Build::new();
        build.cpp(true).cargo_metadata(false).cargo_warnings(false).emit_rerun_if_env_changed(false);
        build.no_default_flags(true).warnings(false).opt_level(0).debug(false);
        let tool = build.host(env!("NDNCACHE_TARGET")).target(env!("NDNCACHE_TARGET")).try_get_compiler();
        let command = tool.context("no C++ compiler; install g++ or set CXX")?.to_command();
        let own_flags = command.get_args().filter(|flag| *flag != "-w").map(OsString::from).collect();
        Ok(Self { program: command.get_program().into(), own_flags })
    }

    /// The user's flags come last, so that they win.
    fn run(&self, arguments: &[OsString], failure: &str) -> Result<()> {
        let mut command = Command::new(&self.program);
        let status = command.args(arguments).args(&self.own_flags).stdout(std::io::stderr()).status();
        let status = status
            .context(format_args!("cannot run the C++ compiler {}; install g++ or set CXX", self.program.display()))?;
        ensure!(status.success(), "{failure}");
        Ok(())
    }

    /// Makes `output` from `arguments`, unless it was made from the same `inputs`.
    fn make(
        &self,
        output: &Path,
        mut arguments: Vec<OsString>,
        inputs: impl Fn() -> String,
        (doing, failure): (&str, &str),
    ) -> Result<()> {
        let record = output.with_extension("inputs");
        arguments.extend(["-o".into(), output.into()]);
        let state = || format!("{self:?} {arguments:?} {}", inputs());
        if output.exists() && std::fs::read_to_string(&record).is_ok_and(|recorded| recorded == state()) {
            return Ok(());
        }
        if !doing.is_empty() {
            eprintln!("ndncache: {doing}");
        }
        // Should this be interrupted, nothing vouches for the output. A running program keeps
        // the old file.
        let _ = (std::fs::remove_file(&record), std::fs::remove_file(output));
        self.run(&arguments, failure)?;
        files::write(&record, state())
    }

    /// Compiles `source`, unless neither it nor any header that it includes has changed.
    /// `messages` are what to say before, and on failure.
    pub fn compile(&self, source: &Path, object: &Path, flags: &[String], messages: (&str, &str)) -> Result<()> {
        let list = object.with_extension("d");
        let mut arguments: Vec<OsString> = flags.iter().map(OsString::from).collect();
        arguments.extend(["-c".into(), "-MMD".into(), "-MF".into(), list.clone().into(), source.into()]);
        let inputs = || {
            let rule = std::fs::read_to_string(&list).unwrap_or_default().replace("\\\n", " ").replace("\\ ", "\0");
            let paths = rule
                .split_whitespace()
                .skip(1)
                .map(|path| path.replace('\0', " ").replace("\\#", "#").replace("$$", "$"));
            paths
                .map(|path| format!("{path} {:?}\n", std::fs::read(&path).ok().map(|text| fingerprint(&text))))
                .collect()
        };
        self.make(object, arguments, inputs, messages)
    }

    /// Links `objects`, unless none has changed.
    pub fn link(&self, objects: &[PathBuf], output: &Path, flags: &[String], failure: &str) -> Result<()> {
        let arguments = objects.iter().map(OsString::from).chain(flags.iter().map(OsString::from)).collect();
        self.make(output, arguments, || objects.iter().map(|object| stamp(object)).collect(), ("", failure))
    }
}

//! What to do about a scenario that does not compile or does not run.

use std::path::{Path, PathBuf};
use std::process::ExitStatus;

use super::Installation;
use crate::base::files::{children, name as file_name};

pub fn after_compiling(source: &Path, ndnsim: &Installation, errors: &str) -> String {
    let source = source.display();
    let is_missing =
        |word: &&str| word.starts_with("ns3/") && word.ends_with(".h") && !ndnsim.include.join(word).exists();
    let Some(header) = errors.split(|c: char| !c.is_alphanumeric() && !"/-_.".contains(c)).find(is_missing) else {
        return format!(
            "{source} does not compile against {ndnsim}; mend the errors above, choose its ndnSIM with --ndnsim, \
             or name the release that it was written for with --written-for"
        );
    };
    let name = file_name(Path::new(header));
    let modules = ndnsim
        .source_folder()
        .map(|sources| [children(&sources), children(&sources.with_file_name("contrib"))].concat());
    let holds =
        |module: &&PathBuf| ["model", "helper", "utils"].iter().any(|part| module.join(part).join(name).exists());
    let holder = modules.iter().flatten().find(holds).map(|module| file_name(module));
    match name.strip_suffix("-module.h").or(holder) {
        Some(module) => format!(
            "{source} includes {header}, but ns-3's module `{module}` was not built in {ndnsim}; add it to \
             --enable-modules in `./waf configure` and build ns-3 again, or drop the #include if nothing uses it"
        ),
        None => format!(
            "{source} includes {header}, which {ndnsim} lacks; it belongs to an ns-3 module that was not built, or to \
             another release"
        ),
    }
}

/// Why a run failed; `None` if it did not.
pub fn after_running(status: ExitStatus, is_stock: bool) -> Option<String> {
    Some(match status.code() {
        Some(0) => return None,
        Some(code) => format!("the scenario failed with exit status {code}"),
        None if is_stock => format!(
            "the scenario crashed ({status}) with ndnSIM's own caching, so no scheme is the cause; run it with \
             --wrap 'gdb --args'"
        ),
        None => format!(
            "the scenario crashed ({status}); run it with --stock to see whether it does so without a scheme, or with \
             --wrap 'gdb --args'"
        ),
    })
}

/// The scenario asked for a topology `file` that it could not open.
pub fn on_topology(file: &Path, scenario: &Path, ndnsim: &Installation) -> String {
    let (scenario, sources) = (std::path::absolute(scenario).unwrap_or_default(), ndnsim.source_folder());
    let mut folders = scenario.ancestors().chain(sources.as_deref().and_then(Path::parent));
    let remedy = match folders.find(|folder| folder.join(file).is_file()) {
        _ if file.is_absolute() => "give the scenario the path that the file has here".to_owned(),
        Some(folder) => format!("its path starts from the current folder, so run ndncache in {}", folder.display()),
        None => "its path starts from the current folder, so run ndncache in the folder that the scenario expects"
            .to_owned(),
    };
    format!("the scenario cannot open its topology file {}; {remedy}", file.display())
}

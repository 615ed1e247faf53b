//! How an ndnSIM was configured, from waf's record in its build folder.

use std::path::Path;
use std::process::Command;

/// Empty for an installed ndnSIM.
pub struct Configuration(String);

/// What a program needs to use the MPI that ns-3 was built with. Both are empty if there is none.
#[derive(Debug, Clone, Default)]
pub struct Mpi {
    pub flags: Vec<String>,
    pub libraries: Vec<String>,
}

impl Configuration {
    pub fn of(build: &Path) -> Self {
        Self(std::fs::read_to_string(build.join("c4che/_cache.py")).unwrap_or_default())
    }

    /// The strings of a list.
    fn list(&self, name: &str) -> impl DoubleEndedIterator<Item = &str> {
        let line = self.0.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(" = "));
        line.unwrap_or_default().split('\'').skip(1).step_by(2).collect::<Vec<_>>().into_iter()
    }

    pub fn standard(&self, release: u32) -> String {
        let recorded =
            self.list("CXXFLAGS").rfind(|flag| flag.starts_with("-std=")).filter(|flag| !flag.ends_with("11"));
        recorded.unwrap_or(if release == 29 { "-std=c++17" } else { "-std=c++14" }).to_owned()
    }

    /// `include` holds ns-3's headers.
    pub fn mpi(&self, include: &Path) -> Mpi {
        let parts = [("INCLUDES_MPI", "-I"), ("LIBPATH_MPI", "-L"), ("LIB_MPI", "-l")];
        let recorded = parts.iter().flat_map(|(name, flag)| self.list(name).map(move |value| format!("{flag}{value}")));
        let mut words: Vec<String> = recorded.collect();
        // Since 3.31, ns-3 has this module only with MPI, and its header needs MPI's.
        let header = std::fs::read_to_string(include.join("ns3/mpi-interface.h")).unwrap_or_default();
        if self.0.is_empty() && header.contains("MPI_Comm") {
            let shown = Command::new("mpicxx").arg("-show").output().map(|output| output.stdout).unwrap_or_default();
            words = String::from_utf8_lossy(&shown).split_whitespace().map(str::to_owned).collect();
        }
        let is_library = |word: &&String| word.starts_with("-L") || word.starts_with("-l");
        let libraries: Vec<String> = words.iter().filter(is_library).cloned().collect();
        let folders = words.iter().filter_map(|word| Some(format!("-isystem{}", word.strip_prefix("-I")?)));
        Mpi { flags: folders.chain((!libraries.is_empty()).then(|| "-DNS3_MPI".to_owned())).collect(), libraries }
    }
}

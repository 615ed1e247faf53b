//! Tests in real ndnSIM. They take long, so they run only on the builds that `NDNCACHE_TEST_NDNSIM` lists, separated
//! by colons; `all` is each in `~/ndnSIM*/ns-3`. Without any, each test says that it was skipped.

#[path = "../common/mod.rs"]
mod common;
mod comparing;
mod dialects;
mod distributed;
mod engines;
mod habits;
mod launching;
mod linking;
mod measured;
mod mixture;
mod old_store;
mod requests;
mod stores;
mod studies;

use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;
use tempfile::{TempDir, tempdir};

use crate::common::*;

/// Spares a scenario its precompiled header. The examples, and the scenarios that tests edit, have theirs.
const COMPILED_ONCE: [(&str, &str); 1] = [("NDNCACHE_PRECOMPILE", "0")];

#[derive(Clone)]
struct NdnSim(PathBuf);

/// Every build, the newest release last.
fn installations() -> Vec<NdnSim> {
    let Some(listed) = std::env::var_os("NDNCACHE_TEST_NDNSIM") else {
        skip("it needs ndnSIM; run `NDNCACHE_TEST_NDNSIM=all cargo test --test ndnsim`");
        return Vec::new();
    };
    let listed = if listed == "all" { std::env::var_os("NDNSIM_DIR") } else { Some(listed) };
    let at_home = || {
        let folders = std::env::home_dir().into_iter().flat_map(|home| home.read_dir()).flatten().flatten();
        let trees = folders
            .filter(|folder| folder.file_name().to_string_lossy().starts_with("ndnSIM"))
            .map(|folder| folder.path().join("ns-3"));
        let libraries = |tree: &PathBuf| tree.join("build/lib").read_dir().into_iter().flatten().flatten();
        let mut built: Vec<PathBuf> = trees
            .filter(|tree| libraries(tree).any(|file| file.file_name().to_string_lossy().contains("ndnSIM")))
            .collect();
        built.sort();
        built
    };
    let folders =
        listed.map_or_else(at_home, |listed| std::env::split_paths(&listed).filter(|path| path.is_dir()).collect());
    if folders.is_empty() {
        skip("no built ndnSIM was found");
    }
    folders.into_iter().map(NdnSim).collect()
}

/// The oldest and the newest build. They differ most, and the generator of `mixture` covers those between.
fn ends() -> Vec<NdnSim> {
    let mut all = installations();
    all.drain(all.len().min(1)..all.len().saturating_sub(1).max(all.len().min(1)));
    all
}

/// The build for the tests that take long, or that no release changes.
fn newest() -> Option<NdnSim> {
    installations().pop()
}

fn scenario(name: &str) -> PathBuf {
    root().join("tests/ndnsim/scenarios").join(name)
}

/// What a scenario left behind.
struct Ran {
    out: String,
    err: String,
    folder: TempDir,
}

impl Ran {
    /// The words after `word`, on each line that starts with it.
    fn lines(&self, word: &str) -> Vec<Vec<&str>> {
        let lines = self.out.lines().map(|line| line.split(' ').collect::<Vec<_>>());
        lines.filter(|words| words[0] == word).map(|words| words[1..].to_vec()).collect()
    }

    fn results(&self) -> Vec<Value> {
        list(&read_json(self.folder.path().join("summary.json"))["results"]).to_vec()
    }

    /// The rows of one of ndnSIM's tracers.
    fn trace(&self, name: &str) -> Vec<Vec<String>> {
        let text = std::fs::read_to_string(self.folder.path().join(name)).unwrap();
        text.lines().map(|line| line.trim_end().split('\t').map(str::to_owned).collect()).collect()
    }
}

impl NdnSim {
    fn command(&self, folder: &Path, line: &str) -> Command {
        let mut command = ndncache(folder, line);
        command.env("NDNSIM_DIR", &self.0);
        command
    }

    /// `ndncache ndnsim`. With a scheme in `flags`, it also writes a summary.
    fn run(&self, flags: &str, scenario: &Path, arguments: &str) -> Ran {
        let (folder, summary) =
            (tempdir().unwrap(), if flags.contains("--scheme") { "--summary summary.json" } else { "" });
        let mut command = self.command(folder.path(), &format!("ndnsim {flags} {summary}"));
        if !scenario.starts_with(root().join("examples")) {
            command.envs(COMPILED_ONCE);
        }
        let (out, err) = command.arg(scenario).arg("--").args(arguments.split_whitespace()).both();
        Ran { out, err, folder }
    }

    /// The description in its pkg-config file, which names the release, and the flags.
    fn package(&self) -> String {
        let folder = self.command(root(), "config").text();
        std::fs::read_to_string(Path::new(folder.trim_end()).join("ndncache.pc")).unwrap()
    }

    fn is_2_7(&self) -> bool {
        self.package().contains("for ndnSIM 2.7")
    }

    fn habit(&self, flags: &str, name: &str) -> Ran {
        self.run(flags, &scenario("habits.cpp"), &format!("--habit={name}"))
    }
}

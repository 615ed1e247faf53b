//! The bridge, called from C++ without ns-3.

use std::process::Command;

use super::*;

#[test]
fn cpp_drives_the_routers_through_the_command_itself() {
    if env!("NDNCACHE_LOADABLE") != "true" {
        return skip("the command is not a shared library on this system");
    }
    let folder = folder(&[]);
    std::fs::copy(env!("CARGO_BIN_EXE_ndncache"), folder.path().join("libndncache.so")).unwrap();
    let mut compile = Command::new(std::env::var("CXX").unwrap_or("c++".into()));
    compile
        .args(["-std=c++14", "-Wall", "-Wextra", "-Werror", "-isystem", env!("OUT_DIR")])
        .arg(root().join("tests/bridge/line.cpp"));
    compile.args(["-L.", "-lndncache", "-Wl,-rpath,$ORIGIN", "-o", "line"]).current_dir(folder.path()).text();
    let lines = Command::new(folder.path().join("line")).arg("summary.json").current_dir(folder.path()).text();
    let expected = [
        "lce: 01234 01234 01234",
        "lcd: 1 12 123",
        "mcd: 1 2 3",
        "betw: 2 23 234",
        "cgtin: 1 2 3",
        "without its header, edge: 1234",
        "refused: unknown scheme `prrim`; did you mean `prirm`?",
        "refused: there is no node 9",
    ];
    assert_eq!(lines.lines().collect::<Vec<_>>(), expected);
    let lcd = &read_json(folder.path().join("summary.json"))["results"][1];
    assert_eq!((&lcd["scheme"], &lcd["satisfied"], &lcd["mean_hops"]), (&"lcd".into(), &3.into(), &3.0.into()));
}

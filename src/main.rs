//! The `ndncache` command.

fn main() -> std::process::ExitCode {
    ndncache::main()
}

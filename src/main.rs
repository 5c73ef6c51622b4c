//! The `lk` command.

fn main() -> std::process::ExitCode {
    linkages::cli::main()
}

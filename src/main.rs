//! The `dimtex` binary.

fn main() -> std::process::ExitCode {
    dimtex::cli::main()
}

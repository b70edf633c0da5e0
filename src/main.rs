//! The `gardenpath` program.

fn main() -> std::process::ExitCode {
    gardenpath::main()
}

//! The program `germane`. All of it is in the library, starting from `host/cli`.

fn main() -> std::process::ExitCode {
    germane::run()
}

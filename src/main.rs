fn main() -> std::process::ExitCode {
    germane::run()
}

//! The `poynting` command.

use std::process::ExitCode;

fn main() -> ExitCode {
    poynting_cli::run(std::env::args_os()).into()
}

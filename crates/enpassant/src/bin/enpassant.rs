//! The `enpassant` command.

use std::process::ExitCode;

fn main() -> ExitCode {
    ExitCode::from(enpassant::cli::run(std::env::args_os()))
}

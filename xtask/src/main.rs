//! Maintenance commands of the workspace. `cargo xtask --help` lists them.

mod cargo;
mod pictures;
mod validate;

use clap::Parser;
use std::path::Path;
use std::process::ExitCode;

type Result<T> = std::result::Result<T, validation::Error>;

/// Maintenance commands of the workspace
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Run the studies and reference cases, and write a report under target/validation
    Validate {
        /// Run only this study, reference case, or folder of cases
        name: Option<String>,
    },
    /// Redraw the pictures in docs/images by the commands in docs/images/commands.txt
    Pictures,
    /// Run the benchmarks in release mode
    #[command(disable_help_flag = true)]
    Bench {
        /// Passed on to the benchmarks
        #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
        arguments: Vec<String>,
    },
}

fn main() -> ExitCode {
    let result = match Task::parse() {
        Task::Validate { name } => validate::run(name.as_deref()),
        Task::Pictures => pictures::redraw(),
        Task::Bench { arguments } => cargo::run_release("benchmarks", &arguments),
    };
    if let Err(error) = result {
        eprintln!("error: {error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

/// The root of the workspace.
fn root() -> &'static Path {
    let own = Path::new(env!("CARGO_MANIFEST_DIR"));
    own.parent().unwrap_or(own)
}

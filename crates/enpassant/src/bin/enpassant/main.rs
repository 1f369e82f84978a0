//! The `enpassant` command.

mod commands;
mod drawing;
mod failure;
mod flags;
mod output;
mod problem;

use clap::{Arg, CommandFactory, FromArgMatches, Parser, Subcommand};
use commands::{compare, field, grow, path, sweep, tips};
use failure::{Failure, Outcome};
use std::process::ExitCode;

const EXAMPLES: &str = "\
Examples:
  enpassant path -H 2 -S 3.2 --plot path.svg
  enpassant grow -H 1 -S 0.5 --length 1.6 --plot hook.svg
  enpassant tips map.csv --sigma-y 12 --format csv

Exit codes:
  0  done, perhaps with warnings
  1  --fail-above was exceeded, or a file could not be written
  2  bad input
  3  the tolerance was not reached; the best result is still printed";

/// How interacting cracks grow in an infinite elastic plate, with an error bar.
///
/// Any consistent units serve, and tension is positive.
#[derive(Parser)]
#[command(version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Use this many threads. The result does not depend on it [default: one for each core]
    #[arg(long, global = true, value_name = "N", help_heading = "Accuracy and output")]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

#[derive(Subcommand)]
enum Command {
    Path(path::Args),
    Tips(tips::Args),
    Grow(grow::Args),
    Field(field::Args),
    Sweep(sweep::Args),
    Compare(compare::Args),
}

/// Lets a number, a list or a range start with a minus sign, as in `-H -1e-3` or `-S -1:1:5`.
fn signed(arg: Arg) -> Arg {
    let takes_words = matches!(arg.get_id().as_str(), "plot" | "case" | "method");
    let takes_numbers = !arg.is_positional() && arg.get_action().takes_values() && !takes_words;
    arg.allow_hyphen_values(takes_numbers)
}

fn run(cli: Cli) -> Outcome {
    if let Some(threads) = cli.threads {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.into()).build_global();
        pool.map_err(|cause| Failure::bad(format!("--threads: {cause}")))?;
    }
    match cli.command {
        Command::Path(args) => path::run(&args),
        Command::Tips(args) => tips::run(&args),
        Command::Grow(args) => grow::run(&args),
        Command::Field(args) => field::run(&args),
        Command::Sweep(args) => sweep::run(&args),
        Command::Compare(args) => compare::run(&args),
    }
}

fn main() -> ExitCode {
    let command = Cli::command().mut_args(signed).mut_subcommands(|sub| sub.mut_args(signed));
    let cli = Cli::from_arg_matches(&command.get_matches()).unwrap_or_else(|error| error.exit());
    match run(cli) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => {
            output::terminal::say("error", failure.message());
            ExitCode::from(failure.code())
        }
    }
}

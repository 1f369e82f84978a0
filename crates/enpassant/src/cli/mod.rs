//! The `enpassant` command, as a function that its binary and the Python package both call.

mod commands;
mod dispatch;
mod output;
mod source;
mod terminal;

use crate::jobs::{Failure, Outcome};
use clap::{Arg, CommandFactory, FromArgMatches, Parser};
use std::ffi::OsString;
use std::sync::Arc;
use terminal::Terminal;

const EXAMPLES: &str = "\
Examples:
  enpassant grow -H 1 -S 0.5 --length 1.6 --plot hook.svg
  enpassant example three-hole-beam > beam.toml
  enpassant grow beam.toml --tol 1e-4 --plot beam.svg
  enpassant tips map.geojson --sigma-y 12 --format csv

Exit codes:
  0    done, perhaps with warnings
  1    --fail-above was exceeded, or a file could not be written
  2    bad input
  3    the tolerance was not reached; the best result is still printed
  130  interrupted; grow and compare still print their best result";

/// How cracks grow in an elastic plate, with an error bar.
///
/// Any consistent units serve, and tension is positive.
#[derive(Parser)]
#[command(name = "enpassant", bin_name = "enpassant", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
    /// Use this many threads. The result does not depend on it [default: one for each core]
    #[arg(long, global = true, value_name = "N", help_heading = "Accuracy and output")]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

/// Lets a number, a list or a range start with a minus sign, as in `-H -1e-3` or `-S -1:1:5`.
fn signed(arg: Arg) -> Arg {
    let takes_words = matches!(arg.get_id().as_str(), "plot" | "case" | "method");
    let takes_numbers = !arg.is_positional() && arg.get_action().takes_values() && !takes_words;
    arg.allow_hyphen_values(takes_numbers)
}

/// Runs the command with these arguments, of which the first is its own name, and returns its exit
/// code. It writes to standard output and standard error, and takes over Ctrl-C for the process.
pub fn run(args: impl IntoIterator<Item: Into<OsString>>) -> u8 {
    let command = Cli::command().mut_args(signed).mut_subcommands(|sub| sub.mut_args(signed));
    let matches = command.try_get_matches_from(args.into_iter().map(Into::into));
    let cli = match matches.and_then(|matches| Cli::from_arg_matches(&matches)) {
        Ok(cli) => cli,
        Err(error) => {
            _ = error.print();
            return if error.use_stderr() { 2 } else { 0 };
        }
    };
    let terminal = Terminal::new();
    match on_threads(&cli, &terminal) {
        Ok(()) => 0,
        Err(failure) => {
            terminal.say("error", failure.message());
            failure.code()
        }
    }
}

fn on_threads(cli: &Cli, terminal: &Arc<Terminal>) -> Outcome {
    if let Some(threads) = cli.threads {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.into()).build_global();
        pool.map_err(|cause| Failure::bad(format!("--threads: {cause}")))?;
    }
    dispatch::run(&cli.command, terminal)
}

//! Times enpassant against its speed targets and against two baselines.

mod baseline;
mod jobs;
mod problems;
mod report;
mod timing;

use clap::builder::{PossibleValue, PossibleValuesParser};
use clap::{Parser, Subcommand, value_parser};
use figures::Figure;
use jobs::{Context, JOBS};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

type Fallible<T> = Result<T, Box<dyn std::error::Error>>;

/// Prints a Markdown table of the speed targets, with the measured times and errors.
#[derive(Parser)]
#[command(args_conflicts_with_subcommands = true)]
struct Arguments {
    /// The jobs to run [default: all]
    #[arg(value_parser = job_names())]
    jobs: Vec<String>,
    /// The time that each baseline gets for its finest run
    #[arg(long, value_name = "SECONDS", default_value_t = 10.0, value_parser = seconds)]
    budget: f64,
    /// The number of threads, for enpassant and the baselines alike [default: all cores]
    #[arg(long, value_parser = value_parser!(u16).range(1..))]
    threads: Option<u16>,
    /// The folder for the figure of error against time [default: target/benchmarks]
    #[arg(long, value_name = "FOLDER")]
    out: Option<PathBuf>,
    #[command(subcommand)]
    print: Option<Print>,
}

#[derive(Subcommand)]
enum Print {
    /// Print a map of random cracks as CSV
    RandomMap {
        /// The number of cracks
        #[arg(value_parser = value_parser!(u32).range(1..=case_files::MAX_CRACKS as i64))]
        count: u32,
        /// The seed of the random numbers
        #[arg(long, default_value_t = problems::SEED)]
        seed: u64,
    },
    /// Print the digitised crack as CSV
    DigitisedMap {
        /// The number of segments
        #[arg(default_value_t = 1000)]
        #[arg(value_parser = value_parser!(u32).range(1..case_files::MAX_POINTS as i64))]
        segments: u32,
        /// The seed of the random numbers
        #[arg(long, default_value_t = problems::SEED)]
        seed: u64,
    },
    /// Print the fixed-step baseline's path of the hook's left tip as CSV
    Trace {
        /// The number of steps
        #[arg(default_value_t = 16, value_parser = value_parser!(u32).range(1..=1000))]
        steps: u32,
    },
}

fn job_names() -> PossibleValuesParser {
    PossibleValuesParser::new(JOBS.iter().map(|job| PossibleValue::new(job.name).help(job.what)))
}

fn seconds(text: &str) -> Result<f64, &'static str> {
    let valid = text.parse().ok().filter(|seconds| (1e-3..=600.0).contains(seconds));
    valid.ok_or("give a number from 0.001 to 600")
}

fn workspace() -> &'static Path {
    let crate_folder = Path::new(env!("CARGO_MANIFEST_DIR"));
    crate_folder.parent().unwrap_or(crate_folder)
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let result = match &arguments.print {
        Some(what) => print(what),
        None => measure(&arguments),
    };
    let is_closed_pipe = |error: &io::Error| error.kind() == io::ErrorKind::BrokenPipe;
    match result {
        Err(error) if !error.downcast_ref().is_some_and(is_closed_pipe) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}

fn print(what: &Print) -> Fallible<()> {
    let text = match *what {
        Print::RandomMap { count, seed } => {
            case_files::write_map(&random_plates::scattered(count as usize, seed)?)
        }
        Print::DigitisedMap { segments, seed } => {
            case_files::write_map(&[random_plates::digitised(segments as usize, seed)?])
        }
        Print::Trace { steps } => {
            let path = problems::stepped_hook(steps as usize)?;
            let rows: String = path.iter().map(|z| format!("{:.8},{:.8}\n", z.re, z.im)).collect();
            format!("x,y\n{rows}")
        }
    };
    Ok(io::stdout().write_all(text.as_bytes())?)
}

fn measure(arguments: &Arguments) -> Fallible<()> {
    if let Some(threads) = arguments.threads {
        rayon::ThreadPoolBuilder::new().num_threads(threads.into()).build_global()?;
    }
    let mut context = Context { budget: arguments.budget, panels: Vec::new() };
    writeln!(io::stdout(), "{}\n\n{}", report::conditions(), report::HEADING)?;
    for job in JOBS {
        if arguments.jobs.is_empty() || arguments.jobs.iter().any(|name| name == job.name) {
            let outcome =
                (job.run)(&mut context).map_err(|error| format!("{}: {error}", job.name))?;
            writeln!(io::stdout(), "{}", outcome.row(job.name, job.what))?;
        }
    }
    if !context.panels.is_empty() {
        let folder = arguments.out.clone().unwrap_or_else(|| workspace().join("target/benchmarks"));
        let figure = Figure::grid(context.panels.len(), context.panels);
        std::fs::create_dir_all(&folder)?;
        std::fs::write(folder.join("error-time.svg"), figure.svg())?;
        std::fs::write(folder.join("error-time.png"), figure.png()?)?;
        eprintln!("error against time: {}", folder.join("error-time.svg").display());
    }
    Ok(())
}

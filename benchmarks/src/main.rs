//! Times enpassant against its speed targets and against two baselines.

mod baseline;
mod job;
mod jobs;
mod measure;
mod problems;
mod report;
mod timing;

use clap::{Parser, Subcommand, value_parser};
use figures::Figure;
use job::{Context, Job};
use problems::Fallible;
use report::Outcome;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use timing::Clock;

/// The seed of the published timings.
const SEED: u64 = 1;
/// The seconds for which a job is repeated, and for which two jobs that are compared take turns.
const REPEATS: [f64; 2] = [1.0, 60.0];
const QUICK_REPEATS: [f64; 2] = [0.2, 2.0];

/// Prints a Markdown table of the speed targets, with the measured times and errors.
#[derive(Parser)]
#[command(args_conflicts_with_subcommands = true)]
struct Arguments {
    /// The jobs or groups of jobs to run [default: all, unless --map is given]
    jobs: Vec<String>,
    /// Leave out this job or group
    #[arg(long, value_name = "JOB")]
    skip: Vec<String>,
    /// List the jobs, and run none
    #[arg(long)]
    list: bool,
    /// The folder of the published maps, which the group `maps` needs
    #[arg(long, value_name = "FOLDER")]
    maps: Option<PathBuf>,
    /// Time the tips of this map or case file
    #[arg(long, value_name = "FILE")]
    map: Vec<PathBuf>,
    /// The tolerance for --map
    #[arg(long, default_value_t = 1e-4, requires = "map")]
    tol: f64,
    /// The snapping distance for --map
    #[arg(long, requires = "map")]
    snap: Option<f64>,
    /// The seed of the generated plates
    #[arg(long, default_value_t = SEED)]
    seed: u64,
    /// Repeat jobs only briefly, and trust the solver's estimate of any error that only a finer solve
    /// could measure
    #[arg(long)]
    quick: bool,
    /// Cancel each solve or growth of a plate that takes longer, which then meets no target
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    limit: Option<f64>,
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
        #[arg(long, default_value_t = SEED)]
        seed: u64,
    },
    /// Print the digitised crack as CSV
    DigitisedMap {
        /// The number of segments
        #[arg(default_value_t = 1000)]
        #[arg(value_parser = value_parser!(u32).range(1..case_files::MAX_POINTS as i64))]
        segments: u32,
        /// The seed of the random numbers
        #[arg(long, default_value_t = SEED)]
        seed: u64,
    },
    /// Print a network of traces that cross and abut as CSV
    Network {
        /// The number of traces
        #[arg(value_parser = value_parser!(u32).range(1..=case_files::MAX_CRACKS as i64))]
        traces: u32,
        /// The seed of the random numbers
        #[arg(long, default_value_t = SEED)]
        seed: u64,
    },
    /// Print one plate of the job `random-plates` as CSV
    FewCracks {
        /// The seed of that plate, as the job names it
        seed: u64,
    },
    /// Print the fixed-step baseline's path of the hook's left tip as CSV
    Trace {
        /// The number of steps
        #[arg(default_value_t = 16, value_parser = value_parser!(u32).range(1..=1000))]
        steps: u32,
    },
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
        None => run(&arguments),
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
        Print::Network { traces, seed } => {
            case_files::write_map(&random_plates::network(traces as usize, seed)?)
        }
        Print::FewCracks { seed } => case_files::write_map(&random_plates::few_cracks(seed)?),
        Print::Trace { steps } => {
            let path = problems::stepped_hook(steps as usize)?;
            let rows: String = path.iter().map(|z| format!("{:.8},{:.8}\n", z.re, z.im)).collect();
            format!("x,y\n{rows}")
        }
    };
    Ok(io::stdout().write_all(text.as_bytes())?)
}

/// The jobs that the arguments ask for. A word that names none is an error.
fn chosen(arguments: &Arguments) -> Fallible<Vec<Job>> {
    let mut jobs = jobs::all(arguments.maps.as_deref())?;
    let mut words = arguments.jobs.iter().chain(&arguments.skip);
    if let Some(word) = words.find(|word| !jobs.iter().any(|job| job.answers_to(word))) {
        return Err(format!("no job or group is named `{word}`; --list shows them").into());
    }
    let takes_all = arguments.jobs.is_empty() && arguments.map.is_empty();
    jobs.retain(|job| {
        let is_among = |words: &[String]| words.iter().any(|word| job.answers_to(word));
        (takes_all || is_among(&arguments.jobs)) && !is_among(&arguments.skip)
    });
    let of_file = |path: &PathBuf| jobs::maps::of_file(path.clone(), arguments.snap, arguments.tol);
    jobs.extend(arguments.map.iter().map(of_file));
    Ok(jobs)
}

fn run(arguments: &Arguments) -> Fallible<()> {
    let (jobs, mut out) = (chosen(arguments)?, io::stdout());
    if arguments.list {
        return Ok(jobs
            .iter()
            .try_for_each(|job| writeln!(out, "{:48} {}", job.name, job.what))?);
    }
    if let Some(threads) = arguments.threads {
        rayon::ThreadPoolBuilder::new().num_threads(threads.into()).build_global()?;
    }
    let Arguments { budget, seed, quick, limit, .. } = *arguments;
    let [repeat_for, turns_for] = if quick { QUICK_REPEATS } else { REPEATS };
    let clock = Clock { repeat_for, turns_for, limit };
    let mut context = Context { budget, clock, seed, measures_errors: !quick, panels: Vec::new() };
    writeln!(out, "{}\n\n{}", report::conditions(), report::HEADING)?;
    let mut failures = Vec::new();
    for job in jobs {
        timing::reset_peak_memory();
        let outcome = (job.run)(&mut context).unwrap_or_else(|error| {
            failures.push(format!("{}: {error}", job.name));
            let cancelled = enpassant::Error::Solve(enpassant::SolveError::Cancelled);
            let is_late = error.downcast_ref() == Some(&cancelled);
            Outcome::failed(if is_late { "over the limit" } else { "failed" })
        });
        writeln!(out, "{}", outcome.row(&job.name, &job.what))?;
    }
    if !context.panels.is_empty() {
        let folder = arguments.out.clone().unwrap_or_else(|| workspace().join("target/benchmarks"));
        let figure = Figure::grid(context.panels.len(), context.panels);
        std::fs::create_dir_all(&folder)?;
        std::fs::write(folder.join("error-time.svg"), figure.svg())?;
        std::fs::write(folder.join("error-time.png"), figure.png()?)?;
        eprintln!("error against time: {}", folder.join("error-time.svg").display());
    }
    if failures.is_empty() { Ok(()) } else { Err(failures.join("\n").into()) }
}

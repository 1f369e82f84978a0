//! Times enpassant against its speed targets and against two baselines.

mod baseline;
mod maps;

use clap::{Parser, Subcommand};
use elastic_core::{Load, Pair};
use std::error::Error;
use std::io::Write;

#[derive(Parser)]
#[command(about)]
struct Arguments {
    #[command(subcommand)]
    print: Print,
}

#[derive(Subcommand)]
enum Print {
    /// Print a map of random cracks as CSV
    Random {
        /// The number of cracks
        count: usize,
        #[arg(long, default_value_t = maps::SEED)]
        seed: u64,
    },
    /// Print the digitised crack as CSV
    Digitised {
        #[arg(default_value_t = 1000)]
        segments: usize,
        #[arg(long, default_value_t = maps::SEED)]
        seed: u64,
    },
    /// Print the fixed-step baseline's path of the hook's left tip as CSV
    Trace {
        #[arg(default_value_t = 16)]
        steps: usize,
    },
}

fn main() -> Result<(), Box<dyn Error>> {
    let text = match Arguments::parse().print {
        Print::Random { count, seed } => case_files::write_map(&maps::random(count, seed)?),
        Print::Digitised { segments, seed } => {
            case_files::write_map(&[maps::digitised(segments, seed)?])
        }
        Print::Trace { steps } => {
            let cracks = Pair::new(1.0, 0.5, 1.0)?.cracks();
            let paths =
                baseline::steps::grow(&cracks, &Load::tension(1.0), &Pair::INNER_TIPS, 1.6, steps);
            let rows: String =
                paths[0].iter().map(|z| format!("{:.8},{:.8}\n", z.re, z.im)).collect();
            format!("x,y\n{rows}")
        }
    };
    Ok(std::io::stdout().write_all(text.as_bytes())?)
}

//! The commands, each with its flags and its help.

use super::output::Output;
use super::source::{After, CASE, FileOrPair, SubjectFlags};
use crate::jobs::{
    FieldOptions, GrowOptions, LawOptions, NumberOrRange, OpeningOptions, PaperOptions,
};
use crate::{Columns, Method};
use std::path::PathBuf;

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// K_I, K_II, T, b and the kink angle at every tip, and the reactions
    ///
    /// Each is in its tip's frame, with x straight ahead. A positive K_II turns a tip to its right.
    /// `error` estimates the absolute error of K. The figure shows the tips coloured by K_I.
    #[command(after_help = "Examples:\n  enpassant tips -H 5 -S 6\n  \
        enpassant tips map.geojson --sigma-x -0.25 --sigma-y -1 --friction 0.6 --plot map.png")]
    Tips {
        #[command(flatten)]
        source: FileOrPair,
        #[command(flatten)]
        after: After,
        #[command(flatten)]
        output: Output,
    },
    /// The true paths of the tips, along which K_II stays 0
    ///
    /// The table shows where each tip ends and why. JSON and CSV give the whole paths, with theta in
    /// radians. `load_factor` is the multiple of the load at which growth goes on. A tip that meets
    /// a crack or a boundary joins it. Ctrl-C prints the best result so far.
    #[command(after_help = "Examples:\n  \
        enpassant grow -H 1 -S 0.5 --length 1.6 --plot hook.svg\n  \
        enpassant grow case.toml --law power --exponent 3 --paris 1e-11 --format csv")]
    Grow {
        #[command(flatten)]
        options: GrowOptions,
        #[command(flatten)]
        source: FileOrPair,
        #[command(flatten)]
        output: Output,
    },
    /// The stress at points or on a grid, and the displacement if there is a material
    ///
    /// A point on a crack or outside the plate has no values. In an infinite plate, the displacement
    /// is that of the uncracked plate, fixed at the origin, plus a disturbance that dies out.
    #[command(after_help = "Examples:\n  enpassant field -H 1 -S 0.5 --point 0.5,0.25\n  \
        enpassant field case.toml --grid 300,200 --window -3,-2,3,2 --plot field.png")]
    Field {
        #[command(flatten)]
        options: FieldOptions,
        #[command(flatten)]
        source: FileOrPair,
        #[command(flatten)]
        after: After,
        #[command(flatten)]
        output: Output,
    },
    /// The opening and the slip along the cracks, which need a material
    ///
    /// Both are the displacement of the left face less that of the right one, looking from a
    /// crack's start to its end. A point on a kink or a junction gives one row for each side.
    #[command(after_help = "Examples:\n  \
        enpassant opening -H 1 -S 0.5 --young 70e3 --poisson 0.33 --plane stress\n  \
        enpassant opening case.toml --crack 0 --count 101 --plot opening.svg")]
    Opening {
        #[command(flatten)]
        options: OpeningOptions,
        #[command(flatten)]
        source: FileOrPair,
        #[command(flatten)]
        after: After,
        #[command(flatten)]
        output: Output,
    },
    /// How far simulated or measured paths lie from the true ones
    ///
    /// It finds the tip that each trace belongs to, grows the true path far enough, and gives the
    /// largest and the root-mean-square distance of the trace's points from the grown crack.
    #[command(after_help = "Examples:\n  \
        enpassant compare xfem.csv -H 1 -S 0.5 --plot compare.svg\n  \
        enpassant compare left.csv right.csv --case case.toml --fail-above 1e-3")]
    Compare(Compare),
    /// Print a bundled case file, or list them
    #[command(after_help = "Example:\n  enpassant example three-hole-beam > beam.toml\n  \
        enpassant grow beam.toml --tol 1e-4 --plot beam.svg")]
    Example {
        /// The name of the example. Without it, all are listed
        name: Option<String>,
    },
    /// The path of an en-passant pair, by the paper's methods and in truth
    ///
    /// The inner tip of crack 0 follows y = αx + βx^(3/2) + γx². The methods are those of Ghelichi
    /// and Kamrin, arXiv:1409.0601, and `reference` is the true path. For shear or pressure use `grow`.
    #[command(after_help = "Example:\n  enpassant path -H 2 -S 3.2 --plot path.svg")]
    Path {
        /// Crack 0 runs from (−2a, 0) to (0, 0), and crack 1 from (H, S) to (H + 2a, S)
        #[arg(short = 'H', long, value_name = "H")]
        gap: f64,
        /// The distance between the lines of the two cracks
        #[arg(short = 'S', long, value_name = "S")]
        offset: f64,
        /// Far-field σxx [default: 0]
        #[arg(long, value_name = "STRESS")]
        sigma_x: Option<f64>,
        #[command(flatten)]
        paper: PaperOptions,
        /// Any of I, II, III, III-matched, III-asymptotic and reference, with commas between them
        /// [default: I,II,III,reference]
        #[arg(long, value_name = "LIST", value_delimiter = ',', num_args = 1..)]
        method: Vec<Method>,
        #[command(flatten)]
        output: Output,
    },
    /// `path` over one or two ranges of the gap, the offset and σx
    ///
    /// A range is FROM:TO:COUNT, with both ends included. The figure of a sweep over the gap and the
    /// offset maps the kink angle, with the line between attraction and repulsion.
    #[command(after_help = "Examples:\n  \
        enpassant sweep -H 0.1:6:120 -S 0.05:6:120 --plot map.png\n  \
        enpassant sweep -H 5 -S 1:15:29 --method I,II,III --format csv")]
    Sweep {
        /// The gap between the inner tips along x, or a range of gaps
        #[arg(short = 'H', long, value_name = "H")]
        gap: NumberOrRange,
        /// The distance between the lines of the two cracks, or a range
        #[arg(short = 'S', long, value_name = "S")]
        offset: NumberOrRange,
        /// Far-field σxx, or a range [default: 0]
        #[arg(long, value_name = "STRESS")]
        sigma_x: Option<NumberOrRange>,
        #[command(flatten)]
        paper: PaperOptions,
        /// Any of I, II, III, III-matched, III-asymptotic and reference, with commas between them
        /// [default: II]
        #[arg(long, value_name = "LIST", value_delimiter = ',', num_args = 1..)]
        method: Vec<Method>,
        #[command(flatten)]
        output: Output,
    },
}

#[derive(clap::Args)]
pub(super) struct Compare {
    /// Files of paths: tables of x and y, or any format that a crack map can have
    #[arg(value_name = "TRACE", required = true)]
    pub(super) traces: Vec<PathBuf>,
    #[arg(long, help = CASE)]
    pub(super) case: Option<PathBuf>,
    /// Exit with code 1 if the largest distance of a trace is above this length
    #[arg(long, value_name = "D")]
    pub(super) fail_above: Option<f64>,
    /// The names of the traces' columns, such as skip,x,y. Unless --case is a map, --columns does too
    #[arg(long, value_name = "LIST")]
    pub(super) trace_columns: Option<Columns>,
    #[command(flatten)]
    pub(super) subject: SubjectFlags,
    #[command(flatten)]
    pub(super) law: LawOptions,
    #[command(flatten)]
    pub(super) output: Output,
}

//! `enpassant path`.

use super::{constants_record, constants_row, verb};
use crate::drawing::{self, xy};
use crate::failure::{Failure, Outcome};
use crate::flags::{PaperFlags, blame};
use crate::output::terminal::{warn, with_clock};
use crate::output::{Cell, Output, Record, Table, Value, short};
use crate::problem::pair_title;
use enpassant::{Method, Pair, PairPath, PathWarning, Paths};
use figures::{Axis, Color, Figure, Panel, Series};
use std::io::{self, Write};

/// The path of an en-passant pair, by the paper's methods and in truth
///
/// The inner tip of crack 0 follows y = αx + βx^(3/2) + γx². The methods are those of Ghelichi
/// and Kamrin, arXiv:1409.0601, and `reference` is the true path. For shear or pressure use `grow`.
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  enpassant path -H 2 -S 3.2 --plot path.svg")]
pub(crate) struct Args {
    /// Crack 0 runs from (−2a, 0) to (0, 0), and crack 1 from (H, S) to (H + 2a, S)
    #[arg(short = 'H', long, value_name = "H")]
    gap: f64,
    /// The distance between the lines of the two cracks
    #[arg(short = 'S', long, value_name = "S")]
    offset: f64,
    /// Far-field σxx
    #[arg(long, value_name = "STRESS", default_value = "0")]
    sigma_x: f64,
    #[command(flatten)]
    paper: PaperFlags,
    /// Any of I, II, III, III-matched, III-asymptotic and reference, with commas between them
    #[arg(long, value_name = "LIST", value_delimiter = ',', num_args = 1..)]
    #[arg(default_value = "I,II,III,reference")]
    method: Vec<Method>,
    #[command(flatten)]
    output: Output,
}

pub(crate) fn run(args: &Args) -> Outcome {
    let pair = Pair::new(args.gap, args.offset, args.paper.half_length).map_err(blame)?;
    let load = args.paper.load(args.sigma_x);
    let options = args.paper.options(&args.method).tolerance(args.output.tolerance()?);
    let result =
        with_clock("solving", || enpassant::path(&pair, &load, &options)).map_err(blame)?;
    for path in &result.paths {
        path.warnings.iter().for_each(|why| warn(format!("method {}: {why}", path.method)));
    }
    let title = pair_title(&pair, &load);
    args.output.deliver(
        "paths",
        result.paths.iter().map(record),
        |out| for_people(out, &args.output.table(), &title, &pair, &result),
        || figure(&pair, &result).title(title.as_str()),
    )?;
    Failure::unless_converged(result.status)
}

fn record(path: &PairPath) -> Record {
    let rows = path.points.iter().map(|point| vec![point.re.into(), point.im.into()]).collect();
    let mut record = vec![("method", Value::text(path.method))];
    record.extend(constants_record(path.constants));
    record.extend([
        ("deviation", path.deviation.into()),
        ("error", path.error.into()),
        ("points", Value::Rows { keys: &["x", "y"], rows }),
    ]);
    record
}

/// The path that is nearest the truth, of those that have an answer.
fn most_trusted(result: &Paths) -> Option<&PairPath> {
    let rank = |path: &&PairPath| {
        (path.method != Method::Reference, Method::ALL.iter().position(|&m| m == path.method))
    };
    result.paths.iter().filter(|path| has_signs(path)).min_by_key(rank)
}

fn has_signs(path: &PairPath) -> bool {
    path.constants.is_some() && !path.warnings.contains(&PathWarning::LostInError)
}

fn for_people(
    out: &mut dyn Write,
    table: &Table,
    title: &str,
    pair: &Pair,
    result: &Paths,
) -> io::Result<()> {
    let length = short(result.length);
    writeln!(
        out,
        "{title}\nThe tip at the origin follows y = αx + βx^(3/2) + γx², to x = {length}.\n"
    )?;
    let compared = result.paths.iter().any(|path| path.deviation.is_some());
    let row = |path: &PairPath| {
        let mut row = vec![("method", Cell::text(path.method))];
        row.extend(constants_row(path.constants, has_signs(path).then_some(pair)));
        row.extend(compared.then_some(("off by", Cell::Percent(path.deviation))));
        row
    };
    table.write(out, result.paths.iter().map(row))?;
    if let Some(PairPath { method, constants: Some(constants), error, .. }) = most_trusted(result) {
        let by = if *method == Method::Reference {
            "On the true path".into()
        } else {
            format!("By method {method}")
        };
        writeln!(out, "\n{by}, the tips {} at first.", verb(constants.tendency(pair)))?;
        if let Some(error) = error {
            writeln!(out, "The estimated error of that path is {error:.1e}.")?;
        }
    }
    if compared {
        writeln!(out, "\"off by\" is the largest distance in y from it, over its largest |y|.")?;
    }
    Ok(())
}

fn figure(pair: &Pair, result: &Paths) -> Figure {
    let mut whole = drawing::plate().title("the pair, to scale");
    whole = whole.series(
        drawing::cracks(&pair.cracks()).color(Color::GREY).width(1.0).label("initial cracks"),
    );
    if let Some(path) = most_trusted(result) {
        let twin = path.points.iter().map(|point| xy(&(pair.separation() - point)));
        let both: [Vec<_>; 2] = [path.points.iter().map(xy).collect(), twin.collect()];
        whole = whole.series(drawing::of_method(Series::lines(both), path.method));
    }
    let mut close = Panel::new(Axis::linear("x"), Axis::linear("y"));
    close = close.title("the path of the left crack, with y on its own scale");
    for path in result.paths.iter().filter(|path| !path.points.is_empty()) {
        close =
            close.series(drawing::of_method(Series::line(path.points.iter().map(xy)), path.method));
    }
    Figure::grid(2, [whole, close])
}

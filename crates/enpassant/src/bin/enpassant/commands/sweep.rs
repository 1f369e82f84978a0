//! `enpassant sweep`.

use super::{constants_record, constants_row};
use crate::drawing;
use crate::failure::{Failure, Outcome};
use crate::flags::{NumberOrRange, PaperFlags, blame};
use crate::output::terminal::{warn, with_progress};
use crate::output::{Cell, Output, Record, Value, short};
use enpassant::{Error, Method, Pair, PathConstants, Sweep, SweepResult, SweepRow};
use figures::{Axis, Color, ColorScale, Figure, Grid, Panel, Series};

/// `path` over one or two ranges of the gap, the offset and σx
///
/// A range is FROM:TO:COUNT, with both ends included. The figure of a sweep over the gap and the
/// offset maps the kink angle, with the line between attraction and repulsion.
#[derive(Debug, clap::Args)]
#[command(
    after_help = "Examples:\n  enpassant sweep -H 0.1:6:120 -S 0.05:6:120 --plot map.png\n  \
                        enpassant sweep -H 5 -S 1:15:29 --method I,II,III --format csv"
)]
pub(crate) struct Args {
    /// The gap between the inner tips along x, or a range of gaps
    #[arg(short = 'H', long, value_name = "H")]
    gap: NumberOrRange,
    /// The distance between the lines of the two cracks, or a range
    #[arg(short = 'S', long, value_name = "S")]
    offset: NumberOrRange,
    /// Far-field σxx, or a range
    #[arg(long, value_name = "STRESS", default_value = "0")]
    sigma_x: NumberOrRange,
    #[command(flatten)]
    paper: PaperFlags,
    /// Any of I, II, III, III-matched, III-asymptotic and reference, with commas between them
    #[arg(long, value_name = "LIST", value_delimiter = ',', num_args = 1.., default_value = "II")]
    method: Vec<Method>,
    #[command(flatten)]
    output: Output,
}

const RANGE_FLAGS: &str = "--gap (-H), --offset (-S) and --sigma-x";
/// A curve is drawn through at most about this many of its points.
const CURVE_POINTS: usize = 2000;

pub(crate) fn run(args: &Args) -> Outcome {
    let values = [args.gap, args.offset, args.sigma_x];
    let ranges: Vec<usize> =
        (0..3).filter(|&i| matches!(values[i], NumberOrRange::Range(..))).collect();
    if !(1..=2).contains(&ranges.len()) {
        return Err(Failure::bad(format!(
            "a sweep needs a range FROM:TO:COUNT for one or two of {RANGE_FLAGS}, but has {}",
            ranges.len()
        )));
    }
    let sweep = Sweep::new(args.gap.steps("gap")?, args.offset.steps("offset")?)
        .half_length(args.paper.half_length)
        .load(args.paper.load(0.0))
        .sigma_x(args.sigma_x.steps("sigma_x")?)
        .options(args.paper.options(&args.method).tolerance(args.output.tolerance()?));
    let result =
        with_progress("sweeping", |progress| enpassant::sweep_with_progress(&sweep, progress));
    let result = result.map_err(|error| match error {
        Error::SweepTooLarge { .. } => Failure::bad(format!("{RANGE_FLAGS}: {error}")),
        _ => blame(error),
    })?;
    result.warnings.iter().for_each(warn);
    let row = |row: SweepRow| {
        let mut cells = vec![
            ("gap", Cell::Exact(row.gap)),
            ("offset", Cell::Exact(row.offset)),
            ("σx", Cell::Exact(row.sigma_x)),
            ("method", Cell::text(row.method)),
        ];
        let pair = Pair::new(row.gap, row.offset, args.paper.half_length).ok();
        cells.extend(constants_row(row.constants, pair.as_ref()));
        cells
    };
    args.output.deliver(
        "rows",
        result.rows().map(record),
        |out| args.output.table().cut_if(args.output.plots()).write(out, result.rows().map(row)),
        || figure(&result, &ranges, &args.paper),
    )?;
    Failure::unless_converged(result.status)
}

fn record(row: SweepRow) -> Record {
    let mut record = vec![
        ("gap", row.gap.into()),
        ("offset", row.offset.into()),
        ("sigma_x", row.sigma_x.into()),
        ("method", Value::text(row.method)),
    ];
    record.extend(constants_record(row.constants));
    record
}

/// One of the three inputs: its label, its symbol and its values.
type Input<'a> = (&'static str, &'static str, &'a [f64]);

/// `ranges` says which of the gap, the offset and σx vary.
fn figure(result: &SweepResult, ranges: &[usize], paper: &PaperFlags) -> Figure {
    let inputs: [Input; 3] = [
        ("gap H", "H", &result.gaps),
        ("offset S", "S", &result.offsets),
        ("σ_{x}", "σx", &result.sigma_xs),
    ];
    let fixed = (0..3).filter(|i| !ranges.contains(i)).map(|i| (inputs[i].1, inputs[i].2[0]));
    let fixed = fixed.chain([("σy", paper.sigma_y), ("a", paper.half_length)]);
    let title = Vec::from_iter(fixed.map(|(name, value)| format!("{name} = {}", short(value))));
    let figure = match *ranges {
        [x, y] => maps(result, inputs[x], inputs[y], y == 2),
        _ => curves(result, inputs[ranges[0]]),
    };
    figure.title(title.join(", "))
}

fn of_method(result: &SweepResult, method: Method) -> impl Iterator<Item = SweepRow> {
    result.rows().filter(move |row| row.method == method)
}

fn curves(result: &SweepResult, (label, _, values): Input) -> Figure {
    let panel = |name: &str, value: fn(PathConstants) -> f64| {
        let empty = Panel::new(Axis::linear(label), Axis::linear(name)).horizontal(0.0, "");
        result.methods.iter().fold(empty, |panel, &method| {
            let found = of_method(result, method).map(|row| row.constants.map_or(f64::NAN, value));
            let points =
                values.iter().copied().zip(found).step_by(values.len().div_ceil(CURVE_POINTS));
            let series = drawing::of_method(Series::line(points), method);
            panel.series(if values.len() <= 15 { series.with_markers() } else { series })
        })
    };
    let kink = panel("kink angle (°)", |c| c.kink_angle().to_degrees());
    Figure::grid(3, [kink, panel("β (1/√length)", |c| c.beta), panel("γ (1/length)", |c| c.gamma)])
}

/// A map of the kink for each method. The kink does not depend on σx, so then β is mapped too.
fn maps(result: &SweepResult, x: Input, y: Input, with_beta: bool) -> Figure {
    let mut panels = Vec::new();
    for &method in &result.methods {
        let grid = |value: &dyn Fn(SweepRow) -> Option<f64>| {
            let values: Vec<Option<f64>> = of_method(result, method).map(value).collect();
            Grid::from_fn(x.2, y.2, |i, j| values[i * y.2.len() + j])
        };
        let map = |grid: Grid, label: &str| {
            let panel = Panel::new(Axis::linear(x.0), Axis::linear(y.0));
            panel
                .title(format!("method {method}"))
                .map(grid, ColorScale::diverging(label).trimmed(0.03))
        };
        let toward =
            |row: SweepRow| Some(row.constants?.kink_angle().to_degrees() * row.offset.signum());
        // With no offset the kink is 0 by symmetry, though the tips repel on both sides of it.
        let neutral = grid(&|row| toward(row).filter(|_| row.offset != 0.0)).contour(0.0);
        let mut kink = map(grid(&toward), "kink angle (°): repel < 0 < attract");
        if !neutral.is_empty() {
            let line = Series::lines(neutral).color(Color::BLACK);
            kink = kink.series(line.label("no kink: between attraction and repulsion"));
        }
        panels.push(kink);
        panels.extend(
            with_beta.then(|| map(grid(&|row| Some(row.constants?.beta)), "β (1/√length)")),
        );
    }
    Figure::grid(2, panels)
}

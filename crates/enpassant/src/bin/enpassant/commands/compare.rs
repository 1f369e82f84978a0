//! `enpassant compare`.

use super::{Row, tip_record, tip_row};
use crate::drawing::{self, xy};
use crate::failure::{Failure, Outcome};
use crate::output::terminal::{printable, warn, warn_in_brief, with_progress};
use crate::output::{Cell, Output, Record, Value, short};
use crate::problem::{LawFlags, Problem, ProblemFlags};
use enpassant::{Comparison, Error, Point, TraceFit};
use figures::{Axis, Color, Figure, Panel, Series, Text};
use std::path::{Path, PathBuf};

/// How far simulated or measured paths lie from the true ones
///
/// It finds the tip that each trace belongs to, grows the true path far enough, and gives the
/// largest and the root-mean-square distance of the trace's points from the grown crack.
#[derive(Debug, clap::Args)]
#[command(
    after_help = "Examples:\n  enpassant compare xfem.csv -H 1 -S 0.5 --plot compare.svg\n  \
    enpassant compare left.csv right.csv --case case.toml --fail-above 1e-3"
)]
pub(crate) struct Args {
    /// Tables of x and y, one for each path
    #[arg(value_name = "TRACE", required = true)]
    traces: Vec<PathBuf>,
    /// A case file (.toml) or a crack map (.csv, .tsv, .txt, .dat)
    #[arg(long)]
    case: Option<PathBuf>,
    /// Exit with code 1 if the largest distance of a trace is above this length
    #[arg(long, value_name = "D")]
    fail_above: Option<f64>,
    #[command(flatten)]
    problem: ProblemFlags,
    #[command(flatten)]
    law: LawFlags,
    #[command(flatten)]
    output: Output,
}

/// A trace is drawn through at most about this many of its points.
const POINTS_DRAWN: usize = 2000;

pub(crate) fn run(args: &Args) -> Outcome {
    if args.fail_above.is_some_and(|limit| !limit.is_finite() || limit < 0.0) {
        return Err(Failure::bad(
            "--fail-above: a distance must be a finite number, and not negative",
        ));
    }
    let problem = args.problem.read(args.case.as_deref())?;
    // The comparison chooses its own length.
    let plan = args.law.plan(&problem, 1.0, &args.output)?;
    let mut traces = Vec::new();
    for file in &args.traces {
        let trace = case_files::read_trace(file)?;
        warn_in_brief(&trace.warnings);
        traces.push(trace.points);
    }
    let result = with_progress("growing", |progress| {
        let (cracks, load) = (&problem.cracks, &problem.load);
        enpassant::compare_with_progress(cracks, load, &plan, &traces, &mut |done| progress(done))
    });
    let result = result.map_err(|error| refusal(error, &args.traces, &problem))?;
    warn_in_brief(&result.growth.warnings);
    let fits = args.traces.iter().zip(&result.traces);
    for (file, fit) in fits.clone().filter(|(_, fit)| fit.overrun > fit.error) {
        warn(format!(
            "{} runs on for {} beyond the end of the true path, and that counts as distance; \
             check that --law is the one that the trace follows",
            file.display(),
            short(fit.overrun)
        ));
    }
    args.output.deliver(
        "traces",
        fits.clone().map(|(file, fit)| record(&problem, file, fit)),
        |out| {
            writeln!(out, "{}\n", printable(&problem.title()))?;
            args.output.table().write(out, fits.clone().map(|(file, fit)| row(&problem, file, fit)))
        },
        || figure(&problem, &args.traces, &traces, &result),
    )?;
    if let Some((file, fit)) = fits.max_by(|a, b| a.1.max_distance.total_cmp(&b.1.max_distance))
        && let Some(limit) = args.fail_above.filter(|&limit| fit.max_distance > limit)
    {
        let (file, distance, limit) = (file.display(), short(fit.max_distance), short(limit));
        return Err(Failure::Failed(format!(
            "{file} lies up to {distance} from the true path, which exceeds --fail-above {limit}"
        )));
    }
    Failure::unless_converged(result.status)
}

fn refusal(error: Error, files: &[PathBuf], problem: &Problem) -> Failure {
    match error {
        Error::StrayTrace { trace, distance } => Failure::bad(format!(
            "{}: the trace comes no nearer to a tip than {}; \
             it must have the origin and the units of the cracks",
            files[trace].display(),
            short(distance)
        )),
        Error::TraceOfFixedTip { trace, tip } => Failure::bad(format!(
            "{}: the trace belongs to {tip}, which does not grow; --all-tips lets it",
            files[trace].display()
        )),
        _ => problem.refuse(error),
    }
}

fn record(problem: &Problem, file: &Path, fit: &TraceFit) -> Record {
    let mut record = vec![("file", Value::text(file.display()))];
    record.extend(tip_record(problem, fit.tip));
    record.extend([
        ("max_distance", fit.max_distance.into()),
        ("rms_distance", fit.rms_distance.into()),
        ("error", fit.error.into()),
    ]);
    record
}

fn row(problem: &Problem, file: &Path, fit: &TraceFit) -> Row {
    let mut row = vec![("file", Cell::text(file.display()))];
    row.extend(tip_row(problem, fit.tip));
    row.extend([
        ("max distance", Cell::Measure(fit.max_distance)),
        ("RMS distance", Cell::Measure(fit.rms_distance)),
        ("error of the true path", Cell::Error(Some(fit.error))),
    ]);
    row
}

fn figure(
    problem: &Problem,
    files: &[PathBuf],
    traces: &[Vec<Point>],
    result: &Comparison,
) -> Figure {
    let initial = drawing::cracks(&problem.cracks).color(Color::GREY).label("initial cracks");
    let truth = drawing::grown_paths(&result.growth).color(Color::BLACK).width(1.2);
    let mut plate = around(traces).series(initial);
    let mut apart = Panel::new(
        Axis::linear("distance from the initial tip"),
        Axis::linear("distance from the truth"),
    )
    .horizontal(0.0, "");
    for (i, ((file, points), fit)) in files.iter().zip(traces).zip(&result.traces).enumerate() {
        let (name, every) =
            (Text::plain(&file.to_string_lossy()), points.len().div_ceil(POINTS_DRAWN));
        let style = |series: Series| series.color(Color::nth(i)).label(name.clone());
        let tip = problem.cracks[fit.tip.crack].tip(fit.tip.end).origin;
        let distances =
            points.iter().zip(&fit.distances).map(|(point, &d)| ((point - tip).norm(), d));
        plate = plate.series(style(Series::markers(points.iter().map(xy).step_by(every))));
        apart = apart.series(style(Series::markers(distances.step_by(every))));
    }
    Figure::grid(1, [plate.series(truth.label("true paths")), apart.height_percent(40)])
        .panel_size(640, 400)
        .title(Text::plain(&problem.title()))
}

/// A view of the plate that the traces fill.
fn around(traces: &[Vec<Point>]) -> Panel {
    let [x0, y0, x1, y1] = drawing::window(traces.iter().flatten().copied(), 0.2);
    Panel::new(Axis::linear("x").range(x0, x1), Axis::linear("y").range(y0, y1)).equal_scale()
}

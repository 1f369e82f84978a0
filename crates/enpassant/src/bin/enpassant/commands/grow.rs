//! `enpassant grow`.

use super::{LONGEST_TABLE, MOST_CRITICAL, Row, tip_record, tip_row};
use crate::drawing;
use crate::failure::{Failure, Outcome};
use crate::output::terminal::{printable, warn_in_brief, with_progress};
use crate::output::{Cell, Output, Record, Table, Value};
use crate::problem::{LawFlags, Problem, ProblemFlags};
use enpassant::{Growth, PathPoint, Plan, TipPath};
use figures::{Axis, Color, Figure, Panel, Series, Text};
use std::io::{self, Write};
use std::path::PathBuf;

/// The true paths of the tips, along which K_II stays 0
///
/// The table shows where each tip ends and why. JSON and CSV give the whole paths, with theta in
/// radians. `load_factor` is the multiple of the load at which growth goes on.
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:\n  enpassant grow -H 1 -S 0.5 --length 1.6 --plot hook.svg\n  \
                        enpassant grow case.toml --law power --exponent 4 --format csv")]
pub(crate) struct Args {
    /// A case file (.toml) or a crack map (.csv, .tsv, .txt, .dat)
    case: Option<PathBuf>,
    /// The run ends when one tip has grown by this arc length
    #[arg(long, value_name = "L", help_heading = "Growth")]
    length: Option<f64>,
    /// Give the points at these arc lengths, with commas between them, and then the last point
    #[arg(long, value_name = "LIST", value_delimiter = ',', help_heading = "Growth")]
    at: Vec<f64>,
    /// The critical K_I. Without it, load factors are relative to the start of growth
    #[arg(long, value_name = "K", help_heading = "Growth")]
    toughness: Option<f64>,
    #[command(flatten)]
    law: LawFlags,
    #[command(flatten)]
    problem: ProblemFlags,
    #[command(flatten)]
    output: Output,
}

/// Up to this many tips have a colour and a name each in the figure.
const TIPS_NAMED: usize = 6;

pub(crate) fn run(args: &Args) -> Outcome {
    let problem = args.problem.read(args.case.as_deref())?;
    let plan = args.law.plan(&problem, problem.length(args.length)?, &args.output)?;
    let plan = problem.toughness(args.toughness)?.into_iter().fold(plan, Plan::toughness);
    let plan = if args.at.is_empty() { plan } else { plan.at(args.at.clone()) };
    let growth = with_progress("growing", |progress| {
        enpassant::grow_with_progress(&problem.cracks, &problem.load, &plan, &mut |done| {
            progress(done)
        })
    });
    let growth = growth.map_err(|cause| problem.refuse(cause))?;
    warn_in_brief(&growth.warnings);
    args.output.deliver(
        "tips",
        growth.paths.iter().map(|path| record(&problem, path)),
        |out| for_people(out, &args.output.table(), &problem, &growth, !args.at.is_empty()),
        || figure(&problem, &growth),
    )?;
    Failure::unless_converged(growth.status)
}

fn record(problem: &Problem, path: &TipPath) -> Record {
    let keys = &["s", "x", "y", "theta", "k_i", "k_ii", "load_factor"];
    let values = |p: &PathPoint| {
        let (x, y) = (p.position.re, p.position.im);
        vec![
            p.s.into(),
            x.into(),
            y.into(),
            p.theta.into(),
            p.k_i.into(),
            p.k_ii.into(),
            p.load_factor.into(),
        ]
    };
    let mut record = tip_record(problem, path.id);
    record.extend([
        ("stop", Value::text(path.stop)),
        ("error", path.error.into()),
        ("points", Value::Rows { keys, rows: path.points.iter().map(values).collect() }),
    ]);
    record
}

fn row(problem: &Problem, path: &TipPath, index: usize) -> Row {
    let size = problem.cracks[path.id.crack].length();
    let (point, last) = (&path.points[index], index + 1 == path.points.len());
    let mut row = tip_row(problem, path.id);
    row.extend([
        ("s", point.s.into()),
        ("x", Cell::Position(point.position.re, size)),
        ("y", Cell::Position(point.position.im, size)),
        ("θ (°)", point.theta.to_degrees().into()),
        ("K_I", point.k_i.into()),
        ("load factor", point.load_factor.into()),
        ("stop", if last { Cell::text(path.stop) } else { Cell::text("") }),
        ("error", if last { Cell::Error(Some(path.error)) } else { Cell::text("") }),
    ]);
    row
}

/// Shows every point if the user chose them, and otherwise the first and the last of each path.
fn for_people(
    out: &mut dyn Write,
    table: &Table,
    problem: &Problem,
    growth: &Growth,
    chosen: bool,
) -> io::Result<()> {
    writeln!(out, "{}\n", printable(&problem.title()))?;
    let mut paths: Vec<&TipPath> = growth.paths.iter().collect();
    let cut = !chosen && paths.len() > LONGEST_TABLE;
    if cut {
        paths.sort_by(|a, b| drawing::length(b).total_cmp(&drawing::length(a)));
        paths.truncate(MOST_CRITICAL);
    }
    let rows = paths.iter().flat_map(|&path| {
        let shown = move |&i: &usize| chosen || i == 0 || i + 1 == path.points.len();
        (0..path.points.len()).filter(shown).map(move |i| row(problem, path, i))
    });
    table.write(out, rows)?;
    if cut {
        let all = growth.paths.len();
        writeln!(
            out,
            "\nThese are the {MOST_CRITICAL} of {all} tips that grew most. Use --format csv or json to get them all."
        )?;
    } else if !chosen {
        writeln!(out, "\nFor the points in between, use --at, or --format csv or json.")?;
    }
    Ok(())
}

fn figure(problem: &Problem, growth: &Growth) -> Figure {
    let mut plate =
        drawing::plate().series(drawing::cracks(&problem.cracks).label("initial cracks"));
    let mut intensity =
        Panel::new(Axis::linear("arc length grown, s"), Axis::linear("K_{I} (stress·√length)"));
    let along = |path: &TipPath| Vec::from_iter(path.points.iter().map(|p| (p.s, p.k_i)));
    let moved = || growth.paths.iter().filter(|path| drawing::length(path) > 0.0);
    let count = moved().count();
    if count <= TIPS_NAMED {
        for (i, path) in moved().enumerate() {
            let name = format!("crack {}, {}", path.id.crack, path.id.end);
            let style = |series: Series| series.color(Color::nth(i)).width(2.0);
            plate = plate.series(style(Series::line(drawing::grown_path(path))).label(name));
            // Twin tips have the same K_I, and dashes let both show.
            let curve = style(Series::line(along(path)));
            let curve = if 2 * i >= count { curve.dashed() } else { curve };
            let sparse = path.points.len() < 8;
            intensity = intensity.series(if sparse { curve.with_markers() } else { curve });
        }
    } else {
        plate = plate.series(drawing::grown_paths(growth).color(Color::nth(1)).label("paths"));
        let width = drawing::line_width(4 * growth.paths.len());
        intensity =
            intensity.series(Series::lines(moved().map(along)).color(Color::nth(1)).width(width));
    }
    Figure::grid(1, [plate, intensity.height_percent(36)])
        .panel_size(640, 440)
        .title(Text::plain(&problem.title()))
}

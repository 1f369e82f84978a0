//! `enpassant tips`.

use super::{LONGEST_TABLE, MOST_CRITICAL, Row, tip_record, tip_row};
use crate::drawing;
use crate::failure::{Failure, Outcome};
use crate::output::terminal::{printable, warn, with_progress};
use crate::output::{Cell, Output, Record, Table, short};
use crate::problem::{Problem, ProblemFlags, Source};
use enpassant::Tip;
use figures::{ColorScale, Figure, Text};
use std::io::{self, Write};
use std::path::PathBuf;

/// K_I, K_II, T, b_I and b_II at every tip
///
/// Each is in its tip's frame, with x straight ahead. A positive K_II turns a tip to its right.
/// `error` estimates the absolute error of K. The figure shows the tips coloured by K_I.
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:\n  enpassant tips -H 5 -S 6\n  \
                        enpassant tips map.csv --sigma-y 12 --plot map.png")]
pub(crate) struct Args {
    /// A case file (.toml) or a crack map (.csv, .tsv, .txt, .dat)
    case: Option<PathBuf>,
    #[command(flatten)]
    problem: ProblemFlags,
    #[command(flatten)]
    output: Output,
}

const CLOSED_TIPS_NAMED: usize = 4;

pub(crate) fn run(args: &Args) -> Outcome {
    let tolerance = args.output.tolerance()?;
    let problem = args.problem.read(args.case.as_deref())?;
    let result = with_progress("solving", |progress| match &problem.source {
        Source::Pair(pair) => enpassant::pair_tips(pair, &problem.load, tolerance),
        Source::File { .. } => {
            enpassant::tips_with_progress(&problem.cracks, &problem.load, tolerance, &mut |done| {
                progress(done)
            })
        }
    });
    let result = result.map_err(|cause| problem.refuse(cause))?;
    warn_of_closed(&result.tips);
    args.output.deliver(
        "tips",
        result.tips.iter().map(|tip| record(&problem, tip)),
        |out| for_people(out, &args.output.table(), &problem, &result.tips),
        || figure(&problem, &result.tips),
    )?;
    Failure::unless_converged(result.status)
}

fn warn_of_closed(tips: &[Tip]) {
    let closed: Vec<&Tip> = tips.iter().filter(|tip| tip.is_closed()).collect();
    let named = closed.iter().take(CLOSED_TIPS_NAMED);
    let named = named.map(|tip| format!("{} ({})", tip.id, short(tip.williams.k_i)));
    let mut named = Vec::from_iter(named).join(", ");
    if closed.len() > CLOSED_TIPS_NAMED {
        named += &format!(" and {} more tips", closed.len() - CLOSED_TIPS_NAMED);
    }
    if !closed.is_empty() {
        warn(format!(
            "K_I is negative at {named}: the faces would overlap there, and contact is not modelled"
        ));
    }
}

fn record(problem: &Problem, tip: &Tip) -> Record {
    let mut record = tip_record(problem, tip.id);
    record.extend([
        ("x", tip.frame.origin.re.into()),
        ("y", tip.frame.origin.im.into()),
        ("k_i", tip.williams.k_i.into()),
        ("k_ii", tip.williams.k_ii.into()),
        ("t", tip.williams.t.into()),
        ("b_i", tip.williams.b_i.into()),
        ("b_ii", tip.williams.b_ii.into()),
        ("error", tip.error.into()),
    ]);
    record
}

fn row(problem: &Problem, tip: &Tip) -> Row {
    let mut row = tip_row(problem, tip.id);
    row.extend([
        ("x", Cell::Exact(tip.frame.origin.re)),
        ("y", Cell::Exact(tip.frame.origin.im)),
        ("K_I", tip.williams.k_i.into()),
        ("K_II", tip.williams.k_ii.into()),
        ("T", tip.williams.t.into()),
        ("b_I", tip.williams.b_i.into()),
        ("b_II", tip.williams.b_ii.into()),
        ("error of K", Cell::Error(Some(tip.error))),
    ]);
    row
}

fn for_people(
    out: &mut dyn Write,
    table: &Table,
    problem: &Problem,
    tips: &[Tip],
) -> io::Result<()> {
    writeln!(out, "{}\n", printable(&problem.title()))?;
    if tips.len() <= LONGEST_TABLE {
        // Tips that agree within their errors share a rank.
        let rank = |tip: &Tip| {
            let leads =
                |other: &&Tip| other.williams.k_i - tip.williams.k_i > other.error + tip.error;
            ("rank by K_I", Cell::text(1 + tips.iter().filter(leads).count()))
        };
        let is_map = problem.cracks.len() > 2;
        let rows = tips
            .iter()
            .map(|tip| row(problem, tip).into_iter().chain(is_map.then(|| rank(tip))).collect());
        return table.write(out, rows);
    }

    let mut ranked: Vec<&Tip> = tips.iter().collect();
    ranked.sort_by(|a, b| b.williams.k_i.total_cmp(&a.williams.k_i));
    table.write(out, ranked[..MOST_CRITICAL].iter().map(|tip| row(problem, tip)))?;
    writeln!(
        out,
        "\nThese are the {MOST_CRITICAL} most critical of {} tips, by K_I. \
         Use --format csv or json to get them all.",
        tips.len()
    )
}

fn figure(problem: &Problem, tips: &[Tip]) -> Figure {
    let dots = tips.iter().map(|tip| (tip.frame.origin.re, tip.frame.origin.im, tip.williams.k_i));
    // In a large map, a few tips that nearly touch would take up all the colours.
    let scale = ColorScale::sequential("K_{I} (stress·√length)").trimmed(0.005);
    // Tips that agree within their errors must not get different colours.
    let Tip { williams, error, .. } = tips[0];
    let alike = tips.iter().all(|tip| (tip.williams.k_i - williams.k_i).abs() <= tip.error + error);
    let reach = (0.1 * williams.k_i.abs()).max(100.0 * error);
    let scale = if alike { scale.range(williams.k_i - reach, williams.k_i + reach) } else { scale };
    let panel = drawing::plate().series(drawing::cracks(&problem.cracks)).dots(dots, scale);
    Figure::new(panel).panel_size(560, 560).title(Text::plain(&problem.title()))
}

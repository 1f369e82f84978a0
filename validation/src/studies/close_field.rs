//! How far ahead of the tip two Williams terms hold.

use super::{exact_line, pair_title};
use crate::pairs::{Solved, graph, log_spaced, power_law};
use crate::{Check, Findings, Result, Table};
use elastic_core::Stress;
use figures::{Axis, Color, Figure, Panel, Series};

const ABOUT: &str = "The first two Williams terms against the exact stress ahead of the inner tip. \
    The table gives the distance up to which they hold to 5 %. For σxy it grows with the gap. For \
    σyy it is bounded by the crack's own length, and is longest near H = 3a, where the third terms \
    from the two cracks partly cancel.";

const GAPS: [f64; 3] = [1.0, 3.0, 5.0];
const AGREEMENT: f64 = 0.05;

pub(super) fn run() -> Result<Findings> {
    let mut table = Table::new("H | S | reach in σyy | reach in σxy");
    let (mut normal, mut shear, mut reaches) = (Vec::new(), Vec::new(), Vec::new());
    let mut checks = Vec::new();
    for gap in GAPS {
        let solved = Solved::new(gap, 1.0)?;
        normal.push(panel(&solved, "σ_{yy} / σ_{y}", |stress| stress.yy));
        shear.push(panel(&solved, "σ_{xy} / σ_{y}", |stress| stress.xy));
        let (yy, xy) = (reach(&solved, |stress| stress.yy)?, reach(&solved, |stress| stress.xy)?);
        table.row(&format!("{gap} | 1 | {yy:.2} | {xy:.2}"));
        reaches.push(xy);
        // The first term left out is x² times the leading one.
        let order = power_law(1e-3, |x| error(&solved, |stress| stress.yy, x))?;
        checks.push(Check::near(format!("the order of the error at H = {gap}"), order, 2.0, 0.01));
    }
    for (gaps, reach) in GAPS.windows(2).zip(reaches.windows(2)) {
        let what = format!("the gain in reach of σxy from H = {} to {}", gaps[0], gaps[1]);
        checks.push(Check::at_least(what, reach[1] - reach[0], 0.01));
    }
    let figure = Figure::grid(3, normal.into_iter().chain(shear)).panel_size(280, 220);
    Ok(Findings::study(ABOUT, [table], figure, checks))
}

/// The relative error of two terms in one component, at the distance `x`.
fn error(solved: &Solved, pick: fn(Stress) -> f64, x: f64) -> Result<f64> {
    let exact = pick(solved.ahead(x).ok_or("the point is on a crack")?);
    Ok((pick(solved.tip().stress_ahead(x)) / exact - 1.0).abs())
}

/// The first distance, in hundredths of a, at which two terms no longer agree.
fn reach(solved: &Solved, pick: fn(Stress) -> f64) -> Result<f64> {
    let mut steps = (1..1000).map(|step| 0.01 * f64::from(step));
    let reach = steps.find(|&x| !error(solved, pick, x).is_ok_and(|error| error < AGREEMENT));
    Ok(reach.ok_or("two terms hold everywhere")?)
}

fn panel(solved: &Solved, label: &str, pick: fn(Stress) -> f64) -> Panel {
    let distances = log_spaced(0.02, 3.0, 150);
    let two_terms = graph(distances.clone(), |x| Some(pick(solved.tip().stress_ahead(x))));
    Panel::new(Axis::linear("x / a"), Axis::linear(label))
        .title(pair_title(solved.pair.gap(), solved.pair.offset()))
        .series(exact_line(graph(distances, |x| solved.ahead(x).map(pick))))
        .series(Series::line(two_terms).label("two Williams terms").color(Color::nth(1)).dashed())
}

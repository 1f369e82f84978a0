//! Where the tips first repel or attract, and the hooks that follow.

use super::experiment::neutral;
use crate::pairs::{STOP, Solved, graph, log_spaced, spaced};
use crate::true_paths::{grow, inner_tips};
use crate::{Check, Findings, Result, Table};
use crack_growth::Growth;
use elastic_core::Pair;
use figures::{Axis, Color, ColorScale, Figure, Grid, Panel, Series};
use path_methods::Method;
use rayon::prelude::*;

const ABOUT: &str = "The kink angle over gap and offset, by Method II, with the line between first \
    repulsion and first attraction. Then the true paths for H = a and several offsets, grown by \
    1.6a. Tips that first repel turn toward each other as they pass.";

const GAP: f64 = 1.0;
const LENGTH: f64 = 1.6;
const OFFSETS: [f64; 5] = [0.15, 0.3, 0.5, 1.0, 1.5];
const TOLERANCE: f64 = 1e-5;
/// The end of the path for S = 0.5, from an independent solver.
const HOOK_END: [f64; 2] = [1.549_903_525_5, 0.272_888_124_4];

pub(super) fn run() -> Result<Findings> {
    let grown = OFFSETS.par_iter().map(|&offset| grow(GAP, offset, inner_tips(LENGTH), TOLERANCE));
    let mut table =
        Table::new("S | kink (degrees) | first | end x | end y | K_I at the end | stop");
    let (mut panels, mut checks, border) = (vec![kink_map()], Vec::new(), neutral(GAP)?);
    for (offset, growth) in OFFSETS.into_iter().zip(grown.collect::<Result<Vec<_>>>()?) {
        let path = &growth.paths[0];
        let (first, last) = path.points.first().zip(path.points.last()).ok_or("an empty path")?;
        let (kink, end) = (first.theta.to_degrees(), last.position);
        let tendency = if kink > 0.0 { "attract" } else { "repel" };
        table.row(&format!(
            "{offset} | {kink:.2} | {tendency} | {:.3} | {:.3} | {:.2} | {}",
            end.re, end.im, last.k_i, path.stop
        ));
        let what = format!("the true kink at S = {offset}, signed as the exact pair predicts,");
        checks.push(Check::at_least(what, kink * (offset - border).signum(), 0.0));
        if offset == 0.5 {
            let distance = (end.re - HOOK_END[0]).hypot(end.im - HOOK_END[1]);
            checks.push(Check::at_most(
                "the error of the hook's end",
                distance,
                TOLERANCE * LENGTH,
            ));
        }
        panels.push(hook(offset, &growth)?);
    }
    let unkinked = grow(GAP, border, inner_tips(STOP), 1e-7)?.paths[0].points[0].theta;
    checks.push(Check::near("the true kink at the neutral offset", unkinked, 0.0, 1e-6));
    Ok(Findings::study(ABOUT, [table], Figure::grid(2, panels), checks))
}

fn kink_map() -> Panel {
    let distances: Vec<f64> = spaced(0.1, 4.0, 53).collect();
    let kink = |i: usize, j: usize| {
        let path = Solved::new(distances[i], distances[j]).ok()?.path(Method::II, STOP).ok()?;
        Some(path.kink_angle().to_degrees())
    };
    let line = Series::line(graph(log_spaced(0.05, 4.1, 30), |gap| neutral(gap).ok()));
    let marks = Series::markers(OFFSETS.map(|offset| (GAP, offset)));
    Panel::new(Axis::linear("H / a"), Axis::linear("S / a"))
        .title("positive attracts, negative repels")
        .map(
            Grid::from_fn(&distances, &distances, kink),
            ColorScale::diverging("kink (degrees)").trimmed(0.02),
        )
        .series(line.label("no kink").color(Color::BLACK).dashed())
        .series(marks.label("the pairs shown").color(Color::BLACK))
}

fn hook(offset: f64, growth: &Growth) -> Result<Panel> {
    let panel = Panel::new(Axis::linear("x / a").range(-1.0, 2.0), Axis::linear("y / a"));
    Ok(super::draw_growth(panel, &Pair::new(GAP, offset, 1.0)?, growth)
        .title(format!("S = {offset}a")))
}

//! The errors of the inner and outer solutions, and the paper's accuracy criterion.

use super::pair_title;
use crate::pairs::{STOP, Solved, graph, log_spaced, power_law};
use crate::{Check, Findings, Result, Table};
use elastic_core::Pair;
use figures::{Axis, Color, Figure, Panel, Series};
use path_methods::{OuterSolution, best_accuracy, inner_error_estimate};

const ABOUT: &str = "e_inner and e_outer, exact and estimated, and the least ε of the accuracy \
    criterion with its place l. e_inner is estimated by the third Williams term. The paper's α₁x \
    has the wrong power of x.";

/// Gap, offset, and ε and l with the exact errors, from an independent implementation.
const PAIRS: [(f64, f64, f64, f64); 2] = [(15.0, 5.0, 4.65e-5, 1.73), (5.0, 1.0, 2.09e-3, 0.821)];
/// Half a unit in the last of three digits is at most this share.
const THREE_DIGITS: f64 = 3e-3;

pub(super) fn run() -> Result<Findings> {
    let mut table = Table::new("H | S | errors | ε | l");
    let (mut panels, mut checks) = (Vec::new(), Vec::new());
    for (gap, offset, epsilon, l) in PAIRS {
        let solved = Solved::new(gap, offset)?;
        let outer = OuterSolution::new(&solved.setup(STOP)?);
        let third = solved.exact.williams_term(Pair::INNER_TIPS[0], 2).ok_or("no third term")?;
        let slope = outer.printed_inner_slope().ok_or("no slope")?;
        let e_inner = |x: f64| Some(solved.ahead(x)?.xy - solved.tip().stress_ahead(x).xy);
        let e_outer = |x: f64| Some(solved.ahead(x)?.xy - outer.stress(x.into())?.xy);
        let inner_estimate = |x: f64| Some(inner_error_estimate(third.mode_ii, x));
        let outer_estimate = |x: f64| outer.error_estimate(x);
        let printed = |x: f64| Some(slope * x);

        let best = |inner: &dyn Fn(f64) -> Option<f64>, outer: &dyn Fn(f64) -> Option<f64>| {
            best_accuracy(inner, outer, 0.05..=0.8 * gap).ok_or("the criterion has no value")
        };
        let exact = best(&e_inner, &e_outer)?;
        for (name, found) in [
            ("exact", exact),
            ("estimated", best(&inner_estimate, &outer_estimate)?),
            ("with the paper's α₁x", best(&printed, &outer_estimate)?),
        ] {
            let (epsilon, l) = (found.epsilon, found.matching_point);
            table.row(&format!("{gap} | {offset} | {name} | {epsilon:.2e} | {l:.2}"));
        }
        let place = format!("at ({gap}, {offset})");
        let power = power_law(1e-3, |x| Ok(e_inner(x).ok_or("no stress")?))?;
        let leading = inner_estimate(1e-3).zip(e_inner(1e-3)).map_or(f64::NAN, |(a, b)| a / b);
        checks.extend([
            Check::relative(format!("ε {place}"), exact.epsilon, epsilon, THREE_DIGITS),
            Check::relative(format!("l {place}"), exact.matching_point, l, THREE_DIGITS),
            Check::near(format!("the power of x in e_inner {place}"), power, 1.5, 0.01),
            Check::near(
                format!("estimated over exact e_inner near the tip {place}"),
                leading,
                1.0,
                0.01,
            ),
        ]);

        let line = |f: &dyn Fn(f64) -> Option<f64>, label: &str, color: usize| {
            let points = graph(log_spaced(0.02, 4.0, 120), |x| f(x).map(f64::abs));
            Series::line(points).label(label).color(Color::nth(color))
        };
        let panel = Panel::new(Axis::log("x / a"), Axis::log("magnitude of the error / σ_{y}"))
            .title(pair_title(gap, offset))
            .series(line(&e_inner, "e_{inner}", 0))
            .series(line(&inner_estimate, "third Williams term", 0).dashed())
            .series(line(&printed, "the paper's α_{1}x", 2).dotted())
            .series(line(&e_outer, "e_{outer}", 1))
            .series(line(&outer_estimate, "its estimate", 1).dashed());
        panels.push(panel.vertical(exact.matching_point, "least ε"));
    }
    Ok(Findings::study(ABOUT, [table], Figure::grid(2, panels), checks))
}

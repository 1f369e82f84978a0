//! The inner and outer solutions of Method III beside the exact shear stress.

use super::{exact_line, pair_title};
use crate::pairs::{STOP, Solved, graph, log_spaced};
use crate::{Check, Findings, Result, Table};
use figures::{Axis, Color, Figure, Panel, Series};
use path_methods::{Method, NoAnswer, OuterSolution, inner_solution};

const ABOUT: &str = "σxy ahead of the left crack's inner tip: exact, outer, and inner by the \
    paper's closed form and by really solving its matching conditions. Those have a solution l \
    for only two of the paper's four pairs.";

/// Gap, offset, and the matching point from an independent implementation.
const PAIRS: [(f64, f64, Option<f64>); 4] =
    [(10.0, 5.0, None), (10.0, 10.0, Some(0.71731)), (20.0, 5.0, Some(1.9404)), (5.0, 15.0, None)];

pub(super) fn run() -> Result<Findings> {
    let mut table = Table::new("H | S | exact k_II | III | III-matched | l");
    let (mut panels, mut checks) = (Vec::new(), Vec::new());
    for (gap, offset, expected) in PAIRS {
        let solved = Solved::new(gap, offset)?;
        let setup = solved.setup(STOP)?;
        let (outer, closed) = (OuterSolution::new(&setup), inner_solution(Method::III, &setup)?);
        let matched = match inner_solution(Method::IIIMatched, &setup) {
            Err(NoAnswer::NoMatchingPoint) => None,
            other => Some(other?),
        };
        let line = |f: &dyn Fn(f64) -> Option<f64>| graph(log_spaced(0.02, 5.0, 150), f);
        let outer_line = Series::line(line(&|x| Some(outer.stress(x.into())?.xy)));
        let closed_line = Series::line(line(&|x| Some(closed.williams.stress_ahead(x).xy)));
        let mut panel = Panel::new(Axis::linear("x / a"), Axis::linear("σ_{xy} / σ_{y}"))
            .title(pair_title(gap, offset))
            .series(exact_line(line(&|x| Some(solved.ahead(x)?.xy))))
            .series(outer_line.label("outer").color(Color::nth(1)).dashed())
            .series(closed_line.label("inner, III").color(Color::nth(2)));
        let mut cells = "none | none".to_owned();
        let point = matched.and_then(|inner| inner.matching_point);
        if let Some((inner, l)) = matched.zip(point) {
            let inner_line = Series::line(line(&|x| Some(inner.williams.stress_ahead(x).xy)));
            panel = panel.series(inner_line.label("inner, III-matched").color(Color::nth(3)));
            panel = panel.vertical(l, "matching point");
            cells = format!("{:.4e} | {l:.4}", inner.williams.k_ii);
        }
        let (exact, closed) = (solved.tip().k_ii, closed.williams.k_ii);
        table.row(&format!("{gap} | {offset} | {exact:.4e} | {closed:.4e} | {cells}"));
        panels.push(panel);
        let place = format!("at ({gap}, {offset})");
        checks.push(match expected {
            Some(l) => Check::relative(format!("l {place}"), point.unwrap_or(f64::NAN), l, 5e-5),
            None => Check::at_most(
                format!("the count of roots l {place}"),
                point.iter().count() as f64,
                0.0,
            ),
        });
    }
    Ok(Findings::study(ABOUT, [table], Figure::grid(2, panels), checks))
}

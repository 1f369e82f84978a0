//! k_II by the three forms of Method III against the exact pair.

use super::{exact_line, method_line};
use crate::pairs::{STOP, Solved, graph, power_law, spaced};
use crate::{Check, Findings, Result, Table};
use figures::{Axis, Figure, Panel};
use path_methods::{Method, inner_solution};

const ABOUT: &str = "k_II by the three forms of Method III against the exact pair, for offsets up \
    to 20a. The table gives the largest error of each form as a share of the largest exact k_II. \
    The matched form has no answer where its line is missing.";

const FORMS: [Method; 3] = [Method::III, Method::IIIMatched, Method::IIIAsymptotic];

pub(super) fn run() -> Result<Findings> {
    let mut table = Table::new("H | largest exact k_II | III | III-matched | III-asymptotic");
    let (mut panels, offsets) = (Vec::new(), spaced(0.0, 20.0, 201));
    for gap in [5.0, 10.0, 15.0, 20.0] {
        let truth = graph(offsets.clone(), |offset| exact(gap, offset).ok());
        let peak = truth.iter().map(|point| point.1.abs()).fold(0.0, f64::max);
        let mut row = format!("{gap} | {peak:.4e}");
        let shown = Axis::linear("k_{II} / σ_{y}√a");
        let mut panel = Panel::new(Axis::linear("S / a"), shown).title(format!("H = {gap}a"));
        for form in FORMS {
            let line = graph(offsets.clone(), |offset| estimate(form, gap, offset).ok());
            let errors = line.iter().zip(&truth).map(|(ours, exact)| (ours.1 - exact.1).abs());
            row += &format!("| {:.0} %", 100.0 * errors.fold(0.0, f64::max) / peak);
            panel = panel.series(method_line(form, line));
        }
        table.row(&row);
        panels.push(panel.series(exact_line(truth)));
    }
    Ok(Findings::study(ABOUT, [table], Figure::grid(2, panels), checks()?))
}

fn exact(gap: f64, offset: f64) -> Result<f64> {
    Ok(Solved::new(gap, offset)?.tip().k_ii)
}

fn estimate(form: Method, gap: f64, offset: f64) -> Result<f64> {
    Ok(inner_solution(form, &Solved::new(gap, offset)?.setup(STOP)?)?.williams.k_ii)
}

/// The single values are from an independent implementation, and the powers from the formulas.
fn checks() -> Result<Vec<Check>> {
    let ratio = |form, gap, offset| Result::Ok(estimate(form, gap, offset)? / exact(gap, offset)?);
    let closed_form = estimate(Method::III, 10.0, 5.0)?;
    let closed_decay = power_law(1e4, |r| estimate(Method::III, r, 0.3 * r))?;
    let exact_decay = power_law(1e4, |r| exact(r, 0.3 * r))?;
    let asymptotic = ratio(Method::IIIAsymptotic, 1e4, 3e3)?;
    Ok(vec![
        Check::relative("III's k_II at (10, 5)", closed_form, 1.196_315_501e-3, 1e-9),
        Check::near("the power of r0 in III's k_II", closed_decay, -1.5, 0.01),
        Check::near("the power of r0 in the exact k_II", exact_decay, -2.0, 0.01),
        Check::near("III over exact at (100, 30)", ratio(Method::III, 100.0, 30.0)?, 2.0, 0.2),
        Check::at_most("III over exact at (5, 3)", ratio(Method::III, 5.0, 3.0)?, 0.0),
        Check::near("III-asymptotic over exact at (10000, 3000)", asymptotic, 1.0, 1e-3),
    ])
}

//! How many Williams terms the close field needs.

use super::{exact_line, finite_extension};
use crate::pairs::{TENSION, graph, log_spaced, power_law, spaced};
use crate::{Check, Findings, Result, Table};
use elastic_core::{Crack, End, Point, TipId, Tolerance};
use figures::{Axis, Color, Figure, Panel, Series};
use std::f64::consts::{PI, TAU};

const ABOUT: &str = "K_I of a Griffith crack that has grown by 2L at one end, from the first one, \
    two or three Williams terms of its old field. The table gives the relative error against \
    σy√(π(a + L)). Each term gains one order in L.";

/// L, and the relative errors with one, two and three terms from an independent quadrature.
const INDEPENDENT: [(f64, [f64; 3]); 3] = [
    (0.01, [-7.430e-3, 2.317e-5, -1.350e-7]),
    (0.1, [-6.859e-2, 2.096e-3, -1.211e-4]),
    (1.0, [-0.3920, 0.1027, -0.05575]),
];

pub(super) fn run() -> Result<Findings> {
    let crack = Crack::polyline(&[[-2.0, 0.0], [0.0, 0.0]])?;
    let single = exact_pair::solve(&[crack], &TENSION, Tolerance::default())?;
    let term = |power| Some(single.williams_term(TipId::new(0, End::End), power)?.mode_i);
    let factors: Vec<f64> = (0..3).map(term).collect::<Option<_>>().ok_or("a term is missing")?;
    let k_i = |terms: usize, l: f64| {
        let sum = |r: f64| factors[..terms].iter().rev().fold(0.0, |sum, factor| sum * r + factor);
        finite_extension::intensity(2.0 * l, |r| Point::from(sum(r) / (TAU * r).sqrt())).re
    };
    let exact = |l: f64| (PI * (1.0 + l)).sqrt();
    let error = |terms, l| k_i(terms, l) / exact(l) - 1.0;

    let (mut table, mut checks) = (Table::new("L | one term | two | three"), Vec::new());
    for (l, expected) in INDEPENDENT {
        table.row(&format!(
            "{l} | {:.3e} | {:.3e} | {:.3e}",
            error(1, l),
            error(2, l),
            error(3, l)
        ));
        checks.extend(Check::worst((1..=3).zip(expected).map(|(terms, expected)| {
            let what = format!("the error of {terms} terms at L = {l}");
            Check::relative(what, error(terms, l), expected, 5e-4)
        })));
    }
    let lengths = || spaced(1e-6, 1.0, 41);
    let mut values = Panel::new(Axis::linear("L / a"), Axis::linear("K_{I} / σ_{y}√a"))
        .series(exact_line(graph(lengths(), |l| Some(exact(l)))));
    let mut errors = Panel::new(Axis::log("L / a"), Axis::log("relative error of K_{I}"));
    for (terms, label) in [(1, "one term"), (2, "two terms"), (3, "three terms")] {
        let order = power_law(4e-3, |l| Ok(error(terms, l)))?;
        checks.push(Check::near(format!("the order of {label}"), order, terms as f64, 0.02));
        let line = |points| Series::line(points).label(label).color(Color::nth(terms - 1));
        values = values.series(line(graph(lengths(), |l| Some(k_i(terms, l)))));
        errors =
            errors.series(line(graph(log_spaced(1e-3, 1.0, 31), |l| Some(error(terms, l).abs()))));
    }
    Ok(Findings::study(ABOUT, [table], Figure::grid(2, [values, errors]), checks))
}

//! The boundary elements against the Laurent series.

use crate::cases::Posed;
use crate::cases::tips::{Run, Solver, T_AND_B_FACTORS};
use crate::pairs::{EXACT, TENSION};
use crate::{Check, Findings, Result, Table};
use elastic_core::{Crack, Load, Pair};
use figures::{Axis, Figure, Panel, Series};
use plate_graph::Setup;
use rayon::prelude::*;

const ABOUT: &str = "crack-bem at the tolerance 1e-10 against exact-pair at 1e-12. The two share \
    no method and none of their solving code. The table gives the largest difference over all \
    tips: in K over the largest K, in T over that K/√(πa), and in b over that K/a, with the a of the tip's own crack.";

const TOLERANCE: f64 = 1e-10;
/// Gap and offset, from distant cracks to nearly touching and closely overlapping ones.
const PAIRS: [(f64, f64); 9] = [
    (20.0, 20.0),
    (5.0, 6.0),
    (2.0, 3.2),
    (1.0, 0.5),
    (0.4, 0.04),
    (0.01, 0.0),
    (0.0, 0.2),
    (-1.0, 0.1),
    (-2.0, 0.3),
];

pub(super) fn run() -> Result<Findings> {
    let problems = problems()?;
    let rows = problems.par_iter().map(|(_, problem)| differences(problem));
    let rows = rows.collect::<Result<Vec<_>>>()?;
    let mut table = Table::new("number | cracks | K_I at the end of crack 0 | K | T | b").noisy(3);
    for (index, ((name, _), (k_i, [k, t, b]))) in problems.iter().zip(&rows).enumerate() {
        table.row(&format!("{} | {name} | {k_i:.6} | {k:.0e} | {t:.0e} | {b:.0e}", index + 1));
    }
    let [t, b] = T_AND_B_FACTORS.map(|factor| factor * TOLERANCE);
    let mut panel =
        Panel::new(Axis::linear("number in the table"), Axis::log("relative difference"));
    let mut checks = Vec::new();
    for (column, (quantity, limit)) in
        [("K", TOLERANCE), ("T", t), ("b", b)].into_iter().enumerate()
    {
        let values = rows.iter().map(|row| row.1[column]);
        checks.extend(Check::worst(problems.iter().zip(values.clone()).map(
            |((name, _), value)| {
                Check::at_most(format!("the difference in {quantity} for {name}"), value, limit)
            },
        )));
        panel = panel.series(Series::markers((1..).map(f64::from).zip(values)).label(quantity));
    }
    let figure = Figure::new(panel.horizontal(TOLERANCE, "tolerance of K"));
    Ok(Findings::study(ABOUT, [table], figure, checks))
}

fn problems() -> Result<Vec<(String, Posed)>> {
    let mut problems = Vec::new();
    for (gap, offset) in PAIRS {
        let problem = Posed::of_pair(Pair::new(gap, offset, 1.0)?, TENSION)?;
        problems.push((format!("H = {gap}, S = {offset}"), problem));
    }
    let long = [[-2.0, 0.0], [0.0, 0.0]];
    let load = Load::new(0.5, 1.0, -0.4).with_pressure(0.3);
    for (name, others) in [
        ("a T, 0.1a short of meeting", vec![[[-0.7, 0.1], [-0.7, 1.5]]]),
        ("a crack 1,000 times shorter", vec![[[0.01, 0.004], [0.0116, 0.0052]]]),
        ("three at angles", vec![[[0.3, -0.6], [0.9, 1.0]], [[-1.5, 0.4], [-0.2, 0.9]]]),
    ] {
        let cracks = [long].into_iter().chain(others).map(|points| Ok(Crack::polyline(&points)?));
        let problem = Posed::of(Setup::new(cracks.collect::<Result<_>>()?, load))?;
        problems.push((name.to_owned(), problem));
    }
    Ok(problems)
}

/// One K_I, and the largest relative differences in K, T and b.
fn differences(problem: &Posed) -> Result<(f64, [f64; 3])> {
    let series = Solver::Series.run(problem, EXACT)?;
    let elements = Solver::Elements.run(problem, TOLERANCE)?;
    let mut largest = [0.0_f64; 3];
    let scale = series.scale(problem);
    for (index, (one, other)) in series.tips.iter().zip(&elements.tips).enumerate() {
        let (one, other) = (one.williams, other.williams);
        let [t, b] = Run::units(problem, scale, index);
        let found = [
            (one.k_i - other.k_i).hypot(one.k_ii - other.k_ii) / scale,
            (one.t - other.t).abs() / t,
            (one.b_i - other.b_i).hypot(one.b_ii - other.b_ii) / b,
        ];
        largest =
            std::array::from_fn(|i| std::cmp::max_by(largest[i], found[i].abs(), f64::total_cmp));
    }
    Ok((series.tips[1].williams.k_i, largest))
}

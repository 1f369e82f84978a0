//! α, β and γ by the three methods, over gap and offset.

use super::{PAPER_METHODS, method_line};
use crate::pairs::{STOP, Solved, graph, spaced};
use crate::{Check, Findings, Result, Table};
use figures::{Axis, Figure, Panel};
use path_methods::{Method, PathConstants};

const ABOUT: &str = "α, β and γ by the three methods with L_stop = 0.1a and σx = 0: over the \
    offset at two gaps, and over the gap at two offsets.";

type Pick = fn(PathConstants) -> f64;
const CONSTANTS: [(&str, Pick); 3] =
    [("α", |path| path.alpha), ("β √a", |path| path.beta), ("γ a", |path| path.gamma)];

/// Gap, offset, and β by Methods I, II and III from an independent implementation.
const INDEPENDENT: [(f64, f64, [f64; 3]); 3] = [
    (5.0, 6.0, [-0.012_169_828_3, -0.013_514_855_6, -0.012_639_935_3]),
    (5.0, 15.0, [-0.006_694_608_06, -0.007_677_738_29, -0.005_883_219_15]),
    (15.0, 5.0, [0.001_261_441_05, 0.001_489_876_35, 0.001_448_624_44]),
];

pub(super) fn run() -> Result<Findings> {
    let mut panels = Vec::new();
    for (fixed, varied, value) in
        [("H", "S", 5.0), ("H", "S", 15.0), ("S", "H", 5.0), ("S", "H", 15.0)]
    {
        let solve = |x| if fixed == "H" { Solved::new(value, x) } else { Solved::new(x, value) };
        for (label, pick) in CONSTANTS {
            let panel = Panel::new(Axis::linear(format!("{varied} / a")), Axis::linear(label));
            let lines = PAPER_METHODS.map(|method| {
                let constant = |x| solve(x).ok()?.path(method, STOP).ok().map(pick);
                method_line(method, graph(spaced(0.0, 20.0, 81), constant))
            });
            let panel = panel.title(format!("{fixed} = {value}a"));
            panels.push(lines.into_iter().fold(panel, Panel::series));
        }
    }
    let (mut table, mut checks) = (Table::new("H | S | method | α | β√a | γa"), Vec::new());
    for (gap, offset, betas) in INDEPENDENT {
        let solved = Solved::new(gap, offset)?;
        for (method, expected) in PAPER_METHODS.into_iter().zip(betas) {
            let PathConstants { alpha, beta, gamma, .. } = solved.path(method, STOP)?;
            table.row(&format!(
                "{gap} | {offset} | {method} | {alpha:.4e} | {beta:.4e} | {gamma:.4e}"
            ));
            // Terms of second order in the deflection may move Method I by 3 % of its shift from II.
            let open = if method == Method::I { 0.03 * (betas[0] - betas[1]).abs() } else { 0.0 };
            let what = format!("β by Method {method} at ({gap}, {offset})");
            checks.push(Check::near(what, beta, expected, open + 1e-8 * expected.abs()));
        }
    }
    Ok(Findings::study(ABOUT, [table], Figure::grid(3, panels).panel_size(280, 190), checks))
}

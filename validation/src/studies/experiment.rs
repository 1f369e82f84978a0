//! The paper's comparison with the paper sheets of Cortet and others (2008).

use super::{PAPER_METHODS, method_line, pair_title};
use crate::pairs::{STOP, Solved, TENSION, graph, log_spaced, spaced};
use crate::{Check, Findings, Result, Table};
use figures::{Axis, Color, Figure, Panel, Series};

const ABOUT: &str = "The path for the paper sheet with 2a = 1 cm, H = 1 cm and S = 1.6 cm, and the \
    offset at which the kink vanishes. The measured path is not published as numbers, so it is not \
    drawn.";

/// Gaps and their neutral offsets from an independent series solver, and half of their last digit.
const NEUTRAL: [(f64, f64, f64); 6] = [
    (0.1, 0.24388, 5e-6),
    (1.0, 1.09637, 5e-6),
    (2.0, 1.780588, 5e-7),
    (5.0, 3.62396, 5e-6),
    (10.0, 6.56601, 5e-6),
    (15.0, 9.47474, 5e-6),
];
/// The half-length of the sheet's cracks, in centimetres.
const HALF_LENGTH_CM: f64 = 0.5;

pub(super) fn run() -> Result<Findings> {
    let sheet = Solved::new(2.0, 3.2)?;
    let mut constants = Table::new("method | α | β√a | γa | kink (degrees)");
    let mut paths = Panel::new(Axis::linear("x / a"), Axis::linear("y / a"))
        .title(pair_title(2.0, 3.2) + ", y magnified");
    for method in PAPER_METHODS {
        let path = sheet.path(method, STOP)?;
        let kink = path.kink_angle().to_degrees();
        constants.row(&format!(
            "{method} | {:.6} | {:.6} | {:.6} | {kink:.3}",
            path.alpha, path.beta, path.gamma
        ));
        let points = graph(spaced(0.0, 0.5, 101), |x| Some(path.deflection(x)));
        paths = paths.series(method_line(method, points));
    }

    let (mut offsets, mut checks) = (Table::new("H | S with no kink"), Vec::new());
    for (gap, expected, tolerance) in NEUTRAL {
        let found = neutral(gap)?;
        offsets.row(&format!("{gap} | {found:.5}"));
        checks.push(Check::near(
            format!("the neutral offset at H = {gap}"),
            found,
            expected,
            tolerance,
        ));
    }
    let in_cm = neutral(2.0)? * HALF_LENGTH_CM;
    checks.push(Check::near("the sheet's neutral offset in cm", in_cm, 0.9, 0.05));
    offsets.note(format!(
        "For the sheet that is {in_cm:.2} cm. The paper computes 0.9 cm, and quotes 0.6 cm as measured."
    ));

    let line = Series::line(graph(log_spaced(0.02, 15.0, 60), |gap| neutral(gap).ok()));
    let border = Panel::new(Axis::linear("H / a"), Axis::linear("S / a"))
        .title("tips attract above the line, repel below")
        .series(line.label("no kink").color(Color::BLACK))
        .series(Series::markers([(2.0, 3.2)]).label("the sheet").color(Color::nth(3)));
    let figure = Figure::grid(2, [paths.vertical(STOP, "L_{stop}"), border]);
    Ok(Findings::study(ABOUT, [constants, offsets], figure, checks))
}

/// The offset at which the tips across this `gap` do not kink.
pub(super) fn neutral(gap: f64) -> Result<f64> {
    let close_field = |pair: &_| Some(Solved::of(*pair, TENSION).ok()?.tip());
    Ok(path_methods::neutral_offset(gap, 1.0, close_field)?.ok_or("the kink never vanishes")?)
}

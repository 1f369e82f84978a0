//! The studies. Each is one function in a file of its own. Those in an infinite plate have a = 1 and
//! σy = 1.

mod biaxial;
mod close_field;
mod constants;
mod experiment;
mod finite_extension;
mod four_tips;
mod hooks;
mod lens;
mod matching;
mod matching_error;
mod method_errors;
mod method_iii;
mod plate_width;
mod residual;
mod table_1;
mod tolerance;
mod two_solvers;
mod williams_terms;

use crate::{Findings, Result};
use crack_growth::Growth;
use elastic_core::{Pair, Point};
use figures::{Color, Panel, Series};
use path_methods::Method;

pub(crate) struct Study {
    pub(crate) name: &'static str,
    pub(crate) run: fn() -> Result<Findings>,
}

/// The paper's studies in its order, and then those of the solvers and the true paths.
pub(crate) const ALL: &[Study] = &[
    Study { name: "table-1", run: table_1::run },
    Study { name: "experiment", run: experiment::run },
    Study { name: "method-iii", run: method_iii::run },
    Study { name: "matching", run: matching::run },
    Study { name: "constants", run: constants::run },
    Study { name: "biaxial", run: biaxial::run },
    Study { name: "williams-terms", run: williams_terms::run },
    Study { name: "close-field", run: close_field::run },
    Study { name: "residual", run: residual::run },
    Study { name: "matching-error", run: matching_error::run },
    Study { name: "two-solvers", run: two_solvers::run },
    Study { name: "tolerance", run: tolerance::run },
    Study { name: "method-errors", run: method_errors::run },
    Study { name: "hooks", run: hooks::run },
    Study { name: "four-tips", run: four_tips::run },
    Study { name: "plate-width", run: plate_width::run },
    Study { name: "lens", run: lens::run },
];

/// The methods that the paper compares.
const PAPER_METHODS: [Method; 3] = [Method::I, Method::II, Method::III];

/// A line that looks the same for one method in every figure.
fn method_line(method: Method, points: impl IntoIterator<Item = (f64, f64)>) -> Series {
    let index = Method::ALL.iter().position(|other| *other == method).unwrap_or_default();
    let line = Series::line(points).label(format!("Method {method}")).color(Color::nth(index));
    if method == Method::II { line.dashed() } else { line }
}

/// The line that the others in a panel approximate.
fn exact_line(points: impl IntoIterator<Item = (f64, f64)>) -> Series {
    Series::line(points).label("exact").color(Color::BLACK)
}

/// The title of a panel that shows one pair.
fn pair_title(gap: f64, offset: f64) -> String {
    format!("H = {gap}a, S = {offset}a")
}

/// Draws a pair and the paths that it grew, to scale.
fn draw_growth(panel: Panel, pair: &Pair, growth: &Growth) -> Panel {
    let xy = |point: Point| (point.re, point.im);
    let cracks = pair.cracks().map(|crack| crack.outline().into_iter().map(xy));
    let paths = growth.paths.iter().map(|path| path.points.iter().map(|point| xy(point.position)));
    panel
        .equal_scale()
        .series(Series::lines(cracks).label("initial cracks").color(Color::BLACK))
        .series(Series::lines(paths).label("true paths").color(Color::nth(1)))
}

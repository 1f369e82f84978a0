//! Cracks, paths and methods as lines of a figure.

use crate::{Crack, Growth, Method, Point, TipPath};
use figures::{Axis, Color, Panel, Series};

/// A grown path is drawn through this many points, whichever were printed.
const PATH_POINTS: u32 = 120;

pub(crate) fn xy(point: &Point) -> (f64, f64) {
    (point.re, point.im)
}

/// An empty view of the plate, to scale.
pub(crate) fn to_scale() -> Panel {
    Panel::new(Axis::linear("x"), Axis::linear("y")).equal_scale()
}

/// An empty view of the box from X0, Y0 to X1, Y1, to scale.
pub(crate) fn view_of([x0, y0, x1, y1]: [f64; 4]) -> Panel {
    Panel::new(Axis::linear("x").range(x0, x1), Axis::linear("y").range(y0, y1)).equal_scale()
}

/// The width of lines of which there are `count`.
pub(crate) fn line_width(count: usize) -> f64 {
    (20.0 / (count as f64).sqrt()).clamp(0.15, 2.0)
}

pub(crate) fn cracks(cracks: &[Crack]) -> Series {
    let outlines = cracks.iter().map(|crack| Vec::from_iter(crack.outline().iter().map(xy)));
    Series::lines(outlines).color(Color::BLACK).width(line_width(cracks.len()))
}

/// The arc length that a tip has grown.
pub(crate) fn length(path: &TipPath) -> f64 {
    path.points.last().map_or(0.0, |point| point.s)
}

/// Points along a grown path, closer together at its kink, where it bends most, and then the end
/// of its link.
pub(crate) fn grown_path(path: &TipPath) -> Vec<(f64, f64)> {
    let length = length(path);
    let arcs = (0..=PATH_POINTS).map(|i| length * (f64::from(i) / f64::from(PATH_POINTS)).powi(2));
    arcs.filter_map(|s| path.position_at(s)).chain(path.joined).map(|point| xy(&point)).collect()
}

pub(crate) fn grown_paths(growth: &Growth) -> Series {
    Series::lines(growth.paths.iter().map(grown_path)).width(line_width(growth.cracks.len()))
}

/// Gives a series the name and the look that `method` has in every figure.
pub(crate) fn of_method(series: Series, method: Method) -> Series {
    let index = Method::ALL.iter().position(|&known| known == method).unwrap_or(0);
    let named = series.label(format!("Method {method}")).color(Color::nth(index));
    match method {
        Method::Reference => named.label("reference (true path)").color(Color::BLACK),
        Method::I => named.width(2.2),
        Method::II => named.width(2.2).dashed(),
        _ => named.width(2.2).dotted(),
    }
}

/// X0, Y0, X1 and Y1 of a box that reaches beyond `points` by `margin` times their extent.
pub(crate) fn window(points: impl Iterator<Item = Point>, margin: f64) -> [f64; 4] {
    let [x0, y0, x1, y1] = points
        .fold([f64::MAX, f64::MAX, f64::MIN, f64::MIN], |[x0, y0, x1, y1], p| {
            [x0.min(p.re), y0.min(p.im), x1.max(p.re), y1.max(p.im)]
        });
    let margin = margin * (x1 - x0).max(y1 - y0);
    [x0 - margin, y0 - margin, x1 + margin, y1 + margin]
}

//! How wide a plate must be for its hook to be that of the infinite plate.

use crate::pairs::{TENSION, spaced};
use crate::true_paths::{grow, grow_in, inner_tips};
use crate::{Check, Findings, Result, Table};
use elastic_core::{Material, Pair, Plane, Point};
use enpassant::{Plan, Plate, PlateEdge, Shape, Side};
use figures::{Axis, Color, Figure, Panel, Series};
use rayon::prelude::*;

const ABOUT: &str = "The hook H = a, S = 0.5a, grown by 1.6a in the middle of a square plate of \
    side W. The top and the bottom carry a uniform traction, or are moved apart by grips along which \
    they may slide, or by clamps. The plate is in plane stress with ν = 0.3. The distance is the \
    largest between the path and that of the infinite plate, at equal arc lengths.";

const GAP: f64 = 1.0;
const OFFSET: f64 = 0.5;
const LENGTH: f64 = 1.6;
const TOLERANCE: f64 = 1e-5;
const WIDTHS: [f64; 6] = [7.0, 10.0, 20.0, 40.0, 80.0, 160.0];
/// The distance that counts as the same path, as a share of a length.
const BOUND: f64 = 0.01;
/// The paths are compared at so many arc lengths.
const PLACES: u32 = 33;

/// How the top and the bottom are pulled.
#[derive(Clone, Copy, PartialEq)]
enum Pull {
    Traction,
    Sliding,
    Clamped,
}

const PULLS: [(Pull, &str); 3] =
    [(Pull::Traction, "traction"), (Pull::Sliding, "sliding grips"), (Pull::Clamped, "clamps")];

pub(super) fn run() -> Result<Findings> {
    let infinite = positions(&grow(GAP, OFFSET, plan(), TOLERANCE)?);
    let deflection = infinite.iter().map(|point| point.im.abs()).fold(0.0, f64::max);
    let mut widths =
        Table::new("pulled by | W for 1 % of the length | W for 1 % of the deflection");
    let mut distances =
        Table::new(&WIDTHS.iter().fold("W".to_owned(), |row, w| format!("{row} | {w}")));
    let level = |of: f64| {
        let ends = [WIDTHS[0], WIDTHS[WIDTHS.len() - 1]];
        Series::line(ends.map(|width| (width, BOUND * of))).color(Color::GREY)
    };
    let mut decay = Panel::new(Axis::log("W / a"), Axis::log("distance / a"))
        .series(level(LENGTH).label("1 % of the length").dashed())
        .series(level(deflection).label("1 % of the deflection").dotted());
    let line = |path: &[Point]| Series::line(path.iter().map(|point| (point.re, point.im)));
    let mut narrow = Panel::new(Axis::linear("x / a"), Axis::linear("y / a"))
        .title(format!("the left tip's path for W = {}a", WIDTHS[1]))
        .equal_scale()
        .series(line(&infinite).label("infinite plate").color(Color::BLACK));
    let mut checks = Vec::new();
    for (index, (pull, name)) in PULLS.into_iter().enumerate() {
        let paths =
            WIDTHS.par_iter().map(|&width| path(pull, width)).collect::<Result<Vec<_>>>()?;
        let apart = Vec::from_iter(paths.iter().map(|path| distance(path, &infinite)));
        distances.row(&apart.iter().fold(name.to_owned(), |row, d| format!("{row} | {d:.1e}")));
        let [by_length, by_deflection] =
            [LENGTH, deflection].map(|of| least_width(&apart, BOUND * of));
        widths.row(&format!("{name} | {by_length} | {by_deflection}"));
        if pull != Pull::Clamped {
            let what = format!("the power of 1/W in the distance under {name}");
            checks.push(Check::near(what, (apart[3] / apart[4]).log2(), 2.0, 0.1));
        }
        let (points, color) = (WIDTHS.into_iter().zip(apart), Color::nth(index));
        decay = decay.series(Series::line(points).label(name).color(color).with_markers());
        narrow = narrow.series(line(&paths[1]).label(name).color(color));
    }
    distances.note(format!("Each is a distance over a. The deflection is {deflection:.3}a."));
    Ok(Findings::study(ABOUT, [widths, distances], Figure::grid(2, [decay, narrow]), checks))
}

fn plan() -> Plan {
    inner_tips(LENGTH).at(spaced(0.0, LENGTH, PLACES))
}

fn positions(growth: &enpassant::Growth) -> Vec<Point> {
    growth.paths[0].points.iter().map(|point| point.position).collect()
}

fn path(pull: Pull, width: f64) -> Result<Vec<Point>> {
    let (x, y, half) = (0.5 * GAP, 0.5 * OFFSET, 0.5 * width);
    let plate = Plate::builder()
        .cracks(Pair::new(GAP, OFFSET, 1.0)?.cracks())
        .outline(Shape::rectangle(x - half, y - half, x + half, y + half))
        .material(Material::new(1.0, 0.3, Plane::Stress)?);
    let grip = |side, u_y| {
        let sliding = PlateEdge::side(side).with_u_y(u_y);
        if pull == Pull::Clamped { sliding.with_u_x(0.0) } else { sliding }
    };
    let plate = match pull {
        Pull::Traction => plate.load(TENSION),
        _ => plate.edge(grip(Side::Bottom, -half)).edge(grip(Side::Top, half)),
    };
    Ok(positions(&grow_in(plate, plan(), TOLERANCE)?))
}

/// The largest distance between two paths. It is not a number if one ended early.
fn distance(path: &[Point], other: &[Point]) -> f64 {
    let apart = path.iter().zip(other).map(|(a, b)| (a - b).norm());
    if path.len() == other.len() { apart.fold(0.0, f64::max) } else { f64::NAN }
}

/// The width from which the distance stays within `bound`, by a power law between two widths.
fn least_width(distances: &[f64], bound: f64) -> String {
    match distances.iter().rposition(|&distance| distance > bound) {
        None => format!("under {}", WIDTHS[0]),
        Some(last) if last + 1 == WIDTHS.len() => format!("over {}", WIDTHS[last]),
        Some(last) => {
            let share =
                (distances[last] / bound).ln() / (distances[last] / distances[last + 1]).ln();
            format!("{:.0}", WIDTHS[last] * (WIDTHS[last + 1] / WIDTHS[last]).powf(share))
        }
    }
}

//! How far each of the paper's methods is from the true path.

use super::method_line;
use crate::pairs::{STOP, Solved, TENSION};
use crate::true_paths::{grow, inner_tips};
use crate::{Check, Findings, Result, Table};
use elastic_core::{Point, Tolerance};
use figures::{Axis, Figure, Panel};
use path_methods::Method;
use rayon::prelude::*;

const ABOUT: &str = "The error of a method is the largest distance along y between its path and \
    the true one, up to an arc length L, over the largest true deflection there. The first table \
    gives its median over the pairs of a zone. The second gives the longest L up to which it stays \
    within 1 % and 10 % for at least three quarters of them. A method with no answer counts as wrong.";

/// The gaps, and also the offsets, of the pairs.
const DISTANCES: [f64; 6] = [0.5, 1.0, 2.0, 5.0, 10.0, 20.0];
const LENGTHS: [f64; 6] = [0.003, 0.01, 0.03, 0.1, 0.3, 1.0];
/// Names, and the least and the greatest r0.
const ZONES: [(&str, f64, f64); 3] =
    [("r0 < 3a", 0.0, 3.0), ("3a < r0 < 12a", 3.0, 12.0), ("r0 > 12a", 12.0, f64::INFINITY)];
/// The paths are compared at this many points for each length.
const SAMPLES: usize = 4;
/// The least deflection is about 1e-6a. A tolerance ten times tighter changes no digit of the tables.
const TOLERANCE: f64 = 1e-7;

/// The errors of one pair, by method and length. They are infinite where there is no answer.
struct Errors {
    separation: f64,
    by_method: [[f64; LENGTHS.len()]; Method::ALL.len()],
}

pub(super) fn run() -> Result<Findings> {
    let places: Vec<_> = DISTANCES.iter().flat_map(|&h| DISTANCES.map(|s| (h, s))).collect();
    let pairs = places.par_iter().map(|&(gap, offset)| errors(gap, offset));
    let pairs = pairs.collect::<Result<Vec<_>>>()?;
    let names = Method::ALL.map(Method::name).join(" | ");
    let mut medians = Table::new(&format!("zone | L/a | {names}"));
    let mut reaches = Table::new(&format!("zone | pairs | error | {names}"));
    let mut panels = Vec::new();
    for (zone, least, most) in ZONES {
        let inside: Vec<_> =
            pairs.iter().filter(|p| (least..most).contains(&p.separation)).collect();
        let quantile = |method: usize, length: usize, share: f64| {
            let mut errors: Vec<f64> = inside.iter().map(|p| p.by_method[method][length]).collect();
            errors.sort_by(f64::total_cmp);
            errors[(share * errors.len() as f64).ceil() as usize - 1]
        };
        let cells = |cell: &dyn Fn(usize) -> String| {
            (0..Method::ALL.len()).map(cell).collect::<Vec<_>>().join(" | ")
        };
        for (index, length) in LENGTHS.iter().enumerate() {
            let row = cells(&|method| percent(quantile(method, index, 0.5)));
            medians.row(&format!("{zone} | {length} | {row}"));
        }
        for (label, limit) in [("1 %", 0.01), ("10 %", 0.1)] {
            let row = cells(&|method| {
                let good = (0..LENGTHS.len()).take_while(|&i| quantile(method, i, 0.75) <= limit);
                good.last().map_or("never".to_owned(), |i| format!("{}a", LENGTHS[i]))
            });
            reaches.row(&format!("{zone} | {} | {label} | {row}", inside.len()));
        }
        let lines = Method::ALL.into_iter().enumerate().map(|(index, method)| {
            let points = LENGTHS.iter().enumerate().map(|(i, &l)| (l, quantile(index, i, 0.5)));
            method_line(method, points).with_markers()
        });
        let panel =
            Panel::new(Axis::log("L / a"), Axis::log("median relative error").range(3e-4, 5.0));
        panels.push(lines.fold(panel.title(zone), Panel::series));
    }
    let (constants, checks) = constants()?;
    Ok(Findings::study(ABOUT, [medians, reaches, constants], Figure::grid(3, panels), checks))
}

fn percent(error: f64) -> String {
    let digits = if error < 0.1 { 1 } else { 0 };
    if error.is_finite() { format!("{:.digits$} %", 100.0 * error) } else { "no answer".to_owned() }
}

fn errors(gap: f64, offset: f64) -> Result<Errors> {
    // Each length is sampled from the one before it, so the samples up to it come first.
    let starts = [0.0].into_iter().chain(LENGTHS);
    let at = starts.zip(LENGTHS).flat_map(|(from, to)| {
        (0..SAMPLES).rev().map(move |i| to - (to - from) * i as f64 / SAMPLES as f64)
    });
    let growth = grow(gap, offset, inner_tips(1.0).at(at), TOLERANCE)?;
    let truth: Vec<Point> = growth.paths[0].points.iter().map(|point| point.position).collect();
    if truth.len() != SAMPLES * LENGTHS.len() {
        return Err(format!("the pair ({gap}, {offset}) stopped early").into());
    }
    let solved = Solved::new(gap, offset)?;
    let error = |method: Method, points: &[Point]| {
        let path = solved.path(method, points.last()?.re).ok()?;
        let largest = |size: &dyn Fn(&Point) -> f64| points.iter().map(size).fold(0.0, f64::max);
        Some(largest(&|z| (path.deflection(z.re) - z.im).abs()) / largest(&|z| z.im.abs()))
    };
    let by_method = Method::ALL.map(|method| {
        std::array::from_fn(|i| error(method, &truth[..SAMPLES * (i + 1)]).unwrap_or(f64::INFINITY))
    });
    Ok(Errors { separation: gap.hypot(offset), by_method })
}

/// Method II's constants over the true ones. The true γ are from an independent solver.
fn constants() -> Result<(Table, Vec<Check>)> {
    let mut table = Table::new("H | S | kink (degrees) | II over true: α | β | γ");
    let mut checks = Vec::new();
    for (gap, offset, gamma) in
        [(5.0, 6.0, 0.02662), (2.0, 3.2, 0.1121), (1.0, 0.5, -0.1785), (0.4, 0.04, -0.2156)]
    {
        let solved = Solved::new(gap, offset)?;
        let truth = crack_growth::true_constants(&solved.pair, &TENSION, Tolerance::default())?;
        let second = solved.path(Method::II, STOP)?;
        let ratios =
            [second.alpha / truth.alpha, second.beta / truth.beta, second.gamma / truth.gamma];
        let kink = truth.alpha.atan().to_degrees();
        table.row(&format!(
            "{gap} | {offset} | {kink:.2} | {:.4} | {:.3} | {:.2}",
            ratios[0], ratios[1], ratios[2]
        ));
        let place = format!("at ({gap}, {offset})");
        checks.extend([
            // Perturbation theory leaves terms in the square of the kink.
            Check::near(format!("Method II's α over the true one {place}"), ratios[0], 1.0, 1e-3),
            Check::near(format!("Method II's β over the true one {place}"), ratios[1], 1.0, 1e-3),
            Check::relative(format!("the true γ {place}"), truth.gamma, gamma, 1e-3),
        ]);
    }
    Ok((table, checks))
}

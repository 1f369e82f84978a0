//! Growth, against closed forms, fresh solves of the finished curves, and the limits of the laws.

mod bad_input;
mod invariances;
mod laws;
mod local_symmetry;
mod stops;
mod work;

use crack_growth::{Growth, Law, PathPoint, Plan, TipPath};
use elastic_core::{Crack, Load, Pair, Status, Tolerance};

const TENSION: Load = Load::tension(1.0);

fn tolerance(relative: f64) -> Tolerance {
    Tolerance::new(relative).unwrap()
}

fn polyline(points: &[[f64; 2]]) -> Crack {
    Crack::polyline(points).unwrap()
}

fn pair(gap: f64, offset: f64) -> [Crack; 2] {
    Pair::new(gap, offset, 1.0).unwrap().cracks()
}

/// Cracks along x with these half-lengths, so far apart that they disturb each other by 1e-10.
fn distant<const COUNT: usize>(half_lengths: [f64; COUNT]) -> [Crack; COUNT] {
    std::array::from_fn(|index| {
        let (half, y) = (half_lengths[index], 2e5 * index as f64);
        polyline(&[[-half, y], [half, y]])
    })
}

/// Two cracks with no symmetry.
fn unequal() -> [Crack; 2] {
    [polyline(&[[-2.0, 0.0], [0.0, 0.0]]), polyline(&[[0.6, 0.5], [1.9, 0.7]])]
}

fn inner_tips(length: f64) -> Plan {
    Plan::new(length).tips(Pair::INNER_TIPS).law(Law::Equal)
}

fn converged(cracks: &[Crack], load: &Load, plan: Plan, relative: f64) -> Growth {
    let growth = crack_growth::grow(cracks, load, &plan.tolerance(tolerance(relative))).unwrap();
    let ends: Vec<_> = growth.paths.iter().map(|path| (path.stop, last(path).s)).collect();
    assert_eq!(growth.status, Status::Converged, "at {relative:e}: {ends:?}");
    growth
}

fn last(path: &TipPath) -> PathPoint {
    *path.points.last().unwrap()
}

/// The largest distance between the last points of two growths.
fn distance(first: &Growth, second: &Growth) -> f64 {
    assert_eq!(first.paths.len(), second.paths.len());
    let pairs = first.paths.iter().zip(&second.paths);
    pairs.map(|(a, b)| (last(a).position - last(b).position).norm()).fold(0.0, f64::max)
}

//! Solving a plate, and comparing the tips of two plates.

use elastic_core::{Point, Status, Tolerance};
use enpassant::{Plate, PlateTip, PlateTips};
use plate_graph::Setup;

pub(crate) const TOLERANCE: f64 = 1e-6;

#[track_caller]
pub(crate) fn solve_to(setup: &Setup, tolerance: f64) -> PlateTips {
    let plate = Plate::from_setup(setup.clone()).unwrap();
    let result = plate.tips(Tolerance::new(tolerance).unwrap()).unwrap();
    assert_eq!(result.status, Status::Converged, "at tol {tolerance:e}");
    result
}

#[track_caller]
pub(crate) fn solve(setup: &Setup) -> PlateTips {
    solve_to(setup, TOLERANCE)
}

pub(crate) fn intensity(tip: &PlateTip) -> Point {
    Point::new(tip.williams.k_i, tip.williams.k_ii)
}

pub(crate) fn largest_k(result: &PlateTips) -> f64 {
    result.tips.iter().map(|tip| size(intensity(tip))).fold(0.0, f64::max)
}

/// The larger of two components, which is what errors bound.
pub(crate) fn size(vector: Point) -> f64 {
    vector.re.abs().max(vector.im.abs())
}

/// Each tip of `first`, moved by `place`, is a tip of `second` with `factor` times its K. Both may be
/// off by the tolerance.
#[track_caller]
pub(crate) fn assert_alike(
    what: &str,
    [first, second]: [&PlateTips; 2],
    place: impl Fn(Point) -> Point,
    factor: f64,
) {
    assert!(!first.tips.is_empty() && first.tips.len() == second.tips.len(), "{what}");
    for tip in &first.tips {
        let gap = |other: &&PlateTip| (other.frame.origin - place(tip.frame.origin)).norm();
        let twin = second.tips.iter().min_by(|a, b| gap(a).total_cmp(&gap(b))).unwrap();
        let change = size(intensity(twin) - factor * intensity(tip)) / largest_k(second);
        assert!(change <= 2.0 * TOLERANCE, "{what}: K at {} changes by {change:e}", tip.id);
    }
}

#[track_caller]
pub(crate) fn assert_same_tips(what: &str, first: &Setup, second: &Setup) {
    assert_alike(what, [&solve(first), &solve(second)], |point| point, 1.0);
}

//! The problems that several jobs share, and how their errors are measured.

use crate::baseline;
use enpassant::{Crack, Law, Load, Pair, Plan, Point, Status, Stress, Tolerance};
use plate_graph::Setup;
use std::path::Path;
use validation::Reference;

pub(crate) type Fallible<T> = Result<T, validation::Error>;

pub(crate) const TENSION: Load = Load::tension(1.0);

/// How far the inner tips of the hook grow.
const HOOK_LENGTH: f64 = 1.6;
/// Where its left tip ends, to 1e-9: the reference case `hook`, from an independent solver.
const HOOK_END: Point = Point::new(1.549_903_525_5, 0.272_888_124_4);

/// A result that counts only if it has converged.
pub(crate) fn converged(status: Status) -> Fallible<()> {
    if status == Status::Converged { Ok(()) } else { Err("a solve did not converge".into()) }
}

/// The problem of a map or a case file.
pub(crate) fn read(path: &Path) -> Fallible<Setup> {
    let file = case_files::read_plate(path, &case_files::Options::default())?;
    Ok(Setup { material: file.complete_material(), ..file.setup })
}

/// The reference case of 1,000 random cracks.
pub(crate) fn thousand() -> Fallible<Reference> {
    Reference::named("many-cracks/random-1000")
}

/// The same cracks in compression, with friction.
pub(crate) fn compressed(setup: Setup) -> Setup {
    Setup { load: Load::new(-0.25, -1.0, 0.0), friction: Some(0.6), ..setup }
}

/// 500 × 500 points between two corners.
pub(crate) fn grid(low: Point, high: Point) -> Vec<Point> {
    const SIDE: u32 = 500;
    let (size, share) = (high - low, |i| f64::from(i) / f64::from(SIDE - 1));
    let point = |i| low + Point::new(size.re * share(i % SIDE), size.im * share(i / SIDE));
    (0..SIDE * SIDE).map(point).collect()
}

/// The pair H = 1, S = 0.5, whose inner tips hook around each other.
pub(crate) fn hook_cracks() -> Fallible<[Crack; 2]> {
    Ok(Pair::new(1.0, 0.5, 1.0)?.cracks())
}

/// The end of the hook's left path.
pub(crate) fn hook(tolerance: f64) -> Fallible<Point> {
    let plan = Plan::new(HOOK_LENGTH).tips(Pair::INNER_TIPS.to_vec()).law(Law::Equal);
    let plan = plan.tolerance(Tolerance::new(tolerance)?);
    let growth = enpassant::grow(&hook_cracks()?, &TENSION, &plan)?;
    converged(growth.status)?;
    Ok(growth.paths[0].points.last().ok_or("the path has no points")?.position)
}

/// The hook's left path by the fixed-step baseline.
pub(crate) fn stepped_hook(steps: usize) -> Fallible<Vec<Point>> {
    let cracks = hook_cracks()?;
    Ok(baseline::steps::grow(&cracks, &TENSION, &Pair::INNER_TIPS, HOOK_LENGTH, steps)
        .swap_remove(0))
}

/// The distance from the true end of the hook, relative to the length grown.
pub(crate) fn hook_error(end: Point) -> f64 {
    (end - HOOK_END).norm() / HOOK_LENGTH
}

/// K_I + iK_II at every tip.
pub(crate) fn intensities(cracks: &[Crack], tolerance: f64) -> Fallible<Vec<Point>> {
    let result = enpassant::tips(cracks, &TENSION, Tolerance::new(tolerance)?)?;
    converged(result.status)?;
    Ok(result.tips.iter().map(|tip| Point::new(tip.williams.k_i, tip.williams.k_ii)).collect())
}

/// The largest of some errors. Unlike `f64::max`, it does not hide one that is not a number.
pub(crate) fn worst(errors: impl IntoIterator<Item = f64>) -> f64 {
    errors.into_iter().map(f64::abs).max_by(f64::total_cmp).unwrap_or(f64::NAN)
}

/// The largest distance between two lists of points. It is not a number if their lengths differ.
pub(crate) fn distance(found: &[Point], expected: &[Point]) -> f64 {
    let distances = found.iter().zip(expected).map(|(a, b)| (a - b).norm());
    if found.len() == expected.len() { worst(distances) } else { f64::NAN }
}

/// The largest error of K at any tip, relative to the largest K.
pub(crate) fn intensity_error(found: &[Point], expected: &[Point]) -> f64 {
    distance(found, expected) / worst(expected.iter().map(|k| k.norm()))
}

/// The largest error of a component, relative to the `load` or to the stress itself.
pub(crate) fn stress_error(found: Stress, expected: Stress, load: f64) -> f64 {
    let error = worst([found.xx - expected.xx, found.yy - expected.yy, found.xy - expected.xy]);
    error / worst([load, expected.xx, expected.yy, expected.xy])
}

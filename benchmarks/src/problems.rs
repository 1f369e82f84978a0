//! The problems that several jobs share, and how their errors are measured.

use crate::{Fallible, baseline};
use enpassant::{Crack, Law, Load, Pair, Plan, Point, Tolerance};

/// The seed of every map that the benchmark times.
pub(crate) const SEED: u64 = 1;
pub(crate) const TENSION: Load = Load::tension(1.0);

/// How far the inner tips of the hook grow.
const HOOK_LENGTH: f64 = 1.6;
/// Where its left tip ends, to 1e-9: the reference case `hook`, from an independent solver.
const HOOK_END: Point = Point::new(1.549_903_525_5, 0.272_888_124_4);

/// The pair H = 1, S = 0.5, whose inner tips hook around each other.
pub(crate) fn hook_cracks() -> Fallible<[Crack; 2]> {
    Ok(Pair::new(1.0, 0.5, 1.0)?.cracks())
}

/// The end of the hook's left path.
pub(crate) fn hook(tolerance: f64) -> Fallible<Point> {
    let plan = Plan::new(HOOK_LENGTH).tips(Pair::INNER_TIPS.to_vec()).law(Law::Equal);
    Ok(grown_ends(&hook_cracks()?, &plan.tolerance(Tolerance::new(tolerance)?), &mut |_| {})?[0])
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

/// The last point of each path.
pub(crate) fn grown_ends(
    cracks: &[Crack],
    plan: &Plan,
    progress: &mut dyn FnMut(f64),
) -> Fallible<Vec<Point>> {
    let growth = enpassant::grow_with_progress(cracks, &TENSION, plan, progress)?;
    Ok(growth.paths.iter().filter_map(|path| Some(path.points.last()?.position)).collect())
}

/// K_I + iK_II at every tip.
pub(crate) fn intensities(cracks: &[Crack], tolerance: f64) -> Fallible<Vec<Point>> {
    let tips = enpassant::tips(cracks, &TENSION, Tolerance::new(tolerance)?)?.tips;
    Ok(tips.iter().map(|tip| Point::new(tip.williams.k_i, tip.williams.k_ii)).collect())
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

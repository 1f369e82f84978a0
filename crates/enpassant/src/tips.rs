//! The Williams coefficients of every tip, from the solver that suits the cracks.

use crate::{Crack, Error, Load, Pair, Status, Tip, Tolerance};

/// The field near every tip.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Tips {
    /// The start and then the end of each crack, so that [`TipId::index`](crate::TipId::index) finds a tip.
    pub tips: Vec<Tip>,
    /// Whether the tolerance was reached.
    pub status: Status,
}

/// Solves any separate cracks by boundary elements. The tolerance is relative to the largest K.
pub fn tips(cracks: &[Crack], load: &Load, tolerance: Tolerance) -> Result<Tips, Error> {
    tips_with_progress(cracks, load, tolerance, &mut |_| {})
}

/// As [`tips`]. `progress` gets roughly the part that is done, from 0 to 1.
pub fn tips_with_progress(
    cracks: &[Crack],
    load: &Load,
    tolerance: Tolerance,
    progress: &mut dyn FnMut(f64),
) -> Result<Tips, Error> {
    let solution = crack_bem::solve_with_progress(cracks, load, tolerance, progress)?;
    Ok(Tips { tips: solution.tips, status: solution.status })
}

/// For cracks this many half-lengths apart, the series gains more digits almost for free.
const WELL_APART: f64 = 0.25;
const FREE_DIGITS: f64 = 1e-10;
/// For cracks closer than this many half-lengths, boundary elements are faster than the series.
const CLOSE: f64 = 0.05;

/// Solves a pair by its exact series, or by boundary elements where that converges slowly.
pub fn pair_tips(pair: &Pair, load: &Load, tolerance: Tolerance) -> Result<Tips, Error> {
    load.check()?;
    if let Some(exact) = quick_series(pair, load, tolerance) {
        return Ok(exact);
    }
    let elements = tips(&pair.cracks(), load, tolerance)?;
    if elements.status == Status::Converged {
        return Ok(elements);
    }
    Ok(best_series(pair, load, tolerance, &elements.tips).unwrap_or(elements))
}

/// The least distance between the cracks of a pair, in half-lengths.
pub(crate) fn distance_apart(pair: &Pair) -> f64 {
    let (gap, a) = (pair.gap(), pair.half_length());
    0.0_f64.clamp(gap, gap + 4.0 * a).hypot(pair.offset()) / a
}

/// The exact series, if it is faster than boundary elements.
pub(crate) fn quick_series(pair: &Pair, load: &Load, tolerance: Tolerance) -> Option<Tips> {
    let apart = distance_apart(pair);
    if apart >= WELL_APART
        && let Some(exact) =
            series(pair, load, Tolerance::new(tolerance.get().min(FREE_DIGITS)).ok()?)
    {
        return Some(exact);
    }
    let tried = (apart >= CLOSE).then(|| series(pair, load, tolerance))?;
    tried.filter(|exact| exact.status == Status::Converged)
}

/// The exact series, if its error is less than that of the tips that boundary `elements` gave.
pub(crate) fn best_series(
    pair: &Pair,
    load: &Load,
    tolerance: Tolerance,
    elements: &[Tip],
) -> Option<Tips> {
    let worst = |tips: &[Tip]| tips.iter().map(|tip| tip.error).fold(0.0, f64::max);
    series(pair, load, tolerance).filter(|exact| worst(&exact.tips) < worst(elements))
}

fn series(pair: &Pair, load: &Load, tolerance: Tolerance) -> Option<Tips> {
    let solution = exact_pair::solve_pair(pair, load, tolerance).ok()?;
    Some(Tips { tips: solution.tips, status: solution.status })
}

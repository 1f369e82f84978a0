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
    let (gap, a) = (pair.gap(), pair.half_length());
    let apart = 0.0_f64.clamp(gap, gap + 4.0 * a).hypot(pair.offset()) / a;
    if apart >= WELL_APART
        && let Some(exact) = series(pair, load, Tolerance::new(tolerance.get().min(FREE_DIGITS))?)
    {
        return Ok(exact);
    }
    let converged = |tips: &Tips| tips.status == Status::Converged;
    if apart >= CLOSE
        && let Some(exact) = series(pair, load, tolerance).filter(converged)
    {
        return Ok(exact);
    }
    let elements = tips(&pair.cracks(), load, tolerance)?;
    if converged(&elements) {
        return Ok(elements);
    }
    let worst = |tips: &Tips| tips.tips.iter().map(|tip| tip.error).fold(0.0, f64::max);
    let better = series(pair, load, tolerance).filter(|exact| worst(exact) < worst(&elements));
    Ok(better.unwrap_or(elements))
}

fn series(pair: &Pair, load: &Load, tolerance: Tolerance) -> Option<Tips> {
    let solution = exact_pair::solve_pair(pair, load, tolerance).ok()?;
    Some(Tips { tips: solution.tips, status: solution.status })
}

//! The Williams coefficients at every tip, to a tolerance.

use crate::error::{SolveError, check};
use crate::linear::Partition;
use crate::refine::{Refinement, estimate};
use elastic_core::{Crack, Load, Point, Status, Tip, TipId, Tolerance, Williams};

/// Something that makes a result doubtful as physics, though it is right as mathematics.
#[derive(Debug, Clone, Copy, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Warning {
    /// K_I is negative beyond its error.
    #[error("{tip} has K_I = {k_i:.4e}: its faces would overlap, and contact is not modelled")]
    #[non_exhaustive]
    ClosedTip {
        /// The tip.
        tip: TipId,
        /// Its K_I, in stress·√length.
        k_i: f64,
    },
}

/// Counts of the work done, which do not depend on the number of threads.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub struct Work {
    /// The real unknowns of the finest solve.
    pub unknowns: usize,
    /// The iterations of conjugate gradients over all solves. Dense solves have none.
    pub iterations: usize,
}

/// The results at all tips.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// The start and then the end of each crack, in the order given.
    pub tips: Vec<Tip>,
    /// The K that the tolerance is relative to, in stress·√length: the largest, or σ√(πa) for the
    /// largest load component and the longest crack if all are below a thousandth of that.
    pub scale: f64,
    /// Whether every tip's error is within the tolerance.
    pub status: Status,
    /// One for each tip whose faces would overlap.
    pub warnings: Vec<Warning>,
    /// How much work it took.
    pub work: Work,
}

/// K_I, K_II, T, b_I and b_II at every tip of `cracks`, which must not cross or touch.
///
/// Tolerances from 1e-2 to 1e-10 can be reached. The work is shared among rayon's threads, and the
/// result does not depend on their number.
pub fn solve(cracks: &[Crack], load: &Load, tolerance: Tolerance) -> Result<Solution, SolveError> {
    solve_with_progress(cracks, load, tolerance, &mut |_| {})
}

/// [`solve`], which calls `progress` with a rough share of the work done, from 0 to 1.
pub fn solve_with_progress(
    cracks: &[Crack],
    load: &Load,
    tolerance: Tolerance,
    progress: &mut dyn FnMut(f64),
) -> Result<Solution, SolveError> {
    check(cracks, load)?;
    solve_refined(
        &Refinement { cracks, load, tolerance, watched: None, partition: Partition::BySize },
        progress,
    )
}

fn solve_refined(
    refinement: &Refinement,
    progress: &mut dyn FnMut(f64),
) -> Result<Solution, SolveError> {
    let Refinement { cracks, load, tolerance, .. } = *refinement;
    let longest = cracks.iter().map(Crack::length).fold(0.0, f64::max);
    let mut last: Option<Vec<Point>> = None;
    let (mut tips, mut scale, mut best, mut left) = (Vec::new(), 0.0, f64::INFINITY, 1.0);
    let work = refinement.run(|stage, cut| {
        left *= 0.5;
        progress(1.0 - left);
        let before = last.replace(cut.intensities.clone())?;
        let own_scale = load.intensity_scale(cut.intensities.iter().copied(), 0.5 * longest);
        let change =
            |(new, old): (&Point, &Point)| (new - old).norm() / own_scale.max(f64::MIN_POSITIVE);
        let changes: Vec<f64> = cut.intensities.iter().zip(&before).map(change).collect();
        let worst = changes.iter().copied().fold(0.0, f64::max);
        if worst < best {
            (best, scale) = (worst, own_scale);
            let roundings = stage.roundings(cut);
            let tip = |(id, williams): (TipId, Williams)| {
                let error = scale * estimate(changes[id.index()], worst).max(roundings[id.index()]);
                Tip::new(id, cracks[id.crack].tip(id.end), williams, error)
            };
            tips = TipId::all(cracks.len()).zip(stage.williams(cut)).map(tip).collect();
        }
        Some(worst)
    })?;
    progress(1.0);
    let closed = tips.iter().filter(|tip| tip.is_closed());
    let warnings =
        closed.map(|tip| Warning::ClosedTip { tip: tip.id, k_i: tip.williams.k_i }).collect();
    let status =
        Status::of(tips.iter().map(|tip| tip.error).fold(0.0, f64::max), tolerance.get() * scale);
    Ok(Solution { tips, scale, status, warnings, work })
}

#[cfg(test)]
mod tests;

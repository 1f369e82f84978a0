//! The offset at which the kink vanishes.

use crate::accuracy::Cost;
use argmin::core::{Executor, State};
use argmin::solver::brent::BrentRoot;
use elastic_core::{InputError, Pair, Williams};

/// The search ends at this offset, in half-lengths, as thinner overlaps are costly to solve.
const LEAST_OFFSET: f64 = 0.05;
/// Facing tips are cheaper. Their neutral offset exceeds the gap, so the search goes down to that,
/// for gaps of at least this many half-lengths.
const LEAST_GAP: f64 = 1e-3;
/// Each step of the search multiplies the offset by this.
const SHRINK: f64 = 0.7;
/// The root is found to this share of itself.
const PRECISION: f64 = 1e-12;
/// Bisection alone would need 40 steps.
const MOST_STEPS: u64 = 100;

/// The positive offset S, a length, at which the inner tips of a pair with this `gap` do not kink.
/// Across a positive gap, they attract at larger offsets and repel at smaller ones.
///
/// `close_field` gives the Williams coefficients of the left crack's inner tip under tension along
/// y. The search runs from |gap| + 2a down to 0.05a, or to a smaller gap of at least 0.001a. The
/// answer is `None` if k_II keeps its sign there, or if `close_field` has no answer on the way.
pub fn neutral_offset(
    gap: f64,
    half_length: f64,
    close_field: impl Fn(&Pair) -> Option<Williams>,
) -> Result<Option<f64>, InputError> {
    Pair::new(gap, half_length, half_length)?;
    // The unknown is S/a. The line between the centres is at 30° for distant cracks, and at
    // 45° or more where the search starts.
    let mixity = |offset: f64| {
        let tip = close_field(&Pair::new(gap, offset * half_length, half_length).ok()?)?;
        Some(tip.k_ii / tip.k_i.abs())
    };
    let gap = gap / half_length;
    let least = if gap >= LEAST_GAP { gap.min(LEAST_OFFSET) } else { LEAST_OFFSET };
    Ok(first_root_below(mixity, gap.abs() + 2.0, least).map(|root| root * half_length))
}

fn first_root_below(f: impl Fn(f64) -> Option<f64>, start: f64, least: f64) -> Option<f64> {
    let (mut upper, attracts) = (start, f(start)? < 0.0);
    while upper > least {
        let lower = (SHRINK * upper).max(least);
        if (f(lower)? < 0.0) != attracts {
            let brent = BrentRoot::new(lower, upper, PRECISION * lower);
            let run = Executor::new(Cost(f), brent).configure(|state| state.max_iters(MOST_STEPS));
            return run.run().ok()?.state.get_param().copied();
        }
        upper = lower;
    }
    None
}

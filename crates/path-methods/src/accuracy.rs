//! The paper's criterion for how well the inner and outer solutions of Method III can be joined.
//!
//! e_inner is the exact σxy less its first two Williams terms, and e_outer is the exact σxy less
//! the outer solution's. Both are functions of the distance x ahead of the tip. The criterion mixes
//! stresses with their derivatives, so give x in half-lengths and the errors in units of σy.

use argmin::core::{CostFunction, Executor, State};
use argmin::solver::brent::BrentOpt;
use std::f64::consts::TAU;
use std::ops::RangeInclusive;

/// The best place to join the two solutions.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Accuracy {
    /// The least value ε of the [`criterion`], in units of σy.
    pub epsilon: f64,
    /// The distance l ahead of the tip at which it is reached, in half-lengths.
    pub matching_point: f64,
}

/// The step of the five-point differences, over x. They are then good to about 1e-7.
const STEP: f64 = 5e-3;
/// The criterion has several dips. This many samples find the deepest, and Brent's method refines it.
const SAMPLES: u32 = 200;
/// Brent's method needs about 40 steps at a corner, which is where the least maximum lies.
const MOST_STEPS: u64 = 100;

/// The leading term of e_inner at the distance `x`, a stress. `third_term` is the factor of
/// x²/√(2πx) in σxy. The paper's term in x does not exist on a straight crack with free faces.
pub fn inner_error_estimate(third_term: f64, x: f64) -> f64 {
    third_term * x * (x / TAU).sqrt()
}

/// The largest magnitude at `x` among e_inner, e_outer and their first two derivatives, with
/// lengths in half-lengths. `None` if an error has no finite value near `x`.
pub fn criterion(
    inner: impl Fn(f64) -> Option<f64>,
    outer: impl Fn(f64) -> Option<f64>,
    x: f64,
) -> Option<f64> {
    Some(largest_derivative(inner, x)?.max(largest_derivative(outer, x)?))
}

fn largest_derivative(f: impl Fn(f64) -> Option<f64>, x: f64) -> Option<f64> {
    let h = STEP * x;
    let (value, near, far) = (f(x)?, [f(x - h)?, f(x + h)?], [f(x - 2.0 * h)?, f(x + 2.0 * h)?]);
    let first = (8.0 * (near[1] - near[0]) - (far[1] - far[0])) / (12.0 * h);
    let second = (16.0 * (near[0] + near[1]) - (far[0] + far[1]) - 30.0 * value) / (12.0 * h * h);
    second.is_finite().then(|| value.abs().max(first.abs()).max(second.abs()))
}

/// The least [`criterion`] over a `range` of positive distances, in half-lengths. `None` if the
/// range is empty, or if the errors have no value in it.
pub fn best_accuracy(
    inner: impl Fn(f64) -> Option<f64>,
    outer: impl Fn(f64) -> Option<f64>,
    range: RangeInclusive<f64>,
) -> Option<Accuracy> {
    let (from, to) = range.into_inner();
    if !(from > 0.0 && to > from && to.is_finite()) {
        return None;
    }
    let cost = |x: f64| criterion(&inner, &outer, x);
    let place = |i: u32| from * (to / from).powf(f64::from(i.min(SAMPLES)) / f64::from(SAMPLES));
    let samples = (0..=SAMPLES).filter_map(|i| Some((i, cost(place(i))?)));
    let (best, _) = samples.min_by(|a, b| a.1.total_cmp(&b.1))?;
    let brent = BrentOpt::new(place(best.saturating_sub(1)), place(best + 1))
        .set_tolerance(f64::EPSILON.sqrt(), f64::EPSILON * from);
    let run = Executor::new(Cost(&cost), brent).configure(|state| state.max_iters(MOST_STEPS));
    let matching_point = *run.run().ok()?.state.get_best_param()?;
    Some(Accuracy { epsilon: cost(matching_point)?, matching_point })
}

/// A function of one number for argmin. Where it has no finite value the search stops with an
/// error, since argmin would report convergence on NaN.
pub(crate) struct Cost<F>(pub(crate) F);

impl<F: Fn(f64) -> Option<f64>> CostFunction for Cost<F> {
    type Param = f64;
    type Output = f64;

    fn cost(&self, x: &f64) -> Result<f64, argmin::core::Error> {
        let value = self.0(*x).filter(|value| value.is_finite());
        value.ok_or_else(|| argmin::core::Error::msg("no finite value"))
    }
}

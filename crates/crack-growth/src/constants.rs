//! The true α, β and γ of a pair, from the start of its path.

use crate::elastic::Elastic;
use crate::error::GrowError;
use crate::plan::{Law, Plan};
use crate::polynomial::Polynomial;
use crate::problem::{Ligaments, Problem, separate};
use crate::state::Resolution;
use crate::stepper::Stepper;
use crack_bem::SolveError;
use elastic_core::{Load, Pair, Status, Tolerance};
use std::ops::ControlFlow;

/// The constants of the true path λ(x) = αx + βx^{3/2} + γx² + … of crack 0's inner tip, when both
/// inner tips grow equally.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct TrueConstants {
    /// α, the slope of the kink, without a unit. A positive one points toward +y.
    pub alpha: f64,
    /// β, in 1/√length.
    pub beta: f64,
    /// γ, in 1/length.
    pub gamma: f64,
    /// An estimate of the largest error that the three make in λ/x, out to the x at which the
    /// pair's smallest length is reached: its half-length, or the distance from the tip to the
    /// other crack.
    pub error: f64,
    /// Whether λ/x is within the tolerance out to a thousandth of that x.
    pub status: Status,
}

/// The two first steps that are compared, as shares of the pair's smallest length. Shorter ones
/// would amplify rounding, and longer ones the terms left out.
const STEPS: [f64; 2] = [0.01, 0.004];
/// The share of that length out to which the status vouches for the constants.
const VOUCHED: f64 = 1e-3;

/// The true α, β and γ of `pair` under `load`.
///
/// They are Taylor coefficients, and each derivative costs digits: α is good to the tolerance, β
/// to about 10 times and γ to about 1,000 times the tolerance, in units of the smallest length.
pub fn true_constants(
    pair: &Pair,
    load: &Load,
    tolerance: Tolerance,
) -> Result<TrueConstants, GrowError> {
    let cracks = pair.cracks();
    let other = &cracks[1].pieces()[0];
    let tip = cracks[0].pieces()[0].end();
    let scale = other.distance_at(other.nearest(tip), tip).min(pair.half_length());
    let allowance = (1e-3 * tolerance.get()).clamp(1e-11, 1e-8);
    let plan = Plan::new(scale)
        .tips(Pair::INNER_TIPS)
        .law(Law::Equal)
        .tolerance(Tolerance::new(allowance)?);
    let (graph, mut progress) = (separate(&cracks, load, &plan)?, |_| ControlFlow::Continue(()));
    let problem = Problem::new(&graph, &plan, Ligaments::Kept, &mut progress)?;
    let (mut elastic, inner) = (Elastic::new(&mut progress), Pair::INNER_TIPS[0].index());
    let mut found = [[0.0; 3]; 2];
    for (constants, share) in found.iter_mut().zip(STEPS) {
        let step = Stepper::new(&problem, Resolution::of(allowance), &mut elastic, None)
            .first_step(share * scale)?;
        let own = step.strides.iter().find(|stride| stride.poses[0].tip == inner);
        let stride = own.ok_or(SolveError::IllConditioned)?;
        *constants = from_directions(stride.poses[0].theta, &stride.motion.turn, step.clock.width);
    }
    let [[alpha, beta, gamma], other] = found;
    let error_to = |x: f64| {
        problem.tips[inner].error / problem.tips[inner].k.norm() * 2.0 * (1.0 + alpha * alpha)
            + (beta - other[1]).abs() * x.sqrt()
            + (gamma - other[2]).abs() * x
    };
    let status = Status::of(error_to(VOUCHED * scale), tolerance.get() * (1.0 + alpha * alpha));
    Ok(TrueConstants { alpha, beta, gamma, error: error_to(scale), status })
}

/// With θ = θ₀ + θ₁√s + θ₂s, the slope tan θ is α + (3/2)·β√x + 2γx, where x = ∫ cos θ ds.
/// θ₀ is `start`, and `turn` is the rest, with the parameter √s/`width`.
fn from_directions(start: f64, turn: &Polynomial, width: f64) -> [f64; 3] {
    let first = turn.slope().at(0.0) / width;
    let second = 0.5 * turn.slope().slope().at(0.0) / (width * width);
    let (alpha, cos) = (start.tan(), start.cos());
    [
        alpha,
        2.0 / 3.0 * first / cos.powf(2.5),
        0.5 * (second + 4.0 / 3.0 * alpha * first * first) / cos.powi(3),
    ]
}

//! The true path of a pair, put in the terms of the paper's methods.

use crate::{
    GrowError, Law, Load, Pair, PairPath, PathConstants, PathWarning, Plan, Point, Status, Stop,
    TipPath, Tolerance,
};

/// Growth goes this much beyond the arc length that the last direction promises to need.
const SURPLUS: f64 = 1.05;
/// A path that needs more than this many times L_stop to get there has turned away.
const LONGEST: f64 = 8.0;
const ATTEMPTS: usize = 4;
/// Constants that are mere noise can be this many times their estimated error.
const NOISE: f64 = 10.0;

fn unsolved(cause: GrowError) -> PathWarning {
    PathWarning::Unsolved(Box::new(cause.into()))
}

pub(crate) fn constants(
    pair: &Pair,
    load: &Load,
    tolerance: Tolerance,
    warnings: &mut Vec<PathWarning>,
) -> Result<PathConstants, PathWarning> {
    let truth = crack_growth::true_constants(pair, load, tolerance).map_err(unsolved)?;
    warnings.extend((truth.status != Status::Converged).then_some(PathWarning::Unresolved));
    let a = pair.half_length();
    let size = truth.alpha.abs() + truth.beta.abs() * a.sqrt() + truth.gamma.abs() * a;
    // With no offset they are 0 by symmetry.
    warnings.extend(
        (pair.offset() != 0.0 && size <= NOISE * truth.error).then_some(PathWarning::LostInError),
    );
    Ok(PathConstants::new(truth.alpha, truth.beta, truth.gamma))
}

/// Gives `path` the points of the true path at the ascending `xs`, the first of which is 0.
pub(crate) fn trace(
    path: &mut PairPath,
    pair: &Pair,
    load: &Load,
    xs: &[f64],
    tolerance: Tolerance,
) {
    let kink = path.constants.unwrap_or_default().kink_angle();
    let (grown, status) = match grow_to(xs[xs.len() - 1], kink, pair, load, tolerance) {
        Ok(found) => found,
        Err(cause) => return path.warnings.push(unsolved(cause)),
    };
    path.points =
        [Point::ZERO].into_iter().chain(xs[1..].iter().map_while(|&x| at_x(&grown, x))).collect();
    path.error = Some(grown.error);
    if path.points.len() < xs.len() {
        path.warnings.push(PathWarning::EndsEarly { x: xs[path.points.len() - 1] });
    }
    if status != Status::Converged && !path.warnings.contains(&PathWarning::Unresolved) {
        path.warnings.push(PathWarning::Unresolved);
    }
}

/// Grows the pair until the tip at the origin has passed `x`, if it can.
fn grow_to(
    x: f64,
    kink: f64,
    pair: &Pair,
    load: &Load,
    tolerance: Tolerance,
) -> Result<(TipPath, Status), GrowError> {
    let (mut length, mut attempts) = (SURPLUS * x / kink.cos(), 1);
    loop {
        length = length.min(LONGEST * x);
        let plan = Plan::new(length).tips(Pair::INNER_TIPS).law(Law::Equal);
        // The tolerance is relative to the length grown, which is longer than the one asked for.
        let tolerance = Tolerance::new(tolerance.get() * x / length).unwrap_or(tolerance);
        let mut growth = crack_growth::grow(&pair.cracks(), load, &plan.tolerance(tolerance))?;
        let path = growth.paths.swap_remove(0);
        let last = &path.points[path.points.len() - 1];
        let (missing, heading) = (x - last.position.re, last.theta.cos());
        let hopeful = path.stop == Stop::Length && heading > 0.0 && length < LONGEST * x;
        if missing <= 0.0 || !hopeful || attempts == ATTEMPTS {
            return Ok((path, growth.status));
        }
        length = SURPLUS * (length + 2.0 * missing / heading);
        attempts += 1;
    }
}

/// Where the path first reaches `x`, by bisection between its points.
fn at_x(path: &TipPath, x: f64) -> Option<Point> {
    let after = path.points.iter().position(|point| point.position.re >= x)?;
    let (mut low, mut high) = (path.points[after.checked_sub(1)?].s, path.points[after].s);
    for _ in 0..f64::MANTISSA_DIGITS {
        let middle = 0.5 * (low + high);
        if path.position_at(middle)?.re < x { low = middle } else { high = middle }
    }
    Some(Point::new(x, path.position_at(low)?.im))
}

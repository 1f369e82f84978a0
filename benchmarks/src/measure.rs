//! Timing `tips` and `grow` on a plate, and finding the error of what they gave.

use crate::job::Context;
use crate::problems::{Fallible, distance, intensity_error, worst};
use crate::report::Measured;
use crate::timing;
use enpassant::{Growth, Plan, Plate, PlateTips, Point, Status, Tolerance};
use plate_graph::Setup;

/// Where no independent result exists, one at this fraction of the tolerance stands for it. Runs
/// go by factors of ten, so a tenth of the tolerance could give the very same one.
const TIGHTER_TIPS: f64 = 1e-2;
const TIGHTER_GROWTH: f64 = 3e-2;

/// Builds the plate, which includes finding its junctions. Its job ends at the clock's limit.
pub(crate) fn plate(context: &Context, setup: &Setup) -> Fallible<Plate> {
    let deadline = context.clock.deadline();
    Ok(Plate::from_setup(setup.clone())?.on_progress(deadline))
}

pub(crate) fn solve(context: &Context, setup: &Setup, tolerance: f64) -> Fallible<PlateTips> {
    Ok(plate(context, setup)?.tips(Tolerance::new(tolerance)?)?)
}

/// A growth that the limit cuts short counts as unresolved.
pub(crate) fn grow(
    context: &Context,
    setup: &Setup,
    plan: &Plan,
    tolerance: f64,
) -> Fallible<Growth> {
    let plan = plan.clone().tolerance(Tolerance::new(tolerance)?);
    let grown = plate(context, setup)?.grow(&plan)?;
    let status = if grown.was_interrupted() { Status::Unresolved } else { grown.growth.status };
    let mut growth = grown.growth;
    growth.status = status;
    Ok(growth)
}

/// The time of `tips`, and its error against a tighter solve.
pub(crate) fn tips(context: &Context, setup: &Setup, tolerance: f64) -> Fallible<Measured> {
    let (found, seconds) = context.clock.median(|| solve(context, setup, tolerance))?;
    checked_tips(context, setup, tolerance, &found, seconds)
}

/// The same for a solve that has been timed already.
pub(crate) fn checked_tips(
    context: &Context,
    setup: &Setup,
    tolerance: f64,
    found: &PlateTips,
    seconds: f64,
) -> Fallible<Measured> {
    let memory = timing::peak_memory();
    let intensities = |result: &PlateTips| {
        Vec::from_iter(
            result.tips.iter().map(|tip| Point::new(tip.williams.k_i, tip.williams.k_ii)),
        )
    };
    let error = if context.measures_errors && found.status == Status::Converged {
        intensity_error(
            &intensities(found),
            &intensities(&solve(context, setup, TIGHTER_TIPS * tolerance)?),
        )
    } else {
        let largest = worst(intensities(found).iter().map(|k| k.norm()));
        worst(found.tips.iter().map(|tip| tip.error)) / largest
    };
    Ok(Measured { memory, ..Measured::new(seconds, error, tolerance, found.status) })
}

/// The time of `grow`, and the error of the paths' ends against a tighter run.
pub(crate) fn growth(
    context: &Context,
    setup: &Setup,
    plan: &Plan,
    tolerance: f64,
) -> Fallible<Measured> {
    let (found, seconds) = context.clock.median(|| grow(context, setup, plan, tolerance))?;
    let error = growth_error(context, setup, plan, tolerance, &found)?;
    Ok(Measured::new(seconds, error, tolerance, found.status))
}

/// The largest error of a path's end, over the length grown.
pub(crate) fn growth_error(
    context: &Context,
    setup: &Setup,
    plan: &Plan,
    tolerance: f64,
    found: &Growth,
) -> Fallible<f64> {
    let error = if context.measures_errors && found.status == Status::Converged {
        distance(&ends(found), &ends(&grow(context, setup, plan, TIGHTER_GROWTH * tolerance)?))
    } else {
        worst(found.paths.iter().map(|path| path.error))
    };
    Ok(error / plan.length)
}

/// The last point of each path.
pub(crate) fn ends(growth: &Growth) -> Vec<Point> {
    growth.paths.iter().filter_map(|path| Some(path.points.last()?.position)).collect()
}

//! Jobs on a pair of straight cracks.

use crate::job::{Context, Job};
use crate::problems::{self, Fallible, TENSION, hook_cracks, intensity_error, worst};
use crate::report::{Measured, Outcome};
use enpassant::{Method, Pair, PathOptions, Point, Steps, Sweep, Tolerance};
use rayon::prelude::*;

/// K at the inner tips of the pair H = 5, S = 6, to 1e-11, from an independent series solver.
const INNER_K: Point = Point::new(1.785_049_954_85, -0.009_983_644_183_05);
/// Its α by Method I with L_stop = 0.1, from an independent implementation.
const METHOD_I_ALPHA: f64 = 0.011_185_842_9;
/// The tolerance of the series where it stands for the truth.
const TIGHT: f64 = 1e-11;

pub(super) fn jobs() -> Vec<Job> {
    vec![
        Job::new("pairs/pair", "the exact pair H = 5, S = 6, to 1e-10", exact),
        Job::new("pairs/method-i", "Method I for that pair, with its close field", method_i),
        Job::new("pairs/sweep", "Method II on 200 × 200 gaps and offsets", sweep),
        Job::new(
            "pairs/field",
            "500 × 500 stresses around the pair H = 1, S = 0.5, to 1e-6",
            field,
        ),
    ]
}

fn exact(context: &mut Context) -> Fallible<Outcome> {
    let (pair, tolerance) = (Pair::new(5.0, 6.0, 1.0)?, Tolerance::new(1e-10)?);
    let (solution, seconds) =
        context.clock.median(|| exact_pair::solve_pair(&pair, &TENSION, tolerance))?;
    let inner = solution.tips[Pair::INNER_TIPS[0].index()].williams;
    let error = intensity_error(&[Point::new(inner.k_i, inner.k_ii)], &[INNER_K]);
    Ok(Measured::new(seconds, error, tolerance.get(), solution.status).within(20e-6))
}

fn method_i(context: &mut Context) -> Fallible<Outcome> {
    let (pair, options) = (Pair::new(5.0, 6.0, 1.0)?, PathOptions::default().methods([Method::I]));
    let (result, seconds) = context.clock.median(|| enpassant::path(&pair, &TENSION, &options))?;
    let alpha = result.paths[0].constants.ok_or("Method I has no answer")?.alpha;
    Ok(Measured::new(seconds, (alpha - METHOD_I_ALPHA).abs(), 1e-6, result.status).within(1e-3))
}

fn sweep(context: &mut Context) -> Fallible<Outcome> {
    let range = Steps::new(0.5, 20.0, 200)?;
    let sweep = Sweep::new(range, range);
    let (result, seconds) = context.clock.median(|| enpassant::sweep(&sweep))?;
    let mut errors = Vec::new();
    for row in result.rows() {
        let pair = Pair::new(row.gap, row.offset, 1.0)?;
        let exact = exact_pair::solve_pair(&pair, &TENSION, Tolerance::new(TIGHT)?)?;
        let tip = exact.tips[Pair::INNER_TIPS[0].index()].williams;
        errors.push(row.constants.map_or(f64::NAN, |path| path.alpha + 2.0 * tip.k_ii / tip.k_i));
    }
    Ok(Measured::new(seconds, worst(errors), 1e-6, result.status).within(1.0))
}

fn field(context: &mut Context) -> Fallible<Outcome> {
    let points = problems::grid(Point::new(-3.0, -2.0), Point::new(4.0, 2.5));
    let (cracks, tolerance) = (hook_cracks()?, Tolerance::default());
    let (field, seconds) =
        context.clock.median(|| enpassant::field(&cracks, &TENSION, None, &points, tolerance))?;

    let exact = exact_pair::solve(&cracks, &TENSION, Tolerance::new(TIGHT)?)?;
    let errors = points.par_iter().zip(&field.samples).map(|(&point, sample)| {
        let (Some(expected), Some(sample)) = (exact.stress(point), sample) else { return f64::NAN };
        problems::stress_error(sample.stress, expected, TENSION.largest())
    });
    let error = worst(errors.collect::<Vec<_>>());
    Ok(Measured::new(seconds, error, tolerance.get(), field.status).within(1.0))
}

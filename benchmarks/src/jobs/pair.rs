//! Jobs on a pair of straight cracks.

use super::Context;
use crate::problems::{TENSION, hook_cracks, intensity_error, worst};
use crate::report::Outcome;
use crate::{Fallible, timing};
use enpassant::{Method, Pair, PathOptions, Point, Steps, Sweep, Tolerance};
use rayon::prelude::*;

/// K at the inner tips of the pair H = 5, S = 6, to 1e-11, from an independent series solver.
const INNER_K: Point = Point::new(1.785_049_954_85, -0.009_983_644_183_05);
/// Its α by Method I with L_stop = 0.1, from an independent implementation.
const METHOD_I_ALPHA: f64 = 0.011_185_842_9;
/// The tolerance of the series where it stands for the truth.
const TIGHT: f64 = 1e-11;

pub(super) fn exact(_: &mut Context) -> Fallible<Outcome> {
    let (pair, tolerance) = (Pair::new(5.0, 6.0, 1.0)?, Tolerance::new(1e-10)?);
    let (solution, seconds) =
        timing::median(|| exact_pair::solve_pair(&pair, &TENSION, tolerance))?;
    let inner = solution.tips[Pair::INNER_TIPS[0].index()].williams;
    let error = intensity_error(&[Point::new(inner.k_i, inner.k_ii)], &[INNER_K]);
    Ok(Outcome::within(seconds, 20e-6, error, tolerance.get()))
}

pub(super) fn method_i(_: &mut Context) -> Fallible<Outcome> {
    let (pair, options) = (Pair::new(5.0, 6.0, 1.0)?, PathOptions::default().methods([Method::I]));
    let (result, seconds) = timing::median(|| enpassant::path(&pair, &TENSION, &options))?;
    let alpha = result.paths[0].constants.ok_or("Method I has no answer")?.alpha;
    Ok(Outcome::within(seconds, 1e-3, (alpha - METHOD_I_ALPHA).abs(), 1e-6))
}

pub(super) fn sweep(_: &mut Context) -> Fallible<Outcome> {
    let range = Steps::new(0.5, 20.0, 200)?;
    let sweep = Sweep::new(range, range);
    let (result, seconds) = timing::median(|| enpassant::sweep(&sweep))?;
    let mut errors = Vec::new();
    for row in result.rows() {
        let pair = Pair::new(row.gap, row.offset, 1.0)?;
        let exact = exact_pair::solve_pair(&pair, &TENSION, Tolerance::new(TIGHT)?)?;
        let tip = exact.tips[Pair::INNER_TIPS[0].index()].williams;
        errors.push(row.constants.map_or(f64::NAN, |path| path.alpha + 2.0 * tip.k_ii / tip.k_i));
    }
    Ok(Outcome::within(seconds, 1.0, worst(errors), 1e-6))
}

pub(super) fn field(_: &mut Context) -> Fallible<Outcome> {
    const SIDE: u32 = 500;
    let place = |i| f64::from(i) / f64::from(SIDE - 1);
    let point = |i| Point::new(-3.0 + 7.0 * place(i % SIDE), -2.0 + 4.5 * place(i / SIDE));
    let points: Vec<Point> = (0..SIDE * SIDE).map(point).collect();
    let (cracks, tolerance) = (hook_cracks()?, Tolerance::default());
    let (field, seconds) =
        timing::median(|| enpassant::field(&cracks, &TENSION, None, &points, tolerance))?;

    let exact = exact_pair::solve(&cracks, &TENSION, Tolerance::new(TIGHT)?)?;
    let errors = points.par_iter().zip(&field.samples).map(|(&point, sample)| {
        let (Some(expected), Some(sample)) = (exact.stress(point), sample) else { return f64::NAN };
        let found = sample.stress;
        let error = worst([found.xx - expected.xx, found.yy - expected.yy, found.xy - expected.xy]);
        error / worst([TENSION.largest(), expected.xx, expected.yy, expected.xy])
    });
    Ok(Outcome::within(seconds, 1.0, worst(errors.collect::<Vec<_>>()), tolerance.get()))
}

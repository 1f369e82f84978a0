//! Choosing the number of terms on each crack.

use crate::series::Series;
use crate::system::System;
use crate::{Solution, SolveError};
use elastic_core::{End, Load, Slit, Status, Tolerance};

/// Enough to show the decay of the series, and to give distant cracks their small K_II in full.
const FEWEST_TERMS: usize = 5;
/// The most terms on all cracks together. The dense solve then takes a few seconds.
const MOST_TERMS: usize = 1024;
/// Terms are added for this share of the allowed error, so that one more round is the last.
const AIM: f64 = 0.1;
/// Rounding leaves this relative error in K for each term of the longest series.
const ROUNDING_PER_TERM: f64 = 4.0 * f64::EPSILON;
/// The decay is kept away from 0 and 1, where the count of terms has no finite logarithm.
const DECAY_RANGE: (f64, f64) = (1e-6, 1.0 - 1e-9);

/// Adds terms until the tail of every series is within the tolerance, or no more can be added.
pub(crate) fn converge(system: &System, tolerance: Tolerance) -> Result<Solution, SolveError> {
    let cracks = 0..system.independent().len();
    let decays: Vec<f64> = cracks.map(|crack| decay(&system.slits, crack)).collect();
    let first_aim = AIM * tolerance.get().max(ROUNDING_PER_TERM);
    let guesses = decays.iter().map(|&decay| terms_to_gain(first_aim, decay).max(FEWEST_TERMS));
    let mut terms = within_budget(guesses.collect());
    loop {
        let series = system.solve(&terms)?;
        let tails: Vec<f64> =
            series.iter().zip(&decays).map(|(one, &decay)| one.truncation_error(decay)).collect();
        let scale = intensity_scale(&series, &system.load);
        let longest = terms.iter().copied().max().unwrap_or(0);
        let rounding = ROUNDING_PER_TERM * longest as f64 * scale;
        // The error of one crack's field reaches the tips of its neighbours, so all share the worst.
        let error = tails.iter().copied().fold(0.0, f64::max) + rounding;
        let allowed = tolerance.get() * scale;
        let reachable = (allowed - rounding).max(rounding);
        let wanted = terms.iter().zip(&tails).zip(&decays).map(|((&now, &tail), &decay)| {
            let more = terms_to_gain(AIM * reachable / tail, decay).clamp(now / 4 + 1, now);
            if tail > reachable { now + more } else { now }
        });
        let next = within_budget(wanted.collect());
        if next.iter().sum::<usize>() <= terms.iter().sum() {
            return Solution::new(series, system.load, error, Status::of(error, allowed));
        }
        terms = next;
    }
}

/// The ratio of successive coefficients on one crack. The traction that the others put on it is
/// singular at their tips, and at the images of its own tips in their faces.
fn decay(slits: &[Slit], crack: usize) -> f64 {
    let own = &slits[crack];
    let others = slits.iter().enumerate().filter(|(i, _)| *i != crack);
    let singular = others.flat_map(|(_, other)| {
        let image = |x: f64| {
            let local = (own.point(x) - other.point(0.0)) / other.half();
            (local.re.abs() < 1.0).then(|| other.point(0.0) + local.conj() * other.half())
        };
        [Some(other.point(-1.0)), Some(other.point(1.0)), image(-1.0), image(1.0)]
    });
    let decays = singular.flatten().map(|point| own.locate(point).map_or(1.0, |at| at.decay()));
    decays.fold(DECAY_RANGE.0, f64::max).min(DECAY_RANGE.1)
}

/// The number of terms over which the coefficients fall by `factor`.
fn terms_to_gain(factor: f64, decay: f64) -> usize {
    (factor.ln() / decay.ln()).ceil().clamp(0.0, MOST_TERMS as f64) as usize
}

/// Shortens the longest series until all fit the budget.
fn within_budget(mut terms: Vec<usize>) -> Vec<usize> {
    for _ in MOST_TERMS..terms.iter().sum() {
        if let Some(longest) = terms.iter_mut().max() {
            *longest -= 1;
        }
    }
    terms
}

fn intensity_scale(series: &[Series], load: &Load) -> f64 {
    let intensities = series.iter().flat_map(|one| End::BOTH.map(|end| one.williams_term(end, 0)));
    let longest = series.iter().map(|one| one.slit.half().norm()).fold(0.0, f64::max);
    load.intensity_scale(intensities, longest)
}

//! A run, as far as a coarser one confirms it.

use crate::error::Warning;
use crate::march::{March, Tip};
use crate::path::{Stop, TipPath};
use crate::problem::Problem;

/// Two runs may agree by chance, so no error is put below this share of the finer one's allowance.
const LEAST_ERROR: f64 = 0.05;
/// The runs are compared at these shares of each step.
const PLACES: [f64; 3] = [0.3, 0.7, 1.0];

pub(crate) struct Outcome {
    pub paths: Vec<TipPath>,
    pub warnings: Vec<Warning>,
    pub steps: usize,
    /// The time up to which the two agree.
    pub time: f64,
    /// The largest error over the one allowed. Infinite unless they agree in every step.
    pub miss: f64,
}

/// The distance between two runs of one tip, at the same `time` or else at the same arc length.
fn apart(fine: &Tip, coarse: &Tip, time: f64, by_length: bool) -> f64 {
    let (s, position) = fine.trail.at_time(time);
    let other = if by_length { coarse.trail.position_at(s) } else { coarse.trail.at_time(time).1 };
    (position - other).norm()
}

impl Outcome {
    pub(crate) fn of(problem: &Problem, coarse: &March, fine: &March) -> Self {
        let allowed = problem.tolerance * problem.plan.length;
        let pairs: Vec<(&Tip, &Tip)> =
            fine.tips.iter().zip(&coarse.tips).filter(|(tip, _)| tip.may_grow).collect();
        let at_end = |&(fine, coarse): &(&Tip, &Tip)| {
            apart(fine, coarse, f64::INFINITY, false).max(fine.owed)
        };
        // Time is no result. Where the ends agree, it is no error that a tip passed a point earlier.
        let by_length = !coarse.stuck && !fine.stuck && pairs.iter().all(|p| at_end(p) <= allowed);
        // Where the runs end is compared last, since it may hang on an event.
        let last = if coarse.stuck || by_length { f64::INFINITY } else { coarse.time() };
        let mut errors = vec![LEAST_ERROR * fine.allowance * problem.plan.length; pairs.len()];
        let (mut steps, mut time) = (0, 0.0);
        for step in &fine.steps {
            let times = PLACES.map(|share| step.clock.time(share * step.until).min(last));
            let raise = |(&(fine, coarse), &error): (&(&Tip, &Tip), &f64)| {
                times.iter().map(|&time| apart(fine, coarse, time, by_length)).fold(error, f64::max)
            };
            let raised: Vec<f64> = pairs.iter().zip(&errors).map(raise).collect();
            if raised.iter().any(|&error| error > allowed) {
                break;
            }
            (errors, steps, time) = (raised, steps + 1, step.end_time());
        }
        let mut miss = f64::INFINITY;
        if steps == fine.steps.len() && !fine.stuck {
            errors
                .iter_mut()
                .zip(&pairs)
                .for_each(|(error, pair)| *error = error.max(at_end(pair)));
            miss = errors.iter().fold(0.0, |most, error| (error / allowed).max(most));
        }
        let paths =
            pairs.iter().zip(errors).map(|((tip, _), error)| path(problem, fine, tip, time, error));
        let warnings = fine.warnings.iter().filter(|(_, when)| *when <= time).map(|pair| pair.0);
        Self { paths: paths.collect(), warnings: warnings.collect(), steps, time, miss }
    }

    pub(crate) fn beats(&self, other: &Self) -> bool {
        self.miss < other.miss || (other.miss.is_infinite() && self.time > other.time)
    }
}

/// The path of one tip of `run` up to `time`, which is known to `error`.
fn path(problem: &Problem, run: &March, tip: &Tip, time: f64, error: f64) -> TipPath {
    let plan = problem.plan;
    let mut trail = tip.trail.clone();
    trail.legs.retain(|leg| leg.step.end_time() <= time);
    let is_sure = error <= plan.tolerance.get() * plan.length || trail.legs.is_empty();
    let stop = match tip.stop {
        Some((stop, when)) if when <= time && is_sure => stop,
        _ => Stop::Unresolved,
    };
    let critical = plan.toughness.unwrap_or(run.first_lead);
    let mut path = TipPath {
        id: tip.id,
        stop,
        error,
        points: Vec::new(),
        reactions: Vec::new(),
        joined: None,
        trail,
        origin: problem.origin,
    };
    path.sample(plan, critical, tip.first_point(critical / run.first_lead));
    path
}

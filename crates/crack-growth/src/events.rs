//! The first moment within a step at which a tip stops, starts or meets something.

use crate::history::Step;
use crate::pacing::Pacing;
use crate::polynomial::{Polynomial, crossing, first_crossing};
use crate::setback::Turnover;
use crate::solved::Solved;
use crate::surroundings::Surroundings;

/// A front starts after at least this share of a negligible length, so that no series of starts and
/// rests stands still. A rest before the second share is taken at once.
const LEAST_PROGRESS: [f64; 2] = [1e-3, 0.1];

/// What ends a step early.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Event {
    /// The parameter of the step.
    pub x: f64,
    /// If there is none, a tip has reached the full length, closed or met something. The state
    /// after the step says which.
    pub turnover: Option<Turnover>,
}

pub(crate) fn first_event(
    around: &Surroundings,
    law: &dyn Pacing,
    solved: &Solved,
) -> Option<Event> {
    let (state, step) = (around.state, &solved.step);
    let is_long =
        |x: f64| step.strides.iter().any(|own| own.from + own.motion.length(x) >= state.goal());
    let largest = solved.intensities.iter().map(|all| all.iter().map(|k| k.re).fold(0.0, f64::max));
    let largest = Polynomial::through(&step.nodes, largest);
    let least: Vec<f64> = step.strides.iter().map(|own| state.least_rank(own.front)).collect();
    let closes = |x: f64| {
        let shielded = law.shielded_share() * largest.at(x);
        step.intensities.iter().zip(&least).any(|(k, least)| k.re.at(x) < shielded.max(*least))
    };
    let stops = [
        first_crossing(is_long, is_long),
        first_crossing(closes, closes),
        around.first_meeting(step),
    ];
    let stops = stops.into_iter().flatten().map(|x| Event { x, turnover: None });
    let turnover = law.first_turnover(state, step).map(|(x, turnover)| {
        let [to_start, to_rest] = LEAST_PROGRESS
            .map(|share| parameter_of_advance(step, share * state.negligible_length()));
        let x = match turnover {
            Turnover::Rests(_) if x < to_rest => 0.0,
            _ => x.max(to_start),
        };
        Event { x, turnover: Some(turnover) }
    });
    stops.chain(turnover).min_by(|a, b| a.x.total_cmp(&b.x))
}

/// The parameter at which the fastest tip has advanced by `length`, or 1.
fn parameter_of_advance(step: &Step, length: f64) -> f64 {
    crossing(0.0, 1.0, |x| step.strides.iter().any(|own| own.motion.length(x) >= length))
}

//! A first guess of a step, from the steps that are known: the last one, a rejected attempt at this
//! one, or those that a coarser run took here.

use crate::clock::Clock;

use crate::pacing::Pacing;
use crate::state::State;
use crate::trend::{Track, Trend};

/// A predicted turn is cut off at this many radians, past which it is more likely wrong.
const BOLDEST_TURN: f64 = 0.8;

/// The unknowns of one front at all nodes. Those at the first node are known.
#[derive(Debug, Clone)]
pub(crate) struct Guess {
    pub front: usize,
    pub turn: Vec<f64>,
    pub pace: Vec<f64>,
}

impl Guess {
    pub(crate) fn unknowns(&mut self) -> impl Iterator<Item = &mut f64> {
        self.turn[1..].iter_mut().chain(&mut self.pace[1..])
    }
}

/// A guess for each front that moves in the step of `clock`. `known` are successive steps of the
/// same episode, and may be none.
pub(crate) fn guesses(
    state: &State,
    law: &dyn Pacing,
    clock: &Clock,
    known: &[Trend],
) -> Vec<Guess> {
    let locate = |&x: &f64| {
        let root = clock.root_at(x);
        let step = known.iter().find(|step| step.last_root() >= root).or(known.last())?;
        Some((step, step.clock.parameter(root)))
    };
    let places: Option<Vec<(&Trend, f64)>> = state.nodes.iter().map(locate).collect();
    let guess = |front: usize| {
        let trend = |value: &dyn Fn(&Track, f64) -> f64| {
            let values =
                places.as_ref()?.iter().map(|(step, x)| Some(value(step.track(front)?, *x)));
            let values: Vec<f64> = values.collect::<Option<_>>()?;
            Some(values.iter().map(|value| value - values[0]).collect::<Vec<f64>>())
        };
        let turn = trend(&|track, x| track.theta + track.turn.continued(x));
        let mut turn = turn.unwrap_or_else(|| vec![0.0; state.nodes.len()]);
        let damping = (BOLDEST_TURN / turn[turn.len() - 1].abs()).min(1.0);
        turn.iter_mut().for_each(|turn| *turn *= damping);
        let pace =
            law.guess(state, clock, front, trend(&|track, x| track.pace.continued(x)).as_deref());
        Guess { front, turn, pace }
    };
    let all = law.advancing(state).into_iter().map(guess);
    all.filter(|guess| !law.may_wait(state, clock, guess.front, &guess.pace)).collect()
}

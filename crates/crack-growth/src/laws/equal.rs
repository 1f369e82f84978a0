//! The equal law: ds/dt = 1 for every front, so the time is the length of each. No pace is needed.

use crate::clock::Clock;
use crate::motion::Motion;
use crate::pacing::Pacing;
use crate::polynomial::Polynomial;
use crate::state::State;

/// The error of a solve, in allowances.
const SOLVER_SHARE: f64 = 0.5;
/// A tip stops once its K_I is below this share of the largest. Its direction would otherwise hang
/// on ever smaller stresses.
const SHIELDED: f64 = 0.01;

#[derive(Debug)]
pub(super) struct Equal;

impl Pacing for Equal {
    fn solver_error(&self, state: &State) -> f64 {
        SOLVER_SHARE * state.allowance
    }

    fn guess(&self, state: &State, _: &Clock, _: usize, _: Option<&[f64]>) -> Vec<f64> {
        vec![0.0; state.nodes.len()]
    }

    fn motion(
        &self,
        state: &State,
        clock: &Clock,
        _: usize,
        turn: Polynomial,
        _: &Polynomial,
    ) -> Option<Motion> {
        Some(Motion::with_speed(&state.nodes, turn, |x| clock.speed(x)))
    }

    fn shielded_share(&self) -> f64 {
        SHIELDED
    }
}

//! The laws of growth: which fronts advance, and how fast.

mod critical;
mod equal;
mod power;
mod probe;
mod shares;
mod standings;
mod steering;
mod tie;
mod turnover;
mod twins;

use crate::pacing::Pacing;
use crate::plan::Law;
use crate::record::Record;
use crate::state::State;

/// The state of the plan's law at the start of a run. `guide` is a coarser run.
pub(crate) fn of(state: &State, guide: Option<&Record>) -> Box<dyn Pacing> {
    match state.problem.plan.law {
        Law::Equal => Box::new(equal::Equal),
        Law::Power { exponent } => Box::new(power::Power::new(state, exponent)),
        Law::Critical => Box::new(critical::Critical::new(state, guide)),
    }
}

//! The warning that a tie between twins is unstable.
//!
//! A run moves twins as one, so it never sees what would part them. A probe of each tip alone does.

use super::probe::Probe;
use super::shares::Transfers;
use crate::elastic::Elastic;
use crate::error::Warning;
use crate::motion::Pose;
use crate::record::Record;
use crate::round::nudge;
use crate::state::State;
use crate::surroundings::Surroundings;
use crack_bem::SolveError;

/// The relative error of the probe's solves, and the weakest instability that stands out from it,
/// in K over the distance over which K changes.
const PROBE_ERROR: f64 = 1e-7;
const WEAKEST: f64 = 1e-3;

#[derive(Debug)]
pub(super) struct TwinWatch {
    /// The length of the longest path below which a coarser run has found the ties stable.
    stable_to: f64,
}

impl TwinWatch {
    pub(super) fn new(guide: Option<&Record>) -> Self {
        let stable_to = guide.filter(|guide| guide.halt.is_none()).map_or(0.0, |guide| {
            let unstable = guide.warnings.iter().find_map(|(warning, _)| match warning {
                Warning::UnstableTie { s, .. } => Some(0.9 * s),
                _ => None,
            });
            unstable.unwrap_or(f64::INFINITY)
        });
        Self { stable_to }
    }

    /// Warns, once in a run, if the `tied` fronts hold twins that a disturbance would part.
    pub(super) fn check(
        &mut self,
        state: &mut State,
        elastic: &mut Elastic,
        tied: &[usize],
    ) -> Result<(), SolveError> {
        let tied: Vec<usize> =
            tied.iter().copied().filter(|&front| state.fronts[front].is_live).collect();
        let starts = tied.iter().flat_map(|&front| state.fronts[front].starts());
        let tips: Vec<Vec<Pose>> = starts.map(|pose| vec![pose]).collect();
        if tips.len() == tied.len() || state.longest_path() < self.stable_to {
            return Ok(());
        }
        let scale = Surroundings::new(state).smallest_scale(tied.iter().copied());
        let error = PROBE_ERROR.max(state.problem.finest_solve);
        let probe = Probe::new(state, elastic, &tips, [nudge(error, scale), error], None)?;
        if let Some(pair) =
            Transfers::new(&probe.secants).least_stable(WEAKEST * state.lead() / scale)
        {
            let [first, second] = pair.map(|tip| state.id(&tips[tip][0]));
            state.warn(Warning::UnstableTie { first, second, s: state.longest_path() });
            self.stable_to = f64::INFINITY;
        }
        Ok(())
    }
}

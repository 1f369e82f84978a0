//! Solving ever more finely until two results agree.

use crate::accuracy::Accuracy;
use crate::cut::Cut;
use crate::error::SolveError;
use crate::linear::Partition;
use crate::mesh::Sites;
use crate::solve::Work;
use crate::stage::{Forecast, Stage};
use elastic_core::{Crack, Load, Piece, Tolerance};

/// The first solve is planned for this share of the tolerance, so that the second mostly agrees.
const FIRST_PLAN: f64 = 0.2;
/// No plan is coarser, since the model of the error needs a few terms to hold.
const COARSEST_PLAN: f64 = 2e-3;
/// No first plan is finer: rounding is then near.
const FINEST_FIRST_PLAN: f64 = 1e-12;
/// Each solve is planned for this share of the last one's error, and has one more term as well.
const REFINEMENT: f64 = 0.2;
/// Solves at the most. The orders of the last one reach the largest that a panel can have.
const LEVELS: usize = 8;

pub(crate) struct Refinement<'a> {
    pub cracks: &'a [Crack],
    pub load: &'a Load,
    pub tolerance: Tolerance,
    pub watched: Option<&'a Sites>,
    pub partition: Partition,
}

impl Refinement<'_> {
    /// Hands each solution to `compare`, which gives its largest relative change from the one
    /// before, or `None` for the first. Succeeds once two solutions have been compared.
    pub(crate) fn run(
        &self,
        mut compare: impl FnMut(&Stage, &Cut) -> Option<f64>,
    ) -> Result<Work, SolveError> {
        let chains: Vec<&[Piece]> = self.cracks.iter().map(Crack::pieces).collect();
        let mut error = (FIRST_PLAN * self.tolerance.get()).clamp(FINEST_FIRST_PLAN, COARSEST_PLAN);
        let (mut partition, mut work, mut last) = (self.partition, Work::default(), None);
        let (mut best, mut setbacks, mut failure) = (f64::INFINITY, 0, SolveError::IllConditioned);
        for extra in 0..LEVELS {
            let attempt = |partition| {
                let stage = Stage::plan(
                    &chains,
                    self.load,
                    Accuracy { error, extra },
                    &Forecast::default(),
                    self.watched,
                    partition,
                )?;
                stage.solve(&[], last.as_ref()).map(|cut| (stage, cut))
            };
            let mut result = attempt(partition);
            if matches!(result, Err(SolveError::IllConditioned)) && partition != Partition::Whole {
                result = attempt(Partition::Whole).inspect(|_| partition = Partition::Whole);
            }
            error *= REFINEMENT;
            match result {
                Ok((stage, cut)) => {
                    work = Work {
                        unknowns: cut.unknowns(),
                        iterations: work.iterations + cut.iterations,
                    };
                    if let Some(change) = compare(&stage, &cut) {
                        setbacks += usize::from(change > 0.7 * best);
                        best = best.min(change);
                        if change <= self.tolerance.get() {
                            break;
                        }
                    }
                    last = Some(cut);
                }
                Err(cause) => (setbacks, failure) = (setbacks + 1, cause),
            }
            // Once rounding rules, a finer solve only costs more.
            if setbacks >= 2 || error < 1e-15 {
                break;
            }
        }
        if best.is_finite() { Ok(work) } else { Err(failure) }
    }
}

/// The relative error that rounding alone leaves in a result.
const ROUNDING: f64 = 1e-13;
/// One value may agree between two solves by chance, so none is trusted much more than the worst.
const SHARE_OF_WORST: f64 = 0.05;

/// The estimated relative error of a value that changed by `change` where the worst did by `worst`.
pub(crate) fn estimate(change: f64, worst: f64) -> f64 {
    change.max(SHARE_OF_WORST * worst).max(ROUNDING)
}

//! Growing the cracks of a plate, and comparing traces with the paths.

use super::Plate;
use crate::compare::{Ends, compare_by};
use crate::{Comparison, Error, GrowError, Growth, Plan, Point, Stop};
use plate_graph::Setup;
use std::sync::Arc;

/// The result of [`Plate::grow`].
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Grown {
    /// The paths, and why each ended.
    pub growth: Growth,
    /// The plate with those paths and their links, ready for any job. If it broke, this is the
    /// plate just before the join that parted it.
    pub plate: Plate,
}

impl Grown {
    /// Whether the callback cancelled the growth.
    pub fn was_interrupted(&self) -> bool {
        was_interrupted(&self.growth)
    }
}

pub(crate) fn was_interrupted(growth: &Growth) -> bool {
    growth.paths.iter().any(|path| path.stop == Stop::Interrupted)
}

impl Plate {
    /// The true paths of the tips, along which K_II stays zero.
    ///
    /// A tip that reaches a crack or a boundary is joined to it, and the others go on in the joined
    /// plate. An end that the plan names, but that is no tip, is left out.
    pub fn grow(&self, plan: &Plan) -> Result<Grown, Error> {
        let mut progress = |done| self.progress(done);
        let grown = crack_growth::grow_graph(&self.graph, self.cracks(), plan, &mut progress)?;
        let setup = Setup { cracks: grown.growth.cracks.clone(), ..Setup::clone(&self.setup) };
        let plate = Self {
            setup: Arc::new(setup),
            graph: Arc::new(grown.graph),
            notices: Arc::new([]),
            pair: None,
            ..self.clone()
        };
        Ok(Grown { growth: grown.growth, plate })
    }

    /// Refuses what [`grow`](Self::grow) would refuse before it solves anything.
    pub(crate) fn check(&self, plan: &Plan) -> Result<(), GrowError> {
        crack_growth::check_graph(&self.graph, plan)
    }

    /// Finds the tip of each trace, grows the cracks until the true paths are longer than the
    /// traces, and measures the distances. The length of `plan` is not used.
    ///
    /// A trace's points may come in any order, and may cover the initial crack too.
    pub fn compare(&self, plan: &Plan, traces: &[Vec<Point>]) -> Result<Comparison, Error> {
        self.check(&plan.clone().length(self.longest_crack()))?;
        let ends =
            Ends { cracks: self.cracks(), is_tip: &|tip| self.graph.tip_index(tip).is_some() };
        compare_by(ends, plan, traces, &mut |plan| Ok(self.grow(plan)?.growth))
    }

    /// A length that any plan accepts.
    pub(crate) fn longest_crack(&self) -> f64 {
        self.graph.crack_lengths.iter().copied().reduce(f64::max).unwrap_or(1.0)
    }
}

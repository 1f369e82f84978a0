//! Contact between the faces of cracks, with Coulomb friction.
//!
//! With the opening w, the slip v, the pressure N between the faces and the shear stress τ,
//!
//! w ≥ 0,   N ≥ 0,   w·N = 0,   |τ| ≤ μN,
//!
//! and v is zero where |τ| < μN, and otherwise has the sign of τ. The law is imposed at the Lobatto
//! nodes of the panels. The planner cannot know where the state will change, so its mesh is solved,
//! surveyed, and graded toward those points until they add no more than the planned error.

mod bearing;
mod bodies;
mod equations;
mod factored;
mod grading;
mod iteration;
mod law;
mod lobatto;
mod local;
mod mixing;
mod nodes;
mod partition;
mod rough;
mod staged;
mod states;
mod survey;

pub(crate) use bearing::{Bearing, zones};
pub(crate) use bodies::as_held;
pub(crate) use staged::{Staged, slips};

use crate::accuracy::Accuracy;
use crate::density::Density;
use crate::error::SolveError;
use crate::linear::Effort;
use crate::mesh::{Sites, with_forces};
use crate::panel::Panel;
use crate::refine::Level;
use crate::scales::Scales;
use crate::space::Space;
use crate::watch::Watch;
use grading::Plan;
use iteration::{Mesh, Settled};
use law::State;
use nodes::Nodes;
use plate_graph::{Condition, Graph};
use std::sync::Arc;

/// The most meshes of one solve. After the first few, none is coarser than the last anywhere.
const PASSES: usize = 16;
const COARSENING_PASSES: usize = 6;
/// An iteration that stalls with a larger relative error than this has no result.
const USELESS: f64 = 1e-2;

/// Whether any crack of a graph has contact.
pub(crate) fn is_on(graph: &Graph) -> bool {
    graph
        .edges
        .iter()
        .any(|edge| matches!(edge.condition, Condition::Crack(faces) if faces.friction.is_some()))
}

fn crack_of(graph: &Graph, panel: &Panel) -> Option<usize> {
    match graph.edges[panel.edge].condition {
        Condition::Crack(faces) => Some(faces.crack),
        Condition::Wall(_) => None,
    }
}

/// One solve with contact.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Task<'a> {
    pub graph: &'a Graph,
    pub accuracy: Accuracy,
    /// Points where the stress is wanted.
    pub watched: Option<&'a Sites>,
}

/// A solution to start from.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Start<'a> {
    None,
    /// One with nearly the same panels. Its refinement is kept for as long as that will do, so that
    /// the results of neighbouring problems differ smoothly.
    Alike(&'a Density),
    /// One of the same graph at another accuracy.
    Coarser(&'a Density),
    /// One of another graph with much the same cracks.
    Earlier(&'a Density),
}

impl Task<'_> {
    /// Solves on the planner's `panels` of the jump. The level has the error that was reached, if
    /// that is larger than the one that was planned.
    pub(crate) fn solve(
        &self,
        mut panels: Vec<Panel>,
        start: Start,
        effort: &mut Effort,
        watch: &mut Watch,
    ) -> Result<Level, SolveError> {
        panels.sort_by_key(|panel| panel.edge);
        let (mut plan, mut last, mut pass) = (self.first_plan(start), None, 0);
        loop {
            let start = last.as_ref().map_or(start, Start::Alike);
            let mesh = with_forces(self.graph, plan.applied(&panels, self.accuracy));
            let (Settled { mut density, error, .. }, bearing, unknowns) =
                self.settle(&mesh, start, effort, watch)?;
            pass += 1;
            let verdict = survey::survey(self, &density, &bearing, &plan, pass < COARSENING_PASSES);
            let (advice, singular) = (verdict.advice, verdict.corners);
            density.bearing = Some(Arc::new(Bearing {
                plan,
                advice,
                singular,
                error: self.accuracy.error,
                ..bearing
            }));
            let Some(better) = verdict.better.filter(|_| pass < PASSES) else {
                let error = error.max(self.accuracy.error * verdict.excess.max(1.0));
                return Ok(Level {
                    density,
                    accuracy: Accuracy { error, ..self.accuracy },
                    unknowns,
                    softness: 1.0,
                });
            };
            (plan, last) = (better, Some(density));
            watch.advance(0.2)?;
        }
    }

    fn first_plan(&self, start: Start) -> Plan {
        let plan = match start {
            Start::None => None,
            Start::Alike(old) => old.bearing.as_ref().map(|own| own.plan.clone()),
            Start::Coarser(old) | Start::Earlier(old) => {
                old.bearing.as_ref().map(|own| own.advice.scaled(self.accuracy.error / own.error))
            }
        };
        plan.unwrap_or_default()
    }

    /// The solution on one mesh, its contact, and the number of its unknowns.
    fn settle(
        &self,
        panels: &[Panel],
        start: Start,
        effort: &mut Effort,
        watch: &mut Watch,
    ) -> Result<(Settled, Bearing, usize), SolveError> {
        let space = Space::new(self.graph, panels);
        let nodes = Nodes::new(self.graph, panels, &space);
        let terms = match start {
            Start::Alike(old) | Start::Coarser(old) => {
                let by_edge = old.by_edge(self.graph.edges.len());
                old.carried_to(&space, |member| by_edge[member.panel.edge].clone())
            }
            Start::None | Start::Earlier(_) => vec![0.0; space.size()],
        };
        let states = match start {
            Start::Alike(old) | Start::Coarser(old) | Start::Earlier(old) => {
                old.bearing.as_ref().map(|own| own.carried(&old.panels, panels, &nodes))
            }
            Start::None => None,
        };
        let states = states.unwrap_or_else(|| vec![State::Stick; nodes.all.len()]);
        let mesh = Mesh { task: self, panels, space: &space, nodes: &nodes };
        let settled = mesh.solve((terms, states), effort, watch)?;
        let bearing = Bearing::new(&nodes, &settled);
        Ok((settled, bearing, space.size() - space.known().count()))
    }

    /// The K that errors are relative to. Fields and reactions are relative to the load, however
    /// large a K may be.
    fn scale(&self, density: &Density) -> f64 {
        let scales = Scales::of(self.graph, &density.reactions(self.graph));
        let of_tips = scales.intensity(&density.intensities(self.graph));
        let has_others = self.watched.is_some() || self.graph.supports > 0;
        let scale = if has_others { of_tips.min(scales.intensity(&[])) } else { of_tips };
        scale.max(f64::MIN_POSITIVE.sqrt())
    }
}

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
mod gauges;
mod grading;
mod history;
mod iteration;
mod law;
mod lobatto;
mod local;
mod mixing;
mod nodes;
mod partition;
mod pivoted;
mod rough;
mod staged;
mod states;
mod survey;
mod wedging;

pub(crate) use bearing::{Bearing, zones};
pub(crate) use bodies::as_held;
pub(crate) use staged::{Staged, slips};

use crate::accuracy::Accuracy;
use crate::basis::Basis;
use crate::density::Density;
use crate::error::SolveError;
use crate::linear::Effort;
use crate::mesh::{Sites, with_forces};
use crate::panel::Panel;
use crate::refine::Level;
use crate::scales::Scales;
use crate::space::Space;
use crate::watch::Watch;
use grading::{Focus, Plan};
use iteration::{Guess, Mesh, Settled};
use law::State;
use nodes::Nodes;
use plate_graph::{Condition, Graph};
use std::sync::Arc;

/// The most meshes of one solve.
const PASSES: usize = 16;
/// After so many, none is coarser than the last anywhere: without a solution to start from, and with one.
const COARSENING_PASSES: [usize; 2] = [5, 2];
/// Where states cycle on one mesh, the next has panels of this share of the length. That either
/// frees the jam or makes its force negligible. After so many tries the states cycle for good.
const JAM_GRADING: f64 = 0.1;
const MOST_JAMS: usize = 4;
/// The jump times E′/4π at the distance r behind a tip, over K·√r.
const JUMP_PER_K: f64 = 0.254;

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

/// The places of the tips of some `panels`.
fn tips(panels: &[Panel]) -> Sites {
    let at_tips = panels.iter().filter(|panel| panel.basis == Basis::Tip);
    Sites::new(at_tips.map(|panel| panel.shape.anchor + panel.shape.at(-1.0)))
}

/// One solve with contact.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Task<'a> {
    pub graph: &'a Graph,
    pub accuracy: Accuracy,
    /// Points where the stress is wanted.
    pub watched: Option<&'a Sites>,
    /// The vertices at which the jump is wanted, in ascending order.
    pub watched_vertices: &'a [usize],
}

/// A solution to start from.
#[derive(Debug, Clone, Copy)]
enum Start<'a> {
    None,
    /// One with nearly the same panels. Its refinement is kept for as long as that will do, so that
    /// the results of neighbouring problems differ smoothly.
    Alike(&'a Density),
    /// One of the same graph at another accuracy.
    Coarser(&'a Density),
    /// One of another graph with much the same cracks.
    Earlier(&'a Density),
    /// One to get away from, by opening all that moved in it.
    Loosened(&'a Density),
}

impl Task<'_> {
    /// Solves on the planner's `panels` of the jump. The level has the error that was reached, if
    /// that is larger than the one that was planned.
    fn solve(
        &self,
        mut panels: Vec<Panel>,
        start: Start,
        effort: &mut Effort,
        watch: &mut Watch,
    ) -> Result<Level, SolveError> {
        panels.sort_by_key(|panel| panel.edge);
        let (mut plan, mut last, mut pass, mut jams) = (self.first_plan(start), None, 0, 0);
        let coarsening =
            COARSENING_PASSES[usize::from(!matches!(start, Start::None | Start::Loosened(_)))];
        loop {
            let start = last.as_ref().map_or(start, Start::Alike);
            let mesh = with_forces(self.graph, plan.applied(&panels, self.accuracy));
            let (Settled { mut density, error, jam, .. }, bearing, unknowns) =
                self.settle(&mesh, start, effort, watch)?;
            pass += 1;
            let verdict = survey::survey(self, &density, &bearing, &plan, pass < coarsening);
            let (mut better, advice, singular) = (verdict.better, verdict.advice, verdict.corners);
            if let Some(jam) = jam {
                jams += 1;
                if jams > MOST_JAMS || pass == PASSES {
                    return Err(SolveError::ContactUnsettled { crack: jam.breach.crack });
                }
                let focus = Focus { point: jam.point, size: JAM_GRADING * jam.length, rate: 1.0 };
                better.get_or_insert_with(|| plan.clone()).fixed.push(focus);
            }
            density.bearing = Some(Arc::new(Bearing {
                plan,
                advice,
                singular,
                error: self.accuracy.error,
                ..bearing
            }));
            let Some(better) = better.filter(|_| pass < PASSES) else {
                let error = error.max(self.accuracy.error * verdict.excess.max(1.0));
                let softness = density.softness(self.graph);
                return Ok(Level {
                    density,
                    accuracy: Accuracy { error, ..self.accuracy },
                    unknowns,
                    softness,
                });
            };
            (plan, last) = (better, Some(density));
            watch.advance(0.2)?;
        }
    }

    fn first_plan(&self, start: Start) -> Plan {
        let plan = match start {
            Start::None | Start::Loosened(_) => None,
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
            _ => vec![0.0; space.size()],
        };
        let stuck = || (vec![State::Stick; nodes.all.len()], 1.0);
        let (states, magnification) = match start {
            Start::None => stuck(),
            Start::Loosened(old) => (wedging::loosened(self.graph, old, panels, &nodes), 1.0),
            Start::Alike(old) | Start::Coarser(old) | Start::Earlier(old) => {
                let carried =
                    |own: &Bearing| (own.carried(&old.panels, panels, &nodes), own.magnification);
                old.bearing.as_deref().map_or_else(stuck, carried)
            }
        };
        let mesh = Mesh { task: self, panels, space: &space, nodes: &nodes };
        let settled = mesh.solve(Guess { terms, states, magnification }, effort, watch)?;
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

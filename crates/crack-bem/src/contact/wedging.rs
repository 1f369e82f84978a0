//! Looking for a second solution.
//!
//! Friction can wedge a block in more than one way, and then no refinement shows the difference. So
//! a plate that may wedge is solved once more, from open faces instead of stuck ones. If that ends
//! elsewhere, the distance between the two counts as error. It cannot find every other solution.

use super::law::State;
use super::nodes::Nodes;
use super::{Start, Task};
use crate::density::Density;
use crate::error::SolveError;
use crate::lanes::modulus;
use crate::linear::Effort;
use crate::panel::Panel;
use crate::refine::Level;
use crate::scales::{Scales, relative};
use crate::watch::Watch;
use elastic_core::Point;
use plate_graph::{Condition, Graph, Vertex};

/// Two solutions are different ones if they lie this many times their errors apart.
const DISTINCT: f64 = 2.0;
/// Cracks that do not meet are checked only above this friction.
const HIGH_FRICTION: f64 = 1.0;

impl Task<'_> {
    /// Solves on the planner's `panels`, after the `coarser` solution if there is one. The error of
    /// the level covers any second solution that was found.
    pub(crate) fn solve_checked(
        &self,
        panels: Vec<Panel>,
        coarser: Option<&Level>,
        effort: &mut Effort,
        watch: &mut Watch,
    ) -> Result<Level, SolveError> {
        let start = coarser.map_or(Start::None, |level| Start::Coarser(&level.density));
        let mut level = self.solve(panels.clone(), start, effort, watch)?;
        let spread = match coarser {
            Some(coarser) => coarser.density.bearing.as_ref().map_or(0.0, |own| own.spread),
            None if may_wedge(self.graph) => {
                match self.solve(panels, Start::Loosened(&level.density), effort, watch) {
                    Ok(other) => distance(self.graph, &level, &other),
                    Err(SolveError::Cancelled) => return Err(SolveError::Cancelled),
                    Err(_) => 0.0,
                }
            }
            None => 0.0,
        };
        if let Some(bearing) = level.density.bearing.as_mut().and_then(std::sync::Arc::get_mut) {
            bearing.spread = spread;
        }
        // An estimate is at least half the error of its level.
        level.accuracy.error = level.accuracy.error.max(2.0 * spread);
        Ok(level)
    }
}

fn may_wedge(graph: &Graph) -> bool {
    let may = |vertex: &Vertex| {
        let least = if vertex.arms.len() > 2 { 0.0 } else { HIGH_FRICTION };
        vertex.arms.iter().any(|arm| match graph.edges[arm.edge].condition {
            Condition::Crack(faces) => faces.friction.is_some_and(|friction| friction > least),
            Condition::Wall(_) => false,
        })
    };
    graph.vertices.iter().any(may)
}

/// The largest relative difference of a K or a reaction, or zero if their errors account for it.
fn distance(graph: &Graph, first: &Level, second: &Level) -> f64 {
    let largest = |[own, other]: &[Vec<Point>; 2]| {
        own.iter().zip(other).map(|(own, other)| modulus(own - other)).fold(0.0, f64::max)
    };
    let intensities = [first, second].map(|level| level.density.intensities(graph));
    let reactions = [first, second].map(|level| level.density.reactions(graph));
    let scales = Scales::of(graph, &reactions[0]);
    let of_tips = relative(largest(&intensities), scales.intensity(&intensities[0]));
    let distance = of_tips.max(relative(largest(&reactions), scales.force));
    if distance > DISTINCT * (first.accuracy.error + second.accuracy.error) {
        distance
    } else {
        0.0
    }
}

/// The states of the `nodes` of some `panels`: open, but on the edges that stick throughout in the
/// `old` solution. A rising load would never have moved those.
pub(super) fn loosened(
    graph: &Graph,
    old: &Density,
    panels: &[Panel],
    nodes: &Nodes,
) -> Vec<State> {
    let mut moves = vec![false; graph.edges.len()];
    for (panel, readings) in old.panels.iter().zip(old.bearing.iter().flat_map(|own| &own.panels)) {
        moves[panel.edge] |= readings.along.iter().any(|own| own.state != State::Stick);
    }
    let mut states = vec![State::Stick; nodes.all.len()];
    for (_, slots) in panels.iter().zip(&nodes.slots).filter(|own| moves[own.0.edge]) {
        slots
            .face
            .iter()
            .flat_map(|face| face.nodes())
            .for_each(|(node, _)| states[node] = State::Open);
    }
    states
}

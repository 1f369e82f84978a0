//! What the tolerance on each kind of result is relative to.

use crate::lanes::modulus;
use elastic_core::{Load, Point};
use plate_graph::{Condition, Graph};

/// Supports that move a plate almost rigidly stress it next to nothing. The scale of the stress is
/// then this share of what their displacement would cause in a plate that resisted it.
const LEAST_STRAIN: f64 = 1e-5;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Scales {
    /// σ: the largest load, or a reaction over the plate's diagonal.
    pub stress: f64,
    /// The largest force on the plate.
    pub force: f64,
    /// The length of the longest crack.
    longest: f64,
}

impl Scales {
    pub(crate) fn of(graph: &Graph, reactions: &[Point]) -> Self {
        let held = graph.edges.iter().flat_map(|edge| match edge.condition {
            Condition::Wall(wall) => wall.held,
            Condition::Crack(_) => [None; 2],
        });
        let moved = held.flatten().fold(0.0, |most, u| u.abs().max(most));
        let least = LEAST_STRAIN * moved * graph.material.map_or(0.0, |own| own.plane_modulus());
        let reaction = reactions.iter().fold(least, |most, &force| modulus(force).max(most));
        Self {
            stress: graph
                .stress_scale
                .max(graph.diagonal.map_or(0.0, |diagonal| reaction / diagonal)),
            force: graph.force_scale.max(reaction),
            longest: graph.crack_lengths.iter().copied().fold(0.0, f64::max),
        }
    }

    /// That of K, given K_I + iK_II of every tip.
    pub(crate) fn intensity(&self, intensities: &[Point]) -> f64 {
        Load::tension(self.stress).intensity_scale(intensities.iter().copied(), 0.5 * self.longest)
    }

    /// The length over which σ makes the displacement that errors are relative to.
    pub(crate) fn length(&self, graph: &Graph) -> f64 {
        let walls = graph.edges.iter().filter(|edge| matches!(edge.condition, Condition::Wall(_)));
        let of_walls = || walls.map(|edge| edge.piece.length()).fold(0.0, f64::max);
        self.longest.max(graph.diagonal.unwrap_or_else(of_walls))
    }
}

/// `change` over `scale`, which is zero if nothing is loaded.
pub(crate) fn relative(change: f64, scale: f64) -> f64 {
    change / scale.max(f64::MIN_POSITIVE)
}

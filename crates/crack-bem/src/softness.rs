//! How much a solution magnifies an error of the matrix.
//!
//! Where a ligament is thin or an arm slender, parts of the plate move far with little strain. The
//! dislocations are then large, and their fields cancel. A relative error ε of the entries makes one
//! of about ε·S in the results, where the softness S is the energy that the dislocations would have
//! each alone, over the energy that they have together.

use crate::basis::pair;
use crate::density::Density;
use crate::panel::{Node, Source};
use crate::scales::{Scales, relative};
use crate::space::Elasticity;
use elastic_core::Point;
use plate_graph::{Condition, Graph};

/// An energy below this share of (σ·length)² is that of a plate which its loads barely strain.
const LEAST_ENERGY: f64 = 1e-3;

impl Density {
    /// S. It need be good only to a factor of a few.
    pub(crate) fn softness(&self, graph: &Graph) -> f64 {
        let (mut alone, mut work) = (0.0, 0.0);
        let mut forces = self.panels_of(Source::Force).peekable();
        let force = |panel: usize| pair(self.of(panel), 0) / Elasticity::of(graph).per_force();
        let mut at_vertices = std::collections::BTreeMap::<Node, Point>::new();
        at_vertices.extend(
            forces
                .clone()
                .filter(|&own| self.panels[own].is_point())
                .map(|own| (self.panels[own].nodes[0], force(own))),
        );
        for index in self.panels_of(Source::Jump) {
            let panel = &self.panels[index];
            alone += self.of(index).iter().map(|term| term * term).sum::<f64>();
            let load = match graph.edges[panel.edge].condition {
                Condition::Crack(faces) => {
                    let normal = Point::I * (panel.shape.at(1.0) - panel.shape.at(-1.0));
                    (graph.far_field.mean() + faces.pressure) * normal
                        + graph.far_field.deviator() * normal.conj()
                }
                Condition::Wall(_) => {
                    let at_start = at_vertices.get(&panel.nodes[0]).copied().unwrap_or_default();
                    work += (at_start.conj() * self.jump(index, -1.0)).re;
                    forces
                        .next_if(|&own| self.panels[own].nodes == panel.nodes)
                        .map_or(Point::ZERO, force)
                }
            };
            let mean =
                (self.jump(index, -1.0) + 4.0 * self.jump(index, 0.0) + self.jump(index, 1.0))
                    / 6.0;
            work += (load.conj() * mean).re;
        }
        let scales = Scales::of(graph, &self.reactions(graph));
        relative(
            alone,
            f64::abs(work).max(LEAST_ENERGY * (scales.stress * scales.length(graph)).powi(2)),
        )
    }
}

//! The panels of line forces and point forces that go with those of the walls.

use crate::basis::{Basis, MAX_ORDER};
use crate::panel::{Node, Panel, Shape, Source};
use elastic_core::{End, Point};
use plate_graph::{Condition, Graph, Traction, Wall};
use std::sync::Arc;

/// The traction that a wall must add to that of the far field.
pub(crate) fn disturbance_traction(graph: &Graph, wall: &Wall) -> Traction {
    let (own, far) = (wall.traction.stress, graph.far_field);
    let stress =
        elastic_core::Stress { xx: own.xx - far.xx, yy: own.yy - far.yy, xy: own.xy - far.xy };
    Traction { stress, ..wall.traction }
}

/// The panels of the jump, and after them one of forces for each that is loaded or held, and one
/// for each point force.
pub(crate) fn with_forces(graph: &Graph, mut panels: Vec<Panel>) -> Vec<Panel> {
    let mut forces = Vec::new();
    for panel in &mut panels {
        let Condition::Wall(wall) = &graph.edges[panel.edge].condition else { continue };
        let traction = disturbance_traction(graph, wall);
        let is_loaded = traction != Traction { origin: traction.origin, ..Traction::default() };
        if is_loaded || wall.held != [None; 2] {
            // A given traction on a curve needs more terms than the solution there does.
            let more = if is_loaded { panel.shape.bends.len() / 2 } else { 0 };
            let order = (panel.order + more).min(MAX_ORDER);
            forces.push(Panel { source: Source::Force, order, ..panel.clone() });
        }
        if wall.held.iter().all(Option::is_some) {
            panel.order = 1;
        }
    }
    for (index, vertex) in graph.vertices.iter().enumerate() {
        let mut walls = vertex.arms.iter().filter(|arm| {
            arm.end == End::Start && matches!(graph.edges[arm.edge].condition, Condition::Wall(_))
        });
        if let Some(arm) = walls.next().filter(|_| vertex.force != Point::ZERO) {
            forces.push(Panel {
                shape: Arc::new(Shape::straight(vertex.point, Point::ZERO, Point::ZERO)),
                basis: Basis::Plain,
                order: 1,
                source: Source::Force,
                edge: arm.edge,
                nodes: [Node::Vertex(index as u32); 2],
                forward: true,
            });
        }
    }
    panels.append(&mut forces);
    panels
}

//! The plate without its cracks and loads, which tells inside from outside.

use super::boundary::Boundary;
use super::net::{Net, Owner};
use super::scales::Scales;
use super::weld::weld;
use crate::{Condition, Edge, Entry, Graph, Setup, SetupError, Traction, Vertex, Wall};
use elastic_core::{Load, Point};

/// The graph of the boundaries alone. It refuses boundaries that meet, and a hole that does not
/// lie in the plate.
pub(super) fn bare_plate(
    setup: &Setup,
    boundaries: &[Boundary],
    scales: &Scales,
) -> Result<Graph, SetupError> {
    let mut net = Net::default();
    for (number, boundary) in boundaries.iter().enumerate() {
        net.add_loop(Owner::Boundary(number), &boundary.sides);
    }
    weld(&mut net, scales.weld).map_err(|failure| failure.error(setup, scales.origin))?;
    let entries_of = |strand: usize| {
        net.strands[strand].claims.iter().filter_map(|claim| match claim.owner {
            Owner::Boundary(number) => Some(boundaries[number].entry),
            Owner::Crack(_) => None,
        })
    };
    let mut graph = Graph::separate(&[], &Load::default());
    for (node, arms) in net.nodes.iter().zip(net.arms()) {
        let mut entries: Vec<Entry> = arms.iter().flat_map(|arm| entries_of(arm.edge)).collect();
        if !arms.is_empty() && (arms.len(), entries.len()) != (2, 2) {
            entries.sort_unstable();
            let (entry, other) = (entries[entries.len() - 1], entries[0]);
            return Err(SetupError::BoundariesMeet {
                entry,
                other,
                place: scales.origin + node.point,
            });
        }
        graph.vertices.push(Vertex { point: node.point, arms, force: Point::ZERO });
    }
    let owners: Vec<Entry> = (0..net.strands.len()).flat_map(entries_of).collect();
    for (strand, entry) in net.strands.into_iter().zip(&owners) {
        let hole = if let Entry::Hole(hole) = entry { Some(*hole) } else { None };
        let wall = Wall { hole, traction: Traction::default(), held: [None; 2], support: None };
        let (piece, vertices) = (strand.piece, strand.nodes);
        graph.edges.push(Edge {
            piece,
            vertices,
            regions: [0, 0],
            condition: Condition::Wall(wall),
        });
    }
    // Welding keeps the order of the boundaries, and loses one only if it shrinks to a point.
    if let Some(lost) = boundaries.iter().find(|b| owners.binary_search(&b.entry).is_err()) {
        let problem = "is too small for its coordinates to resolve";
        return Err(SetupError::Misfit { entry: lost.entry, problem });
    }
    graph.find_regions();
    check_holes(&graph, &owners)?;
    Ok(graph)
}

/// Refuses a hole whose wall faces another region than the plate's.
fn check_holes(graph: &Graph, owners: &[Entry]) -> Result<(), SetupError> {
    let plate = if owners.first() == Some(&Entry::Outline) { graph.edges[0].regions[0] } else { 0 };
    for (edge, entry) in graph.edges.iter().zip(owners) {
        if let Entry::Hole(hole) = *entry
            && edge.regions[0] != plate
        {
            let around = graph.edges.iter().position(|other| other.regions[1] == edge.regions[0]);
            let other = around.map_or(Entry::Outline, |other| owners[other]);
            return Err(SetupError::HoleOutside { hole, other });
        }
    }
    Ok(())
}

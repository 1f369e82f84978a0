//! The order in which the planner takes the edges: inward from each tip, and then the rest.

use elastic_core::End;
use plate_graph::{Arm, Graph};

/// Edges that follow one another, each entered at the end that its arm names.
#[derive(Debug)]
pub(super) struct Chain {
    pub arms: Vec<Arm>,
    /// The vertices where it starts and ends.
    pub vertices: [usize; 2],
}

/// The vertex at the other end of an arm's edge.
pub(super) fn far_vertex(graph: &Graph, arm: Arm) -> usize {
    graph.edges[arm.edge].vertices[1 - arm.end as usize]
}

/// Chains that hold every edge once. One runs from each tip to the first junction or to another
/// tip. Each of the remaining edges is a chain of its own.
pub(super) fn chains(graph: &Graph) -> Vec<Chain> {
    let (mut chains, mut is_taken) = (Vec::new(), vec![false; graph.edges.len()]);
    for (tip, vertex) in graph.vertices.iter().enumerate() {
        let [mut arm] = vertex.arms[..] else { continue };
        if is_taken[arm.edge] {
            continue;
        }
        let mut arms = vec![arm];
        while let [first, second] = graph.vertices[far_vertex(graph, arm)].arms[..] {
            arm = if first.edge == arm.edge { second } else { first };
            arms.push(arm);
        }
        arms.iter().for_each(|arm| is_taken[arm.edge] = true);
        chains.push(Chain { arms, vertices: [tip, far_vertex(graph, arm)] });
    }
    let rest = graph.edges.iter().enumerate().filter(|(edge, _)| !is_taken[*edge]);
    chains.extend(rest.map(|(edge, whole)| Chain {
        arms: vec![Arm { edge, end: End::Start }],
        vertices: whole.vertices,
    }));
    chains
}

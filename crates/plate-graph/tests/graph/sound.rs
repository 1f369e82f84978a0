//! What every graph must satisfy, checked by brute force, and shorthands for the other tests.

use elastic_core::{Crack, End, Load, Material, Piece, Plane, Point};
use plate_graph::{Condition, Graph, Notice, Places, Setup};
use std::collections::BTreeSet;

pub(crate) fn lines(cracks: &[&[[f64; 2]]]) -> Setup {
    let cracks = cracks.iter().map(|points| Crack::polyline(points).unwrap());
    Setup::new(cracks.collect(), Load::tension(1.0))
}

pub(crate) fn material() -> Option<Material> {
    Some(Material::new(1.0, 0.3, Plane::Stress).unwrap())
}

/// The graph of a sound problem, which is checked too.
#[track_caller]
pub(crate) fn build(setup: &Setup) -> (Graph, Vec<Notice>) {
    let (graph, notices) = Graph::new(setup).unwrap_or_else(|error| panic!("{error}"));
    assert_sound(&graph);
    (graph, notices)
}

/// The numbers of tips, of vertices with three arms and with more, and of bounded regions.
pub(crate) fn counts(graph: &Graph) -> [usize; 4] {
    let with =
        |test: fn(usize) -> bool| graph.vertices.iter().filter(|v| test(v.arms.len())).count();
    [graph.tips.len(), with(|arms| arms == 3), with(|arms| arms > 3), graph.regions.len() - 1]
}

/// The number of arms at a point of the user's frame, which is zero if no vertex is there.
pub(crate) fn arms_at(graph: &Graph, x: f64, y: f64) -> usize {
    let is_there = |point: Point| (graph.origin + point - Point::new(x, y)).norm() < 1e-8;
    graph.vertices.iter().filter(|vertex| is_there(vertex.point)).map(|v| v.arms.len()).sum()
}

pub(crate) fn crack_length(graph: &Graph) -> f64 {
    let cracks = graph.edges.iter().filter(|edge| matches!(edge.condition, Condition::Crack(_)));
    cracks.map(|edge| edge.piece.length()).sum()
}

#[track_caller]
pub(crate) fn assert_near(found: f64, expected: f64) {
    assert!((found - expected).abs() < 1e-10, "{found} is not {expected}");
}

#[track_caller]
pub(crate) fn assert_sound(graph: &Graph) {
    for (number, edge) in graph.edges.iter().enumerate() {
        assert_ne!(edge.vertices[0], edge.vertices[1]);
        for (end, point) in End::BOTH.into_iter().zip([edge.piece.start(), edge.piece.end()]) {
            let vertex = &graph.vertices[edge.vertices[end as usize]];
            assert!((vertex.point - point).norm() < 1e-13 * (1.0 + point.norm()), "{edge:?}");
            assert!(vertex.arms.iter().any(|arm| (arm.edge, arm.end) == (number, end)));
        }
        let in_plate = edge.regions.map(|region| graph.regions[region].is_plate);
        assert_eq!(in_plate, [true, matches!(edge.condition, Condition::Crack(_))], "{edge:?}");
    }
    assert_eq!(graph.vertices.iter().map(|v| v.arms.len()).sum::<usize>(), 2 * graph.edges.len());
    assert!(graph.tips.is_sorted_by_key(|tip| tip.id));
    assert!(graph.tips.iter().all(|tip| graph.vertices[tip.vertex].arms.len() == 1));
    // Euler's formula for a planar graph fails if the arms of any vertex are out of order.
    assert_eq!(graph.vertices.len() + graph.regions.len(), graph.edges.len() + parts(graph) + 1);
    assert_courses(graph);
    assert_no_crossing(graph);
    assert_sides(graph);
}

fn parts(graph: &Graph) -> usize {
    let (mut seen, mut count) = (vec![false; graph.vertices.len()], 0);
    for first in 0..seen.len() {
        count += usize::from(!seen[first]);
        let mut pending = vec![first];
        while let Some(vertex) = pending.pop() {
            if !std::mem::replace(&mut seen[vertex], true) {
                let arms = graph.vertices[vertex].arms.iter();
                pending.extend(arms.flat_map(|arm| graph.edges[arm.edge].vertices));
            }
        }
    }
    count
}

fn assert_courses(graph: &Graph) {
    for course in &graph.courses {
        assert!(course.windows(2).all(|pair| pair[0].to <= pair[1].from + 1e-7), "{course:?}");
        for leg in course {
            let miss = leg.to - leg.from - graph.edges[leg.edge].piece.length();
            assert!(miss.abs() < 1e-4, "{leg:?} is off by {miss}");
        }
    }
    let claimed: BTreeSet<usize> = graph.courses.iter().flatten().map(|leg| leg.edge).collect();
    let is_crack = |edge: &usize| matches!(graph.edges[*edge].condition, Condition::Crack(_));
    assert!(claimed.into_iter().eq((0..graph.edges.len()).filter(is_crack)));
}

/// No two straight edges cross, and no vertex lies on an edge that does not end there.
fn assert_no_crossing(graph: &Graph) {
    let side = |a: Point, b: Point, z: Point| ((b - a).conj() * (z - a)).im;
    for (number, edge) in graph.edges.iter().enumerate() {
        for (_, vertex) in
            graph.vertices.iter().enumerate().filter(|(n, _)| !edge.vertices.contains(n))
        {
            let gap = edge.piece.distance_at(edge.piece.nearest(vertex.point), vertex.point);
            assert!(gap > 1e-13, "{vertex:?} lies on {edge:?}");
        }
        for other in &graph.edges[..number] {
            if let (&Piece::Segment { from: a, to: b }, &Piece::Segment { from: c, to: d }) =
                (&edge.piece, &other.piece)
            {
                let crosses = side(a, b, c) * side(a, b, d) < -1e-24
                    && side(c, d, a) * side(c, d, b) < -1e-24;
                assert!(!crosses, "{edge:?} crosses {other:?}");
            }
        }
    }
}

/// The regions that an edge names are those of the points just beside it, all along it.
fn assert_sides(graph: &Graph) {
    let places = Places::new(graph);
    let on_loops = Places::among(graph, |edge| edge.regions[0] != edge.regions[1]);
    for (number, edge) in graph.edges.iter().enumerate() {
        for t in [0.1, 0.45, 0.9] {
            let point = edge.piece.point(t);
            let room =
                places.nearest_where(point, |other| other != number).map_or(1.0, |near| near.1);
            let step =
                0.1 * room.min(0.01 * edge.piece.length()) * Point::I * edge.piece.tangent(t);
            if step.norm() > 1e-13 {
                let beside = [point + step, point - step].map(|z| on_loops.region_at(z));
                assert_eq!(beside, edge.regions, "beside {edge:?}");
            }
        }
    }
}

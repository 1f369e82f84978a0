//! From the strands of a finished net to the crack edges, the courses and the tips of the graph.

use super::net::{Net, Owner, Strand};
use super::scales::Scales;
use super::weld::JUNCTION_BLUR;
use crate::{Arm, Condition, Edge, Faces, FreeEnd, Graph, Leg, Notice, Setup, SetupError, Vertex};
use elastic_core::{End, Piece, Point, TipId};
use std::collections::BTreeSet;

/// At most so many slivers are dropped at one vertex. A longer gap in a course is a stretch outside
/// the plate, from which the crack came back to the same point.
const SLIVERS_IN_A_ROW: f64 = 8.0;

pub(super) fn faces_of(setup: &Setup, crack: usize) -> Faces {
    Faces { crack, pressure: setup.pressure_of(crack), friction: setup.friction_of(crack) }
}

pub(super) fn add_vertex(graph: &mut Graph, point: Point) -> usize {
    graph.vertices.push(Vertex { point, arms: Vec::new(), force: Point::ZERO });
    graph.vertices.len() - 1
}

pub(super) fn add_edge(
    graph: &mut Graph,
    piece: Piece,
    vertices: [usize; 2],
    condition: Condition,
) {
    for (vertex, end) in vertices.into_iter().zip(End::BOTH) {
        graph.vertices[vertex].arms.push(Arm { edge: graph.edges.len(), end });
    }
    graph.edges.push(Edge { piece, vertices, regions: [0, 0], condition });
}

/// Adds the edges of the cracks, and their courses. Returns the vertex of each node on a crack.
pub(super) fn add_cracks(
    graph: &mut Graph,
    net: &Net,
    setup: &Setup,
    scales: &Scales,
    notices: &mut Vec<Notice>,
) -> Result<Vec<Option<usize>>, SetupError> {
    let mut strands: Vec<&Strand> = net.strands.iter().filter(|strand| !strand.is_wall()).collect();
    strands.sort_by(|a, b| {
        let (a, b) = (a.claims[0], b.claims[0]);
        a.owner.cmp(&b.owner).then(a.s[0].total_cmp(&b.s[0]))
    });
    notices.extend(check_shared(&strands, setup, scales.origin)?);
    let mut vertex_of = vec![None; net.nodes.len()];
    graph.courses = vec![Vec::new(); setup.cracks.len()];
    for strand in strands {
        let edge = graph.edges.len();
        let vertices = strand.nodes.map(|node| {
            *vertex_of[node].get_or_insert_with(|| add_vertex(graph, net.nodes[node].point))
        });
        for claim in &strand.claims {
            let (Owner::Crack(crack), [a, b]) = (claim.owner, claim.s) else { continue };
            graph.courses[crack].push(Leg { edge, reversed: a > b, from: a.min(b), to: a.max(b) });
            if graph.edges.len() == edge {
                let faces = Condition::Crack(faces_of(setup, crack));
                add_edge(graph, strand.piece.clone(), vertices, faces);
            }
        }
    }
    let mut courses = std::mem::take(&mut graph.courses);
    courses.iter_mut().for_each(|course| tidy(graph, course, scales));
    graph.courses = courses;
    Ok(vertex_of)
}

/// Warns of stretches that are given twice, and refuses those whose cracks differ.
fn check_shared(
    strands: &[&Strand],
    setup: &Setup,
    origin: Point,
) -> Result<Option<Notice>, SetupError> {
    let (mut repeating, mut first) = (BTreeSet::new(), None);
    for strand in strands {
        let mut cracks = strand.cracks();
        let Some(other) = cracks.next() else { continue };
        for crack in cracks {
            let place = origin + strand.piece.point(0.5);
            let [a, b] = [crack, other].map(|crack| faces_of(setup, crack));
            if (a.pressure, a.friction) != (b.pressure, b.friction) {
                let key = if a.pressure == b.pressure { "friction" } else { "pressure" };
                let [crack, other] = [crack, other].map(|crack| setup.crack_name(crack));
                return Err(SetupError::SharedStretch { crack, other, key, place });
            }
            repeating.insert(crack);
            first.get_or_insert((crack, other, place));
        }
    }
    Ok(first.map(|(crack, other, place)| Notice::GivenTwice {
        cracks: repeating.len(),
        first: setup.crack_name(crack),
        other: setup.crack_name(other),
        place,
    }))
}

/// The vertex at which a leg begins or ends, as its crack runs.
pub(super) fn vertex_of_leg(graph: &Graph, leg: &Leg, end: End) -> usize {
    graph.edges[leg.edge].vertices[usize::from((end == End::End) != leg.reversed)]
}

/// Puts a course in order, and leaves no gap in its arc length where a sliver was dropped. A crack
/// whose end runs back along itself ends where it turned.
fn tidy(graph: &Graph, course: &mut Vec<Leg>, scales: &Scales) {
    let longest_gap = SLIVERS_IN_A_ROW * scales.sliver.max(JUNCTION_BLUR * scales.weld);
    course.sort_by(|a, b| a.from.total_cmp(&b.from));
    for at in 1..course.len() {
        let (before, leg) = (course[at - 1], course[at]);
        let follows =
            vertex_of_leg(graph, &before, End::End) == vertex_of_leg(graph, &leg, End::Start);
        if follows && (leg.from - before.to).abs() < longest_gap.min(leg.to - leg.from) {
            course[at].from = before.to;
        }
    }
    let repeats = |leg: &Leg, others: &[Leg]| others.iter().any(|other| other.edge == leg.edge);
    while course.split_last().is_some_and(|(last, others)| repeats(last, others)) {
        course.pop();
    }
    while course.split_first().is_some_and(|(first, others)| repeats(first, others)) {
        course.remove(0);
    }
}

/// Names each vertex with one arm after the first crack that ends there, and warns of any other.
pub(super) fn name_tips(graph: &mut Graph, setup: &Setup, origin: Point) -> Option<Notice> {
    let mut is_nameless: Vec<bool> = graph.vertices.iter().map(|v| v.arms.len() == 1).collect();
    for id in TipId::all(graph.courses.len()) {
        let course = &graph.courses[id.crack];
        let Some(leg) = (if id.end == End::Start { course.first() } else { course.last() }) else {
            continue;
        };
        let vertex = vertex_of_leg(graph, leg, id.end);
        if std::mem::take(&mut is_nameless[vertex]) {
            graph.tips.push(FreeEnd { id, vertex });
        }
    }
    let mut spurs = graph.vertices.iter().zip(is_nameless).filter(|(_, nameless)| *nameless);
    let (vertex, _) = spurs.next()?;
    let Condition::Crack(faces) = graph.edges[vertex.arms[0].edge].condition else { return None };
    let (first, place) = (setup.crack_name(faces.crack), origin + vertex.point);
    Some(Notice::Spurs { count: 1 + spurs.count(), first, place })
}

//! Springs that hold the regions which could otherwise move rigidly at no cost.
//!
//! Each such region is tied to neighbours that are already held, by as many springs as it has free
//! motions. The loads do no work on those motions, so the springs carry no force and change no stress.

use super::patch::{Patch, Spring};
use crate::lanes::modulus;
use crate::panel::{END_PARAMETERS, Node, Source};
use elastic_core::Point;
use plate_graph::{Graph, RigidMotion};
use std::collections::BinaryHeap;

/// An end of an edge between two regions, where a spring could act.
#[derive(Debug, Clone, Copy)]
struct Seat {
    point: Point,
    /// The region on the other side.
    neighbour: usize,
    /// The length of the edge's chord.
    chord: f64,
    /// The patch, the member and the end of that one's panel.
    place: (usize, usize, usize),
}

pub(super) fn add(graph: &Graph, patches: &mut [Patch]) {
    let mut is_held: Vec<bool> =
        graph.regions.iter().map(|region| region.free_motions.is_empty()).collect();
    if !is_held.contains(&false) {
        return;
    }
    let seats = seats(graph, patches);
    // Long edges come first, since springs that lie close together barely resist a turn.
    let offers =
        |region: usize| seats[region].iter().map(|seat| (seat.chord.to_bits(), seat.neighbour));
    let mut queue: BinaryHeap<_> =
        (0..seats.len()).filter(|&region| is_held[region]).flat_map(offers).collect();
    while let Some((_, region)) = queue.pop() {
        if std::mem::replace(&mut is_held[region], true) {
            continue;
        }
        let usable: Vec<&Seat> =
            seats[region].iter().filter(|seat| is_held[seat.neighbour]).collect();
        for (seat, component) in firmest(&usable, &graph.regions[region].free_motions) {
            let (patch, member, end) = usable[seat].place;
            let feet = patches[patch].members[member].feet.iter().filter(|foot| foot.end == end);
            let unknowns = feet.map(|foot| (foot.unknown + component, foot.sign)).collect();
            patches[patch].springs.push(Spring { region, unknowns });
        }
        queue.extend(offers(region));
    }
}

/// The seats on the border of each region.
fn seats(graph: &Graph, patches: &[Patch]) -> Vec<Vec<Seat>> {
    let mut seats = vec![Vec::new(); graph.regions.len()];
    for (patch, own) in patches.iter().enumerate().filter(|(_, own)| own.source == Source::Jump) {
        for (number, member) in own.members.iter().enumerate() {
            let (shape, edge) = (&member.panel.shape, &graph.edges[member.panel.edge]);
            let [left, right] = edge.regions;
            let has_seat = |&end: &usize| {
                matches!(member.panel.nodes[end], Node::Vertex(_))
                    && member.feet.iter().any(|foot| foot.end == end)
            };
            for end in (0..2).filter(|_| left != right).filter(has_seat) {
                let point = shape.anchor + shape.at(END_PARAMETERS[end]);
                let (chord, place) = (modulus(edge.piece.advance(1.0)), (patch, number, end));
                seats[left].push(Seat { point, neighbour: right, chord, place });
                seats[right].push(Seat { point, neighbour: left, chord, place });
            }
        }
    }
    seats
}

/// The seats and components that see the `motions` best, one for each: Gram–Schmidt with pivoting.
fn firmest(seats: &[&Seat], motions: &[RigidMotion]) -> Vec<(usize, usize)> {
    let row = |seat: &Seat, part: fn(Point) -> f64| -> Vec<f64> {
        motions.iter().map(|motion| part(motion.at(seat.point))).collect()
    };
    let mut rows: Vec<Vec<f64>> =
        seats.iter().flat_map(|seat| [row(seat, |u| u.re), row(seat, |u| u.im)]).collect();
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let next = |_| {
        let best = (0..rows.len())
            .max_by(|&a, &b| dot(&rows[a], &rows[a]).total_cmp(&dot(&rows[b], &rows[b])))?;
        let chosen = rows[best].clone();
        for row in &mut rows {
            let along = dot(row, &chosen) / dot(&chosen, &chosen);
            row.iter_mut().zip(&chosen).for_each(|(value, part)| *value -= along * part);
        }
        Some((best / 2, best % 2))
    };
    motions.iter().filter_map(next).collect()
}

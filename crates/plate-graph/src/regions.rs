//! The regions into which the edges cut the plane.
//!
//! Each edge has two sides. Walking along a side, and at each vertex taking the arm that turns
//! most to the left, traces a cycle with one region on its left. In each connected part of the
//! graph one cycle runs round the outside. Every other one bounds a region of its own.

use crate::geometry::{Bounds, Sets, swept_angle, swept_area};
use crate::{Arm, Condition, Graph, Places, Region};
use elastic_core::{End, Piece, Point};
use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};
use std::f64::consts::PI;

/// Arms are told apart at this share of the shortest one's chord from their vertex. There, two
/// that leave along one tangent have parted.
const SORTING_RADIUS: f64 = 0.25;

/// A closed walk along sides of edges. A side is named by the arm from which it starts.
struct Cycle {
    sides: Vec<Arm>,
    area: f64,
    /// The least vertex of its connected part.
    part: usize,
}

impl Graph {
    /// Puts the arms of a vertex in anticlockwise order.
    pub(crate) fn sort_arms(&mut self, vertex: usize) {
        if self.vertices[vertex].arms.len() > 2 {
            let mut arms: Vec<(Point, Arm)> = self.arm_directions(vertex).collect();
            arms.sort_by(|a, b| a.0.arg().total_cmp(&b.0.arg()));
            self.vertices[vertex].arms = arms.into_iter().map(|(_, arm)| arm).collect();
        }
    }

    /// Each arm of a vertex, with the direction in which it crosses a small circle about it.
    pub(crate) fn arm_directions(&self, vertex: usize) -> impl Iterator<Item = (Point, Arm)> {
        let arms = &self.vertices[vertex].arms;
        let chords = arms.iter().map(|arm| self.edges[arm.edge].piece.advance(1.0).norm());
        let radius = SORTING_RADIUS * chords.fold(f64::INFINITY, f64::min);
        arms.iter().map(move |&arm| (chord_of(&self.edges[arm.edge].piece, arm.end, radius), arm))
    }

    /// Finds the regions, and those on the two sides of each edge. Their free motions are left
    /// empty. The arms must be in order.
    pub(crate) fn find_regions(&mut self) {
        let cycles = self.cycles();
        let mut outermost = vec![usize::MAX; self.vertices.len()];
        for (number, cycle) in cycles.iter().enumerate() {
            let least = &mut outermost[cycle.part];
            if cycles.get(*least).is_none_or(|other| cycle.area < other.area) {
                *least = number;
            }
        }
        let (mut outer, mut inner) = (Vec::new(), Vec::new());
        for (number, cycle) in cycles.iter().enumerate() {
            (if outermost[cycle.part] == number { &mut outer } else { &mut inner }).push(cycle);
        }
        self.edges.iter_mut().for_each(|edge| edge.regions = [0, 0]);
        let mut has_loop = vec![false; self.vertices.len()];
        for (number, cycle) in inner.iter().enumerate() {
            self.put_in_region(cycle, number + 1);
            has_loop[cycle.part] = true;
        }
        let (looped, trees): (Vec<_>, Vec<_>) = outer.into_iter().partition(|c| has_loop[c.part]);
        self.nest(&looped, &inner);
        if !inner.is_empty() {
            let places = Places::among(self, |edge| edge.regions[0] != edge.regions[1]);
            let homes: Vec<usize> =
                trees.iter().map(|tree| places.region_at(self.vertices[tree.part].point)).collect();
            trees.iter().zip(homes).for_each(|(tree, home)| self.put_in_region(tree, home));
        }
        self.regions = vec![Region { is_plate: true, free_motions: Vec::new() }; inner.len() + 1];
        for edge in self.edges.iter().filter(|edge| matches!(edge.condition, Condition::Wall(_))) {
            self.regions[edge.regions[1]].is_plate = false;
        }
    }

    /// Puts each outer cycle in the smallest inner cycle of another part that winds round it.
    fn nest(&mut self, outer: &[&Cycle], inner: &[&Cycle]) {
        let boxes = inner.iter().enumerate().map(|(number, cycle)| {
            let Bounds { low, high } =
                Bounds::of(cycle.sides.iter().map(|s| &self.edges[s.edge].piece));
            GeomWithData::new(Rectangle::from_corners([low.re, low.im], [high.re, high.im]), number)
        });
        let tree = RTree::bulk_load(boxes.collect());
        for cycle in outer {
            let point = self.vertices[cycle.part].point;
            let around = tree.locate_all_at_point(&[point.re, point.im]).map(|item| item.data);
            let home = around
                .filter(|&n| inner[n].part != cycle.part)
                .filter(|&n| self.sum_along(&inner[n].sides, |p| swept_angle(p, point)) > PI)
                .min_by(|&m, &n| inner[m].area.total_cmp(&inner[n].area));
            self.put_in_region(cycle, home.map_or(0, |number| number + 1));
        }
    }

    fn put_in_region(&mut self, cycle: &Cycle, region: usize) {
        for side in &cycle.sides {
            self.edges[side.edge].regions[side.end as usize] = region;
        }
    }

    /// The sum along some sides of a quantity that changes sign with the direction of a piece.
    fn sum_along(&self, sides: &[Arm], of: impl Fn(&Piece) -> f64) -> f64 {
        let sign = |end| if end == End::Start { 1.0 } else { -1.0 };
        sides.iter().map(|side| sign(side.end) * of(&self.edges[side.edge].piece)).sum()
    }

    fn cycles(&self) -> Vec<Cycle> {
        let mut parts = Sets::new(self.vertices.len());
        for edge in &self.edges {
            parts.unite(edge.vertices[0], edge.vertices[1]);
        }
        // The side that arrives along an arm goes on along the arm before it.
        let mut next: Vec<[Option<Arm>; 2]> = vec![[None; 2]; self.edges.len()];
        for vertex in &self.vertices {
            for (arm, before) in vertex.arms.iter().cycle().skip(1).zip(&vertex.arms) {
                next[arm.edge][1 - arm.end as usize] = Some(*before);
            }
        }
        let mut cycles = Vec::new();
        for edge in 0..self.edges.len() {
            for end in End::BOTH {
                let (mut sides, mut side) = (Vec::new(), Arm { edge, end });
                while let Some(after) = next[side.edge][side.end as usize].take() {
                    sides.push(side);
                    side = after;
                }
                if !sides.is_empty() {
                    let first = self.edges[edge].vertices[0];
                    let pole = self.vertices[first].point;
                    let area = self.sum_along(&sides, |piece| swept_area(piece, pole));
                    cycles.push(Cycle { sides, area, part: parts.find(first) });
                }
            }
        }
        cycles
    }
}

/// The vector from one end of a piece to its point at the distance `radius`, or a multiple of it.
fn chord_of(piece: &Piece, end: End, radius: f64) -> Point {
    let chord = |t: f64| if end == End::Start { piece.advance(t) } else { piece.retreat(t) };
    let (mut low, mut high) = (0.0, 1.0);
    if !matches!(piece, Piece::Segment { .. }) {
        while high - low > 1e-6 * high {
            let middle = 0.5 * (low + high);
            *(if chord(middle).norm() < radius { &mut low } else { &mut high }) = middle;
        }
    }
    chord(high)
}

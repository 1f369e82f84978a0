//! The changes that growth makes to a graph: a tip advances, and at last joins something.
//!
//! Pieces are in the graph's frame. Tips keep their order, but edges and vertices may be given new
//! numbers by any change but [`Graph::extend`].

use crate::{Arm, Condition, Edge, EdgePoint, Graph, Leg, Vertex};
use elastic_core::{End, Piece, Point, TipId};

/// A link that would land within this share of its length from a vertex lands on that vertex, so
/// that it leaves no sliver of an edge.
const NEAR_VERTEX: f64 = 1e-3;

/// What a tip is joined to.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Target {
    /// A point of a crack or a wall.
    Edge(EdgePoint),
    /// Another tip.
    Tip(TipId),
}

/// What a join did.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Joined {
    /// Where the link ends, in the graph's frame.
    pub point: Point,
    /// Whether the graph can still be solved. It cannot if the loads on some piece no longer
    /// balance, or if the link ends under a point force.
    pub balanced: bool,
}

impl Graph {
    /// Adds a piece that starts at a tip and points away from it. It becomes the last edge, in that
    /// direction. It must meet nothing.
    ///
    /// # Panics
    ///
    /// If `tip` is no tip.
    pub fn extend(&mut self, tip: TipId, piece: Piece) {
        let index = self.index_of(tip);
        let vertex = self.push_vertex(piece.end());
        self.push_grown(index, piece, vertex);
        self.tips[index].vertex = vertex;
    }

    /// How many edges lead back from a tip, along its own crack, before one that ends on a junction.
    pub fn plain_edges(&self, tip: TipId) -> usize {
        let course = &self.courses[tip.crack];
        let is_plain = |leg: &&Leg| {
            let inner = usize::from((tip.end == End::End) == leg.reversed);
            self.vertices[self.edges[leg.edge].vertices[inner]].arms.len() <= 2
        };
        match tip.end {
            End::Start => course.iter().take_while(is_plain).count(),
            End::End => course.iter().rev().take_while(is_plain).count(),
        }
    }

    /// Replaces the last `count` edges that grew at a tip by one piece, which starts where the
    /// first of them did. The tip moves to its end.
    ///
    /// # Panics
    ///
    /// If `tip` is no tip, or if `count` is more than its [`plain_edges`](Self::plain_edges) or
    /// leaves nothing of its crack.
    pub fn merge_grown(&mut self, tip: TipId, count: usize, piece: Piece) {
        assert!(count <= self.plain_edges(tip), "a junction lies among the edges to be merged");
        assert!(count < self.courses[tip.crack].len(), "only grown edges can be merged");
        let index = self.index_of(tip);
        for _ in 0..count {
            let vertex = self.tips[index].vertex;
            let arm = self.vertices[vertex].arms[0];
            let behind = self.edges[arm.edge].vertices[1 - arm.end as usize];
            self.vertices[behind].arms.retain(|other| other.edge != arm.edge);
            self.tips[index].vertex = behind;
            self.courses[tip.crack].retain(|leg| leg.edge != arm.edge);
            self.remove_edge(arm.edge);
            self.remove_vertex(vertex);
        }
        self.extend(tip, piece);
    }

    /// Joins a tip to a target by a straight link, which must meet nothing on its way and belongs
    /// to the tip's crack. The tip is then no tip, nor is one that the link ends on. The regions
    /// and their free motions are found anew.
    ///
    /// # Panics
    ///
    /// If `tip`, or a tip that is the target, is no tip.
    pub fn join(&mut self, tip: TipId, target: Target) -> Joined {
        let index = self.index_of(tip);
        let start = self.tips[index].vertex;
        let from = self.vertices[start].point;
        let vertex = match target {
            Target::Tip(other) => self.tips[self.index_of(other)].vertex,
            Target::Edge(place) => {
                self.vertex_at(place, NEAR_VERTEX * (self.point(place) - from).norm())
            }
        };
        let Vertex { point, force, .. } = self.vertices[vertex];
        self.push_grown(index, Piece::Segment { from, to: point }, vertex);
        self.tips.retain(|tip| tip.vertex != start && tip.vertex != vertex);
        self.sort_arms(vertex);
        self.find_regions();
        self.find_free_motions();
        Joined { point, balanced: force == Point::ZERO && self.balance().is_ok() }
    }

    fn index_of(&self, tip: TipId) -> usize {
        self.tip_index(tip).unwrap_or_else(|| panic!("{tip} is no tip"))
    }

    fn push_vertex(&mut self, point: Point) -> usize {
        self.vertices.push(Vertex { point, arms: Vec::new(), force: Point::ZERO });
        self.vertices.len() - 1
    }

    /// Adds an edge from the tip at `index` to a vertex, as the next leg of the tip's crack.
    fn push_grown(&mut self, index: usize, piece: Piece, to: usize) {
        let (TipId { crack, end }, from) = (self.tips[index].id, self.tips[index].vertex);
        let Edge { regions, mut condition, .. } = self.edges[self.vertices[from].arms[0].edge];
        if let Condition::Crack(faces) = &mut condition {
            faces.crack = crack;
        }
        let (edge, length) = (self.edges.len(), piece.length());
        let [first, last] = self.span(crack).unwrap_or_default();
        let course = &mut self.courses[crack];
        match end {
            End::Start => {
                course.insert(0, Leg { edge, reversed: true, from: first - length, to: first })
            }
            End::End => course.push(Leg { edge, reversed: false, from: last, to: last + length }),
        }
        self.edges.push(Edge { piece, vertices: [from, to], regions, condition });
        self.vertices[from].arms.push(Arm { edge, end: End::Start });
        self.vertices[to].arms.push(Arm { edge, end: End::End });
    }

    /// The vertex within `reach` of a point of an edge. If neither end is, the edge is split there.
    fn vertex_at(&mut self, place: EdgePoint, reach: f64) -> usize {
        let (point, whole) = (self.point(place), self.edges[place.edge].clone());
        let miss = |vertex: &usize| (self.vertices[*vertex].point - point).norm();
        let nearer = whole.vertices.into_iter().min_by(|a, b| miss(a).total_cmp(&miss(b)));
        if let Some(vertex) = nearer.filter(|vertex| miss(vertex) <= reach) {
            return vertex;
        }
        let (first, second, middle) = (place.edge, self.edges.len(), self.push_vertex(point));
        self.edges[first].piece = whole.piece.part(0.0, place.t);
        self.edges[first].vertices[1] = middle;
        let (piece, far) = (whole.piece.part(place.t, 1.0), whole.vertices[1]);
        self.edges.push(Edge { piece, vertices: [middle, far], ..whole });
        self.rename_arms(far, first, second);
        self.vertices[middle].arms =
            vec![Arm { edge: first, end: End::End }, Arm { edge: second, end: End::Start }];
        let length = self.edges[first].piece.length();
        for course in &mut self.courses {
            for at in (0..course.len()).rev() {
                let leg = course[at];
                if leg.edge == first {
                    let (s, [before, after]) = match leg.reversed {
                        false => (leg.from + length, [first, second]),
                        true => (leg.to - length, [second, first]),
                    };
                    course[at] = Leg { edge: before, to: s, ..leg };
                    course.insert(at + 1, Leg { edge: after, from: s, ..leg });
                }
            }
        }
        middle
    }

    fn rename_arms(&mut self, vertex: usize, old: usize, new: usize) {
        let arms = self.vertices[vertex].arms.iter_mut();
        arms.filter(|arm| arm.edge == old).for_each(|arm| arm.edge = new);
    }

    /// Removes an edge that no course and no remaining vertex names. The last takes its number.
    fn remove_edge(&mut self, edge: usize) {
        self.edges.swap_remove(edge);
        let last = self.edges.len();
        if edge < last {
            for vertex in self.edges[edge].vertices {
                self.rename_arms(vertex, last, edge);
            }
            let legs = self.courses.iter_mut().flatten();
            legs.filter(|leg| leg.edge == last).for_each(|leg| leg.edge = edge);
        }
    }

    /// Removes a vertex that no edge and no tip names. The last takes its number.
    fn remove_vertex(&mut self, vertex: usize) {
        self.vertices.swap_remove(vertex);
        let last = self.vertices.len();
        if vertex < last {
            for arm in &self.vertices[vertex].arms {
                self.edges[arm.edge].vertices[arm.end as usize] = vertex;
            }
            self.tips
                .iter_mut()
                .filter(|tip| tip.vertex == last)
                .for_each(|tip| tip.vertex = vertex);
        }
    }
}

//! From the cracks of the input, and arc lengths along them, to the edges and tips of the graph.

use crate::geometry::leaving;
use crate::{Condition, EdgePoint, Graph, Leg};
use elastic_core::{Crack, Piece, Point, TipFrame, TipId};

/// An arc length is at a vertex if it is within this share of the crack's length from it, which
/// allows for the rounding of a sum over many pieces.
const SAME_LENGTH: f64 = 1e-12;

/// A point of a crack of the input.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct CrackPoint {
    /// Where it is on the graph.
    pub place: EdgePoint,
    /// Whether the edge runs against the crack.
    pub reversed: bool,
}

impl Graph {
    /// A point of an edge, in the graph's frame.
    pub fn point(&self, place: EdgePoint) -> Point {
        let piece = &self.edges[place.edge].piece;
        if place.t == 1.0 { piece.end() } else { piece.point(place.t) }
    }

    /// The place of a tip in [`Graph::tips`], or `None` if that end of its crack is no tip.
    pub fn tip_index(&self, id: TipId) -> Option<usize> {
        self.tips.binary_search_by_key(&id, |tip| tip.id).ok()
    }

    /// The position and direction of the tip at `index` in [`Graph::tips`], in the graph's frame.
    pub fn tip_frame(&self, index: usize) -> TipFrame {
        let vertex = &self.vertices[self.tips[index].vertex];
        let arm = vertex.arms[0];
        TipFrame { origin: vertex.point, direction: -leaving(&self.edges[arm.edge].piece, arm.end) }
    }

    /// The least and the greatest arc length of a crack, or `None` if snapping left nothing of it.
    pub fn span(&self, crack: usize) -> Option<[f64; 2]> {
        let course = &self.courses[crack];
        Some([course.first()?.from, course.last()?.to])
    }

    /// The points of a crack at the arc length `s`: none off the crack or outside the plate, and
    /// one for each side, in order, at a kink or a junction.
    pub fn at_length(&self, crack: usize, s: f64) -> Vec<CrackPoint> {
        let Some([first, last]) = self.span(crack) else { return Vec::new() };
        let slack =
            SAME_LENGTH * first.abs().max(last.abs()) + 8.0 * f64::EPSILON * self.origin.norm();
        let course = &self.courses[crack];
        let legs = course[course.partition_point(|leg| leg.to + slack < s)..].iter();
        let mut points: Vec<CrackPoint> = legs
            .take_while(|leg| leg.from - slack <= s)
            .map(|leg| self.on_leg(leg, s, slack))
            .collect();
        if let [before, after] = points[..]
            && self.runs_smoothly(before, after)
        {
            points.pop();
        }
        points
    }

    fn on_leg(&self, leg: &Leg, s: f64, slack: f64) -> CrackPoint {
        let [before, after] = [s - leg.from, leg.to - s];
        let [behind, ahead] = if leg.reversed { [after, before] } else { [before, after] };
        let t = if behind.min(ahead) <= slack {
            f64::from(u8::from(ahead < behind))
        } else {
            self.edges[leg.edge].piece.parameter_at(behind)
        };
        CrackPoint { place: EdgePoint { edge: leg.edge, t }, reversed: leg.reversed }
    }

    /// Whether two ends of legs meet with no kink and no other arm.
    fn runs_smoothly(&self, before: CrackPoint, after: CrackPoint) -> bool {
        /// The tangents of two pieces of one smooth curve differ by less than this.
        const NO_KINK: f64 = 1e-9;
        let tangent = |at: CrackPoint| {
            self.edges[at.place.edge].piece.tangent(at.place.t)
                * if at.reversed { -1.0 } else { 1.0 }
        };
        let vertex = self.edges[after.place.edge].vertices[usize::from(after.place.t > 0.5)];
        self.vertices[vertex].arms.len() == 2 && (tangent(before) - tangent(after)).norm() < NO_KINK
    }

    /// The crack that a point of an edge belongs to, and its arc length. On a wall it is `None`.
    pub fn length_at(&self, place: EdgePoint) -> Option<(usize, f64)> {
        let edge = &self.edges[place.edge];
        let Condition::Crack(faces) = edge.condition else { return None };
        let leg = self.courses[faces.crack].iter().find(|leg| leg.edge == place.edge)?;
        let along = edge.piece.length_to(place.t);
        Some((faces.crack, if leg.reversed { leg.to - along } else { leg.from + along }))
    }

    /// The piece of a leg, in the direction of its crack and in the graph's frame.
    pub fn piece_of(&self, leg: &Leg) -> Piece {
        let piece = &self.edges[leg.edge].piece;
        if leg.reversed { piece.part(1.0, 0.0) } else { piece.clone() }
    }

    /// The unbroken stretches of a crack as it now is, from its start, in the graph's frame.
    pub fn drawn_crack(&self, crack: usize) -> Vec<Crack> {
        let vertex =
            |leg: &Leg, far: bool| self.edges[leg.edge].vertices[usize::from(far != leg.reversed)];
        let runs = self.courses[crack].chunk_by(|a, b| vertex(a, true) == vertex(b, false));
        runs.filter_map(|run| Crack::unchecked(run.iter().map(|leg| self.piece_of(leg)).collect()))
            .collect()
    }
}

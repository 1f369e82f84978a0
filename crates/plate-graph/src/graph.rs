//! The planar graph that the solver meshes.

use crate::Condition;
use elastic_core::{End, Material, Piece, Point, Stress, TipId};

/// A whole problem, checked and ready to be solved. Two edges meet only at a vertex.
#[derive(Debug, Clone, PartialEq)]
pub struct Graph {
    /// The point of the user's frame that is zero here, so that a distant map keeps its digits.
    pub origin: Point,
    /// Tips, kinks, junctions, corners, point forces and the ends of loads and supports.
    pub vertices: Vec<Vertex>,
    /// The smooth pieces between them.
    pub edges: Vec<Edge>,
    /// The ends of cracks that lie on nothing, sorted by their names. The tip of a spur, where a
    /// crack runs out and back, is a vertex with one arm that has no name and is not among them.
    pub tips: Vec<FreeEnd>,
    /// The parts into which the edges cut the plane. The first is the unbounded one.
    pub regions: Vec<Region>,
    /// The stress far away in an infinite plate. It is zero in a finite one, whose walls carry it.
    pub far_field: Stress,
    /// The diagonal of a box about the outline, if the plate is finite.
    pub diagonal: Option<f64>,
    /// The elastic constants. They are there whenever the stress depends on them.
    pub material: Option<Material>,
    /// The number of entries that prescribe a displacement, each of which has a reaction.
    pub supports: usize,
    /// The largest of the stresses, tractions and pressures given, and of each force over the
    /// plate's diagonal. The solver adds the reactions to get the σ of the tolerance's scales.
    pub stress_scale: f64,
    /// The largest force given: a point force, a pin force, or the resultant of a traction.
    pub force_scale: f64,
    /// The initial length of each crack of the input. Cracks that merely continue one another end
    /// to end each have the length of the whole.
    pub crack_lengths: Vec<f64>,
    /// For each crack of the input, the edges along it from its start to its end, with what has
    /// grown from it. There are gaps where it left the plate.
    pub courses: Vec<Vec<Leg>>,
}

/// One edge, as a part of a crack of the input.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Leg {
    /// The number of the edge. A stretch that was given twice is a leg of both its cracks.
    pub edge: usize,
    /// Whether the edge runs against the crack.
    pub reversed: bool,
    /// The arc length s at which the leg begins, from the start that the input gave. It is
    /// negative on what was added to that start.
    pub from: f64,
    /// The greater arc length at which it ends.
    pub to: f64,
}

/// A point of an edge.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct EdgePoint {
    /// The number of the edge.
    pub edge: usize,
    /// The parameter of its piece, from 0 to 1.
    pub t: f64,
}

/// A point where edges end.
#[derive(Debug, Clone, PartialEq)]
pub struct Vertex {
    /// The pieces of its edges end here, to rounding.
    pub point: Point,
    /// The edges that leave it, in anticlockwise order. A tip has one.
    pub arms: Vec<Arm>,
    /// The point force that acts here on the outline, or zero.
    pub force: Point,
}

/// One end of an edge.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Arm {
    /// The number of the edge.
    pub edge: usize,
    /// The end of that edge's piece.
    pub end: End,
}

/// A smooth piece of a crack or a boundary, between two different vertices.
#[derive(Debug, Clone, PartialEq)]
pub struct Edge {
    /// Its shape. A wall has the plate on its left. A crack's edge may run either way.
    pub piece: Piece,
    /// The vertices at its start and its end.
    pub vertices: [usize; 2],
    /// The regions on its left and its right, which are the same unless it lies on a loop.
    pub regions: [usize; 2],
    /// What holds on it.
    pub condition: Condition,
}

/// A crack tip.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct FreeEnd {
    /// The crack and the end that it has in the input.
    pub id: TipId,
    /// Its vertex, which has one arm.
    pub vertex: usize,
}

/// A connected part of the plane.
#[derive(Debug, Clone, PartialEq)]
pub struct Region {
    /// Whether it is a part of the plate, and not a hole or the outside.
    pub is_plate: bool,
    /// A basis of its rigid motions that no prescribed displacement on its walls forbids. This
    /// holds for a hole too, as if it were filled. The unbounded region has none. Without contact,
    /// the loads do no work on any of them.
    pub free_motions: Vec<RigidMotion>,
}

/// The displacement `shift` + i·`turn`·(z − `center`).
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct RigidMotion {
    /// The point about which it turns.
    pub center: Point,
    /// The displacement of that point.
    pub shift: Point,
    /// The angle, scaled so that the region's points move by about 1.
    pub turn: f64,
}

impl RigidMotion {
    /// The displacement at `point`.
    pub fn at(&self, point: Point) -> Point {
        self.shift + Point::new(0.0, self.turn) * (point - self.center)
    }
}

//! The loads and supports of one edge.

use elastic_core::{Point, Stress};

/// What holds on an edge.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Condition {
    /// It has the plate on both sides.
    Crack(Faces),
    /// It is a part of the outline or of a hole.
    Wall(Wall),
}

/// The two faces of a crack.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Faces {
    /// The number of the crack in the input.
    pub crack: usize,
    /// The pressure between the faces. A positive one opens them.
    pub pressure: f64,
    /// Coulomb's coefficient, or `None` if the faces may overlap.
    pub friction: Option<f64>,
}

/// A stretch of a boundary.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Wall {
    /// The number of its hole, or `None` on the outline.
    pub hole: Option<usize>,
    /// The whole traction on the plate. It is ignored in a component that is prescribed.
    pub traction: Traction,
    /// The prescribed u_x and u_y.
    pub held: [Option<f64>; 2],
    /// The number of the reaction that it adds to, if a component is prescribed.
    pub support: Option<usize>,
}

/// The traction σ·n + (p·n)·n + t₀ + t_x·(x − x₀) + t_y·(y − y₀) + t_θ·θ, where n points out of the
/// plate and θ is its angle from n₀.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Traction {
    /// σ. A pressure q is the stress −q in every direction.
    pub stress: Stress,
    /// p, which is 2F/πR on the half of a hole of radius R that a pin's force F faces.
    pub pin: Point,
    /// x₀ + iy₀.
    pub origin: Point,
    /// t₀.
    pub uniform: Point,
    /// t_x and t_y.
    pub gradient: [Point; 2],
    /// t_θ, which makes a traction vary linearly along an arc.
    pub turning: Point,
    /// n₀, the normal at the middle of that arc.
    pub facing: Point,
}

impl Traction {
    /// Its value at `point`, where the unit vector `normal` points out of the plate.
    pub fn at(&self, point: Point, normal: Point) -> Point {
        let from_origin = point - self.origin;
        self.stress.mean() * normal
            + self.stress.deviator() * normal.conj()
            + (self.pin * normal.conj()).re * normal
            + self.uniform
            + self.gradient[0] * from_origin.re
            + self.gradient[1] * from_origin.im
            + self.turning * (normal * self.facing.conj()).arg()
    }
}

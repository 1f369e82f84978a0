//! The parts of a plate as its user describes them: shapes, holes, loaded edges and forces.
//!
//! They are plain values, with the keys of a case file. They are checked together, when the plate
//! is built. Points and vectors are `[x, y]`, and forces are per unit thickness.

/// A closed curve: the outline of a plate, or the wall of a hole.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Shape {
    /// `[x0, y0, x1, y1]`, two opposite corners of a rectangle whose sides follow the axes.
    Rectangle([f64; 4]),
    /// A circle.
    Circle {
        /// Its centre.
        center: [f64; 2],
        /// Its radius.
        radius: f64,
    },
    /// Corners in either direction. The last is joined to the first, which need not be repeated.
    Corners(Vec<Corner>),
}

impl Shape {
    /// The rectangle with the opposite corners (`x0`, `y0`) and (`x1`, `y1`).
    pub const fn rectangle(x0: f64, y0: f64, x1: f64, y1: f64) -> Self {
        Self::Rectangle([x0, y0, x1, y1])
    }

    /// The circle about `center`.
    pub const fn circle(center: [f64; 2], radius: f64) -> Self {
        Self::Circle { center, radius }
    }

    /// Straight sides through `points`, and back to the first.
    pub fn polygon(points: &[[f64; 2]]) -> Self {
        Self::Corners(points.iter().copied().map(Corner::new).collect())
    }
}

/// A corner of a [`Shape`], with the side that leaves it.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Corner {
    /// Where it is.
    pub point: [f64; 2],
    /// The angle by which the side to the next corner turns, in radians, anticlockwise positive.
    /// The side is straight if this is zero, and otherwise a circular arc.
    pub turn: f64,
}

impl Corner {
    /// A corner from which a straight side leaves.
    pub const fn new(point: [f64; 2]) -> Self {
        Self { point, turn: 0.0 }
    }

    /// A corner from which an arc leaves that turns by `turn` radians, anticlockwise positive.
    pub const fn arc(point: [f64; 2], turn: f64) -> Self {
        Self { point, turn }
    }
}

/// A hole in the plate, with what acts on its wall.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Hole {
    /// Its wall.
    pub shape: Shape,
    /// The pressure on its wall.
    pub pressure: f64,
    /// The force of a pin in a circular hole: a radial pressure that goes as the cosine over the
    /// half of the wall that faces the force.
    pub force: Option<[f64; 2]>,
    /// The prescribed u_x of the whole wall.
    pub u_x: Option<f64>,
    /// The prescribed u_y of the whole wall.
    pub u_y: Option<f64>,
}

impl Hole {
    /// A hole with a free wall.
    pub const fn new(shape: Shape) -> Self {
        Self { shape, pressure: 0.0, force: None, u_x: None, u_y: None }
    }

    /// The same hole, with this pressure on its wall.
    #[must_use]
    pub fn with_pressure(self, pressure: f64) -> Self {
        Self { pressure, ..self }
    }

    /// The same hole, with a pin that bears on it with this force.
    #[must_use]
    pub fn with_force(self, force: [f64; 2]) -> Self {
        Self { force: Some(force), ..self }
    }

    /// The same hole, with its wall moved by `u_x` along x.
    #[must_use]
    pub fn with_u_x(self, u_x: f64) -> Self {
        Self { u_x: Some(u_x), ..self }
    }

    /// The same hole, with its wall moved by `u_y` along y.
    #[must_use]
    pub fn with_u_y(self, u_y: f64) -> Self {
        Self { u_y: Some(u_y), ..self }
    }
}

/// A side of a rectangular plate.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Side {
    /// The side with the least x.
    Left,
    /// The side with the greatest x.
    Right,
    /// The side with the least y.
    Bottom,
    /// The side with the greatest y.
    Top,
}

/// A stretch of the outline.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Stretch {
    /// A whole side of a rectangle.
    Side(Side),
    /// The outline between two of its points, the shorter way round.
    Between {
        /// The first point.
        from: [f64; 2],
        /// The second point.
        to: [f64; 2],
    },
}

/// A stretch of the outline with a load or a support of its own: a case file's `[[edge]]`.
///
/// A component of displacement that is not prescribed has the traction given here, or none.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct PlateEdge {
    /// Where it is.
    pub stretch: Stretch,
    /// The traction, a stress: uniform, or the value at the stretch's `from`.
    pub traction: Option<[f64; 2]>,
    /// The traction at the stretch's `to`, if it varies linearly between the two points.
    pub traction_to: Option<[f64; 2]>,
    /// The prescribed u_x.
    pub u_x: Option<f64>,
    /// The prescribed u_y.
    pub u_y: Option<f64>,
}

impl PlateEdge {
    /// A free stretch of the outline.
    pub const fn new(stretch: Stretch) -> Self {
        Self { stretch, traction: None, traction_to: None, u_x: None, u_y: None }
    }

    /// A free side of a rectangular plate.
    pub const fn side(side: Side) -> Self {
        Self::new(Stretch::Side(side))
    }

    /// The free stretch between two points of the outline, the shorter way round.
    pub const fn between(from: [f64; 2], to: [f64; 2]) -> Self {
        Self::new(Stretch::Between { from, to })
    }

    /// The same stretch, under a uniform traction.
    #[must_use]
    pub const fn with_traction(self, traction: [f64; 2]) -> Self {
        Self { traction: Some(traction), traction_to: None, ..self }
    }

    /// The same stretch, under a traction that varies linearly from its first point to its second.
    #[must_use]
    pub const fn with_linear_traction(self, from: [f64; 2], to: [f64; 2]) -> Self {
        Self { traction: Some(from), traction_to: Some(to), ..self }
    }

    /// The same stretch, moved by `u_x` along x.
    #[must_use]
    pub const fn with_u_x(self, u_x: f64) -> Self {
        Self { u_x: Some(u_x), ..self }
    }

    /// The same stretch, moved by `u_y` along y.
    #[must_use]
    pub const fn with_u_y(self, u_y: f64) -> Self {
        Self { u_y: Some(u_y), ..self }
    }
}

/// A point force on the outline.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Force {
    /// Where it acts.
    pub at: [f64; 2],
    /// The force per unit thickness.
    pub value: [f64; 2],
}

impl Force {
    /// The force `value` at the point `at`.
    pub const fn new(at: [f64; 2], value: [f64; 2]) -> Self {
        Self { at, value }
    }
}

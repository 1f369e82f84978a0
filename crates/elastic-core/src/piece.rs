//! The smooth pieces that a crack is made of.

use crate::{Curve, Point, rising_root};

/// A search for a parameter ends at steps this short, a little above the rounding of a curve's series.
pub(crate) const PARAMETER_PRECISION: f64 = 1e-14;

/// A smooth stretch of a crack, with a parameter t that runs from 0 to 1.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Piece {
    /// A straight line.
    Segment {
        /// The point at t = 0.
        from: Point,
        /// The point at t = 1.
        to: Point,
    },
    /// A circular arc.
    Arc {
        /// The centre of the circle.
        center: Point,
        /// The vector from the centre to the point at t = 0.
        radial: Point,
        /// The angle swept, in radians. Anticlockwise is positive.
        sweep: f64,
    },
    /// Any other smooth curve.
    Curve(Curve),
}

impl Piece {
    /// The point at t = 0.
    pub fn start(&self) -> Point {
        match self {
            Self::Segment { from, .. } => *from,
            Self::Arc { center, radial, .. } => center + radial,
            Self::Curve(curve) => curve.start(),
        }
    }

    /// The point at t = 1.
    pub fn end(&self) -> Point {
        match self {
            Self::Segment { to, .. } => *to,
            _ => self.point(1.0),
        }
    }

    /// The point at `t`.
    pub fn point(&self, t: f64) -> Point {
        self.start() + self.advance(t)
    }

    /// The vector from the start to the point at `t`, free of the rounding of large coordinates.
    pub fn advance(&self, t: f64) -> Point {
        match self {
            Self::Segment { from, to } => t * (to - from),
            Self::Arc { radial, sweep, .. } => {
                let half = 0.5 * t * sweep;
                radial * Point::cis(half) * Point::new(0.0, 2.0 * half.sin())
            }
            Self::Curve(curve) => curve.advance(t),
        }
    }

    /// The vector from the end to the point at 1 − `t`, precise for a small `t` too.
    pub fn retreat(&self, t: f64) -> Point {
        match self {
            Self::Curve(curve) => curve.retreat(t),
            Self::Segment { .. } => -self.advance(t),
            Self::Arc { .. } => self.part(1.0, 0.0).advance(t),
        }
    }

    /// dz/dt at `t`, a length.
    pub fn velocity(&self, t: f64) -> Point {
        match self {
            Self::Segment { from, to } => to - from,
            Self::Arc { radial, sweep, .. } => {
                radial * Point::cis(t * sweep) * Point::new(0.0, *sweep)
            }
            Self::Curve(curve) => curve.velocity(t),
        }
    }

    /// The unit tangent at `t`, toward larger t.
    pub fn tangent(&self, t: f64) -> Point {
        // A grown path leaves its kink at zero speed, as its parameter is a root of the length.
        let standstill = 1e-7 * self.velocity(0.5).norm();
        let velocity = [0.0, 1e-6, 1e-4, 1e-2]
            .into_iter()
            .map(|margin| self.velocity(t.clamp(margin, 1.0 - margin)))
            .find(|velocity| velocity.norm() > standstill)
            .unwrap_or_else(|| self.advance(1.0));
        velocity / velocity.norm()
    }

    /// The arc length.
    pub fn length(&self) -> f64 {
        self.length_to(1.0)
    }

    /// The arc length from the start to `t`.
    pub fn length_to(&self, t: f64) -> f64 {
        match self {
            Self::Curve(curve) => curve.length_to(t),
            _ => t * self.velocity(0.0).norm(),
        }
    }

    /// The stretch from the parameter `from` to `to`. With `from` above `to` it runs backward.
    #[must_use]
    pub fn part(&self, from: f64, to: f64) -> Self {
        let at = |t: f64| if t == 1.0 { self.end() } else { self.point(t) };
        match self {
            Self::Segment { .. } => Self::Segment { from: at(from), to: at(to) },
            Self::Arc { center, radial, sweep } => Self::Arc {
                center: *center,
                radial: radial * Point::cis(from * sweep),
                sweep: (to - from) * sweep,
            },
            Self::Curve(curve) => Self::Curve(Curve::from_velocity(at(from), curve.terms(), |t| {
                (to - from) * curve.velocity(from + t * (to - from))
            })),
        }
    }

    /// A piece of the same kind and nearly the same shape that runs between two other points.
    #[doc(hidden)]
    #[must_use]
    pub fn with_ends(&self, from: Point, to: Point) -> Self {
        let chord = self.advance(1.0);
        match self {
            Self::Segment { .. } => Self::Segment { from, to },
            Self::Arc { radial, sweep, .. } => {
                let radial = radial * ((to - from) / chord);
                Self::Arc { center: from - radial, radial, sweep: *sweep }
            }
            Self::Curve(curve) => Self::Curve(Curve::from_velocity(from, curve.terms(), |t| {
                curve.velocity(t) + (to - from - chord)
            })),
        }
    }

    /// The parameter t at the arc length `s` from the start, or the nearer end if there is none.
    #[doc(hidden)]
    pub fn parameter_at(&self, s: f64) -> f64 {
        let length = self.length();
        let share = (s / length).clamp(0.0, 1.0);
        if !matches!(self, Self::Curve(_)) || share == 0.0 || share == 1.0 {
            return share;
        }
        let excess = |t: f64| [self.length_to(t) - s, self.velocity(t).norm()];
        rising_root([0.0, 1.0], share, PARAMETER_PRECISION, excess)
    }

    /// The image under z → `scale`·(z − `origin`). A complex scale turns as well as stretches.
    #[must_use]
    pub fn mapped(&self, origin: Point, scale: Point) -> Self {
        let map = |z: &Point| scale * (z - origin);
        match self {
            Self::Segment { from, to } => Self::Segment { from: map(from), to: map(to) },
            Self::Arc { center, radial, sweep } => {
                Self::Arc { center: map(center), radial: scale * radial, sweep: *sweep }
            }
            Self::Curve(curve) => Self::Curve(curve.mapped(origin, scale)),
        }
    }
}

//! The stress at a point.

use crate::Point;
use num_complex::Complex64;

/// The in-plane stress at a point, in units of stress. Tension is positive.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Stress {
    /// σxx.
    pub xx: f64,
    /// σyy.
    pub yy: f64,
    /// σxy.
    pub xy: f64,
}

impl Stress {
    /// The stress with the given [`mean`](Self::mean) and [`deviator`](Self::deviator).
    pub fn from_parts(mean: f64, deviator: Complex64) -> Self {
        Self { xx: mean + deviator.re, yy: mean - deviator.re, xy: deviator.im }
    }

    /// (σxx + σyy)/2.
    pub fn mean(&self) -> f64 {
        0.5 * (self.xx + self.yy)
    }

    /// (σxx − σyy)/2 + iσxy.
    pub fn deviator(&self) -> Complex64 {
        Complex64::new(0.5 * (self.xx - self.yy), self.xy)
    }

    /// The components in axes whose x points along the unit vector `direction`.
    #[must_use]
    pub fn in_axes(&self, direction: Point) -> Self {
        Self::from_parts(self.mean(), self.deviator() * (direction * direction).conj())
    }
}

impl std::ops::Add for Stress {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { xx: self.xx + other.xx, yy: self.yy + other.yy, xy: self.xy + other.xy }
    }
}

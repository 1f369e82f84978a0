//! The Williams expansion of the stress ahead of a tip.

use crate::Stress;
use std::f64::consts::TAU;

/// The first Williams coefficients of a tip, in its [`TipFrame`](crate::TipFrame).
///
/// At the distance r straight ahead, σyy = K_I/√(2πr) − pressure + b_I·√(r/2π) + … and
/// σxy = K_II/√(2πr) + b_II·√(r/2π) + …, and T is the constant term of σxx.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
#[non_exhaustive]
pub struct Williams {
    /// K_I, in stress·√length. A positive one opens the tip.
    pub k_i: f64,
    /// K_II, in stress·√length. A positive one turns the tip to its right.
    pub k_ii: f64,
    /// T, a stress. Tension is positive.
    pub t: f64,
    /// b_I, in stress/√length.
    pub b_i: f64,
    /// b_II, in stress/√length.
    pub b_ii: f64,
}

impl Williams {
    /// The expansion with these coefficients.
    pub const fn new(k_i: f64, k_ii: f64, t: f64, b_i: f64, b_ii: f64) -> Self {
        Self { k_i, k_ii, t, b_i, b_ii }
    }

    /// The stress of these terms at the distance `r` ahead of a straight tip whose faces are
    /// free, in the tip's frame (Ghelichi and Kamrin, the close field of Method I).
    pub fn stress_ahead(&self, r: f64) -> Stress {
        let terms = |k: f64, b: f64| (k + b * r) / (TAU * r).sqrt();
        let yy = terms(self.k_i, self.b_i);
        Stress { xx: yy + self.t, yy, xy: terms(self.k_ii, self.b_ii) }
    }
}

//! The path λ(x) = αx + βx^(3/2) + γx².

use elastic_core::Pair;

/// The path y = λ(x) = αx + βx^(3/2) + γx² of the left crack's inner tip, which starts at the
/// origin. The right crack's path is its image under a half turn.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
#[non_exhaustive]
pub struct PathConstants {
    /// α, the slope of the kink. A positive one points up.
    pub alpha: f64,
    /// β, in 1/√length.
    pub beta: f64,
    /// γ, in 1/length.
    pub gamma: f64,
}

/// Which way the inner tips first turn.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Tendency {
    /// Each turns toward the line of the other crack.
    Attract,
    /// Each turns away from it.
    Repel,
    /// They do not kink.
    Straight,
}

impl PathConstants {
    /// The path with these constants. The default is straight ahead.
    pub const fn new(alpha: f64, beta: f64, gamma: f64) -> Self {
        Self { alpha, beta, gamma }
    }

    /// λ(x), a length, for a length `x` that is not negative.
    pub fn deflection(&self, x: f64) -> f64 {
        x * (self.alpha + self.beta * x.sqrt() + self.gamma * x)
    }

    /// λ′(x), for a length `x` that is not negative.
    pub fn slope(&self, x: f64) -> f64 {
        self.alpha + 1.5 * self.beta * x.sqrt() + 2.0 * self.gamma * x
    }

    /// The angle of the kink in radians, anticlockwise from the +x axis.
    pub fn kink_angle(&self) -> f64 {
        self.alpha.atan()
    }

    /// Whether the kink takes the tips of `pair` toward each other.
    pub fn tendency(&self, pair: &Pair) -> Tendency {
        if self.alpha == 0.0 || pair.offset() == 0.0 {
            Tendency::Straight
        } else if (self.alpha > 0.0) == (pair.offset() > 0.0) {
            Tendency::Attract
        } else {
            Tendency::Repel
        }
    }

    /// The same path with `length` as the unit of length.
    pub(crate) fn in_units_of(&self, length: f64) -> Self {
        Self::new(self.alpha, self.beta * length.sqrt(), self.gamma * length)
    }

    pub(crate) fn is_finite(&self) -> bool {
        [self.alpha, self.beta, self.gamma].iter().all(|value| value.is_finite())
    }
}

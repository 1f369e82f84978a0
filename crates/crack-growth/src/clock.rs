//! The parameter of a step.
//!
//! Each law measures growth by a length of its own, its *time* t, which starts from zero at each
//! event. After a kink everything is smooth in v = √t but not in t, so a step's parameter x, which
//! runs from 0 to 1, is linear in v.

/// The stretch of time that a step covers.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Clock {
    /// v at the start of the step.
    pub root: f64,
    /// The increase of v over the step.
    pub width: f64,
}

impl Clock {
    pub(crate) fn root_at(&self, x: f64) -> f64 {
        self.root + x * self.width
    }

    /// The time from the start of the step to `x`.
    pub(crate) fn elapsed(&self, x: f64) -> f64 {
        x * self.width * (self.root + self.root_at(x))
    }

    /// dt/dx.
    pub(crate) fn speed(&self, x: f64) -> f64 {
        2.0 * self.root_at(x) * self.width
    }

    /// The parameter at which v is `root`.
    pub(crate) fn parameter(&self, root: f64) -> f64 {
        (root - self.root) / self.width
    }
}

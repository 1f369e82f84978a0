//! The accuracy that a caller asks for, and whether it was reached.

use crate::InputError;

/// A wanted error, relative to the scale of each result. The default is 1e-6.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub struct Tolerance(f64);

impl Tolerance {
    /// Accepts a positive value of at most 1. One that a solver cannot reach is not an error:
    /// its result then has the status [`Status::Unresolved`].
    pub fn new(relative: f64) -> Result<Self, InputError> {
        InputError::positive("the tolerance", relative)?;
        InputError::within("the tolerance", relative, 0.0, 1.0).map(Self)
    }

    /// The relative error wanted, without a unit.
    pub const fn get(self) -> f64 {
        self.0
    }
}

impl Default for Tolerance {
    fn default() -> Self {
        Self(1e-6)
    }
}

/// Whether a result meets the [`Tolerance`] that was asked for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// The estimated error is within the tolerance.
    Converged,
    /// It is not. The result is the best that was found, and carries its estimated error.
    Unresolved,
}

impl Status {
    /// `Converged` if `error` is at most `allowed`. An error that is not a number never is.
    pub fn of(error: f64, allowed: f64) -> Self {
        if error <= allowed { Self::Converged } else { Self::Unresolved }
    }
}

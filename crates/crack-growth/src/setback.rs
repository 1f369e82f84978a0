//! Why an attempt at a step was not taken.

use crack_bem::SolveError;

/// A change of the fronts that a law advances.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Turnover {
    Starts(usize),
    Rests(usize),
}

#[derive(Debug, Clone)]
pub(crate) enum Setback {
    /// The step must be tried again with this share of its width.
    Shorten(f64),
    /// The law has changed its terms, and the same step must be tried again.
    Repeat,
    /// The law's fronts cannot go on together, and must change before any step.
    Turnover(Turnover),
    /// The elastic solver gave no result.
    Unsolved(SolveError),
}

impl From<SolveError> for Setback {
    fn from(error: SolveError) -> Self {
        Self::Unsolved(error)
    }
}

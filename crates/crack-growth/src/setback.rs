//! Why an attempt at a step was not taken.

use crack_bem::SolveError;

#[derive(Debug, Clone)]
pub(crate) enum Setback {
    /// The step must be tried again with this share of its width.
    Shorten(f64),
    /// The law has changed its terms, and the same step must be tried again.
    Repeat,
    /// The elastic solver gave no result.
    Unsolved(SolveError),
}

impl From<SolveError> for Setback {
    fn from(error: SolveError) -> Self {
        Self::Unsolved(error)
    }
}

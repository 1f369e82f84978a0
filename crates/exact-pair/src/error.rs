//! Why the series solver refuses a problem.

use elastic_core::{Contacts, InputError};

/// The most cracks that [`solve`](crate::solve) takes. The system is dense, so more would
/// starve each of terms.
pub const MAX_CRACKS: usize = 32;

/// A problem that the series solver cannot take.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum SolveError {
    /// The load describes no elastic problem.
    #[error(transparent)]
    Input(#[from] InputError),
    /// Some cracks cross, touch or coincide.
    #[error(transparent)]
    Contacts(#[from] Contacts),
    /// There is no crack, or there are too many.
    #[error("the series solver takes 1 to {MAX_CRACKS} cracks, but was given {count}")]
    CrackCount {
        /// The number of cracks given.
        count: usize,
    },
    /// A crack is kinked or curved.
    #[error("crack {crack} is not one straight segment, which the series solver needs")]
    NotStraight {
        /// The number of the crack, from 0.
        crack: usize,
    },
    /// Cracks are so close that their equations cannot be told apart in doubles.
    #[error("the cracks are too close to each other for the series solver")]
    TooClose,
}

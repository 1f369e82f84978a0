//! What every kind of result may say beside its numbers.

use elastic_core::TipId;

/// Something that makes a result doubtful as physics, though it is right as mathematics.
#[derive(Debug, Clone, Copy, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Warning {
    /// K_I is negative beyond its error.
    #[error("{tip} has K_I = {k_i:.4e}: its faces would overlap, and contact is not modelled")]
    #[non_exhaustive]
    ClosedTip {
        /// The tip.
        tip: TipId,
        /// Its K_I, in stress·√length.
        k_i: f64,
    },
}

/// Counts of the work done, which do not depend on the number of threads.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub struct Work {
    /// The real unknowns of the finest solve.
    pub unknowns: usize,
    /// The iterations of conjugate gradients over all solves. Dense solves have none.
    pub iterations: usize,
}

/// How the two faces of a crack lie against each other.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum FaceState {
    /// They are apart.
    Open,
    /// They touch and slide.
    Slip,
    /// They touch, and friction holds them.
    Stick,
}

/// A stretch of an edge whose faces are in one state.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Zone {
    /// The number of the edge.
    pub edge: usize,
    /// The parameter of its piece at which the stretch starts.
    pub from: f64,
    /// The one at which it ends.
    pub to: f64,
    /// The state.
    pub state: FaceState,
}

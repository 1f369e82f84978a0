//! What the library refuses.

use crate::{
    CrackName, GrowError, InputError, Method, PlateError, SetupError, SolveError, Steps, Sweep,
    TipId,
};

/// A job that has no result at all. Every other error of the mechanics converts to it.
///
/// Most are bad input. [`SolveError::IllConditioned`] and [`SolveError::ContactUnsettled`] are
/// sound input that the solver cannot resolve,
/// [`SolveError::OutOfMemory`] is a solve that would not fit, and [`SolveError::Cancelled`]
/// is the caller's own wish. A result that merely misses the tolerance is no error, but has a
/// [`Status`](crate::Status) that says so.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A single value describes no elastic problem.
    #[error(transparent)]
    Input(#[from] InputError),
    /// The paper's methods do not take this load or length.
    #[error(transparent)]
    Setup(#[from] SetupError),
    /// The cracks cannot be solved.
    #[error(transparent)]
    Solve(#[from] SolveError),
    /// The cracks cannot be grown.
    #[error(transparent)]
    Grow(#[from] GrowError),
    /// A name is not that of a [`Method`].
    #[error("the methods are {}", Vec::from_iter(Method::ALL.iter().map(|m| m.name())).join(", "))]
    UnknownMethod,
    /// A range has too few values to include both its ends.
    #[error("a count of {count} is too few to include both ends of the range")]
    TooFewSteps {
        /// The number of values asked for.
        count: usize,
    },
    /// A sweep has more than [`Sweep::MAX_POINTS`] points.
    #[error("the sweep has {points} points, but the limit is ten million ({})", Sweep::MAX_POINTS)]
    SweepTooLarge {
        /// The number of points asked for.
        points: u128,
    },
    /// A trace has no points.
    #[error("trace {trace} has no points")]
    EmptyTrace {
        /// The number of the trace, from 0.
        trace: usize,
    },
    /// A trace lies near no tip, as when its origin or its units are not those of the cracks.
    #[error("trace {trace} comes no nearer to a tip than {distance:.3e}")]
    StrayTrace {
        /// The number of the trace, from 0.
        trace: usize,
        /// The least distance between the trace and a tip, a length.
        distance: f64,
    },
    /// A trace leaves a tip that is held fixed.
    #[error("trace {trace} belongs to {tip}, which does not grow")]
    TraceOfFixedTip {
        /// The number of the trace, from 0.
        trace: usize,
        /// The tip that it leaves.
        tip: TipId,
    },
    /// The parts of a plate pose no elastic problem.
    #[error(transparent)]
    Plate(#[from] PlateError),
    /// A range has more than [`Steps::MAX_COUNT`] values.
    #[error("a range has {count} values, but the limit is {}", Steps::MAX_COUNT)]
    TooManySteps {
        /// The number of values asked for.
        count: usize,
    },
    /// An opening is asked of a plate that has no material.
    #[error("an opening needs a material, and the plate has none")]
    NoMaterial,
    /// An opening is asked for where a crack has no point in the plate.
    #[error("{crack} has no point in the plate at s = {s}; it runs from s = {from} to {to}")]
    OffCrack {
        /// The crack.
        crack: CrackName,
        /// The arc length asked for.
        s: f64,
        /// The least arc length on the crack.
        from: f64,
        /// The greatest.
        to: f64,
    },
}

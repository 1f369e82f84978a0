//! Why cracks cannot be grown, and what casts doubt on a path.

use crack_bem::SolveError;
use elastic_core::{InputError, Point, TipId};

/// The most cracks of one growth. Every step solves them all some twenty times.
pub const MAX_GROWING_CRACKS: usize = 5_000;

/// A problem that has no path at all. A growth that cannot keep its tolerance is not an error: it
/// is returned, with the status [`Unresolved`](elastic_core::Status::Unresolved).
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum GrowError {
    /// A number of the plan is not usable.
    #[error(transparent)]
    Input(#[from] InputError),
    /// The cracks as given cannot be solved.
    #[error(transparent)]
    Solve(#[from] SolveError),
    /// There are more cracks than [`MAX_GROWING_CRACKS`].
    #[error("there are {count} cracks, and growth takes at most {MAX_GROWING_CRACKS}")]
    TooManyCracks {
        /// The number of cracks.
        count: usize,
    },
    /// The plan names a tip of a crack that does not exist.
    #[error("{tip} is marked to grow, but there is no such crack")]
    NoSuchTip {
        /// The tip.
        tip: TipId,
    },
    /// The plan lets no tip grow.
    #[error("no tip is marked to grow")]
    NoTips,
    /// Every tip that may grow is closed from the start.
    #[error("this load opens none of the tips that may grow: all are closed from the start")]
    AllClosed,
    /// The plan has a coefficient of Paris's law, but another law than the power law.
    #[error("a Paris coefficient counts cycles under the power law only; choose that law")]
    ParisNeedsPowerLaw,
    /// Every end that may grow lies on a crack or a boundary, or there are no cracks.
    #[error("there is no tip to grow: no end that may grow lies free in the plate")]
    NoFreeTips,
    /// The cycles would not fit a double.
    #[error(
        "the Paris coefficient and the exponent give a rate of growth beyond 1e±200 a cycle; check their units"
    )]
    CyclesOutOfRange,
}

/// What kept a growth from holding its tolerance any further.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Obstacle {
    /// The finest runs still differ by more than the tolerance.
    #[error("the finest runs part there, as the path amplifies small errors")]
    RunsDisagree,
    /// The tolerance is finer than rounding allows.
    #[error("the tolerance is finer than double precision allows")]
    Rounding,
    /// Rounding hides a ligament from the elastic solver.
    #[error("the cracks come too close together to be solved in double precision")]
    IllConditioned,
    /// The grown cracks pass a limit of the elastic solver.
    #[error("the grown cracks are too many pieces for the solver")]
    TooLarge,
    /// The elastic solver refused the grown cracks for another reason.
    #[error("the elastic problem of the grown cracks has no solution")]
    NoSolution,
    /// The faces of a crack do not settle on one state of contact.
    #[error("the states of contact cycle, and may have no unique answer")]
    ContactUnsettled,
    /// No step was short enough to be solved within its share of the tolerance.
    #[error("no step is short enough to follow the path")]
    StepsVanish,
    /// A run took its largest number of steps.
    #[error("the path needs too many steps")]
    TooManySteps,
    /// No rates were found that keep the leading tips tied and all others behind them.
    #[error("the tips that lead there cannot be told apart")]
    UndecidedTie,
}

/// Something that makes a path doubtful as physics, though it is right as mathematics.
#[derive(Debug, Clone, Copy, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Warning {
    /// K_I of a tip is negative beyond its error.
    #[error(
        "{tip} has a negative K_I after {s:.4} of growth: its faces would overlap, contact is not modelled, and it does not grow"
    )]
    #[non_exhaustive]
    ClosedTip {
        /// The tip.
        tip: TipId,
        /// The length of the longest path at that moment.
        s: f64,
    },
    /// A tip that may not grow has become more critical than those that do. It is given once.
    #[error(
        "{tip} is held fixed, but is more critical than the growing tips after {s:.4} of growth"
    )]
    #[non_exhaustive]
    HeldTipLeads {
        /// The tip.
        tip: TipId,
        /// The length of the longest path at that moment.
        s: f64,
    },
    /// A tip has stopped just short of a crack.
    #[error(
        "{tip} has met crack {crack} and stops there; the ligament between them is taken as unbroken"
    )]
    #[non_exhaustive]
    MetCrack {
        /// The tip.
        tip: TipId,
        /// The crack that it met, which may be its own.
        crack: usize,
    },
    /// No longer given: under [`Law::Critical`](crate::Law::Critical), tips are now tied only if
    /// their K_I agree within 1e-8, whatever the tolerance.
    #[error(
        "{first} and {second} are taken as tied, as their K_I differ by only {difference:.1e}; a finer tolerance would part them, and may give other paths"
    )]
    #[non_exhaustive]
    NearTie {
        /// The tip with the larger K_I.
        first: TipId,
        /// The other.
        second: TipId,
        /// Their relative difference, without a unit.
        difference: f64,
    },
    /// Under [`Law::Critical`](crate::Law::Critical), tied tips are kept tied although the one that
    /// got ahead would stay ahead. It is given once.
    #[error(
        "the tie between {first} and {second} is unstable after {s:.4} of growth: it is kept, but real cracks would break it"
    )]
    #[non_exhaustive]
    UnstableTie {
        /// One of the tied tips.
        first: TipId,
        /// Another, which loses when the first gains.
        second: TipId,
        /// The length of the longest path at that moment.
        s: f64,
    },
    /// With contact, faces that slipped one way have begun to slip back. It is given once.
    #[error(
        "the slip on crack {crack} reverses after {s:.4} of growth: friction would remember the way there, but contact is solved afresh at each length"
    )]
    #[non_exhaustive]
    SlipReverses {
        /// The crack.
        crack: usize,
        /// The length of the longest path at that moment.
        s: f64,
    },
    /// Where and why the paths end as [`Stop::Unresolved`](crate::Stop::Unresolved).
    #[error(
        "growth is unresolved after {s:.4}, with {tip} at ({:.6}, {:.6}): {obstacle}", .position.re, .position.im
    )]
    #[non_exhaustive]
    Unresolved {
        /// The tip that was hardest to follow.
        tip: TipId,
        /// The end of its path.
        position: Point,
        /// The length of the longest path at that moment.
        s: f64,
        /// The cause.
        obstacle: Obstacle,
    },
}

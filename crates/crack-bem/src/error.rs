//! Why a set of cracks cannot be solved.

use crate::dense::Singular;
use elastic_core::{Contacts, Crack, InputError, Load, check_separate};

/// The most cracks of one problem. So many straight ones fit in 16 GiB.
pub const MAX_CRACKS: usize = 100_000;
/// The most segments, arcs and curves of one problem, over all its cracks.
pub const MAX_PIECES: usize = 500_000;

/// A problem that has no result at all. One whose result merely misses the tolerance is returned,
/// with the status [`Unresolved`](elastic_core::Status::Unresolved).
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum SolveError {
    /// A load, a point or a length is not a usable number.
    #[error(transparent)]
    Input(#[from] InputError),
    /// Cracks cross, touch or coincide.
    #[error(transparent)]
    Contacts(#[from] Contacts),
    /// The list of cracks is empty.
    #[error("there are no cracks to solve")]
    NoCracks,
    /// A crack is asked for by a number that none has.
    #[error("there is no crack {crack}: the {count} cracks are numbered from 0")]
    NoSuchCrack {
        /// The number asked for.
        crack: usize,
        /// The number of cracks.
        count: usize,
    },
    /// The problem is beyond a stated limit.
    #[error("the problem has {count} {what}, and the limit is {limit}; {advice}")]
    TooLarge {
        /// What is counted.
        what: &'static str,
        /// How many the problem has.
        count: usize,
        /// How many are allowed.
        limit: usize,
        /// What would make the problem smaller.
        advice: &'static str,
    },
    /// The input is sound, but rounding hides a ligament, and no solve succeeded.
    #[error(
        "the cracks cannot be resolved in double precision: two of them, or two parts of one, \
         run too close together for their length"
    )]
    IllConditioned,
    /// The solve would not fit in the memory that this process can have.
    #[error(
        "a solve of {unknowns} unknowns needs {:.1} GiB more memory, which is not available; \
         loosen the tolerance, or digitise the cracks with fewer points",
        *bytes as f64 / f64::from(1 << 30)
    )]
    #[non_exhaustive]
    OutOfMemory {
        /// The size of the solve.
        unknowns: usize,
        /// The memory that it asked for.
        bytes: usize,
    },
    /// The input is sound, but no states of the faces were found that obey the law of contact.
    #[error(
        "the contact on crack {crack} does not settle: its faces keep changing between open, \
         slipping and stuck. With high friction a load may have several solutions or none; try a \
         lower friction or another tolerance"
    )]
    #[non_exhaustive]
    ContactUnsettled {
        /// A crack on which they cycle.
        crack: usize,
    },
    /// The loads on a loose piece do not balance, whatever the forces of contact.
    #[error(
        "the piece that crack {crack} cuts loose is not held: no contact that its friction allows \
         balances its loads; support it, confine it or raise the friction"
    )]
    #[non_exhaustive]
    Unheld {
        /// A crack that bounds the piece.
        crack: usize,
    },
    /// The caller's callback cancelled the solve.
    #[error("the solve was cancelled")]
    Cancelled,
}

impl From<Singular> for SolveError {
    fn from(_: Singular) -> Self {
        Self::IllConditioned
    }
}

impl SolveError {
    pub(crate) fn limit(
        what: &'static str,
        count: usize,
        limit: usize,
        advice: &'static str,
    ) -> Result<(), Self> {
        if count > limit { Err(Self::TooLarge { what, count, limit, advice }) } else { Ok(()) }
    }
}

/// Refuses what [`solve`](crate::solve) would refuse as bad input, without solving.
pub fn check(cracks: &[Crack], load: &Load) -> Result<(), SolveError> {
    load.check()?;
    if cracks.is_empty() {
        return Err(SolveError::NoCracks);
    }
    SolveError::limit("cracks", cracks.len(), MAX_CRACKS, "solve a part of the map")?;
    let pieces = cracks.iter().map(|crack| crack.pieces().len()).sum();
    SolveError::limit("segments", pieces, MAX_PIECES, "digitise the cracks with fewer points")?;
    // A crack that was mapped may have lost a piece in rounding, or all its coordinates.
    for crack in cracks {
        crack.check()?;
    }
    Ok(check_separate(cracks)?)
}

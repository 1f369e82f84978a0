//! What casts doubt on a result of a plate.

use crate::words::{count, place, short};
use crate::{CrackName, End, Point};
use std::fmt;

/// A tip as a message names it, with the id of its crack where that has one.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct TipName {
    /// Its crack.
    pub crack: CrackName,
    /// Its end of that crack.
    pub end: End,
}

impl fmt::Display for TipName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the {} of {}", self.end, self.crack)
    }
}

/// Something that makes a result doubtful as physics, or leaves a part of it without a value.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum PlateWarning {
    /// Tips without contact have a K_I that is negative beyond its error.
    #[non_exhaustive]
    ClosedTips {
        /// Each of them, with its K_I.
        tips: Vec<(TipName, f64)>,
    },
    /// The faces of cracks without contact overlap, though none of their tips is closed.
    #[non_exhaustive]
    Overlap {
        /// Each such crack, with a point where they do.
        places: Vec<(CrackName, Point)>,
    },
    /// The most critical tip is one of [`Notice::NearTips`](crate::Notice::NearTips), so its K may
    /// be that of a flaw in the digitising.
    #[non_exhaustive]
    NearTipLeads {
        /// The tip.
        tip: TipName,
    },
    /// The rigid motion of a loose piece leaves displacements or openings undetermined.
    #[non_exhaustive]
    Undetermined {
        /// The number of points that have no value for this reason.
        points: usize,
        /// The first of them.
        first: Point,
    },
}

/// A message names this many tips or cracks, and counts the rest.
const NAMED: usize = 4;
const ADVICE: &str = "contact is not modelled; --friction models it";

impl fmt::Display for PlateWarning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::ClosedTips { tips } => {
                let named = some(tips, "tip", |(tip, k_i)| format!("{tip} ({})", short(*k_i)));
                write!(f, "K_I is negative at {named}: the faces would overlap there, and {ADVICE}")
            }
            Self::Overlap { places } => {
                let named =
                    some(places, "crack", |(crack, at)| format!("{crack} at {}", place(*at)));
                write!(f, "the faces would overlap on {named}, and {ADVICE}")
            }
            Self::NearTipLeads { tip } => write!(
                f,
                "the most critical tip, {tip}, is one of those near another crack or a boundary; \
                 if that gap is not real, close it with --snap"
            ),
            Self::Undetermined { points, first } => write!(
                f,
                "a loose piece is free to move, so the displacement or the opening is undetermined \
                 at {}; the first is {}",
                count(*points, "point"),
                place(*first)
            ),
        }
    }
}

/// The first few `items` in words, and the number of the others.
fn some<T>(items: &[T], noun: &str, word: impl Fn(&T) -> String) -> String {
    let named = Vec::from_iter(items.iter().take(NAMED).map(word)).join(", ");
    match items.len().saturating_sub(NAMED) {
        0 => named,
        more => format!("{named} and {}", count(more, &format!("more {noun}"))),
    }
}

impl PlateWarning {
    /// The warning that the displacement at these points is undetermined, if there are any.
    pub(super) fn undetermined(mut points: impl Iterator<Item = Point>) -> Option<Self> {
        let first = points.next()?;
        Some(Self::Undetermined { points: 1 + points.count(), first })
    }
}

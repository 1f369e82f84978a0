//! What can be wrong with the description of a plate.

use crate::{CrackName, Entry};
use elastic_core::{InputError, Point};

/// A description that poses no elastic problem. Places are in the user's frame.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum SetupError {
    /// A number is not finite, or is out of its range.
    #[error("{entry}: {source}")]
    Value {
        /// The entry that holds it.
        entry: Entry,
        /// What is wrong with it.
        source: InputError,
    },
    /// The plate has no crack, no hole and no outline.
    #[error("there is nothing to solve: the plate has no crack, no hole and no outline")]
    Empty,
    /// A count is past its limit.
    #[error("there are {count} {what}, but at most {most} are supported")]
    TooMany {
        /// What was counted.
        what: &'static str,
        /// How many there are, or at least are.
        count: usize,
        /// The limit.
        most: usize,
    },
    /// The keys of one entry do not fit one another, or do not fit the plate.
    #[error("{entry} {problem}")]
    Misfit {
        /// The entry.
        entry: Entry,
        /// What is wrong, as the rest of a sentence that begins with the entry.
        problem: &'static str,
    },
    /// A crack is no longer than the rounding of its coordinates, or than the snapping distance.
    #[error("{crack} has no length that its coordinates resolve")]
    NoLength {
        /// The crack.
        crack: CrackName,
    },
    /// The outline or a hole meets itself or another of them.
    #[error(
        "{entry} crosses or touches {} at {}",
        if entry == other { "itself".to_owned() } else { other.to_string() },
        pair(*place)
    )]
    BoundariesMeet {
        /// The outline or a hole.
        entry: Entry,
        /// What it meets, which may be itself.
        other: Entry,
        /// Where they meet.
        place: Point,
    },
    /// A hole lies outside the outline, or inside another hole.
    #[error(
        "hole {hole} lies {} {other}",
        if *other == Entry::Outline { "outside" } else { "inside" }
    )]
    HoleOutside {
        /// The number of the hole.
        hole: usize,
        /// The outline, or the hole that holds it.
        other: Entry,
    },
    /// No part of a crack lies in the plate.
    #[error("{crack} lies wholly outside the plate, in a hole or along a boundary")]
    CrackOutside {
        /// The crack.
        crack: CrackName,
    },
    /// A point of an edge or of a force misses the outline by more than 1e-4 of its size.
    #[error("{entry} is not on the outline: {} misses it by {}", pair(*place), short(*distance))]
    OffOutline {
        /// The edge or the force.
        entry: Entry,
        /// The point as given.
        place: Point,
        /// Its distance from the outline.
        distance: f64,
    },
    /// Two edges cover the same stretch of the outline.
    #[error("{entry} overlaps {other} at {}; give each stretch of the outline once", pair(*place))]
    Overlap {
        /// The later edge.
        entry: Entry,
        /// The earlier edge.
        other: Entry,
        /// A point that both cover.
        place: Point,
    },
    /// Two edges that meet prescribe different values of one component.
    #[error(
        "{entry} and {other} prescribe different values of {component} at {}; a displacement may \
         jump only across a crack's mouth",
        pair(*place)
    )]
    Clash {
        /// The later edge.
        entry: Entry,
        /// The earlier edge.
        other: Entry,
        /// `u_x` or `u_y`.
        component: &'static str,
        /// Where they meet.
        place: Point,
    },
    /// A point force acts where a crack meets the outline.
    #[error(
        "force {force} acts at the mouth of {crack}, {}; move it to the side that it loads",
        pair(*place)
    )]
    ForceAtMouth {
        /// The number of the force.
        force: usize,
        /// The crack.
        crack: CrackName,
        /// The mouth.
        place: Point,
    },
    /// A point force acts along a component of displacement that is prescribed there.
    #[error("force {force} acts where {support} prescribes {component}, so it would load nothing")]
    ForceOnSupport {
        /// The number of the force.
        force: usize,
        /// The edge that prescribes the displacement.
        support: Entry,
        /// `u_x` or `u_y`.
        component: &'static str,
    },
    /// Two cracks share a stretch, but differ in their pressure or their friction.
    #[error("{crack} and {other} share a stretch at {}, but differ in {key}", pair(*place))]
    SharedStretch {
        /// The later crack.
        crack: CrackName,
        /// The earlier crack.
        other: CrackName,
        /// `pressure` or `friction`.
        key: &'static str,
        /// A point of the stretch.
        place: Point,
    },
    /// A pin or a prescribed displacement is given, but no material.
    #[error("{entry} needs a material (young, poisson and plane), since K then depends on it")]
    NoMaterial {
        /// The first entry that needs one.
        entry: Entry,
    },
    /// The loads on the plate, or on a piece that cracks cut off, would move it as a rigid body.
    #[error("{}", .0)]
    Unbalanced(Box<Imbalance>),
    /// Pieces of cracks meet in a way that rounding leaves undecided.
    #[error(
        "rounding leaves it undecided how {crack} meets what lies near {}; move it a little, or \
         change the snapping distance",
        pair(*place)
    )]
    Tangled {
        /// One of the cracks.
        crack: CrackName,
        /// The place.
        place: Point,
    },
}

/// Loads that no support balances.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Imbalance {
    /// The net force.
    pub force: Point,
    /// The net moment, anticlockwise positive.
    pub moment: f64,
    /// The point about which the moment is taken.
    pub center: Point,
    /// A crack that helps to cut the piece off, or `None` if the piece is the whole plate.
    pub cut_by: Option<CrackName>,
    /// An entry that loads the piece.
    pub entry: Entry,
}

impl std::fmt::Display for Imbalance {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match &self.cut_by {
            Some(crack) => write!(f, "{crack} cuts off a piece whose loads do not balance")?,
            None => f.write_str("the loads do not balance")?,
        }
        let (force, moment, center) = (pair(self.force), short(self.moment), pair(self.center));
        write!(f, ": the net force is {force} and the net moment about {center} is {moment}")
    }
}

impl SetupError {
    /// The entry at fault, whose line a reader of files can give.
    pub fn entry(&self) -> Option<Entry> {
        match self {
            Self::Empty | Self::TooMany { .. } => None,
            Self::Value { entry, .. }
            | Self::Misfit { entry, .. }
            | Self::BoundariesMeet { entry, .. }
            | Self::OffOutline { entry, .. }
            | Self::Overlap { entry, .. }
            | Self::Clash { entry, .. }
            | Self::NoMaterial { entry } => Some(*entry),
            Self::HoleOutside { hole, .. } => Some(Entry::Hole(*hole)),
            Self::ForceAtMouth { force, .. } | Self::ForceOnSupport { force, .. } => {
                Some(Entry::Force(*force))
            }
            Self::NoLength { crack }
            | Self::CrackOutside { crack }
            | Self::SharedStretch { crack, .. }
            | Self::Tangled { crack, .. } => Some(Entry::Crack(crack.number)),
            Self::Unbalanced(imbalance) => Some(match &imbalance.cut_by {
                Some(crack) => Entry::Crack(crack.number),
                None => imbalance.entry,
            }),
        }
    }
}

/// A point or a vector in a message. Ten digits place a point of a map in projected coordinates.
pub(crate) fn pair(z: Point) -> String {
    let noise = 1e-12 * z.norm();
    let digits = |value: f64| rounded(if value.abs() < noise { 0.0 } else { value }, 10);
    format!("({}, {})", digits(z.re), digits(z.im))
}

/// A size in a message.
pub(crate) fn short(value: f64) -> String {
    rounded(value, 4)
}

fn rounded(value: f64, digits: usize) -> String {
    let value = format!("{value:.*e}", digits - 1).parse().unwrap_or(value) + 0.0;
    if value == 0.0 || (1e-4..1e10).contains(&value.abs()) {
        value.to_string()
    } else {
        format!("{value:e}")
    }
}

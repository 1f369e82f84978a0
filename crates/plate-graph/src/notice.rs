//! What building the graph changed or found, which the user should know.

use crate::error::{pair, short};
use crate::{CrackName, Entry};
use elastic_core::{Point, TipId};
use std::fmt;

/// A note or a warning about the geometry of a plate. Places are in the user's frame.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Notice {
    /// Ends of cracks were merged, cut back or continued. This is a note.
    #[non_exhaustive]
    Snapped {
        /// How many ends changed.
        ends: usize,
        /// The snapping distance.
        distance: f64,
    },
    /// Parts of cracks lay outside the plate, and were dropped. This is a note.
    #[non_exhaustive]
    Clipped {
        /// How many cracks lost a part.
        cracks: usize,
        /// The first of them.
        first: CrackName,
    },
    /// Stretches were given twice, and count once. This is a warning.
    #[non_exhaustive]
    GivenTwice {
        /// How many cracks repeat a stretch.
        cracks: usize,
        /// The first crack that does.
        first: CrackName,
        /// The crack whose stretch it repeats, which may be itself.
        other: CrackName,
        /// A point of that stretch.
        place: Point,
    },
    /// Tips lie so near another crack or a boundary that they may be junctions that were digitised
    /// with a gap. Their K then belongs to the gap. This is a warning.
    #[non_exhaustive]
    NearTips {
        /// The tips, in order. Whoever ranks the tips should say if one of these leads.
        tips: Vec<TipId>,
        /// They are nearer than this: a hundredth of the median length of the cracks.
        distance: f64,
        /// The narrowest of the gaps.
        narrowest: f64,
    },
    /// Cracks run out and back along one line, and go on. Such a spur is solved, but its tip is
    /// neither end of its crack, so it is not listed and does not grow. This is a warning.
    #[non_exhaustive]
    Spurs {
        /// How many there are.
        count: usize,
        /// The crack of the first.
        first: CrackName,
        /// Where that turns back.
        place: Point,
    },
    /// A load acts along a component of displacement that its own entry prescribes, and has no
    /// effect there. This is a warning.
    #[non_exhaustive]
    LoadOnSupport {
        /// The edge or the hole.
        entry: Entry,
        /// `u_x` or `u_y`.
        component: &'static str,
    },
}

impl Notice {
    /// Whether it is a warning, and not a mere note.
    pub fn is_warning(&self) -> bool {
        !matches!(self, Self::Snapped { .. } | Self::Clipped { .. })
    }
}

impl fmt::Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Snapped { ends, distance } => {
                let noun = if *ends == 1 { "end" } else { "ends" };
                write!(f, "snapping within {} changed {ends} crack {noun}", short(*distance))
            }
            Self::Clipped { cracks: 1, first } => {
                write!(f, "the part of {first} outside the plate was dropped")
            }
            Self::Clipped { cracks, first } => write!(
                f,
                "the parts of {cracks} cracks outside the plate were dropped; the first is {first}"
            ),
            Self::GivenTwice { cracks, first, other, place } => {
                let other = if other == first { "itself".to_owned() } else { other.to_string() };
                write!(f, "{first} overlaps {other} at {}", pair(*place))?;
                if *cracks > 1 {
                    write!(f, ", and {cracks} cracks in all repeat a stretch")?;
                }
                f.write_str("; a stretch that is given twice counts once")
            }
            Self::Spurs { count, first, place } => {
                write!(f, "{first} turns straight back on itself at {}", pair(*place))?;
                if *count > 1 {
                    write!(f, ", and there are {count} such spurs")?;
                }
                f.write_str(
                    "; a spur is solved, but its tip is listed and can grow only if it is given \
                     as a crack of its own",
                )
            }
            Self::LoadOnSupport { entry, component } => {
                write!(
                    f,
                    "{entry} prescribes {component}, so its load has no effect along that axis"
                )
            }
            Self::NearTips { tips, distance, narrowest } => {
                let subject = if tips.len() == 1 { "tip lies" } else { "tips lie" };
                write!(
                    f,
                    "{} {subject} within {} of another crack or a boundary, the nearest at {}; \
                     if such a gap is a flaw of digitising, close it with --snap",
                    tips.len(),
                    short(*distance),
                    short(*narrowest),
                )
            }
        }
    }
}

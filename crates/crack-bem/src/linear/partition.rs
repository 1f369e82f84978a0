//! Which panels are factored together.

use crate::error::SolveError;
use crate::layout::Layout;
use crate::panel::Panel;
use std::ops::Range;

/// Measured on random straight cracks: up to this many unknowns, one dense factor is faster.
const DENSE_UNKNOWNS: usize = 700;
/// A few cracks are solved densely for longer: each would have a large factor in any case, and
/// they tend to be close.
const FEW_CRACKS: usize = 4;
const DENSE_UNKNOWNS_OF_FEW: usize = 1800;
/// The largest dense factor, taken only where iteration has failed: 1 GiB.
const MOST_DENSE_UNKNOWNS: usize = 11_500;
/// A crack with more unknowns than this is cut into several blocks.
const BLOCK_UNKNOWNS: usize = 900;
/// The size of those blocks.
const PART_UNKNOWNS: usize = 200;
/// The most entries of all factors together: 8 GiB, which leaves as much again for the rest.
const MOST_ENTRIES: usize = 1 << 30;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Partition {
    /// One dense factor.
    Whole,
    /// A factor for each crack or stretch of one, coupled by multipole sums.
    ByCrack,
    /// Whichever of the two is faster.
    BySize,
}

/// The fixed panels of one factor.
#[derive(Debug, Clone)]
pub(crate) enum Part {
    Everything,
    Stretch { crack: usize, panels: Range<usize> },
}

impl Partition {
    pub(crate) fn parts(self, cracks: &[Vec<Panel>]) -> Result<Vec<Part>, SolveError> {
        let unknowns = |panels: &[Panel]| panels.iter().map(Panel::unknowns).sum::<usize>();
        let total: usize = cracks.iter().map(|panels| unknowns(panels)).sum();
        match self {
            Self::BySize => {
                let limit =
                    if cracks.len() <= FEW_CRACKS { DENSE_UNKNOWNS_OF_FEW } else { DENSE_UNKNOWNS };
                if total <= limit { Self::Whole } else { Self::ByCrack }.parts(cracks)
            }
            Self::Whole if total > MOST_DENSE_UNKNOWNS => Err(SolveError::IllConditioned),
            Self::Whole => Ok(vec![Part::Everything]),
            Self::ByCrack => {
                let (mut parts, mut entries) = (Vec::new(), 0);
                for (crack, panels) in cracks.iter().enumerate() {
                    let size = unknowns(panels);
                    let count =
                        if size <= BLOCK_UNKNOWNS { 1 } else { size.div_ceil(PART_UNKNOWNS) };
                    for part in 0..count {
                        let stretch =
                            part * panels.len() / count..(part + 1) * panels.len() / count;
                        entries += unknowns(&panels[stretch.clone()]).pow(2);
                        parts.push(Part::Stretch { crack, panels: stretch });
                    }
                }
                SolveError::limit(
                    "matrix entries at this tolerance",
                    entries,
                    MOST_ENTRIES,
                    "ask for fewer digits, or solve a part of the map",
                )?;
                Ok(parts)
            }
        }
    }
}

impl Part {
    pub(crate) fn panels<'a>(&self, cracks: &'a [Vec<Panel>]) -> Vec<&'a Panel> {
        match self {
            Self::Everything => cracks.iter().flatten().collect(),
            Self::Stretch { crack, panels } => cracks[*crack][panels.clone()].iter().collect(),
        }
    }

    /// The run of `layout` that holds these panels of `cracks`, and any extension beyond them.
    pub(crate) fn within(&self, layout: &Layout, cracks: &[Vec<Panel>]) -> Range<usize> {
        let Self::Stretch { crack, panels } = self else { return 0..layout.panels.len() };
        let whole = layout.crack(*crack);
        let first_fixed = whole.start + layout.panels[whole.start].place.unsigned_abs() as usize;
        let start = if panels.start == 0 { whole.start } else { first_fixed + panels.start };
        start..if panels.end == cracks[*crack].len() { whole.end } else { first_fixed + panels.end }
    }
}

//! Which panels are factored together.

use super::groups::{groups, unknowns};
use crate::error::SolveError;
use crate::layout::Layout;
use crate::panel::Panel;
use std::ops::Range;

/// Measured on random straight cracks: up to this many unknowns, one dense factor is faster.
const DENSE_UNKNOWNS: usize = 500;
/// The same, measured on growth, where one factor serves some thirty solves.
const DENSE_UNKNOWNS_REUSED: usize = 1200;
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
    /// Many factors, however small the problem.
    #[cfg(test)]
    ByCrack,
    /// One dense factor for a small problem. For a large one, a factor for each crack, group of close
    /// cracks or stretch of a long one, coupled by multipole sums.
    BySize,
    /// The same, for factors that will be used many times.
    BySizeForReuse,
}

/// The fixed panels of one factor.
#[derive(Debug, Clone)]
pub(crate) enum Part {
    Cracks(Range<usize>),
    Stretch { crack: usize, panels: Range<usize> },
}

impl Partition {
    /// Puts `cracks` in the order of their factors, and numbers their panels to match. Returns the
    /// factors' parts, and the slot to which each crack has moved.
    pub(crate) fn arrange(
        self,
        cracks: &mut Vec<Vec<Panel>>,
    ) -> Result<(Vec<Part>, Vec<usize>), SolveError> {
        let total: usize = cracks.iter().map(|panels| unknowns(panels)).sum();
        let limit =
            if self == Self::BySizeForReuse { DENSE_UNKNOWNS_REUSED } else { DENSE_UNKNOWNS };
        let groups = match self {
            Self::Whole if total > MOST_DENSE_UNKNOWNS => return Err(SolveError::IllConditioned),
            #[cfg(test)]
            Self::ByCrack => groups(cracks, BLOCK_UNKNOWNS),
            Self::BySize | Self::BySizeForReuse if total > limit => groups(cracks, BLOCK_UNKNOWNS),
            _ => return Ok((vec![Part::Cracks(0..cracks.len())], (0..cracks.len()).collect())),
        };
        let (mut parts, mut slots, mut arranged) = (Vec::new(), vec![0; cracks.len()], Vec::new());
        for group in groups {
            let first = arranged.len();
            for &crack in &group {
                slots[crack] = arranged.len();
                cracks[crack].iter_mut().for_each(|panel| panel.crack = arranged.len());
                arranged.push(std::mem::take(&mut cracks[crack]));
            }
            let (size, panels) = (unknowns(&arranged[first]), arranged[first].len());
            if size <= BLOCK_UNKNOWNS {
                parts.push(Part::Cracks(first..arranged.len()));
            } else {
                let count = size.div_ceil(PART_UNKNOWNS);
                parts.extend((0..count).map(|part| Part::Stretch {
                    crack: first,
                    panels: part * panels / count..(part + 1) * panels / count,
                }));
            }
        }
        *cracks = arranged;
        let entries = parts
            .iter()
            .map(|part| {
                part.panels(cracks).iter().map(|panel| panel.unknowns()).sum::<usize>().pow(2)
            })
            .sum();
        SolveError::limit(
            "matrix entries at this tolerance",
            entries,
            MOST_ENTRIES,
            "ask for fewer digits, or solve a part of the map",
        )?;
        Ok((parts, slots))
    }
}

impl Part {
    pub(crate) fn panels<'a>(&self, cracks: &'a [Vec<Panel>]) -> Vec<&'a Panel> {
        match self {
            Self::Cracks(run) => cracks[run.clone()].iter().flatten().collect(),
            Self::Stretch { crack, panels } => cracks[*crack][panels.clone()].iter().collect(),
        }
    }

    /// The run of `layout` that holds these panels of `cracks`, and any extension beyond them.
    pub(crate) fn within(&self, layout: &Layout, cracks: &[Vec<Panel>]) -> Range<usize> {
        let (crack, panels) = match self {
            Self::Cracks(run) => {
                return layout.crack(run.start).start..layout.crack(run.end - 1).end;
            }
            Self::Stretch { crack, panels } => (crack, panels),
        };
        let whole = layout.crack(*crack);
        let first_fixed = whole.start + layout.panels[whole.start].place.unsigned_abs() as usize;
        let start = if panels.start == 0 { whole.start } else { first_fixed + panels.start };
        start..if panels.end == cracks[*crack].len() { whole.end } else { first_fixed + panels.end }
    }
}

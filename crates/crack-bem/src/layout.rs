//! The panels of one solve in order, and where each one's unknowns are.

use crate::panel::Panel;
use elastic_core::End;
use std::ops::Range;

/// Panels crack by crack, each crack from its start to its end. A vector of unknowns holds the x
/// and y components of each term of each panel, in that order.
#[derive(Debug)]
pub(crate) struct Layout<'a> {
    pub panels: Vec<&'a Panel>,
    /// The first unknown of each panel, and then their number.
    offsets: Vec<usize>,
    /// The first panel of each crack, and then their number.
    starts: Vec<usize>,
}

impl<'a> Layout<'a> {
    pub(crate) fn new(panels: impl IntoIterator<Item = &'a Panel>) -> Self {
        let panels: Vec<&Panel> = panels.into_iter().collect();
        let (mut offsets, mut starts) = (vec![0], Vec::new());
        for (index, panel) in panels.iter().enumerate() {
            offsets.push(offsets[index] + panel.unknowns());
            if index == 0 || panels[index - 1].crack != panel.crack {
                starts.push(index);
            }
        }
        starts.push(panels.len());
        Self { panels, offsets, starts }
    }

    pub(crate) fn size(&self) -> usize {
        self.offsets[self.panels.len()]
    }

    /// The unknowns of one panel.
    pub(crate) fn of(&self, panel: usize) -> Range<usize> {
        self.span(&(panel..panel + 1))
    }

    /// The unknowns of a run of panels.
    pub(crate) fn span(&self, panels: &Range<usize>) -> Range<usize> {
        self.offsets[panels.start]..self.offsets[panels.end]
    }

    /// The panels of each crack.
    pub(crate) fn cracks(&self) -> impl ExactSizeIterator<Item = Range<usize>> {
        self.starts.windows(2).map(|pair| pair[0]..pair[1])
    }

    /// The panels of the crack that comes at place `crack`.
    pub(crate) fn crack(&self, crack: usize) -> Range<usize> {
        self.starts[crack]..self.starts[crack + 1]
    }

    /// The length of a panel over that of its crack.
    pub(crate) fn share_of_crack(&self, panel: usize) -> f64 {
        let all = &self.panels[self.crack(self.panels[panel].crack)];
        self.panels[panel].shape.radius / all.iter().map(|panel| panel.shape.radius).sum::<f64>()
    }

    /// The panel at one end of that crack.
    pub(crate) fn tip_panel(&self, crack: usize, end: End) -> usize {
        let panels = self.crack(crack);
        if end == End::Start { panels.start } else { panels.end - 1 }
    }
}

/// Cuts `values` into consecutive slices of the given lengths.
pub(crate) fn split_mut<T>(
    mut values: &mut [T],
    lengths: impl Iterator<Item = usize>,
) -> Vec<&mut [T]> {
    lengths.map_while(|length| values.split_off_mut(..length)).collect()
}

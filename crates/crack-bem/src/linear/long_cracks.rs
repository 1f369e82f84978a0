//! The part of the preconditioner that passes opening between the blocks of one long crack.
//!
//! Each block closes at its own ends, so alone they cannot open the crack as a whole. The runs of
//! blocks are halved recursively, and each halving adds one tent-shaped opening. Such tents are
//! nearly orthogonal in the energy, so dividing by each one's own energy is enough.

use super::Block;
use crate::basis::pair;
use crate::layout::Layout;
use elastic_core::Point;
use std::ops::Range;

/// An opening that rises evenly over one run of panels and falls over the next.
#[derive(Debug)]
pub(super) struct Tent {
    /// Each run with its length.
    sides: [(Range<usize>, f64); 2],
    energy: f64,
}

impl Tent {
    /// The tents of all cracks that span several blocks.
    pub(super) fn all(layout: &Layout, blocks: &[Block]) -> Vec<Self> {
        let crack = |block: &Block| layout.panels[block.panels.start].crack;
        let mut pending: Vec<&[Block]> = blocks.chunk_by(|a, b| crack(a) == crack(b)).collect();
        let mut tents = Vec::new();
        while let Some(run) = pending.pop() {
            if run.len() < 2 {
                continue;
            }
            let (first, second) = run.split_at(run.len() / 2);
            let sides = [first, second].map(|half| {
                let panels = half[0].panels.start..half[half.len() - 1].panels.end;
                let length = panels.clone().map(|index| layout.panels[index].shape.radius).sum();
                (panels, length)
            });
            // The energy of the tent on a straight crack whose sides have these shares of its length.
            let a: f64 = sides[0].1 / (sides[0].1 + sides[1].1);
            let b: f64 = sides[1].1 / (sides[0].1 + sides[1].1);
            tents.push(Self { sides, energy: -a.ln() / b - b.ln() / a });
            pending.extend([first, second]);
        }
        tents
    }

    /// Each panel's first unknown, and the Burgers vector that a unit tent puts there.
    fn charges(&self, layout: &Layout) -> impl Iterator<Item = (usize, f64)> {
        self.sides.iter().zip([1.0, -1.0]).flat_map(move |((panels, length), sign)| {
            panels.clone().map(move |index| {
                (layout.of(index).start, sign * layout.panels[index].shape.radius / length)
            })
        })
    }

    /// Adds the multiple of this tent that best balances `forces`.
    pub(super) fn correct(&self, layout: &Layout, forces: &[f64], density: &mut [f64]) {
        let work: Point =
            self.charges(layout).map(|(at, charge)| charge * pair(forces, at / 2)).sum();
        for (at, charge) in self.charges(layout) {
            density[at] += charge * work.re / self.energy;
            density[at + 1] += charge * work.im / self.energy;
        }
    }
}

//! The solution of a stage for one set of extensions.

use crate::layout::Layout;
use crate::panel::Panel;
use elastic_core::Point;

/// The density on all panels, and the K that it gives.
#[derive(Debug, Clone)]
pub struct Cut {
    /// The new panels at the start and the end of each crack, in the layout's order.
    pub(crate) extensions: Vec<[Vec<Panel>; 2]>,
    /// For each crack as the caller numbers them, its first unknown and the order of each panel.
    pub(crate) orders: Vec<(usize, Vec<u8>)>,
    pub(crate) density: Vec<f64>,
    /// K_I + iK_II of every tip, in the order of `TipId::all`.
    pub intensities: Vec<Point>,
    /// The iterations of conjugate gradients, which a dense solve does not need.
    pub iterations: usize,
    /// The smallest eigenvalue that those have seen.
    pub(crate) softest: f64,
}

impl Cut {
    /// The number of real unknowns.
    pub fn unknowns(&self) -> usize {
        self.density.len()
    }

    /// The value of [`Cut::orders`] for a layout that has each crack at its place in `slots`.
    pub(crate) fn orders_of(layout: &Layout, slots: &[usize]) -> Vec<(usize, Vec<u8>)> {
        let orders = |panels: std::ops::Range<usize>| {
            (
                layout.span(&panels).start,
                layout.panels[panels].iter().map(|panel| panel.order as u8).collect(),
            )
        };
        slots.iter().map(|&slot| orders(layout.crack(slot))).collect()
    }

    /// This density on another layout, for each crack that has as many panels in both.
    pub(crate) fn carried_to(&self, layout: &Layout, slots: &[usize]) -> Vec<f64> {
        let mut density = vec![0.0; layout.size()];
        for ((first, orders), panels) in
            self.orders.iter().zip(slots.iter().map(|&slot| layout.crack(slot)))
        {
            let mut rest = &self.density[*first..];
            for (&order, panel) in
                orders.iter().zip(panels.clone()).filter(|_| orders.len() == panels.len())
            {
                let (own, after) = rest.split_at(2 * usize::from(order));
                density[layout.of(panel)].iter_mut().zip(own).for_each(|(new, old)| *new = *old);
                rest = after;
            }
        }
        density
    }
}

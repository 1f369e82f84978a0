//! The iterative solve, with series as long as the problem proves to need.

use super::gradients::Gradients;
use super::{Block, Effort, Singular};
use crate::accuracy::Accuracy;
use crate::integrals::Quadrature;
use crate::layout::Layout;
use crate::multipole::Coupling;

pub(crate) struct Iteration<'a> {
    pub layout: &'a Layout<'a>,
    pub blocks: &'a [Block<'a>],
    pub accuracy: Accuracy,
    pub quadrature: Quadrature,
}

impl Iteration<'_> {
    /// Improves `density`, and starts over with longer series if the problem is too soft for them.
    pub(crate) fn solve(
        &self,
        forces: &[f64],
        density: &mut [f64],
        effort: &mut Effort,
    ) -> Result<(), Singular> {
        let Self { layout, blocks, accuracy, quadrature } = *self;
        // An error of the series jumps between neighbouring panels, and a short tip panel turns that
        // into an error of K that grows as the root of its crack's length over its own.
        let tip_panels = layout.cracks().flat_map(|panels| [panels.start, panels.end - 1]);
        let shortest =
            tip_panels.map(|panel| 100.0 * layout.share_of_crack(panel)).fold(1.0, f64::min);
        let series_error = |softest: f64| {
            (accuracy.series() * (30.0 * softest).min(1.0) * shortest.sqrt()).max(1e-15)
        };
        loop {
            let error = series_error(effort.softest);
            let coupling = Coupling::new(
                layout,
                blocks.iter().map(|block| block.panels.clone()),
                quadrature,
                error,
            )?;
            let result = Gradients { layout, blocks, coupling: &coupling }.solve(
                forces,
                density,
                accuracy.residual(),
                effort,
            );
            if series_error(effort.softest) > 0.2 * error {
                return result;
            }
            if result.is_err() {
                density.fill(0.0);
            }
        }
    }
}

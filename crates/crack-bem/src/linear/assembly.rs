//! Dense matrices of the energy between two lists of panels.

use super::Singular;
use crate::integrals::{Integrator, Quadrature};
use crate::panel::Panel;
use elastic_core::Point;
use faer::{Mat, MatMut};
use rayon::prelude::*;

/// A matrix with fewer pairs of panels than this is not worth sharing among threads.
const PAIRS_PER_TASK: usize = 256;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Assembly {
    pub quadrature: Quadrature,
    /// If set, each panel has an image at this point less its own, with the opposite density.
    pub twice_center: Option<Point>,
}

impl Assembly {
    /// The lower triangle of the matrix of `panels` with themselves.
    pub(crate) fn square(&self, panels: &[&Panel]) -> Result<Mat<f64>, Singular> {
        self.matrix(panels, panels, true)
    }

    pub(crate) fn rectangle(
        &self,
        rows: &[&Panel],
        columns: &[&Panel],
    ) -> Result<Mat<f64>, Singular> {
        self.matrix(rows, columns, false)
    }

    fn matrix(
        &self,
        rows: &[&Panel],
        columns: &[&Panel],
        lower: bool,
    ) -> Result<Mat<f64>, Singular> {
        let size = |panels: &[&Panel]| panels.iter().map(|panel| panel.unknowns()).sum();
        let mut matrix = Mat::zeros(size(rows), size(columns));
        let (mut rest, mut strips) = (matrix.as_mut(), Vec::new());
        for (index, panel) in columns.iter().enumerate() {
            let (strip, after) = rest.split_at_col_mut(panel.unknowns());
            rest = after;
            let skipped = if lower { index } else { 0 };
            strips.push((
                *panel,
                &rows[skipped..],
                strip.split_at_row_mut(size(&rows[..skipped])).1,
            ));
        }
        strips
            .into_par_iter()
            .with_min_len(PAIRS_PER_TASK.div_ceil(rows.len().max(1)))
            .try_for_each_init(
                || Integrator::new(self.quadrature),
                |integrator, (panel, rows, strip)| self.fill(integrator, rows, panel, strip),
            )?;
        Ok(matrix)
    }

    /// Fills the columns of one panel.
    fn fill(
        &self,
        integrator: &mut Integrator,
        rows: &[&Panel],
        panel: &Panel,
        strip: MatMut<f64>,
    ) -> Result<(), Singular> {
        let mut columns: Vec<&mut [f64]> = strip
            .col_iter_mut()
            .filter_map(|column| Some(column.try_as_col_major_mut()?.as_slice_mut()))
            .collect();
        let image = self.twice_center.map(|twice_center| panel.opposite(twice_center));
        for (source, factor) in [(Some(panel), 1.0), (image.as_ref(), -1.0)] {
            let Some(source) = source else { continue };
            let mut top = 0;
            for row in rows {
                let span = top..top + row.unknowns();
                integrator.integrate(row, source);
                for (term, [x, y]) in columns.as_chunks_mut().0.iter_mut().enumerate() {
                    integrator.add_to_columns(
                        term,
                        factor,
                        &mut x[span.clone()],
                        &mut y[span.clone()],
                    );
                }
                if integrator.gave_up {
                    return Err(Singular);
                }
                top = span.end;
            }
        }
        Ok(())
    }
}

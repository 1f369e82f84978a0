//! Anderson's acceleration of a fixed-point iteration.
//!
//! Each round maps a point to an image, with a residual. The next point is the image less that
//! combination of earlier changes of the image whose changes of the residual best cancel it.

use nalgebra::{DMatrix, DVector};

/// Changes that are remembered. Older ones describe a point that the iteration has left.
const MEMORY: usize = 5;
/// Nearly parallel changes differ by noise, which this damping keeps from being amplified.
const DAMPING: f64 = 1e-8;

#[derive(Debug, Default)]
pub(crate) struct Anderson {
    /// The image and the weighted update of the last round.
    last: Option<[DVector<f64>; 2]>,
    /// Their changes from round to round, scaled so that the second has the norm 1.
    changes: Vec<[DVector<f64>; 2]>,
}

impl Anderson {
    /// Notes that the map has been shifted, and so keeps only what is known of its slope.
    pub(crate) fn shift(&mut self) {
        self.last = None;
    }

    /// The next point, given that the plain iteration would add `update` to `point`. `weights` say
    /// how much each component of an update matters.
    pub(crate) fn next(&mut self, point: &[f64], update: &[f64], weights: &[f64]) -> Vec<f64> {
        let update = DVector::from_column_slice(update);
        let image = DVector::from_column_slice(point) + &update;
        let residual = update.component_mul(&DVector::from_column_slice(weights));
        if let Some([last_image, last_residual]) =
            self.last.replace([image.clone(), residual.clone()])
        {
            let size = (&residual - &last_residual).norm().max(f64::MIN_POSITIVE);
            self.changes.push([(&image - last_image) / size, (&residual - last_residual) / size]);
            self.changes.drain(..self.changes.len().saturating_sub(MEMORY));
        }
        let count = self.changes.len();
        let [of_image, of_residual] = [0, 1].map(|kind| {
            DMatrix::from_fn(point.len(), count, |row, column| self.changes[column][kind][row])
        });
        let normal = of_residual.tr_mul(&of_residual) + DMatrix::identity(count, count) * DAMPING;
        let shares = normal.cholesky().map(|factor| factor.solve(&of_residual.tr_mul(&residual)));
        shares.map_or_else(|| image.clone(), |shares| &image - of_image * shares).data.into()
    }
}

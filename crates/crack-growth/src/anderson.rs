//! Anderson's acceleration of a fixed-point iteration.

use nalgebra::{DMatrix, DVector};

/// Rounds that are remembered. Older ones describe a point that the iteration has left.
const MEMORY: usize = 5;

#[derive(Debug, Default)]
pub(crate) struct Anderson {
    /// The image and the weighted update of each remembered round.
    rounds: Vec<(DVector<f64>, DVector<f64>)>,
}

impl Anderson {
    /// The next point, given that the plain iteration would add `update` to `point`. `weights` say
    /// how much each component of an update matters.
    pub(crate) fn next(&mut self, point: &[f64], update: &[f64], weights: &[f64]) -> Vec<f64> {
        let update = DVector::from_column_slice(update);
        let image = DVector::from_column_slice(point) + &update;
        let residual = update.component_mul(&DVector::from_column_slice(weights));
        let mut next = image.clone();
        if !self.rounds.is_empty() {
            let mut changes: Vec<DVector<f64>> =
                self.rounds.iter().map(|round| &residual - &round.1).collect();
            let sizes: Vec<f64> =
                changes.iter().map(|change| change.norm().max(f64::MIN_POSITIVE)).collect();
            changes.iter_mut().zip(&sizes).for_each(|(change, size)| *change /= *size);
            // Nearly parallel changes differ by noise, which the damping keeps from being amplified.
            let changes = DMatrix::from_columns(&changes);
            let normal =
                changes.tr_mul(&changes) + DMatrix::identity(sizes.len(), sizes.len()) * 1e-8;
            if let Some(shares) = normal.lu().solve(&changes.tr_mul(&residual)) {
                for ((share, size), round) in shares.iter().zip(sizes).zip(&self.rounds) {
                    next -= (&image - &round.0) * (share / size);
                }
            }
        }
        if self.rounds.len() == MEMORY {
            self.rounds.remove(0);
        }
        self.rounds.push((image, residual));
        next.data.into()
    }
}

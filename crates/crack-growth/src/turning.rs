//! How K_II answers a change of a step's directions.
//!
//! To first order, after Cotterell and Rice (1980),
//! δK_II(s) = ½·K_I·δθ(s) − √(2/π)·T·∫ δθ(s′)/√(s − s′) ds′.

use crate::motion::Motion;
use crate::state::State;
use nalgebra::{DMatrix, DVector};
use std::f64::consts::FRAC_2_PI;

/// Midpoints that sum the integral. It only steers an iteration, so a few per cent will do.
const SAMPLES: usize = 6;
/// Under a tensile T the two parts have opposite signs, and first order fails where the integral
/// rules. It is cut off at this size beside the first part.
const LARGEST_MEMORY: f64 = 20.0;

#[derive(Debug)]
pub(crate) struct Turning {
    /// The part of δK_II at each node that is due to δθ at each node through T.
    memory: DMatrix<f64>,
    is_tensile: bool,
}

impl Turning {
    pub(crate) fn new(state: &State, motion: &Motion, t_stress: f64) -> Self {
        let size = state.nodes.len() - 1;
        let mut memory = DMatrix::zeros(size, size);
        for (row, &end) in state.nodes[1..].iter().enumerate() {
            for sample in 0..SAMPLES {
                // x = end·(1 − σ²) takes the root out of the integrand.
                let sigma = (sample as f64 + 0.5) / SAMPLES as f64;
                let x = end * (1.0 - sigma * sigma);
                let root = (motion.length(end) - motion.length(x)).max(f64::MIN_POSITIVE).sqrt();
                let weight = motion.speed(x).max(0.0) * 2.0 * end * sigma / (SAMPLES as f64 * root);
                for (column, cardinal) in state.cardinals[1..].iter().enumerate() {
                    memory[(row, column)] -= FRAC_2_PI.sqrt() * t_stress * weight * cardinal.at(x);
                }
            }
        }
        Self { memory, is_tensile: t_stress > 0.0 }
    }

    /// The change of θ at each node after the first that would cancel `k_ii` there.
    pub(crate) fn correction(&self, k_i: &[f64], k_ii: &[f64]) -> Vec<f64> {
        let own = DVector::from_iterator(k_i.len(), k_i.iter().map(|k| 0.5 * k));
        let share =
            if self.is_tensile { LARGEST_MEMORY * own.min() / self.memory.amax() } else { 1.0 };
        let matrix = &self.memory * share.min(1.0) + DMatrix::from_diagonal(&own);
        let wanted = -DVector::from_column_slice(k_ii);
        matrix.lu().solve(&wanted).unwrap_or_else(|| wanted.component_div(&own)).data.into()
    }
}

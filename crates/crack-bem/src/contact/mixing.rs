//! Anderson's mixing of the steps that the parts take (Anderson 1965).
//!
//! The next iterate is that combination of the last results whose combined step has the least
//! energy. In this norm a graded corner counts for no more than it stores, and the drift of a loose
//! piece for next to nothing.

use crate::dense::Factor;
use crate::lanes::{add_scaled, dot, vectorised};
use faer::Mat;
use rayon::prelude::*;
use std::collections::VecDeque;

/// The iterates that are remembered.
const MEMORY: usize = 30;
/// The share by which the diagonal is raised, since late differences are nearly dependent.
const RIDGE: f64 = 1e-9;

/// What one iteration gave, or the difference between two.
#[derive(Debug, Clone)]
pub(super) struct Iterate {
    /// All nodal values after the steps.
    pub result: Vec<f64>,
    /// The steps of all parts in turn, and the forces that made them.
    pub steps: Vec<f64>,
    pub causes: Vec<f64>,
}

impl Iterate {
    fn energy_with(&self, other: &Self) -> f64 {
        vectorised(
            #[inline(always)]
            || dot(&self.steps, &other.causes),
        )
    }
}

#[derive(Debug, Default)]
pub(super) struct Mixing {
    last: Option<Iterate>,
    /// Each difference, with its energies with the earlier ones and with itself.
    differences: VecDeque<(Iterate, VecDeque<f64>)>,
}

impl Mixing {
    /// The values from which to take the next steps.
    pub(super) fn next(&mut self, new: Iterate) -> Vec<f64> {
        if let Some(old) = self.last.take() {
            self.remember(old, &new);
        }
        let mut next = new.result.clone();
        let count = self.differences.len();
        let gram = Mat::from_fn(count, count, |row, column| {
            let ridge = if row == column { 1.0 + RIDGE } else { 1.0 };
            self.differences[row].1.get(column).map_or(0.0, |energy| ridge * energy)
        });
        if let Ok(factor) = Factor::new(gram, count) {
            let mut shares: Vec<f64> =
                self.differences.par_iter().map(|own| own.0.energy_with(&new)).collect();
            factor.solve(&mut shares);
            for (share, (difference, _)) in shares.iter().zip(&self.differences) {
                add_scaled(&mut next, -share, &difference.result);
            }
        } else {
            self.differences.clear();
        }
        self.last = Some(new);
        next
    }

    fn remember(&mut self, mut difference: Iterate, new: &Iterate) {
        add_scaled(&mut difference.result, -1.0, &new.result);
        add_scaled(&mut difference.steps, -1.0, &new.steps);
        add_scaled(&mut difference.causes, -1.0, &new.causes);
        if self.differences.len() == MEMORY {
            self.differences.pop_front();
            self.differences.iter_mut().for_each(|(_, energies)| _ = energies.pop_front());
        }
        let earlier = self.differences.par_iter().map(|own| own.0.energy_with(&difference));
        let mut energies: VecDeque<f64> = earlier.collect::<Vec<_>>().into();
        energies.push_back(difference.energy_with(&difference));
        self.differences.push_back((difference, energies));
    }
}

//! Anderson's mixing of the sweeps (Anderson 1965), within a region of trust.
//!
//! The next iterate is that combination of the last results whose combined step has the least
//! energy. In this norm a graded corner counts for no more than it stores. But the drift of a loose
//! piece counts for nothing, until it hits something. So the combination also pays for its distance
//! from the last good result, at a price that rises whenever a sweep turns out worse than that.

use super::local::Step;
use crate::dense::Factor;
use crate::lanes::{add_scaled, dot, vectorised};
use faer::Mat;
use rayon::prelude::*;
use std::collections::VecDeque;

/// The differences that are remembered.
const MEMORY: usize = 30;
/// The share by which the diagonal is raised, since late differences are nearly dependent.
const RIDGE: f64 = 1e-9;
/// A sweep is not built on if its steps have this many times the energy of the last good one's,
/// unless so many in a row have.
const WORSE: f64 = 4.0;
const MOST_REFUSALS: usize = 3;
/// The bounds of the price of the distance squared, where the stiffness of a node is about 1, and
/// the factor by which it rises or falls in a sweep.
const PRICES: [f64; 2] = [1e-9, 1e-2];
const PRICE_STEP: f64 = 4.0;

/// What one sweep gave, or the difference between two.
#[derive(Debug, Clone)]
pub(super) struct Iterate {
    /// All nodal values after the steps.
    result: Vec<f64>,
    /// The steps of all parts in turn, and the forces that made them.
    steps: Vec<f64>,
    causes: Vec<f64>,
}

fn product(first: &[f64], second: &[f64]) -> f64 {
    vectorised(
        #[inline(always)]
        || dot(first, second),
    )
}

impl Iterate {
    pub(super) fn new(result: Vec<f64>, steps: &[Step]) -> Self {
        let all = |list: fn(&Step) -> &Vec<f64>| steps.iter().flat_map(list).copied().collect();
        Self { result, steps: all(|own| &own.step), causes: all(|own| &own.causes) }
    }

    fn energy_with(&self, other: &Self) -> f64 {
        product(&self.steps, &other.causes)
    }
}

#[derive(Debug, Default)]
pub(super) struct Mixing {
    /// The last good sweep.
    base: Option<Iterate>,
    /// Each difference, with the energies and the products of results that it has with the earlier
    /// ones and with itself.
    differences: VecDeque<(Iterate, VecDeque<[f64; 2]>)>,
    price: f64,
    refusals: usize,
}

impl Mixing {
    /// The values from which to take the next steps.
    pub(super) fn next(&mut self, new: Iterate) -> Vec<f64> {
        let base = match self.base.take() {
            Some(old) => self.weigh(old, new),
            None => new,
        };
        let (mut next, count) = (base.result.clone(), self.differences.len());
        let gram = Mat::from_fn(count, count, |row, column| {
            let ridge = if row == column { 1.0 + RIDGE } else { 1.0 };
            let products = self.differences[row].1.get(column);
            products.map_or(0.0, |[energy, distance]| ridge * (energy + self.price * distance))
        });
        if let Ok(factor) = Factor::new(gram, count) {
            let mut shares: Vec<f64> =
                self.differences.par_iter().map(|own| own.0.energy_with(&base)).collect();
            factor.solve(&mut shares);
            for (share, (difference, _)) in shares.iter().zip(&self.differences) {
                add_scaled(&mut next, -share, &difference.result);
            }
        } else {
            self.differences.clear();
        }
        self.base = Some(base);
        next
    }

    /// Learns from a `new` sweep, and gives it or the `old` one to build on.
    fn weigh(&mut self, old: Iterate, new: Iterate) -> Iterate {
        let growth = new.energy_with(&new) / old.energy_with(&old);
        let is_refused = growth > WORSE && self.refusals < MOST_REFUSALS;
        self.refusals = if is_refused { self.refusals + 1 } else { 0 };
        let raised = (PRICE_STEP * self.price).clamp(PRICES[0], PRICES[1]);
        self.price = if growth > 1.0 { raised } else { self.price / PRICE_STEP };
        let (kept, other) = if is_refused { (old, new) } else { (new, old) };
        self.remember(other, &kept);
        kept
    }

    fn remember(&mut self, mut difference: Iterate, kept: &Iterate) {
        add_scaled(&mut difference.result, -1.0, &kept.result);
        add_scaled(&mut difference.steps, -1.0, &kept.steps);
        add_scaled(&mut difference.causes, -1.0, &kept.causes);
        if self.differences.len() == MEMORY {
            self.differences.pop_front();
            self.differences.iter_mut().for_each(|(_, products)| _ = products.pop_front());
        }
        let with = |own: &Iterate| {
            [own.energy_with(&difference), product(&own.result, &difference.result)]
        };
        let mut products: VecDeque<_> =
            self.differences.par_iter().map(|own| with(&own.0)).collect();
        products.push_back(with(&difference));
        self.differences.push_back((difference, products));
    }
}

//! The Lobatto nodes of a panel, and the change from the jump at them to its terms.
//!
//! A panel of order p carries a jump of degree p, which its p + 1 Lobatto nodes fix. On a tip panel
//! the jump is odd in τ and of degree 2p − 1, and the nodes are the positive half of 2p, with the
//! tip. In both cases the rule is exact for the work of a uniform traction, so the force on a node
//! over its weight is the traction there.

use crate::basis::{Basis, MAX_ORDER};
use faer::Mat;
use faer::linalg::solvers::DenseSolveCore;
use std::f64::consts::PI;
use std::sync::OnceLock;

/// Newton's method takes a node from that of Chebyshev to rounding in fewer rounds than this.
const ROUNDS: usize = 12;

#[derive(Debug)]
pub(super) struct Lobatto {
    /// The parameters of all nodes in ascending order, both ends included.
    pub x: Vec<f64>,
    /// Their weights for dx.
    pub weights: Vec<f64>,
    /// The share of the panel's rise that its first term has made at each inner node.
    pub fractions: Vec<f64>,
    /// The value at each inner node, by row, of each bubble, by column.
    pub bubbles: Mat<f64>,
    /// The inverse of that.
    pub terms: Mat<f64>,
    /// The bubbles that make the jump zero at all inner nodes again after a unit J at one end.
    pub of_ends: [Vec<f64>; 2],
}

impl Lobatto {
    pub(super) fn of(basis: Basis, order: usize) -> &'static Self {
        static RULES: [[OnceLock<Lobatto>; MAX_ORDER]; 2] =
            [const { [const { OnceLock::new() }; MAX_ORDER] }; 2];
        RULES[basis as usize][order - 1].get_or_init(|| Self::new(basis, order))
    }

    fn new(basis: Basis, order: usize) -> Self {
        let (stretch, inner) = (basis.stretch(), order - 1);
        let degree = stretch * inner + 1;
        // In x on a plain panel, and in τ on a tip panel.
        let mut nodes: Vec<f64> = (0..=order).rev().map(|index| node(degree, index)).collect();
        if basis == Basis::Tip {
            nodes[0] = 0.0;
        }
        let (x, weights): (Vec<f64>, Vec<f64>) = nodes
            .iter()
            .map(|&at| {
                let weight = 2.0 / ((degree * (degree + 1)) as f64 * legendre(degree, at).powi(2));
                match basis {
                    Basis::Plain => (at, weight),
                    Basis::Tip if at == 0.0 => (-1.0, 0.0),
                    Basis::Tip => (2.0 * at * at - 1.0, 4.0 * at * weight),
                }
            })
            .unzip();
        let fraction = |&at: &f64| if basis == Basis::Tip { at } else { 0.5 * (at + 1.0) };
        let fractions: Vec<f64> = nodes[1..order].iter().map(fraction).collect();
        let bubbles = Mat::from_fn(inner, inner, |row, column| {
            let (at, n) = (nodes[row + 1], stretch * (column + 1));
            (legendre(n + 1, at) - legendre(n - 1, at)) * stretch as f64 / (4 * n + 2) as f64
        });
        let terms = bubbles.partial_piv_lu().inverse();
        // The jump is J₀ at the start and −J₁ at the end.
        let of_ends = [1.0, 0.0].map(|start| {
            let term = |n: usize| (0..inner).map(|j| terms[(n, j)] * (fractions[j] - start)).sum();
            (0..inner).map(term).collect()
        });
        Self { x, weights, fractions, bubbles, terms, of_ends }
    }
}

fn legendre(degree: usize, x: f64) -> f64 {
    let step = |(before, value): (f64, f64), n: usize| {
        (value, ((2 * n + 1) as f64 * x * value - n as f64 * before) / (n + 1) as f64)
    };
    (0..degree).fold((0.0, 1.0), step).1
}

/// The root number `index`, counted down from 1, of x·P_N − P_{N−1}, whose slope is (N + 1)·P_N.
fn node(degree: usize, index: usize) -> f64 {
    (0..ROUNDS).fold((PI * index as f64 / degree as f64).cos(), |x, _| {
        let value = legendre(degree, x);
        x - (x * value - legendre(degree - 1, x)) / ((degree + 1) as f64 * value)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rules_give_the_work_of_a_uniform_traction_on_the_highest_jump() {
        for order in 2..=MAX_ORDER {
            for (basis, power) in [(Basis::Plain, order as f64), (Basis::Tip, order as f64 - 0.5)] {
                let Lobatto { x, weights, .. } = Lobatto::of(basis, order);
                let parts = x.iter().zip(weights).map(|(x, w)| w * (0.5 * (x + 1.0)).powf(power));
                let error = parts.sum::<f64>() - 2.0 / (power + 1.0);
                assert!(error.abs() < 1e-13, "{basis:?} of order {order}: {error:e}");
            }
        }
    }
}

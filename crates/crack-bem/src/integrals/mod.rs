//! The elastic energy between the terms of two panels.
//!
//! The unknown β is the dislocation density times E′/4π, as a complex number. At z it makes
//!
//! U(z) = ∫ [−ln(|d|/R)·β + ½·(d/d̄)·β̄],  d = z − z′,
//!
//! the resultant of its traction, and the energy of two densities is ∫ U·β. The length R drops out
//! when each crack closes at both tips; one larger than the plate makes every block positive
//! definite. The three real kernels are −ln(|d|/R), ½·cos 2θ and ½·sin 2θ, with θ the angle of d.

mod apart;
mod joined;
mod own;

use crate::basis::{MAX_NODES, MAX_ORDER, Modes, Rule};
use crate::lanes::{Lanes, Points, WIDTH, vectorised};
use crate::panel::Panel;

/// What every integral of one solve shares.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Quadrature {
    /// R of the logarithm.
    pub outer_radius: f64,
    /// The error of an entry.
    pub error: f64,
}

type Kernels = [Lanes; 3];

/// The three kernels for the separations `d`, which are in units of R.
#[inline(always)]
fn kernels(d: Points) -> Kernels {
    let square = d.norm_sqr();
    let inverse = Lanes::splat(1.0) / square;
    [square.ln() * -0.5, (d.re * d.re).mul_add(inverse, -0.5), d.re * d.im * inverse]
}

/// The integrals of the three kernels against each pair of terms of two panels. It is made once
/// and filled many times.
#[derive(Debug)]
pub(crate) struct Integrator {
    quadrature: Quadrature,
    /// By term of the second panel, by kernel, by term of the first.
    sums: Box<[[Modes; 3]; MAX_ORDER]>,
    /// The same with the panels' roles exchanged, for one triangle of a joined pair.
    exchanged: Box<[[Modes; 3]; MAX_ORDER]>,
    samples: Box<[Kernels; MAX_NODES]>,
    /// The inner sums, by term of the second panel. Were they not stored before [`project`] reads
    /// their lanes, the compiler would take them apart at every node.
    inner: Box<[Kernels; MAX_ORDER]>,
    /// Set when two panels ran so close for so long that their integral was cut short.
    pub gave_up: bool,
}

impl Integrator {
    pub(crate) fn new(quadrature: Quadrature) -> Self {
        let sums = Box::new([[[Lanes::ZERO; MAX_ORDER / WIDTH]; 3]; MAX_ORDER]);
        Self {
            quadrature,
            exchanged: sums.clone(),
            sums,
            samples: Box::new([[Lanes::ZERO; 3]; MAX_NODES]),
            inner: Box::new([[Lanes::ZERO; 3]; MAX_ORDER]),
            gave_up: false,
        }
    }

    /// Integrates the pair, for [`entries`](Self::entries) to read.
    pub(crate) fn integrate(&mut self, first: &Panel, second: &Panel) {
        vectorised(
            #[inline(always)]
            || {
                clear(&mut self.sums[..second.order], first.order);
                match (first.crack == second.crack).then_some((first.place - second.place).abs()) {
                    Some(0) => self.add_own(first),
                    Some(1) => self.add_joined(first, second),
                    _ => self.add_apart(first, second),
                }
            },
        );
    }

    /// [xx, xy, yy] between term `row` of the first panel and term `column` of the second.
    #[inline(always)]
    pub(crate) fn entries(&self, row: usize, column: usize) -> [f64; 3] {
        let [log, cos, sin] = &self.sums[column];
        let at = |modes: &Modes| modes[row / WIDTH].0[row % WIDTH];
        [at(log) + at(cos), at(sin), at(log) - at(cos)]
    }

    /// Adds `factor` times the last pair's entries to the columns of a matrix that belong to term
    /// `column` of the second panel, from the first panel's first row on.
    #[inline(always)]
    pub(crate) fn add_to_columns(&self, column: usize, factor: f64, x: &mut [f64], y: &mut [f64]) {
        for (row, (x, y)) in x.chunks_exact_mut(2).zip(y.chunks_exact_mut(2)).enumerate() {
            let [xx, xy, yy] = self.entries(row, column);
            x[0] += factor * xx;
            x[1] += factor * xy;
            y[0] += factor * xy;
            y[1] += factor * yy;
        }
    }

    /// Adds a tensor Gauss rule. `separations(group, node)` gives d/R between one group of lanes
    /// of the first rule and one node of the second. Only the first `orders` terms are filled.
    #[inline(always)]
    fn add_grid(
        &mut self,
        rules: [&Rule; 2],
        orders: [usize; 2],
        separations: impl Fn(usize, usize) -> Points,
    ) {
        let [first, second] = rules;
        let samples = &mut self.samples[..second.nodes];
        for (group, rows) in first.weighted.chunks_exact(WIDTH).enumerate() {
            for (node, sample) in samples.iter_mut().enumerate() {
                *sample = kernels(separations(group, node));
            }
            for (column, stored) in self.inner[..orders[1]].iter_mut().enumerate() {
                let mut inner = [Lanes::ZERO; 3];
                for (sample, modes) in samples.iter().zip(&second.weighted) {
                    let weight = modes[column / WIDTH].0[column % WIDTH];
                    for kernel in 0..3 {
                        inner[kernel] = sample[kernel].mul_add(weight, inner[kernel]);
                    }
                }
                *stored = inner;
            }
            for (inner, sums) in self.inner[..orders[1]].iter().zip(self.sums.iter_mut()) {
                project(inner, rows, orders[0], sums);
            }
        }
    }
}

#[inline(always)]
fn clear(sums: &mut [[Modes; 3]], order: usize) {
    for group in 0..order.div_ceil(WIDTH) {
        for modes in sums.as_flattened_mut() {
            modes[group] = Lanes::ZERO;
        }
    }
}

/// Adds the outer sum of an integral: `inner` holds one value for each of the nodes in `rows`.
#[inline(always)]
fn project(inner: &Kernels, rows: &[Modes], order: usize, sums: &mut [Modes; 3]) {
    for group in 0..order.div_ceil(WIDTH) {
        let mut sum = [sums[0][group], sums[1][group], sums[2][group]];
        for (lane, row) in rows[..WIDTH].iter().enumerate() {
            for kernel in 0..3 {
                sum[kernel] = row[group].mul_add(inner[kernel].0[lane], sum[kernel]);
            }
        }
        for kernel in 0..3 {
            sums[kernel][group] = sum[kernel];
        }
    }
}

/// The nodes that integrate the first `order` terms against a function of this `degree`.
#[inline(always)]
fn nodes_for(order: usize, degree: usize) -> usize {
    (order + degree).div_ceil(2)
}

//! The elastic energy between the terms of two panels.
//!
//! The unknown β is the dislocation density times E′/4π, as a complex number. At z it makes
//!
//! U(z) = ∫ [−ln(|d|/R)·β + ½·(d/d̄)·β̄],  d = z − z′,
//!
//! the resultant of its traction, and the energy of two densities is ∫ U·β. The length R drops out
//! when the jump closes; one larger than the plate makes the energy of line forces definite too.
//! The three real kernels are −ln(|d|/R), ½·cos 2θ and ½·sin 2θ, with θ the angle of d. Between a
//! force and a dislocation there is a fourth, θ itself.

mod apart;
mod joined;
mod own;
mod point;
mod sidelong;

use crate::basis::{MAX_NODES, MAX_ORDER, Modes, Rule};
use crate::lanes::{Lanes, Points, WIDTH, vectorised};
use crate::panel::Panel;
use elastic_core::Point;

/// What every integral of one solve shares.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Quadrature {
    /// R of the logarithm.
    pub outer_radius: f64,
    /// The error of an entry.
    pub error: f64,
}

type Kernels = [Lanes; 3];

/// The three kernels for the separations `d`, which are in units of R. With a `reference`, the
/// first is instead the angle from that direction to d, and the others are zero.
#[inline(always)]
fn kernels(d: Points, reference: Option<Point>) -> Kernels {
    if let Some(reference) = reference {
        return [(d * Points::splat(reference.conj())).arg(), Lanes::ZERO, Lanes::ZERO];
    }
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
    /// While the angle θ is integrated, the unit vector from which it is measured.
    reference: Option<Point>,
    /// The stretches of a close pair that each get a Gauss rule.
    parts: Vec<apart::Part>,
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
            reference: None,
            parts: Vec::new(),
            gave_up: false,
        }
    }

    /// Integrates the three kernels over the pair, for [`sums`](Self::sums) to read. Only the first
    /// panel may be a point.
    pub(crate) fn integrate(&mut self, first: &Panel, second: &Panel) {
        self.run(first, second, None);
    }

    /// The same for the angle of z − z′ from `reference`, which becomes the first kernel. On one
    /// and the same curve it is the angle of the chord that points toward larger x.
    pub(crate) fn integrate_angle(&mut self, first: &Panel, second: &Panel, reference: Point) {
        self.run(first, second, Some(reference));
    }

    fn run(&mut self, first: &Panel, second: &Panel, reference: Option<Point>) {
        self.reference = reference;
        vectorised(
            #[inline(always)]
            || {
                clear(&mut self.sums[..second.order], first.order);
                if first.is_point() {
                    self.add_point(first, second);
                } else if first.nodes == second.nodes {
                    self.add_own(first, second);
                } else if let Some(ends) =
                    first.end_touching(second).zip(second.end_touching(first))
                {
                    self.add_joined([first, second], ends.into());
                } else {
                    self.add_apart(first, second);
                }
            },
        );
    }

    /// The integrals of the kernels between term `row` of the first panel and term `column` of the
    /// second.
    #[inline(always)]
    pub(crate) fn sums(&self, row: usize, column: usize) -> [f64; 3] {
        let [log, cos, sin] = &self.sums[column];
        let at = |modes: &Modes| modes[row / WIDTH].0[row % WIDTH];
        [at(log), at(cos), at(sin)]
    }

    /// Adds the sums that were made with the two panels exchanged.
    #[inline(always)]
    fn add_exchanged(&mut self, orders: [usize; 2]) {
        for (n, sums) in self.sums[..orders[1]].iter_mut().enumerate() {
            for (m, exchanged) in self.exchanged[..orders[0]].iter().enumerate() {
                for (sum, exchanged) in sums.iter_mut().zip(exchanged) {
                    sum[m / WIDTH].0[m % WIDTH] += exchanged[n / WIDTH].0[n % WIDTH];
                }
            }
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
                *sample = kernels(separations(group, node), self.reference);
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

//! Conjugate gradients, stopped by what the next correction would do to K.
//!
//! With forces the matrix has negative eigenvalues, and so has the preconditioner, on the same
//! unknowns. The recurrences stay those of a symmetric Lanczos process.

use super::hierarchy::Hierarchy;
use super::operator::Operator;
use super::spectrum::Spectrum;
use crate::basis::{Basis, pair};
use crate::error::SolveError;
use crate::lanes::{add_scaled, dot, modulus};
use crate::panel::Source;
use crate::space::Space;
use crate::tips::intensity_weights;
use crate::watch::Watch;
use elastic_core::Point;
use std::collections::BTreeMap;

/// The smallest eigenvalue of the preconditioned matrix is taken to be at most this. Where it is not
/// definite, that eigenvalue cannot be estimated on the way, and the second value stands for it.
const SOFTEST: f64 = 0.5;
const SOFTEST_INDEFINITE: f64 = 0.03;
/// K counts as near zero below this share of the K that the energy per length stands for.
const NEAR_ZERO: f64 = 1e-3;

pub(super) struct Gradients<'a> {
    pub operator: &'a Operator<'a>,
    pub hierarchy: &'a Hierarchy,
    /// The error of any K at which to stop, relative to the largest.
    pub allowed: f64,
    pub most_iterations: usize,
}

impl Gradients<'_> {
    /// Improves `unknowns`, in which the given ones are zero. Returns the number of iterations, and
    /// whether they converged.
    pub(super) fn solve(
        &self,
        loads: &[f64],
        unknowns: &mut [f64],
        watch: &mut Watch,
    ) -> Result<(usize, bool), SolveError> {
        let (space, size) = (self.operator.space, loads.len());
        let gauges = Gauges::new(space);
        let is_free = |patch: &&crate::space::Patch| patch.known.len() < patch.size;
        let is_definite = space.patches.iter().filter(is_free).all(|patch| patch.source == Source::Jump);
        let mut spectrum = Spectrum::new(if is_definite { SOFTEST } else { SOFTEST_INDEFINITE });
        let [mut correction, mut direction, mut forces] = [(); 3].map(|()| vec![0.0; size]);
        let mut residual = loads.to_vec();
        if unknowns.iter().any(|&value| value != 0.0) {
            self.operator.apply(unknowns, &mut forces);
            add_scaled(&mut residual, -1.0, &forces);
        }
        let (mut last_energy, mut iterations) = (f64::INFINITY, 0);
        loop {
            correction.copy_from_slice(&residual);
            self.hierarchy.solve(self.operator, &mut correction);
            let (energy, change) = gauges.measure(&residual, &correction);
            if change <= self.allowed * spectrum.softest * gauges.scale(loads, unknowns) {
                return Ok((iterations, true));
            }
            if iterations == self.most_iterations {
                return Ok((iterations, false));
            }
            let kept = energy / last_energy;
            direction.iter_mut().zip(&correction).for_each(|(old, new)| *old = new + kept * *old);
            self.operator.apply(&direction, &mut forces);
            let step = energy / dot(&direction, &forces);
            if !step.is_finite() || (is_definite && step <= 0.0) {
                return Ok((iterations, false));
            }
            add_scaled(unknowns, step, &direction);
            add_scaled(&mut residual, -step, &forces);
            if is_definite {
                spectrum.record(kept, step);
            }
            (last_energy, iterations) = (energy, iterations + 1);
            watch.advance(0.08)?;
        }
    }
}

/// Measures densities in units of K.
struct Gauges<'a> {
    space: &'a Space,
    /// For each tip, the pairs of unknowns whose weighted sum has the size of K.
    tips: Vec<Vec<(usize, f64)>>,
    /// The radius of each patch.
    radii: Vec<f64>,
}

impl<'a> Gauges<'a> {
    fn new(space: &'a Space) -> Self {
        let mut tips: BTreeMap<usize, Vec<(usize, f64)>> = BTreeMap::new();
        for (number, patch) in space.patches.iter().enumerate() {
            let first = space.of(number).start;
            for member in patch.members.iter().filter(|member| member.panel.basis == Basis::Tip) {
                let weights: Vec<f64> = intensity_weights(&member.panel).collect();
                let hats = member.feet.iter().map(|foot| (foot.unknown, -foot.sign * weights[0]));
                let all = hats.chain(member.own().step_by(2).zip(weights[1..].iter().copied()));
                tips.entry(member.index).or_default().extend(all.map(|(own, weight)| ((first + own) / 2, weight)));
            }
        }
        let leaves = space.tree.nodes.iter().filter(|node| node.size == 1);
        Self { space, tips: tips.into_values().collect(), radii: leaves.map(|leaf| leaf.circle.radius).collect() }
    }

    fn largest_intensity(&self, unknowns: &[f64]) -> f64 {
        let sum = |tip: &Vec<(usize, f64)>| tip.iter().map(|&(at, weight)| pair(unknowns, at) * weight).sum::<Point>();
        self.tips.iter().map(|tip| modulus(sum(tip))).fold(0.0, f64::max)
    }

    /// The K that errors are relative to.
    fn scale(&self, loads: &[f64], unknowns: &[f64]) -> f64 {
        let works = (0..self.radii.len()).map(|patch| dot(&loads[self.space.of(patch)], &unknowns[self.space.of(patch)]));
        let nominal = (works.map(f64::abs).sum::<f64>() / self.radii.iter().sum::<f64>()).sqrt();
        let largest = self.largest_intensity(unknowns);
        if largest > NEAR_ZERO * nominal { largest } else { nominal }
    }

    /// The work of `forces` on `unknowns`, and the largest K that those stand for: at a tip, or by
    /// the energy per length of a patch.
    fn measure(&self, forces: &[f64], unknowns: &[f64]) -> (f64, f64) {
        let (mut total, mut largest) = (0.0, self.largest_intensity(unknowns));
        for (patch, radius) in self.radii.iter().enumerate() {
            let work = dot(&forces[self.space.of(patch)], &unknowns[self.space.of(patch)]);
            total += work;
            largest = largest.max((work.abs() / radius).sqrt());
        }
        (total, largest)
    }
}

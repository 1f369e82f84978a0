//! Conjugate gradients over many blocks, with each block's own factor as the preconditioner.

use super::block::dot;
use super::long_cracks::Tent;
use super::spectrum::Spectrum;
use super::{Block, Singular};
use crate::basis::{Basis, pair};
use crate::layout::{Layout, split_mut};
use crate::multipole::Coupling;
use crate::tips::intensity;
use elastic_core::Point;
use rayon::prelude::*;

/// Maps whose cracks nearly touch take a few hundred iterations. Beyond this, none converge.
const MOST_ITERATIONS: usize = 3000;

pub(super) struct Gradients<'a> {
    pub layout: &'a Layout<'a>,
    pub blocks: &'a [Block<'a>],
    pub coupling: &'a Coupling<'a>,
}

/// What iterating has cost and shown so far.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Effort {
    pub iterations: usize,
    /// The smallest eigenvalue seen: the stiffness of the softest opening, over what the blocks
    /// alone would give it. Thin ligaments make it small, and amplify every error by its inverse.
    pub softest: f64,
}

/// A correction for the present residual.
struct Correction {
    density: Vec<f64>,
    /// The forces that it makes within each block.
    own_forces: Vec<f64>,
}

impl Gradients<'_> {
    /// Improves `density` until the error of no K can be `allowed` times the largest.
    pub(super) fn solve(
        &self,
        forces: &[f64],
        density: &mut [f64],
        allowed: f64,
        effort: &mut Effort,
    ) -> Result<(), Singular> {
        let mut spectrum = Spectrum::new(effort.softest);
        let size = forces.len();
        let tents = Tent::all(self.layout, self.blocks);
        let mut correction = Correction { density: vec![0.0; size], own_forces: vec![0.0; size] };
        let (mut direction, mut own_forces, mut all_forces) =
            (vec![0.0; size], vec![0.0; size], vec![0.0; size]);
        let mut residual = forces.to_vec();
        if density.iter().any(|&value| value != 0.0) {
            self.each_block(density, &mut all_forces, Block::multiply);
            self.coupling.add_forces(density, &mut all_forces);
            add(&mut residual, -1.0, &all_forces);
        }
        let mut last_energy = f64::INFINITY;
        while effort.iterations < MOST_ITERATIONS {
            self.remove_constants(&mut residual);
            self.precondition(&tents, &residual, &mut correction);
            let (energy, change) = self.measure(&residual, &correction.density);
            if change <= allowed * effort.softest * self.largest_intensity(density) || energy <= 0.0
            {
                return Ok(());
            }
            let kept = energy / last_energy;
            for (old, new) in
                [(&mut direction, &correction.density), (&mut own_forces, &correction.own_forces)]
            {
                old.iter_mut().zip(new).for_each(|(old, new)| *old = new + kept * *old);
            }
            all_forces.copy_from_slice(&own_forces);
            self.coupling.add_forces(&direction, &mut all_forces);
            self.remove_constants(&mut all_forces);
            let step = energy / dot(&direction, &all_forces);
            if !(step > 0.0 && step.is_finite()) {
                break;
            }
            add(density, step, &direction);
            add(&mut residual, -step, &all_forces);
            last_energy = energy;
            spectrum.record(kept, step);
            *effort = Effort { iterations: effort.iterations + 1, softest: spectrum.softest };
        }
        Err(Singular)
    }

    fn each_block<'b>(
        &'b self,
        input: &[f64],
        output: &mut [f64],
        apply: impl Fn(&Block<'b>, &[f64], &mut [f64]) + Sync,
    ) {
        let span = |block: &Block| self.layout.span(&block.panels);
        let outputs = split_mut(output, self.blocks.iter().map(|block| span(block).len()));
        self.blocks
            .par_iter()
            .zip(outputs)
            .for_each(|(block, output)| apply(block, &input[span(block)], output));
    }

    fn precondition(&self, tents: &[Tent], residual: &[f64], correction: &mut Correction) {
        self.each_block(residual, &mut correction.density, Block::solve);
        for tent in tents {
            tent.correct(self.layout, residual, &mut correction.density);
        }
        // A block that is a whole crack gives back the residual, up to a constant that does no work.
        correction.own_forces.copy_from_slice(residual);
        if !tents.is_empty() {
            self.each_block(
                &correction.density,
                &mut correction.own_forces,
                |block, density, forces| {
                    let crack = self.layout.crack(self.layout.panels[block.panels.start].crack);
                    if crack.start < block.panels.start || crack.end > block.panels.end {
                        block.multiply(density, forces);
                    }
                },
            );
        }
    }

    /// A constant force on a crack does no work, but would drown a small residual in rounding.
    fn remove_constants(&self, forces: &mut [f64]) {
        for panels in self.layout.cracks() {
            let firsts = panels.clone().map(|index| self.layout.of(index).start);
            let mean =
                firsts.clone().map(|at| pair(forces, at / 2)).sum::<Point>() / panels.len() as f64;
            for at in firsts {
                forces[at] -= mean.re;
                forces[at + 1] -= mean.im;
            }
        }
    }

    /// The work of `forces` on `density`, and the largest K that the density stands for: at a tip,
    /// or by the energy per length of a crack.
    fn measure(&self, forces: &[f64], density: &[f64]) -> (f64, f64) {
        let (mut total, mut largest) = (0.0, self.largest_intensity(density));
        for panels in self.layout.cracks() {
            let span = self.layout.span(&panels);
            let work = dot(&forces[span.clone()], &density[span]);
            let length: f64 =
                self.layout.panels[panels].iter().map(|panel| panel.shape.radius).sum();
            total += work;
            largest = largest.max((work.abs() / length).sqrt());
        }
        (total, largest)
    }

    fn largest_intensity(&self, density: &[f64]) -> f64 {
        let tips =
            self.layout.panels.iter().enumerate().filter(|(_, panel)| panel.basis == Basis::Tip);
        tips.map(|(index, panel)| intensity(panel, &density[self.layout.of(index)]).norm_sqr())
            .fold(0.0, f64::max)
            .sqrt()
    }
}

fn add(sum: &mut [f64], factor: f64, values: &[f64]) {
    sum.iter_mut().zip(values).for_each(|(sum, value)| *sum += factor * value);
}

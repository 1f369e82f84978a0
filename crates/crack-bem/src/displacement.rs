//! The displacement that a density makes, and the rigid motion that is taken out of it.
//!
//! Dislocations give 2G·u = i·[(κ + 1)·f/2 + U], where f = Σ β·ln d has its cut along the cracks. By
//! parts, f is the Cauchy sum of the jump itself. Line forces give 2G·u = i·Σ [κ·β·ln(|d|/R) + ½·β̄·d/d̄].

use crate::basis::{Basis, MAX_NODES, pair};
use crate::density::Density;
use crate::lanes::{Points, WIDTH, modulus};
use crate::multipole::{Sources, Sums};
use crate::panel::Source;
use crate::space::Elasticity;
use elastic_core::{Material, Point};
use faer::Mat;
use plate_graph::{Condition, Graph, RigidMotion};
use rayon::prelude::*;

/// The region that has the whole outline, if one does.
fn whole_plate(graph: &Graph) -> Option<usize> {
    let mut regions = graph.edges.iter().filter_map(|edge| match edge.condition {
        Condition::Wall(wall) if wall.hole.is_none() => Some(edge.regions[0]),
        _ => None,
    });
    regions.next().filter(|&first| regions.all(|region| region == first))
}

/// For each region, whether it is a loose piece, whose displacement has no value. A plate that is
/// free as a whole is not: its free motions have no mean part over the outline.
pub(crate) fn undetermined_regions(graph: &Graph) -> Vec<bool> {
    let whole = whole_plate(graph);
    let regions = graph.regions.iter().enumerate();
    regions.map(|(index, region)| !region.free_motions.is_empty() && Some(index) != whole).collect()
}

/// The coefficients of the jump times dz on each panel of the jump.
pub(crate) fn dipoles(density: &Density) -> Vec<Vec<f64>> {
    let of = |index: usize| {
        let panel = &density.panels[index];
        let order = panel.order + panel.shape.powers.len();
        let rule = panel.basis.rule(order.next_multiple_of(WIDTH).min(MAX_NODES));
        let mut coefficients = vec![0.0; 2 * order];
        for (&x, &weight) in rule.x.iter().zip(&rule.weights) {
            let mut values = Points::ZERO;
            for (lane, x) in x.0.into_iter().enumerate() {
                // dx by the measure of the basis.
                let stretch =
                    if panel.basis == Basis::Tip { (8.0 * (1.0 + x)).sqrt() } else { 2.0 };
                values.set(lane, density.jump(index, x) * panel.shape.velocity(x) * stretch);
            }
            panel.basis.project(values, x, weight, &mut coefficients);
        }
        for (n, pair) in coefficients.chunks_mut(2).enumerate() {
            pair.iter_mut().for_each(|value| *value *= (2 * panel.basis.stretch() * n + 1) as f64);
        }
        coefficients
    };
    density.panels_of(Source::Jump).into_par_iter().map(of).collect()
}

pub(crate) struct Displacement<'a> {
    material: Material,
    dipoles: Sources<'a>,
    /// The part of the forces' sum that R gives.
    constant: Point,
    /// The mean rigid motion of a free plate, as multiples of its free motions.
    drift: Vec<(f64, RigidMotion)>,
}

impl<'a> Displacement<'a> {
    /// `dipoles` are those of the `density`, and `error` is that of their sums.
    pub(crate) fn new(
        graph: &Graph,
        material: Material,
        (density, dipoles): (&'a Density, &'a [Vec<f64>]),
        error: f64,
    ) -> Self {
        let panels = &density.panels[density.panels_of(Source::Jump)];
        let net: Point =
            density.panels_of(Source::Force).map(|panel| pair(density.of(panel), 0)).sum();
        Self {
            material,
            dipoles: Sources::new(panels, dipoles.iter().map(Vec::as_slice).collect(), 1.0, error),
            constant: -material.kolosov() * density.outer_radius.ln() * net,
            drift: whole_plate(graph).map_or(Vec::new(), |region| drift(graph, density, region)),
        }
    }

    /// The disturbance at `point`, where all sources have these `sums`.
    pub(crate) fn at(&self, point: Point, sums: &Sums) -> Point {
        let potential = 0.5
            * (self.material.kolosov() + 1.0)
            * self.dipoles.at(point, Point::ZERO, None).cauchy;
        let own = Point::I * (potential + sums.resultant + self.constant)
            / (2.0 * self.material.shear_modulus());
        own - self.drift.iter().map(|(size, motion)| size * motion.at(point)).sum::<Point>()
    }
}

/// The least-squares fit of the free motions of `region` to the displacement of the outline.
fn drift(graph: &Graph, density: &Density, region: usize) -> Vec<(f64, RigidMotion)> {
    let motions = &graph.regions[region].free_motions;
    let (mut gram, mut sizes) =
        (Mat::zeros(motions.len(), motions.len()), vec![0.0; motions.len()]);
    for index in density.panels_of(Source::Jump) {
        let panel = &density.panels[index];
        if !matches!(graph.edges[panel.edge].condition, Condition::Wall(wall) if wall.hole.is_none())
        {
            continue;
        }
        let rule = Basis::Plain.rule(panel.order / 2 + panel.shape.powers.len() + 1);
        for (x, weight) in (0..rule.nodes).map(|node| rule.at(node)) {
            let (point, length) =
                (panel.shape.anchor + panel.shape.at(x), weight * modulus(panel.shape.velocity(x)));
            let own = density.jump(index, x) / Elasticity::of(graph).per_jump;
            for (row, motion) in motions.iter().enumerate() {
                let weighted = length * motion.at(point).conj();
                sizes[row] += (weighted * own).re;
                (0..=row).for_each(|column| {
                    gram[(row, column)] += (weighted * motions[column].at(point)).re
                });
            }
        }
    }
    // The motions are independent, so their matrix is definite.
    let Ok(factor) = crate::dense::Factor::new(gram, motions.len()) else { return Vec::new() };
    factor.solve(&mut sizes);
    sizes.into_iter().zip(motions.iter().copied()).collect()
}

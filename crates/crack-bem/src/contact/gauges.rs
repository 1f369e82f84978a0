//! What a sweep has left undone, measured as the K that it stands for.

use super::equations::Equations;
use super::iteration::Mesh;
use super::local::{Local, Step};
use super::{JUMP_PER_K, crack_of, tips};
use crate::basis::{Basis, pair};
use crate::lanes::modulus;
use elastic_core::Point;
use std::collections::BTreeMap;

/// The largest of some such K, with a crack to name in a message.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Gauged {
    pub size: f64,
    pub crack: usize,
}

/// A node at which the states cycle.
#[derive(Debug, Clone, Copy)]
pub(super) struct Jam {
    pub breach: Gauged,
    pub point: Point,
    /// That of its panel.
    pub length: f64,
}

fn largest(values: impl Iterator<Item = Gauged>) -> Gauged {
    values.max_by(|a, b| a.size.total_cmp(&b.size)).unwrap_or_default()
}

impl Mesh<'_> {
    /// The worst breach of the law, as seen from the nearest place where a result is wanted.
    pub(super) fn jam(&self, steps: &[Step]) -> Option<Jam> {
        let breaches = steps.iter().flat_map(|own| &own.breaches);
        let sizes: BTreeMap<usize, f64> = breaches.map(|own| (own.node, own.size)).collect();
        let (graph, tips) = (self.task.graph, (!sizes.is_empty()).then(|| tips(self.panels))?);
        let jams = self.panels.iter().zip(&self.nodes.slots).filter_map(|(panel, slots)| {
            let (face, crack) = (slots.face.as_ref()?, crack_of(graph, panel)?);
            let own = face.nodes().filter_map(|(node, x)| Some((*sizes.get(&node)?, x)));
            let (size, x) = own.max_by(|a, b| a.0.total_cmp(&b.0))?;
            let (point, length) =
                (panel.shape.anchor + panel.shape.at(x), 2.0 * panel.shape.radius);
            let wanted = self.task.watched.into_iter().chain([&tips]);
            let distances = wanted.map(|sites| sites.distance(point));
            let distance = distances.fold(graph.crack_lengths[crack], f64::min);
            let size =
                size / (JUMP_PER_K * distance.max(self.nodes.all[face.inner.start].length).sqrt());
            Some(Jam { breach: Gauged { size, crack }, point, length })
        });
        jams.max_by(|a, b| a.breach.size.total_cmp(&b.breach.size))
    }

    /// The forces of the anchors after a `step`.
    pub(super) fn pull(&self, equations: &Equations, step: &[f64]) -> Gauged {
        largest(equations.anchors.iter().map(|anchor| {
            let force = equations.anchoring * anchor.link.stretch(step).abs();
            let length = self.task.graph.crack_lengths[anchor.crack];
            Gauged { size: force / (JUMP_PER_K * length.sqrt()), crack: anchor.crack }
        }))
    }

    /// The energy per length of the parts' `steps`.
    pub(super) fn strain(&self, locals: &[Local], steps: &[Step]) -> Gauged {
        largest(locals.iter().zip(steps).map(|(Local { part, .. }, own)| {
            let panels = || part.panels.iter().map(|&index| &self.panels[index]);
            let radius: f64 = panels().map(|panel| panel.shape.radius).sum();
            let crack = panels().find_map(|panel| crack_of(self.task.graph, panel)).unwrap_or(0);
            Gauged { size: (own.energy.abs() / radius).sqrt() / JUMP_PER_K, crack }
        }))
    }

    /// The difference between two lists of nodal values, at the nodes next to the tips.
    pub(super) fn at_tips(&self, first: &[f64], second: &[f64]) -> f64 {
        let all = self.panels.iter().zip(&self.nodes.slots);
        let differences =
            all.filter(|own| own.0.basis == Basis::Tip).filter_map(|(panel, slots)| {
                let (face, node) = (slots.face.as_ref()?, slots.own.start / 2);
                let distance = (face.rule.x[1] + 1.0) * panel.shape.radius;
                Some(
                    modulus(pair(first, node) - pair(second, node))
                        / (JUMP_PER_K * distance.sqrt()),
                )
            });
        differences.fold(0.0, f64::max)
    }
}

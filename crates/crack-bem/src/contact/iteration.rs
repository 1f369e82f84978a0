//! Solving contact on one mesh.
//!
//! Each iteration takes one product with the whole matrix. Then every part solves its own contact
//! exactly, and the steps are mixed. A mesh of one part without loose pieces needs just one.

use super::equations::Equations;
use super::law::State;
use super::local::{Local, SOFTNESS, Setback, Step};
use super::mixing::{Iterate, Mixing};
use super::nodes::Nodes;
use super::partition::{Part, parts};
use super::{Task, crack_of};
use crate::basis::{Basis, pair};
use crate::density::Density;
use crate::error::SolveError;
use crate::lanes::modulus;
use crate::linear::{Effort, System, check_memory};
use crate::panel::Panel;
use crate::space::Space;
use crate::watch::Watch;
use rayon::prelude::*;

const MOST_ITERATIONS: usize = 600;
/// An iteration is given up if so many steps do not halve its change.
const PATIENCE: usize = 60;
/// The shares of the planned error that are left to a breach of the law, and to the iteration.
const SHARE_OF_BREACH: f64 = 0.01;
const SHARE_OF_ITERATION: f64 = 0.3;
/// The rate of convergence is taken over so many iterations.
const WINDOW: usize = 10;
/// Mixing would hide a piece that runs away, so anchors are first watched for so many iterations.
const UNMIXED: usize = 4;
/// A piece runs away if its anchor's force falls by less than this share in an iteration, and
/// stands for more than the second share of K. Less is the rounding of the loads.
const STEADY: f64 = 1e-3;
const UNBALANCED: f64 = 1e-4;
/// The opening times E′/4π at the distance r behind a tip, over K·√r.
pub(super) const JUMP_PER_K: f64 = 0.254;

/// One mesh with its unknowns.
#[derive(Clone, Copy)]
pub(super) struct Mesh<'a> {
    pub task: &'a Task<'a>,
    pub panels: &'a [Panel],
    pub space: &'a Space,
    pub nodes: &'a Nodes,
}

/// The solution on a mesh.
pub(super) struct Settled {
    pub density: Density,
    /// The state of each node.
    pub states: Vec<State>,
    /// The forces of contact on all nodal unknowns.
    pub forces: Vec<f64>,
    /// The relative error that the iteration may have left.
    pub error: f64,
}

impl Mesh<'_> {
    /// Solves from a guess of the space's unknowns and of the nodes' states.
    pub(super) fn solve(
        &self,
        (mut terms, states): (Vec<f64>, Vec<State>),
        effort: &mut Effort,
        watch: &mut Watch,
    ) -> Result<Settled, SolveError> {
        let (Task { graph, accuracy, .. }, Self { panels, space, nodes, .. }) = (*self.task, *self);
        let system = System { graph, space, accuracy };
        let parts = parts(graph, panels, nodes);
        let is_whole = parts.len() == 1;
        check_memory(
            2 * parts.iter().map(|part| part.unknowns.len().pow(2)).sum::<usize>(),
            nodes.size(),
        )?;
        let equations = Equations::new(&system, (panels, nodes), (is_whole, effort.care), watch)?;
        let mut is_given = vec![false; nodes.size()];
        space
            .known()
            .for_each(|(unknown, value)| (is_given[unknown], terms[unknown]) = (true, value));
        let local = |part: Part| Local::new(&equations, part, &is_given, &states);
        let mut locals: Vec<Local> = parts.into_par_iter().map(local).collect();
        let density_of = |terms: &[f64]| {
            let mut density = Density::zero(panels.to_vec(), system.outer_radius());
            density.add(space, terms, |panel| panel);
            density
        };
        let (mut values, mut scale) =
            (nodes.nodal_of(&terms), self.task.scale(&density_of(&terms)));
        let (mut mixing, mut changes, mut last_pull) =
            (Mixing::default(), Vec::new(), f64::INFINITY);
        loop {
            let residual = equations.residual(&values);
            let allowed = SHARE_OF_BREACH * accuracy.error * scale;
            let step = |local: &mut Local| local.step(&equations, [&values, &residual], allowed);
            // All parts are waited for, so that the setback that is told does not depend on threads.
            let steps: Vec<_> = locals.par_iter_mut().with_max_len(1).map(step).collect();
            let steps = steps
                .into_iter()
                .collect::<Result<Vec<Step>, _>>()
                .map_err(|own| self.error_of(own))?;
            let step = self.glued(&locals, steps.iter().map(|own| &own.step));
            let result: Vec<f64> =
                values.iter().zip(&step).map(|(value, step)| value + step).collect();
            let density = density_of(&nodes.terms_of(&result));
            scale = self.task.scale(&density);
            let (pull, pulled) = self.strongest_pull(&equations, &step);
            let (change, changed) =
                if is_whole { (0.0, 0) } else { self.largest_change(&locals, &steps, &step) };
            changes.push(pull.max(change) / scale);
            let (count, error) = (changes.len(), remaining(&changes).max(pull / scale));
            let is_stalled = has_stalled(&changes);
            let is_steady = (pull - last_pull).abs() <= STEADY * pull || is_stalled;
            if is_steady && pull > UNBALANCED.max(accuracy.error) * scale && pull > change {
                return Err(SolveError::Unheld { crack: pulled });
            }
            if error <= SHARE_OF_ITERATION * accuracy.error || is_stalled {
                if error > super::USELESS {
                    return Err(SolveError::ContactUnsettled {
                        crack: if pull > change { pulled } else { changed },
                    });
                }
                effort.iterations += if is_whole { 0 } else { count };
                let forces = self.glued(&locals, steps.iter().map(|own| &own.forces));
                return Ok(Settled {
                    density,
                    states: self.states(&locals, states),
                    forces,
                    error,
                });
            }
            last_pull = pull;
            values = if count < UNMIXED && pull > change {
                result
            } else {
                let (steps, causes): (Vec<_>, Vec<_>) =
                    steps.into_iter().map(|own| (own.step, own.causes)).unzip();
                mixing.next(Iterate { result, steps: steps.concat(), causes: causes.concat() })
            };
            watch.advance(0.02)?;
        }
    }

    fn error_of(&self, setback: Setback) -> SolveError {
        let Setback::Cycle(node) = setback else { return SolveError::IllConditioned };
        let has_node = |(_, slots): &(&Panel, &super::nodes::Slots)| {
            slots
                .face
                .as_ref()
                .is_some_and(|face| face.inner.contains(&node) || face.ends.contains(&Some(node)))
        };
        let found = self.panels.iter().zip(&self.nodes.slots).find(has_node);
        SolveError::ContactUnsettled {
            crack: found.and_then(|own| crack_of(self.task.graph, own.0)).unwrap_or(0),
        }
    }

    /// One value for each nodal unknown, from the list of the part that owns it.
    fn glued<'a>(&self, locals: &[Local], lists: impl Iterator<Item = &'a Vec<f64>>) -> Vec<f64> {
        let mut glued = vec![0.0; self.nodes.size()];
        for (Local { part, .. }, list) in locals.iter().zip(lists) {
            let all = part.unknowns.iter().zip(list).zip(&part.is_own);
            all.filter(|own| *own.1).for_each(|((&unknown, &value), _)| glued[unknown] = value);
        }
        glued
    }

    fn states(&self, locals: &[Local], mut states: Vec<State>) -> Vec<State> {
        for Local { part, nodes, states: own, .. } in locals {
            for (&node, &state) in nodes.iter().zip(&own.states) {
                if part.place(self.nodes.all[node].unknown).is_some_and(|place| part.is_own[place])
                {
                    states[node] = state;
                }
            }
        }
        states
    }

    /// The largest force of an anchor after a `step`, as a K, and the crack of its piece.
    fn strongest_pull(&self, equations: &Equations, step: &[f64]) -> (f64, usize) {
        let pulls = equations.anchors.iter().map(|anchor| {
            let length = self.task.graph.crack_lengths[anchor.crack];
            (
                SOFTNESS * anchor.link.stretch(step).abs() / (JUMP_PER_K * length.sqrt()),
                anchor.crack,
            )
        });
        largest(pulls)
    }

    /// The largest K that the steps stand for, at a tip or by the energy per length of a part, and
    /// a crack of that part.
    fn largest_change(&self, locals: &[Local], steps: &[Step], step: &[f64]) -> (f64, usize) {
        let at_tip = |index: usize| {
            let (panel, face) = (&self.panels[index], self.nodes.slots[index].face.as_ref()?);
            let node =
                self.nodes.all[face.inner.clone().next().filter(|_| panel.basis == Basis::Tip)?];
            let distance = (face.rule.x[1] + 1.0) * panel.shape.radius;
            Some(modulus(pair(step, node.unknown / 2)) / (JUMP_PER_K * distance.sqrt()))
        };
        largest(locals.iter().zip(steps).map(|(Local { part, .. }, own)| {
            let panels = || part.panels.iter().map(|&index| &self.panels[index]);
            let radius: f64 = panels().map(|panel| panel.shape.radius).sum();
            let of_energy = (own.energy.abs() / radius).sqrt() / JUMP_PER_K;
            let change =
                part.panels.iter().filter_map(|&index| at_tip(index)).fold(of_energy, f64::max);
            (change, panels().find_map(|panel| crack_of(self.task.graph, panel)).unwrap_or(0))
        }))
    }
}

fn largest(values: impl Iterator<Item = (f64, usize)>) -> (f64, usize) {
    values.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default()
}

/// The error after the last of some `changes`: the sum of those to come at the recent rate.
fn remaining(changes: &[f64]) -> f64 {
    let recent = &changes[changes.len().saturating_sub(WINDOW + 1)..];
    let (first, last) = (recent[0], recent[recent.len() - 1]);
    let rate = (first / last).ln() / (recent.len() - 1) as f64;
    if last == 0.0 { 0.0 } else { last / rate.max(1.0 / PATIENCE as f64).min(1.0) }
}

fn has_stalled(changes: &[f64]) -> bool {
    let (earlier, recent) = changes.split_at(changes.len().saturating_sub(PATIENCE));
    let least = |changes: &[f64]| changes.iter().copied().fold(f64::INFINITY, f64::min);
    changes.len() >= MOST_ITERATIONS || least(recent) > 0.5 * least(earlier)
}

//! Solving contact on one mesh.
//!
//! Every part solves its own contact exactly, with the rest of the plate as it is. Parts that
//! overlap take turns, with one product by the whole matrix before each turn, so that a block which
//! two of them share is moved by one at a time. The results of these sweeps are mixed. A mesh of one
//! part without loose pieces needs just one sweep.

use super::equations::Equations;
use super::gauges::{Gauged, Jam};
use super::history::History;
use super::law::State;
use super::local::{Local, Step};
use super::mixing::{Iterate, Mixing};
use super::nodes::Nodes;
use super::partition::{Part, parts};
use super::{Task, crack_of};
use crate::density::Density;
use crate::error::SolveError;
use crate::linear::{Effort, System, check_memory};
use crate::panel::Panel;
use crate::space::Space;
use crate::watch::Watch;
use rayon::prelude::*;

/// The shares of the planned error that are left to a breach of the law, and to the iteration.
const SHARE_OF_BREACH: f64 = 0.01;
const SHARE_OF_ITERATION: f64 = 0.3;
/// While the change is still large, a breach may be this share of it.
const SLACK: f64 = 0.1;
/// An iteration is given up once the states of a part have cycled in so many sweeps.
const MOST_CYCLES: usize = 8;
/// One that stalls with a larger relative error than this has no result.
const USELESS: f64 = 3e-2;
/// Mixing would hide a piece that runs away, so anchors are first watched for so many sweeps.
const UNMIXED: usize = 4;
/// A piece runs away if its anchor's force changes by less than this share in a sweep, and stands
/// for more than the second share of K. Less is the rounding of the loads.
const STEADY: f64 = 1e-3;
const UNBALANCED: f64 = 1e-4;
/// Parts take their steps in batches of this many, with a report of progress after each.
const BATCH: usize = 32;
/// The dense matrices that a part keeps, each of its size squared.
const MATRICES: usize = 3;

/// One mesh with its unknowns.
#[derive(Clone, Copy)]
pub(super) struct Mesh<'a> {
    pub task: &'a Task<'a>,
    pub panels: &'a [Panel],
    pub space: &'a Space,
    pub nodes: &'a Nodes,
}

/// Where an iteration starts.
pub(super) struct Guess {
    /// The unknowns of the space.
    pub terms: Vec<f64>,
    pub states: Vec<State>,
    /// That of the last [`History`].
    pub magnification: f64,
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
    pub magnification: f64,
    /// Where the states cycle, if they do. The solution then only shows how to go on.
    pub jam: Option<Jam>,
}

impl Mesh<'_> {
    pub(super) fn solve(
        &self,
        mut guess: Guess,
        effort: &mut Effort,
        watch: &mut Watch,
    ) -> Result<Settled, SolveError> {
        let (Self { task, panels, space, nodes }, system) = (*self, self.system());
        let parts = parts(task.graph, panels, nodes);
        let squares: usize = parts.iter().map(|part| part.unknowns.len().pow(2)).sum();
        check_memory(MATRICES * squares, nodes.size())?;
        let equations = Equations::new(&system, (panels, nodes), parts.len() == 1, watch)?;
        let mut is_given = vec![false; nodes.size()];
        for (unknown, value) in space.known() {
            (is_given[unknown], guess.terms[unknown]) = (true, value);
        }
        let local = |part: Part| Local::new(&equations, part, &is_given, &guess.states);
        let mut locals: Vec<Local> = parts.into_par_iter().map(local).collect();
        let mut history = History::new(guess.magnification);
        let (density, steps, jam) =
            self.iterate(&equations, &mut locals, (&guess.terms, &mut history), watch)?;
        let error = history.error();
        effort.iterations += if locals.len() == 1 { 0 } else { history.sweeps() };
        // Each node is as the part that moved it last has left it.
        let (mut forces, mut states) = (vec![0.0; nodes.size()], guess.states);
        for (local, step) in locals.iter().zip(steps) {
            local
                .part
                .unknowns
                .iter()
                .zip(step.forces)
                .for_each(|(&unknown, force)| forces[unknown] = force);
            local
                .nodes
                .iter()
                .zip(&local.states.states)
                .for_each(|(&node, &state)| states[node] = state);
        }
        Ok(Settled { density, states, forces, error, magnification: history.magnification, jam })
    }

    fn system(&self) -> System<'_> {
        System { graph: self.task.graph, space: self.space, accuracy: self.task.accuracy }
    }

    fn density(&self, terms: &[f64]) -> Density {
        let mut density = Density::zero(self.panels.to_vec(), self.system().outer_radius());
        density.add(self.space, terms, |panel| panel);
        density
    }

    /// Sweeps from the space's unknowns `terms` on. Gives the result, the last steps and any jam.
    fn iterate(
        &self,
        equations: &Equations,
        locals: &mut [Local],
        (terms, history): (&[f64], &mut History),
        watch: &mut Watch,
    ) -> Result<(Density, Vec<Step>, Option<Jam>), SolveError> {
        let (planned, is_whole) = (self.task.accuracy.error, locals.len() == 1);
        let (mut values, mut scale) =
            (self.nodes.nodal_of(terms), self.task.scale(&self.density(terms)));
        let (mut mixing, mut last_result) = (Mixing::default(), values.clone());
        let (mut last_pull, mut cycles, mut slack) = (f64::INFINITY, 0, 0.0);
        // Without walls, a piece has nowhere to go.
        let has_walls = self.panels.iter().any(|panel| crack_of(self.task.graph, panel).is_none());
        loop {
            let allowed = scale * (SHARE_OF_BREACH * planned).max(slack);
            let (result, steps) = sweep(equations, locals, &values, allowed, watch)?;
            let density = self.density(&self.nodes.terms_of(&result));
            scale = self.task.scale(&density);
            let step: Vec<f64> = result.iter().zip(&values).map(|(new, old)| new - old).collect();
            let pull = self.pull(equations, &step);
            let jam = self.jam(&steps).filter(|jam| jam.breach.size > planned * scale);
            // One part leaves no residual but that of its anchors.
            let strain = if is_whole { Gauged::default() } else { self.strain(locals, &steps) };
            let change =
                if is_whole { 0.0 } else { strain.size.max(self.at_tips(&result, &values)) };
            history
                .record(pull.size.max(change) / scale, self.at_tips(&result, &last_result) / scale);
            let (is_lawless, is_drifting) = (jam.is_some(), pull.size > change);
            cycles += usize::from(is_lawless);
            let has_stalled = history.has_stalled() || cycles == MOST_CYCLES;
            let is_steady = is_whole && (pull.size - last_pull).abs() <= STEADY * pull.size;
            let is_unbalanced =
                has_walls && is_drifting && !is_lawless && pull.size > UNBALANCED * scale;
            if is_unbalanced && (is_steady || has_stalled) {
                return Err(SolveError::Unheld { crack: pull.crack });
            }
            // A force that would stay is a load that does not balance, however small it is.
            let is_done = history.error() <= SHARE_OF_ITERATION * planned
                && slack <= planned
                && !is_unbalanced;
            if is_done || has_stalled {
                let crack = if is_drifting { pull.crack } else { strain.crack };
                let is_useful = is_lawless || history.error() <= USELESS;
                return is_useful
                    .then_some((density, steps, jam))
                    .ok_or(SolveError::ContactUnsettled { crack });
            }
            (last_pull, slack) = (pull.size, SLACK * (change / scale).min(1.0));
            last_result.clone_from(&result);
            values = if is_drifting && history.sweeps() < UNMIXED {
                result
            } else {
                mixing.next(Iterate::new(result, &steps))
            };
        }
    }
}

/// The values after all parts have taken their steps from `start`, and those steps.
fn sweep(
    equations: &Equations,
    locals: &mut [Local],
    start: &[f64],
    allowed: f64,
    watch: &mut Watch,
) -> Result<(Vec<f64>, Vec<Step>), SolveError> {
    let (mut values, mut steps, mut kept) = (start.to_vec(), Vec::new(), None);
    for turn in locals.chunk_by_mut(|a, b| a.part.colour == b.part.colour) {
        let residual = kept.get_or_insert_with(|| equations.residual(&values));
        let step = |local: &mut Local| local.step(equations, [&values, residual], allowed);
        let mut taken = Vec::new();
        for batch in turn.chunks_mut(BATCH) {
            taken.extend(
                batch.par_iter_mut().with_max_len(1).map(step).collect::<Result<Vec<Step>, _>>()?,
            );
            watch.advance(0.002)?;
        }
        for (local, own) in turn.iter().zip(&taken) {
            local
                .part
                .unknowns
                .iter()
                .zip(&own.step)
                .for_each(|(&unknown, step)| values[unknown] += step);
        }
        kept.take_if(|_| taken.iter().flat_map(|own| &own.step).any(|&step| step != 0.0));
        steps.append(&mut taken);
    }
    Ok((values, steps))
}

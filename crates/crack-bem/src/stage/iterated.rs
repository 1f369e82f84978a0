//! A large plate, whose x and y are found together by conjugate gradients.

use super::coupling::Coupling;
use super::grown::Grown;
use super::roots::Rooted;
use super::{Snapshot, Stage, Unknowns};
use crate::density::Density;
use crate::error::SolveError;
use crate::lanes::{add_scaled, modulus};
use crate::linear::{Assembly, Equations, Gradients, Operator, Preconditioned};
use crate::multipole::Truncation;
use crate::panel::{Node, Source};
use crate::space::{Member, Patch, Space};
use crate::watch::Watch;
use plate_graph::Graph;
use std::borrow::Cow;
use std::ops::Range;
use std::sync::OnceLock;

/// The extensions take about as many iterations again as the plate alone is worth.
const MORE_PATIENCE: usize = 2;

#[derive(Debug)]
pub(super) struct Iterated {
    equations: Preconditioned<'static>,
    /// f, less the forces of the unknowns that are given.
    loads: Vec<f64>,
}

impl Iterated {
    pub(super) fn new(
        graph: &Graph,
        space: Space,
        (assembly, truncation): (Assembly, Truncation),
        care: usize,
        watch: &mut Watch,
    ) -> Result<Self, SolveError> {
        let loads = space.loads(graph);
        let operator = Operator::new(Cow::Owned(space), assembly, truncation, watch)?;
        Ok(Self {
            loads: operator.less_given(loads),
            equations: Preconditioned::new(operator, care, watch)?,
        })
    }

    pub(super) fn space(&self) -> &Space {
        &self.equations.operator.space
    }

    pub(super) fn solve(
        &self,
        stage: &Stage,
        grown: &Grown,
        guess: Option<&Snapshot>,
    ) -> Result<Unknowns, SolveError> {
        let (space, old) = (self.space(), guess.map(|own| &*own.density));
        let mut values = old.map_or_else(|| vec![0.0; space.size()], |old| self.guess(stage, old));
        space.known().for_each(|(unknown, _)| values[unknown] = 0.0);
        let softest = guess.filter(|old| stage.has_made(&old.density)).and_then(|old| old.softest);
        let (allowed, patience) =
            (stage.precision.accuracy.residual(), MORE_PATIENCE * self.equations.patience);
        let gradients = Gradients { spaces: &[space, &grown.space], allowed, patience, softest };
        let watch = &mut Watch::silent();
        let outcome = match stage.roots.as_ref().filter(|_| grown.space.size() > 0) {
            None => gradients.solve(&self.equations, &self.loads, &mut values, watch)?,
            Some(roots) => {
                let coupling = Coupling::new(space, &grown.space, stage.precision)?;
                let given: Vec<f64> = space.patches.iter().flat_map(Patch::given).collect();
                let loads = [
                    self.loads.clone(),
                    coupling.less_fixed(
                        grown.space.loads(&stage.graph),
                        &given,
                        &self.equations.operator.passes,
                    ),
                ]
                .concat();
                values.extend(
                    old.filter(|old| stage.has_made(old))
                        .into_iter()
                        .flat_map(|old| grown.guess(old)),
                );
                values.resize(loads.len(), 0.0);
                let equations = Whole {
                    fixed: &self.equations,
                    rooted: roots.with(space, &coupling)?,
                    coupling: &coupling,
                };
                gradients.solve(&equations, &loads, &mut values, watch)?
            }
        };
        space.known().for_each(|(unknown, value)| values[unknown] = value);
        let unknowns = Unknowns {
            grown: values.split_off(space.size()),
            fixed: values,
            softest: Some(outcome.softest),
        };
        outcome.has_converged.then_some(unknowns).ok_or(SolveError::IllConditioned)
    }

    /// x from an `old` solution.
    fn guess(&self, stage: &Stage, old: &Density) -> Vec<f64> {
        let (jumps, old_jumps) = (stage.fixed_jumps(), old.panels_of(Source::Jump).end);
        if stage.has_made(old) {
            let place =
                |panel: usize| if panel < jumps { panel } else { panel - jumps + old_jumps };
            return self
                .space()
                .patches
                .iter()
                .flat_map(|patch| old.copied_to(patch, place))
                .collect();
        }
        let (runs, matches) = (runs(old), vec![OnceLock::new(); stage.graph.edges.len()]);
        old.carried_to(self.space(), |member: &Member| {
            let edge = member.panel.edge;
            matches[edge].get_or_init(|| run_along(old, &runs, &stage.graph, edge)).clone()
        })
    }
}

/// The panels of each edge or extension of `density`, in the order of their edges.
fn runs(density: &Density) -> Vec<Range<usize>> {
    let (mut runs, mut first) = (Vec::new(), 0);
    let jumps = &density.panels[density.panels_of(Source::Jump)];
    for run in jumps
        .chunk_by(|a, b| a.edge == b.edge && !matches!(b.nodes[0], Node::Grown { number: 0, .. }))
    {
        runs.push(first..first + run.len());
        first += run.len();
    }
    runs.sort_by_key(|run| jumps[run.start].edge);
    runs
}

/// The one of the `runs` of an earlier graph that lies along `edge`. Most edges keep their number.
fn run_along(old: &Density, runs: &[Range<usize>], graph: &Graph, edge: usize) -> Range<usize> {
    let piece = &graph.edges[edge].piece;
    let (middle, length) = (piece.advance(0.5), modulus(piece.advance(1.0)));
    let miss = |run: &&Range<usize>| {
        let (panel, x) = old.nearest((*run).clone(), piece.start(), middle);
        let shape = &old.panels[panel].shape;
        modulus(shape.anchor - piece.start() + shape.at(x) - middle)
    };
    let same = runs.get(runs.partition_point(|run| old.panels[run.start].edge < edge));
    let nearest = || {
        runs.iter().map(|run| (miss(&run), run)).min_by(|a, b| a.0.total_cmp(&b.0)).map(|own| own.1)
    };
    same.filter(|run| miss(run) < 1e-6 * length).or_else(nearest).cloned().unwrap_or_default()
}

/// The equations of x and then y.
struct Whole<'a> {
    fixed: &'a Preconditioned<'a>,
    coupling: &'a Coupling<'a>,
    rooted: Rooted<'a>,
}

impl Equations for Whole<'_> {
    fn apply(&self, unknowns: &[f64], forces: &mut [f64]) {
        let (operator, coupling) = (&self.fixed.operator, self.coupling);
        let (fixed, grown) = unknowns.split_at(operator.space.size());
        let (on_fixed, on_grown) = forces.split_at_mut(fixed.len());
        let moments = [operator.gather(fixed), coupling.own.gather(grown)];
        operator.apply_with(
            (fixed, &moments[0]),
            Some((&moments[1], &coupling.to_fixed)),
            on_fixed,
        );
        coupling.add_near_on_fixed(grown, on_fixed);
        operator.space.remove_springs(fixed, on_fixed);
        operator.space.known().for_each(|(unknown, _)| on_fixed[unknown] = 0.0);
        coupling.on_grown((fixed, &moments[0]), (grown, &moments[1]), on_grown);
    }

    fn precondition(&self, values: &mut [f64]) {
        let (fixed, grown) = values.split_at_mut(self.fixed.operator.space.size());
        let of_roots = self.rooted.correct(fixed, grown);
        self.fixed.precondition(fixed);
        add_scaled(fixed, 1.0, &of_roots);
    }
}

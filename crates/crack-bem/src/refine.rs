//! Solving ever more finely until two results agree.

use crate::accuracy::Accuracy;
use crate::contact;
use crate::density::Density;
use crate::error::SolveError;
use crate::integrals::Quadrature;
use crate::linear::{Assembly, Effort, System, check_memory};
use crate::mesh::{ErrorModel, Features, Planner, Sites, free_ends, with_forces};
use crate::reactions::reactions;
use crate::report::Work;
use crate::space::{Elasticity, Space};
use crate::watch::Watch;
use elastic_core::{Point, Tolerance};
use plate_graph::Graph;

/// The first solve is planned for this share of the tolerance, so that the second mostly agrees.
const FIRST_PLAN: f64 = 0.2;
/// No plan is coarser, since the model of the error needs a few terms to hold.
const COARSEST_PLAN: f64 = 2e-3;
/// No first plan is finer: rounding is then near.
const FINEST_FIRST_PLAN: f64 = 1e-12;
/// Each solve is planned for this share of the last one's error, and has one more term as well.
const REFINEMENT: f64 = 0.2;
/// Solves at the most. The orders of the last one reach the largest that a panel can have.
const LEVELS: usize = 8;
/// The doubles that the mesh and the unknowns take for each edge, even at a coarse tolerance.
const MEMORY_PER_EDGE: usize = 1000;

pub(crate) struct Refinement<'a> {
    pub graph: &'a Graph,
    pub tolerance: Tolerance,
    /// Points where the stress is wanted.
    pub watched: Option<&'a Sites>,
    /// The vertices where the jump is wanted, in ascending order.
    pub watched_vertices: Vec<usize>,
    /// Whether the result is a stress. Contact has its own rule for when to stop.
    pub is_pointwise: bool,
    pub effort: Effort,
}

/// One solution of the series.
pub(crate) struct Level {
    pub density: Density,
    pub accuracy: Accuracy,
    /// The unknowns that were solved for.
    pub unknowns: usize,
    /// The factor by which this solution magnifies an error of the matrix.
    pub softness: f64,
}

impl<'a> Refinement<'a> {
    pub(crate) fn new(graph: &'a Graph, tolerance: Tolerance, watched: Option<&'a Sites>) -> Self {
        Self {
            graph,
            tolerance,
            watched,
            watched_vertices: Vec::new(),
            is_pointwise: false,
            effort: Effort::default(),
        }
    }

    /// Hands each solution to `compare`, which gives its largest relative change from the one
    /// before, or `None` for the first. Succeeds once two solutions have been compared.
    pub(crate) fn run(
        mut self,
        mut watch: Watch,
        mut compare: impl FnMut(&Level, &mut Watch) -> Result<Option<f64>, SolveError>,
    ) -> Result<Work, SolveError> {
        let graph = self.graph;
        check_memory(MEMORY_PER_EDGE * graph.edges.len(), 4 * graph.edges.len())?;
        let stations = free_ends(&graph.vertices);
        let tips = Sites::new(stations.iter().map(|station| station.0));
        let reach = |at| {
            tips.distance(at).min(self.watched.map_or(f64::INFINITY, |sites| sites.distance(at)))
        };
        let features = Features::new(graph, &stations, reach, &self.watched_vertices);
        let mut error = (FIRST_PLAN * self.tolerance.get()).clamp(FINEST_FIRST_PLAN, COARSEST_PLAN);
        let (mut best, mut setbacks, mut failure) = (f64::INFINITY, 0, SolveError::IllConditioned);
        let mut last: Option<Level> = None;
        for extra in 0..LEVELS {
            // The first two solves fill most of the bar, and each further one half of what is left.
            watch.begin([0.35, 0.8].get(extra).copied().unwrap_or(0.5))?;
            let accuracy = Accuracy {
                error,
                extra,
                softness: last.as_ref().map_or(1.0, |level| level.softness),
                is_pointwise: self.is_pointwise && !contact::is_on(graph),
            };
            let model =
                ErrorModel { accuracy, tips: &tips, features: &features, watched: self.watched };
            error *= REFINEMENT;
            match self.solve(model, last.as_ref(), &mut watch) {
                Ok(level) => {
                    let change = compare(last.insert(level), &mut watch)?;
                    if let Some(change) = change {
                        setbacks += usize::from(change > 0.7 * best);
                        best = best.min(change);
                        if change <= self.tolerance.get() {
                            break;
                        }
                    }
                }
                Err(SolveError::IllConditioned) => setbacks += 1,
                // The states may settle on the next mesh.
                Err(cause @ SolveError::ContactUnsettled { .. }) => {
                    (setbacks, failure) = (setbacks + 1, cause)
                }
                Err(SolveError::Cancelled) => return Err(SolveError::Cancelled),
                Err(cause) => (setbacks, failure) = (usize::MAX, cause),
            }
            // Once rounding rules, a finer solve only costs more.
            if setbacks >= 2 || error < 1e-15 {
                break;
            }
        }
        watch.finish();
        let work =
            last.map(|level| Work { unknowns: level.unknowns, iterations: self.effort.iterations });
        work.filter(|_| best.is_finite()).ok_or(failure)
    }

    fn solve(
        &mut self,
        model: ErrorModel,
        last: Option<&Level>,
        watch: &mut Watch,
    ) -> Result<Level, SolveError> {
        let (graph, accuracy) = (self.graph, model.accuracy);
        let panels = Planner { graph, model }.panels(|_| true, |_| false);
        watch.advance(0.05)?;
        if contact::is_on(graph) {
            let task = contact::Task {
                graph,
                accuracy,
                watched: self.watched,
                watched_vertices: &self.watched_vertices,
            };
            return task.solve_checked(panels, last, &mut self.effort, watch);
        }
        let panels = with_forces(graph, panels);
        let space = Space::new(graph, &panels);
        if space.patches.is_empty() {
            return Ok(Level {
                density: Density::zero(panels, 1.0),
                accuracy,
                unknowns: 0,
                softness: 1.0,
            });
        }
        let system = System { graph, space: &space, accuracy };
        let guess = || {
            let Level { density, .. } = last?;
            let by_edge = density.by_edge(graph.edges.len());
            Some(density.carried_to(&space, |member| by_edge[member.panel.edge].clone()))
        };
        let unknowns = system.solve(guess, &mut self.effort, watch)?;
        let mut density = Density::zero(panels, system.outer_radius());
        density.add(&space, &unknowns, |panel| panel);
        let softness = density.softness(graph);
        Ok(Level { density, accuracy, unknowns: space.size() - space.known().count(), softness })
    }
}

/// The relative error that rounding alone leaves in a result.
const ROUNDING: f64 = 1e-13;
/// That of an entry of the matrix, which a soft plate magnifies.
const ROUNDING_OF_MATRIX: f64 = 2e-15;
/// One value may agree between two solves by chance, so none is trusted much more than the worst,
/// or than the finer mesh was planned for.
const SHARE_OF_WORST: f64 = 0.2;
const SHARE_OF_PLAN: f64 = 0.5;

impl Level {
    /// The estimated relative error of a value that changed by `change` from the solve before, where
    /// the worst did by `worst`.
    pub(crate) fn estimate(&self, change: f64, worst: f64) -> f64 {
        let rounding = ROUNDING.max(ROUNDING_OF_MATRIX * self.softness);
        change.max(SHARE_OF_WORST * worst).max(SHARE_OF_PLAN * self.accuracy.error).max(rounding)
    }

    /// The force on the plate from each support.
    pub(crate) fn reactions(&self, graph: &Graph) -> Result<Vec<Point>, SolveError> {
        let quadrature = Quadrature {
            outer_radius: self.density.outer_radius,
            error: self.accuracy.quadrature(),
        };
        let assembly =
            Assembly { quadrature, kolosov: Elasticity::of(graph).kolosov, half_turn: None };
        Ok(reactions(graph, &self.density, assembly)?)
    }
}

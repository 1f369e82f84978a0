//! Choosing how to solve, and trying again with more care where a problem proves to be soft.

use super::assembly::Assembly;
use super::direct::Direct;
use super::gradients::{Equations, Gradients, Outcome};
use super::hierarchy::Hierarchy;
use super::memory;
use super::operator::Operator;
use crate::accuracy::Accuracy;
use crate::error::SolveError;
use crate::integrals::Quadrature;
use crate::multipole::Truncation;
use crate::space::{Elasticity, Space};
use crate::watch::Watch;
use plate_graph::{Condition, Edge, Graph};
use std::borrow::Cow;

/// Up to this many unknowns one dense factor was measured to be the faster route.
const DENSE: usize = 1200;
/// R of the logarithm, in radii of the whole mesh.
const OUTER_RADIUS: f64 = 32.0;

/// How closely the preconditioner follows the matrix, and how precise that must be to allow it.
struct Care {
    /// The weakest coupling that is kept. Without one, each patch is solved alone.
    threshold: Option<f64>,
    /// The largest error of a series.
    precision: f64,
    /// If it would take more iterations than this, the next degree of care is the cheaper way.
    patience: usize,
}

/// A thin ligament makes a motion whose energy is a tiny share δ of that of its parts. Couplings
/// down to √δ must then be kept, and the matrix must be precise to δ.
const CARES: [Care; 5] = [
    Care { threshold: None, precision: 1.0, patience: 30 },
    Care { threshold: Some(0.15), precision: 1.0, patience: 40 },
    Care { threshold: Some(5e-3), precision: 1e-9, patience: 100 },
    Care { threshold: Some(1e-4), precision: 1e-12, patience: 100 },
    Care { threshold: Some(3e-6), precision: 1e-15, patience: 300 },
];
/// Every real map with loose blocks has needed this degree of care.
const CARE_OF_NETWORKS: usize = 2;
/// Where iteration fails, up to this many unknowns are factored whole.
const DENSE_AT_NEED: usize = 6000;

/// What solving has cost and shown so far. It is handed from one solve to the next like one.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Effort {
    pub iterations: usize,
    /// The degree of care that was needed.
    pub care: usize,
    /// The smallest eigenvalue that iteration has met at that degree.
    pub softest: Option<f64>,
    /// Whether to iterate however small the problem is, or never to. Tests compare the two.
    pub is_iterative: Option<bool>,
}

impl Effort {
    /// The same with the next degree of care, if there is one.
    pub(crate) fn with_more_care(self) -> Self {
        Self { care: (self.care + 1).min(CARES.len() - 1), softest: None, ..self }
    }
}

/// The equations of one mesh.
#[derive(Debug, Clone, Copy)]
pub(crate) struct System<'a> {
    pub graph: &'a Graph,
    pub space: &'a Space,
    pub accuracy: Accuracy,
}

impl System<'_> {
    /// R of the logarithm.
    pub(crate) fn outer_radius(&self) -> f64 {
        OUTER_RADIUS * self.space.tree.nodes[0].circle.radius
    }

    /// How the blocks are integrated at a degree of `care`.
    pub(crate) fn assembly(&self, care: usize) -> Assembly {
        let error = self.accuracy.quadrature().min(0.01 * CARES[care].precision).max(1e-16);
        let quadrature = Quadrature { outer_radius: self.outer_radius(), error };
        Assembly { quadrature, kolosov: Elasticity::of(self.graph).kolosov, half_turn: None }
    }

    /// How the series are taken at a degree of `care`.
    pub(crate) fn truncation(&self, care: usize) -> Truncation {
        let error = self.accuracy.series().min(CARES[care].precision);
        Truncation {
            error,
            outer_radius: self.outer_radius(),
            kolosov: Elasticity::of(self.graph).kolosov,
        }
    }

    pub(crate) fn operator(
        &self,
        care: usize,
        watch: &mut Watch,
    ) -> Result<Operator<'_>, SolveError> {
        Operator::new(Cow::Borrowed(self.space), self.assembly(care), self.truncation(care), watch)
    }

    /// All unknowns. An iteration starts from `guess`.
    pub(crate) fn solve(
        &self,
        guess: impl FnOnce() -> Option<Vec<f64>>,
        effort: &mut Effort,
        watch: &mut Watch,
    ) -> Result<Vec<f64>, SolveError> {
        let free = self.space.size() - self.space.known().count();
        let unknowns = if effort.is_iterative.unwrap_or(free > DENSE) {
            match self.iterate(
                guess().unwrap_or_else(|| vec![0.0; self.space.size()]),
                effort,
                watch,
            ) {
                Err(SolveError::IllConditioned)
                    if free <= DENSE_AT_NEED && effort.is_iterative.is_none() =>
                {
                    self.factor(effort)
                }
                found => found,
            }
        } else {
            self.factor(effort)
        }?;
        if unknowns.iter().all(|value| value.is_finite()) {
            Ok(unknowns)
        } else {
            Err(SolveError::IllConditioned)
        }
    }

    fn factor(&self, effort: &mut Effort) -> Result<Vec<f64>, SolveError> {
        memory::check(2 * self.space.size().pow(2), self.space.size())?;
        let direct =
            |care| Direct::new(self.space, self.assembly(care), self.space.loads(self.graph));
        let direct = direct(effort.care).or_else(|_| {
            effort.care = CARES.len() - 1;
            direct(effort.care)
        });
        Ok(direct?.solve())
    }

    /// The degree of care below which an attempt would be wasted.
    pub(crate) fn least_care(&self) -> usize {
        let is_loose = |region: usize| !self.graph.regions[region].free_motions.is_empty();
        let parts = |edge: &Edge| {
            edge.regions[0] != edge.regions[1] && matches!(edge.condition, Condition::Crack(_))
        };
        let has_blocks = self
            .graph
            .edges
            .iter()
            .any(|edge| parts(edge) && edge.regions.into_iter().any(is_loose));
        usize::from(self.space.is_divided) * if has_blocks { CARE_OF_NETWORKS } else { 1 }
    }

    fn iterate(
        &self,
        mut unknowns: Vec<f64>,
        effort: &mut Effort,
        watch: &mut Watch,
    ) -> Result<Vec<f64>, SolveError> {
        self.space.known().for_each(|(unknown, _)| unknowns[unknown] = 0.0);
        let mut last: Option<Preconditioned> = None;
        for care in effort.care.max(self.least_care())..CARES.len() {
            let softest = effort.softest.take().filter(|_| care == effort.care);
            effort.care = care;
            let mut attempt = || {
                let kept =
                    last.take().filter(|_| CARES[care - 1].precision == CARES[care].precision);
                let operator =
                    kept.map_or_else(|| self.operator(care, watch), |own| Ok(own.operator))?;
                let equations = last.insert(Preconditioned::new(operator, care, watch)?);
                let loads = equations.operator.less_given(self.space.loads(self.graph));
                let (allowed, patience) = (self.accuracy.residual(), equations.patience);
                Gradients { spaces: &[self.space], allowed, patience, softest }.solve(
                    equations,
                    &loads,
                    &mut unknowns,
                    watch,
                )
            };
            match attempt() {
                Ok(Outcome { iterations, has_converged, softest }) => {
                    effort.iterations += iterations;
                    if has_converged {
                        effort.softest = Some(softest);
                        self.space.known().for_each(|(unknown, value)| unknowns[unknown] = value);
                        return Ok(unknowns);
                    }
                }
                Err(SolveError::IllConditioned) => {}
                Err(cause) => return Err(cause),
            }
        }
        Err(SolveError::IllConditioned)
    }
}

/// The matrix of a large problem, with its preconditioner.
#[derive(Debug)]
pub(crate) struct Preconditioned<'a> {
    pub operator: Operator<'a>,
    hierarchy: Hierarchy,
    /// The iterations that it is worth.
    pub patience: usize,
}

impl<'a> Preconditioned<'a> {
    pub(crate) fn new(
        operator: Operator<'a>,
        care: usize,
        watch: &mut Watch,
    ) -> Result<Self, SolveError> {
        let Care { threshold, patience, .. } = CARES[care];
        let hierarchy =
            threshold.map(|threshold| Hierarchy::new(&operator, threshold, watch)).transpose()?;
        Ok(Self { operator, hierarchy: hierarchy.unwrap_or_default(), patience })
    }
}

impl Equations for Preconditioned<'_> {
    /// The springs are left out. A chain of sprung blocks is very soft, and would take many
    /// iterations to settle. A free rigid motion takes none, since no residual has a part in it.
    fn apply(&self, unknowns: &[f64], forces: &mut [f64]) {
        self.operator.apply(unknowns, forces);
        self.operator.space.remove_springs(unknowns, forces);
    }

    fn precondition(&self, values: &mut [f64]) {
        self.hierarchy.solve(&self.operator, values);
    }
}

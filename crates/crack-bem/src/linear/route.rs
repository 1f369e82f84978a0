//! Choosing how to solve, and trying again with more care where a problem proves to be soft.

use super::assembly::Assembly;
use super::direct::Direct;
use super::gradients::Gradients;
use super::hierarchy::Hierarchy;
use super::memory;
use super::operator::Operator;
use crate::accuracy::Accuracy;
use crate::error::SolveError;
use crate::integrals::Quadrature;
use crate::multipole::Truncation;
use crate::space::{Elasticity, Space};
use crate::watch::Watch;
use plate_graph::Graph;

/// Up to this many unknowns one dense factor was measured to be the faster route.
const DENSE: usize = 900;
/// R of the logarithm, in radii of the whole mesh.
const OUTER_RADIUS: f64 = 32.0;

/// How closely the preconditioner follows the matrix, and how precise that must be to allow it.
struct Care {
    /// The weakest coupling that is kept. Without one, each patch is solved alone.
    threshold: Option<f64>,
    /// The largest error of a series.
    precision: f64,
    /// Iterations after which the next degree of care is the cheaper way.
    patience: usize,
}

/// A thin ligament makes a motion whose energy is a tiny share δ of that of its parts. Couplings
/// down to √δ must then be kept, and the matrix must be precise to δ.
const CARES: [Care; 5] = [
    Care { threshold: None, precision: 1.0, patience: 30 },
    Care { threshold: Some(0.15), precision: 1.0, patience: 60 },
    Care { threshold: Some(5e-3), precision: 1e-9, patience: 60 },
    Care { threshold: Some(1e-4), precision: 1e-12, patience: 60 },
    Care { threshold: Some(3e-6), precision: 1e-15, patience: 200 },
];

/// What solving has cost and shown so far. It is handed from one solve to the next like one.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Effort {
    pub iterations: usize,
    /// The degree of care that was needed.
    pub care: usize,
    /// Whether to iterate however small the problem is, or never to. Tests compare the two.
    pub is_iterative: Option<bool>,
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

    pub(crate) fn operator(&self, care: usize, watch: &mut Watch) -> Result<Operator<'_>, SolveError> {
        let assembly = self.assembly(care);
        let error = self.accuracy.series().min(CARES[care].precision);
        let truncation = Truncation { error, outer_radius: self.outer_radius(), kolosov: assembly.kolosov };
        Operator::new(self.space, assembly, truncation, watch)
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
            self.iterate(guess().unwrap_or_else(|| vec![0.0; self.space.size()]), effort, watch)?
        } else {
            memory::check(2 * self.space.size().pow(2), free)?;
            let direct = |care| Direct::new(self.space, self.assembly(care), self.space.loads(self.graph));
            direct(effort.care).or_else(|_| {
                effort.care = CARES.len() - 1;
                direct(effort.care)
            })?
            .solve()
        };
        if unknowns.iter().all(|value| value.is_finite()) { Ok(unknowns) } else { Err(SolveError::IllConditioned) }
    }

    fn iterate(&self, mut unknowns: Vec<f64>, effort: &mut Effort, watch: &mut Watch) -> Result<Vec<f64>, SolveError> {
        self.space.known().for_each(|(unknown, _)| unknowns[unknown] = 0.0);
        let mut built: Option<(f64, Operator, Vec<f64>)> = None;
        for (care, own) in CARES.iter().enumerate().skip(effort.care.max(usize::from(self.space.is_divided))) {
            effort.care = care;
            let mut attempt = || {
                let (_, operator, loads) = match built.take().filter(|built| built.0 == own.precision) {
                    Some(kept) => built.insert(kept),
                    None => {
                        let operator = self.operator(care, watch)?;
                        let loads = operator.less_given(self.space.loads(self.graph));
                        built.insert((own.precision, operator, loads))
                    }
                };
                let t0 = std::time::Instant::now(); //DBG
                let hierarchy = own.threshold.map(|threshold| Hierarchy::new(operator, threshold, watch));
                let hierarchy = hierarchy.transpose()?.unwrap_or_default();
                let t1 = t0.elapsed(); //DBG
                let allowed = self.accuracy.residual();
                let gradients = Gradients { operator, hierarchy: &hierarchy, allowed, most_iterations: own.patience };
                let (iterations, has_converged) = gradients.solve(loads, &mut unknowns, watch)?;
                if std::env::var("DBG").is_ok() { eprintln!("  care {care} n {} patches {} near {} entries {} hier {t1:?} its {iterations} {has_converged} {:?} {}", self.space.size(), self.space.patches.len(), operator.near.len(), operator.near.iter().map(|n| n.block.nrows()*n.block.ncols()).sum::<usize>(), t0.elapsed()-t1, hierarchy.describe()); } //DBG
                effort.iterations += iterations;
                Ok(has_converged)
            };
            match attempt() {
                Ok(true) => {
                    self.space.known().for_each(|(unknown, value)| unknowns[unknown] = value);
                    return Ok(unknowns);
                }
                Ok(false) | Err(SolveError::IllConditioned) => {}
                Err(cause) => return Err(cause),
            }
        }
        Err(SolveError::IllConditioned)
    }
}

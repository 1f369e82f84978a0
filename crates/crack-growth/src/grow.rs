//! Running a growth ever more finely until two runs agree.

use crate::error::{GrowError, Warning};
use crate::march::March;
use crate::outcome::Outcome;
use crate::path::{Stop, TipPath};
use crate::plan::{Law, Plan};
use crate::problem::Problem;
use elastic_core::{Crack, Load, Status};
use plate_graph::{Condition, Graph};
use std::ops::ControlFlow;

/// Counts of the work done over all runs, which do not depend on the number of threads.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub struct Work {
    /// Runs of the whole growth: two, or more if they disagreed.
    pub runs: usize,
    /// The steps of the run that is returned.
    pub steps: usize,
    /// Elastic problems solved.
    pub solves: usize,
    /// The real unknowns of the largest of them.
    pub unknowns: usize,
}

/// The result of a growth.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Growth {
    /// One for each tip that may grow, by crack and then by end.
    pub paths: Vec<TipPath>,
    /// All cracks as they are at the end, ready for `solve`, `field` or another growth.
    pub cracks: Vec<Crack>,
    /// `Unresolved` if any tip stopped for that reason, or was interrupted.
    pub status: Status,
    /// What casts doubt on the paths, in the order in which it happened.
    pub warnings: Vec<Warning>,
    /// Whether a join parted the plate, so that the loads no longer balance or open any tip.
    pub broke: bool,
    /// How much work it took.
    pub work: Work,
}

/// The first run's error per step, in tolerances, and the most that it may be.
const FIRST_RUN: f64 = 2.0;
const COARSEST_RUN: f64 = 3e-3;
/// The critical law finds its rates from small differences of K, so its runs are this much finer.
const CRITICAL_SHARE: f64 = 0.25;
/// Each run allows this share of the last one's error per step.
const REFINEMENT: f64 = 0.1;
/// No run allows less, since rounding then rules.
const FINEST_RUN: f64 = 5e-12;
const MOST_RUNS: usize = 5;

/// Grows `cracks` under `load` by local symmetry.
///
/// The work is shared among rayon's threads, and the result does not depend on their number.
pub fn grow(cracks: &[Crack], load: &Load, plan: &Plan) -> Result<Growth, GrowError> {
    grow_with_progress(cracks, load, plan, &mut |_| {})
}

/// [`grow`], which calls `progress` after each step with a rough share of the work done, from 0
/// to 1.
pub fn grow_with_progress(
    cracks: &[Crack],
    load: &Load,
    plan: &Plan,
    progress: &mut dyn FnMut(f64),
) -> Result<Growth, GrowError> {
    let problem = Problem::new(cracks, load, plan)?;
    let mut work = Work::default();
    let mut run = |allowance: f64| {
        // The first two runs fill most of the bar, and each further one half of what is left.
        let bar = |runs: usize| {
            [0.0, 0.3].get(runs).copied().unwrap_or_else(|| 1.0 - 0.4 * 0.5f64.powi(runs as i32))
        };
        let (from, to) = (bar(work.runs), bar(work.runs + 1));
        let march =
            March::run(&problem, allowance, &mut |share| progress(from + share * (to - from)))?;
        work = Work {
            runs: work.runs + 1,
            steps: 0,
            solves: work.solves + march.solves,
            unknowns: work.unknowns.max(march.unknowns),
        };
        Ok::<_, GrowError>(march)
    };
    let share = if plan.law == Law::Critical { CRITICAL_SHARE } else { 1.0 };
    let mut allowance = share * (FIRST_RUN * problem.tolerance).min(COARSEST_RUN);
    let mut coarse = run(allowance)?;
    let mut best: Option<Outcome> = None;
    for _ in 1..MOST_RUNS {
        allowance *= REFINEMENT;
        let fine = run(allowance)?;
        let outcome = Outcome::of(&problem, &coarse, &fine);
        let hopeless =
            coarse.stuck && fine.stuck && outcome.time >= fine.time().min(coarse.time()) * 0.9;
        let done = outcome.miss <= 1.0 || hopeless || allowance * REFINEMENT < FINEST_RUN;
        if best.as_ref().is_none_or(|best| outcome.beats(best)) {
            best = Some(outcome);
        }
        if done {
            break;
        }
        coarse = fine;
    }
    progress(1.0);
    let (paths, warnings, steps) =
        best.map(|best| (best.paths, best.warnings, best.steps)).unwrap_or_default();
    let mut cracks = cracks.to_vec();
    for path in &paths {
        cracks[path.id.crack] = path.added_to(&cracks[path.id.crack], f64::INFINITY);
    }
    let resolved = paths.iter().all(|path| path.stop != Stop::Unresolved);
    let status = if resolved { Status::Converged } else { Status::Unresolved };
    Ok(Growth { paths, cracks, status, warnings, broke: false, work: Work { steps, ..work } })
}

/// A growth, and the plate that it leaves.
#[derive(Debug, Clone, PartialEq)]
pub struct GrownGraph {
    /// The paths, in the user's frame.
    pub growth: Growth,
    /// The plate with all paths and links. If it broke, this is the plate just before that join.
    pub graph: Graph,
}

/// Refuses what [`grow_graph`] would refuse before its first solve.
pub fn check_graph(graph: &Graph, plan: &Plan) -> Result<(), GrowError> {
    plan.check(graph.crack_lengths.len())
}

/// Grows the tips of `graph`, and joins them to what they meet. `cracks` are those of the input,
/// to which [`Growth::cracks`] adds the paths. If `progress` breaks, the best result so far is
/// returned, with [`Stop::Interrupted`].
pub fn grow_graph(
    graph: &Graph,
    cracks: &[Crack],
    plan: &Plan,
    progress: &mut dyn FnMut(f64) -> ControlFlow<()>,
) -> Result<GrownGraph, GrowError> {
    let pressure = |condition| match condition {
        Condition::Crack(faces) if faces.friction.is_none() => Some(faces.pressure),
        _ => None,
    };
    let first = graph.edges.first().and_then(|edge| pressure(edge.condition));
    let is_separate = graph.tips.len() == 2 * cracks.len()
        && graph.vertices.iter().all(|vertex| vertex.arms.len() <= 2)
        && graph.edges.iter().all(|edge| pressure(edge.condition) == first);
    let far = graph.far_field;
    let load = Load::new(far.xx, far.yy, far.xy)
        .with_pressure(first.filter(|_| is_separate).ok_or(GrowError::NotSeparate)?);
    let growth = grow_with_progress(cracks, &load, plan, &mut |share| _ = progress(share))?;
    let graph = Graph { material: graph.material, ..Graph::separate(&growth.cracks, &load) };
    Ok(GrownGraph { growth, graph })
}

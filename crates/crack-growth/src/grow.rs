//! Running a growth ever more finely until two runs agree.

use crate::elastic::Elastic;
use crate::error::{GrowError, Warning};
use crate::outcome::{Agreement, results};
use crate::path::{Stop, TipPath};
use crate::plan::Plan;
use crate::problem::{Ligaments, Problem, check, separate};
use crate::record::{Halt, Record};
use crate::state::Resolution;
use crate::stepper::Stepper;
use crack_bem::on_graph::Progress;
use elastic_core::{Crack, Load, Piece, Status};
use plate_graph::Graph;
use std::ops::ControlFlow;
use std::rc::Rc;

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
/// Each run allows this share of the last one's error per step.
const REFINEMENT: f64 = 0.1;
/// No run allows less, since rounding then rules.
const FINEST_RUN: f64 = 5e-12;
const MOST_RUNS: usize = 5;
/// Two runs are stuck for the same reason if they agree over this share of the shorter one.
const SAME_OBSTACLE: f64 = 0.9;

/// Grows `cracks` under `load` by local symmetry.
///
/// The work is shared among rayon's threads, and the result does not depend on their number.
pub fn grow(cracks: &[Crack], load: &Load, plan: &Plan) -> Result<Growth, GrowError> {
    grow_with_progress(cracks, load, plan, &mut |_| {})
}

/// [`grow`], which calls `progress` now and then with a rough share of the work done, from 0
/// to 1.
pub fn grow_with_progress(
    cracks: &[Crack],
    load: &Load,
    plan: &Plan,
    progress: &mut dyn FnMut(f64),
) -> Result<Growth, GrowError> {
    let graph = separate(cracks, load, plan)?;
    let mut progress = |share| {
        progress(share);
        ControlFlow::Continue(())
    };
    let problem = Problem::new(&graph, plan, Ligaments::Kept, &mut |_| progress(0.0))?;
    Ok(Runs::of(&problem, &mut progress).growth(&problem, cracks))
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
    check(graph, plan)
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
    let problem = Problem::new(graph, plan, Ligaments::Broken, &mut |_| progress(0.0))?;
    let runs = Runs::of(&problem, progress);
    let graph = runs.best.plate(graph, runs.agreement.moment);
    Ok(GrownGraph { growth: runs.growth(&problem, cracks), graph })
}

/// What the runs of one growth have come to.
struct Runs {
    best: Rc<Record>,
    agreement: Agreement,
    is_interrupted: bool,
    work: Work,
}

impl Runs {
    /// Runs the growth ever more finely, until two runs agree or no finer one would help.
    fn of(problem: &Problem, progress: Progress) -> Self {
        let mut elastic = Elastic::new(progress);
        let mut resolution = Resolution::of((FIRST_RUN * problem.tolerance).min(COARSEST_RUN));
        let mut finished: Vec<Rc<Record>> = Vec::new();
        let mut best: Option<(Rc<Record>, Agreement)> = None;
        let (mut runs, mut is_interrupted) = (0, false);
        let (best, agreement) = loop {
            // The first two runs fill most of the bar, and each further one half of what is left.
            runs += 1;
            elastic.begin_run(if runs == 1 { 0.5 } else { 1.0 - 0.4 * 0.5f64.powi(runs as i32) });
            let coarse = finished.last().cloned();
            let fine =
                Rc::new(Stepper::new(problem, resolution, &mut elastic, coarse.as_deref()).run());
            if fine.halt == Some(Halt::Interrupted) {
                is_interrupted = true;
                break unconfirmed(problem, &finished, fine);
            }
            finished.push(Rc::clone(&fine));
            resolution = resolution.refined(REFINEMENT);
            let Some(coarse) = coarse else { continue };
            let agreement = Agreement::of(problem, [&coarse, &fine], problem.tolerance);
            let shorter = coarse.total(coarse.steps.len()).min(fine.total(fine.steps.len()));
            let is_hopeless = coarse.halt.is_some()
                && fine.halt.is_some()
                && agreement.total >= SAME_OBSTACLE * shorter;
            let is_last = agreement.miss <= 1.0
                || is_hopeless
                || runs == MOST_RUNS
                || resolution.allowance < FINEST_RUN;
            let better =
                best.take().filter(|(_, best)| !agreement.beats(best)).unwrap_or((fine, agreement));
            if is_last {
                break better;
            }
            best = Some(better);
        };
        let work = Work {
            runs,
            steps: agreement.moment,
            solves: elastic.solves,
            unknowns: elastic.unknowns,
        };
        if !is_interrupted {
            elastic.finish();
        }
        Self { best, agreement, is_interrupted, work }
    }

    /// The result, where `cracks` are those of the input.
    fn growth(&self, problem: &Problem, cracks: &[Crack]) -> Growth {
        let (run, moment) = (&self.best, self.agreement.moment);
        let (paths, warnings) = results(problem, run, &self.agreement, self.is_interrupted);
        let mut cracks = cracks.to_vec();
        for path in &paths {
            cracks[path.id.crack] = path.added_to(&cracks[path.id.crack], f64::INFINITY);
        }
        for link in run.sound_links(moment) {
            let (id, to) = (problem.tips[link.tip].id, link.point + problem.graph.origin);
            let from = cracks[id.crack].tip(id.end).origin;
            cracks[id.crack].extend(id.end, Piece::Segment { from, to });
        }
        let is_resolved =
            !self.is_interrupted && paths.iter().all(|path| path.stop != Stop::Unresolved);
        let status = if is_resolved { Status::Converged } else { Status::Unresolved };
        Growth { paths, cracks, status, warnings, broke: run.is_broken(moment), work: self.work }
    }
}

/// The whole of the finest `finished` run, or else the `partial` one, with what is known of its
/// error.
fn unconfirmed(
    problem: &Problem,
    finished: &[Rc<Record>],
    partial: Rc<Record>,
) -> (Rc<Record>, Agreement) {
    let run = finished.last().cloned().unwrap_or(partial);
    let agreement = match finished {
        [.., coarse, fine] => Agreement::of(problem, [coarse, fine], f64::INFINITY),
        _ => Agreement::none(problem, &run),
    };
    (run, agreement)
}

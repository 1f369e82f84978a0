//! A run, as far as a coarser one confirms it.
//!
//! Two runs are compared at moments at which the sum of the lengths of all paths is the same.

use crate::error::{Obstacle, Warning};
use crate::history::Trail;
use crate::path::{Stop, TipPath};
use crate::problem::Problem;
use crate::record::{Halt, Record};
use crate::sampling::sample;

/// Two runs may agree by chance. So no error is put below this share of the finer one's allowance,
/// nor that of a tip that moved below the second share of any other's.
const LEAST_ERROR: [f64; 2] = [0.4, 0.1];
/// The runs are compared at these shares of each step.
const PLACES: [f64; 3] = [0.3, 0.7, 1.0];

/// How far two runs agree.
#[derive(Debug, Clone)]
pub(crate) struct Agreement {
    /// The number of steps of the finer one in which they do, and the total length by then.
    pub moment: usize,
    pub total: f64,
    /// For each tip, the largest distance between them in those steps.
    errors: Vec<f64>,
    /// The largest error over the one allowed. Infinite unless they agree in every step.
    pub miss: f64,
    /// The tip at which they part.
    parting: Option<usize>,
}

impl Agreement {
    /// That of a run that nothing confirms.
    pub(crate) fn none(problem: &Problem, run: &Record) -> Self {
        let (moment, errors) = (run.steps.len(), vec![f64::INFINITY; problem.tips.len()]);
        Self { moment, total: run.total(moment), errors, miss: f64::INFINITY, parting: None }
    }

    /// The runs agree as long as they differ by at most the relative `tolerance`.
    pub(crate) fn of(problem: &Problem, [coarse, fine]: [&Record; 2], tolerance: f64) -> Self {
        let (goal, allowed) = (problem.plan.length, tolerance * problem.plan.length);
        let [theirs, own] = [coarse, fine].map(|run| trails(problem, run, run.steps.len()));
        let at_end = |tip: usize| {
            let [own, theirs] =
                [&own, &theirs].map(|trails| trails[tip].position_at(f64::INFINITY));
            (own - theirs).norm().max(fine.deferred[tip])
        };
        let at_ends: Vec<f64> = (0..own.len()).map(at_end).collect();
        // Two runs may reach a point at different moments. If they end alike, only the distance
        // between their paths counts as error.
        let ends_alike = coarse.halt.is_none()
            && fine.halt.is_none()
            && at_ends.iter().all(|&own| own <= allowed);
        let mut errors = vec![LEAST_ERROR[0] * fine.allowance * goal; own.len()];
        let (mut moment, mut parting, mut of_cycles) = (0, None, 0.0);
        for (number, step) in fine.steps.iter().enumerate() {
            let (mut raised, mut cycles_apart) = (errors.clone(), of_cycles);
            for x in PLACES.map(|share| share * step.until) {
                let (their_number, their_x) = coarse.place_of(step.total(x));
                for (tip, error) in raised.iter_mut().enumerate() {
                    let (s, position) = own[tip].at_moment(number, x);
                    let other = if ends_alike {
                        theirs[tip].position_at(s)
                    } else {
                        theirs[tip].at_moment(their_number, their_x).1
                    };
                    *error = error.max((position - other).norm());
                }
                let their_step = coarse
                    .steps
                    .get(their_number)
                    .filter(|_| step.total(x) <= coarse.total(coarse.steps.len()));
                if let Some((own, theirs)) =
                    step.cycles_at(x).zip(their_step.and_then(|step| step.cycles_at(their_x)))
                {
                    cycles_apart = f64::max(cycles_apart, (theirs / own - 1.0).abs());
                }
            }
            let worst = largest(&raised);
            if raised[worst] > allowed || cycles_apart > tolerance {
                parting = Some(worst);
                break;
            }
            (errors, moment, of_cycles) = (raised, number + 1, cycles_apart);
        }
        let mut miss = f64::INFINITY;
        if moment == fine.steps.len() && fine.halt.is_none() {
            errors.iter_mut().zip(at_ends).for_each(|(error, at_end)| *error = error.max(at_end));
            let worst = largest(&errors);
            miss = (errors[worst] / allowed).max(of_cycles / tolerance);
            parting = (miss > 1.0).then_some(worst);
        }
        let least = LEAST_ERROR[1] * errors[largest(&errors)].min(allowed);
        let moved = errors.iter_mut().zip(&own).filter(|(_, trail)| !trail.passages.is_empty());
        moved.for_each(|(error, _)| *error = error.max(least));
        Self { moment, total: fine.total(moment), errors, miss, parting }
    }

    pub(crate) fn beats(&self, other: &Self) -> bool {
        self.miss < other.miss || (other.miss.is_infinite() && self.total > other.total)
    }
}

fn largest(values: &[f64]) -> usize {
    (0..values.len()).max_by(|&a, &b| values[a].total_cmp(&values[b])).unwrap_or_default()
}

fn trails(problem: &Problem, run: &Record, moment: usize) -> Vec<Trail> {
    run.trails(problem.tips.iter().map(|tip| tip.position), moment)
}

/// The paths and the warnings of `run`, as far as `agreement` goes.
pub(crate) fn results(
    problem: &Problem,
    run: &Record,
    agreement: &Agreement,
    is_interrupted: bool,
) -> (Vec<TipPath>, Vec<Warning>) {
    let (plan, moment, origin) = (problem.plan, agreement.moment, problem.graph.origin);
    let path = |(tip, trail): (usize, Trail)| {
        let error = agreement.errors[tip];
        let is_sure = error <= plan.tolerance.get() * plan.length || trail.passages.is_empty();
        let own = run.stops[tip].filter(|(_, when)| *when <= moment).map(|(stop, _)| stop);
        let stop = match own {
            Some(stop @ (Stop::MetCrack | Stop::MetEdge | Stop::Closed)) if is_interrupted => stop,
            _ if is_interrupted => Stop::Interrupted,
            Some(stop) if is_sure => stop,
            _ => Stop::Unresolved,
        };
        let link = run.links.iter().find(|link| link.tip == tip && link.moment <= moment);
        let (points, reactions) = sample(problem, &problem.tips[tip], &trail);
        let joined = link.map(|link| link.point + origin);
        TipPath { id: problem.tips[tip].id, stop, error, points, reactions, joined, trail, origin }
    };
    let all = trails(problem, run, moment).into_iter().enumerate();
    let paths: Vec<TipPath> =
        all.filter(|(tip, _)| problem.tips[*tip].may_grow).map(path).collect();
    let warnings =
        run.warnings.iter().filter(|(_, when)| *when <= moment).map(|(warning, _)| *warning);
    let warnings = warnings.chain(unresolved(problem, run, agreement, &paths)).collect();
    (paths, warnings)
}

/// Where and why the paths are unresolved, if they are.
fn unresolved(
    problem: &Problem,
    run: &Record,
    agreement: &Agreement,
    paths: &[TipPath],
) -> Option<Warning> {
    let (obstacle, tip) = match (agreement.parting, run.halt) {
        (Some(tip), _) => (Obstacle::RunsDisagree, Some(tip)),
        (None, Some(Halt::Stuck(obstacle, tip))) => (obstacle, tip),
        (None, _) => (Obstacle::Rounding, None),
    };
    let mut unresolved = paths.iter().filter(|path| path.stop == Stop::Unresolved);
    let named =
        unresolved.clone().find(|path| tip.is_some_and(|tip| problem.tips[tip].id == path.id));
    let path = named.or(unresolved.next())?;
    let s = paths.iter().map(|path| path.trail.length()).fold(0.0, f64::max);
    let position = path.origin + path.trail.position_at(f64::INFINITY);
    Some(Warning::Unresolved { tip: path.id, position, s, obstacle })
}

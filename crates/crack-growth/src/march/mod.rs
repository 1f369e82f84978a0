//! One run of a growth, step by step, with a fixed allowance for each step's error.

mod clearance;
mod collocation;
mod commit;
mod events;
mod influence;
mod power;
mod predictor;
mod ties;
mod tip;
mod turning;
mod twins;

pub(crate) use tip::Tip;

use crate::error::{GrowError, Warning};
use crate::history::Step;
use crate::motion::Clock;
use crate::plan::Law;
use crate::polynomial::{Polynomial, nodes};
use crate::problem::Problem;
use collocation::{Setback, Solved};
use crack_bem::SolveError;
use crack_bem::staged::Cut;
use elastic_core::{Crack, Piece, Point, TipId};
use std::sync::Arc;

/// A run that needs more steps, or fails this often in a row, is stuck.
const MOST_STEPS: usize = 1500;
const MOST_SETBACKS: usize = 30;
/// The fastest tip advances by at least this share of the length, or of its crack if that is less.
const SHORTEST_STEP: f64 = 1e-9;
/// Limits of the change of a step's width from one to the next.
const WIDTH_CHANGE: [f64; 2] = [0.2, 2.5];
/// The least that the shrinking of earlier steps may multiply that change by.
const STEEPEST_TREND: f64 = 0.3;
/// However short a step is, its K has at most the allowance over this as its error.
const LEAST_WEIGHT_OF_K: f64 = 0.1;
/// No solve is planned for a smaller error, since rounding then rules.
const FINEST_SOLVE: f64 = 1e-12;
/// A step aims this far past the end, and is cut there, so that no sliver is left.
const OVERSHOOT: f64 = 1.02;

#[derive(Debug)]
pub(crate) struct March<'a> {
    problem: &'a Problem<'a>,
    /// The error allowed in each step: in θ, and relative to the scale in K.
    pub allowance: f64,
    /// The relative error of K that each solve is planned for.
    solver_error: f64,
    /// Under the critical law, the share of the allowance that solves are planned for at the most.
    solver_share: f64,
    /// Under the critical law, the transfers of length among the tied tips that the tie decides.
    decided: usize,
    nodes: Vec<f64>,
    /// The polynomials that are 1 at one node and 0 at the others.
    cardinals: Vec<Polynomial>,
    /// The cracks now.
    cracks: Vec<Crack>,
    /// All tips, in the order of [`TipId::all`].
    pub tips: Vec<Tip>,
    /// The next step.
    clock: Clock,
    /// The width that the last step's error asked for, unless an event followed.
    last_wish: Option<f64>,
    pub steps: Vec<Arc<Step>>,
    /// Each with its time.
    pub warnings: Vec<(Warning, f64)>,
    /// The largest K_I of the tips that may grow, at the start.
    pub first_lead: f64,
    /// Whether the run gave up before its end.
    pub stuck: bool,
    broke_symmetry: bool,
    pub solves: usize,
    pub unknowns: usize,
    /// The last solution, from which the next ones iterate.
    last_cut: Option<Cut>,
}

impl<'a> March<'a> {
    /// Runs the whole growth. `progress` gets the share of the length that is done.
    pub(crate) fn run(
        problem: &'a Problem,
        allowance: f64,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Self, GrowError> {
        let mut march = Self::new(problem, allowance)?;
        march.stop_tips_that_met();
        march.stuck = march.restart(&[]).is_err();
        let mut setbacks = 0;
        while !march.stuck && march.tips.iter().any(Tip::is_live) {
            match march.try_step() {
                Ok(()) => {
                    setbacks = 0;
                    progress(march.longest_path() / problem.plan.length);
                }
                Err(setback) => {
                    setbacks += 1;
                    march.stuck = march.recover(setback, setbacks).is_err();
                }
            }
            let too_short =
                march.clock.elapsed(1.0) < SHORTEST_STEP * problem.plan.length.min(problem.longest);
            march.stuck |= march.tips.iter().any(Tip::is_live)
                && (setbacks > MOST_SETBACKS || march.steps.len() > MOST_STEPS || too_short);
        }
        Ok(march)
    }

    /// θ of `tip` over one first step of at most `length`, and the root of that step's length.
    pub(crate) fn first_directions(
        problem: &'a Problem,
        allowance: f64,
        tip: TipId,
        length: f64,
    ) -> Result<(Polynomial, f64), GrowError> {
        let mut march = Self::new(problem, allowance)?;
        march.clock = march.clock.lasting(length);
        for _ in 0..MOST_SETBACKS {
            let mut solved = march
                .solve_step()
                .ok()
                .filter(|solved| march.step_error(solved) <= 1.0)
                .into_iter()
                .flat_map(|solved| solved.movers);
            if let Some(mover) = solved.find(|mover| mover.tip == tip.index()) {
                return Ok((mover.motion.theta, march.clock.width));
            }
            march.clock.width *= 0.5;
        }
        Err(SolveError::IllConditioned.into())
    }

    fn new(problem: &'a Problem, allowance: f64) -> Result<Self, GrowError> {
        // Rates that answer K sharply need it more precisely.
        let solver_error = allowance
            * match problem.plan.law {
                Law::Equal => 0.5,
                Law::Power { exponent } => (4.0 / exponent).min(0.5),
                Law::Critical => ties::SOLVER_SHARE,
            };
        // An even number of nodes keeps two threads busy.
        let nodes = nodes(
            [(1e-4, 4), (1e-6, 6), (1e-9, 8)]
                .iter()
                .find(|(least, _)| allowance >= *least)
                .map_or(10, |choice| choice.1),
        );
        let tip = |id: TipId| {
            Tip::new(
                id,
                problem.cracks[id.crack].tip(id.end),
                problem.initial[id.index()].0,
                problem.plan.grows(id),
            )
        };
        let mut march = Self {
            problem,
            allowance,
            solver_error: solver_error.max(FINEST_SOLVE),
            solver_share: ties::SOLVER_SHARE,
            decided: 0,
            cardinals: Polynomial::cardinals(&nodes),
            nodes,
            cracks: problem.cracks.clone(),
            tips: TipId::all(problem.cracks.len()).map(tip).collect(),
            clock: Clock { event: 0.0, root: 0.0, width: 0.0 },
            last_wish: None,
            steps: Vec::new(),
            warnings: Vec::new(),
            first_lead: 0.0,
            stuck: false,
            broke_symmetry: false,
            solves: 0,
            unknowns: 0,
            last_cut: None,
        };
        march.close_tips(|tip| problem.initial[tip].1);
        for tip in march.tips.iter_mut().filter(|tip| !tip.warned_closed) {
            tip.first = (tip.departure().0, Point::from(tip.rank()));
        }
        march.first_lead = march.lead();
        if !march.tips.iter().any(Tip::is_live) {
            return Err(GrowError::AllClosed);
        }
        Ok(march)
    }

    /// The time now.
    pub(crate) fn time(&self) -> f64 {
        self.clock.time(0.0)
    }

    fn longest_path(&self) -> f64 {
        self.tips.iter().map(|tip| tip.trail.length()).fold(0.0, f64::max)
    }

    /// The numbers of the tips that may still advance.
    fn live(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.tips.len()).filter(|&tip| self.tips[tip].is_live())
    }

    /// The largest K_I of those tips.
    fn lead(&self) -> f64 {
        self.live().map(|tip| self.tips[tip].rank()).fold(0.0, f64::max)
    }

    /// The K that errors are relative to now.
    fn scale(&self) -> f64 {
        self.problem.scale(self.tips.iter().map(|tip| tip.k))
    }

    fn chains(&self) -> Vec<&[Piece]> {
        self.cracks.iter().map(Crack::pieces).collect()
    }

    fn warn(&mut self, warning: Warning) {
        self.warnings.push((warning, self.time()));
    }

    /// Starts the clock's root afresh after an event, and chooses the first step. Under the critical
    /// law, the tips in `leaving` must come to rest.
    fn restart(&mut self, leaving: &[usize]) -> Result<(), Setback> {
        self.clock = Clock { event: self.time(), root: 0.0, width: 0.0 };
        self.last_wish = None;
        for tip in &mut self.tips {
            (tip.length_at_event, tip.theta_trend, tip.pace_trend) =
                (tip.trail.length(), None, None);
        }
        if self.problem.plan.law == Law::Critical && self.live().next().is_some() {
            self.choose_ties(&self.with_twins(leaving))?;
        }
        self.clock = self.clock.lasting(self.first_duration() * self.share_for_joining());
        Ok(())
    }

    fn try_step(&mut self) -> Result<(), Setback> {
        self.broke_symmetry |= !self.is_symmetric();
        let solved = self.solve_step()?;
        let error = self.step_error(&solved);
        let change = (0.8 * error.powf(-1.0 / self.nodes.len() as f64))
            .clamp(WIDTH_CHANGE[0], WIDTH_CHANGE[1]);
        self.remember(&solved);
        if error > 1.0 {
            return Err(Setback::Refine(change));
        }
        if self.overslept(&solved) {
            return Err(Setback::Shorten(0.9));
        }
        if solved.movers.len() > 1 {
            self.solver_share = ties::SOLVER_SHARE;
        }
        // Toward a crack each step must be shorter than the last, so that trend is carried on.
        let wish = change * self.clock.width;
        let trend = self.last_wish.replace(wish).filter(|_| change < WIDTH_CHANGE[1]);
        let trend = trend.map_or(1.0, |last| (wish / last).clamp(STEEPEST_TREND, 1.0));
        self.commit(solved, change * trend)
    }

    /// `count` is the number of setbacks in a row.
    fn recover(&mut self, setback: Setback, count: usize) -> Result<(), Setback> {
        // A K or a direction at the start that is a little off makes an error that no shorter step
        // would mend. So K is found afresh, and after an event the tips may kink by what is left.
        if count == 2 {
            self.renew_intensities()?;
            self.tips.iter_mut().for_each(|tip| tip.moving &= self.clock.root > 0.0);
        }
        // A tie turns the error of a solve into one of length, which no shorter step mends either.
        if count == 3 && self.clock.root == 0.0 && self.tighten_ties() {
            return self.restart(&[]);
        }
        match setback {
            // An error that falls more slowly than the order promises hides a smaller scale.
            Setback::Refine(share) if count > 1 && self.clock.root == 0.0 => {
                self.clock.width *= share * share
            }
            Setback::Shorten(share) | Setback::Refine(share) => self.clock.width *= share,
            Setback::Rest(tip) => self.restart(&[tip])?,
        }
        Ok(())
    }

    /// The error of the step's interpolation, over the allowance.
    fn step_error(&self, solved: &Solved) -> f64 {
        let length = self.problem.plan.length;
        let fastest =
            solved.movers.iter().map(|mover| mover.motion.length(1.0)).fold(0.0, f64::max);
        // Only the critical law is steered by the K between the nodes.
        let is_critical = self.problem.plan.law == Law::Critical;
        let weight = if is_critical { 1.0 } else { self.weight(fastest).max(LEAST_WEIGHT_OF_K) };
        // A tie fixes the lengths at every node, so their error in between lasts only if an event
        // ends the step there. Otherwise it merely bends the paths.
        let is_passing = is_critical && self.first_event(solved).is_none();
        let weight_of_pace = if is_passing { self.weight(fastest) } else { 1.0 };
        let errors = solved.movers.iter().map(|mover| {
            let advance = mover.motion.length(1.0);
            let of_k = solved.intensities[mover.tip][0].error() / solved.scale * advance / fastest;
            let of_pace = 3.0 * weight_of_pace * self.pace_error(&mover.pace, advance) / length;
            (mover.motion.theta.error() * self.weight(advance)).max(weight * of_k).max(of_pace)
        });
        errors.chain(self.errors_of_rivals(solved)).fold(0.0, f64::max) / self.allowance
    }

    /// How much an error in the direction of a step of this length matters.
    fn weight(&self, advance: f64) -> f64 {
        // It also changes K_I by its square, which a tie feels however short the step is.
        let least =
            if self.problem.plan.law == Law::Critical { 5.0 * self.allowance.sqrt() } else { 0.0 };
        (10.0 * advance / self.problem.plan.length).max(least).min(1.0)
    }
}

//! The plate as it is at one moment of a run.

use crate::elastic::Elastic;
use crate::error::Warning;
use crate::history::Stride;
use crate::kink::Departure;
use crate::motion::Pose;
use crate::path::Stop;
use crate::polynomial::{Polynomial, nodes};
use crate::problem::{InitialTip, Problem};
use crate::record::Record;
use crate::slip::SlipWatch;
use crack_bem::SolveError;
use crack_bem::staged::{Extension, Forecast, Snapshot};
use elastic_core::{Point, TipId};
use plate_graph::Graph;

/// An error in the direction of a step matters in full once the step is this share of the length.
const FULL_STEP: f64 = 0.1;
/// The error of the length of one step may be this share of the allowance, times the growth's
/// length.
const LENGTH_SHARE: f64 = 0.3;
/// However short a step is, its direction is wrong by at most this many radians.
const WORST_DIRECTION: f64 = 0.05;
/// A length that is simply left out may be this share of the allowance, times the growth's length.
/// The allowance is for errors that change sign along a step, and so mostly cancel.
const NEGLIGIBLE_SHARE: f64 = 0.1;
/// The iteration of a step leaves errors of nearly so many negligible lengths.
const RETREAT: f64 = 5.0;
/// A step's piece is at least this share of the plate's coordinates, so that it can be meshed.
const SHORTEST_PIECE: f64 = 1e-8;
/// Solves are made finer once the leading K has fallen by this factor, down to the second share.
const FADED: f64 = 3.0;
const MOST_FADED: f64 = 1e-3;
/// With contact, a K that is less than so many times the finest solve's error counts as zero.
const ABOVE_FINEST: f64 = 10.0;
/// A K below this share of the scale is rounding, whatever its estimated error.
const NO_INTENSITY: f64 = 1e-12;
/// The degree of a first run, for each least allowance, and the highest of any run.
const DEGREES: [(f64, usize); 3] = [(1e-4, 4), (3e-7, 6), (1e-9, 8)];
const HIGHEST_DEGREE: usize = 10;

/// How finely one run is made.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Resolution {
    /// The error allowed in each step: in θ, and relative to the scale in K.
    pub allowance: f64,
    /// The degree of each step's polynomials.
    pub degree: usize,
}

impl Resolution {
    /// The degree that makes a run with this `allowance` cheapest. An even number of nodes after
    /// the first keeps two threads busy.
    pub(crate) fn of(allowance: f64) -> Self {
        let choice = DEGREES.iter().find(|(least, _)| allowance >= *least);
        Self { allowance, degree: choice.map_or(HIGHEST_DEGREE, |choice| choice.1) }
    }

    /// That of a run that allows this `share` of the error on the same steps.
    pub(crate) fn refined(self, share: f64) -> Self {
        let allowance = share * self.allowance;
        let degree = (self.degree + 2).min(Self::of(allowance).degree + 2).min(HIGHEST_DEGREE);
        Self { allowance, degree }
    }
}

/// A tip together with its twins, which move as its images. K is that of the first.
#[derive(Debug, Clone)]
pub(crate) struct Front {
    pub poses: Vec<Pose>,
    /// Whether it lies on a mirror of the problem, so that its K_II is zero.
    pub is_straight: bool,
    /// Whether it may still advance.
    pub is_live: bool,
    /// Whether it moved in the last step, and so goes on without a kink.
    pub is_moving: bool,
    pub was_closed: bool,
    /// K_I + iK_II.
    pub k: Point,
    /// The least K_I since the start of the last step.
    pub least_k_i: f64,
    /// The arc length grown.
    pub length: f64,
}

impl Front {
    /// The turn with which it would go on, and its K_I then.
    pub(crate) fn departure(&self) -> Departure {
        if self.is_moving {
            Departure { angle: 0.0, k_i: self.k.re }
        } else {
            Departure::of(self.k)
        }
    }

    /// The K_I by which the laws rank it.
    pub(crate) fn rank(&self) -> f64 {
        self.departure().k_i
    }

    /// Its tips as they would set out.
    pub(crate) fn starts(&self) -> Vec<Pose> {
        let angle = self.departure().angle;
        self.poses.iter().map(|pose| pose.turned(angle)).collect()
    }

    /// Its K, from the one that a solve gave its first tip.
    fn symmetrised(&self, k: Point) -> Point {
        if self.is_straight { k.re.into() } else { k }
    }
}

#[derive(Debug)]
pub(crate) struct State<'a> {
    pub problem: &'a Problem<'a>,
    pub allowance: f64,
    pub nodes: Vec<f64>,
    /// The polynomials that are 1 at one node and 0 at the others.
    pub cardinals: Vec<Polynomial>,
    pub graph: Graph,
    pub fronts: Vec<Front>,
    pub reactions: Vec<Point>,
    /// The relative error of the fronts' K.
    pub k_error: f64,
    /// The error that the solve of those K was planned for. Infinite if they come from a step.
    pub planned_error: f64,
    /// Whether a join has changed them since the last step, and the batches of joins so far.
    pub has_jumped: bool,
    pub batches: usize,
    /// The last solution, from which the next ones iterate.
    pub snapshot: Option<Snapshot>,
    pub slips: SlipWatch,
    pub record: Record,
}

impl<'a> State<'a> {
    pub(crate) fn new(problem: &'a Problem<'a>, resolution: Resolution) -> Self {
        let mut fronts: Vec<Front> = Vec::new();
        let mut front_of = vec![0; problem.tips.len()];
        for (tip, (origin, kin)) in problem.tips.iter().zip(&problem.symmetry.kinships).enumerate()
        {
            let InitialTip { position, theta, k, may_grow, .. } = *origin;
            let pose = Pose { tip, position, theta, is_mirrored: kin.is_mirrored };
            front_of[tip] = if kin.first == tip { fronts.len() } else { front_of[kin.first] };
            match fronts.get_mut(front_of[tip]) {
                Some(front) => front.poses.push(pose),
                None => fronts.push(Front {
                    poses: vec![pose],
                    is_straight: kin.is_straight,
                    is_live: may_grow,
                    is_moving: false,
                    was_closed: false,
                    k: if kin.is_straight { k.re.into() } else { k },
                    length: 0.0,

                    least_k_i: k.re,
                }),
            }
        }
        let (allowance, nodes) = (resolution.allowance, nodes(resolution.degree));
        let largest_error = problem.tips.iter().map(|tip| tip.error).fold(0.0, f64::max);
        let (stops, deferred) = (vec![None; front_of.len()], vec![0.0; front_of.len()]);
        Self {
            problem,
            allowance,
            cardinals: Polynomial::cardinals(&nodes),
            nodes,
            graph: problem.graph.clone(),
            fronts,
            reactions: problem.reactions.clone(),
            k_error: largest_error / problem.first_scale,
            planned_error: problem.first_error,
            has_jumped: false,
            batches: 0,
            snapshot: None,
            slips: SlipWatch::new(problem.graph),
            record: Record { allowance, stops, deferred, ..Record::default() },
        }
    }

    /// The length that the plan asks for.
    pub(crate) fn goal(&self) -> f64 {
        self.problem.plan.length
    }

    /// A length that a tip may gain or lose unnoticed.
    pub(crate) fn negligible_length(&self) -> f64 {
        NEGLIGIBLE_SHARE * self.allowance * self.goal()
    }

    /// The length by which a tip may seem to retreat, from the errors that an iteration leaves.
    pub(crate) fn longest_retreat(&self) -> f64 {
        RETREAT * self.negligible_length()
    }

    /// The length below which a step is not planned.
    pub(crate) fn shortest_piece(&self) -> f64 {
        self.negligible_length().max(SHORTEST_PIECE * self.problem.longest.min(self.goal()))
    }

    /// An error of length, as one that compares with the allowance. Those of all steps add up, so
    /// each may have only a part of it.
    pub(crate) fn share_of_goal(&self, length: f64) -> f64 {
        length / (LENGTH_SHARE * self.goal())
    }

    /// How much an error in the direction of a step of this length matters, from 0 to 1.
    pub(crate) fn weight(&self, advance: f64) -> f64 {
        (advance / (FULL_STEP * self.goal())).max(self.allowance / WORST_DIRECTION).min(1.0)
    }

    /// The fronts that may still advance.
    pub(crate) fn live(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.fronts.len()).filter(|&front| self.fronts[front].is_live)
    }

    pub(crate) fn ranks(&self) -> Vec<f64> {
        self.fronts.iter().map(Front::rank).collect()
    }

    /// The largest rank of the fronts that may still advance.
    pub(crate) fn lead(&self) -> f64 {
        self.live().map(|front| self.fronts[front].rank()).fold(0.0, f64::max)
    }

    /// The K that errors are relative to.
    pub(crate) fn scale(&self) -> f64 {
        self.problem.scale(self.fronts.iter().map(|front| front.k))
    }

    /// The error to plan a solve for, so that the leading K has the relative `error`. The solver's
    /// errors go with the plate's stresses, and do not fade when all tips do.
    pub(crate) fn solver_error(&self, error: f64) -> f64 {
        let faded = (FADED * self.lead() / self.problem.first_lead).clamp(MOST_FADED, 1.0);
        (error * faded).max(self.problem.finest_solve)
    }

    /// The K of a front that cannot be told from zero.
    pub(crate) fn noise(&self, front: usize) -> f64 {
        if self.record.steps.is_empty() && !self.has_jumped {
            return self.initial(front).error.max(NO_INTENSITY * self.scale());
        }
        self.problem.tolerance.min(self.k_error) * self.scale()
    }

    pub(crate) fn has_contact(&self, front: usize) -> bool {
        self.initial(front).faces.friction.is_some()
    }

    /// The rank at which a front that moves closes. With contact no K_I is ever negative, so it
    /// closes a negligible length before its K_I would vanish.
    pub(crate) fn least_rank(&self, front: usize) -> f64 {
        let share =
            (NEGLIGIBLE_SHARE * self.allowance).max(ABOVE_FINEST * self.problem.finest_solve);
        if self.has_contact(front) { share * self.problem.first_lead } else { 0.0 }
    }

    /// Whether the faces at a front overlap or, with contact, no kink opens them.
    pub(crate) fn is_closed(&self, front: usize) -> bool {
        let own = &self.fronts[front];
        match self.initial(front).faces.friction {
            Some(_) => own.rank() <= self.noise(front),
            None => own.least_k_i < if own.is_moving { 0.0 } else { -self.noise(front) },
        }
    }

    pub(crate) fn longest_path(&self) -> f64 {
        self.fronts.iter().map(|front| front.length).fold(0.0, f64::max)
    }

    /// The first tip of a front, as it was before any growth.
    pub(crate) fn initial(&self, front: usize) -> &InitialTip {
        &self.problem.tips[self.fronts[front].poses[0].tip]
    }

    pub(crate) fn id(&self, pose: &Pose) -> TipId {
        self.problem.tips[pose.tip].id
    }

    /// The place of a tip in the solver's results, unless it has been joined.
    pub(crate) fn place(&self, pose: &Pose) -> Option<usize> {
        self.graph.tip_index(self.id(pose))
    }

    /// K of each front in a solution. It is zero for one that has been joined.
    pub(crate) fn intensities(&self, snapshot: &Snapshot) -> Vec<Point> {
        let own = |front: &Front| {
            let place = self.place(&front.poses[0]);
            place.map_or(Point::ZERO, |place| front.symmetrised(snapshot.intensities[place]))
        };
        self.fronts.iter().map(own).collect()
    }

    /// The new pieces of the tips of a stride as far as `x`, enlarged by `factor`.
    pub(crate) fn extensions(
        &self,
        stride: &Stride,
        x: f64,
        factor: f64,
    ) -> impl Iterator<Item = Extension> {
        stride.poses.iter().filter_map(move |&start| {
            Some(Extension {
                tip: self.place(&start)?,
                piece: stride.motion.enlarged_piece(start, x, factor),
            })
        })
    }

    /// The new pieces of all tips that move, as far as `x`.
    pub(crate) fn all_extensions(&self, strides: &[Stride], x: f64) -> Vec<Extension> {
        strides.iter().flat_map(|stride| self.extensions(stride, x, 1.0)).collect()
    }

    /// Solves the plate afresh to the relative `error`, unless it has been. Each tip then kinks by
    /// what is left of its K_II.
    pub(crate) fn refresh(&mut self, elastic: &mut Elastic, error: f64) -> Result<(), SolveError> {
        let error = error.max(self.problem.finest_solve);
        if self.planned_error <= error {
            return Ok(());
        }
        let forecast =
            Forecast { twice_center: self.problem.symmetry.twice_center, ..Forecast::default() };
        let stage = elastic.stage(&self.graph, self.solver_error(error), &forecast)?;
        let snapshot =
            elastic.solve(&stage, 1, |_| (Vec::new(), self.snapshot.as_ref()))?.remove(0);
        for (k, front) in self.intensities(&snapshot).into_iter().zip(&mut self.fronts) {
            (front.k, front.least_k_i, front.is_moving) = (k, k.re, false);
        }
        self.reactions.clone_from(&snapshot.reactions);
        (self.k_error, self.planned_error, self.snapshot) = (error, error, Some(snapshot));
        Ok(())
    }

    /// Stops a front for good.
    pub(crate) fn stop(&mut self, front: usize, stop: Stop) {
        let front = &mut self.fronts[front];
        (front.is_live, front.is_moving) = (false, false);
        for pose in &front.poses {
            self.record.stops[pose.tip].get_or_insert((stop, self.record.steps.len()));
        }
    }

    pub(crate) fn warn(&mut self, warning: Warning) {
        self.record.warnings.push((warning, self.record.steps.len()));
    }

    pub(crate) fn has_warned(&self, is_kind: impl Fn(&Warning) -> bool) -> bool {
        self.record.warnings.iter().any(|(warning, _)| is_kind(warning))
    }
}

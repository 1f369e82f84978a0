//! What lies near a tip: other cracks, walls, and its own crack where that has curled back.

use crate::history::{Step, Stride};
use crate::motion::{Motion, Pose};
use crate::polynomial::{crossing, first_crossing};
use crate::problem::Ligaments;
use crate::state::State;
use elastic_core::{End, Piece, Point, TipId};
use plate_graph::{Condition, EdgePoint, Places};

/// A tip has met a crack within this share of the shorter one's initial length, and a wall within
/// this share of its own.
const MEETING: f64 = 1e-3;
/// A tip's own crack is a neighbour only where the way along it is this many times the straight
/// one.
const CURLED_BACK: f64 = 8.0;
/// A step keeps at least this share of the clearance with which it starts, so it crosses nothing.
const KEPT: f64 = 0.12;
/// A step is at most this many times as long as its distance from another crack's tip, so that its
/// nodes notice even a small crack that it passes.
const LONGEST_PASS: f64 = 8.0;
/// A walk along a step takes strides of this share of the distance that is known to be free.
const WALKED: f64 = 0.7;
/// A tip advances toward a neighbour if the cosine of the angle between them is more than this.
const TOWARD: f64 = 1e-7;
/// The state after an event meets its condition to this share, and so do twins.
const SLACK: f64 = 1e-5;

/// A piece that a tip is about to lay.
#[derive(Debug)]
struct NewPiece {
    tip: TipId,
    piece: Piece,
    bounds: [Point; 2],
}

/// The nearest point of one piece.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Neighbour {
    /// The number of its crack, or `None` on a wall.
    pub crack: Option<usize>,
    pub point: Point,
    pub distance: f64,
    /// The cosine of the angle between the tip's direction and the way there.
    pub approach: f64,
    /// The distance within which the tip has met it.
    pub limit: f64,
}

#[derive(Debug)]
pub(crate) struct Surroundings<'a> {
    pub state: &'a State<'a>,
    pub places: Places<'a>,
}

impl<'a> Surroundings<'a> {
    pub(crate) fn new(state: &'a State<'a>) -> Self {
        Self { state, places: Places::new(&state.graph) }
    }

    /// The largest distance at which a tip can meet anything.
    fn meeting_reach(&self, pose: &Pose) -> f64 {
        MEETING * self.state.graph.crack_lengths[self.state.id(pose).crack]
    }

    /// All neighbours within `reach` of a tip that has gone `ahead` of the plate's own, to `pose`.
    /// The new pieces of the other tips count too.
    fn near(
        &self,
        pose: Pose,
        ahead: f64,
        reach: f64,
        new_pieces: &[NewPiece],
    ) -> impl Iterator<Item = Neighbour> {
        let (graph, id, direction) =
            (&self.state.graph, self.state.id(&pose), Point::cis(pose.theta));
        let neighbour = move |crack: Option<usize>, point: Point, distance: f64| {
            let own = graph.crack_lengths[id.crack];
            let limit = MEETING * crack.map_or(own, |other| own.min(graph.crack_lengths[other]));
            let approach = ((point - pose.position) * direction.conj()).re / distance;
            Neighbour { crack, point, distance, approach, limit }
        };
        let [first, last] = graph.span(id.crack).unwrap_or_default();
        let here = if id.end == End::Start { first - ahead } else { last + ahead };
        let fixed =
            self.places.within(pose.position, reach).filter_map(move |(place, distance)| {
                let crack = match graph.edges[place.edge].condition {
                    Condition::Crack(faces) => Some(faces.crack),
                    Condition::Wall(_) => None,
                };
                let found = neighbour(crack, graph.point(place), distance);
                (crack != Some(id.crack) || self.has_curled_back(&found, place, here))
                    .then_some(found)
            });
        let others = new_pieces.iter().filter(move |new| new.tip != id);
        let moving = others.filter_map(move |NewPiece { tip, piece, bounds }| {
            let [low, high] = bounds.map(|corner| corner - pose.position);
            if low.re.max(low.im) > reach || high.re.min(high.im) < -reach {
                return None;
            }
            let t = piece.nearest(pose.position);
            let distance = piece.distance_at(t, pose.position);
            let is_apart = tip.crack != id.crack || last - first + ahead > CURLED_BACK * distance;
            (is_apart && distance <= reach)
                .then(|| neighbour(Some(tip.crack), piece.point(t), distance))
        });
        fixed.chain(moving)
    }

    /// Whether a point of a tip's own crack is much nearer than the way along the crack, on which
    /// the tip has the arc length `here`. Most of a crack lies straight behind its tip, which is
    /// quicker to see.
    fn has_curled_back(&self, found: &Neighbour, place: EdgePoint, here: f64) -> bool {
        let rounding = 1e3 * f64::EPSILON * (found.point.norm() + self.state.problem.longest);
        let is_far_along =
            |(_, s): (usize, f64)| (s - here).abs() > CURLED_BACK * found.distance + rounding;
        found.approach > -0.5 && self.state.graph.length_at(place).is_some_and(is_far_along)
    }

    /// The distance from a tip to its nearest neighbour, or `reach` if that is less.
    pub(crate) fn clearance(&self, pose: Pose, reach: f64) -> f64 {
        self.near(pose, 0.0, reach, &[]).map(|near| near.distance).fold(reach, f64::min)
    }

    /// The distance over which the K of a front changes: its crack, or the way to a neighbour.
    pub(crate) fn local_scale(&self, front: usize) -> f64 {
        let (state, pose) = (self.state, self.state.fronts[front].poses[0]);
        let own = state.graph.crack_lengths[state.id(&pose).crack] + state.fronts[front].length;
        3.0 * self.clearance(pose, own / 3.0)
    }

    /// The least of those distances among some fronts.
    pub(crate) fn smallest_scale(&self, fronts: impl Iterator<Item = usize>) -> f64 {
        fronts.map(|front| self.local_scale(front)).fold(f64::INFINITY, f64::min)
    }

    fn new_pieces(&self, strides: &[Stride], x: f64) -> Vec<NewPiece> {
        let new = |stride: &Stride, start: &Pose| {
            let piece = stride.motion.piece(*start, x);
            NewPiece { tip: self.state.id(start), bounds: piece.bounds(), piece }
        };
        strides
            .iter()
            .flat_map(|stride| stride.poses.iter().map(move |own| new(stride, own)))
            .collect()
    }

    /// The nearest neighbour that a tip has met, if the conditions are eased by the share `slack`.
    fn met(
        &self,
        pose: Pose,
        ahead: f64,
        new_pieces: &[NewPiece],
        slack: f64,
    ) -> Option<Neighbour> {
        let near = self.near(pose, ahead, (1.0 + slack) * self.meeting_reach(&pose), new_pieces);
        let is_kept = self.state.problem.ligaments == Ligaments::Kept;
        let is_met = |near: &Neighbour| {
            near.distance <= (1.0 + slack) * near.limit
                && (is_kept || near.approach > TOWARD - slack * slack)
        };
        near.filter(is_met).min_by(|a, b| a.distance.total_cmp(&b.distance))
    }

    /// The tips of a front, each with what it has met, or none if it has met nothing.
    pub(crate) fn meetings(&self, front: usize) -> Vec<(Pose, Neighbour)> {
        let starts = self.state.fronts[front].starts();
        if self.met(starts[0], 0.0, &[], SLACK).is_none() {
            return Vec::new();
        }
        starts
            .into_iter()
            .filter_map(|pose| Some((pose, self.met(pose, 0.0, &[], 5.0 * SLACK)?)))
            .collect()
    }

    /// The first parameter of a step at which a tip meets something.
    pub(crate) fn first_meeting(&self, step: &Step) -> Option<f64> {
        let whole = self.new_pieces(&step.strides, 1.0);
        let comes_close = |Stride { poses, motion, .. }: &&Stride| {
            step.nodes.windows(2).any(|pair| {
                let [from, to] = [pair[0], pair[1]].map(|x| motion.length(x));
                let reach = (to - from).abs() + self.meeting_reach(&poses[0]);
                self.near(motion.pose(poses[0], pair[1]), to, reach, &whole).next().is_some()
            })
        };
        let close: Vec<&Stride> = step.strides.iter().filter(comes_close).collect();
        let meets_among = |x: f64, new_pieces: &[NewPiece]| {
            close.iter().any(|Stride { poses, motion, .. }| {
                self.met(motion.pose(poses[0], x), motion.length(x), new_pieces, 0.0).is_some()
            })
        };
        let meets =
            |x: f64| meets_among(x, &whole) && meets_among(x, &self.new_pieces(&step.strides, x));
        first_crossing(meets, meets)
    }

    /// The share of some strides that is safe to take, if not all of them is.
    pub(crate) fn safe_share(&self, strides: &[Stride]) -> Option<f64> {
        let new_pieces = self.new_pieces(strides, 1.0);
        let share = |own: &Stride| self.safe_share_of(own.poses[0], &own.motion, &new_pieces);
        strides.iter().filter_map(share).reduce(f64::min)
    }

    /// The share of a motion from `start` that is safe to take, if not all of it is.
    fn safe_share_of(&self, start: Pose, motion: &Motion, new_pieces: &[NewPiece]) -> Option<f64> {
        let length = motion.length(1.0);
        let clearance = self.clearance(start, 4.0 * length);
        let (mut s, mut safe, mut free) = (0.5 * clearance.min(length), 0.0, clearance);
        loop {
            let x = motion.parameter_at(s);
            let near = self.near(motion.pose(start, x), s, 2.0 * free, new_pieces);
            free = near.map(|near| near.distance).fold(2.0 * free, f64::min);
            if free < KEPT * clearance {
                return Some(f64::max(safe, 0.5 * x).min(0.85));
            }
            if s >= length {
                return self.share_before_tips(start, motion);
            }
            (s, safe) = (length.min(s + WALKED * free), x);
        }
    }

    /// The share of a motion that passes no tip too closely for its length, if not all of it does.
    fn share_before_tips(&self, start: Pose, motion: &Motion) -> Option<f64> {
        let (graph, length) = (&self.state.graph, motion.length(1.0));
        let tips = graph.tips.iter().filter(|tip| tip.id.crack != self.state.id(&start).crack);
        let points = tips.map(|tip| graph.vertices[tip.vertex].point);
        let within_reach = points.filter(|point| (point - start.position).norm() < 2.0 * length);
        let shares = within_reach.filter_map(|point| {
            let piece = motion.piece(start, 1.0);
            let nearest = piece.nearest(point);
            let is_too_long =
                |x: f64| motion.length(x) > LONGEST_PASS * piece.distance_at(nearest.min(x), point);
            (nearest > 0.0 && is_too_long(1.0)).then(|| 0.9 * crossing(0.0, 1.0, is_too_long))
        });
        shares.reduce(f64::min)
    }
}

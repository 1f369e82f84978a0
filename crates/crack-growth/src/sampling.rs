//! The points at which a path is reported.

use crate::history::{Passage, Trail};
use crate::kink::Departure;
use crate::path::{PathPoint, SAME_LENGTH};
use crate::problem::{InitialTip, Problem};
use elastic_core::Point;

/// Drawn points are at most this share of the length apart, and turn by at most this angle.
const DRAWN_SHARE: f64 = 0.01;
const DRAWN_TURN: f64 = 0.03;

/// A point, and the force from each support at that moment.
type Sample = (PathPoint, Vec<Point>);

/// The points that the plan asks for on the `trail` of one tip, in the user's frame, and the
/// reactions at each.
pub(crate) fn sample(
    problem: &Problem,
    tip: &InitialTip,
    trail: &Trail,
) -> (Vec<PathPoint>, Vec<Vec<Point>>) {
    let (plan, length) = (problem.plan, trail.length());
    let at = |s: f64| {
        let (point, reactions) = trail
            .locate(s)
            .map_or_else(|| unmoved(problem, tip), |(passage, x)| within(problem, passage, x));
        (PathPoint { s, ..point }, reactions)
    };
    let is_end = |s: f64| (s - length).abs() <= SAME_LENGTH * length;
    let mut samples: Vec<Sample> = match &plan.at {
        Some(lengths) => {
            lengths.iter().filter(|&&s| s <= length || is_end(s)).map(|&s| at(s)).collect()
        }
        None => {
            let drawn = trail.passages.iter().flat_map(|passage| drawn(problem, passage));
            std::iter::once(at(0.0)).chain(drawn.filter(|(point, _)| !is_end(point.s))).collect()
        }
    };
    if samples.last().is_none_or(|(point, _)| !is_end(point.s)) {
        samples.push(at(if is_end(plan.length) { plan.length } else { length }));
    }
    samples.dedup_by(|next, kept| next.0.s <= kept.0.s);
    samples.iter_mut().for_each(|(point, _)| point.position += problem.graph.origin);
    samples.into_iter().unzip()
}

/// Enough points to draw a passage, without its start.
fn drawn(problem: &Problem, passage: &Passage) -> impl Iterator<Item = Sample> {
    let (until, motion) = (passage.step.until, &passage.stride().motion);
    let [middle, end] = [0.5, 1.0].map(|share| motion.turn.at(share * until));
    let turn = middle.abs() + (end - middle).abs();
    let count = (motion.length(until) / (DRAWN_SHARE * problem.plan.length) + turn / DRAWN_TURN)
        .ceil()
        .max(2.0);
    (1..=count as u32).map(move |index| within(problem, passage, until * f64::from(index) / count))
}

/// The K at which a tip advances.
fn toughness(problem: &Problem) -> f64 {
    problem.plan.toughness.unwrap_or(problem.first_lead)
}

fn within(problem: &Problem, passage: &Passage, x: f64) -> Sample {
    let (step, pose) = (&passage.step, passage.pose(x));
    let k = step.intensities[passage.place].at(x);
    let point = PathPoint {
        s: passage.length(x),
        position: pose.position,
        theta: pose.theta,
        k_i: k.re,
        k_ii: if pose.is_mirrored { -k.im } else { k.im },
        load_factor: toughness(problem) / step.lead(x),
        cycles: step.cycles_at(x),
    };
    (point, step.reactions.iter().map(|reaction| reaction.at(x)).collect())
}

/// The state before any growth: after the kink, unless the tip is closed.
fn unmoved(problem: &Problem, tip: &InitialTip) -> Sample {
    let Departure { angle, k_i } = Departure::of(tip.k);
    let (angle, k) = if tip.is_closed { (0.0, tip.k) } else { (angle, k_i.into()) };
    let point = PathPoint {
        s: 0.0,
        position: tip.position,
        theta: tip.theta + angle,
        k_i: k.re,
        k_ii: k.im,
        load_factor: toughness(problem) / problem.first_lead,
        cycles: problem.plan.paris.map(|_| 0.0),
    };
    (point, problem.reactions.clone())
}

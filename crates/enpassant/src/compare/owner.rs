//! Which tips a trace may belong to, judged before any growth.

use super::nearest::Ruler;
use crate::{Crack, End, Error, InputError, Plan, Point, TipId};

/// Another crack is a rival if its tip is nearly as near: within this part of the trace's extent.
const RIVAL: f64 = 0.25;
const MOST_CANDIDATES: usize = 4;
/// A point has left a crack if its distance from it is this part of that from the nearer tip.
const OFF_THE_CRACK: f64 = 0.3;

/// The cracks before growth, and which of their ends are tips.
#[derive(Clone, Copy)]
pub(crate) struct Ends<'a> {
    pub(crate) cracks: &'a [Crack],
    pub(crate) is_tip: &'a dyn Fn(TipId) -> bool,
}

impl Ends<'_> {
    /// The tips of one crack, with their positions.
    fn of(&self, crack: usize) -> Vec<(TipId, Point)> {
        let tips = End::BOTH.into_iter().map(|end| TipId::new(crack, end));
        let placed = |tip: TipId| (tip, self.cracks[crack].tip(tip.end).origin);
        tips.filter(|&tip| (self.is_tip)(tip)).map(placed).collect()
    }
}

pub(super) struct Candidate {
    pub(super) tip: TipId,
    /// How far the trace gets from the crack's tips, a length.
    pub(super) reach: f64,
}

/// The growing tips that trace number `trace` may leave, the nearest first. There is at least one.
///
/// The order of the points does not matter, and they may cover the initial crack as well.
pub(super) fn candidates(
    trace: usize,
    points: &[Point],
    ends: Ends<'_>,
    plan: &Plan,
) -> Result<Vec<Candidate>, Error> {
    let first = *points.first().ok_or(Error::EmptyTrace { trace })?;
    for point in points {
        InputError::finite("the x of a trace", point.re)?;
        InputError::finite("the y of a trace", point.im)?;
    }
    let extent = points.iter().map(|point| (point - first).norm_sqr()).fold(0.0, f64::max).sqrt();
    let tips = Vec::from_iter((0..ends.cracks.len()).map(|crack| ends.of(crack)));
    let nearness = |tips: &[(TipId, Point)], points: &[Point]| {
        let to_tip = |tip: Point| points.iter().map(move |point| (point - tip).norm_sqr());
        tips.iter().flat_map(|tip| to_tip(tip.1)).fold(f64::INFINITY, f64::min).sqrt()
    };
    // No point is farther than `extent` from the first, which alone rules out most of a large map.
    let from_first = Vec::from_iter(tips.iter().map(|tips| nearness(tips, &[first])));
    let horizon = from_first.iter().copied().fold(f64::MAX, f64::min) + (1.0 + RIVAL) * extent;
    let within = (0..tips.len()).filter(|&crack| from_first[crack] <= horizon);
    let mut near = Vec::from_iter(within.map(|crack| (crack, nearness(&tips[crack], points))));
    near.sort_by(|a, b| a.1.total_cmp(&b.1));
    let distance = near.first().map_or(f64::MAX, |nearest| nearest.1);
    if near.first().is_none_or(|nearest| distance > extent.max(ends.cracks[nearest.0].length())) {
        return Err(Error::StrayTrace { trace, distance });
    }
    let rivals = near.iter().take(MOST_CANDIDATES).filter(|n| n.1 <= distance + RIVAL * extent);
    let mut found: Vec<Candidate> =
        rivals.map(|n| candidate(points, &ends.cracks[n.0], &tips[n.0], plan)).collect();
    let tip = found[0].tip;
    found.retain(|candidate| plan.grows(candidate.tip));
    if found.is_empty() { Err(Error::TraceOfFixedTip { trace, tip }) } else { Ok(found) }
}

/// Of the one or two `tips` of a crack, that from which the trace gets farthest. If the trace stays
/// on the crack, a growing one.
fn candidate(points: &[Point], crack: &Crack, tips: &[(TipId, Point)], plan: &Plan) -> Candidate {
    let (ruler, tips) = (Ruler::new(crack), [tips[0], tips[tips.len() - 1]]);
    let (mut reach, mut nearest) = ([0.0_f64; 2], [f64::INFINITY; 2]);
    for point in points {
        let apart = tips.map(|tip| (point - tip.1).norm_sqr().sqrt());
        let side = usize::from(apart[1] <= apart[0]);
        nearest[side] = nearest[side].min(apart[side]);
        if apart[side] > reach[side] && ruler.foot(*point).distance >= OFF_THE_CRACK * apart[side] {
            reach[side] = apart[side];
        }
    }
    let rank = |side: usize| (reach[side], plan.grows(tips[side].0), -nearest[side]);
    let side = usize::from(rank(1) >= rank(0));
    Candidate { tip: tips[side].0, reach: reach[side] }
}

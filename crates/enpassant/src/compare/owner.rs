//! Which tips a trace may belong to, judged before any growth.

use super::nearest::Ruler;
use crate::{Crack, End, Error, InputError, Point, TipId};

/// Another crack is a rival if its tip is nearly as near: within this part of the trace's extent.
const RIVAL: f64 = 0.25;
const MOST_CANDIDATES: usize = 4;
/// A point has left a crack if its distance from it is this part of that from the nearer tip.
const OFF_THE_CRACK: f64 = 0.3;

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
    cracks: &[Crack],
    grows: impl Fn(TipId) -> bool,
) -> Result<Vec<Candidate>, Error> {
    let first = *points.first().ok_or(Error::EmptyTrace { trace })?;
    for point in points {
        InputError::finite("the x of a trace", point.re)?;
        InputError::finite("the y of a trace", point.im)?;
    }
    let extent = points.iter().map(|point| (point - first).norm()).fold(0.0, f64::max);
    let nearness = |crack: &Crack| {
        let tips = End::BOTH.map(|end| crack.tip(end).origin);
        let squares = points.iter().flat_map(|point| tips.map(|tip| (point - tip).norm_sqr()));
        squares.fold(f64::INFINITY, f64::min).sqrt()
    };
    let mut near: Vec<(usize, f64)> = cracks.iter().map(nearness).enumerate().collect();
    near.sort_by(|a, b| a.1.total_cmp(&b.1));
    let distance = near.first().map_or(f64::MAX, |nearest| nearest.1);
    if near.first().is_none_or(|nearest| distance > extent.max(cracks[nearest.0].length())) {
        return Err(Error::StrayTrace { trace, distance });
    }
    let rivals = near.iter().take(MOST_CANDIDATES).filter(|n| n.1 <= distance + RIVAL * extent);
    let mut found: Vec<Candidate> =
        rivals.map(|n| candidate(points, n.0, &cracks[n.0], &grows)).collect();
    let tip = found[0].tip;
    found.retain(|candidate| grows(candidate.tip));
    if found.is_empty() { Err(Error::TraceOfFixedTip { trace, tip }) } else { Ok(found) }
}

/// The tip of one crack from which the trace gets farthest. If it stays on the crack, a growing one.
fn candidate(
    points: &[Point],
    number: usize,
    crack: &Crack,
    grows: impl Fn(TipId) -> bool,
) -> Candidate {
    let (ruler, tips) = (Ruler::new(crack), End::BOTH.map(|end| crack.tip(end).origin));
    let (mut reach, mut nearest) = ([0.0_f64; 2], [f64::INFINITY; 2]);
    for point in points {
        let apart = tips.map(|tip| (point - tip).norm());
        let side = usize::from(apart[1] <= apart[0]);
        nearest[side] = nearest[side].min(apart[side]);
        if ruler.distance(*point) >= OFF_THE_CRACK * apart[side] {
            reach[side] = reach[side].max(apart[side]);
        }
    }
    let tip = |side: usize| TipId::new(number, End::BOTH[side]);
    let rank = |side: usize| (reach[side], grows(tip(side)), -nearest[side]);
    let side = usize::from(rank(1) >= rank(0));
    Candidate { tip: tip(side), reach: reach[side] }
}

//! How far simulated or measured paths lie from the true ones.

mod nearest;
mod owner;

pub(crate) use owner::Ends;

use crate::{
    Crack, End, Error, Growth, Load, Piece, Plan, Point, Status, Stop, TipFrame, TipId, TipPath,
};
use nearest::{Foot, Ruler};
use owner::Candidate;
use rayon::prelude::*;

/// The first growth is this many times as long as the farthest trace gets from its tip.
const SURPLUS: f64 = 1.15;
/// It is at least this part of the crack's length, even if the traces stay on the crack.
const SHORTEST: f64 = 1e-3;
/// Each further growth is at most this many times as long as the one before.
const LARGEST_GAIN: f64 = 3.0;
const ATTEMPTS: usize = 5;
/// A tip that has not moved at all may never do so, and is not waited for as long.
const ATTEMPTS_AT_REST: usize = 2;

/// Traces beside the true paths.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Comparison {
    /// One for each trace, in the order given.
    pub traces: Vec<TraceFit>,
    /// The true paths that they were measured against.
    pub growth: Growth,
    /// Whether the true paths keep the tolerance.
    pub status: Status,
}

/// How well one trace fits. Distances are lengths, to the nearest point of the grown crack.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct TraceFit {
    /// The tip that the trace belongs to.
    pub tip: TipId,
    /// The distance of each point of the trace.
    pub distances: Vec<f64>,
    /// The largest of them.
    pub max_distance: f64,
    /// Their root mean square, in which every point counts the same.
    pub rms_distance: f64,
    /// An estimate of the error of the true path, and so of each distance.
    pub error: f64,
    /// How far the trace runs on beyond the end of the true path. It is 0 unless that stops early.
    pub overrun: f64,
    /// The arc length of the true path as far as the trace follows it. It is 0 if the trace stays
    /// on the initial crack.
    pub length: f64,
}

impl TraceFit {
    /// The largest distance over the [`length`](Self::length), unless that is lost in the error.
    pub fn relative_distance(&self) -> Option<f64> {
        (self.length > self.error).then(|| self.max_distance / self.length)
    }
}

/// Finds the tip of each trace, grows the cracks until the true paths are longer than the traces,
/// and measures the distances. The length of `plan` is not used.
///
/// A trace's points may come in any order, and may cover the initial crack too.
///
/// ```
/// use enpassant::{Crack, End, Load, Plan, Point};
///
/// let crack = Crack::polyline(&[[-1.0, 0.0], [1.0, 0.0]])?;
/// let drifting = vec![Point::new(1.0, 0.0), Point::new(1.2, 0.01), Point::new(1.4, 0.02)];
/// let fit = &enpassant::compare(&[crack], &Load::tension(1.0), &Plan::new(1.0), &[drifting])?.traces[0];
/// assert!(fit.tip.end == End::End && (fit.max_distance - 0.02).abs() < 1e-6);
/// # Ok::<(), enpassant::Error>(())
/// ```
pub fn compare(
    cracks: &[Crack],
    load: &Load,
    plan: &Plan,
    traces: &[Vec<Point>],
) -> Result<Comparison, Error> {
    compare_with_progress(cracks, load, plan, traces, &mut |_| {})
}

/// As [`compare`]. `progress` gets the part of each growth that is done, from 0 to 1.
pub fn compare_with_progress(
    cracks: &[Crack],
    load: &Load,
    plan: &Plan,
    traces: &[Vec<Point>],
    progress: &mut dyn FnMut(f64),
) -> Result<Comparison, Error> {
    let ends = Ends { cracks, is_tip: &|_| true };
    compare_by(ends, plan, traces, &mut |plan| {
        Ok(crack_growth::grow_with_progress(cracks, load, plan, progress)?)
    })
}

/// Compares the traces with the paths that `grow` gives for a plan.
pub(crate) fn compare_by(
    ends: Ends<'_>,
    plan: &Plan,
    traces: &[Vec<Point>],
    grow: &mut dyn FnMut(&Plan) -> Result<Growth, Error>,
) -> Result<Comparison, Error> {
    let (cracks, numbered) = (ends.cracks, traces.iter().enumerate());
    let candidates = numbered.map(|(i, points)| owner::candidates(i, points, ends, plan));
    let candidates = candidates.collect::<Result<Vec<_>, _>>()?;
    let need = |c: &Candidate| (SURPLUS * c.reach).max(SHORTEST * cracks[c.tip.crack].length());
    let length = candidates.iter().map(|all| need(&all[0])).reduce(f64::max);
    let mut length = length.ok_or(Error::EmptyTrace { trace: 0 })?;
    let mut attempts = 1;
    loop {
        let growth = grow(&plan.clone().length(length))?;
        let (mut fits, mut gain) = (Vec::new(), 1.0_f64);
        for (points, candidates) in traces.iter().zip(&candidates) {
            let all =
                candidates.iter().map(|c| measure(points, c.tip, &cracks[c.tip.crack], &growth));
            let best = all.min_by(|a, b| a.0.rms_distance.total_cmp(&b.0.rms_distance));
            let (fit, wanted) = best.expect("a trace has at least one candidate");
            gain = gain.max(wanted);
            fits.push(fit);
        }
        let attempts_allowed = if gain.is_finite() { ATTEMPTS } else { ATTEMPTS_AT_REST };
        if gain == 1.0 || attempts >= attempts_allowed {
            return Ok(Comparison { traces: fits, status: growth.status, growth });
        }
        length *= gain.min(LARGEST_GAIN);
        attempts += 1;
    }
}

/// The fit of a trace to the crack of `tip`, and by what factor more growth would improve it.
fn measure(points: &[Point], tip: TipId, initial: &Crack, growth: &Growth) -> (TraceFit, f64) {
    let paths = || growth.paths.iter().filter(|path| path.id.crack == tip.crack);
    let crack = paths().fold(initial.clone(), with_path_and_link);
    let ruler = Ruler::new(&crack);
    let feet: Vec<Foot> = points.par_iter().map(|&point| ruler.foot(point)).collect();
    let distances: Vec<f64> = feet.iter().map(|foot| foot.distance).collect();
    let max_distance = distances.iter().copied().fold(0.0, f64::max);
    let mean_square = distances.iter().map(|d| d * d).sum::<f64>() / distances.len() as f64;
    let lead = |end: End| {
        let frame = crack.tip(end);
        let leads = points.iter().zip(&distances).map(|(&point, &d)| lead(frame, point, d));
        leads.fold(0.0, f64::max)
    };
    let (mut gain, mut error, mut length) = (1.0_f64, 0.0_f64, 0.0);
    // A trace of the whole crack may run on at both its ends.
    for path in paths() {
        gain = gain.max(gain_for(path, lead(path.id.end), path.id == tip));
        error = error.max(path.error);
        if path.id == tip {
            let added = with_path_and_link(initial.clone(), path).length() - initial.length();
            let from_end = |s: f64| if tip.end == End::Start { s } else { ruler.length() - s };
            length = feet.iter().map(|foot| added - from_end(foot.s)).fold(0.0, f64::max);
        }
    }
    let (rms_distance, overrun) = (mean_square.sqrt(), lead(tip.end));
    (TraceFit { tip, distances, max_distance, rms_distance, error, overrun, length }, gain)
}

fn with_path_and_link(crack: Crack, path: &TipPath) -> Crack {
    let mut crack = path.added_to(&crack, f64::INFINITY);
    let from = crack.tip(path.id.end).origin;
    if let Some(to) = path.joined.filter(|&to| to != from) {
        crack.extend(path.id.end, Piece::Segment { from, to });
    }
    crack
}

/// How far ahead of a tip `point` lies, given its `distance` from the crack. It is 0 unless that
/// tip is the nearest point of the crack.
fn lead(tip: TipFrame, point: Point, distance: f64) -> f64 {
    let local = (point - tip.origin) * tip.direction.conj();
    if local.norm_sqr() <= (1.001 * distance).powi(2) { local.re.max(0.0) } else { 0.0 }
}

/// The factor by which growth must go on for `path` to advance by `lead`. It is infinite for
/// the trace's `own` tip if that has not moved yet. Another tip at rest is not waited for.
fn gain_for(path: &TipPath, lead: f64, own: bool) -> f64 {
    let grown = path.points.last().map_or(0.0, |point| point.s);
    let goes_on = matches!(path.stop, Stop::Length | Stop::Ended) && (own || grown > 0.0);
    if lead > 0.0 && goes_on { SURPLUS * (1.0 + lead / grown) } else { 1.0 }
}

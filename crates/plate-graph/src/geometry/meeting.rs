//! Where two pieces meet.
//!
//! Two points are one if they are within a distance `slack`. Pieces that stay so close along a
//! stretch meet only at its ends, and pieces that are tangent meet once.
//!
//! Curved pieces are halved until they are nearly straight. Along the first, the signed distance
//! from the second then has its roots where they cross, and its extremes where they are parallel.

use super::distance;
use elastic_core::{Piece, Point};

/// A stretch is nearly straight if it strays from its chord by less than this share of it.
const FLATNESS: f64 = 0.01;
/// The true sag is within this factor of the largest of three samples.
const SAG_MARGIN: f64 = 1.5;
/// A stretch of the parameter this short is taken as straight, which ends the search at a cusp.
const SHORTEST_STRETCH: f64 = 1e-12;
/// The signed distance is sampled over so many steps of a nearly straight stretch.
const STEPS: u32 = 4;

/// The parameters on `a` and on `b` of each point where they meet, in order along `a`. Neither
/// piece may turn by more than half a circle.
pub(crate) fn meetings(a: &Piece, b: &Piece, slack: f64) -> Vec<[f64; 2]> {
    let foot = |piece: &Piece, point: Point| {
        let t = piece.nearest(point);
        (piece.distance_at(t, point) <= slack).then_some(t)
    };
    let mut found = Vec::new();
    for (t, on_a, on_b) in [(0.0, a.start(), b.start()), (1.0, a.end(), b.end())] {
        found.extend(foot(b, on_a).map(|u| Meeting { t: [t, u], kind: Kind::End }));
        found.extend(foot(a, on_b).map(|u| Meeting { t: [u, t], kind: Kind::End }));
    }
    if let (Piece::Segment { .. }, Piece::Segment { .. }) = (a, b) {
        if found.is_empty() {
            return Vec::from_iter(crossing([a.start(), a.end()], [b.start(), b.end()]));
        }
    } else {
        search(Portion::of(a, [0.0, 1.0]), Portion::of(b, [0.0, 1.0]), slack, &mut found);
    }
    found.sort_by(|p, q| p.t[0].total_cmp(&q.t[0]));
    let never_part =
        |p: &Meeting, q: &Meeting| distance(b, a.point(0.5 * (p.t[0] + q.t[0]))) <= slack;
    let mut kept = Vec::new();
    for run in found.chunk_by(never_part) {
        let best = run.iter().map(|meeting| meeting.kind).min().unwrap_or(Kind::End);
        let count = if best == Kind::End { run.len() } else { 1 };
        kept.extend(run.iter().filter(|meeting| meeting.kind == best).take(count).map(|m| m.t));
    }
    kept
}

struct Meeting {
    t: [f64; 2],
    kind: Kind,
}

/// Of several meetings between which the pieces never part, the first kind stands for all.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    End,
    Tangent,
    Crossing,
}

/// Where two straight lines cross between their ends.
fn crossing(a: [Point; 2], b: [Point; 2]) -> Option<[f64; 2]> {
    let root = |of: [Point; 2], line: [Point; 2]| {
        let [p, q] = of.map(|end| ((line[1] - line[0]).conj() * (end - line[0])).im);
        (p.min(q) < 0.0 && p.max(q) > 0.0).then(|| p / (p - q))
    };
    let (t, u) = (root(a, b)?, root(b, a)?);
    // For two stretches of one line the signs above are rounding noise, so confirm the place.
    let foot = ((a[0] - b[0] + t * (a[1] - a[0])) / (b[1] - b[0])).re;
    (0.0..=1.0).contains(&foot).then_some([t, if (foot - u).abs() < 1e-14 { u } else { foot }])
}

/// A stretch of a piece, with its chord and how far it strays from that.
#[derive(Clone, Copy)]
struct Portion<'a> {
    piece: &'a Piece,
    range: [f64; 2],
    ends: [Point; 2],
    sag: f64,
}

impl<'a> Portion<'a> {
    fn of(piece: &'a Piece, range: [f64; 2]) -> Self {
        let mut portion = Self { piece, range, ends: range.map(|t| piece.point(t)), sag: 0.0 };
        if !matches!(piece, Piece::Segment { .. }) {
            let sags =
                [0.25, 0.5, 0.75].map(|u| portion.chord_distance(piece.point(portion.at(u))));
            portion.sag = SAG_MARGIN * sags.into_iter().fold(0.0, f64::max);
        }
        portion
    }

    fn at(&self, share: f64) -> f64 {
        self.range[0] + share * (self.range[1] - self.range[0])
    }

    fn halves(&self) -> [Self; 2] {
        let middle = self.at(0.5);
        [[self.range[0], middle], [middle, self.range[1]]].map(|range| Self::of(self.piece, range))
    }

    fn chord(&self) -> f64 {
        (self.ends[1] - self.ends[0]).norm()
    }

    fn chord_distance(&self, point: Point) -> f64 {
        let (span, offset) = (self.ends[1] - self.ends[0], point - self.ends[0]);
        let share = (span.conj() * offset).re / span.norm_sqr().max(f64::MIN_POSITIVE);
        (offset - share.clamp(0.0, 1.0) * span).norm()
    }

    /// Three samples could miss a wave of a whole curve, so a long stretch has no known sag.
    fn is_sampled(&self) -> bool {
        !matches!(self.piece, Piece::Curve(_)) || self.range[1] - self.range[0] <= 0.125
    }

    fn is_flat(&self, slack: f64) -> bool {
        self.is_sampled() && self.sag <= slack.max(FLATNESS * self.chord())
    }

    fn can_halve(&self) -> bool {
        self.range[1] - self.range[0] > SHORTEST_STRETCH
    }

    fn is_clear_of(&self, other: &Self, slack: f64) -> bool {
        let reach = self.sag + other.sag + slack;
        let beyond =
            |of: &Self, to: &Self| of.ends.iter().all(|&end| to.chord_distance(end) > reach);
        self.is_sampled()
            && other.is_sampled()
            && beyond(self, other)
            && beyond(other, self)
            && crossing(self.ends, other.ends).is_none()
    }
}

fn search(a: Portion<'_>, b: Portion<'_>, slack: f64, found: &mut Vec<Meeting>) {
    if a.is_clear_of(&b, slack) {
        return;
    }
    // Until its sag is known, `b` is clear of nothing, so halving `a` would gain nothing.
    let a_is_longer = b.is_sampled() && a.chord() > b.chord().max(slack);
    if a.can_halve() && (!a.is_flat(slack) || a_is_longer) {
        a.halves().into_iter().for_each(|half| search(half, b, slack, found));
    } else if b.can_halve() && !b.is_flat(slack) {
        b.halves().into_iter().for_each(|half| search(a, half, slack, found));
    } else {
        search_flat(a, b.piece, slack, found);
    }
}

fn search_flat(a: Portion<'_>, b: &Piece, slack: f64, found: &mut Vec<Meeting>) {
    // The signed distance from `b`, and the sine of the angle between the pieces.
    let gap_and_slope = |t: f64| {
        let point = a.piece.point(t);
        let foot = b.nearest(point);
        let along = b.tangent(foot).conj();
        [((point - b.start() - b.advance(foot)) * along).im, (a.piece.tangent(t) * along).im]
    };
    let mut keep = |t: f64, kind: Kind| {
        let point = a.piece.point(t);
        let foot = b.nearest(point);
        if b.distance_at(foot, point) <= slack {
            found.push(Meeting { t: [t, foot], kind });
        }
    };
    for step in 0..STEPS {
        let [from, to] = [step, step + 1].map(|i| a.at(f64::from(i) / f64::from(STEPS)));
        let extreme = root(|t| gap_and_slope(t)[1], from, to);
        let mut stops = vec![from, to];
        if let Some(t) = extreme {
            keep(t, Kind::Tangent);
            stops.insert(1, t);
        }
        for pair in stops.windows(2) {
            if let Some(t) = root(|t| gap_and_slope(t)[0], pair[0], pair[1]) {
                keep(t, Kind::Crossing);
            }
        }
    }
}

/// A root of `f` by bisection, if its signs at the two bounds differ.
fn root(f: impl Fn(f64) -> f64, mut low: f64, mut high: f64) -> Option<f64> {
    let starts_negative = f(low) < 0.0;
    if starts_negative == (f(high) < 0.0) {
        return None;
    }
    while high - low > f64::EPSILON {
        let middle = 0.5 * (low + high);
        *(if (f(middle) < 0.0) == starts_negative { &mut low } else { &mut high }) = middle;
    }
    Some(0.5 * (low + high))
}

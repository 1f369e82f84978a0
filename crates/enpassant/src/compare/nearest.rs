//! The distance from a point to a crack.
//!
//! The crack is replaced by a fine polyline. Each run of that polyline keeps within a known slack
//! of its own chord, so the distance to the chord less the slack bounds the distance to the run.
//! A search halves the runs, and passes over those that cannot be the nearest.

use crate::{Crack, End, Piece, Point};

/// The polyline keeps this close to the crack, in lengths of the crack. No path is as accurate.
const FLATNESS: f64 = 1e-10;
/// A curve is halved at least this often, so that no bend hides between the samples, and at most
/// that often, so that rounding cannot keep it going.
const HALVINGS: [u32; 2] = [3, 20];

pub(super) struct Ruler {
    /// The start of the crack. The corners are taken from it, to keep the digits of a distant map.
    origin: Point,
    corners: Vec<Point>,
    /// The arc length at each corner.
    lengths: Vec<f64>,
    /// At the index of each corner, the slack of the run whose middle it is.
    slacks: Vec<f64>,
}

/// The point of a crack that is nearest to another point.
#[derive(Clone, Copy)]
pub(super) struct Foot {
    pub(super) distance: f64,
    /// Its arc length from the start of the crack.
    pub(super) s: f64,
}

impl Ruler {
    pub(super) fn new(crack: &Crack) -> Self {
        let (origin, flat) = (crack.tip(End::Start).origin, FLATNESS * crack.length());
        let mut corners = vec![Point::ZERO];
        for piece in crack.pieces() {
            let start = piece.start() - origin;
            match piece {
                Piece::Segment { .. } => corners.push(piece.end() - origin),
                _ => flatten(&|t| start + piece.advance(t), [0.0, 1.0], 0, flat, &mut corners),
            }
        }
        let mut lengths = vec![0.0];
        for (i, two) in corners.windows(2).enumerate() {
            lengths.push(lengths[i] + (two[1] - two[0]).norm());
        }
        let mut ruler = Self { origin, slacks: vec![0.0; corners.len()], corners, lengths };
        ruler.fill_slacks(0, ruler.corners.len() - 1);
        ruler
    }

    /// Sets the slacks within the run between two corners, and returns that of the run itself.
    fn fill_slacks(&mut self, first: usize, last: usize) -> f64 {
        if last - first < 2 {
            return 0.0;
        }
        let middle = first.midpoint(last);
        let own = to_chord(self.corners[middle], self.corners[first], self.corners[last]).0;
        let slack = own + self.fill_slacks(first, middle).max(self.fill_slacks(middle, last));
        self.slacks[middle] = slack;
        slack
    }

    pub(super) fn length(&self) -> f64 {
        self.lengths[self.lengths.len() - 1]
    }

    pub(super) fn foot(&self, point: Point) -> Foot {
        let mut best = Foot { distance: f64::INFINITY, s: 0.0 };
        self.search(point - self.origin, [0, self.corners.len() - 1], &mut best);
        best
    }

    fn search(&self, point: Point, [first, last]: [usize; 2], best: &mut Foot) {
        let chord = |[from, to]: [usize; 2]| to_chord(point, self.corners[from], self.corners[to]);
        if last - first == 1 {
            let (distance, t) = chord([first, last]);
            if distance < best.distance {
                *best =
                    Foot { distance, s: (1.0 - t) * self.lengths[first] + t * self.lengths[last] };
            }
            return;
        }
        let bounded = |run: [usize; 2]| {
            let slack =
                if run[1] - run[0] < 2 { 0.0 } else { self.slacks[run[0].midpoint(run[1])] };
            (chord(run).0 - slack, run)
        };
        let middle = first.midpoint(last);
        let (one, other) = (bounded([first, middle]), bounded([middle, last]));
        for (bound, run) in if one.0 <= other.0 { [one, other] } else { [other, one] } {
            if bound < best.distance {
                self.search(point, run, best);
            }
        }
    }
}

/// Appends the corners of `curve` after the parameter `from`, up to `to`.
fn flatten(
    curve: &dyn Fn(f64) -> Point,
    [from, to]: [f64; 2],
    halvings: u32,
    flat: f64,
    corners: &mut Vec<Point>,
) {
    // A sample off the middle also sees a stretch that bends like an S.
    let bulge = || to_chord(curve(0.6 * from + 0.4 * to), curve(from), curve(to)).0;
    if halvings >= HALVINGS[1] || (halvings >= HALVINGS[0] && bulge() <= flat) {
        return corners.push(curve(to));
    }
    let middle = 0.5 * (from + to);
    flatten(curve, [from, middle], halvings + 1, flat, corners);
    flatten(curve, [middle, to], halvings + 1, flat, corners);
}

/// The distance from `point` to a segment, and the share of the way along it of the nearest point.
fn to_chord(point: Point, from: Point, to: Point) -> (f64, f64) {
    let (along, offset) = (to - from, point - from);
    let t = ((offset * along.conj()).re / along.norm_sqr().max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
    ((offset - t * along).norm_sqr().sqrt(), t)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_foot_on_an_arc_is_on_the_ray_from_its_centre() {
        let ruler = Ruler::new(&Crack::arc([7e6, 3.0], 2.0, 0.0, 5.0).unwrap());
        for i in 1..200 {
            let (angle, radius) = (0.025 * f64::from(i), 0.3 + 0.37 * f64::from(i % 11));
            let foot = ruler.foot(Point::new(7e6, 3.0) + Point::from_polar(radius, angle));
            assert!((foot.distance - (radius - 2.0).abs()).abs() < 3e-9);
            assert!((foot.s - 2.0 * angle).abs() < 1e-3);
        }
    }
}

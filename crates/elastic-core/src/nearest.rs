//! Where a piece lies, and its point nearest to a given one.

use crate::piece::PARAMETER_PRECISION;
use crate::{Piece, Point, rising_root};

/// Samples that bracket the nearest point of a curve. A piece has too few terms to hide a bend
/// between two of them.
const SAMPLES: u32 = 12;

impl Piece {
    /// The lower left and upper right corners of a box that holds the piece, perhaps loosely.
    pub fn bounds(&self) -> [Point; 2] {
        let reach = match self {
            Self::Segment { from, to } => {
                return [
                    Point::new(from.re.min(to.re), from.im.min(to.im)),
                    Point::new(from.re.max(to.re), from.im.max(to.im)),
                ];
            }
            Self::Arc { .. } => 0.5 * self.length(),
            Self::Curve(curve) => 0.5 * curve.top_speed(),
        };
        let (middle, corner) = (self.point(0.5), Point::new(reach, reach));
        [middle - corner, middle + corner]
    }

    /// The parameter t of the point of the piece that is nearest to `point`.
    pub fn nearest(&self, point: Point) -> f64 {
        let target = point - self.start();
        match self {
            Self::Segment { from, to } => (target / (to - from)).re.clamp(0.0, 1.0),
            Self::Arc { center, radial, sweep } => {
                let middle = radial * Point::cis(0.5 * sweep);
                (0.5 + ((point - center) / middle).arg() / sweep).clamp(0.0, 1.0)
            }
            Self::Curve(_) => self.nearest_by_search(target),
        }
    }

    /// The distance from `point` to the point at `t`.
    pub fn distance_at(&self, t: f64, point: Point) -> f64 {
        (point - self.start() - self.advance(t)).norm()
    }

    /// Gauss–Newton steps between the neighbours of the best sample.
    fn nearest_by_search(&self, target: Point) -> f64 {
        let spacing = 1.0 / f64::from(SAMPLES);
        let sample = |t: f64| ((self.advance(t) - target).norm_sqr(), t);
        let closer = |a: (f64, f64), b: (f64, f64)| if b.0 < a.0 { b } else { a };
        let best = (1..=SAMPLES)
            .map(|i| sample(f64::from(i) / f64::from(SAMPLES)))
            .fold(sample(0.0), closer);
        // How far the point at t lies beyond the foot of the target, along the tangent there.
        let beyond = |t: f64| ((self.advance(t) - target) * self.tangent(t).conj()).re;
        if (best.1 == 0.0 && beyond(0.0) >= 0.0) || (best.1 == 1.0 && beyond(1.0) <= 0.0) {
            return best.1;
        }
        let bracket = [(best.1 - spacing).max(0.0), (best.1 + spacing).min(1.0)];
        let t = rising_root(bracket, 0.5 * (bracket[0] + bracket[1]), PARAMETER_PRECISION, |t| {
            [((self.advance(t) - target) / self.velocity(t)).re, 1.0]
        });
        closer(best, sample(t)).1
    }
}

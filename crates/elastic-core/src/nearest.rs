//! Where a piece lies, and its point nearest to a given one.

use crate::{Piece, Point};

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

    /// Gauss–Newton steps from the best sample, kept inside a bracket that shrinks.
    fn nearest_by_search(&self, target: Point) -> f64 {
        let spacing = 1.0 / f64::from(SAMPLES);
        let sample = |t: f64| ((self.advance(t) - target).norm_sqr(), t);
        let closer = |a: (f64, f64), b: (f64, f64)| if b.0 < a.0 { b } else { a };
        let best = (1..=SAMPLES)
            .map(|i| sample(f64::from(i) / f64::from(SAMPLES)))
            .fold(sample(0.0), closer);
        let (mut low, mut high) = ((best.1 - spacing).max(0.0), (best.1 + spacing).min(1.0));
        let mut t = 0.5 * (low + high);
        for _ in 0..60 {
            let step = ((target - self.advance(t)) / self.velocity(t)).re;
            if step > 0.0 {
                low = t;
            } else {
                high = t;
            }
            if step.abs() < 1e-14 || high - low < 1e-14 {
                break;
            }
            // An end that is the best sample, with the step pointing past it, is the answer.
            if !(0.0..=1.0).contains(&(t + step))
                && (t + step).clamp(0.0, 1.0) == best.1
                && (t - best.1).abs() < 0.1 * spacing
            {
                let slope = ((target - self.advance(best.1)) * self.tangent(best.1).conj()).re;
                if slope * step >= 0.0 {
                    break;
                }
            }
            t = if low < t + step && t + step < high { t + step } else { 0.5 * (low + high) };
        }
        closer(best, sample(t)).1
    }
}

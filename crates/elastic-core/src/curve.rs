//! Smooth curves as Chebyshev series.

use crate::Point;
use std::f64::consts::PI;

/// A smooth curve z(t) for t from 0 to 1, held as its start and a Chebyshev series of dz/dt.
#[derive(Debug, Clone, PartialEq)]
pub struct Curve {
    start: Point,
    velocity: Vec<Point>,
    /// The series of (z(t) − z(0))/t, which keeps a short first stretch to full precision.
    chord: Vec<Point>,
    /// The same from the other end: the series of (z(1 − t) − z(1))/t.
    chord_back: Vec<Point>,
}

/// Last terms of this relative size leave an error near rounding, as integration damps them.
const SPEED_TAIL: f64 = 1e-12;
/// The series of a speed with a standstill inside never converges, so its growth ends here.
const MOST_SPEED_TERMS: usize = 256;

impl Curve {
    /// The curve from `start` whose dz/dt interpolates `velocity` with `terms` terms.
    pub fn from_velocity(start: Point, terms: usize, velocity: impl Fn(f64) -> Point) -> Self {
        Self::of(start, interpolate(terms.max(1), velocity))
    }

    fn of(start: Point, velocity: Vec<Point>) -> Self {
        let backward: Vec<Point> =
            velocity.iter().enumerate().map(|(k, c)| if k % 2 == 0 { -c } else { *c }).collect();
        Self {
            start,
            chord: running_mean(&velocity),
            chord_back: running_mean(&backward),
            velocity,
        }
    }

    /// The curve that interpolates `point` with `terms` terms, and the size of the last terms.
    pub(crate) fn through(terms: usize, point: impl Fn(f64) -> Point) -> (Self, f64) {
        let start = point(0.0);
        let series = interpolate(terms, |t| point(t) - start);
        let tail = series[terms - 3..].iter().map(|c| c.norm()).sum();
        (Self::of(start, derivative(&series)), tail)
    }

    pub(crate) fn start(&self) -> Point {
        self.start
    }

    /// z(t) − z(0).
    pub(crate) fn advance(&self, t: f64) -> Point {
        t * evaluate(&self.chord, t)
    }

    /// z(1 − t) − z(1).
    pub(crate) fn retreat(&self, t: f64) -> Point {
        t * evaluate(&self.chord_back, t)
    }

    /// An upper bound of |dz/dt|.
    pub(crate) fn top_speed(&self) -> f64 {
        self.velocity.iter().map(|c| c.norm_sqr().sqrt()).sum()
    }

    pub(crate) fn velocity(&self, t: f64) -> Point {
        evaluate(&self.velocity, t)
    }

    /// The speed is a square root, so on a sharp bend it needs more terms than the curve does.
    pub(crate) fn length_to(&self, t: f64) -> f64 {
        let mut terms = self.terms() + 8;
        loop {
            let speed = interpolate(terms, |t| Point::from(self.velocity(t).norm()));
            let tail: f64 = speed[terms - 3..].iter().map(|c| c.re.abs()).sum();
            if tail <= SPEED_TAIL * speed[0].re || terms >= MOST_SPEED_TERMS {
                return t * evaluate(&running_mean(&speed), t).re;
            }
            terms *= 2;
        }
    }

    pub(crate) fn terms(&self) -> usize {
        self.velocity.len()
    }

    /// The image under z → scale·(z − origin).
    pub(crate) fn mapped(&self, origin: Point, scale: Point) -> Self {
        let times = |series: &[Point]| series.iter().map(|c| scale * c).collect();
        Self {
            start: scale * (self.start - origin),
            velocity: times(&self.velocity),
            chord: times(&self.chord),
            chord_back: times(&self.chord_back),
        }
    }
}

/// Chebyshev coefficients on [0, 1], from the values at the roots of T_n.
fn interpolate(n: usize, f: impl Fn(f64) -> Point) -> Vec<Point> {
    let mut series = vec![Point::ZERO; n];
    for j in 0..n {
        let turn = Point::cis(PI * (j as f64 + 0.5) / n as f64);
        let value = f(0.5 + 0.5 * turn.re) * (2.0 / n as f64);
        let mut power = Point::ONE;
        for c in &mut series {
            *c += value * power.re;
            power *= turn;
        }
    }
    series[0] *= 0.5;
    series
}

/// Clenshaw's sum of a Chebyshev series on [0, 1].
fn evaluate(series: &[Point], t: f64) -> Point {
    let x = 2.0 * t - 1.0;
    let (mut next, mut after) = (Point::ZERO, Point::ZERO);
    for c in series[1..].iter().rev() {
        (next, after) = (c + 2.0 * x * next - after, next);
    }
    series[0] + x * next - after
}

fn derivative(series: &[Point]) -> Vec<Point> {
    let n = series.len();
    let mut slope = vec![Point::ZERO; n + 1];
    for k in (1..n).rev() {
        slope[k - 1] = slope[k + 1] + 4.0 * k as f64 * series[k];
    }
    slope[0] *= 0.5;
    slope.truncate(n - 1);
    slope
}

/// The series of (1/t)·∫₀ᵗ f: integrate term by term, then divide by t = (1 + x)/2 from the top.
fn running_mean(series: &[Point]) -> Vec<Point> {
    let n = series.len();
    let term = |k: usize| series.get(k).map_or(Point::ZERO, |c| if k == 0 { 2.0 * c } else { *c });
    let mut mean = vec![Point::ZERO; n + 2];
    for k in (1..=n).rev() {
        let integral = (term(k - 1) - term(k + 1)) / (4.0 * k as f64);
        mean[k - 1] = 4.0 * integral - 2.0 * mean[k] - mean[k + 1];
    }
    mean[0] *= 0.5;
    mean.truncate(n);
    mean
}

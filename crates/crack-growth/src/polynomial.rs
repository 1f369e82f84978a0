//! Polynomials on a step, whose parameter x runs from 0 to 1.

use elastic_core::{Curve, Piece, Point};
use std::f64::consts::PI;
use std::sync::LazyLock;

/// The Chebyshev–Lobatto nodes of a step, both ends included.
pub(crate) fn nodes(degree: usize) -> Vec<f64> {
    (0..=degree).map(|k| 0.5 - 0.5 * (PI * k as f64 / degree as f64).cos()).collect()
}

/// Held by powers of 2x − 1, which loses under four digits at the degrees in use.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Polynomial(Vec<f64>);

impl Polynomial {
    /// The polynomial that has `values` at `nodes`.
    pub(crate) fn through(nodes: &[f64], values: impl IntoIterator<Item = f64>) -> Self {
        let mut terms: Vec<f64> = values.into_iter().collect();
        let last = nodes.len() - 1;
        // Newton's divided differences, and then their expansion in powers.
        for order in 1..=last {
            for k in (order..=last).rev() {
                terms[k] = (terms[k] - terms[k - 1]) / (2.0 * (nodes[k] - nodes[k - order]));
            }
        }
        for order in (0..last).rev() {
            for k in order..last {
                terms[k] -= (2.0 * nodes[order] - 1.0) * terms[k + 1];
            }
        }
        Self(terms)
    }

    /// The polynomials that are 1 at one of `nodes` and 0 at the others.
    pub(crate) fn cardinals(nodes: &[f64]) -> Vec<Self> {
        (0..nodes.len())
            .map(|own| Self::through(nodes, (0..nodes.len()).map(|k| f64::from(k == own))))
            .collect()
    }

    pub(crate) fn at(&self, x: f64) -> f64 {
        self.0.iter().rev().fold(0.0, |sum, term| sum * (2.0 * x - 1.0) + term)
    }

    /// The derivative by x.
    pub(crate) fn slope(&self) -> Self {
        Self(self.0.iter().enumerate().skip(1).map(|(k, term)| 2.0 * k as f64 * term).collect())
    }

    /// The integral from 0 to `x`.
    pub(crate) fn integral_to(&self, x: f64) -> f64 {
        let primitive = |y: f64| {
            self.0
                .iter()
                .enumerate()
                .rev()
                .fold(0.0, |sum, (k, term)| (sum + term / (k + 1) as f64) * y)
        };
        0.5 * (primitive(2.0 * x - 1.0) - primitive(-1.0))
    }

    /// The value at `x`, continued beyond the step as a parabola, since higher terms would run wild
    /// there. The parabola's curvature is taken a little inside, where it is less noisy.
    pub(crate) fn continued(&self, x: f64) -> f64 {
        let end = x.clamp(0.0, 1.0);
        if x == end {
            return self.at(x);
        }
        let (slope, past) = (self.slope(), x - end);
        let bend = slope.slope().at(0.1 + 0.8 * end);
        self.at(end) + past * (slope.at(end) + 0.5 * past.min(1.0) * bend)
    }

    /// An estimate of the error of the interpolation, from the last two Chebyshev terms. Each
    /// is taken to be a fifth of the one before, which the choice of steps makes about true.
    pub(crate) fn error(&self) -> f64 {
        match self.0[..] {
            [_, .., before, last] => {
                (0.2 * last.abs() + 0.08 * before.abs()) / f64::from(1 << (self.0.len() - 2))
            }
            _ => 0.0,
        }
    }
}

/// A vector whose two components are polynomials.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct VectorPolynomial {
    pub re: Polynomial,
    pub im: Polynomial,
}

impl VectorPolynomial {
    pub(crate) fn through(nodes: &[f64], values: impl Iterator<Item = Point> + Clone) -> Self {
        Self {
            re: Polynomial::through(nodes, values.clone().map(|value| value.re)),
            im: Polynomial::through(nodes, values.map(|value| value.im)),
        }
    }

    pub(crate) fn at(&self, x: f64) -> Point {
        Point::new(self.re.at(x), self.im.at(x))
    }
}

/// The integral of a smooth function from the start of a step, as a Chebyshev series.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Integral(Piece);

impl Integral {
    pub(crate) fn of(terms: usize, rate: impl Fn(f64) -> f64) -> Self {
        Self(Piece::Curve(Curve::from_velocity(Point::ZERO, terms, |x| rate(x).into())))
    }

    pub(crate) fn to(&self, x: f64) -> f64 {
        self.0.advance(x).re
    }

    pub(crate) fn rate(&self, x: f64) -> f64 {
        self.0.velocity(x).re
    }
}

/// The places at which a step is searched. Like the nodes they crowd toward its ends, so that a
/// polynomial can hide nothing between two of them.
pub(crate) static SAMPLES: LazyLock<Vec<f64>> = LazyLock::new(|| nodes(48));

/// The last x at which `is_past` turns true before the first place where `is_sure` holds, if there
/// is such a place.
pub(crate) fn first_crossing(
    is_sure: impl Fn(f64) -> bool,
    is_past: impl Fn(f64) -> bool,
) -> Option<f64> {
    let sure = (1..SAMPLES.len()).find(|&place| is_sure(SAMPLES[place]))?;
    let before = (0..sure).rev().find(|&place| !is_past(SAMPLES[place])).unwrap_or(0);
    Some(crossing(SAMPLES[before], SAMPLES[before + 1], is_past))
}

/// The x between `low` and `high` where `is_past` turns true, to rounding. It is past at `high`.
pub(crate) fn crossing(mut low: f64, mut high: f64, mut is_past: impl FnMut(f64) -> bool) -> f64 {
    for _ in 0..52 {
        let middle = 0.5 * (low + high);
        (low, high) = if is_past(middle) { (low, middle) } else { (middle, high) };
    }
    high
}

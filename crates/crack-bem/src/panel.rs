//! One boundary element: a short polynomial stretch of a crack.

use crate::basis::{Basis, decay_rate};
use crate::lanes::{Lanes, Points, modulus};
use elastic_core::Point;
use std::f64::consts::PI;
use std::sync::LazyLock;

/// The highest degree of a panel's curve.
const DEGREE: usize = 16;
/// Chebyshev terms below this fraction of the chord are rounding noise.
const NOISE: f64 = 4e-15;

/// A polynomial z(x) for x from −1 to 1. It is held relative to a vertex of its crack, so that a
/// panel 1e-15 of a length from a kink still has all its digits.
#[derive(Debug, Clone)]
pub(crate) struct Shape {
    pub anchor: Point,
    /// The coefficients of the powers of x.
    pub powers: Vec<Point>,
    /// The centre, from the anchor, of a circle that holds the shape.
    pub center: Point,
    pub radius: f64,
    /// The size of the Chebyshev terms from degree 2 on, relative to that of degree 1.
    pub bends: Vec<f64>,
}

impl Shape {
    pub(crate) fn straight(anchor: Point, from: Point, to: Point) -> Self {
        let (center, half) = (0.5 * (from + to), 0.5 * (to - from));
        Self {
            anchor,
            powers: vec![center, half],
            center,
            radius: modulus(half),
            bends: Vec::new(),
        }
    }

    /// Interpolates `offset(x)`, which is measured from `anchor`, through both ends.
    pub(crate) fn fit(anchor: Point, offset: impl Fn(f64) -> Point) -> Self {
        static COSINES: LazyLock<[f64; 2 * DEGREE]> =
            LazyLock::new(|| std::array::from_fn(|k| (PI * k as f64 / DEGREE as f64).cos()));
        let cosines = &*COSINES;
        let middle = offset(0.0);
        let halved = |k: usize| if k.is_multiple_of(DEGREE) { 0.5 } else { 1.0 };
        let samples: [Point; DEGREE + 1] =
            std::array::from_fn(|j| halved(j) * (offset(cosines[j]) - middle));
        let term = |k: usize| {
            let sum: Point = (0..=DEGREE).map(|j| samples[j] * cosines[j * k % (2 * DEGREE)]).sum();
            sum * (halved(k) * 2.0 / DEGREE as f64)
        };
        let mut series: Vec<Point> = (0..=DEGREE).map(term).collect();
        let half = modulus(series[1]);
        let noise = NOISE * (half + 0.5 * modulus(middle));
        while series.len() > 2 && modulus(series[series.len() - 1]) < noise {
            series.pop();
        }
        series[0] += middle;
        let bends: Vec<f64> = series[2..].iter().map(|c| modulus(*c) / half).collect();
        let radius = half * (1.0 + bends.iter().sum::<f64>());
        Self { anchor, powers: chebyshev_to_powers(&series), center: series[0], radius, bends }
    }

    /// The size of the last terms, relative to the chord: what the fit may have missed.
    pub(crate) fn misfit(&self) -> f64 {
        self.bends.iter().skip(DEGREE - 3).sum()
    }

    /// The highest degree whose term exceeds `size`, relative to the chord.
    pub(crate) fn degree_above(&self, size: f64) -> usize {
        self.bends.iter().rposition(|&bend| bend > size).map_or(1, |index| index + 2)
    }

    /// ln ρ for the nearest complex x where dz/dx vanishes, as the first few terms place it.
    pub(crate) fn turning_rate(&self) -> f64 {
        let rates =
            (2..5).zip(&self.bends).map(|(k, bend)| -(f64::from(k) * bend).ln() / f64::from(k - 1));
        rates.fold(f64::INFINITY, f64::min)
    }

    /// How far the shape leaves its chord, in half-lengths.
    pub(crate) fn bulge(&self) -> f64 {
        self.bends.iter().sum()
    }

    /// z(x) − anchor.
    #[inline(always)]
    pub(crate) fn at(&self, x: f64) -> Point {
        self.powers.iter().rev().fold(Point::ZERO, |sum, c| sum * x + c)
    }

    #[inline(always)]
    pub(crate) fn at_lanes(&self, x: Lanes) -> Points {
        let mut sum = Points::ZERO;
        for &c in self.powers.iter().rev() {
            sum = sum.scale_add(x, Points::splat(c));
        }
        sum
    }

    /// dz/dx.
    pub(crate) fn velocity(&self, x: f64) -> Point {
        self.powers
            .iter()
            .enumerate()
            .skip(1)
            .rev()
            .fold(Point::ZERO, |sum, (k, c)| sum * x + c * k as f64)
    }

    /// (z(x) − z(y))/(x − y) without cancellation, and so dz/dx where x = y.
    #[inline(always)]
    pub(crate) fn slope(&self, x: Lanes, y: f64) -> Points {
        let (mut quotient, mut remainder) = (Points::ZERO, Point::ZERO);
        for &c in self.powers[1..].iter().rev() {
            remainder = remainder * y + c;
            quotient = quotient.scale_add(x, Points::splat(remainder));
        }
        quotient
    }

    /// The centre, from the anchor, and the radius of a circle about the stretch between two x.
    #[inline(always)]
    pub(crate) fn circle(&self, [from, to]: [f64; 2]) -> (Point, f64) {
        if to - from == 2.0 {
            return (self.center, self.radius);
        }
        let center = self.at(0.5 * (from + to));
        (center, (self.at(from) - center).norm_sqr().max((self.at(to) - center).norm_sqr()).sqrt())
    }

    /// The image under z → `twice_center` − z.
    pub(crate) fn opposite(&self, twice_center: Point) -> Self {
        let powers = self.powers.iter().map(|c| -c).collect();
        Self { anchor: twice_center - self.anchor, powers, center: -self.center, ..self.clone() }
    }
}

fn chebyshev_to_powers(series: &[Point]) -> Vec<Point> {
    let mut powers = vec![Point::ZERO; series.len()];
    // T_{-1} = T_1 starts the recurrence at T_0.
    let (mut before, mut current) = ([0.0; DEGREE + 2], [0.0; DEGREE + 2]);
    (before[1], current[0]) = (1.0, 1.0);
    for (k, c) in series.iter().enumerate() {
        for (power, factor) in powers[..=k].iter_mut().zip(current) {
            *power += c * factor;
        }
        let next =
            std::array::from_fn(|j| if j > 0 { 2.0 * current[j - 1] } else { 0.0 } - before[j]);
        (before, current) = (current, next);
    }
    powers
}

#[derive(Debug, Clone)]
pub(crate) struct Panel {
    pub shape: Shape,
    pub basis: Basis,
    /// The number of terms of the density.
    pub order: usize,
    /// The place of its crack in the layout.
    pub crack: usize,
    /// The place along the crack: neighbours differ by one.
    pub place: i64,
    /// Whether x rises from the crack's start toward its end.
    pub forward: bool,
}

impl Panel {
    /// Two components for each term.
    pub(crate) fn unknowns(&self) -> usize {
        2 * self.order
    }

    /// The degree of a polynomial that matches, to e^−`digits`, a function on `stretch` whose
    /// singularity is `reach` radii from the middle. Infinite if that is within the circle.
    #[inline(always)]
    pub(crate) fn degree_for(&self, stretch: [f64; 2], reach: f64, digits: f64) -> f64 {
        let width = 0.5 * (stretch[1] - stretch[0]);
        let mut reach = reach;
        if !self.shape.bends.is_empty() {
            // Off the axis a curved map grows faster than a straight one, and arrives sooner.
            reach = 2.0 * reach / (1.0 + (1.0 + 8.0 * width * self.shape.bulge() * reach).sqrt());
        }
        if self.basis == Basis::Tip && stretch[0] > -1.0 {
            reach = reach.min((0.5 * (stretch[0] + stretch[1]) + 1.0) / width);
        }
        digits / decay_rate(reach)
    }

    /// The image under z → `twice_center` − z, on the next crack.
    pub(crate) fn opposite(&self, twice_center: Point) -> Self {
        Self { shape: self.shape.opposite(twice_center), crack: self.crack + 1, ..*self }
    }
}

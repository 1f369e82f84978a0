//! Eight doubles that move together, so that the compiler can use vector instructions.
//!
//! The width is fixed, so sums run in the same order on every processor.

use elastic_core::Point;
use std::array::from_fn;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub};

pub(crate) const WIDTH: usize = 8;

/// Runs `work` compiled for the widest vector instructions that this processor has. Only code
/// that is inlined into `work` gains, hence the many `#[inline(always)]` in the kernels.
#[inline(always)]
pub(crate) fn vectorised<T>(work: impl FnOnce() -> T) -> T {
    pulp::Arch::new().dispatch(work)
}

#[derive(Debug, Clone, Copy)]
#[repr(align(64))]
pub(crate) struct Lanes(pub [f64; WIDTH]);

impl Lanes {
    pub(crate) const ZERO: Self = Self([0.0; WIDTH]);

    #[inline(always)]
    pub(crate) fn splat(value: f64) -> Self {
        Self([value; WIDTH])
    }

    /// self·factor + term, with one rounding.
    #[inline(always)]
    pub(crate) fn mul_add(mut self, factor: impl Into<Self>, term: impl Into<Self>) -> Self {
        let (factor, term) = (factor.into(), term.into());
        for i in 0..WIDTH {
            self.0[i] = self.0[i].mul_add(factor.0[i], term.0[i]);
        }
        self
    }

    #[inline(always)]
    pub(crate) fn sum(self) -> f64 {
        let x = self.0;
        ((x[0] + x[4]) + (x[2] + x[6])) + ((x[1] + x[5]) + (x[3] + x[7]))
    }

    #[inline(always)]
    pub(crate) fn sqrt(mut self) -> Self {
        for i in 0..WIDTH {
            self.0[i] = self.0[i].sqrt();
        }
        self
    }

    /// The natural logarithm of positive, normal numbers, as 2·artanh of a reduced argument.
    #[inline(always)]
    pub(crate) fn ln(self) -> Self {
        const ROOT_HALF: u64 = std::f64::consts::FRAC_1_SQRT_2.to_bits();
        const TWO_TO_52: f64 = (1u64 << 52) as f64;
        let (mut exponent, mut mantissa) = (Self::ZERO, Self::ZERO);
        for i in 0..WIDTH {
            let bits = self.0[i].to_bits().wrapping_add(1f64.to_bits() - ROOT_HALF);
            exponent.0[i] = f64::from_bits(bits >> 52 | TWO_TO_52.to_bits()) - (TWO_TO_52 + 1023.0);
            mantissa.0[i] = f64::from_bits((bits & ((1 << 52) - 1)).wrapping_add(ROOT_HALF));
        }
        let s = (mantissa - 1.0) / (mantissa + 1.0);
        let square = s * s;
        let mut series = Self::splat(2.0 / 19.0);
        for odd in [17.0, 15.0, 13.0, 11.0, 9.0, 7.0, 5.0, 3.0, 1.0] {
            series = series.mul_add(square, 2.0 / odd);
        }
        exponent.mul_add(std::f64::consts::LN_2, series * s)
    }
}

impl From<f64> for Lanes {
    #[inline(always)]
    fn from(value: f64) -> Self {
        Self::splat(value)
    }
}

macro_rules! lanewise {
    ($($name:ident $method:ident $op:tt),*) => {$(
        impl<T: Into<Lanes>> $name<T> for Lanes {
            type Output = Self;

            #[inline(always)]
            fn $method(mut self, other: T) -> Self {
                let other = other.into();
                for i in 0..WIDTH {
                    self.0[i] $op other.0[i];
                }
                self
            }
        }
    )*};
}
lanewise!(Add add +=, Sub sub -=, Mul mul *=, Div div /=);

impl AddAssign for Lanes {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Neg for Lanes {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        self * -1.0
    }
}

/// Eight complex numbers.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Points {
    pub re: Lanes,
    pub im: Lanes,
}

impl Points {
    pub(crate) const ZERO: Self = Self { re: Lanes::ZERO, im: Lanes::ZERO };

    #[inline(always)]
    pub(crate) fn splat(z: Point) -> Self {
        Self { re: Lanes::splat(z.re), im: Lanes::splat(z.im) }
    }

    #[inline(always)]
    pub(crate) fn set(&mut self, lane: usize, z: Point) {
        (self.re.0[lane], self.im.0[lane]) = (z.re, z.im);
    }

    #[inline(always)]
    pub(crate) fn conj(self) -> Self {
        Self { re: self.re, im: -self.im }
    }

    #[inline(always)]
    pub(crate) fn norm_sqr(self) -> Lanes {
        self.re.mul_add(self.re, self.im * self.im)
    }

    #[inline(always)]
    pub(crate) fn inverse(self) -> Self {
        self.conj().scale(Lanes::splat(1.0) / self.norm_sqr())
    }

    /// The angles from the +x axis, for numbers well away from the −x axis. Adding |z| to z halves
    /// its angle, and after four halvings the series of the arctangent is short.
    #[inline(always)]
    pub(crate) fn arg(mut self) -> Lanes {
        for _ in 0..4 {
            self.re += self.norm_sqr().sqrt();
        }
        let tangent = self.im / self.re;
        let square = -(tangent * tangent);
        let mut series = Lanes::splat(16.0 / 21.0);
        for odd in [19.0, 17.0, 15.0, 13.0, 11.0, 9.0, 7.0, 5.0, 3.0, 1.0] {
            series = series.mul_add(square, 16.0 / odd);
        }
        series * tangent
    }

    #[inline(always)]
    pub(crate) fn get(&self, lane: usize) -> Point {
        Point::new(self.re.0[lane], self.im.0[lane])
    }

    #[inline(always)]
    pub(crate) fn scale(self, factor: impl Into<Lanes>) -> Self {
        let factor = factor.into();
        Self { re: self.re * factor, im: self.im * factor }
    }

    /// self·factor + term, for a real factor.
    #[inline(always)]
    pub(crate) fn scale_add(self, factor: impl Into<Lanes>, term: Self) -> Self {
        let factor = factor.into();
        Self { re: self.re.mul_add(factor, term.re), im: self.im.mul_add(factor, term.im) }
    }

    #[inline(always)]
    pub(crate) fn sum(self) -> Point {
        Point::new(self.re.sum(), self.im.sum())
    }
}

impl Add for Points {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self { re: self.re + other.re, im: self.im + other.im }
    }
}

impl Sub for Points {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self { re: self.re - other.re, im: self.im - other.im }
    }
}

impl Mul for Points {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self {
            re: self.re.mul_add(other.re, -(self.im * other.im)),
            im: self.re.mul_add(other.im, self.im * other.re),
        }
    }
}

/// Packs `values` into lanes, filling the last one with `padding`.
pub(crate) fn pack(values: &[f64], padding: f64) -> Vec<Lanes> {
    values
        .chunks(WIDTH)
        .map(|chunk| Lanes(from_fn(|i| *chunk.get(i).unwrap_or(&padding))))
        .collect()
}

/// |z| without the guard against overflow that makes `norm` slow. Inputs are bounded far below it.
#[inline(always)]
pub(crate) fn modulus(z: Point) -> f64 {
    z.norm_sqr().sqrt()
}

/// Σ first·second, over the shorter of the two.
#[inline(always)]
pub(crate) fn dot(first: &[f64], second: &[f64]) -> f64 {
    let length = first.len().min(second.len());
    let [(first, first_rest), (second, second_rest)] =
        [first, second].map(|values| values[..length].as_chunks::<WIDTH>());
    let mut sum = Lanes::ZERO;
    for (a, b) in first.iter().zip(second) {
        sum = Lanes(*a).mul_add(Lanes(*b), sum);
    }
    first_rest.iter().zip(second_rest).fold(sum.sum(), |sum, (a, b)| a.mul_add(*b, sum))
}

/// The same outside [`vectorised`], where each multiply-add would be a call.
pub(crate) fn long_dot(first: &[f64], second: &[f64]) -> f64 {
    vectorised(
        #[inline(always)]
        || dot(first, second),
    )
}

/// Adds `factor` times `values` to `sum`.
#[inline(always)]
pub(crate) fn add_scaled(sum: &mut [f64], factor: f64, values: &[f64]) {
    sum.iter_mut().zip(values).for_each(|(sum, value)| *sum += factor * value);
}

/// Cuts `values` into consecutive slices of the given lengths.
pub(crate) fn split_mut<T>(
    mut values: &mut [T],
    lengths: impl Iterator<Item = usize>,
) -> Vec<&mut [T]> {
    lengths.map_while(|length| values.split_off_mut(..length)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn angle_matches_the_standard_library() {
        for step in -300..=300 {
            let z = Point::from_polar(1.7f64.powi(step % 40), 0.01 * f64::from(step));
            assert!((Points::splat(z).arg().0[0] - z.arg()).abs() < 4e-15, "{z}");
        }
    }

    #[test]
    fn logarithm_matches_the_standard_library_over_the_whole_range() {
        for step in -2000..2000 {
            let x = Lanes(from_fn(|i| 1.37f64.powi(step) * (1.0 + 0.13 * i as f64)));
            for (x, ln) in x.0.into_iter().zip(x.ln().0) {
                assert!((ln - x.ln()).abs() <= 5e-16 * x.ln().abs().max(1.0), "ln {x}");
            }
        }
    }
}

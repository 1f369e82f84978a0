//! Evenly spaced values.

use crate::{Error, InputError};

/// Evenly spaced values with both ends included, in the unit of whatever they stand for.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Steps {
    from: f64,
    to: f64,
    count: usize,
}

impl Steps {
    /// The most values of a range. So many take 800 MB.
    pub const MAX_COUNT: usize = 100_000_000;

    /// `count` values from `from` to `to`. One value is enough only if the ends are equal.
    pub fn new(from: f64, to: f64, count: usize) -> Result<Self, Error> {
        InputError::finite("the start of a range", from)?;
        InputError::finite("the end of a range", to)?;
        if count < if from == to { 1 } else { 2 } {
            return Err(Error::TooFewSteps { count });
        }
        if count > Self::MAX_COUNT {
            return Err(Error::TooManySteps { count });
        }
        Ok(Self { from, to, count })
    }

    /// The number of values, which is at least 1.
    pub const fn count(&self) -> usize {
        self.count
    }

    /// The values in order. Those within rounding of a short decimal are that decimal, so that a
    /// range which should pass through 0 or 0.3 does.
    pub fn values(&self) -> Vec<f64> {
        let rounding = 2.0 * f64::EPSILON * self.from.abs().max(self.to.abs());
        let last = self.count - 1;
        let value = |i: usize| {
            let raw = (self.from * (last - i) as f64 + self.to * i as f64) / last as f64;
            let short = format!("{raw:.11e}").parse().unwrap_or(raw);
            [0.0, short].into_iter().find(|near| (near - raw).abs() <= rounding).unwrap_or(raw)
        };
        let inner = (1..last).map(value);
        [self.from].into_iter().chain(inner).chain([self.to]).take(self.count).collect()
    }
}

impl From<f64> for Steps {
    /// That one value.
    fn from(value: f64) -> Self {
        Self { from: value, to: value, count: 1 }
    }
}

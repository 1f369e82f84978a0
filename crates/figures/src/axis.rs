//! Axes, and the stretch of values that each one shows.

use crate::Text;

/// A labelled axis. Unless it is given a range, it shows all the data.
#[derive(Debug, Clone)]
pub struct Axis {
    pub(crate) label: Text,
    pub(crate) log: bool,
    pub(crate) range: Option<(f64, f64)>,
}

impl Axis {
    /// An axis with evenly spaced values.
    pub fn linear(label: impl Into<Text>) -> Self {
        Self { label: label.into(), log: false, range: None }
    }

    /// An axis with evenly spaced powers of ten.
    pub fn log(label: impl Into<Text>) -> Self {
        Self { log: true, ..Self::linear(label) }
    }

    /// Shows the values between these two, and cuts off the rest.
    #[must_use]
    pub fn range(self, from: f64, to: f64) -> Self {
        Self { range: Some((from, to)), ..self }
    }

    /// The span that shows `values` with a `margin` at each end, as a part of their extent.
    pub(crate) fn span(&self, values: impl Iterator<Item = f64>, margin: f64) -> Span {
        let unit = Span { low: 0.0, high: 1.0, log: self.log };
        let fixed = self.range.and_then(|(from, to)| unit.around([from, to].into_iter(), 0.0));
        fixed.or_else(|| unit.around(values, margin)).unwrap_or(unit)
    }
}

/// Values that differ by less than this part of their size are rounding noise about a constant.
const CONSTANT: f64 = 1e-13;
/// Larger values are left out, so that no difference or multiple of them overflows.
const LARGEST: f64 = 1e200;

/// The ends of an axis as coordinates, which are the values or else their logarithms.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Span {
    pub(crate) low: f64,
    pub(crate) high: f64,
    pub(crate) log: bool,
}

impl Span {
    pub(crate) fn coordinate(&self, value: f64) -> Option<f64> {
        let shown = value.abs() <= LARGEST && (!self.log || value >= 1.0 / LARGEST);
        shown.then(|| if self.log { value.log10() } else { value })
    }

    fn around(self, values: impl Iterator<Item = f64>, margin: f64) -> Option<Self> {
        let ends = values.filter_map(|value| self.coordinate(value)).map(|c| (c, c));
        let (low, high) = ends.reduce(|(a, b), (c, _)| (a.min(c), b.max(c)))?;
        let size = low.abs().max(high.abs());
        let pad = if high - low > (CONSTANT * size).max(1.0 / LARGEST) {
            margin * (high - low)
        } else if self.log || size < 1.0 / LARGEST {
            1.0
        } else {
            0.1 * size
        };
        Some(Self { low: low - pad, high: high + pad, ..self })
    }

    pub(crate) fn extent(&self) -> f64 {
        self.high - self.low
    }

    /// The span of this extent about the same middle.
    pub(crate) fn with_extent(self, extent: f64) -> Self {
        let middle = 0.5 * (self.low + self.high);
        let half = (0.5 * extent).max(CONSTANT * middle.abs());
        Self { low: middle - half, high: middle + half, ..self }
    }

    /// Where `value` lies, from 0 at the low end to 1 at the high end.
    pub(crate) fn fraction(&self, value: f64) -> Option<f64> {
        Some((self.coordinate(value)? - self.low) / self.extent()).filter(|f| f.abs() <= LARGEST)
    }
}

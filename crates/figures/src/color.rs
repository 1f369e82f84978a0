//! Colours that survive colour blindness, and scales that turn values into colours.

use crate::axis::Span;
use crate::{Axis, Text};

/// The colour of a series.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Color(pub(crate) [u8; 3]);

/// The palette of Okabe and Ito, without its yellow, which is faint on white.
const PALETTE: [[u8; 3]; 6] =
    [[0, 114, 178], [213, 94, 0], [0, 158, 115], [204, 121, 167], [230, 159, 0], [86, 180, 233]];

impl Color {
    /// For geometry and exact results.
    pub const BLACK: Self = Self([0, 0, 0]);
    /// For guides and context.
    pub const GREY: Self = Self([130, 130, 130]);
    /// For the inside of a body, on which black lines must show.
    pub const PALE: Self = Self([238, 235, 226]);
    /// The colour of the page.
    pub const WHITE: Self = Self([255, 255, 255]);

    /// Blue, vermilion, green, purple, orange and sky blue for 0 to 5, and then the same again.
    pub const fn nth(index: usize) -> Self {
        Self(PALETTE[index % PALETTE.len()])
    }

    /// The place of this colour in the palette.
    pub(crate) fn index(self) -> Option<usize> {
        PALETTE.iter().position(|&rgb| rgb == self.0)
    }

    pub(crate) fn hex(self) -> String {
        let [r, g, b] = self.0;
        format!("#{r:02x}{g:02x}{b:02x}")
    }
}

/// Turns values into colours, and is drawn as a labelled bar beside its panel. The bar has a
/// pointed end where values go beyond it.
#[derive(Debug, Clone)]
pub struct ColorScale {
    pub(crate) axis: Axis,
    diverging: bool,
    trim: f64,
}

impl ColorScale {
    /// From dark blue at the least value to yellow at the largest.
    pub fn sequential(label: impl Into<Text>) -> Self {
        Self { axis: Axis::linear(label), diverging: false, trim: 0.0 }
    }

    /// The same colours, evenly spaced in the logarithm.
    pub fn log(label: impl Into<Text>) -> Self {
        Self { axis: Axis::log(label), diverging: false, trim: 0.0 }
    }

    /// Blue below zero, white at zero and red above, as far to each side.
    pub fn diverging(label: impl Into<Text>) -> Self {
        Self { diverging: true, ..Self::sequential(label) }
    }

    /// Spreads the colours between these two values.
    #[must_use]
    pub fn range(self, from: f64, to: f64) -> Self {
        Self { axis: self.axis.range(from, to), ..self }
    }

    /// Lets this `fraction` of the values lie beyond each end, so that a few peaks do not take up
    /// all the colours.
    #[must_use]
    pub fn trimmed(self, fraction: f64) -> Self {
        Self { trim: fraction.clamp(0.0, 0.5), ..self }
    }

    pub(crate) fn span(&self, values: impl Iterator<Item = f64>) -> Span {
        let shown = |value: &f64| value.is_finite() && (!self.axis.log || *value > 0.0);
        let mut values: Vec<f64> = values.filter(shown).collect();
        values.sort_unstable_by(f64::total_cmp);
        let beyond = (self.trim * values.len() as f64) as usize;
        let kept = values[beyond..values.len() - beyond].iter().copied();
        let mirror = if self.diverging { -1.0 } else { 1.0 };
        self.axis.span(kept.flat_map(|value| [value, mirror * value]), 0.0)
    }

    /// The colour at `fraction` of the way along the bar.
    pub(crate) fn color(&self, fraction: f64) -> Color {
        let fraction = fraction.clamp(0.0, 1.0);
        let color = if self.diverging {
            // The darkest ends are left off, since black curves must show on top.
            colorous::RED_BLUE.eval_continuous(0.92 - 0.84 * fraction)
        } else {
            colorous::VIRIDIS.eval_continuous(fraction)
        };
        Color(color.as_array())
    }
}

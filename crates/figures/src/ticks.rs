//! Round values along an axis, and their labels.

use crate::Text;
use crate::axis::Span;

pub(crate) const TICK_SIZE: f64 = 11.0;
/// The least distance between labelled ticks, in pixels.
const SPACING: f64 = 40.0;

/// Ticks, each placed from 0 at the low end of the axis to 1 at the high end.
#[derive(Default)]
pub(crate) struct Ticks {
    pub(crate) labelled: Vec<(f64, Text)>,
    pub(crate) minor: Vec<f64>,
    /// The power of ten that the labels have to be multiplied by.
    power: i32,
}

impl Ticks {
    /// The ticks of an axis that is `length` pixels long. Labels side by side need more room.
    pub(crate) fn of(span: Span, length: f64, side_by_side: bool) -> Self {
        let mut most = (length / SPACING).max(2.5);
        // A short axis still needs two labels to show its scale.
        if !span.log && linear(span, most).labelled.len() < 3 {
            most *= 2.0;
        }
        loop {
            let ticks = if span.log { logarithmic(span, most) } else { linear(span, most) };
            let need = ticks.widest() + TICK_SIZE;
            let crowded =
                ticks.labelled.windows(2).any(|two| (two[1].0 - two[0].0) * length < need);
            if !(side_by_side && crowded) || most < 1.5 {
                return ticks;
            }
            most *= 0.8;
        }
    }

    pub(crate) fn widest(&self) -> f64 {
        self.labelled.iter().map(|(_, text)| text.width(TICK_SIZE)).fold(0.0, f64::max)
    }

    /// The label of the axis, with the common factor of the ticks if they have one.
    pub(crate) fn caption(&self, label: &Text) -> Text {
        match self.power {
            0 => label.clone(),
            power => label.clone().followed_by(minus(format!("\u{2002}(×10^{{{power}}})"))),
        }
    }
}

fn minus(number: String) -> Text {
    number.replace('-', "−").into()
}

/// The multiples of `step` from `low` to `high`.
fn multiples(low: f64, high: f64, step: f64) -> impl Iterator<Item = f64> {
    let (first, last) = ((low / step - 1e-9).ceil() as i64, (high / step + 1e-9).floor() as i64);
    (first..=last).map(move |n| n as f64 * step)
}

fn linear(span: Span, most: f64) -> Ticks {
    let (low, high) = if span.log {
        (10f64.powf(span.low), 10f64.powf(span.high))
    } else {
        (span.low, span.high)
    };
    let rough = (high - low) / most;
    let decade = rough.log10().floor() as i32;
    let (digit, decade) = [(1.0, decade), (2.0, decade), (5.0, decade)]
        .into_iter()
        .find(|&(digit, decade)| digit * 10f64.powi(decade) >= rough)
        .unwrap_or((1.0, decade + 1));
    let size = low.abs().max(high.abs()).log10().floor() as i32;
    // Map coordinates are large but close together, and read best in full.
    let in_full = (-3..5).contains(&size) || ((5..9).contains(&size) && decade < size - 2);
    let power = if in_full { 0 } else { size };
    let decimals = (power - decade).max(0) as usize;
    let labelled = multiples(low, high, digit * 10f64.powi(decade)).filter_map(|value| {
        let label = format!("{:.decimals$}", value / 10f64.powi(power));
        Some((span.fraction(value)?, minus(label)))
    });
    Ticks { labelled: labelled.collect(), minor: Vec::new(), power }
}

fn logarithmic(span: Span, most: f64) -> Ticks {
    if span.extent() < 0.9 {
        return linear(span, 0.7 * most);
    }
    // Powers of ten are short, so they may stand closer than other labels.
    let every = (span.extent() / (1.4 * most)).ceil();
    let one_two_five = span.extent() < 2.0 && most > 3.0 * span.extent();
    let plain = span.low > -3.0 && span.high < 4.0 && span.extent() < 4.0;
    let mut ticks = Ticks::default();
    for decade in span.low.floor() as i32..=span.high.ceil() as i32 {
        for digit in 1..if span.extent() <= 8.0 { 10 } else { 2 } {
            let at = (f64::from(decade) + f64::from(digit).log10() - span.low) / span.extent();
            if !(-1e-9..=1.0 + 1e-9).contains(&at) {
                continue;
            }
            let labelled = match digit {
                1 => f64::from(decade) % every == 0.0,
                2 | 5 => one_two_five,
                _ => false,
            };
            if labelled {
                ticks.labelled.push((at, log_label(digit, decade, plain)));
            } else {
                ticks.minor.push(at);
            }
        }
    }
    ticks
}

fn log_label(digit: i32, decade: i32, plain: bool) -> Text {
    minus(match digit {
        _ if plain => {
            format!("{:.*}", (-decade).max(0) as usize, f64::from(digit) * 10f64.powi(decade))
        }
        1 => format!("10^{{{decade}}}"),
        _ => format!("{digit}×10^{{{decade}}}"),
    })
}

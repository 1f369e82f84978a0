//! Numbers as they stand in sentences and titles.

use crate::Point;

/// Numbers whose power of ten is outside this range are written with an exponent.
pub(crate) const WITHOUT_EXPONENT: std::ops::Range<i32> = -4..9;

/// `number` with at most `digits` significant digits, and no trailing zeros.
pub(crate) fn rounded(number: f64, digits: usize) -> String {
    let number = format!("{number:.*e}", digits - 1).parse().unwrap_or(number) + 0.0;
    if number == 0.0 || WITHOUT_EXPONENT.contains(&(number.abs().log10().floor() as i32)) {
        number.to_string()
    } else {
        format!("{number:e}")
    }
}

/// A size, to six digits.
pub(crate) fn short(number: f64) -> String {
    rounded(number, 6)
}

/// A point. Nine digits place it to a centimetre on a map in projected coordinates.
pub(crate) fn place(point: Point) -> String {
    let noise = 1e-12 * point.norm();
    let [x, y] = [point.re, point.im].map(|v| rounded(if v.abs() < noise { 0.0 } else { v }, 9));
    format!("({x}, {y})")
}

/// "1 tip" or "3 tips".
pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// The gap, the offset and the half-length of a pair.
#[cfg(feature = "reports")]
pub(crate) fn pair_words(pair: &crate::Pair) -> String {
    let [gap, offset, a] = [pair.gap(), pair.offset(), pair.half_length()].map(short);
    format!("H = {gap}, S = {offset}, a = {a}")
}

//! The root of a function of one variable, by Newton's method inside a bracket.

/// Halving alone would shrink any bracket to rounding in fewer steps.
const MOST_STEPS: u32 = 64;

/// The x at which a function passes from negative to positive, between `low` and `high`.
///
/// `value_and_slope` gives f(x) and f′(x). From `start`, each step goes to x − f/f′, or to the middle
/// of the bracket if that would leave it, so the slope may be rough and may vanish. The search ends
/// once a step or the bracket is no longer than `precision`. If f keeps its sign, it ends at the bound
/// toward which f points.
pub fn rising_root(
    [mut low, mut high]: [f64; 2],
    start: f64,
    precision: f64,
    value_and_slope: impl Fn(f64) -> [f64; 2],
) -> f64 {
    let mut x = start;
    for _ in 0..MOST_STEPS {
        let [value, slope] = value_and_slope(x);
        let next = x - value / slope;
        *(if value > 0.0 { &mut high } else { &mut low }) = x;
        if value == 0.0 || high - low <= precision {
            break;
        }
        if (next - x).abs() <= precision {
            return next.clamp(low, high);
        }
        x = if low < next && next < high { next } else { 0.5 * (low + high) };
    }
    x
}

#[cfg(test)]
mod tests {
    use super::rising_root;

    #[test]
    fn a_slope_that_vanishes_or_misleads_does_not_lose_the_root() {
        let cube = rising_root([0.0, 2.0], 0.0, 1e-15, |x| [x * x * x - 2.0, 3.0 * x * x]);
        assert!((cube - 2f64.cbrt()).abs() < 1e-15);
        let flat = rising_root([-9.0, 9.0], 8.0, 1e-15, |x| [x.atan(), 1.0 / (1.0 + x * x)]);
        assert!(flat.abs() < 1e-15);
        let beyond = rising_root([0.0, 1.0], 0.5, 1e-15, |x| [x - 3.0, 1.0]);
        assert!((beyond - 1.0).abs() < 2e-15);
    }
}

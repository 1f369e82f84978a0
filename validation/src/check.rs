//! One comparison of a computed value with what it should be.

use std::fmt;

/// A computed value and the bound that it must keep. A value that is not a number keeps none.
#[derive(Debug, Clone, PartialEq)]
pub struct Check {
    what: String,
    found: f64,
    bound: Bound,
    /// How many comparisons this one is the worst of.
    count: usize,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Bound {
    Near {
        expected: f64,
        tolerance: f64,
    },
    Apart {
        printed: f64,
        tolerance: f64,
    },
    AtMost(f64),
    AtLeast(f64),
    /// A word in place of a number, and whether it is the expected one.
    Word {
        is_right: bool,
    },
}

impl Check {
    fn new(what: impl Into<String>, found: f64, bound: Bound) -> Self {
        Self { what: what.into(), found, bound, count: 1 }
    }

    pub(crate) fn near(what: impl Into<String>, found: f64, expected: f64, tolerance: f64) -> Self {
        Self::new(what, found, Bound::Near { expected, tolerance })
    }

    /// Near `expected` to a `share` of it.
    pub(crate) fn relative(what: impl Into<String>, found: f64, expected: f64, share: f64) -> Self {
        Self::near(what, found, expected, share * expected.abs())
    }

    /// Holds while a value differs from a printed one, so that a stated erratum stays true.
    pub(crate) fn apart(what: impl Into<String>, found: f64, printed: f64, tolerance: f64) -> Self {
        Self::new(what, found, Bound::Apart { printed, tolerance })
    }

    pub(crate) fn at_most(what: impl Into<String>, found: f64, limit: f64) -> Self {
        Self::new(what, found, Bound::AtMost(limit))
    }

    pub(crate) fn at_least(what: impl Into<String>, found: f64, limit: f64) -> Self {
        Self::new(what, found, Bound::AtLeast(limit))
    }

    pub(crate) fn word(what: impl fmt::Display, found: &str, expected: &str) -> Self {
        let what = format!("{what} is `{found}`, expected `{expected}`");
        Self::new(what, 0.0, Bound::Word { is_right: found == expected })
    }

    /// The failure of a solver to reach a tolerance that it promises.
    pub(crate) fn unresolved(solver: &str, tolerance: f64) -> Self {
        Self::at_most(
            format!("the count of unresolved runs of {solver} at tol {tolerance:e}"),
            1.0,
            0.0,
        )
    }

    /// The check that comes nearest to failing or fails most, standing for all of them.
    pub(crate) fn worst(checks: impl IntoIterator<Item = Self>) -> Option<Self> {
        checks.into_iter().reduce(Self::or_worse)
    }

    pub(crate) fn or_worse(self, other: Self) -> Self {
        let count = self.count + other.count;
        let rank = |check: &Self| (!check.passed(), check.strain());
        Self { count, ..if rank(&other) > rank(&self) { other } else { self } }
    }

    /// Whether the value keeps its bound.
    pub fn passed(&self) -> bool {
        let (used, room) = self.used_and_room();
        used <= room
    }

    /// The value keeps its bound if the first of these is at most the second.
    fn used_and_room(&self) -> (f64, f64) {
        match self.bound {
            Bound::Near { expected, tolerance } => ((self.found - expected).abs(), tolerance),
            Bound::Apart { printed, tolerance } => (tolerance, (self.found - printed).abs()),
            Bound::AtMost(limit) => (self.found, limit),
            Bound::AtLeast(limit) => (limit, self.found),
            Bound::Word { is_right } => (f64::from(!is_right), 0.0),
        }
    }

    fn strain(&self) -> f64 {
        let (used, room) = self.used_and_room();
        (used - room) / (used.abs() + room.abs() + f64::MIN_POSITIVE)
    }
}

impl fmt::Display for Check {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.what)?;
        if !matches!(self.bound, Bound::Word { .. }) {
            write!(f, " is {}", Short(self.found))?;
        }
        match self.bound {
            Bound::Word { .. } => {}
            Bound::Near { expected, tolerance } => {
                let (off, expected) = ((self.found - expected).abs(), Short(expected));
                write!(f, ", expected {expected}: off by {off:.1e}, tolerance {tolerance:.1e}")?;
            }
            Bound::Apart { printed, tolerance } => {
                write!(f, ", known to differ from {} by over {tolerance:.1e}", Short(printed))?;
            }
            Bound::AtMost(limit) => write!(f, ", expected at most {}", Short(limit))?,
            Bound::AtLeast(limit) => write!(f, ", expected at least {}", Short(limit))?,
        }
        if self.count > 1 { write!(f, " (worst of {})", self.count) } else { Ok(()) }
    }
}

/// A number to twelve digits, without trailing zeros.
struct Short(f64);

impl fmt::Display for Short {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rounded: f64 = format!("{:.11e}", self.0).parse().unwrap_or(self.0);
        if rounded.is_nan() {
            f.write_str("missing")
        } else if rounded == 0.0 || (1e-3..1e6).contains(&rounded.abs()) {
            write!(f, "{rounded}")
        } else {
            write!(f, "{rounded:e}")
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Check;

    #[test]
    fn a_missing_value_fails_every_bound_and_is_the_worst() {
        let nan = f64::NAN;
        for bad in [
            Check::near("x", nan, 1.0, 1.0),
            Check::apart("x", nan, 1.0, 1.0),
            Check::at_most("x", nan, 1.0),
            Check::at_least("x", nan, 1.0),
        ] {
            let good = Check::near("y", 1.0, 1.5, 0.6);
            assert!(good.passed());
            assert!(!Check::worst([good.clone(), bad, good]).unwrap().passed());
        }
    }
}

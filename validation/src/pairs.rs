//! A pair with its exact field, which most studies start from.

use crate::Result;
use elastic_core::{Load, Pair, Stress, Tolerance, Williams};
use exact_pair::Solution;
use path_methods::{Extension, Method, PathConstants, Setup};

/// The paper's load, unless it says otherwise.
pub(crate) const TENSION: Load = Load::tension(1.0);
/// The paper's L_stop, in half-lengths.
pub(crate) const STOP: f64 = 0.1;
/// The tolerance at which the series solver stands for the exact solution.
pub(crate) const EXACT: f64 = 1e-12;

/// A pair under a load, solved exactly.
pub(crate) struct Solved {
    pub(crate) pair: Pair,
    pub(crate) load: Load,
    pub(crate) exact: Solution,
}

impl Solved {
    /// The pair with a = 1 under σy = 1.
    pub(crate) fn new(gap: f64, offset: f64) -> Result<Self> {
        Self::of(Pair::new(gap, offset, 1.0)?, TENSION)
    }

    pub(crate) fn of(pair: Pair, load: Load) -> Result<Self> {
        Ok(Self {
            pair,
            load,
            exact: exact_pair::solve_pair(&pair, &load, Tolerance::new(EXACT)?)?,
        })
    }

    /// The left crack's inner tip.
    pub(crate) fn tip(&self) -> Williams {
        self.exact.tips[Pair::INNER_TIPS[0].index()].williams
    }

    /// The exact stress at the distance `x` ahead of that tip.
    pub(crate) fn ahead(&self, x: f64) -> Option<Stress> {
        self.exact.stress(x.into())
    }

    pub(crate) fn setup(&self, length: f64) -> Result<Setup> {
        Ok(Setup::new(&self.pair, &self.load, length)?)
    }

    /// The path by `method` with L_stop = `length`.
    pub(crate) fn path(&self, method: Method, length: f64) -> Result<PathConstants> {
        Ok(path_methods::predict(method, &self.setup(length)?, &self.tip())?.constants)
    }

    /// The exact K_II after both inner tips have gone straight ahead by `length`.
    pub(crate) fn extended_exactly(&self, length: f64) -> Result<f64> {
        let half_length = self.pair.half_length() + 0.5 * length;
        let pair = Pair::new(self.pair.gap() - 2.0 * length, self.pair.offset(), half_length)?;
        Ok(Self::of(pair, self.load)?.tip().k_ii)
    }

    /// The same by Method I.
    pub(crate) fn extended_by_method_i(&self, length: f64) -> Result<f64> {
        let straight = PathConstants::default();
        let Extension { k_ii, .. } =
            path_methods::extend(&self.setup(length)?, &self.tip(), &straight)?;
        Ok(k_ii)
    }

    /// The same by Method II: the three brackets of K_II on a straight path.
    pub(crate) fn extended_by_method_ii(&self, length: f64) -> f64 {
        self.tip().k_ii + 0.5 * self.tip().b_ii * length
    }
}

/// `count` evenly spaced values, with both ends.
pub(crate) fn spaced(from: f64, to: f64, count: u32) -> impl Iterator<Item = f64> + Clone {
    (0..count).map(move |i| from + (to - from) * f64::from(i) / f64::from(count - 1))
}

/// `count` values in constant ratio, with both ends.
pub(crate) fn log_spaced(from: f64, to: f64, count: u32) -> impl Iterator<Item = f64> + Clone {
    spaced(from.ln(), to.ln(), count).map(f64::exp)
}

/// The points of a graph. A value that is missing breaks the line.
pub(crate) fn graph(
    xs: impl IntoIterator<Item = f64>,
    f: impl Fn(f64) -> Option<f64>,
) -> Vec<(f64, f64)> {
    xs.into_iter().map(|x| (x, f(x).unwrap_or(f64::NAN))).collect()
}

/// The power p in y ∝ x^p between `x` and twice `x`.
pub(crate) fn power_law(x: f64, y: impl Fn(f64) -> Result<f64>) -> Result<f64> {
    Ok((y(2.0 * x)? / y(x)?).log2())
}

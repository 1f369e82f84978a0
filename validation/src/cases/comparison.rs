//! The rule that a result with an error estimate must keep.

use crate::{Check, Result};

/// The true error may be this many times the solver's own estimate.
pub(super) const ESTIMATE_FACTOR: f64 = 3.0;

/// A solver's value beside a reference value. All but the name are in the value's unit.
pub(crate) struct Comparison {
    pub(crate) what: String,
    pub(crate) found: f64,
    pub(crate) expected: f64,
    /// How far the reference value may itself be from the truth.
    pub(crate) uncertainty: f64,
    /// The solver's estimate of its error.
    pub(crate) estimate: f64,
    /// What the solver's tolerance is relative to.
    pub(crate) scale: f64,
}

impl Comparison {
    /// The error, less the reference's uncertainty, is within the solver's `tolerance`, and at most
    /// three times its estimate.
    pub(crate) fn check(&self, tolerance: f64) -> Check {
        let (allowed, claimed) = (tolerance * self.scale, ESTIMATE_FACTOR * self.estimate);
        // Unlike `min`, this fails the check if the estimate is not a number.
        let room = if allowed < claimed { allowed } else { claimed };
        let what = format!("{} at tol {tolerance:e}", self.what);
        Check::near(what, self.found, self.expected, self.uncertainty + room)
    }
}

/// The quantities for which an entry gives an expected value, each with whatever goes with it. An
/// entry that gives none is an error.
pub(super) fn given<T, const N: usize>(
    entry: &str,
    quantities: [(&'static str, Option<f64>, T); N],
) -> Result<Vec<(&'static str, f64, T)>> {
    if quantities.iter().all(|quantity| quantity.1.is_none()) {
        let names = quantities.map(|quantity| quantity.0).join(", ");
        return Err(format!("a `[[{entry}]]` checks nothing: give one of {names}").into());
    }
    Ok(quantities
        .into_iter()
        .filter_map(|(name, value, rest)| Some((name, value?, rest)))
        .collect())
}

/// Collects checks by kind, and keeps the worst of each kind.
#[derive(Default)]
pub(super) struct Worst(Vec<(&'static str, Check)>);

impl Worst {
    pub(super) fn add(&mut self, kind: &'static str, check: Check) {
        match self.0.iter_mut().find(|(known, _)| *known == kind) {
            Some((_, kept)) => *kept = kept.clone().or_worse(check),
            None => self.0.push((kind, check)),
        }
    }

    pub(super) fn compare(&mut self, kind: &'static str, all: Vec<Comparison>, tolerance: f64) {
        all.iter().for_each(|comparison| self.add(kind, comparison.check(tolerance)));
    }

    pub(super) fn checks(self) -> impl Iterator<Item = Check> {
        self.0.into_iter().map(|(_, check)| check)
    }
}

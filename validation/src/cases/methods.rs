//! The entries that check the paper's methods: `[[path]]` and `[[extension]]`.

use super::case::Case;
use super::comparison::given;
use super::format::{ExtensionMethod, PathEntry};
use super::posed::Posed;
use super::sweep::FINEST_GROWTH;
use crate::pairs::{STOP, Solved};
use crate::{Check, Result};
use elastic_core::Tolerance;
use path_methods::{Method, PathConstants};

fn solved(posed: &Posed, entry: &str) -> Result<Solved> {
    let pair = posed.pair.filter(|_| posed.is_plain());
    let needs = || format!("`[[{entry}]]` needs a `[pair]` alone in an infinite plate");
    Solved::of(pair.ok_or_else(needs)?, posed.setup.load)
}

pub(super) fn path_checks(case: &Case) -> Result<Vec<Check>> {
    let mut checks = Vec::new();
    for entry in &case.expected.path {
        let path = constants(&solved(&case.posed, "path")?, entry)?;
        let quantities = [
            ("alpha", entry.alpha, path.alpha),
            ("beta", entry.beta, path.beta),
            ("gamma", entry.gamma, path.gamma),
        ];
        checks.extend(given("path", quantities)?.into_iter().map(|(name, expected, found)| {
            let what = format!("{name} by method {}", entry.method);
            Check::near(what, found, expected, entry.tolerance.get())
        }));
    }
    Ok(checks)
}

fn constants(solved: &Solved, entry: &PathEntry) -> Result<PathConstants> {
    if entry.method == "reference" {
        let tolerance = Tolerance::new(FINEST_GROWTH)?;
        let truth = crack_growth::true_constants(&solved.pair, &solved.load, tolerance)?;
        return Ok(PathConstants::new(truth.alpha, truth.beta, truth.gamma));
    }
    let Some(method) = Method::ALL.into_iter().find(|method| method.name() == entry.method) else {
        let names = Method::ALL.map(Method::name).join(", ");
        return Err(format!("unknown method `{}`: use {names} or reference", entry.method).into());
    };
    solved.path(method, entry.length.unwrap_or(STOP * solved.pair.half_length()))
}

pub(super) fn extension_checks(case: &Case) -> Result<Vec<Check>> {
    let mut checks = Vec::new();
    for entry in &case.expected.extension {
        let (solved, length) = (solved(&case.posed, "extension")?, entry.length);
        solved.setup(length)?;
        let (how, found) = match entry.method {
            ExtensionMethod::Exact => ("exactly", solved.extended_exactly(length)?),
            ExtensionMethod::I => ("by Method I", solved.extended_by_method_i(length)?),
            ExtensionMethod::II => ("by Method II", solved.extended_by_method_ii(length)),
        };
        let compare = if entry.differs.is_some() { Check::apart } else { Check::near };
        let what = format!("k_ii after a length {length}, {how},");
        checks.push(compare(what, found, entry.k_ii, entry.tolerance.get()));
    }
    Ok(checks)
}

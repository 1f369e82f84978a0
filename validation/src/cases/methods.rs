//! The entries that check the paper's methods: `[[path]]` and `[[extension]]`.

use super::comparison::given;
use super::format::{Case, ExtensionMethod, PathKeys};
use super::growth;
use super::problem::Problem;
use crate::pairs::{STOP, Solved};
use crate::{Check, Result};
use elastic_core::Tolerance;
use path_methods::{Method, PathConstants};

fn solved(problem: &Problem, entry: &str) -> Result<Solved> {
    Solved::of(problem.pair.ok_or(format!("`[[{entry}]]` needs a `[pair]`"))?, problem.load)
}

pub(super) fn path_checks(case: &Case, problem: &Problem) -> Result<Vec<Check>> {
    let mut checks = Vec::new();
    for entry in &case.path {
        let path = constants(&solved(problem, "path")?, entry)?;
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

fn constants(solved: &Solved, entry: &PathKeys) -> Result<PathConstants> {
    if entry.method == "reference" {
        let tolerance = Tolerance::new(10_f64.powi(-growth::DIGITS))?;
        let truth = crack_growth::true_constants(&solved.pair, &solved.load, tolerance)?;
        return Ok(PathConstants::new(truth.alpha, truth.beta, truth.gamma));
    }
    let Some(method) = Method::ALL.into_iter().find(|method| method.name() == entry.method) else {
        let names = Method::ALL.map(Method::name).join(", ");
        return Err(format!("unknown method `{}`: use {names} or reference", entry.method).into());
    };
    solved.path(method, entry.length.unwrap_or(STOP * solved.pair.half_length()))
}

pub(super) fn extension_checks(case: &Case, problem: &Problem) -> Result<Vec<Check>> {
    let mut checks = Vec::new();
    for entry in &case.extension {
        let (solved, length) = (solved(problem, "extension")?, entry.length);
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

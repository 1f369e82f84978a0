//! The entries that check the paper's methods: `[[path]]` and `[[extension]]`.

use super::comparison::given;
use super::format::{Case, ExtensionMethod};
use super::problem::Problem;
use crate::pairs::{STOP, Solved};
use crate::{Check, Result};
use path_methods::Method;

fn solved(problem: &Problem, entry: &str) -> Result<Solved> {
    Solved::of(problem.pair.ok_or(format!("`[[{entry}]]` needs a `[pair]`"))?, problem.load)
}

pub(super) fn path_checks(case: &Case, problem: &Problem) -> Result<Vec<Check>> {
    let mut checks = Vec::new();
    for entry in &case.path {
        let solved = solved(problem, "path")?;
        let Some(method) = Method::ALL.into_iter().find(|m| m.name() == entry.method) else {
            let names = Method::ALL.map(Method::name).join(", ");
            return Err(
                format!("unknown method `{}`: use {names} or reference", entry.method).into()
            );
        };
        let path = solved.path(method, entry.length.unwrap_or(STOP * problem.half_length()))?;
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

//! What a study or a case found.

use crate::{Check, Result, Table};
use figures::Figure;

/// The results of one study or reference case.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Findings {
    /// What is shown, or where the expected values come from.
    pub about: String,
    /// The tables of a study.
    pub tables: Vec<Table>,
    /// The figure of a study. A reference case has none.
    pub figure: Option<Figure>,
    /// Comparisons with values from outside the code under test.
    pub checks: Vec<Check>,
}

impl Findings {
    pub(crate) fn study(
        about: &str,
        tables: impl Into<Vec<Table>>,
        figure: Figure,
        checks: Vec<Check>,
    ) -> Self {
        Self { about: about.to_owned(), tables: tables.into(), figure: Some(figure), checks }
    }
}

/// A study or a case after its run.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Outcome {
    /// The name that selects it.
    pub name: String,
    /// Its results, which are empty if it could not run.
    pub findings: Findings,
    /// Why it could not run.
    pub error: Option<String>,
}

impl Outcome {
    pub(crate) fn new(name: &str, result: Result<Findings>) -> Self {
        let (findings, error) = match result {
            Ok(findings) if findings.checks.is_empty() => {
                (findings, Some("it checks nothing".into()))
            }
            Ok(findings) => (findings, None),
            Err(error) => (Findings::default(), Some(error.to_string())),
        };
        Self { name: name.to_owned(), findings, error }
    }

    /// Whether it ran and every check holds.
    pub fn passed(&self) -> bool {
        self.failures().is_empty()
    }

    /// A line for each check and for an error, with whether it is good.
    pub fn lines(&self) -> impl Iterator<Item = (bool, String)> {
        let checks = self.findings.checks.iter().map(|check| (check.passed(), check.to_string()));
        checks.chain(self.error.iter().map(|error| (false, error.clone())))
    }

    /// The lines that are not good, each led by the name.
    pub fn failures(&self) -> Vec<String> {
        let failed = self.lines().filter(|(passed, _)| !passed);
        failed.map(|(_, line)| format!("{}: {line}", self.name)).collect()
    }
}

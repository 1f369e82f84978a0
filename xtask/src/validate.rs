//! `cargo xtask validate`.

use crate::{Result, root};
use std::io::{self, Write};
use validation::Outcome;

pub(crate) fn run(name: Option<&str>) -> Result<()> {
    let outcomes = validation::run(&validation::reference_data(), name)?;
    let report = validation::write_report(&outcomes, &root().join("target/validation"))?;
    let printed = print(&outcomes, &mut io::stdout().lock(), &report.display().to_string());
    // A reader that has seen enough must not change the verdict.
    printed.or_else(|e| if e.kind() == io::ErrorKind::BrokenPipe { Ok(()) } else { Err(e) })?;
    let failures: Vec<String> = outcomes.iter().flat_map(Outcome::failures).collect();
    if failures.is_empty() {
        Ok(())
    } else {
        Err(format!("validation failed:\n  {}", failures.join("\n  ")).into())
    }
}

/// Prints a line for each check, and then the tables of Table 1 or of the one study that ran.
fn print(outcomes: &[Outcome], out: &mut impl Write, report: &str) -> io::Result<()> {
    let (mut checks, mut failed) = (0, 0);
    for outcome in outcomes {
        for (passed, line) in outcome.lines() {
            writeln!(out, "{}  {}: {line}", if passed { "ok  " } else { "FAIL" }, outcome.name)?;
            checks += 1;
            failed += usize::from(!passed);
        }
    }
    for outcome in outcomes.iter().filter(|one| one.name == "table-1" || outcomes.len() == 1) {
        writeln!(out, "\n{}", outcome.findings.about.trim())?;
        outcome.findings.tables.iter().try_for_each(|table| write!(out, "\n{table}"))?;
    }
    writeln!(out, "\n{} of {checks} checks hold. The report is {report}", checks - failed)
}

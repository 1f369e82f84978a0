//! Running the reference cases.

mod case;
mod comparison;
mod fields;
mod folder;
mod format;
pub(crate) mod growth;
mod methods;
mod openings;
mod posed;
mod reference;
pub(crate) mod sweep;
pub(crate) mod tips;

pub(crate) use case::Case;
pub(crate) use comparison::Comparison;
pub(crate) use folder::find;
pub(crate) use format::{ExtensionEntry, ExtensionMethod};
pub(crate) use posed::Posed;
pub use reference::{Reference, parse_case_file};

use crate::{Findings, Result};
use std::path::Path;

pub(crate) fn run(file: &Path) -> Result<Findings> {
    let case = Case::read(file)?;
    let mut checks = tips::checks(&case)?;
    checks.extend(fields::checks(&case)?);
    checks.extend(openings::checks(&case)?);
    checks.extend(methods::path_checks(&case)?);
    checks.extend(methods::extension_checks(&case)?);
    checks.extend(growth::checks(&case)?);
    let format::Expected { about, source, .. } = case.expected;
    let about = format!("{} Source: {source}", about.unwrap_or_default());
    Ok(Findings { about, checks, ..Findings::default() })
}

//! Finding and running the reference cases.

mod comparison;
mod fields;
mod format;
pub(crate) mod growth;
mod methods;
mod problem;
pub(crate) mod tips;

pub(crate) use comparison::{Comparison, decades};
pub(crate) use format::{Case, Extension, ExtensionMethod};
pub(crate) use problem::Problem;

use crate::{Findings, Result};
use std::path::{Path, PathBuf};

/// Files with these endings serve the cases, and are none themselves.
const COMPANIONS: [&str; 2] = ["csv", "md"];

/// The name and the file of every case under `folder`, in the order of their names. Every file that
/// is not a companion counts, so that a slip in its ending cannot hide a case.
pub(crate) fn find(folder: &Path) -> Result<Vec<(String, PathBuf)>> {
    let mut found = Vec::new();
    let entries = folder.read_dir().map_err(|error| format!("{}: {error}", folder.display()))?;
    for entry in entries {
        let entry = entry?;
        let (path, name) = (entry.path(), entry.file_name().to_string_lossy().into_owned());
        if name.starts_with('.') {
            continue;
        }
        if path.is_dir() {
            let inside = find(&path)?.into_iter();
            found.extend(inside.map(|(inner, file)| (format!("{name}/{inner}"), file)));
        } else if !COMPANIONS.iter().any(|ending| path.extension() == Some(ending.as_ref())) {
            found.push((name.trim_end_matches(".toml").to_owned(), path));
        }
    }
    found.sort();
    Ok(found)
}

pub(crate) fn run(file: &Path) -> Result<Findings> {
    let case = Case::read(file)?;
    let problem = Problem::of(&case)?;
    let mut checks = tips::checks(&case, &problem)?;
    checks.extend(fields::checks(&case, &problem)?);
    checks.extend(methods::path_checks(&case, &problem)?);
    checks.extend(methods::extension_checks(&case, &problem)?);
    checks.extend(growth::checks(&case, &problem)?);
    let about = format!("{} Source: {}", case.about.unwrap_or_default(), case.source);
    Ok(Findings { about, checks, ..Findings::default() })
}

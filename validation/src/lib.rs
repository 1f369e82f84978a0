//! The studies and reference cases that check enpassant.
//!
//! A study is a function that gives tables, a figure and checks. A reference case is a file under
//! `reference-data/`. `cargo xtask validate` and this crate's tests run the same ones.
//!
//! ```
//! let outcomes = validation::run(&validation::reference_data(), Some("williams-terms"))?;
//! assert!(outcomes[0].passed());
//! # Ok::<(), validation::Error>(())
//! ```

mod cases;
mod check;
mod outcome;
mod pairs;
mod report;
mod studies;
mod table;
mod true_paths;

#[doc(hidden)]
pub use cases::{Reference, parse_case_file};
pub use check::Check;
pub use outcome::{Findings, Outcome};
pub use report::write_report;
pub use table::Table;

use rayon::prelude::*;
use std::path::{Path, PathBuf};

/// Anything that keeps a study or a case from running.
pub type Error = Box<dyn std::error::Error + Send + Sync>;

type Result<T> = std::result::Result<T, Error>;

/// The workspace's folder of reference cases.
pub fn reference_data() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name("reference-data")
}

/// Runs every study and every case under `folder`, or only the study, the case or the subfolder of
/// cases with this `name`. A name that selects nothing is an error.
pub fn run(folder: &Path, name: Option<&str>) -> Result<Vec<Outcome>> {
    let cases = cases::find(folder)?;
    let selected = |full: &str| name.is_none_or(|name| selects(name, full));
    let studies = studies::ALL.par_iter().with_max_len(1).filter(|study| selected(study.name));
    let studies = studies.map(|study| Outcome::new(study.name, (study.run)()));
    let chosen = cases.par_iter().with_max_len(1).filter(|(name, _)| selected(name));
    let chosen = chosen.map(|(name, file)| Outcome::new(name, cases::run(file)));
    let outcomes: Vec<Outcome> = studies.chain(chosen).collect();
    if outcomes.is_empty() {
        let mut names: Vec<&str> = studies::ALL.iter().map(|study| study.name).collect();
        names.extend(cases.iter().filter_map(|(name, _)| name.split('/').next()));
        names.dedup();
        let (name, names) = (name.unwrap_or_default(), names.join(", "));
        return Err(format!("no study or case is named `{name}`; try one of {names}").into());
    }
    Ok(outcomes)
}

/// Whether `name` is the whole of `full`, one of its folders, or its file.
fn selects(name: &str, full: &str) -> bool {
    let name = name.trim_start_matches("reference-data/").trim_end_matches(".toml");
    format!("/{full}/").contains(&format!("/{}/", name.trim_matches('/')))
}

//! Finding the reference cases.

use crate::Result;
use std::path::{Path, PathBuf};

/// Files with these endings serve the cases, and are none themselves.
const COMPANIONS: [&str; 9] = ["csv", "md", "txt", "geojson", "svg", "shp", "shx", "dbf", "prj"];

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

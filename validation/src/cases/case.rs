//! A reference case, read from its file.

use super::format::{Expected, TipEntry};
use super::posed::Posed;
use crate::Result;
use elastic_core::Pair;
use std::path::Path;

/// A problem, and the values that it must give.
pub(crate) struct Case {
    pub(crate) posed: Posed,
    pub(crate) expected: Expected,
}

impl Case {
    /// Reads a case, with the rows of its `tip_table` among its tips.
    pub(crate) fn read(file: &Path) -> Result<Self> {
        let place =
            |file: &Path, error: &dyn std::fmt::Display| format!("{}: {error}", file.display());
        let text = std::fs::read_to_string(file).map_err(|error| place(file, &error))?;
        let mut expected: Expected = toml::from_str(&text).map_err(|error| place(file, &error))?;
        expected.check_spelling()?;
        if expected.source.trim().is_empty() {
            return Err("`source` must say where the expected values come from".into());
        }
        if let Some(table) = expected.tip_table.as_ref().map(|name| file.with_file_name(name)) {
            expected.tip.extend(read_tips(&table).map_err(|error| place(&table, &error))?);
        }
        let pair = expected.pair.as_ref();
        let pair =
            pair.map(|keys| Pair::new(keys.gap, keys.offset, keys.half_length.unwrap_or(1.0)));
        let map = expected.map.as_ref().map(|name| file.with_file_name(name));
        let posed = Posed::read(file, &expected.case_file, pair.transpose()?, map.as_deref())?;
        Ok(Self { posed, expected })
    }
}

fn read_tips(table: &Path) -> Result<Vec<TipEntry>> {
    let mut reader = csv::ReaderBuilder::new().trim(csv::Trim::All).from_path(table)?;
    let rows: Vec<TipEntry> = reader.deserialize().collect::<csv::Result<_>>()?;
    if rows.is_empty() { Err("the table has no rows".into()) } else { Ok(rows) }
}

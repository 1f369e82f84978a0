//! The readers on files as people save them, and on files that are wrong.

mod cases;
mod forms;
mod maps;
mod properties;
mod traces;

use case_files::{Case, FileError, parse_case, parse_trace};
use elastic_core::Crack;
use std::path::Path;

fn map(text: impl AsRef<[u8]>) -> Result<Case, FileError> {
    parse_case(Path::new("map.csv"), text.as_ref())
}

fn case(text: impl AsRef<[u8]>) -> Result<Case, FileError> {
    parse_case(Path::new("case.toml"), text.as_ref())
}

fn trace(text: impl AsRef<[u8]>) -> Result<Vec<[f64; 2]>, FileError> {
    let trace = parse_trace(Path::new("trace.csv"), text.as_ref())?;
    Ok(trace.points.iter().map(|point| [point.re, point.im]).collect())
}

fn polylines(all: &[&[[f64; 2]]]) -> Vec<Crack> {
    all.iter().map(|points| Crack::polyline(points).unwrap()).collect()
}

/// Each file must be refused on its line, with a cause that holds the given words.
#[track_caller]
fn assert_refused<T>(read: impl Fn(&str) -> Result<T, FileError>, files: &[(&str, usize, &str)]) {
    let mut failures = Vec::new();
    for &(text, line, words) in files {
        match read(text) {
            Err(error) if error.line == Some(line) && error.cause.contains(words) => {}
            Err(error) => failures.push(format!("{text:?} gave: {error}")),
            Ok(_) => failures.push(format!("{text:?} was accepted")),
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

//! The readers on files as people save them, and on files that are wrong.

mod cases;
mod damage;
mod degrees;
mod drawings;
mod foreign;
mod forms;
mod layers;
mod maps;
mod plates;
mod properties;
mod round_trips;
mod shapefiles;
mod tables;
mod traces;

use case_files::{Case, FileError, FileWarning, Options, PlateFile};
use case_files::{parse_case, parse_plate, parse_trace};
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

/// A file in any format, under a name that gives no hint of which.
fn plate(text: impl AsRef<[u8]>) -> Result<PlateFile, FileError> {
    parse_plate(Path::new("map"), text.as_ref(), &Options::default())
}

/// The same with a list of columns, or with a kind of coordinates.
fn plate_with(text: impl AsRef<[u8]>, option: &str) -> Result<PlateFile, FileError> {
    let options = match option.parse() {
        Ok(coordinates) => Options::default().coordinates(Some(coordinates)),
        Err(_) => Options::default().columns(Some(option.parse().unwrap())),
    };
    parse_plate(Path::new("map"), text.as_ref(), &options)
}

fn ids(file: &PlateFile) -> Vec<&str> {
    file.origins.iter().map(|origin| origin.id.as_deref().unwrap_or_default()).collect()
}

#[track_caller]
fn assert_says(remarks: &[FileWarning], words: &str) {
    assert!(remarks.iter().any(|remark| remark.cause.contains(words)), "{words}: {remarks:?}");
}

fn polylines(all: &[&[[f64; 2]]]) -> Vec<Crack> {
    all.iter().map(|points| Crack::polyline(points).unwrap()).collect()
}

/// Each file must be refused on its line, with a cause that holds the given words.
#[track_caller]
fn assert_refused<T>(read: impl Fn(&str) -> Result<T, FileError>, files: &[(&str, usize, &str)]) {
    let mut failures = Vec::new();
    for &(text, line, words) in files {
        let start = &text[..text.floor_char_boundary(200)];
        match read(text) {
            Err(error) if error.line == Some(line) && error.cause.contains(words) => {}
            Err(error) => failures.push(format!("{start:?} gave: {error}")),
            Ok(_) => failures.push(format!("{start:?} was accepted")),
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

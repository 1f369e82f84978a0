//! Files and points in memory.

use crate::keywords::bad;
use pyo3::prelude::*;
use std::path::PathBuf;

/// A file with those beside it that belong to it, as the class `Source` of the package holds it.
#[derive(FromPyObject, IntoPyObject)]
pub(crate) struct Source {
    name: PathBuf,
    content: Vec<u8>,
    dbf: Option<Vec<u8>>,
    prj: Option<Vec<u8>>,
    lost_dbf: Option<String>,
    is_geometry: bool,
}

impl From<Source> for case_files::Source {
    fn from(given: Source) -> Self {
        let mut source = Self::new(given.name, given.content);
        (source.dbf, source.prj, source.lost_dbf) = (given.dbf, given.prj, given.lost_dbf);
        source.is_geometry = given.is_geometry;
        source
    }
}

/// Loads a file, and gives the fields of its `Source`.
#[pyfunction]
pub(crate) fn load(py: Python<'_>, path: PathBuf) -> PyResult<Source> {
    let read = py.detach(|| case_files::Source::read(&path)).map_err(bad)?;
    let case_files::Source { name, bytes: content, dbf, prj, lost_dbf, is_geometry, .. } = read;
    Ok(Source { name, content, dbf, prj, lost_dbf, is_geometry })
}

/// The points in the bytes of a NumPy array of doubles, x and y in turn.
pub(crate) fn points(bytes: &[u8]) -> Vec<[f64; 2]> {
    let (points, _) = bytes.as_chunks().0.as_chunks::<2>();
    points.iter().map(|point| point.map(f64::from_ne_bytes)).collect()
}

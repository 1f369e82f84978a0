//! The result of a job, and the forms in which it is written.

use crate::keywords::Keywords;
use crate::task::Task;
use enpassant::jobs::{Failure, choice, verdict};
use enpassant::{Column, Status};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::types::PyByteArray;
use std::sync::Arc;

/// A result as the command prints and draws it.
#[pyclass(frozen)]
pub(crate) struct Report {
    report: Arc<enpassant::Report>,
    /// Why the command would print this result, and yet exit with a code other than 0.
    failure: Option<Failure>,
}

impl From<enpassant::Report> for Report {
    fn from(report: enpassant::Report) -> Self {
        Self { failure: verdict(&report).err(), report: Arc::new(report) }
    }
}

impl Report {
    pub(crate) fn failing(self, failure: Option<Failure>) -> Self {
        Self { failure: failure.or(self.failure), ..self }
    }
}

/// A column for NumPy. Doubles go as their bytes, since a field has millions.
#[derive(IntoPyObject)]
enum Cells<'py> {
    Numbers(Bound<'py, PyByteArray>),
    Counts(Vec<usize>),
    Flags(Vec<bool>),
    Texts(Vec<Option<String>>),
}

impl<'py> Cells<'py> {
    fn of(py: Python<'py>, column: Column) -> PyResult<Self> {
        Ok(match column {
            Column::Numbers(numbers) => {
                Self::Numbers(PyByteArray::new_with(py, size_of_val(&numbers[..]), |bytes| {
                    let cells = bytes.as_chunks_mut().0.iter_mut().zip(numbers);
                    cells.for_each(|(cell, number)| *cell = number.to_ne_bytes());
                    Ok(())
                })?)
            }
            Column::Counts(counts) => Self::Counts(counts),
            Column::Flags(flags) => Self::Flags(flags),
            Column::Texts(texts) => Self::Texts(texts),
            _ => return Err(PyRuntimeError::new_err("a column is of a kind that has no array")),
        })
    }
}

#[pymethods]
impl Report {
    fn title(&self) -> &str {
        self.report.title()
    }

    fn converged(&self) -> bool {
        self.report.status() == Status::Converged && !self.report.was_interrupted()
    }

    /// The command's exit code and its message, unless that code is 0.
    fn failure(&self) -> Option<(u8, &str)> {
        self.failure.as_ref().map(|failure| (failure.code(), failure.message()))
    }

    /// The columns of the CSV, with their names.
    fn columns<'py>(&self, py: Python<'py>) -> PyResult<Vec<(String, Cells<'py>)>> {
        let columns = py.detach(|| self.report.columns());
        columns.into_iter().map(|(name, column)| Ok((name, Cells::of(py, column)?))).collect()
    }

    /// Writes the result in a format of the command, or its figure as `svg`.
    fn text(&self, format: String, keywords: Keywords<'_>) -> PyResult<Task> {
        let report = Arc::clone(&self.report);
        Task::start(&keywords, move |listener| {
            if format == "svg" {
                _ = listener.progress("drawing", None);
                return Ok(report.figure().svg());
            }
            _ = listener.progress("writing", None);
            let mut text = Vec::new();
            report.write(choice("format", &format)?, &mut text)?;
            Ok(String::from_utf8(text)?)
        })
    }
}

/// A figure as a PNG file.
#[pyfunction]
pub(crate) fn png(py: Python<'_>, svg: &str) -> PyResult<Vec<u8>> {
    let png = py.detach(|| figures::png_of_svg(svg));
    png.map_err(|cause| PyRuntimeError::new_err(cause.to_string()))
}

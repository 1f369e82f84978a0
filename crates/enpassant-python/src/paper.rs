//! The jobs `path` and `sweep`, which need no plate.

use crate::keywords::{Keywords, bad, parsed};
use crate::report::Report;
use crate::task::{Task, raised};
use enpassant::Method;
use enpassant::jobs::{self, NumberOrRange, PaperOptions};
use pyo3::prelude::*;

/// The path of a pair by the methods of Ghelichi and Kamrin.
#[pyfunction]
pub(crate) fn path(keywords: Keywords<'_>) -> PyResult<Task> {
    let (gap, offset) = (keywords.required("gap")?, keywords.required("offset")?);
    let (sigma_x, tol) = (keywords.number("sigma_x")?, keywords.tol()?);
    let (paper, methods) = (paper(&keywords)?, methods(&keywords)?);
    Task::start(&keywords, move |listener| {
        jobs::path(gap, offset, sigma_x, &paper, &methods, tol, listener).map(Report::from)
    })
}

/// The constants of that path over ranges, which are given as the command takes them.
#[pyfunction]
pub(crate) fn sweep(keywords: Keywords<'_>) -> PyResult<Task> {
    let range = |name| keywords.word(name, parsed::<NumberOrRange>);
    let required = |name| range(name)?.ok_or_else(|| bad(format!("{name} is missing")));
    let (gap, offset) = (required("gap")?, required("offset")?);
    let (sigma_x, tol) = (range("sigma_x")?, keywords.tol()?);
    let (paper, methods) = (paper(&keywords)?, methods(&keywords)?);
    Task::start(&keywords, move |listener| {
        jobs::sweep(gap, offset, sigma_x, &paper, &methods, tol, listener).map(Report::from)
    })
}

fn paper(keywords: &Keywords<'_>) -> PyResult<PaperOptions> {
    Ok(PaperOptions {
        half_length: keywords.number("half_length")?,
        sigma_y: keywords.number("sigma_y")?,
        length: keywords.number("length")?,
        ..PaperOptions::default()
    })
}

fn methods(keywords: &Keywords<'_>) -> PyResult<Vec<Method>> {
    let names = keywords.list::<String>("method", "a list of names")?;
    names.iter().map(|name| parsed("method", name.trim()).map_err(raised)).collect()
}

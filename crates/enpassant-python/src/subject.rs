//! A plate, and its jobs.

use crate::keywords::{Keywords, bad};
use crate::report::Report;
use crate::source::{Source, points};
use crate::task::Task;
use enpassant::jobs::{self, FieldOptions, GrowOptions, OpeningOptions, choice};
use enpassant::{NamedTrace, Point};
use pyo3::prelude::*;
use std::path::PathBuf;

/// A plate that has been checked, with what its file says about growth.
#[pyclass(frozen)]
pub(crate) struct Subject(jobs::Subject);

/// Makes an en-passant pair.
#[pyfunction]
pub(crate) fn pair(keywords: Keywords<'_>) -> PyResult<Task> {
    let (gap, offset) = (keywords.required("gap")?, keywords.required("offset")?);
    let (half_length, overrides) = (keywords.number("half_length")?, keywords.overrides()?);
    Task::start(&keywords, move |listener| {
        jobs::Subject::pair(gap, offset, half_length, &overrides, listener).map(Subject)
    })
}

/// Makes the plate of a file, of the `keys` of a case file as JSON, or of both.
#[pyfunction]
pub(crate) fn plate(
    source: Option<Source>,
    keys: Option<&str>,
    keywords: Keywords<'_>,
) -> PyResult<Task> {
    let (options, overrides) = (keywords.read_options()?, keywords.overrides()?);
    let keys = keys.map(serde_json::from_str::<serde_json::Value>).transpose().map_err(bad)?;
    let source = source.map(case_files::Source::from);
    Task::start(&keywords, move |listener| {
        let file = match (source.map(|source| source.plate(&options)).transpose()?, keys) {
            (Some(file), None) => file,
            (file, keys) => {
                let name = file.as_ref().map_or(PathBuf::from("Plate"), |file| file.path.clone());
                case_files::plate_from_keys(&name, &keys.unwrap_or_default(), file)?
            }
        };
        jobs::Subject::of_file(file, &overrides, listener).map(Subject)
    })
}

/// A trace as a file, or as a name and the bytes of its points.
#[derive(FromPyObject)]
enum Trace {
    File(Source),
    Points(String, Vec<u8>),
}

#[pymethods]
impl Subject {
    /// Points along each crack.
    fn cracks(&self) -> Vec<Vec<[f64; 2]>> {
        let cracks = self.0.plate().cracks().iter();
        cracks.map(|crack| crack.outline().iter().map(|p| [p.re, p.im]).collect()).collect()
    }

    /// The id of each crack.
    fn ids(&self) -> Vec<Option<&str>> {
        let plate = self.0.plate();
        (0..plate.cracks().len()).map(|crack| plate.id(crack)).collect()
    }

    fn tips(&self, keywords: Keywords<'_>) -> PyResult<Task> {
        let (subject, tol) = (self.0.clone(), keywords.tol()?);
        Task::start(&keywords, move |listener| subject.tips(tol, listener).map(Report::from))
    }

    fn grow(&self, keywords: Keywords<'_>) -> PyResult<Task> {
        let (subject, tol) = (self.0.clone(), keywords.tol()?);
        let options = GrowOptions {
            length: keywords.number("length")?,
            at: keywords.list("at", "a list of numbers")?,
            toughness: keywords.number("toughness")?,
            paris: keywords.number("paris")?,
            law: keywords.law()?,
        };
        Task::start(&keywords, move |listener| {
            subject.grow(&options, tol, listener).map(Report::from)
        })
    }

    fn after(&self, keywords: Keywords<'_>) -> PyResult<Task> {
        let (subject, tol) = (self.0.clone(), keywords.tol()?);
        let (length, law) = (keywords.required("after")?, keywords.law()?);
        Task::start(&keywords, move |listener| subject.after(length, &law, tol, listener).map(Self))
    }

    fn field(&self, keywords: Keywords<'_>) -> PyResult<Task> {
        let (subject, tol) = (self.0.clone(), keywords.tol()?);
        let options = FieldOptions {
            point: points(&keywords.list("point", "the bytes of an array")?),
            grid: keywords.get("grid", "two whole numbers, (nx, ny)")?,
            window: keywords.get("window", "four numbers, (x0, y0, x1, y1)")?,
            component: keywords.word("component", choice)?.unwrap_or_default(),
        };
        // With no points, the field is that of the command's figure.
        let wants_grid = options.point.is_empty();
        Task::start(&keywords, move |listener| {
            subject.field(&options, wants_grid, tol, listener).map(Report::from)
        })
    }

    fn opening(&self, keywords: Keywords<'_>) -> PyResult<Task> {
        let (subject, tol) = (self.0.clone(), keywords.tol()?);
        let options = OpeningOptions {
            at: keywords.list("at", "a list of numbers")?,
            count: keywords.count("count")?,
            crack: keywords.list("crack", "a list of the numbers of cracks")?,
        };
        Task::start(&keywords, move |listener| {
            subject.opening(&options, tol, listener).map(Report::from)
        })
    }

    fn compare(&self, given: Vec<Trace>, keywords: Keywords<'_>) -> PyResult<Task> {
        let (subject, tol) = (self.0.clone(), keywords.tol()?);
        let (options, law) = (keywords.read_options()?, keywords.law()?);
        let fail_above = keywords.number("fail_above")?;
        Task::start(&keywords, move |listener| {
            let mut traces = Vec::new();
            for trace in given {
                match trace {
                    Trace::File(source) => {
                        traces.extend(subject.read_traces(&source.into(), &options, listener)?);
                    }
                    Trace::Points(name, bytes) => {
                        let points = points(&bytes).into_iter().map(|[x, y]| Point::new(x, y));
                        traces.push(NamedTrace::new(name, points.collect()));
                    }
                }
            }
            let (report, excess) = subject.compare(traces, &law, fail_above, tol, listener)?;
            Ok(Report::from(report).failing(excess))
        })
    }
}

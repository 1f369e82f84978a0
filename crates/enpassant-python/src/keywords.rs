//! Keyword arguments as the options of the jobs, which are named as the command's flags are.

use crate::task::raised;
use enpassant::jobs::{Failure, LawOptions, Outcome, Overrides, choice};
use enpassant::{ReadOptions, Tolerance};
use pyo3::conversion::FromPyObjectOwned;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use std::fmt::Display;
use std::str::FromStr;

/// A dictionary of arguments. One that is `None` counts as left out.
#[derive(FromPyObject)]
pub(crate) struct Keywords<'py>(Bound<'py, PyDict>);

impl<'py> Keywords<'py> {
    /// The argument `name`. `wanted` describes its type for the message.
    pub(crate) fn get<T: FromPyObjectOwned<'py>>(
        &self,
        name: &str,
        wanted: &str,
    ) -> PyResult<Option<T>> {
        let Some(value) = self.0.get_item(name)?.filter(|value| !value.is_none()) else {
            return Ok(None);
        };
        let wrong =
            |_| bad(format!("{name} must be {wanted}, but is {:.60}", format!("{value:?}")));
        value.extract::<T>().map(Some).map_err(wrong)
    }

    /// A list, which is empty if it is left out.
    pub(crate) fn list<T>(&self, name: &str, wanted: &str) -> PyResult<Vec<T>>
    where
        Vec<T>: FromPyObjectOwned<'py>,
    {
        self.get(name, wanted).map(Option::unwrap_or_default)
    }

    pub(crate) fn number(&self, name: &str) -> PyResult<Option<f64>> {
        self.get(name, "a number")
    }

    pub(crate) fn required(&self, name: &str) -> PyResult<f64> {
        self.number(name)?.ok_or_else(|| bad(format!("{name} is missing")))
    }

    pub(crate) fn count(&self, name: &str) -> PyResult<Option<usize>> {
        self.get(name, "a whole number that is not negative")
    }

    /// A word, as `read` takes it.
    pub(crate) fn word<T>(
        &self,
        name: &str,
        read: impl Fn(&str, &str) -> Outcome<T>,
    ) -> PyResult<Option<T>> {
        let word = self.get::<String>(name, "a string")?;
        word.map(|word| read(name, &word)).transpose().map_err(raised)
    }

    pub(crate) fn tol(&self) -> PyResult<f64> {
        Ok(self.number("tol")?.unwrap_or(Tolerance::default().get()))
    }

    pub(crate) fn overrides(&self) -> PyResult<Overrides> {
        Ok(Overrides {
            sigma_x: self.number("sigma_x")?,
            sigma_y: self.number("sigma_y")?,
            sigma_xy: self.number("sigma_xy")?,
            pressure: self.number("pressure")?,
            friction: self.number("friction")?,
            snap: self.number("snap")?,
            young: self.number("young")?,
            poisson: self.number("poisson")?,
            plane: self.word("plane", choice)?,
        })
    }

    pub(crate) fn law(&self) -> PyResult<LawOptions> {
        Ok(LawOptions {
            law: self.word("law", choice)?,
            exponent: self.number("exponent")?,
            all_tips: self.get("all_tips", "True or False")?.unwrap_or(false),
        })
    }

    pub(crate) fn read_options(&self) -> PyResult<ReadOptions> {
        let options = ReadOptions::default().columns(self.word("columns", parsed)?);
        Ok(options.coordinates(self.word("coordinates", parsed)?))
    }
}

/// The value of the argument `name` that is written as `text`.
pub(crate) fn parsed<T: FromStr<Err: Display>>(name: &str, text: &str) -> Outcome<T> {
    text.parse().map_err(|cause| Failure::BadInput(format!("{name}: {cause}")))
}

pub(crate) fn bad(cause: impl Display) -> PyErr {
    raised(Failure::BadInput(cause.to_string()))
}

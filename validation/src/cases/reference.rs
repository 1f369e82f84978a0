//! A problem and its expected values, for the benchmarks.

use super::case::Case;
use super::comparison::Comparison;
use super::posed::Posed;
use super::{growth, tips};
use crate::Result;
use case_files::Options;
use enpassant::{Plan, PlateTips};
use plate_graph::Setup;
use std::path::Path;

/// A reference case, which measures the error of a result.
pub struct Reference(Case);

impl Reference {
    /// Reads the case of this name under `reference-data/`.
    pub fn named(name: &str) -> Result<Self> {
        Ok(Self(Case::read(&crate::reference_data().join(format!("{name}.toml")))?))
    }

    /// The names of the cases in a folder of `reference-data/`, without that of the folder.
    pub fn names_in(folder: &str) -> Result<Vec<String>> {
        let found = super::folder::find(&crate::reference_data().join(folder))?;
        Ok(found.into_iter().map(|(name, _)| name).collect())
    }

    /// The problem.
    pub fn setup(&self) -> &Setup {
        &self.0.posed.setup
    }

    /// The plan of its `[growth]`.
    pub fn plan(&self) -> Result<Plan> {
        self.0.posed.plan()
    }

    /// The largest difference between the K of `found` and the expected ones, over the scale of K.
    pub fn tip_error(&self, found: PlateTips) -> Result<f64> {
        Ok(largest(&tips::Run::of(found).intensities(&self.0)?))
    }

    /// The largest difference from an expected coordinate of a growth to this `tolerance`, over the
    /// length grown.
    pub fn path_error(&self, tolerance: f64) -> Result<f64> {
        Ok(largest(&growth::Run::new(&self.0, tolerance)?.positions()?))
    }
}

/// The problem of the `text` of a case file, and the plan of its `[growth]` if it has a length.
pub fn parse_case_file(name: &str, text: &str) -> Result<(Setup, Option<Plan>)> {
    let file = case_files::parse_plate(
        Path::new(&format!("{name}.toml")),
        text.as_bytes(),
        &Options::default(),
    )?;
    let posed = Posed::of_file(file)?;
    let plan = posed.growth.length.map(|_| posed.plan()).transpose()?;
    Ok((posed.setup, plan))
}

fn largest(comparisons: &[Comparison]) -> f64 {
    let errors = comparisons.iter().map(|one| (one.found - one.expected).abs() / one.scale);
    errors.max_by(f64::total_cmp).unwrap_or(f64::NAN)
}

//! The jobs `path` and `sweep`, which take a pair under the loads of Ghelichi and Kamrin.

use super::failure::{Failure, Outcome, of_flag};
use super::listener::{Listener, warn_of_each};
use super::values::{self, GAP, NumberOrRange, OFFSET};
use crate::{
    Error, GrowError, InputError, Load, Method, PathOptions, Report, SetupError, SolveError, Sweep,
};
use std::sync::Arc;

/// The options that `path` and `sweep` share.
#[derive(Debug, Clone, Default, PartialEq, clap::Args)]
pub struct PaperOptions {
    /// Half the length of each crack [default: 1]
    #[arg(short = 'a', long, value_name = "A")]
    pub half_length: Option<f64>,
    /// Far-field σyy, which must open the cracks [default: 1]
    #[arg(long, value_name = "STRESS")]
    pub sigma_y: Option<f64>,
    /// Taken only to be refused with a reason, unless it is 0.
    #[arg(long, hide = true)]
    pub sigma_xy: Option<f64>,
    /// Taken only to be refused with a reason, unless it is 0.
    #[arg(long, hide = true)]
    pub pressure: Option<f64>,
    /// L_stop, the length along x by which each inner tip advances [default: 0.1a]
    #[arg(long, value_name = "L")]
    pub length: Option<f64>,
}

impl PaperOptions {
    fn load(&self, sigma_x: Option<f64>) -> Outcome<Load> {
        let given = [sigma_x, self.sigma_y, self.sigma_xy, self.pressure];
        values::load_with(&Load::tension(1.0), given)
    }

    fn note_default_load(&self, has_sigma_x: bool, listener: &Arc<dyn Listener>) {
        if has_sigma_x && self.sigma_y.is_none() {
            listener.note("the default σy = 1 still applies; --sigma-y changes it");
        }
    }

    /// `default` stands in for an empty list of `methods`.
    fn options(&self, methods: &[Method], default: &[Method], tol: f64) -> Outcome<PathOptions> {
        let methods = if methods.is_empty() { default } else { methods };
        let options = PathOptions::default().methods(methods.iter().copied());
        let length = self.length.map(|length| InputError::positive("length", length)).transpose();
        let options = of_flag("--length", length)?.into_iter().fold(options, PathOptions::length);
        Ok(options.tolerance(values::tolerance(tol)?))
    }

    /// Words what the methods refused, once each option has passed its own check.
    fn refuse(&self, error: Error) -> Failure {
        match error {
            Error::Setup(SetupError::DoesNotOpen { .. }) => {
                Failure::bad(format!("--sigma-y: {error}"))
            }
            Error::Setup(SetupError::UnsupportedLoad { .. }) => {
                let has_shear = self.sigma_xy.is_some_and(|shear| shear != 0.0);
                let flag = if has_shear { "--sigma-xy" } else { "--pressure" };
                Failure::bad(format!("{flag}: {error}; `enpassant grow` takes shear and pressure"))
            }
            Error::Grow(GrowError::Input(_)) => Failure::bad(format!("--length: {error}")),
            Error::SweepTooLarge { .. } => Failure::bad(format!("{RANGE_FLAGS}: {error}")),
            Error::Solve(SolveError::Cancelled) => Failure::interrupted(),
            _ => Failure::bad(error),
        }
    }
}

/// The path of a pair by each of the `methods`, or by the default ones if there are none.
pub fn path(
    gap: f64,
    offset: f64,
    sigma_x: Option<f64>,
    paper: &PaperOptions,
    methods: &[Method],
    tol: f64,
    listener: &Arc<dyn Listener>,
) -> Outcome<Report> {
    let (pair, load) = (values::pair(gap, offset, paper.half_length)?, paper.load(sigma_x)?);
    let options = paper.options(methods, &PathOptions::default().methods, tol)?;
    paper.note_default_load(sigma_x.is_some(), listener);
    _ = listener.progress("solving", None);
    let result = crate::path(&pair, &load, &options).map_err(|error| paper.refuse(error))?;
    for path in &result.paths {
        for why in &path.warnings {
            listener.warn(&format!("method {}: {why}", path.method));
        }
    }
    Ok(Report::of_paths(&pair, &load, result).with_digits_for(values::tolerance(tol)?))
}

const RANGE_FLAGS: &str = "--gap (-H), --offset (-S) and --sigma-x";

/// The constants of [`path`] over one or two ranges. The default method is II.
pub fn sweep(
    gap: NumberOrRange,
    offset: NumberOrRange,
    sigma_x: Option<NumberOrRange>,
    paper: &PaperOptions,
    methods: &[Method],
    tol: f64,
    listener: &Arc<dyn Listener>,
) -> Outcome<Report> {
    let inputs = [gap, offset, sigma_x.unwrap_or(NumberOrRange::Number(0.0))];
    let ranges = inputs.iter().filter(|input| matches!(input, NumberOrRange::Range(..))).count();
    if !(1..=2).contains(&ranges) {
        return Err(Failure::bad(format!(
            "a sweep needs a range FROM:TO:COUNT for one or two of {RANGE_FLAGS}, but has {ranges}"
        )));
    }
    let a = values::half_length(paper.half_length)?;
    for end in 0..2 {
        let [gap, offset, sigma_x] = inputs.map(|input| input.ends()[end]);
        // Cracks that touch get a warning and no values, so each is tried beside a safe partner.
        values::pair(gap, a, Some(a))?;
        values::pair(a, offset, Some(a))?;
        paper.load(Some(sigma_x))?;
    }
    let sweep = Sweep::new(gap.steps(GAP)?, offset.steps(OFFSET)?)
        .half_length(a)
        .load(paper.load(None)?)
        .sigma_x(inputs[2].steps("--sigma-x")?)
        .options(paper.options(methods, &[Method::II], tol)?);
    paper.note_default_load(sigma_x.is_some(), listener);
    let result = crate::sweep::watched(&sweep, &|done| listener.progress("sweeping", Some(done)));
    let result = result.map_err(|error| paper.refuse(error))?;
    warn_of_each(listener, &result.warnings);
    Ok(Report::of_sweep(&sweep, result).with_digits_for(values::tolerance(tol)?))
}

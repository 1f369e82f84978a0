//! What a job is about: a pair or a file, with the options laid over it.

use super::failure::{Failure, Outcome, of_flag};
use super::listener::{Listener, warn_of_each};
use super::overrides::{Constants, Overrides};
use super::values::{self, LOAD_FLAGS};
use crate::{
    Error, GrowError, Load, Pair, Plate, PlateError, Report, SolveError, Status, TipId, Tolerance,
};
use case_files::{FileError, GrowthKeys, MaterialKeys, PlateFile};
use std::fmt::Display;
use std::path::PathBuf;
use std::sync::Arc;

/// A plate, with what its file says about growth and what messages need to name that file.
#[derive(Debug, Clone)]
pub struct Subject {
    pub(super) plate: Plate,
    /// The file, or `None` for a pair.
    pub(super) file: Option<PathBuf>,
    /// The tips that grow unless all are asked to.
    pub(super) growing: Arc<[TipId]>,
    pub(super) growth_keys: GrowthKeys,
    pub(super) material_keys: MaterialKeys,
    constants: Constants,
    /// The length and the status of the growth that made the plate, if one did.
    pub(super) grown: Option<(f64, Status)>,
}

impl Subject {
    /// An en-passant pair, whose inner tips grow.
    pub fn pair(
        gap: f64,
        offset: f64,
        half_length: Option<f64>,
        overrides: &Overrides,
        listener: &Arc<dyn Listener>,
    ) -> Outcome<Self> {
        let pair = values::pair(gap, offset, half_length)?;
        let load = overrides.load(&Load::tension(1.0), true, listener)?;
        let constants = overrides.constants(&MaterialKeys::default())?;
        if overrides.snap.is_some() {
            listener.warn("--snap has no effect on a pair");
        }
        let plate = Plate::pair_with(&pair, &load, constants.material(), overrides.friction);
        let plate = plate.or_else(|error| blame_flag(&error, overrides).and(Err(error.into())))?;
        Ok(Self {
            plate,
            file: None,
            growing: Pair::INNER_TIPS.into(),
            growth_keys: GrowthKeys::default(),
            material_keys: MaterialKeys::default(),
            constants,
            grown: None,
        })
    }

    /// The plate of a case file or a map. The listener hears how it was read and mended.
    pub fn of_file(
        mut file: PlateFile,
        overrides: &Overrides,
        listener: &Arc<dyn Listener>,
    ) -> Outcome<Self> {
        file.notes.iter().for_each(|note| listener.note(&note.to_string()));
        warn_of_each(listener, &file.warnings);
        let constants = overrides.constants(&file.material)?;
        let setup = &mut file.setup;
        setup.load = overrides.load(&setup.load, file.default_load, listener)?;
        setup.friction = overrides.friction.or(setup.friction);
        setup.snap = overrides.snap.or(setup.snap);
        setup.material = constants.material();
        let plate = Plate::of_file(&file);
        let plate = plate
            .or_else(|error| blame_flag(&error, overrides).and(Err(file.locate(&error).into())))?;
        for notice in plate.notices() {
            let say = if notice.is_warning() { Listener::warn } else { Listener::note };
            say(&**listener, &notice.to_string());
        }
        let subject = Self {
            plate,
            file: Some(file.path),
            growing: file.growing.into(),
            growth_keys: file.growth,
            material_keys: file.material,
            constants,
            grown: None,
        };
        if subject.stress_needs_material() {
            subject.warn_if_no_plane("the results are", listener);
        }
        Ok(subject)
    }

    /// The plate.
    pub fn plate(&self) -> &Plate {
        &self.plate
    }

    fn stress_needs_material(&self) -> bool {
        let has_pins = self.plate.setup.holes.iter().any(|hole| hole.force.is_some());
        has_pins || !self.plate.supports().is_empty()
    }

    fn warn_if_no_plane(&self, what: &str, listener: &Arc<dyn Listener>) {
        if let Constants::Complete { has_plane: false, .. } = self.constants {
            listener.warn(&format!("no plane was given, so {what} those of plane stress"));
        }
    }

    /// Whether there are displacements, for a job that gives them. Half a material is refused.
    pub(super) fn has_displacements(&self, listener: &Arc<dyn Listener>) -> Outcome<bool> {
        if let Constants::Lacking(key) = self.constants {
            let cause = format!("displacements need --{key} too, or {key} under [material]");
            return Err(self.bad_at(self.material_keys.line, cause));
        }
        if !self.stress_needs_material() {
            self.warn_if_no_plane("the displacements are", listener);
        }
        Ok(self.constants != Constants::Absent)
    }

    /// `cause`, after the name of the file and the `line` where there are such.
    fn located(&self, line: Option<usize>, cause: impl Display) -> String {
        match &self.file {
            Some(path) => FileError::new(path, line, cause.to_string()).to_string(),
            None => cause.to_string(),
        }
    }

    pub(super) fn bad_at(&self, line: Option<usize>, cause: impl Display) -> Failure {
        Failure::BadInput(self.located(line, cause))
    }

    /// A `message` that names `cracks` by their numbers, followed by the ids of those that have one.
    pub(super) fn with_ids(&self, message: impl Display, mut cracks: Vec<usize>) -> String {
        cracks.dedup();
        let id = |crack| Some(format!("crack {crack} has the id {}", self.plate.id(crack)?));
        match Vec::from_iter(cracks.into_iter().filter_map(id)).join(", and ") {
            ids if ids.is_empty() => message.to_string(),
            ids => format!("{message} ({ids})"),
        }
    }

    /// Words what the library refused, once the options have passed their own checks.
    pub(super) fn refuse(&self, cause: impl Into<Error>) -> Failure {
        let cause = cause.into();
        let of_solver = match &cause {
            Error::Solve(error) | Error::Grow(GrowError::Solve(error)) => Some(error),
            _ => None,
        };
        match (of_solver, &cause) {
            (Some(SolveError::Cancelled), _) => Failure::interrupted(),
            (Some(SolveError::IllConditioned), _) => Failure::Unresolved(self.located(None, cause)),
            (Some(&SolveError::ContactUnsettled { crack, .. }), _) => {
                Failure::Unresolved(self.located(None, self.with_ids(&cause, vec![crack])))
            }
            (Some(&SolveError::Unheld { crack, .. }), _) => {
                self.bad_at(None, self.with_ids(&cause, vec![crack]))
            }
            (_, Error::Grow(GrowError::AllClosed)) => {
                let advice = if self.plate.has_contact() {
                    ""
                } else {
                    "; with --friction, a crack that slips may grow wings"
                };
                let flags = if self.file.is_none() { format!("{LOAD_FLAGS}: ") } else { "".into() };
                self.bad_at(None, format!("{flags}{cause}{advice}"))
            }
            _ => self.bad_at(None, cause),
        }
    }

    /// Gives a report the digits of its tolerance, and the marks of the growth that came before.
    pub(super) fn finished(&self, report: Report, tolerance: Tolerance) -> Report {
        let report = report.with_digits_for(tolerance);
        let Some((length, status)) = self.grown else { return report };
        let title = format!("{}; grown by {}", report.title(), crate::words::short(length));
        report.with_title(title).resting_on(status)
    }
}

/// Fails if a flag gave the value that `error` refuses.
fn blame_flag(error: &PlateError, overrides: &Overrides) -> Outcome {
    let PlateError::Value { entry, source } = error else { return Ok(()) };
    overrides.flag_of(*entry).map_or(Ok(()), |flag| of_flag(flag, Err(source)))
}

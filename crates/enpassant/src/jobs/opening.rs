//! The job `opening`.

use super::failure::{Outcome, of_flag};
use super::listener::{Listener, warn_of_each, watched};
use super::subject::Subject;
use super::values::tolerance;
use crate::words::{count, short};
use crate::{Error, InputError, Plate, Report, SolveError};
use std::sync::Arc;

/// The options of `opening`.
#[derive(Debug, Clone, Default, PartialEq, clap::Args)]
#[command(next_help_heading = "Where")]
pub struct OpeningOptions {
    /// These arc lengths from the start of each crack, with commas between them
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    pub at: Vec<f64>,
    /// So many evenly spaced points of each crack, ends included [default: 21]
    #[arg(long, value_name = "N")]
    pub count: Option<usize>,
    /// The numbers of these cracks, from 0, with commas between them [default: all]
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    pub crack: Vec<usize>,
}

const DEFAULT_COUNT: usize = 21;
/// Enough for the default count on the largest map.
const MAX_POINTS: usize = 2_500_000;

impl Subject {
    /// The opening and the slip along the cracks.
    pub fn opening(
        &self,
        options: &OpeningOptions,
        tol: f64,
        listener: &Arc<dyn Listener>,
    ) -> Outcome<Report> {
        let tolerance = tolerance(tol)?;
        if !self.has_displacements(listener)? {
            let cause = "an opening needs a material; give --young and --poisson, or a [material]";
            return Err(self.bad_at(None, cause));
        }
        if self.plate.cracks().is_empty() {
            return Err(self.bad_at(None, "the plate has no crack to open"));
        }
        let places = options.places(&self.plate, listener)?;
        let openings = watched(&self.plate, "solving", listener).opening(&places, tolerance);
        let openings = openings.map_err(|cause| self.refuse(cause))?;
        warn_of_each(listener, &openings.warnings);
        Ok(self.finished(Report::of_openings(&self.plate, openings), tolerance))
    }
}

impl OpeningOptions {
    fn cracks(&self, plate: &Plate) -> Outcome<Vec<usize>> {
        let count = plate.cracks().len();
        match self.crack.iter().find(|&&crack| crack >= count) {
            Some(&crack) => of_flag("--crack", Err(SolveError::NoSuchCrack { crack, count })),
            None if self.crack.is_empty() => Ok((0..count).collect()),
            None => Ok(self.crack.clone()),
        }
    }

    /// Each place as the number of a crack and an arc length.
    fn places(&self, plate: &Plate, listener: &Arc<dyn Listener>) -> Outcome<Vec<(usize, f64)>> {
        let cracks = self.cracks(plate)?;
        let (flag, each) = match (self.count, self.at.len()) {
            (count, 0) => ("--count", count.unwrap_or(DEFAULT_COUNT)),
            (None, given) => ("--at", given),
            _ => return of_flag("--at and --count", Err("give only one of them")),
        };
        if !(1..=MAX_POINTS).contains(&each.saturating_mul(cracks.len())) {
            let cause =
                format!("there must be from 1 to {MAX_POINTS} points on all cracks together");
            return of_flag(flag, Err(cause));
        }
        if self.at.is_empty() {
            return Ok(cracks.iter().flat_map(|&crack| plate.places_along(crack, each)).collect());
        }
        // An arc length must lie on one of the cracks at least. The shorter ones are passed over.
        for &s in &self.at {
            of_flag("--at", InputError::finite("an arc length", s))?;
            if !cracks.iter().any(|&crack| plate.reaches(crack, s)) {
                let [from, to] = plate.span(cracks[0]).unwrap_or_default();
                let crack = plate.crack_name(cracks[0]);
                return of_flag("--at", Err(Error::OffCrack { crack, s, from, to }));
            }
        }
        let all = cracks.iter().flat_map(|&crack| self.at.iter().map(move |&s| (crack, s)));
        let (places, missed): (Vec<_>, Vec<_>) =
            all.partition(|&(crack, s)| plate.reaches(crack, s));
        if let Some(&(crack, s)) = missed.first() {
            listener.warn(&format!(
                "--at names {} that a crack does not reach, and those are left out; \
                 the first is s = {} on {}",
                count(missed.len(), "place"),
                short(s),
                plate.crack_name(crack)
            ));
        }
        Ok(places)
    }
}

//! The job `grow`, and the growth that `--after` puts before another job.

use super::failure::{Failure, Outcome, of_flag};
use super::listener::{Listener, watched};
use super::subject::Subject;
use super::values::tolerance;
use crate::words::short;
use crate::{Error, GrowError, Grown, InputError, Law, Plan, Report, Status, Tolerance};
use case_files::LawName;
use std::sync::Arc;

/// A value of `--law`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum LawChoice {
    /// All tips advance by the same length
    Equal,
    /// Each advances at a rate ∝ K_I^exponent, as in fatigue
    Power,
    /// Those with the largest K_I advance, as in brittle fracture
    Critical,
}

/// Which tips grow, and how fast.
#[derive(Debug, Clone, Default, PartialEq, clap::Args)]
#[command(next_help_heading = "Growth")]
pub struct LawOptions {
    /// Which tips advance [default: equal for a pair, critical for a file]
    #[arg(long, value_enum)]
    pub law: Option<LawChoice>,
    /// The exponent of the power law
    #[arg(long, value_name = "N")]
    pub exponent: Option<f64>,
    /// Let every tip grow. Otherwise only the inner tips of a pair do, or those that the file marks
    #[arg(long)]
    pub all_tips: bool,
}

/// The options of `grow`.
#[derive(Debug, Clone, Default, PartialEq, clap::Args)]
#[command(next_help_heading = "Growth")]
pub struct GrowOptions {
    /// The run ends when one tip has grown by this arc length
    #[arg(long, value_name = "L")]
    pub length: Option<f64>,
    /// Give the points at these arc lengths, with commas between them, and then the last point
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    pub at: Vec<f64>,
    /// The critical K_I. Without it, load factors are relative to the start of growth
    #[arg(long, value_name = "K")]
    pub toughness: Option<f64>,
    /// Count the cycles of the power law, with this C in da/dN = C·K_I^exponent
    #[arg(long, value_name = "C")]
    pub paris: Option<f64>,
    /// The law.
    #[command(flatten)]
    pub law: LawOptions,
}

impl Subject {
    /// The true paths.
    pub fn grow(
        &self,
        options: &GrowOptions,
        tol: f64,
        listener: &Arc<dyn Listener>,
    ) -> Outcome<Report> {
        let (tolerance, keys) = (tolerance(tol)?, self.growth_keys);
        let Some(length) = options.length.or(keys.length) else {
            let cause =
                "the length to grow has no default; give --length, or length under [growth]";
            return Err(self.bad_at(keys.line, cause));
        };
        let length_flag = options.length.map(|_| "--length");
        let plan = self.plan(&options.law, tolerance, listener)?;
        let mut plan = self.checked(plan.length(length), length_flag)?;
        if let Some(toughness) = options.toughness.or(self.material_keys.toughness) {
            plan = self.checked(plan.toughness(toughness), Some("--toughness"))?;
        }
        let counts_cycles = matches!(plan.law, Law::Power { .. });
        if options.paris.is_some() && !counts_cycles {
            return of_flag("--paris", Err("cycles are counted only under --law power"));
        }
        if let Some(paris) = options.paris.or(keys.paris.filter(|_| counts_cycles)) {
            plan = self.checked(plan.paris(paris), options.paris.map(|_| "--paris"))?;
        } else if keys.paris.is_some() {
            listener.warn("paris under [growth] has no effect without the law \"power\"");
        }
        if !options.at.is_empty() {
            plan = self.checked(plan.at(options.at.iter().copied()), Some("--at"))?;
        }
        let report = match self.run(&plan, length_flag, listener) {
            Ok(grown) => {
                self.warn_of_overlaps(&grown, listener);
                Report::of_growth(&self.plate, &plan, grown)
            }
            Err(Failure::Interrupted(_)) => Report::of_unstarted_growth(&self.plate, &plan),
            Err(failure) => return Err(failure),
        };
        Ok(self.finished(report, tolerance).with_every_point(!options.at.is_empty()))
    }

    /// The same subject, once its cracks have grown by `length`.
    pub fn after(
        &self,
        length: f64,
        options: &LawOptions,
        tol: f64,
        listener: &Arc<dyn Listener>,
    ) -> Outcome<Self> {
        let plan = self.plan(options, tolerance(tol)?, listener)?;
        let plan = self.checked(plan.length(length), Some("--after"))?;
        let grown = self.run(&plan, Some("--after"), listener)?;
        if grown.was_interrupted() {
            return Err(Failure::interrupted());
        }
        let ends = grown.growth.paths.iter().filter_map(|path| path.points.last());
        let reached = ends.map(|point| point.s).fold(0.0, f64::max);
        if grown.growth.broke {
            let cause = format!("the plate comes apart after {} of growth", short(reached));
            return of_flag("--after", Err(cause));
        }
        if reached < length * (1.0 - tol) {
            listener.note(&format!("growth ended after {}, short of --after", short(reached)));
        }
        let (before, status) = self.grown.unwrap_or((0.0, Status::Converged));
        let status = if status == Status::Converged { grown.growth.status } else { status };
        let mut subject = self.clone();
        (subject.plate, subject.grown) =
            (grown.plate.unwatched(), Some((before + reached, status)));
        Ok(subject)
    }

    /// A sound plan with the law and the tips of these options, and a length that is yet to be set.
    pub(super) fn plan(
        &self,
        options: &LawOptions,
        tolerance: Tolerance,
        listener: &Arc<dyn Listener>,
    ) -> Outcome<Plan> {
        let keys = self.growth_keys;
        let choice = options.law.unwrap_or(match (keys.law, &self.file) {
            (Some(LawName::Equal), _) | (None, None) => LawChoice::Equal,
            (Some(LawName::Power), _) => LawChoice::Power,
            _ => LawChoice::Critical,
        });
        let exponent = options.exponent.map(|exponent| InputError::positive("exponent", exponent));
        let law = match (choice, of_flag("--exponent", exponent.transpose())?.or(keys.exponent)) {
            (LawChoice::Power, Some(exponent)) => Law::Power { exponent },
            (LawChoice::Power, None) => {
                let cause = "the law \"power\" needs --exponent, or exponent under [growth]";
                return Err(self.bad_at(keys.line, cause));
            }
            (LawChoice::Equal, _) => Law::Equal,
            (LawChoice::Critical, _) => Law::Critical,
        };
        if options.exponent.is_some() && choice != LawChoice::Power {
            listener.warn("--exponent has no effect without --law power");
        }
        if self.plate.tip_ids().next().is_none() {
            return Err(self.refuse(GrowError::NoFreeTips));
        }
        let plan = Plan::new(self.plate.longest_crack()).tolerance(tolerance);
        let plan = if options.all_tips { plan } else { plan.tips(self.growing.iter().copied()) };
        self.plate.check(&plan).map_err(|cause| self.refuse(cause))?;
        self.checked(plan.law(law), options.exponent.map(|_| "--exponent"))
    }

    /// Passes a plan that was sound before its last change, which came from `flag` or else from the
    /// file's `[growth]`.
    fn checked(&self, plan: Plan, flag: Option<&str>) -> Outcome<Plan> {
        self.plate.check(&plan).map(|()| plan).map_err(|cause| self.blame(cause, flag))
    }

    fn blame(&self, cause: GrowError, flag: Option<&str>) -> Failure {
        match flag {
            Some(flag) => Failure::bad(format!("{flag}: {cause}")),
            None => self.bad_at(self.growth_keys.line, cause),
        }
    }

    fn run(
        &self,
        plan: &Plan,
        length_flag: Option<&str>,
        listener: &Arc<dyn Listener>,
    ) -> Outcome<Grown> {
        let grown = watched(&self.plate, "growing", listener).grow(plan);
        let grown = grown.map_err(|error| match error {
            Error::Grow(cause @ GrowError::Input(_)) => self.blame(cause, length_flag),
            _ => self.refuse(error),
        })?;
        self.warn_of(&grown.growth, listener);
        Ok(grown)
    }
}

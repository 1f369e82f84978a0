//! The outcome of a job, as a row of a Markdown table.

use crate::timing;
use enpassant::Status;

pub(crate) const HEADING: &str =
    "| job | what | target | measured | error | met |\n|---|---|---|---|---|---|";

/// One timed run.
pub(crate) struct Measured {
    pub(crate) seconds: f64,
    /// The error that was found, and the most that it may be.
    pub(crate) error: f64,
    pub(crate) allowed: f64,
    /// A run that did not converge meets no target.
    pub(crate) status: Status,
    /// The peak memory up to the end of the run, in GiB.
    pub(crate) memory: Option<f64>,
}

impl Measured {
    pub(crate) fn new(seconds: f64, error: f64, allowed: f64, status: Status) -> Self {
        Self { seconds, error, allowed, status, memory: None }
    }

    /// The outcome of a run that should take at most `most` seconds.
    pub(crate) fn within(self, most: f64) -> Outcome {
        let is_quick = self.seconds <= most;
        self.untimed().and(duration(most), None, is_quick)
    }

    /// The outcome of a run with no target for its time alone.
    pub(crate) fn untimed(self) -> Outcome {
        let has_converged = self.status == Status::Converged;
        let mut measured = vec![duration(self.seconds)];
        measured.extend((!has_converged).then(|| "unresolved".to_owned()));
        Outcome {
            targets: Vec::new(),
            measured,
            error: format!("{:.1e}", self.error),
            memory: self.memory,
            met: Some(has_converged && self.error <= self.allowed),
        }
    }
}

/// What a job measured, against its targets.
#[derive(Default)]
pub(crate) struct Outcome {
    targets: Vec<String>,
    measured: Vec<String>,
    error: String,
    memory: Option<f64>,
    /// `None` if the job did not run.
    met: Option<bool>,
}

impl Outcome {
    pub(crate) fn skipped(why: &str) -> Self {
        Self { measured: vec![why.to_owned()], ..Self::default() }
    }

    pub(crate) fn failed(why: &str) -> Self {
        Self { met: Some(false), ..Self::skipped(why) }
    }

    /// Adds a target, and what was measured for it besides the time.
    pub(crate) fn and(mut self, target: String, measured: Option<String>, met: bool) -> Self {
        self.targets.push(target);
        self.measured.extend(measured);
        Self { met: self.met.map(|so_far| so_far && met), ..self }
    }

    /// Adds a target for the `ratio` of the time to that of a `yardstick`.
    pub(crate) fn ratio(self, ratio: f64, most: f64, yardstick: &str) -> Self {
        let target = format!("{most} × the time for {yardstick}");
        self.and(target, Some(format!("{ratio:.1} ×")), ratio <= most)
    }

    /// Shows the peak memory, and adds a target for it if there is one, in GiB.
    pub(crate) fn memory(mut self, most: Option<f64>) -> Self {
        let peak = self.memory;
        self.measured
            .push(peak.map_or("memory unknown".to_owned(), |peak| format!("{peak:.2} GiB")));
        let Some(most) = most else { return self };
        self.and(format!("{most} GiB"), None, peak.is_none_or(|peak| peak <= most))
    }

    pub(crate) fn row(&self, name: &str, what: &str) -> String {
        let (targets, measured) = (self.targets.join("; "), self.measured.join("; "));
        let met = self.met.map_or("not run", |met| if met { "yes" } else { "**no**" });
        format!("| `{name}` | {what} | {targets} | {measured} | {} | {met} |", self.error)
    }
}

/// The machine and the build, which every time depends on.
pub(crate) fn conditions() -> String {
    let build = if cfg!(debug_assertions) { "a debug build, so too slow" } else { "release build" };
    format!("{}; threads: {}; {build}.", timing::processor(), rayon::current_num_threads())
}

/// Two or three digits, in a unit that suits them.
pub(crate) fn duration(seconds: f64) -> String {
    let (value, unit) = match seconds {
        ..1e-3 => (1e6 * seconds, "µs"),
        ..0.1 => (1e3 * seconds, "ms"),
        _ => (seconds, "s"),
    };
    let scale = 10f64.powf((1.0 - value.log10().floor()).max(0.0));
    format!("{} {unit}", (value * scale).round() / scale)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_target_is_met_only_if_the_time_the_error_and_the_memory_are() {
        let row = |seconds, error, peak| {
            let run = Measured::new(seconds, error, 1e-6, Status::Converged);
            Measured { memory: Some(peak), ..run }.within(0.5).memory(Some(2.0)).row("a", "b")
        };
        assert_eq!(
            row(0.0123, 2e-7, 1.0),
            "| `a` | b | 0.5 s; 2 GiB | 12 ms; 1.00 GiB | 2.0e-7 | yes |"
        );
        for missed in
            [row(0.6, 0.0, 1.0), row(0.1, 2e-6, 1.0), row(0.1, f64::NAN, 1.0), row(0.1, 0.0, 3.0)]
        {
            assert!(missed.ends_with("| **no** |"), "{missed}");
        }
    }

    #[test]
    fn a_run_that_did_not_converge_meets_no_target() {
        let row = Measured::new(0.1, 0.0, 1e-6, Status::Unresolved).within(0.5).row("a", "b");
        assert!(row.ends_with("0.1 s; unresolved | 0.0e0 | **no** |"), "{row}");
    }
}

//! The outcome of a job, as a row of a Markdown table.

use crate::timing;

pub(crate) const HEADING: &str =
    "| job | what | target | measured | error | met |\n|---|---|---|---|---|---|";

/// What a job measured, against its targets.
pub(crate) struct Outcome {
    targets: Vec<String>,
    measured: Vec<String>,
    error: f64,
    met: bool,
}

impl Outcome {
    /// A run of `seconds` whose measured `error` must be at most `allowed`.
    pub(crate) fn new(seconds: f64, error: f64, allowed: f64) -> Self {
        Self {
            targets: Vec::new(),
            measured: vec![duration(seconds)],
            error,
            met: error <= allowed,
        }
    }

    /// A run of `seconds` that should take at most `most`.
    pub(crate) fn within(seconds: f64, most: f64, error: f64, allowed: f64) -> Self {
        Self::new(seconds, error, allowed).and(duration(most), None, seconds <= most)
    }

    /// Adds a target, and what was measured for it besides the time.
    pub(crate) fn and(mut self, target: String, measured: Option<String>, met: bool) -> Self {
        self.targets.push(target);
        self.measured.extend(measured);
        Self { met: self.met && met, ..self }
    }

    /// Adds a target for the peak memory, in GiB.
    pub(crate) fn memory(self, peak: Option<f64>, most: f64) -> Self {
        let measured = peak.map_or("memory unknown".to_owned(), |peak| format!("{peak:.2} GiB"));
        self.and(format!("{most} GiB"), Some(measured), peak.is_none_or(|peak| peak <= most))
    }

    pub(crate) fn row(&self, name: &str, what: &str) -> String {
        let (targets, measured) = (self.targets.join("; "), self.measured.join("; "));
        let met = if self.met { "yes" } else { "**no**" };
        format!("| `{name}` | {what} | {targets} | {measured} | {:.1e} | {met} |", self.error)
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
            Outcome::within(seconds, 0.5, error, 1e-6).memory(Some(peak), 2.0).row("a", "b")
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
}

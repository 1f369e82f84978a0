//! Error against time, for enpassant and for a baseline on the same problem.

use super::Context;
use crate::baseline::elements;
use crate::problems::SEED;
use crate::problems::{self, TENSION, hook_error, intensities, intensity_error};
use crate::report::{Outcome, duration};
use crate::{Fallible, timing};
use figures::{Axis, Panel, Series};

/// How many times faster than the baseline enpassant should reach the baseline's error.
const TARGET: f64 = 100.0;
/// Each run of a baseline is sized to take this many times longer than the one before.
const RUNG: f64 = 4.0;

#[derive(Clone, Copy)]
struct Run {
    seconds: f64,
    error: f64,
}

pub(super) fn hook(context: &mut Context) -> Fallible<Outcome> {
    // n steps solve n systems, each of a size in proportion to n.
    let baseline = ladder(context.budget, 10, 4.0, |steps| {
        let (path, seconds) = timing::once(|| problems::stepped_hook(steps));
        Ok(Run { seconds, error: hook_error(path?[steps]) })
    })?;
    let ours = tolerances(|tolerance| {
        let (end, seconds) = timing::median(|| problems::hook(tolerance))?;
        Ok(Run { seconds, error: hook_error(end) })
    })?;
    context.panels.push(panel(
        "The hook",
        "error of the end / length",
        "fixed steps",
        &baseline,
        &ours,
    ));
    verdict(&baseline, &ours)
}

pub(super) fn random(context: &mut Context) -> Fallible<Outcome> {
    let cracks = random_plates::scattered(100, SEED)?;
    let expected = intensities(&cracks, 1e-10)?;
    let baseline = ladder(context.budget, 4, 3.0, |count| {
        let nodes: Vec<_> = cracks.iter().map(|crack| elements::mesh(crack, count)).collect();
        let (found, seconds) = timing::once(|| elements::solve(&nodes, &TENSION));
        Ok(Run { seconds, error: intensity_error(found.as_flattened(), &expected) })
    })?;
    let ours = tolerances(|tolerance| {
        let (found, seconds) = timing::median(|| intensities(&cracks, tolerance))?;
        Ok(Run { seconds, error: intensity_error(&found, &expected) })
    })?;
    let label = "constant elements";
    context.panels.push(panel(
        "100 random cracks",
        "error of K / largest K",
        label,
        &baseline,
        &ours,
    ));
    verdict(&baseline, &ours)
}

/// Runs a baseline ever finer, until a run takes the `budget` to within a tenth, or longer. Its
/// time grows at most as its size to the `power`.
fn ladder(
    budget: f64,
    mut size: usize,
    power: f64,
    run: impl Fn(usize) -> Fallible<Run>,
) -> Fallible<Vec<Run>> {
    let mut runs = Vec::new();
    loop {
        let last = run(size)?;
        runs.push(last);
        if last.seconds >= 0.9 * budget {
            return Ok(runs);
        }
        let growth = (budget / last.seconds).min(RUNG).powf(power.recip());
        size = (size + 1).max((size as f64 * growth).round() as usize);
    }
}

/// Runs at each power of ten from 1e-2 to 1e-8.
fn tolerances(run: impl Fn(f64) -> Fallible<Run>) -> Fallible<Vec<Run>> {
    (2..=8).map(|digits| run(0.1f64.powi(digits))).collect()
}

/// Sets the finest run of the baseline against our loosest one that is at least as accurate.
fn verdict(baseline: &[Run], ours: &[Run]) -> Fallible<Outcome> {
    let theirs = baseline.last().ok_or("the baseline did not run")?;
    let ours =
        ours.iter().find(|run| run.error <= theirs.error).ok_or("the baseline is more accurate")?;
    let ratio = theirs.seconds / ours.seconds;
    let measured =
        format!("{ratio:.0} × faster than {} for {:.1e}", duration(theirs.seconds), theirs.error);
    let outcome = Outcome::new(ours.seconds, ours.error, theirs.error);
    Ok(outcome.and(format!("{TARGET} × faster"), Some(measured), ratio >= TARGET))
}

fn panel(title: &str, error: &str, label: &str, baseline: &[Run], ours: &[Run]) -> Panel {
    let series =
        |runs: &[Run]| Series::line(runs.iter().map(|run| (run.seconds, run.error))).with_markers();
    Panel::new(Axis::log("time (s)"), Axis::log(error))
        .title(title)
        .series(series(ours).label("enpassant"))
        .series(series(baseline).label(label).dashed())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_baseline_gets_its_whole_budget_and_is_matched_in_error() {
        let cubic = |size: usize| {
            Ok(Run { seconds: 1e-5 * (size as f64).powi(3), error: 1.0 / size as f64 })
        };
        let baseline = ladder(10.0, 4, 3.0, cubic).unwrap();
        let ours = [(0.001, 0.02), (0.05, 0.005), (0.2, 1e-6)]
            .map(|(seconds, error)| Run { seconds, error });
        let row = verdict(&baseline, &ours).unwrap().row("a", "b");
        assert!(
            row.ends_with("50 ms; 200 × faster than 10 s for 1.0e-2 | 5.0e-3 | yes |"),
            "{row}"
        );
    }
}

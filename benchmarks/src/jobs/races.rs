//! Error against time, for enpassant and for a baseline on the same problem.

use crate::baseline::elements;
use crate::job::{Context, Job};
use crate::problems::{self, Fallible, TENSION, hook_error, intensities, intensity_error};
use crate::report::{Measured, Outcome, duration};
use crate::timing;
use enpassant::Status;
use figures::{Axis, Panel, Series};

/// How many times smaller than the baseline's error ours should be, in equal time.
const TARGET: f64 = 100.0;
/// The baseline gets the time that enpassant takes for this tolerance.
const DIGITS: i32 = 6;
/// Each run of a baseline is sized to take this many times longer than the one before.
const RUNG: f64 = 4.0;

#[derive(Clone, Copy)]
struct Run {
    seconds: f64,
    error: f64,
}

pub(super) fn jobs() -> Vec<Job> {
    vec![
        Job::new("baselines/hook-baseline", "the hook to 1e-6, against fixed steps", hook),
        Job::new(
            "baselines/random-baseline",
            "100 random cracks to 1e-6, against constant elements",
            random,
        ),
    ]
}

fn hook(context: &mut Context) -> Fallible<Outcome> {
    let stepped = |steps| {
        let (path, seconds) = timing::once(|| problems::stepped_hook(steps));
        Ok(Run { seconds, error: hook_error(path?[steps]) })
    };
    let ours = |tolerance| {
        let (end, seconds) = context.clock.median(|| problems::hook(tolerance))?;
        Ok(Run { seconds, error: hook_error(end) })
    };
    // n steps solve n systems, each of a size in proportion to n.
    let race = Race::new(context.budget, ours, |budget| ladder(budget, 4, 4.0, stepped))?;
    context.panels.push(race.panel("The hook", "error of the end / length", "fixed steps"));
    Ok(race.verdict())
}

fn random(context: &mut Context) -> Fallible<Outcome> {
    let cracks = random_plates::scattered(100, context.seed)?;
    let expected = intensities(&cracks, 1e-10)?;
    let constant = |count| {
        let nodes: Vec<_> = cracks.iter().map(|crack| elements::mesh(crack, count)).collect();
        let (found, seconds) = timing::once(|| elements::solve(&nodes, &TENSION));
        Ok(Run { seconds, error: intensity_error(found.as_flattened(), &expected) })
    };
    let ours = |tolerance| {
        let (found, seconds) = context.clock.median(|| intensities(&cracks, tolerance))?;
        Ok(Run { seconds, error: intensity_error(&found, &expected) })
    };
    let race = Race::new(context.budget, ours, |budget| ladder(budget, 2, 3.0, constant))?;
    let label = "constant elements";
    context.panels.push(race.panel("100 random cracks", "error of K / largest K", label));
    Ok(race.verdict())
}

/// The runs of enpassant and of a baseline on one problem.
struct Race {
    /// At each power of ten from 1e-2 to 1e-8.
    ours: Vec<Run>,
    /// Ever finer, up to the budget.
    baseline: Vec<Run>,
    /// Our run that counts, and one of the baseline that took at least as long.
    at_equal_time: [Run; 2],
    /// The baseline's run that took the whole budget.
    finest: Run,
}

impl Race {
    /// `ours` runs to a tolerance, and `baseline` runs ever finer until it has taken a given time.
    fn new(
        budget: f64,
        ours: impl Fn(f64) -> Fallible<Run>,
        baseline: impl Fn(f64) -> Fallible<Vec<Run>>,
    ) -> Fallible<Self> {
        let ours = (2..=8).map(|digits| ours(0.1f64.powi(digits))).collect::<Fallible<Vec<_>>>()?;
        let last = |runs: &[Run]| runs.last().copied().ok_or("the baseline did not run");
        let own = ours[DIGITS as usize - 2];
        let at_equal_time = [own, last(&baseline(own.seconds)?)?];
        let baseline = baseline(budget)?;
        Ok(Self { ours, at_equal_time, finest: last(&baseline)?, baseline })
    }

    fn verdict(&self) -> Outcome {
        let [ours, theirs] = self.at_equal_time;
        let reached = |run: Run| format!("{:.1e} in {}", run.error, duration(run.seconds));
        let measured =
            format!("the baseline has {}, and {}", reached(theirs), reached(self.finest));
        let target = format!("1/{TARGET} of the baseline's error in equal time");
        Measured::new(ours.seconds, ours.error, 0.1f64.powi(DIGITS), Status::Converged)
            .untimed()
            .and(target, Some(measured), TARGET * ours.error <= theirs.error)
    }

    fn panel(&self, title: &str, error: &str, label: &str) -> Panel {
        let series = |runs: &[Run]| {
            Series::line(runs.iter().map(|run| (run.seconds, run.error))).with_markers()
        };
        Panel::new(Axis::log("time (s)"), Axis::log(error))
            .title(title)
            .series(series(&self.ours).label("enpassant"))
            .series(series(&self.baseline).label(label).dashed())
    }
}

/// Runs a baseline ever finer, until a run takes the `budget` or longer. Its time grows at most as
/// its size to the `power`.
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
        if last.seconds >= budget {
            return Ok(runs);
        }
        let growth = (budget / last.seconds).min(RUNG).powf(power.recip());
        size = (size + 1).max((size as f64 * growth).round() as usize);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_baseline_gets_our_time_and_then_its_whole_budget() {
        let cubic = |size: usize| {
            Ok(Run { seconds: 1e-5 * (size as f64).powi(3), error: 1.0 / size as f64 })
        };
        let ours = |tolerance: f64| Ok(Run { seconds: 0.079, error: 0.5 * tolerance });
        let race = Race::new(9.9, ours, |budget| ladder(budget, 4, 3.0, cubic)).unwrap();
        let row = race.verdict().row("a", "b");
        let end = "79 ms; the baseline has 5.0e-2 in 80 ms, and 1.0e-2 in 10 s | 5.0e-7 | yes |";
        assert!(row.ends_with(end), "{row}");
    }
}

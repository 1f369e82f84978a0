//! Jobs that grow cracks.

use crate::job::{Context, Job};
use crate::problems::{self, Fallible, TENSION, hook_error, worst};
use crate::report::{Measured, Outcome, duration};
use crate::{measure, timing};
use enpassant::{Example, Law, Plan, Status};
use plate_graph::Setup;

const FATIGUE: Law = Law::Power { exponent: 4.0 };
/// The number of random plates, and the laws that they take in turn.
const PLATES: u64 = 150;
const LAWS: [Law; 3] = [Law::Equal, FATIGUE, Law::Critical];

pub(super) fn jobs() -> Vec<Job> {
    vec![
        Job::new("growth/hook", "the hook H = 1, S = 0.5, length 1.6, to 1e-6", hook),
        Job::new("growth/echelon", "the example `echelon` under `critical`, to 1e-6", echelon),
        Job::new("growth/all-tips", "the hook's four tips grown by 10, to 1e-3", all_tips),
        Job::new("growth/fatigue", "50 random cracks grown by 1 under K⁴, to 1e-3", fatigue),
        Job::new(
            "growth/critical-1000",
            "1,000 random cracks grown by 1 under `critical`, to 1e-3",
            thousand,
        ),
        Job::new(
            "growth/random-plates",
            "150 plates of two to five cracks grown by 1, to 1e-6",
            random_plates,
        ),
    ]
}

/// Two jobs for each bundled example that grows a crack in a finite plate.
pub(super) fn specimen_jobs() -> Fallible<Vec<Job>> {
    let mut jobs = Vec::new();
    for example in Example::ALL.iter().filter(|example| example.file_name().ends_with(".toml")) {
        let (setup, plan) = validation::parse_case_file(example.name(), example.text())?;
        let Some(plan) = plan.filter(|_| setup.outline.is_some()) else { continue };
        for (tolerance, most) in [(1e-4, 2.0), (1e-6, 10.0)] {
            let (setup, plan) = (setup.clone(), plan.clone());
            jobs.push(Job::new(
                format!("specimens/{}/{tolerance:e}", example.name()),
                format!("the example, grown to {tolerance:e}"),
                move |context| Ok(measure::growth(context, &setup, &plan, tolerance)?.within(most)),
            ));
        }
    }
    Ok(jobs)
}

fn hook(context: &mut Context) -> Fallible<Outcome> {
    let grow = |tolerance| context.clock.median(|| problems::hook(tolerance));
    let (end, seconds, ratio) = context.clock.against(|| grow(1e-6), || grow(1e-3))?;
    let measured = Measured::new(seconds, hook_error(end), 1e-6, Status::Converged);
    Ok(measured.within(0.05).ratio(ratio, 5.0, "1e-3"))
}

fn echelon(context: &mut Context) -> Fallible<Outcome> {
    let example = Example::named("echelon").ok_or("there is no such example")?;
    let (setup, plan) = validation::parse_case_file(example.name(), example.text())?;
    let plan = plan.ok_or("the example has no length")?.law(Law::Critical);
    Ok(measure::growth(context, &setup, &plan, 1e-6)?.within(1.0))
}

fn all_tips(context: &mut Context) -> Fallible<Outcome> {
    let setup = Setup::new(problems::hook_cracks()?.into(), TENSION);
    Ok(measure::growth(context, &setup, &Plan::new(10.0).law(Law::Equal), 1e-3)?.within(5.0))
}

fn fatigue(context: &mut Context) -> Fallible<Outcome> {
    let setup = Setup::new(random_plates::scattered(50, context.seed)?, TENSION);
    Ok(measure::growth(context, &setup, &Plan::new(1.0).law(FATIGUE), 1e-3)?.within(2.0))
}

fn thousand(context: &mut Context) -> Fallible<Outcome> {
    let case = problems::thousand()?;
    Ok(measure::growth(context, case.setup(), &Plan::new(1.0), 1e-3)?.within(10.0))
}

/// Each plate is timed once. Those that miss a target are named on standard error.
fn random_plates(context: &mut Context) -> Fallible<Outcome> {
    const TOLERANCE: f64 = 1e-6;
    const MOST: f64 = 10.0;
    let (mut times, mut errors, mut converged) = (Vec::new(), Vec::new(), 0);
    for (number, law) in (0..PLATES).zip(LAWS.into_iter().cycle()) {
        let seed = context.seed.wrapping_mul(PLATES).wrapping_add(number);
        let setup = Setup::new(random_plates::few_cracks(seed)?, TENSION);
        let plan = Plan::new(1.0).law(law);
        let (found, seconds) = timing::once(|| measure::grow(context, &setup, &plan, TOLERANCE));
        let found = found.map_err(|error| format!("`few-cracks {seed}`: {error}"))?;
        let error = measure::growth_error(context, &setup, &plan, TOLERANCE, &found)?;
        if !(found.status == Status::Converged && seconds <= MOST && error <= TOLERANCE) {
            let (status, time) = (found.status, duration(seconds));
            eprintln!("`few-cracks {seed}` under {law:?}: {status:?} in {time}, error {error:.1e}");
        }
        converged += u64::from(found.status == Status::Converged);
        times.push(seconds);
        errors.push(error);
    }
    let longest = worst(times.iter().copied());
    let status = if converged == PLATES { Status::Converged } else { Status::Unresolved };
    let median = timing::middle(times);
    Ok(Measured::new(median, worst(errors), TOLERANCE, status)
        .untimed()
        .and("median 0.5 s".to_owned(), None, median <= 0.5)
        .and(
            format!("none over {MOST} s"),
            Some(format!("at most {}", duration(longest))),
            longest <= MOST,
        )
        .and("all converge".to_owned(), Some(format!("{converged} do")), converged == PLATES))
}

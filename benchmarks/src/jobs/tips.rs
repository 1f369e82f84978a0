//! Jobs that find K at every tip of separate cracks.

use crate::job::{Context, Job};
use crate::measure;
use crate::problems::{self, Fallible, TENSION, distance, intensities, intensity_error};
use crate::report::{Measured, Outcome};
use enpassant::{Crack, Point, Status};
use plate_graph::Setup;
use std::f64::consts::FRAC_1_SQRT_2;
use std::path::Path;

const TOLERANCE: f64 = 1e-6;
/// K at both tips of the reference case `45 degree kink`, to 1e-9, from an independent solver.
const KINK_K: [Point; 2] =
    [Point::new(1.830_771_922_3, -0.034_100_577_5), Point::new(1.160_931_045_5, 0.926_896_387_3)];

pub(super) fn jobs() -> Vec<Job> {
    vec![
        Job::new("tips/kink", "a crack with a 45° kink, to 1e-6", kink),
        Job::new("tips/digitised", "one crack of 1,000 segments, to 1e-4", digitised),
        Job::new("tips/random-1000", "1,000 random cracks, to 1e-6", thousand),
        Job::new("tips/random-10000", "10,000 random cracks, to 1e-6", ten_thousand),
        Job::new("tips/random-100000", "100,000 random cracks, to 1e-6", hundred_thousand),
        Job::new("tips/read", "reading and checking a map of 100,000 cracks", read),
    ]
}

fn kink(context: &mut Context) -> Fallible<Outcome> {
    let cracks = [Crack::polyline(&[[-2.0, 0.0], [0.0, 0.0], [0.2 * FRAC_1_SQRT_2; 2]])?];
    let (found, seconds) = context.clock.median(|| intensities(&cracks, TOLERANCE))?;
    let error = intensity_error(&found, &KINK_K);
    Ok(Measured::new(seconds, error, TOLERANCE, Status::Converged).within(10e-3))
}

fn digitised(context: &mut Context) -> Fallible<Outcome> {
    let setup = Setup::new(vec![random_plates::digitised(1000, context.seed)?], TENSION);
    Ok(measure::tips(context, &setup, 1e-4)?.within(2.0))
}

fn thousand(context: &mut Context) -> Fallible<Outcome> {
    let case = problems::thousand()?;
    let (found, seconds) =
        context.clock.median(|| measure::solve(context, case.setup(), TOLERANCE))?;
    let status = found.status;
    Ok(Measured::new(seconds, case.tip_error(found)?, TOLERANCE, status).within(3.0))
}

fn ten_thousand(context: &mut Context) -> Fallible<Outcome> {
    let setup = Setup::new(random_plates::scattered(10_000, context.seed)?, TENSION);
    let tenth = problems::thousand()?;
    let solve = |setup| context.clock.median(|| measure::solve(context, setup, TOLERANCE));
    let (found, seconds, ratio) =
        context.clock.against(|| solve(&setup), || solve(tenth.setup()))?;
    let measured = measure::checked_tips(context, &setup, TOLERANCE, &found, seconds)?;
    Ok(measured.untimed().ratio(ratio, 13.0, "1,000").memory(Some(2.0)))
}

fn hundred_thousand(context: &mut Context) -> Fallible<Outcome> {
    let setup = Setup::new(random_plates::scattered(100_000, context.seed)?, TENSION);
    Ok(measure::tips(context, &setup, TOLERANCE)?.untimed().memory(Some(16.0)))
}

fn read(context: &mut Context) -> Fallible<Outcome> {
    let read = |count| -> Fallible<(f64, f64)> {
        let cracks = random_plates::scattered(count, context.seed)?;
        let text = case_files::write_map(&cracks);
        let (case, seconds) = context
            .clock
            .median(|| case_files::parse_case(Path::new("map.csv"), text.as_bytes()))?;
        let ends = |cracks: &[Crack]| cracks.iter().flat_map(Crack::outline).collect::<Vec<_>>();
        Ok((seconds, distance(&ends(&case.cracks), &ends(&cracks))))
    };
    let ((tenth, _), (seconds, error)) = (read(10_000)?, read(100_000)?);
    // Time in n·log n gives a ratio of 12.5, and time in n^1.5 gives 32.
    let measured = Measured::new(seconds, error, 0.0, Status::Converged);
    Ok(measured.untimed().ratio(seconds / tenth, 20.0, "10,000"))
}

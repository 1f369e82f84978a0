//! Jobs that find K at every tip.

use super::Context;
use crate::problems::SEED;
use crate::problems::{distance, intensities, intensity_error};
use crate::report::Outcome;
use crate::{Fallible, timing, workspace};
use enpassant::{Crack, Point};
use std::f64::consts::FRAC_1_SQRT_2;
use std::path::Path;

const TOLERANCE: f64 = 1e-6;
/// Where no independent result exists, a solve at this fraction of the tolerance stands for one.
const TIGHTER: f64 = 1e-2;
/// K at both tips of the reference case `45 degree kink`, to 1e-9, from an independent solver.
const KINK_K: [Point; 2] =
    [Point::new(1.830_771_922_3, -0.034_100_577_5), Point::new(1.160_931_045_5, 0.926_896_387_3)];

pub(super) fn kink(_: &mut Context) -> Fallible<Outcome> {
    let cracks = [Crack::polyline(&[[-2.0, 0.0], [0.0, 0.0], [0.2 * FRAC_1_SQRT_2; 2]])?];
    let (found, seconds) = timing::median(|| intensities(&cracks, TOLERANCE))?;
    Ok(Outcome::within(seconds, 10e-3, intensity_error(&found, &KINK_K), TOLERANCE))
}

pub(super) fn thousand(_: &mut Context) -> Fallible<Outcome> {
    let (found, seconds) = solve_thousand()?;
    let table = std::fs::read_to_string(
        workspace().join("reference-data/many-cracks/random-1000-tips.csv"),
    )?;
    let mut expected = Vec::new();
    for row in table.lines().filter(|row| row.starts_with(|c: char| c.is_ascii_digit())) {
        let [_crack, _end, k_i, k_ii, _uncertainty] = row.split(',').collect::<Vec<_>>()[..] else {
            return Err(format!("the row {row} of random-1000-tips.csv needs five cells").into());
        };
        expected.push(Point::new(k_i.parse()?, k_ii.parse()?));
    }
    Ok(Outcome::within(seconds, 3.0, intensity_error(&found, &expected), TOLERANCE))
}

fn solve_thousand() -> Fallible<(Vec<Point>, f64)> {
    let cracks =
        case_files::read_case(&workspace().join("reference-data/many-cracks/random-1000.csv"))?
            .cracks;
    timing::median(|| intensities(&cracks, TOLERANCE))
}

pub(super) fn ten_thousand(_: &mut Context) -> Fallible<Outcome> {
    let cracks = random_plates::scattered(10_000, SEED)?;
    let solve = || timing::median(|| intensities(&cracks, TOLERANCE));
    let (found, seconds, ratio) = timing::against(solve, solve_thousand)?;
    let run = Run::checked(&cracks, TOLERANCE, &found, seconds)?;
    Ok(Outcome::new(run.seconds, run.error, TOLERANCE)
        .and("13 × the time for 1,000".to_owned(), Some(format!("{ratio:.1} ×")), ratio <= 13.0)
        .memory(run.memory, 2.0))
}

pub(super) fn hundred_thousand(_: &mut Context) -> Fallible<Outcome> {
    let run = Run::of(&random_plates::scattered(100_000, SEED)?, TOLERANCE)?;
    Ok(Outcome::new(run.seconds, run.error, TOLERANCE).memory(run.memory, 16.0))
}

pub(super) fn digitised(_: &mut Context) -> Fallible<Outcome> {
    let run = Run::of(&[random_plates::digitised(1000, SEED)?], 1e-4)?;
    Ok(Outcome::within(run.seconds, 2.0, run.error, 1e-4))
}

pub(super) fn read(_: &mut Context) -> Fallible<Outcome> {
    let read = |count| -> Fallible<(f64, f64)> {
        let cracks = random_plates::scattered(count, SEED)?;
        let text = case_files::write_map(&cracks);
        let (case, seconds) =
            timing::median(|| case_files::parse_case(Path::new("map.csv"), text.as_bytes()))?;
        let ends = |cracks: &[Crack]| cracks.iter().flat_map(Crack::outline).collect::<Vec<_>>();
        Ok((seconds, distance(&ends(&case.cracks), &ends(&cracks))))
    };
    let ((tenth, _), (seconds, error)) = (read(10_000)?, read(100_000)?);
    let ratio = seconds / tenth;
    // Time in n·log n gives 12.5 and time in n^1.5 gives 32.
    let target = "near-linear: 20 × the time for 10,000".to_owned();
    Ok(Outcome::new(seconds, error, 0.0).and(target, Some(format!("{ratio:.1} ×")), ratio <= 20.0))
}

/// A solve whose error is measured against a tighter one.
struct Run {
    seconds: f64,
    memory: Option<f64>,
    error: f64,
}

impl Run {
    fn of(cracks: &[Crack], tolerance: f64) -> Fallible<Self> {
        let (found, seconds) = timing::median(|| intensities(cracks, tolerance))?;
        Self::checked(cracks, tolerance, &found, seconds)
    }

    fn checked(cracks: &[Crack], tolerance: f64, found: &[Point], seconds: f64) -> Fallible<Self> {
        let memory = timing::peak_memory();
        let error = intensity_error(found, &intensities(cracks, TIGHTER * tolerance)?);
        Ok(Self { seconds, memory, error })
    }
}

//! Jobs on finite plates and with contact, most of which are reference cases.

use crate::job::{Context, Job};
use crate::measure;
use crate::problems::{self, Fallible, worst};
use crate::report::{Measured, Outcome};
use enpassant::{Material, Plane, PlateEdge, Point, Shape, Side, Tolerance};
use plate_graph::Setup;
use validation::Reference;

const TOLERANCE: f64 = 1e-6;
/// The cases on which finite elements were timed. They have a tighter target than the others.
const RACED: [&str; 3] = ["edge-crack-in-tension", "compact-tension", "beam-with-three-holes"];
/// The gripped square leaves this much room about the cracks, whose length is 2.
const MARGIN: f64 = 2.0;

pub(super) fn jobs() -> Fallible<Vec<Job>> {
    let mut jobs = Vec::new();
    for name in Reference::names_in("plates")? {
        let most = if RACED.contains(&name.as_str()) { 0.04 } else { 0.1 };
        jobs.push(of_case(format!("plates/{name}"), most));
    }
    jobs.extend([
        Job::new(
            "plates/gripped-1000",
            "1,000 random cracks in a gripped square, to 1e-6",
            gripped,
        ),
        Job::new(
            "plates/compact-field",
            "500 × 500 stresses of the compact specimen, to 1e-6",
            field,
        ),
    ]);
    Ok(jobs)
}

pub(super) fn contact_jobs() -> Fallible<Vec<Job>> {
    let names = Reference::names_in("contact")?.into_iter();
    let mut jobs = Vec::from_iter(names.map(|name| of_case(format!("contact/{name}"), 0.2)));
    jobs.extend([
        Job::new("contact/wing-path", "two wings grown by 1, to 1e-4", wing),
        Job::new(
            "contact/compressed-1000",
            "1,000 random cracks in compression, to 1e-4",
            compressed,
        ),
    ]);
    Ok(jobs)
}

/// The tips of the reference case `name`, which should take at most `most` seconds.
fn of_case(name: String, most: f64) -> Job {
    Job::new(name.clone(), "the reference case, to 1e-6", move |context| {
        let case = Reference::named(&name)?;
        let (found, seconds) =
            context.clock.median(|| measure::solve(context, case.setup(), TOLERANCE))?;
        let status = found.status;
        Ok(Measured::new(seconds, case.tip_error(found)?, TOLERANCE, status).within(most))
    })
}

fn gripped(context: &mut Context) -> Fallible<Outcome> {
    let free = problems::thousand()?.setup().clone();
    let ends = Vec::from_iter(free.cracks.iter().flat_map(|crack| crack.outline()));
    let all = || ends.iter().flat_map(|end| [end.re, end.im]);
    let (low, high) = (all().fold(0.0, f64::min) - MARGIN, all().fold(0.0, f64::max) + MARGIN);
    let grip = |side, u_y| PlateEdge::side(side).with_u_x(0.0).with_u_y(u_y);
    let held = Setup {
        cracks: free.cracks.clone(),
        outline: Some(Shape::rectangle(low, low, high, high)),
        edges: vec![grip(Side::Bottom, 0.0), grip(Side::Top, 1e-3 * (high - low))],
        material: Some(Material::new(1e3, 0.3, Plane::Strain)?),
        ..Setup::default()
    };
    let solve = |setup| context.clock.median(|| measure::solve(context, setup, TOLERANCE));
    let (found, seconds, ratio) = context.clock.against(|| solve(&held), || solve(&free))?;
    let measured = measure::checked_tips(context, &held, TOLERANCE, &found, seconds)?;
    Ok(measured.untimed().ratio(ratio, 2.0, "an infinite plate"))
}

fn field(context: &mut Context) -> Fallible<Outcome> {
    let case = Reference::named("plates/compact-tension")?;
    let points = problems::grid(Point::new(-0.25, -0.6), Point::new(1.0, 0.6));
    let solve = |tolerance| -> Fallible<_> {
        Ok(measure::plate(context, case.setup())?.field(&points, Tolerance::new(tolerance)?)?)
    };
    let (found, seconds) = context.clock.median(|| solve(TOLERANCE))?;
    // The σ of the tolerance is the pin's force over the plate's diagonal.
    let (tight, load) = (solve(1e-2 * TOLERANCE)?, 1.0 / 1.25_f64.hypot(1.2));
    let errors = found.samples.iter().zip(&tight.samples).map(|samples| match samples {
        (Some(found), Some(tight)) => problems::stress_error(found.stress, tight.stress, load),
        (None, None) => 0.0,
        _ => f64::NAN,
    });
    Ok(Measured::new(seconds, worst(errors), TOLERANCE, found.status).within(1.0))
}

fn wing(context: &mut Context) -> Fallible<Outcome> {
    let (case, tolerance) = (Reference::named("plate-paths/wing-crack")?, 1e-4);
    let plan = case.plan()?;
    let (found, seconds) =
        context.clock.median(|| measure::grow(context, case.setup(), &plan, tolerance))?;
    Ok(Measured::new(seconds, case.path_error(tolerance)?, tolerance, found.status).within(3.0))
}

fn compressed(context: &mut Context) -> Fallible<Outcome> {
    let setup = problems::compressed(problems::thousand()?.setup().clone());
    Ok(measure::tips(context, &setup, 1e-4)?.within(10.0))
}

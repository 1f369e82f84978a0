//! Jobs on networks of cracks that meet: published trace maps, and generated ones.

use crate::job::{Context, Job};
use crate::measure;
use crate::problems::{self, Fallible, TENSION};
use crate::report::Outcome;
use enpassant::{Crack, Plan};
use plate_graph::Setup;
use std::path::{Path, PathBuf};

/// The smallest of the published maps, which also serves for growth and contact.
const SMALL_MAP: &str = "KB7_tulkinta_50.geojson";

pub(super) fn jobs(folder: Option<&Path>) -> Vec<Job> {
    let on_map = |name: &str, file: &'static str, what: &str, run: Box<OnMap>| {
        let path = folder.map(|folder| folder.join(file));
        Job::new(name, format!("`{file}`{what}"), move |context| match &path {
            Some(path) => run(context, problems::read(path)?),
            None => Ok(Outcome::skipped("needs `--maps`")),
        })
    };
    let tips = |name, file, snap: Option<f64>, tolerance: f64, most| {
        let snapped = snap.map(|snap| format!(", snapped by {snap}")).unwrap_or_default();
        let run = move |context: &Context, setup| {
            Ok(measure::tips(context, &Setup { snap, ..setup }, tolerance)?.within(most))
        };
        on_map(name, file, &format!("{snapped}, to {tolerance:e}"), Box::new(run))
    };
    vec![
        tips("maps/kb7-50", SMALL_MAP, None, 1e-6, 1.0),
        tips("maps/souter", "Souter_Red.txt", None, 1e-6, 2.0),
        tips("maps/kb7", "KB7_traces.geojson", None, 1e-4, 5.0),
        tips("maps/leftside", "leftsideJoints.txt", None, 1e-4, 5.0),
        tips("maps/102", "102.txt", Some(0.1), 1e-4, 5.0),
        on_map("maps/kb11", "KB11_traces.geojson", ", to 1e-3", Box::new(largest)),
        on_map("maps/kb7-50-contact", SMALL_MAP, " in compression, to 1e-3", Box::new(compressed)),
        on_map(
            "maps/kb7-50-growth",
            SMALL_MAP,
            " grown by 1 under `critical`, to 1e-3",
            Box::new(grown),
        ),
        Job::new("networks/stack", "ten cracks 100 long and 0.01 apart, to 1e-6", stack),
        Job::new("networks/network-5000", "a generated network of 5,000 traces, to 1e-3", network),
    ]
}

type OnMap = dyn Fn(&Context, Setup) -> Fallible<Outcome>;

/// The job of `tips` on any map or case file. It has no target.
pub(crate) fn of_file(path: PathBuf, snap: Option<f64>, tolerance: f64) -> Job {
    let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
    Job::new(name, format!("its tips, to {tolerance:e}"), move |context| {
        let setup = problems::read(&path)?;
        let setup = Setup { snap: snap.or(setup.snap), ..setup };
        Ok(measure::tips(context, &setup, tolerance)?.untimed().memory(None))
    })
}

fn largest(context: &Context, setup: Setup) -> Fallible<Outcome> {
    Ok(measure::tips(context, &setup, 1e-3)?.within(20.0).memory(Some(4.0)))
}

fn compressed(context: &Context, setup: Setup) -> Fallible<Outcome> {
    Ok(measure::tips(context, &problems::compressed(setup), 1e-3)?.within(10.0))
}

fn grown(context: &Context, setup: Setup) -> Fallible<Outcome> {
    Ok(measure::growth(context, &setup, &Plan::new(1.0), 1e-3)?.within(20.0))
}

fn stack(context: &mut Context) -> Fallible<Outcome> {
    let heights = (0..10).map(|i| f64::from(i) / 100.0);
    let cracks = heights.map(|y| Crack::polyline(&[[0.0, y], [100.0, y]]));
    let setup = Setup::new(cracks.collect::<Result<_, _>>()?, TENSION);
    Ok(measure::tips(context, &setup, 1e-6)?.within(2.0))
}

fn network(context: &mut Context) -> Fallible<Outcome> {
    const TOLERANCE: f64 = 1e-3;
    let network = |traces| random_plates::network(traces, context.seed);
    let (small, large) = (Setup::new(network(500)?, TENSION), Setup::new(network(5000)?, TENSION));
    let solve = |setup| context.clock.median(|| measure::solve(context, setup, TOLERANCE));
    let yardstick = || {
        let (found, seconds) = solve(&small)?;
        problems::converged(found.status).map(|()| ((), seconds))
    };
    let (found, seconds, ratio) = context.clock.against(|| solve(&large), yardstick)?;
    let measured = measure::checked_tips(context, &large, TOLERANCE, &found, seconds)?;
    Ok(measured.untimed().ratio(ratio, 15.0, "500").memory(None))
}

//! The error that each solver reaches and reports, against the tolerance asked for.

use crate::cases::sweep::{growth_tolerances, tolerances};
use crate::cases::tips::Solver;
use crate::cases::{Case, Comparison, growth};
use crate::{Check, Findings, Result, Table, reference_data};
use elastic_core::Status;
use figures::{Axis, Color, Figure, Panel, Series};
use rayon::prelude::*;

const ABOUT: &str = "The largest error and the reported estimate against the tolerance, all \
    relative to the scale of the result. An error cannot be measured below the reference's own \
    uncertainty, which the dashed line marks where it matters.";

/// Reference cases, each with its solver. `None` is the growth of paths.
const RUNS: [(&str, Option<Solver>); 6] = [
    ("closed-forms/collinear-h0.01", Some(Solver::Series)),
    ("closed-forms/collinear-h0.01", Some(Solver::Elements)),
    ("closed-forms/arc-90", Some(Solver::Elements)),
    ("kinked-cracks/three-cracks-with-pressure", Some(Solver::Elements)),
    ("growth-paths/hook", None),
    ("growth-paths/single-crack-in-shear", None),
];
/// Below this, the uncertainty of a reference is out of the figure's way.
const UNSEEN: f64 = 1e-12;

/// One solve of one case.
struct Trial {
    tolerance: f64,
    status: Status,
    comparisons: Vec<Comparison>,
}

impl Trial {
    /// The largest of some size over all values, relative to their scale.
    fn largest(&self, size: fn(&Comparison) -> f64) -> f64 {
        self.comparisons.iter().map(|one| size(one) / one.scale).fold(0.0, f64::max)
    }

    fn error(&self) -> f64 {
        self.largest(|one| (one.found - one.expected).abs())
    }

    fn estimate(&self) -> f64 {
        self.largest(|one| one.estimate)
    }
}

pub(super) fn run() -> Result<Findings> {
    let all = RUNS.par_iter().map(|&(name, solver)| trials(name, solver));
    let mut table = Table::new("case | solver | tolerance | status | error | estimate").noisy(2);
    let (mut panels, mut checks) = (Vec::new(), Vec::new());
    for ((name, solver), trials) in RUNS.into_iter().zip(all.collect::<Result<Vec<_>>>()?) {
        let name = name.rsplit('/').next().unwrap_or(name);
        let solver = solver.map_or(growth::SOLVER, Solver::name);
        for trial @ Trial { tolerance, status, .. } in &trials {
            let (error, estimate) = (trial.error(), trial.estimate());
            table.row(&format!(
                "{name} | {solver} | {tolerance:e} | {status:?} | {error:.0e} | {estimate:.0e}"
            ));
        }
        let held =
            trials.iter().flat_map(|t| t.comparisons.iter().map(|one| one.check(t.tolerance)));
        checks.extend(Check::worst(held));
        checks.extend(Check::worst(trials.iter().map(|trial| {
            let what = format!("the estimate of {solver} for {name}");
            Check::at_most(what, trial.estimate(), trial.tolerance)
        })));
        panels.push(panel(&trials).title(format!("{solver}: {name}")));
    }
    Ok(Findings::study(ABOUT, [table], Figure::grid(3, panels).panel_size(330, 250), checks))
}

fn trials(name: &str, solver: Option<Solver>) -> Result<Vec<Trial>> {
    let case = Case::read(&reference_data().join(format!("{name}.toml")))?;
    let trial = |tolerance: f64| {
        Ok(if let Some(solver) = solver {
            let run = solver.run(&case.posed, tolerance)?;
            Trial { tolerance, status: run.status, comparisons: run.intensities(&case)? }
        } else {
            let run = growth::Run::new(&case, tolerance)?;
            Trial { tolerance, status: run.growth.status, comparisons: run.positions()? }
        })
    };
    let tolerances = if solver.is_some() { tolerances } else { growth_tolerances }(&case.posed);
    tolerances.into_par_iter().map(trial).collect()
}

fn panel(trials: &[Trial]) -> Panel {
    let line =
        |size: fn(&Trial) -> f64| Series::line(trials.iter().map(|t| (t.tolerance, size(t))));
    let panel = Panel::new(Axis::log("tolerance"), Axis::log("relative error"))
        .series(line(|trial| trial.tolerance).label("tolerance").color(Color::GREY))
        .series(line(Trial::estimate).label("estimate").color(Color::nth(1)).with_markers())
        .series(line(Trial::error).label("true error").color(Color::nth(0)).with_markers());
    let floor = trials.first().map_or(0.0, |trial| trial.largest(|one| one.uncertainty));
    if floor > UNSEEN { panel.horizontal(floor, "reference") } else { panel }
}

//! The job `field`, and the points at which it is wanted.

use super::failure::{Failure, Outcome, of_flag};
use super::listener::{Listener, warn_of_each, watched};
use super::subject::Subject;
use super::values::{list, tolerance};
use crate::report::{plate_window, window};
use crate::words::place;
use crate::{Component, Crack, FieldPoints, InputError, Plate, Point, Report, Sample, Steps};
use plate_graph::{Condition, Places};
use std::sync::Arc;

/// The options of `field`.
#[derive(Debug, Clone, Default, PartialEq, clap::Args)]
#[command(next_help_heading = "Where")]
pub struct FieldOptions {
    /// One point. Repeat the flag for more
    #[arg(long, value_name = "X,Y", value_parser = list::<f64, 2>)]
    pub point: Vec<[f64; 2]>,
    /// The numbers of points across and up the window, edges included [default: about 40,000 in all]
    #[arg(long, value_name = "NX,NY", value_parser = counts)]
    pub grid: Option<[usize; 2]>,
    /// The lower left and the upper right corner of the grid [default: the plate, or around the cracks]
    #[arg(long, value_name = "X0,Y0,X1,Y1", value_parser = list::<f64, 4>)]
    pub window: Option<[f64; 4]>,
    /// What --plot shows
    #[arg(long, value_enum, default_value = "sigma_yy")]
    pub component: Component,
}

const MAX_GRID_POINTS: usize = 10_000_000;
const DEFAULT_GRID_POINTS: f64 = 40_000.0;
/// In an infinite plate, the default window reaches this part of the cracks' extent beyond them.
const MARGIN: f64 = 0.25;
/// A hole disturbs the stress over about its own width, so with holes the margin is wider.
const MARGIN_WITH_HOLES: f64 = 0.6;

fn counts(text: &str) -> Result<[usize; 2], &'static str> {
    list(text).map_err(|_| "expected two whole numbers with a comma between them")
}

impl Subject {
    /// The stress and the displacement. If the result is to be `plotted`, it gets a grid in any case.
    pub fn field(
        &self,
        options: &FieldOptions,
        plotted: bool,
        tol: f64,
        listener: &Arc<dyn Listener>,
    ) -> Outcome<Report> {
        let tolerance = tolerance(tol)?;
        self.check_component(options.component, self.has_displacements(listener)?)?;
        let points = options.points(&self.plate, plotted)?;
        let field = watched(&self.plate, "solving", listener).field(points.all(), tolerance);
        let field = field.map_err(|cause| self.refuse(cause))?;
        warn_of_each(listener, &field.warnings);
        warn_of_blanks(&self.plate, &points, &field.samples, listener);
        let report = Report::of_field(&self.plate, points, field, options.component);
        Ok(self.finished(report, tolerance))
    }

    fn check_component(&self, component: Component, has_displacements: bool) -> Outcome {
        if matches!(component, Component::Ux | Component::Uy) && !has_displacements {
            let cause = "a displacement needs --young and --poisson, or a [material]";
            return of_flag("--component", Err(cause));
        }
        Ok(())
    }
}

/// Warns of the listed points that have no value. A grid is expected to reach off the plate.
fn warn_of_blanks(
    plate: &Plate,
    points: &FieldPoints,
    samples: &[Option<Sample>],
    listener: &Arc<dyn Listener>,
) {
    let graph = &plate.graph;
    let walls = Places::among(graph, |edge| matches!(edge.condition, Condition::Wall(_)));
    let has_walls = plate.setup.outline.is_some() || !plate.setup.holes.is_empty();
    // A point on a wall is in the plate, though rounding may put it on the other side.
    let slack = 1e-9 * graph.diagonal.unwrap_or(0.0);
    let is_inside = |point: Point| {
        let point = point - graph.origin;
        !has_walls || walls.in_plate(point) || walls.nearest(point).is_some_and(|at| at.1 <= slack)
    };
    let blanks = |count: usize, inside: bool| {
        let listed = points.listed().iter().zip(samples).take(count);
        let blank = listed.filter(|(_, sample)| sample.is_none()).map(|(&point, _)| point);
        let mut blank = blank.filter(|&point| is_inside(point) == inside);
        blank.next().map(|first| (place(first), blank.count()))
    };
    let singular = if has_walls { "on a crack or at a singular point" } else { "on a crack" };
    let kinds = [
        (blanks(usize::MAX, true), singular),
        (blanks(points.singles(), false), "outside the plate"),
    ];
    for (found, whereabouts) in kinds {
        let no_value = format!("{whereabouts}, where the field has no value");
        match found {
            None => {}
            Some((first, 0)) => listener.warn(&format!("the point {first} lies {no_value}")),
            Some((first, more)) => {
                listener.warn(&format!("{} points lie {no_value}; the first is {first}", more + 1));
            }
        }
    }
}

impl FieldOptions {
    fn points(&self, plate: &Plate, plotted: bool) -> Outcome<FieldPoints> {
        let finite = |value| of_flag("--point", InputError::finite("each value", value));
        let singles = self.point.iter().map(|&[x, y]| Ok(Point::new(finite(x)?, finite(y)?)));
        let singles = singles.collect::<Outcome<Vec<Point>>>()?;
        let [xs, ys] = if plotted || self.grid.is_some() || self.window.is_some() {
            self.grid_lines(plate)?
        } else if singles.is_empty() {
            let cause = "no points were given; give --point X,Y, or --grid NX,NY, or --plot";
            return Err(Failure::bad(cause));
        } else {
            Default::default()
        };
        let only_drawn = plotted && !singles.is_empty() && self.grid.is_none();
        let points = FieldPoints::new(singles, xs, ys);
        Ok(if only_drawn { points.with_grid_unlisted() } else { points })
    }

    /// The x of each column, and the y of each row.
    fn grid_lines(&self, plate: &Plate) -> Outcome<[Vec<f64>; 2]> {
        let [x0, y0, x1, y1] = self.window.unwrap_or_else(|| default_window(plate));
        for value in [x0, y0, x1, y1] {
            of_flag("--window", InputError::finite("each value", value))?;
        }
        let is_open = |from: f64, to: f64, axis: usize| {
            from < to || (from == to && self.grid.is_some_and(|counts| counts[axis] == 1))
        };
        if !(is_open(x0, x1, 0) && is_open(y0, y1, 1)) {
            return Err(Failure::bad(
                "--window: the order is X0,Y0,X1,Y1, in which X0 must be less than X1, and Y0 less \
                 than Y1; they may be equal along an axis that has a single point",
            ));
        }
        let [nx, ny] = self.grid.unwrap_or_else(|| {
            let shape = ((x1 - x0) / (y1 - y0)).sqrt().clamp(0.1, 10.0);
            // Even counts keep the grid off a line of symmetry, where cracks often lie.
            [shape, 1.0 / shape].map(|side| 2 * (0.5 * side * DEFAULT_GRID_POINTS.sqrt()) as usize)
        });
        if nx.saturating_mul(ny) > MAX_GRID_POINTS {
            let cause = format!("the limit is ten million ({MAX_GRID_POINTS}) points in a grid");
            return of_flag("--grid", Err(cause));
        }
        // The cells of a figure's own grid tile the plate, so their middles keep off its outline.
        let tiles = self.grid.is_none() && self.window.is_none() && plate.setup.outline.is_some();
        let line = |from: f64, to: f64, count: usize| {
            let inset = if tiles { 0.5 * (to - from) / count as f64 } else { 0.0 };
            of_flag("--grid", Steps::new(from + inset, to - inset, count))
        };
        Ok([line(x0, x1, nx)?, line(y0, y1, ny)?].map(|steps| steps.values()))
    }
}

fn default_window(plate: &Plate) -> [f64; 4] {
    match (&plate.setup.outline, plate.setup.holes.is_empty()) {
        (Some(_), _) => plate_window(plate, 0.0),
        (None, false) => plate_window(plate, MARGIN_WITH_HOLES),
        (None, true) => window(plate.cracks().iter().flat_map(Crack::outline), MARGIN),
    }
}

//! The figure of a growth: the paths in the plate, K_I along them, and where the problem has them,
//! the cycles and the curve of load against displacement.

use super::common::Names;
use crate::report::drawing::{self, xy};
use crate::{Entry, Grown, PathPoint, Plan, Plate, Point, TipPath};
use figures::{Axis, Color, Figure, Panel, Series, Text};

/// Up to this many tips have a colour each, and a name in the legend.
const COLORED: usize = 6;
/// Up to this many tips, those that grew most, have a letter at their path and at their curves.
const LETTERED: usize = 12;
/// A curve of fewer points than this shows them as markers.
const SPARSE: usize = 8;
/// The axis of K_I is logarithmic if that rises to so many times its start.
const STEEP: f64 = 15.0;

pub(super) fn figure(plate: &Plate, names: &Names, plan: &Plan, grown: &Grown) -> Figure {
    let moved = Moved::of(&grown.growth.paths, names);
    let mut view = drawing::with_body(drawing::to_scale(), plate);
    if !grown.was_interrupted() {
        view = drawing::with_sketched_zones(view, &grown.plate);
    }
    view = view.series(drawing::plate_cracks(plate).label("initial cracks"));
    let width = drawing::line_width(plate.cracks().len());
    let mut panels = vec![moved.draw(view, width.max(1.2), drawing::grown_path, false)];

    let mut curves = |x: &str, y: Axis, point: fn(&PathPoint) -> (f64, f64)| {
        let empty = Panel::new(Axis::linear(x), y).height_percent(36);
        let along = |path: &TipPath| path.points.iter().map(point).collect();
        panels.push(moved.draw(empty, 2.0, along, true));
    };
    curves("arc length grown, s", k_axis(&grown.growth.paths), |point| (point.s, point.k_i));
    if plan.paris.is_some() {
        curves("cycles", Axis::linear("arc length grown, s"), |point| {
            (point.cycles.unwrap_or(f64::NAN), point.s)
        });
    }
    if plan.toughness.is_some() {
        panels.extend(load_curve(plate, &grown.growth.paths));
    }
    Figure::grid(1, panels).panel_size(640, 440)
}

/// K_I grows without bound as a ligament closes, which would flatten the rest of a linear curve.
fn k_axis(paths: &[TipPath]) -> Axis {
    const LABEL: &str = "K_{I} (stress·√length)";
    let moved = || paths.iter().filter(|path| drawing::length(path) > 0.0);
    let first = moved().map(|path| path.points[0].k_i).fold(0.0, f64::max);
    let all = || moved().flat_map(|path| &path.points).map(|point| point.k_i);
    let soars = all().any(|k| k > STEEP * first) && all().all(|k| k > 0.0);
    if soars { Axis::log(LABEL) } else { Axis::linear(LABEL) }
}

/// The paths of the tips that moved.
struct Moved<'a> {
    /// Those that are told apart, in the order of the tips, each with its letter and its name.
    lettered: Vec<(&'a TipPath, char, String)>,
    others: Vec<&'a TipPath>,
}

impl<'a> Moved<'a> {
    fn of(paths: &'a [TipPath], names: &Names) -> Self {
        let mut moved = Vec::from_iter(paths.iter().filter(|path| drawing::length(path) > 0.0));
        moved.sort_by(|a, b| drawing::length(b).total_cmp(&drawing::length(a)));
        let others = moved.split_off(if moved.len() > LETTERED { COLORED } else { moved.len() });
        moved.sort_by_key(|path| path.id);
        let lettered = moved.into_iter().zip('A'..);
        let lettered = lettered.map(|(path, letter)| (path, letter, names.tip_label(path.id)));
        Self { lettered: lettered.collect(), others }
    }

    /// Adds the `line` of each path. The lines in the plate are named in the legend. The `curves`
    /// of twin tips coincide, so half of those are dashed, which lets both show.
    fn draw(
        &self,
        mut panel: Panel,
        width: f64,
        line: impl Fn(&TipPath) -> Vec<(f64, f64)>,
        curves: bool,
    ) -> Panel {
        if !self.others.is_empty() {
            let others = Series::lines(self.others.iter().map(|path| line(path)));
            let others = others.color(Color::GREY).width(0.5 * width);
            panel = panel.series(if curves { others } else { others.label("other paths") });
        }
        let count = self.lettered.len();
        for (i, (path, letter, name)) in self.lettered.iter().enumerate() {
            let points = line(path);
            if let Some(&end) = points.last().filter(|_| count > 1) {
                panel = panel.tag(end, letter.to_string());
            }
            let sparse = points.len() < SPARSE;
            let mut series = Series::line(points).color(Color::nth(i)).width(width);
            if curves {
                series = if 2 * i >= count { series.dashed() } else { series };
                series = if sparse { series.with_markers() } else { series };
            } else {
                let name = if count > 1 { format!("{letter}: {name}") } else { name.clone() };
                series = series.label(Text::plain(&name));
            }
            panel = panel.series(series);
        }
        panel
    }
}

/// The load against the displacement of the supports, if those move against each other.
///
/// The supports move by u_i and bear the forces f_i, for the load as given. The displacement δ is
/// their travel relative to one another, and the load P is its conjugate: P·δ = Σ f_i·u_i. Growth
/// goes on at λδ and λP, where λ is the load factor. So the curve rises straight from the origin to
/// the start of growth, and turns back wherever λ falls.
fn load_curve(plate: &Plate, paths: &[TipPath]) -> Option<Panel> {
    let held = |support| match support {
        Entry::Edge(edge) => [plate.setup.edges[edge].u_x, plate.setup.edges[edge].u_y],
        Entry::Hole(hole) => [plate.setup.holes[hole].u_x, plate.setup.holes[hole].u_y],
        _ => [None; 2],
    };
    let held: Vec<[Option<f64>; 2]> = plate.supports().into_iter().map(held).collect();
    let travel = |axis: usize| {
        let values = || held.iter().filter_map(|held| held[axis]);
        Some(values().reduce(f64::max)? - values().reduce(f64::min)?)
    };
    let travel = travel(0).unwrap_or(0.0).hypot(travel(1).unwrap_or(0.0));
    if travel == 0.0 {
        return None;
    }
    let load = |forces: &Vec<Point>| {
        let work = |(f, [x, y]): (&Point, &[Option<f64>; 2])| {
            f.re * x.unwrap_or(0.0) + f.im * y.unwrap_or(0.0)
        };
        forces.iter().zip(&held).map(work).sum::<f64>() / travel
    };
    let moments = paths.iter().flat_map(|path| path.points.iter().zip(&path.reactions));
    let mut moments = Vec::from_iter(moments.map(|(at, forces)| (at.load_factor, load(forces))));
    // Tips may take turns. Growth only softens the plate, which puts their points in order.
    if paths.len() > 1 {
        moments.sort_by(|a, b| b.1.total_cmp(&a.1));
    }
    let points = moments.iter().map(|&(factor, load)| xy(&(factor * Point::new(travel, load))));
    let curve = Series::line([(0.0, 0.0)].into_iter().chain(points)).color(Color::BLACK);
    let axes =
        (Axis::linear("displacement of the supports"), Axis::linear("load (force/thickness)"));
    Some(Panel::new(axes.0, axes.1).series(curve).height_percent(50))
}

//! The stress and the displacement at points or on a grid.

use crate::report::content::{Content, Report};
use crate::report::drawing::{self, xy};
use crate::report::output::{Cell, Geometry, Record, Row, Sheet, Table};
use crate::{Plate, PlateField, Point, Sample};
use figures::{Axis, Color, ColorScale, Figure, Grid, Panel, Series};
use std::io::{self, Write};

/// The stress is infinite at the tips, so this part of the cells lies beyond each end of the colours.
const PEAKS: f64 = 0.01;
/// A finite plate that the grid covers is drawn with this part of its extent around it, which is
/// the room that its loads take.
const ROOM_FOR_LOADS: f64 = 0.16;
/// A grid covers the plate if it comes within this part of its extent of each side.
const NEARLY_ALL: f64 = 1e-2;

/// What the figure of a field shows.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Component {
    /// The stress σxx
    #[cfg_attr(feature = "cli", value(name = "sigma_xx", alias = "sigma-xx"))]
    SigmaXx,
    /// The stress σyy
    #[default]
    #[cfg_attr(feature = "cli", value(name = "sigma_yy", alias = "sigma-yy"))]
    SigmaYy,
    /// The stress σxy
    #[cfg_attr(feature = "cli", value(name = "sigma_xy", alias = "sigma-xy"))]
    SigmaXy,
    /// The larger principal stress
    #[cfg_attr(feature = "cli", value(name = "sigma_1", alias = "sigma-1"))]
    Sigma1,
    /// The displacement along x
    #[cfg_attr(feature = "cli", value(name = "u_x", alias = "u-x"))]
    Ux,
    /// The displacement along y
    #[cfg_attr(feature = "cli", value(name = "u_y", alias = "u-y"))]
    Uy,
}

impl Component {
    fn of(self, sample: &Option<Sample>) -> Option<f64> {
        let Sample { stress, displacement, .. } = sample.as_ref()?;
        match self {
            Self::SigmaXx => Some(stress.xx),
            Self::SigmaYy => Some(stress.yy),
            Self::SigmaXy => Some(stress.xy),
            Self::Sigma1 => Some(stress.mean() + stress.deviator().norm()),
            Self::Ux => displacement.map(|u| u.re),
            Self::Uy => displacement.map(|u| u.im),
        }
    }

    fn label(self) -> &'static str {
        match self {
            Self::SigmaXx => "stress σ_{xx}",
            Self::SigmaYy => "stress σ_{yy}",
            Self::SigmaXy => "stress σ_{xy}",
            Self::Sigma1 => "larger principal stress σ_{1}",
            Self::Ux => "displacement u_{x}",
            Self::Uy => "displacement u_{y}",
        }
    }
}

/// The points of a field: single ones, and then a grid from its bottom row up, with x varying
/// fastest.
#[derive(Debug, Clone, PartialEq)]
pub struct FieldPoints {
    points: Vec<Point>,
    xs: Vec<f64>,
    ys: Vec<f64>,
    /// How many of the points are listed. The rest serve only the figure.
    listed: usize,
}

impl FieldPoints {
    /// The `singles`, and the grid with the columns `xs` and the rows `ys`. Either may be empty.
    pub fn new(singles: Vec<Point>, xs: Vec<f64>, ys: Vec<f64>) -> Self {
        let mut points = singles;
        points.reserve_exact(xs.len() * ys.len());
        points.extend(ys.iter().flat_map(|&y| xs.iter().map(move |&x| Point::new(x, y))));
        Self { listed: points.len(), points, xs, ys }
    }

    /// Keeps the grid for the figure, and leaves it out of tables and records.
    #[cfg(feature = "cli")]
    pub(crate) fn with_grid_unlisted(self) -> Self {
        Self { listed: self.singles(), ..self }
    }

    /// All the points, as [`Plate::field`] takes them.
    pub fn all(&self) -> &[Point] {
        &self.points
    }

    /// The points that tables and records list.
    pub(crate) fn listed(&self) -> &[Point] {
        &self.points[..self.listed]
    }

    pub(crate) fn singles(&self) -> usize {
        self.points.len() - self.xs.len() * self.ys.len()
    }
}

impl Report {
    /// The result of [`Plate::field`] on this plate, whose figure shows `component`.
    ///
    /// # Panics
    ///
    /// If `field` has not one sample for each of [`FieldPoints::all`].
    pub fn of_field(
        plate: &Plate,
        points: FieldPoints,
        field: PlateField,
        component: Component,
    ) -> Self {
        let PlateField { samples, status, .. } = field;
        assert_eq!(points.all().len(), samples.len(), "the field is that of other points");
        Self::about(plate, Sampled { plate: plate.unwatched(), points, samples, component }, status)
    }
}

struct Sampled {
    plate: Plate,
    points: FieldPoints,
    samples: Vec<Option<Sample>>,
    component: Component,
}

impl Content for Sampled {
    fn sheet(&self) -> Sheet<'_> {
        let FieldPoints { points, xs, ys, listed } = &self.points;
        let singles = self.points.singles();
        let rows = if *listed > singles { ys.len() } else { 0 };
        Sheet {
            keys: record((&Point::ZERO, &None)).iter().map(|entry| entry.0).collect(),
            geometry: Geometry::Grid { singles, columns: xs.len(), rows },
            ..Sheet::new("points", *listed, |i| record((&points[i], &self.samples[i])))
        }
    }

    fn for_people(&self, out: &mut dyn Write, table: &Table) -> io::Result<()> {
        let listed = self.points.listed().iter().zip(&self.samples);
        table.write(out, listed.map(|found| row(found, self.plate.graph.material.is_some())))
    }

    fn figure(&self) -> Figure {
        let FieldPoints { xs, ys, .. } = &self.points;
        match xs.len().min(ys.len()) {
            0 => Figure::new(self.dots()).panel_size(560, 560),
            1 => Figure::new(self.profile()),
            _ => Figure::new(self.map()).panel_size(560, 560),
        }
    }
}

impl Sampled {
    fn values(&self) -> impl Iterator<Item = Option<f64>> {
        self.samples.iter().map(|sample| self.component.of(sample))
    }

    /// A component that is well represented on both sides of 0 gets white at 0.
    fn color_scale(&self) -> ColorScale {
        let count = |sign: f64| self.values().flatten().filter(|&v| sign * v > 0.0).count();
        let [above, below] = [1.0, -1.0].map(count);
        let label = self.component.label();
        let is_mixed = 5 * above.min(below) > above + below;
        if is_mixed { ColorScale::diverging(label) } else { ColorScale::sequential(label) }
            .trimmed(PEAKS)
    }

    fn dots(&self) -> Panel {
        let dots = self.points.all().iter().zip(self.values());
        let dots = dots.map(|(point, value)| (point.re, point.im, value.unwrap_or(f64::NAN)));
        let panel = drawing::with_body(drawing::to_scale(), &self.plate);
        panel.series(drawing::plate_cracks(&self.plate)).dots(dots, self.color_scale())
    }

    fn profile(&self) -> Panel {
        let FieldPoints { xs, ys, .. } = &self.points;
        let (name, along) = if ys.len() == 1 { ("x", xs) } else { ("y", ys) };
        let values = self.values().skip(self.points.singles());
        let profile = along.iter().zip(values).map(|(&at, value)| (at, value.unwrap_or(f64::NAN)));
        let panel = Panel::new(Axis::linear(name), Axis::linear(self.component.label()));
        panel.series(Series::line(profile))
    }

    fn map(&self) -> Panel {
        let (FieldPoints { points, xs, ys, .. }, plate) = (&self.points, &self.plate);
        let singles = self.points.singles();
        let sample = |i: usize, j: usize| &self.samples[singles + j * xs.len() + i];
        // A cell whose middle is off the plate may still reach onto it, and takes the value of a
        // neighbour. The part that is off the plate is whitened afterward.
        let value = |i: usize, j: usize| {
            let near =
                |at: usize, count: usize| [at, at.saturating_sub(1), (at + 1).min(count - 1)];
            let around =
                near(j, ys.len()).into_iter().flat_map(|j| near(i, xs.len()).map(|i| (i, j)));
            self.component.of(around.map(|(i, j)| sample(i, j)).find(|found| found.is_some())?)
        };
        let mut view =
            drawing::window([points[singles], points[points.len() - 1]].into_iter(), 0.0);
        let mut panel = drawing::to_scale();
        let [x0, y0, x1, y1] = drawing::plate_window(plate, -NEARLY_ALL);
        if plate.graph.diagonal.is_some()
            && (view[0] <= x0 && view[1] <= y0 && view[2] >= x1 && view[3] >= y1)
        {
            view = drawing::plate_window(plate, ROOM_FOR_LOADS);
            panel = drawing::view_of(view);
        }
        let panel = panel.map(Grid::from_fn(xs, ys, value), self.color_scale());
        let panel =
            drawing::with_sketched_zones(drawing::with_outside_blank(panel, plate, view), plate);
        let asked = Series::markers(points[..singles].iter().map(xy)).color(Color::BLACK);
        panel.series(drawing::plate_cracks(plate)).series(asked)
    }
}

fn record((point, sample): (&Point, &Option<Sample>)) -> Record {
    vec![
        ("x", point.re.into()),
        ("y", point.im.into()),
        ("sigma_xx", Component::SigmaXx.of(sample).into()),
        ("sigma_yy", Component::SigmaYy.of(sample).into()),
        ("sigma_xy", Component::SigmaXy.of(sample).into()),
        ("u_x", Component::Ux.of(sample).into()),
        ("u_y", Component::Uy.of(sample).into()),
        ("error", sample.as_ref().map(|sample| sample.error).into()),
    ]
}

fn row((point, sample): (&Point, &Option<Sample>), displaced: bool) -> Row {
    let stress = sample.map_or(0.0, |at| at.stress.mean().abs() + at.stress.deviator().norm());
    let displacement = sample.and_then(|at| at.displacement).map_or(0.0, |u| u.norm());
    let cell = |component: Component, whole| Cell::Part(component.of(sample), whole);
    let mut row = vec![
        ("x", Cell::Exact(point.re)),
        ("y", Cell::Exact(point.im)),
        ("σxx", cell(Component::SigmaXx, stress)),
        ("σyy", cell(Component::SigmaYy, stress)),
        ("σxy", cell(Component::SigmaXy, stress)),
        ("error of σ", Cell::Error(sample.as_ref().map(|sample| sample.error))),
    ];
    if displaced {
        row.push(("u_x", cell(Component::Ux, displacement)));
        row.push(("u_y", cell(Component::Uy, displacement)));
    }
    row
}

//! The opening and the slip along cracks.

use super::common::{Names, state_name, state_word};
use crate::report::content::{Content, Report};
use crate::report::drawing::{self, xy};
use crate::report::output::{Cell, Geometry, Record, Row, Sheet, Table, Value};
use crate::{FacePoint, Plate, PlateOpenings};
use figures::{Axis, Color, ColorScale, Figure, Panel, Series, Text};
use std::f64::consts::PI;
use std::io::{self, Write};

/// Up to this many cracks get a curve each. More are shown by colour on the map.
const CURVES: usize = 6;
/// A curve is drawn through this many points, whichever were listed.
const CURVE_POINTS: u32 = 120;
/// Up to this many listed points are marked on the curves.
const MARKED: usize = 130;
/// An axis spans at least this part of its scale, so that the error of a rough solve shows as a
/// flat line and not as a result.
const FLAT: f64 = 1e-2;

impl Report {
    /// The result of [`Plate::opening`] on this plate.
    pub fn of_openings(plate: &Plate, openings: PlateOpenings) -> Self {
        let (PlateOpenings { points, status, .. }, names) = (openings, Names::of(plate));
        let has_contact = plate.has_contact();
        Self::about(plate, Faces { plate: plate.unwatched(), names, has_contact, points }, status)
    }
}

struct Faces {
    plate: Plate,
    names: Names,
    has_contact: bool,
    points: Vec<FacePoint>,
}

impl Faces {
    fn record(&self, point: &FacePoint) -> Record {
        let mut record = vec![("crack", Value::Count(point.crack))];
        record.extend(self.names.id_entry(point.crack));
        record.extend([
            ("s", point.s.into()),
            ("x", point.position.re.into()),
            ("y", point.position.im.into()),
            ("opening", point.opening.into()),
            ("slip", point.slip.into()),
            ("error", point.opening.map(|_| point.error).into()),
        ]);
        if self.has_contact {
            record.push(("state", state_word(point.state)));
            record.push(("contact_pressure", point.contact_pressure.into()));
        }
        record
    }

    /// `largest` is the largest jump, which sets the decimals of both its components.
    fn row(&self, point: &FacePoint, largest: f64) -> Row {
        let size = self.plate.graph.crack_lengths[point.crack];
        let jump = |part: Option<f64>| Cell::Position(part.unwrap_or(f64::NAN), largest);
        let mut row = vec![("crack", Cell::Exact(point.crack as f64))];
        row.extend(self.names.id_cell(point.crack));
        row.extend([
            ("s", point.s.into()),
            ("x", Cell::Position(point.position.re, size)),
            ("y", Cell::Position(point.position.im, size)),
            ("opening", jump(point.opening)),
            ("slip", jump(point.slip)),
            ("error", Cell::Error(point.opening.map(|_| point.error))),
        ]);
        if self.has_contact {
            row.push(("state", Cell::text(point.state.map_or("-", state_name))));
            row.push(("contact pressure", point.contact_pressure.into()));
        }
        row
    }

    /// Rough values all along the cracks, closer together at their ends, where the jump goes as a
    /// root, and on both sides of each kink and junction.
    fn sketch(&self, cracks: &[usize]) -> Vec<FacePoint> {
        let mut places = Vec::new();
        for &crack in cracks {
            let [from, to] = self.plate.span(crack).unwrap_or_default();
            let share = |i| 0.5 - 0.5 * (PI * f64::from(i) / f64::from(CURVE_POINTS)).cos();
            let mut lengths =
                Vec::from_iter((1..CURVE_POINTS).map(|i| from + share(i) * (to - from)));
            lengths
                .extend(self.plate.graph.courses[crack].iter().flat_map(|leg| [leg.from, leg.to]));
            lengths.sort_by(f64::total_cmp);
            lengths.dedup();
            places.extend(lengths.into_iter().map(|s| (crack, s)));
        }
        places.retain(|&(crack, s)| self.plate.reaches(crack, s));
        let found = self.plate.opening(&places, crate::plate::sketch_tolerance());
        found.map_or_else(|_| self.points.clone(), |found| found.points)
    }

    /// One value against the arc length, for each of the `cracks`. `scale` is the size of its kind.
    fn curves(
        &self,
        cracks: &[usize],
        sketch: &[FacePoint],
        label: &str,
        value: fn(&FacePoint) -> Option<f64>,
        scale: f64,
    ) -> Panel {
        let (axis, least) = (Axis::linear(label), FLAT * scale);
        let is_flat = sketch.iter().filter_map(value).all(|value| value.abs() < least);
        let axis = if is_flat && least > 0.0 { axis.range(-least, least) } else { axis };
        let empty = Panel::new(Axis::linear("arc length, s"), axis);
        let empty = empty.horizontal(0.0, "").height_percent(40);
        cracks.iter().enumerate().fold(empty, |panel, (i, &crack)| {
            let of = |points: &[FacePoint]| {
                let own = points.iter().filter(|point| point.crack == crack);
                Vec::from_iter(own.map(|point| (point.s, value(point).unwrap_or(f64::NAN))))
            };
            let name = Text::plain(&self.names.crack_label(crack));
            let listed = if self.points.len() <= MARKED { of(&self.points) } else { Vec::new() };
            let curve = Series::line(of(sketch)).color(Color::nth(i)).label(name);
            panel.series(curve).series(Series::markers(listed).color(Color::nth(i)))
        })
    }
}

fn largest_jump(points: &[FacePoint]) -> f64 {
    let jumps = points.iter().flat_map(|point| [point.opening, point.slip]).flatten();
    jumps.map(f64::abs).fold(0.0, f64::max)
}

impl Content for Faces {
    fn sheet(&self) -> Sheet<'_> {
        Sheet {
            keys: vec!["crack", "s", "x", "y", "opening", "slip", "error"],
            geometry: Geometry::Points,
            ..Sheet::new("points", self.points.len(), |i| self.record(&self.points[i]))
        }
    }

    fn for_people(&self, out: &mut dyn Write, table: &Table) -> io::Result<()> {
        let largest = largest_jump(&self.points);
        table.write(out, self.points.iter().map(|point| self.row(point, largest)))
    }

    fn figure(&self) -> Figure {
        let mut cracks = Vec::from_iter(self.points.iter().map(|point| point.crack));
        cracks.sort_unstable();
        cracks.dedup();
        let view = drawing::with_body(drawing::to_scale(), &self.plate);
        let view = drawing::with_sketched_zones(view, &self.plate);
        if cracks.len() > CURVES {
            let view =
                view.series(drawing::plate_cracks(&self.plate).color(Color::GREY).width(0.6));
            let dot = |p: &FacePoint| (p.position.re, p.position.im, p.opening.unwrap_or(f64::NAN));
            let scale = ColorScale::sequential("opening (length)");
            let view = view.dots(self.points.iter().map(dot), scale).largest_dot(5.0);
            return Figure::new(view).panel_size(760, 760);
        }
        let mut view = view.series(drawing::plate_cracks(&self.plate));
        let sketch = self.sketch(&cracks);
        for &crack in &cracks {
            if let Some(first) = sketch.iter().find(|point| point.crack == crack && point.s >= 0.0)
            {
                let text = format!(
                    "{}, s = {}",
                    self.names.crack_label(crack),
                    crate::words::rounded(first.s, 3)
                );
                view = view.tag(xy(&first.position), Text::plain(&text));
            }
        }
        let (jump, load) = (largest_jump(&sketch), self.plate.setup.load.largest());
        let mut panels = vec![
            view.height_percent(80),
            self.curves(&cracks, &sketch, "opening (length)", |point| point.opening, jump),
            self.curves(&cracks, &sketch, "slip (length)", |point| point.slip, jump),
        ];
        if self.has_contact {
            panels.push(self.curves(
                &cracks,
                &sketch,
                "contact pressure",
                |p| p.contact_pressure,
                load,
            ));
        }
        Figure::grid(1, panels).panel_size(640, 400)
    }
}

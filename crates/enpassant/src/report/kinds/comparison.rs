//! Traces beside the true paths.

use super::common::Names;
use crate::plate::was_interrupted;
use crate::report::content::{Content, Report};
use crate::report::drawing::{self, xy};
use crate::report::output::{Cell, Record, Row, Sheet, Table, Value};
use crate::{Comparison, Plate, Point, TraceFit};
use figures::{Axis, Color, Figure, Panel, Series, Text};
use std::io::{self, Write};

/// A trace is drawn through at most about this many of its points.
const POINTS_DRAWN: usize = 2000;
/// The view reaches this part of the traces' extent beyond them.
const MARGIN: f64 = 0.2;

/// A simulated or measured path, with what a report calls it.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct NamedTrace {
    /// The name of its file, or any other.
    pub file: String,
    /// What tells it from the other traces of that file.
    pub id: Option<String>,
    /// Its points.
    pub points: Vec<Point>,
}

impl NamedTrace {
    /// The only trace of `file`.
    pub fn new(file: impl Into<String>, points: Vec<Point>) -> Self {
        Self { file: file.into(), id: None, points }
    }

    /// Its file and its id, for a message or a legend.
    pub(crate) fn name(&self) -> String {
        match &self.id {
            Some(id) => format!("{} ({})", self.file, crate::report::output::clipped(id, 40)),
            None => self.file.clone(),
        }
    }
}

impl Report {
    /// The result of [`Plate::compare`] on this plate, for the points of these traces in order.
    pub fn of_comparison(plate: &Plate, traces: Vec<NamedTrace>, result: Comparison) -> Self {
        let (status, interrupted) = (result.status, was_interrupted(&result.growth));
        let compared =
            Compared { plate: plate.unwatched(), names: Names::of(plate), traces, result };
        Self::about(plate, compared, status).interrupted_if(interrupted)
    }
}

struct Compared {
    plate: Plate,
    names: Names,
    traces: Vec<NamedTrace>,
    result: Comparison,
}

impl Compared {
    fn fits(&self) -> impl Iterator<Item = (&NamedTrace, &TraceFit)> + Clone {
        self.traces.iter().zip(&self.result.traces)
    }

    fn record(&self, trace: &NamedTrace, fit: &TraceFit) -> Record {
        let mut record = vec![("file", Value::text(&trace.file))];
        record.extend(self.names.tip_record(fit.tip));
        record.extend([
            ("max_distance", fit.max_distance.into()),
            ("rms_distance", fit.rms_distance.into()),
            ("error", fit.error.into()),
            ("length", fit.length.into()),
            ("relative_distance", fit.relative_distance().into()),
        ]);
        if self.traces.iter().any(|trace| trace.id.is_some()) {
            record.push(("trace", trace.id.as_ref().map_or(Value::Missing, Value::text)));
        }
        record
    }

    fn row(&self, trace: &NamedTrace, fit: &TraceFit) -> Row {
        let mut row = vec![("file", Cell::Text(trace.name()))];
        row.extend(self.names.tip_row(fit.tip));
        row.extend([
            ("max distance", Cell::Measure(fit.max_distance)),
            ("RMS distance", Cell::Measure(fit.rms_distance)),
            ("max over length grown", Cell::Percent(fit.relative_distance())),
            ("error of the true path", Cell::Error(Some(fit.error))),
        ]);
        row
    }
}

impl Content for Compared {
    fn sheet(&self) -> Sheet<'_> {
        Sheet::new("traces", self.fits().count(), |i| {
            self.record(&self.traces[i], &self.result.traces[i])
        })
    }

    fn for_people(&self, out: &mut dyn Write, table: &Table) -> io::Result<()> {
        table.write(out, self.fits().map(|(trace, fit)| self.row(trace, fit)))
    }

    fn figure(&self) -> Figure {
        let points = self.traces.iter().flat_map(|trace| &trace.points);
        let view = drawing::view_of(drawing::window(points.copied(), MARGIN));
        let initial = drawing::plate_cracks(&self.plate).color(Color::GREY).label("initial cracks");
        let truth = drawing::grown_paths(&self.result.growth).color(Color::BLACK).width(1.2);
        let mut view = drawing::with_bare_body(view, &self.plate).series(initial);
        let mut apart = Panel::new(
            Axis::linear("distance from the initial tip"),
            Axis::linear("distance from the truth"),
        )
        .horizontal(0.0, "");
        for (i, (trace, fit)) in self.fits().enumerate() {
            let (name, points) = (Text::plain(&trace.name()), &trace.points);
            let every = points.len().div_ceil(POINTS_DRAWN).max(1);
            let style = |series: Series| series.color(Color::nth(i)).label(name.clone());
            let tip = self.plate.cracks()[fit.tip.crack].tip(fit.tip.end).origin;
            let distances =
                points.iter().zip(&fit.distances).map(|(point, &d)| ((point - tip).norm(), d));
            view = view.series(style(Series::markers(points.iter().step_by(every).map(xy))));
            apart = apart.series(style(Series::markers(distances.step_by(every))));
        }
        Figure::grid(1, [view.series(truth.label("true paths")), apart.height_percent(40)])
            .panel_size(640, 400)
    }
}

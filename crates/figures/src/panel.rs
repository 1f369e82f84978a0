//! One pair of axes and what is drawn between them.

use crate::axis::Span;
use crate::canvas::{Anchor, Canvas, Pen};
use crate::frame::{Frame, LABEL_SIZE};
use crate::legend::Entry;
use crate::shading::{Shaded, Shading, outer_edges};
use crate::tags::{self, Tag};
use crate::ticks::TICK_SIZE;
use crate::{Axis, Color, ColorScale, Grid, Series, Text};

const GUIDE_PEN: Pen = Pen { color: Color([90, 90, 90]), width: 0.9, dashes: "3 3" };
/// The free space beyond the data at each end of an axis, as a part of their extent.
const MARGIN: f64 = 0.05;
/// A box that takes the shape of its geometry keeps at least this part of each side.
const LEAST_SIDE: f64 = 0.4;

/// One pair of axes with their data. Series are drawn in the order given, over any colour map.
#[derive(Debug, Clone)]
pub struct Panel {
    x: Axis,
    y: Axis,
    title: Text,
    equal_scale: bool,
    height_share: f64,
    series: Vec<Series>,
    colors_taken: usize,
    shading: Option<Shading>,
    verticals: Vec<(f64, Text)>,
    horizontals: Vec<(f64, Text)>,
    tags: Vec<Tag>,
    largest_dot: f64,
}

impl Panel {
    /// An empty panel.
    pub fn new(x: Axis, y: Axis) -> Self {
        Self {
            x,
            y,
            title: Text::default(),
            equal_scale: false,
            height_share: 1.0,
            series: Vec::new(),
            colors_taken: 0,
            shading: None,
            verticals: Vec::new(),
            horizontals: Vec::new(),
            tags: Vec::new(),
            largest_dot: f64::INFINITY,
        }
    }

    /// Sets the line of text above the panel.
    #[must_use]
    pub fn title(self, title: impl Into<Text>) -> Self {
        Self { title: title.into(), ..self }
    }

    /// Gives a unit the same length on two linear axes, as geometry needs. The box shrinks, and then an
    /// axis shows more than it has to.
    #[must_use]
    pub fn equal_scale(self) -> Self {
        Self { equal_scale: true, ..self }
    }

    /// Gives the box only this many per cent, from 25 to 100, of the height that panels have.
    #[must_use]
    pub fn height_percent(self, percent: u8) -> Self {
        Self { height_share: f64::from(percent.clamp(25, 100)) / 100.0, ..self }
    }

    /// Adds a series.
    #[must_use]
    pub fn series(mut self, mut series: Series) -> Self {
        if series.color.is_none() {
            series.color = Some(Color::nth(self.colors_taken));
            self.colors_taken += 1;
        }
        self.series.push(series);
        self
    }

    /// Colours the cells of `grid`, in place of any earlier map or dots. The axes then show the
    /// grid alone, and cut off the series.
    #[must_use]
    pub fn map(self, grid: Grid, scale: ColorScale) -> Self {
        Self { shading: Some(Shading::new(Shaded::Cells(grid), scale)), ..self }
    }

    /// Draws a dot over the series for each (x, y, value), in place of any earlier map or dots.
    /// The more there are, the smaller they get.
    #[must_use]
    pub fn dots(self, dots: impl IntoIterator<Item = (f64, f64, f64)>, scale: ColorScale) -> Self {
        Self { shading: Some(Shading::new(Shaded::Dots(Vec::from_iter(dots)), scale)), ..self }
    }

    /// Keeps the dots at most this many pixels across, so that they hide less of the series.
    #[must_use]
    pub fn largest_dot(self, pixels: f64) -> Self {
        Self { largest_dot: pixels, ..self }
    }

    /// Writes `text` near the point (`x`, `y`), with a line to it. Tags keep clear of each other,
    /// and one that finds no room is left out, so give the most important first.
    #[must_use]
    pub fn tag(mut self, point: (f64, f64), text: impl Into<Text>) -> Self {
        self.tags.push(Tag { point, text: text.into() });
        self
    }

    /// Marks `x` with a dashed line. The label stands beside it, and may be empty.
    #[must_use]
    pub fn vertical(mut self, x: f64, label: impl Into<Text>) -> Self {
        self.verticals.push((x, label.into()));
        self
    }

    /// Marks `y` with a dashed line. The label stands above it, and may be empty.
    #[must_use]
    pub fn horizontal(mut self, y: f64, label: impl Into<Text>) -> Self {
        self.horizontals.push((y, label.into()));
        self
    }

    fn grid(&self) -> Option<&Grid> {
        match &self.shading.as_ref()?.shaded {
            Shaded::Cells(grid) => Some(grid),
            Shaded::Dots(_) => None,
        }
    }

    fn points(&self) -> Vec<(f64, f64)> {
        let mut points: Vec<_> = self.series.iter().flat_map(|s| s.runs.concat()).collect();
        if let Some(Shading { shaded: Shaded::Dots(dots), .. }) = &self.shading {
            points.extend(dots.iter().map(|dot| (dot.0, dot.1)));
        }
        let shown = |axis: &Axis, value: f64| {
            let within = |(a, b): (f64, f64)| (a.min(b)..=a.max(b)).contains(&value);
            value.is_finite() && (!axis.log || value > 0.0) && axis.range.is_none_or(within)
        };
        points.retain(|&(x, y)| shown(&self.x, x) && shown(&self.y, y));
        points
    }

    fn spans(&self) -> (Span, Span) {
        if let Some(grid) = self.grid() {
            let span = |axis: &Axis, at| axis.span(outer_edges(at, axis.log).into_iter(), 0.0);
            return (span(&self.x, &grid.xs), span(&self.y, &grid.ys));
        }
        let points = self.points();
        let xs = points.iter().map(|p| p.0).chain(self.verticals.iter().map(|v| v.0));
        let ys = points.iter().map(|p| p.1).chain(self.horizontals.iter().map(|h| h.0));
        let (mut x, mut y) = (self.x.span(xs, MARGIN), self.y.span(ys, MARGIN));
        // Geometry along one line has no extent across it, and must not get an arbitrary one.
        if self.equal_scale && !x.log && !y.log && points.len() > 1 {
            if self.y.range.is_none() && points.iter().all(|p| p.1 == points[0].1) {
                y = y.with_extent(MARGIN * x.extent());
            } else if self.x.range.is_none() && points.iter().all(|p| p.0 == points[0].0) {
                x = x.with_extent(MARGIN * y.extent());
            }
        }
        (x, y)
    }

    /// The box of this panel, at most `width` by `height`.
    pub(crate) fn frame(&self, width: f64, height: f64) -> Frame {
        let ((x, y), height) = (self.spans(), self.height_share * height);
        if !self.equal_scale || x.log || y.log {
            return Frame::new(x, y, width, height);
        }
        let per_pixel = (x.extent() / width).max(y.extent() / height);
        let width = (x.extent() / per_pixel).max(LEAST_SIDE * width);
        let height = (y.extent() / per_pixel).max(LEAST_SIDE * height);
        let (x, y) = (x.with_extent(width * per_pixel), y.with_extent(height * per_pixel));
        Frame::new(x, y, width, height)
    }

    pub(crate) fn room_above(&self) -> f64 {
        if self.title.is_empty() { 10.0 } else { 28.0 }
    }

    pub(crate) fn room_right(&self, frame: &Frame) -> f64 {
        self.shading.as_ref().map_or(frame.room_right(), |shading| shading.room(frame))
    }

    pub(crate) fn legend(&self) -> Vec<Entry> {
        let named = self.series.iter().filter(|series| !series.label.is_empty());
        named.map(|series| (series.label.clone(), series.look())).collect()
    }

    pub(crate) fn draw(&self, canvas: &mut Canvas, frame: &Frame) {
        let (rect, on_map) = (frame.rect, self.grid().is_some());
        match &self.shading {
            Some(shading) if on_map => shading.draw_cells(canvas, frame),
            _ => frame.draw_grid(canvas),
        }
        self.draw_guides(canvas, frame);
        for series in &self.series {
            canvas.clipped(rect, |canvas| series.draw_lines(canvas, frame, on_map));
            series.draw_markers(canvas, frame);
        }
        if let Some(shading) = &self.shading {
            shading.draw_dots(canvas, frame, self.largest_dot);
            shading.draw_bar(canvas, frame);
        }
        tags::draw(canvas, frame, &self.tags, &self.series);
        frame.draw_axes(canvas, &self.x.label, &self.y.label);
        let size = self.title.size_to_fit(LABEL_SIZE, rect.width + 40.0);
        let place = (rect.left + 0.5 * rect.width, rect.top - 9.0);
        canvas.text(&self.title, place, size, Anchor::Middle);
    }

    fn draw_guides(&self, canvas: &mut Canvas, frame: &Frame) {
        let (rect, mut baseline) = (frame.rect, frame.rect.top);
        for (x, label) in &self.verticals {
            let Some(x) = frame.column(*x) else { continue };
            canvas.line((x, rect.top), (x, rect.bottom()), GUIDE_PEN);
            // Each label has a line of its own, so those of close marks do not collide.
            baseline += if label.is_empty() { 0.0 } else { TICK_SIZE + 4.0 };
            if x + label.width(TICK_SIZE) + 8.0 <= rect.right() {
                canvas.text(label, (x + 4.0, baseline), TICK_SIZE, Anchor::Start);
            } else {
                canvas.text(label, (x - 4.0, baseline), TICK_SIZE, Anchor::End);
            }
        }
        for (y, label) in &self.horizontals {
            let Some(y) = frame.row(*y) else { continue };
            canvas.line((rect.left, y), (rect.right(), y), GUIDE_PEN);
            let baseline =
                if y - rect.top > TICK_SIZE + 6.0 { y - 4.0 } else { y + TICK_SIZE + 2.0 };
            canvas.text(label, (rect.right() - 5.0, baseline), TICK_SIZE, Anchor::End);
        }
    }
}

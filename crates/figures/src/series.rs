//! Lines and markers.

use crate::canvas::{Canvas, Outline, Pen, Pixel};
use crate::frame::Frame;
use crate::{Color, Text};

/// Points (x, y) that are drawn as lines, markers or both, with one entry in the legend.
///
/// Without a colour of its own, a series takes the next of [`Color::nth`]. Each colour has its own
/// shape of marker.
#[derive(Debug, Clone)]
pub struct Series {
    pub(crate) runs: Vec<Vec<(f64, f64)>>,
    pub(crate) label: Text,
    pub(crate) color: Option<Color>,
    width: f64,
    dashes: &'static str,
    joined: bool,
    mark: Option<Mark>,
    filled: bool,
}

/// What is drawn at the points of a series.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Mark {
    /// The shape that goes with its colour, at each point.
    Shape,
    /// A cross of this many pixels across, at each point.
    Cross(f64),
    /// The head of an arrow, at the end of each line.
    Head,
}

impl Series {
    /// A line through the points.
    pub fn line(points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self::lines([points])
    }

    /// Several separate lines that look alike.
    pub fn lines(lines: impl IntoIterator<Item = impl IntoIterator<Item = (f64, f64)>>) -> Self {
        Self {
            runs: lines.into_iter().map(Vec::from_iter).collect(),
            label: Text::default(),
            color: None,
            width: 1.7,
            dashes: "",
            joined: true,
            mark: None,
            filled: false,
        }
    }

    /// A marker at each point, with no line.
    pub fn markers(points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self { joined: false, ..Self::line(points).with_markers() }
    }

    /// A cross that is `pixels` wide at each point, with no line.
    pub fn crosses(points: impl IntoIterator<Item = (f64, f64)>, pixels: f64) -> Self {
        let mark = Some(Mark::Cross(if pixels > 0.0 { pixels.min(20.0) } else { 1.0 }));
        Self { joined: false, mark, ..Self::line(points) }
    }

    /// Arrows, each from its first point to its second.
    pub fn arrows(arrows: impl IntoIterator<Item = [(f64, f64); 2]>) -> Self {
        Self { mark: Some(Mark::Head), ..Self::lines(arrows) }
    }

    /// The area within these polygons, with no line around it. A polygon inside another is a hole.
    pub fn area(polygons: impl IntoIterator<Item = impl IntoIterator<Item = (f64, f64)>>) -> Self {
        Self { joined: false, filled: true, ..Self::lines(polygons) }
    }

    /// Adds a marker at each point of the line.
    #[must_use]
    pub fn with_markers(self) -> Self {
        Self { mark: Some(Mark::Shape), ..self }
    }

    /// Names the series in the legend. One without a name is not listed.
    #[must_use]
    pub fn label(self, label: impl Into<Text>) -> Self {
        Self { label: label.into(), ..self }
    }

    /// Sets the colour.
    #[must_use]
    pub fn color(self, color: Color) -> Self {
        Self { color: Some(color), ..self }
    }

    /// Sets the width of the line, in pixels. The default is 1.7.
    #[must_use]
    pub fn width(self, pixels: f64) -> Self {
        Self { width: if pixels > 0.0 { pixels.min(20.0) } else { self.width }, ..self }
    }

    /// Draws the line in dashes.
    #[must_use]
    pub fn dashed(self) -> Self {
        Self { dashes: "6 5", ..self }
    }

    /// Draws the line in dots.
    #[must_use]
    pub fn dotted(self) -> Self {
        Self { dashes: "0.5 4", ..self }
    }

    pub(crate) fn look(&self) -> Look {
        let color = self.color.unwrap_or(Color::BLACK);
        let pen = Pen { color, width: self.width, dashes: self.dashes };
        Look { pen, joined: self.joined, mark: self.mark, filled: self.filled }
    }

    /// Draws the lines, with a white rim if they lie on a colour map.
    pub(crate) fn draw_lines(&self, canvas: &mut Canvas, frame: &Frame, rimmed: bool) {
        if self.filled {
            let mut outline = Outline::default();
            self.runs.iter().for_each(|run| frame.enclose(run, &mut outline));
            canvas.area(&outline, self.look().pen.color);
        }
        if self.joined {
            let (mut outline, pen) = (Outline::default(), self.look().pen);
            self.runs.iter().for_each(|run| frame.trace(run, &mut outline));
            if rimmed {
                canvas.path(
                    &outline,
                    Pen { color: Color::WHITE, width: 1.7 * pen.width, ..pen },
                    None,
                );
            }
            canvas.path(&outline, pen, None);
        }
    }

    /// The straight parts of its lines, in pixels.
    pub(crate) fn segments(&self, frame: &Frame) -> impl Iterator<Item = [Pixel; 2]> {
        let pairs = self.runs.iter().filter(|_| self.joined).flat_map(|run| run.windows(2));
        pairs.filter_map(|two| Some([frame.place(two[0])?, frame.place(two[1])?]))
    }

    pub(crate) fn draw_markers(&self, canvas: &mut Canvas, frame: &Frame) {
        if self.mark == Some(Mark::Head) {
            let ends = |run: &Vec<_>| frame.place(*run.first()?).zip(frame.pixel(*run.last()?));
            return self.look().draw_heads(canvas, self.runs.iter().filter_map(ends));
        }
        let pixels = self.runs.iter().flatten().filter_map(|&point| frame.pixel(point));
        self.look().draw_markers(canvas, pixels);
    }
}

/// How a series appears, in its panel and in the legend.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Look {
    pen: Pen,
    joined: bool,
    mark: Option<Mark>,
    filled: bool,
}

/// The corners of the markers other than the circle, in pixels, with about the circle's area.
const SHAPES: [&[Pixel]; 4] = [
    &[(-2.6, -2.6), (2.6, -2.6), (2.6, 2.6), (-2.6, 2.6)],
    &[(0.0, -3.8), (3.4, 2.3), (-3.4, 2.3)],
    &[(0.0, -3.7), (3.3, 0.0), (0.0, 3.7), (-3.3, 0.0)],
    &[(0.0, 3.8), (3.4, -2.3), (-3.4, -2.3)],
];
const CIRCLE_RADIUS: f64 = 2.9;
/// The length and half the width of an arrow's head, in widths of its line.
const HEAD: (f64, f64) = (4.5, 1.7);

impl Look {
    /// Draws the sample of a legend, which runs for `length` to the right from (`x`, `y`).
    pub(crate) fn draw_sample(&self, canvas: &mut Canvas, (x, y): Pixel, length: f64) {
        if self.filled {
            let (mut patch, right) = (Outline::default(), x + length);
            patch.add_polygon(&[(x, y - 5.0), (right, y - 5.0), (right, y + 5.0), (x, y + 5.0)]);
            canvas.area(&patch, self.pen.color);
        }
        if self.joined {
            canvas.line((x, y), (x + length, y), self.pen);
        }
        match self.mark {
            Some(Mark::Head) => self.draw_heads(canvas, [((x, y), (x + length, y))].into_iter()),
            _ => self.draw_markers(canvas, [(x + 0.5 * length, y)].into_iter()),
        }
    }

    /// Draws a head on the end of each arrow. A short arrow gets a smaller one.
    fn draw_heads(&self, canvas: &mut Canvas, arrows: impl Iterator<Item = (Pixel, Pixel)>) {
        let mut heads = Outline::default();
        for ((x0, y0), (x, y)) in arrows {
            let length = (x - x0).hypot(y - y0);
            if length > 0.0 {
                let unit = self.pen.width.min(0.6 * length / HEAD.0) / length;
                let (dx, dy) = (unit * (x - x0), unit * (y - y0));
                let barb = |side: f64| {
                    (x - HEAD.0 * dx + side * HEAD.1 * dy, y - HEAD.0 * dy - side * HEAD.1 * dx)
                };
                heads.add_polygon(&[(x, y), barb(1.0), barb(-1.0)]);
            }
        }
        canvas.path(&heads, Pen::solid(self.pen.color, self.pen.width), Some(self.pen.color));
    }

    /// Markers on a solid line are filled. The others are open, so a line under them shows.
    fn draw_markers(&self, canvas: &mut Canvas, pixels: impl Iterator<Item = Pixel>) {
        let (color, mut outline) = (self.pen.color, Outline::default());
        match self.mark {
            Some(Mark::Shape) => {}
            Some(Mark::Cross(width)) => {
                for ((x, y), r) in pixels.map(|pixel| (pixel, 0.5 * width)) {
                    outline.add(&[(x - r, y - r), (x + r, y + r)]);
                    outline.add(&[(x - r, y + r), (x + r, y - r)]);
                }
                return canvas.path(&outline, Pen::solid(color, 0.22 * width), None);
            }
            Some(Mark::Head) | None => return,
        }
        let shape = color.index().and_then(|index| SHAPES.get(index.checked_sub(1)?));
        for (x, y) in pixels {
            match shape {
                Some(corners) => outline
                    .add_polygon(&corners.iter().map(|c| (x + c.0, y + c.1)).collect::<Vec<_>>()),
                None => outline.add_circle((x, y), CIRCLE_RADIUS),
            }
        }
        let filled = self.joined && self.pen.dashes.is_empty();
        canvas.path(&outline, Pen::solid(color, 1.2), filled.then_some(color));
    }
}

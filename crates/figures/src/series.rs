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
    marked: bool,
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
            marked: false,
        }
    }

    /// A marker at each point, with no line.
    pub fn markers(points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self { joined: false, ..Self::line(points).with_markers() }
    }

    /// Adds a marker at each point of the line.
    #[must_use]
    pub fn with_markers(self) -> Self {
        Self { marked: true, ..self }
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
        Look { pen, joined: self.joined, marked: self.marked }
    }

    /// Draws the lines, with a white rim if they lie on a colour map.
    pub(crate) fn draw_lines(&self, canvas: &mut Canvas, frame: &Frame, rimmed: bool) {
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

    pub(crate) fn draw_markers(&self, canvas: &mut Canvas, frame: &Frame) {
        let pixels = self.runs.iter().flatten().filter_map(|&point| frame.pixel(point));
        self.look().draw_markers(canvas, pixels);
    }
}

/// How a series appears, in its panel and in the legend.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Look {
    pub(crate) pen: Pen,
    pub(crate) joined: bool,
    pub(crate) marked: bool,
}

/// The corners of the markers other than the circle, in pixels, with about the circle's area.
const SHAPES: [&[Pixel]; 4] = [
    &[(-2.6, -2.6), (2.6, -2.6), (2.6, 2.6), (-2.6, 2.6)],
    &[(0.0, -3.8), (3.4, 2.3), (-3.4, 2.3)],
    &[(0.0, -3.7), (3.3, 0.0), (0.0, 3.7), (-3.3, 0.0)],
    &[(0.0, 3.8), (3.4, -2.3), (-3.4, -2.3)],
];
const CIRCLE_RADIUS: f64 = 2.9;

impl Look {
    /// Markers on a solid line are filled. The others are open, so a line under them shows.
    pub(crate) fn draw_markers(&self, canvas: &mut Canvas, pixels: impl Iterator<Item = Pixel>) {
        if !self.marked {
            return;
        }
        let color = self.pen.color;
        let shape = color.index().and_then(|index| SHAPES.get(index.checked_sub(1)?));
        let mut outline = Outline::default();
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

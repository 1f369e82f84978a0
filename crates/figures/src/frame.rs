//! The box of a panel: where values land in it, and the axes around it.

use crate::axis::Span;
use crate::canvas::{Anchor, Canvas, Outline, Pen, Pixel, Rect};
use crate::ticks::{TICK_SIZE, Ticks};
use crate::{Color, Text};

pub(crate) const LABEL_SIZE: f64 = 13.0;
pub(crate) const AXIS_PEN: Pen = Pen::solid(Color::BLACK, 0.8);
const GRID_PEN: Pen = Pen::solid(Color([232, 232, 232]), 0.7);
pub(crate) const TICK_LENGTH: f64 = 4.0;
/// The room below the box for the ticks and the label of the x axis.
pub(crate) const BELOW: f64 = 44.0;
/// Lines are cut this many pixels outside the box, so that their cut ends do not show.
const OVERHANG: f64 = 10.0;

pub(crate) struct Frame {
    pub(crate) rect: Rect,
    pub(crate) x: Span,
    pub(crate) y: Span,
    x_ticks: Ticks,
    y_ticks: Ticks,
}

impl Frame {
    /// A box of this size at the origin.
    pub(crate) fn new(x: Span, y: Span, width: f64, height: f64) -> Self {
        let (x_ticks, y_ticks) = (Ticks::of(x, width, true), Ticks::of(y, height, false));
        Self { rect: Rect { left: 0.0, top: 0.0, width, height }, x, y, x_ticks, y_ticks }
    }

    /// The room that the y axis takes to the left of the box.
    pub(crate) fn room_left(&self) -> f64 {
        self.y_ticks.widest() + 2.0 * LABEL_SIZE + 6.0
    }

    /// The room that the last label of the x axis may take to the right of the box.
    pub(crate) fn room_right(&self) -> f64 {
        0.5 * self.x_ticks.widest()
    }

    fn across(&self, fraction: f64) -> f64 {
        self.rect.left + fraction * self.rect.width
    }

    fn up(&self, fraction: f64) -> f64 {
        self.rect.bottom() - fraction * self.rect.height
    }

    /// The pixel column of `x`, if that is in the box.
    pub(crate) fn column(&self, x: f64) -> Option<f64> {
        self.x.fraction(x).filter(|f| (-1e-9..=1.0 + 1e-9).contains(f)).map(|f| self.across(f))
    }

    /// The pixel row of `y`, if that is in the box.
    pub(crate) fn row(&self, y: f64) -> Option<f64> {
        self.y.fraction(y).filter(|f| (-1e-9..=1.0 + 1e-9).contains(f)).map(|f| self.up(f))
    }

    /// The pixel of a point, if that is in the box.
    pub(crate) fn pixel(&self, (x, y): (f64, f64)) -> Option<Pixel> {
        self.column(x).zip(self.row(y))
    }

    /// Adds to `outline` the parts of the line through `points` that are in or near the box.
    pub(crate) fn trace(&self, points: &[(f64, f64)], outline: &mut Outline) {
        let mut run: Vec<Pixel> = Vec::new();
        for two in points.windows(2) {
            let ends = self.place(two[0]).zip(self.place(two[1]));
            let Some((from, to)) = ends.and_then(|(from, to)| self.cut(from, to)) else { continue };
            if run.last() != Some(&from) {
                outline.add(&run);
                run = vec![from];
            }
            run.push(to);
        }
        outline.add(&run);
    }

    /// Adds to `outline` the part of a polygon that is in or near the box (Sutherland and Hodgman).
    pub(crate) fn enclose(&self, corners: &[(f64, f64)], outline: &mut Outline) {
        let mut kept: Vec<Pixel> = corners.iter().filter_map(|&point| self.place(point)).collect();
        let rect = self.rect;
        let depths: [&dyn Fn(Pixel) -> f64; 4] = [
            &|pixel| pixel.0 - rect.left,
            &|pixel| rect.right() - pixel.0,
            &|pixel| pixel.1 - rect.top,
            &|pixel| rect.bottom() - pixel.1,
        ];
        for depth in depths {
            let before = std::mem::take(&mut kept);
            for (&from, &to) in before.iter().zip(before.iter().cycle().skip(1)) {
                let [start, end] = [from, to].map(|pixel| depth(pixel) + OVERHANG);
                kept.extend((start >= 0.0).then_some(from));
                if (start >= 0.0) != (end >= 0.0) {
                    let t = start / (start - end);
                    kept.push((from.0 + t * (to.0 - from.0), from.1 + t * (to.1 - from.1)));
                }
            }
        }
        if kept.len() > 2 {
            outline.add_polygon(&kept);
        }
    }

    /// The pixel of a point, which may lie far outside the box.
    pub(crate) fn place(&self, (x, y): (f64, f64)) -> Option<Pixel> {
        Some((self.across(self.x.fraction(x)?), self.up(self.y.fraction(y)?)))
    }

    /// The part of a segment that is in or near the box (Liang and Barsky).
    fn cut(&self, from: Pixel, to: Pixel) -> Option<(Pixel, Pixel)> {
        let (dx, dy) = (to.0 - from.0, to.1 - from.1);
        let [enter, leave] = self.rect.widened(OVERHANG).crossing([from, to])?;
        let at = |t: f64| if t == 1.0 { to } else { (from.0 + t * dx, from.1 + t * dy) };
        Some((at(enter), at(leave)))
    }

    pub(crate) fn draw_grid(&self, canvas: &mut Canvas) {
        let (rect, mut lines) = (self.rect, Outline::default());
        for x in self.x_ticks.labelled.iter().map(|tick| self.across(tick.0)) {
            lines.add(&[(x, rect.top), (x, rect.bottom())]);
        }
        for y in self.y_ticks.labelled.iter().map(|tick| self.up(tick.0)) {
            lines.add(&[(rect.left, y), (rect.right(), y)]);
        }
        canvas.path(&lines, GRID_PEN, None);
    }

    pub(crate) fn draw_axes(&self, canvas: &mut Canvas, x_label: &Text, y_label: &Text) {
        let (rect, mut marks) = (self.rect, Outline::default());
        let (left, bottom) = (rect.left, rect.bottom());
        for (at, length) in marks_of(&self.x_ticks) {
            marks.add(&[(self.across(at), bottom), (self.across(at), bottom + length)]);
        }
        for (at, length) in marks_of(&self.y_ticks) {
            marks.add(&[(left, self.up(at)), (left - length, self.up(at))]);
        }
        canvas.path(&marks, AXIS_PEN, None);
        canvas.border(rect, AXIS_PEN);
        for (at, text) in &self.x_ticks.labelled {
            canvas.text(text, (self.across(*at), bottom + 18.0), TICK_SIZE, Anchor::Middle);
        }
        for (at, text) in &self.y_ticks.labelled {
            canvas.text(text, (left - 7.0, self.up(*at) + 4.0), TICK_SIZE, Anchor::End);
        }
        let (x_label, y_label) = (self.x_ticks.caption(x_label), self.y_ticks.caption(y_label));
        let size = x_label.size_to_fit(LABEL_SIZE, rect.width + BELOW);
        canvas.text(&x_label, (self.across(0.5), bottom + BELOW - 7.0), size, Anchor::Middle);
        let size = y_label.size_to_fit(LABEL_SIZE, rect.height + BELOW);
        let place = (left - self.room_left() + LABEL_SIZE + 2.0, self.up(0.5));
        canvas.text(&y_label, place, size, Anchor::Upward);
    }
}

/// The place and the length of each tick mark.
pub(crate) fn marks_of(ticks: &Ticks) -> impl Iterator<Item = (f64, f64)> {
    let labelled = ticks.labelled.iter().map(|tick| (tick.0, TICK_LENGTH));
    labelled.chain(ticks.minor.iter().map(|&at| (at, 0.5 * TICK_LENGTH)))
}

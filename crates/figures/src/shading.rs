//! Values shown by colour, as cells or as dots, and the bar that explains the colours.

use crate::axis::Span;
use crate::canvas::{Anchor, Canvas, Outline, Pen, Rect};
use crate::frame::{AXIS_PEN, BELOW, Frame, LABEL_SIZE, marks_of};
use crate::ticks::{TICK_SIZE, Ticks};
use crate::{Color, ColorScale, Grid};
use resvg::tiny_skia::Pixmap;

const MISSING: Color = Color([170, 170, 170]);
/// Pixels of an embedded image to each pixel of the figure.
const RESOLUTION: f64 = 2.0;
/// Dots are drawn in this many colours, each as one path, which keeps the file small.
const DOT_COLORS: usize = 128;
const BAR_GAP: f64 = 12.0;
const BAR_WIDTH: f64 = 13.0;

#[derive(Debug, Clone)]
pub(crate) enum Shaded {
    Cells(Grid),
    /// Each is x, y and the value.
    Dots(Vec<(f64, f64, f64)>),
}

#[derive(Debug, Clone)]
pub(crate) struct Shading {
    pub(crate) shaded: Shaded,
    scale: ColorScale,
    span: Span,
    /// Whether values lie below and above the span.
    beyond: [bool; 2],
}

impl Shading {
    pub(crate) fn new(shaded: Shaded, scale: ColorScale) -> Self {
        let values = match &shaded {
            Shaded::Cells(grid) => grid.values.clone(),
            Shaded::Dots(dots) => dots.iter().map(|dot| dot.2).collect(),
        };
        let span = scale.span(values.iter().copied());
        let fractions = || values.iter().filter_map(|&value| span.fraction(value));
        let beyond = [fractions().any(|f| f < -1e-9), fractions().any(|f| f > 1.0 + 1e-9)];
        Self { shaded, scale, span, beyond }
    }

    pub(crate) fn draw_cells(&self, canvas: &mut Canvas, frame: &Frame) {
        let Shaded::Cells(grid) = &self.shaded else { return };
        let columns = cells_under_pixels(&grid.xs, frame.x, frame.rect.width);
        let rows = cells_under_pixels(&grid.ys, frame.y, frame.rect.height);
        paint(canvas, frame.rect, columns.len(), rows.len(), |i, j| {
            let fraction = self.span.fraction(grid.at(columns[i].zip(rows[j])?));
            Some(fraction.map_or(MISSING, |fraction| self.scale.color(fraction)))
        });
    }

    /// Draws the largest values last, so that they stay in view where dots overlap.
    pub(crate) fn draw_dots(&self, canvas: &mut Canvas, frame: &Frame, largest: f64) {
        let Shaded::Dots(dots) = &self.shaded else { return };
        let mut layers: Vec<Outline> = (0..DOT_COLORS).map(|_| Outline::default()).collect();
        let (mut missing, top) = (Outline::default(), (DOT_COLORS - 1) as f64);
        for &(x, y, value) in dots {
            let layer = match self.span.fraction(value) {
                Some(fraction) => &mut layers[(fraction.clamp(0.0, 1.0) * top).round() as usize],
                None => &mut missing,
            };
            layer.add(frame.pixel((x, y)).as_slice());
        }
        // The dots shrink so that together they cover about a tenth of the box.
        let area_each = frame.rect.width * frame.rect.height / dots.len().max(1) as f64;
        let diameter = (0.36 * area_each.sqrt()).min(largest).clamp(1.2, 9.0);
        canvas.path(&missing, Pen::solid(MISSING, diameter), None);
        for (level, layer) in layers.iter().enumerate() {
            if diameter > 6.0 {
                canvas.path(layer, Pen::solid(Color::BLACK, diameter + 1.2), None);
            }
            canvas.path(layer, Pen::solid(self.scale.color(level as f64 / top), diameter), None);
        }
    }

    /// The place of the bar beside `frame`, less its pointed ends, and its ticks.
    fn bar(&self, frame: &Frame) -> (Rect, Ticks) {
        let [below, above] = self.beyond.map(|pointed| if pointed { BAR_WIDTH } else { 0.0 });
        let (left, top) = (frame.rect.right() + BAR_GAP, frame.rect.top + above);
        let height = frame.rect.height - below - above;
        (Rect { left, top, width: BAR_WIDTH, height }, Ticks::of(self.span, height, false))
    }

    /// The room that the bar takes to the right of the box.
    pub(crate) fn room(&self, frame: &Frame) -> f64 {
        BAR_GAP + BAR_WIDTH + self.bar(frame).1.widest() + 2.0 * LABEL_SIZE + 4.0
    }

    pub(crate) fn draw_bar(&self, canvas: &mut Canvas, frame: &Frame) {
        let (bar, ticks) = self.bar(frame);
        paint(canvas, bar, 1, 256, |_, j| Some(self.scale.color(j as f64 / 255.0)));
        canvas.border(bar, AXIS_PEN);
        let ends = [(0.0, bar.bottom(), BAR_WIDTH), (1.0, bar.top, -BAR_WIDTH)];
        for ((fraction, y, reach), _) in ends.into_iter().zip(self.beyond).filter(|end| end.1) {
            let mut point = Outline::default();
            let apex = (bar.left + 0.5 * BAR_WIDTH, y + reach);
            point.add_polygon(&[(bar.left, y), apex, (bar.right(), y)]);
            canvas.path(&point, AXIS_PEN, Some(self.scale.color(fraction)));
        }
        let row = |at: f64| bar.bottom() - at * bar.height;
        for (at, length) in marks_of(&ticks) {
            canvas.line((bar.right(), row(at)), (bar.right() + length, row(at)), AXIS_PEN);
        }
        for (at, text) in &ticks.labelled {
            canvas.text(text, (bar.right() + 7.0, row(*at) + 4.0), TICK_SIZE, Anchor::Start);
        }
        let label = ticks.caption(&self.scale.axis.label);
        let size = label.size_to_fit(LABEL_SIZE, frame.rect.height + BELOW);
        let place = (frame.rect.right() + self.room(frame) - 5.0, row(0.5));
        canvas.text(&label, place, size, Anchor::Upward);
    }
}

/// The outer edges of the cells about ascending `positions`: half a step beyond each end.
pub(crate) fn outer_edges(positions: &[f64], log: bool) -> Vec<f64> {
    let beyond =
        |end: f64, next: f64| if log { end * (end / next).sqrt() } else { 1.5 * end - 0.5 * next };
    match *positions {
        [first, second, ..] => {
            let n = positions.len();
            vec![beyond(first, second), beyond(positions[n - 1], positions[n - 2])]
        }
        _ => positions.to_vec(),
    }
}

/// For each pixel of the image along one axis, the cell that it lies in.
fn cells_under_pixels(positions: &[f64], span: Span, length: f64) -> Vec<Option<usize>> {
    let place = |&value: &f64| span.fraction(value).unwrap_or(f64::NEG_INFINITY);
    let centres: Vec<f64> = positions.iter().map(place).collect();
    let borders: Vec<f64> = centres.windows(2).map(|two| 0.5 * (two[0] + two[1])).collect();
    let covered = match outer_edges(positions, span.log)[..] {
        [low, high] if low < high => place(&low)..place(&high),
        [] => 0.0..0.0,
        _ => 0.0..1.0,
    };
    let pixels = (RESOLUTION * length).ceil();
    (0..pixels as usize)
        .map(|i| (i as f64 + 0.5) / pixels)
        .map(|at| covered.contains(&at).then(|| borders.partition_point(|&border| border < at)))
        .collect()
}

/// Fills `rect` with an image whose pixel (0, 0) is at the bottom left. `None` is transparent.
fn paint(
    canvas: &mut Canvas,
    rect: Rect,
    columns: usize,
    rows: usize,
    color: impl Fn(usize, usize) -> Option<Color>,
) {
    let Some(mut image) = Pixmap::new(columns as u32, rows as u32) else { return };
    for (n, pixel) in image.data_mut().chunks_exact_mut(4).enumerate() {
        if let Some(Color([r, g, b])) = color(n % columns, rows - 1 - n / columns) {
            pixel.copy_from_slice(&[r, g, b, 255]);
        }
    }
    canvas.image(rect, &image.encode_png().expect("an image of some size encodes into memory"));
}

//! Short texts that name points of a panel, placed so that they cover neither each other nor the
//! points that they name.

use crate::canvas::{Anchor, Canvas, Pen, Pixel, Rect};
use crate::frame::Frame;
use crate::{Color, Text};

const SIZE: f64 = 11.0;
/// A longer text loses its start.
const WIDEST: f64 = 130.0;
/// The distances from its point at which a tag is tried, in pixels.
const REACHES: [f64; 4] = [9.0, 20.0, 34.0, 52.0];
/// The directions in which it is tried. The slanting ones come first, since data often run level.
const DIRECTIONS: [Pixel; 8] = [
    (0.7, -0.7),
    (-0.7, -0.7),
    (0.7, 0.7),
    (-0.7, 0.7),
    (1.0, 0.0),
    (-1.0, 0.0),
    (0.0, -1.0),
    (0.0, 1.0),
];
/// The radius about a point that its marker takes.
const MARKER: f64 = 4.0;

#[derive(Debug, Clone)]
pub(crate) struct Tag {
    pub(crate) point: (f64, f64),
    pub(crate) text: Text,
}

pub(crate) fn draw(canvas: &mut Canvas, frame: &Frame, tags: &[Tag]) {
    let shown = tags.iter().filter_map(|tag| Some((frame.pixel(tag.point)?, &tag.text)));
    let marker = |((x, y), _): (Pixel, _)| Rect {
        left: x - MARKER,
        top: y - MARKER,
        width: 2.0 * MARKER,
        height: 2.0 * MARKER,
    };
    let mut taken: Vec<Rect> = shown.clone().map(marker).collect();
    for ((x, y), text) in shown {
        let text = text.shortened(SIZE, WIDEST);
        let (width, height) = (text.width(SIZE) + 4.0, SIZE + 2.0);
        let places = REACHES.iter().flat_map(|&reach| DIRECTIONS.map(|toward| (reach, toward)));
        let mut boxes = places.map(|(reach, (dx, dy))| {
            // The side or the corner of the box that faces the point is where the line ends.
            let share = |d: f64| if d == 0.0 { 0.5 } else { f64::from(d < 0.0) };
            let end = (x + reach * dx, y + reach * dy);
            let (left, top) = (end.0 - share(dx) * width, end.1 - share(dy) * height);
            (Rect { left, top, width, height }, (x + MARKER * dx, y + MARKER * dy), end)
        });
        let is_free = |rect: &Rect| {
            rect.left >= frame.rect.left
                && rect.right() <= frame.rect.right()
                && rect.top >= frame.rect.top
                && rect.bottom() <= frame.rect.bottom()
                && !taken.iter().any(|other| other.overlaps(rect))
        };
        let Some((rect, from, to)) = boxes.find(|found| is_free(&found.0)) else { continue };
        canvas.line(from, to, Pen::solid(Color::BLACK, 0.6));
        canvas.veil(rect);
        canvas.text(&text, (rect.left + 2.0, rect.bottom() - 2.5), SIZE, Anchor::Start);
        taken.push(rect);
    }
}

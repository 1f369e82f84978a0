//! Short texts that name points of a panel. They cover neither each other nor the points that they
//! name, and as little of the lines as they can.

use crate::canvas::{Anchor, Canvas, Pen, Pixel, Rect};
use crate::frame::Frame;
use crate::{Color, Series, Text};

const SIZE: f64 = 11.0;
/// A longer text loses its start.
const WIDEST: f64 = 130.0;
/// The distances from its point at which a tag is tried, in pixels.
const REACHES: [f64; 6] = [9.0, 20.0, 34.0, 52.0, 80.0, 120.0];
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
/// A tag moves this many pixels farther from its point to uncover one pixel of a line.
const REACH_PER_PIXEL_COVERED: f64 = 2.0;

#[derive(Debug, Clone)]
pub(crate) struct Tag {
    pub(crate) point: (f64, f64),
    pub(crate) text: Text,
}

/// One place where a tag could stand.
struct Place {
    rect: Rect,
    /// The line from the marker to the text.
    leader: [Pixel; 2],
    reach: f64,
}

impl Place {
    /// The side or the corner of the box that faces the point is where the leader ends.
    fn new((x, y): Pixel, (dx, dy): Pixel, reach: f64, (width, height): Pixel) -> Self {
        let share = |d: f64| if d == 0.0 { 0.5 } else { f64::from(d < 0.0) };
        let end = (x + reach * dx, y + reach * dy);
        let (left, top) = (end.0 - share(dx) * width, end.1 - share(dy) * height);
        let leader = [(x + MARKER * dx, y + MARKER * dy), end];
        Self { rect: Rect { left, top, width, height }, leader, reach }
    }

    fn cost(&self, lines: &[[Pixel; 2]]) -> f64 {
        let covered: f64 = lines.iter().map(|&line| self.rect.length_within(line)).sum();
        self.reach + REACH_PER_PIXEL_COVERED * covered
    }
}

pub(crate) fn draw(canvas: &mut Canvas, frame: &Frame, tags: &[Tag], series: &[Series]) {
    if tags.is_empty() {
        return;
    }
    let mut lines = Vec::from_iter(series.iter().flat_map(|series| series.segments(frame)));
    let shown = tags.iter().filter_map(|tag| Some((frame.pixel(tag.point)?, &tag.text)));
    let marker = |((left, top), _)| Rect { left, top, width: 0.0, height: 0.0 }.widened(MARKER);
    let mut taken: Vec<Rect> = shown.clone().map(marker).collect();
    let mut written = 0;
    for (point, text) in shown {
        let text = text.shortened(SIZE, WIDEST);
        let size = (text.width(SIZE) + 4.0, SIZE + 2.0);
        let around = |&reach| DIRECTIONS.map(|toward| Place::new(point, toward, reach, size));
        let texts = &taken[taken.len() - written..];
        let is_free = |place: &Place| {
            frame.rect.encloses(&place.rect)
                && !taken.iter().any(|other| other.overlaps(&place.rect))
                && texts.iter().all(|other| other.length_within(place.leader) == 0.0)
        };
        let free = REACHES.iter().flat_map(around).filter(is_free);
        let best = free.map(|place| (place.cost(&lines), place)).min_by(|a, b| a.0.total_cmp(&b.0));
        let Some((_, Place { rect, leader, .. })) = best else { continue };
        canvas.line(leader[0], leader[1], Pen::solid(Color::BLACK, 0.6));
        canvas.veil(rect);
        canvas.text(&text, (rect.left + 2.0, rect.bottom() - 2.5), SIZE, Anchor::Start);
        taken.push(rect);
        lines.push(leader);
        written += 1;
    }
}

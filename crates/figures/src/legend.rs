//! The names of the series, in rows below what they describe.

use crate::Text;
use crate::canvas::{Anchor, Canvas};
use crate::series::Look;

const SIZE: f64 = 12.0;
const ROW_HEIGHT: f64 = 19.0;
const SAMPLE: f64 = 28.0;
/// From the start of an entry to its text.
const INDENT: f64 = SAMPLE + 7.0;
const BETWEEN: f64 = 18.0;

pub(crate) type Entry = (Text, Look);

/// Draws the entries in centred rows within `width` from `left`, and returns the height taken.
pub(crate) fn draw(canvas: &mut Canvas, entries: &[Entry], left: f64, top: f64, width: f64) -> f64 {
    let mut rows: Vec<(f64, Vec<Entry>)> = Vec::new();
    for (text, look) in entries {
        let text = text.shortened(SIZE, width - INDENT);
        let need = INDENT + text.width(SIZE);
        match rows.last_mut() {
            Some((used, row)) if *used + BETWEEN + need <= width => {
                *used += BETWEEN + need;
                row.push((text, *look));
            }
            _ => rows.push((need, vec![(text, *look)])),
        }
    }
    for (number, (used, row)) in rows.iter().enumerate() {
        let (mut x, y) = (left + 0.5 * (width - used), top + (number as f64 + 0.6) * ROW_HEIGHT);
        for (text, look) in row {
            look.draw_sample(canvas, (x, y), SAMPLE);
            canvas.text(text, (x + INDENT, y + 4.0), SIZE, Anchor::Start);
            x += INDENT + text.width(SIZE) + BETWEEN;
        }
    }
    rows.len() as f64 * ROW_HEIGHT
}

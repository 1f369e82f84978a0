//! Finds the chords that lie close together, by a binary partition of the plane.
//!
//! Each divider runs along a chord or square across one, and clips the chords that it meets. Unlike
//! bounding boxes, this also parts long cracks that lie side by side or fan out, at any angle.

use super::chord::Chord;
use crate::Point;
use std::ops::ControlFlow;

/// With this few chords in a cell, trying every pair costs less than choosing a divider.
const SMALL_CELL: usize = 24;
/// Chords that propose dividers, and on which the proposals are judged.
const SAMPLE: usize = 10;
/// A divider must leave at most this share of a cell's pairs.
const WORTHWHILE: f64 = 0.85;
/// If this many samples give no such divider, the cell is a tangle, in which most pairs meet.
const ATTEMPTS: usize = 12;

/// The part of a chord that lies in a cell, between two fractions of its length.
#[derive(Clone, Copy)]
struct Clip {
    chord: usize,
    from: f64,
    to: f64,
}

/// A line through `origin` with the unit normal `normal`.
#[derive(Clone, Copy)]
struct Divider {
    origin: Point,
    normal: Point,
}

/// Calls `visit` at least once for every pair of chords that come within the sum of their radii,
/// the earlier chord first.
pub(super) fn visit_close_pairs(
    chords: &[Chord<'_>],
    mut visit: impl FnMut(&Chord<'_>, &Chord<'_>) -> ControlFlow<()>,
) -> ControlFlow<()> {
    let all = (0..chords.len()).map(|chord| Clip { chord, from: 0.0, to: 1.0 });
    let mut cells: Vec<Vec<Clip>> = vec![all.collect()];
    while let Some(cell) = cells.pop() {
        if let Some(sides) = divide(chords, &cell) {
            cells.extend(sides);
            continue;
        }
        for (i, second) in cell.iter().enumerate() {
            for first in &cell[..i] {
                visit(&chords[first.chord], &chords[second.chord])?;
            }
        }
    }
    ControlFlow::Continue(())
}

fn divide(chords: &[Chord<'_>], cell: &[Clip]) -> Option<[Vec<Clip>; 2]> {
    if cell.len() <= SMALL_CELL {
        return None;
    }
    // Counts the pairs that a divider leaves, twice over.
    let pairs = |divider: &Divider, clips: &[Clip]| {
        let mut counts = [0.0f64; 2];
        for clip in clips {
            for (count, side) in counts.iter_mut().zip(divider.sides(chords, clip)) {
                *count += f64::from(u8::from(side.is_some()));
            }
        }
        counts[0].powi(2) + counts[1].powi(2)
    };
    (0..ATTEMPTS).find_map(|attempt| {
        let sample = sample(cell, attempt);
        let proposals = sample.iter().flat_map(|clip| Divider::proposals(chords, clip)).flatten();
        let (_, divider) = proposals
            .map(|divider| (pairs(&divider, &sample), divider))
            .min_by(|a, b| a.0.total_cmp(&b.0))?;
        let mut sides = [Vec::new(), Vec::new()];
        for clip in cell {
            for (side, part) in sides.iter_mut().zip(divider.sides(chords, clip)) {
                side.extend(part);
            }
        }
        let share = |side: &Vec<Clip>| (side.len() as f64 / cell.len() as f64).powi(2);
        (share(&sides[0]) + share(&sides[1]) <= WORTHWHILE).then_some(sides)
    })
}

/// Steps through the cell by the golden ratio, which no period in the order of the cracks matches.
fn sample(cell: &[Clip], attempt: usize) -> [Clip; SAMPLE] {
    const GOLDEN: f64 = 0.618_033_988_749_895;
    std::array::from_fn(|i| {
        let place = ((attempt * SAMPLE + i + 1) as f64 * GOLDEN).fract();
        cell[(place * cell.len() as f64) as usize]
    })
}

impl Divider {
    /// The line along a clipped chord, and the one square across its middle.
    fn proposals(chords: &[Chord<'_>], clip: &Clip) -> Option<[Self; 2]> {
        let [a, b] = chords[clip.chord].ends;
        let length = (b - a).norm();
        let origin = a + 0.5 * (clip.from + clip.to) * (b - a);
        (length > 0.0).then(|| {
            [Point::I, Point::ONE].map(|turn| Self { origin, normal: turn * (b - a) / length })
        })
    }

    /// The parts of a clipped chord that reach each side of the line.
    fn sides(&self, chords: &[Chord<'_>], clip: &Clip) -> [Option<Clip>; 2] {
        let chord = &chords[clip.chord];
        let offsets = chord.ends.map(|end| end - self.origin);
        let [a, b] = offsets.map(|offset| (self.normal.conj() * offset).re);
        let margin = 2.0 * chord.radius() + 4.0 * f64::EPSILON * offsets[0].l1_norm();
        [1.0, -1.0].map(|sign| {
            let (start, slope) = (sign * a + margin, sign * (b - a));
            let root = || (-start / slope).clamp(clip.from, clip.to);
            match (start + slope * clip.from >= 0.0, start + slope * clip.to >= 0.0) {
                (true, true) => Some(*clip),
                (true, false) => Some(Clip { to: root(), ..*clip }),
                (false, true) => Some(Clip { from: root(), ..*clip }),
                (false, false) => None,
            }
        })
    }
}

//! Networks of traces like those that are digitised from an outcrop.
//!
//! Joints form one after another, in two sets and a few strays. Each spreads both ways from a random
//! point as a wavy polyline. Where it reaches an older joint it mostly stops, and sometimes crosses.
//! The constants give about the counts of a published outcrop map: for each trace eight segments,
//! one abutment, 0.4 crossings and half a loose block, with most traces in one cluster.

use crate::segments::{crossing, distance_to};
use elastic_core::{Crack, InputError, Point};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::collections::HashMap;
use std::f64::consts::PI;

/// Traces per unit area.
const DENSITY: f64 = 1.9;
/// The length that a trace would reach follows a power law with this exponent, between these ends.
const LENGTH_EXPONENT: f64 = 1.5;
const LENGTHS: [f64; 2] = [1.4, 12.0];
/// The mean direction of each set, and the scatter about it, in radians.
const SETS: [f64; 2] = [0.35, 1.75];
const SCATTER: f64 = 0.2;
/// The share of the traces that belong to no set.
const STRAYS: f64 = 0.12;
/// The shortest and the longest step of the digitiser.
const STEPS: [f64; 2] = [0.1, 0.4];
/// A segment differs from its trace's direction by up to this angle, in radians.
const WAVINESS: f64 = 0.15;
/// The chance that a trace crosses an older one that it reaches.
const CROSSES: f64 = 0.25;
/// No point of a trace is nearer than this to another trace, unless it lies on it. Maps that have
/// been checked keep such a distance, so that each junction is plain.
const CLEARANCE: f64 = 0.015;
/// Segments are filed in square cells of this side, which is more than a step and its clearance.
const CELL: f64 = 0.5;

/// So many traces in a square from the origin. Their median length is about 1.5, and their density
/// does not depend on their count. Abutments hold to rounding.
pub fn network(traces: usize, seed: u64) -> Result<Vec<Crack>, InputError> {
    let mut outcrop = Outcrop { rng: ChaCha8Rng::seed_from_u64(seed), cells: HashMap::new() };
    let side = (traces as f64 / DENSITY).sqrt();
    let mut cracks = Vec::with_capacity(traces);
    while cracks.len() < traces {
        let points = outcrop.trace(side);
        if points.len() >= 2 {
            for pair in points.windows(2) {
                let segment = [pair[0], pair[1]];
                outcrop.cells.entry(cell(0.5 * (pair[0] + pair[1]))).or_default().push(segment);
            }
            cracks.push(Crack::polyline(&Vec::from_iter(points.iter().map(|z| [z.re, z.im])))?);
        }
    }
    Ok(cracks)
}

fn cell(point: Point) -> [i64; 2] {
    [point.re, point.im].map(|value| (value / CELL).floor() as i64)
}

struct Outcrop {
    rng: ChaCha8Rng,
    /// The segments so far, by the cell of their middle.
    cells: HashMap<[i64; 2], Vec<[Point; 2]>>,
}

impl Outcrop {
    fn near(&self, point: Point) -> Vec<[Point; 2]> {
        let [i, j] = cell(point);
        let around = (i - 1..=i + 1).flat_map(|i| (j - 1..=j + 1).map(move |j| [i, j]));
        around.filter_map(|cell| self.cells.get(&cell)).flatten().copied().collect()
    }

    /// The points of a new trace, or fewer than two if it found no room.
    fn trace(&mut self, side: f64) -> Vec<Point> {
        let start = side * Point::new(self.rng.random(), self.rng.random());
        if self.near(start).iter().any(|&other| distance_to(other, start) < STEPS[0]) {
            return Vec::new();
        }
        let direction = match self.rng.random_bool(STRAYS) {
            true => PI * self.rng.random::<f64>(),
            false => {
                SETS[usize::from(self.rng.random::<bool>())]
                    + self.rng.random_range(-SCATTER..SCATTER)
            }
        };
        let length = LENGTHS[1]
            .min(LENGTHS[0] * (1.0 - self.rng.random::<f64>()).powf(-1.0 / LENGTH_EXPONENT));
        let mut points = self.branch(start, direction + PI, 0.5 * length);
        points.reverse();
        points.push(start);
        points.extend(self.branch(start, direction, 0.5 * length));
        points
    }

    /// The points after `from` of one half of a trace.
    fn branch(&mut self, mut from: Point, direction: f64, mut length: f64) -> Vec<Point> {
        let mut points = Vec::new();
        while length > 0.0 {
            let step = self.rng.random_range(STEPS[0]..STEPS[1]);
            let mut to = from
                + Point::from_polar(step, direction + self.rng.random_range(-WAVINESS..WAVINESS));
            let others = self.near(0.5 * (from + to));
            let mut met: Vec<f64> =
                others.iter().filter_map(|&other| crossing([from, to], other)).collect();
            met.sort_by(f64::total_cmp);
            let stop = met.into_iter().find(|_| !self.rng.random_bool(CROSSES));
            to = stop.map_or(to, |share| from + share * (to - from));
            let crowding =
                others.iter().filter(|&&other| distance_to(other, to) < CLEARANCE).count();
            let grazes = others.iter().flatten().any(|&z| distance_to([from, to], z) < CLEARANCE);
            if grazes || crowding > usize::from(stop.is_some()) {
                // A step without room is drawn again, and the trace gives up some of its length.
                length -= STEPS[0];
                continue;
            }
            points.push(to);
            (from, length) = (to, if stop.is_some() { 0.0 } else { length - step });
        }
        points
    }
}

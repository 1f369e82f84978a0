//! The outline and the holes as closed curves with the plate on their left.

use crate::geometry::{gentle_parts, swept_area};
use crate::{Corner, Entry, Setup, SetupError, Shape};
use elastic_core::{Piece, Point};
use std::f64::consts::TAU;

/// A side that turns by less than this is straight. Its bulge would be less than the rounding of
/// so distant a centre.
const LEAST_TURN: f64 = 4e-8;

/// The outline, which runs anticlockwise, or a hole, which runs clockwise.
pub(super) struct Boundary {
    pub(super) entry: Entry,
    /// A circle has one side. A rectangular outline has its bottom, right, top and left.
    pub(super) sides: Vec<Piece>,
    /// The arc length at the start of each side, and last the perimeter.
    pub(super) starts: Vec<f64>,
}

impl Boundary {
    /// The outline, if there is one, and then the holes, in the graph's frame.
    pub(super) fn all(setup: &Setup, origin: Point) -> Result<Vec<Self>, SetupError> {
        let outline = setup.outline.iter().map(|shape| (Entry::Outline, shape));
        let holes = setup.holes.iter().enumerate().map(|(n, hole)| (Entry::Hole(n), &hole.shape));
        outline.chain(holes).map(|(entry, shape)| Self::new(entry, shape, origin)).collect()
    }

    fn new(entry: Entry, shape: &Shape, origin: Point) -> Result<Self, SetupError> {
        let mut sides = match *shape {
            Shape::Circle { center: [x, y], radius } => {
                let center = Point::new(x, y) - origin;
                Ok(vec![Piece::Arc { center, radial: radius.into(), sweep: TAU }])
            }
            Shape::Rectangle([x0, y0, x1, y1]) => {
                let ([x0, x1], [y0, y1]) = ([x0.min(x1), x0.max(x1)], [y0.min(y1), y0.max(y1)]);
                sides_of(&[[x0, y0], [x1, y0], [x1, y1], [x0, y1]].map(Corner::new), origin)
            }
            Shape::Corners(ref corners) => sides_of(corners, origin),
        }
        .map_err(|problem| SetupError::Misfit { entry, problem })?;
        let parts = sides.iter().flat_map(gentle_parts);
        let area: f64 = parts.map(|part| swept_area(&part, sides[0].start())).sum();
        if (area > 0.0) != (entry == Entry::Outline) {
            sides = sides.iter().rev().map(reversed).collect();
        }
        let mut starts = vec![0.0];
        sides.iter().for_each(|side| starts.push(starts[starts.len() - 1] + side.length()));
        Ok(Self { entry, sides, starts })
    }

    pub(super) fn perimeter(&self) -> f64 {
        self.starts[self.sides.len()]
    }

    pub(super) fn is_circle(&self) -> bool {
        self.sides.len() == 1
    }

    /// The stretch between two arc lengths of one side. On a circle they may pass the perimeter.
    pub(super) fn stretch(&self, from: f64, to: f64) -> Piece {
        let side = self.starts[1..self.sides.len()].partition_point(|&s| s <= 0.5 * (from + to));
        let (start, end) = (self.starts[side], self.starts[side + 1]);
        self.sides[side].part((from - start) / (end - start), (to - start) / (end - start))
    }
}

/// A side that runs the other way. A circle keeps its start without rounding.
fn reversed(side: &Piece) -> Piece {
    match *side {
        Piece::Arc { center, radial, sweep: TAU } => Piece::Arc { center, radial, sweep: -TAU },
        _ => side.part(1.0, 0.0),
    }
}

fn sides_of(corners: &[Corner], origin: Point) -> Result<Vec<Piece>, &'static str> {
    let mut sides = Vec::new();
    for (corner, next) in corners.iter().zip(corners.iter().cycle().skip(1)) {
        let [from, to] = [corner.point, next.point].map(|[x, y]| Point::new(x, y) - origin);
        let sweep = corner.turn;
        if from == to && sweep != 0.0 {
            return Err("has an arc between two equal points; a whole circle is given as a circle");
        } else if sweep.abs() >= LEAST_TURN {
            // The chord is the radial vector times e^(i·sweep) − 1.
            let half = 0.5 * sweep;
            let radial = (to - from) / (Point::cis(half) * Point::new(0.0, 2.0 * half.sin()));
            sides.push(Piece::Arc { center: from - radial, radial, sweep });
        } else if from != to {
            sides.push(Piece::Segment { from, to });
        }
    }
    let has_arc = sides.iter().any(|side| matches!(side, Piece::Arc { .. }));
    if sides.len() < if has_arc { 2 } else { 3 } {
        return Err("encloses nothing: it needs three different points, or two and an arc");
    }
    Ok(sides)
}

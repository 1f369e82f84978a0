//! The frame of the graph, and the distances below which two things are one.

use super::boundary::Boundary;
use super::lengths::median_as_given;
use crate::geometry::Bounds;
use crate::{Setup, Shape};
use elastic_core::{Crack, Piece, Point};

/// The default snapping distance, as a share of the median crack length.
const DEFAULT_SNAP: f64 = 1e-5;
/// A plate gets an origin of its own if it lies more than so many diagonals from the user's.
const DISTANT: f64 = 16.0;
/// Coordinates that were read from text, turned and shifted are wrong by up to this share.
const ROUNDING: f64 = 4.0 * f64::EPSILON;
/// Points are one within at least this share of the median length, as in `check_separate`.
const LEAST_WELD: f64 = 5e-13;
/// With snapping they are one within this share, which is below the finest tolerance that holds
/// with junctions, and spares the solver edges that only rounding has made.
const MOST_WELD: f64 = 1e-9;

/// Where the graph's origin is, and how well the user's coordinates place a point.
pub(super) struct Frame {
    pub(super) origin: Point,
    /// The largest coordinate that went into any point.
    extent: f64,
}

impl Frame {
    pub(super) fn of(setup: &Setup) -> Self {
        let pieces = || setup.cracks.iter().flat_map(Crack::pieces);
        let mut bounds = Bounds::of(pieces());
        for shape in setup.outline.iter().chain(setup.holes.iter().map(|hole| &hole.shape)) {
            let points = match shape {
                Shape::Rectangle([x0, y0, x1, y1]) => vec![[*x0, *y0], [*x1, *y1]],
                Shape::Circle { center: [x, y], radius: r } => vec![[x - r, y - r], [x + r, y + r]],
                Shape::Corners(corners) => corners.iter().map(|corner| corner.point).collect(),
            };
            bounds = points.into_iter().map(|[x, y]| Point::new(x, y)).fold(bounds, Bounds::with);
        }
        let (middle, diagonal) = (0.5 * (bounds.low + bounds.high), bounds.diagonal());
        let mut origin = Point::ZERO;
        if diagonal > 0.0 && middle.norm() > DISTANT * diagonal {
            // A multiple of a power of two leaves the coordinates near it without rounding.
            let step = diagonal.log2().floor().exp2();
            origin = step * Point::new((middle.re / step).round(), (middle.im / step).round());
        }
        Self { origin, extent: bounds.extent().max(largest_radius(pieces())) }
    }

    /// A point of an arc has the rounding of its centre, which may lie far off.
    pub(super) fn with_boundaries(self, boundaries: &[Boundary]) -> Self {
        let sides = boundaries.iter().flat_map(|boundary| &boundary.sides);
        Self { extent: self.extent.max(largest_radius(sides)), ..self }
    }
}

fn largest_radius<'a>(pieces: impl Iterator<Item = &'a Piece>) -> f64 {
    pieces.fold(0.0, |most, piece| match piece {
        Piece::Arc { radial, .. } => most.max(radial.norm()),
        _ => most,
    })
}

/// The distances that steer the building of a graph, from the least to the greatest.
pub(super) struct Scales {
    pub(super) origin: Point,
    /// How far rounding may have moved a point.
    pub(super) rounding: f64,
    /// Two points within this distance are one, and so are a point and the piece that it is near.
    pub(super) weld: f64,
    /// Snapping makes no edge shorter than this. It moves the end of a crack in its place.
    pub(super) sliver: f64,
    /// The snapping distance.
    pub(super) snap: f64,
    /// The median length of the cracks as given or, without cracks, the least perimeter.
    pub(super) length: f64,
}

impl Scales {
    pub(super) fn new(
        setup: &Setup,
        cracks: &[Crack],
        boundaries: &[Boundary],
        frame: &Frame,
    ) -> Self {
        let rounding = ROUNDING * frame.extent;
        let least_perimeter =
            boundaries.iter().map(Boundary::perimeter).fold(f64::INFINITY, f64::min);
        let length = median_as_given(cracks, rounding, LEAST_WELD).unwrap_or(least_perimeter);
        let snap = setup.snap.unwrap_or(DEFAULT_SNAP * length);
        let sliver = snap.min(DEFAULT_SNAP * length);
        let weld = rounding + (MOST_WELD / DEFAULT_SNAP * sliver).max(LEAST_WELD * length);
        Self { origin: frame.origin, rounding, weld, sliver, snap, length }
    }
}

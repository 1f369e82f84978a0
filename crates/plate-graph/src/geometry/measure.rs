//! Boxes, distances, angles and integrals of one piece.

use elastic_core::{End, Piece, Point};
use gauss_quad::GaussLegendre;
use std::f64::consts::PI;
use std::num::NonZeroUsize;
use std::sync::LazyLock;

/// So many Gauss points integrate a pin's traction over a half circle to rounding.
const GAUSS_POINTS: NonZeroUsize = NonZeroUsize::new(20).unwrap();
/// The turning of a curve is summed over so many steps. Its few terms hide no loop between two.
const TURNING_STEPS: u32 = 32;
/// A curve is halved at most so often, which ends the search at a cusp.
const MOST_HALVINGS: u32 = 12;

/// The angle of half a circle, with room for rounding.
pub(crate) const HALF_CIRCLE: f64 = PI * (1.0 + 1e-9);

/// A box whose sides follow the axes.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Bounds {
    pub(crate) low: Point,
    pub(crate) high: Point,
}

impl Bounds {
    /// The box that holds nothing.
    pub(crate) const EMPTY: Self = Self {
        low: Point::new(f64::INFINITY, f64::INFINITY),
        high: Point::new(f64::NEG_INFINITY, f64::NEG_INFINITY),
    };

    /// The box that holds `point` too.
    pub(crate) fn with(self, point: Point) -> Self {
        Self {
            low: Point::new(self.low.re.min(point.re), self.low.im.min(point.im)),
            high: Point::new(self.high.re.max(point.re), self.high.im.max(point.im)),
        }
    }

    /// The box that holds `piece` too. It is tight about segments and arcs.
    pub(crate) fn with_piece(self, piece: &Piece) -> Self {
        let Piece::Arc { center, radial, .. } = piece else {
            return piece.bounds().into_iter().fold(self, Self::with);
        };
        let extremes = [Point::ONE, Point::I, -Point::ONE, -Point::I]
            .map(|axis| piece.nearest(center + axis * radial.norm()));
        extremes.into_iter().chain([0.0, 1.0]).map(|t| piece.point(t)).fold(self, Self::with)
    }

    /// The box about some pieces.
    pub(crate) fn of<'a>(pieces: impl IntoIterator<Item = &'a Piece>) -> Self {
        pieces.into_iter().fold(Self::EMPTY, Self::with_piece)
    }

    pub(crate) fn diagonal(&self) -> f64 {
        (self.high - self.low).norm()
    }

    /// The largest magnitude of a coordinate in the box.
    pub(crate) fn extent(&self) -> f64 {
        [self.low.re, self.low.im, self.high.re, self.high.im]
            .iter()
            .fold(0.0, |m, x| x.abs().max(m))
    }
}

/// The point at one end of a piece.
pub(crate) fn end_point(piece: &Piece, end: End) -> Point {
    match end {
        End::Start => piece.start(),
        End::End => piece.end(),
    }
}

/// The unit vector along which a piece leaves one of its ends.
pub(crate) fn leaving(piece: &Piece, end: End) -> Point {
    match end {
        End::Start => piece.tangent(0.0),
        End::End => -piece.tangent(1.0),
    }
}

/// The distance from a point to a piece.
pub(crate) fn distance(piece: &Piece, point: Point) -> f64 {
    piece.distance_at(piece.nearest(point), point)
}

/// A piece in parts that each turn by at most half a circle, so that none can meet itself. The
/// parts of a curve turn by half as much, since the point of a hairpin that is nearest to another
/// is hard to find.
pub(crate) fn gentle_parts(piece: &Piece) -> Vec<Piece> {
    let mut parts = Vec::new();
    let mut pending = vec![(piece.clone(), 0)];
    while let Some((part, halvings)) = pending.pop() {
        let most = if matches!(part, Piece::Arc { .. }) { HALF_CIRCLE } else { 0.5 * PI };
        if halvings == MOST_HALVINGS || turning(&part) <= most {
            parts.push(part);
        } else {
            pending.extend([part.part(0.5, 1.0), part.part(0.0, 0.5)].map(|p| (p, halvings + 1)));
        }
    }
    parts
}

/// The angle by which the tangent turns, with turns to either side counted as positive.
fn turning(piece: &Piece) -> f64 {
    match piece {
        Piece::Segment { .. } => 0.0,
        Piece::Arc { sweep, .. } => sweep.abs(),
        _ => {
            let tangent = |step: u32| piece.tangent(f64::from(step) / f64::from(TURNING_STEPS));
            (0..TURNING_STEPS).map(|step| (tangent(step + 1) / tangent(step)).arg().abs()).sum()
        }
    }
}

/// The points z and the weighted steps dz of a Gauss rule: ∫ f dz ≈ Σ f(z)·dz.
pub(crate) fn nodes(piece: &Piece) -> impl Iterator<Item = (Point, Point)> {
    static RULE: LazyLock<GaussLegendre> = LazyLock::new(|| GaussLegendre::new(GAUSS_POINTS));
    RULE.iter().map(move |&(x, weight)| {
        let t = 0.5 * (1.0 + x);
        (piece.point(t), 0.5 * weight * piece.velocity(t))
    })
}

/// The area that the line from `pole` sweeps along a piece, anticlockwise positive.
pub(crate) fn swept_area(piece: &Piece, pole: Point) -> f64 {
    0.5 * match piece {
        Piece::Segment { from, to } => ((from - pole).conj() * (to - from)).im,
        _ => nodes(piece).map(|(z, dz)| ((z - pole).conj() * dz).im).sum(),
    }
}

/// The angle by which the line from `pole` turns along a piece that does not pass through it.
pub(crate) fn swept_angle(piece: &Piece, pole: Point) -> f64 {
    let (low, high) = piece.bounds().into();
    let inside = (low.re..=high.re).contains(&pole.re) && (low.im..=high.im).contains(&pole.im);
    let (from, to) = (piece.start() - pole, piece.end() - pole);
    let resolved = (high - low).norm() > 16.0 * f64::EPSILON * pole.norm().max(1e-60);
    if inside && resolved && !matches!(piece, Piece::Segment { .. }) {
        swept_angle(&piece.part(0.0, 0.5), pole) + swept_angle(&piece.part(0.5, 1.0), pole)
    } else {
        (to * from.conj()).arg()
    }
}

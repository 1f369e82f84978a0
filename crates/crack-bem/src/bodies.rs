//! Which cracks pass near a point of a crack.

use crate::lanes::modulus;
use elastic_core::{End, Piece, Point, TipId};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};
use std::borrow::Cow;
use std::sync::OnceLock;

/// A part of a point's own crack counts as a neighbour only where the way along the crack is this
/// many times the straight one: where the crack has curled back.
const CURLED_BACK: f64 = 8.0;

/// A crack that passes near a point.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Neighbour {
    /// The number of the crack.
    pub crack: usize,
    /// The distance to one of its pieces, a length.
    pub distance: f64,
    /// The nearest point of that piece.
    pub point: Point,
}

/// A new piece at a tip. Its parameter runs outward from the tip, at either end of a crack.
#[derive(Debug, Clone)]
pub struct Extension {
    /// The tip where the piece starts.
    pub tip: TipId,
    /// The piece.
    pub piece: Piece,
}

type Boxes = RTree<GeomWithData<Rectangle<[f64; 2]>, (usize, usize)>>;

/// The pieces of a set of cracks, to be searched by place.
#[derive(Debug)]
pub struct Bodies<'a> {
    /// Each crack's pieces from start to end, with its extensions.
    pub(crate) chains: Vec<Vec<Cow<'a, Piece>>>,
    /// For each crack, roughly the arc length at each of its vertices.
    arcs: Vec<Vec<f64>>,
    boxes: OnceLock<Boxes>,
}

impl<'a> Bodies<'a> {
    /// Each of `cracks` holds the pieces of one crack, from its start to its end.
    pub fn new(cracks: &[&'a [Piece]], extensions: &'a [Extension]) -> Self {
        let mut chains: Vec<Vec<_>> =
            cracks.iter().map(|pieces| pieces.iter().map(Cow::Borrowed).collect()).collect();
        for Extension { tip, piece } in extensions {
            match tip.end {
                End::Start => chains[tip.crack].insert(0, Cow::Owned(piece.part(1.0, 0.0))),
                End::End => chains[tip.crack].push(Cow::Borrowed(piece)),
            }
        }
        let arcs = chains.iter().map(|chain| {
            let ends = chain.iter().scan(0.0, |arc, piece| {
                *arc += rough_length(piece, 1.0);
                Some(*arc)
            });
            std::iter::once(0.0).chain(ends).collect()
        });
        Self { arcs: arcs.collect(), chains, boxes: OnceLock::new() }
    }

    fn boxes(&self) -> &Boxes {
        self.boxes.get_or_init(|| {
            let boxes = self.chains.iter().enumerate().flat_map(|(crack, chain)| {
                chain.iter().enumerate().map(move |(index, piece)| {
                    let [low, high] = piece.bounds().map(|corner| [corner.re, corner.im]);
                    GeomWithData::new(Rectangle::from_corners(low, high), (crack, index))
                })
            });
            RTree::bulk_load(boxes.collect())
        })
    }

    /// The diagonal of a box about all cracks.
    pub(crate) fn extent(&self) -> f64 {
        let corners = self.chains.iter().flatten().flat_map(|piece| piece.bounds());
        let bounds = AABB::from_points(&corners.map(|z| [z.re, z.im]).collect::<Vec<_>>());
        (bounds.upper()[0] - bounds.lower()[0]).hypot(bounds.upper()[1] - bounds.lower()[1])
    }

    /// The crack and the index of each piece whose box comes within `radius` of `point`.
    fn boxes_near(&self, point: Point, radius: f64) -> impl Iterator<Item = (usize, usize)> {
        let window = AABB::from_corners(
            [point.re - radius, point.im - radius],
            [point.re + radius, point.im + radius],
        );
        self.boxes().locate_in_envelope_intersecting(&window).map(|found| found.data)
    }

    /// All pieces within `radius` of `point`, and perhaps a few more.
    pub(crate) fn near_point(&self, point: Point, radius: f64) -> impl Iterator<Item = Neighbour> {
        self.boxes_near(point, radius).map(move |(crack, index)| {
            let piece = &self.chains[crack][index];
            let t = piece.nearest(point);
            Neighbour { crack, distance: piece.distance_at(t, point), point: piece.point(t) }
        })
    }

    /// The pieces within `radius` of a point of the outermost piece at `tip`, less those that
    /// merely continue that crack. The piece's parameter `outward` is 1 at the tip.
    pub fn near_tip(
        &self,
        tip: TipId,
        outward: f64,
        radius: f64,
    ) -> impl Iterator<Item = Neighbour> {
        let (index, t) = self.outermost(tip, outward);
        self.near(tip.crack, index, t, radius)
    }

    /// Whether the nearest point of a neighbour is one of its tips.
    pub(crate) fn is_tip(&self, near: &Neighbour) -> bool {
        let chain = &self.chains[near.crack];
        [chain[0].start(), chain[chain.len() - 1].end()]
            .iter()
            .any(|tip| modulus(tip - near.point) < 1e-6 * near.distance)
    }

    /// The index of the outermost piece at `tip`, and its own parameter for `outward`.
    pub(crate) fn outermost(&self, tip: TipId, outward: f64) -> (usize, f64) {
        match tip.end {
            End::Start => (0, 1.0 - outward),
            End::End => (self.chains[tip.crack].len() - 1, outward),
        }
    }

    /// The nearest of the pieces that [`near`](Self::near) gives, out to half the crack's length.
    pub(crate) fn nearest(&self, crack: usize, index: usize, t: f64) -> Option<Neighbour> {
        let arcs = &self.arcs[crack];
        let farthest = 0.5 * arcs[arcs.len() - 1];
        let mut radius = (arcs[index + 1] - arcs[index]).max(farthest / 64.0);
        loop {
            let found = self
                .near(crack, index, t, radius.min(farthest))
                .min_by(|a, b| a.distance.total_cmp(&b.distance));
            if found.is_some() || radius >= farthest {
                return found;
            }
            radius *= 4.0;
        }
    }

    /// The same for the point at the parameter `t` of any piece.
    pub(crate) fn near(
        &self,
        crack: usize,
        index: usize,
        t: f64,
        radius: f64,
    ) -> impl Iterator<Item = Neighbour> {
        let piece = &self.chains[crack][index];
        let (point, arcs) = (piece.point(t), &self.arcs[crack]);
        let here = arcs[index] + rough_length(piece, t);
        self.boxes_near(point, radius).filter_map(move |(other, at)| {
            let piece = &self.chains[other][at];
            if other == crack && (at == index || !self.may_curl_back(crack, at, here, point)) {
                return None;
            }
            let t = piece.nearest(point);
            let distance = piece.distance_at(t, point);
            let along = || (arcs[at] + rough_length(piece, t) - here).abs();
            let apart = other != crack || along() > CURLED_BACK * distance + slack(point);
            (apart && distance < radius).then_some(Neighbour {
                crack: other,
                distance,
                point: piece.point(t),
            })
        })
    }

    /// A quick test that spares most of a point's own trail the search for its nearest point.
    fn may_curl_back(&self, crack: usize, index: usize, here: f64, point: Point) -> bool {
        let [from, to] = [self.arcs[crack][index], self.arcs[crack][index + 1]];
        let (arc, vertex) = if here < to {
            (from - here, self.chains[crack][index].start())
        } else {
            (here - to, self.chains[crack][index].end())
        };
        let piece = &self.chains[crack][index];
        let far_end = piece.start() + piece.end() - vertex;
        // Neither end has come back much if both are about as far as the way along the crack.
        modulus(vertex - point) < 0.5 * arc || modulus(far_end - point) < 0.9 * (arc + to - from)
    }
}

/// The rounding of coordinates near `point`.
fn slack(point: Point) -> f64 {
    1e3 * f64::EPSILON * modulus(point)
}

/// The arc length from the start of `piece` to `t`, to a few per cent.
fn rough_length(piece: &Piece, t: f64) -> f64 {
    match piece {
        Piece::Curve(_) => {
            let middle = piece.advance(0.5 * t);
            modulus(middle) + modulus(piece.advance(t) - middle)
        }
        _ => piece.length_to(t),
    }
}

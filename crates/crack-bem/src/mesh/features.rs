//! The places where the density is singular or nearly so, and how much each matters.

use crate::bodies::{Bodies, Neighbour};
use crate::lanes::modulus;
use elastic_core::{Piece, Point, TipId};
use rayon::prelude::*;
use rstar::RTree;
use rstar::primitives::GeomWithData;
use std::f64::consts::PI;

/// A set of points that can be searched by distance.
#[derive(Debug)]
pub(crate) struct Sites<T = ()>(RTree<GeomWithData<[f64; 2], T>>);

impl<T> Sites<T> {
    pub(crate) fn with(sites: impl IntoIterator<Item = (Point, T)>) -> Self {
        let site = |(z, data): (Point, T)| GeomWithData::new([z.re, z.im], data);
        Self(RTree::bulk_load(sites.into_iter().map(site).collect()))
    }

    /// All sites, from the nearest to `point` outward.
    pub(crate) fn around(&self, point: Point) -> impl Iterator<Item = (Point, &T)> {
        let sites = self.0.nearest_neighbor_iter(&[point.re, point.im]);
        sites.map(|site| (Point::new(site.geom()[0], site.geom()[1]), &site.data))
    }

    pub(crate) fn nearest(&self, point: Point) -> Option<Point> {
        self.around(point).next().map(|site| site.0)
    }

    pub(crate) fn distance(&self, point: Point) -> f64 {
        self.nearest(point).map_or(f64::INFINITY, |site| modulus(site - point))
    }
}

impl Sites {
    pub(crate) fn new(points: impl IntoIterator<Item = Point>) -> Self {
        Self::with(points.into_iter().map(|point| (point, ())))
    }
}

/// A singularity on a crack other than its tips.
#[derive(Debug, Clone, Copy)]
pub(super) enum Feature {
    Kink(Kink),
    /// A crack comes close to another, which makes a singularity this far off the real axis.
    Neck {
        blur: f64,
    },
}

/// A junction of two pieces.
#[derive(Debug, Clone, Copy)]
pub(super) struct Kink {
    /// The jump of the direction, in radians.
    angle: f64,
    /// The jump of the curvature.
    bend: f64,
    /// The length within which this is the only kink, and no tip or watched point lies.
    scale: f64,
    /// The distance to the nearest tip or watched point.
    reach: f64,
    /// λ, where the opening holds a term in r^λ.
    pub exponent: f64,
}

/// A junction whose jumps turn the crack by less than this is smooth to rounding.
const SMOOTH: f64 = 1e-9;
/// A kink below this angle is too weak for its reflection in another crack to matter.
const REFLECTED_ANGLE: f64 = 1e-4;

impl Kink {
    fn between(before: &Piece, after: &Piece, reach: impl Fn() -> f64) -> Option<Self> {
        let angle = (after.tangent(0.0) / before.tangent(1.0)).arg().abs();
        let bend = (curvature(after, 0.0) - curvature(before, 1.0)).abs();
        let spacing = chord(before).max(chord(after));
        // A fit to the first root of Williams's equation for a wedge of opening π + angle.
        let exponent = 0.5 + 0.5 * (1.0 - angle / PI).powf(3.7);
        let reach = reach().max(1e-14 * spacing);
        (angle + bend * spacing > SMOOTH).then_some(Self {
            angle,
            bend,
            scale: spacing.min(reach),
            reach,
            exponent,
        })
    }

    /// The size of the singular term, relative to the regular ones, on a panel this long.
    pub(super) fn amplitude(&self, length: f64) -> f64 {
        (self.angle + 0.25 * self.bend * length).min(1.0)
    }

    /// The share of K that the singular term within `length` of the kink stands for, with that of
    /// the like kinks that fit between this one and the tip.
    pub(super) fn weight(&self, length: f64) -> f64 {
        let within = (length / self.scale).min(1.0).powf(2.0 * self.exponent);
        self.amplitude(length).powi(2) * within * self.scale / self.reach
    }
}

fn chord(piece: &Piece) -> f64 {
    modulus(piece.advance(0.5)) + modulus(piece.retreat(0.5))
}

/// The signed curvature at `t`. Where the piece stands still the curvature is unbounded, and
/// this is its mean over a short stretch.
fn curvature(piece: &Piece, t: f64) -> f64 {
    if matches!(piece, Piece::Segment { .. }) {
        return 0.0;
    }
    let span = if modulus(piece.velocity(t)) < 0.01 * chord(piece) { 0.2 } else { 1e-4 };
    let from = t * (1.0 - span);
    let turn = (piece.tangent(from + span) / piece.tangent(from)).arg();
    turn / modulus(piece.advance(from + span) - piece.advance(from))
}

/// The kinks and necks of a set of cracks.
#[derive(Debug)]
pub(crate) struct Features(pub(super) Sites<Feature>);

impl Features {
    /// `stations` are the places of all tips, each as a parameter of its outermost piece. `reach` gives the distance from a point to the nearest place where a result is wanted.
    pub(crate) fn new(
        bodies: &Bodies,
        stations: &[(TipId, f64)],
        reach: impl Fn(Point) -> f64,
    ) -> Self {
        // A free face near a singular point reflects it. The blur bounds the refinement of a third
        // crack that the image happens to fall on.
        let image = |at: Point, face: Neighbour| {
            (!bodies.is_tip(&face))
                .then(|| (2.0 * face.point - at, Feature::Neck { blur: 0.3 * face.distance }))
        };
        let tip_image = |&(tip, outward): &(TipId, f64)| {
            let (index, t) = bodies.outermost(tip, outward);
            bodies
                .nearest(tip.crack, index, t)
                .and_then(|face| image(bodies.chains[tip.crack][index].point(t), face))
        };
        let mut found: Vec<_> =
            stations.par_iter().with_min_len(64).filter_map(tip_image).collect();
        for (crack, chain) in bodies.chains.iter().enumerate() {
            for (index, pair) in chain.windows(2).enumerate() {
                let at = pair[1].start();
                let Some(kink) = Kink::between(&pair[0], &pair[1], || reach(at)) else { continue };
                found.push((at, Feature::Kink(kink)));
                if kink.angle > REFLECTED_ANGLE {
                    let faces = bodies.near(
                        crack,
                        index + 1,
                        0.0,
                        0.5 * chord(&pair[0]).max(chord(&pair[1])),
                    );
                    found.extend(
                        faces
                            .min_by(|a, b| a.distance.total_cmp(&b.distance))
                            .and_then(|face| image(at, face)),
                    );
                }
            }
            for (index, piece) in chain.iter().enumerate() {
                if !matches!(**piece, Piece::Segment { .. }) {
                    find_necks(bodies, crack, index, piece, &mut found);
                }
            }
        }
        Self(Sites::with(found))
    }
}

/// Walks along a curved piece. Where another crack is at the distance d and the curvature is κ,
/// the gap d + κs²/2 vanishes at s = ±i·√(2d/κ).
fn find_necks(
    bodies: &Bodies,
    crack: usize,
    index: usize,
    piece: &Piece,
    found: &mut Vec<(Point, Feature)>,
) {
    let length = chord(piece);
    let bend = [0.25, 0.5, 0.75].map(|t| curvature(piece, t).abs()).into_iter().fold(0.0, f64::max);
    // A neck of a wider gap is blurred over more than the piece, which is then short enough.
    let radius = length * (2.0 * bend * length).min(1.0);
    let mut t = 0.0;
    while t <= 1.0 && bend * length > SMOOTH {
        let gap =
            bodies.near(crack, index, t, radius).map(|near| near.distance).fold(radius, f64::min);
        let blur = (2.0 * gap / bend).sqrt().max(gap).min(2.0 * length);
        if gap < radius {
            found.push((piece.point(t), Feature::Neck { blur }));
        }
        t += (0.5 * blur / modulus(piece.velocity(t)).max(length)).max(1e-4);
    }
}

//! A growth problem, checked and prepared once for all runs.

use crate::error::{GrowError, MAX_GROWING_CRACKS};
use crate::plan::Plan;
use elastic_core::{Crack, End, InputError, Load, Piece, Point, TipId, Tolerance};

/// The range of the length, in lengths of the longest crack, that doubles can follow.
const LENGTHS: [f64; 2] = [1e-10, 1e6];
/// No run is asked for less, since rounding is then near. A finer tolerance gets this result.
const FINEST_TOLERANCE: f64 = 1e-9;

#[derive(Debug)]
pub(crate) struct Problem<'a> {
    pub plan: &'a Plan,
    pub load: Load,
    /// The cracks, with `origin` moved to zero.
    pub cracks: Vec<Crack>,
    pub origin: Point,
    /// The initial length of each crack, and of the longest.
    pub lengths: Vec<f64>,
    pub longest: f64,
    /// K_I + iK_II of each tip before growth, and its error.
    pub initial: Vec<(Point, f64)>,
    /// The relative tolerance that the runs aim for.
    pub tolerance: f64,
    /// For a pair that is, and stays, its own image under a half turn: twice the centre.
    pub twice_center: Option<Point>,
}

impl<'a> Problem<'a> {
    pub(crate) fn new(cracks: &[Crack], load: &Load, plan: &'a Plan) -> Result<Self, GrowError> {
        if cracks.len() > MAX_GROWING_CRACKS {
            return Err(GrowError::TooManyCracks { count: cracks.len() });
        }
        plan.check(cracks.len())?;
        let tolerance = plan.tolerance.get().max(FINEST_TOLERANCE);
        // Every run starts from these K, so their error would not show in a comparison.
        let start =
            crack_bem::solve(cracks, load, Tolerance::new((0.01 * tolerance).clamp(1e-10, 1e-6))?)?;
        let lengths: Vec<f64> = cracks.iter().map(Crack::length).collect();
        let longest = lengths.iter().copied().fold(0.0, f64::max);
        let [least, most] = LENGTHS.map(|ratio| ratio * longest);
        if !(least..=most).contains(&plan.length) {
            return Err(
                InputError::OutOfRange { name: "length", value: plan.length, least, most }.into()
            );
        }
        let origin = far_origin(cracks);
        let cracks: Vec<Crack> =
            cracks.iter().map(|crack| crack.mapped(origin, Point::ONE)).collect();
        let initial = start
            .tips
            .iter()
            .map(|tip| (Point::new(tip.williams.k_i, tip.williams.k_ii), tip.error))
            .collect();
        let twice_center = half_turn(&cracks, plan);
        Ok(Self {
            plan,
            load: *load,
            cracks,
            origin,
            lengths,
            longest,
            initial,
            tolerance,
            twice_center,
        })
    }

    /// The number of the tip that is the image of `tip`, in a symmetric pair.
    pub(crate) fn image(&self, tip: usize) -> Option<usize> {
        let twice_center = self.twice_center?;
        let place = |tip: usize| self.cracks[tip / 2].tip(End::BOTH[tip % 2]).origin;
        let miss = |other: usize| (place(tip) + place(other) - twice_center).norm();
        (0..4).min_by(|&a, &b| miss(a).total_cmp(&miss(b)))
    }

    /// The K that errors are relative to, given K_I + iK_II of all tips.
    pub(crate) fn scale(&self, intensities: impl IntoIterator<Item = Point>) -> f64 {
        self.load.intensity_scale(intensities, 0.5 * self.longest)
    }
}

/// Zero, or a point of a map that lies far from zero. Subtracting such a point is exact.
fn far_origin(cracks: &[Crack]) -> Point {
    let first = cracks[0].tip(End::Start).origin;
    let corners = cracks.iter().flat_map(Crack::pieces).flat_map(Piece::bounds);
    let extent = corners.map(|corner| (corner - first).norm()).fold(0.0, f64::max);
    let far = |coordinate: f64| if coordinate.abs() > 4.0 * extent { coordinate } else { 0.0 };
    Point::new(far(first.re), far(first.im))
}

/// Twice the centre of a half turn that exchanges two cracks and their growing tips. A uniform load
/// is always its own image.
fn half_turn(cracks: &[Crack], plan: &Plan) -> Option<Point> {
    let [first, second] = cracks else { return None };
    [(second.reversed(), [End::End, End::Start]), (second.clone(), End::BOTH)].into_iter().find_map(
        |(image, ends)| {
            let twice_center = first.tip(End::Start).origin + image.tip(End::Start).origin;
            let rounding = 8.0 * f64::EPSILON * (first.length() + twice_center.norm());
            let matches = |(own, other): (&Piece, &Piece)| {
                (0..=8)
                    .map(|i| f64::from(i) / 8.0)
                    .all(|t| (own.point(t) + other.point(t) - twice_center).norm() <= rounding)
            };
            let same_tips = End::BOTH.iter().zip(ends).all(|(&own, other)| {
                plan.grows(TipId::new(0, own)) == plan.grows(TipId::new(1, other))
            });
            let same_shape = first.pieces().len() == image.pieces().len()
                && first.pieces().iter().zip(image.pieces()).all(matches);
            (same_tips && same_shape).then_some(twice_center)
        },
    )
}

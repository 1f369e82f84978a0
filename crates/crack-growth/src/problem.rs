//! A growth problem, checked and prepared once for all runs.

use crate::error::{GrowError, MAX_GROWING_CRACKS};
use crate::plan::Plan;
use crate::symmetry::Symmetry;
use elastic_core::{Crack, End, InputError, Load, Piece, Point, Tolerance};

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
    pub symmetry: Symmetry,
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
        let symmetry = Symmetry::of(&cracks, load, plan);
        Ok(Self {
            plan,
            load: *load,
            cracks,
            origin,
            lengths,
            longest,
            initial,
            tolerance,
            symmetry,
        })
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

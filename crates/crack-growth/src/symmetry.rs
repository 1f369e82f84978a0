//! The symmetries that a plate shares with its load and its growing tips.
//!
//! A uniform load is its own image under a half turn, and under a mirror along either principal
//! axis. Tips that one of these exchanges are twins: their K_I are equal for as long as they grow
//! alike.

use crate::plan::{Law, Plan};
use elastic_core::{Crack, End, Load, Piece, Point, TipId};

#[derive(Debug)]
pub(crate) struct Symmetry {
    /// For each tip, the lowest number among it and its twins.
    pub first_twins: Vec<usize>,
    /// For two cracks that a half turn exchanges: twice its centre.
    pub twice_center: Option<Point>,
}

impl Symmetry {
    pub(crate) fn of(cracks: &[Crack], load: &Load, plan: &Plan) -> Self {
        let places: Vec<Point> =
            TipId::all(cracks.len()).map(|id| cracks[id.crack].tip(id.end).origin).collect();
        // Summed from the first tip, the mean has no more than the rounding of the plate's size.
        let offsets = places.iter().map(|place| place - places[0]);
        let center = places[0] + offsets.sum::<Point>() / places.len() as f64;
        let corners = cracks.iter().flat_map(Crack::pieces).flat_map(Piece::bounds);
        let rounding = 16.0 * f64::EPSILON * corners.map(Point::norm).fold(0.0, f64::max);
        let plate = Plate { cracks, plan, places: &places, rounding };
        let half_turn = plate.images(|z| 2.0 * center - z);
        let twice_center = half_turn
            .as_ref()
            .filter(|images| cracks.len() == 2 && images[0] >= 2)
            .map(|images| places[0] + places[images[0]]);
        let deviator = Point::new(load.sigma_x - load.sigma_y, 2.0 * load.sigma_xy);
        let axis = if deviator == Point::ZERO { Point::ONE } else { deviator / deviator.norm() };
        let mirrors =
            [axis, -axis].map(|turn| plate.images(|z| center + turn * (z - center).conj()));
        let mut first_twins: Vec<usize> = (0..places.len()).collect();
        // Only a tie can hold twins together that are not solved as one.
        let is_held = plan.law == Law::Critical;
        let half_turn = half_turn.filter(|_| is_held || twice_center.is_some());
        for images in mirrors.into_iter().filter(|_| is_held).chain([half_turn]).flatten() {
            first_twins = images
                .iter()
                .zip(&first_twins)
                .map(|(&image, &own)| own.min(first_twins[image]))
                .collect();
        }
        Self { first_twins, twice_center }
    }
}

struct Plate<'a> {
    cracks: &'a [Crack],
    plan: &'a Plan,
    /// Of all tips.
    places: &'a [Point],
    /// The distance within which two points are the same.
    rounding: f64,
}

impl Plate<'_> {
    /// The number of the image of each tip, if `map` leaves the plate as it is.
    fn images(&self, map: impl Fn(Point) -> Point) -> Option<Vec<usize>> {
        let is_image = |own: Point, other: Point| (map(own) - other).l1_norm() <= self.rounding;
        let ids: Vec<TipId> = TipId::all(self.cracks.len()).collect();
        let mut images = Vec::new();
        for (index, crack) in self.cracks.iter().enumerate() {
            let start = crack.tip(End::Start).origin;
            let found = ids[self.places.iter().position(|&place| is_image(start, place))?];
            let (other, ends) = match found.end {
                End::Start => (self.cracks[found.crack].clone(), End::BOTH),
                End::End => (self.cracks[found.crack].reversed(), [End::End, End::Start]),
            };
            let matches = |(own, other): (&Piece, &Piece)| {
                (0..=8).map(|i| f64::from(i) / 8.0).all(|t| is_image(own.point(t), other.point(t)))
            };
            let tips = ends.map(|end| TipId::new(found.crack, end));
            let same_tips = End::BOTH.iter().zip(tips).all(|(&own, other)| {
                self.plan.grows(TipId::new(index, own)) == self.plan.grows(other)
            });
            let same_shape = crack.pieces().len() == other.pieces().len()
                && crack.pieces().iter().zip(other.pieces()).all(matches);
            if !(same_tips && same_shape) {
                return None;
            }
            images.extend(tips.map(TipId::index));
        }
        Some(images)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn twins(cracks: &[[[f64; 2]; 2]], load: Load, plan: &Plan) -> Vec<usize> {
        let cracks: Vec<Crack> = cracks.iter().map(|ends| Crack::polyline(ends).unwrap()).collect();
        Symmetry::of(&cracks, &load, plan).first_twins
    }

    #[test]
    fn a_mirror_counts_only_along_an_axis_of_the_load_and_if_the_same_tips_grow() {
        let (stacked, plan) =
            ([[[0.1, 0.0], [2.3, 0.0]], [[2.3, 0.7], [0.1, 0.7]]], Plan::new(1.0));
        assert_eq!(twins(&stacked, Load::tension(1.0), &plan), [0, 0, 0, 0]);
        assert_eq!(twins(&stacked, Load::new(0.0, 1.0, 0.1), &plan), [0, 1, 0, 1]);
        let left = plan.tips([TipId::new(0, End::Start), TipId::new(1, End::End)]);
        assert_eq!(twins(&stacked, Load::tension(1.0), &left), [0, 1, 1, 0]);
    }

    #[test]
    fn a_plate_that_is_only_nearly_symmetric_has_no_twins() {
        for (shift, expected) in [(0.0, [0, 1, 2, 2, 1, 0]), (1e-12, [0, 1, 2, 3, 4, 5])] {
            let row = [
                [[-3.1, -0.3], [-1.1, -0.3]],
                [[-1.0, 0.0], [1.0 + shift, 0.0]],
                [[1.1, 0.3], [3.1, 0.3]],
            ];
            assert_eq!(twins(&row, Load::tension(1.0), &Plan::new(1.0)), expected);
        }
    }
}

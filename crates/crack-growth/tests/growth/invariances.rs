//! Paths do not depend on units, origin, rotation, the order of the cracks or their direction.

use crate::{converged, last, polyline};
use crack_growth::{Law, Plan};
use elastic_core::{Crack, Load, Point};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const TOLERANCE: f64 = 1e-4;
const LENGTH: f64 = 0.3;

#[derive(Debug, Clone)]
struct Problem {
    cracks: Vec<Crack>,
    load: Load,
    law: Law,
}

/// A kinked crack and a straight one, under a load that opens both.
fn problems() -> impl Strategy<Value = Problem> {
    let laws = prop::sample::select(vec![Law::Equal, Law::Power { exponent: 3.0 }, Law::Critical]);
    ((-0.1..0.1, 0.0..1.0, 0.6..1.2), (-0.3..0.3, -0.3..0.3, 0.0..0.5), laws).prop_map(
        |((rise, x, y), (sigma_x, sigma_xy, pressure), law)| Problem {
            cracks: vec![
                polyline(&[[-2.0, 0.0], [-0.5, 0.0], [0.0, rise]]),
                polyline(&[[x, y], [x + 1.3, 0.9]]),
            ],
            load: Load::new(sigma_x, 1.0, sigma_xy).with_pressure(pressure),
            law,
        },
    )
}

impl Problem {
    fn ends(&self, length: f64) -> Vec<Point> {
        let growth =
            converged(&self.cracks, &self.load, Plan::new(length).law(self.law), TOLERANCE);
        growth.paths.iter().map(|path| last(path).position).collect()
    }

    fn assert_same(&self, ends: impl Iterator<Item = Point>) {
        for (own, other) in self.ends(LENGTH).into_iter().zip(ends) {
            assert!((own - other).norm() <= TOLERANCE * LENGTH, "{own} and {other}");
        }
    }

    /// Grows the image under z → `scale`·(z − `origin`), and maps its ends back.
    fn assert_maps(&self, origin: Point, scale: Point, stress: f64) {
        let cracks = self.cracks.iter().map(|crack| crack.mapped(origin, scale)).collect();
        let image = Self { cracks, load: self.load.rotated(scale.arg()).scaled(stress), ..*self };
        self.assert_same(image.ends(LENGTH * scale.norm()).iter().map(|end| origin + end / scale));
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 6,
        rng_seed: RngSeed::Fixed(5),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn the_units_do_not_matter(problem in problems(), length in -9.0..9.0, stress in -9.0..9.0) {
        problem.assert_maps(Point::ZERO, 10f64.powf(length).into(), 10f64.powf(stress));
    }

    #[test]
    fn the_origin_does_not_matter(problem in problems(), x in -7e6..7e6, y in -7e6..7e6) {
        problem.assert_maps(Point::new(x, y), Point::ONE, 1.0);
    }

    #[test]
    fn a_rotation_does_not_matter(problem in problems(), angle in -3.2..3.2) {
        problem.assert_maps(Point::ZERO, Point::cis(angle), 1.0);
    }

    #[test]
    fn the_order_of_the_cracks_does_not_matter(problem in problems()) {
        let cracks = problem.cracks.iter().rev().cloned().collect();
        let ends = Problem { cracks, ..problem }.ends(LENGTH);
        problem.assert_same((0..4).map(|tip| ends[tip ^ 2]));
    }

    #[test]
    fn the_direction_of_a_crack_does_not_matter(problem in problems()) {
        let cracks = problem.cracks.iter().map(Crack::reversed).collect();
        let ends = Problem { cracks, ..problem }.ends(LENGTH);
        problem.assert_same((0..4).map(|tip| ends[tip ^ 1]));
    }
}

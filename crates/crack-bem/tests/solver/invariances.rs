//! Results do not depend on units, origin, rotation, the order of the cracks or their direction.

use crate::{converged, intensity, polyline};
use elastic_core::{Crack, Load, Point};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const TOLERANCE: f64 = 1e-7;

/// A kinked crack, an arc above it and a straight crack below, under any load.
fn problems() -> impl Strategy<Value = (Vec<Crack>, Load)> {
    let shapes = (0.05..0.6, -0.4..0.4, 0.3..2.5, -1.0..1.0, -1.5..-0.6);
    (shapes, prop::array::uniform4(-1.0..1.0)).prop_map(|((x, y, sweep, from, depth), load)| {
        let cracks = vec![
            polyline(&[[-2.0, 0.0], [0.0, 0.0], [x, y]]),
            Crack::arc([0.0, 1.5], 0.9, 3.5, 3.5 + sweep).unwrap(),
            polyline(&[[from, -0.6], [from + 1.0, depth]]),
        ];
        (cracks, Load::new(load[0], load[1], load[2]).with_pressure(load[3]))
    })
}

/// Tip `image(i)` of the `changed` problem has `factor` times the K of tip i.
fn assert_same(
    (cracks, load): &(Vec<Crack>, Load),
    changed: (Vec<Crack>, Load),
    factor: f64,
    image: fn(usize) -> usize,
) {
    let before = converged(cracks, load, TOLERANCE);
    let after = converged(&changed.0, &changed.1, TOLERANCE);
    for (index, tip) in before.tips.iter().enumerate() {
        let k = intensity(after.tips[image(index)].williams) / factor;
        assert!((k - intensity(tip.williams)).norm() <= TOLERANCE * before.scale, "{k}, {tip:?}");
    }
}

fn mapped(cracks: &[Crack], origin: Point, scale: Point) -> Vec<Crack> {
    cracks.iter().map(|crack| crack.mapped(origin, scale)).collect()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 16,
        rng_seed: RngSeed::Fixed(3),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn k_scales_with_the_units(problem in problems(), powers in [-12.0..12.0, -12.0..12.0]) {
        let [length, stress] = powers.map(|power: f64| 10f64.powf(power));
        let changed = (mapped(&problem.0, Point::ZERO, length.into()), problem.1.scaled(stress));
        assert_same(&problem, changed, stress * length.sqrt(), |tip| tip);
    }

    #[test]
    fn the_origin_does_not_matter(problem in problems(), x in -1e6..1e6, y in -1e6..1e6) {
        let changed = (mapped(&problem.0, Point::new(x, y), Point::ONE), problem.1);
        assert_same(&problem, changed, 1.0, |tip| tip);
    }

    #[test]
    fn a_rotation_does_not_matter(problem in problems(), angle in -3.2..3.2) {
        let changed = (mapped(&problem.0, Point::ZERO, Point::cis(angle)), problem.1.rotated(angle));
        assert_same(&problem, changed, 1.0, |tip| tip);
    }

    #[test]
    fn the_order_of_the_cracks_does_not_matter(problem in problems()) {
        let changed = (problem.0.iter().rev().cloned().collect(), problem.1);
        assert_same(&problem, changed, 1.0, |tip| 2 * (2 - tip / 2) + tip % 2);
    }

    #[test]
    fn the_direction_of_a_crack_does_not_matter(problem in problems()) {
        let changed = (problem.0.iter().map(Crack::reversed).collect(), problem.1);
        assert_same(&problem, changed, 1.0, |tip| tip ^ 1);
    }
}

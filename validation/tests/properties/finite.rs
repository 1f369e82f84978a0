//! Laws of finite plates.

use crate::plates::{self, corner, line, point};
use crate::results::{TOLERANCE, assert_same_tips, intensity, size, solve, solve_to};
use elastic_core::{End, Material, Piece, Plane, Point, TipId};
use plate_graph::{Setup, Shape};

const SEEDS: std::ops::Range<u64> = 20..23;

#[test]
fn reactions_balance_the_loads() {
    for seed in SEEDS {
        let setup = plates::loaded(seed);
        let (top, width) =
            (setup.edges[1], (point(corner(&setup, 2)) - point(corner(&setup, 3))).norm());
        let traction =
            0.5 * width * (point(top.traction.unwrap()) + point(top.traction_to.unwrap()));
        let loads = traction + point(setup.forces[0].value) + point(setup.holes[0].force.unwrap());
        let reactions = solve(&setup).reactions;
        let largest = reactions.iter().map(|one| one.force.norm()).fold(traction.norm(), f64::max);
        let net = loads + reactions.iter().map(|one| one.force).sum::<Point>();
        assert_eq!(reactions.len(), 2);
        assert!(size(net) <= 2.0 * TOLERANCE * largest, "seed {seed}: {net} is left");
    }
}

#[test]
fn without_pins_or_supports_k_does_not_depend_on_the_material() {
    for seed in SEEDS {
        let setup = plates::specimen(seed);
        for material in [None, Some(Material::new(3e9, -0.5, Plane::Stress).unwrap())] {
            assert_same_tips(&format!("seed {seed}"), &setup, &Setup { material, ..setup.clone() });
        }
    }
}

#[test]
fn a_plate_that_widens_tends_to_the_infinite_one_as_the_square_of_the_ratio() {
    for seed in SEEDS {
        let infinite = plates::network(seed);
        let limit = solve_to(&infinite, 1e-8).tips;
        let difference = |half: f64| {
            let outline = Some(Shape::rectangle(-half, -0.7 * half, 1.2 * half, half));
            let tips = solve_to(&Setup { outline, ..infinite.clone() }, 1e-8).tips;
            let changes = tips.iter().zip(&limit).map(|(a, b)| size(intensity(a) - intensity(b)));
            changes.fold(0.0, f64::max)
        };
        let order = (difference(200.0) / difference(400.0)).log2();
        assert!((order - 2.0).abs() < 0.02, "seed {seed}: the order is {order}");
    }
}

/// With the grips' displacement δ and the force P along it, C = δ/P, so (P²/2)·dC/da = −(δ/2)·dP/da.
#[test]
fn the_compliance_of_a_gripped_plate_gives_the_energy_release() {
    const STEP: f64 = 5e-3;
    for seed in SEEDS {
        let setup = plates::gripped(seed);
        let moved = Point::new(setup.edges[1].u_x.unwrap(), setup.edges[1].u_y.unwrap());
        let [Piece::Segment { from, to: kink }, Piece::Segment { to: tip, .. }] =
            *setup.cracks[0].pieces()
        else {
            panic!("the edge crack has two segments")
        };
        let longer_by = |step: f64| {
            let mut setup = setup.clone();
            setup.cracks[0] = line(&[from, kink, tip + step * (tip - kink) / (tip - kink).norm()]);
            solve_to(&setup, 1e-8)
        };
        let work = |step| 0.5 * (longer_by(step).reactions[1].force * moved.conj()).re;
        let release = (work(-STEP) - work(STEP)) / (2.0 * STEP);
        let tip = longer_by(0.0).tips[0];
        assert_eq!(tip.id, TipId::new(0, End::End));
        let expected = intensity(&tip).norm_sqr() / setup.material.unwrap().plane_modulus();
        // The central difference is off by about the square of the step over the ligament.
        assert!(
            (release / expected - 1.0).abs() < 1e-4,
            "seed {seed}: {release} is not {expected}"
        );
    }
}

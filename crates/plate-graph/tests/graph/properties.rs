//! Seeded properties: any input gives a sound graph, which does not depend on how it is posed.

use crate::sound::{build, counts, crack_length};
use elastic_core::{Crack, Load, Point};
use plate_graph::{Corner, Graph, Hole, Setup, SetupError, Shape};
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::f64::consts::PI;

const SEEDS: u64 = 300;

/// Polylines and arcs on a coarse lattice, where nearly every meeting is a degenerate one.
fn lattice(rng: &mut ChaCha8Rng) -> Vec<Crack> {
    let mut cracks = Vec::new();
    while cracks.len() < 8 {
        let mut point = || [0; 2].map(|_| f64::from(rng.random_range(-2..=2)));
        let points = [point(), point(), point()];
        let from = 0.5 * PI * f64::from(rng.random_range(0..4));
        let sweep = 0.5 * PI * f64::from(rng.random_range(1..4));
        cracks.extend(match rng.random_range(0..4) {
            0 => Crack::arc(points[0], f64::from(rng.random_range(1..=2)), from, from + sweep),
            1 => Crack::polyline(&points),
            _ => Crack::polyline(&points[..2]),
        });
    }
    cracks
}

/// Polylines, arcs and waves in general position.
fn tangle(rng: &mut ChaCha8Rng) -> Vec<Crack> {
    let crack = |kind: usize| {
        let [a, b, c, d, e, f] = [0; 6].map(|_| rng.random_range(-2.0..2.0));
        match kind % 4 {
            0 => Crack::arc([a, b], 0.2 + f64::abs(c), d, d + 3.0 * e),
            1 => Crack::smooth(|t| [a + c * t, b + d * t + 0.3 * e * (5.0 * t + f).sin()]),
            _ => Crack::polyline(&[[a, b], [c, d], [e, f]]),
        }
    };
    (0..8).map(crack).map(Result::unwrap).collect()
}

/// The same problem in other units, turned and shifted, with its cracks shuffled and reversed.
fn posed_anew(setup: &Setup, rng: &mut ChaCha8Rng) -> (Setup, f64) {
    let scale = Point::from_polar(rng.random_range(0.5..3.0), rng.random_range(-PI..PI));
    let origin = Point::new(rng.random_range(-3.0..3.0), rng.random_range(-3.0..3.0));
    let map = |[x, y]: [f64; 2]| {
        let z = scale * (Point::new(x, y) - origin);
        [z.re, z.im]
    };
    let shape = |shape: &Shape| match shape {
        Shape::Circle { center, radius } => Shape::circle(map(*center), radius * scale.norm()),
        Shape::Corners(corners) => {
            Shape::Corners(corners.iter().map(|c| Corner::arc(map(c.point), c.turn)).collect())
        }
        other => panic!("{other:?} cannot be turned"),
    };
    let mut cracks: Vec<Crack> =
        setup.cracks.iter().map(|crack| crack.mapped(origin, scale)).collect();
    cracks.shuffle(rng);
    cracks.iter_mut().step_by(2).for_each(|crack| *crack = crack.reversed());
    let setup = Setup {
        outline: setup.outline.as_ref().map(shape),
        holes: setup.holes.iter().map(|hole| Hole::new(shape(&hole.shape))).collect(),
        snap: setup.snap.map(|snap| snap * scale.norm()),
        ..Setup::new(cracks, Load::default())
    };
    (setup, scale.norm())
}

fn assert_invariant(seeds: u64, setup: impl Fn(&mut ChaCha8Rng) -> Setup) {
    let mut built = 0;
    for seed in 0..seeds {
        // This shows only if the test fails.
        println!("seed {seed}");
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let setup = setup(&mut rng);
        let (other, scale) = posed_anew(&setup, &mut rng);
        if let Err(SetupError::CrackOutside { .. }) = Graph::new(&setup) {
            assert!(matches!(Graph::new(&other), Err(SetupError::CrackOutside { .. })));
            continue;
        }
        let ((first, _), (second, _)) = (build(&setup), build(&other));
        assert_eq!(counts(&first)[1..], counts(&second)[1..]);
        assert!((scale * crack_length(&first) / crack_length(&second) - 1.0).abs() < 1e-8);
        built += 1;
    }
    assert!(4 * built >= seeds, "only {built} graphs were built");
}

fn in_a_plate(cracks: Vec<Crack>) -> Setup {
    let corners = [
        Corner::new([-2.0, -2.0]),
        Corner::new([2.0, -2.0]),
        Corner::arc([2.0, 1.0], PI),
        Corner::new([-2.0, 1.0]),
    ];
    Setup {
        outline: Some(Shape::Corners(corners.to_vec())),
        holes: vec![Hole::new(Shape::circle([0.5, 0.0], 0.5))],
        ..Setup::new(cracks, Load::default())
    }
}

#[test]
fn degenerate_meetings_do_not_depend_on_the_pose() {
    assert_invariant(SEEDS, |rng| Setup::new(lattice(rng), Load::default()));
    assert_invariant(SEEDS, |rng| in_a_plate(lattice(rng)));
}

#[test]
fn tangles_of_curves_do_not_depend_on_the_pose() {
    assert_invariant(SEEDS / 10, |rng| in_a_plate(tangle(rng)));
}

#[test]
fn snapping_does_not_depend_on_the_pose() {
    let network = |rng: &mut ChaCha8Rng| random_plates::network(20, rng.random()).unwrap();
    assert_invariant(SEEDS / 5, |rng| Setup {
        snap: Some(0.15),
        ..Setup::new(network(rng), Load::default())
    });
}

#[test]
fn ends_that_miss_by_digitising_noise_are_mended() {
    for seed in 0..SEEDS / 10 {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let cracks = random_plates::network(40, seed).unwrap();
        let mut shake = |z: &Point| [z.re, z.im].map(|x| x + rng.random_range(-1e-6..1e-6));
        let shaken = cracks
            .iter()
            .map(|crack| Crack::polyline(&Vec::from_iter(crack.outline().iter().map(&mut shake))));
        let shaken = build(&Setup::new(shaken.map(Result::unwrap).collect(), Load::default())).0;
        let exact = build(&Setup::new(cracks, Load::default())).0;
        assert_eq!(counts(&shaken), counts(&exact), "seed {seed}");
        assert!(shaken.edges.iter().all(|edge| edge.piece.length() > 1e-5));
    }
}

#[test]
fn a_generated_network_has_the_counts_of_an_outcrop() {
    // The map KB11 of fractopo has 1.17 abutments and 0.38 crossings for each trace.
    let setup = Setup::new(random_plates::network(700, 1).unwrap(), Load::default());
    let [_, abutments, crossings, blocks] =
        counts(&Graph::new(&setup).unwrap().0).map(|n| n as f64 / 700.0);
    assert!(
        (1.0..1.4).contains(&abutments) && (0.3..0.5).contains(&crossings),
        "{abutments} {crossings}"
    );
    assert!(blocks > 0.3, "{blocks}");
}

//! The multipole solve against the dense one.

use super::*;
use crate::linear::Effort;
use elastic_core::{Crack, Load, check_separate};
use plate_graph::Setup;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// Separate straight cracks, each from `draw` as its centre and half-length.
fn scattered(count: usize, draw: impl Fn(&mut ChaCha8Rng, usize) -> (Point, f64)) -> Vec<Crack> {
    let (mut random, mut cracks) = (ChaCha8Rng::seed_from_u64(7), Vec::new());
    while cracks.len() < count {
        let (center, half) = draw(&mut random, cracks.len());
        let arm = Point::from_polar(half, random.random_range(0.0..3.2));
        cracks.push(Crack::polyline(&[center - arm, center + arm].map(|z| [z.re, z.im])).unwrap());
        if check_separate(&cracks).is_err() {
            cracks.pop();
        }
    }
    cracks
}

fn within_square(random: &mut ChaCha8Rng, side: f64) -> Point {
    Point::new(random.random_range(0.0..side), random.random_range(0.0..side))
}

fn assert_sums_agree(cracks: &[Crack], tolerance: f64) {
    assert_routes_agree(
        &Setup::new(cracks.to_vec(), Load::new(0.3, 1.0, -0.2).with_pressure(0.1)),
        tolerance,
    );
}

fn assert_routes_agree(setup: &Setup, tolerance: f64) {
    let graph = Graph::new(setup).unwrap().0;
    let [dense, fast] = [false, true].map(|is_iterative| {
        let effort = Effort { is_iterative: Some(is_iterative), ..Effort::default() };
        let refinement = Refinement::new(&graph, Tolerance::new(tolerance).unwrap(), None);
        refined(Refinement { effort, ..refinement }, Watch::silent()).unwrap()
    });
    for (first, second) in dense.reactions.iter().zip(&fast.reactions) {
        assert!((first - second).norm() <= tolerance * first.norm(), "{first} and {second}");
    }
    assert!(dense.work.iterations == 0 && fast.work.iterations > 0);
    assert_eq!([dense.status, fast.status], [Status::Converged; 2]);
    for (dense_tip, fast_tip) in dense.tips.iter().zip(&fast.tips) {
        let (a, b) = (dense_tip.williams, fast_tip.williams);
        assert!(
            (a.k_i - b.k_i).hypot(a.k_ii - b.k_ii) <= tolerance * dense.scale,
            "{a:?} and {b:?}"
        );
    }
}

#[test]
fn sums_agree_on_tight_clusters_far_apart() {
    let cluster = |index: usize| [0.0, 40.0, 7e6][index % 3] * Point::new(1.0, 0.4);
    let cracks = scattered(24, |random, index| (cluster(index) + within_square(random, 4.0), 1.0));
    assert_sums_agree(&cracks, 1e-3);
    assert_sums_agree(&cracks, 1e-7);
}

#[test]
fn sums_agree_on_lengths_that_span_three_decades() {
    let cracks = scattered(25, |random, index| {
        (within_square(random, 2.0), 10f64.powf(index as f64 / -8.0))
    });
    assert_sums_agree(&cracks, 1e-4);
    assert_sums_agree(&cracks, 1e-9);
}

#[test]
fn sums_agree_on_a_crack_that_spans_many_blocks() {
    let zigzag: Vec<[f64; 2]> =
        (0..60).map(|i| [f64::from(i), 0.1 * f64::from(i * i % 5)]).collect();
    let cracks =
        [Crack::polyline(&zigzag).unwrap(), Crack::arc([30.0, 9.0], 6.0, 3.0, 6.0).unwrap()];
    assert_sums_agree(&cracks, 1e-5);
}

#[test]
fn sums_agree_on_a_network_with_loose_blocks() {
    // A lattice of nine blocks, one of whose cracks stops just short of another.
    let line = |from: [f64; 2], to: [f64; 2]| Crack::polyline(&[from, to]).unwrap();
    let across = (0..4).map(f64::from).map(|y| line([-0.4, y], [3.5, 1.1 * y - 0.2]));
    let up = (0..4).map(f64::from).map(|x| line([x, -0.7], [0.9 * x + 0.1, 3.6]));
    let cracks: Vec<Crack> = across
        .chain(up)
        .chain([line([0.0, -0.699], [-1.0, -0.9]).mapped(-1e-3 * Point::ONE, Point::ONE)])
        .collect();
    assert_sums_agree(&cracks, 1e-4);
}

#[test]
fn sums_agree_on_a_plate_that_only_its_holes_hold() {
    let keys = serde_json::json!({
        "plate": {"rectangle": [0, 0, 6, 12]},
        "hole": [
            {"circle": {"center": [2, 2], "radius": 0.5}, "u_x": 0, "u_y": 0},
            {"circle": {"center": [2, 10], "radius": 0.5}, "u_x": 0.02, "u_y": 0.1},
        ],
        "force": [{"at": [6, 7], "value": [0.3, 0.1]}],
        "crack": [{"points": [[0, 6], [2, 6.5]]}],
        "material": {"young": 60, "poisson": 0.2},
    });
    let file = case_files::plate_from_keys("pins".as_ref(), &keys, None).unwrap();
    assert_routes_agree(&Setup { material: file.complete_material(), ..file.setup }, 1e-6);
}

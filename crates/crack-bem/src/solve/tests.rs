//! The multipole solve against the dense one.

use super::*;
use elastic_core::check_separate;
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
    let load = Load::new(0.3, 1.0, -0.2).with_pressure(0.1);
    let [dense, fast] = [Partition::Whole, Partition::ByCrack].map(|partition| {
        let refinement = Refinement {
            cracks,
            load: &load,
            tolerance: Tolerance::new(tolerance).unwrap(),
            watched: None,
            partition,
        };
        solve_refined(&refinement, &mut |_| {}).unwrap()
    });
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

//! What a solve costs, and that threads change nothing.

use crate::{MIXED, converged, polyline, three_shapes, tolerance};
use elastic_core::{Crack, Point};
use rayon::ThreadPoolBuilder;

/// Cracks of length 2 on a square lattice, at scattered angles.
fn lattice(side: u32) -> Vec<Crack> {
    let crack = |index: u32| {
        let center = 2.6 * Point::new((index % side).into(), (index / side).into());
        let arm = Point::cis(f64::from(index * index));
        polyline(&[center - arm, center + arm].map(|z| [z.re, z.im]))
    };
    (0..side * side).map(crack).collect()
}

#[test]
fn counts_of_work_stay_as_they_are() {
    let digitised: Vec<[f64; 2]> =
        (0..=200).map(|i| [f64::from(i), 0.04 * f64::from(i * i).sin()]).collect();
    let problems = [
        ("kink", vec![polyline(&[[-2.0, 0.0], [0.0, 0.0], [0.15, 0.13]])], 1e-6),
        ("three shapes", three_shapes().into(), 1e-3),
        ("three shapes", three_shapes().into(), 1e-8),
        ("200 segments", vec![polyline(&digitised)], 1e-4),
        ("100 cracks", lattice(10), 1e-6),
        ("900 cracks", lattice(30), 1e-6),
    ];
    let lines = problems.map(|(name, cracks, relative)| {
        format!("{name} to {relative:e}: {:?}", converged(&cracks, &MIXED, relative).work)
    });
    insta::assert_snapshot!(lines.join("\n"));
}

#[test]
fn no_digit_depends_on_the_number_of_threads() {
    let points: Vec<Point> = (0..300).map(|i| Point::from_polar(0.1 * f64::from(i), 0.8)).collect();
    for cracks in [three_shapes().into(), lattice(12)] {
        let [one, two, five] = [1, 2, 5].map(|threads| {
            ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
                let field = crack_bem::field(&cracks, &MIXED, None, &points, tolerance(1e-6));
                (converged(&cracks, &MIXED, 1e-6), field.unwrap())
            })
        });
        assert!(one == two && one == five);
    }
}

//! The check that cracks are separate, against constructions whose answer is known.

use elastic_core::{ContactKind, Crack, Curve, Piece, Point, check_separate};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use std::f64::consts::{PI, TAU};

fn line(points: &[[f64; 2]]) -> Crack {
    Crack::polyline(points).unwrap()
}

fn arc(center: [f64; 2], radius: f64, from: f64, to: f64) -> Crack {
    Crack::arc(center, radius, from.to_radians(), to.to_radians()).unwrap()
}

/// A unit segment, then a path that leaves its end at `kink` with zero speed and turns by `bend`.
fn grown(kink: f64, bend: f64, length: f64) -> Crack {
    let velocity = |t: f64| Point::from_polar(2.0 * length * t, kink + bend * t);
    let path = Piece::Curve(Curve::from_velocity(Point::ZERO, 24, velocity));
    Crack::from_pieces(vec![Piece::Segment { from: -Point::ONE, to: Point::ZERO }, path]).unwrap()
}

/// The same cracks in other units, places, directions and orders.
fn disguises(cracks: &[Crack]) -> Vec<Vec<Crack>> {
    let mapped = |origin, scale| cracks.iter().map(|crack| crack.mapped(origin, scale)).collect();
    vec![
        cracks.to_vec(),
        cracks.iter().rev().map(Crack::reversed).collect(),
        mapped(Point::ZERO, Point::from_polar(1e-30, 0.7)),
        mapped(Point::new(3.0, -2.0), Point::from_polar(1e30, -2.1)),
        mapped(Point::new(-5e5, -7e6), Point::ONE),
        mapped(Point::new(-5e5, -7e6), Point::cis(0.3)),
    ]
}

#[track_caller]
fn assert_separate(cracks: &[Crack]) {
    for (i, cracks) in disguises(cracks).iter().enumerate() {
        assert_eq!(check_separate(cracks), Ok(()), "disguise {i}");
    }
}

#[track_caller]
fn assert_meet(cracks: &[Crack], message: &str) {
    let said = check_separate(cracks).unwrap_err().to_string();
    assert!(said.starts_with(message), "{said}");
    for (i, cracks) in disguises(cracks).iter().enumerate() {
        assert_eq!(check_separate(cracks).map_err(|error| error.count), Err(1), "disguise {i}");
    }
}

#[test]
fn segments_that_meet_are_refused_with_the_place() {
    let base = line(&[[0.0, 0.0], [0.9, 0.3]]);
    for (other, message) in [
        ([[0.3, -1.0], [0.3, 1.0]], "cracks 0 and 1 cross at (0.3, 0.1)"),
        ([[0.3, 0.1], [0.3, 1.0]], "cracks 0 and 1 touch at (0.3, 0.1)"),
        ([[0.9, 0.3], [1.8, 0.6]], "cracks 0 and 1 touch at (0.9, 0.3)"),
        ([[0.6, 0.2], [1.8, 0.6]], "cracks 0 and 1 overlap at (0.6, 0.2)"),
        ([[0.0, 0.0], [0.9, 0.3]], "cracks 0 and 1 overlap at (0, 0)"),
    ] {
        assert_meet(&[base.clone(), line(&other)], message);
    }
}

#[test]
fn a_crack_that_meets_itself_is_refused() {
    let knot = line(&[[0.0, 0.0], [2.0, 0.0], [2.0, 1.0], [1.0, 1.0], [1.0, -1.0]]);
    assert_eq!(check_separate(std::slice::from_ref(&knot)).unwrap_err().first[0].pieces, [0, 3]);
    assert_meet(&[knot], "crack 0 crosses itself at (1, 0)");
    let ring = line(&[[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [0.0, 0.0]]);
    assert_meet(&[ring], "crack 0 touches itself at (0, 0)");
    let fold = line(&[[0.0, 0.0], [0.9, 0.3], [0.6, 0.2]]);
    assert_meet(&[fold], "crack 0 folds back on itself at (0.9, 0.3)");
    // (u² − 1, u³ − u) passes the origin at u = ±1.
    let node = |t: f64| [(3.0 * t - 1.4).powi(2) - 1.0, (3.0 * t - 1.4).powi(3) - (3.0 * t - 1.4)];
    assert_meet(&[Crack::smooth(node).unwrap()], "crack 0 crosses itself at (0, 0)");
    assert_meet(&[grown(2.0, 2.5, 0.5)], "crack 0 crosses itself");
    assert_meet(&[grown(PI, 0.0, 0.5)], "crack 0 folds back on itself");
}

#[test]
fn arcs_meet_where_their_circles_do() {
    let upper = arc([0.0, 0.0], 5.0, 10.0, 170.0);
    let with = |other: Crack| [upper.clone(), other];
    assert_meet(&with(line(&[[3.0, 0.0], [3.0, 9.0]])), "cracks 0 and 1 cross at (3, 4)");
    assert_meet(&with(arc([6.0, 0.0], 5.0, 90.0, 180.0)), "cracks 0 and 1 cross at (3, 4)");
    assert_meet(&with(line(&[[-1.0, 5.0], [2.0, 5.0]])), "cracks 0 and 1 touch");
    assert_meet(&with(arc([0.0, 0.0], 5.0, 100.0, 33.0)), "cracks 0 and 1 touch");
    assert_separate(&with(arc([0.0, 0.0], 5.0, 171.0, 369.0)));
    assert_separate(&with(line(&[[-4.0, 2.9], [4.0, 2.9]])));
}

#[test]
fn cracks_a_millionth_of_a_length_apart_are_separate() {
    let base = line(&[[0.0, 0.0], [1.0, 0.0]]);
    for other in [
        line(&[[0.0, 1e-6], [1.0, 1e-6]]),
        line(&[[1.000001, 0.0], [2.0, 0.0]]),
        line(&[[0.5, 1e-6], [0.5, 1.0]]),
        arc([0.4, 1.000001], 1.0, 200.0, 300.0),
    ] {
        assert_separate(&[base.clone(), other]);
    }
    assert_separate(&[arc([0.0, 0.0], 1.0, 0.0, 359.9999), arc([0.0, 0.0], 1.000001, 5.0, 90.0)]);
    assert_separate(&[line(&[[0.0, 0.0], [1.0, 0.0], [0.0, 1e-6]])]);
}

#[test]
fn tiny_kinks_and_grown_paths_are_accepted() {
    for degrees in [0.0f64, 1.0, 45.0, -77.0, 90.0, 120.0] {
        let (y, x) = degrees.to_radians().sin_cos();
        let kink = [1e-8 * x, 1e-8 * y];
        assert_separate(&[line(&[[-1.0, 0.0], [0.0, 0.0], kink])]);
        assert_separate(&[line(&[[-1.0, 0.0], [0.0, 0.0], kink, [1.0, 0.5]])]);
        for length in [1e-8, 1e-3, 2.0] {
            assert_separate(&[grown(degrees.to_radians(), -0.8, length)]);
        }
    }
    assert_separate(&[]);
}

const MANY: usize = 100_000;

fn segments(ends: impl Fn(f64) -> [Point; 2]) -> Vec<Crack> {
    (0..MANY).map(|i| line(&ends(i as f64).map(|z| [z.re, z.im]))).collect()
}

/// Each of these would take many minutes if every pair were tried.
#[test]
fn large_maps_that_defeat_bounding_boxes_are_searched_in_full() {
    let diagonal = Point::new(1.0, 1.0);
    let staggered = segments(|i| {
        let start = Point::new(i, 0.0) + 1e6 * (i * i).sin() * diagonal;
        [start, start + 2e6 * diagonal]
    });
    let fan = segments(|i| [1.0, 1e4].map(|r| Point::from_polar(r, TAU * i / MANY as f64)));
    let spiral = (0..=MANY).map(|i| Point::from_polar(1e5 + i as f64, TAU / 9.0 * i as f64));
    let spiral = vec![line(&spiral.map(|z| [z.re, z.im]).collect::<Vec<_>>())];
    for mut cracks in [staggered, fan, spiral] {
        assert_eq!(check_separate(&cracks), Ok(()));
        let host = cracks.len() / 3;
        let piece = cracks[host].pieces().len() / 2;
        let target = &cracks[host].pieces()[piece];
        let across = [-0.05, 0.05].map(|d| target.point(0.4) + d * Point::I * target.tangent(0.4));
        cracks.push(line(&across.map(|z| [z.re, z.im])));
        let error = check_separate(&cracks).unwrap_err();
        assert_eq!((error.count, error.complete), (1, true));
        assert_eq!(error.first[0].cracks, [host, cracks.len() - 1]);
        assert_eq!((error.first[0].pieces, error.first[0].kind), ([piece, 0], ContactKind::Cross));
    }
}

#[test]
fn a_tangle_ends_the_search_early_and_says_so() {
    let star = segments(|i| [-1.0, 1.0].map(|r| Point::from_polar(r, PI * i / MANY as f64)));
    let copies = segments(|_| [Point::ZERO, Point::ONE]);
    for cracks in [star, copies] {
        let error = check_separate(&cracks).unwrap_err();
        assert!(!error.complete && error.to_string().starts_with("at least "), "{error}");
    }
}

/// Whether two segments with whole coordinates share a point, in exact arithmetic.
fn share_a_point([a, b]: [[i32; 2]; 2], [c, d]: [[i32; 2]; 2]) -> bool {
    let side = |p: [i32; 2], q: [i32; 2], r: [i32; 2]| {
        ((q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0])).signum()
    };
    let boxes =
        (0..2).all(|k| a[k].min(b[k]) <= c[k].max(d[k]) && c[k].min(d[k]) <= a[k].max(b[k]));
    boxes && side(a, b, c) * side(a, b, d) <= 0 && side(c, d, a) * side(c, d, b) <= 0
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 64,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn the_count_matches_exact_arithmetic_on_a_lattice(
        drawn in prop::collection::vec((0..60, 0..60, 0..7, -6..7), 1..300),
    ) {
        let ends: Vec<[[i32; 2]; 2]> = drawn
            .iter()
            .map(|&(x, y, dx, dy)| [[x, y], [x + dx, y + if dx == 0 && dy == 0 { 1 } else { dy }]])
            .collect();
        let all = (0..ends.len()).flat_map(|i| (i + 1..ends.len()).map(move |j| [i, j]));
        let expected: Vec<_> = all.filter(|&[i, j]| share_a_point(ends[i], ends[j])).collect();
        let cracks: Vec<_> = ends.iter().map(|e| line(&e.map(|p| p.map(f64::from)))).collect();
        for cracks in disguises(&cracks) {
            prop_assert_eq!(check_separate(&cracks).err().map_or(0, |e| e.count), expected.len());
        }
        if let Err(error) = check_separate(&cracks) {
            let listed: Vec<_> = error.first.iter().map(|contact| contact.cracks).collect();
            prop_assert_eq!(&listed[..], &expected[..expected.len().min(5)]);
        }
    }
}

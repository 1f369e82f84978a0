//! Straight cracks against `exact-pair`, which shares no method with this crate.

use crate::{MIXED, assert_errors_are_kept, converged, intensity, polyline, tolerance};
use elastic_core::{Crack, Load, Point};

const LONG: [[f64; 2]; 2] = [[-1.0, 0.0], [1.0, 0.0]];

fn assert_matches_series(others: &[[[f64; 2]; 2]], load: &Load) {
    let cracks: Vec<Crack> = [LONG].iter().chain(others).map(|ends| polyline(ends)).collect();
    let series = exact_pair::solve(&cracks, load, tolerance(1e-12)).unwrap();
    let expected: Vec<Point> = series.tips.iter().map(|tip| intensity(tip.williams)).collect();
    let uncertainty = series.tips.iter().map(|tip| tip.error).fold(0.0, f64::max);
    assert!(uncertainty < 1e-9, "the series itself is only good to {uncertainty:e}");
    assert_errors_are_kept(&cracks, load, &expected, uncertainty);
    for relative in [1e-3, 1e-6, 1e-9] {
        let found = converged(&cracks, load, relative);
        for (tip, other) in found.tips.iter().zip(&series.tips) {
            let (half, [own, other]) =
                (0.5 * cracks[tip.id.crack].length(), [tip.williams, other.williams]);
            let unit = relative * found.scale / half.sqrt();
            let t = (own.t - other.t).abs() / unit;
            let b = (own.b_i - other.b_i).hypot(own.b_ii - other.b_ii)
                / (unit / half.sqrt()).max(relative * other.b_i.hypot(other.b_ii));

            assert!(t <= 1.0 && b <= 100.0, "at {relative:e}, T and b are {t} and {b} units off");
        }
    }
}

#[test]
fn overlapping_cracks_match() {
    assert_matches_series(&[[[0.0, 0.1], [2.0, 0.1]]], &MIXED);
}

/// Round numbers put the nodes of one crack on the line and at the mirror points of another.
#[test]
fn unequal_cracks_on_one_line_match() {
    assert_matches_series(&[[[1.1, 0.0], [1.2, 0.0]]], &Load::tension(1.0));
    assert_matches_series(&[[[1.01, 0.0], [1.03, 0.0]]], &MIXED);
}

#[test]
fn a_crack_a_thousand_times_shorter_matches() {
    assert_matches_series(&[[[1.004, 0.003], [1.0056, 0.0042]]], &MIXED);
}

#[test]
fn a_tip_a_thousandth_of_a_length_from_another_crack_matches() {
    assert_matches_series(&[[[1.0015, 0.0013], [3.0, 0.4]]], &MIXED);
}

#[test]
fn three_cracks_at_angles_match() {
    assert_matches_series(&[[[0.2, 0.15], [0.5, 1.4]], [[-1.4, -0.7], [0.9, -0.3]]], &MIXED);
}

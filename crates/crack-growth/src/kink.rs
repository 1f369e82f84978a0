//! The kink with which a tip at rest would start, and its K_I just after it.
//!
//! A vanishing kink of angle φ has K_p = Σ F_pq(φ)·k_q, where F is the same for all cracks
//! (Amestoy and Leblond 1992). The series below are least-squares fits to `crack-bem`'s results at
//! 16 angles up to 83°, each extrapolated to zero from kinks of 1e-6, 4e-6 and 16e-6 half-lengths.
//! They are good to 1e-9, and a test computes F afresh.

use elastic_core::Point;

/// F_11, F_12/φ, F_21/φ and F_22, by powers of φ².
#[rustfmt::skip]
const SERIES: [[f64; 9]; 4] = [
    [1.0, -3.75000004040e-1, 6.22587195556e-2, -6.59170286236e-3, 5.35446135893e-4,
        -3.11314887824e-5, 1.53965429400e-7, 2.16865295484e-7, -1.88903157086e-8],
    [-1.5, 4.00237281881e-1, -4.93033345937e-2, 4.07713440365e-3, -2.45846134810e-4,
        5.51061520345e-6, 1.29875671946e-6, -2.13830665869e-7, 1.30162268458e-8],
    [0.5, -1.55928247863e-1, 2.16972969432e-2, -2.04491551961e-3, 1.49116051126e-4,
        -5.35169589199e-6, -6.25070618025e-7, 1.31134109341e-7, -8.75481304667e-9],
    [1.0, -7.80284739399e-1, 1.51553185385e-1, -1.53443699329e-2, 1.11573412098e-3,
        -5.16481670326e-5, -1.62000788229e-6, 6.18387640849e-7, -4.64012699235e-8],
];

/// K_I + iK_II just after a kink of `angle` radians to the left, from those before it.
fn after_kink(k: Point, angle: f64) -> Point {
    let [f11, f12, f21, f22] =
        SERIES.map(|series| series.iter().rev().fold(0.0, |sum, c| sum * angle * angle + c));
    Point::new(f11 * k.re + angle * f12 * k.im, angle * f21 * k.re + f22 * k.im)
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Kink {
    /// In radians, to the left.
    pub angle: f64,
    pub k_i: f64,
}

impl Kink {
    /// The kink after which K_II is zero, for a tip with `k` = K_I + iK_II. A negative K_I, which
    /// the caller allows only within its error, counts as zero.
    pub(crate) fn of(k: Point) -> Self {
        let k = Point::new(k.re.max(0.0), k.im);
        if k.im == 0.0 {
            return Self { angle: 0.0, k_i: k.re };
        }
        // The direction of the largest hoop stress is within 7° of the root.
        let mut angle =
            -2.0 * (2.0 * k.im / (k.re + (k.re * k.re + 8.0 * k.im * k.im).sqrt())).atan();
        const NUDGE: f64 = 1e-6;
        for _ in 0..4 {
            let here = after_kink(k, angle).im;
            angle -= here * NUDGE / (after_kink(k, angle + NUDGE).im - here);
        }
        Self { angle, k_i: after_kink(k, angle).re }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use elastic_core::{Crack, Load, Tolerance};
    use std::f64::consts::PI;

    #[test]
    fn series_match_solves_of_short_kinks_at_angles_that_were_not_fitted() {
        // With σx = σy there is no T, so K is linear in the kink's length.
        let load = Load::new(1.0, 1.0, 0.7);
        for angle in [-1.35, -0.6, 0.2, 1.0f64] {
            let [short, long] = [3e-7, 6e-7].map(|length| {
                let crack = Crack::polyline(&[
                    [-2.0, 0.0],
                    [0.0, 0.0],
                    [length * angle.cos(), length * angle.sin()],
                ])
                .unwrap();
                let tip = crack_bem::solve(&[crack], &load, Tolerance::new(1e-9).unwrap())
                    .unwrap()
                    .tips[1]
                    .williams;
                Point::new(tip.k_i, tip.k_ii)
            });
            let miss = after_kink(PI.sqrt() * Point::new(1.0, 0.7), angle) - (2.0 * short - long);
            assert!(miss.norm() < 3e-9, "{miss} at {angle}");
        }
    }

    #[test]
    fn pure_shear_kinks_at_the_angle_of_amestoy_and_leblond() {
        assert!((Kink::of(Point::I).angle.to_degrees() + 77.33).abs() < 0.005);
    }
}

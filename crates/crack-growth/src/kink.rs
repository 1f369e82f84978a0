//! The kink with which a tip at rest would start, and its K_I just after it.
//!
//! A vanishing kink of angle φ has K_p = Σ F_pq(φ)·k_q, where F is the same for all cracks
//! (Amestoy and Leblond 1992). The series below are least-squares fits to `crack-bem`'s results at
//! 16 angles up to 83°, each extrapolated to zero from kinks of 1e-6, 4e-6 and 16e-6 half-lengths.
//! They are good to 1e-9, and a test computes F afresh.

use elastic_core::{Point, Tip};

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

/// The hoop stress gives a start within 7° of each root, from which these steps reach rounding.
const NEWTON_STEPS: usize = 4;

/// K_I + iK_II just after a kink of `angle` radians to the left, from those before it, and its
/// first two derivatives by the angle.
fn after_kink(k: Point, angle: f64) -> [Point; 3] {
    let mut sums = [Point::ZERO; 3];
    for power in (0..2 * SERIES[0].len()).rev() {
        let [f11, f12, f21, f22] = SERIES.map(|series| series[power / 2]);
        let term = if power % 2 == 0 {
            Point::new(f11 * k.re, f22 * k.im)
        } else {
            Point::new(f12 * k.im, f21 * k.re)
        };
        let [value, slope, bend] = sums;
        sums = [value * angle + term, slope * angle + value, bend * angle + 2.0 * slope];
    }
    sums
}

/// The direction of the largest hoop stress (Erdogan and Sih 1963).
fn hoop_angle(k: Point) -> f64 {
    2.0 * (-2.0 * k.im / (k.re + k.re.hypot(8f64.sqrt() * k.im))).atan()
}

/// The kink with the largest energy release, which goes as |K|² just after it.
fn energy_angle(k: Point) -> f64 {
    (0..NEWTON_STEPS).fold(hoop_angle(k), |angle, _| {
        let [value, slope, bend] = after_kink(k / k.norm(), angle);
        angle - (slope * value.conj()).re / (slope.norm_sqr() + (bend * value.conj()).re)
    })
}

/// How a tip would start by local symmetry.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Departure {
    /// In radians, to the left.
    pub angle: f64,
    /// K_I just after the kink.
    pub k_i: f64,
}

impl Departure {
    /// The kink after which K_II is zero, for a tip with `k` = K_I + iK_II. A negative K_I, which
    /// the caller allows only within its error, counts as zero.
    pub(crate) fn of(k: Point) -> Self {
        let k = Point::new(k.re.max(0.0), k.im);
        if k.im == 0.0 {
            return Self { angle: 0.0, k_i: k.re };
        }
        let angle = (0..NEWTON_STEPS).fold(hoop_angle(k), |angle, _| {
            let [value, slope, _] = after_kink(k, angle);
            angle - value.im / slope.im
        });
        Self { angle, k_i: after_kink(k, angle)[0].re }
    }
}

/// The angles at which a tip would start by the three usual criteria, in radians to its left.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct KinkAngles {
    /// The kink after which K_II is zero. Growth takes this one.
    pub local_symmetry: f64,
    /// The direction of the largest hoop stress before any kink.
    pub hoop_stress: f64,
    /// The kink that releases the most energy.
    pub energy_release: f64,
    /// K_I just after the kink of local symmetry, in stress·√length.
    pub k_kink: f64,
}

impl KinkAngles {
    /// The angles of a tip whose faces may overlap, or `None` if its K_I is negative beyond its
    /// error. A tip with no K beyond its error has no preferred side, and all its angles are zero.
    pub fn of(tip: &Tip) -> Option<Self> {
        (!tip.is_closed()).then(|| Self::of_open(tip))
    }

    /// The angles of a tip whose faces are kept from overlapping, or `None` if no kink opens it by
    /// more than its error.
    pub fn with_contact(tip: &Tip) -> Option<Self> {
        Some(Self::of_open(tip)).filter(|angles| angles.k_kink > tip.error)
    }

    fn of_open(tip: &Tip) -> Self {
        let k = Point::new(tip.williams.k_i.max(0.0), tip.williams.k_ii);
        if k.im == 0.0 || k.re.max(k.im.abs()) <= tip.error {
            return Self {
                local_symmetry: 0.0,
                hoop_stress: 0.0,
                energy_release: 0.0,
                k_kink: k.re,
            };
        }
        let departure = Departure::of(k);
        Self {
            local_symmetry: departure.angle,
            hoop_stress: hoop_angle(k),
            energy_release: energy_angle(k),
            k_kink: departure.k_i,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use elastic_core::{Crack, End, Load, TipFrame, TipId, Tolerance, Williams};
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
            let miss =
                after_kink(PI.sqrt() * Point::new(1.0, 0.7), angle)[0] - (2.0 * short - long);
            assert!(miss.norm() < 3e-9, "{miss} at {angle}");
        }
    }

    fn tip(k_i: f64, k_ii: f64) -> Tip {
        let frame = TipFrame { origin: Point::ZERO, direction: Point::ONE };
        Tip::new(TipId::new(0, End::End), frame, Williams::new(k_i, k_ii, 0.0, 0.0, 0.0), 1e-9)
    }

    /// Amestoy and Leblond (1992) give 77.33° and about 75.8°.
    #[test]
    fn pure_shear_kinks_at_the_published_angles_in_any_units() {
        for k_ii in [1.0, -1e-6, 1e200] {
            let angles = KinkAngles::of(&tip(0.0, k_ii)).unwrap();
            let right = |angle: f64| -angle * k_ii.signum();
            assert!((right(angles.local_symmetry).to_degrees() - 77.33).abs() < 0.005);
            assert!((right(angles.hoop_stress) - (1.0 / 3f64).acos()).abs() < 1e-14);
            assert!((right(angles.energy_release).to_degrees() - 75.8).abs() < 0.1);
        }
    }

    #[test]
    fn all_criteria_agree_to_first_order_in_k_ii() {
        let angles = KinkAngles::of(&tip(2.0, 1e-4)).unwrap();
        for angle in [angles.local_symmetry, angles.hoop_stress, angles.energy_release] {
            assert!((angle + 1e-4).abs() < 1e-10, "{angles:?}");
        }
    }

    #[test]
    fn a_tip_in_contact_is_closed_only_if_no_kink_opens_it() {
        assert_eq!(KinkAngles::of(&tip(-1e-8, 1.0)), None);
        assert!(KinkAngles::with_contact(&tip(-1e-8, 1.0)).unwrap().k_kink > 1.2);
        assert_eq!(KinkAngles::with_contact(&tip(0.0, 5e-10)), None);
    }
}

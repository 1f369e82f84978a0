//! Cycles under Paris's law.

use crate::{TENSION, converged, polyline};
use crack_growth::{GrowError, Law, Plan, grow};
use std::f64::consts::PI;

/// With K = √(πa), N = ∫ da/(C·K^m) = (a^p − 1)/(C·π^(m/2)·p), where p = 1 − m/2.
#[test]
fn a_griffith_crack_takes_the_cycles_of_the_closed_form_at_every_point() {
    for (exponent, relative) in [(0.5, 1e-4), (3.0, 1e-2), (3.0, 1e-8), (20.0, 1e-5)] {
        let plan = Plan::new(4.0).law(Law::Power { exponent }).paris(1e-9);
        let growth = converged(&[polyline(&[[-1.0, 0.0], [1.0, 0.0]])], &TENSION, plan, relative);
        let power = 1.0 - 0.5 * exponent;
        for point in growth.paths.iter().flat_map(|path| &path.points) {
            let exact =
                (power * point.s.ln_1p()).exp_m1() / (1e-9 * PI.powf(0.5 * exponent) * power);
            assert!(
                (point.cycles.unwrap() - exact).abs() <= relative * exact,
                "{point:?} for {exact}"
            );
        }
    }
}

#[test]
fn cycles_need_the_power_law_and_a_rate_that_a_double_can_hold() {
    let refusal =
        |plan: Plan| grow(&[polyline(&[[-1.0, 0.0], [1.0, 0.0]])], &TENSION, &plan).unwrap_err();
    assert_eq!(refusal(Plan::new(1.0).paris(1e-9)), GrowError::ParisNeedsPowerLaw);
    assert_eq!(
        refusal(Plan::new(1.0).law(Law::Power { exponent: 5e3 }).paris(1e-9)),
        GrowError::CyclesOutOfRange
    );
}

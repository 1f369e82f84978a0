//! The power law and the critical law, by a route that shares nothing with the stepper: the cracks
//! that growths of several lengths leave are solved afresh.

use crate::{TENSION, converged, last, lengths, tolerance, unequal};
use approx::assert_abs_diff_eq;
use crack_growth::{Growth, KinkAngles, Law, Plan};
use elastic_core::Tip;

fn solved(growth: &Growth) -> Vec<Tip> {
    crack_bem::solve(&growth.cracks, &TENSION, tolerance(1e-7)).unwrap().tips
}

/// The five-point rule of Gauss, on −1 to 1.
const GAUSS: [(f64, f64); 5] = [
    (-0.906179845938664, 0.236926885056189),
    (-0.538469310105683, 0.478628670499366),
    (0.0, 0.568888888888889),
    (0.538469310105683, 0.478628670499366),
    (0.906179845938664, 0.236926885056189),
];

/// With s the length of the leader, s_i = ∫ (K_i/K)^m ds and N = ∫ ds/(C·K^m). Both are smooth in
/// √s.
#[test]
fn lengths_and_cycles_are_the_integrals_of_the_rates() {
    let (exponent, coefficient, length) = (3.0, 1e-4, 0.2);
    let grown = |length: f64| {
        let plan = Plan::new(length).law(Law::Power { exponent }).paris(coefficient);
        converged(&unequal(), &TENSION, plan, 1e-5)
    };
    let whole = grown(length);
    let leader = lengths(&whole).iter().position(|&own| own == length).unwrap();
    let (mut integrals, mut cycles) = ([0.0; 4], 0.0);
    for (place, weight) in GAUSS {
        let root = 0.5 * (1.0 + place);
        let (moment, ds) = (grown(length * root * root), length * root * weight);
        assert_eq!(lengths(&moment)[leader], length * root * root);
        let rates: Vec<f64> = solved(&moment)
            .iter()
            .map(|tip| coefficient * tip.williams.k_i.powf(exponent))
            .collect();
        integrals.iter_mut().zip(&rates).for_each(|(sum, rate)| *sum += rate / rates[leader] * ds);
        cycles += ds / rates[leader];
    }
    assert_abs_diff_eq!(lengths(&whole)[..], integrals, epsilon = 1e-5 * length);
    for path in &whole.paths {
        assert_abs_diff_eq!(last(path).cycles.unwrap() / cycles, 1.0, epsilon = 1e-5);
    }
}

#[test]
fn tips_that_move_have_one_k_i_and_no_k_ii_and_no_tip_at_rest_exceeds_them() {
    let mut most_tied = 0;
    for (seed, length) in [(5, 0.06), (5, 0.5), (15, 0.4), (21, 0.8)] {
        let cracks = random_plates::few_cracks(seed).unwrap();
        let [before, now] =
            [0.97, 1.0].map(|share| converged(&cracks, &TENSION, Plan::new(share * length), 1e-4));
        let tips = solved(&now);
        let moves = |tip: &Tip| {
            lengths(&now)[tip.id.index()] > lengths(&before)[tip.id.index()] + 3e-4 * length
        };
        let (moving, resting): (Vec<&Tip>, Vec<&Tip>) = tips.iter().partition(|tip| moves(tip));
        let lead = moving[0].williams.k_i;
        for tip in &moving {
            assert_abs_diff_eq!(tip.williams.k_i / lead, 1.0, epsilon = 1e-4);
            assert_abs_diff_eq!(tip.williams.k_ii / lead, 0.0, epsilon = 1e-4);
        }
        assert!(resting.into_iter().filter_map(KinkAngles::of).all(|angles| angles.k_kink < lead));
        most_tied = most_tied.max(moving.len());
    }
    assert!(most_tied > 1);
}

//! The power law and the critical law.

use crate::{
    TENSION, converged, distance, distant, inner_tips, last, lengths, pair, polyline, tolerance,
    unequal,
};
use approx::assert_abs_diff_eq;
use crack_growth::{Growth, Law, Plan, Stop, Warning};
use elastic_core::{End, Load, Pair, TipId};
use std::f64::consts::PI;

fn has_unstable_tie(growth: &Growth) -> bool {
    growth.warnings.iter().any(|warning| matches!(warning, Warning::UnstableTie { .. }))
}

/// With da/dt ∝ a^(m/2), a^(1 − m/2) changes by the same amount for every crack.
#[test]
fn distant_cracks_follow_the_closed_form_of_the_power_law_at_every_tolerance() {
    let halves = [1.0, 0.7, 0.2_f64];
    for (exponent, relative) in
        [(1.0, 1e-2), (3.0, 1e-4), (4.0, 1e-6), (4.0, 1e-8), (9.0, 1e-5), (40.0, 1e-6)]
    {
        let plan = Plan::new(1.5).law(Law::Power { exponent });
        let power = 1.0 - 0.5 * exponent;
        for path in converged(&distant(halves), &TENSION, plan, relative).paths {
            let half = halves[path.id.crack];
            let exact = (half.powf(power) + 2.5_f64.powf(power) - 1.0).powf(power.recip());
            let error = (last(&path).position.re.abs() - exact).abs();
            assert!(error <= (1.5 * relative).min(3.0 * path.error), "{error:e} for {exponent}");
            assert_eq!(path.stop, if path.id.crack == 0 { Stop::Length } else { Stop::Ended });
        }
    }
}

#[test]
fn under_the_critical_law_only_the_longest_distant_crack_grows() {
    let plan = Plan::new(2.0).toughness(3.0);
    let growth = converged(&distant([0.9, 1.0, 0.5]), &TENSION, plan, 1e-6);
    assert_abs_diff_eq!(lengths(&growth)[..], [0.0, 0.0, 2.0, 2.0, 0.0, 0.0], epsilon = 2e-6);
    assert_eq!((growth.paths[0].points.len(), growth.paths[0].stop), (1, Stop::Ended));
    for point in &growth.paths[3].points {
        assert_abs_diff_eq!(point.load_factor, 3.0 / (PI * (1.0 + point.s)).sqrt(), epsilon = 1e-5);
    }
    assert!(growth.warnings.is_empty(), "{:?}", growth.warnings);
}

#[test]
fn a_tie_of_equal_distant_cracks_is_kept_with_a_warning() {
    let growth = converged(&distant([1.0, 1.0]), &TENSION, Plan::new(0.5), 1e-5);
    assert_abs_diff_eq!(lengths(&growth)[..], [0.5; 4], epsilon = 1e-5);
    assert!(has_unstable_tie(&growth));
}

#[test]
fn the_longer_of_two_nearly_equal_cracks_wins_at_any_tolerance() {
    for (excess, relative) in [(2e-4, 1e-2), (2e-4, 1e-5), (1e-7, 1e-2)] {
        let growth = converged(&distant([1.0, 1.0 + excess]), &TENSION, Plan::new(0.1), relative);
        assert_abs_diff_eq!(lengths(&growth)[..], [0.0, 0.0, 0.1, 0.1], epsilon = 1e-9);
        assert!(growth.warnings.is_empty());
    }
}

/// The two cracks have one K, and no symmetry. K goes as √a, so it rises faster on the shorter one,
/// whose two tips make a neutral tie.
#[test]
fn an_unstable_tie_without_symmetry_goes_to_the_tips_that_let_the_load_fall_fastest() {
    let cracks =
        [polyline(&[[-1.0, 0.0], [1.0, 0.0]]), polyline(&[[3e5, 1e5 - 4.0], [3e5, 1e5 + 4.0]])];
    let growth = converged(&cracks, &Load::new(0.5, 1.0, 0.0), Plan::new(0.5), 1e-3);
    assert_abs_diff_eq!(lengths(&growth)[..], [0.5, 0.5, 0.0, 0.0], epsilon = 5e-4);
    assert!(growth.warnings.is_empty(), "{:?}", growth.warnings);
}

/// The point is that of an independent solver, at s = 1.
#[test]
fn every_law_gives_the_inner_tips_of_a_symmetric_pair_the_same_path() {
    for law in [Law::Power { exponent: 2.5 }, Law::Power { exponent: 200.0 }, Law::Critical] {
        let growth = converged(&pair(1.0, 0.5), &TENSION, inner_tips(1.0).law(law), 1e-6);
        let [own, twin] = [0, 1].map(|index| last(&growth.paths[index]).position);
        for found in [own, Pair::new(1.0, 0.5, 1.0).unwrap().separation() - twin] {
            assert_abs_diff_eq!(
                [found.re, found.im][..],
                [0.9556847627, 0.1981577157],
                epsilon = 1e-6
            );
        }
    }
}

/// The tip at the origin leads, is shielded, and hands over to the other end of its crack.
#[test]
fn the_critical_law_is_the_limit_of_the_power_law() {
    let plan = Plan::new(1.6).tips(End::BOTH.map(|end| TipId::new(0, end)));
    let critical = converged(&unequal(), &TENSION, plan.clone(), 1e-4);
    assert!(lengths(&critical).iter().all(|&s| s > 0.3) && !has_unstable_tie(&critical));
    let [coarse, fine] = [100.0, 1000.0].map(|exponent| {
        let power =
            converged(&unequal(), &TENSION, plan.clone().law(Law::Power { exponent }), 1e-4);
        distance(&critical, &power)
    });
    assert!(fine < 0.2 * coarse && fine < 0.01, "{coarse} and {fine}");
}

/// K comes from fresh solves of the cracks as each run leaves them.
#[test]
fn at_every_moment_the_tips_that_move_have_the_largest_k() {
    let grown = |length: f64| converged(&pair(1.0, 0.5), &TENSION, Plan::new(length), 1e-4);
    let mut leaders = Vec::new();
    for length in [0.4, 1.0] {
        let (before, now) = (grown(length - 0.05), grown(length));
        let tips = crack_bem::solve(&now.cracks, &TENSION, tolerance(1e-7)).unwrap().tips;
        let lead = tips.iter().map(|tip| tip.williams.k_i).fold(0.0, f64::max);
        let moves = |tip: usize| lengths(&now)[tip] > lengths(&before)[tip] + 5e-4;
        for (index, tip) in tips.iter().enumerate() {
            assert_eq!(moves(index), tip.williams.k_i > lead * (1.0 - 3e-4), "{tip:?} of {lead}");
        }
        leaders.push((0..4).filter(|&tip| moves(tip)).collect::<Vec<_>>());
    }
    assert_eq!(leaders, [&[1, 2][..], &[0, 1, 2, 3]]);
}

/// The innermost tips lead, creep, rest, and join the tie again. K comes from a fresh solve.
#[test]
fn a_symmetric_row_stays_symmetric_through_starts_and_rests() {
    let row = [-1.5, -0.5, 0.5, 1.5].map(|place| {
        polyline(&[[2.8 * place - 1.0, 0.6 * place], [2.8 * place + 1.0, 0.6 * place]])
    });
    let growth = converged(&row, &TENSION, Plan::new(1.0), 1e-4);
    for (own, twin) in growth.paths.iter().zip(growth.paths.iter().rev()) {
        assert!((last(own).position + last(twin).position).norm() < 1e-4);
    }
    let tips = crack_bem::solve(&growth.cracks, &TENSION, tolerance(1e-6)).unwrap().tips;
    let lead = tips.iter().map(|tip| tip.williams.k_i).fold(0.0, f64::max);
    for (index, k) in tips.iter().map(|tip| tip.williams).enumerate() {
        let is_tied = k.k_i > lead * (1.0 - 3e-4) && k.k_ii.abs() < 1e-3 * lead;
        assert_eq!(is_tied, (2..6).contains(&index), "{k:?} of {lead}");
    }
    assert!(has_unstable_tie(&growth));
}

/// With one crack shorter by 1e-6, the plate has no twins, and the other takes the lead.
#[test]
fn an_unstable_tie_is_kept_only_by_a_symmetry() {
    let [twins, apart] = [0.0, 1e-6].map(|shift| {
        let cracks =
            [polyline(&[[-1.0, 1.0], [1.0, 1.2]]), polyline(&[[shift - 1.0, -1.0], [1.0, -1.2]])];
        converged(&cracks, &TENSION, Plan::new(0.3), 1e-2)
    });
    for (own, twin) in twins.paths.iter().zip(&twins.paths[2..]) {
        assert_abs_diff_eq!(last(own).position, last(twin).position.conj(), epsilon = 1e-12);
    }
    assert!(has_unstable_tie(&twins) && !has_unstable_tie(&apart));
    let [winner, loser] = [0, 2].map(|tip| lengths(&apart)[tip..tip + 2].iter().sum::<f64>());
    assert!(winner >= 0.3 && loser < 0.01, "{:?}", lengths(&apart));
}

/// The sheared crack has no K_I, but would have 1.23 times its K_II after a kink.
#[test]
fn a_tip_at_rest_is_ranked_by_its_k_after_the_kink() {
    let load = Load::new(0.0, 0.0, 1.0).with_pressure(1e-3);
    for (size, leader) in [(1.3, 0), (1.7, 1)] {
        let arm = size * 0.5_f64.sqrt();
        let opened = polyline(&[[arm, 1e4 - arm], [-arm, 1e4 + arm]]);
        let cracks = [polyline(&[[-1.0, 0.0], [1.0, 0.0]]), opened];
        let growth = converged(&cracks, &load, Plan::new(1e-3), 1e-3);
        assert!(growth.paths.iter().all(|path| (last(path).s > 0.0) == (path.id.crack == leader)));
    }
}

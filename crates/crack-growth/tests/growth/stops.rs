//! Why tips stop, and the warnings on the way.

use crate::{TENSION, converged, distant, inner_tips, last, pair, polyline, stops, tolerance};
use approx::assert_abs_diff_eq;
use crack_growth::{Law, Obstacle, Plan, Stop, Warning, grow};
use elastic_core::{End, Load, Point, Status, TipId};

#[test]
fn tips_that_meet_head_on_stop_a_thousandth_of_a_length_apart() {
    let growth = converged(&pair(1.0, 0.0), &TENSION, inner_tips(3.0), 1e-6);
    assert_eq!(stops(&growth), [Stop::MetCrack; 2]);
    assert_abs_diff_eq!(last(&growth.paths[0]).position, Point::from(0.499), epsilon = 3e-6);
}

#[test]
fn the_other_tips_go_on_after_one_has_met_a_crack() {
    let cracks = [polyline(&[[-2.0, 0.0], [0.0, 0.0]]), polyline(&[[0.2, -0.5], [0.2, 0.5]])];
    let plan = Plan::new(0.5).tips(End::BOTH.map(|end| TipId::new(0, end))).law(Law::Equal);
    let growth = converged(&cracks, &Load::default().with_pressure(1.0), plan, 1e-4);
    assert_eq!(stops(&growth), [Stop::Length, Stop::MetCrack]);
    assert_abs_diff_eq!(last(&growth.paths[1]).position, Point::from(0.199), epsilon = 5e-5);
    assert!(
        growth.warnings.iter().any(|warning| matches!(warning, Warning::MetCrack { crack: 1, .. }))
    );
}

#[test]
fn growth_far_past_the_overlap_ends_with_a_reason_and_keeps_the_path() {
    let [tight, wide] =
        [0.15, 0.5].map(|offset| converged(&pair(1.0, offset), &TENSION, inner_tips(30.0), 1e-4));
    assert_eq!([stops(&tight), stops(&wide)], [[Stop::MetCrack; 2], [Stop::Length; 2]]);
    assert_abs_diff_eq!(last(&tight.paths[0]).position.im, 0.15 - 0.002, epsilon = 1e-6);
    // The point is that of an independent solver.
    let known = Point::new(1.5499035255, 0.2728881244);
    assert_abs_diff_eq!(wide.paths[0].position_at(1.6).unwrap(), known, epsilon = 30.0 * 1e-4);
}

#[test]
fn a_closed_tip_stays_put_with_a_warning_and_the_others_grow() {
    let cracks = [polyline(&[[-1.0, 0.0], [1.0, 0.0]]), polyline(&[[90.0, -1.0], [90.5, 1.0]])];
    for law in [Law::Equal, Law::Power { exponent: 2.0 }, Law::Critical] {
        let growth = converged(&cracks, &Load::new(-1.0, 1.0, 0.0), Plan::new(0.2).law(law), 1e-3);
        assert_eq!(stops(&growth)[2..], [Stop::Closed; 2]);
        assert!(stops(&growth)[..2].contains(&Stop::Length) && growth.paths[2].points.len() == 1);
        let closed = |warning: &&Warning| matches!(warning, Warning::ClosedTip { tip, .. } if tip.crack == 1);
        assert_eq!(growth.warnings.iter().filter(closed).count(), 2);
    }
}

/// K goes as √a, so the short crack is at 1 % of the long one once that is 10,000 times longer.
/// Equal growth only brings them closer.
#[test]
fn under_the_equal_law_a_tip_below_a_hundredth_of_the_largest_k_stops() {
    for (half, stop) in [(0.9e-4, Stop::Closed), (1.1e-4, Stop::Length)] {
        let growth =
            converged(&distant([half, 1.0]), &TENSION, Plan::new(1e-3).law(Law::Equal), 1e-3);
        assert_eq!(stops(&growth), [stop, stop, Stop::Length, Stop::Length]);
    }
}

/// An independent solver has the outer tips of this pair behind at s = 0.7, and ahead at 0.85.
#[test]
fn a_held_tip_that_takes_the_lead_is_warned_of_once() {
    assert!(converged(&pair(1.0, 0.5), &TENSION, inner_tips(0.7), 1e-4).warnings.is_empty());
    let warnings = converged(&pair(1.0, 0.5), &TENSION, inner_tips(1.6), 1e-4).warnings;
    assert!(matches!(warnings[..], [Warning::HeldTipLeads { s: 0.7..0.85, .. }]), "{warnings:?}");
}

#[test]
fn a_tolerance_beyond_reach_keeps_the_best_path_and_says_so() {
    let growth =
        grow(&pair(1.0, 0.5), &TENSION, &inner_tips(0.1).tolerance(tolerance(1e-15))).unwrap();
    assert_eq!((growth.status, growth.paths[0].stop), (Status::Unresolved, Stop::Unresolved));
    assert!(matches!(
        growth.warnings[..],
        [Warning::Unresolved { obstacle: Obstacle::Rounding, .. }]
    ));
    let known = Point::new(0.0998634007, -0.0052201686);
    assert_abs_diff_eq!(last(&growth.paths[0]).position, known, epsilon = 1e-9);
}

use crate::{TENSION, pair, polyline};
use crack_bem::SolveError;
use crack_growth::{GrowError, Law, MAX_GROWING_CRACKS, Plan, grow};
use elastic_core::{End, Load, TipId};

fn refusal(plan: &Plan) -> GrowError {
    grow(&pair(1.0, 0.5), &TENSION, plan).unwrap_err()
}

#[test]
fn a_number_that_cannot_be_used_is_refused_by_name() {
    let power = |exponent: f64| Plan::new(1.0).law(Law::Power { exponent });
    for (plan, name) in [
        (Plan::new(0.0), "length"),
        (Plan::new(f64::NAN), "length"),
        (Plan::new(1e30), "length"),
        (Plan::new(1.0).toughness(-1.0), "toughness"),
        (power(0.0), "exponent"),
        (power(1e9), "exponent"),
        (Plan::new(1.0).at([0.5, -0.1]), "arc length"),
    ] {
        let error = refusal(&plan);
        assert!(
            matches!(error, GrowError::Input(_)) && error.to_string().contains(name),
            "{error}"
        );
    }
}

#[test]
fn a_plan_must_name_tips_that_exist() {
    let tip = TipId::new(2, End::Start);
    assert_eq!(refusal(&Plan::new(1.0).tips([tip])), GrowError::NoSuchTip { tip });
    assert_eq!(refusal(&Plan::new(1.0).tips([])), GrowError::NoTips);
}

#[test]
fn a_load_that_opens_no_tip_is_refused() {
    for load in
        [Load::tension(-1.0), Load::new(0.0, -0.5, 1.0), Load::new(1.0, 0.0, 0.0), Load::default()]
    {
        assert_eq!(grow(&pair(3.0, 2.0), &load, &Plan::new(1.0)), Err(GrowError::AllClosed));
    }
}

#[test]
fn cracks_that_cannot_be_solved_are_refused() {
    let copies = |count: usize| {
        grow(&vec![polyline(&[[0.0, 0.0], [1.0, 0.0]]); count], &TENSION, &Plan::new(1.0))
    };
    assert!(matches!(copies(2), Err(GrowError::Solve(SolveError::Contacts(_)))));
    assert!(matches!(copies(MAX_GROWING_CRACKS + 1), Err(GrowError::TooManyCracks { .. })));
}

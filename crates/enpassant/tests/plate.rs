//! `Plate` as a Rust program uses it.

use approx::assert_abs_diff_eq;
use enpassant::{
    Crack, Entry, Error, Hole, Law, Load, Material, Pair, Plan, Plane, Plate, PlateEdge,
    PlateError, Point, Shape, Side, SolveError, Steps, Stop, Tolerance,
};
use std::f64::consts::PI;
use std::ops::ControlFlow;

fn segment(from: [f64; 2], to: [f64; 2]) -> Crack {
    Crack::polyline(&[from, to]).unwrap()
}

/// Gregory: K_I = 1.12152225523·p√(πa)/(1 − a/D)^(3/2).
#[test]
fn a_pressurised_edge_crack_in_a_disc_has_its_exact_k() {
    let disc = Plate::builder().outline(Shape::circle([0.0, 0.0], 1.0));
    let plate =
        disc.crack(segment([-1.5, 0.0], [-0.4, 0.0])).crack_pressure(0, 2.0).build().unwrap();
    let tips = plate.tips(Tolerance::default()).unwrap().tips;
    let exact = 1.121_522_255_23 * 2.0 * (0.6 * PI).sqrt() / 0.7_f64.powf(1.5);
    assert_eq!((tips.len(), plate.notices().len()), (1, 1));
    assert_abs_diff_eq!(tips[0].williams.k_i, exact, epsilon = 1e-6 * exact);
}

#[test]
fn a_clamp_bears_the_force_of_a_pin_and_of_a_traction() {
    let plate = Plate::builder()
        .outline(Shape::rectangle(0.0, 0.0, 4.0, 2.0))
        .edge(PlateEdge::side(Side::Top).with_traction([0.25, 0.0]))
        .edge(PlateEdge::side(Side::Left).with_u_x(0.0).with_u_y(0.0))
        .hole(Hole::new(Shape::circle([3.0, 1.0], 0.4)).with_force([0.0, -2.0]))
        .material(Material::new(1.0, 0.3, Plane::Strain).unwrap())
        .build()
        .unwrap();
    let reaction = plate.tips(Tolerance::default()).unwrap().reactions[0];
    assert_eq!(reaction.support, Entry::Edge(1));
    assert_abs_diff_eq!(reaction.force, Point::new(-1.0, 2.0), epsilon = 3e-6);
}

#[test]
fn keys_for_a_crack_that_was_never_added_are_refused() {
    let builder = Plate::builder().crack(segment([0.0, 0.0], [1.0, 0.0]));
    for crack in [1, usize::MAX] {
        let refusal = builder.clone().crack_id(crack, "B").build().unwrap_err();
        assert!(
            matches!(refusal, PlateError::Misfit { entry, .. } if entry == Entry::Crack(crack))
        );
    }
}

/// The free function keeps the ligament between cracks that meet, as it did when it was released.
#[test]
fn only_a_plate_joins_its_cracks() {
    let (pair, load) = (Pair::new(0.2, 0.0, 1.0).unwrap(), Load::tension(1.0));
    let plan = Plan::new(0.2)
        .tips(Pair::INNER_TIPS)
        .law(Law::Equal)
        .tolerance(Tolerance::new(1e-3).unwrap());
    let apart = enpassant::grow(&pair.cracks(), &load, &plan).unwrap();
    assert!(apart.paths.iter().all(|path| path.stop == Stop::MetCrack && path.joined.is_none()));

    let joined = Plate::pair(&pair, &load).unwrap().grow(&plan).unwrap().plate;
    let tips = joined.tips(Tolerance::default()).unwrap().tips;
    assert_eq!(tips.len(), 2);
    assert_abs_diff_eq!(tips[0].williams.k_i, (2.1 * PI).sqrt(), epsilon = 1e-5);
}

#[test]
fn a_cancelled_solve_is_an_error_and_a_cancelled_growth_is_a_result() {
    let plate = Plate::pair(&Pair::new(1.0, 0.5, 1.0).unwrap(), &Load::tension(1.0)).unwrap();
    let at_once = plate.on_progress(|_| ControlFlow::Break(()));
    let field = at_once.field(&[Point::I], Tolerance::default());
    assert_eq!(field.unwrap_err(), Error::Solve(SolveError::Cancelled));

    let late = plate.on_progress(|done| {
        if done > 0.8 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    let grown = late.grow(&Plan::new(1.6).tips(Pair::INNER_TIPS).law(Law::Equal)).unwrap();
    assert!(grown.was_interrupted());
    // A finished coarser run is kept. The point is that of the independent solver.
    let point = grown.growth.paths[0].position_at(0.7).unwrap();
    assert_abs_diff_eq!(point, Point::new(0.686_425_703_6, 0.067_234_920_8), epsilon = 1e-3);
}

#[test]
fn a_range_too_long_to_hold_is_refused() {
    assert!(matches!(Steps::new(1.0, 2.0, usize::MAX), Err(Error::TooManySteps { .. })));
}

#[cfg(feature = "files")]
#[test]
fn a_tip_of_a_map_in_degrees_can_be_put_back_on_it() {
    let line = r#"{"type":"LineString","coordinates":[[24.9,60.1],[24.901,60.1002]]}"#;
    let reading = Plate::parse("line.geojson", line, &Default::default()).unwrap();
    let tip = reading.plate.tips(Tolerance::default()).unwrap().tips[1].frame.origin;
    assert!(tip.norm() > 25.0 && reading.notes.len() == 1);
    assert_abs_diff_eq!(reading.plate.to_map(tip), Point::new(24.901, 60.1002), epsilon = 1e-10);
}

//! The functions of `elastic-core`, against closed forms.

use crate::{ROOT_PI, TENSION, assert_near, crossing, griffith, pair, tolerance};
use elastic_core::*;
use std::f64::consts::{FRAC_PI_2, PI, TAU};

const ROUNDING: f64 = 1e-12;

#[track_caller]
fn assert_at(found: Point, x: f64, y: f64) {
    assert_near((found - Point::new(x, y)).norm(), 0.0, ROUNDING);
}

#[test]
fn loads_stresses_and_materials() {
    const LOAD: Load = Load::new(1.0, 3.0, 0.5).with_pressure(-4.0);
    const STRESS: Stress = LOAD.far_field();
    assert_eq!((LOAD.check(), LOAD.largest(), LOAD.scaled(2.0).sigma_y), (Ok(()), 4.0, 6.0));
    assert_near(LOAD.rotated(FRAC_PI_2).sigma_x, 3.0, ROUNDING);
    assert_at(LOAD.traction(Point::ONE), -1.0, -0.5);
    assert_eq!(LOAD.intensity_scale([Point::new(2.0, -7.0)], 1.0), 7.0);

    assert_eq!(Stress::from_parts(STRESS.mean(), STRESS.deviator()), STRESS);
    assert_eq!(STRESS + STRESS, Stress { xx: 2.0, yy: 6.0, xy: 1.0 });
    assert_near(STRESS.in_axes(Point::I).xx, 3.0, ROUNDING);
    assert_at(STRESS.traction(Point::ONE), 3.0, -0.5);

    let material = Material::new(10.0, 0.25, Plane::Strain).unwrap();
    assert_eq!((material.shear_modulus(), material.kolosov()), (4.0, 2.0));
    assert_near(material.plane_modulus(), 10.0 / (1.0 - 0.0625), ROUNDING);
    assert_at(material.uniform_displacement(TENSION.far_field(), Point::I), 0.0, 0.09375);
}

#[test]
fn numbers_are_checked() {
    assert_eq!(InputError::finite("x", f64::NAN), Err(InputError::NotFinite { name: "x" }));
    assert_eq!(InputError::positive("x", 2.0), Ok(2.0));
    assert_eq!((tolerance(1e-3).get(), Tolerance::default().get()), (1e-3, 1e-6));
    assert!(Tolerance::new(0.0).is_err());
    assert_eq!([0.5, 2.0].map(|e| Status::of(e, 1.0)), [Status::Converged, Status::Unresolved]);
    assert_eq!(Pair::new(0.0, 0.0, 1.0), Err(InputError::PairTouches { gap: 0.0, offset: 0.0 }));
}

#[test]
fn cracks_and_their_pieces() {
    let arc = Crack::arc([0.0, 0.0], 2.0, 0.0, FRAC_PI_2).unwrap();
    let smooth = Crack::smooth(|t| [(t * FRAC_PI_2).cos(), (t * FRAC_PI_2).sin()]).unwrap();
    assert_near(smooth.mapped(Point::ZERO, Point::from(2.0)).length(), arc.length(), 1e-10);
    assert_at(arc.reversed().tip(End::Start).to_plate(Point::ONE), -1.0, 2.0);
    assert_eq!(griffith().outline(), [-Point::ONE, Point::ONE]);

    let piece: &Piece = &arc.pieces()[0];
    assert_at(piece.start() + piece.advance(1.0), 0.0, 2.0);
    assert_at(piece.end() + piece.retreat(1.0), 2.0, 0.0);
    assert_at(piece.velocity(0.0) + piece.tangent(0.0), 0.0, PI + 1.0);
    assert_at(piece.part(1.0, 0.0).mapped(Point::ZERO, Point::I).point(0.0), -2.0, 0.0);
    assert_near(piece.length() + piece.length_to(0.5), 1.5 * PI, ROUNDING);
    let outside = Point::new(3.0, 3.0);
    assert_near(piece.distance_at(piece.nearest(outside), outside), 18f64.sqrt() - 2.0, ROUNDING);
    let [low, high]: [Point; 2] = piece.bounds();
    assert!(low.re <= ROUNDING && high.im >= 2.0 - ROUNDING);

    let parabola = Curve::from_velocity(Point::ZERO, 2, |t| Point::new(1.0, 2.0 * t));
    let crack = Crack::from_pieces(vec![Piece::Curve(parabola)]).unwrap();
    assert_at(crack.tip(End::End).origin, 1.0, 1.0);
}

#[test]
fn pairs_and_tips() {
    let pair = pair(2.0, 3.0);
    assert_eq!((pair.gap(), pair.offset(), pair.half_length()), (2.0, 3.0, 1.0));
    assert_at(pair.separation(), 2.0, 3.0);
    assert_at(pair.cracks()[1].tip(End::BOTH[0]).origin, 2.0, 3.0);
    const INNER: TipId = TipId::new(1, End::Start);
    assert_eq!((Pair::INNER_TIPS[1], TipId::all(2).nth(INNER.index())), (INNER, Some(INNER)));
    assert_eq!(format!("{INNER}, {}", End::End), "the start of crack 1, end");
    const WILLIAMS: Williams = Williams::new(1.0, 0.0, 0.0, 0.0, 0.0);
    assert_near(WILLIAMS.stress_ahead(1.0 / TAU).yy, 1.0, ROUNDING);
}

#[test]
fn cracks_that_meet_are_found() {
    assert_eq!(check_separate(&[griffith()]), Ok(()));
    let contacts = check_separate(&crossing()).unwrap_err();
    assert_eq!((contacts.count, contacts.first[0].kind), (1, ContactKind::Cross));
    assert!(contacts.to_string().starts_with("cracks 0 and 1 cross at (0.5, 0)"));
    assert!(contacts.describe(|contact| format!("<{}>", contact.place.re)).contains("<0.5>"));
}

#[test]
fn the_field_of_one_crack() {
    let (ahead, added) = (Point::from(2.0), 2.0 / 3f64.sqrt() - 1.0);
    // The tip of a `Griffith` is at the origin, and the slit is centred on it.
    let griffith = Griffith::new(1.0, &TENSION).unwrap();
    assert_near(griffith.williams().k_i, ROOT_PI, ROUNDING);
    assert_near(griffith.disturbance(Point::ONE).unwrap().yy, added, ROUNDING);
    let potentials = griffith.potentials(Point::ONE).unwrap();
    assert_near((potentials + potentials * Point::ONE).stress(0.0).yy, 2.0 * added, ROUNDING);

    let slit = Slit::new(Point::ZERO, Point::from(2.0)).shifted(-Point::ONE);
    assert_eq!((slit.half(), slit.point(1.0)), (Point::ONE, Point::ONE));
    assert_near(slit.stress(&[Point::ONE], ahead).unwrap().yy, added, ROUNDING);
    let place = slit.locate(ahead).unwrap();
    assert_near(place.decay(), 2.0 - 3f64.sqrt(), ROUNDING);
    for mode in [place.modes().next().unwrap(), place.potentials(&[Point::ONE])] {
        assert_near(mode.stress(place.height()).yy, added, ROUNDING);
    }
}

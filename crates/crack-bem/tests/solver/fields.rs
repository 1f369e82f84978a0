//! Stress, displacement and opening.

use crate::{MIXED, polyline, three_shapes, tolerance};
use approx::assert_abs_diff_eq;
use crack_bem::{Opening, Sample};
use elastic_core::{Crack, Load, Material, Pair, Plane, Point, Status, Stress};
use std::f64::consts::PI;

const YOUNG: f64 = 200.0;
const POISSON: f64 = 0.3;

fn material(plane: Plane) -> Material {
    Material::new(YOUNG, POISSON, plane).unwrap()
}

fn samples(cracks: &[Crack], plane: Plane, points: &[Point], relative: f64) -> Vec<Sample> {
    let field =
        crack_bem::field(cracks, &MIXED, Some(material(plane)), points, tolerance(relative));
    let field = field.unwrap();
    assert_eq!(field.status, Status::Converged);
    field.samples.into_iter().map(Option::unwrap).collect()
}

fn openings(cracks: &[Crack], load: &Load, crack: usize, places: &[f64]) -> Vec<Opening> {
    let material = material(Plane::Stress);
    let found = crack_bem::opening(cracks, load, material, crack, places, tolerance(1e-9)).unwrap();
    assert_eq!(found.status, Status::Converged);
    found.points
}

fn components(stress: Stress) -> [f64; 3] {
    [stress.xx, stress.yy, stress.xy]
}

#[test]
fn stress_keeps_every_tolerance_down_to_a_thousandth_of_a_length() {
    let pair = Pair::new(-0.5, 0.3, 1.0).unwrap();
    let series = exact_pair::solve_pair(&pair, &MIXED, tolerance(1e-13)).unwrap();
    let points =
        [[0.002, 0.0], [-1e-3, 0.002], [-0.77, -0.002], [-0.5, 0.298], [-0.2, 0.15], [40.0, 9.0]]
            .map(|[x, y]| Point::new(x, y));
    for relative in [1e-2, 1e-4, 1e-6, 1e-8, 1e-10] {
        let found = samples(&pair.cracks(), Plane::Stress, &points, relative);
        for (sample, point) in found.iter().zip(points) {
            let exact = components(series.stress(point).unwrap());
            let scale = exact.iter().fold(1.0, |most, value| value.abs().max(most));
            for (own, exact) in components(sample.stress).into_iter().zip(exact) {
                let allowed = (relative * scale).min(10.0 * sample.error) + 1e-12 * scale;
                assert!((own - exact).abs() <= allowed, "{sample:?} at {point}, not {exact}");
            }
        }
    }
}

/// The traction is extrapolated to the face from three distances.
#[test]
fn kinked_and_curved_faces_carry_only_the_pressure() {
    let cracks = three_shapes();
    for piece in cracks.iter().map(|crack| crack.pieces().last().unwrap()) {
        for side in [2e-4, -2e-4] {
            let (place, tangent) = (piece.point(0.45), piece.tangent(0.45));
            let points = [1.0, 2.0, 3.0].map(|step| place + step * side * Point::I * tangent);
            let found = samples(&cracks, Plane::Stress, &points, 1e-8);
            let traction = |index: usize| {
                let stress = found[index].stress.in_axes(tangent);
                Point::new(stress.yy, stress.xy)
            };
            let on_face = 3.0 * (traction(0) - traction(1)) + traction(2);
            assert_abs_diff_eq!(on_face, Point::from(-MIXED.pressure), epsilon = 1e-6);
        }
    }
}

#[test]
fn the_gradient_of_the_displacement_obeys_hookes_law() {
    let (center, step) = (Point::new(0.5, 0.1), 1e-4);
    let points =
        [Point::ZERO, Point::ONE, -Point::ONE, Point::I, -Point::I].map(|z| center + step * z);
    for plane in [Plane::Stress, Plane::Strain] {
        let found = samples(&three_shapes(), plane, &points, 1e-10);
        let slope = |index: usize| {
            let [ahead, behind] = [index, index + 1].map(|i| found[i].displacement.unwrap());
            YOUNG * (ahead - behind) / (2.0 * step)
        };
        let Stress { xx, yy, xy } = found[0].stress;
        let zz = if plane == Plane::Strain { POISSON * (xx + yy) } else { 0.0 };
        assert_abs_diff_eq!(slope(1).re, xx - POISSON * (yy + zz), epsilon = 1e-6);
        assert_abs_diff_eq!(slope(3).im, yy - POISSON * (xx + zz), epsilon = 1e-6);
        assert_abs_diff_eq!(slope(1).im + slope(3).re, 2.0 * (1.0 + POISSON) * xy, epsilon = 1e-6);
    }
}

#[test]
fn a_point_on_a_crack_has_no_value() {
    let cracks = three_shapes();
    let on = cracks
        .iter()
        .flat_map(Crack::pieces)
        .flat_map(|piece| [0.0, 0.3, 1.0].map(|t| piece.point(t)));
    let points: Vec<Point> = std::iter::once(Point::new(-1.0, 1e-3)).chain(on).collect();
    let field = crack_bem::field(&cracks, &MIXED, None, &points, tolerance(1e-4)).unwrap();
    assert!(field.samples[0].is_some() && field.samples[1..].iter().all(Option::is_none));
}

#[test]
fn a_straight_crack_opens_and_slips_as_an_ellipse() {
    let places = [0.0, 1e-6, 0.4, 1.5, 2.9, 3.0];
    let cracks = [polyline(&[[5.0, 1.0], [6.0, 1.0], [8.0, 1.0]])];
    for cracks in [cracks.clone(), cracks.map(|crack| crack.reversed())] {
        for (point, s) in openings(&cracks, &MIXED, 0, &places).iter().zip(places) {
            let shape = 4.0 * (s * (3.0 - s)).sqrt() / YOUNG;
            let normal = (MIXED.sigma_y + MIXED.pressure) * shape;
            assert_abs_diff_eq!(point.normal, normal, epsilon = 1e-9 * 6.0 / YOUNG);
            assert_abs_diff_eq!(point.slip, MIXED.sigma_xy * shape, epsilon = 1e-9 * 6.0 / YOUNG);
        }
    }
}

/// The work of the pressure is the energy that the closed-form K releases as the arc grows:
/// the area is 8πR²·(p/E′)·u/(1 + u), with u the squared sine of a quarter of the sweep.
#[test]
fn the_area_of_a_pressurised_arc_matches_its_energy() {
    let (sweep, count) = (2.4, 24);
    let angles = (0..count).map(|i| PI * (f64::from(i) + 0.5) / f64::from(count));
    let places: Vec<f64> = angles.clone().map(|angle| 0.5 * sweep * (1.0 - angle.cos())).collect();
    let cracks = [Crack::arc([0.0, 0.0], 1.0, 0.0, sweep).unwrap()];
    let found = openings(&cracks, &Load::default().with_pressure(YOUNG), 0, &places);
    let sum: f64 = found.iter().zip(angles).map(|(point, angle)| point.normal * angle.sin()).sum();
    let u = (0.25 * sweep).sin().powi(2);
    let area = 0.5 * sweep * PI / f64::from(count) * sum;
    assert_abs_diff_eq!(area, 8.0 * PI * u / (1.0 + u), epsilon = 1e-8);
}

#[test]
fn the_opening_is_the_jump_of_the_displacement() {
    let cracks = three_shapes();
    for (index, s) in [(0, 1.2), (0, 2.2), (1, 0.5), (2, 1.3)] {
        let [point, next] = openings(&cracks, &MIXED, index, &[s, s + 1e-7])[..] else { panic!() };
        let tangent = (next.position - point.position) / 1e-7;
        let points = [1.0, -1.0, 2.0, -2.0].map(|i| point.position + i * 1e-4 * Point::I * tangent);
        let found = samples(&cracks, Plane::Stress, &points, 1e-8);
        let across = |i: usize| found[i].displacement.unwrap() - found[i + 1].displacement.unwrap();
        let jump = (2.0 * across(0) - across(2)) / tangent;
        assert_abs_diff_eq!(jump, Point::new(point.slip, point.normal), epsilon = 1e-6 / YOUNG);
    }
}

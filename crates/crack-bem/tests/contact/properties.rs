//! What must hold for any cracks, on seeded ones that kink and cross.

use super::*;
use crack_bem::on_graph::FaceState;
use elastic_core::Stress;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

const SEEDS: std::ops::Range<u64> = 0..6;

/// A crack with a kink, and a straight one that may cross it.
fn cracks(random: &mut ChaCha8Rng) -> Value {
    let mut walk = |segments: usize| {
        let mut point = Point::new(random.random_range(-0.4..0.4), random.random_range(-0.4..0.4));
        let mut direction = Point::cis(random.random_range(-3.0..3.0));
        point -= direction * 0.7;
        let mut points = vec![[point.re, point.im]];
        for _ in 0..segments {
            point += direction * random.random_range(0.8..1.4);
            direction *= Point::cis(random.random_range(-1.2..1.2));
            points.push([point.re, point.im]);
        }
        json!({"points": points})
    };
    json!([walk(2), walk(1)])
}

/// Those cracks under this many times a compression with some shear, and their friction.
fn compressed(seed: u64, factor: f64) -> (Graph, f64) {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let [sigma_x, sigma_xy] = [(); 2].map(|()| factor * random.random_range(-0.3..0.3));
    let friction = [0.0, 0.2, 0.4, 0.6, 1.0, 2.0][seed as usize % 6];
    let load = json!({"sigma_x": sigma_x, "sigma_y": -factor, "sigma_xy": sigma_xy});
    (
        graph(
            json!({"crack": cracks(&mut random), "load": load, "contact": {"friction": friction}}),
        ),
        friction,
    )
}

/// The traction −τ + iN that a `stress` makes on a crack along `tangent`.
fn traction(stress: Stress, tangent: Point) -> Point {
    let deviator = stress.deviator() / (tangent * tangent);
    Point::new(-deviator.im, deviator.re - stress.mean())
}

/// The stress comes from the field beside the faces, which knows nothing of the nodes' forces.
#[test]
fn faces_obey_coulombs_law() {
    const SLACK: f64 = 2e-3;
    let mut states = std::collections::HashSet::new();
    for seed in SEEDS {
        let (graph, friction) = compressed(seed, 1.0);
        let places = places(&graph, &[0.13, 0.46, 0.81]);
        let frame = |place: &EdgePoint| (&graph.edges[place.edge].piece, place.t);
        let beside = places
            .iter()
            .map(frame)
            .map(|(piece, t)| graph.origin + piece.point(t) + 1e-6 * Point::I * piece.tangent(t));
        let samples = field(&graph, &Vec::from_iter(beside), 1e-3);
        for ((place, sample), face) in
            places.iter().zip(samples).zip(opening(&graph, &places, 1e-3))
        {
            let (piece, t) = frame(place);
            let (force, context) = (
                traction(sample.stress, piece.tangent(t)),
                format!("seed {seed}: {face:?}, {sample:?}"),
            );
            let (shear, pressure, slack) =
                (-force.re, force.im, SLACK * (1.0 + friction) * force.norm().max(1.0));
            assert!(pressure >= -slack && shear.abs() <= friction * pressure + slack, "{context}");
            assert!((face.contact_pressure.unwrap() - pressure).abs() <= slack, "{context}");
            let Some(jump) = face.jump else { continue };
            assert!(jump.im >= 0.0 && (jump.im <= face.error || pressure <= slack), "{context}");
            assert!(
                jump.re.abs() <= face.error
                    || (shear * jump.re.signum() - friction * pressure).abs() <= slack,
                "{context}"
            );
            states.extend(face.state);
        }
    }
    assert_eq!(states.len(), 3, "the seeds should show every state");
}

#[test]
fn estimates_cover_the_difference_from_a_finer_solve() {
    for seed in SEEDS {
        let graph = compressed(seed, 1.0).0;
        let finest = tips(&graph, 1e-6);
        for found in [1e-2, 1e-4].map(|relative| tips(&graph, relative)) {
            assert_same_tips(&found, 1.0, &finest);
            for (index, (own, other)) in found.tips.iter().zip(&finest.tips).enumerate() {
                let allowed = 3.0 * found.t_errors[index] + finest.t_errors[index];
                assert!(
                    (own.williams.t - other.williams.t).abs() <= allowed,
                    "seed {seed}: {own:?}"
                );
            }
        }
    }
}

#[test]
fn results_scale_with_the_load() {
    for (seed, factor) in SEEDS.zip([1e-9, 0.3, 7e8].into_iter().cycle()) {
        assert_same_tips(
            &tips(&compressed(seed, factor).0, 1e-4),
            factor,
            &tips(&compressed(seed, 1.0).0, 1e-4),
        );
    }
}

#[test]
fn cracks_that_are_open_everywhere_do_not_feel_contact() {
    let mut open = 0;
    for seed in SEEDS {
        let mut keys = json!({"crack": cracks(&mut ChaCha8Rng::seed_from_u64(seed)), "load": {"sigma_y": 0.1, "pressure": 1}});
        let free = tips(&graph(keys.clone()), 1e-5);
        if free.overlaps.is_empty() {
            keys["contact"] = json!({"friction": 0.6});
            assert_same_tips(&tips(&graph(keys), 1e-4), 1.0, &free);
            open += 1;
        }
    }
    assert!(open >= 2, "only {open} of the seeds are open");
}

#[test]
fn a_crack_that_is_stuck_everywhere_changes_nothing() {
    for seed in SEEDS {
        let slipping = json!({"points": [[3, 2], [3.7, 2.8]], "friction": 0});
        let mut keys = json!({"crack": [slipping], "load": {"sigma_x": -0.6, "sigma_y": -1}, "contact": {"friction": 0.8}});
        let alone = tips(&graph(keys.clone()), 1e-6);
        let others = cracks(&mut ChaCha8Rng::seed_from_u64(seed));
        keys["crack"] = json!([slipping, others[0], others[1]]);
        let mut found = tips(&graph(keys), 1e-6);
        assert_eq!(found.zones.iter().filter(|zone| zone.state != FaceState::Stick).count(), 1);
        assert!(found.tips.drain(2..).all(|tip| intensity(&tip) == Point::ZERO));
        assert_same_tips(&found, 1.0, &alone);
    }
}

/// The coarse solves are small enough for one factor, and the fine ones are iterated over parts.
#[test]
fn a_map_that_is_iterated_agrees_with_its_dense_solve() {
    let mut random = ChaCha8Rng::seed_from_u64(7);
    let crack = |index: u32| {
        let center = 1.1 * Point::new(f64::from(index % 4), f64::from(index / 4));
        let half = Point::from_polar(0.5, random.random_range(0.0..3.2));
        json!({"points": ([center - half, center + half].map(|end| [end.re, end.im]))})
    };
    let cracks = Vec::from_iter((0..12).map(crack));
    let graph =
        graph(json!({"crack": cracks, "load": {"sigma_y": -1}, "contact": {"friction": 0.4}}));
    let [coarse, fine] = [1e-2, 1e-6].map(|relative| tips(&graph, relative));
    assert!(
        coarse.work.iterations == 0 && fine.work.iterations > 0,
        "{:?}, {:?}",
        coarse.work,
        fine.work
    );
    assert_same_tips(&coarse, 1.0, &fine);
}

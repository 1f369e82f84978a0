use crate::support::{Folder, assert_near, last, number};
use crate::{ROOT_PI, SINGLE, empty};

#[test]
fn at_gives_the_arc_lengths_reached_and_then_the_last_point() {
    let tips = empty().json("grow -H 1 -S 0.5 --length 0.7 --at 0.1,0.4,5", "tips");
    assert_eq!((tips.len(), &tips[0]["end"], &tips[1]["end"]), (2, &"end".into(), &"start".into()));
    assert!(tips.iter().all(|tip| tip["stop"] == "length" && number(&tip["error"]) <= 0.7e-6));
    let expected = [
        (0.1, 0.0998634007, -0.0052201686, -0.0505183185, 2.1413660441),
        (0.4, 0.3996487168, -0.01188049, 0.0576699048, 2.824675894),
        (0.7, 0.6864257036, 0.0672349208, 0.4781408328, 2.6357934362),
    ];
    assert_eq!(tips[0]["points"].as_array().unwrap().len(), 3);
    for (i, (s, x, y, theta, k_i)) in expected.into_iter().enumerate() {
        assert_near(&tips[0]["points"][i], &[("s", s), ("x", x), ("y", y)], 0.7e-6);
        assert_near(&tips[1]["points"][i], &[("x", 1.0 - x), ("y", 0.5 - y)], 0.7e-6);
        assert_near(&tips[0]["points"][i], &[("theta", theta), ("k_i", k_i), ("k_ii", 0.0)], 1e-4);
    }
}

#[test]
fn the_load_factor_of_a_griffith_crack_is_the_toughness_over_k() {
    let case = format!("{SINGLE}[growth]\nlength = 9\n[material]\ntoughness = 10\n");
    let folder = Folder::with(&[("case.toml", &case), ("map.csv", "-1,0,1,0")]);
    for (line, start) in [
        ("case.toml", 10.0 / ROOT_PI),
        ("case.toml --toughness 2", 2.0 / ROOT_PI),
        ("map.csv", 1.0),
    ] {
        let tip = &folder.json(&format!("grow {line} --length 3"), "tips")[1];
        assert_near(&tip["points"][0], &[("s", 0.0), ("load_factor", start)], 1e-5);
        assert_near(
            last(tip),
            &[("x", 4.0), ("k_i", 2.0 * ROOT_PI), ("load_factor", 0.5 * start)],
            1e-5,
        );
    }
}

/// Far apart, da/dN ∝ K² ∝ a, so cracks keep the ratio of their lengths.
#[test]
fn the_law_comes_from_the_flag_then_the_file_then_the_default() {
    let cracks =
        format!("{SINGLE}[[crack]]\npoints = [[-2, 1e4], [2, 1e4]]\n[growth]\nlength = 1\n");
    let power = format!("{cracks}law = \"power\"\nexponent = 4\n");
    let folder = Folder::with(&[("plain.toml", &cracks), ("power.toml", &power)]);
    for (line, s) in
        [("plain.toml", 0.0), ("power.toml --exponent 2", 0.5), ("power.toml --law equal", 1.0)]
    {
        assert_near(last(&folder.json(&format!("grow {line}"), "tips")[0]), &[("s", s)], 1e-5);
    }
}

#[test]
fn a_large_map_shows_the_tips_that_grew_most() {
    let run =
        crate::large_map().run("grow map.csv --length 0.1 --law power --exponent 4 --tol 1e-2");
    assert!(run.out.lines().nth(3).unwrap().trim_start().starts_with("17 "), "{run:?}");
    assert!(run.out.contains("of 60 tips"));
}

#[test]
fn tips_that_meet_head_on_keep_their_paths() {
    let tips = empty().json("grow -H 1 -S 0 --length 2 --tol 1e-3", "tips");
    assert_eq!(tips[0]["stop"], "met-crack");
    assert_near(last(&tips[0]), &[("x", 0.499), ("y", 0.0)], 2e-3);
}

/// N = ∫ da / C(σ√(πa))⁴ = (1/a₀ − 1/a) / Cπ²σ⁴.
#[test]
fn the_cycles_of_a_griffith_crack_follow_from_paris_law() {
    let folder = Folder::with(&[("case.toml", SINGLE)]);
    let line = "grow case.toml --length 3 --at 1 --law power --exponent 4 --paris 1e-6";
    let points = folder.json(line, "tips")[0]["points"].clone();
    let cycles = |a: f64| (1.0 - 1.0 / a) / (1e-6 * ROOT_PI.powi(4));
    assert_near(&points[0], &[("cycles", cycles(2.0))], 1e-6 * cycles(4.0));
    assert_near(&points[1], &[("cycles", cycles(4.0))], 1e-6 * cycles(4.0));
}

#[test]
fn the_table_keeps_angles_within_half_a_turn() {
    let run = empty().run("grow -H 1 -S 0.5 --length 0.7 --at 0.1 --tol 1e-3");
    let theta = |line: &str| line.split_whitespace().nth(5).unwrap().parse::<f64>().unwrap();
    let angles = Vec::from_iter(run.out.lines().skip(3).map(theta));
    // The twin heads the other way: it turns from 177.1° through 180° to −152.6°.
    let expected = [-2.9, 27.4, 177.1, -152.6];
    assert!(
        angles.len() == 4 && angles.iter().zip(expected).all(|(a, b)| (a - b).abs() < 0.2),
        "{run:?}"
    );
}

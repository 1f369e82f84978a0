use crate::support::{Folder, assert_near, number};
use crate::{ROOT_PI, SINGLE, empty, large_map};

#[test]
fn an_overlapping_pair_is_the_same_from_flags_and_from_a_map() {
    let folder = Folder::with(&[("pair.csv", "-2,0,0,0\n-1,0.5,1,0.5\n")]);
    for line in ["tips -H -1 -S 0.5", "tips pair.csv --tol 1e-8"] {
        let tips = folder.json(line, "tips");
        let names =
            tips.iter().map(|tip| format!("{} {}", tip["crack"], tip["end"].as_str().unwrap()));
        assert!(names.eq(["0 start", "0 end", "1 start", "1 end"]));
        assert_near(
            &tips[2],
            &[("x", -1.0), ("y", 0.5), ("k_i", 0.797304153633), ("k_ii", -0.412537895777)],
            3e-8,
        );
        assert_near(
            &tips[2],
            &[("t", 0.0278841544516), ("b_i", -2.7849535709), ("b_ii", 1.01096992727)],
            1e-4,
        );
    }
}

/// Willmore's closed form for two equal collinear cracks, with the elliptic integrals by the
/// arithmetic-geometric mean.
#[test]
fn facing_tips_match_their_closed_form_with_either_solver() {
    for gap in [1.0, 0.1, 1e-2, 1e-4] {
        let (b, c) = (0.5 * gap, 0.5 * gap + 2.0_f64);
        let (mut mean, mut root, mut e_over_k) = (1.0, b / c, 0.5 + 0.5 * (b / c).powi(2));
        for n in 0..12 {
            e_over_k -= 2_f64.powi(n) * (0.5 * (mean - root)).powi(2);
            (mean, root) = (0.5 * (mean + root), (mean * root).sqrt());
        }
        let k_i = ROOT_PI * (c * c * e_over_k - b * b) / (b * (c * c - b * b)).sqrt();
        assert_near(
            &empty().json(&format!("tips -H {gap} -S 0"), "tips")[1],
            &[("k_i", k_i)],
            1e-6 * k_i,
        );
    }
}

#[test]
fn a_flag_replaces_one_value_of_the_file() {
    let folder =
        Folder::with(&[("case.toml", &format!("[load]\nsigma_y = 5\nsigma_xy = 2\n{SINGLE}"))]);
    let tip = &folder.json("tips case.toml --sigma-y -1e-1 --pressure 3.1", "tips")[1];
    assert_near(tip, &[("k_i", 3.0 * ROOT_PI), ("k_ii", 2.0 * ROOT_PI), ("t", -3.0)], 1e-5);
}

#[test]
fn a_large_map_shows_its_most_critical_tips_first() {
    let run = large_map().run("tips map.csv");
    assert!(run.out.lines().nth(3).unwrap().trim_start().starts_with("17 "), "{}", run.out);
    assert!(run.out.contains("of 60 tips") && run.out.contains("--format csv"));
    assert_eq!(large_map().run("tips map.csv --format csv").out.lines().count(), 61);
}

#[test]
fn closed_tips_get_one_warning() {
    for run in
        [large_map().run("tips map.csv --sigma-y -1"), empty().run("tips -H 1 -S 1 --sigma-y -1")]
    {
        assert_eq!((run.code, run.err.lines().count()), (0, 1), "{}", run.err);
        assert!(run.err.contains("overlap") && run.err.contains("contact is not modelled"));
    }
}

#[test]
fn an_unreachable_tolerance_gives_the_best_result_and_code_3() {
    let folder = Folder::with(&[("case.toml", SINGLE)]);
    for (problem, k_i) in [("-H 5 -S 6", 1.78504995485), ("case.toml", ROOT_PI)] {
        let run = folder.run(&format!("tips {problem} --tol 1e-20 --format json"));
        assert_eq!(run.code, 3);
        assert_near(&run.list("tips")[1], &[("k_i", k_i)], 1e-9);
        assert!(number(&run.list("tips")[1]["error"]) > 1e-20);
    }
}

/// Far apart, K goes as the root of the length.
#[test]
fn the_table_of_a_small_map_ranks_its_tips() {
    let map = "0,0,2,0\n0,1e6,5,1e6\n0,-1e6,3,-1e6\n";
    let run = Folder::with(&[("map.csv", map)]).run("tips map.csv");
    let ranks = run.out.lines().skip(3).filter_map(|line| line.split_whitespace().last());
    assert!(ranks.eq(["5", "5", "1", "1", "3", "3"]), "{run:?}");
}

/// The hoop stress peaks at arccos(1/3). Amestoy and Leblond (1992) give 77.33° for local symmetry,
/// and the energy release peaks at about 75.8°.
#[test]
fn a_tip_in_pure_shear_has_the_three_known_kink_angles() {
    let folder = Folder::with(&[("case.toml", SINGLE)]);
    let tip = &folder.json("tips case.toml --sigma-y 0 --sigma-xy 1", "tips")[1];
    assert_near(tip, &[("kink_hoop", -(1.0_f64 / 3.0).acos())], 1e-6);
    assert_near(tip, &[("kink", -77.33_f64.to_radians())], 1e-4);
    assert_near(tip, &[("kink_energy", -75.8_f64.to_radians())], 2e-3);
    assert_near(tip, &[("k_kink", 1.23 * ROOT_PI)], 1e-2);
    let closed = &folder.json("tips case.toml --sigma-y -1", "tips")[1];
    assert!(["kink", "kink_hoop", "kink_energy", "k_kink"].iter().all(|key| closed[key].is_null()));
}

#[test]
fn after_growth_a_griffith_crack_has_the_k_of_its_new_length() {
    let tips = Folder::with(&[("case.toml", SINGLE)]).json("tips case.toml --after 3", "tips");
    assert_near(&tips[0], &[("x", -4.0), ("k_i", 2.0 * ROOT_PI)], 1e-5);
}

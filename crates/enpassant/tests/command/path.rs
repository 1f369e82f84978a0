use crate::empty;
use crate::support::{assert_near, last, number};

#[test]
fn the_default_methods_match_their_independent_values() {
    let paths = empty().json("path -H 2 -S 3.2", "paths");
    let names: Vec<_> = paths.iter().map(|path| path["method"].as_str().unwrap()).collect();
    assert_eq!(names, ["I", "II", "III", "reference"]);
    let expected = [
        (0.041975365, -0.0453383652, 0.0805012856, 2e-4),
        (0.041975365, -0.0514048432, 0.086932962, 1e-9),
        (0.0453546326, -0.0543963833, 0.0813695298, 1e-9),
        (0.04196538, -0.051406, 0.1121, 1.2e-4),
    ];
    for (path, (alpha, beta, gamma, tolerance)) in paths.iter().zip(expected) {
        assert_near(path, &[("alpha", alpha), ("beta", beta), ("gamma", gamma)], tolerance);
        assert_near(&path["points"][0], &[("x", 0.0), ("y", 0.0)], 0.0);
        assert_near(last(path), &[("x", 0.1)], 0.0);
    }
}

#[test]
fn the_reference_follows_the_true_path_and_not_its_series() {
    let paths =
        empty().json("path -H 1 -S 0.5 --length 0.8178530457 --method reference,II", "paths");
    assert_near(last(&paths[0]), &[("y", 0.1395170156)], 1e-6);
    // Method II still heads away from the other crack, so it is off by more than the whole height.
    assert!(number(&last(&paths[1])["y"]) < 0.0 && number(&paths[1]["deviation"]) > 1.0);
}

#[test]
fn the_table_says_whether_the_tips_attract() {
    for (pair, verdict) in [
        ("-H 2 -S 3.2", "attract"),
        ("-H 2 -S -3.2", "attract"),
        ("-H 2 -S 1", "repel"),
        ("-H 2 -S 0", "go straight"),
    ] {
        let run = empty().run(&format!("path {pair} --method II"));
        assert!(run.out.contains(&format!("the tips {verdict}")), "{pair}: {}", run.out);
    }
}

/// At a bearing of 45° the tips attract at every distance, as at H = S = 10.
#[test]
fn a_verdict_is_not_drawn_from_rounding_noise() {
    let run = empty().run("path -H 1e9 -S 1e9 --method II,reference");
    assert!(run.err.contains("smaller than their error"), "{run:?}");
    assert!(run.out.contains("By method II, the tips attract") && !run.out.contains("repel"));
}

#[test]
fn constants_scale_with_length_and_not_with_load() {
    for (a, sigma) in [(1e-30, 1e25), (1e20, 1e-30_f64)] {
        let line = format!("path -a {a:e} -H {:e} -S {:e} --sigma-y {sigma:e}", 5.0 * a, -6.0 * a);
        let paths = empty().json(&format!("{line} --method II,reference"), "paths");
        for path in &paths {
            assert_near(path, &[("alpha", -0.0111857)], 2e-7);
            assert!((number(&path["beta"]) * f64::sqrt(a) - 0.013515).abs() < 2e-6);
        }
    }
}

#[test]
fn a_method_without_an_answer_gives_nulls_and_a_warning() {
    let run = empty().run("path -H 10 -S 5 --method III-matched --format json");
    assert!(run.code == 0 && run.err.contains("no matching point"), "{run:?}");
    assert!(run.list("paths")[0]["alpha"].is_null());
}

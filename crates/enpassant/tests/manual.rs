//! The commands that the README and the docs show, and the files in `examples/`.
#![cfg(feature = "cli")]

mod support;

use serde_json::Value;
use std::fs;
use std::path::{Path, PathBuf};
use support::{Folder, assert_near, last, number};

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// A folder like the root of a fresh clone, as far as the commands can tell.
fn clone() -> Folder {
    let folder = Folder::with(&[]);
    fs::create_dir(folder.path("examples")).unwrap();
    for file in fs::read_dir(root().join("examples")).unwrap().map(Result::unwrap) {
        fs::copy(file.path(), folder.path("examples").join(file.file_name())).unwrap();
    }
    folder
}

#[test]
fn every_command_in_the_manual_runs() {
    let folder = clone();
    for page in ["README.md", "docs/commands.md", "docs/examples.md", "docs/verify-your-code.md"] {
        let text = fs::read_to_string(root().join(page)).unwrap();
        let starts = ["cargo run --release -- ", "enpassant "];
        let lines =
            text.lines().filter_map(|line| starts.iter().find_map(|s| line.strip_prefix(s)));
        let lines: Vec<&str> = lines.collect();
        assert!(!lines.is_empty(), "{page} shows no command");
        for line in lines {
            // The examples have their own tests, so here a rough answer will do.
            let rough = if page.contains("examples") { "--tol 1e-2" } else { "" };
            let run = folder.run(&format!("{line} {rough}"));
            assert!(run.code == 0 && !run.out.is_empty(), "{page}: {line}: {}", run.err);
            if let Some(file) = line.split_whitespace().skip_while(|word| *word != "--plot").nth(1)
            {
                assert!(folder.path(file).exists(), "{page}: {line}");
            }
        }
    }
}

#[test]
fn the_library_page_shows_the_example_that_is_compiled() {
    let page = fs::read_to_string(root().join("docs/library.md")).unwrap().replace('\r', "");
    let source = include_str!("../examples/grown_field.rs").replace('\r', "");
    assert!(page.contains(source.split_once("\n\n").unwrap().1));
}

fn grown(example: &str) -> Vec<Value> {
    clone().json(&format!("grow examples/{example}.toml --tol 1e-4"), "tips")
}

fn end_of(tip: &Value) -> (f64, f64) {
    (number(&last(tip)["x"]), number(&last(tip)["y"]))
}

#[test]
fn the_hook_ends_where_an_independent_solver_puts_it() {
    let tips = clone().json("grow examples/hook.toml", "tips");
    assert_near(last(&tips[0]), &[("x", 1.5499035255), ("y", 0.2728881244)], 1.6e-6);
}

#[test]
fn the_echelon_array_keeps_its_point_symmetry_and_hooks() {
    let tips = grown("echelon");
    for (tip, twin) in tips.iter().zip(tips.iter().rev()) {
        let (x, y) = end_of(twin);
        assert_near(last(tip), &[("x", -x), ("y", -y)], 2e-4);
    }
    let (x, y) = end_of(&tips[3]);
    assert!(x > 0.4 && y > -0.2, "the end of crack 1 must pass crack 2 and turn toward it");
}

#[test]
fn the_pressurised_cracks_curve_away_as_mirror_images() {
    let tips = grown("pressurised");
    let (x, y) = end_of(&tips[3]);
    assert!(y > 6.0);
    for (tip, (x, y)) in tips.iter().zip([(-x, -y), (x, -y), (-x, y)]) {
        assert_near(last(tip), &[("x", x), ("y", y)], 3e-3);
    }
}

/// Paris's law gives each tip's length as ∫ (K_I / K_I of the leader)³ ds along the leader's path,
/// so that ∫ ds / K_I³, the number of cycles, is the same for all.
#[test]
fn every_tip_of_the_fatigue_example_grows_for_as_many_cycles() {
    let cycles = |tip: &Value| {
        let points = tip["points"].as_array().unwrap();
        let slowness = |point: &Value| number(&point["k_i"]).powi(-3);
        let step = |p: &[Value]| {
            (number(&p[1]["s"]) - number(&p[0]["s"])) * (slowness(&p[0]) + slowness(&p[1]))
        };
        0.5 * points.windows(2).map(step).sum::<f64>()
    };
    let tips = grown("fatigue");
    assert!(tips.iter().all(|tip| (cycles(tip) / cycles(&tips[0]) - 1.0).abs() < 0.01));
    assert!(number(&last(&tips[0])["s"]) > number(&last(&tips[3])["s"]));
}

#[test]
fn the_most_critical_tip_of_the_map_is_at_the_ligament_between_a_and_b() {
    let tips = clone().json("tips examples/map.csv --sigma-y 50", "tips");
    let first = tips.iter().max_by(|a, b| number(&a["k_i"]).total_cmp(&number(&b["k_i"]))).unwrap();
    assert!((34.0..=38.0).contains(&number(&first["x"])) && first["id"].as_str() < Some("C"));
    // Its neighbour raises K_I above that of a lone crack of half-length 13 mm.
    assert!(number(&first["k_i"]) > 50.0 * (std::f64::consts::PI * 13.0).sqrt());
}

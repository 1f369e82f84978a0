//! The commands that the README and the docs show, and the bundled examples.
#![cfg(feature = "cli")]

mod support;

use enpassant::Example;
use serde_json::Value;
use std::fs;
use std::path::{Path, PathBuf};
use support::{Folder, assert_near, last, number};

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// Runs the commands of a page in an empty folder, as someone would who has no clone. Returns all
/// that they printed.
fn run_page(page: &str, adjust: impl Fn(&str) -> String) -> String {
    let (text, folder) = (fs::read_to_string(root().join(page)).unwrap(), Folder::with(&[]));
    let starts = ["cargo run --release -- ", "enpassant "];
    let shell =
        text.split("```sh").skip(1).flat_map(|rest| rest.split("```").next().unwrap().lines());
    let mut printed = String::new();
    for line in shell.filter_map(|line| starts.iter().find_map(|start| line.strip_prefix(start))) {
        let run = folder.run(&adjust(line));
        assert!(run.code == 0 && !run.out.is_empty(), "{page}: {line}: {}", run.err);
        if let Some(file) = line.split_whitespace().skip_while(|word| *word != "--plot").nth(1) {
            assert!(folder.path(file).exists(), "{page}: {line}");
        }
        printed += &(run.err + &run.out);
    }
    assert!(!printed.is_empty(), "{page} shows no command");
    printed
}

/// The same command at the loosest tolerance. The values have tests of their own.
fn rough(line: &str) -> String {
    if line.starts_with("example") {
        return line.to_owned();
    }
    let mut words = Vec::from_iter(line.split_whitespace());
    if let Some(flag) = words.iter().position(|word| *word == "--tol") {
        words.drain(flag..flag + 2);
    }
    words.join(" ") + " --tol 1e-2"
}

#[test]
fn the_readme_shows_what_its_commands_print_and_all_their_warnings() {
    // The last digits depend on the processor, so only the words are compared.
    let words = |text: String| text.replace(|c: char| c.is_ascii_digit(), "");
    let printed = words(run_page("README.md", str::to_owned));
    let readme = words(fs::read_to_string(root().join("README.md")).unwrap());
    let shown =
        readme.split("```text").skip(1).flat_map(|rest| rest.split("```").next().unwrap().lines());
    let shown = Vec::from_iter(shown.filter(|line| !line.is_empty()));
    for line in &shown {
        assert!(printed.contains(line), "{line} is not in\n{printed}");
    }
    for warning in printed.lines().filter(|line| line.starts_with("warning: ")) {
        assert!(shown.contains(&warning), "the README does not show {warning}");
    }
}

#[test]
fn every_command_in_the_manual_runs() {
    for page in ["commands", "examples", "gallery", "verify-your-code"] {
        run_page(&format!("docs/{page}.md"), rough);
    }
}

#[test]
fn every_bundled_file_is_an_example_that_the_manual_names() {
    let pages = ["examples", "gallery", "verify-your-code"];
    let manual =
        pages.map(|page| fs::read_to_string(root().join(format!("docs/{page}.md"))).unwrap());
    for file in fs::read_dir(root().join("crates/enpassant/cases")).unwrap() {
        let name = file.unwrap().file_name().into_string().unwrap();
        let example = Example::named(&name).unwrap_or_else(|| panic!("{name} is not listed"));
        assert!(manual.iter().any(|page| page.contains(example.name())), "{name}");
    }
}

/// Its source gives the opening at the junction to about 2 %.
#[test]
fn the_t_crack_opens_as_phan_and_others_found() {
    let line = "opening t-crack.toml --crack 0 --at 100 --tol 1e-3";
    let junction = &Folder::with_examples(&["t-crack"]).json(line, "points")[0];
    assert_near(junction, &[("opening", 0.135)], 0.003);
}

#[test]
fn the_crack_of_the_beam_ends_in_the_middle_hole() {
    let tip = &grown("three-hole-beam")[0];
    let [x, y] = ["x", "y"].map(|key| number(&tip["joined"][key]));
    assert!(tip["stop"] == "met-edge" && ((x + 4.0).hypot(y - 4.75) - 0.25).abs() < 1e-9);
}

#[test]
fn the_library_page_shows_the_example_that_is_compiled() {
    let page = fs::read_to_string(root().join("docs/library.md")).unwrap().replace('\r', "");
    let source = include_str!("../examples/grown_field.rs").replace('\r', "");
    assert!(page.contains(source.split_once("\n\n").unwrap().1));
}

fn grown(example: &str) -> Vec<Value> {
    Folder::with_examples(&[example]).json(&format!("grow {example}.toml --tol 1e-4"), "tips")
}

fn end_of(tip: &Value) -> (f64, f64) {
    (number(&last(tip)["x"]), number(&last(tip)["y"]))
}

#[test]
fn the_hook_ends_where_an_independent_solver_puts_it() {
    let tips = Folder::with_examples(&["hook"]).json("grow hook.toml", "tips");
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
    let tips = Folder::with_examples(&["map"]).json("tips map.csv --sigma-y 50", "tips");
    let first = tips.iter().max_by(|a, b| number(&a["k_i"]).total_cmp(&number(&b["k_i"]))).unwrap();
    assert!((34.0..=38.0).contains(&number(&first["x"])) && first["id"].as_str() < Some("C"));
    // Its neighbour raises K_I above that of a lone crack of half-length 13 mm.
    assert!(number(&first["k_i"]) > 50.0 * (std::f64::consts::PI * 13.0).sqrt());
}

use crate::SINGLE;
use crate::support::{Folder, assert_near, number};

/// Points of the true hook.
const HOOK: [(f64, f64); 5] = [
    (0.0199685339, -0.0011205547),
    (0.2497029119, -0.0121262071),
    (0.5475614329, 0.0112794032),
    (0.8178530457, 0.1395170156),
    (1.1019538167, 0.2306939371),
];

fn table(points: impl IntoIterator<Item = (f64, f64)>) -> String {
    points.into_iter().map(|(x, y)| format!("{x},{y}\n")).collect()
}

#[test]
fn the_true_path_is_at_no_distance_however_it_is_listed() {
    let twin = table(HOOK.into_iter().rev().map(|(x, y)| (1.0 - x, 0.5 - y)));
    let whole = table([(-2.0, 0.0), (-1.0, 0.0)].into_iter().chain(HOOK));
    let folder =
        Folder::with(&[("left.csv", &table(HOOK)), ("right.csv", &twin), ("whole.csv", &whole)]);
    let traces =
        folder.json("compare left.csv right.csv whole.csv -H 1 -S 0.5 --fail-above 2e-6", "traces");
    let names = traces
        .iter()
        .map(|t| (t["file"].as_str().unwrap(), number(&t["crack"]), t["end"].as_str().unwrap()));
    assert!(names.eq([
        ("left.csv", 0.0, "end"),
        ("right.csv", 1.0, "start"),
        ("whole.csv", 0.0, "end")
    ]));
}

#[test]
fn distances_from_a_straight_path_are_the_offsets() {
    let trace = table([(-1.0, 0.0), (-1.5, 0.03), (-4.0, -0.04)]);
    let folder = Folder::with(&[("case.toml", SINGLE), ("trace.csv", &trace)]);
    for (limit, code) in [(0.041, 0), (0.039, 1)] {
        let run = folder
            .run(&format!("compare trace.csv --case case.toml --fail-above {limit} --format json"));
        let fit = &run.list("traces")[0];
        assert_eq!((run.code, &fit["end"]), (code, &"start".into()));
        assert_near(fit, &[("max_distance", 0.04), ("rms_distance", 0.05 / 3_f64.sqrt())], 1e-6);
    }
}

#[test]
fn a_slow_tip_is_grown_as_far_as_its_trace() {
    let folder =
        Folder::with(&[("map.csv", "-1,0,1,0\n-3,1e4,3,1e4\n"), ("trace.csv", "1,0\n1.5,0\n")]);
    let fit =
        &folder.json("compare trace.csv --case map.csv --law power --exponent 2", "traces")[0];
    assert_near(fit, &[("max_distance", 0.0)], 1e-5);
}

#[test]
fn a_trace_beyond_a_path_that_stops_gets_a_warning() {
    let folder =
        Folder::with(&[("map.csv", "-1,0,1,0\n-3,1e4,3,1e4\n"), ("trace.csv", "1,0\n1.5,0\n")]);
    let run = folder.run("compare trace.csv --case map.csv --tol 1e-3 --format json");
    assert!(run.code == 0 && run.err.contains("beyond the end of the true path"), "{run:?}");
    assert_near(&run.list("traces")[0], &[("max_distance", 0.5)], 1e-9);
}

#[test]
fn the_distance_is_also_given_over_the_length_grown() {
    let trace = table([(1.0, 0.0), (2.0, 0.01), (3.0, 0.04)]);
    let folder = Folder::with(&[("case.toml", SINGLE), ("trace.csv", &trace)]);
    let fit = &folder.json("compare trace.csv --case case.toml", "traces")[0];
    assert_near(fit, &[("length", 2.0), ("relative_distance", 0.02)], 1e-6);
}

#[test]
fn a_trace_in_other_units_is_pointed_out() {
    let in_metres = table([(1e-3, 0.0), (1.5e-3, 0.0), (2e-3, 1e-5)]);
    let folder = Folder::with(&[("case.toml", SINGLE), ("trace.csv", &in_metres)]);
    let run = folder.run("compare trace.csv --case case.toml --tol 1e-3");
    assert!(run.err.contains("other units") && run.err.contains("multiplied by 1000"), "{run:?}");
}

#[test]
fn two_paths_in_one_file_are_two_traces() {
    let rows = HOOK.iter().map(|(x, y)| format!("a,{x},{y}\n"));
    let twins = HOOK.iter().map(|(x, y)| format!("b,{},{}\n", 1.0 - x, 0.5 - y));
    let both = format!("crack,x,y\n{}", String::from_iter(rows.chain(twins)));
    let traces =
        Folder::with(&[("both.csv", &both)]).json("compare both.csv -H 1 -S 0.5", "traces");
    assert!(traces.iter().map(|trace| number(&trace["crack"])).eq([0.0, 1.0]));
    assert!(traces.iter().all(|trace| number(&trace["max_distance"]) < 2e-6));
}

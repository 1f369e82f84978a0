//! Tips that reach a crack or a boundary.

use crate::ROOT_PI;
use crate::support::{Folder, assert_near};

const STRIP: &str = "[plate]\nrectangle = [0, -2, 1, 2]\n[[crack]]\npoints = [[0, 0], [0.5, 0]]\n";

#[test]
fn collinear_cracks_join_and_then_have_the_k_of_one() {
    let folder = Folder::with(&[("map.csv", "-2,0,-0.25,0\n0.25,0,2,0\n")]);
    let run = folder.run("grow map.csv --law equal --length 2 --tol 1e-4 --format json");
    let tips = run.list("tips");
    assert!(tips.iter().map(|tip| &tip["stop"]).eq(["length", "met-crack", "met-crack", "length"]));
    assert!(run.code == 0 && run.json()["broke"] == false && tips[0].get("joined").is_none());
    assert_near(&tips[1]["joined"], &[("x", 0.0), ("y", 0.0)], 2e-3);

    let tips = folder.json("tips map.csv --law equal --after 2 --tol 1e-4", "tips");
    assert_eq!(tips.len(), 2);
    assert_near(&tips[1], &[("x", 4.0), ("k_i", 2.0 * ROOT_PI)], 4e-4);
}

#[test]
fn a_strip_that_comes_apart_ends_the_run_with_code_0() {
    let folder = Folder::with(&[("strip.toml", STRIP)]);
    let run = folder.run("grow strip.toml --length 1 --tol 1e-3 --format json");
    let tip = &run.list("tips")[0];
    assert!(run.code == 0 && run.json()["broke"] == true && tip["stop"] == "met-edge", "{run:?}");
    assert_near(&tip["joined"], &[("x", 1.0), ("y", 0.0)], 1e-3);

    let run = folder.run("tips strip.toml --after 1 --tol 1e-3");
    assert!(run.code == 2 && run.err.contains("--after") && run.err.contains("apart"), "{run:?}");
}

//! Closed cracks, with and without `--friction`.

use crate::support::{Folder, assert_near, number};
use crate::{MATERIAL, ROOT_PI, SINGLE};

/// K_II = (|τ| − μN)√(πa) while that is positive, and the crack is stuck otherwise.
#[test]
fn friction_takes_its_share_of_the_shear_on_a_closed_crack() {
    let folder = Folder::with(&[("case.toml", &format!("{SINGLE}{MATERIAL}"))]);
    for (friction, driving, state) in [(0.0, 1.0, "slip"), (0.3, 0.4, "slip"), (0.6, 0.0, "stick")]
    {
        let flags = format!("case.toml --sigma-y -2 --sigma-xy 1 --friction {friction}");
        let run = folder.run(&format!("tips {flags} --format json"));
        assert_eq!((run.code, run.err.as_str()), (0, ""));
        let tip = &run.list("tips")[1];
        assert_near(tip, &[("k_i", 0.0), ("k_ii", driving * ROOT_PI)], 4e-6);
        assert_eq!(tip["k_kink"].is_null(), state == "stick");
        assert!(run.list("zones").iter().map(|zone| &zone["state"]).eq([state]));

        let middle = &folder.json(&format!("opening {flags} --at 1"), "points")[0];
        assert_eq!(middle["state"], state);
        assert_near(middle, &[("opening", 0.0), ("slip", 0.04 * driving)], 1e-7);
        assert_near(middle, &[("contact_pressure", 2.0)], 1e-5);
    }
}

/// The middle of this crack is pressed shut, and its ends, which run along y, are pulled open.
#[test]
fn faces_that_overlap_between_open_tips_get_a_warning() {
    let folder = Folder::with(&[("map.csv", "-1,3,-1,0,1,0,1,-3\n")]);
    let run = folder.run("tips map.csv --sigma-x 1 --sigma-y -3 --tol 1e-3 --format json");
    assert!(run.list("tips").iter().all(|tip| number(&tip["k_i"]) > 0.0), "{run:?}");
    assert!(run.err.contains("overlap on crack 0") && run.err.contains("--friction"), "{run:?}");
}

#[test]
fn growth_warns_of_faces_that_overlap_away_from_the_tips() {
    let folder = Folder::with(&[("map.csv", "-1,3,-1,0,1,0,1,-3\n")]);
    let run = folder.run("grow map.csv --sigma-x 1 --sigma-y -3 --length 0.01 --tol 1e-2");
    assert!(run.err.contains("overlap on crack 0") && run.err.contains("--friction"), "{run:?}");
}

#[test]
fn the_wing_follows_its_independent_path_and_the_figure_marks_the_slip() {
    let folder = Folder::with_examples(&["wing-crack"]);
    let tips =
        folder.json("grow wing-crack.toml --length 0.25 --at 0.1 --tol 1e-3 --plot a.svg", "tips");
    assert_near(&tips[1]["points"][0], &[("x", 0.657_161_3), ("y", 0.793_652_3)], 2.5e-4);
    assert_near(&tips[1]["points"][1], &[("x", 0.598_975), ("y", 0.931_808_2)], 2.5e-4);
    assert!(std::fs::read_to_string(folder.path("a.svg")).unwrap().contains(">slipping<"));
}

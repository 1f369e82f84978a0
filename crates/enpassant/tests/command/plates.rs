//! Finite plates, holes and supports.

use crate::MATERIAL;
use crate::support::{Folder, assert_near, number};

#[test]
fn the_compact_specimen_has_its_k_to_eight_digits_and_is_drawn_with_its_pins() {
    let folder = Folder::with_examples(&["compact-tension"]);
    let tips = folder.json("tips compact-tension.toml --tol 1e-8 --plot a.svg", "tips");
    assert_eq!((tips.len(), &tips[0]["end"]), (1, &"end".into()));
    assert_near(&tips[0], &[("k_i", 9.616_551_872_89), ("k_ii", 0.0)], 1.2e-7);
    assert!(std::fs::read_to_string(folder.path("a.svg")).unwrap().contains(">force<"));
}

#[test]
fn reactions_name_their_entries_in_json_and_in_csv() {
    let folder = Folder::with_examples(&["plate-with-hole", "notched-square-shear"]);
    let pins = folder.json("tips plate-with-hole.toml", "reactions");
    assert_near(&pins[1], &[("hole", 1.0), ("f_x", 2.123_678_96), ("f_y", 225.699_227)], 3e-4);
    let grips = folder.json("tips notched-square-shear.toml", "reactions");
    assert_near(&grips[0], &[("edge", 0.0), ("f_x", -0.458_781_968), ("f_y", 0.0)], 5e-7);
    let run = folder.run("tips notched-square-shear.toml --format csv");
    assert!(run.out.lines().next().unwrap().contains(",k_kink,edge_0_f_x,edge_0_f_y,"), "{run:?}");
}

/// Kirsch: the hoop stress on the wall is σ(1 + 2cos 2θ).
#[test]
fn the_field_of_a_hole_holds_up_to_its_wall_and_is_null_inside() {
    let folder =
        Folder::with(&[("hole.toml", "[[hole]]\ncircle = { center = [0, 0], radius = 1 }")]);
    let run = folder.run("field hole.toml --point 1,0 --point 0,1 --point 0.5,0 --format json");
    assert!(run.code == 0 && run.err.contains("(0.5, 0) lies outside the plate"), "{run:?}");
    let points = run.list("points");
    assert_near(&points[0], &[("sigma_xx", 0.0), ("sigma_yy", 3.0)], 3e-6);
    assert_near(&points[1], &[("sigma_xx", -1.0), ("sigma_yy", 0.0)], 1e-6);
    assert!(points[2]["sigma_yy"].is_null());
}

/// Hooke's law: the stress is E·δ/L, and the force is that times the width.
#[test]
fn a_plate_with_no_crack_has_a_field_and_reactions_but_no_growth() {
    let edges = "[[edge]]\nside = \"bottom\"\nu_y = 0\n[[edge]]\nside = \"top\"\nu_y = 0.04\n";
    let bar = format!("[plate]\nrectangle = [0, 0, 3, 2]\n{edges}{MATERIAL}");
    let folder = Folder::with(&[("bar.toml", &bar)]);
    let point = &folder.json("field bar.toml --point 1,0.5", "points")[0];
    assert_near(point, &[("sigma_yy", 2.0), ("sigma_xx", 0.0), ("u_y", 0.01)], 2e-6);
    let run = folder.run("tips bar.toml --format json");
    assert!(
        run.list("tips").is_empty()
            && (number(&run.list("reactions")[1]["f_y"]) - 6.0).abs() < 6e-6
    );
    let run = folder.run("grow bar.toml --length 1");
    assert!(run.code == 2 && run.err.contains("no tip to grow"), "{run:?}");
}

#[test]
fn a_moved_support_gives_reactions_along_the_path_and_a_load_curve() {
    let folder = Folder::with_examples(&["notched-square-shear"]);
    let line = "grow notched-square-shear.toml --length 0.12 --at 0.05 --tol 1e-4 --plot a.svg";
    let point = &folder.json(line, "tips")[0]["points"][0];
    assert_near(point, &[("x", 0.513_272_65), ("y", 0.451_812_06)], 1.2e-5);
    assert_near(
        &point["reactions"][1],
        &[("edge", 1.0), ("f_x", 0.423_519_7), ("f_y", -0.024_470_4)],
        1e-4,
    );
    assert!(
        std::fs::read_to_string(folder.path("a.svg")).unwrap().contains("load (force/thickness)")
    );
}

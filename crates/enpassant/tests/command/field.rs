use crate::support::{Folder, assert_near, number};
use crate::{SINGLE, empty};

#[test]
fn the_stress_around_a_pair_matches_the_series() {
    let points = empty().json("field -H 1 -S 0.5 --point -2.3,-0.4 --point -1,0.001", "points");
    assert_near(
        &points[0],
        &[("sigma_xx", -0.0943347774), ("sigma_yy", 1.6076155539), ("sigma_xy", -0.0155668301)],
        1e-6,
    );
    assert_near(&points[1], &[("sigma_xx", -1.0042568647), ("sigma_yy", -5.48e-8)], 1e-6);
    assert!(points[0]["u_x"].is_null());
}

#[test]
fn a_grid_has_its_edges_and_nulls_on_the_crack() {
    let run = Folder::with(&[("case.toml", SINGLE)])
        .run("field case.toml --grid 3,2 --window -2,0,2,1 --format json");
    assert!(run.code == 0 && run.err.contains("on a crack"), "{run:?}");
    let points = run.list("points");
    let places: Vec<_> = points.iter().map(|p| (number(&p["x"]), number(&p["y"]))).collect();
    assert_eq!(places, [(-2.0, 0.0), (0.0, 0.0), (2.0, 0.0), (-2.0, 1.0), (0.0, 1.0), (2.0, 1.0)]);
    assert!(points[1]["sigma_yy"].is_null());
    // Ahead of a Griffith crack, σyy = σx/√(x² − a²).
    assert_near(&points[2], &[("sigma_yy", 2.0 / 3_f64.sqrt())], 1e-6);
}

/// The face of a Griffith crack moves by 2σa/E′ at its middle.
#[test]
fn the_displacement_follows_the_material() {
    let case = format!("{SINGLE}[material]\nyoung = 100\npoisson = 0.25\nplane = \"stress\"\n");
    let folder = Folder::with(&[("case.toml", &case)]);
    for (flags, u_y) in [("", 0.02), ("--plane strain", 0.01875), ("--young 50", 0.04)] {
        let point = &folder.json(&format!("field case.toml --point 0,1e-7 {flags}"), "points")[0];
        assert_near(point, &[("u_x", 0.0), ("u_y", u_y)], 1e-7);
    }
}

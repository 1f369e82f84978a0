use crate::support::{Folder, assert_near, number};
use crate::{MATERIAL, SINGLE};

fn griffith() -> Folder {
    Folder::with(&[("case.toml", &format!("{SINGLE}{MATERIAL}"))])
}

/// The jump across a Griffith crack is 4σ√(a² − x²)/E′, for tension and for shear alike.
fn jump(half_length: f64, x: f64) -> f64 {
    0.04 * (half_length.powi(2) - x * x).max(0.0).sqrt()
}

#[test]
fn a_griffith_crack_opens_and_slips_as_an_ellipse() {
    let points = griffith().json("opening case.toml --sigma-y 1 --sigma-xy 0.5", "points");
    assert_eq!(points.len(), 21);
    for (point, i) in points.iter().zip(0..) {
        let x = 0.1 * f64::from(i) - 1.0;
        let expected =
            [("s", x + 1.0), ("x", x), ("opening", jump(1.0, x)), ("slip", 0.5 * jump(1.0, x))];
        assert_near(point, &expected, 4e-8);
    }
}

#[test]
fn the_arc_length_is_negative_on_what_grew_from_the_start() {
    let points = griffith().json("opening case.toml --after 1 --at -0.5,2.5", "points");
    assert_eq!(points.len(), 2);
    assert_near(&points[0], &[("s", -0.5), ("x", -1.5), ("opening", jump(2.0, 1.5))], 2e-6);
    assert_near(&points[1], &[("s", 2.5), ("x", 1.5), ("opening", jump(2.0, 1.5))], 2e-6);
}

/// The jump is one vector on both sides of a kink, so a right angle exchanges its components.
#[test]
fn a_kink_gives_one_row_for_each_side() {
    let case = format!("[[crack]]\npoints = [[-1, 0], [0, 0], [0, 1]]\n{MATERIAL}");
    let points = Folder::with(&[("case.toml", &case)]).json("opening case.toml --at 1", "points");
    let [opening, slip] = ["opening", "slip"].map(|key| number(&points[0][key]));
    assert!(points.len() == 2 && opening > 0.01);
    assert_near(&points[1], &[("s", 1.0), ("slip", opening), ("opening", -slip)], 1e-7);
}

#[test]
fn the_faces_of_a_loose_block_have_no_opening() {
    let map = "-2,-1,2,-1\n-2,1,2,1\n-1,-2,-1,2\n1,-2,1,2\n";
    let line = "opening map.csv --crack 0 --at 0.5,2 --young 1 --poisson 0.3 --plane stress";
    let run = Folder::with(&[("map.csv", map)]).run(&format!("{line} --tol 1e-3 --format json"));
    assert!(run.code == 0 && run.err.contains("loose piece"), "{run:?}");
    let points = run.list("points");
    assert!(points[0]["opening"].is_number() && points[1]["opening"].is_null());
}

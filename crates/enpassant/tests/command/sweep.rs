use crate::empty;
use crate::support::{assert_near, number};

#[test]
fn the_method_varies_fastest_and_the_gap_slowest() {
    let rows = empty().json("sweep -H 5:10:2 -S 10 --sigma-x 1.5:0:2 --method III,II", "rows");
    let keys = rows
        .iter()
        .map(|r| (number(&r["gap"]), number(&r["sigma_x"]), r["method"].as_str().unwrap()));
    let expected = [5.0, 10.0].into_iter().flat_map(|gap| [1.5, 0.0].map(|sigma_x| (gap, sigma_x)));
    assert!(keys.eq(expected.flat_map(|(gap, sigma_x)| ["III", "II"].map(|m| (gap, sigma_x, m)))));
    assert_near(&rows[4], &[("beta", 0.00143462163)], 1e-10);
    assert_near(&rows[5], &[("beta", 0.00186100726)], 1e-10);
    assert_near(&rows[7], &[("beta", -0.00377685049)], 1e-10);
}

#[test]
fn touching_cracks_give_nulls_and_one_warning() {
    let run = empty().run("sweep -H -1:1:3 -S -0.9:0.3:5 --format json");
    assert_eq!((run.code, run.err.matches("touch").count()), (0, 1), "{}", run.err);
    let rows = run.list("rows");
    let null = rows.iter().filter(|row| row["alpha"].is_null());
    let null: Vec<_> = null.map(|row| (number(&row["gap"]), number(&row["offset"]))).collect();
    assert_eq!(null, [(-1.0, 0.0), (0.0, 0.0)]);
}

#[test]
fn the_reference_can_be_swept() {
    let rows = empty().json("sweep -H 5 -S -6:6:2 --method reference", "rows");
    assert_near(&rows[0], &[("alpha", -0.01118565)], 1e-7);
    assert_near(&rows[1], &[("alpha", 0.01118565)], 1e-7);
}

#[test]
fn warnings_of_thousands_of_points_take_a_few_lines() {
    let run = empty().run("sweep -H 0.5:2:60 -S 0.5:2:60 --method III --format csv");
    assert_eq!(run.out.lines().count(), 3601);
    assert!(run.err.contains("3599 more points") && run.err.lines().count() < 8, "{}", run.err);
}

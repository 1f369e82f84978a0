//! Cracks that meet, and the flags that say how a map is read.

use crate::ROOT_PI;
use crate::support::{Folder, assert_near, number};

/// Stallybrass's K_I/p√(πa) for a star of four arms.
const CROSS: f64 = 0.863_542_098_8;

#[test]
fn a_cross_has_the_k_of_stallybrass_and_keeps_its_ids() {
    let folder = Folder::with(&[("map.csv", "id,x1,y1,x2,y2\nJ7,-1,0,1,0\nJ9,0,-1,0,1\n")]);
    let tips = folder.json("tips map.csv --sigma-x 1 --sigma-y 1", "tips");
    assert!(tips.iter().map(|tip| &tip["id"]).eq(["J7", "J7", "J9", "J9"]));
    tips.iter().for_each(|tip| assert_near(tip, &[("k_i", CROSS * ROOT_PI)], 2e-6));
    let run = folder.run("tips map.csv --sigma-x -1 --sigma-y 1");
    assert!(run.err.contains("J9") && run.err.contains("--friction"), "{run:?}");
}

#[test]
fn a_gap_of_digitising_is_warned_of_until_it_is_snapped() {
    let folder = Folder::with(&[("map.csv", "-1,0,-0.0005,0\n0.0005,0,1,0\n")]);
    let run = folder.run("tips map.csv --tol 1e-3 --format json");
    assert_eq!(run.list("tips").len(), 4);
    assert!(
        ["2 tips", "--snap", "most critical"].iter().all(|words| run.err.contains(words)),
        "{run:?}"
    );

    let run = folder.run("tips map.csv --snap 0.01 --format json");
    assert!(run.err.starts_with("note: snapping") && run.err.lines().count() == 1, "{run:?}");
    let tips = run.list("tips");
    assert!(tips.iter().map(|tip| number(&tip["x"])).eq([-1.0, 1.0]));
    assert_near(&tips[0], &[("k_i", ROOT_PI)], 2e-6);
}

#[test]
fn columns_name_what_a_table_on_standard_input_holds() {
    let folder = Folder::with(&[("map.txt", "7 -1 0 1 0 0.02\n")]);
    let run = folder.run("tips - --columns id,x1,y1,x2,y2,skip --format json < map.txt");
    assert_eq!((run.code, run.err.as_str()), (0, ""));
    assert_near(&run.list("tips")[1], &[("x", 1.0), ("k_i", ROOT_PI)], 2e-6);
}

#[test]
fn a_case_file_can_come_from_standard_input() {
    let run = Folder::with_examples(&["hook"]).run("tips - --format json < hook.toml");
    assert_eq!(run.list("tips").len(), 4);
}

/// On the equator, a degree of longitude is π/180 of the radius of WGS 84.
#[test]
fn degrees_are_projected_to_metres_unless_they_are_called_planar() {
    let line = r#"{"type":"LineString","coordinates":[[10,0],[10.002,0]]}"#;
    let folder = Folder::with(&[("line.geojson", line)]);
    let metres = 6_378_137.0 * 0.001_f64.to_radians();
    for (flag, half_length) in [("", metres), ("--coordinates planar", 0.001)] {
        let run = folder.run(&format!("tips line.geojson {flag} --format json"));
        assert_eq!(run.err.contains("--coordinates planar"), flag.is_empty(), "{run:?}");
        let k_i = ROOT_PI * half_length.sqrt();
        assert_near(&run.list("tips")[0], &[("k_i", k_i)], 2e-6 * k_i);
    }
}

//! GeoJSON and VTK.

use crate::support::{Folder, assert_near, number};
use crate::{ROOT_PI, SINGLE};
use serde_json::json;

const PROJECTED: &str = r#"{"type":"FeatureCollection",
    "crs":{"type":"name","properties":{"name":"urn:ogc:def:crs:EPSG::3067"}},
    "features":[{"type":"Feature","properties":{"id":"F1"},
        "geometry":{"type":"LineString","coordinates":[[466000,6691000],[466002,6691000]]}}]}"#;

#[test]
fn geojson_keeps_the_crs_and_the_coordinates_of_the_map() {
    let folder = Folder::with(&[("map.geojson", PROJECTED)]);
    let tips = folder.run("tips map.geojson --format geojson").json();
    assert_eq!(tips["crs"]["properties"]["name"], "urn:ogc:def:crs:EPSG::3067");
    let tip = &tips["features"][1];
    assert_eq!(
        tip["geometry"],
        json!({ "type": "Point", "coordinates": [466_002.0, 6_691_000.0] })
    );
    assert_eq!(tip["properties"]["id"], "F1");
    assert_near(&tip["properties"], &[("k_i", ROOT_PI)], 2e-6);

    let path = &folder.run("grow map.geojson --length 1 --format geojson").list("features")[1];
    let end = path["geometry"]["coordinates"].as_array().unwrap().last().unwrap();
    assert!(path["geometry"]["type"] == "LineString" && path["properties"]["stop"] == "length");
    assert!((number(&end[0]) - 466_003.0).abs() < 1e-6);
}

#[test]
fn geojson_of_a_map_in_degrees_is_in_degrees_again() {
    let line = r#"{"type":"LineString","coordinates":[[24.9,60.1],[24.901,60.1002]]}"#;
    let run = Folder::with(&[("line.geojson", line)]).run("tips line.geojson --format geojson");
    let end = &run.list("features")[1]["geometry"]["coordinates"];
    assert!((number(&end[0]) - 24.901).hypot(number(&end[1]) - 60.1002) < 1e-10, "{end}");
}

/// The `count` lines of a VTK file that follow the line `heading`.
fn section<'a>(vtk: &'a str, heading: &str, count: usize) -> Vec<&'a str> {
    vtk.lines().skip_while(|line| *line != heading).skip(1).take(count).collect()
}

#[test]
fn vtk_leaves_out_the_cells_of_a_field_that_touch_a_point_with_no_value() {
    let folder = Folder::with(&[("case.toml", SINGLE)]);
    let vtk = folder.run("field case.toml --grid 3,2 --window 0,0,4,1 --format vtk").out;
    assert!(vtk.starts_with("# vtk DataFile Version 3.0\n"));
    assert_eq!(section(&vtk, "POINTS 6 double", 2), ["0.0 0.0 0", "2.0 0.0 0"]);
    assert_eq!(section(&vtk, "CELLS 1 5", 3), ["4 1 2 5 4", "CELL_TYPES 1", "9"]);
    assert_eq!(section(&vtk, "sigma_yy_known 1 6 int", 2), ["0", "1"]);
    // Ahead of a Griffith crack, σyy = σx/√(x² − a²).
    let ahead: f64 = section(&vtk, "sigma_yy 1 6 double", 2)[1].parse().unwrap();
    assert!((ahead - 2.0 / 3_f64.sqrt()).abs() < 2e-6);
}

#[test]
fn vtk_joins_the_points_of_each_path_and_no_others() {
    let folder = Folder::with(&[("case.toml", SINGLE)]);
    let vtk = folder.run("grow case.toml --length 1 --at 0,0.5 --format vtk").out;
    assert_eq!(section(&vtk, "CELLS 4 12", 4), ["2 0 1", "2 1 2", "2 3 4", "2 4 5"]);
}

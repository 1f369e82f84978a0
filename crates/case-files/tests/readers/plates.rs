//! The keys of a case file for outlines, holes, supports and contact.

use crate::{assert_refused, ids, plate};
use case_files::plate_from_keys;
use elastic_core::Load;
use plate_graph::{Corner, Entry, Force, Graph, Hole, PlateEdge, Shape, Side};
use serde_json::json;
use std::f64::consts::PI;
use std::path::Path;

pub(crate) const SPECIMEN: &str = r#"snap = 0.01
[plate]
rectangle = [0, 0, 7, 16]
[[hole]]
circle = { center = [2, 3], radius = 0.5 }
pressure = 3
force = [0, 1]
[[hole]]
points = [[4, 3], [6, 3, 180]]
u_y = 0.1
[[edge]]
from = [0, 0]
to = [7, 0]
u_x = 0
traction = [0, 1]
traction_to = [0, 2]
[[edge]]
side = "top"
traction = [1, 0]
[[force]]
at = [7, 12]
value = [0, -1]
[[crack]]
points = [[0, 8], [3.5, 8]]
pressure = 2
friction = 0.2
id = "notch"
[contact]
friction = 0.6
[growth]
paris = 1e-11
"#;

#[test]
fn every_key_of_a_specimen_is_read() {
    let file = plate(SPECIMEN).unwrap();
    let setup = &file.setup;
    assert_eq!(setup.outline, Some(Shape::Rectangle([0.0, 0.0, 7.0, 16.0])));
    let mut pinned = Hole::new(Shape::circle([2.0, 3.0], 0.5));
    (pinned.pressure, pinned.force) = (3.0, Some([0.0, 1.0]));
    let corners = vec![Corner::new([4.0, 3.0]), Corner::arc([6.0, 3.0], PI)];
    let mut moved = Hole::new(Shape::Corners(corners));
    moved.u_y = Some(0.1);
    assert_eq!(setup.holes, [pinned, moved]);
    let mut foot = PlateEdge::between([0.0, 0.0], [7.0, 0.0]);
    (foot.u_x, foot.traction, foot.traction_to) = (Some(0.0), Some([0.0, 1.0]), Some([0.0, 2.0]));
    let mut top = PlateEdge::side(Side::Top);
    top.traction = Some([1.0, 0.0]);
    assert_eq!(setup.edges, [foot, top]);
    assert_eq!(setup.forces, [Force::new([7.0, 12.0], [0.0, -1.0])]);
    assert_eq!((setup.pressure_of(0), setup.friction_of(0)), (2.0, Some(0.2)));
    assert_eq!((setup.snap, setup.friction), (Some(0.01), Some(0.6)));
    assert_eq!((file.growth.paris, ids(&file)), (Some(1e-11), vec!["notch"]));
    let entries =
        [Entry::Outline, Entry::Hole(1), Entry::Edge(1), Entry::Force(0), Entry::Crack(0)];
    assert_eq!(entries.map(|entry| file.line_of(entry).unwrap()), [2, 8, 17, 20, 24]);
}

#[test]
fn unit_tension_is_assumed_only_where_nothing_else_loads_the_plate() {
    let hole = "[[hole]]\ncircle = { center = [0, 0], radius = 0.5 }\n";
    for (keys, sigma_y) in [
        ("", 1.0),
        (hole, 1.0),
        ("[[edge]]\nside = \"top\"", 1.0),
        ("[contact]\nfriction = 0", 1.0),
        ("[load]", 0.0),
        ("[[edge]]\nside = \"top\"\ntraction = [0, 1]", 0.0),
        ("[[edge]]\nside = \"top\"\nu_x = 0", 0.0),
        ("[[force]]\nat = [1, 0]\nvalue = [1, 0]", 0.0),
        (&format!("{hole}pressure = 1"), 0.0),
        (&format!("{hole}pressure = 0"), 1.0),
        (&format!("{hole}force = [1, 0]"), 0.0),
        ("[[crack]]\npoints = [[0, 0], [0.5, 0]]\npressure = 1", 0.0),
    ] {
        let file = plate(format!("[plate]\nrectangle = [-1, -1, 1, 1]\n{keys}")).unwrap();
        let expected = (Load::tension(sigma_y), sigma_y == 1.0);
        assert_eq!((file.setup.load, file.default_load), expected, "{keys}");
    }
}

#[test]
fn a_wrong_entry_is_refused_on_its_line() {
    assert_refused(
        |text| plate(format!("[plate]\n{text}")),
        &[
            ("", 1, "exactly one of"),
            ("rectangle = [0, 0, 1]", 2, "four numbers"),
            ("circle = { center = [0, 0], radius = -1 }", 2, "positive"),
            ("points = [[0, 0], [1, 0, 360]]", 2, "less than 360"),
            ("points = [[0, 0], [1, 0, 90, 1]]", 2, "[x, y, degrees]"),
            ("rectangle = [0, 0, 1, 1]\nsnap = 1", 3, "top of the file"),
            ("rectangle = [0, 0, 1, 1]\n[[edge]]\nfrom = [0, 0]", 3, "both from and to"),
            ("rectangle = [0, 0, 1, 1]\n[[edge]]\nside = \"tpo\"", 4, "did you mean \"top\""),
            ("rectangle = [0, 0, 1, 1]\n[[edge]]\nux = 0", 4, "did you mean \"u_x\""),
            ("rectangle = [0, 0, 1, 1]\n[[force]]\nat = [0, 0]", 3, "\"value\" is missing"),
            ("rectangle = [0, 0, 1, 1]\n[hole]", 3, "double brackets"),
            ("rectangle = [0, 0, 1, 1]\n[contact]\nmu = 0.5", 4, "did you mean \"friction\""),
        ],
    );
}

#[test]
fn a_fault_of_the_whole_plate_gets_the_line_of_its_entry() {
    let text = "[plate]\nrectangle = [0, 0, 1, 1]\n\n[[hole]]\nrectangle = [2, 2, 3, 3]";
    let file = plate(text).unwrap();
    assert_eq!(file.locate(&Graph::new(&file.setup).unwrap_err()).line, Some(4));
}

#[test]
fn keys_in_memory_pose_the_same_plate_as_the_file() {
    let keys = json!({
        "snap": null,
        "plate": {"circle": {"center": [0, 0], "radius": 2}},
        "crack": [{"points": [[0, 0], [1, 0]], "pressure": 2}],
    });
    let text = "[plate]\ncircle = { center = [0, 0], radius = 2 }\n\
                [[crack]]\npoints = [[0, 0], [1, 0]]\npressure = 2";
    let from_keys = |keys, map| plate_from_keys(Path::new("keys"), keys, map);
    assert_eq!(from_keys(&keys, None).unwrap().setup, plate(text).unwrap().setup);
    let added = from_keys(&keys, Some(plate("0,1,1,1").unwrap())).unwrap();
    assert_eq!([0, 1].map(|crack| added.setup.pressure_of(crack)), [0.0, 2.0]);
    let wrong = json!({"crack": [{"points": [[0, 0], [1, 0]]}, {"points": [[0, 0], [1, "0"]]}]});
    let error = from_keys(&wrong, None).unwrap_err();
    assert!(error.line.is_none() && error.cause.starts_with("crack 1: points needs"), "{error}");
}

#[test]
fn keys_in_memory_leave_the_rest_of_a_file_as_it_is() {
    let file = plate(format!("{SPECIMEN}[load]\nsigma_x = 2\n[material]\nyoung = 5")).unwrap();
    let keys = json!({"material": {"toughness": 3}, "hole": [{"rectangle": [1, 12, 2, 13]}]});
    let mut both = plate_from_keys(Path::new("keys"), &keys, Some(file.clone())).unwrap();
    assert_eq!([0, 2].map(|hole| both.line_of(Entry::Hole(hole))), [Some(4), None]);
    assert_eq!(both.setup.holes.pop(), Some(Hole::new(Shape::Rectangle([1.0, 12.0, 2.0, 13.0]))));
    assert_eq!((both.setup, both.growth), (file.setup, file.growth));
    assert_eq!((both.material.young, both.material.toughness), (Some(5.0), Some(3.0)));
}

//! The functions of `case-files`.

use crate::command::examples;
use crate::{crossing, griffith};
use case_files::*;
use elastic_core::{Load, Plane, Point};
use std::path::Path;

#[test]
fn stored_files_open_whole() {
    let case = read_case(&examples().join("fatigue.toml")).unwrap();
    assert_eq!((case.cracks.len(), case.growing.len(), case.load), (2, 4, Load::tension(80.0)));
    let (growth, material) = (case.growth, case.material);
    assert_eq!(
        (growth.length, growth.law, growth.exponent),
        (Some(6.0), Some(LawName::Power), Some(3.0))
    );
    assert_eq!((material.young, material.poisson), (Some(70e3), Some(0.33)));
    assert_eq!((material.plane, material.toughness), (Some(Plane::Stress), Some(1100.0)));

    let map = read_case(&examples().join("map.csv")).unwrap();
    assert_eq!(
        (map.cracks.len(), map.origins[0].line, map.origins[8].id.as_deref()),
        (9, 3, Some("I"))
    );
    assert_eq!(read_trace(&examples().join("fixed-steps-16.csv")).unwrap().points.len(), 17);
    let trace = parse_trace(Path::new("trace"), b"x;y\n0;0\n1,5;2").unwrap();
    assert_eq!(trace.points, [Point::ZERO, Point::new(1.5, 2.0)]);
}

#[test]
fn a_written_map_is_read_unless_its_cracks_meet() {
    let name = Path::new("map.csv");
    assert_eq!(parse_case(name, write_map(&[griffith()]).as_bytes()).unwrap().cracks, [griffith()]);
    let error = parse_case(name, write_map(&crossing()).as_bytes()).unwrap_err();
    assert!(error.to_string().starts_with("map.csv, line 2: cracks 0 and 1 cross at (0.5, 0)"));
    assert_eq!(FileError::new(name, Some(3), "why").to_string(), "map.csv, line 3: why");
}

#[test]
fn a_key_that_a_case_cannot_hold_is_refused_and_not_dropped() {
    let crack = "[[crack]]\npoints = [[0, 0], [1, 0]]\n";
    for text in [
        format!("snap = 0.1\n{crack}"),
        format!("{crack}pressure = 2"),
        format!("{crack}friction = 0.2"),
        format!("{crack}[contact]\nfriction = 0.6"),
        format!("{crack}[growth]\nparis = 1e-11"),
        format!("{crack}[plate]\nrectangle = [-2, -2, 2, 2]"),
        format!("{crack}[[hole]]\ncircle = {{ center = [5, 5], radius = 1 }}"),
        format!("{crack}[[edge]]\nside = \"top\""),
        format!("{crack}[[force]]\nat = [0, 2]\nvalue = [0, 1]"),
    ] {
        assert!(parse_case(Path::new("case.toml"), text.as_bytes()).is_err(), "{text}");
    }
}

//! Maps in longitude and latitude. The expected values are those of PROJ 9.5.1.

use crate::{assert_says, plate, plate_with};
use case_files::{Frame, Options, parse_traces};
use elastic_core::Point;
use std::path::Path;

/// The length in metres of the geodesic from (25.10°, 60.10°) to (25.12°, 60.11°).
pub(crate) const GEODESIC: f64 = 1_574.446_121_218;

fn geojson(crs: &str, points: &str) -> String {
    let crs = format!(r#""crs":{{"type":"name","properties":{{"name":"{crs}"}}}},"#);
    let crs = if crs.contains(r#""name":"""#) { "" } else { &crs };
    format!(r#"{{"type":"LineString",{crs}"coordinates":{points}}}"#)
}

#[test]
fn a_short_line_has_the_length_and_the_azimuth_of_its_geodesic() {
    // The azimuth is the mean of those at the two ends.
    for (row, length, azimuth) in [
        ("25.10,60.10,25.12,60.11", GEODESIC, 44.9568),
        ("-70.65,-33.45,-70.60,-33.40", 7_237.223_758, 39.9807),
        ("179.99,-16.5,-179.99,-16.49", 2_405.060_678, 62.6046),
        ("179.99,-16.5,180.01,-16.49", 2_405.060_678, 62.6046),
        ("10,89.9,11,89.91", 1_132.146_613, 9.4146),
    ] {
        let ends = plate_with(row, "lonlat").unwrap().setup.cracks[0].outline();
        let chord = ends[1] - ends[0];
        assert!((chord.norm() / length - 1.0).abs() < 1e-7, "{row}: {}", chord.norm());
        assert!((90.0 - chord.arg().to_degrees() - azimuth).abs() < 2e-4, "{row}: {chord}");
    }
}

#[test]
fn a_wide_map_matches_the_oblique_stereographic_projection() {
    let file = plate_with("22,58,28,62", "lonlat").unwrap();
    let expected = [(-177_403.706_957, -218_830.165_311), (157_196.019_200, 226_481.467_456)];
    for (found, (x, y)) in file.setup.cracks[0].outline().into_iter().zip(expected) {
        assert!((found - Point::new(x, y)).norm() < 1e-5, "{found}");
    }
}

#[test]
fn a_map_is_projected_where_its_file_says_so() {
    let points = "[[25.10,60.10],[25.12,60.11]]";
    for text in [
        geojson("", points),
        geojson("urn:ogc:def:crs:OGC:1.3:CRS84", points),
        geojson("EPSG:4258", points),
        "id,Longitude,Latitude\n1,25.10,60.10\n1,25.12,60.11".into(),
        "lat1,lon1,lat2,lon2\n60.10,25.10,60.11,25.12".into(),
        "SRID=4326;LINESTRING (25.10 60.10, 25.12 60.11)".into(),
    ] {
        let file = plate(&text).unwrap();
        assert!((file.setup.cracks[0].length() / GEODESIC - 1.0).abs() < 1e-7, "{text}");
        assert_says(&file.notes, "projected to metres");
        assert_eq!(file.warnings, []);
        assert!(plate_with(&text, "planar").unwrap().setup.cracks[0].length() < 0.03);
    }
    assert_says(&plate(geojson("", "[[0,0],[2,0]]")).unwrap().notes, "--coordinates planar");
}

#[test]
fn coordinates_that_may_not_be_true_lengths_are_doubted() {
    let text = "X,Y,fid\n25.10,60.10,1\n25.12,60.11,1";
    assert_says(&plate(text).unwrap().warnings, "--coordinates lonlat");
    assert_eq!(plate_with(text, "planar").unwrap().warnings, []);
    assert_eq!(plate("0.5,0.5,2.5,1.5").unwrap().warnings, []);
    // At 60° north, Mercator's scale is 1/cos 60°.
    let mercator = geojson("EPSG:3857", "[[0,8399738],[10,8399738]]");
    assert_says(&plate(mercator).unwrap().warnings, "2.000 times too long");
    let metres = plate(geojson("", "[[466000,6691582],[466002,6691582]]")).unwrap();
    assert_eq!(metres.setup.cracks[0].length(), 2.0);
    assert_says(&metres.notes, "cannot be degrees");
}

/// The stretch (r/2R)² is 0.1 % at r = 403 km, which is 3.6° on the equator.
#[test]
fn a_map_gets_a_warning_once_its_lengths_are_off_by_a_thousandth() {
    assert_eq!(plate_with("-3.5,0,3.5,0", "lonlat").unwrap().warnings, []);
    assert_says(&plate_with("-3.65,0,3.65,0", "lonlat").unwrap().warnings, "0.10 %");
}

#[test]
fn what_cannot_be_a_plane_map_in_degrees_is_refused() {
    for (text, words) in [
        ("60.1,125.1,60.2,125.2", "in that order"),
        ("-170,0,-60,0,60,0,170,0", "hemisphere"),
        ("[[crack]]\npoints = [[0, 0], [1, 0]]", "a case file is in lengths"),
        (r#"<svg><line x2="1"/></svg>"#, "a drawing"),
    ] {
        let cause = plate_with(text, "lonlat").unwrap_err().cause;
        assert!(cause.contains(words), "{text}: {cause}");
    }
}

#[test]
fn a_trace_in_degrees_takes_the_projection_of_the_map() {
    let map = plate_with("25.10,60.10,25.12,60.11", "lonlat").unwrap();
    let trace = b"lon,lat\n25.12,60.11\n25.13,60.11";
    let read = |frame| parse_traces(Path::new("trace"), trace, &Options::default(), frame);
    let start = read(&map.frame).unwrap().traces[0].points[0];
    assert_eq!(start, map.setup.cracks[0].outline()[1]);
    assert!(read(&Frame::default()).unwrap_err().cause.contains("give both alike"));
}

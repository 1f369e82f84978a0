//! The text formats of a GIS: GeoJSON, and a column of WKT.

use crate::forms::savings;
use crate::{assert_refused, assert_says, ids, map, plate, plate_with, polylines};
use elastic_core::Crack;

pub(crate) const GEOJSON: &str = r#"{"type": "FeatureCollection",
"crs": {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::3067"}},
"features": [
{"type": "Feature", "id": 0, "properties": {"set": "A", "Name": "Kåsa", "tags": [{"id": 1}]},
 "geometry": {"type": "LineString", "coordinates": [[0, 0, 12.5], [2, 0, null]]}},
{"type": "Feature", "id": 1, "properties": null, "geometry": null},
{"type": "Feature", "id": 2, "properties": {"set": "A", "Name": "J9"},
 "geometry": {"type": "MultiLineString", "coordinates": [[[5, 3], [7, 3]], [[5, 4], [7, 4]]]}}
]}"#;
pub(crate) const WKT: &str = "WKT,id,note\n\"LINESTRING Z (0 0 12.5,2 0 13)\",Kåsa,\"wet,\nlong\"\n\
    \"LINESTRING EMPTY\",J8,\n\"MULTILINESTRING ((5 3,7 3),(5 4,7 4))\",J9,\n";

fn two_cracks() -> Vec<Crack> {
    polylines(&[&[[0.0, 0.0], [2.0, 0.0]], &[[5.0, 3.0], [7.0, 3.0]]])
}

#[test]
fn a_layer_keeps_its_ids_and_loses_its_heights_and_empty_geometries() {
    let expected = [two_cracks(), polylines(&[&[[5.0, 4.0], [7.0, 4.0]]])].concat();
    for (text, lines) in [(GEOJSON, [4, 7, 7]), (WKT, [2, 5, 5])] {
        for bytes in savings(text) {
            let file = plate(bytes).unwrap();
            assert_eq!((&file.setup.cracks, ids(&file)), (&expected, vec!["Kåsa", "J9", "J9"]));
            assert!(file.origins.iter().map(|origin| origin.line).eq(lines));
            assert_says(&file.notes, "skipped 1 empty geometry");
            assert_eq!(file.warnings, []);
        }
    }
    let file = plate(GEOJSON).unwrap();
    assert_eq!(file.frame.crs().unwrap()["properties"]["name"], "urn:ogc:def:crs:EPSG::3067");
}

#[test]
fn every_line_form_of_geojson_gives_the_same_cracks() {
    let line = |points| format!(r#"{{"type":"LineString","coordinates":{points}}}"#);
    let [a, b] = ["[[0,0],[2,0]]", "[[5,3,1,9],[7e0,3.0,1,9]]"].map(line);
    let feature = |geometry: &str| format!(r#"{{"geometry":{geometry},"type":"Feature"}}"#);
    let multi = r#"{"type":"MultiLineString","coordinates":[[[0,0],[2,0]],[],[[5,3],[7,3]]]}"#;
    let collection = format!(r#"{{"type":"GeometryCollection","geometries":[{a},{b}]}}"#);
    let [first, second] = [feature(&a), feature(&b)];
    for text in [
        multi.to_owned(),
        feature(multi),
        feature(&collection),
        format!(r#"{{"type":"GeometryCollection","geometries":[{collection}]}}"#),
        format!(r#"{{"type":"FeatureCollection","crs":null,"features":[{first},{second}]}}"#),
        format!("[{first},{second}]"),
        format!("{first}\n{second}\n"),
        format!("\u{1e}{a}\n\u{1e}{b}\n"),
    ] {
        assert_eq!(plate_with(&text, "planar").unwrap().setup.cracks, two_cracks(), "{text}");
    }
}

#[test]
fn every_table_of_wkt_gives_the_same_cracks() {
    for text in [
        "LINESTRING (0 0, 2 0)\nLINESTRING (5 3, 7 3)",
        "linestring(0 0,2 0)\nLineString M (5 3 1,7 3 2)",
        "MULTILINESTRING ((0 0 1, 2 0 1),\n  (5 3 1, 7 3 1))",
        "GEOMETRYCOLLECTION (LINESTRING (0 0, 2 0), LINESTRING ZM (5 3 0 0, 7 3 0 0))",
        ",name,geometry\n0,a,\"LINESTRING (0 0, 2 0)\"\n1,b,\n2,c,\"LINESTRING (5 3, 7 3)\"",
        "wkt_geom\tfid\nLineString (0 0, 2 0)\t1\nLineString (5 3, 7 3)\t2",
        "Outcrop 7\nid;geom\n1;SRID=3067;LINESTRING(0 0,2 0)\n2;SRID=3067;LINESTRING(5 3,7 3)",
        "1|LINESTRING(0 0,2 0)\n2|LINESTRING(5 3,7 3)",
        // X and Y are those of the centroid here.
        "X,Y,WKT\n1,0,\"LINESTRING (0 0,2 0)\"\n6,3,\"LINESTRING (5 3,7 3)\"",
    ] {
        let file = plate(text).unwrap_or_else(|error| panic!("{text}\n{error}"));
        assert_eq!((file.setup.cracks, file.warnings), (two_cracks(), vec![]), "{text}");
    }
}

#[test]
fn columns_of_ends_come_before_wkt_with_a_warning_if_that_is_bent() {
    let text = "WKT,x1,y1,x2,y2\n\"LINESTRING (0 0,1 1,2 0)\",0,0,2,0";
    let file = plate(text).unwrap();
    assert_eq!(file.setup.cracks[0].pieces().len(), 1);
    assert_says(&file.warnings, "the WKT has more points");
    let named = plate_with(text, "wkt,skip,skip,skip,skip").unwrap();
    assert_eq!(named.setup.cracks[0].pieces().len(), 2);
}

#[test]
fn points_and_areas_are_skipped_with_a_warning() {
    let file = plate("POINT (1 1)\nLINESTRING (0 0, 2 0)\nPOLYGON ((0 0, 1 0, 1 1, 0 0))").unwrap();
    assert_eq!(file.setup.cracks.len(), 1);
    assert_says(&file.warnings, "skipped 1 point");
    assert_says(&file.warnings, "skipped 1 polygon");
    for text in [
        r#"{"type":"Polygon","coordinates":[[[0,0],[1,0],[1,1],[0,0]]]}"#,
        "WKT,id\n\"POLYGON ((0 0,1 0,1 1,0 0))\",1",
    ] {
        let cause = plate(text).unwrap_err().cause;
        assert!(cause.contains("no lines") && cause.contains("polygon"), "{cause}");
    }
}

#[test]
fn an_attribute_may_be_nan_as_python_writes_it() {
    let text = GEOJSON.replace(r#""set": "A""#, r#""dip": NaN"#).replace("J9", r#"\" NaN"#);
    assert_eq!(ids(&plate(text).unwrap()), ["Kåsa", "\" NaN", "\" NaN"]);
}

#[test]
fn a_damaged_layer_is_refused_on_its_line() {
    let line = |points: &str| format!("\n{{\"type\":\"LineString\",\"coordinates\":{points}}}");
    let nested = r#"{"type":"GeometryCollection","geometries":["#.repeat(18) + &"]}".repeat(18);
    assert_refused(
        |text| plate(text),
        &[
            (&GEOJSON[..GEOJSON.len() - 2], 9, "cut short"),
            (&GEOJSON.replace("[7, 3]", "[7, NaN]"), 8, "a position"),
            (&GEOJSON.replace("[7, 3]", "[7, 3,]"), 8, "not valid JSON"),
            (&GEOJSON.replace("FeatureCollection", "Features"), 1, "a type such as"),
            (&format!("// joints\n{}", line("[]")), 1, "must begin with {"),
            (&line("[[0,0],[1]]"), 2, "a position"),
            (&line("[[0,0],[\"1\",0]]"), 2, "a position"),
            (&line("[[0,0],[1e61,0]]"), 2, "coordinate"),
            (&line("[[0,0]]"), 2, "only one point"),
            (&line(&"[".repeat(100_000)), 2, "not valid JSON"),
            (r#"{"type":"Line","coordinates":[[0,0],[1,0]]}"#, 1, "\"LineString\""),
            (r#"{"type":"Feature"}"#, 1, "\"geometry\" is missing"),
            (r#"{"cracks":[]}"#, 1, "not GeoJSON"),
            (&nested, 1, "16 levels"),
            ("LINESTRING (0 0, 2 0)\nLINESTRING (5 3, 7", 2, "cut short"),
            ("LINESTRING (0 0, 2 0)\nLINESTRNG (5 3, 7 3)", 2, "holds no WKT"),
            ("LINESTRNG (0 0, 2 0)\nLINESTRING (5 3, 7 3)", 1, "holds no WKT"),
            ("LINESTRING (0 0, 2)", 1, "not valid WKT"),
            ("LINESTRING (0 0, 2 0) LINESTRING (5 3, 7 3)", 1, "more than one line"),
            ("CIRCULARSTRING (0 0, 1 1, 2 0)", 1, "curved WKT"),
            (&"GEOMETRYCOLLECTION (".repeat(100_000), 1, "16 levels"),
        ],
    );
}

#[test]
fn the_limits_on_cracks_and_points_hold_for_layers() {
    let parts = vec!["[[0,0],[1,0]]"; 100_001].join(",");
    let points = vec!["0 0,1 0"; 500_001].join(",");
    assert_refused(
        |text| plate(text),
        &[
            (
                &format!(r#"{{"type":"MultiLineString","coordinates":[{parts}]}}"#),
                1,
                "100000 cracks",
            ),
            (&format!("LINESTRING ({points})"), 1, "1000000 points"),
        ],
    );
}

#[test]
fn a_case_does_not_take_a_layer_whose_frame_it_would_lose() {
    for text in [GEOJSON, WKT] {
        assert!(map(text).unwrap_err().cause.contains("enpassant::Plate"));
    }
}

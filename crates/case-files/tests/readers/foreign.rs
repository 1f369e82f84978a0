//! Formats that are not read.

use case_files::{Options, parse_plate};
use std::path::Path;

#[test]
fn a_foreign_format_is_named_with_the_way_to_export_it() {
    let wkb = format!("id,geom\n1,0102000020FB0B000002000000{}", "0".repeat(64));
    let files: [(&str, &[u8], &str, &str); 13] = [
        ("map.gpkg", b"SQLite format 3\0\x10\0", "GeoPackage", "ogr2ogr"),
        ("map.xlsx", b"PK\x03\x04\x14\0", "Excel", "CSV"),
        ("map.csv", b"PK\x03\x04\x14\0xl/workbook.xml", "Excel", "CSV"),
        ("map.xls", b"\xD0\xCF\x11\xE0\xA1\xB1", "Excel", "CSV"),
        ("map.ods", b"PK\x03\x04\x14\0", "OpenDocument", "CSV"),
        ("map.zip", b"PK\x03\x04\x14\0", "zip", "unpack"),
        ("map.dbf", b"\x03\x7c\x05\x03\x01\0\0\0", "table of a shapefile", ".shp"),
        ("map.shx", b"\0\0\x27\x0a\0\0", "index of a shapefile", ".shp"),
        ("map.kml", b"<?xml version=\"1.0\"?><kml><Document/></kml>", "KML", "GeoJSON"),
        ("map.dxf", b"  0\r\nSECTION\r\n  2\r\nHEADER", "DXF", "GeoJSON"),
        ("map.json", br#"{"type":"Topology","arcs":[]}"#, "TopoJSON", "ogr2ogr"),
        ("map.png", b"\x89PNG\r\n\x1a\n\0", "PNG", "trace the cracks"),
        ("map.csv", wkb.as_bytes(), "WKB", "ST_AsText"),
    ];
    for (name, bytes, format, advice) in files {
        let error = parse_plate(Path::new(name), bytes, &Options::default()).unwrap_err();
        assert!(error.cause.contains(format) && error.cause.contains(advice), "{error}");
    }
}

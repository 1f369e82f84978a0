//! Formats that are not read. Each is named, with the way to export it.

use std::path::Path;

const FROM_GIS: &str =
    "export its lines as GeoJSON, in QGIS or by `ogr2ogr -f GeoJSON map.geojson FILE`";
const FROM_SHEET: &str = "export the sheet as CSV";
const UNPACK: &str = "unpack it, and give the file in it";
const TRACE_IT: &str = "trace the cracks in a GIS or a drawing program, and export GeoJSON or SVG";
const FROM_MESH: &str = "export the points of the crack as CSV, in ParaView by File > Save Data";
const FROM_ARRAY: &str = "export the coordinates as CSV";
const GIVE_SHP: &str = "give the .shp file beside it";

/// The first bytes of a format, its name, and the advice.
const SIGNATURES: [(&[u8], &str, &str); 22] = [
    (b"SQLite format 3\0", "a GeoPackage or another SQLite database", FROM_GIS),
    (b"fgb\x03", "FlatGeobuf", FROM_GIS),
    (b"PAR1\x15", "Parquet", FROM_GIS),
    (b"ARROW1\0", "Arrow or Feather", FROM_GIS),
    (b"AutoCAD Binary DXF", "DXF", FROM_GIS),
    (b"\xD0\xCF\x11\xE0", "an Excel spreadsheet or another Office file", FROM_SHEET),
    (b"\x1F\x8B\x08", "compressed by gzip", UNPACK),
    (b"7z\xBC\xAF", "a 7-Zip archive", UNPACK),
    (b"\xFD7zXZ", "compressed by xz", UNPACK),
    (b"%PDF-", "PDF", "export the drawing as SVG"),
    (b"%!PS", "PostScript", "export the drawing as SVG"),
    (b"\x89PNG", "a PNG image", TRACE_IT),
    (b"\xFF\xD8\xFF", "a JPEG image", TRACE_IT),
    (b"II*\0", "a TIFF image", TRACE_IT),
    (b"MM\0*", "a TIFF image", TRACE_IT),
    (b"MATLAB 5.0 MAT", "a MATLAB MAT file", "export the coordinates as CSV, by writematrix"),
    (b"MATLAB 7.3 MAT", "a MATLAB MAT file", "export the coordinates as CSV, by writematrix"),
    (b"\x93NUMPY", "a NumPy array", "export it as CSV, by numpy.savetxt"),
    (b"\x89HDF", "HDF5", FROM_ARRAY),
    (b"CDF\x01", "NetCDF or Exodus", FROM_MESH),
    (b"CDF\x02", "NetCDF or Exodus", FROM_MESH),
    (b"# vtk DataFile", "a VTK file", FROM_MESH),
];

fn refusal(format: &str, advice: &str) -> String {
    format!("this is {format}, which enpassant does not read; {advice}")
}

/// Why a file is not read, if its first bytes or its name show a foreign format.
pub(super) fn binary(name: &Path, bytes: &[u8]) -> Option<String> {
    if let Some((_, format, advice)) = SIGNATURES.iter().find(|row| bytes.starts_with(row.0)) {
        return Some(refusal(format, advice));
    }
    let ending = name.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let holds = |part: &[u8]| bytes.windows(part.len()).any(|window| window == part);
    let zipped = bytes.starts_with(b"PK\x03\x04");
    // The first bytes of these formats have a zero among them, and those of UTF-8 text have none.
    let is_binary = bytes.iter().take(32).any(|&byte| byte == 0);
    let (format, advice) = match ending.as_str() {
        _ if zipped && (ending == "xlsx" || holds(b"xl/workbook")) => {
            ("an Excel spreadsheet", FROM_SHEET)
        }
        _ if zipped && (ending == "ods" || holds(b"opendocument.spreadsheet")) => {
            ("an OpenDocument spreadsheet", FROM_SHEET)
        }
        "kmz" if zipped => ("KMZ", FROM_GIS),
        "npz" if zipped => ("a NumPy archive", FROM_ARRAY),
        _ if zipped => ("a zip archive", UNPACK),
        "dbf" if is_binary => ("the table of a shapefile", GIVE_SHP),
        "shx" if is_binary => ("the index of a shapefile", GIVE_SHP),
        "dwg" if is_binary => ("an AutoCAD DWG drawing", FROM_GIS),
        "odb" if is_binary => ("an Abaqus database", "export the coordinates as a field report"),
        _ => return None,
    };
    Some(refusal(format, advice))
}

/// Why a text is not read, if it is in a foreign format that could pass for a table.
pub(super) fn textual(text: &str) -> Option<String> {
    let head: Vec<&str> = text.trim_start().lines().take(8).map(str::trim).collect();
    let first = head.first()?;
    let (format, advice) = if head.windows(2).any(|pair| pair == ["0", "SECTION"]) {
        ("DXF", FROM_GIS)
    } else if first.starts_with("$MeshFormat") {
        ("a Gmsh mesh", FROM_MESH)
    } else if ["PROJCS[", "GEOGCS["].iter().any(|start| first.starts_with(start)) {
        ("the projection of a shapefile", GIVE_SHP)
    } else {
        return None;
    };
    Some(refusal(format, advice))
}

/// Why a table that gave no lines is not read, if it holds them in well-known binary.
pub(super) fn binary_column(text: &str) -> Option<String> {
    let mut cells = text.lines().take(8).flat_map(|line| line.split([',', ';', '\t', '|', '"']));
    let advice = "export them as WKT, in PostGIS by ST_AsText";
    cells.any(is_wkb).then(|| refusal("a table with geometries in WKB", advice))
}

/// Whether a cell is a line or a multi-line in well-known binary, written in hexadecimal.
fn is_wkb(cell: &str) -> bool {
    /// The digits of a byte order, a type, a count and two points.
    const SHORTEST: usize = 2 * (1 + 4 + 4 + 32);
    cell.len() >= SHORTEST
        && ["01020000", "01050000"].iter().any(|start| cell.starts_with(start))
        && cell.bytes().all(|byte| byte.is_ascii_hexdigit())
}

/// Why XML with this root element is not read.
pub(super) fn xml(root: &str) -> String {
    match root {
        "kml" => refusal("KML", FROM_GIS),
        "gpx" => refusal("GPX", FROM_GIS),
        "FeatureCollection" => refusal("GML", FROM_GIS),
        "VTKFile" | "Xdmf" => refusal("a VTK or XDMF file", FROM_MESH),
        "Workbook" => refusal("an Excel spreadsheet", FROM_SHEET),
        "html" => refusal("a web page", "download the raw file, and not the page that shows it"),
        _ => refusal("XML other than SVG", "export the lines as GeoJSON, SVG or CSV"),
    }
}

/// Why a dialect of JSON is not read.
pub(super) fn json(dialect: &str) -> String {
    refusal(dialect, FROM_GIS)
}

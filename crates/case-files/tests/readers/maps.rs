//! Crack maps from real programs, and maps that could be misread.

use crate::{assert_refused, map, polylines};
use case_files::{MAX_CRACKS, MAX_FILE_BYTES, read_case};
use elastic_core::{Load, TipId};

#[test]
fn exports_of_real_programs_give_the_same_two_cracks() {
    let expected = polylines(&[&[[0.0, 0.0], [1.5, 0.0]], &[[2.0, 1.0], [3.0, -1.0]]]);
    for text in [
        // ArcGIS: FID counts the rows, and Id is a placeholder.
        "FID,Id,ORIG_FID,POINT_X,POINT_Y\n0,0,0,0,0\n1,0,0,1.5,0\n2,0,1,2,1\n3,0,1,3,-1",
        "Id,FID,START_X,START_Y,MID_X,MID_Y,END_X,END_Y\n0,0,0,0,.75,0,1.5,0\n0,1,2,1,2.5,0,3,-1",
        // QGIS vertices, and lines with their geometry.
        "X,Y,fid,id,vertex_index\n0,0,1,7,0\n1.5,0,2,7,1\n2,1,3,8,0\n3,-1,4,8,1",
        "WKT,xstart,ystart,xend,yend\n\"LINESTRING (0 0, 1.5 0)\",0,0,1.5,0\n\"LINESTRING (2 1, 3 -1)\",2,1,3,-1",
        // pandas with its index, NumPy with an id as a float, R, Fortran and Excel.
        ",x0,y0,x1,y1\n0,0.0,0.0,1.5,0.0\n1,2.0,1.0,3.0,-1.0",
        "# id x y\n1.0e+00,0,0\n1.0e+00,1.5,0\n2.0e+00,2,1\n2.0e+00,3,-1",
        "\"\",\"crack\",\"x\",\"y\"\n\"1\",\"a\",0,0\n\"2\",\"a\",1.5,0\n\"3\",\"b\",2,1\n\"4\",\"b\",3,-1",
        "  0.0D+00  0.0D+00  1.5D+00  0.0D+00\n  2.0D+00  1.0D+00  3.0D+00 -1.0D+00\n\u{1a}",
        "sep=;\n;;;;\n;0;0;1,5;0\n;2;1;3;−1",
        "#,x1,y1,x2,y2\n1,0,0,1.5,0\n2,2,1,3,-1",
        "#\tx1\ty1\tx2\ty2\n0\t0\t1.5\t0\n2\t1\t3\t-1",
        "Start,,End,\nx1 (m),y1 (m),x2 (m),y2 (m)\nm,m,m,m\n0,0,1.5,0\n2,1,3,-1",
        "Start X  Start Y  End X  End Y\n0  0  1.5  0\n2  1  3  -1",
        "x1 [m] y1 [m] x2 [m] y2 [m]\n0 0 1.5 0 # left\n2 1 3 -1 # right",
        "0\t\t0\t\t1.5\t0\n2 1\t3\t\t-1",
        "Joint 1\t0\t0\t1.5\t0\nJoint 2\t2\t1\t3\t-1",
        "name,x1,y1,x2,y2\njoint,0,0,1.5,0\njoint,2,1,3,-1",
        "note,x1,y1,x2,y2\n\"two\nlines, \"\"wet\"\"\",0,0,1.5,0\ncore # 5,2,1,3,-1",
        "x1,y1,x2,y2,note\n0,0,1.5,0\n2,1,3,-1,long, and wet",
        "x1,y1,x2,y2\n0,0,\"1,5\",0\nx1,y1,x2,y2\n2,1,3,-1",
        "x1,y1,x2,y2,…\n0,0,1.5,0,1.5,0\n2,1,3,-1",
        "id,x,y,fracture\n1,0,0,open\n1,1.5,0,open\n2,2,1,open\n2,3,-1,open",
        "id,x1,y1,x2,y2,fault\n-,-,-,-,-,-\n1,0,0,1.5,0,A\n2,2,1,3,-1,A",
        "x1,x2,y1,y2\n0,1.5,0,0\n2,3,1,-1",
        "| x1 | y1 | x2 | y2 |\n|---|---|---|---|\n| 0 | 0 | 1.5 | 0 |\n| 2 | 1 | 3 | -1 |",
        "1,0,0\n1.0,1.5,0\n2,2,1\n2,3,-1",
    ] {
        let case = map(text).unwrap_or_else(|error| panic!("{text}\n{error}"));
        assert_eq!((&case.cracks, &case.warnings[..]), (&expected, &[][..]), "{text}");
    }
}

#[test]
fn a_map_is_under_unit_tension_with_every_tip_free() {
    let case =
        map("title\nid,x,y\n\n\"a \"\"b\"\"\",0,0\n\"a \"\"b\"\"\",1,0\nc,0,1\nc,1,1\n").unwrap();
    assert_eq!(case.load, Load::tension(1.0));
    assert!(case.growing.into_iter().eq(TipId::all(2)));
    let origins: Vec<_> = case.origins.iter().map(|at| (at.line, at.id.as_deref())).collect();
    assert_eq!(origins, [(4, Some("a \"b\"")), (6, Some("c"))]);
}

#[test]
fn damaged_rows_are_refused_and_never_skipped() {
    assert_refused(
        |text| map(text),
        &[
            ("0,0,1x,0\n2,1,3,1", 1, "cell 3 is \"1x\""),
            ("O,0,1,0\n2,1,3,1", 1, "cell 1 is \"O\""),
            ("#N/A,0,1,0\n2,1,3,1", 1, "\"#N/A\""),
            ("0,0,1,0\n####,1,3,1", 2, "\"####\""),
            ("NaN NaN NaN NaN\n2 1 3 1", 1, "finite number"),
            ("0,0,inf,0", 1, "finite number"),
            ("0,0,1e999,0", 1, "finite number"),
            (",0,1,0\n2,1,3,1", 1, "cell 1 is empty"),
            ("0\t\t1\t0\n2\t1\t3\t1", 1, "cell 2 is empty"),
            ("A,oops,0\nA,1,0\nA,2,1", 1, "\"oops\""),
            ("0.5\n2,1,3,1", 1, "ambiguous"),
            ("0;0;1;0\n2,1,3,1\n4,1,5,1", 1, "ambiguous"),
            ("0,0,1\n2,1,3,1\n4,1,5,1", 1, "has 3 cells, but line 2 has 4"),
            ("1,0,0,1,0\n2,2,1,3,1\n3,4,1,5", 3, "has 4 cells"),
            ("x1,y1,x2,y2\n0,0,1,0\n2,1,3", 3, "under \"y2\" is empty"),
            ("x1,y1,x2,y2\n0,0,1,0,2", 2, "an x without its y"),
            ("x1,y1,x2,y2,x3,y3\n0,0,1,0,2", 2, "under \"y3\" is empty"),
            ("x1 y1 x2 y2 dip\n0 0 1 0 80\n2 3 1 75", 3, "one is missing"),
            ("x1,y1,x2,y2,note\n0,0,1,0,\"\n2,1,3,1,\"\n4,1,5,1,", 2, "quote"),
            ("id,x1,y1,x2,y2\n1,0,0,1,0\nTotal,5,5,6,5", 3, "sums up"),
            ("4,1,5,1\nx1,y1,x2,y2\n0,0,1,0", 1, "above the header"),
            ("0,0,1,0\n1,1,1,1", 2, "two different points"),
            ("x1,y1,x2,y2\n", 1, "no rows"),
            (" \n", 1, "empty"),
            ("PK\u{3}\u{4}\0\0", 1, "not text"),
        ],
    );
}

#[test]
fn ambiguous_maps_are_explained() {
    assert_refused(
        |text| map(text),
        &[
            ("0.5,0,1,0,0.01\n2,1,3,1,0.02", 1, "looks like a coordinate"),
            (
                "1,0.5,0,1,0,9\n2,5.5,0,6,0,19\n3,9.5,0,10,0,29",
                1,
                "note on line 1: the first column",
            ),
            ("0,0\n1,0", 1, "ambiguous without a header"),
            ("1,0,0,1,0,2,1", 1, "ambiguous without a header"),
            ("x,y\n0,0\n1,0", 1, "tells the cracks apart"),
            ("xc,yc,length,angle\n0,0,1,30", 1, "does not say which columns"),
            ("# xc yc length angle\n0 0 1 30", 1, "does not say which columns"),
            ("id,lon,lat\n1,8.5,47.1\n1,8.6,47.1", 1, "project the map"),
            ("x1,y1,x2\n0,0,1", 1, "no matching column for y"),
            ("id,x,y,POINT_X,POINT_Y\n1,0,0,0,0", 1, "same coordinate"),
            ("x1,y1,x3,y3\n0,0,1,0", 1, "none between"),
            (
                "id,fault,x,y\n1,A,0,0\n1,A,1,0\n2,A,0,1\n2,A,1,1\n3,B,0,2\n3,B,1,2",
                1,
                "different cracks",
            ),
            ("joint,fault,x,y\n1,1,0,0\n1,1,1,0\n2,1,0,1\n2,2,1,1", 1, "different cracks"),
            ("x1,y1,x2,y2\n0,5,0,5,1,5,0,5", 2, "decimal commas"),
            ("id,x,y\n1,0,5,0,5\n1,1,5,0,5", 2, "decimal commas"),
            ("0,05,0,5,1,25,0,5", 1, "decimal comma"),
            ("1.001,5;0;1.002,5;0", 1, "thousands"),
            ("0;0;1.250;0\n0;1;1,5;1", 2, "one decimal mark"),
            ("1,250\t0\t2,500\t0", 1, "three digits"),
            ("500 000\t100 000\t500 001\t100 000", 1, "thousands"),
        ],
    );
}

#[test]
fn ids_must_chain_and_stay_together() {
    assert_refused(
        |text| map(text),
        &[
            ("1,0,0,1,0\n1,1.001,0,2,0", 2, "must chain"),
            ("FID,id,x1,y1,x2,y2\n0,1,0,0,1,0\n1,1,2,0,3,0\n2,2,0,1,1,1", 3, "must chain"),
            ("a,0,0\na,1,0\nb,0,1\nb,1,1\na,2,0", 5, "\"a\" of line 1 comes back"),
            ("id,x1,y1,x2,y2\n1,0,0,1,0\n2,0,1,1,1\n1,1,0,2,0", 4, "comes back"),
            ("id,x,y\n1,0,0\n,1,0", 3, "id is empty"),
            ("1,0,0\n1,1,0\n2,5,5", 3, "id \"2\": a crack needs"),
        ],
    );
}

#[test]
fn a_reading_that_the_format_fixes_but_the_author_may_not_mean_gets_a_warning() {
    for (text, words) in [
        ("1,0.5,10,1,20,1\n2,5.5,10,6,20,6\n3,9.5,10,10,20,9", "counts up like an id"),
        ("x1,y1,x2,y2\n0,0,1.5,0,0.01,80", "more points"),
        ("1,-2.5,0,0.25\n2,11.5,0.5,13\n3,24,1.5,26", "counts up like an id"),
        ("7,0,0\n7,2,0\n3,0,1\n3,2,1", "last column"),
        ("Kluft,x,y\n1,0,0\n1,1,0", "taken as the id"),
        ("a b c d\n0 0 1 0", "taken as a title"),
        ("id,x1,y1,x2,y2\n#1,0,1,1,1\n2,0,0,1,0", "left out as a comment"),
        ("1.250;0;2.500;0", "decimal point"),
    ] {
        let warnings = map(text).unwrap_or_else(|error| panic!("{text}\n{error}")).warnings;
        assert!(warnings.iter().any(|w| w.cause.contains(words)), "{text}\n{warnings:?}");
    }
}

#[test]
fn crossing_cracks_are_counted_and_given_by_line() {
    let text = "id,x,y\n1,0,0\n1,4,0\n1,8,0\n\n2,5,-1\n2,5,1\n3,1,0\n3,1,1\n";
    assert_eq!(
        map(text).unwrap_err().to_string(),
        "map.csv, line 4: 2 pairs of cracks meet; cracks that cross, touch or overlap are not \
         supported.\n  cracks 0 and 1 cross at (5, 0), on line 4 and line 7\n  \
         cracks 0 and 2 touch at (1, 0), on line 3 and line 9"
    );
}

#[test]
fn the_limit_on_cracks_is_exact() {
    let mut text: String = (0..MAX_CRACKS).map(|i| format!("{i},0,{},5\n", i + 5)).collect();
    assert_eq!(map(&text).unwrap().cracks.len(), MAX_CRACKS);
    text += "0,9,1,9\n";
    assert_refused(|text| map(text), &[(&text, MAX_CRACKS + 1, "more than 100000 cracks")]);
}

#[test]
fn a_file_that_is_missing_or_too_large_is_named() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("huge.csv");
    assert!(read_case(&path).unwrap_err().to_string().contains("huge.csv: cannot read"));
    std::fs::File::create(&path).unwrap().set_len(MAX_FILE_BYTES as u64 + 1).unwrap();
    assert!(read_case(&path).unwrap_err().to_string().contains("limit of 64 MiB"));
}

//! Tables that mark their lines by other means than a row or an id, and named columns.

use crate::{assert_refused, assert_says, ids, map, plate, plate_with, polylines};
use case_files::{Columns, Frame, Options, Traces, parse_traces};
use std::path::Path;

fn traces(text: &str, columns: Option<&str>) -> (Vec<Vec<[f64; 2]>>, Traces) {
    let options = Options::default().columns(columns.map(|names| names.parse().unwrap()));
    let found = parse_traces(Path::new("trace"), text.as_bytes(), &options, &Frame::default());
    let found = found.unwrap_or_else(|error| panic!("{text}\n{error}"));
    let points = found.traces.iter().map(|t| t.points.iter().map(|p| [p.re, p.im]).collect());
    (points.collect(), found)
}

#[test]
fn every_way_to_part_two_lines_gives_two_cracks() {
    let expected = polylines(&[&[[0.0, 0.0], [2.0, 0.0]], &[[5.0, 3.0], [7.0, 3.0]]]);
    for text in [
        // gnuplot's blocks, also with double spacing and under a header.
        "0 0\n2 0\n\n5 3\n7 3",
        "0 0\n\n2 0\n\n\n\n5 3\n\n7 3\n",
        "x,y\n0,0\n2,0\n,\n5,3\n7,3",
        "# first\n0 0\n2 0\n# second\n5 3\n7 3",
        // MATLAB's and R's breaks.
        "0,0\n2,0\nNaN,NaN\n5,3\n7,3",
        "x;y\nnan;nan\n0;0\n2;0\nnan;nan\n5;3\n7;3\nnan;nan",
        "x y z\n0 0 1\n2 0 1\nNA NA NA\n5 3 2\n7 3 2",
        "0,0,2,0,NaN,NaN\n5,3,7,3,nan,nan",
        // GMT's segments, with options and with heights.
        "> a\n0 0\n2 0\n> b\n5 3\n7 3",
        "# @VGMT1.0\n> -Z1\n0\t0\t9\n2\t0\t9\n> -Z2\n5\t3\t9\n7\t3\t9",
        // One multi-line as QGIS, a shapefile's table and R's sf list its vertices.
        "X,Y,fid,vertex_index,vertex_part,vertex_part_index\n\
         0,0,1,0,0,0\n2,0,1,1,0,1\n5,3,1,2,1,0\n7,3,1,3,1,1",
        "X,Y,id,vertex_ind,vertex_par\n0,0,1,0,0\n2,0,1,1,0\n5,3,1,2,1\n7,3,1,3,1",
        "X,Y,L1,L2\n0,0,1,1\n2,0,1,1\n5,3,2,1\n7,3,2,1",
        // Rows in any order, and a count that starts anew.
        "id,vertex_index,x,y\n1,1,2,0\n2,0,5,3\n1,0,0,0\n2,1,7,3",
        "vertex_index,x,y\n0,0,0\n1,2,0\n0,5,3\n1,7,3",
    ] {
        let file = plate(text).unwrap_or_else(|error| panic!("{text}\n{error}"));
        assert_eq!((&file.setup.cracks, &file.warnings[..]), (&expected, &[][..]), "{text}");
    }
    assert_eq!(ids(&plate("> a\n0 0\n2 0\n> b\n5 3\n7 3").unwrap()), ["a", "b"]);
}

#[test]
fn a_column_of_order_sorts_the_points_with_a_note() {
    let file = plate("id,vertex_index,x,y\n1,0,0,0\n1,2,4,0\n1,1,2,1").unwrap();
    assert_eq!(file.setup.cracks, polylines(&[&[[0.0, 0.0], [2.0, 1.0], [4.0, 0.0]]]));
    assert_says(&file.notes, "order of \"vertex_index\"");
}

#[test]
fn points_with_no_id_are_one_crack() {
    for text in ["x,y\n-1,0\n1,0", "-1 0\n1 0", "FID,x,y\n0,-1,0\n1,1,0"] {
        let file = plate(text).unwrap();
        assert_eq!(file.setup.cracks, polylines(&[&[[-1.0, 0.0], [1.0, 0.0]]]), "{text}");
        assert_says(&file.notes, "read as 1 crack");
    }
}

#[test]
fn cracks_that_meet_are_read_with_their_ids() {
    assert_eq!(plate("0 0 1 0\n1 0 2 0").unwrap().setup.cracks.len(), 2);
    let cross = plate("id,x,y\nJ7,0,-1\nJ7,0,1\nJ9,-1,0\nJ9,1,0").unwrap();
    assert_eq!(ids(&cross), ["J7", "J9"]);
    assert!(cross.setup.crack_name(1).to_string().contains("J9"));
}

#[test]
fn the_header_of_pandas_is_dropped_only_over_numbers_with_decimal_points() {
    let crack = [[100.0, 0.0], [102.0, 0.0]];
    for text in ["0,1,2,3\n100.0,0.0,102.0,0.0", ",0,1,2,3\n0,100.0,0.0,1.02e2,0e0"] {
        let file = plate(text).unwrap();
        assert_eq!(file.setup.cracks, polylines(&[&crack]), "{text}");
        assert_says(&file.notes, "\"0,1,2,3\"");
        assert_says(&map(text).unwrap().warnings, "pandas");
    }
    let both = polylines(&[&[[0.0, 1.0], [2.0, 3.0]], &crack]);
    assert_eq!(plate("0,1,2,3\n100.0,0,102.0,0.0").unwrap().setup.cracks, both);
    let named = plate_with("0,1,2,3\n100.0,0.0,102.0,0.0", "x1,y1,x2,y2");
    assert_eq!(named.unwrap().setup.cracks, both);

    let (points, found) = traces("0,1\n0.0,0.0\n0.1,-0.005", None);
    assert_eq!(points, [[[0.0, 0.0], [0.1, -0.005]]]);
    assert_says(&found.notes, "pandas");
}

#[test]
fn a_wide_table_with_no_header_says_how_it_was_read_and_columns_mend_it() {
    for (text, columns, released, right) in [
        ("10,20,50,20,0.2", "x1,y1,x2,y2,skip", [20.0, 50.0], [[10.0, 20.0], [50.0, 20.0]]),
        ("1,10,20,50,20,0.2", "id,x1,y1,x2,y2,skip", [1.0, 10.0], [[10.0, 20.0], [50.0, 20.0]]),
        ("1.5,2.5,0,3.5,2.5,0", "x1,y1,z,x2,y2,z", [1.5, 2.5], [[1.5, 2.5], [3.5, 2.5]]),
    ] {
        let file = plate(text).unwrap();
        let start = file.setup.cracks[0].outline()[0];
        assert_eq!([start.re, start.im], released, "{text}");
        assert_says(&file.notes, "--columns");
        let named = plate_with(text, columns).unwrap();
        assert_eq!((named.setup.cracks, named.notes), (polylines(&[&right]), vec![]), "{text}");
    }
}

#[test]
fn named_columns_replace_a_header_and_account_for_every_cell() {
    let expected = polylines(&[&[[0.0, 1.0], [2.0, 3.0]]]);
    for (text, columns) in [
        ("a,b,c,d\n0,1,2,3", "x1,y1,x2,y2"),
        ("x1,y1,x2,y2\n1,0,3,2", "y1,x1,y2,x2"),
        ("Rechtswert;Hochwert;Kluft\n0;1;K\n2;3;K", "x,y,id"),
        ("7 0 1 2 3", "skip,x1,y1,x2,y2,..."),
    ] {
        assert_eq!(plate_with(text, columns).unwrap().setup.cracks, expected, "{text}");
    }
    assert_refused(
        |text| plate_with(text, "x1,y1,x2,y2"),
        &[("0,1,2,3\n0,1,2,3,4", 2, "--columns names 4"), ("0,1,2", 1, "\"y2\" is empty")],
    );
    for (names, words) in [
        ("x1,y1,x2,why2", "\"why2\" is no name"),
        ("id,skip", "need an x and a y"),
        ("x1,y1,x2", "no matching column for y"),
        ("x,y,x,y", "same coordinate"),
        ("wkt,x,y", "two ways"),
    ] {
        let error = names.parse::<Columns>().unwrap_err().to_string();
        assert!(error.contains(words), "{names}: {error}");
    }
}

#[test]
fn zeros_that_may_be_padding_are_kept_with_a_warning() {
    let file = plate("10,30,20,30,30,30\n40,10,50,10,0,0").unwrap();
    assert_eq!(file.setup.cracks[1].pieces().len(), 2);
    assert_says(&file.warnings, "padding");
    assert_eq!(plate("1,1,0,0\n2,3,4,3").unwrap().warnings, []);
}

#[test]
fn a_table_that_is_no_map_is_refused_with_what_it_lacks() {
    let comments = "# note\n".repeat(2001) + "0,0,1,0";
    assert_refused(
        |text| plate(text),
        &[
            ("id,x\n1,0\n1,2", 1, "y is missing"),
            ("x,y,length,angle\n0,0,1,30\n5,5,1,60", 1, "a length and an angle"),
            ("x,y,set,z\n0,0,a,1\n1,0,a,2\n5,5,b,3\n6,5,b,4", 1, "\"set\" may be that"),
            ("0,0\n2,NaN\n5,3", 2, "finite number"),
            ("0,0,NaN,NaN,2,0", 1, "finite number"),
            ("0 0\n2 0\n\n5 3", 4, "two different points"),
            (&comments, 2001, "2000 lines"),
        ],
    );
}

#[test]
fn a_column_tells_the_paths_of_one_file_apart() {
    let expected = [[[0.0, 0.0], [0.1, -0.005]], [[1.0, 0.5], [0.9, 0.505]]];
    for (text, columns) in [
        ("tip,x,y\n0,0,0\n0,0.1,-0.005\n1,1,0.5\n1,0.9,0.505", None),
        ("step,side,x,y\n0,L,0,0\n0,R,1,0.5\n1,L,0.1,-0.005\n1,R,0.9,0.505", None),
        ("Riss,x,y\na,0,0\na,0.1,-0.005\nb,1,0.5\nb,0.9,0.505", None),
        ("crack,end,x,y\n0,end,0,0\n0,end,0.1,-0.005\n1,start,1,0.5\n1,start,0.9,0.505", None),
        ("0 0\n0.1 -0.005\n\n1 0.5\n0.9 0.505", None),
        ("0,0\n0.1,-0.005\nnan,nan\n1,0.5\n0.9,0.505", None),
        ("0 0 7\n0.1 -0.005 7\n1 0.5 8\n0.9 0.505 8", Some("x,y,id")),
        ("MULTILINESTRING ((0 0, 0.1 -0.005), (1 0.5, 0.9 0.505))", None),
    ] {
        assert_eq!(traces(text, columns).0, expected, "{text}");
    }
}

#[test]
fn a_column_that_changes_along_one_path_does_not_cut_it() {
    for text in ["stage,x,y\n1,0,0\n1,1,0\n2,2,0\n2,3,0", "0 0\n1 0\n\n2 0\n3 0"] {
        assert_eq!(traces(text, None).0.len(), 1, "{text}");
    }
}

#[test]
fn a_report_of_abaqus_is_a_trace() {
    let report = "\
********************************************************************************
Field Output Report, written Fri May  3 10:12:44 2024

Source 1
---------

   ODB: C:/Temp/Job-1.odb
   Step: Step-1
   Frame: Increment     12: Step Time =    1.000

Loc 1 : Nodal values from source 1

Output sorted by column \"Node Label\".

Field Output reported at nodes for part: PLATE-1

      Node Label     COORD.COOR1     COORD.COOR2
                          @Loc 1          @Loc 1
-------------------------------------------------
               1              0.              0.
               2      99.863E-03      -5.220E-03

  Minimum                     0.      -5.220E-03
      At Node                  1               2

  Maximum             99.863E-03              0.
      At Node                  2               1

            Total     99.863E-03      -5.220E-03
";
    assert_eq!(traces(report, None).0, [[[0.0, 0.0], [0.099863, -0.00522]]]);
}

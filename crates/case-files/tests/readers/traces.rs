//! Traces from simulations, and traces that could be misread.

use crate::{assert_refused, trace};

#[test]
fn exports_of_simulations_give_the_same_path() {
    for text in [
        "\"phi\",\"u:0\",\"u:1\",\"Points:0\",\"Points:1\",\"Points:2\"\n1,9,9,0,0,0\n1,9,9,0.5,0.25,0",
        "% Model: plate.mph\n% Nodes: 2\n% x   y   solid.sx (Pa)\n0 0 7\n0.5 0.25 8",
        "TITLE = \"tip\"\nVARIABLES = \"Y\" \"X\"\n0 0\n0.25 0.5",
        "Node Label, COORD.COOR1, COORD.COOR2\n11, 0., 0.\n12, 500.E-03, 250.E-03",
        "step,u_x,u_y,tip_y,tip_x\n0,9,9,0,0\n1,9,9,0.25,0.5",
        "# columns: step, y, x\n0 0 0\n1 0.25 0.5",
        "# y x\n# written by the solver\n0 0\n0.25 0.5",
        "id,x_mm,y_mm\n1,0,0\n2,0.5,0.25",
        "crack,end,s,x,y\n0,end,0,0,0\n0,end,0.6,0.5,0.25",
        "Plate B, 2024\n0,0\n0.5,0.25",
        "Run 3\n0 0\n0.5 0.25",
    ] {
        assert_eq!(trace(text), Ok(vec![[0.0, 0.0], [0.5, 0.25]]), "{text}");
    }
}

#[test]
fn damaged_and_ambiguous_traces_are_refused() {
    assert_refused(
        |text| trace(text),
        &[
            ("0,0,0\n1,0.5,0.25", 1, "ambiguous"),
            ("0,5,0,25\n1,5,0,75", 1, "decimal commas"),
            ("x,y\n0,5,0,25\n1,5,0,75", 2, "decimal commas"),
            ("time,force\n0,0\n1,5", 1, "does not say which columns"),
            ("0.1,oops\n0,0\n1,5", 1, "\"oops\""),
            ("oops 0\n0 0\n1 5", 1, "\"oops\""),
            ("nan 0\n0 0\n1 5", 1, "\"nan\""),
            ("0,0\n1,5\n2", 3, "cell 2 is empty"),
            ("0,0\n1,5\nend of data", 3, "\"end of data\""),
            ("x,y\n1,1\n1,1", 2, "two different points"),
            ("x1,y1,x2,y2\n0,0,1,1", 1, "one x and one y"),
            ("crack,x,y\n0,0,0\n0,1,0\n1,5,5\n1,4,5", 4, "a second path"),
        ],
    );
}

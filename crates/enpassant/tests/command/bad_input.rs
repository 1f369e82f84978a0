use crate::support::Folder;
use crate::{MATERIAL, SINGLE};

/// A command line, and words that its message must have.
const MISTAKES: &[(&str, &[&str])] = &[
    ("path -H 0 -S 0", &["--gap", "touch"]),
    ("path -H -1 -S 0", &["--offset", "overlap"]),
    ("path -H NaN -S 1", &["--gap", "finite"]),
    ("path -H 1 -S -inf", &["--offset", "finite"]),
    ("path -H 1", &["--offset"]),
    ("path -H 1 -S 1 -a 0", &["--half-length", "positive"]),
    ("path -H 1 -S 1 --length -1", &["--length", "positive"]),
    ("path -H 1 -S 1 --sigma-y -1", &["--sigma-y", "does not open"]),
    ("path -H 1 -S 1 --sigma-xy 1", &["--sigma-xy", "grow"]),
    ("path -H 1 -S 1 --pressure 1", &["--pressure"]),
    ("path -H 1 -S 1 --method IV", &["--method", "III-matched"]),
    ("path -H 1 -S 1 --tol 0", &["--tol", "positive"]),
    ("path -H 1 -S 1 --threads 0", &["--threads"]),
    ("tips", &["case file", "--gap"]),
    ("tips single.toml -H 1 -S 1", &["--gap", "CASE"]),
    ("tips single.toml --sigma-x 1e999", &["--sigma-x", "finite"]),
    ("tips missing.toml", &["missing.toml"]),
    ("tips single.toml --friction 2.5", &["--friction", "2"]),
    ("tips -H 1 -S 1 --friction -0.1", &["--friction"]),
    ("tips single.toml --friction nan", &["--friction", "finite"]),
    ("tips single.toml --snap -1", &["--snap"]),
    ("tips single.toml --after 0", &["--after", "positive"]),
    ("tips far.csv --columns x,z,what", &["--columns"]),
    ("tips far.csv --coordinates utm", &["--coordinates", "lonlat"]),
    ("tips unbalanced.toml", &["unbalanced.toml", "line", "net force is (0, 1)"]),
    ("opening single.toml", &["single.toml", "--young"]),
    ("opening solid.toml --crack 1", &["--crack", "no crack 1"]),
    ("opening solid.toml --at 2.5", &["--at", "from s = 0 to 2"]),
    ("opening solid.toml --count 0", &["--count"]),
    ("opening solid.toml --count 3 --at 1", &["--at", "--count"]),
    ("field single.toml --point 1,1 --format geojson", &["--format", "opening"]),
    ("field single.toml --window -3,4,-2,2", &["--window", "X0,Y0,X1,Y1"]),
    ("grow single.toml --length 1 --paris 1e-11", &["--paris", "power"]),
    ("grow single.toml --length 1 --law power --exponent 3 --paris 0", &["--paris", "positive"]),
    ("grow single.toml --length 1e30", &["--length"]),
    ("compare outer.csv single.toml", &["single.toml", "--case"]),
    ("compare outer.csv single.toml -H 1 -S 1", &["single.toml", "--case"]),
    ("sweep -H 1 -S 1", &["one or two"]),
    ("sweep -H 1:2:2 -S 1:2:2 --sigma-x 0:1:2", &["one or two"]),
    ("sweep -H 1:2 -S 1", &["--gap", "FROM:TO:COUNT"]),
    ("sweep -H 1:2:1 -S 1", &["--gap", "both ends"]),
    ("sweep -H 1 -S 1:inf:3", &["--offset", "finite"]),
    ("sweep -H 1:2:3163 -S 1:2:3163", &["ten million"]),
    ("sweep -H 1:2:4294967296 -S 1:2:4294967296", &["ten million"]),
    ("sweep -H -1:0:3 -S 0 --sigma-y 0", &["--sigma-y"]),
    ("grow -H 1 -S 1", &["--length"]),
    ("grow -H 1 -S 1 --length 0", &["--length", "positive"]),
    ("grow -H 1 -S 1 --length 1 --at 0.5,-1", &["--at"]),
    ("grow -H 1 -S 1 --length 1 --sigma-y -1", &["closed"]),
    ("grow single.toml --length 1 --law power", &["single.toml", "--exponent"]),
    ("grow single.toml --length 1 --law power --exponent -2", &["--exponent", "positive"]),
    ("field single.toml --point 1", &["--point"]),
    ("field single.toml --point nan,1", &["--point", "finite"]),
    ("field single.toml --grid 0,5", &["--grid"]),
    ("field single.toml --grid 100000,100000", &["--grid", "limit"]),
    ("field single.toml --grid 5,5 --window 1,0,0,1", &["--window"]),
    ("field single.toml --young 1", &["--poisson"]),
    ("field single.toml --young 1 --poisson 0.7", &["--poisson", "between"]),
    ("field single.toml --component u_x", &["--component", "--young"]),
    ("compare outer.csv -H 1 -S 1", &["outer.csv", "start of crack 0", "--all-tips"]),
    ("compare far.csv -H 1 -S 1", &["far.csv", "units"]),
    ("compare far.csv -H 1 -S 1 --fail-above -1", &["--fail-above"]),
];

#[test]
fn bad_input_gets_code_2_and_its_cause_and_touches_no_file() {
    let folder = Folder::with(&[
        ("single.toml", SINGLE),
        ("solid.toml", &format!("{SINGLE}{MATERIAL}")),
        (
            "unbalanced.toml",
            "[plate]\nrectangle = [0, 0, 1, 1]\n[[force]]\nat = [0.5, 1]\nvalue = [0, 1]",
        ),
        ("outer.csv", "-2,0\n-2.5,0\n"),
        ("far.csv", "100,0\n101,0\n"),
        ("old.svg", "kept"),
    ]);
    for (line, words) in MISTAKES {
        let run = folder.run(&format!("{line} --plot old.svg"));
        assert_eq!((run.code, run.out.as_str()), (2, ""), "{line}: {}", run.err);
        assert!(words.iter().all(|word| run.err.contains(word)), "{line}: {}", run.err);
        assert_eq!(std::fs::read(folder.path("old.svg")).unwrap(), b"kept");
    }
    assert_eq!(folder.run("tips single.toml --plot figure.pdf").code, 2);
}

//! What the runner makes of a user's reference case.

use std::fs;
use validation::{Outcome, run, write_report};

/// A Griffith crack, whose K_I is √π.
const CRACK: &str = "source = 'Griffith'\n[[crack]]\npoints = [[-1, 0], [1, 0]]\n";
const TIP: &str = "[[tip]]\ncrack = 0\nend = 'end'\nk_i = 1.7724539\ntolerance = 1e-7\n";
const PAIR: &str = "source = 'made up'\n[pair]\ngap = 5\noffset = 6\n";

fn outcome(text: &str) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("mine.toml"), text).unwrap();
    run(folder.path(), Some("mine")).unwrap().remove(0)
}

fn assert_fails(text: &str, cause: &str) {
    let failures = outcome(text).failures().join("\n");
    assert!(failures.starts_with("mine: ") && failures.contains(cause), "{cause}: {failures}");
}

#[test]
fn the_examples_of_the_manual_pass() {
    let page = include_str!("../../docs/reference-cases.md");
    let examples: Vec<_> = page.split("```toml").skip(1).collect();
    assert!(!examples.is_empty());
    for example in examples {
        assert_eq!(outcome(example.split("```").next().unwrap()).failures(), [""; 0]);
    }
}

#[test]
fn a_value_that_is_off_is_named_with_its_tolerance() {
    let good = format!("{CRACK}{TIP}");
    assert!(outcome(&good).passed());
    let bad = good.replace("1.7724539", "1.7724549");
    assert_fails(&bad, "k_i at the end of crack 0");
    assert_fails(&bad, "expected 1.7724549: off by 1.0e-6, tolerance 1.0e-7");
    assert_fails(&good.replace("1.7724539", "nan"), "k_i");
}

#[test]
fn every_kind_of_expected_value_can_fail() {
    let tip = "[[tip]]\ncrack = 0\nend = 'end'";
    let field = "[material]\nyoung = 1\npoisson = 0.3\nplane = 'stress'\n[[field]]\nx = 1\ny = 1";
    let grown = "[growth]\nlength = 0.01\n[[grown]]\ncrack = 1\nend = 'start'\ns = 0.005";
    let kinds: [(&str, &[&str]); _] = [
        (tip, &["k_i", "k_ii", "t", "b_i", "b_ii"]),
        (field, &["sigma_xx", "sigma_yy", "sigma_xy", "u_x", "u_y"]),
        ("[[path]]\nmethod = 'III-asymptotic'", &["alpha", "beta", "gamma"]),
        ("[[path]]\nmethod = 'reference'", &["gamma"]),
        (grown, &["x", "y", "theta", "k_i", "k_i_opposite", "load_factor"]),
        ("[[extension]]\nmethod = 'I'\nlength = 0.1", &["k_ii"]),
    ];
    for (entry, names) in kinds {
        for name in names {
            let failures =
                outcome(&format!("{PAIR}{entry}\ntolerance = 0.1\n{name} = 99")).failures();
            let named = |line: &String| {
                line.starts_with(&format!("mine: {name} ")) && line.contains("expected 99")
            };
            assert!(failures.iter().any(named), "{name}: {failures:?}");
        }
    }
}

#[test]
fn a_value_said_to_differ_fails_when_it_agrees() {
    let entry = "[[extension]]\nmethod = 'II'\nlength = 0.1\ntolerance = 1e-3\ndiffers = 'why'";
    assert!(outcome(&format!("{PAIR}{entry}\nk_ii = 1")).passed());
    assert_fails(&format!("{PAIR}{entry}\nk_ii = -0.0108"), "known to differ");
}

#[test]
fn a_case_that_could_hide_a_fault_is_refused() {
    let good = format!("{CRACK}{TIP}");
    assert_fails(CRACK, "checks nothing");
    assert_fails(&format!("{good}{}", TIP.replace("k_i = 1.7724539", "")), "checks nothing");
    assert_fails(&good.replace("k_i", "ki"), "unknown field `ki`");
    assert_fails(&good.replace("[[tip]]", "[[tips]]"), "unknown field `tips`");
    assert_fails(&format!("{good}[load]\nsigmay = 2"), "unknown key \"sigmay\"");
    assert_fails(&good.replace("tolerance = 1e-7", ""), "missing field `tolerance`");
    assert_fails(&good.replace("1e-7", "inf"), "must be finite");
    assert_fails(&good.replace("Griffith", " "), "`source`");
    assert_fails(&good.replace("crack = 0", "crack = 1"), "there is no crack 1");
    assert_fails(&good.replace("[1, 0]", "[1, 0, 5]"), "each point as two numbers");
    assert_fails(&format!("{good}[pair]\ngap = 1\noffset = 1"), "exactly one of");
    assert_fails(&format!("{CRACK}[[path]]\nmethod = 'I'\nalpha = 0\ntolerance = 1"), "`[pair]`");
    assert_fails(&format!("{PAIR}[[path]]\nmethod = 'IV'\nalpha = 0\ntolerance = 1"), "`IV`");
    assert_fails(&format!("{good}[growth]\nlength = 1"), "checks nothing");
    let grown = format!("{PAIR}[growth]\nlength = 0.01\n[[grown]]\ncrack = 0\ntolerance = 9\n");
    assert_fails(&format!("{grown}end = 'end'\ns = 0"), "checks nothing");
    assert_fails(&format!("{grown}end = 'start'\ns = 0\nx = 0"), "not one of the tips that grow");
    assert_fails(&format!("{grown}end = 'end'\ns = 2\nx = 0"), "did not reach s = 2");
    let field = format!("{CRACK}[[field]]\nx = 0\ntolerance = 9\n");
    assert_fails(&format!("{field}y = 1\nu_x = 0"), "`[material]`");
    assert_fails(&format!("{field}y = 0\nsigma_xx = 0"), "on a crack");
}

#[test]
fn tables_beside_a_case_give_its_cracks_and_tips() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| fs::write(folder.path().join(name), text).unwrap();
    write("mine.toml", "source = 'Griffith'\nmap = 'map.csv'\ntip_table = 'tips.csv'");
    write("map.csv", "x1,y1,x2,y2\n-1,0,1,0\n");
    for (column, passes) in [("k_i", true), ("k_ii", false), ("k_1", false)] {
        write("tips.csv", &format!("crack,end,t,{column},tolerance\n0,start,-1,1.7724539,1e-7\n"));
        assert_eq!(run(folder.path(), Some("mine")).unwrap()[0].passed(), passes, "{column}");
    }
}

#[test]
fn an_unknown_name_is_an_error_that_lists_the_studies() {
    let error = run(&validation::reference_data(), Some("table")).unwrap_err().to_string();
    assert!(error.contains("`table`") && error.contains("table-1"), "{error}");
}

#[test]
fn the_report_shows_every_figure_and_keeps_a_users_text_as_text() {
    let folder = tempfile::tempdir().unwrap();
    let mut outcomes = run(folder.path(), Some("williams-terms")).unwrap();
    outcomes.push(outcome(&format!("{CRACK}{TIP}").replace("Griffith", "<script>")));
    let page = fs::read_to_string(write_report(&outcomes, folder.path()).unwrap()).unwrap();
    assert!(page.contains("&lt;script&gt;") && !page.contains("<script>"));
    assert!(page.contains(r#"src="williams-terms.svg""#) && page.contains("<td>-7.430e-3</td>"));
    assert!(folder.path().join("williams-terms.svg").is_file());
}

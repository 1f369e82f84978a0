//! The released examples through the command: flags, keys, columns, values and exit codes.

use crate::assert_near;
use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

/// Copies of the examples as they were released.
pub(crate) fn examples() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/release/examples")
}

fn command(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_enpassant"));
    command.args(arguments.split_whitespace()).current_dir(examples());
    command
}

fn printed(arguments: &str) -> String {
    let Output { status, stdout, stderr } = command(arguments).output().unwrap();
    assert!(status.success(), "{arguments}: {}", String::from_utf8_lossy(&stderr));
    String::from_utf8(stdout).unwrap()
}

fn list(arguments: &str, key: &str) -> Vec<Value> {
    let json: Value =
        serde_json::from_str(&printed(&format!("{arguments} --format json"))).unwrap();
    json[key].as_array().unwrap().clone()
}

#[track_caller]
fn assert_values<const N: usize>(record: &Value, keys: [&str; N], values: [f64; N], within: f64) {
    for (key, expected) in keys.into_iter().zip(values) {
        assert_near(record[key].as_f64().expect(key), expected, within);
    }
}

#[test]
fn released_columns_come_first_and_are_keys_of_the_json() {
    for (arguments, key, columns) in [
        ("path -H 2 -S 3.2 --method II", "paths", "method,alpha,beta,gamma,deviation,error,x,y"),
        ("tips -H 1 -S 0.5", "tips", "crack,end,x,y,k_i,k_ii,t,b_i,b_ii,error"),
        ("tips map.csv --tol 1e-2", "tips", "crack,end,id,x,y,k_i,k_ii,t,b_i,b_ii,error"),
        (
            "grow hook.toml --length 0.1 --tol 1e-2",
            "tips",
            "crack,end,stop,error,s,x,y,theta,k_i,k_ii,load_factor",
        ),
        ("field hook.toml --grid 2,2", "points", "x,y,sigma_xx,sigma_yy,sigma_xy,u_x,u_y,error"),
        ("sweep -H 5 -S 1:15:3", "rows", "gap,offset,sigma_x,method,alpha,beta,gamma"),
        (
            "compare fixed-steps-16.csv --case hook.toml --tol 1e-2",
            "traces",
            "file,crack,end,max_distance,rms_distance,error",
        ),
    ] {
        let csv = printed(&format!("{arguments} --format csv"));
        let header = csv.lines().next().unwrap();
        assert!(format!("{header},").starts_with(&format!("{columns},")), "{arguments}: {header}");
        let record = &list(arguments, key)[0];
        for column in columns.split(',') {
            let found = record.get(column).or(record["points"][0].get(column));
            assert!(found.is_some(), "{arguments}: {column}");
        }
    }
}

#[test]
fn every_released_flag_is_still_offered() {
    let common = "-H --gap -S --offset -a --half-length --sigma-x --sigma-y --tol --format --plot \
                  --threads";
    for (name, own) in [
        ("path", "--length --method"),
        ("sweep", "--length --method"),
        ("tips", "--sigma-xy --pressure"),
        ("grow", "--sigma-xy --pressure --length --law --exponent --all-tips --at --toughness"),
        ("compare", "--sigma-xy --pressure --case --law --exponent --all-tips --fail-above"),
        (
            "field",
            "--sigma-xy --pressure --point --grid --window --young --poisson --plane --component",
        ),
    ] {
        let help = printed(&format!("{name} --help"));
        for flag in common.split(' ').chain(own.split(' ')) {
            assert!(help.split([' ', ',', '\n']).any(|word| word == flag), "{name} {flag}");
        }
    }
}

#[test]
fn the_tips_of_the_map() {
    let tips = list("tips map.csv --sigma-y 50 --tol 1e-7", "tips");
    assert_eq!(tips.len(), 18);
    assert!(tips[1]["crack"] == 0 && tips[1]["end"] == "end" && tips[1]["id"] == "A");
    for (tip, values, higher) in [
        (1, [34.0, 14.0, 392.880_951, -60.385_746], [-62.486_965, 43.557_715, -2.432_323]),
        (6, [27.0, 38.0, 222.672_328, 129.018_914], [-25.220_258, 13.078_794, 13.688_623]),
        (13, [83.0, 46.0, 19.579_115, 23.218_182], [53.551_037, 3.643_870, -1.983_052]),
    ] {
        assert_values(&tips[tip], ["x", "y", "k_i", "k_ii"], values, 1e-7 * 393.0);
        assert_values(&tips[tip], ["t", "b_i", "b_ii"], higher, 1e-3);
    }
}

#[test]
fn the_ends_of_the_paths() {
    for (name, length, count, tip, stop, place, k_i, load_factor) in [
        ("hook", 1.6, 2, 0, "length", [1.6, 1.549_904, 0.272_888], 0.513_044, 3.909_745),
        ("echelon", 1.0, 8, 3, "length", [1.0, 0.518_744, -0.017_791], 2.594_975, 0.546_891),
        ("fatigue", 6.0, 4, 2, "ended", [3.579_036, 2.569_205, 2.366_196], 383.322, 2.023_064),
        ("pressurised", 16.0, 4, 1, "length", [16.0, 18.449_75, -8.044_27], 30.332, 0.446_978),
    ] {
        let tips = list(&format!("grow {name}.toml --tol 1e-3"), "tips");
        assert!(tips.len() == count && tips[tip]["stop"] == stop, "{name}");
        let last = tips[tip]["points"].as_array().unwrap().last().unwrap();
        assert_values(last, ["s", "x", "y"], place, 1e-3 * length);
        // The tolerance bounds only the position. K changes several times as fast beside a crack.
        assert_values(last, ["k_i"], [k_i], 1e-2 * k_i);
        assert_values(last, ["load_factor"], [load_factor], 1e-2 * load_factor);
    }
}

#[test]
fn the_field_the_methods_and_a_comparison() {
    let point = &list("field fatigue.toml --point 3,1.5 --tol 1e-7", "points")[0];
    let stress = [15.653_493, 124.882_925, 11.693_230];
    assert_values(point, ["sigma_xx", "sigma_yy", "sigma_xy"], stress, 1e-7 * 125.0);
    assert_values(point, ["u_x", "u_y"], [-0.002_183_611_9, 0.001_987_850_8], 2e-9);

    let paths = list("path -H 2 -S 3.2", "paths");
    for (path, (method, constants)) in paths.iter().zip([
        ("I", [0.041_975_365, -0.045_339_084, 0.080_502_051]),
        ("II", [0.041_975_365, -0.051_404_843, 0.086_932_962]),
        ("III", [0.045_354_633, -0.054_396_383, 0.081_369_530]),
    ]) {
        assert_eq!(path["method"], method);
        assert_values(path, ["alpha", "beta", "gamma"], constants, 1e-6);
    }
    assert_values(&paths[3]["points"][48], ["x", "y"], [0.096, 0.003_313_843], 1e-7);
    let rows = list("sweep -H 5 -S 1:15:3", "rows");
    assert_values(&rows[2], ["gap", "offset", "alpha"], [5.0, 15.0, 0.006_399_286], 1e-6);

    let fit = &list("compare fixed-steps-16.csv -H 1 -S 0.5 --tol 1e-4", "traces")[0];
    assert_values(fit, ["max_distance", "rms_distance"], [0.024_041, 0.011_505], 1.6e-4);
}

#[test]
fn exit_codes_and_figures() {
    for (arguments, code) in [
        ("compare fixed-steps-16.csv -H 1 -S 0.5 --tol 1e-3 --fail-above 0.01", 1),
        ("tips -H 0 -S 0", 2),
        ("tips missing.toml", 2),
    ] {
        assert_eq!(command(arguments).output().unwrap().status.code(), Some(code), "{arguments}");
    }
    let folder = tempfile::tempdir().unwrap();
    let figure = folder.path().join("map.svg");
    assert!(command("tips map.csv --plot").arg(&figure).output().unwrap().status.success());
    assert!(std::fs::read_to_string(figure).unwrap().contains("<svg"));
}

//! Ctrl-C.

use crate::support::Folder;
use serde_json::Value;
use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

#[test]
fn an_interrupted_growth_prints_and_draws_what_it_has() {
    // Hundreds of tips to eight digits take far longer than a signal takes to arrive.
    let row = |i: i32| {
        format!(
            "{0},{1},{2},{3}\n",
            3 * (i % 15),
            2 * (i / 15),
            3 * (i % 15) + 2,
            f64::from(2 * (i / 15)) + 0.3 * f64::from(i).sin()
        )
    };
    let folder = Folder::with(&[("map.csv", &String::from_iter((0..225).map(row)))]);
    let line =
        "grow map.csv --law equal --length 5 --tol 1e-8 --exponent 2 --format json --plot a.svg";
    let mut command = folder.command(line);
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // The warning about `--exponent` comes once the map has been read, just before growth starts.
    let mut messages = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
    assert!(messages.any(|message| message.contains("--exponent")));
    std::thread::sleep(std::time::Duration::from_millis(500));
    assert!(
        Command::new("sh")
            .args(["-c", &format!("kill -INT {}", child.id())])
            .status()
            .unwrap()
            .success()
    );
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(130));
    assert!(messages.last().unwrap().starts_with("error: interrupted"));
    let result: Value = serde_json::from_slice(&output.stdout).unwrap();
    let tips = result["tips"].as_array().unwrap();
    assert!(tips.len() == 450 && tips.iter().any(|tip| tip["stop"] == "interrupted"));
    assert!(folder.path("a.svg").exists());
}

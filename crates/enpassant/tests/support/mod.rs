//! Runs the command as a user would, in a folder of its own.

use enpassant::Example;
use serde_json::Value;
use std::fs::File;
use std::path::PathBuf;
use std::process::Command;
use tempfile::TempDir;

pub(crate) struct Folder(TempDir);

#[derive(Debug)]
pub(crate) struct Run {
    pub(crate) code: i32,
    pub(crate) out: String,
    pub(crate) err: String,
}

impl Folder {
    /// A new folder with these files in it, each a name and a text.
    pub(crate) fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(TempDir::new().unwrap());
        for (name, text) in files {
            std::fs::write(folder.path(name), text).unwrap();
        }
        folder
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_enpassant"));
        command.args(arguments.split_whitespace()).current_dir(self.path(""));
        command
    }

    /// A new folder with these bundled examples in it, under their file names.
    pub(crate) fn with_examples(names: &[&str]) -> Self {
        let examples = names.iter().map(|name| Example::named(name).unwrap());
        Self::with(&Vec::from_iter(examples.map(|example| (example.file_name(), example.text()))))
    }

    /// No run may panic or print a number that is not finite. As in a shell, the arguments may end
    /// with `< FILE` or `> FILE`.
    pub(crate) fn run(&self, arguments: &str) -> Run {
        if let Some((arguments, file)) = arguments.split_once(" > ") {
            let run = self.run(arguments);
            std::fs::write(self.path(file.trim()), &run.out).unwrap();
            return run;
        }
        let output = match arguments.split_once(" < ") {
            Some((arguments, file)) => {
                self.command(arguments).stdin(File::open(self.path(file)).unwrap()).output()
            }
            None => self.command(arguments).output(),
        };
        let output = output.unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|b| String::from_utf8(b).unwrap());
        for word in format!("{out} {err}").split(|c: char| !c.is_alphabetic()) {
            assert!(!["NaN", "inf", "panicked"].contains(&word), "{arguments}: {out}{err}");
        }
        Run { code: output.status.code().unwrap(), out, err }
    }

    /// The list under `key` in the JSON of a run that succeeds.
    pub(crate) fn json(&self, arguments: &str, key: &str) -> Vec<Value> {
        let run = self.run(&format!("{arguments} --format json"));
        assert_eq!(run.code, 0, "{arguments}: {}", run.err);
        run.list(key)
    }
}

impl Run {
    #[track_caller]
    pub(crate) fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("no JSON in {self:?}"))
    }

    #[track_caller]
    pub(crate) fn list(&self, key: &str) -> Vec<Value> {
        self.json()[key].as_array().unwrap().clone()
    }
}

#[track_caller]
pub(crate) fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is not a number"))
}

/// Asserts that each key of `record` has its expected value.
#[track_caller]
pub(crate) fn assert_near(record: &Value, expected: &[(&str, f64)], tolerance: f64) {
    for (key, value) in expected {
        let found = number(&record[key]);
        approx::assert_abs_diff_eq!(found, value, epsilon = tolerance);
    }
}

/// The last point of a path.
pub(crate) fn last(path: &Value) -> &Value {
    path["points"].as_array().unwrap().last().unwrap()
}

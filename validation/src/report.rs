//! The report that opens in a browser.

use crate::{Outcome, Result, Table};
use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

const HEAD: &str = r#"<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>enpassant validation</title>
<style>
body { font: 16px/1.45 system-ui, sans-serif; max-width: 72em; margin: 2em auto; padding: 0 1em; }
table { border-collapse: collapse; margin: 1em 0; font-variant-numeric: tabular-nums; }
th, td { padding: 0.15em 0.6em; text-align: right; border-bottom: 1px solid #ddd; }
img { max-width: 100%; }
h2 { margin-top: 2em; }
.failed { color: #b00020; font-weight: bold; }
</style>
<h1>enpassant validation</h1>
"#;

/// Writes `index.html` and an SVG of every figure into `folder`, and gives the page's path.
pub fn write_report(outcomes: &[Outcome], folder: &Path) -> Result<PathBuf> {
    fs::create_dir_all(folder)?;
    let mut page = HEAD.to_owned();
    let failed = outcomes.iter().filter(|outcome| !outcome.passed()).count();
    writeln!(page, "<p>{} studies and cases ran, and {failed} failed.</p><nav>", outcomes.len())?;
    for (index, outcome) in outcomes.iter().enumerate() {
        if outcome.findings.figure.is_some() || !outcome.passed() {
            let (class, name) = (class(outcome.passed()), escape(&outcome.name));
            writeln!(page, r##"<a class="{class}" href="#part-{index}">{name}</a> ·"##)?;
        }
    }
    page.push_str("</nav>\n");
    for (index, outcome) in outcomes.iter().enumerate() {
        write_section(&mut page, index, outcome)?;
        if let Some(figure) = &outcome.findings.figure {
            fs::write(folder.join(format!("{}.svg", outcome.name)), figure.svg())?;
        }
    }
    let path = folder.join("index.html");
    fs::write(&path, page)?;
    Ok(path)
}

fn write_section(page: &mut String, index: usize, outcome: &Outcome) -> std::fmt::Result {
    let (name, findings) = (escape(&outcome.name), &outcome.findings);
    writeln!(page, r#"<h2 id="part-{index}" class="{}">{name}</h2>"#, class(outcome.passed()))?;
    writeln!(page, "<p>{}</p>", escape(&findings.about))?;
    for table in &findings.tables {
        write_table(page, table)?;
    }
    if findings.figure.is_some() {
        writeln!(page, r#"<img src="{name}.svg" alt="The figure of the study {name}">"#)?;
    }
    page.push_str("<ul>\n");
    for (passed, line) in outcome.lines() {
        writeln!(page, r#"<li class="{0}">{0}: {1}</li>"#, class(passed), escape(&line))?;
    }
    page.write_str("</ul>\n")
}

fn write_table(page: &mut String, table: &Table) -> std::fmt::Result {
    page.push_str("<table>\n");
    let rows = table.rows.iter().map(|row| ("td", row));
    for (tag, row) in std::iter::once(("th", &table.header)).chain(rows) {
        page.push_str("<tr>");
        row.iter().try_for_each(|cell| write!(page, "<{tag}>{}</{tag}>", escape(cell)))?;
        page.push_str("</tr>\n");
    }
    page.push_str("</table>\n");
    table.notes.iter().try_for_each(|note| writeln!(page, "<p>{}</p>", escape(note)))
}

const fn class(passed: bool) -> &'static str {
    if passed { "ok" } else { "failed" }
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

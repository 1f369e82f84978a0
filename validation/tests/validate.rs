//! The checks of `cargo xtask validate`, and a snapshot of every study's tables.

use validation::{Outcome, reference_data, run};

#[test]
fn every_study_and_reference_case_holds() {
    let outcomes = run(&reference_data(), None).unwrap();
    let failures: Vec<String> = outcomes.iter().flat_map(Outcome::failures).collect();
    failures.iter().for_each(|failure| eprintln!("{failure}"));
    for outcome in outcomes.iter().filter(|outcome| !outcome.findings.tables.is_empty()) {
        let tables = outcome.findings.tables.iter().map(|table| table.reproducible().to_string());
        let text = tables.collect::<Vec<_>>().join("\n");
        insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
            insta::assert_snapshot!(outcome.name.as_str(), text);
        });
    }
    assert!(failures.is_empty(), "{} checks failed: see above", failures.len());
}

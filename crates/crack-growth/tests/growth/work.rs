//! What a growth costs, and that threads change nothing.

use crate::{TENSION, converged, inner_tips, pair, unequal};
use crack_growth::{Law, Plan, grow_with_progress};
use rayon::ThreadPoolBuilder;

const FATIGUE: Law = Law::Power { exponent: 4.0 };

#[test]
fn counts_of_work_stay_as_they_are() {
    let problems = [
        ("hook", pair(1.0, 0.5), inner_tips(1.6), 1e-3),
        ("hook", pair(1.0, 0.5), inner_tips(1.6), 1e-6),
        ("power", unequal(), Plan::new(0.5).law(FATIGUE), 1e-4),
        ("critical", unequal(), Plan::new(0.5), 1e-4),
    ];
    let lines = problems.map(|(name, cracks, plan, relative)| {
        format!("{name} to {relative:e}: {:?}", converged(&cracks, &TENSION, plan, relative).work)
    });
    insta::assert_snapshot!(lines.join("\n"));
}

#[test]
fn no_digit_depends_on_the_number_of_threads() {
    for law in [FATIGUE, Law::Critical] {
        let [one, three] = [1, 3].map(|threads| {
            let pool = ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| converged(&unequal(), &TENSION, Plan::new(0.4).law(law), 1e-3))
        });
        assert!(one == three);
    }
}

#[test]
fn progress_rises_to_one() {
    let mut shares = Vec::new();
    grow_with_progress(&pair(1.0, 0.5), &TENSION, &inner_tips(1.0), &mut |share| {
        shares.push(share)
    })
    .unwrap();
    assert!(shares.len() > 4 && shares.is_sorted() && shares.last() == Some(&1.0), "{shares:?}");
}

//! The functions of the `enpassant` library.

use crate::{ROOT_PI, TENSION, assert_near, griffith, pair, tolerance};
use enpassant::*;
use std::sync::atomic::{AtomicBool, Ordering};

#[test]
fn tips_fields_and_openings() {
    let (cracks, tolerance) = ([griffith()], tolerance(1e-8));
    let plain = tips(&cracks, &TENSION, tolerance).unwrap();
    assert_near(plain.tips[0].williams.k_i, ROOT_PI, 2e-8);
    assert_eq!(tips_with_progress(&cracks, &TENSION, tolerance, &mut |_| {}), Ok(plain));
    let inner = pair_tips(&pair(2.0, 3.2), &TENSION, tolerance).unwrap().tips[1].williams;
    assert_near(-2.0 * inner.k_ii / inner.k_i, 0.041_975_365, 1e-7);

    let between = [Point::new(0.5, 0.25)];
    let field = field(&pair(1.0, 0.5).cracks(), &TENSION, None, &between, tolerance).unwrap();
    assert_near(field.samples[0].unwrap().stress.yy, 1.854_411, 1e-6);
    let material = Material::new(4.0, 0.0, Plane::Strain).unwrap();
    let openings = opening(&cracks, &TENSION, material, 0, &[0.4], tolerance).unwrap();
    assert_near(openings.points[0].normal, 0.8, 1e-8);
}

#[test]
fn paths_and_sweeps() {
    let options = PathOptions::default().methods([Method::II]).length(0.1);
    let options = options.tolerance(tolerance(1e-8));
    let paths = path(&pair(5.0, 8.0), &TENSION, &options).unwrap();
    assert_near(paths.paths[0].constants.unwrap().alpha, 0.013_053_752, 1e-8);

    let offsets = Steps::new(1.0, 15.0, 3).unwrap();
    assert_eq!((offsets.count(), offsets.values()), (3, vec![1.0, 8.0, 15.0]));
    let plan = Sweep::new(5.0, offsets).half_length(1.0).load(TENSION).sigma_x(Steps::from(0.0));
    let plan = plan.options(options);
    let result = sweep(&plan).unwrap();
    assert_eq!(result.rows().len(), 3);
    assert_near(
        result.rows().clone().nth(1).unwrap().constants.unwrap().beta,
        -0.015_719_894,
        1e-8,
    );
    let reported = AtomicBool::new(false);
    assert_eq!(
        sweep_with_progress(&plan, &|_| reported.store(true, Ordering::Relaxed)),
        Ok(result)
    );
    assert!(reported.into_inner());

    let names = Vec::from_iter(Method::ALL.iter().map(|method| method.name()));
    assert_eq!(names, ["I", "II", "III", "III-matched", "III-asymptotic", "reference"]);
    assert_eq!(
        ("reference".parse(), "IV".parse()),
        (Ok(Method::Reference), Err::<Method, _>(Error::UnknownMethod))
    );
}

#[test]
fn growth_and_comparison() {
    let cracks = pair(5.0, 6.0).cracks();
    let plan = Plan::new(0.1).tips(Pair::INNER_TIPS).law(Law::Equal);
    let growth = grow(&cracks, &TENSION, &plan).unwrap();
    assert_near(growth.paths[0].points.last().unwrap().position.im, 0.000_898_28, 2e-7);
    assert_eq!(grow_with_progress(&cracks, &TENSION, &plan, &mut |_| {}), Ok(growth));

    // A straight trace is off by the deflection of the true path.
    let traces = [vec![Point::ZERO, Point::from(0.1)]];
    for comparison in [
        compare(&cracks, &TENSION, &plan, &traces),
        compare_with_progress(&cracks, &TENSION, &plan, &traces, &mut |_| {}),
    ] {
        let fit = &comparison.unwrap().traces[0];
        assert_eq!(fit.tip, Pair::INNER_TIPS[0]);
        assert_near(fit.max_distance, 0.000_898_28, 1e-6);
    }
    let empty = compare(&cracks, &TENSION, &plan, &[vec![]]);
    assert_eq!(empty.err(), Some(Error::EmptyTrace { trace: 0 }));
}

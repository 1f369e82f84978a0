//! Grows a pair, and finds the field and the opening of the grown cracks.

use enpassant::{Law, Load, Material, Pair, Plan, Plane, Point, Status, Tolerance};

fn main() -> Result<(), enpassant::Error> {
    let (cracks, load) = (Pair::new(1.0, 0.5, 1.0)?.cracks(), Load::tension(1.0));
    let plan = Plan::new(0.4).tips(Pair::INNER_TIPS).law(Law::Equal);
    let growth = enpassant::grow(&cracks, &load, &plan)?;
    assert_eq!(growth.status, Status::Converged);

    // Grown cracks are cracks like any others.
    let (grown, tolerance) = (&growth.cracks, Tolerance::default());
    let steel = Material::new(210e3, 0.3, Plane::Strain)?;
    let field = enpassant::field(grown, &load, Some(steel), &[Point::new(0.5, 0.25)], tolerance)?;
    let opening = enpassant::opening(grown, &load, steel, 0, &[1.0], tolerance)?;
    println!("{:?}\n{:?}", field.samples[0], opening.points[0]);
    Ok(())
}

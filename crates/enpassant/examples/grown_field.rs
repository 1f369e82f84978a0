//! Grows a crack from the edge of a gripped plate, and finds the field of the grown plate.

use enpassant::{Crack, Hole, Material, Plan, Plane, Plate, PlateEdge, Point, Shape, Side};
use enpassant::{Status, Tolerance};

fn main() -> Result<(), enpassant::Error> {
    let plate = Plate::builder()
        .outline(Shape::rectangle(0.0, 0.0, 40.0, 60.0))
        .hole(Hole::new(Shape::circle([25.0, 22.0], 4.0)))
        .edge(PlateEdge::side(Side::Bottom).with_u_x(0.0).with_u_y(0.0))
        .edge(PlateEdge::side(Side::Top).with_u_x(0.0).with_u_y(0.05))
        .crack(Crack::polyline(&[[0.0, 30.0], [10.0, 30.0]])?)
        .material(Material::new(210e3, 0.3, Plane::Strain)?)
        .build()?;
    let tolerance = Tolerance::new(1e-4)?;
    let grown = plate.grow(&Plan::new(8.0).tolerance(tolerance))?;
    assert_eq!(grown.growth.status, Status::Converged);

    // A grown plate is a plate like any other.
    let tips = grown.plate.tips(tolerance)?;
    let field = grown.plate.field(&[Point::new(25.0, 28.0)], tolerance)?;
    let mouth = grown.plate.opening(&[(0, 0.0)], tolerance)?;
    println!("{:?}\n{:?}\n{:?}", tips.reactions, field.samples[0], mouth.points[0]);
    Ok(())
}

//! Seeded irregular plates.

use elastic_core::{Crack, Load, Material, Plane, Point};
use plate_graph::{Corner, Force, Hole, PlateEdge, Setup, Shape};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::f64::consts::TAU;

pub(crate) fn xy(point: Point) -> [f64; 2] {
    [point.re, point.im]
}

pub(crate) fn point([x, y]: [f64; 2]) -> Point {
    Point::new(x, y)
}

pub(crate) fn line(points: &[Point]) -> Crack {
    Crack::polyline(&Vec::from_iter(points.iter().copied().map(xy))).unwrap()
}

/// Random numbers for one plate.
pub(crate) struct Dice(ChaCha8Rng);

impl Dice {
    pub(crate) fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    pub(crate) fn between(&mut self, low: f64, high: f64) -> f64 {
        self.0.random_range(low..high)
    }

    /// A point within `reach` of (x, y) in each coordinate.
    pub(crate) fn near(&mut self, x: f64, y: f64, reach: f64) -> Point {
        Point::new(x + self.between(-reach, reach), y + self.between(-reach, reach))
    }

    fn load(&mut self) -> Load {
        let load = Load::new(self.between(0.0, 1.0), 1.0, self.between(-0.4, 0.4));
        load.with_pressure(self.between(0.0, 0.5))
    }
}

/// Wavy traces that cross and abut, and an arc through them, in an infinite plate.
pub(crate) fn network(seed: u64) -> Setup {
    let mut dice = Dice::new(seed);
    let mut cracks = random_plates::network(7, seed).unwrap();
    let (center, from) = (xy(dice.near(1.0, 1.0, 0.3)), dice.between(0.0, TAU));
    cracks.push(Crack::arc(center, dice.between(0.5, 0.9), from, from + 3.0).unwrap());
    Setup::new(cracks, dice.load())
}

/// The corners of a plate of about 6 × 4, from its lower left. Its right side is an arc, and the
/// last corner is re-entrant.
fn corners(dice: &mut Dice) -> Vec<Corner> {
    let places = [(-3.0, -2.0), (3.0, -2.0), (3.0, 2.0), (-3.0, 2.0), (-2.3, 0.9)];
    let mut corners = places.map(|(x, y)| Corner::new(xy(dice.near(x, y, 0.2))));
    corners[1].turn = dice.between(0.3, 1.0);
    corners.into()
}

/// A plate with a round hole and a triangular one, under the stress of its load. Crack 0 starts on
/// the outline, crack 1 on the round hole, and crack 2 is an arc across crack 0.
pub(crate) fn specimen(seed: u64) -> Setup {
    let mut dice = Dice::new(seed);
    let outline = Shape::Corners(corners(&mut dice));
    let (center, radius) = (dice.near(1.8, 0.0, 0.2), dice.between(0.3, 0.5));
    let triangle = [(-0.8, 1.0), (0.2, 1.0), (-0.3, 1.5)].map(|(x, y)| xy(dice.near(x, y, 0.1)));
    let cracks = vec![
        line(&[(-3.5, -0.7), (-2.0, -0.4), (-0.6, -0.6)].map(|(x, y)| dice.near(x, y, 0.15))),
        line(&[center, center + Point::from_polar(dice.between(0.9, 1.4), dice.between(2.6, 3.8))]),
        Crack::arc(xy(dice.near(-2.0, -0.5, 0.1)), 0.7, -1.0, dice.between(0.7, 1.1)).unwrap(),
    ];
    let round = Hole::new(Shape::circle(xy(center), radius)).with_pressure(dice.between(0.0, 1.0));
    Setup {
        outline: Some(outline),
        holes: vec![round, Hole::new(Shape::polygon(&triangle))],
        material: Some(Material::new(100.0, dice.between(0.1, 0.45), Plane::Strain).unwrap()),
        ..Setup::new(cracks, dice.load())
    }
}

pub(crate) fn corner(setup: &Setup, number: usize) -> [f64; 2] {
    let Some(Shape::Corners(corners)) = &setup.outline else { panic!("it has no corners") };
    corners[number].point
}

/// The same plate with no load, held at its bottom and pulled at its top by rigid grips.
pub(crate) fn gripped(seed: u64) -> Setup {
    let mut setup = Setup { load: Load::default(), ..specimen(seed) };
    setup.holes[0].pressure = 0.0;
    let grip = |from, to| PlateEdge::between(corner(&setup, from), corner(&setup, to));
    setup.edges =
        vec![grip(0, 1).with_u_x(0.0).with_u_y(0.0), grip(2, 3).with_u_x(0.01).with_u_y(0.05)];
    setup
}

/// The same plate held at its bottom and its triangular hole, with a pin in its round hole, a linear
/// traction on its top, and a point force at a corner.
pub(crate) fn loaded(seed: u64) -> Setup {
    let (mut setup, mut dice) = (gripped(seed), Dice::new(!seed));
    let mut pull = || xy(dice.near(0.0, 1.0, 0.5));
    let top = PlateEdge::between(corner(&setup, 2), corner(&setup, 3));
    setup.edges[1] = top.with_linear_traction(pull(), pull());
    setup.forces = vec![Force::new(corner(&setup, 3), pull())];
    setup.holes[0].force = Some(pull());
    setup.holes[1] = setup.holes[1].clone().with_u_x(0.0).with_u_y(0.02);
    setup
}

/// Two plates of each kind, each with the words that name it.
pub(crate) fn all() -> Vec<(String, Setup)> {
    type Kind = (&'static str, fn(u64) -> Setup);
    let kinds: [Kind; 4] =
        [("network", network), ("specimen", specimen), ("gripped", gripped), ("loaded", loaded)];
    let seeded = kinds.into_iter().cycle().zip(0..2 * kinds.len() as u64);
    seeded.map(|((name, make), seed)| (format!("{name}({seed})"), make(seed))).collect()
}

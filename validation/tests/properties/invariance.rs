//! Changes to the description of a plate that must not change its results.

use crate::plates::{self, Dice, point, xy};
use crate::results::{TOLERANCE, assert_alike, assert_same_tips, size, solve};
use elastic_core::{Crack, Load, Material, Plane, Point};
use plate_graph::{Corner, Setup, Shape, Stretch};

/// The map z → scale·(z − origin), with all stresses multiplied by `stress`.
#[derive(Clone, Copy)]
struct Similarity {
    origin: Point,
    scale: Point,
    stress: f64,
}

impl Similarity {
    const NONE: Self = Self { origin: Point::ZERO, scale: Point::ONE, stress: 1.0 };

    fn place(self, at: [f64; 2]) -> [f64; 2] {
        xy(self.scale * (point(at) - self.origin))
    }

    fn force(self, force: [f64; 2]) -> [f64; 2] {
        xy(self.stress * self.scale * point(force))
    }

    fn traction(self, traction: [f64; 2]) -> [f64; 2] {
        xy(point(self.force(traction)) / self.scale.norm())
    }

    fn displacement(self, u_x: Option<f64>, u_y: Option<f64>) -> (Option<f64>, Option<f64>) {
        u_x.zip(u_y).map(|(x, y)| self.scale * Point::new(x, y)).map(|u| (u.re, u.im)).unzip()
    }

    fn shape(self, shape: &Shape) -> Shape {
        match shape {
            Shape::Circle { center, radius } => {
                Shape::circle(self.place(*center), radius * self.scale.norm())
            }
            Shape::Corners(corners) => Shape::Corners(
                corners.iter().map(|c| Corner::arc(self.place(c.point), c.turn)).collect(),
            ),
            _ => unreachable!("a rectangle cannot be turned"),
        }
    }

    fn of(self, setup: &Setup) -> Setup {
        let mut new = setup.clone();
        new.cracks =
            setup.cracks.iter().map(|crack| crack.mapped(self.origin, self.scale)).collect();
        new.load = setup.load.rotated(self.scale.arg()).scaled(self.stress);
        new.outline = setup.outline.as_ref().map(|shape| self.shape(shape));
        new.material = setup.material.map(|old| {
            let poisson = 0.25 * (3.0 - old.kolosov());
            let young = 2.0 * (1.0 + poisson) * old.shear_modulus();
            Material::new(self.stress * young, poisson, Plane::Strain).unwrap()
        });
        for hole in &mut new.holes {
            hole.shape = self.shape(&hole.shape);
            hole.pressure *= self.stress;
            hole.force = hole.force.map(|force| self.force(force));
            (hole.u_x, hole.u_y) = self.displacement(hole.u_x, hole.u_y);
        }
        for edge in &mut new.edges {
            if let Stretch::Between { from, to } = edge.stretch {
                edge.stretch = Stretch::Between { from: self.place(from), to: self.place(to) };
            }
            edge.traction = edge.traction.map(|traction| self.traction(traction));
            edge.traction_to = edge.traction_to.map(|traction| self.traction(traction));
            (edge.u_x, edge.u_y) = self.displacement(edge.u_x, edge.u_y);
        }
        for force in &mut new.forces {
            (force.at, force.value) = (self.place(force.at), self.force(force.value));
        }
        new
    }
}

fn assert_similar(draw: impl Fn(&mut Dice) -> Similarity) {
    let mut dice = Dice::new(1);
    for (name, setup) in plates::all() {
        let map = draw(&mut dice);
        let (old, new) = (solve(&setup), solve(&map.of(&setup)));
        let factor = map.stress * map.scale.norm().sqrt();
        assert_alike(&name, [&old, &new], |at| point(map.place(xy(at))), factor);
        let largest = new.reactions.iter().map(|one| one.force.norm()).fold(0.0, f64::max);
        for (old, new) in old.reactions.iter().zip(&new.reactions) {
            let change = size(new.force - point(map.force(xy(old.force)))) / largest;
            assert!(change <= 3.0 * TOLERANCE, "{name}: a reaction changes by {change:e}");
        }
    }
}

#[test]
fn units_change_nothing() {
    assert_similar(|dice| {
        let [length, stress] = [(); 2].map(|()| 10_f64.powf(dice.between(-9.0, 9.0)));
        Similarity { scale: length.into(), stress, ..Similarity::NONE }
    });
}

#[test]
fn the_origin_changes_nothing() {
    assert_similar(|dice| Similarity { origin: dice.near(0.0, 0.0, 1e6), ..Similarity::NONE });
}

#[test]
fn a_rotation_changes_nothing() {
    assert_similar(|dice| Similarity {
        scale: Point::cis(dice.between(0.1, 6.0)),
        ..Similarity::NONE
    });
}

#[test]
fn the_order_of_the_entries_changes_nothing() {
    for (name, setup) in plates::all() {
        let mut other = setup.clone();
        other.cracks.reverse();
        other.holes.reverse();
        other.edges.reverse();
        assert_same_tips(&name, &setup, &other);
    }
}

#[test]
fn the_direction_of_a_crack_changes_nothing() {
    for (name, setup) in plates::all() {
        let mut other = setup.clone();
        other.cracks.iter_mut().step_by(2).for_each(|crack| *crack = crack.reversed());
        assert_same_tips(&name, &setup, &other);
    }
}

#[test]
fn cutting_each_crack_into_two_that_touch_changes_nothing() {
    let mut dice = Dice::new(2);
    for (name, setup) in plates::all() {
        let halves = |crack: &Crack| {
            // The last piece of each crack reaches into the plate with its second half.
            let (last, others) = crack.pieces().split_last().unwrap();
            let t = dice.between(0.6, 0.9);
            let first = others.iter().cloned().chain([last.part(0.0, t)]).collect();
            [first, vec![last.part(1.0, t)]].map(|pieces| Crack::from_pieces(pieces).unwrap())
        };
        let cracks = setup.cracks.iter().flat_map(halves).collect();
        assert_same_tips(&name, &setup, &Setup { cracks, ..setup.clone() });
    }
}

#[test]
fn a_pressure_gives_the_k_of_equal_biaxial_tension() {
    for seed in 10..13 {
        for mut pulled in [plates::network(seed), plates::specimen(seed)] {
            let mut pressed = pulled.clone();
            (pulled.load, pressed.load) =
                (Load::new(2.0, 2.0, 0.0), Load::default().with_pressure(2.0));
            pulled.holes.iter_mut().for_each(|hole| hole.pressure = 0.0);
            pressed.holes.iter_mut().for_each(|hole| hole.pressure = 2.0);
            assert_same_tips(&format!("seed {seed}"), &pulled, &pressed);
        }
    }
}

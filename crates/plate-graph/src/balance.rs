//! The rigid motions that the supports leave free, and the work of the loads on them.
//!
//! A body is a set of regions. A rigid motion m of it is free if it vanishes in every component
//! that is prescribed on its walls. The problem has a solution only if the loads do no work on it:
//!
//! ```text
//! W(m) = ∫ t·m ds + Σ P·m = 0,
//! ```
//!
//! where t is the traction of its walls and of the pressure in the cracks that bound it, and P is a
//! point force. A small W is the rounding of the user's numbers. The traction −W·m/∫|m|² ds on the
//! walls then cancels it, and is the least that does. The free motions are orthogonal in that
//! integral, so each is cancelled on its own.

use crate::geometry::{Bounds, Sets, nodes};
use crate::{Condition, Edge, Graph, RigidMotion, Wall};
use elastic_core::Point;

/// Work up to this share of the size of a body's loads is taken as the rounding of the input.
const ROUNDING: f64 = 1e-5;
/// Work below this share is the rounding of our own sums, and is left alone.
const NOISE: f64 = 1e-14;
/// A traction below this share of the plate's stresses is no load, but what rounding leaves of
/// σ·n on a free side.
const NO_LOAD: f64 = 1e-10;
/// Supports that lie on one line, to this share of the body's size, do not stop it from turning.
const ON_ONE_LINE: f64 = 1e-9;

/// The net load on a body that it would move.
pub(crate) struct NetLoad {
    pub(crate) force: Point,
    /// The moment about `center`, which is in the graph's frame.
    pub(crate) moment: f64,
    pub(crate) center: Point,
    /// The first crack that bounds the body.
    pub(crate) cut_by: Option<usize>,
}

/// The edges that bound a body, each with the side on which the body lies: 0 is the left.
type Rim = Vec<(usize, usize)>;

impl Graph {
    /// Finds the free motions of every region.
    pub(crate) fn find_free_motions(&mut self) {
        let alone: Vec<usize> = (0..self.regions.len()).collect();
        for (region, rim) in self.rims(&alone).iter().enumerate().skip(1) {
            self.regions[region].free_motions = self.free_motions(rim);
        }
    }

    /// Checks the balance of the whole plate and then of each of its pieces, and cancels what
    /// rounding leaves. Pieces that touch across a crack with contact are checked as one.
    pub(crate) fn balance(&mut self) -> Result<(), NetLoad> {
        let whole = self.bodies(|_| true);
        let pieces = self.bodies(|friction| friction.is_some());
        for (bodies, corrects) in [(whole, false), (pieces, true)] {
            let rims = self.rims(&bodies);
            // The unbounded body comes last, so that a loose piece is blamed for its own loads.
            for (body, rim) in rims.iter().enumerate().rev() {
                if !rim.is_empty() && self.regions[body].is_plate {
                    self.balance_body(rim, body == 0, corrects)?;
                }
            }
        }
        Ok(())
    }

    /// The least region of each region's body, where the cracks whose friction `binds` hold two
    /// regions together.
    fn bodies(&self, binds: impl Fn(Option<f64>) -> bool) -> Vec<usize> {
        let mut sets = Sets::new(self.regions.len());
        for edge in &self.edges {
            if matches!(edge.condition, Condition::Crack(faces) if binds(faces.friction)) {
                sets.unite(edge.regions[0], edge.regions[1]);
            }
        }
        (0..self.regions.len()).map(|region| sets.find(region)).collect()
    }

    fn rims(&self, bodies: &[usize]) -> Vec<Rim> {
        let mut rims = vec![Rim::new(); bodies.len()];
        for (number, edge) in self.edges.iter().enumerate() {
            let [left, right] = edge.regions.map(|region| bodies[region]);
            if left != right {
                rims[left].push((number, 0));
                rims[right].push((number, 1));
            }
        }
        rims
    }

    fn walls<'a>(&'a self, rim: &'a Rim) -> impl Iterator<Item = (&'a Edge, &'a Wall)> {
        rim.iter().filter_map(|&(edge, _)| match &self.edges[edge].condition {
            Condition::Wall(wall) => Some((&self.edges[edge], wall)),
            Condition::Crack(_) => None,
        })
    }

    /// The mean point of a body's walls, or of its whole rim if it has none.
    fn centroid(&self, rim: &Rim) -> Point {
        let has_walls = self.walls(rim).next().is_some();
        let edges = rim.iter().map(|&(edge, _)| &self.edges[edge]);
        let counted = edges.filter(|e| !has_walls || matches!(e.condition, Condition::Wall(_)));
        let (moment, length) = counted
            .flat_map(|edge| nodes(&edge.piece))
            .fold((Point::ZERO, 0.0), |(sum, length), (z, dz)| {
                (sum + z * dz.norm(), length + dz.norm())
            });
        moment / length
    }

    fn free_motions(&self, rim: &Rim) -> Vec<RigidMotion> {
        let [held_x, held_y] = [0, 1].map(|axis| {
            let mut held = self.walls(rim).filter(|(_, wall)| wall.held[axis].is_some()).peekable();
            held.peek().is_some().then(|| Bounds::of(held.map(|(edge, _)| &edge.piece)))
        });
        let bounds = Bounds::of(rim.iter().map(|&(edge, _)| &self.edges[edge].piece));
        // A turn keeps u_x = 0 only on the level line through its centre, and u_y on the upright.
        let mut center = self.centroid(rim);
        let mut spread: f64 = 0.0;
        if let Some(Bounds { low, high }) = held_x {
            (center.im, spread) = (0.5 * (low.im + high.im), spread.max(high.im - low.im));
        }
        if let Some(Bounds { low, high }) = held_y {
            (center.re, spread) = (0.5 * (low.re + high.re), spread.max(high.re - low.re));
        }
        let shift = |shift| RigidMotion { center, shift, turn: 0.0 };
        let turn = RigidMotion { center, shift: Point::ZERO, turn: 2.0 / bounds.diagonal() };
        let motions = [
            held_x.is_none().then(|| shift(Point::ONE)),
            held_y.is_none().then(|| shift(Point::I)),
            (spread <= ON_ONE_LINE * bounds.diagonal()).then_some(turn),
        ];
        motions.into_iter().flatten().collect()
    }

    /// The loads on a body, as forces at points. Those in a prescribed component are left out.
    fn loads(&self, rim: &Rim) -> Vec<(Point, Point)> {
        let mut loads = Vec::new();
        for &(edge, side) in rim {
            let Edge { piece, vertices, condition, .. } = &self.edges[edge];
            let outward = if side == 0 { -Point::I } else { Point::I };
            match condition {
                Condition::Crack(faces) if faces.pressure == 0.0 => {}
                Condition::Crack(faces) => {
                    loads.extend(nodes(piece).map(|(z, dz)| (z, -faces.pressure * outward * dz)));
                }
                Condition::Wall(wall) => {
                    loads.extend(nodes(piece).map(|(z, dz)| {
                        let t = wall.traction.at(z, outward * dz / dz.norm()) * dz.norm();
                        let free = |axis: usize, t| if wall.held[axis].is_some() { 0.0 } else { t };
                        (z, Point::new(free(0, t.re), free(1, t.im)))
                    }));
                    // A vertex of the outline has two walls, each of which takes half its force.
                    let ends = vertices.map(|vertex| &self.vertices[vertex]);
                    loads.extend(ends.map(|vertex| (vertex.point, 0.5 * vertex.force)));
                }
            }
        }
        loads
    }

    fn balance_body(&mut self, rim: &Rim, unbounded: bool, corrects: bool) -> Result<(), NetLoad> {
        let loads = self.loads(rim);
        let size: f64 = loads.iter().map(|(_, force)| force.norm()).sum();
        if size == 0.0 {
            return Ok(());
        }
        let perimeter: f64 = rim.iter().map(|&(edge, _)| self.edges[edge].piece.length()).sum();
        let allowed = ROUNDING * size + NO_LOAD * self.stress_scale * perimeter;
        // An infinite plate takes up a moment, whose displacement fades with distance.
        let motions = self.free_motions(rim).into_iter().filter(|m| !unbounded || m.turn == 0.0);
        let works: Vec<(RigidMotion, f64)> = motions
            .map(|m| (m, loads.iter().map(|(z, force)| (force * m.at(*z).conj()).re).sum()))
            .collect();
        if let Some((motion, _)) = works.iter().find(|(_, work)| work.abs() > allowed) {
            return Err(self.net_load(rim, &loads, motion.center, NO_LOAD * size));
        }
        for (motion, work) in works {
            if corrects && work.abs() > NOISE * size {
                self.cancel(rim, motion, work);
            }
        }
        Ok(())
    }

    /// Adds to a body's walls the traction in the shape of `motion` that does the work −`work`.
    fn cancel(&mut self, rim: &Rim, motion: RigidMotion, work: f64) {
        let points = self.walls(rim).flat_map(|(edge, _)| nodes(&edge.piece));
        let norm: f64 = points.map(|(z, dz)| motion.at(z).norm_sqr() * dz.norm()).sum();
        for &(edge, _) in rim {
            if let Condition::Wall(Wall { traction, .. }) = &mut self.edges[edge].condition {
                let factor = -work / norm;
                traction.uniform += factor * motion.at(traction.origin);
                traction.gradient[0] += factor * motion.turn * Point::I;
                traction.gradient[1] -= factor * motion.turn;
            }
        }
    }

    fn net_load(&self, rim: &Rim, loads: &[(Point, Point)], center: Point, noise: f64) -> NetLoad {
        let force: Point = loads.iter().map(|(_, force)| force).sum();
        let moment: f64 = loads.iter().map(|(z, force)| ((z - center).conj() * force).im).sum();
        let lever = loads.iter().map(|(z, _)| (z - center).norm()).fold(0.0, f64::max);
        let clean = |value: f64, noise: f64| if value.abs() > noise { value } else { 0.0 };
        let cracks = rim.iter().filter_map(|&(edge, _)| match self.edges[edge].condition {
            Condition::Crack(faces) => Some(faces.crack),
            Condition::Wall(_) => None,
        });
        NetLoad {
            force: Point::new(clean(force.re, noise), clean(force.im, noise)),
            moment: clean(moment, noise * lever),
            center: Point::new(
                clean(center.re, NO_LOAD * lever),
                clean(center.im, NO_LOAD * lever),
            ),
            cut_by: cracks.min(),
        }
    }
}

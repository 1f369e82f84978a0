//! Which loose pieces contact holds in place.
//!
//! Where faces press on each other, the pieces on the two sides cannot move apart, and where they
//! stick, not at all. A support does the same between a piece and the ground. The rigid motions that
//! all these leave are the ones that no result can tell.

use super::bearing::Reading;
use super::law::State;
use super::nodes::tangent;
use crate::density::Density;
use crate::lanes::modulus;
use crate::panel::Panel;
use crate::scales::Scales;
use elastic_core::Point;
use faer::{Mat, Side};
use petgraph::unionfind::UnionFind;
use plate_graph::{Condition, Graph, RigidMotion};
use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

/// Faces press on each other if the mean pressure on their edge is this many times the planned
/// error of the stress. A piece that merely touches is free to leave.
const PRESSED: f64 = 1.0;
/// A node is a stop if it bears this share of the force on its edge.
const SHARE_OF_EDGE: f64 = 1e-3;
/// A motion is free if the stops resist it less than this share of the firmest.
const FREE: f64 = 1e-11;
/// Two motions of unit size are the same if they differ by less than this.
const SAME: f64 = 1e-5;
/// If sticking leaves more bodies than this, they all count as loose.
const MOST_BODIES: usize = 400;

/// Two regions have the same displacement at `point` in this `direction`.
#[derive(Debug, Clone, Copy)]
struct Stop {
    regions: [usize; 2],
    point: Point,
    direction: Point,
}

/// The `graph` as the contact of a solution holds it. Edges name one region for all that move as
/// one, and regions have only the motions that are still free.
pub(crate) fn as_held<'a>(graph: &'a Graph, density: &Density) -> Cow<'a, Graph> {
    if density.bearing.is_none()
        || graph.regions.iter().all(|region| region.free_motions.is_empty())
    {
        return Cow::Borrowed(graph);
    }
    let mut sets = UnionFind::new(graph.regions.len());
    let stops = stops(graph, density, &mut sets);
    let freedom = Freedom::new(graph, &stops, &sets);
    let outline = graph
        .edges
        .iter()
        .filter(|edge| matches!(edge.condition, Condition::Wall(wall) if wall.hole.is_none()));
    let outline: BTreeSet<usize> = outline.map(|edge| edge.regions[0]).collect();
    let plates = (1..graph.regions.len()).filter(|&region| graph.regions[region].is_plate);
    let cracks = graph.edges.iter().filter(|edge| matches!(edge.condition, Condition::Crack(_)));
    let mut held = graph.clone();
    let pairs: BTreeSet<[usize; 2]> =
        cracks.map(|edge| edge.regions).chain(plates.map(|region| [0, region])).collect();
    let bodies = sets.clone();
    for pair in
        pairs.into_iter().filter(|pair| freedom.move_as_one(pair.map(|region| bodies.find(region))))
    {
        sets.union(pair[0], pair[1]);
    }
    let first = outline
        .first()
        .copied()
        .filter(|&first| outline.iter().all(|&other| sets.equiv(first, other)));
    for (number, region) in held.regions.iter_mut().enumerate() {
        if sets.equiv(number, 0) || first.is_some_and(|first| sets.equiv(number, first)) {
            region.free_motions.clear();
        }
    }
    if let Some(first) = first.filter(|&first| !sets.equiv(first, 0)) {
        held.regions[sets.find(first)].free_motions = freedom.motions(bodies.find(first));
    }
    held.edges
        .iter_mut()
        .for_each(|edge| edge.regions = edge.regions.map(|region| sets.find(region)));
    Cow::Owned(held)
}

/// All stops. Regions that stick to each other at two points are joined in `sets`, and those that
/// supports hold are joined to the ground, which is region 0.
fn stops(graph: &Graph, density: &Density, sets: &mut UnionFind<usize>) -> Vec<Stop> {
    let (mut stops, mut stuck) = (Vec::new(), BTreeMap::new());
    let Some(bearing) = &density.bearing else { return stops };
    let least = PRESSED * bearing.error * Scales::of(graph, &density.reactions(graph)).stress;
    for (edge, panels) in graph.edges.iter().zip(density.by_edge(graph.edges.len())) {
        let regions = edge.regions;
        let all = density.panels[panels.clone()].iter().zip(&bearing.panels[panels]);
        let all =
            all.flat_map(|(panel, readings)| readings.along.iter().map(move |own| (panel, own)));
        // The force counts and not the pressure, which on the tiniest panels is noise.
        let force = |(panel, own): &(&Panel, &Reading)| {
            own.traction.im * 2.0 * panel.shape.radius / panel.order as f64
        };
        let total: f64 = all.clone().map(|own| force(&own)).sum();
        if regions[0] == regions[1] || total <= least * modulus(edge.piece.advance(1.0)) {
            continue;
        }
        for (panel, reading) in all.filter(|own| force(own) > SHARE_OF_EDGE * total) {
            let (point, along) =
                (panel.shape.anchor + panel.shape.at(reading.x), tangent(panel, reading.x));
            stops.push(Stop { regions, point, direction: Point::I * along });
            if reading.state == State::Stick {
                stops.push(Stop { regions, point, direction: along });
                if *stuck.entry(regions).or_insert(point) != point {
                    sets.union(regions[0], regions[1]);
                }
            }
        }
    }
    for edge in &graph.edges {
        let Condition::Wall(wall) = edge.condition else { continue };
        for (_, direction) in
            wall.held.iter().zip([Point::ONE, Point::I]).filter(|own| own.0.is_some())
        {
            let stop = |t: f64| Stop {
                regions: [edge.regions[0], 0],
                point: edge.piece.point(t),
                direction,
            };
            stops.extend([0.0, 0.5, 1.0].map(stop));
        }
    }
    for (number, _) in graph.regions.iter().enumerate().filter(|own| own.1.free_motions.is_empty())
    {
        sets.union(0, number);
    }
    stops
}

/// The rigid motions that the stops leave.
struct Freedom {
    ground: usize,
    /// For each other body that has stops: its first row, and a shift along x, one along y and a turn.
    bodies: BTreeMap<usize, (usize, [RigidMotion; 3])>,
    /// One column for each free motion of them all.
    free: Mat<f64>,
    /// The motions of a body without stops.
    all: [RigidMotion; 3],
}

fn motions_about(points: &[Point]) -> [RigidMotion; 3] {
    let center = points.iter().sum::<Point>() / points.len() as f64;
    let radius = points.iter().map(|point| modulus(point - center)).fold(0.0, f64::max);
    [(Point::ONE, 0.0), (Point::I, 0.0), (Point::ZERO, 1.0 / radius)]
        .map(|(shift, turn)| RigidMotion { center, shift, turn })
}

/// The eigenvectors of a symmetric matrix whose eigenvalues are `wanted`, given the largest.
fn eigenvectors(matrix: &Mat<f64>, wanted: impl Fn(f64, f64) -> bool) -> Option<Mat<f64>> {
    let eigen = (matrix.nrows() > 0).then(|| matrix.self_adjoint_eigen(Side::Lower).ok())??;
    let values = eigen.S().column_vector();
    let kept = Vec::from_iter(
        (0..values.nrows()).filter(|&index| wanted(values[index], values[values.nrows() - 1])),
    );
    Some(Mat::from_fn(matrix.nrows(), kept.len(), |row, column| eigen.U()[(row, kept[column])]))
}

impl Freedom {
    fn new(graph: &Graph, stops: &[Stop], sets: &UnionFind<usize>) -> Self {
        let ground = sets.find(0);
        let stops = stops
            .iter()
            .map(|stop| Stop { regions: stop.regions.map(|region| sets.find(region)), ..*stop });
        let stops = Vec::from_iter(stops.filter(|stop| stop.regions[0] != stop.regions[1]));
        let stopped: BTreeSet<usize> =
            stops.iter().flat_map(|stop| stop.regions).filter(|&body| body != ground).collect();
        let mut rims: BTreeMap<usize, Vec<Point>> = BTreeMap::new();
        for edge in &graph.edges {
            for body in edge
                .regions
                .map(|region| sets.find(region))
                .into_iter()
                .filter(|body| stopped.contains(body))
            {
                rims.entry(body).or_default().extend([0.0, 0.5].map(|t| edge.piece.point(t)));
            }
        }
        if rims.len() > MOST_BODIES {
            rims.clear();
        }
        let rows = (0..).step_by(3).zip(&rims);
        let bodies: BTreeMap<_, _> =
            rows.map(|(row, (&body, rim))| (body, (row, motions_about(rim)))).collect();
        let mut gram = Mat::zeros(3 * bodies.len(), 3 * bodies.len());
        for stop in &stops {
            let sides = stop
                .regions
                .iter()
                .zip([1.0, -1.0])
                .filter_map(|(body, sign)| Some((bodies.get(body)?, sign)));
            let entries = Vec::from_iter(sides.flat_map(|(&(first, motions), sign)| {
                (first..).zip(
                    motions.map(|motion| sign * (motion.at(stop.point) * stop.direction.conj()).re),
                )
            }));
            for &(row, first) in &entries {
                entries.iter().for_each(|&(column, second)| gram[(row, column)] += first * second);
            }
        }
        let free = eigenvectors(&gram, |value, largest| value <= FREE * largest);
        let free = free.unwrap_or_else(|| Mat::identity(gram.nrows(), gram.nrows()));
        let points = Vec::from_iter(graph.vertices.iter().map(|vertex| vertex.point));
        Self { ground, bodies, free, all: motions_about(&points) }
    }

    /// Whether two bodies have the same displacement in every free motion.
    fn move_as_one(&self, pair: [usize; 2]) -> bool {
        if !pair.iter().all(|body| *body == self.ground || self.bodies.contains_key(body)) {
            return false;
        }
        let known = pair.map(|body| self.bodies.get(&body));
        let points = known
            .iter()
            .flatten()
            .flat_map(|(_, [.., turn])| [turn.center, turn.center + 1.0 / turn.turn]);
        points.into_iter().all(|point| {
            (0..self.free.ncols()).all(|column| {
                let [first, second] = known.map(|own| {
                    own.map_or(Point::ZERO, |(row, motions)| {
                        combined(motions, &self.free.col_as_slice(column)[*row..]).at(point)
                    })
                });
                modulus(first - second) < SAME
            })
        })
    }

    /// A basis of the free motions of one body.
    fn motions(&self, body: usize) -> Vec<RigidMotion> {
        let Some((row, motions)) = self.bodies.get(&body) else { return self.all.to_vec() };
        let own = self.free.subrows(*row, 3);
        let seen = eigenvectors(&(own * own.transpose()), |value, _| value > SAME * SAME)
            .unwrap_or_else(|| Mat::identity(3, 3));
        (0..seen.ncols()).map(|column| combined(motions, seen.col_as_slice(column))).collect()
    }
}

/// The sum of two shifts and a turn, with the first three of these `sizes`.
fn combined([.., turn]: &[RigidMotion; 3], sizes: &[f64]) -> RigidMotion {
    RigidMotion {
        center: turn.center,
        shift: Point::new(sizes[0], sizes[1]),
        turn: sizes[2] * turn.turn,
    }
}

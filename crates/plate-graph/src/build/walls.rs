//! Cuts the boundaries into walls, and gives each its load and its support.

use super::assemble::add_edge;
use super::boundary::Boundary;
use super::check::COMPONENTS;
use super::net::{Net, Owner};
use super::scales::Scales;
use super::stations::{Along, Span, Stations};
use crate::geometry::{Bounds, nodes};
use crate::{Condition, Entry, Graph, PlateEdge, Setup, SetupError, Side, Stretch, Traction, Wall};
use elastic_core::{Piece, Point, Stress};
use std::f64::consts::PI;

/// The two ways round an outline are equally long if they differ by less than this share of it.
/// The points of an edge are known no better.
const EQUAL_WAYS: f64 = 1e-5;

fn vector([x, y]: [f64; 2]) -> Point {
    Point::new(x, y)
}

/// Adds the walls of all boundaries. `vertex_of` gives the vertex of each node on a crack.
pub(super) fn add_walls(
    graph: &mut Graph,
    setup: &Setup,
    boundaries: &[Boundary],
    net: &Net,
    vertex_of: &[Option<usize>],
    scales: &Scales,
) -> Result<(), SetupError> {
    let mut mouths = vec![Vec::new(); boundaries.len()];
    for strand in &net.strands {
        if let (Owner::Boundary(number), Some(vertex)) =
            (strand.claims[0].owner, vertex_of[strand.nodes[0]])
        {
            mouths[number].push((strand.claims[0].s[0], vertex));
        }
    }
    let supports = setup.supports();
    graph.supports = supports.len();
    for (boundary, mouths) in boundaries.iter().zip(mouths) {
        let stations = Stations::new(graph, boundary, &mouths, scales);
        let builder = Builder { setup, boundary, supports: &supports, origin: scales.origin };
        match boundary.entry {
            Entry::Hole(number) => builder.add_hole(graph, number, stations)?,
            _ => builder.add_outline(graph, stations)?,
        }
    }
    Ok(())
}

/// Sets the graph's scales of stress and of force, other than those of the outline's tractions.
pub(super) fn set_scales(graph: &mut Graph, setup: &Setup) {
    let pins = setup.holes.iter().filter_map(|hole| hole.force);
    let forces = setup.forces.iter().map(|force| force.value).chain(pins);
    let force = forces.map(|force| vector(force).norm()).fold(0.0, f64::max);
    let tractions =
        setup.edges.iter().flat_map(|e| [e.traction, e.traction_to]).flatten().flatten();
    let pressures = setup.crack_keys.iter().filter_map(|keys| keys.pressure);
    let given = tractions.chain(pressures).chain(setup.holes.iter().map(|hole| hole.pressure));
    graph.stress_scale = given.fold(setup.load.largest(), |most, value| most.max(value.abs()));
    if force > 0.0 {
        let about_all = || Bounds::of(graph.edges.iter().map(|edge| &edge.piece)).diagonal();
        graph.stress_scale =
            graph.stress_scale.max(force / graph.diagonal.unwrap_or_else(about_all));
        graph.force_scale = graph.force_scale.max(force);
    }
}

/// The stretch of the outline that one entry covers, anticlockwise from `first` to `last`.
struct Cover {
    first: Along,
    last: Along,
    length: f64,
    /// Whether its `from` is `last`.
    backward: bool,
}

struct Builder<'a> {
    setup: &'a Setup,
    boundary: &'a Boundary,
    supports: &'a [Entry],
    origin: Point,
}

impl Builder<'_> {
    fn support_of(&self, entry: Entry) -> Option<usize> {
        // The edges come before the holes.
        let key = |entry: &Entry| (matches!(entry, Entry::Hole(_)), *entry);
        self.supports.binary_search_by_key(&key(&entry), key).ok()
    }

    fn add_hole(
        &self,
        graph: &mut Graph,
        number: usize,
        mut stations: Stations<'_>,
    ) -> Result<(), SetupError> {
        let (hole, entry) = (&self.setup.holes[number], Entry::Hole(number));
        let force = hole.force.map(vector).filter(|force| *force != Point::ZERO);
        let mut pin = None;
        if let (Some(force), Piece::Arc { center, radial, .. }) = (force, &self.boundary.sides[0]) {
            let across = Point::I * force * (radial.norm() / force.norm());
            stations.mark(graph, entry, center + across)?;
            stations.mark(graph, entry, center - across)?;
            pin = Some((*center, 2.0 * force / (PI * radial.norm())));
        }
        for Span { piece, vertices, .. } in stations.spans(graph) {
            let faced =
                pin.filter(|(center, pin)| ((piece.point(0.5) - center) * pin.conj()).re > 0.0);
            let traction = Traction {
                stress: Stress { xx: -hole.pressure, yy: -hole.pressure, xy: 0.0 },
                pin: faced.map_or(Point::ZERO, |(_, pin)| pin),
                origin: piece.start(),
                ..Traction::default()
            };
            let (held, support) = ([hole.u_x, hole.u_y], self.support_of(entry));
            let wall = Wall { hole: Some(number), traction, held, support };
            add_edge(graph, piece, vertices, Condition::Wall(wall));
        }
        Ok(())
    }

    fn add_outline(&self, graph: &mut Graph, mut stations: Stations<'_>) -> Result<(), SetupError> {
        graph.far_field = Stress::default();
        graph.diagonal = Some(Bounds::of(&self.boundary.sides).diagonal());
        let mut covers = Vec::new();
        for (number, edge) in self.setup.edges.iter().enumerate() {
            covers.push(self.cover(graph, &mut stations, Entry::Edge(number), edge.stretch)?);
        }
        let mut loaded = Vec::new();
        for (number, force) in self.setup.forces.iter().enumerate() {
            let along =
                stations.mark(graph, Entry::Force(number), vector(force.at) - self.origin)?;
            loaded.push(stations.vertex(along));
            graph.vertices[stations.vertex(along)].force += vector(force.value);
        }
        let spans = stations.spans(graph);
        let covered = self.assign(&spans, &covers)?;
        let mut resultants = vec![0.0; covers.len()];
        for (Span { piece, vertices, .. }, covered) in spans.into_iter().zip(covered) {
            let wall = match covered {
                Some((number, before)) => {
                    self.covered_wall(number, &covers[number], before, &piece)
                }
                None => {
                    let (stress, origin) = (self.setup.load.far_field(), piece.start());
                    let traction = Traction { stress, origin, ..Traction::default() };
                    Wall { hole: None, traction, held: [None; 2], support: None }
                }
            };
            let pull = |(z, dz): (Point, Point)| {
                wall.traction.at(z, -Point::I * dz / dz.norm()).norm() * dz.norm()
            };
            let mut resultant: f64 = nodes(&piece).map(pull).sum();
            if let Some((number, _)) = covered {
                resultants[number] += resultant;
                resultant = resultants[number];
            }
            graph.force_scale = graph.force_scale.max(resultant);
            add_edge(graph, piece, vertices, Condition::Wall(wall));
        }
        self.check_jumps(graph)?;
        loaded
            .iter()
            .enumerate()
            .try_for_each(|(force, &vertex)| self.check_force(graph, force, vertex))
    }

    fn cover(
        &self,
        graph: &mut Graph,
        stations: &mut Stations<'_>,
        entry: Entry,
        stretch: Stretch,
    ) -> Result<Cover, SetupError> {
        let [from, to] = match stretch {
            Stretch::Between { from, to } => [from, to].map(|point| vector(point) - self.origin),
            Stretch::Side(side) => {
                let order = [Side::Bottom, Side::Right, Side::Top, Side::Left];
                let piece = &self.boundary.sides[order.iter().take_while(|s| **s != side).count()];
                [piece.start(), piece.end()]
            }
        };
        let (from, to) = (stations.mark(graph, entry, from)?, stations.mark(graph, entry, to)?);
        let perimeter = self.boundary.perimeter();
        let forward = (to.get() - from.get()).rem_euclid(perimeter);
        let misfit = |problem| Err(SetupError::Misfit { entry, problem });
        let is_side = matches!(stretch, Stretch::Side(_));
        if from == to {
            misfit("has no length: its from and to are one point of the outline")
        } else if !is_side && (2.0 * forward - perimeter).abs() < EQUAL_WAYS * perimeter {
            misfit(
                "has its from and to half-way round the outline, so that neither way is the shorter; give it as two edges",
            )
        } else if is_side || 2.0 * forward < perimeter {
            Ok(Cover { first: from, last: to, length: forward, backward: false })
        } else {
            Ok(Cover { first: to, last: from, length: perimeter - forward, backward: true })
        }
    }

    /// For each span, the edge that covers it and the length of that edge before it.
    fn assign(
        &self,
        spans: &[Span],
        covers: &[Cover],
    ) -> Result<Vec<Option<(usize, f64)>>, SetupError> {
        let mut covered = vec![None; spans.len()];
        for (number, cover) in covers.iter().enumerate() {
            let (mut at, mut before) = (spans.partition_point(|span| span.from < cover.first), 0.0);
            while spans[at].from != cover.last {
                if let Some((other, _)) = covered[at].replace((number, before)) {
                    let (entry, other) = (Entry::Edge(number), Entry::Edge(other));
                    let place = self.origin + spans[at].piece.point(0.5);
                    return Err(SetupError::Overlap { entry, other, place });
                }
                before += spans[at].piece.length();
                at = (at + 1) % spans.len();
            }
        }
        Ok(covered)
    }

    /// The wall along a piece of an edge, which has the length `before` ahead of that piece.
    fn covered_wall(&self, number: usize, cover: &Cover, before: f64, piece: &Piece) -> Wall {
        let PlateEdge { traction, traction_to, u_x, u_y, .. } = self.setup.edges[number];
        let at_from = traction.map_or(Point::ZERO, vector);
        let at_to = traction_to.map_or(at_from, vector);
        let [first, last] = if cover.backward { [at_to, at_from] } else { [at_from, at_to] };
        // The traction changes at this rate with the arc length.
        let rate = (last - first) / cover.length;
        let tangent = piece.tangent(0.5);
        let mut traction = Traction {
            origin: piece.point(0.5),
            uniform: first + rate * (before + 0.5 * piece.length()),
            ..Traction::default()
        };
        match piece {
            _ if rate == Point::ZERO => {}
            Piece::Arc { sweep, .. } => {
                (traction.turning, traction.facing) =
                    (rate * piece.length() / sweep, -Point::I * tangent);
            }
            _ => traction.gradient = [rate * tangent.re, rate * tangent.im],
        }
        Wall {
            hole: None,
            traction,
            held: [u_x, u_y],
            support: self.support_of(Entry::Edge(number)),
        }
    }

    /// Refuses a prescribed displacement that jumps where no crack meets the outline.
    fn check_jumps(&self, graph: &Graph) -> Result<(), SetupError> {
        for vertex in &graph.vertices {
            let [a, b] = vertex.arms[..] else { continue };
            let [Condition::Wall(a), Condition::Wall(b)] =
                [a, b].map(|arm| graph.edges[arm.edge].condition)
            else {
                continue;
            };
            let jump =
                (0..2).find(|&axis| a.held[axis].zip(b.held[axis]).is_some_and(|(p, q)| p != q));
            if let (Some(axis), Some((a, b))) = (jump, a.support.zip(b.support)) {
                return Err(SetupError::Clash {
                    entry: self.supports[a.max(b)],
                    other: self.supports[a.min(b)],
                    component: COMPONENTS[axis],
                    place: self.origin + vertex.point,
                });
            }
        }
        Ok(())
    }

    /// Refuses a force at a mouth, or along a component that is prescribed beside it.
    fn check_force(&self, graph: &Graph, force: usize, vertex: usize) -> Result<(), SetupError> {
        let (vertex, value) = (&graph.vertices[vertex], self.setup.forces[force].value);
        for arm in &vertex.arms {
            match graph.edges[arm.edge].condition {
                Condition::Crack(faces) => {
                    let (crack, place) =
                        (self.setup.crack_name(faces.crack), self.origin + vertex.point);
                    return Err(SetupError::ForceAtMouth { force, crack, place });
                }
                Condition::Wall(Wall { held, support: Some(support), .. }) => {
                    if let Some(axis) =
                        (0..2).find(|&axis| held[axis].is_some() && value[axis] != 0.0)
                    {
                        let (support, component) = (self.supports[support], COMPONENTS[axis]);
                        return Err(SetupError::ForceOnSupport { force, support, component });
                    }
                }
                Condition::Wall(_) => {}
            }
        }
        Ok(())
    }
}

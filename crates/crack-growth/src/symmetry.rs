//! The symmetries of a whole problem: of its cracks, boundaries, loads, supports and growing tips.
//!
//! A symmetry is a rotation or a reflection. It permutes the tips, so it keeps their centroid, and
//! is fixed by the tip to which it takes the outermost one. Tips that a symmetry exchanges are
//! *twins*. Their paths are images of each other, so a run finds only one of them.

use elastic_core::Point;
use nalgebra::{Matrix3, Vector3};
use plate_graph::{Condition, Edge, EdgePoint, Graph, Places, Wall};

/// Lengths and loads that agree to this share of their size count as equal.
const SAME: f64 = 1e-9;
/// Tied tips agree in K to 1e-8. So however large the plate is, cracks must agree to this share of
/// the shortest one, as far as rounding allows.
const SAME_CRACK: f64 = 1e-8;
/// A half turn spares the solver one crack only if it holds to this share, which is rounding.
const EXACT: f64 = 1e-14;
/// Each edge is compared at these parameters. Its very ends belong to other edges too.
const COMPARED: [f64; 7] = [1e-7, 0.11, 0.29, 0.5, 0.71, 0.89, 1.0 - 1e-7];

/// How one tip follows the first of its twins.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Kinship {
    /// The lowest number among the tip and its twins.
    pub first: usize,
    /// Whether it is a mirror image of that one.
    pub is_mirrored: bool,
    /// Whether it is its own mirror image, and so goes straight.
    pub is_straight: bool,
}

#[derive(Debug)]
pub(crate) struct Symmetry {
    /// For each tip of the graph.
    pub kinships: Vec<Kinship>,
    /// For a plate of only two separate cracks that a half turn exchanges: twice its centre.
    pub twice_center: Option<Point>,
}

impl Symmetry {
    /// `may_grow` says for each tip of the graph whether it may.
    pub(crate) fn of(graph: &Graph, may_grow: &[bool]) -> Self {
        let alone = |first| Kinship { first, is_mirrored: false, is_straight: false };
        let mut kinships: Vec<Kinship> = (0..graph.tips.len()).map(alone).collect();
        let mut twice_center = None;
        let Some(plate) = Layout::new(graph, may_grow) else {
            return Self { kinships, twice_center };
        };
        for map in plate.candidates() {
            let Some(images) = plate.images_of_tips(&map).filter(|_| plate.is_kept_by(&map)) else {
                continue;
            };
            for (tip, (kinship, &image)) in kinships.iter_mut().zip(&images).enumerate() {
                kinship.is_straight |= map.reflects && image == tip;
                if image < kinship.first {
                    (kinship.first, kinship.is_mirrored) = (image, map.reflects);
                }
            }
            if !map.reflects {
                twice_center = twice_center.or(plate.twice_center(&images));
            }
        }
        Self { kinships, twice_center }
    }
}

/// The map z → center + turn·(z − center), of the conjugate if it reflects.
#[derive(Debug)]
struct Isometry {
    center: Point,
    turn: Point,
    reflects: bool,
}

impl Isometry {
    fn vector(&self, vector: Point) -> Point {
        self.turn * if self.reflects { vector.conj() } else { vector }
    }

    fn point(&self, point: Point) -> Point {
        self.center + self.vector(point - self.center)
    }
}

struct Layout<'a> {
    graph: &'a Graph,
    places: Places<'a>,
    may_grow: &'a [bool],
    /// The position of each tip, and their centroid.
    tips: Vec<Point>,
    center: Point,
    /// The distance from there to the farthest vertex.
    size: f64,
    /// The distance within which a crack lies on its image.
    reach_of_cracks: f64,
}

impl<'a> Layout<'a> {
    fn new(graph: &'a Graph, may_grow: &'a [bool]) -> Option<Self> {
        let tips: Vec<Point> =
            graph.tips.iter().map(|tip| graph.vertices[tip.vertex].point).collect();
        // Summed from the first tip, the mean has no more than the rounding of the plate's size.
        let first = *tips.first()?;
        let center = first + tips.iter().map(|tip| tip - first).sum::<Point>() / tips.len() as f64;
        let size = graph.vertices.iter().map(|own| (own.point - center).norm()).fold(0.0, f64::max);
        let shortest = graph.crack_lengths.iter().copied().fold(size, f64::min);
        let reach_of_cracks =
            (SAME * size).min(SAME_CRACK * shortest).max(EXACT * (size + center.norm()));
        Some(Self {
            graph,
            places: Places::new(graph),
            may_grow,
            tips,
            center,
            size,
            reach_of_cracks,
        })
    }

    /// The maps that take the outermost tip to one as far out. A lone tip has only its own mirror.
    fn candidates(&self) -> Vec<Isometry> {
        let center = self.center;
        let arms: Vec<Point> = match self.tips[..] {
            [_] => vec![self.graph.tip_frame(0).direction],
            _ => self.tips.iter().map(|tip| tip - center).collect(),
        };
        let outermost = arms.iter().copied().max_by(|a, b| a.norm().total_cmp(&b.norm()));
        let from = outermost.unwrap_or(Point::ONE);
        let as_far = arms.iter().filter(|to| from.norm() - to.norm() <= SAME * self.size);
        let maps = as_far.flat_map(|to| [(to / from, false), (to / from.conj(), true)]);
        maps.map(|(turn, reflects)| Isometry { center, turn: turn / turn.norm(), reflects })
            .collect()
    }

    /// The vertices that lie within `reach` of `point`.
    fn vertices_at(&self, point: Point, reach: f64) -> impl Iterator<Item = usize> {
        let places = self.places.within(point, reach);
        let ends = places.flat_map(|(place, _)| self.graph.edges[place.edge].vertices);
        ends.filter(move |&end| (self.graph.vertices[end].point - point).norm() <= reach)
    }

    /// The image of each tip, if each is a tip that is as free to grow.
    fn images_of_tips(&self, map: &Isometry) -> Option<Vec<usize>> {
        let image = |(tip, &point): (usize, &Point)| {
            let tip_at = |vertex| self.graph.tips.iter().position(|own| own.vertex == vertex);
            let image =
                self.vertices_at(map.point(point), self.reach_of_cracks).find_map(tip_at)?;
            (self.may_grow[image] == self.may_grow[tip]).then_some(image)
        };
        self.tips.iter().enumerate().map(image).collect()
    }

    /// Whether `map` keeps all edges, loads and supports.
    fn is_kept_by(&self, map: &Isometry) -> bool {
        let graph = self.graph;
        let deviator = graph.far_field.deviator();
        if (map.turn * map.vector(deviator) - deviator).norm() > SAME * graph.stress_scale {
            return false;
        }
        let mut shifts = Shifts::default();
        let keeps_edge = |edge: &Edge| {
            COMPARED.into_iter().all(|t| {
                let is_crack = matches!(edge.condition, Condition::Crack(_));
                let reach = if is_crack { self.reach_of_cracks } else { SAME * self.size };
                let mut images =
                    self.places.within(map.point(edge.piece.point(t)), reach).map(|own| own.0);
                images.any(|image| self.is_image(map, edge, t, image, &mut shifts))
            })
        };
        let mut forced = graph.vertices.iter().filter(|vertex| vertex.force != Point::ZERO);
        graph.edges.iter().all(keeps_edge)
            && shifts.are_rigid()
            && forced.all(|vertex| {
                let miss = |image: usize| graph.vertices[image].force - map.vector(vertex.force);
                let mut images = self.vertices_at(map.point(vertex.point), SAME * self.size);
                images.any(|image| miss(image).norm() <= SAME * graph.force_scale)
            })
    }

    /// Whether what holds at `image` is the image of what holds at the parameter `t` of `edge`,
    /// but for the values of prescribed displacements. Those are added to `shifts`.
    fn is_image(
        &self,
        map: &Isometry,
        edge: &Edge,
        t: f64,
        image: EdgePoint,
        shifts: &mut Shifts,
    ) -> bool {
        let (other, slack) = (&self.graph.edges[image.edge], SAME * self.graph.stress_scale);
        let (own_wall, other_wall) = match (&edge.condition, &other.condition) {
            (Condition::Crack(own), Condition::Crack(other)) => {
                return (own.pressure - other.pressure).abs() <= slack
                    && own.friction == other.friction;
            }
            (Condition::Wall(own), Condition::Wall(other)) => (own, other),
            _ => return false,
        };
        let traction = |wall: &Wall, edge: &Edge, t: f64| {
            let whole = wall.traction.at(edge.piece.point(t), -Point::I * edge.piece.tangent(t));
            whole - held_part(wall, whole)
        };
        let miss = traction(other_wall, other, image.t) - map.vector(traction(own_wall, edge, t));
        let holds_alike = [Point::ONE, Point::I].into_iter().all(|axis| {
            let miss =
                held_part(other_wall, map.vector(axis)) - map.vector(held_part(own_wall, axis));
            miss.norm() <= SAME
        });
        // A traction turns with the normal, which a miss along a tight arc changes by more.
        if miss.norm() > slack * (1.0 + self.size / edge.piece.length()) || !holds_alike {
            return false;
        }
        let given =
            |wall: &Wall| Point::new(wall.held[0].unwrap_or(0.0), wall.held[1].unwrap_or(0.0));
        let arm = (self.graph.point(image) - self.center) / self.size;
        let shift = given(other_wall) - map.vector(given(own_wall));
        shifts.size = shifts.size.max(given(own_wall).norm());
        let rows = [([1.0, 0.0, -arm.im], shift.re), ([0.0, 1.0, arm.re], shift.im)];
        let held = rows.into_iter().zip(other_wall.held).filter(|(_, value)| value.is_some());
        shifts.rows.extend(held.map(|((row, shift), _)| (Vector3::from(row), shift)));
        true
    }

    /// Twice the centre, if the plate is two separate cracks and `images` exchange them exactly.
    fn twice_center(&self, images: &[usize]) -> Option<Point> {
        let graph = self.graph;
        let is_open = |edge: &Edge| matches!(edge.condition, Condition::Crack(faces) if faces.friction.is_none());
        let is_pair = graph.courses.len() == 2
            && images.len() == 4
            && images[0] >= 2
            && graph.edges.iter().all(is_open)
            && graph.vertices.iter().all(|vertex| vertex.arms.len() <= 2);
        let twice = self.tips[0] + self.tips[images[0]];
        let is_exact = |edge: &Edge| {
            let reach = EXACT * (self.size + self.center.norm());
            let image = |t: f64| self.places.within(twice - edge.piece.point(t), reach).next();
            COMPARED.into_iter().all(|t| image(t).is_some())
        };
        (is_pair && graph.edges.iter().all(is_exact)).then_some(twice)
    }
}

/// The components of `vector` in which a wall's displacement is prescribed.
fn held_part(wall: &Wall, vector: Point) -> Point {
    let [x, y] = wall.held.map(|value| f64::from(value.is_some()));
    Point::new(x * vector.re, y * vector.im)
}

/// How the prescribed displacements differ from their images.
#[derive(Debug, Default)]
struct Shifts {
    /// For each component, what the three rigid motions add to it, and the difference.
    rows: Vec<(Vector3<f64>, f64)>,
    /// The largest prescribed displacement.
    size: f64,
}

impl Shifts {
    /// Whether one rigid motion makes up all the differences.
    fn are_rigid(&self) -> bool {
        let normal: Matrix3<f64> = self.rows.iter().map(|(row, _)| row * row.transpose()).sum();
        let right: Vector3<f64> = self.rows.iter().map(|(row, shift)| row * *shift).sum();
        let motion =
            normal.svd(true, true).solve(&right, EXACT * normal.norm()).unwrap_or_default();
        self.rows.iter().all(|(row, shift)| (row.dot(&motion) - shift).abs() <= SAME * self.size)
    }
}

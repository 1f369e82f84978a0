//! The graph of cracks that meet nothing, in an infinite plate.

use crate::{Arm, Condition, Edge, Faces, FreeEnd, Graph, Leg, Region, Vertex};
use elastic_core::{Crack, End, Load, Point, TipId};

impl Graph {
    /// The graph of cracks that are known to be separate. Nothing is checked.
    ///
    /// The origin is zero, the tips are in the order of [`TipId::all`], and the edges are the
    /// pieces, crack by crack and in their own direction.
    pub fn separate(cracks: &[Crack], load: &Load) -> Self {
        let pieces: usize = cracks.iter().map(|crack| crack.pieces().len()).sum();
        let mut graph = Self {
            origin: Point::ZERO,
            vertices: Vec::with_capacity(pieces + cracks.len()),
            edges: Vec::with_capacity(pieces),
            tips: Vec::with_capacity(2 * cracks.len()),
            regions: vec![Region { is_plate: true, free_motions: Vec::new() }],
            far_field: load.far_field(),
            diagonal: None,
            material: None,
            supports: 0,
            stress_scale: load.largest(),
            force_scale: 0.0,
            crack_lengths: Vec::with_capacity(cracks.len()),
            courses: Vec::with_capacity(cracks.len()),
        };
        for (number, crack) in cracks.iter().enumerate() {
            let faces = Faces { crack: number, pressure: load.pressure, friction: None };
            graph.push_chain(crack, faces);
        }
        graph
    }

    fn push_chain(&mut self, crack: &Crack, faces: Faces) {
        let vertex_at = |point| Vertex { point, arms: Vec::with_capacity(2), force: Point::ZERO };
        let first = self.vertices.len();
        self.vertices.push(vertex_at(crack.pieces()[0].start()));
        let (mut course, mut along) = (Vec::with_capacity(crack.pieces().len()), 0.0);
        for piece in crack.pieces() {
            let (edge, start) = (self.edges.len(), self.vertices.len() - 1);
            self.vertices.push(vertex_at(piece.end()));
            self.vertices[start].arms.push(Arm { edge, end: End::Start });
            self.vertices[start + 1].arms.push(Arm { edge, end: End::End });
            self.edges.push(Edge {
                piece: piece.clone(),
                vertices: [start, start + 1],
                regions: [0, 0],
                condition: Condition::Crack(faces),
            });
            let to = along + piece.length();
            course.push(Leg { edge, reversed: false, from: along, to });
            along = to;
        }
        for (end, vertex) in End::BOTH.into_iter().zip([first, self.vertices.len() - 1]) {
            self.tips.push(FreeEnd { id: TipId::new(faces.crack, end), vertex });
        }
        self.crack_lengths.push(along);
        self.courses.push(course);
    }
}

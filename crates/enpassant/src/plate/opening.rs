//! The jump of the displacement along the cracks of a plate.

use super::{Plate, PlateWarning};
use crate::{Error, FaceState, InputError, Point, SolveError, Status, Tolerance};
use crack_bem::on_graph::{self, FaceJump};
use plate_graph::EdgePoint;

/// The two faces of a crack at one place. A jump is the displacement of the left face less that
/// of the right one, looking from the crack's start to its end.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct FacePoint {
    /// The number of the crack.
    pub crack: usize,
    /// The arc length, as in [`Plate::span`].
    pub s: f64,
    /// The place.
    pub position: Point,
    /// The jump across the crack, a length. A negative one is an overlap of the faces. It is `None`
    /// beside a loose piece that is free to move.
    pub opening: Option<f64>,
    /// The jump along the crack, toward its end, a length. It is `None` where the opening is.
    pub slip: Option<f64>,
    /// An estimate of the absolute error of both, a length.
    pub error: f64,
    /// Whether the faces are open, slipping or stuck, if the crack has contact.
    pub state: Option<FaceState>,
    /// The stress with which the faces press on each other, if the crack has contact.
    pub contact_pressure: Option<f64>,
}

/// The result of [`Plate::opening`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct PlateOpenings {
    /// One for each place asked for, in order. A place on a kink or a junction gives two: that
    /// just before it, and that just after it.
    pub points: Vec<FacePoint>,
    /// Whether every error is within the tolerance, relative to the largest opening or to
    /// 2σ·length/E′, that of a lone straight crack, whichever is larger.
    pub status: Status,
    /// What casts doubt on the result.
    pub warnings: Vec<PlateWarning>,
}

impl Plate {
    /// The least and the greatest arc length s on a crack, or `None` if there is no such crack, or
    /// if snapping left nothing of it.
    ///
    /// s runs from the start that the crack was given, and is negative on what has grown from that
    /// start. Where a crack passes through a hole, the values in between have a gap.
    pub fn span(&self, crack: usize) -> Option<[f64; 2]> {
        (crack < self.cracks().len()).then(|| self.graph.span(crack))?
    }

    /// Whether the crack has a point in the plate at the arc length `s`.
    pub fn reaches(&self, crack: usize, s: f64) -> bool {
        crack < self.cracks().len() && s.is_finite() && !self.graph.at_length(crack, s).is_empty()
    }

    /// `count` evenly spaced places of a crack, with both its ends, less any that fall in a hole.
    /// A single one is the middle.
    pub fn places_along(&self, crack: usize, count: usize) -> impl Iterator<Item = (usize, f64)> {
        let lengths = self.span(crack).into_iter().flat_map(move |[from, to]| {
            (0..count).map(move |i| {
                let share = if count == 1 { 0.5 } else { i as f64 / (count - 1) as f64 };
                if share == 1.0 { to } else { from + share * (to - from) }
            })
        });
        lengths.filter(move |&s| self.reaches(crack, s)).map(move |s| (crack, s))
    }

    /// The opening and the slip at `places`, each the number of a crack and an arc length of its
    /// [`span`](Self::span). The plate must have a material.
    pub fn opening(
        &self,
        places: &[(usize, f64)],
        tolerance: Tolerance,
    ) -> Result<PlateOpenings, Error> {
        self.graph.material.ok_or(Error::NoMaterial)?;
        let (mut named, mut on_edges) = (Vec::new(), Vec::new());
        for &(crack, s) in places {
            let count = self.cracks().len();
            self.cracks().get(crack).ok_or(SolveError::NoSuchCrack { crack, count })?;
            let [from, to] = self.span(crack).unwrap_or_default();
            let sides = self.graph.at_length(crack, InputError::finite("an arc length", s)?);
            if sides.is_empty() {
                return Err(Error::OffCrack { crack: self.crack_name(crack), s, from, to });
            }
            named.extend(sides.iter().map(|_| (crack, s)));
            on_edges.extend(sides.iter().map(|side| side.place));
        }
        let mut progress = |done| self.progress(done);
        let found = on_graph::opening(&self.graph, &on_edges, tolerance, &mut progress)?;
        let describe = |(((crack, s), place), face): ((_, EdgePoint), &FaceJump)| FacePoint {
            crack,
            s,
            position: self.position(place),
            opening: face.jump.map(|jump| jump.im),
            slip: face.jump.map(|jump| jump.re),
            error: face.error,
            state: face.state,
            contact_pressure: face.contact_pressure,
        };
        let points: Vec<FacePoint> =
            named.into_iter().zip(on_edges).zip(&found.points).map(describe).collect();
        let mut warnings = self.overlap_warnings(std::iter::empty(), &found.overlaps);
        let free = points.iter().filter(|point| point.opening.is_none());
        warnings.extend(PlateWarning::undetermined(free.map(|point| point.position)));
        Ok(PlateOpenings { points, status: found.status, warnings })
    }
}

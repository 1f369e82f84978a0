//! Describing a plate part by part.

use super::Plate;
use crate::{Crack, Hole, Load, Material, PlateEdge, PlateError, Shape};
use plate_graph::{Force, Setup};

/// The parts of a [`Plate`], which [`build`](Self::build) checks together.
///
/// It starts as an infinite plate with nothing in it and no load. Cracks, holes, edges and forces
/// are each numbered from 0 in the order in which they are added.
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct PlateBuilder {
    setup: Setup,
    /// The largest number of a crack that was given an id, a pressure or a friction.
    last_keyed: Option<usize>,
}

impl Plate {
    /// Starts the description of a plate.
    pub fn builder() -> PlateBuilder {
        PlateBuilder::default()
    }
}

impl PlateBuilder {
    /// Adds a crack. The part of it that lies outside the plate is dropped.
    pub fn crack(self, crack: Crack) -> Self {
        self.cracks([crack])
    }

    /// Adds several cracks.
    pub fn cracks(mut self, cracks: impl IntoIterator<Item = Crack>) -> Self {
        self.setup.cracks.extend(cracks);
        self
    }

    /// Gives crack number `crack` an id, by which messages and records name it.
    pub fn crack_id(self, crack: usize, id: impl Into<String>) -> Self {
        self.keyed(crack, |keys| keys.id = Some(id.into()))
    }

    /// Replaces the load's pressure on crack number `crack` and on what grows from it.
    pub fn crack_pressure(self, crack: usize, pressure: f64) -> Self {
        self.keyed(crack, |keys| keys.pressure = Some(pressure))
    }

    /// Replaces the plate's coefficient of friction on crack number `crack` and on what grows from
    /// it. Its faces are then in contact, whether or not those of the other cracks are.
    pub fn crack_friction(self, crack: usize, friction: f64) -> Self {
        self.keyed(crack, |keys| keys.friction = Some(friction))
    }

    fn keyed(mut self, crack: usize, set: impl FnOnce(&mut plate_graph::CrackKeys)) -> Self {
        self.last_keyed = self.last_keyed.max(Some(crack));
        if crack < plate_graph::MAX_CRACKS {
            set(self.setup.keys_mut(crack));
        }
        self
    }

    /// Sets the pressure in the cracks, and the stress far away. In a finite plate that stress acts
    /// as the traction σ·n on every part of the outline that no [`edge`](Self::edge) covers.
    pub fn load(mut self, load: Load) -> Self {
        self.setup.load = load;
        self
    }

    /// Makes the plate finite.
    pub fn outline(mut self, outline: Shape) -> Self {
        self.setup.outline = Some(outline);
        self
    }

    /// Adds a hole.
    pub fn hole(mut self, hole: Hole) -> Self {
        self.setup.holes.push(hole);
        self
    }

    /// Gives a stretch of the outline a load or a support of its own.
    pub fn edge(mut self, edge: PlateEdge) -> Self {
        self.setup.edges.push(edge);
        self
    }

    /// Adds the force `value`, per unit thickness, at the point `at` of the outline.
    pub fn force(mut self, at: [f64; 2], value: [f64; 2]) -> Self {
        self.setup.forces.push(Force::new(at, value));
        self
    }

    /// Sets the elastic constants. Displacements, openings, pins and supports need them.
    pub fn material(mut self, material: Material) -> Self {
        self.setup.material = Some(material);
        self
    }

    /// Keeps the faces of the cracks from overlapping, with Coulomb's coefficient from 0 to 2.
    pub fn friction(mut self, friction: f64) -> Self {
        self.setup.friction = Some(friction);
        self
    }

    /// Mends the ends that miss or overshoot a crack or a boundary by less than this length. The
    /// default is 1e-5 of the median crack length if any cracks meet or there is a boundary, and
    /// otherwise 0.
    pub fn snap(mut self, distance: f64) -> Self {
        self.setup.snap = Some(distance);
        self
    }

    /// Checks the parts, and finds where they meet.
    pub fn build(self) -> Result<Plate, PlateError> {
        if let Some(crack) = self.last_keyed.filter(|&crack| crack >= self.setup.cracks.len()) {
            let problem = "has an id, a pressure or a friction, but was never added";
            return Err(PlateError::Misfit { entry: crate::Entry::Crack(crack), problem });
        }
        Plate::from_setup(self.setup)
    }
}

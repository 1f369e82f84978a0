//! The plain description of a problem, from which a graph is built.

use crate::{CrackName, Entry, Force, Hole, PlateEdge, Shape};
use elastic_core::{Crack, Load, Material};

/// A problem as it was given. Nothing in it is checked until the graph is built.
///
/// The default is an infinite plate with nothing in it, and no load.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct Setup {
    /// The cracks, which may meet one another and the boundaries.
    pub cracks: Vec<Crack>,
    /// What each crack has of its own. The cracks past the end of this list have nothing.
    pub crack_keys: Vec<CrackKeys>,
    /// The stress far away, or on the outline wherever no edge is given, and the pressure in the
    /// cracks that have none of their own.
    pub load: Load,
    /// The outline, or `None` for an infinite plate.
    pub outline: Option<Shape>,
    /// The holes.
    pub holes: Vec<Hole>,
    /// The stretches of the outline with loads or supports of their own.
    pub edges: Vec<PlateEdge>,
    /// The point forces on the outline.
    pub forces: Vec<Force>,
    /// The elastic constants. Pins and prescribed displacements need them.
    pub material: Option<Material>,
    /// Coulomb's coefficient of the cracks that have none of their own. With `None` their faces
    /// may overlap.
    pub friction: Option<f64>,
    /// The distance within which ends are snapped, or `None` for the default.
    pub snap: Option<f64>,
}

/// What one crack has of its own.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct CrackKeys {
    /// Its id in the user's map.
    pub id: Option<String>,
    /// The pressure that replaces that of the load.
    pub pressure: Option<f64>,
    /// The coefficient of friction that replaces that of the plate.
    pub friction: Option<f64>,
}

impl Setup {
    /// These cracks in an infinite plate.
    pub fn new(cracks: Vec<Crack>, load: Load) -> Self {
        Self { cracks, load, ..Self::default() }
    }

    /// The keys of one crack, to be changed.
    pub fn keys_mut(&mut self, crack: usize) -> &mut CrackKeys {
        if self.crack_keys.len() <= crack {
            self.crack_keys.resize_with(crack + 1, CrackKeys::default);
        }
        &mut self.crack_keys[crack]
    }

    /// How messages name a crack.
    pub fn crack_name(&self, crack: usize) -> CrackName {
        CrackName { number: crack, id: self.crack_keys.get(crack).and_then(|keys| keys.id.clone()) }
    }

    /// The pressure in a crack.
    pub fn pressure_of(&self, crack: usize) -> f64 {
        self.crack_keys.get(crack).and_then(|keys| keys.pressure).unwrap_or(self.load.pressure)
    }

    /// The coefficient of friction of a crack, or `None` if its faces may overlap.
    pub fn friction_of(&self, crack: usize) -> Option<f64> {
        self.crack_keys.get(crack).and_then(|keys| keys.friction).or(self.friction)
    }

    /// Whether anything but `load` loads the plate: a traction, a force, a prescribed
    /// displacement, or a pressure on a hole or on one crack.
    pub fn has_own_loads(&self) -> bool {
        !self.forces.is_empty()
            || !self.supports().is_empty()
            || self.edges.iter().any(|edge| edge.traction.is_some())
            || self.holes.iter().any(|hole| hole.pressure != 0.0 || hole.force.is_some())
            || self.crack_keys.iter().any(|keys| keys.pressure.is_some())
    }

    /// The entries that prescribe a displacement, in the order of the graph's supports and of
    /// their reactions: the edges, and then the holes.
    pub fn supports(&self) -> Vec<Entry> {
        let edges = self.edges.iter().enumerate().map(|(n, e)| (Entry::Edge(n), e.u_x.or(e.u_y)));
        let holes = self.holes.iter().enumerate().map(|(n, h)| (Entry::Hole(n), h.u_x.or(h.u_y)));
        edges.chain(holes).filter_map(|(entry, held)| held.map(|_| entry)).collect()
    }
}

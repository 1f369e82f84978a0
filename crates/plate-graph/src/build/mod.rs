//! From the description of a plate to its graph.

use crate::{Condition, Entry, Graph, Notice, Setup, SetupError};

impl Graph {
    /// Checks a problem and builds its graph, with what the user should be told about it.
    pub fn new(setup: &Setup) -> Result<(Self, Vec<Notice>), SetupError> {
        if setup.outline.is_some() || !setup.holes.is_empty() {
            return Err(SetupError::Misfit { entry: Entry::Outline, problem: "is not supported" });
        }
        elastic_core::check_separate(&setup.cracks).map_err(|contacts| SetupError::Tangled {
            crack: setup.crack_name(contacts.first[0].cracks[0]),
            place: contacts.first[0].place,
        })?;
        let mut graph = Self::separate(&setup.cracks, &setup.load);
        graph.material = setup.material;
        for edge in &mut graph.edges {
            if let Condition::Crack(faces) = &mut edge.condition {
                faces.pressure = setup.pressure_of(faces.crack);
                faces.friction = setup.friction_of(faces.crack);
            }
        }
        Ok((graph, Vec::new()))
    }
}

//! What must hold on any plate, tried on seeded irregular ones: networks of cracks that meet, and
//! specimens with arcs, holes, edge cracks and supports.

mod finite;
mod invariance;
mod plates;
mod results;
mod tolerance;

//! The limits on a problem, which are checked before any work.

/// The most cracks in a plate.
pub const MAX_CRACKS: usize = 100_000;
/// The most pieces of all cracks together, both as given and once they are split where they meet.
pub const MAX_PIECES: usize = 500_000;
/// The most holes in a plate.
pub const MAX_HOLES: usize = 10_000;
/// The most sides of the outline and the holes together. Edges and forces have this limit too.
pub const MAX_SIDES: usize = 100_000;
/// The largest coefficient of friction. Beyond it, Coulomb's law often has several solutions.
pub const MAX_FRICTION: f64 = 2.0;

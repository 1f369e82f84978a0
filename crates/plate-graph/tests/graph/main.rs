//! Tests of the graph. Expected counts and places are worked out from the geometry of each input.

mod bad_input;
mod edits;
mod junctions;
mod properties;
mod snapping;
mod sound;
mod walls;

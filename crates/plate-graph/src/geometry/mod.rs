//! Plane geometry of pieces, which knows nothing of cracks or loads.

mod index;
mod measure;
mod meeting;
mod sets;

pub(crate) use index::{Near, PieceIndex, clusters};
pub(crate) use measure::{
    Bounds, HALF_CIRCLE, distance, end_point, gentle_parts, leaving, nodes, swept_angle, swept_area,
};
pub(crate) use meeting::meetings;
pub(crate) use sets::Sets;

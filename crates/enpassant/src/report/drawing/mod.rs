//! What the figures of the jobs have in common.

mod contact;
mod lines;
mod loads;
mod plate;
mod walls;

pub(super) use contact::{with_sketched_zones, with_zones};
pub(crate) use lines::window;
pub(super) use lines::{
    cracks, grown_path, grown_paths, length, line_width, of_method, to_scale, view_of, xy,
};
pub(crate) use plate::plate_window;
pub(super) use plate::{plate_cracks, with_bare_body, with_body, with_outside_blank};

//! Crack paths by local symmetry, with error control.

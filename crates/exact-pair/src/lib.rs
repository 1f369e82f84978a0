//! Laurent-series solver for a few straight cracks in an infinite plate.

//! How interacting cracks grow in an elastic plate, with an error bar.

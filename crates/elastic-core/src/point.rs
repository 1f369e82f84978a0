//! Points and vectors as complex numbers.

/// A point or a vector of the plate, x + iy, in units of length: `re` is x and `im` is y.
pub type Point = num_complex::Complex64;

//! The LU factor of a matrix that friction has made unsymmetric, in the matrix's own memory.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::lu::partial_pivoting::factor::{lu_in_place, lu_in_place_scratch};
use faer::linalg::triangular_solve::{
    solve_unit_lower_triangular_in_place, solve_upper_triangular_in_place,
};
use faer::{Mat, Par};

pub(super) struct Pivoted {
    /// L below the diagonal, and U from it up.
    triangles: Mat<f64>,
    /// The row of the matrix that each row of L·U is.
    rows: Vec<usize>,
}

impl Pivoted {
    pub(super) fn new(mut triangles: Mat<f64>) -> Self {
        let size = triangles.nrows();
        let (mut rows, mut inverse) = (vec![0; size], vec![0; size]);
        let needed = lu_in_place_scratch::<usize, f64>(size, size, Par::Seq, Default::default());
        let mut scratch = MemBuffer::new(needed);
        let stack = MemStack::new(&mut scratch);
        lu_in_place(
            triangles.as_mut(),
            &mut rows,
            &mut inverse,
            Par::Seq,
            stack,
            Default::default(),
        );
        Self { triangles, rows }
    }

    /// The inverse times `sides`. It is not finite if the matrix is singular.
    pub(super) fn solve(&self, sides: &Mat<f64>) -> Mat<f64> {
        let mut values = Mat::from_fn(sides.nrows(), sides.ncols(), |row, column| {
            sides[(self.rows[row], column)]
        });
        solve_unit_lower_triangular_in_place(self.triangles.as_ref(), values.as_mut(), Par::Seq);
        solve_upper_triangular_in_place(self.triangles.as_ref(), values.as_mut(), Par::Seq);
        values
    }
}

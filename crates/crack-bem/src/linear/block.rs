//! The Cholesky factor of a run of panels, built as a fixed part and a border of new ones.

use super::{Assembly, Singular};
use crate::layout::Layout;
use crate::panel::Panel;
use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::cholesky::llt::factor::{cholesky_in_place, cholesky_in_place_scratch};
use faer::linalg::matmul::matmul;
use faer::linalg::matmul::triangular::{self, BlockStructure};
use faer::linalg::triangular_solve::{
    solve_lower_triangular_in_place, solve_upper_triangular_in_place,
};
use faer::reborrow::{Reborrow, ReborrowMut};
use faer::{Accum, Mat, MatMut, MatRef, Par};
use std::ops::Range;

/// faer's own threads would make the last digits depend on their number.
const ONE_THREAD: Par = Par::Seq;

/// L of a symmetric positive definite matrix L·Lᵀ, in the lower triangle.
#[derive(Debug)]
pub(crate) struct Factor(Mat<f64>);

impl Factor {
    pub(crate) fn of_panels(panels: &[&Panel], assembly: &Assembly) -> Result<Self, Singular> {
        Self::new(assembly.square(panels)?)
    }

    fn new(mut matrix: Mat<f64>) -> Result<Self, Singular> {
        let mut scratch = MemBuffer::new(cholesky_in_place_scratch::<f64>(
            matrix.nrows(),
            ONE_THREAD,
            Default::default(),
        ));
        let stack = MemStack::new(&mut scratch);
        cholesky_in_place(
            matrix.as_mut(),
            Default::default(),
            ONE_THREAD,
            stack,
            Default::default(),
        )
        .map_err(|_| Singular)?;
        Ok(Self(matrix))
    }

    fn forward(&self, values: MatMut<f64>) {
        solve_lower_triangular_in_place(self.0.as_ref(), values, ONE_THREAD);
    }

    fn backward(&self, values: MatMut<f64>) {
        solve_upper_triangular_in_place(self.0.transpose(), values, ONE_THREAD);
    }

    /// Adds L·values, or Lᵀ·values, to `sum`.
    fn add_product(&self, transposed: bool, values: MatRef<f64>, sum: MatMut<f64>) {
        let (factor, shape) = if transposed {
            (self.0.transpose(), BlockStructure::TriangularUpper)
        } else {
            (self.0.as_ref(), BlockStructure::TriangularLower)
        };
        let full = BlockStructure::Rectangular;
        triangular::matmul(sum, full, Accum::Add, factor, shape, values, full, 1.0, ONE_THREAD);
    }
}

/// A run of a layout's panels with its factor [[F, 0], [Bᵀ, C]], where F is that of the fixed
/// panels. Its solves keep the net Burgers vector of each crack's part at zero.
#[derive(Debug)]
pub(crate) struct Block<'a> {
    pub panels: Range<usize>,
    /// Where the factor's rows lie among the block's unknowns, run by run.
    rows: Vec<Range<usize>>,
    fixed: &'a Factor,
    /// B and C, if there are new panels.
    border: Option<(Mat<f64>, Factor)>,
    /// An orthonormal basis of L⁻¹ times the constraints.
    closure: Mat<f64>,
}

impl<'a> Block<'a> {
    /// `fixed` is the factor of those of `panels` for which `is_new` is false.
    pub(crate) fn new(
        layout: &Layout,
        panels: Range<usize>,
        fixed: &'a Factor,
        is_new: impl Fn(&Panel) -> bool,
        assembly: &Assembly,
    ) -> Result<Self, Singular> {
        let (new, old): (Vec<usize>, Vec<usize>) =
            panels.clone().partition(|&index| is_new(layout.panels[index]));
        let listed = |indices: &[usize]| {
            indices.iter().map(|&index| layout.panels[index]).collect::<Vec<_>>()
        };
        let mut border = None;
        if !new.is_empty() {
            let mut side = assembly.rectangle(&listed(&old), &listed(&new))?;
            fixed.forward(side.as_mut());
            let mut corner = assembly.square(&listed(&new))?;
            matmul(corner.as_mut(), Accum::Add, side.transpose(), side.as_ref(), -1.0, ONE_THREAD);
            border = Some((side, Factor::new(corner)?));
        }
        let span = layout.span(&panels);
        let first_crack = layout.panels[panels.start].crack;
        let mut closure =
            Mat::zeros(span.len(), 2 * (layout.panels[panels.end - 1].crack + 1 - first_crack));
        let (mut rows, mut row) = (Vec::<Range<usize>>::new(), 0);
        for &index in old.iter().chain(&new) {
            let column = 2 * (layout.panels[index].crack - first_crack);
            closure[(row, column)] = 1.0;
            closure[(row + 1, column + 1)] = 1.0;
            let own = layout.of(index).start - span.start..layout.of(index).end - span.start;
            row += own.len();
            match rows.last_mut() {
                Some(last) if last.end == own.start => last.end = own.end,
                _ => rows.push(own),
            }
        }
        let mut block = Self { panels, rows, fixed, border, closure: Mat::new() };
        block.forward(closure.as_mut());
        block.closure = orthonormalised(closure);
        Ok(block)
    }

    fn forward(&self, values: MatMut<f64>) {
        let (mut old, mut new) = values.split_at_row_mut(self.fixed.0.nrows());
        self.fixed.forward(old.rb_mut());
        if let Some((side, corner)) = &self.border {
            matmul(new.rb_mut(), Accum::Add, side.transpose(), old.rb(), -1.0, ONE_THREAD);
            corner.forward(new);
        }
    }

    fn gather(&self, values: &[f64]) -> Mat<f64> {
        let mut column = Mat::zeros(values.len(), 1);
        let sources = self.rows.iter().flat_map(|run| &values[run.clone()]);
        for (slot, value) in column.col_as_slice_mut(0).iter_mut().zip(sources) {
            *slot = *value;
        }
        column
    }

    fn scatter(&self, column: &Mat<f64>, values: &mut [f64]) {
        let mut rest = column.col_as_slice(0);
        for run in &self.rows {
            values[run.clone()].copy_from_slice(&rest[..run.len()]);
            rest = &rest[run.len()..];
        }
    }

    /// The closed density that balances `forces`, up to a constant force on each crack.
    pub(crate) fn solve(&self, forces: &[f64], density: &mut [f64]) {
        let mut column = self.gather(forces);
        self.forward(column.as_mut());
        for direction in 0..self.closure.ncols() {
            remove(column.col_as_slice_mut(0), self.closure.col_as_slice(direction));
        }
        let (mut old, mut new) = column.as_mut().split_at_row_mut(self.fixed.0.nrows());
        if let Some((side, corner)) = &self.border {
            corner.backward(new.rb_mut());
            matmul(old.rb_mut(), Accum::Add, side.as_ref(), new.rb(), -1.0, ONE_THREAD);
        }
        self.fixed.backward(old);
        self.scatter(&column, density);
    }

    /// The forces that the block's own `density` makes on it.
    pub(crate) fn multiply(&self, density: &[f64], forces: &mut [f64]) {
        let mut column = self.gather(density);
        for transposed in [true, false] {
            let mut product = Mat::zeros(density.len(), 1);
            let (old, new) = column.as_ref().split_at_row(self.fixed.0.nrows());
            let (mut old_sum, mut new_sum) = product.as_mut().split_at_row_mut(old.nrows());
            self.fixed.add_product(transposed, old, old_sum.rb_mut());
            if let Some((side, corner)) = &self.border {
                corner.add_product(transposed, new, new_sum.rb_mut());
                if transposed {
                    matmul(old_sum, Accum::Add, side.as_ref(), new, 1.0, ONE_THREAD);
                } else {
                    matmul(new_sum, Accum::Add, side.transpose(), old, 1.0, ONE_THREAD);
                }
            }
            column = product;
        }
        self.scatter(&column, forces);
    }
}

pub(super) fn dot(first: &[f64], second: &[f64]) -> f64 {
    first.iter().zip(second).map(|(a, b)| a * b).sum()
}

/// Takes the part along the unit vector `direction` out of `values`.
fn remove(values: &mut [f64], direction: &[f64]) {
    let along = dot(values, direction);
    values.iter_mut().zip(direction).for_each(|(value, d)| *value -= along * d);
}

/// Gram–Schmidt, twice over, since neighbouring cracks give nearly parallel columns.
fn orthonormalised(mut columns: Mat<f64>) -> Mat<f64> {
    for index in 0..columns.ncols() {
        let mut column = columns.col_as_slice(index).to_vec();
        for before in (0..index).chain(0..index) {
            remove(&mut column, columns.col_as_slice(before));
        }
        let norm = dot(&column, &column).sqrt();
        columns
            .col_as_slice_mut(index)
            .iter_mut()
            .zip(column)
            .for_each(|(slot, value)| *slot = value / norm);
    }
    columns
}

//! A factored plate, bordered by the few unknowns of its extensions.
//!
//! With A = L·D·Lᵀ for the fixed unknowns, and B the energy between those and the new ones,
//!
//! W = L⁻¹·B,   (A_new − Wᵀ·D·W)·x_new = f_new − Wᵀ·D·L⁻¹·f,   x = L⁻ᵀ·D·(L⁻¹·f − W·x_new).

use crate::dense::{Factor, Singular, add_square};
use crate::lanes::{add_scaled, dot};
use crate::linear::{Assembly, Direct};
use crate::space::{Patch, Space};
use faer::{Mat, MatMut};
use plate_graph::Graph;

#[derive(Debug)]
pub(super) struct Bordered {
    pub space: Space,
    assembly: Assembly,
    direct: Direct,
    /// L⁻¹·f.
    reduced_loads: Vec<f64>,
}

impl Bordered {
    pub(super) fn new(graph: &Graph, space: Space, assembly: Assembly) -> Result<Self, Singular> {
        let direct = Direct::new(&space, assembly, space.loads(graph))?;
        let mut reduced_loads = direct.loads.clone();
        direct.factor.forward(column(&mut reduced_loads));
        Ok(Self { space, assembly, direct, reduced_loads })
    }

    /// The unknowns of the fixed space, and those of all `borders` in turn, each of which is one patch.
    pub(super) fn solve(&self, graph: &Graph, borders: &[Space]) -> Result<[Vec<f64>; 2], Singular> {
        let Direct { free, factor, jumps, given, .. } = &self.direct;
        let new: Vec<&Patch> = borders.iter().map(|border| &border.patches[0]).collect();
        let mut values: Vec<f64> = borders.iter().flat_map(|border| border.loads(graph)).collect();
        let (mut own, mut between) = (Mat::zeros(values.len(), values.len()), Mat::zeros(given.len(), values.len()));
        let (mut assembler, mut first) = (self.assembly.assembler(), 0);
        for (index, patch) in new.iter().enumerate() {
            own.submatrix_mut(first, first, patch.size, patch.size).copy_from(assembler.square(patch)?);
            let mut row = first + patch.size;
            for later in &new[index + 1..] {
                own.submatrix_mut(row, first, later.size, patch.size).copy_from(assembler.block(later, patch)?);
                row += later.size;
            }
            for (number, fixed) in self.space.patches.iter().enumerate() {
                let mut part = between.submatrix_mut(self.space.of(number).start, first, fixed.size, patch.size);
                part.copy_from(assembler.block(fixed, patch)?);
            }
            first += patch.size;
        }
        if free.len() < given.len() {
            for (index, value) in values.iter_mut().enumerate() {
                *value -= dot(between.col_as_slice(index), given);
            }
            between = Mat::from_fn(free.len(), values.len(), |row, index| between[(free[row], index)]);
        }
        factor.forward(between.as_mut());
        for (rows, sign) in [(0..*jumps, -1.0), (*jumps..free.len(), 1.0)] {
            add_square(own.as_mut(), sign, between.subrows(rows.start, rows.len()).transpose());
            for (index, value) in values.iter_mut().enumerate() {
                *value += sign * dot(&between.col_as_slice(index)[rows.clone()], &self.reduced_loads[rows.clone()]);
            }
        }
        Factor::new(own, values.len())?.solve(&mut values);
        let mut fixed = self.reduced_loads.clone();
        for (index, &value) in values.iter().enumerate() {
            add_scaled(&mut fixed, -value, between.col_as_slice(index));
        }
        fixed[*jumps..].iter_mut().for_each(|value| *value = -*value);
        factor.backward(column(&mut fixed));
        Ok([self.direct.completed(&fixed), values])
    }
}

fn column(values: &mut [f64]) -> MatMut<'_, f64> {
    let size = values.len();
    MatMut::from_column_major_slice_mut(values, size, 1)
}

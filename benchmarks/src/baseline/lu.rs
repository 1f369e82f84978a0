//! A dense LU solve on all threads.
//!
//! The workspace builds faer without threads, and the product shares out work with rayon itself.
//! The baseline does the same: faer factors each panel, and rayon spreads faer's updates.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::lu::partial_pivoting::factor::{lu_in_place, lu_in_place_scratch};
use faer::linalg::matmul::matmul;
use faer::linalg::triangular_solve::{
    solve_unit_lower_triangular_in_place, solve_upper_triangular_in_place,
};
use faer::reborrow::{Reborrow, ReborrowMut};
use faer::{Accum, Mat, MatMut, Par};
use rayon::prelude::*;

/// Columns in a panel: enough for products at full speed, and few enough to share out the rest.
const PANEL: usize = 128;

/// Solves the system whose right side is the last column of `system`, with partial pivoting.
pub(super) fn solve(mut system: Mat<f64>) -> Vec<f64> {
    let n = system.nrows();
    for start in (0..n).step_by(PANEL) {
        let (rows, width) = (n - start, PANEL.min(n - start));
        let (mut panel, rest) = system.get_mut(start.., start..).split_at_col_mut(width);
        let (mut order, mut inverse) = (vec![0usize; rows], vec![0; rows]);
        let scratch = lu_in_place_scratch::<usize, f64>(rows, width, Par::Seq, Default::default());
        let mut scratch = MemBuffer::new(scratch);
        let stack = MemStack::new(&mut scratch);
        lu_in_place(panel.rb_mut(), &mut order, &mut inverse, Par::Seq, stack, Default::default());
        let moves: Vec<_> = order.into_iter().enumerate().filter(|(to, from)| to != from).collect();
        let (diagonal, below) = panel.rb().split_at_row(width);

        let share = rest.ncols().div_ceil(rayon::current_num_threads());
        column_blocks(rest, share).into_par_iter().for_each(|mut block| {
            let mut moved = Vec::new();
            for mut column in block.rb_mut().col_iter_mut() {
                moved.extend(moves.iter().map(|&(to, from)| (to, column[from])));
                moved.drain(..).for_each(|(to, value)| column[to] = value);
            }
            let (mut top, bottom) = block.split_at_row_mut(width);
            solve_unit_lower_triangular_in_place(diagonal, top.rb_mut(), Par::Seq);
            matmul(bottom, Accum::Add, below, top.rb(), -1.0, Par::Seq);
        });
    }
    let (upper, mut right) = system.as_mut().split_at_col_mut(n);
    solve_upper_triangular_in_place(upper.rb(), right.rb_mut(), Par::Seq);
    (0..n).map(|row| right[(row, 0)]).collect()
}

/// The columns of `matrix` in blocks of `width`, the last perhaps narrower.
pub(super) fn column_blocks(mut matrix: MatMut<'_, f64>, width: usize) -> Vec<MatMut<'_, f64>> {
    let mut blocks = Vec::new();
    while matrix.ncols() > width {
        let (block, rest) = matrix.split_at_col_mut(width);
        blocks.push(block);
        matrix = rest;
    }
    blocks.push(matrix);
    blocks
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{Rng, SeedableRng};

    #[test]
    fn a_system_that_needs_pivots_gives_back_its_known_solution() {
        let n = 2 * PANEL + 37;
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        let entry = |i, j| if i == j { 0.0 } else { rng.random_range(-1.0..1.0) };
        let mut system = Mat::from_fn(n, n + 1, entry);
        for i in 0..n {
            system[(i, n)] = (0..n).map(|j| system[(i, j)] * j as f64).sum();
        }
        let solution = solve(system);
        assert!((0..n).all(|j| (solution[j] - j as f64).abs() < 1e-8));
    }
}

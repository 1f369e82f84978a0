//! The linear problem of given states, from the factor of nearly the same states.
//!
//! For the step d from the jumps x, with the residual r, the forces of contact are g = S·d − r. The
//! states give two equations at each node. Those of the *base* states are factored once. A node in
//! another state instead gets two free right-hand sides z, and a small system for all z makes the
//! new equations hold. That costs two solves for each node that has changed.

use super::law::State;
use crate::basis::pair;
use crate::dense::add_product;
use crate::lanes::{add_scaled, vectorised};
use elastic_core::Point;
use faer::Mat;
use faer::linalg::solvers::{PartialPivLu, Solve};
use std::collections::BTreeMap;

/// A factor costs as much as the responses of one node for each so many unknowns.
const UNKNOWNS_PER_RESPONSE: usize = 20;
/// The small system may have one node for each so many unknowns.
const UNKNOWNS_PER_CHANGE: usize = 6;

/// A step, and the forces of contact after it.
#[derive(Debug, Clone)]
pub(super) struct Response {
    pub step: Vec<f64>,
    pub forces: Vec<f64>,
}

pub(super) struct Factored {
    base: Vec<State>,
    /// The unknowns that the base does not hold at zero.
    free: Vec<usize>,
    /// For each of those, the multiple of the next equation that its own one takes: ±μ in slip.
    frictions: Vec<f64>,
    /// Their columns of S.
    columns: Mat<f64>,
    factor: PartialPivLu<f64>,
    /// Those to a unit right-hand side in each equation of a node.
    responses: BTreeMap<usize, [Response; 2]>,
    /// The nodes that last differed from the base, with their states, and their small system.
    changes: Vec<(usize, State)>,
    small: PartialPivLu<f64>,
}

impl Factored {
    pub(super) fn new(stiffness: &Mat<f64>, frictions: &[f64], states: &[State]) -> Self {
        let is_free = |&unknown: &usize| !states[unknown / 2].holds()[unknown % 2];
        let free: Vec<usize> = (0..2 * states.len()).filter(is_free).collect();
        let frictions =
            Vec::from_iter(free.iter().map(|own| states[own / 2].sign() * frictions[own / 2]));
        let mut columns = Mat::zeros(stiffness.nrows(), free.len());
        for (column, &unknown) in free.iter().enumerate() {
            columns.col_as_slice_mut(column).copy_from_slice(stiffness.col_as_slice(unknown));
        }
        let factor = equations_of(&columns, &free, &frictions).partial_piv_lu();
        let (responses, small) = (BTreeMap::new(), Mat::<f64>::zeros(0, 0).partial_piv_lu());
        Self {
            base: states.to_vec(),
            free,
            frictions,
            columns,
            factor,
            responses,
            changes: Vec::new(),
            small,
        }
    }

    fn differences(&self, states: &[State]) -> Vec<(usize, State)> {
        states
            .iter()
            .copied()
            .enumerate()
            .filter(|&(node, state)| state != self.base[node])
            .collect()
    }

    /// Whether `states` are reached more cheaply from this factor than by a new one.
    pub(super) fn serves(&self, states: &[State]) -> bool {
        let changes = self.differences(states);
        let new = changes.iter().filter(|change| !self.responses.contains_key(&change.0)).count();
        new * UNKNOWNS_PER_RESPONSE <= self.free.len()
            && changes.len() * UNKNOWNS_PER_CHANGE <= self.free.len()
            && self.responses.len() + new <= self.free.len() / 2
    }

    /// The steps of the free unknowns under `loads`, which become the forces of contact.
    fn respond(&self, loads: &mut Mat<f64>) -> Mat<f64> {
        let mut steps = equations_of(loads, &self.free, &self.frictions);
        self.factor.solve_in_place(&mut steps);
        *loads *= faer::Scale(-1.0);
        add_product(loads.as_mut(), 1.0, self.columns.as_ref(), steps.as_ref());
        steps
    }

    /// Column `index` of a solution, where the held unknowns take the steps in `step`.
    fn response(
        &self,
        [steps, forces]: [&Mat<f64>; 2],
        index: usize,
        mut step: Vec<f64>,
    ) -> Response {
        self.free
            .iter()
            .zip(steps.col_as_slice(index))
            .for_each(|(&own, &value)| step[own] = value);
        Response { step, forces: forces.col_as_slice(index).to_vec() }
    }

    fn add_responses(&mut self, stiffness: &Mat<f64>, nodes: &[usize]) {
        let size = stiffness.nrows();
        let unknown = |column: usize| 2 * nodes[column / 2] + column % 2;
        let is_held = |column: usize| self.base[nodes[column / 2]].holds()[column % 2];
        let mut forces = Mat::zeros(size, 2 * nodes.len());
        for column in 0..2 * nodes.len() {
            if is_held(column) {
                add_scaled(
                    forces.col_as_slice_mut(column),
                    -1.0,
                    stiffness.col_as_slice(unknown(column)),
                );
            } else {
                forces[(unknown(column), column)] = 1.0;
            }
        }
        let steps = self.respond(&mut forces);
        let response = |column: usize| {
            let mut own = self.response([&steps, &forces], column, vec![0.0; size]);
            let unit = if is_held(column) { &mut own.step } else { &mut own.forces };
            unit[unknown(column)] += 1.0;
            own
        };
        let found =
            Vec::from_iter((0..nodes.len()).map(|own| [2 * own, 2 * own + 1].map(response)));
        self.responses.extend(nodes.iter().copied().zip(found));
    }

    /// Makes `states` those that [`solve`](Self::solve) obeys.
    pub(super) fn change(&mut self, stiffness: &Mat<f64>, frictions: &[f64], states: &[State]) {
        let changes = self.differences(states);
        if changes == self.changes {
            return;
        }
        let nodes = changes.iter().map(|change| change.0);
        self.add_responses(
            stiffness,
            &Vec::from_iter(nodes.filter(|node| !self.responses.contains_key(node))),
        );
        let mut small = Mat::zeros(2 * changes.len(), 2 * changes.len());
        for (column, own) in
            changes.iter().flat_map(|change| &self.responses[&change.0]).enumerate()
        {
            for (rows, &(node, state)) in small.col_as_slice_mut(column).chunks_mut(2).zip(&changes)
            {
                rows.copy_from_slice(&state.equations(
                    frictions[node],
                    pair(&own.step, node),
                    pair(&own.forces, node),
                ));
            }
        }
        (self.changes, self.small) = (changes, small.partial_piv_lu());
    }

    /// The step from `jumps`, at which the equilibrium has this `residual`.
    pub(super) fn solve(
        &self,
        stiffness: &Mat<f64>,
        frictions: &[f64],
        jumps: &[f64],
        residual: &[f64],
    ) -> Response {
        let mut forces = Mat::from_fn(jumps.len(), 1, |row, _| residual[row]);
        let mut step: Vec<f64> = jumps.iter().map(|jump| -jump).collect();
        self.free.iter().for_each(|&unknown| step[unknown] = 0.0);
        for (unknown, &value) in step.iter().enumerate().filter(|own| *own.1 != 0.0) {
            add_scaled(forces.col_as_slice_mut(0), -value, stiffness.col_as_slice(unknown));
        }
        let steps = self.respond(&mut forces);
        let mut sum = self.response([&steps, &forces], 0, step);
        let mut sides = Mat::from_fn(2 * self.changes.len(), 1, |row, _| {
            let (node, state) = self.changes[row / 2];
            let jump: Point = pair(jumps, node) + pair(&sum.step, node);
            -state.equations(frictions[node], jump, pair(&sum.forces, node))[row % 2]
        });
        self.small.solve_in_place(&mut sides);
        let responses = self.changes.iter().flat_map(|change| &self.responses[&change.0]);
        vectorised(
            #[inline(always)]
            || {
                for (own, &side) in responses.zip(sides.col_as_slice(0)) {
                    add_scaled(&mut sum.step, side, &own.step);
                    add_scaled(&mut sum.forces, side, &own.forces);
                }
            },
        );
        sum
    }
}

/// The rows of `forces` for the `free` unknowns, each with its multiple of the row after it.
fn equations_of(forces: &Mat<f64>, free: &[usize], frictions: &[f64]) -> Mat<f64> {
    let mut rows = Mat::zeros(free.len(), forces.ncols());
    for column in 0..forces.ncols() {
        let all = forces.col_as_slice(column);
        for ((slot, &row), friction) in
            rows.col_as_slice_mut(column).iter_mut().zip(free).zip(frictions)
        {
            *slot = all[row] + friction * all[row | 1];
        }
    }
    rows
}

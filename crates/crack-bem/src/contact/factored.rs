//! The linear problem of given states, from the factor of nearly the same states.
//!
//! For the step d from the jumps x, with the residual r, the forces of contact are g = S·d − r. The
//! states give two equations at each node. Those of the *base* states are factored once. A node in
//! another state instead gets two free right-hand sides z, and a small system for all z makes the
//! new equations hold. That costs two solves for each node that has changed.

use super::law::{Law, State};
use super::nodes::set_pair;
use super::pivoted::Pivoted;
use crate::basis::pair;
use crate::dense::add_product;
use crate::lanes::{add_scaled, vectorised};
use elastic_core::Point;
use faer::Mat;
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
    /// The unknowns that the base does not hold.
    free: Vec<usize>,
    /// For each of those, the multiple of the next equation that its own one takes: ±μ in slip.
    frictions: Vec<f64>,
    /// And the multiple of it that the next unknown follows: ±m in slip.
    slopes: Vec<f64>,
    /// Their columns of S, with that.
    columns: Mat<f64>,
    factor: Pivoted,
    /// Those to a unit right-hand side in each equation of a node.
    responses: BTreeMap<usize, [Response; 2]>,
    /// The nodes that last differed from the base, with their states, and their small system.
    changes: Vec<(usize, State)>,
    small: Pivoted,
}

impl Factored {
    pub(super) fn new(stiffness: &Mat<f64>, laws: &[Law], states: &[State]) -> Self {
        let is_free = |&unknown: &usize| !states[unknown / 2].holds()[unknown % 2];
        let free: Vec<usize> = (0..2 * states.len()).filter(is_free).collect();
        let frictions =
            Vec::from_iter(free.iter().map(|own| states[own / 2].sign() * laws[own / 2].friction));
        let slopes =
            Vec::from_iter(free.iter().map(|own| states[own / 2].sign() * laws[own / 2].slope));
        let mut columns = Mat::zeros(stiffness.nrows(), free.len());
        for (column, &unknown) in free.iter().enumerate() {
            let own = columns.col_as_slice_mut(column);
            own.copy_from_slice(stiffness.col_as_slice(unknown));
            if slopes[column] != 0.0 {
                add_scaled(own, slopes[column], stiffness.col_as_slice(unknown + 1));
            }
        }
        let factor = Pivoted::new(equations_of(&columns, &free, &frictions));
        let (responses, small) = (BTreeMap::new(), Pivoted::new(Mat::new()));
        Self {
            base: states.to_vec(),
            free,
            frictions,
            slopes,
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
        let steps = self.factor.solve(&equations_of(loads, &self.free, &self.frictions));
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
        for ((&own, slope), &value) in
            self.free.iter().zip(&self.slopes).zip(steps.col_as_slice(index))
        {
            step[own] = value;
            step[own | 1] += slope * value;
        }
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
    pub(super) fn change(&mut self, stiffness: &Mat<f64>, laws: &[Law], states: &[State]) {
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
                rows.copy_from_slice(&laws[node].equations(
                    state,
                    pair(&own.step, node),
                    pair(&own.forces, node),
                ));
            }
        }
        (self.changes, self.small) = (changes, Pivoted::new(small));
    }

    /// The step from `jumps`, at which the equilibrium has this `residual`.
    pub(super) fn solve(
        &self,
        stiffness: &Mat<f64>,
        laws: &[Law],
        jumps: &[f64],
        residual: &[f64],
    ) -> Response {
        let mut forces = Mat::from_fn(jumps.len(), 1, |row, _| residual[row]);
        let mut step = vec![0.0; jumps.len()];
        for (node, (law, &state)) in laws.iter().zip(&self.base).enumerate() {
            set_pair(&mut step, 2 * node, law.kept(state, pair(jumps, node)) - pair(jumps, node));
        }
        for (unknown, &value) in step.iter().enumerate().filter(|own| *own.1 != 0.0) {
            add_scaled(forces.col_as_slice_mut(0), -value, stiffness.col_as_slice(unknown));
        }
        let steps = self.respond(&mut forces);
        let mut sum = self.response([&steps, &forces], 0, step);
        let sides = Mat::from_fn(2 * self.changes.len(), 1, |row, _| {
            let (node, state) = self.changes[row / 2];
            let jump: Point = pair(jumps, node) + pair(&sum.step, node);
            -laws[node].equations(state, jump, pair(&sum.forces, node))[row % 2]
        });
        let sides = self.small.solve(&sides);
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

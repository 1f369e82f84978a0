//! One part's own problem of contact, with the rest of the plate kept as it is.
//!
//! The unknowns that have no contact are condensed out. With their matrix L·D·Lᵀ, and B between
//! them and the nodes, W = L⁻¹·B, and the nodes are left with S − Wᵀ·D·W.

use super::equations::Equations;
use super::factored::Response;
use super::law::State;
use super::nodes::Link;
use super::partition::Part;
use super::states::{Breach, States};
use crate::dense::{Factor, Singular, add_product};
use crate::lanes::{add_scaled, dot};
use faer::{Mat, MatMut};

/// A step of a part. Each list has one value for each of its unknowns.
#[derive(Debug)]
pub(super) struct Step {
    pub step: Vec<f64>,
    /// The forces of contact after it.
    pub forces: Vec<f64>,
    /// The forces that make the step, signed so that their work on it is positive.
    pub causes: Vec<f64>,
    /// That work, less what went into anchors.
    pub energy: f64,
    /// If the states cycle, the nodes of the whole mesh that break the law.
    pub breaches: Vec<Breach>,
}

struct Condensed {
    stiffness: Mat<f64>,
    factor: Factor,
    /// W.
    coupling: Mat<f64>,
}

pub(super) struct Local {
    pub part: Part,
    /// The numbers of its nodes in the whole mesh.
    pub nodes: Vec<usize>,
    pub states: States,
    /// The places of their unknowns in the part.
    nodal: Vec<usize>,
    /// The places of the other unknowns that are not given, of which so many are jumps.
    others: Vec<usize>,
    jumps: usize,
    anchors: Vec<Link>,
    /// A part that stays stuck is never assembled.
    condensed: Option<Condensed>,
}

impl Local {
    pub(super) fn new(
        equations: &Equations,
        part: Part,
        is_given: &[bool],
        states: &[State],
    ) -> Self {
        let (all, unknowns) = (equations.nodes, &part.unknowns);
        let node_at = |place: usize| all.at_pair[unknowns[place] / 2];
        let free = (0..unknowns.len()).filter(|&place| !is_given[unknowns[place]]);
        let (nodal, others): (Vec<usize>, Vec<usize>) =
            free.partition(|&place| node_at(place).is_some());
        let nodes: Vec<usize> =
            nodal.iter().step_by(2).filter_map(|&place| node_at(place)).collect();
        let states = States::new(nodes.iter().map(|&node| (all.all[node], states[node])));
        let jumps = others.partition_point(|&place| unknowns[place] < equations.jumps());
        let anchors =
            equations.anchors.iter().filter_map(|own| part.localised(&own.link)).collect();
        Self { part, nodes, states, nodal, others, jumps, anchors, condensed: None }
    }

    /// The step from all nodal `values`, which have this `residual`.
    pub(super) fn step(
        &mut self,
        equations: &Equations,
        [values, residual]: [&[f64]; 2],
        allowed: f64,
    ) -> Result<Step, Singular> {
        let of = |all: &[f64], places: &[usize]| -> Vec<f64> {
            places.iter().map(|&place| all[self.part.unknowns[place]]).collect()
        };
        let (jumps, mut loads, mut rest) =
            (of(values, &self.nodal), of(residual, &self.nodal), of(residual, &self.others));
        let forces: Vec<f64> = loads.iter().map(|load| -load).collect();
        let is_at_rest = rest.is_empty() && jumps.iter().all(|&jump| jump == 0.0);
        let (response, breaches) = if is_at_rest && self.states.stay_stuck(&forces, allowed) {
            (Response { step: jumps, forces }, Vec::new())
        } else {
            let condensed = match self.condensed.take() {
                Some(condensed) => condensed,
                None => self.condense(equations)?,
            };
            let Condensed { stiffness, factor, coupling } = self.condensed.insert(condensed);
            let negate =
                |values: &mut [f64]| values[self.jumps..].iter_mut().for_each(|own| *own = -*own);
            factor.forward(column(&mut rest));
            negate(&mut rest);
            for (index, load) in loads.iter_mut().enumerate() {
                *load -= dot(coupling.col_as_slice(index), &rest);
            }
            let (response, breaches) =
                self.states.solve(stiffness, [&jumps, &loads], allowed).ok_or(Singular)?;
            negate(&mut rest);
            for (index, &step) in response.step.iter().enumerate() {
                add_scaled(&mut rest, -step, coupling.col_as_slice(index));
            }
            negate(&mut rest);
            factor.backward(column(&mut rest));
            (response, breaches)
        };
        let breaches =
            breaches.into_iter().map(|own| Breach { node: self.nodes[own.node], ..own }).collect();
        Ok(Step { breaches, ..self.gathered(&response, &rest, residual, equations.anchoring) })
    }

    /// The step of the whole part, from the `response` of its nodes and the steps of the `rest`.
    fn gathered(
        &self,
        response: &Response,
        rest: &[f64],
        residual: &[f64],
        anchoring: f64,
    ) -> Step {
        let [mut step, mut forces, mut causes] =
            [(); 3].map(|()| vec![0.0; self.part.unknowns.len()]);
        for ((&place, &own), &force) in self.nodal.iter().zip(&response.step).zip(&response.forces)
        {
            (step[place], forces[place]) = (own, force);
            causes[place] = residual[self.part.unknowns[place]] + force;
        }
        for (index, (&place, &own)) in self.others.iter().zip(rest).enumerate() {
            let sign = if index < self.jumps { 1.0 } else { -1.0 };
            (step[place], causes[place]) = (own, sign * residual[self.part.unknowns[place]]);
        }
        let in_anchors: f64 = self.anchors.iter().map(|link| link.stretch(&step).powi(2)).sum();
        let energy = dot(&step, &causes) - anchoring * in_anchors;
        Step { step, forces, causes, energy, breaches: Vec::new() }
    }

    fn condense(&self, equations: &Equations) -> Result<Condensed, Singular> {
        let matrix = equations.matrix(&self.part)?;
        let block = |rows: &[usize], columns: &[usize]| {
            let mut block = Mat::zeros(rows.len(), columns.len());
            for (index, &column) in columns.iter().enumerate() {
                let all = matrix.col_as_slice(column);
                block
                    .col_as_slice_mut(index)
                    .iter_mut()
                    .zip(rows)
                    .for_each(|(slot, &row)| *slot = all[row]);
            }
            block
        };
        let factor = Factor::new(block(&self.others, &self.others), self.jumps)?;
        let mut coupling = block(&self.others, &self.nodal);
        factor.forward(coupling.as_mut());
        let is_all_nodal = self.nodal.len() == matrix.nrows();
        let mut stiffness = if is_all_nodal { matrix } else { block(&self.nodal, &self.nodal) };
        let (of_jumps, of_forces) = coupling.as_ref().split_at_row(self.jumps);
        for (rows, sign) in [(of_jumps, -1.0), (of_forces, 1.0)] {
            add_product(stiffness.as_mut(), sign, rows.transpose(), rows);
        }
        Ok(Condensed { stiffness, factor, coupling })
    }
}

fn column(values: &mut [f64]) -> MatMut<'_, f64> {
    let size = values.len();
    MatMut::from_column_major_slice_mut(values, size, 1)
}

//! B and C, as blocks between near patches and as series between the rest.

use super::Precision;
use crate::dense::add_applied;
use crate::error::SolveError;
use crate::linear::{Near, Operator};
use crate::multipole::{FarField, Gathered, Passes, RATIO};
use crate::space::Space;
use crate::watch::Watch;
use std::borrow::Cow;

pub(super) struct Coupling<'a> {
    fixed: &'a Space,
    /// C.
    pub own: Operator<'a>,
    /// The near blocks of B, each between a fixed patch and an extension.
    pub near: Vec<Near>,
    /// The ways of the far field of y to the fixed patches, and of that of x to the extensions.
    pub to_fixed: FarField,
    to_grown: FarField,
}

impl<'a> Coupling<'a> {
    pub(super) fn new(
        fixed: &'a Space,
        grown: &'a Space,
        precision: Precision,
    ) -> Result<Self, SolveError> {
        let (Precision { assembly, truncation, .. }, watch) = (precision, &mut Watch::silent());
        let pairs = fixed.tree.pairs_with(&grown.tree, RATIO);
        let leaf = |space: &Space, node: u32| space.tree.nodes[node as usize].items.start;
        let near = watch.map(
            0.0,
            &pairs.near,
            || assembly.assembler(),
            |assembler, &[first, second]| {
                let clusters = [leaf(fixed, first), leaf(grown, second)];
                Ok(Near {
                    clusters,
                    block: assembler
                        .block(&fixed.patches[clusters[0]], &grown.patches[clusters[1]])?,
                })
            },
        )?;
        Ok(Self {
            fixed,
            own: Operator::new(Cow::Borrowed(grown), assembly, truncation, watch)?,
            near,
            to_fixed: FarField::new(
                [&grown.tree, &fixed.tree],
                pairs.far.iter().map(|&[a, b]| [b, a]),
            ),
            to_grown: FarField::new([&fixed.tree, &grown.tree], pairs.far.iter().copied()),
        })
    }

    /// Adds the near part of B·y to `forces`.
    pub(super) fn add_near_on_fixed(&self, grown: &[f64], forces: &mut [f64]) {
        for Near { clusters: [first, second], block } in &self.near {
            add_applied(
                &mut forces[self.fixed.of(*first)],
                1.0,
                block.as_ref(),
                &grown[self.own.space.of(*second)],
            );
        }
    }

    /// Sets `forces` to Bᵀ·x + C·y. Each of x and y comes with its moments.
    pub(super) fn on_grown(
        &self,
        fixed: (&[f64], &Gathered),
        grown: (&[f64], &Gathered),
        forces: &mut [f64],
    ) {
        self.own.apply_with(grown, Some((fixed.1, &self.to_grown)), forces);
        for Near { clusters: [first, second], block } in &self.near {
            add_applied(
                &mut forces[self.own.space.of(*second)],
                1.0,
                block.transpose(),
                &fixed.0[self.fixed.of(*first)],
            );
        }
    }

    /// `loads` less Bᵀ·x.
    pub(super) fn less_fixed(
        &self,
        mut loads: Vec<f64>,
        fixed: &[f64],
        passes: &Passes,
    ) -> Vec<f64> {
        if fixed.iter().any(|&value| value != 0.0) {
            let [rest, mut forces] = [(); 2].map(|()| vec![0.0; loads.len()]);
            let moments = passes.gather(self.fixed, fixed);
            self.on_grown((fixed, &moments), (&rest, &self.own.gather(&rest)), &mut forces);
            loads.iter_mut().zip(forces).for_each(|(load, force)| *load -= force);
        }
        loads
    }
}

//! A few neighbouring unknowns, with the panels on which they live.

use crate::panel::{Circle, Panel, Source};
use elastic_core::Point;

/// The part that one hat has in one panel.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Foot {
    /// The hat's x component among the unknowns of the patch. The y component follows it.
    pub unknown: usize,
    /// The end of the panel: 0 at x = −1, and 1 at x = 1.
    pub end: usize,
    /// The jump J there, left less right as seen from that end, is this times the hat.
    pub sign: f64,
}

/// A panel as far as one patch uses it.
#[derive(Debug, Clone)]
pub(crate) struct Member {
    /// The panel. If the patch holds only hats of it, it is cut down to its first term.
    pub panel: Panel,
    /// Its number in the mesh.
    pub index: usize,
    /// The first unknown of the panel's own terms, from [`first_term`](Self::first_term) on.
    pub first_unknown: usize,
    pub feet: Vec<Foot>,
}

impl Member {
    /// The lowest term that is an unknown itself. The first term of a jump is its rise along the
    /// panel, −(J₀ + J₁), which the hats give.
    pub(crate) fn first_term(&self) -> usize {
        usize::from(self.panel.source == Source::Jump)
    }

    /// The unknowns of the panel's own terms.
    pub(crate) fn own(&self) -> std::ops::Range<usize> {
        self.first_unknown..self.first_unknown + 2 * (self.panel.order - self.first_term())
    }

    /// Whether the jump is one constant all along the panel, whatever the unknowns.
    pub(crate) fn is_level(&self) -> bool {
        let is_one_hat =
            matches!(&self.feet[..], [a, b] if a.unknown == b.unknown && a.sign == -b.sign);
        is_one_hat && self.own().is_empty()
    }

    /// Adds the coefficients that the patch's `unknowns` give the panel to `density`.
    #[inline(always)]
    pub(crate) fn add_density(&self, unknowns: &[f64], density: &mut [f64]) {
        let own = density[2 * self.first_term()..].iter_mut().zip(&unknowns[self.own()]);
        own.for_each(|(slot, value)| *slot += value);
        for foot in &self.feet {
            density[0] -= foot.sign * unknowns[foot.unknown];
            density[1] -= foot.sign * unknowns[foot.unknown + 1];
        }
    }

    /// The transpose of that: adds the work on each term of the panel to that on the unknowns.
    #[inline(always)]
    pub(crate) fn add_work(&self, on_terms: &[f64], work: &mut [f64]) {
        let own = work[self.own()].iter_mut().zip(&on_terms[2 * self.first_term()..]);
        own.for_each(|(slot, value)| *slot += value);
        self.add_work_at_ends([-Point::new(on_terms[0], on_terms[1]); 2], work);
    }

    /// Adds the work of forces that act on J₀ and J₁.
    #[inline(always)]
    pub(crate) fn add_work_at_ends(&self, forces: [Point; 2], work: &mut [f64]) {
        for foot in &self.feet {
            work[foot.unknown] += foot.sign * forces[foot.end].re;
            work[foot.unknown + 1] += foot.sign * forces[foot.end].im;
        }
    }
}

/// A spring of unit stiffness on one component of the jump at one place.
#[derive(Debug, Clone)]
pub(crate) struct Spring {
    /// The region whose rigid motion it holds.
    pub region: usize,
    /// The unknowns that add up to that component, each with its sign.
    pub unknowns: Vec<(usize, f64)>,
}

/// Unknowns of one kind. Each jump among them is continuous and closes, so its field is
/// single-valued and falls off as a dipole's.
#[derive(Debug, Clone)]
pub(crate) struct Patch {
    pub source: Source,
    pub members: Vec<Member>,
    /// The number of unknowns: x and y components in turn.
    pub size: usize,
    /// Those that are given, with their values.
    pub known: Vec<(usize, f64)>,
    pub springs: Vec<Spring>,
}

impl Patch {
    /// A patch of `size` unknowns, of which none is given or sprung.
    pub(crate) fn of(source: Source, members: Vec<Member>, size: usize) -> Self {
        Self { source, members, size, known: Vec::new(), springs: Vec::new() }
    }

    pub(crate) fn circle(&self) -> Circle {
        Circle::around(self.members.iter().map(|member| member.panel.shape.bounds()))
    }

    /// The unknowns with the given ones at their values, and the others zero.
    pub(crate) fn given(&self) -> Vec<f64> {
        let mut values = vec![0.0; self.size];
        self.known.iter().for_each(|&(unknown, value)| values[unknown] = value);
        values
    }
}

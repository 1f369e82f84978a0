//! Tips that a symmetry makes alike. A run moves them as one, since the noise of the solves would
//! otherwise part them wherever their tie is unstable.

use super::March;

impl March<'_> {
    /// Whether the plate has twins, and they have so far grown alike.
    pub(super) fn is_symmetric(&self) -> bool {
        let state = |tip: usize| {
            (self.tips[tip].is_live(), self.tips[tip].share > 0.0, self.tips[tip].trail.legs.len())
        };
        let mut twins = self.problem.symmetry.first_twins.iter().copied().enumerate();
        !self.broke_symmetry
            && twins.clone().any(|(tip, first)| tip != first)
            && twins.all(|(tip, first)| state(tip) == state(first))
    }

    /// `tips` and their twins, among the tips that may still advance.
    pub(super) fn with_twins(&self, tips: &[usize]) -> Vec<usize> {
        let (firsts, is_symmetric) = (&self.problem.symmetry.first_twins, self.is_symmetric());
        let are_alike = |a: usize, b: usize| a == b || (is_symmetric && firsts[a] == firsts[b]);
        self.live().filter(|&tip| tips.iter().any(|&other| are_alike(tip, other))).collect()
    }

    /// The places in `tips`, gathered into groups of twins.
    pub(super) fn groups(&self, tips: impl Iterator<Item = usize>) -> Vec<Vec<usize>> {
        let (firsts, is_symmetric) = (&self.problem.symmetry.first_twins, self.is_symmetric());
        let mut groups = std::collections::BTreeMap::<usize, Vec<usize>>::new();
        for (place, tip) in tips.enumerate() {
            groups.entry(if is_symmetric { firsts[tip] } else { tip }).or_default().push(place);
        }
        groups.into_values().collect()
    }
}

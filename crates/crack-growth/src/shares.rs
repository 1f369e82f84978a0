//! How tied tips share the growth, given how the advance of each changes ln K_I of each.

use nalgebra::{DMatrix, DVector};

/// All subsets of so many groups are tried. Among more, the most negative share is dropped in turn.
const MOST_FOR_SUBSETS: usize = 10;

#[derive(Debug, Clone)]
pub(crate) struct Influence {
    /// ∂(ln K_I of the row's tip)/∂(length of the column's tip), as a mean over their twins.
    pub matrix: DMatrix<f64>,
    /// The rows of the tips that move as one.
    groups: Vec<Vec<usize>>,
}

impl Influence {
    /// `change` gives the rate of ln K_I of a tip, as all tips of one of the `groups` advance.
    pub(crate) fn new(groups: Vec<Vec<usize>>, change: impl Fn(usize, usize) -> f64) -> Self {
        let size = groups.iter().map(Vec::len).sum();
        let mut matrix = DMatrix::zeros(size, size);
        for (moved, columns) in groups.iter().enumerate() {
            for rows in &groups {
                let sum: f64 = rows.iter().map(|&row| change(row, moved)).sum();
                for (&row, &column) in rows.iter().flat_map(|r| columns.iter().map(move |c| (r, c)))
                {
                    matrix[(row, column)] = sum / (rows.len() * columns.len()) as f64;
                }
            }
        }
        Self { matrix, groups }
    }

    /// The influences among the `chosen` groups alone, and the rows that their tips have here.
    fn among(&self, chosen: &[usize]) -> (Self, Vec<usize>) {
        let (mut rows, mut groups) = (Vec::new(), Vec::new());
        for group in chosen.iter().map(|&group| &self.groups[group]) {
            groups.push((rows.len()..rows.len() + group.len()).collect());
            rows.extend(group);
        }
        (Self { matrix: self.matrix.select_rows(&rows).select_columns(&rows), groups }, rows)
    }

    /// The matrix that takes the mean out of a vector.
    fn centring(&self) -> DMatrix<f64> {
        DMatrix::identity(self.matrix.nrows(), self.matrix.nrows())
            .add_scalar(-1.0 / self.matrix.nrows() as f64)
    }

    /// How a transfer of length among the tips changes their differences.
    fn of_transfers(&self) -> DMatrix<f64> {
        self.centring() * &self.matrix * self.centring()
    }

    /// How strongly each independent transfer does so, from the strongest to the weakest.
    pub(crate) fn stiffnesses(&self) -> Vec<f64> {
        self.of_transfers().singular_values().iter().take(self.groups.len() - 1).copied().collect()
    }

    /// The number of transfers that are stiffer than `neutral`. The others leave a choice.
    pub(crate) fn decided(&self, neutral: f64) -> usize {
        self.stiffnesses().iter().filter(|&&stiffness| stiffness > neutral).count()
    }

    /// The transfer that makes the tips' `levels` equal, by the `decided` stiffest ones alone.
    pub(crate) fn balance(&self, levels: &DVector<f64>, decided: usize) -> DVector<f64> {
        let mut modes = self.of_transfers().svd(true, true);
        modes.singular_values.iter_mut().skip(decided).for_each(|stiffness| *stiffness = 0.0);
        modes
            .solve(&(-self.centring() * levels), 0.0)
            .unwrap_or_else(|_| DVector::zeros(levels.len()))
    }

    /// The most nearly equal shares with which the `chosen` groups stay tied, and how far that is
    /// from a solution: a tie that drifts, a negative share, or another tip that gains on the tie.
    fn shares_of(&self, chosen: &[usize], neutral: f64) -> (Vec<f64>, f64) {
        let (own, subset) = self.among(chosen);
        let equal = DVector::from_element(subset.len(), 1.0 / subset.len() as f64);
        let found = own.balance(&(&own.matrix * &equal), own.decided(neutral)) + equal;
        let mut shares = vec![0.0; self.matrix.nrows()];
        subset.iter().zip(found.iter()).for_each(|(&tip, &share)| shares[tip] = share);
        let excess = (&self.matrix * DVector::from_column_slice(&shares)).max()
            - (own.matrix * &found).min();
        (shares, if found.min() > 0.0 { (excess - neutral).max(0.0) } else { f64::INFINITY })
    }

    /// Each tip's share, with as many tips as possible kept in the tie. The others fall behind.
    /// Rates of ln K_I that differ by less than `neutral` count as equal.
    pub(crate) fn shares(&self, neutral: f64) -> Vec<f64> {
        let mut groups: Vec<usize> = (0..self.groups.len()).collect();
        while groups.len() > MOST_FOR_SUBSETS {
            let (shares, fault) = self.shares_of(&groups, neutral);
            if fault.is_finite() {
                return shares;
            }
            let share = |group: usize| shares[self.groups[group][0]];
            let least = groups.iter().map(|&group| share(group)).fold(f64::INFINITY, f64::min);
            // Groups that are alike are dropped together.
            let kept: Vec<usize> = groups
                .iter()
                .copied()
                .filter(|&group| share(group) > least + 1e-6 * least.abs())
                .collect();
            groups = if kept.is_empty() { groups[..1].to_vec() } else { kept };
        }
        let subsets = (1..1u32 << groups.len()).map(|mask| {
            let chosen: Vec<usize> = (0..groups.len())
                .filter(|bit| mask >> bit & 1 == 1)
                .map(|bit| groups[bit])
                .collect();
            let (shares, fault) = self.shares_of(&chosen, neutral);
            let gain =
                (&self.matrix * DVector::from_column_slice(&shares))[self.groups[chosen[0]][0]];
            let count: usize = chosen.iter().map(|&group| self.groups[group].len()).sum();
            (fault, std::cmp::Reverse(count), -gain, shares)
        });
        let best = subsets
            .min_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)).then(a.2.total_cmp(&b.2)));
        best.map(|best| best.3).unwrap_or_default()
    }

    /// Two tips between which a transfer of length would feed itself, faster than `neutral`.
    pub(crate) fn least_stable(&self, neutral: f64) -> Option<[usize; 2]> {
        let transfers = self.of_transfers();
        let modes = (0.5 * (transfers.transpose() + transfers)).symmetric_eigen();
        let (worst, growth) = modes.eigenvalues.argmax();
        let mode = modes.eigenvectors.column(worst);
        let tips = [mode.argmax().0, mode.argmin().0];
        (growth > neutral).then_some([tips[0].min(tips[1]), tips[0].max(tips[1])])
    }
}

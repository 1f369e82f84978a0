//! How tied tips share the growth, given how the advance of each changes ln K_I of each.

use nalgebra::{DMatrix, DVector};

/// All subsets of so many tips are tried. Among more, the most negative share is dropped in turn.
const MOST_FOR_SUBSETS: usize = 10;

/// ∂(ln K_I of the row's tip)/∂(length of the column's tip).
#[derive(Debug, Clone)]
pub(crate) struct Influence(pub DMatrix<f64>);

impl Influence {
    /// The matrix that takes the mean out of a vector.
    fn centring(&self) -> DMatrix<f64> {
        DMatrix::identity(self.0.nrows(), self.0.nrows()).add_scalar(-1.0 / self.0.nrows() as f64)
    }

    /// How a transfer of length among the tips changes their differences.
    fn of_transfers(&self) -> DMatrix<f64> {
        self.centring() * &self.0 * self.centring()
    }

    /// How strongly each independent transfer does so, from the strongest to the weakest.
    pub(crate) fn stiffnesses(&self) -> Vec<f64> {
        self.of_transfers().singular_values().iter().take(self.0.nrows() - 1).copied().collect()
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

    /// The most nearly equal shares with which the tips of `subset` stay tied, and how far that is
    /// from a solution: a tie that drifts, a negative share, or another tip that gains on the tie.
    fn shares_of(&self, subset: &[usize], neutral: f64) -> (Vec<f64>, f64) {
        let own = Self(self.0.select_rows(subset).select_columns(subset));
        let equal = DVector::from_element(subset.len(), 1.0 / subset.len() as f64);
        let found = own.balance(&(&own.0 * &equal), own.decided(neutral)) + equal;
        let mut shares = vec![0.0; self.0.nrows()];
        subset.iter().zip(found.iter()).for_each(|(&tip, &share)| shares[tip] = share);
        let excess = (&self.0 * DVector::from_column_slice(&shares)).max() - (own.0 * &found).min();
        (shares, if found.min() > 0.0 { (excess - neutral).max(0.0) } else { f64::INFINITY })
    }

    /// Each tip's share, with as many tips as possible kept in the tie. The others fall behind.
    /// Rates of ln K_I that differ by less than `neutral` count as equal.
    pub(crate) fn shares(&self, neutral: f64) -> Vec<f64> {
        let mut tips: Vec<usize> = (0..self.0.nrows()).collect();
        while tips.len() > MOST_FOR_SUBSETS {
            let (shares, fault) = self.shares_of(&tips, neutral);
            if fault.is_finite() {
                return shares;
            }
            let least = tips.iter().map(|&tip| shares[tip]).fold(f64::INFINITY, f64::min);
            // Tips that a symmetry makes alike are dropped together.
            let kept: Vec<usize> = tips
                .iter()
                .copied()
                .filter(|&tip| shares[tip] > least + 1e-6 * least.abs())
                .collect();
            tips = if kept.is_empty() { tips[..1].to_vec() } else { kept };
        }
        let subsets = (1..1u32 << tips.len()).map(|mask| {
            let subset: Vec<usize> =
                (0..tips.len()).filter(|bit| mask >> bit & 1 == 1).map(|bit| tips[bit]).collect();
            let (shares, fault) = self.shares_of(&subset, neutral);
            let gain = (&self.0 * DVector::from_column_slice(&shares))[subset[0]];
            (fault, std::cmp::Reverse(subset.len()), -gain, shares)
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

//! How tied tips share the growth, given how the advance of each changes ln K_I of each.

use nalgebra::{DMatrix, DVector};

/// Influences below this share of the largest are within the error of their finite differences.
/// Along such a direction the tie leaves a choice.
const NEUTRAL: f64 = 2e-3;
/// All subsets of so many tips are tried. Among more, the most negative share is dropped in turn.
const MOST_FOR_SUBSETS: usize = 10;

/// The matrix that takes the mean out of a vector.
fn centring(size: usize) -> DMatrix<f64> {
    DMatrix::identity(size, size).add_scalar(-1.0 / size as f64)
}

/// The least transfer of length among the tips that makes their `levels` equal.
pub(crate) fn balance(influence: &DMatrix<f64>, levels: &DVector<f64>) -> DVector<f64> {
    let centring = centring(levels.len());
    // A tip that has just kinked may have a far larger influence on itself than any other has.
    let typical = influence.column_iter().map(|column| column.amax()).fold(f64::INFINITY, f64::min);
    let transfer = (&centring * influence * &centring)
        .svd(true, true)
        .solve(&(-&centring * levels), NEUTRAL * typical);
    transfer.unwrap_or_else(|_| DVector::zeros(levels.len()))
}

/// The most nearly equal shares with which the tips of `subset` stay tied, and how far that is from
/// a solution: a tie that drifts, a negative share, or another tip that gains on the tie.
fn shares_of(influence: &DMatrix<f64>, subset: &[usize]) -> (Vec<f64>, f64) {
    let own = influence.select_rows(subset).select_columns(subset);
    let equal = DVector::from_element(subset.len(), 1.0 / subset.len() as f64);
    let found = balance(&own, &(&own * &equal)) + equal;
    let mut shares = vec![0.0; influence.nrows()];
    subset.iter().zip(found.iter()).for_each(|(&tip, &share)| shares[tip] = share);
    let gains = influence * DVector::from_column_slice(&shares);
    let excess = (gains.max() - (own * &found).min()) / influence.amax().max(f64::MIN_POSITIVE);
    (shares, if found.min() > 0.0 { (excess - 2.0 * NEUTRAL).max(0.0) } else { f64::INFINITY })
}

/// Each tip's share, with as many tips as possible kept in the tie. The others fall behind.
pub(crate) fn shares(influence: &DMatrix<f64>) -> Vec<f64> {
    let mut tips: Vec<usize> = (0..influence.nrows()).collect();
    while tips.len() > MOST_FOR_SUBSETS {
        let (shares, fault) = shares_of(influence, &tips);
        if fault.is_finite() {
            return shares;
        }
        let least = tips.iter().map(|&tip| shares[tip]).fold(f64::INFINITY, f64::min);
        // Tips that a symmetry makes alike are dropped together.
        let kept: Vec<usize> =
            tips.iter().copied().filter(|&tip| shares[tip] > least + 1e-6 * least.abs()).collect();
        tips = if kept.is_empty() { tips[..1].to_vec() } else { kept };
    }
    let subsets = (1..1u32 << tips.len()).map(|mask| {
        let subset: Vec<usize> =
            (0..tips.len()).filter(|bit| mask >> bit & 1 == 1).map(|bit| tips[bit]).collect();
        let (shares, fault) = shares_of(influence, &subset);
        let gain = (influence * DVector::from_column_slice(&shares))[subset[0]];
        (fault, std::cmp::Reverse(subset.len()), -gain, shares)
    });
    let best =
        subsets.min_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)).then(a.2.total_cmp(&b.2)));
    best.map(|best| best.3).unwrap_or_default()
}

/// Two tips between which a transfer of length would feed itself, faster than `noise`.
pub(crate) fn least_stable(influence: &DMatrix<f64>, noise: f64) -> Option<[usize; 2]> {
    let centring = centring(influence.nrows());
    let modes =
        (&centring * (influence + influence.transpose()) * &centring * 0.5).symmetric_eigen();
    let (worst, growth) = modes.eigenvalues.argmax();
    let mode = modes.eigenvectors.column(worst);
    let tips = [mode.argmax().0, mode.argmin().0];
    (growth > noise.max(NEUTRAL * influence.amax()))
        .then_some([tips[0].min(tips[1]), tips[0].max(tips[1])])
}

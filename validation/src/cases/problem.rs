//! The input of a reference case, as the solvers take it.

use super::format::{Case, CrackKeys, EndName, LoadKeys};
use crate::Result;
use crate::pairs::TENSION;
use elastic_core::{Crack, End, Load, Pair, TipId, Tolerance};

/// Cracks under a load.
pub(crate) struct Problem {
    pub(crate) cracks: Vec<Crack>,
    pub(crate) load: Load,
    /// The same cracks, if they were given as a pair.
    pub(crate) pair: Option<Pair>,
}

impl Problem {
    pub(crate) fn of(case: &Case) -> Result<Self> {
        let load = case.load.as_ref().map_or(TENSION, |keys| {
            let LoadKeys { sigma_x, sigma_y, sigma_xy, pressure } = *keys;
            Load::new(sigma_x, sigma_y, sigma_xy).with_pressure(pressure)
        });
        let cracks = match (&case.pair, &case.crack[..], &case.map) {
            (Some(keys), [], None) => {
                let pair = Pair::new(keys.gap, keys.offset, keys.half_length.unwrap_or(1.0))?;
                return Ok(Self::of_pair(pair, load));
            }
            (None, [_, ..], None) => case.crack.iter().map(crack).collect::<Result<_>>()?,
            (None, [], Some(map)) => case_files::read_case(map)?.cracks,
            _ => return Err("give exactly one of `[pair]`, `[[crack]]` and `map`".into()),
        };
        Ok(Self { cracks, load, pair: None })
    }

    pub(crate) fn of_pair(pair: Pair, load: Load) -> Self {
        Self { cracks: pair.cracks().to_vec(), load, pair: Some(pair) }
    }

    pub(crate) fn solve_by_series(&self, tolerance: Tolerance) -> Result<exact_pair::Solution> {
        Ok(match &self.pair {
            Some(pair) => exact_pair::solve_pair(pair, &self.load, tolerance)?,
            None => exact_pair::solve(&self.cracks, &self.load, tolerance)?,
        })
    }

    /// The tip that an entry names, if there is such a crack.
    pub(crate) fn tip(&self, crack: usize, end: EndName) -> Result<TipId> {
        if crack >= self.cracks.len() {
            let last = self.cracks.len() - 1;
            return Err(format!("there is no crack {crack}: they are numbered 0 to {last}").into());
        }
        Ok(TipId::new(crack, if matches!(end, EndName::Start) { End::Start } else { End::End }))
    }

    /// The length of the smooth piece that ends in a tip. T and b vary over that distance.
    pub(crate) fn piece_length(&self, tip: TipId) -> f64 {
        let pieces = self.cracks[tip.crack].pieces();
        pieces[if tip.end == End::Start { 0 } else { pieces.len() - 1 }].length()
    }

    /// Half the length of the longest crack.
    pub(crate) fn half_length(&self) -> f64 {
        0.5 * self.cracks.iter().map(Crack::length).fold(0.0, f64::max)
    }
}

fn crack(keys: &CrackKeys) -> Result<Crack> {
    Ok(match (&keys.points, &keys.arc) {
        (Some(points), None) => Crack::polyline(&points.iter().map(|p| p.0).collect::<Vec<_>>())?,
        (None, Some(arc)) => {
            Crack::arc(arc.center.0, arc.radius, arc.from.to_radians(), arc.to.to_radians())?
        }
        _ => return Err("a `[[crack]]` needs exactly one of `points` and `arc`".into()),
    })
}

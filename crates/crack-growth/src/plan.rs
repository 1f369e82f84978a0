//! What to grow, how far, and by which law.

use crate::GrowError;
use elastic_core::{InputError, TipId, Tolerance};

/// Which tips advance, and how fast. A tip at rest is ranked by its K_I just after its kink.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
#[non_exhaustive]
pub enum Law {
    /// All advance by the same length, as Ghelichi and Kamrin assume.
    Equal,
    /// Each advances at a rate proportional to a power of its K_I: fatigue and subcritical growth.
    Power {
        /// That power, above 0 and at most 1e4.
        exponent: f64,
    },
    /// Those with the largest K_I advance: brittle growth under a load that is kept critical.
    #[default]
    Critical,
}

/// Beyond this the power law is the critical one to four digits, and too stiff to follow.
const LARGEST_EXPONENT: f64 = 1e4;

/// The options of a growth.
#[derive(Debug, Clone, PartialEq)]
pub struct Plan {
    #[doc(hidden)]
    pub length: f64,
    tips: Option<Vec<TipId>>,
    #[doc(hidden)]
    pub law: Law,
    #[doc(hidden)]
    pub tolerance: Tolerance,
    #[doc(hidden)]
    pub toughness: Option<f64>,
    #[doc(hidden)]
    pub paris: Option<f64>,
    pub(crate) at: Option<Vec<f64>>,
}

impl Plan {
    /// Grows until one tip has added the arc length `length`. Unless changed, every tip may grow,
    /// under [`Law::Critical`], to a tolerance of 1e-6.
    pub fn new(length: f64) -> Self {
        Self {
            length,
            tips: None,
            law: Law::default(),
            tolerance: Tolerance::default(),
            toughness: None,
            paris: None,
            at: None,
        }
    }

    /// The same plan for another arc length.
    #[must_use]
    pub fn length(self, length: f64) -> Self {
        Self { length, ..self }
    }

    /// Lets only these tips grow, and holds the others fixed.
    #[must_use]
    pub fn tips(self, tips: impl IntoIterator<Item = TipId>) -> Self {
        let mut tips: Vec<TipId> = tips.into_iter().collect();
        tips.sort_unstable();
        Self { tips: Some(tips), ..self }
    }

    /// Sets the law.
    #[must_use]
    pub fn law(self, law: Law) -> Self {
        Self { law, ..self }
    }

    /// Sets the error of the paths, relative to the length. From 1e-2 to 1e-8 can be reached.
    #[must_use]
    pub fn tolerance(self, tolerance: Tolerance) -> Self {
        Self { tolerance, ..self }
    }

    /// Sets the K_I at which a tip advances, in stress·√length. It scales only the load factor.
    #[must_use]
    pub fn toughness(self, toughness: f64) -> Self {
        Self { toughness: Some(toughness), ..self }
    }

    /// Sets C of Paris's law da/dN = C·K_I^exponent, so that each point has its number of cycles.
    /// The law must be [`Law::Power`], and the load is the range of one cycle.
    #[must_use]
    pub fn paris(self, coefficient: f64) -> Self {
        Self { paris: Some(coefficient), ..self }
    }

    /// Reports each path at those of these arc lengths that it reaches, and at its end, instead of
    /// at enough points to draw it.
    #[must_use]
    pub fn at(self, arc_lengths: impl IntoIterator<Item = f64>) -> Self {
        let mut at: Vec<f64> = arc_lengths.into_iter().collect();
        at.sort_unstable_by(f64::total_cmp);
        at.dedup();
        Self { at: Some(at), ..self }
    }

    /// Whether `tip` may grow.
    pub fn grows(&self, tip: TipId) -> bool {
        self.tips.as_ref().is_none_or(|tips| tips.binary_search(&tip).is_ok())
    }

    pub(crate) fn check(&self, cracks: usize) -> Result<(), GrowError> {
        InputError::positive("length", self.length)?;
        self.toughness.map(|toughness| InputError::positive("toughness", toughness)).transpose()?;
        if let Law::Power { exponent: value } = self.law
            && InputError::positive("exponent", value)? > LARGEST_EXPONENT
        {
            return Err(InputError::OutOfRange {
                name: "exponent",
                value,
                least: 0.0,
                most: LARGEST_EXPONENT,
            }
            .into());
        }
        if let Some(coefficient) = self.paris {
            InputError::positive("paris", coefficient)?;
            if !matches!(self.law, Law::Power { .. }) {
                return Err(GrowError::ParisNeedsPowerLaw);
            }
        }
        for &value in self.at.iter().flatten() {
            if InputError::finite("an arc length", value)? < 0.0 {
                return Err(InputError::OutOfRange {
                    name: "an arc length",
                    value,
                    least: 0.0,
                    most: self.length,
                }
                .into());
            }
        }
        match self.tips.as_deref() {
            Some([]) => Err(GrowError::NoTips),
            Some(&[.., tip]) if tip.crack >= cracks => Err(GrowError::NoSuchTip { tip }),
            _ => Ok(()),
        }
    }
}

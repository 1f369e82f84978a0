//! The assumptions of each method, and the warnings for leaving them.

use crate::{Method, PathConstants, Setup};
use std::fmt;

/// An assumption that a method's answer rests on, and that does not hold here.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Warning {
    /// The kink is not small.
    LargeKink {
        /// The kink angle in degrees, anticlockwise.
        degrees: f64,
    },
    /// The kink is small, but the path has turned far by its end.
    SteepPath {
        /// The direction at L_stop in degrees, anticlockwise.
        degrees: f64,
    },
    /// L_stop is not small against the distance r0 from the tip to the other crack.
    LongAgainstSeparation {
        /// L_stop over that distance.
        ratio: f64,
    },
    /// L_stop is not small against the half-length a.
    LongAgainstHalfLength {
        /// L_stop/a.
        ratio: f64,
    },
    /// The cracks are closer than the method allows.
    CracksClose {
        /// The distance from the tip to the other crack, over a.
        distance: f64,
        /// The least such distance that the method is meant for.
        least: f64,
    },
    /// The closed form of Method III blows up at z0 = a and z0 = 2a, where the true field is smooth.
    NearFalseSingularity {
        /// The singular gap over a: 1 or 2.
        gap: f64,
    },
}

/// Terms of second order in the slope reach 3 % at this angle, in degrees.
const SMALL_ANGLE: f64 = 10.0;
/// The Williams series converges only as far as the other crack, and its third term is left out.
const SHORT_AGAINST_SEPARATION: f64 = 0.1;
/// The paper's Table 1 holds at L = 0.2a and fails at L = a.
const SHORT_AGAINST_HALF_LENGTH: f64 = 0.25;
/// Method I neglects the mirror traction on the old faces, which needs this many half-lengths.
const APART_FOR_MIRROR: f64 = 1.0;
/// Method III takes each crack as alone. The paper uses it from this many half-lengths on.
const APART_FOR_MATCHING: f64 = 5.0;
/// Within this many half-lengths of a false singularity, it rules the closed form.
const NEAR_SINGULARITY: f64 = 1.0;

/// Every assumption of `method` that the problem, or the path found for it, breaks.
pub(crate) fn check(method: Method, setup: &Setup, path: &PathConstants) -> Vec<Warning> {
    let mut warnings = Vec::new();
    let (kink, last) =
        (path.kink_angle().to_degrees(), path.slope(setup.length).atan().to_degrees());
    if kink.abs() > SMALL_ANGLE {
        warnings.push(Warning::LargeKink { degrees: kink });
    } else if last.abs() > SMALL_ANGLE {
        warnings.push(Warning::SteepPath { degrees: last });
    }
    let a = setup.pair.half_length();
    let ratio = setup.length / setup.clearance();
    if ratio > SHORT_AGAINST_SEPARATION {
        warnings.push(Warning::LongAgainstSeparation { ratio });
    }
    if setup.length > SHORT_AGAINST_HALF_LENGTH * a {
        warnings.push(Warning::LongAgainstHalfLength { ratio: setup.length / a });
    }
    let least = match method {
        Method::I => APART_FOR_MIRROR,
        Method::II => 0.0,
        Method::III | Method::IIIMatched | Method::IIIAsymptotic => APART_FOR_MATCHING,
    };
    if setup.clearance() < least * a {
        warnings.push(Warning::CracksClose { distance: setup.clearance() / a, least });
    }
    let gap = (setup.pair.gap() / a).round().clamp(1.0, 2.0);
    if method == Method::III && (setup.pair.separation() / a - gap).norm() < NEAR_SINGULARITY {
        warnings.push(Warning::NearFalseSingularity { gap });
    }
    warnings
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::LargeKink { degrees } => {
                write!(f, "it assumes a small kink, but the kink is {degrees:.1}°")
            }
            Self::SteepPath { degrees } => {
                write!(f, "it assumes a small slope, but the path ends at {degrees:.1}°")
            }
            Self::LongAgainstSeparation { ratio } => write!(
                f,
                "it assumes a length that is small against the distance r0 to the other crack, \
                 but the length is {ratio:.2} r0"
            ),
            Self::LongAgainstHalfLength { ratio } => write!(
                f,
                "it assumes a length that is small against the half-length a, \
                 but the length is {ratio:.2} a"
            ),
            Self::CracksClose { distance, least } => write!(
                f,
                "it assumes cracks at least {least} a apart, but they are {distance:.2} a apart"
            ),
            Self::NearFalseSingularity { gap } => {
                write!(f, "its closed form has a false singularity nearby, at H = {gap} a, S = 0")
            }
        }
    }
}

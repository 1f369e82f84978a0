//! The released traits, fields and variants. The compiler makes these checks.

use elastic_core::{Griffith, Potentials, Slit, SlitPoint};
use enpassant::*;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};

/// Each type has these traits, and may be shared between threads and across a caught panic.
macro_rules! traits {
    ([$($bounds:tt)+] for $($name:ty),+ $(,)?) => {
        const _: () = {
            const fn has<T: $($bounds)+ + Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>() {}
            $(has::<$name>();)+
        };
    };
}

/// The struct has public fields of these types.
macro_rules! fields {
    ($($name:ty { $($field:ident: $kind:ty),+ })+) => {
        $(const _: fn($name) = |value| { $(let _: &$kind = &value.$field;)+ };)+
    };
}

/// Each pattern is one of the enum's.
macro_rules! variants {
    ($($name:ty { $($pattern:pat),+ })+) => {
        $($(const _: fn($name) -> bool = |value| matches!(value, $pattern);)+)+
    };
}

traits!([Copy + PartialEq] for
    TipFrame, Tip, Griffith, Slit, SlitPoint, Material, Contact, Pair, Opening, Sample, PathPoint,
    SweepRow, Steps, exact_pair::WilliamsTerm, crack_growth::TrueConstants,
    path_methods::InnerSolution, path_methods::OuterSolution, path_methods::Accuracy,
    path_methods::MirrorTerm, path_methods::Setup,
);
traits!([Copy + PartialEq + Default] for
    Stress, Potentials, Williams, Load, Tolerance, PathConstants, Law, case_files::GrowthKeys,
    case_files::MaterialKeys,
);
traits!([Copy + Eq] for Plane, ContactKind, Status, Tendency, Stop, case_files::LawName, figures::Color);
traits!([Copy + Eq + Default] for crack_bem::Work, crack_growth::Work);
traits!([Copy + Ord + Hash + Display] for End, TipId);
traits!([Copy + Eq + Hash + Display] for Method, path_methods::Method);
traits!([Copy + PartialOrd] for Tolerance);
traits!([Copy + PartialEq + Display] for Contact, Stop, Assumption);
traits!([Clone + PartialEq] for
    Curve, Piece, Crack, Openings, Field, Growth, TipPath, Plan, Sweep, SweepResult, Paths, PairPath,
    TraceFit, Tips, exact_pair::Solution, crack_bem::Solution, path_methods::Prediction,
    path_methods::Extension, case_files::Case, case_files::Trace,
);
traits!([Clone + PartialEq + Default] for PathOptions, figures::Text);
traits!([Clone + PartialEq + Display] for PathWarning, SweepWarning, case_files::FileWarning);
traits!([Clone + Eq] for case_files::Origin, case_files::FileWarning, case_files::FileError);
traits!([Clone] for
    Comparison, figures::Figure, figures::Axis, figures::Series, figures::ColorScale, figures::Grid,
    figures::Panel,
);
traits!([std::error::Error] for figures::RenderError);
traits!([Copy + PartialEq + std::error::Error] for NoAnswer, FieldWarning, GrowthWarning);
traits!([Clone + PartialEq + std::error::Error] for Contacts, InputError, case_files::FileError);
traits!([Clone + PartialEq + std::error::Error + From<InputError>] for SetupError);
traits!([Clone + PartialEq + std::error::Error + From<InputError> + From<Contacts>] for
    SolveError, exact_pair::SolveError,
);
traits!([Clone + PartialEq + std::error::Error + From<InputError> + From<SolveError>] for
    GrowError, Error,
);
traits!([From<SetupError> + From<GrowError>] for Error);

fields! {
    Tip { id: TipId, frame: TipFrame, williams: Williams, error: f64 }
    Williams { k_i: f64, k_ii: f64, t: f64, b_i: f64, b_ii: f64 }
    Load { sigma_x: f64, sigma_y: f64, sigma_xy: f64, pressure: f64 }
    Contact { cracks: [usize; 2], pieces: [usize; 2], place: Point, kind: ContactKind }
    Contacts { count: usize, complete: bool, first: Vec<Contact> }
    exact_pair::Solution { tips: Vec<Tip>, status: Status, terms: usize }
    exact_pair::WilliamsTerm { mode_i: f64, mode_ii: f64 }
    PathConstants { alpha: f64, beta: f64, gamma: f64 }
    path_methods::InnerSolution { williams: Williams, matching_point: Option<f64> }
    path_methods::Accuracy { epsilon: f64, matching_point: f64 }
    path_methods::Prediction { constants: PathConstants, warnings: Vec<Assumption> }
    path_methods::Extension {
        constants: PathConstants, k_i: f64, k_ii: f64, mirror_traction: Vec<path_methods::MirrorTerm>
    }
    path_methods::MirrorTerm { p: f64, q: f64 }
    Opening { s: f64, position: Point, normal: f64, slip: f64, error: f64 }
    Openings { points: Vec<Opening>, status: Status }
    Sample { stress: Stress, displacement: Option<Point>, error: f64 }
    Field { samples: Vec<Option<Sample>>, status: Status, warnings: Vec<crack_bem::Warning> }
    crack_bem::Work { unknowns: usize, iterations: usize }
    crack_bem::Solution {
        tips: Vec<Tip>, scale: f64, status: Status, warnings: Vec<FieldWarning>, work: crack_bem::Work
    }
    crack_growth::TrueConstants { alpha: f64, beta: f64, gamma: f64, error: f64, status: Status }
    crack_growth::Work { runs: usize, steps: usize, solves: usize, unknowns: usize }
    Growth {
        paths: Vec<TipPath>, cracks: Vec<Crack>, status: Status,
        warnings: Vec<crack_growth::Warning>, work: crack_growth::Work
    }
    PathPoint { s: f64, position: Point, theta: f64, k_i: f64, k_ii: f64, load_factor: f64 }
    TipPath { id: TipId, stop: Stop, error: f64, points: Vec<PathPoint> }
    SweepResult {
        gaps: Vec<f64>, offsets: Vec<f64>, sigma_xs: Vec<f64>, methods: Vec<Method>,
        warnings: Vec<SweepWarning>, status: Status
    }
    SweepRow { gap: f64, offset: f64, sigma_x: f64, method: Method, constants: Option<PathConstants> }
    SweepWarning { cause: Option<(Method, PathWarning)>, points: usize, first: [f64; 3] }
    Paths { paths: Vec<PairPath>, length: f64, status: Status }
    PairPath {
        method: Method, constants: Option<PathConstants>, points: Vec<Point>,
        deviation: Option<f64>, error: Option<f64>, warnings: Vec<PathWarning>
    }
    Comparison { traces: Vec<TraceFit>, growth: Growth, status: Status }
    TraceFit {
        tip: TipId, distances: Vec<f64>, max_distance: f64, rms_distance: f64, error: f64, overrun: f64
    }
    Tips { tips: Vec<Tip>, status: Status }
    case_files::Case {
        cracks: Vec<Crack>, origins: Vec<case_files::Origin>, growing: Vec<TipId>, load: Load,
        growth: case_files::GrowthKeys, material: case_files::MaterialKeys,
        warnings: Vec<case_files::FileWarning>
    }
    case_files::Origin { line: usize, id: Option<String> }
    case_files::GrowthKeys {
        length: Option<f64>, law: Option<case_files::LawName>, exponent: Option<f64>,
        line: Option<usize>
    }
    case_files::MaterialKeys {
        young: Option<f64>, poisson: Option<f64>, plane: Option<Plane>, toughness: Option<f64>,
        line: Option<usize>
    }
    case_files::Trace { points: Vec<Point>, warnings: Vec<case_files::FileWarning> }
    case_files::FileError { path: std::path::PathBuf, line: Option<usize>, cause: String }
    case_files::FileWarning { path: std::path::PathBuf, line: Option<usize>, cause: String }
}

// A user may build these structs whole, and match these enums with no wildcard.
const _: fn(Stress, Potentials, TipId, TipFrame, End, Plane, Tendency) =
    |Stress { xx: _, yy: _, xy: _ },
     Potentials { phi: _, phi_prime: _, omega: _ },
     TipId { crack: _, end: _ },
     TipFrame { origin: _, direction: _ },
     (End::Start | End::End),
     (Plane::Stress | Plane::Strain),
     (Tendency::Attract | Tendency::Repel | Tendency::Straight)| {};

variants! {
    Piece {
        Piece::Segment { from: _, to: _ }, Piece::Arc { center: _, radial: _, sweep: _ }, Piece::Curve(_)
    }
    InputError {
        InputError::NotFinite { name: _ }, InputError::NotPositive { name: _, value: _ },
        InputError::OutOfRange { name: _, value: _, least: _, most: _ },
        InputError::PairTouches { gap: _, offset: _ }, InputError::TooFewPoints,
        InputError::ArcSweep { degrees: _ }, InputError::Disjoint { piece: _ },
        InputError::NotSmooth { at: _ }
    }
    ContactKind { ContactKind::Cross, ContactKind::Touch, ContactKind::Overlap, ContactKind::Fold }
    Status { Status::Converged, Status::Unresolved }
    exact_pair::SolveError {
        exact_pair::SolveError::Input(_), exact_pair::SolveError::Contacts(_),
        exact_pair::SolveError::CrackCount { count: _ },
        exact_pair::SolveError::NotStraight { crack: _ }, exact_pair::SolveError::TooClose
    }
    SetupError {
        SetupError::Input(_), SetupError::DoesNotOpen { sigma_y: _ },
        SetupError::UnsupportedLoad { name: _, value: _ },
        SetupError::OrderTooHigh { order: _, most: _ }
    }
    NoAnswer {
        NoAnswer::TipClosed { k_i: _ }, NoAnswer::NoMatchingPoint, NoAnswer::ExtensionsTooClose,
        NoAnswer::NotConverged, NoAnswer::NotFinite, NoAnswer::NotAMatchingMethod
    }
    path_methods::Method {
        path_methods::Method::I, path_methods::Method::II, path_methods::Method::III,
        path_methods::Method::IIIMatched, path_methods::Method::IIIAsymptotic
    }
    path_methods::Warning {
        Assumption::LargeKink { degrees: _ }, Assumption::SteepPath { degrees: _ },
        Assumption::LongAgainstSeparation { ratio: _ }, Assumption::LongAgainstHalfLength { ratio: _ },
        Assumption::CracksClose { distance: _, least: _ }, Assumption::NearFalseSingularity { gap: _ }
    }
    crack_bem::SolveError {
        SolveError::Input(_), SolveError::Contacts(_), SolveError::NoCracks,
        SolveError::NoSuchCrack { crack: _, count: _ },
        SolveError::TooLarge { what: _, count: _, limit: _, advice: _ }, SolveError::IllConditioned
    }
    FieldWarning { FieldWarning::ClosedTip { tip: _, k_i: _, .. } }
    crack_growth::Stop { Stop::Length, Stop::Ended, Stop::Closed, Stop::MetCrack, Stop::Unresolved }
    crack_growth::GrowError {
        GrowError::Input(_), GrowError::Solve(_), GrowError::TooManyCracks { count: _ },
        GrowError::NoSuchTip { tip: _ }, GrowError::NoTips, GrowError::AllClosed
    }
    GrowthWarning {
        GrowthWarning::ClosedTip { tip: _, s: _, .. }, GrowthWarning::HeldTipLeads { tip: _, s: _, .. },
        GrowthWarning::MetCrack { tip: _, crack: _, .. },
        GrowthWarning::NearTie { first: _, second: _, difference: _, .. },
        GrowthWarning::UnstableTie { first: _, second: _, s: _, .. }
    }
    crack_growth::Law { Law::Equal, Law::Power { exponent: _ }, Law::Critical }
    PathWarning {
        PathWarning::Assumption(_), PathWarning::NoAnswer(_), PathWarning::Unsolved(_),
        PathWarning::Unresolved, PathWarning::LostInError, PathWarning::EndsEarly { x: _ }
    }
    Error {
        Error::Input(_), Error::Setup(_), Error::Solve(_), Error::Grow(_), Error::UnknownMethod,
        Error::TooFewSteps { count: _ }, Error::SweepTooLarge { points: _ },
        Error::EmptyTrace { trace: _ }, Error::StrayTrace { trace: _, distance: _ },
        Error::TraceOfFixedTip { trace: _, tip: _ }
    }
    Method {
        Method::I, Method::II, Method::III, Method::IIIMatched, Method::IIIAsymptotic, Method::Reference
    }
    case_files::LawName {
        case_files::LawName::Equal, case_files::LawName::Power, case_files::LawName::Critical
    }
}

// A limit may rise, but not fall.
const _: () = {
    assert!(exact_pair::MAX_CRACKS >= 32 && crack_growth::MAX_GROWING_CRACKS >= 5_000);
    assert!(crack_bem::MAX_CRACKS >= 100_000 && crack_bem::MAX_PIECES >= 500_000);
    assert!(case_files::MAX_CRACKS >= 100_000 && case_files::MAX_POINTS >= 1_000_000);
    assert!(case_files::MAX_FILE_BYTES >= 64 << 20 && case_files::MAX_CASE_FILE_BYTES >= 16 << 20);
    assert!(Sweep::MAX_POINTS >= 10_000_000);
};

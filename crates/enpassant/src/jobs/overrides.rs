//! The options that replace single values of a case file.

use super::failure::{Outcome, of_flag};
use super::listener::Listener;
use super::values::load_with;
use crate::{Entry, InputError, Load, Material, Plane};
use case_files::MaterialKeys;
use std::sync::Arc;

/// A value of `--plane`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum PlaneChoice {
    /// A thin sheet
    Stress,
    /// A thick body
    Strain,
}

/// Values that replace those of a file, or the defaults of a pair.
#[derive(Debug, Clone, Default, PartialEq, clap::Args)]
pub struct Overrides {
    /// Far-field σxx [default: 0]
    #[arg(long, value_name = "STRESS", help_heading = LOAD)]
    pub sigma_x: Option<f64>,
    /// Far-field σyy [default: 1, unless the file has a load]
    #[arg(long, value_name = "STRESS", help_heading = LOAD)]
    pub sigma_y: Option<f64>,
    /// Far-field σxy [default: 0]
    #[arg(long, value_name = "STRESS", help_heading = LOAD)]
    pub sigma_xy: Option<f64>,
    /// Pressure on the crack faces, new ones too [default: 0]
    #[arg(long, value_name = "STRESS", help_heading = LOAD)]
    pub pressure: Option<f64>,
    /// Keep the faces from overlapping, with this coefficient of friction, from 0 to 2
    #[arg(long, value_name = "MU", help_heading = LOAD)]
    pub friction: Option<f64>,
    /// Mend the ends that miss or overshoot a crack or a boundary by less than this length
    #[arg(long, value_name = "D", help_heading = "Reading a map")]
    pub snap: Option<f64>,
    /// Young's modulus
    #[arg(long, value_name = "STRESS", help_heading = MATERIAL)]
    pub young: Option<f64>,
    /// Poisson's ratio
    #[arg(long, value_name = "NU", help_heading = MATERIAL)]
    pub poisson: Option<f64>,
    /// Plane stress or plane strain
    #[arg(long, value_enum, help_heading = MATERIAL)]
    pub plane: Option<PlaneChoice>,
}

const LOAD: &str = "Load and contact";
const MATERIAL: &str = "Material, for displacements, pins and supports";

/// The elastic constants, as far as the file and the options give them.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Constants {
    /// None is given.
    Absent,
    /// Some are given, but the one with this key is not.
    Lacking(&'static str),
    /// Both are given. Without a plane, that of plane stress is assumed.
    Complete { material: Material, has_plane: bool },
}

impl Constants {
    pub(super) fn material(self) -> Option<Material> {
        match self {
            Self::Complete { material, .. } => Some(material),
            _ => None,
        }
    }
}

impl Overrides {
    /// The load with these values in it. If `load` `is_default`, its σy was nobody's choice.
    pub(super) fn load(
        &self,
        load: &Load,
        is_default: bool,
        listener: &Arc<dyn Listener>,
    ) -> Outcome<Load> {
        let load = load_with(load, [self.sigma_x, self.sigma_y, self.sigma_xy, self.pressure])?;
        let has_others = self.sigma_x.or(self.sigma_xy).or(self.pressure).is_some();
        if is_default && has_others && self.sigma_y.is_none() {
            listener.note("the default σy = 1 still applies; give --sigma-y 0 to remove it");
        }
        Ok(load)
    }

    pub(super) fn constants(&self, keys: &MaterialKeys) -> Outcome<Constants> {
        let plane = match self.plane {
            Some(PlaneChoice::Stress) => Some(Plane::Stress),
            Some(PlaneChoice::Strain) => Some(Plane::Strain),
            None => keys.plane,
        };
        let young = self.young.or(keys.young).map(|young| InputError::positive("young", young));
        Ok(match (of_flag("--young", young.transpose())?, self.poisson.or(keys.poisson)) {
            (Some(young), Some(poisson)) => {
                let material = Material::new(young, poisson, plane.unwrap_or(Plane::Stress));
                let material = of_flag("--poisson", material)?;
                Constants::Complete { material, has_plane: plane.is_some() }
            }
            (None, None) if self.plane.is_none() => Constants::Absent,
            (None, _) => Constants::Lacking("young"),
            (_, None) => Constants::Lacking("poisson"),
        })
    }

    /// The flag that gave the value of `entry`, if one did.
    pub(super) fn flag_of(&self, entry: Entry) -> Option<&'static str> {
        match entry {
            Entry::Contact => self.friction.map(|_| "--friction"),
            Entry::Snap => self.snap.map(|_| "--snap"),
            _ => None,
        }
    }
}

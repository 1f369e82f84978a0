//! Reading a plate from a case file or a crack map.

use super::Plate;
use crate::{FileError, FileWarning, Law, Plan, PlateError, Point, ReadOptions};
use case_files::{LawName, PlateFile};
use std::path::Path;

/// The result of [`Plate::read`].
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Reading {
    /// The plate. If the file gives no load, it is under σy = 1.
    pub plate: Plate,
    /// The growth that the file describes, if it gives a length and all that its law needs.
    pub plan: Option<Plan>,
    /// How the file was read, where there was a choice.
    pub notes: Vec<FileWarning>,
    /// What the author of the file should check. See [`Plate::notices`] too.
    pub warnings: Vec<FileWarning>,
}

impl Plate {
    /// Reads a case file, or a crack map in any format that the command takes.
    pub fn read(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Reading, FileError> {
        Reading::of(case_files::read_plate(path.as_ref(), options)?)
    }

    /// As [`read`](Self::read), for the `bytes` of a file that messages call `name`.
    ///
    /// ```
    /// use enpassant::{Example, Plate, ReadOptions, Tolerance};
    ///
    /// let beam = Example::named("three-hole-beam").ok_or("no such example")?;
    /// let plate = Plate::parse(beam.file_name(), beam.text(), &ReadOptions::default())?.plate;
    /// let tip = plate.tips(Tolerance::default())?.tips[0];
    /// assert!((tip.williams.k_i - 0.336_909_7).abs() < 1e-6);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn parse(
        name: impl AsRef<Path>,
        bytes: impl AsRef<[u8]>,
        options: &ReadOptions,
    ) -> Result<Reading, FileError> {
        Reading::of(case_files::parse_plate(name.as_ref(), bytes.as_ref(), options)?)
    }

    /// A point of the plate in the coordinates of the map that it was read from. They differ where
    /// that is in longitude and latitude, which were projected to metres.
    pub fn to_map(&self, point: Point) -> Point {
        self.frame.to_map(point)
    }

    /// The plate of a file whose setup is complete, with the name and the frame of that file.
    pub(crate) fn of_file(file: &PlateFile) -> Result<Self, PlateError> {
        Ok(Self {
            #[cfg(feature = "reports")]
            name: file.path.file_name().map(|name| name.to_string_lossy().into_owned()),
            frame: file.frame.clone(),
            ..Self::from_setup(file.setup.clone())?
        })
    }
}

impl Reading {
    fn of(mut file: PlateFile) -> Result<Self, FileError> {
        file.setup.material = file.complete_material();
        let plate = Plate::of_file(&file).map_err(|error| file.locate(&error))?;
        Ok(Self { plate, plan: plan_of(&file), notes: file.notes, warnings: file.warnings })
    }
}

fn plan_of(file: &PlateFile) -> Option<Plan> {
    let keys = file.growth;
    let plan = Plan::new(keys.length?).tips(file.growing.iter().copied());
    let plan = file.material.toughness.into_iter().fold(plan, Plan::toughness);
    Some(match keys.law {
        Some(LawName::Equal) => plan.law(Law::Equal),
        Some(LawName::Power) => {
            let plan = plan.law(Law::Power { exponent: keys.exponent? });
            keys.paris.into_iter().fold(plan, Plan::paris)
        }
        _ => plan,
    })
}

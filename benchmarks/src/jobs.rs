//! Every speed target, as a job that can run alone.

mod growth;
pub(crate) mod maps;
mod pair;
mod plates;
mod races;
mod tips;

use crate::job::Job;
use crate::problems::Fallible;
use std::path::Path;

/// All jobs. Those on published maps look for their files in the folder `maps`.
pub(crate) fn all(maps: Option<&Path>) -> Fallible<Vec<Job>> {
    let groups = [
        pair::jobs(),
        tips::jobs(),
        maps::jobs(maps),
        plates::jobs()?,
        plates::contact_jobs()?,
        growth::jobs(),
        growth::specimen_jobs()?,
        races::jobs(),
    ];
    Ok(groups.into_iter().flatten().collect())
}

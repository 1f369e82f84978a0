//! The check that no crack crosses or touches another, or itself.
//!
//! Every crack is cut into nearly straight chords. A partition of the plane finds the pairs of
//! chords that lie close, and each such pair is refined until it meets or parts.

mod chord;
mod contacts;
mod partition;

pub use contacts::{Contact, ContactKind, Contacts};

use crate::{Crack, Piece};
use chord::Chord;
use std::collections::{BTreeMap, HashSet};
use std::ops::ControlFlow;

/// The search ends after this many meetings of chords, so that a tangle is refused within seconds.
const MOST_MEETINGS: usize = 2_000_000;
/// Contacts that an error lists: enough to show the pattern, few enough to read.
const LISTED: usize = 5;

/// Refuses cracks that cross, touch or overlap, and a crack that crosses or folds back on itself.
///
/// Two cracks touch if they are closer than 5e-13 of their mean length, or than the rounding of
/// their coordinates. The time is near-linear in the number of pieces.
///
/// ```
/// use elastic_core::{Crack, check_separate};
///
/// let level = Crack::polyline(&[[-1.0, 0.0], [1.0, 0.0]])?;
/// let upright = Crack::polyline(&[[0.5, -1.0], [0.5, 1.0]])?;
/// let error = check_separate(&[level, upright]).unwrap_err();
/// assert!(error.to_string().starts_with("cracks 0 and 1 cross at (0.5, 0)"));
/// # Ok::<(), elastic_core::InputError>(())
/// ```
pub fn check_separate(cracks: &[Crack]) -> Result<(), Contacts> {
    let chords = Chord::cover(cracks);
    let mut pairs = HashSet::new();
    let mut first: BTreeMap<[usize; 2], Contact> = BTreeMap::new();
    let mut meetings = 0;
    let search = partition::visit_close_pairs(&chords, |a, b| {
        let Some(contact) = a.contact(b) else { return ControlFlow::Continue(()) };
        pairs.insert(contact.cracks);
        let listed = first.entry(contact.cracks).or_insert(contact);
        if contact.pieces < listed.pieces {
            *listed = contact;
        }
        if first.len() > LISTED {
            first.pop_last();
        }
        meetings += 1;
        if meetings < MOST_MEETINGS { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    if pairs.is_empty() {
        return Ok(());
    }
    Err(Contacts {
        count: pairs.len(),
        complete: search.is_continue(),
        first: first.into_values().collect(),
    })
}

/// Whether [`check_separate`] would pass. It stops at the first contact.
#[doc(hidden)]
pub fn are_separate(cracks: &[Crack]) -> bool {
    let search = partition::visit_close_pairs(&Chord::cover(cracks), |a, b| match a.contact(b) {
        Some(_) => ControlFlow::Break(()),
        None => ControlFlow::Continue(()),
    });
    search.is_continue()
}

/// Pairs of `pieces`, in order and with the lower number first, among which are all that come
/// within `distance` of each other. It is `None` if there are more than `most`.
#[doc(hidden)]
pub fn close_pieces<'a>(
    pieces: impl IntoIterator<Item = &'a Piece>,
    distance: f64,
    most: usize,
) -> Option<Vec<[usize; 2]>> {
    let mut chords = Vec::new();
    for (number, piece) in pieces.into_iter().enumerate() {
        Chord::cover_piece(piece, [0, number], 0.5 * distance, &mut 0.0, &mut chords);
    }
    let mut pairs = HashSet::new();
    let search = partition::visit_close_pairs(&chords, |a, b| {
        pairs.extend(a.close_pieces(b));
        if pairs.len() > most { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    let mut pairs: Vec<_> = search.is_continue().then_some(pairs)?.into_iter().collect();
    pairs.sort_unstable();
    Some(pairs)
}

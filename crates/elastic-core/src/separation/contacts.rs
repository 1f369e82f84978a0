//! Where cracks meet, and how to say so.

use crate::Point;
use std::fmt;

/// How two cracks, or two parts of one crack, meet.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ContactKind {
    /// One passes through the other.
    Cross,
    /// They share a tip or a kink, one ends on the other, or they are tangent curves.
    Touch,
    /// They share a straight stretch.
    Overlap,
    /// A crack turns straight back along itself.
    Fold,
}

/// One place where two cracks meet, or where a crack meets itself.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Contact {
    /// The numbers of the cracks, the lower one first. They are equal if a crack meets itself.
    pub cracks: [usize; 2],
    /// The index in [`Crack::pieces`](crate::Crack::pieces) of each one's piece at the place.
    pub pieces: [usize; 2],
    /// The place, rounded to the digits that the coordinates of the cracks determine.
    pub place: Point,
    /// How they meet.
    pub kind: ContactKind,
}

impl fmt::Display for Contact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [first, second] = self.cracks;
        let (of_two, of_one) = match self.kind {
            ContactKind::Cross => ("cross", "crosses"),
            ContactKind::Touch => ("touch", "touches"),
            ContactKind::Overlap => ("overlap", "overlaps"),
            ContactKind::Fold => ("fold", "folds back on"),
        };
        if first == second {
            write!(f, "crack {first} {of_one} itself")?;
        } else {
            write!(f, "cracks {first} and {second} {of_two}")?;
        }
        write!(f, " at ({}, {})", self.place.re, self.place.im)
    }
}

/// Cracks that are not separate: how many, and the first few places.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Contacts {
    /// The number of pairs of cracks that meet. A crack that meets itself counts as one pair.
    pub count: usize,
    /// False if there were so many contacts that the search ended early. There may then be more
    /// than `count`, also between cracks with lower numbers than those listed.
    pub complete: bool,
    /// One place for each of the first few pairs, in the order of the cracks. Never empty.
    pub first: Vec<Contact>,
}

impl Contacts {
    /// The message of this error, with each listed contact worded by `word`. A reader of files
    /// uses it to add line numbers.
    pub fn describe(&self, word: impl Fn(&Contact) -> String) -> String {
        const RULE: &str = "cracks that cross, touch or overlap are not supported";
        let places: Vec<String> = self.first.iter().map(word).collect();
        if let (1, [place]) = (self.count, &places[..]) {
            return format!("{place}; {RULE}");
        }
        let at_least = if self.complete { "" } else { "at least " };
        let listed = if self.count > places.len() { " Among them:" } else { "" };
        let places = places.join("\n  ");
        format!("{at_least}{} pairs of cracks meet; {RULE}.{listed}\n  {places}", self.count)
    }
}

impl fmt::Display for Contacts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.describe(Contact::to_string))
    }
}

impl std::error::Error for Contacts {}

//! Names for the entries of a plate's description, for messages and reactions.

use std::fmt;

/// A message shows so many characters of an id, which is enough for a UUID and a prefix.
const LONGEST_ID: usize = 60;

/// One entry of a plate's description. Those of each kind are numbered from 0 in the order given.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Entry {
    /// The outline: a case file's `[plate]`.
    Outline,
    /// A `[[hole]]`.
    Hole(usize),
    /// An `[[edge]]`.
    Edge(usize),
    /// A `[[force]]`.
    Force(usize),
    /// A crack.
    Crack(usize),
    /// The `[load]`.
    Load,
    /// The `[contact]`.
    Contact,
    /// The distance within which ends are snapped.
    Snap,
}

impl fmt::Display for Entry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Outline => f.write_str("the outline"),
            Self::Hole(number) => write!(f, "hole {number}"),
            Self::Edge(number) => write!(f, "edge {number}"),
            Self::Force(number) => write!(f, "force {number}"),
            Self::Crack(number) => write!(f, "crack {number}"),
            Self::Load => f.write_str("the load"),
            Self::Contact => f.write_str("the contact"),
            Self::Snap => f.write_str("the snapping"),
        }
    }
}

/// A crack as a message names it: by its number, and by its id where it has one.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct CrackName {
    /// Its number, from 0 in the order given.
    pub number: usize,
    /// Its id. This is the user's text, which `Display` escapes.
    pub id: Option<String>,
}

impl fmt::Display for CrackName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.id {
            Some(id) => {
                let shown = id.char_indices().nth(LONGEST_ID).map_or(id.len(), |(at, _)| at);
                let rest = if shown < id.len() { "…" } else { "" };
                write!(f, "crack {} (id {}{rest})", self.number, id[..shown].escape_debug())
            }
            None => write!(f, "crack {}", self.number),
        }
    }
}

//! The studies and reference cases that check enpassant.

//! Readers of enpassant's case files, crack maps and traces.

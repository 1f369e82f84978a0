//! Timings of enpassant against two baselines.

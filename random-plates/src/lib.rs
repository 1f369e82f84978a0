//! Seeded sets of cracks for the tests and benchmarks of enpassant. One seed gives one set, on
//! every machine.
//!
//! ```
//! let traces = random_plates::network(50, 1)?;
//! assert_eq!(traces.len(), 50);
//! assert!(elastic_core::check_separate(&traces).is_err());
//! # Ok::<(), elastic_core::InputError>(())
//! ```

mod network;
mod segments;
mod separate;

pub use network::network;
pub use separate::{digitised, few_cracks, scattered};

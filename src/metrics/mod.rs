//! One set of metrics for both engines. `docs/metrics.md` defines each.

mod contents;
mod drift;
mod histogram;
mod meter;
mod outcome;
pub mod stats;
mod tally;

pub use meter::{Meter, Plan};
pub use outcome::{Class, Moment, NodeOutcome, NodeRank, Outcome, Report};

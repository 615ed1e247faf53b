//! Caching schemes for Named Data Networking.

mod base;
mod topology;

pub use base::error::{Error, Result};
pub use base::{Nanos, NodeId};
pub use topology::{Link, Topology};

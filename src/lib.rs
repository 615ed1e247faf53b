//! Caching schemes for Named Data Networking.

mod base;
mod cache;
mod topology;

pub use base::error::{Error, Result};
pub use base::{Nanos, NodeId};
pub use cache::popularity::{Counts, WindowedCounts};
pub use cache::{Content, ContentId};
pub use topology::{Link, Topology};

//! Caching schemes for Named Data Networking.

mod base;
mod cache;
mod router;
mod schemes;
mod topology;

pub use base::error::{Error, Result};
pub use base::{Nanos, NodeId};
pub use cache::popularity::{Counts, WindowedCounts};
pub use cache::{Content, ContentId};
pub use router::{Facts, Header, LinkEvent, Message, Miss, Node, Path, Scheme, Setup, Stop, Totals};
pub use schemes::{Config, Factory, Param, SchemeInfo, each_node, register, schemes};
pub use topology::{Link, Topology};

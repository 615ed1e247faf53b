//! Caching schemes for Named Data Networking.

mod base;
mod bridge;
mod cache;
mod compare;
mod embedded;
mod metrics;
mod router;
mod scenario;
mod schemes;
mod topology;
mod workload;

pub use base::error::{Error, Result};
pub use base::{Nanos, NodeId};
pub use cache::popularity::{Counts, WindowedCounts};
pub use cache::{Content, ContentId};
pub use compare::run;
pub use metrics::{Class, Moment, NodeOutcome, NodeRank, Outcome, Report};
pub use router::{Facts, Header, LinkEvent, Message, Miss, Node, Path, Scheme, Setup, Stop, Totals};
pub use scenario::{Forwarding, Settings, Share};
pub use schemes::{Config, Factory, Param, SchemeInfo, each_node, register, schemes};
pub use topology::{Link, Topology};

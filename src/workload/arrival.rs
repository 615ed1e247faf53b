//! One request for an object.

use crate::base::{Nanos, NodeId};

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Arrival {
    pub time: Nanos,
    pub node: NodeId,
    pub prefix: u32,
    pub rank: u32,
    /// Under shot noise, how many objects have had this rank before.
    pub generation: u32,
}

//! One request for an object.

use crate::base::{Nanos, NodeId};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Arrival {
    pub time: Nanos,
    pub node: NodeId,
    pub prefix: u32,
    pub rank: u32,
}

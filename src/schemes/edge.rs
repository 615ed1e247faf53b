//! LeafNode: only the last cache of the delivery path.

use super::{SchemeInfo, each_node};
use crate::cache::Content;
use crate::router::{Node, Path, Scheme};

pub const INFO: SchemeInfo =
    SchemeInfo::new("edge", "leaves a copy at the candidate nearest the consumer", |_| each_node(|_| Edge))
        .paper("Sourlas et al., Caching in Content-Based Publish/Subscribe Systems (2009)");

struct Edge;

impl Scheme for Edge {
    fn keeps(&mut self, _: &mut Node, _: &Content, path: &Path) -> bool {
        path.index() == 0
    }
}

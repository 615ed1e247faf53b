//! No caching: the floor that every scheme is measured from.

use super::{SchemeInfo, each_node};
use crate::cache::Content;
use crate::router::{Node, Path, Scheme};

pub const INFO: SchemeInfo = SchemeInfo::new("none", "caches nowhere", |_| each_node(|_| Nowhere));

struct Nowhere;

impl Scheme for Nowhere {
    fn keeps(&mut self, _: &mut Node, _: &Content, _: &Path) -> bool {
        false
    }
}

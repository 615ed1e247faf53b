//! UniCache: every candidate draws a lot, and the highest keeps the copy.

use super::{SchemeInfo, each_node};
use crate::cache::Content;
use crate::router::{Node, Path, Scheme};

pub const INFO: SchemeInfo =
    SchemeInfo::new("unicache", "leaves a copy at one candidate, chosen uniformly", |_| each_node(|_| UniCache))
        .paper("Chai, He, Psaras and Pavlou, Cache Less for More in Information-Centric Networks (2012)");

struct UniCache;

impl Scheme for UniCache {
    fn mark(&mut self, node: &mut Node, _: &Content) -> f32 {
        node.random() as f32
    }

    fn keeps(&mut self, _: &mut Node, _: &Content, path: &Path) -> bool {
        path.rank() == 1
    }
}

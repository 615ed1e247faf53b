//! Move Copy Down: each hit moves a content one cache nearer the consumer.

use super::{SchemeInfo, each_node};
use crate::cache::Content;
use crate::router::{Header, Node, Path, Scheme};

pub const INFO: SchemeInfo =
    SchemeInfo::new("mcd", "as lcd, and a serving cache drops its copy", |_| each_node(|_| Mcd))
        .paper("Laoutaris, Syntila and Stavrakakis, Meta Algorithms for Hierarchical Web Caches (2004)");

struct Mcd;

impl Scheme for Mcd {
    fn keeps(&mut self, _: &mut Node, _: &Content, path: &Path) -> bool {
        path.place_below_server() == 1
    }

    fn on_hit(&mut self, node: &mut Node, content: &Content, header: &mut Header) {
        // With no candidate below, the copy has nowhere to move to.
        if !header.candidates().is_empty() {
            node.remove(content.id);
        }
    }
}

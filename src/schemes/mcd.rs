//! Move Copy Down: each hit moves a content one cache nearer the consumer.

use super::{Config, Factory, Param, SchemeInfo, each_node};
use crate::base::error::Result;
use crate::cache::Content;
use crate::router::{Header, Node, Path, Scheme};

pub const INFO: SchemeInfo = SchemeInfo::new("mcd", "as lcd, and a serving cache drops its copy", build)
    .paper("Laoutaris, Syntila and Stavrakakis, Meta Algorithms for Hierarchical Web Caches (2004)")
    .params(&[Param::choice(
        "at_edge",
        &["keep", "drop"],
        "whether a cache with none below it will `keep` or `drop` a copy that is hit",
    )]);

struct Mcd {
    drops_at_edge: bool,
}

fn build<'a>(config: &'a Config) -> Result<Factory<'a>> {
    each_node(|_| Mcd { drops_at_edge: config.text("at_edge") == "drop" })
}

impl Scheme for Mcd {
    fn keeps(&mut self, _: &mut Node, _: &Content, path: &Path) -> bool {
        path.place_below_server() == 1
    }

    fn on_hit(&mut self, node: &mut Node, content: &Content, header: &mut Header) {
        // With no candidate below, the copy has nowhere to move to.
        if self.drops_at_edge || !header.candidates().is_empty() {
            node.remove(content.id);
        }
    }
}

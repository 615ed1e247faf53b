//! Leave Copy Down: each hit brings a content one cache nearer the consumer.

use super::{SchemeInfo, each_node};
use crate::cache::Content;
use crate::router::{Node, Path, Scheme};

pub const INFO: SchemeInfo =
    SchemeInfo::new("lcd", "leaves a copy at the first candidate below the serving node", |_| each_node(|_| Lcd))
        .paper("Laoutaris, Syntila and Stavrakakis, Meta Algorithms for Hierarchical Web Caches (2004)");

struct Lcd;

impl Scheme for Lcd {
    fn keeps(&mut self, _: &mut Node, _: &Content, path: &Path) -> bool {
        path.place_below_server() == 1
    }
}

//! Nearest replica routing: Rossini and Rossi, "Coupling Caching and Forwarding: Benefits, Analysis,
//! and Implementation" (2014). An oracle knows where every copy is.

use super::{Config, Factory, Param, SchemeInfo, each_node};
use crate::base::NodeId;
use crate::base::error::Result;
use crate::cache::{Content, Directory};
use crate::router::{Header, Miss, Node, Path, Scheme};
use crate::topology::routes::Routes;

pub const INFO: SchemeInfo = SchemeInfo::new("nrr", "an oracle sends each Interest to the nearest copy", build)
    .paper("Rossini and Rossi, Coupling Caching and Forwarding: Benefits, Analysis, and Implementation (2014)")
    .params(&[Param::choice("copies", &["lcd", "lce"], "where the Data leaves copies on its way back")])
    .cooperative()
    .oracle();

struct Nrr {
    directory: Directory,
    copies_everywhere: bool,
    /// The quickest ways to this node, and their delays. Only a consumer's node needs them.
    ways: Option<(Routes, Vec<f64>)>,
}

fn build<'a>(config: &'a Config) -> Result<Factory<'a>> {
    let (directory, copies_everywhere) = (Directory::default(), config.text("copies") == "lce");
    each_node(move |_| Nrr { directory: directory.clone(), copies_everywhere, ways: None })
}

impl Scheme for Nrr {
    fn on_start(&mut self, node: &mut Node) {
        node.store.join(self.directory.clone(), node.id);
    }

    fn on_miss(&mut self, node: &mut Node, content: &Content, header: &Header) -> Miss {
        if header.hops() > 0 {
            return Miss::Forward;
        }
        let setup = node.setup.clone();
        let topology = setup.topology();
        let by_delay = |_, port| Some(topology.link(port).delay as f64);
        let (ways, delays) = self.ways.get_or_insert_with(|| Routes::new(topology, &[node.id()], by_delay));
        let distance = |to: NodeId| (delays[to as usize] as u64, ways.hops(to).unwrap_or(u32::MAX));
        let producer = setup.route(node.id(), content.prefix).and_then(Iterator::last);
        let holder = self.directory.best(content.id, node.now(), |holder| (distance(holder), holder));
        let Some(holder) =
            holder.filter(|&holder| producer.is_none_or(|producer| distance(holder) <= distance(producer)))
        else {
            return Miss::Forward;
        };
        // A detour would otherwise take the fewest hops, which need not be the quickest way.
        let way = || Some(Vec::from_iter(ways.path(topology, holder)).into_iter().rev().collect());
        node.routes.entry(holder).or_insert_with(|| ways.hops(holder).and_then(|_| way()));
        Miss::Via(holder)
    }

    fn keeps(&mut self, _: &mut Node, _: &Content, path: &Path) -> bool {
        self.copies_everywhere || path.place_below_server() == 1
    }
}

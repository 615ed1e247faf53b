//! Turning a survey of a running ndnSIM into a set-up.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::ffi::{Namespace, Site, Survey};
use crate::base::error::{Result, ensure};
use crate::cache::replacement::{self, PolicyInfo};
use crate::cache::{Ids, Unit};
use crate::router::{Demand, Prefix, Setup};
use crate::topology::routes::Routes;
use crate::topology::{Builder, Link, Topology};

pub fn topology(survey: &Survey) -> Result<Topology> {
    let nodes = survey.sites.len() as u32;
    let named = survey.wires.iter().flat_map(|wire| [wire.a, wire.b]);
    let named = named.chain(survey.prefixes.iter().flat_map(|prefix| prefix.producers.iter().copied()));
    let uses =
        survey.consumers.iter().map(|c| (c.node, c.prefix)).chain(survey.rules.iter().map(|r| (r.node, r.prefix)));
    let is_sound = named.chain(uses.clone().map(|used| used.0)).all(|node| node < nodes)
        && uses.into_iter().all(|(_, prefix)| (prefix as usize) < survey.prefixes.len());
    ensure!(is_sound, "the survey names a node or a prefix that it does not list");
    let mut builder = Builder::default();
    for site in &survey.sites {
        builder.distinct_node(&site.name)?;
    }
    for wire in &survey.wires {
        builder.link(wire.a, wire.b, Link { delay: wire.delay, ..Link::default() })?;
    }
    builder.finish()
}

pub fn setup(survey: &Survey, topology: Arc<Topology>) -> Setup {
    let prefixes: Vec<Prefix> =
        survey.prefixes.iter().map(|space| prefix(space, &topology, survey.has_routes)).collect();
    let mut catalogs = vec![0; prefixes.len()];
    let mut demands = Vec::new();
    for consumer in &survey.consumers {
        let (node, at) = (consumer.node, consumer.prefix as usize);
        catalogs[at] = consumer.catalog.max(catalogs[at]);
        if survey.has_routes && (!consumer.is_guess || prefixes[at].routes.port(node).is_some()) {
            demands.push(Demand {
                node,
                prefix: consumer.prefix,
                rate: (consumer.rate > 0.0).then_some(consumer.rate),
            });
        }
    }
    Setup {
        topology,
        capacities: survey.sites.iter().map(|site| site.capacity).collect(),
        unit: Unit::Objects,
        prefixes,
        demands,
        catalog: catalogs.iter().copied().max().filter(|&objects| objects > 0),
        total_cost: Some(catalogs.iter().sum::<u64>() as f64).filter(|&objects| objects > 0.0),
        ids: Ids::Any,
        zero_delay: false,
    }
}

fn prefix(space: &Namespace, topology: &Topology, has_routes: bool) -> Prefix {
    let hops: FxHashSet<_> = space.next_hops.iter().map(|hop| (hop.node, hop.peer)).collect();
    let cost = |node, port| (!has_routes || hops.contains(&(node, topology.peer(port)))).then_some(1.0);
    let routes =
        if space.producers.is_empty() { Routes::default() } else { Routes::new(topology, &space.producers, cost).0 };
    Prefix { name: space.uri.clone(), producers: space.producers.clone(), routes }
}

/// The policy that the user chose, or else the counterpart of the scenario's own.
pub fn policy(site: &Site, chosen: &str, warnings: &mut Vec<String>) -> Result<&'static PolicyInfo> {
    match site.policy.as_str() {
        own if site.keeps_policy => replacement::find(own),
        _ if !chosen.is_empty() => replacement::find(chosen),
        "priority_fifo" => replacement::find("fifo"),
        own => replacement::find(own).or_else(|_| {
            warnings.push(format!("the scenario's replacement policy `{own}` has no counterpart; using lru"));
            replacement::find("lru")
        }),
    }
}

/// Finds the longest prefix of an encoded name.
#[derive(Default)]
pub struct Prefixes {
    by_wire: FxHashMap<Vec<u8>, u32>,
    /// The lengths that occur, longest first.
    lengths: Vec<usize>,
}

impl Prefixes {
    pub fn new(survey: &Survey) -> Self {
        let mut lengths: Vec<usize> = survey.prefixes.iter().map(|prefix| prefix.wire.len()).collect();
        lengths.sort_unstable_by(|a, b| b.cmp(a));
        lengths.dedup();
        Self { by_wire: survey.prefixes.iter().map(|prefix| prefix.wire.clone()).zip(0..).collect(), lengths }
    }

    /// Components carry their lengths, so a prefix in bytes is a prefix in components.
    pub fn longest(&self, name: &[u8]) -> u32 {
        self.lengths.iter().find_map(|&length| self.by_wire.get(name.get(..length)?)).copied().unwrap_or(0)
    }
}

//! A scenario as theory sees it: for each prefix, a tree of routes with its demand.

use crate::base::NodeId;
use crate::cache::Unit;
use crate::scenario::Scenario;
use crate::workload::Source;

/// Larger scenarios get no reference, which would take longer than their runs.
const MOST_OBJECTS: u64 = 2_000_000;
const MOST_NODES: usize = 5000;

/// What a cache saves a request that it answers.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Goal {
    /// The hops from there to the producer.
    Hops,
    /// One server hit.
    Hits,
}

/// The routes of one prefix, with what is requested along them.
pub struct Tree {
    pub parents: Vec<Option<NodeId>>,
    pub children: Vec<Vec<NodeId>>,
    /// The nodes that requests pass, each before its parent. Producers are left out.
    pub upwards: Vec<NodeId>,
    /// Each node's own share of all requests.
    pub demand: Vec<f64>,
    pub saving: Vec<f64>,
    /// Most requested first.
    pub objects: Vec<Object>,
}

#[derive(Debug, Clone, Copy)]
pub struct Object {
    /// Each chunk's share of its prefix's requests, and the capacity that it takes.
    pub share: f64,
    pub cost: f64,
    pub chunks: u64,
}

pub struct Model {
    pub trees: Vec<Tree>,
    pub capacities: Vec<f64>,
}

impl Model {
    pub fn new(scenario: &Scenario, goal: Goal) -> Option<Self> {
        let (setup, catalog, topology) = (&scenario.setup, &scenario.catalog, scenario.setup.topology());
        let Source::Poisson(poisson) = &*scenario.source else { return None };
        let is_large = catalog.objects * u64::from(catalog.copies) > MOST_OBJECTS || topology.node_count() > MOST_NODES;
        if is_large || poisson.changes.is_some() || setup.freshness.is_some() {
            return None;
        }
        let all_rates: f64 = setup.demands.iter().filter_map(|demand| demand.rate).sum();
        // A spread catalogue's prefixes each see all requests, and have only their own objects' shares of them.
        let (mut trees, parts) = (Vec::new(), setup.prefixes.len() as f64 / f64::from(catalog.copies));
        for (index, prefix) in (0..).zip(&setup.prefixes) {
            let parents: Vec<_> = topology.nodes().map(|node| Some(topology.peer(prefix.routes.port(node)?))).collect();
            let (mut demand, mut upwards) = (vec![0.0; parents.len()], Vec::new());
            for own in setup.demands.iter().filter(|demand| demand.prefix == index) {
                demand[own.node as usize] += own.rate.unwrap_or(0.0) / all_rates * parts;
                upwards.extend(prefix.routes.path(topology, own.node).filter(|&node| parents[node as usize].is_some()));
            }
            upwards.sort_by_key(|&node| (std::cmp::Reverse(prefix.routes.hops(node)), node));
            upwards.dedup();
            let mut children = vec![Vec::new(); parents.len()];
            upwards.iter().for_each(|&node| children[parents[node as usize].unwrap_or(node) as usize].push(node));
            let saving = |node| {
                f64::from(prefix.routes.hops(node).unwrap_or(0).min(if goal == Goal::Hits { 1 } else { u32::MAX }))
            };
            let object = |rank: u64| {
                let bytes = catalog.object_bytes(index % catalog.copies, rank as u32);
                let chunks = bytes.div_ceil(catalog.chunk_bytes.into());
                let cost = if setup.unit == Unit::Bytes { bytes as f64 / chunks as f64 } else { 1.0 };
                Object { share: poisson.classes.weight((rank - 1) / poisson.class_size + 1), cost, chunks }
            };
            let mut objects: Vec<Object> = (1..=catalog.objects).map(object).collect();
            let total: f64 = objects.iter().map(|object| object.share * object.chunks as f64).sum();
            objects.iter_mut().for_each(|object| object.share /= total);
            let mut ranks = 1..;
            objects.retain(|_| ranks.next().is_some_and(|rank| catalog.prefix(index, rank) == index));
            trees.push(Tree {
                parents,
                children,
                upwards,
                demand,
                saving: topology.nodes().map(saving).collect(),
                objects,
            });
        }
        Some(Self { trees, capacities: setup.capacities.iter().map(|&capacity| capacity as f64).collect() })
    }
}

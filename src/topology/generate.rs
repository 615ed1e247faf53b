//! Generated networks. `docs/topologies.md` defines each.

use rand::RngExt;
use rand::seq::index::sample;

use super::{Builder, Link, Topology};
use crate::base::error::{Context, Result, ensure, error, unknown};
use crate::base::random::{Random, Stream, stream};
use crate::base::{NodeId, limits, nanos, units};

type Generator = fn(&mut Draft, &[usize]) -> Result<()>;

/// Each generator's name, arguments and code.
const GENERATORS: [(&str, &str, Generator); 7] = [
    ("line", "N", line),
    ("grid", "ROWS,COLUMNS", grid),
    ("tree", "K,DEPTH", tree),
    ("ba", "N,M", barabasi_albert),
    ("locality", "N", locality),
    ("isp", "BACKBONE,GATEWAYS,LEAVES", isp),
    ("clusters", "CORE,CLUSTERS,SIZE", clusters),
];

/// Whether `spec` is meant as a generator, even a misspelt one.
pub fn resembles(spec: &str) -> bool {
    match spec.split_once(':') {
        Some((name, _)) => name.chars().all(|c| c.is_ascii_alphabetic()),
        None => GENERATORS.iter().any(|generator| generator.0 == spec),
    }
}

/// A tree's root is its first node.
pub fn root(spec: &str) -> Option<NodeId> {
    spec.starts_with("tree:").then_some(0)
}

/// A generator with a backbone takes it from `core`, if there is one.
pub fn generate(spec: &str, seed: u64, core: Option<&Topology>) -> Result<Topology> {
    let (name, arguments) = spec.split_once(':').unwrap_or((spec, ""));
    let found = GENERATORS.iter().find(|generator| generator.0 == name);
    let (_, usage, generator) = found.ok_or_else(|| unknown("topology generator", name, GENERATORS.map(|g| g.0)))?;
    let fits = !arguments.is_empty() && arguments.split(',').count() == usage.split(',').count();
    ensure!(fits, "`{spec}`: write {name}:{usage}");
    let number = |text: &str| {
        let value = units::count(text)?;
        ensure!(value <= limits::NODES as u64, "{value} is over the limit of {} nodes", limits::NODES);
        Ok(value as usize)
    };
    let arguments: Vec<usize> = arguments.split(',').map(number).collect::<Result<_>>().context(spec)?;
    ensure!(arguments[0] > 0, "`{spec}`: the first number must be at least 1");
    let mut draft = Draft { builder: Builder::default(), random: stream(seed, Stream::Topology, 0), core };
    generator(&mut draft, &arguments).and_then(|()| draft.builder.finish()).context(spec)
}

struct Draft<'a> {
    core: Option<&'a Topology>,
    builder: Builder,
    random: Random,
}

impl Draft<'_> {
    /// Adds `count` nodes, and returns the first.
    fn nodes(&mut self, prefix: &str, count: usize) -> Result<usize> {
        let first = self.builder.node_count();
        within(first.saturating_add(count), limits::NODES)?;
        for node in first..first + count {
            self.builder.node(&format!("{prefix}{node}"))?;
        }
        Ok(first)
    }

    fn link(&mut self, a: usize, b: usize) -> Result<()> {
        self.builder.link(a as NodeId, b as NodeId, Link::default())
    }

    /// A link whose delay is uniform over a range of milliseconds.
    fn slow_link(&mut self, a: usize, b: usize, (least, most): (f64, f64)) -> Result<()> {
        let delay = nanos(self.random.random_range(least..=most) / 1e3);
        self.builder.link(a as NodeId, b as NodeId, Link { delay, ..Link::default() })
    }

    /// Grows a connected backbone from the most central node, by the most central neighbour.
    fn central_part(&mut self, core: &Topology, count: usize) -> Result<()> {
        let (mut kept, mut reach): (Vec<NodeId>, Vec<NodeId>) = (Vec::new(), core.nodes().collect());
        while kept.len() < count {
            let next = reach
                .iter()
                .copied()
                .max_by(|&a, &b| core.betweenness()[a as usize].total_cmp(&core.betweenness()[b as usize]));
            let next = next.ok_or_else(|| error!("the topology has only {} connected nodes for a core", kept.len()))?;
            self.builder.node(&format!("bb-{}", core.name(next)))?;
            kept.push(next);
            reach = kept
                .iter()
                .flat_map(|&node| core.neighbours(node))
                .copied()
                .filter(|node| !kept.contains(node))
                .collect();
        }
        let place = |node: NodeId| kept.iter().position(|&kept| kept == node).map(|at| at as NodeId);
        let mut links = core.links().filter_map(|(a, b, link)| Some((place(a)?, place(b)?, *link)));
        links.try_for_each(|(a, b, link)| self.builder.link(a, b, link))
    }

    /// A ring of backbone nodes, each with one random chord.
    fn backbone(&mut self, count: usize) -> Result<()> {
        if let Some(core) = self.core {
            return self.central_part(core, count);
        }
        self.nodes("bb-", count)?;
        for node in 0..count {
            let chord = self.random.random_range(0..count);
            self.slow_link(node, (node + 1) % count, (5.0, 10.0))?;
            self.slow_link(node, chord, (5.0, 10.0))?;
        }
        Ok(())
    }
}

fn within(nodes: usize, limit: usize) -> Result<()> {
    ensure!(nodes <= limit, "more nodes than the limit of {limit}");
    Ok(())
}

fn line(draft: &mut Draft, arguments: &[usize]) -> Result<()> {
    grid(draft, &[1, arguments[0]])
}

fn grid(draft: &mut Draft, arguments: &[usize]) -> Result<()> {
    let (rows, columns) = (arguments[0], arguments[1]);
    draft.nodes("n", rows * columns)?;
    for node in 0..rows * columns {
        if node % columns > 0 {
            draft.link(node - 1, node)?;
        }
        if node >= columns {
            draft.link(node - columns, node)?;
        }
    }
    Ok(())
}

fn tree(draft: &mut Draft, arguments: &[usize]) -> Result<()> {
    let (k, depth) = (arguments[0], arguments[1]);
    let nodes = (0..depth).fold(1usize, |nodes, _| nodes.saturating_mul(k).saturating_add(1));
    draft.nodes("n", nodes)?;
    (1..nodes).try_for_each(|node| draft.link((node - 1) / k, node))
}

/// A clique of M + 1 nodes; each later node joins M others, chosen in proportion to degree.
fn barabasi_albert(draft: &mut Draft, arguments: &[usize]) -> Result<()> {
    let (nodes, m) = (arguments[0], arguments[1]);
    ensure!(m >= 1 && m < nodes, "M must be at least 1 and below N");
    ensure!(nodes * m <= limits::LINKS, "more links than the limit of {}", limits::LINKS);
    draft.nodes("n", nodes)?;
    let mut ends = Vec::new();
    for node in 1..nodes {
        let mut peers: Vec<usize> = if node <= m { (0..node).collect() } else { Vec::new() };
        while node > m && peers.len() < m {
            let peer = ends[draft.random.random_range(0..ends.len())];
            if !peers.contains(&peer) {
                peers.push(peer);
            }
        }
        for peer in peers {
            draft.link(peer, node)?;
            ends.extend([peer, node]);
        }
    }
    Ok(())
}

/// GT-ITM's locality model: nodes lie in a unit square, and a pair is linked with one
/// probability inside a radius and a tenth of it outside.
fn locality(draft: &mut Draft, arguments: &[usize]) -> Result<()> {
    const RADIUS: f64 = 0.25;
    /// The share of pairs that lie within `RADIUS` of each other.
    const NEAR: f64 = 0.157;
    const MEAN_DEGREE: f64 = 3.5;
    let nodes = arguments[0];
    within(nodes, limits::PAIRWISE_NODES)?;
    draft.nodes("n", nodes)?;
    let places: Vec<(f64, f64)> = (0..nodes).map(|_| draft.random.random()).collect();
    let distance = |a: usize, b: usize| (places[a].0 - places[b].0).hypot(places[a].1 - places[b].1);
    let inside = MEAN_DEGREE / (nodes as f64 * (NEAR + 0.1 * (1.0 - NEAR)));
    let mut parts = petgraph::unionfind::UnionFind::new(nodes);
    for (a, b) in (0..nodes).flat_map(|a| (0..a).map(move |b| (a, b))) {
        if draft.random.random::<f64>() < if distance(a, b) < RADIUS { inside } else { inside / 10.0 } {
            draft.link(b, a)?;
            parts.union(a, b);
        }
    }
    // A part that is cut off joins the first node's part at the nearest node.
    for a in 1..nodes {
        if !parts.equiv(0, a) {
            let joined = (0..nodes).filter(|&b| parts.equiv(0, b));
            let nearest = joined.min_by(|&x, &y| distance(a, x).total_cmp(&distance(a, y))).unwrap_or(0);
            draft.link(nearest, a)?;
            parts.union(a, nearest);
        }
    }
    Ok(())
}

fn isp(draft: &mut Draft, arguments: &[usize]) -> Result<()> {
    let (backbone, gateways, leaves) = (arguments[0], arguments[1], arguments[2]);
    ensure!(gateways > 0, "an ISP needs at least one gateway");
    within(backbone + gateways + leaves, limits::NODES)?;
    draft.backbone(backbone)?;
    let first_gateway = draft.nodes("gw-", gateways)?;
    for gateway in first_gateway..first_gateway + gateways {
        // Most gateways have few uplinks, and some have many.
        let uplinks = 1 + (draft.random.random::<f64>().powi(3) * 11.0) as usize;
        for peer in sample(&mut draft.random, backbone, uplinks.min(backbone)) {
            draft.slow_link(peer, gateway, (5.0, 10.0))?;
        }
    }
    let first_leaf = draft.nodes("leaf-", leaves)?;
    for leaf in first_leaf..first_leaf + leaves {
        let gateway = first_gateway + draft.random.random_range(0..gateways);
        draft.slow_link(gateway, leaf, (10.0, 70.0))?;
    }
    Ok(())
}

/// HCC's network: within a cluster, degrees are 2 to 6 and round trips 5 to 40 ms.
fn clusters(draft: &mut Draft, arguments: &[usize]) -> Result<()> {
    const DELAY: (f64, f64) = (2.5, 20.0);
    let (core, clusters, size) = (arguments[0], arguments[1], arguments[2]);
    ensure!(size > 0, "a cluster needs at least one node");
    within(core + clusters * size, limits::NODES)?;
    draft.backbone(core)?;
    for cluster in 0..clusters {
        let first = draft.nodes(&format!("ec{cluster}-"), size)?;
        draft.slow_link(cluster % core, first, DELAY)?;
        // A ring gives every node two links, and chords give each up to four more.
        let mut spare: Vec<u32> =
            (0..size).map(|at| draft.random.random_range(0..=if at == 0 { 3 } else { 4 })).collect();
        for at in 0..size {
            draft.slow_link(first + at, first + (at + 1) % size, DELAY)?;
            for _ in 0..spare[at] {
                let other = draft.random.random_range(0..size);
                if other != at && spare[other] > 0 {
                    (spare[at], spare[other]) = (spare[at] - 1, spare[other] - 1);
                    draft.slow_link(first + at, first + other, DELAY)?;
                }
            }
        }
    }
    Ok(())
}

//! Choosing nodes: names, globs, `leaves`, `level:N`, `random:FRACTION` and the like.

use rand::seq::SliceRandom;
use wildmatch::WildMatch;

use super::Topology;
use super::routes::Routes;
use crate::base::error::{Context, Result, ensure, error};
use crate::base::random::{Stream, fingerprint, stream};
use crate::base::{NodeId, units};

/// Resolves selections on one network.
pub struct Selector<'a> {
    pub topology: &'a Topology,
    /// Empty while the producers themselves are being chosen.
    pub producers: &'a [NodeId],
    pub seed: u64,
}

impl Selector<'_> {
    /// The nodes of a comma list, each once, in the order given. `&` narrows a term.
    pub fn select(&self, list: &str) -> Result<Vec<NodeId>> {
        let pieces: Vec<&str> = list.split(',').collect();
        let mut chosen = Vec::new();
        let mut at = 0;
        while at < pieces.len() {
            // A name may itself hold commas, as Rocketfuel's do.
            let named = (1..=4.min(pieces.len() - at))
                .rev()
                .find_map(|taken| Some((taken, self.topology.find(pieces[at..at + taken].join(",").trim())?)));
            match named {
                Some((_, node)) => chosen.push(node),
                None => chosen.extend(self.term(pieces[at].trim())?),
            }
            at += named.map_or(1, |(taken, _)| taken);
        }
        let mut seen = vec![false; self.topology.node_count()];
        chosen.retain(|&node| !std::mem::replace(&mut seen[node as usize], true));
        Ok(chosen)
    }

    fn term(&self, term: &str) -> Result<Vec<NodeId>> {
        let mut nodes: Vec<NodeId> = self.topology.nodes().collect();
        for filter in term.split('&') {
            self.narrow(&mut nodes, filter.trim())?;
        }
        ensure!(!nodes.is_empty(), "`{term}` matches no node");
        Ok(nodes)
    }

    fn narrow(&self, nodes: &mut Vec<NodeId>, filter: &str) -> Result<()> {
        let topology = self.topology;
        let degree = |node: NodeId| topology.neighbours(node).len() as u64;
        let count = |text: &str| units::count(text).context(filter);
        match filter.split_once(':').unwrap_or((filter, "")) {
            ("all", "") => {}
            ("leaves", "") => nodes.retain(|&node| degree(node) == 1 && !self.producers.contains(&node)),
            ("first", "") => nodes.truncate(1),
            ("median", "") => {
                nodes.sort_by(|&a, &b| {
                    topology.betweenness()[a as usize].total_cmp(&topology.betweenness()[b as usize])
                });
                *nodes = nodes.get(nodes.len() / 2).into_iter().copied().collect();
            }
            ("central", wanted) if !wanted.is_empty() => {
                let (wanted, betweenness) = (count(wanted)? as usize, topology.betweenness());
                nodes.retain(|node| !self.producers.contains(node));
                ensure!(nodes.len() >= wanted, "`{filter}` has only {} nodes to choose from", nodes.len());
                nodes.sort_by(|&a, &b| betweenness[b as usize].total_cmp(&betweenness[a as usize]));
                nodes.truncate(wanted);
            }
            ("degree", least) if least.ends_with('+') => {
                let least = count(&least[..least.len() - 1])?;
                nodes.retain(|&node| degree(node) >= least);
            }
            ("degree", wanted) if !wanted.is_empty() => {
                let wanted = count(wanted)?;
                let gap = nodes.iter().map(|&node| degree(node).abs_diff(wanted)).min();
                nodes.retain(|&node| Some(degree(node).abs_diff(wanted)) == gap);
            }
            ("level", level) if !level.is_empty() => {
                let level = count(level)?;
                let first = self.producers.first();
                let first = first
                    .ok_or_else(|| error!("`{filter}` counts from the first producer, so it cannot be used here"))?;
                let routes = Routes::by_hops(topology, &[*first]);
                nodes.retain(|&node| routes.hops(node).map(u64::from) == Some(level));
            }
            ("pick", wanted) if !wanted.is_empty() => {
                let wanted = count(wanted)? as usize;
                self.sample(nodes, filter, wanted);
                ensure!(nodes.len() == wanted, "`{filter}` has only {} nodes to pick from", nodes.len());
            }
            ("random", fraction) if !fraction.is_empty() => {
                let fraction = units::number(fraction).context(filter)?;
                ensure!(fraction > 0.0 && fraction <= 1.0, "the fraction in `{filter}` must be above 0 and at most 1");
                let wanted = (fraction * nodes.len() as f64).round().max(1.0);
                self.sample(nodes, filter, wanted as usize);
            }
            _ if filter.contains(['*', '?']) => {
                let pattern = WildMatch::new(filter);
                nodes.retain(|&node| pattern.matches(topology.name(node)));
            }
            _ => {
                let named = topology.known(filter)?;
                nodes.retain(|&node| node == named);
            }
        }
        Ok(())
    }

    /// Keeps `wanted` random nodes, none of them a producer.
    fn sample(&self, nodes: &mut Vec<NodeId>, filter: &str, wanted: usize) {
        nodes.retain(|node| !self.producers.contains(node));
        nodes.shuffle(&mut stream(self.seed, Stream::Selection, fingerprint(filter.as_bytes())));
        nodes.truncate(wanted);
        nodes.sort_unstable();
    }
}

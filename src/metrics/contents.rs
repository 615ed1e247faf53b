//! Metrics of what the stores hold at one time.

use super::NodeRank;
use crate::base::ratio;
use crate::router::{Router, Setup};

/// Nodes are not ranked above this size, where betweenness would take longer than most runs.
const RANKED_NODES: usize = 2000;

/// Diversity and redundancy: the shares of the stored copies that are and are not distinct.
pub fn diversity(routers: &[Router]) -> (f64, f64) {
    let mut ids: Vec<_> = routers.iter().flat_map(|router| router.node.contents().map(|content| content.id)).collect();
    let copies = ids.len() as f64;
    ids.sort_unstable();
    ids.dedup();
    (ratio(ids.len() as f64, copies), ratio(copies - ids.len() as f64, copies))
}

/// The caching nodes, from the highest betweenness down; none in a very large network.
pub fn ranked<'a>(setup: &Setup, routers: &'a [Router]) -> Vec<(f64, &'a Router)> {
    let caching = routers.iter().filter(|router| routers.len() <= RANKED_NODES && router.node.store.capacity() > 0);
    let mut ranked: Vec<_> =
        caching.map(|router| (setup.topology().betweenness()[router.node.id() as usize], router)).collect();
    ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
    ranked
}

/// Cached contents by popularity band, for each betweenness from the highest down.
pub fn by_band(setup: &Setup, ranked: &[(f64, &Router)], bands: u32) -> Vec<NodeRank> {
    let Some(catalog) = setup.catalog else { return Vec::new() };
    let width = (catalog / u64::from(bands)).max(1);
    let rank = |equals: &[(f64, &Router)]| {
        let mut counts = vec![0.0; bands as usize];
        for content in equals.iter().flat_map(|(_, router)| router.node.contents()) {
            counts[(u64::from(content.rank.saturating_sub(1)) / width).min(u64::from(bands) - 1) as usize] += 1.0;
        }
        let total = counts.iter().sum();
        NodeRank { betweenness: equals[0].0, bands: counts.iter().map(|&count| ratio(count, total)).collect() }
    };
    ranked.chunk_by(|a, b| a.0 == b.0).map(rank).collect()
}

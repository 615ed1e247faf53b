//! Section III-C: which of the nodes that answered its JOIN a head takes.
//!
//! The paper ranks them by transmission time. Its gateways and its betweenness also imply that a
//! cluster is connected by its own links. Time alone would fill the first clusters with routers
//! near the core, and leave their slow leaves, where the users are, to clusters without a path.

use super::election::Layers;
use crate::base::NodeId;
use crate::topology::Topology;
use crate::topology::routes::Routes;

pub struct Seats {
    /// The most nodes of a cluster, with its head.
    pub sigma: usize,
    pub is_connected: bool,
    /// For a *leaf*, the edge node that it reaches the core by. No node reaches the core by a leaf.
    uplinks: Vec<Option<NodeId>>,
}

impl Seats {
    pub fn new(topology: &Topology, layers: &Layers, sigma: usize, is_connected: bool) -> Self {
        let core: Vec<NodeId> = topology.nodes().filter(|&node| !layers.is_edge(node)).collect();
        let routes = Routes::by_metric(topology, &core);
        let next_hop = |node: NodeId| match *topology.neighbours(node) {
            _ if !layers.is_edge(node) => None,
            [only] => Some(only),
            _ => routes.port(node).map(|port| topology.peer(port)),
        };
        let mut uplinks: Vec<_> =
            topology.nodes().map(|node| next_hop(node).filter(|&next| layers.is_edge(next))).collect();
        topology.nodes().filter_map(next_hop).for_each(|passed| uplinks[passed as usize] = None);
        Self { sigma, is_connected, uplinks }
    }

    /// Whether a node may join these members now.
    pub fn adjoins(&self, topology: &Topology, node: NodeId, members: &[NodeId]) -> bool {
        !self.is_connected || topology.neighbours(node).iter().any(|neighbour| members.contains(neighbour))
    }

    /// The `candidates`, which are nearest first, that fill up the cluster of the nodes `seated`.
    pub fn choose(&self, topology: &Topology, seated: &[NodeId], candidates: &[NodeId]) -> Vec<NodeId> {
        let (mut cluster, mut free) = (seated.to_vec(), candidates.to_vec());
        while let Some(group) = self.next_group(topology, &cluster, &free) {
            free.retain(|node| !group.contains(node));
            cluster.extend(group);
        }
        cluster.split_off(seated.len())
    }

    /// A member's leaf; or else the nearest node that adjoins the cluster, and fits with its leaves.
    fn next_group(&self, topology: &Topology, cluster: &[NodeId], free: &[NodeId]) -> Option<Vec<NodeId>> {
        let seats = self.sigma.checked_sub(cluster.len()).filter(|&seats| seats > 0)?;
        if !self.is_connected {
            return Some(vec![*free.first()?]);
        }
        let is_leaf_of =
            |node: NodeId, nodes: &[NodeId]| self.uplinks[node as usize].is_some_and(|up| nodes.contains(&up));
        if let Some(&leaf) = free.iter().find(|&&node| is_leaf_of(node, cluster)) {
            return Some(vec![leaf]);
        }
        let with_leaves = |&node: &NodeId| -> Vec<NodeId> {
            [node].into_iter().chain(free.iter().copied().filter(|&leaf| is_leaf_of(leaf, &[node]))).collect()
        };
        let adjoining = free.iter().filter(|&&node| self.adjoins(topology, node, cluster) && !is_leaf_of(node, free));
        adjoining.map(with_leaves).find(|group| group.len() <= seats)
    }
}

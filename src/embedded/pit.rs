//! All nodes' pending Interests, and the nonces that flooding has seen.

use rustc_hash::FxHashSet;

use crate::base::{Nanos, NodeId};
use crate::cache::{Content, ContentId, Ids, SparseIndex};
use crate::router::Pending;

/// NFD holds back a repeated Interest for this long, doubling up to the second value.
const SUPPRESSION: (Nanos, Nanos) = (10_000_000, 250_000_000);

/// When an Interest may next go upstream.
#[derive(Debug, Clone, Copy, Default)]
pub struct Suppression {
    quiet_until: Nanos,
    interval: Nanos,
}

impl Suppression {
    /// Whether an Interest may go now. If so, the next one must wait.
    #[inline(always)]
    pub fn allows(&mut self, now: Nanos) -> bool {
        let allows = now >= self.quiet_until;
        if allows {
            self.interval = (2 * self.interval).clamp(SUPPRESSION.0, SUPPRESSION.1);
            self.quiet_until = now + self.interval;
        }
        allows
    }
}

/// A neighbour that an Interest may be flooded to.
#[derive(Debug, Clone, Copy, Default)]
pub struct Upstream {
    pub suppression: Suppression,
    /// The nonce of the Interest that it has not answered.
    pub awaited: Option<u64>,
}

#[derive(Debug, Default)]
pub struct Entry {
    pub pending: Pending,
    pub content: Content,
    /// The node; `None` while the slot is free.
    node: Option<NodeId>,
    pub expires: Nanos,
    pub suppression: Suppression,
    /// Under flooding, one for each of the node's ports.
    pub upstreams: Vec<Upstream>,
}

pub struct Pit {
    pub entries: Vec<Entry>,
    free: Vec<u32>,
    /// Slots, for each node.
    indexes: Vec<SparseIndex>,
    /// Nonces by node: those of the present period, and those of the one before.
    seen: [FxHashSet<(NodeId, u64)>; 2],
    period_ends: Nanos,
}

impl Pit {
    pub fn new(nodes: usize, ids: Ids) -> Self {
        let indexes = (0..nodes).map(|_| SparseIndex::new(ids)).collect();
        Self { entries: Vec::new(), free: Vec::new(), indexes, seen: Default::default(), period_ends: 0 }
    }

    pub fn len(&self) -> usize {
        self.entries.len() - self.free.len()
    }

    #[inline(always)]
    pub fn find(&mut self, node: NodeId, id: ContentId, now: Nanos) -> Option<usize> {
        let slot = self.indexes[node as usize].get(id)? as usize;
        if self.entries[slot].expires > now {
            return Some(slot);
        }
        self.close(slot);
        None
    }

    #[inline(always)]
    pub fn open(&mut self, node: NodeId, content: &Content) -> usize {
        let slot = self.free.pop().unwrap_or_else(|| {
            self.entries.push(Entry::default());
            self.entries.len() as u32 - 1
        });
        self.indexes[node as usize].insert(content.id, slot);
        let entry = &mut self.entries[slot as usize];
        entry.pending.clear();
        entry.upstreams.clear();
        (entry.content, entry.node) = (*content, Some(node));
        entry.suppression = Suppression::default();
        slot as usize
    }

    #[inline(always)]
    pub fn close(&mut self, slot: usize) {
        let entry = &mut self.entries[slot];
        if let Some(node) = entry.node.take() {
            self.indexes[node as usize].remove(entry.content.id);
            self.free.push(slot as u32);
        }
    }

    /// Records a nonce, and returns whether the node had seen it.
    pub fn is_duplicate(&mut self, node: NodeId, nonce: u64) -> bool {
        self.seen[1].contains(&(node, nonce)) || !self.seen[0].insert((node, nonce))
    }

    /// Drops expired entries, and nonces that are over a `lifetime` old.
    pub fn sweep(&mut self, now: Nanos, lifetime: Nanos) {
        for slot in 0..self.entries.len() {
            if self.entries[slot].expires <= now {
                self.close(slot);
            }
        }
        if now >= self.period_ends {
            self.seen.swap(0, 1);
            self.seen[0].clear();
            self.period_ends = now + lifetime;
        }
    }
}

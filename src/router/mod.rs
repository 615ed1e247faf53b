//! The router core. Events go in and actions come out; it has no clock and does no I/O, so the
//! embedded engine and ndnSIM drive the same code.

mod control;
mod detour;
mod header;
mod message;
mod node;
mod pending;
mod post;
mod scheme;
mod scores;
mod setup;
mod stops;

use std::sync::Arc;

use rustc_hash::FxHashMap;

pub use header::{Header, Path};
pub use message::{DATA_BYTES, Envelope, INTEREST_BYTES, Message, PROBE_KINDS};
pub use node::{Action, Counters, Node, Timer};
pub use pending::{Face, Pending};
pub use scheme::{ELIGIBLE_NODES, Facts, LinkEvent, Miss, Scheme, Totals};
pub use setup::{Demand, Prefix, Setup};
pub use stops::Stop;

use self::header::Whereabouts;
use crate::base::random::{Stream, stream};
use crate::base::{Nanos, NodeId};
use crate::cache::replacement::PolicyInfo;
use crate::cache::{Content, ContentId, Slot, Source, Store};

/// One node's caching: its store, and the scheme that fills it.
pub struct Router {
    pub node: Node,
    pub scheme: Box<dyn Scheme>,
    probes: FxHashMap<ContentId, control::Probe>,
}

/// What an engine does with an Interest that missed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Forward {
    /// Forwards it as usual.
    Upstream,
    /// Keeps it pending until an [`Action::Answer`] or an [`Action::Release`].
    Hold,
}

/// How long a Data packet was waited for here, and by whom.
#[derive(Debug, Clone, Copy)]
pub struct Wait {
    pub hops_to_consumer: u32,
    pub requests: u64,
    pub all_requests: u64,
}

impl Router {
    pub fn new(id: NodeId, setup: Arc<Setup>, scheme: Box<dyn Scheme>, policy: &PolicyInfo, seed: u64) -> Self {
        let policy = (policy.build)(setup.ids, stream(seed, Stream::Policy, id.into()));
        let mut store = Store::new(setup.capacity(id), setup.unit, setup.ids, policy);
        setup.freshness.into_iter().for_each(|period| store.set_freshness(period));
        let node = Node::new(id, setup, store, stream(seed, Stream::Scheme, id.into()));
        Self { node, scheme, probes: FxHashMap::default() }
    }

    /// Sets the time of the events that follow.
    #[inline(always)]
    pub fn at(&mut self, now: Nanos) -> &mut Self {
        self.node.now = now;
        self
    }

    pub fn start(&mut self) {
        self.node.store.reset_extras();
        self.scheme.on_start(&mut self.node);
    }

    /// A copy that can answer an Interest.
    #[inline(always)]
    pub fn find(&self, id: ContentId) -> Option<Slot> {
        self.node.store.find(id).filter(|&slot| self.node.store.is_fresh(slot, self.node.now))
    }

    /// An Interest found its Data in `slot`. Its header becomes that of the Data.
    #[inline(always)]
    pub fn hit(&mut self, slot: Slot, header: &mut Header) {
        let entry = self.node.use_entry(slot);
        let content = &entry.content();
        self.node.counters.arrivals += u64::from(header.hops > 0);
        self.node.requests += 1;
        self.scheme.on_request(&mut self.node, content, header.hops);
        header.turn_back(entry.source != Source::Producer);
        if header.from_cache {
            let beyond = self.node.setup.hops_to_producer(self.node.id, content.prefix);
            header.cache = beyond.map_or(Whereabouts::OnRoute, Whereabouts::Before);
            self.scheme.on_hit(&mut self.node, content, header);
        }
        self.scheme.on_data_out(&mut self.node, content, header, false);
    }

    /// An Interest did not find its Data. `is_new` is false for a retransmission.
    #[inline(always)]
    fn count_miss(&mut self, content: &Content, header: &Header, is_new: bool) {
        self.node.counters.misses += 1;
        self.node.counters.arrivals += u64::from(header.hops > 0);
        if is_new {
            self.count_request(content, header.hops);
        }
    }

    /// A request from `hops` away missed.
    #[inline(always)]
    fn count_request(&mut self, content: &Content, hops: u32) {
        let node = &mut self.node;
        node.requests += 1;
        if node.counts_misses {
            node.store.policy().missed(content.id);
        }
        self.scheme.on_request(node, content, hops);
    }

    /// As `count_miss`. Returns this node's entry for the header, if it is a candidate for a copy.
    #[inline(always)]
    fn stop(&mut self, content: &Content, header: &Header, is_new: bool) -> Option<Stop> {
        self.count_miss(content, header, is_new);
        (self.node.capacity() > 0).then(|| Stop { node: self.node.id, mark: self.scheme.mark(&mut self.node, content) })
    }

    /// An Interest missed, in an engine that keeps nothing pending.
    #[inline(always)]
    pub fn miss(&mut self, content: &Content, header: &mut Header) {
        if let Some(stop) = self.stop(content, header, true) {
            header.stops.push(stop);
        }
    }

    /// An Interest missed at its producer's node, which answers at once. Its header becomes
    /// that of the Data.
    #[inline(always)]
    pub fn serve(&mut self, content: &Content, header: &mut Header) {
        self.count_miss(content, header, true);
        self.produced(content);
        header.turn_back(false);
        self.scheme.on_data_out(&mut self.node, content, header, false);
    }

    /// A producer on this node made a Data packet.
    #[inline(always)]
    pub fn produced(&mut self, content: &Content) {
        if self.node.capacity() > 0 && self.scheme.fills_producer(content) {
            self.node.admit(content, Source::Producer);
        }
    }

    /// Data arrived from upstream, with a header whose next candidate may be this node.
    #[inline(always)]
    pub fn data(&mut self, content: &Content, header: &Header, wait: Wait) {
        self.node.counters.arrivals += 1;
        let keeps = self.keeps(content, header, wait);
        // As in NFD, Data renews a stale copy of itself.
        if keeps || (self.node.goes_stale && self.node.store.find(content.id).is_some()) {
            self.node.admit(content, Source::Scheme);
        }
    }

    #[inline(always)]
    fn keeps(&mut self, content: &Content, header: &Header, wait: Wait) -> bool {
        header.next_is(self.node.id) && self.scheme.keeps(&mut self.node, content, &Path::new(header, wait))
    }

    /// Data leaves on a face.
    #[inline(always)]
    pub fn data_out(&mut self, content: &Content, header: &mut Header, aggregated: bool) {
        header.below -= u32::from(header.next_is(self.node.id));
        self.scheme.on_data_out(&mut self.node, content, header, aggregated);
    }
}

//! ndnSIM's events, handed to the routers.

use super::ffi::{Arrival, Origin, Packet};
use super::simulation::Simulation;
use crate::base::error::Result;
use crate::base::random::fingerprint;
use crate::base::{Nanos, NodeId};
use crate::cache::{Content, ContentId};
use crate::router::{Envelope, Face, Forward, Header, LinkEvent, Pending};
use crate::workload::Ask;

#[derive(Default)]
pub struct Waiting {
    pending: Pending,
    /// The Data and its header, once it is known.
    content: Content,
    header: Header,
    /// The face whose Interest hit. Nothing is pending then.
    hit_by: Option<Face>,
}

pub fn new_waiting() -> Box<Waiting> {
    Box::default()
}

impl From<&Packet> for Content {
    fn from(packet: &Packet) -> Self {
        Self { id: ContentId(packet.id), rank: packet.rank, size: packet.size, prefix: packet.prefix }
    }
}

impl From<Content> for Packet {
    fn from(content: Content) -> Self {
        Self { id: content.id.0, rank: content.rank, size: content.size, prefix: content.prefix }
    }
}

impl Simulation {
    pub fn packet(&self, name: &[u8], sequence: u64, size: u32) -> Packet {
        self.job.as_ref().and_then(|job| job.content(name)).map(Packet::from).unwrap_or_else(|| Packet {
            id: fingerprint(name),
            rank: u32::try_from(sequence).unwrap_or(u32::MAX),
            size,
            prefix: self.prefixes.longest(name),
        })
    }

    pub fn header(&self) -> &[u8] {
        &self.header
    }

    /// The header of an arriving packet. One that comes over a link without a sound header,
    /// having been sent before the scheme started, begins a new one.
    fn arriving(&self, at: &Arrival, bytes: &[u8]) -> Header {
        let fresh = || Header { consumer: at.node, hops: u32::from(at.origin == Origin::Link), ..Header::default() };
        Header::decode(bytes, self.routers.len()).unwrap_or_else(fresh)
    }

    /// The face of an arriving Interest. Each request of a job is a face of its own, and the job
    /// counts it; other requests are counted here.
    fn requester(&mut self, at: &Arrival, pending: &Pending) -> Face {
        match &self.job {
            Some(job) if at.origin == Origin::App => return job.expected,
            None if at.origin == Origin::App => {
                let since = pending.position(at.face).map(|index| pending.faces()[index].since);
                self.meter.sent(since.unwrap_or(at.now), since.is_some());
            }
            _ => {}
        }
        at.face
    }

    pub fn hit(&mut self, at: &Arrival, waiting: &mut Waiting, data: &Packet, header: &[u8]) -> Result<()> {
        self.event(at.node, at.now, |this, node| {
            (waiting.content, waiting.header) = (data.into(), this.arriving(at, header));
            waiting.hit_by = Some(this.requester(at, &waiting.pending));
            let router = &mut this.routers[node];
            match router.find(waiting.content.id) {
                Some(slot) => router.hit(slot, &mut waiting.header),
                None => waiting.header.turn_back(true),
            }
        })
    }

    pub fn miss(
        &mut self,
        at: &Arrival,
        waiting: &mut Waiting,
        interest: &Packet,
        header: &[u8],
        may_redirect: bool,
    ) -> Result<bool> {
        self.event(at.node, at.now, |this, node| {
            let (mut header, face) = (this.arriving(at, header), this.requester(at, &waiting.pending));
            let (content, may_redirect) = (Content::from(interest), may_redirect && this.redirects());
            let router = &mut this.routers[node];
            // An order to release names a content, so the entry learns of it here.
            waiting.pending.held &= router.is_probing(content.id);
            let forward = router.interest(&mut waiting.pending, face, &content, &mut header, may_redirect);
            header.hops += 1;
            header.encode(&mut this.header);
            forward == Forward::Hold
        })
    }

    pub fn data(
        &mut self,
        at: &Arrival,
        waiting: &mut Waiting,
        data: &Packet,
        header: &[u8],
        is_offered: bool,
    ) -> Result<()> {
        self.event(at.node, at.now, |this, node| {
            (waiting.content, waiting.header) = (data.into(), this.arriving(at, header));
            let router = &mut this.routers[node];
            match at.origin {
                _ if !is_offered => return router.node.counters.arrivals += u64::from(at.origin == Origin::Link),
                Origin::App => router.produced(&waiting.content),
                _ => router.satisfy(&waiting.pending, &waiting.content, &mut waiting.header),
            }
            router.node.refuse_unless_stored(waiting.content.id);
        })
    }

    pub fn data_out(&mut self, to: &Arrival, waiting: &Waiting) -> Result<bool> {
        self.event(to.node, to.now, |this, node| {
            let is_job_app = this.job.is_some() && to.origin == Origin::App;
            let is_meant = |face: Face| if is_job_app { face >= Ask::TOKEN } else { face == to.face };
            if let Some(face) = waiting.hit_by.filter(|&face| is_meant(face)) {
                this.deliver(to, face, to.now, &waiting.content, waiting.header.clone());
                return true;
            }
            let mut waited = false;
            for (index, down) in waiting.pending.faces().iter().enumerate().filter(|(_, down)| is_meant(down.face)) {
                let mut header = waiting.header.clone();
                this.routers[node].leave(&waiting.pending, index, &waiting.content, &mut header);
                this.deliver(to, down.face, down.since, &waiting.content, header);
                waited = true;
            }
            waited
        })
    }

    fn deliver(&mut self, to: &Arrival, face: Face, since: Nanos, content: &Content, mut header: Header) {
        if to.origin == Origin::Link {
            header.hops += 1;
            return header.encode(&mut self.header);
        }
        let issued = self.job.as_mut().map_or(Some(since), |job| Some(job.clients.finish(face, to.now)?.issued));
        if let Some(issued) = issued {
            self.meter.satisfied(&self.setup, content, &header, issued, to.now);
        }
    }

    /// Data without a path has no candidates, so only a scheme that caches everywhere keeps it.
    pub fn stray(&mut self, at: &Arrival, data: &Packet, is_preloaded: bool) -> Result<()> {
        self.event(at.node, at.now, |this, node| {
            let (router, content) = (&mut this.routers[node], Content::from(data));
            if is_preloaded || router.scheme.fills_producer(&content) {
                router.node.admit(&content, !is_preloaded && at.origin == Origin::App);
            }
            router.node.refuse_unless_stored(content.id);
        })
    }

    pub fn erased(&mut self, node: NodeId, now: Nanos, id: u64) -> Result<()> {
        self.event(node, now, |this, node| this.routers[node].node.remove(ContentId(id)))
    }

    pub fn resize(&mut self, node: NodeId, now: Nanos, capacity: u64) -> Result<()> {
        self.event(node, now, |this, node| this.routers[node].node.resize(capacity))
    }

    /// What is not a sound message is dropped, as a damaged packet would be.
    pub fn message(&mut self, node: NodeId, now: Nanos, bytes: &[u8]) -> Result<()> {
        self.event(node, now, |this, at| {
            let envelope = Envelope::decode(bytes, this.routers.len());
            if let Some(envelope) = envelope.filter(|envelope| envelope.route[envelope.at as usize] == node) {
                this.routers[at].message(Box::new(envelope));
            }
        })
    }

    pub fn link(&mut self, node: NodeId, now: Nanos, peer: NodeId, is_up: bool) -> Result<()> {
        self.event(node, now, |this, node| {
            this.routers[node].link(peer, if is_up { LinkEvent::Up } else { LinkEvent::Down })
        })
    }

    pub fn hits(&self, node: NodeId) -> u64 {
        self.routers.get(node as usize).map_or(0, |router| router.node.counters.hits)
    }

    pub fn misses(&self, node: NodeId) -> u64 {
        self.routers.get(node as usize).map_or(0, |router| router.node.counters.misses)
    }
}

//! A router's events other than Interests and Data, and the redirects that are built on them.

use smallvec::SmallVec;

use super::header::Whereabouts;
use super::message::Body;
use super::{Action, Envelope, Forward, Header, LinkEvent, Message, Miss, PROBE_KINDS, Router, Timer};
use crate::base::{Nanos, NodeId};
use crate::cache::{Content, ContentId};

/// Added to twice the round trip before a silent target is given up, to allow for queues.
const PATIENCE: Nanos = 100_000_000;
/// The same for a detour, which has a producer's own time in it.
const DETOUR_PATIENCE: Nanos = 900_000_000;

/// A redirect or a detour that waits for its Data.
pub struct Probe {
    /// A redirect's targets that have not answered. A detour has none.
    silent: SmallVec<[NodeId; 4]>,
    deadline: Nanos,
}

impl Router {
    /// Asks the scheme where an Interest that missed should go, and sends it there.
    pub(super) fn redirect(&mut self, content: &Content, header: &Header) -> Forward {
        let choice = self.scheme.on_miss(&mut self.node, content, header);
        if choice != Miss::Forward && self.probes.contains_key(&content.id) {
            return Forward::Hold;
        }
        let (mut silent, mut slowest) = (SmallVec::new(), None);
        match choice {
            Miss::Forward => {}
            _ if self.node.setup.produces(self.node.id, content.prefix) => {}
            Miss::Via(target) => slowest = self.start_detour(content, target).map(|way| self.node.setup.delay(&way)),
            Miss::Redirect(targets) => {
                silent = targets.into_iter().filter(|&target| target != self.node.id).collect();
                for &target in &silent {
                    let route = self.node.route(target).unwrap_or_default();
                    slowest = slowest.max(Some(self.node.setup.delay(&route)));
                    self.node.post(target, PROBE_KINDS[0], Body::Probe(content.id), None);
                }
            }
        }
        let Some(slowest) = slowest else { return Forward::Upstream };
        let wait = 4 * slowest + if silent.is_empty() { DETOUR_PATIENCE } else { PATIENCE };
        self.node.actions.push(Action::Timer(wait, Timer::Probe(content.id)));
        self.probes.insert(content.id, Probe { silent, deadline: self.node.now + wait });
        Forward::Hold
    }

    /// A message arrived over a link, for this node or for one beyond it.
    pub fn message(&mut self, envelope: Box<Envelope>) {
        let (from, hops) = (envelope.route[0], envelope.at);
        if (hops as usize) < envelope.route.len() - 1 {
            self.node.counters.arrivals += u64::from(envelope.body.is_traffic());
            if let (Body::Return(from_cache), Some(content)) = (&envelope.body, &envelope.copy) {
                self.offer_passing(&envelope, content, *from_cache);
            }
            return self.node.pass_on(envelope);
        }
        match &envelope.body {
            Body::Scheme(bytes) => {
                let message = Message { from, transit: envelope.transit, copy: envelope.copy, bytes };
                self.scheme.on_message(&mut self.node, &message);
            }
            &Body::Probe(id) => {
                let copy = self.find(id).map(|slot| self.node.use_entry(slot).content());
                if let Some(content) = &copy {
                    self.scheme.on_request(&mut self.node, content, hops);
                }
                self.node.post(from, PROBE_KINDS[if copy.is_some() { 1 } else { 2 }], Body::Reply(id), copy);
            }
            &Body::Reply(id) => self.reply(id, from, envelope.copy, hops),
            &Body::Detour(content) => {
                self.node.counters.arrivals += 1;
                self.end_of_leg(&content, envelope);
            }
            &Body::Return(from_cache) => {
                if let Some(content) = envelope.copy.filter(|copy| self.probes.remove(&copy.id).is_some()) {
                    let header = self.header_of(&envelope, &content, from_cache);
                    self.node.actions.push(Action::Answer(content, Box::new(header)));
                }
            }
        }
    }

    /// The header of Data that this node has fetched from a cache that is `hops` away.
    pub(super) fn fetched(&self, content: &Content, cache: NodeId, hops: u32) -> Header {
        let is_on_route =
            self.node.setup.route(self.node.id, content.prefix).is_none_or(|mut route| route.any(|node| node == cache));
        let cache = if is_on_route { Whereabouts::OnRoute } else { Whereabouts::OffRoute };
        Header { hops, from_cache: true, cache, ..Header::default() }
    }

    fn reply(&mut self, id: ContentId, from: NodeId, copy: Option<Content>, hops: u32) {
        let Some(probe) = self.probes.get_mut(&id) else { return };
        probe.silent.retain(|target| *target != from);
        let outcome = match copy {
            Some(content) => Some(Action::Answer(content, Box::new(self.fetched(&content, from, hops)))),
            None => {
                self.scheme.on_redirect_failed(&mut self.node, id, from);
                probe.silent.is_empty().then_some(Action::Release(id))
            }
        };
        if let Some(action) = outcome {
            self.probes.remove(&id);
            self.node.actions.push(action);
        }
    }

    pub fn timer(&mut self, timer: Timer) {
        match timer {
            Timer::Scheme(token) => self.scheme.on_timer(&mut self.node, token),
            Timer::Probe(id) => {
                let due = self.probes.get(&id).filter(|probe| probe.deadline <= self.node.now);
                let Some(silent) = due.map(|probe| probe.silent.clone()) else { return };
                if silent.is_empty() {
                    self.probes.remove(&id);
                    self.node.counters.late_detours += 1;
                    self.node.actions.push(Action::Release(id));
                }
                silent.into_iter().for_each(|target| self.reply(id, target, None, 0));
            }
        }
    }

    pub fn link(&mut self, neighbour: NodeId, event: LinkEvent) {
        self.scheme.on_link(&mut self.node, neighbour, event);
    }

    pub fn is_probing(&self, id: ContentId) -> bool {
        self.probes.contains_key(&id)
    }

    /// Redirects that wait for an answer.
    pub fn open_probes(&self) -> usize {
        self.probes.len()
    }
}

//! A router's events other than Interests and Data, and the redirects that are built on them.

use smallvec::SmallVec;

use super::message::Body;
use super::{Action, Envelope, Forward, Header, LinkEvent, Message, Miss, PROBE_KINDS, Router, Timer};
use crate::base::{Nanos, NodeId};
use crate::cache::{Content, ContentId};

/// Added to twice the round trip before a silent target is given up, to allow for queues.
const PATIENCE: Nanos = 100_000_000;

/// A redirect that waits for its targets.
pub struct Probe {
    silent: SmallVec<[NodeId; 4]>,
    deadline: Nanos,
}

impl Router {
    /// Asks the scheme where an Interest that missed should go, and sends it there.
    pub(super) fn redirect(&mut self, content: &Content, header: &Header) -> Forward {
        let node = &mut self.node;
        let Miss::Redirect(mut targets) = self.scheme.on_miss(node, content, header) else {
            return Forward::Upstream;
        };
        if self.probes.contains_key(&content.id) {
            return Forward::Hold;
        }
        targets.retain(|target| *target != node.id);
        if targets.is_empty() || node.setup.produces(node.id, content.prefix) {
            return Forward::Upstream;
        }
        let mut slowest = 0;
        for &target in &targets {
            let route = node.route(target).unwrap_or_default();
            let ports = route.windows(2).filter_map(|hop| node.setup.topology.port(hop[0], hop[1]));
            slowest = slowest.max(ports.map(|port| node.setup.topology.link(port).delay).sum());
            node.post(target, PROBE_KINDS[0], Body::Probe(content.id), None);
        }
        let wait = 4 * slowest + PATIENCE;
        node.actions.push(Action::Timer(wait, Timer::Probe(content.id)));
        self.probes.insert(content.id, Probe { silent: targets, deadline: node.now + wait });
        Forward::Hold
    }

    /// A message arrived over a link, for this node or for one beyond it.
    pub fn message(&mut self, envelope: Box<Envelope>) {
        let (from, hops) = (envelope.route[0], envelope.at);
        if (hops as usize) < envelope.route.len() - 1 {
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
        }
    }

    fn reply(&mut self, id: ContentId, from: NodeId, copy: Option<Content>, hops: u32) {
        let Some(probe) = self.probes.get_mut(&id) else { return };
        probe.silent.retain(|target| *target != from);
        let outcome = match copy {
            Some(content) => Some(Action::Answer(content, hops)),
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
                for target in due.map(|probe| probe.silent.clone()).unwrap_or_default() {
                    self.reply(id, target, None, 0);
                }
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

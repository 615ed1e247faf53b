//! Fetching through another node. The Interest and its Data travel as messages, so they may pass a
//! node twice and no store on the way is searched, as under a forwarding hint.

use super::message::{Body, Route};
use super::stops::Stops;
use super::{Action, Envelope, Header, Router, Stop, Wait};
use crate::base::NodeId;
use crate::cache::Content;

impl Router {
    /// Sends a held Interest towards `target`. Returns the longest way that it may take, or `None` if there is none.
    pub(super) fn start_detour(&mut self, content: &Content, target: NodeId) -> Option<Route> {
        let node = &mut self.node;
        let first_leg = node.route(target)?;
        let whole: Route = first_leg.iter().copied().chain(node.setup.route(target, content.prefix)?.skip(1)).collect();
        let route = if target == node.id { whole.clone() } else { first_leg };
        node.pass_on(Box::new(Envelope { route, at: 0, transit: 0, body: Body::Detour(*content), copy: None }));
        Some(whole)
    }

    /// An Interest on a detour has reached its target, or its producer.
    pub(super) fn end_of_leg(&mut self, content: &Content, mut envelope: Box<Envelope>) {
        if self.node.setup.produces(self.node.id, content.prefix) {
            return self.node.actions.push(Action::Produce(envelope));
        }
        if let Some(slot) = self.find(content.id) {
            let stored = self.node.use_entry(slot).content();
            self.scheme.on_request(&mut self.node, &stored, envelope.at);
            return self.turn_back(envelope, &stored, true);
        }
        self.pipelines().count_miss(content, &Header::default(), false);
        self.pipelines().count_request(content, envelope.at);
        let setup = self.node.setup.clone();
        if let Some(rest) = setup.route(self.node.id, content.prefix) {
            envelope.route.extend(rest.skip(1));
            self.node.pass_on(envelope);
        }
    }

    /// Sends `content` back the way that an Interest on a detour came.
    pub fn turn_back(&mut self, mut envelope: Box<Envelope>, content: &Content, from_cache: bool) {
        envelope.route.reverse();
        (envelope.at, envelope.body, envelope.copy) = (0, Body::Return(from_cache), Some(*content));
        self.node.pass_on(envelope);
    }

    /// The header of a detour's Data at this node. Each caching node of the way is a candidate.
    pub(super) fn header_of(&self, envelope: &Envelope, content: &Content, from_cache: bool) -> Header {
        let caches = |nodes: &[NodeId]| {
            let caching = nodes.iter().rev().filter(|&&node| self.node.setup.capacity(node) > 0);
            caching.map(|&node| Stop { node, mark: 0.0 }).collect::<Stops>()
        };
        let (route, hops) = (&envelope.route, envelope.at);
        let below = caches(&route[hops as usize..]).len() as u32;
        Header { stops: caches(&route[1..]), below, from_cache, ..self.fetched(content, route[0], hops) }
    }

    /// A detour's Data passes this node.
    pub(super) fn offer_passing(&mut self, envelope: &Envelope, content: &Content, from_cache: bool) {
        if self.node.capacity() > 0 {
            let hops_to_consumer = envelope.route.len() as u32 - 1 - envelope.at;
            self.node.drop_if_stale(content.id);
            let header = self.header_of(envelope, content, from_cache);
            if self.pipelines().keeps(content, &header, Wait { hops_to_consumer, requests: 1, all_requests: 1 }) {
                self.node.store(content);
            }
        }
    }
}

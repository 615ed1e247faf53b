//! A node's messages: their routes, and putting them on a link.

use serde::Serialize;

use super::message::{Body, Envelope, Route};
use super::{Action, Node};
use crate::base::NodeId;
use crate::cache::{Content, ContentId};
use crate::topology::routes;

impl Node {
    /// Sends a message to another node, along a path of fewest hops. It takes time and can be
    /// lost. Results count messages by `kind`.
    pub fn send(&mut self, to: NodeId, kind: &'static str, message: &impl Serialize) {
        self.post(to, kind, Body::of(message), None);
    }

    /// As [`Node::send`], with the Data of a content that is stored here.
    pub fn send_with_copy(&mut self, to: NodeId, kind: &'static str, message: &impl Serialize, id: ContentId) {
        if let Some(content) = self.get(id) {
            self.post(to, kind, Body::of(message), Some(content));
        }
    }

    /// As [`Node::send`], with the Data that a hook is being told of, which need not be stored.
    pub fn send_with_data(&mut self, to: NodeId, kind: &'static str, message: &impl Serialize, data: &Content) {
        self.post(to, kind, Body::of(message), Some(*data));
    }

    pub(super) fn route(&mut self, to: NodeId) -> Option<Route> {
        let (from, topology) = (self.id, &self.setup.topology);
        if let Some(known) = self.routes.get(&to) {
            return known.as_deref().map(Route::from_slice);
        }
        if topology.port(from, to).is_some() {
            return Some(Route::from_slice(&[from, to]));
        }
        let find = || routes::between(topology, from, to).map(Route::from_vec);
        self.routes.entry(to).or_insert_with(find).as_deref().map(Route::from_slice)
    }

    pub(super) fn post(&mut self, to: NodeId, kind: &'static str, body: Body, copy: Option<Content>) {
        assert!(to != self.id, "a node sent a `{kind}` message to itself");
        let Some(route) = self.route(to) else { return };
        match self.counters.messages.iter_mut().find(|(counted, _)| *counted == kind) {
            Some((_, count)) => *count += 1,
            None => self.counters.messages.push((kind, 1)),
        }
        self.pass_on(Box::new(Envelope { route, at: 0, transit: 0, body, copy }));
    }

    /// Puts a message on the next link of its route.
    pub(super) fn pass_on(&mut self, mut envelope: Box<Envelope>) {
        envelope.at += 1;
        let (next, topology) = (envelope.route[envelope.at as usize], &self.setup.topology);
        let Some(port) = topology.port(self.id, next) else { return };
        envelope.transit = envelope.transit.saturating_add(topology.link(port).delay);
        if !envelope.body.is_traffic() {
            self.counters.control_packets += 1;
            self.counters.control_bytes += envelope.bytes();
            self.counters.probe_packets += u64::from(!matches!(envelope.body, Body::Scheme(_)));
        }
        self.actions.push(Action::Send(next, envelope));
    }
}

//! The consumers: they fetch an object's chunks within a window, and retransmit what is late.

use std::sync::Arc;

use super::{Arrival, Catalog};
use crate::base::{Nanos, NodeId};
use crate::cache::{Content, ContentId};

/// An Interest for an engine to send from a consumer's node.
#[derive(Debug, Clone, Copy)]
pub struct Ask {
    pub node: NodeId,
    pub content: Content,
    /// Names the request. Its top bit is set, so that it differs from an engine's own faces.
    pub token: u64,
    /// When the request was first sent.
    pub issued: Nanos,
    pub retransmissions: u32,
}

impl Ask {
    pub const TOKEN: u64 = 1 << 63;
}

#[derive(Debug, Clone, Copy)]
pub struct Patience {
    /// The most chunks of one object that are outstanding.
    pub window: u32,
    /// An Interest's lifetime. It is sent again after half of it.
    pub lifetime: Nanos,
    pub retries: u32,
}

impl Patience {
    /// How often [`Clients::check`] should run while requests are outstanding.
    pub fn check_every(&self) -> Nanos {
        (self.lifetime / 8).max(1)
    }
}

pub struct Clients {
    catalog: Arc<Catalog>,
    patience: Patience,
    /// Outstanding requests, each with the time that it was last sent. A free slot has token 0.
    slots: Vec<(Ask, Nanos)>,
    free: Vec<u32>,
    issued: u32,
    /// No chunk is asked for from this time on.
    end: Nanos,
    /// What the engine has yet to send, the next one last.
    pub asks: Vec<Ask>,
}

impl Clients {
    pub fn new(catalog: Arc<Catalog>, patience: Patience, end: Nanos) -> Self {
        Self { catalog, patience, slots: Vec::new(), free: Vec::new(), issued: 0, end, asks: Vec::new() }
    }

    pub fn outstanding(&self) -> usize {
        self.slots.len() - self.free.len()
    }

    /// A user wants an object.
    #[inline]
    pub fn arrive(&mut self, arrival: &Arrival) {
        let first = self.asks.len();
        for chunk in 0..self.patience.window.min(self.catalog.most_chunks as u32) {
            let Some(content) = self.catalog.requested(arrival, chunk) else { break };
            self.ask(arrival.node, content, arrival.time);
        }
        if self.asks.len() > first + 1 {
            self.asks[first..].reverse();
        }
    }

    #[inline]
    fn ask(&mut self, node: NodeId, content: Content, now: Nanos) {
        self.issued = self.issued.wrapping_add(1);
        let slot = self.free.pop().unwrap_or(self.slots.len() as u32);
        let token = Ask::TOKEN | u64::from(self.issued) << 31 | u64::from(slot);
        let ask = Ask { node, content, token, issued: now, retransmissions: 0 };
        match self.slots.get_mut(slot as usize) {
            Some(place) => *place = (ask, now),
            None => self.slots.push((ask, now)),
        }
        self.asks.push(ask);
    }

    /// Ends a request, and asks for the chunk that takes its place in the window. Returns it,
    /// unless it had ended already.
    #[inline(always)]
    pub fn finish(&mut self, token: u64, now: Nanos) -> Option<Ask> {
        let slot = token as u32 & (u32::MAX >> 1);
        let (outstanding, _) = self.slots.get_mut(slot as usize).filter(|(ask, _)| ask.token == token)?;
        let ask = *outstanding;
        outstanding.token = 0;
        self.free.push(slot);
        let window = u64::from(self.patience.window);
        if u64::from(ask.content.chunk) + window < self.catalog.most_chunks
            && now < self.end
            && let Some(content) = self.catalog.content(ContentId(ask.content.id.0 + window))
        {
            self.ask(ask.node, content, now);
        }
        Some(ask)
    }

    /// Sends late requests again, and gives up on those that are out of retries.
    pub fn check(&mut self, now: Nanos) {
        for slot in 0..self.slots.len() {
            let (ask, sent) = &mut self.slots[slot];
            if ask.token == 0 || now - *sent < self.patience.lifetime / 2 {
                continue;
            }
            if ask.retransmissions < self.patience.retries {
                (ask.retransmissions, *sent) = (ask.retransmissions + 1, now);
                self.asks.push(*ask);
            } else if now - *sent >= self.patience.lifetime {
                let token = ask.token;
                self.finish(token, now);
            }
        }
    }
}

//! Links: their delays, bandwidths, queues and losses.

use std::collections::VecDeque;

use rand::RngExt;
use rustc_hash::FxHashMap;

use super::lanes::Lanes;
use crate::base::random::{Random, Stream, stream};
use crate::base::{Nanos, NodeId};
use crate::cache::{Content, prefetch};
use crate::router::{DATA_BYTES, Envelope, Header, INTEREST_BYTES};
use crate::topology::{Port, Topology};

#[derive(Debug, Default)]
pub struct Packet {
    pub content: Content,
    pub header: Header,
}

pub enum Cargo {
    Interest(Box<Packet>),
    Data(Box<Packet>),
    /// The Interest was a duplicate.
    Nack(Box<Packet>),
    Message(Box<Envelope>),
}

/// A packet on a link, with the node and the port that it will arrive at.
pub struct Crossing {
    pub node: NodeId,
    pub port: Port,
    pub cargo: Cargo,
}

impl Crossing {
    /// `None` for a message.
    #[inline]
    pub fn with_packet(&self) -> Option<(&Self, &Packet)> {
        match &self.cargo {
            Cargo::Interest(packet) | Cargo::Data(packet) | Cargo::Nack(packet) => Some((self, packet)),
            Cargo::Message(_) => None,
        }
    }
}

impl Cargo {
    fn bytes(&self) -> u64 {
        match self {
            Self::Interest(_) | Self::Nack(_) => INTEREST_BYTES,
            Self::Data(packet) => DATA_BYTES + u64::from(packet.content.size),
            Self::Message(envelope) => envelope.link_bytes(),
        }
    }
}

/// One direction of a link.
struct Wire {
    peer: NodeId,
    /// The peer's port of the same link.
    back: Port,
    lane: u32,
    is_down: bool,
    delay: Nanos,
    transmitter: Option<Transmitter>,
}

/// A drop-tail queue in front of a limited bandwidth.
struct Transmitter {
    nanos_per_byte: f64,
    queue: usize,
    /// When the last packet will have left, and when each of those before it will.
    last: Nanos,
    earlier: VecDeque<Nanos>,
}

impl Transmitter {
    /// `None` if the queue is full.
    #[inline]
    fn departure(&mut self, now: Nanos, bytes: u64) -> Option<Nanos> {
        if self.last <= now {
            self.earlier.clear();
        } else {
            self.wait(now)?;
        }
        let sending = (bytes as f64 * self.nanos_per_byte) as Nanos;
        self.last = self.last.max(now).saturating_add(sending).min(Nanos::MAX / 2);
        Some(self.last)
    }

    #[inline(never)]
    fn wait(&mut self, now: Nanos) -> Option<()> {
        while self.earlier.front().is_some_and(|&time| time <= now) {
            self.earlier.pop_front();
        }
        // One packet is being sent, and the others wait.
        (self.earlier.len() < self.queue).then(|| self.earlier.push_back(self.last))
    }
}

pub struct Links {
    wires: Vec<Wire>,
    /// Packets leave a link in the order that they entered it, and so do those of all unlimited
    /// links with one delay. Each such group is a lane, so a network of equal links has one.
    lanes: Lanes<Crossing>,
    /// Packets can be lost, at random or at a port that is down.
    is_lossy: bool,
    loss: f64,
    random: Random,
    #[expect(clippy::vec_box, reason = "packets move between here and the lanes by pointer")]
    spare: Vec<Box<Packet>>,
    /// Packets that found a queue full.
    pub overflows: u64,
}

impl Links {
    pub fn new(topology: &Topology, loss: f64, seed: u64) -> Self {
        let mut lanes = FxHashMap::default();
        let mut wires = Vec::with_capacity(topology.port_count());
        for (node, port) in topology.nodes().flat_map(|node| topology.ports(node).map(move |port| (node, port))) {
            let (link, peer, next) = (topology.link(port), topology.peer(port), lanes.len() as u32);
            let transmitter = link.bandwidth.map(|bits| Transmitter {
                nanos_per_byte: 8e9 / bits,
                queue: link.queue.map_or(usize::MAX, |packets| packets as usize),
                last: 0,
                earlier: VecDeque::new(),
            });
            wires.push(Wire {
                peer,
                back: topology.port(peer, node).expect("links are undirected"),
                lane: *lanes.entry((link.delay, link.bandwidth.map(|_| port))).or_insert(next),
                is_down: false,
                delay: link.delay,
                transmitter,
            });
        }
        Self {
            wires,
            lanes: Lanes::new(lanes.len()),
            is_lossy: loss > 0.0,
            loss,
            random: stream(seed, Stream::Loss, 0),
            spare: Vec::new(),
            overflows: 0,
        }
    }

    /// A packet to fill in, reused so that forwarding allocates nothing.
    #[inline]
    pub fn packet(&mut self) -> Box<Packet> {
        self.spare.pop().unwrap_or_default()
    }

    #[inline(always)]
    pub fn copy(&mut self, packet: &Packet) -> Box<Packet> {
        let mut copy = self.packet();
        copy.content = packet.content;
        copy.header.copy(&packet.header);
        copy
    }

    #[inline]
    pub fn recycle(&mut self, packet: Box<Packet>) {
        self.spare.push(packet);
    }

    /// While a port is down, what arrives at it is lost.
    pub fn set_down(&mut self, port: Port, is_down: bool) {
        (self.wires[port as usize].is_down, self.is_lossy) = (is_down, true);
    }

    #[inline(always)]
    pub fn send(&mut self, now: Nanos, port: Port, mut cargo: Cargo) {
        if let Cargo::Interest(packet) | Cargo::Data(packet) = &mut cargo {
            packet.header.hops += 1;
        }
        let wire = &mut self.wires[port as usize];
        match wire.transmitter.as_mut().map_or(Some(now), |transmitter| transmitter.departure(now, cargo.bytes())) {
            Some(departure) => {
                self.lanes.push(wire.lane, departure + wire.delay, Crossing { node: wire.peer, port: wire.back, cargo })
            }
            None => self.overflows += 1,
        }
    }

    /// When the next packet arrives.
    #[inline]
    pub fn time(&self) -> Nanos {
        self.lanes.time()
    }

    /// A packet will soon be sent from this port.
    #[inline]
    pub fn expect(&self, port: Port) {
        prefetch(self.wires.as_ptr().wrapping_add(port as usize));
    }

    /// Sets the next packets aside as [`Links::due`], unless some still are. Returns whether it did.
    #[inline]
    pub fn gather(&mut self) -> bool {
        self.lanes.gather()
    }

    pub fn due(&self) -> impl Iterator<Item = &Crossing> {
        self.lanes.due()
    }

    /// The next arrival; `None` if it is lost.
    #[inline]
    pub fn pop(&mut self) -> Option<Crossing> {
        self.lanes.pop().filter(|crossing| !(self.is_lossy && self.loses(crossing.port)))
    }

    #[inline(never)]
    fn loses(&mut self, port: Port) -> bool {
        self.wires[port as usize].is_down || (self.loss > 0.0 && self.random.random::<f64>() < self.loss)
    }
}

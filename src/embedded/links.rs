//! Links: their delays, bandwidths, queues and losses.

use std::collections::VecDeque;

use rand::RngExt;
use rustc_hash::FxHashMap;

use super::lanes::Lanes;
use crate::base::random::{Random, Stream, stream};
use crate::base::{Nanos, NodeId};
use crate::cache::Content;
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
    transmitter: Option<Box<Transmitter>>,
}

/// A drop-tail queue in front of a limited bandwidth.
struct Transmitter {
    nanos_per_byte: f64,
    queue: usize,
    /// When each packet that is here will have left.
    departures: VecDeque<Nanos>,
}

impl Transmitter {
    #[inline(never)]
    fn departure(&mut self, now: Nanos, bytes: u64) -> Option<Nanos> {
        while self.departures.front().is_some_and(|&time| time <= now) {
            self.departures.pop_front();
        }
        let start = self.departures.back().copied().unwrap_or(now);
        let departure = start.saturating_add((bytes as f64 * self.nanos_per_byte) as Nanos).min(Nanos::MAX / 2);
        // One packet is being sent, and the others wait.
        (self.departures.len() <= self.queue).then(|| self.departures.push_back(departure))?;
        Some(departure)
    }
}

pub struct Links {
    wires: Vec<Wire>,
    /// Each packet with the node and the port that it will arrive at. Packets leave a link in the
    /// order that they entered it, and so do those of all unlimited links with one delay. Each
    /// such group is a lane, so a network of equal links has one.
    lanes: Lanes<(NodeId, Port, Cargo)>,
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
                departures: VecDeque::new(),
            });
            wires.push(Wire {
                peer,
                back: topology.port(peer, node).expect("links are undirected"),
                lane: *lanes.entry((link.delay, link.bandwidth.map(|_| port))).or_insert(next),
                is_down: false,
                delay: link.delay,
                transmitter: transmitter.map(Box::new),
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
    #[inline(always)]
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

    #[inline(always)]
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
            Some(departure) => self.lanes.push(wire.lane, departure + wire.delay, (wire.peer, wire.back, cargo)),
            None => self.overflows += 1,
        }
    }

    /// When the next packet arrives.
    #[inline(always)]
    pub fn time(&self) -> Nanos {
        self.lanes.time()
    }

    /// The next arrival: its node, that node's port and the packet; `None` if it is lost.
    #[inline(always)]
    pub fn pop(&mut self) -> Option<(NodeId, Port, Cargo)> {
        self.lanes.pop().filter(|&(_, port, _)| !(self.is_lossy && self.loses(port)))
    }

    #[inline(never)]
    fn loses(&mut self, port: Port) -> bool {
        self.wires[port as usize].is_down || (self.loss > 0.0 && self.random.random::<f64>() < self.loss)
    }
}

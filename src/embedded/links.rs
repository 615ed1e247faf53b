//! Packets in flight.
//!
//! Packets leave a link in the order that they entered it, and so do those of all unlimited
//! links with one delay. Each such group is a plain FIFO lane, and only the lanes' first packets
//! are kept in a heap. A network of equal links has one lane.

use std::cmp::Reverse;
use std::collections::binary_heap::PeekMut;
use std::collections::{BinaryHeap, VecDeque};

use rand::RngExt;
use rustc_hash::FxHashMap;

use crate::base::random::{Random, Stream, stream};
use crate::base::{Nanos, NodeId};
use crate::cache::Content;
use crate::router::{Envelope, Header};
use crate::topology::{Port, Topology};

/// What ndnSIM puts on a point-to-point link for an Interest, and around a payload.
const INTEREST_BYTES: u64 = 40;
const DATA_BYTES: u64 = 48;

#[derive(Debug, Default)]
pub struct Packet {
    pub content: Content,
    pub header: Header,
    pub nonce: u64,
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
            Self::Message(envelope) => DATA_BYTES + envelope.bytes(),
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
    lanes: Vec<VecDeque<(Nanos, Port, Cargo)>>,
    heads: BinaryHeap<Reverse<(Nanos, u32)>>,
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
            lanes: (0..lanes.len()).map(|_| VecDeque::new()).collect(),
            heads: BinaryHeap::new(),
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

    #[inline]
    pub fn copy(&mut self, packet: &Packet) -> Box<Packet> {
        let mut copy = self.packet();
        (copy.content, copy.nonce) = (packet.content, packet.nonce);
        copy.header.copy(&packet.header);
        copy
    }

    #[inline]
    pub fn recycle(&mut self, packet: Box<Packet>) {
        self.spare.push(packet);
    }

    /// While a port is down, what arrives at it is lost.
    pub fn set_down(&mut self, port: Port, is_down: bool) {
        let back = self.wires[port as usize].back;
        self.wires[back as usize].is_down = is_down;
    }

    #[inline]
    pub fn send(&mut self, now: Nanos, port: Port, mut cargo: Cargo) {
        if let Cargo::Interest(packet) | Cargo::Data(packet) = &mut cargo {
            packet.header.hops += 1;
        }
        let wire = &mut self.wires[port as usize];
        let departure =
            wire.transmitter.as_mut().map_or(Some(now), |transmitter| transmitter.departure(now, cargo.bytes()));
        let Some(departure) = departure else {
            self.overflows += 1;
            return;
        };
        let (arrival, lane) = (departure + wire.delay, &mut self.lanes[wire.lane as usize]);
        if lane.is_empty() {
            self.heads.push(Reverse((arrival, wire.lane)));
        }
        lane.push_back((arrival, port, cargo));
    }

    /// When the next packet arrives.
    #[inline]
    pub fn time(&self) -> Nanos {
        self.heads.peek().map_or(Nanos::MAX, |head| head.0.0)
    }

    /// The next arrival: its time, its node, that node's port and the packet; `None` if it is lost.
    #[inline]
    pub fn pop(&mut self) -> Option<(Nanos, NodeId, Port, Cargo)> {
        let mut head = self.heads.peek_mut()?;
        let lane = &mut self.lanes[head.0.1 as usize];
        let (time, port, cargo) = lane.pop_front()?;
        match lane.front() {
            Some(next) => head.0.0 = next.0,
            None => drop(PeekMut::pop(head)),
        }
        let wire = &self.wires[port as usize];
        let is_lost = wire.is_down || (self.loss > 0.0 && self.random.random::<f64>() < self.loss);
        (!is_lost).then_some((time, wire.peer, wire.back, cargo))
    }
}

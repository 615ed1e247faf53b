//! The interface between Rust and C++. Both sides are generated from this file.
//!
//! A function that returns `Result` throws `rust::Error` in C++. That includes a panic in a
//! scheme, which never unwinds across the bridge.

pub use bridge::*;

use super::events::{Waiting, new_waiting};
use super::job::open_job;
use super::simulation::{Simulation, open};

#[cxx::bridge(namespace = "ndncache::rs")]
mod bridge {
    /// What the user asked for. An empty string is a choice not made.
    #[derive(Clone, Debug, Default)]
    struct Options {
        scheme: String,
        policy: String,
        /// The file to write results to.
        summary: String,
        warmup: String,
        interval: String,
        seed: u64,
        release: String,
    }

    #[derive(Clone, Debug, PartialEq)]
    struct Site {
        name: String,
        capacity: u64,
        /// The replacement policy that the scenario gave it, under its name in ndnSIM.
        policy: String,
        /// The policy was chosen for this node in particular, and `Options` does not override it.
        keeps_policy: bool,
    }

    #[derive(Clone, Debug, PartialEq)]
    struct Wire {
        a: u32,
        b: u32,
        delay: u64,
        /// Only a job sets these two.
        bits_per_second: u64,
        queue: u32,
    }

    #[derive(Clone, Debug)]
    struct Hop {
        node: u32,
        peer: u32,
    }

    #[derive(Clone, Debug)]
    struct Namespace {
        uri: String,
        /// The name's encoded components.
        wire: Vec<u8>,
        producers: Vec<u32>,
        /// Each node's cheapest next hops.
        next_hops: Vec<Hop>,
    }

    #[derive(Clone, Debug)]
    struct Consumer {
        node: u32,
        prefix: u32,
        /// The application does not say what it requests.
        is_guess: bool,
        /// Each is 0 if the application does not state it.
        rate: f64,
        catalog: u64,
    }

    /// The scheme of one node for the names under one prefix.
    #[derive(Clone, Debug, PartialEq)]
    struct Rule {
        node: u32,
        prefix: u32,
        scheme: String,
    }

    /// A network. A later survey keeps the nodes and prefixes of an earlier one in their places.
    #[derive(Clone, Debug, Default)]
    struct Survey {
        sites: Vec<Site>,
        wires: Vec<Wire>,
        /// The first is `/`.
        prefixes: Vec<Namespace>,
        consumers: Vec<Consumer>,
        rules: Vec<Rule>,
        /// False at time 0, when the scenario's routes are still being installed.
        has_routes: bool,
    }

    /// A name, as the core knows it.
    #[derive(Clone, Copy, Debug)]
    struct Packet {
        id: u64,
        rank: u32,
        size: u32,
        prefix: u32,
    }

    #[derive(Clone, Copy, Debug)]
    enum Origin {
        Link,
        App,
    }

    /// Where and when a packet arrives.
    #[derive(Clone, Copy, Debug)]
    struct Arrival {
        node: u32,
        now: u64,
        face: u64,
        origin: Origin,
    }

    #[derive(Debug)]
    enum Verb {
        /// Keep the packet `id`, which is the one that came with this event.
        Store,
        /// Let go of the packet `id`.
        Evict,
        /// Let go of the packet `id`, which was offered and not taken.
        Refuse,
        /// Send `bytes` to the neighbour `value`.
        Send,
        /// As `Send`, together with the packet `id`.
        SendWithCopy,
        /// Call `timer` with `bytes` after `value` nanoseconds.
        Timer,
        /// Receive the packet that came with this event, as Data from `value` hops away with
        /// the header `bytes`.
        Answer,
        /// Forward the held Interests for `id`.
        Release,
    }

    #[derive(Debug)]
    struct Order {
        verb: Verb,
        id: u64,
        value: u64,
        bytes: Vec<u8>,
    }

    /// An Interest of a job's workload.
    struct Request {
        node: u32,
        packet: Packet,
        token: u64,
    }

    /// From now on `node` loses, or no longer loses, all that `peer` sends it.
    struct Cut {
        node: u32,
        peer: u32,
        is_down: bool,
    }

    /// What a job needs done now.
    #[derive(Default)]
    struct Step {
        requests: Vec<Request>,
        cuts: Vec<Cut>,
        /// Nodes that have orders.
        nodes: Vec<u32>,
        /// When to take the next step; 0 when the job is over.
        next: u64,
    }

    /// The network that a job runs on.
    struct Blueprint {
        network: Survey,
        floods: bool,
        loss: f64,
        lifetime: u64,
        seed: u64,
    }

    extern "Rust" {
        /// All routers of one simulation.
        type Simulation;
        /// The caching state of one PIT entry, which owns it.
        type Waiting;

        fn open(options: &Options, survey: &Survey) -> Result<Box<Simulation>>;
        /// Takes in new routes, applications, nodes or links.
        fn update(self: &mut Simulation, survey: &Survey, now: u64) -> Result<()>;
        /// Writes the summary, with those of earlier simulations in this process.
        fn finish(self: &mut Simulation, now: u64) -> Result<()>;
        /// Whether the scheme may order `Answer`.
        fn redirects(self: &Simulation) -> bool;

        /// `name` is the encoded components, and `sequence` the number in the last, or 0.
        fn packet(self: &Simulation, name: &[u8], sequence: u64, size: u32) -> Packet;
        fn new_waiting() -> Box<Waiting>;
        /// The header for the packet that the last `miss` or `data_out` was about.
        fn header(self: &Simulation) -> &[u8];
        /// What a node must now do. Call it after every event.
        fn orders(self: &mut Simulation, node: u32) -> Vec<Order>;

        fn hit(self: &mut Simulation, at: &Arrival, waiting: &mut Waiting, data: &Packet, header: &[u8]) -> Result<()>;
        /// Returns whether the Interest is to be held, and not forwarded.
        fn miss(
            self: &mut Simulation,
            at: &Arrival,
            waiting: &mut Waiting,
            interest: &Packet,
            header: &[u8],
            may_redirect: bool,
        ) -> Result<bool>;
        /// Data satisfies `waiting`. If it `is_offered`, C++ holds it until told to evict it.
        fn data(
            self: &mut Simulation,
            at: &Arrival,
            waiting: &mut Waiting,
            data: &Packet,
            header: &[u8],
            is_offered: bool,
        ) -> Result<()>;
        /// The Data of a `hit` or a `data` leaves on a face. Returns whether that face waited.
        fn data_out(self: &mut Simulation, to: &Arrival, waiting: &Waiting) -> Result<bool>;
        /// C++ holds Data that nobody waited for. It `is_preloaded` if the scenario put it there.
        fn stray(self: &mut Simulation, at: &Arrival, data: &Packet, is_preloaded: bool) -> Result<()>;
        /// C++ has let go of a packet by itself.
        fn erased(self: &mut Simulation, node: u32, now: u64, id: u64) -> Result<()>;
        fn resize(self: &mut Simulation, node: u32, now: u64, capacity: u64) -> Result<()>;
        fn message(self: &mut Simulation, node: u32, now: u64, bytes: &[u8]) -> Result<()>;
        fn timer(self: &mut Simulation, node: u32, now: u64, bytes: &[u8]) -> Result<()>;
        fn link(self: &mut Simulation, node: u32, now: u64, peer: u32, is_up: bool) -> Result<()>;
        fn hits(self: &Simulation, node: u32) -> u64;
        fn misses(self: &Simulation, node: u32) -> u64;

        /// A run of `run --engine ndnsim`, from the file that describes it.
        fn open_job(path: &str) -> Result<Box<Simulation>>;
        fn blueprint(self: &Simulation) -> Result<Blueprint>;
        fn step(self: &mut Simulation, now: u64) -> Result<Step>;
        /// The next Interest from an application is the request with this token.
        fn expect(self: &mut Simulation, token: u64);
    }
}

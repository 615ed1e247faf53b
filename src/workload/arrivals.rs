//! The stream of requests for objects: a Poisson process, or a trace.

use std::sync::Arc;

use rand::RngExt;
use rand_distr::Exp1;

use super::alias::Alias;
use super::{Trace, Zipf};
use crate::base::random::{Random, Stream, stream};
use crate::base::{Nanos, NodeId};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Arrival {
    pub time: Nanos,
    pub node: NodeId,
    pub prefix: u32,
    pub rank: u32,
}

/// All consumers as one Poisson process, which their independent processes add up to.
#[derive(Debug)]
pub struct Poisson {
    nodes: Vec<NodeId>,
    by_rate: Alias,
    mean_gap: f64,
    prefixes: u32,
    /// Over classes; objects of one class are equally popular.
    pub classes: Zipf,
    pub class_size: u64,
}

impl Poisson {
    pub fn new(consumers: &[(NodeId, f64)], prefixes: u32, classes: Zipf, class_size: u64) -> Self {
        let (nodes, rates): (Vec<NodeId>, Vec<f64>) = consumers.iter().copied().unzip();
        Self {
            nodes,
            by_rate: Alias::new(&rates),
            mean_gap: 1e9 / rates.iter().sum::<f64>(),
            prefixes,
            classes,
            class_size,
        }
    }
}

#[derive(Debug)]
pub enum Source {
    Poisson(Poisson),
    Trace(Trace),
}

/// One run's requests, in order. They depend on the seed and never on the scheme.
pub struct Arrivals {
    source: Arc<Source>,
    random: Random,
    /// The exact time of the last Poisson arrival, in nanoseconds.
    clock: f64,
    taken: usize,
    end: Nanos,
    next: Arrival,
}

impl Arrivals {
    pub fn new(source: Arc<Source>, seed: u64, end: Nanos) -> Self {
        let (random, next) = (stream(seed, Stream::Requests, 0), Arrival { time: 0, node: 0, prefix: 0, rank: 1 });
        let mut arrivals = Self { source, random, clock: 0.0, taken: 0, end, next };
        arrivals.pop();
        arrivals
    }

    /// When the next request comes; `Nanos::MAX` after the last.
    #[inline]
    pub fn time(&self) -> Nanos {
        self.next.time
    }

    #[inline]
    pub fn pop(&mut self) -> Arrival {
        let arrival = self.next;
        let random = &mut self.random;
        match &*self.source {
            Source::Poisson(poisson) => {
                self.clock += poisson.mean_gap * random.sample::<f64, _>(Exp1);
                let class = poisson.classes.sample(random);
                let within = if poisson.class_size > 1 { random.random_range(0..poisson.class_size) } else { 0 };
                self.next = Arrival {
                    time: self.clock as i64 as Nanos,
                    node: poisson.nodes[poisson.by_rate.sample(random)],
                    prefix: if poisson.prefixes > 1 { random.random_range(0..poisson.prefixes) } else { 0 },
                    rank: ((class - 1) * poisson.class_size + within + 1) as u32,
                };
            }
            Source::Trace(trace) => {
                self.next = trace.requests.get(self.taken).copied().unwrap_or(Arrival { time: Nanos::MAX, ..arrival });
                self.taken += 1;
            }
        }
        if self.next.time >= self.end {
            self.next.time = Nanos::MAX;
        }
        arrival
    }
}

//! The stream of requests for objects: a Poisson process, or a trace.

use std::sync::Arc;

use rand::RngExt;
use rand_distr::{Distribution, Exp1};

use super::alias::Alias;
use super::arrival::Arrival;
use super::changes::{Changes, Course};
use super::trace::{Player, Replay};
use super::zipf::Zipf;
use crate::base::error::{Error, Result};
use crate::base::random::{Random, Stream, stream};
use crate::base::{Nanos, NodeId, seconds};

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
    pub changes: Option<(Changes, u32)>,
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
            changes: None,
        }
    }

    /// Draws a field at a time for the whole batch: such short loops keep the generator in
    /// registers and overlap their table lookups.
    fn draw(&self, batch: &mut [Arrival], clock: &mut f64, stream: &mut Random) {
        let (mut random, mut time) = (stream.clone(), *clock);
        for arrival in batch.iter_mut() {
            time += self.mean_gap * Distribution::<f64>::sample(&Exp1, &mut random);
            arrival.time = time as i64 as Nanos;
        }
        batch.iter_mut().for_each(|arrival| arrival.node = self.nodes[self.by_rate.sample(&mut random)]);
        batch.iter_mut().for_each(|arrival| arrival.rank = self.classes.sample(&mut random) as u32);
        if let size @ 2.. = self.class_size as u32 {
            batch.iter_mut().for_each(|arrival| arrival.rank = arrival.rank * size - random.random_range(0..size));
        }
        if self.prefixes > 1 {
            batch.iter_mut().for_each(|arrival| arrival.prefix = random.random_range(0..self.prefixes));
        }
        (*stream, *clock) = (random, time);
    }
}

#[derive(Debug)]
pub enum Source {
    Poisson(Box<Poisson>),
    Trace(Box<Replay>),
    /// Requests with ranks of a test's own choice.
    #[cfg(test)]
    Listed(Vec<Arrival>),
}

impl Source {
    /// The mean requests of a second.
    pub fn rate(&self) -> f64 {
        match self {
            Self::Poisson(poisson) => 1e9 / poisson.mean_gap,
            Self::Trace(replay) => replay.trace.requests as f64 / seconds(replay.end()),
            #[cfg(test)]
            Self::Listed(_) => 1.0,
        }
    }

    /// How popularity changes, if it does, and the number of objects under a prefix.
    pub fn changes(&self) -> Option<&(Changes, u32)> {
        if let Self::Poisson(poisson) = self { poisson.changes.as_ref() } else { None }
    }

    /// The time just after the last request, if there is a last.
    pub fn end(&self) -> Option<Nanos> {
        if let Self::Trace(replay) = self { Some(replay.end()) } else { None }
    }
}

/// Which requests are made, and which of them are measured.
#[derive(Debug, Clone, Copy)]
pub struct Span {
    pub warmup: Nanos,
    pub end: Nanos,
    /// Requests from this one on, counted from 0, wait for the end of the warm-up. Of those that a
    /// trace makes at one instant, some can so be measured and some not.
    pub first_measured: u64,
    /// The most requests.
    pub count: u64,
}

impl Span {
    pub const ENDLESS: Self = Self { warmup: 0, end: Nanos::MAX, first_measured: u64::MAX, count: u64::MAX };
}

const BATCH: usize = 128;
const NEVER: Arrival = Arrival { time: Nanos::MAX, node: 0, prefix: 0, rank: 1, generation: 0 };

/// One run's requests, in order. They depend on the seed and never on the scheme.
pub struct Arrivals {
    source: Arc<Source>,
    random: Random,
    /// The exact time of the last Poisson arrival, in nanoseconds.
    clock: f64,
    span: Span,
    /// The requests that have been taken. The next is at this place in `batch`, modulo its size.
    taken: usize,
    batch: Box<[Arrival; BATCH]>,
    player: Player,
    course: Option<Course>,
    /// What cut the requests short.
    fault: Option<Error>,
}

impl Arrivals {
    pub fn new(source: Arc<Source>, seed: u64, span: Span) -> Self {
        let random = stream(seed, Stream::Requests, 0);
        let changes = source.changes().cloned();
        let mut arrivals = Self {
            source,
            random,
            clock: 0.0,
            span,
            taken: 0,
            batch: Box::new([NEVER; BATCH]),
            player: Player::default(),
            course: changes.map(|(changes, objects)| Course::new(changes, objects, seed)),
            fault: None,
        };
        arrivals.refill();
        arrivals
    }

    /// When the next request comes; `Nanos::MAX` after the last.
    #[inline]
    pub fn time(&self) -> Nanos {
        self.batch[self.taken % BATCH].time
    }

    #[inline]
    pub fn pop(&mut self) -> Arrival {
        let arrival = self.batch[self.taken % BATCH];
        self.taken += 1;
        if self.taken.is_multiple_of(BATCH) {
            self.refill();
        }
        arrival
    }

    /// The next requests, if they have just been drawn.
    #[inline]
    pub fn fresh(&self) -> Option<&[Arrival]> {
        self.taken.is_multiple_of(BATCH).then_some(&*self.batch)
    }

    /// Fails if the requests ended early, because a trace could not be read back.
    pub fn check(&self) -> Result<()> {
        self.fault.clone().map_or(Ok(()), Err)
    }

    #[inline(never)]
    fn refill(&mut self) {
        match &*self.source {
            Source::Poisson(poisson) => poisson.draw(&mut *self.batch, &mut self.clock, &mut self.random),
            Source::Trace(replay) => self.batch.fill_with(|| {
                let next = self.player.next(replay).map_err(|fault| self.fault = Some(fault));
                next.ok().flatten().filter(|_| self.fault.is_none()).unwrap_or(NEVER)
            }),
            #[cfg(test)]
            Source::Listed(all) => *self.batch = std::array::from_fn(|at| *all.get(self.taken + at).unwrap_or(&NEVER)),
        }
        let place = |request: u64| request.saturating_sub(self.taken as u64).min(BATCH as u64) as usize;
        let (first_measured, past_last) = (place(self.span.first_measured), place(self.span.count));
        self.batch[first_measured..].iter_mut().for_each(|arrival| arrival.time = arrival.time.max(self.span.warmup));
        let in_time = self.batch.partition_point(|arrival| arrival.time < self.span.end);
        let (made, unmade) = self.batch.split_at_mut(in_time.min(past_last));
        unmade.fill(NEVER);
        self.course.iter_mut().for_each(|course| made.iter_mut().for_each(|arrival| course.apply(arrival)));
    }
}

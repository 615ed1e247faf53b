//! Measuring a run, in either engine.

use super::histogram::Histogram;
use super::{Class, Moment, NodeOutcome, Outcome, contents};
use crate::base::{Nanos, ratio, seconds};
use crate::cache::Content;
use crate::router::{Counters, Facts, Header, Router, Setup, Totals};
use crate::schemes::Spec;

/// What to measure.
#[derive(Debug, Clone, Copy)]
pub struct Plan {
    pub warmup: Nanos,
    /// The length of each point of the series, if one is wanted.
    pub interval: Option<Nanos>,
    /// Objects in a popularity class, if there are classes.
    pub class_size: Option<u32>,
    pub bands: u32,
}

/// Sums over satisfied requests.
#[derive(Debug, Clone, Copy, Default)]
struct Tally {
    satisfied: u64,
    from_cache: u64,
    aggregated: u64,
    hops: u64,
    /// The hops that the same requests would take to their producers.
    full_hops: u64,
    delay: u128,
}

impl Tally {
    #[inline(always)]
    fn add(&mut self, header: &Header, full_hops: u32, delay: Nanos) {
        self.satisfied += 1;
        self.from_cache += u64::from(header.from_cache);
        self.aggregated += u64::from(header.aggregated);
        self.hops += u64::from(header.hops);
        self.full_hops += u64::from(full_hops);
        self.delay += u128::from(delay);
    }

    fn mean(&self, sum: u64) -> f64 {
        ratio(sum as f64, self.satisfied as f64)
    }

    fn hops_saved(&self) -> f64 {
        self.full_hops as f64 - self.hops as f64
    }
}

/// Sums over the routers' counters.
#[derive(Debug, Clone, Copy, Default)]
struct Work {
    cache_hits: u64,
    insertions: u64,
    evictions: u64,
    residence: u128,
}

impl Work {
    fn of<'a>(counters: impl Iterator<Item = &'a Counters>) -> Self {
        counters.fold(Self::default(), |sum, node| Self {
            cache_hits: sum.cache_hits + node.hits - node.producer_hits,
            insertions: sum.insertions + node.insertions,
            evictions: sum.evictions + node.evictions,
            residence: sum.residence + node.residence,
        })
    }
}

pub struct Meter {
    plan: Plan,
    requests: u64,
    retransmissions: u64,
    measured: Tally,
    delays: Histogram,
    classes: Vec<Tally>,
    /// The routers' counters at the end of the warm-up.
    warm: Option<Vec<Counters>>,
    series: Vec<Moment>,
    /// The present interval, and the routers' counters at its start.
    interval: (Tally, Work),
}

impl Meter {
    pub fn new(plan: Plan) -> Self {
        Self {
            plan,
            requests: 0,
            retransmissions: 0,
            measured: Tally::default(),
            delays: Histogram::default(),
            classes: Vec::new(),
            warm: None,
            series: Vec::new(),
            interval: Default::default(),
        }
    }

    /// A consumer sends an Interest for a request that was first sent at `issued`.
    #[inline(always)]
    pub fn sent(&mut self, issued: Nanos, is_retransmission: bool) {
        let counts = issued >= self.plan.warmup;
        self.requests += u64::from(counts && !is_retransmission);
        self.retransmissions += u64::from(counts && is_retransmission);
    }

    /// Data with `header` reaches the consumer that asked at `issued`.
    #[inline(always)]
    pub fn satisfied(&mut self, setup: &Setup, content: &Content, header: &Header, issued: Nanos, now: Nanos) {
        let full_hops = setup.hops_to_producer(header.consumer, content.prefix).unwrap_or(header.hops);
        if self.plan.interval.is_some() {
            self.interval.0.add(header, full_hops, now - issued);
        }
        if issued < self.plan.warmup {
            return;
        }
        self.measured.add(header, full_hops, now - issued);
        self.delays.add(now - issued);
        if let Some(size) = self.plan.class_size {
            let class = (content.rank.saturating_sub(1) / size) as usize;
            if class >= self.classes.len() {
                self.classes.resize(class + 1, Tally::default());
            }
            self.classes[class].add(header, full_hops, now - issued);
        }
    }

    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    fn interval_end(&self) -> Nanos {
        self.plan.interval.map_or(Nanos::MAX, |interval| interval * (self.series.len() as Nanos + 1))
    }

    /// When [`Meter::advance`] next has something to do.
    pub fn next_reading(&self) -> Nanos {
        self.interval_end().min(if self.warm.is_none() { self.plan.warmup } else { Nanos::MAX })
    }

    /// Takes the readings that are due. Call it before the events of `now`.
    pub fn advance(&mut self, routers: &[Router], now: Nanos) {
        if self.warm.is_none() && now >= self.plan.warmup {
            self.warm = Some(routers.iter().map(|router| router.node.counters.clone()).collect());
        }
        while now >= self.interval_end() {
            let work = Work::of(routers.iter().map(|router| &router.node.counters));
            let (tally, before) = std::mem::replace(&mut self.interval, (Tally::default(), work));
            self.series.push(moment(routers, &tally, before, self.interval_end()));
        }
    }

    /// The results of a run that lasted until `end`.
    pub fn outcome(&self, setup: &Setup, routers: &[Router], spec: &Spec, end: Nanos) -> Outcome {
        let counters = || routers.iter().map(|router| &router.node.counters);
        let mut warm = self.warm.clone().unwrap_or_else(|| counters().cloned().collect());
        warm.resize(routers.len(), Counters::default());
        let (tally, whole) = (&self.measured, moment(routers, &self.measured, Work::of(warm.iter()), end));
        let sum = |field: fn(&Counters) -> u64| counters().map(field).sum::<u64>();
        let control_packets = sum(|node| node.control_packets);
        let packets = control_packets + sum(|node| node.arrivals);
        let facts: Vec<Facts> = routers.iter().map(|router| router.scheme.node_facts(&router.node)).collect();
        let totals = Totals {
            duration: end,
            nodes: &facts,
            message_packets: control_packets - sum(|node| node.probe_packets),
            packets,
        };
        let mut messages = std::collections::BTreeMap::new();
        for &(kind, count) in counters().flat_map(|node| &node.messages) {
            *messages.entry(kind.to_owned()).or_insert(0) += count;
        }
        let class = |tally: &Tally| Class {
            satisfied: tally.satisfied,
            server_hit_ratio: tally.mean(tally.satisfied - tally.from_cache),
            hit_distance: tally.mean(tally.hops + tally.satisfied),
        };
        let ranked = contents::ranked(setup, routers);
        let central = &ranked[..ranked.len().div_ceil(10)];
        let inserted =
            |(_, router): &(f64, &Router)| router.node.counters.insertions - warm[router.node.id() as usize].insertions;
        let percentile = |share| self.delays.percentile(share) as f64 / 1e6;
        let router_seconds = caching(routers) * seconds(end.saturating_sub(self.plan.warmup));
        Outcome {
            scheme: spec.text.clone(),
            runs: 1,
            requests: self.requests,
            satisfied: tally.satisfied,
            retransmissions: self.retransmissions,
            cache_hit_ratio: whole.cache_hit_ratio,
            server_hit_ratio: whole.server_hit_ratio,
            aggregated_share: whole.aggregated_share,
            mean_hops: whole.mean_hops,
            mean_hops_saved: ratio(tally.hops_saved(), tally.satisfied as f64),
            hop_reduction: whole.hop_reduction,
            mean_delay_ms: whole.mean_delay_ms,
            p50_delay_ms: percentile(0.5),
            p95_delay_ms: percentile(0.95),
            p99_delay_ms: percentile(0.99),
            insertions: whole.insertions,
            central_insertions: ratio(central.iter().map(inserted).sum::<u64>() as f64, central.len() as f64),
            evictions: whole.evictions,
            evictions_per_router_second: ratio(whole.evictions as f64, router_seconds),
            router_hits: whole.router_hits,
            absorption_time_s: whole.absorption_time_s,
            diversity: whole.diversity,
            redundancy: whole.redundancy,
            control_messages: messages.values().sum(),
            control_packets,
            control_bytes: sum(|node| node.control_bytes),
            packets,
            messages,
            parameters: spec
                .info
                .params
                .iter()
                .filter_map(|p| Some((p.name.to_owned(), spec.value(p.name)?.to_owned())))
                .collect(),
            facts: routers.first().map(|router| router.scheme.run_facts(&totals)).unwrap_or_default(),
            nodes: routers
                .iter()
                .zip(&warm)
                .zip(facts)
                .map(|((router, warm), facts)| node(router, warm, facts))
                .collect(),
            node_ranks: contents::by_band(setup, &ranked, self.plan.bands),
            classes: self.classes.iter().map(class).collect(),
            series: self.series.clone(),
            ..Outcome::default()
        }
    }
}

fn caching(routers: &[Router]) -> f64 {
    routers.iter().filter(|router| router.node.store.capacity() > 0).count() as f64
}

/// The metrics of a span that ends at `end`, and at whose start the routers had done `before`.
fn moment(routers: &[Router], tally: &Tally, before: Work, end: Nanos) -> Moment {
    let work = Work::of(routers.iter().map(|router| &router.node.counters));
    let evictions = work.evictions - before.evictions;
    let (diversity, redundancy) = contents::diversity(routers);
    Moment {
        time_s: seconds(end),
        satisfied: tally.satisfied,
        cache_hit_ratio: tally.mean(tally.from_cache),
        server_hit_ratio: tally.mean(tally.satisfied - tally.from_cache),
        aggregated_share: tally.mean(tally.aggregated),
        mean_hops: tally.mean(tally.hops),
        hop_reduction: ratio(tally.hops_saved(), tally.full_hops as f64),
        mean_delay_ms: ratio(tally.delay as f64, tally.satisfied as f64) / 1e6,
        insertions: work.insertions - before.insertions,
        evictions,
        router_hits: ratio((work.cache_hits - before.cache_hits) as f64, caching(routers)),
        absorption_time_s: ratio((work.residence - before.residence) as f64 / 1e9, evictions as f64),
        diversity,
        redundancy,
    }
}

fn node(router: &Router, warm: &Counters, facts: Facts) -> NodeOutcome {
    let (node, now) = (&router.node, &router.node.counters);
    NodeOutcome {
        name: node.setup().topology().name(node.id()).to_owned(),
        hits: now.hits - warm.hits,
        misses: now.misses - warm.misses,
        insertions: now.insertions - warm.insertions,
        evictions: now.evictions - warm.evictions,
        removals: now.removals - warm.removals,
        capacity: node.store.capacity(),
        used: node.store.used(),
        facts,
    }
}

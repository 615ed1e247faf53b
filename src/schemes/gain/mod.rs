//! `gain`: each node holds the copies that will save the most hops. It sends no messages.
//!
//! A copy's worth is its rate of requests × the hops that a hit saves, as in `magic` and `grd`.

mod memory;

use self::memory::Memory;
use super::{Param, SchemeInfo, each_node};
use crate::cache::{Content, Unit};
use crate::router::{Facts, Header, Node, Path, Scheme};

pub const INFO: SchemeInfo =
    SchemeInfo::new("gain", "holds the copies that will save the most hops, by a memory that adapts", |config| {
        each_node(|_| Gain {
            memory: Memory::new(config.setup.ids, config.number("records")),
            until_review: 0,
            taken: 0,
        })
    })
    .params(&[Param::number("records", "10", 3.0, 1e6, "the most records of a node's table, in capacities")])
    .evicts();

/// Reviews come after so many requests for each entry of the store.
const REVIEW: f64 = 4.0;
/// Scores are also renewed once this share of the store is new.
const TURNOVER: f64 = 0.25;
/// The next copy upstream may leave, so a hit is taken to save this share of the hops beyond it too.
const BEYOND: f32 = 0.25;

struct Gain {
    memory: Memory,
    until_review: u64,
    /// Copies taken since the scores were renewed.
    taken: u32,
}

impl Gain {
    fn score(&self, content: &Content, unit: Unit) -> f64 {
        let worth = self.memory.table.get(content.id).map_or(0.0, |record| self.memory.estimate(record) * record.hops);
        f64::from(worth) / unit.cost(content.size) as f64
    }

    fn renew_scores(&mut self, node: &mut Node) {
        let unit = node.setup().unit;
        node.rescore(|content, _| self.score(content, unit));
        self.taken = 0;
    }

    /// A hit leaves its copy's score as it was, so the lowest may be out of date.
    fn check_lowest(&self, node: &mut Node) {
        for _ in 0..4 {
            let Some((lowest, old)) = node.lowest() else { return };
            let score = self.score(&lowest, node.setup().unit);
            if score <= old {
                return;
            }
            node.set_score(lowest.id, score);
        }
    }
}

impl Scheme for Gain {
    fn on_start(&mut self, node: &mut Node) {
        node.order_by_score();
    }

    fn on_request(&mut self, node: &mut Node, content: &Content, _: u32) {
        if node.capacity() == 0 {
            return;
        }
        self.memory.request(node, content);
        if self.until_review == 0 {
            self.memory.review(node.lowest().map(|lowest| lowest.0.id));
            self.renew_scores(node);
            self.until_review = (REVIEW * self.memory.table.entries()) as u64;
        }
        self.until_review -= 1;
    }

    /// This node is likely to want the Data if this, times the hops that it comes, exceeds 1.
    fn mark(&mut self, node: &mut Node, content: &Content) -> f32 {
        let displaced = node.displaced(content) as f32;
        if displaced > 0.0 { self.memory.earlier_share(content.id) / displaced } else { f32::MAX }
    }

    fn keeps(&mut self, node: &mut Node, content: &Content, path: &Path) -> bool {
        self.memory.catch_up(node);
        let to_copy = (u64::from(path.hops_from_server()).saturating_sub(path.note())) as f32;
        let to_producer = node.setup().hops_to_producer(node.id(), content.prefix).map_or(to_copy, |hops| hops as f32);
        // Where demand changes fast, other nodes' copies are soon gone, and count for less.
        let haste = self.memory.haste();
        let hops = to_copy + (BEYOND + (1.0 - BEYOND) * haste) * (to_producer - to_copy).max(0.0);
        let mut below = (1..).zip(path.candidates()[..path.index()].iter().rev());
        let is_wanted_below = below.any(|(further, stop)| stop.mark * (to_copy + further as f32) > 1.0);
        let worth = self.memory.share(content.id) * hops * if is_wanted_below { haste } else { 1.0 };
        let wins = |node: &Node| node.free() >= node.cost(content) || f64::from(worth) > node.displaced(content);
        if !wins(node) {
            return false;
        }
        self.check_lowest(node);
        if !wins(node) {
            return false;
        }
        self.taken += 1;
        if f64::from(self.taken) > TURNOVER * self.memory.table.entries() {
            self.renew_scores(node);
        }
        self.memory.table.get_mut(content.id).into_iter().for_each(|record| record.hops = hops);
        node.set_score(content.id, self.score(content, node.setup().unit));
        true
    }

    /// The note says how many hops the Data had come at the last copy that it passed.
    fn on_data_out(&mut self, node: &mut Node, content: &Content, header: &mut Header, _: bool) {
        if node.get(content.id).is_some() {
            header.note = header.hops().into();
        }
    }

    fn node_facts(&self, node: &Node) -> Facts {
        let facts = [("records", self.memory.table.records().len() as f64), ("half_life", self.memory.half_life())];
        facts.into_iter().filter(|_| node.capacity() > 0).map(|(name, value)| (name.to_owned(), value.into())).collect()
    }
}

//! The replacement rules of ndnSIM's own stores, as they are.
//!
//! These order all that a store holds, NFD's management replies too, so they know a packet only by
//! a key. As in NFD, a packet is inserted first and a victim is chosen afterwards, which may be
//! that same packet.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Kind {
    Lru,
    Fifo,
    /// Counts hits since insertion. The newcomer is never the victim.
    Lfu,
    /// Each packet draws a lot once, and the lowest goes. So high lots stay for good.
    Random,
    /// Unsolicited packets go first, then stale ones, then the rest, each oldest first.
    PriorityFifo,
}

const UNSOLICITED: u64 = 0;
const STALE: u64 = 1;
const FRESH: u64 = 2;

/// A rank, and then when it was given. The lowest goes first.
type Place = (u64, u64);

pub struct StockRule {
    kind: Kind,
    order: BTreeMap<Place, usize>,
    places: FxHashMap<usize, Place>,
    turns: u64,
    /// The packet that has come since the last victim was chosen.
    newcomer: Option<usize>,
}

impl StockRule {
    pub fn new(name: &str) -> Option<Self> {
        let kind = match name {
            "lru" => Kind::Lru,
            "fifo" => Kind::Fifo,
            "lfu" => Kind::Lfu,
            "random" => Kind::Random,
            "priority_fifo" => Kind::PriorityFifo,
            _ => return None,
        };
        Some(Self { kind, order: BTreeMap::new(), places: FxHashMap::default(), turns: 0, newcomer: None })
    }

    /// A packet was stored, or stored again. Only `random` reads the `lot`.
    pub fn insert(&mut self, key: usize, is_unsolicited: bool, lot: u32) {
        let rank = match self.kind {
            Kind::Lru | Kind::Fifo | Kind::Lfu => 0,
            Kind::Random => lot.into(),
            Kind::PriorityFifo if is_unsolicited => UNSOLICITED,
            Kind::PriorityFifo => FRESH,
        };
        self.rank(key, rank);
        self.newcomer = Some(key);
    }

    pub fn hit(&mut self, key: usize) {
        match (self.kind, self.places.get(&key)) {
            (Kind::Lru, _) => self.rank(key, 0),
            (Kind::Lfu, Some(&(hits, _))) => self.rank(key, hits + 1),
            _ => {}
        }
    }

    /// Whether the rule needs [`StockRule::went_stale`].
    pub fn minds_freshness(&self) -> bool {
        self.kind == Kind::PriorityFifo
    }

    pub fn went_stale(&mut self, key: usize) {
        if self.minds_freshness() && self.places.get(&key).is_some_and(|place| place.0 == FRESH) {
            self.rank(key, STALE);
        }
    }

    pub fn erase(&mut self, key: usize) {
        self.places.remove(&key).and_then(|place| self.order.remove(&place));
    }

    /// Chooses a packet and forgets it. Returns 0 if there is none.
    pub fn evict(&mut self) -> usize {
        let spared = self.newcomer.take().filter(|_| self.kind == Kind::Lfu);
        let victim = self.order.values().copied().find(|&key| Some(key) != spared).unwrap_or(0);
        self.erase(victim);
        victim
    }

    fn rank(&mut self, key: usize, rank: u64) {
        self.erase(key);
        self.turns += 1;
        self.places.insert(key, (rank, self.turns));
        self.order.insert((rank, self.turns), key);
    }
}

/// Whether a `Probability::` store keeps a packet. It is asked after a victim has left, so a
/// refusal leaves a hole.
pub fn wins_admission(lot: f64, probability: f64) -> bool {
    lot < probability
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The order of eviction after packets 1 to 4 came with these lots, and `then` happened.
    fn victims(name: &str, lots: [u32; 4], then: impl Fn(&mut StockRule)) -> Vec<usize> {
        let mut rule = StockRule::new(name).unwrap();
        (1..).zip(lots).for_each(|(key, lot)| rule.insert(key, false, lot));
        then(&mut rule);
        std::iter::repeat_with(|| rule.evict()).take_while(|&key| key != 0).collect()
    }

    #[test]
    fn a_hit_moves_a_packet_under_lru_and_lfu_alone() {
        let hits = |rule: &mut StockRule| [1, 1, 3, 2].into_iter().for_each(|key| rule.hit(key));
        assert_eq!(victims("lru", [0; 4], hits), [4, 1, 3, 2]);
        assert_eq!(victims("fifo", [0; 4], hits), [1, 2, 3, 4]);
        assert_eq!(victims("priority_fifo", [0; 4], hits), [1, 2, 3, 4]);
        assert_eq!(victims("lfu", [0; 4], hits), [3, 4, 2, 1], "the newcomer is spared once");
    }

    #[test]
    fn random_gives_up_the_lowest_lot_even_if_it_is_the_newcomers() {
        assert_eq!(victims("random", [7, 9, 7, 2], |_| {}), [4, 1, 3, 2]);
    }

    #[test]
    fn priority_fifo_gives_up_the_unsolicited_and_then_the_stale() {
        let then = |rule: &mut StockRule| {
            [4, 3, 2].into_iter().for_each(|key| rule.went_stale(key));
            rule.insert(3, false, 0);
            rule.insert(5, true, 0);
            rule.went_stale(5);
        };
        assert_eq!(victims("priority_fifo", [0; 4], then), [5, 4, 2, 1, 3]);
    }
}

//! Segmented LRU: entries start on probation, and a hit protects them.

use super::Policy;
use crate::cache::queues::{Queues, grown};
use crate::cache::{ContentId, Slot};

const PROBATION: usize = 0;
const PROTECTED: usize = 1;

#[derive(Default)]
pub struct Slru {
    queues: Queues<2>,
    /// Each slot's cost, and whether it is protected.
    entries: Vec<(u64, bool)>,
    protected: u64,
    protected_limit: u64,
}

impl Slru {
    fn protect(&mut self, slot: Slot, protect: bool) {
        let (cost, was) = self.entries[slot as usize];
        self.protected = self.protected + cost * u64::from(protect) - cost * u64::from(was);
        self.entries[slot as usize].1 = protect;
    }
}

impl Policy for Slru {
    fn insert(&mut self, slot: Slot, _: ContentId, cost: u64, capacity: u64) {
        self.protected_limit = capacity - capacity.div_ceil(5);
        *grown(&mut self.entries, slot) = (cost, false);
        self.queues.push(PROBATION, slot);
    }

    fn touch(&mut self, slot: Slot) {
        self.protect(slot, true);
        self.queues.requeue(PROTECTED, slot);
        while self.protected > self.protected_limit
            && let Some(oldest) = self.queues.oldest(PROTECTED)
        {
            self.protect(oldest, false);
            self.queues.requeue(PROBATION, oldest);
        }
    }

    fn remove(&mut self, slot: Slot) {
        self.protect(slot, false);
        self.queues.remove(slot);
    }

    fn evict(&mut self, _: u64) -> Option<Slot> {
        let slot = self.queues.oldest(PROBATION).or(self.queues.oldest(PROTECTED))?;
        self.remove(slot);
        Some(slot)
    }
}

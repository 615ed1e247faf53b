//! Slots ordered by a count and then by age, with the least found in O(1).

use rustc_hash::FxHashMap;

use crate::cache::Slot;
use crate::cache::queues::grown;

/// Counts saturate at what three levels of 64-bit words can index.
const HIGHEST: u32 = (1 << 18) - 1;

#[derive(Default, Clone, Copy)]
struct Member {
    count: u32,
    previous: Slot,
    next: Slot,
}

#[derive(Default)]
pub struct Frequencies {
    /// The slots of one count form a ring.
    members: Vec<Member>,
    oldest: FxHashMap<u32, Slot>,
    /// Level 0 has a bit for each count in use, and each further level one for each word below.
    in_use: [Vec<u64>; 3],
}

impl Frequencies {
    pub fn count(&self, slot: Slot) -> u32 {
        self.members[slot as usize].count
    }

    pub fn insert(&mut self, slot: Slot, count: u32) {
        let count = count.min(HIGHEST);
        let next = *self.oldest.entry(count).or_insert(slot);
        let previous = if next == slot { slot } else { self.members[next as usize].previous };
        *grown(&mut self.members, slot) = Member { count, previous, next };
        self.members[previous as usize].next = slot;
        self.members[next as usize].previous = slot;
        let mut bit = count;
        for level in &mut self.in_use {
            *grown(level, bit / 64) |= 1 << (bit % 64);
            bit /= 64;
        }
    }

    pub fn remove(&mut self, slot: Slot) {
        let Member { count, previous, next } = self.members[slot as usize];
        if next != slot {
            self.members[previous as usize].next = next;
            self.members[next as usize].previous = previous;
            if let Some(oldest) = self.oldest.get_mut(&count).filter(|oldest| **oldest == slot) {
                *oldest = next;
            }
            return;
        }
        self.oldest.remove(&count);
        let mut bit = count as usize;
        for level in &mut self.in_use {
            level[bit / 64] &= !(1 << (bit % 64));
            if level[bit / 64] != 0 {
                break;
            }
            bit /= 64;
        }
    }

    pub fn least(&self) -> Option<Slot> {
        let count = self.in_use.iter().rev().try_fold(0, |word, level| {
            let bits = level.get(word as usize).filter(|&&bits| bits != 0)?;
            Some(word * 64 + bits.trailing_zeros())
        })?;
        self.oldest.get(&count).copied()
    }
}

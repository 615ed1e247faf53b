//! A content store: what is held, within a capacity, in the order that a policy keeps.

use super::replacement::Policy;
use super::{Content, ContentId, Ids, Index};
use crate::base::Nanos;

/// An entry's place in its store, reused after the entry leaves.
pub type Slot = u32;

/// What capacities count.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Unit {
    /// Data packets.
    #[default]
    Objects,
    /// Bytes of payload.
    Bytes,
}

impl Unit {
    /// The capacity that a payload of `size` bytes takes.
    #[inline]
    pub fn cost(self, size: u32) -> u64 {
        match self {
            Self::Objects => 1,
            Self::Bytes => u64::from(size.max(1)),
        }
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Entry {
    pub content: Content,
    pub stored: Nanos,
    /// It came from a producer on this node.
    pub produced: bool,
}

pub struct Store {
    entries: Vec<Option<Entry>>,
    free: Vec<Slot>,
    /// Slot + 1.
    index: Index,
    policy: Box<dyn Policy>,
    unit: Unit,
    capacity: u64,
    used: u64,
}

impl Store {
    pub fn new(capacity: u64, unit: Unit, ids: Ids, policy: Box<dyn Policy>) -> Self {
        let index = Index::new(if capacity == 0 { Ids::Any } else { ids });
        Self { entries: Vec::new(), free: Vec::new(), index, policy, unit, capacity, used: 0 }
    }

    #[inline]
    pub fn capacity(&self) -> u64 {
        self.capacity
    }

    /// Changes the capacity. The caller evicts what no longer fits.
    pub fn set_capacity(&mut self, capacity: u64) {
        self.capacity = capacity;
    }

    #[inline]
    pub fn used(&self) -> u64 {
        self.used
    }

    #[inline]
    pub fn cost(&self, content: &Content) -> u64 {
        self.unit.cost(content.size)
    }

    #[inline]
    pub fn find(&self, id: ContentId) -> Option<Slot> {
        self.index.get(id).checked_sub(1)
    }

    #[inline]
    pub fn entry(&self, slot: Slot) -> &Entry {
        self.entries[slot as usize].as_ref().expect("slots come from the index or the policy")
    }

    pub fn entries(&self) -> impl Iterator<Item = &Entry> {
        self.entries.iter().flatten()
    }

    #[inline]
    pub fn policy(&mut self) -> &mut dyn Policy {
        &mut *self.policy
    }

    /// Adds an entry that is absent, and for which the caller has made room.
    #[inline]
    pub fn insert(&mut self, entry: Entry) {
        let slot = self.free.pop().unwrap_or_else(|| {
            self.entries.push(None);
            self.entries.len() as Slot - 1
        });
        let cost = self.cost(&entry.content);
        self.entries[slot as usize] = Some(entry);
        *self.index.entry(entry.content.id) = slot + 1;
        self.used += cost;
        self.policy.insert(slot, entry.content.id, cost, self.capacity);
    }

    /// Removes the entry that the policy gives up.
    #[inline]
    pub fn evict(&mut self) -> Option<Entry> {
        let slot = self.policy.evict(self.capacity)?;
        self.vacate(slot)
    }

    pub fn remove(&mut self, id: ContentId) -> Option<Entry> {
        let slot = self.find(id)?;
        self.policy.remove(slot);
        self.vacate(slot)
    }

    #[inline]
    fn vacate(&mut self, slot: Slot) -> Option<Entry> {
        let entry = self.entries[slot as usize].take()?;
        self.index.take(entry.content.id);
        self.used -= self.cost(&entry.content);
        self.free.push(slot);
        Some(entry)
    }
}

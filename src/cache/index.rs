//! A map from contents to small numbers.

use rustc_hash::FxHashMap;

use super::ContentId;

/// What is known of the ids that will occur.
#[derive(Debug, Clone, Copy, Default)]
pub enum Ids {
    /// All are below this, and few enough for an array.
    Below(usize),
    #[default]
    Any,
}

/// Maps a content to a number, where 0 means absent. Ids that `array` does not reach are in `map`.
#[derive(Debug, Clone)]
pub struct Index {
    array: Vec<u32>,
    map: FxHashMap<ContentId, u32>,
}

impl Index {
    pub fn new(ids: Ids) -> Self {
        Self { array: if let Ids::Below(count) = ids { vec![0; count] } else { Vec::new() }, map: FxHashMap::default() }
    }

    #[inline(always)]
    pub fn get(&self, id: ContentId) -> u32 {
        self.array.get(id.0 as usize).copied().unwrap_or_else(|| self.map.get(&id).copied().unwrap_or(0))
    }

    /// The value, for the caller to make nonzero.
    #[inline(always)]
    pub fn entry(&mut self, id: ContentId) -> &mut u32 {
        self.array.get_mut(id.0 as usize).unwrap_or_else(|| self.map.entry(id).or_insert(0))
    }

    /// Removes a content and returns its value.
    #[inline(always)]
    pub fn take(&mut self, id: ContentId) -> u32 {
        self.array.get_mut(id.0 as usize).map_or_else(|| self.map.remove(&id).unwrap_or(0), std::mem::take)
    }

    /// Replaces every value; a content whose value becomes 0 is removed.
    pub fn update_all(&mut self, mut update: impl FnMut(ContentId, u32) -> u32) {
        for (id, value) in (0..).zip(&mut self.array).filter(|(_, value)| **value != 0) {
            *value = update(ContentId(id), *value);
        }
        self.map.retain(|&id, value| {
            *value = update(id, *value);
            *value != 0
        });
    }
}

/// An [`Index`] for lookups that mostly find nothing. One bit for each content answers those,
/// and all nodes' bits fit in the processor's nearest cache.
#[derive(Debug, Clone)]
pub struct SparseIndex {
    present: Vec<u64>,
    values: Index,
}

impl SparseIndex {
    pub fn new(ids: Ids) -> Self {
        let words = if let Ids::Below(count) = ids { count.div_ceil(64) } else { 0 };
        Self { present: vec![0; words], values: Index::new(if words > 0 { Ids::Below(64 * words) } else { Ids::Any }) }
    }

    #[inline(always)]
    pub fn get(&self, id: ContentId) -> Option<u32> {
        match self.present.get(id.0 as usize / 64) {
            Some(word) if word >> (id.0 % 64) & 1 == 0 => None,
            _ => self.values.get(id).checked_sub(1),
        }
    }

    #[inline(always)]
    pub fn insert(&mut self, id: ContentId, value: u32) {
        self.present.get_mut(id.0 as usize / 64).into_iter().for_each(|word| *word |= 1 << (id.0 % 64));
        *self.values.entry(id) = value + 1;
    }

    #[inline(always)]
    pub fn remove(&mut self, id: ContentId) {
        match self.present.get_mut(id.0 as usize / 64) {
            Some(word) => *word &= !(1 << (id.0 % 64)),
            None => drop(self.values.take(id)),
        }
    }
}

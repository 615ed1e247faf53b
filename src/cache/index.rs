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

/// Maps a content to a number, where 0 means absent.
#[derive(Debug, Clone)]
pub enum Index {
    Array(Vec<u32>),
    Hash(FxHashMap<ContentId, u32>),
}

impl Index {
    pub fn new(ids: Ids) -> Self {
        match ids {
            Ids::Below(count) => Self::Array(vec![0; count]),
            Ids::Any => Self::Hash(FxHashMap::default()),
        }
    }

    #[inline(always)]
    pub fn get(&self, id: ContentId) -> u32 {
        match self {
            Self::Array(values) => values.get(id.0 as usize).copied().unwrap_or(0),
            Self::Hash(map) => map.get(&id).copied().unwrap_or(0),
        }
    }

    /// The value, for the caller to make nonzero.
    #[inline(always)]
    pub fn entry(&mut self, id: ContentId) -> &mut u32 {
        match self {
            Self::Array(values) => &mut values[id.0 as usize],
            Self::Hash(map) => map.entry(id).or_insert(0),
        }
    }

    /// Removes a content and returns its value.
    #[inline(always)]
    pub fn take(&mut self, id: ContentId) -> u32 {
        match self {
            Self::Array(values) => values.get_mut(id.0 as usize).map_or(0, std::mem::take),
            Self::Hash(map) => map.remove(&id).unwrap_or(0),
        }
    }

    /// Replaces every value; a content whose value becomes 0 is removed.
    pub fn update_all(&mut self, mut update: impl FnMut(ContentId, u32) -> u32) {
        match self {
            Self::Array(values) => {
                for (id, value) in (0..).zip(values).filter(|(_, value)| **value != 0) {
                    *value = update(ContentId(id), *value);
                }
            }
            Self::Hash(map) => map.retain(|&id, value| {
                *value = update(id, *value);
                *value != 0
            }),
        }
    }
}

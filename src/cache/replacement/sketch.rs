//! TinyLFU's count-min sketch, whose counters stop at 15.

use crate::base::random::mix;
use crate::cache::ContentId;

const ROWS: u64 = 4;
const HIGHEST: u8 = 15;
/// There are at least so many counters for each entry of the store, and at least `LEAST` in all.
const PER_ENTRY: usize = 64;
const LEAST: usize = 1024;
/// All counters are halved after so many requests for each entry that the store can hold.
const SAMPLE: u64 = 10;

pub struct Sketch {
    /// All rows share these. Their number is a power of two.
    counters: Vec<u8>,
    requests: u64,
    period: u64,
}

impl Default for Sketch {
    fn default() -> Self {
        Self { counters: vec![0; LEAST], requests: 0, period: u64::MAX }
    }
}

impl Sketch {
    /// Grows with a store that has so many `entries` of its `most`. Each half of a doubled table is a copy, so no
    /// count changes.
    pub fn fit(&mut self, entries: usize, most: u64) {
        self.period = most.saturating_mul(SAMPLE);
        let wanted = (most as usize).min(entries.max(1 << 14));
        while self.counters.len() < PER_ENTRY * wanted {
            self.counters.extend_from_within(..);
        }
    }

    fn places(&self, id: ContentId) -> impl Iterator<Item = usize> + use<> {
        let (hash, mask) = (mix(id.0), self.counters.len() - 1);
        (0..ROWS).map(move |row| hash.wrapping_add(row * (hash >> 32 | 1)) as usize & mask)
    }

    pub fn count(&self, id: ContentId) -> u8 {
        self.places(id).map(|place| self.counters[place]).min().unwrap_or(0)
    }

    pub fn add(&mut self, id: ContentId) {
        self.places(id).for_each(|place| self.counters[place] = (self.counters[place] + 1).min(HIGHEST));
        self.requests += 1;
        if self.requests >= self.period {
            self.counters.iter_mut().for_each(|counter| *counter /= 2);
            self.requests = 0;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_stop_at_15_survive_growth_and_are_halved_after_the_sample() {
        let (mut sketch, [a, b]) = (Sketch::default(), [1, 2].map(ContentId));
        [a; 20].into_iter().chain([b; 6]).for_each(|id| sketch.add(id));
        sketch.fit(500, 500);
        assert_eq!([a, b, ContentId(3)].map(|id| sketch.count(id)), [15, 6, 0]);
        sketch.fit(3, 3);
        [b; 4].into_iter().for_each(|id| sketch.add(id));
        assert_eq!([a, b].map(|id| sketch.count(id)), [7, 5]);
    }
}

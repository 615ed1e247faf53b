//! Slots ordered by a score, and then by when they got it.

use super::Slot;
use super::queues::grown;

#[derive(Debug, Clone, Copy)]
struct Item {
    score: f64,
    turn: u64,
    slot: Slot,
}

impl Item {
    #[inline]
    fn is_below(&self, other: &Self) -> bool {
        self.score < other.score || (self.score == other.score && self.turn < other.turn)
    }
}

/// A binary heap in which any slot can be found, so each change takes O(log n).
#[derive(Debug, Default)]
pub struct Heap {
    items: Vec<Item>,
    /// Each slot's place in `items`.
    places: Vec<u32>,
    turns: u64,
}

impl Heap {
    pub fn insert(&mut self, slot: Slot, score: f64) {
        *grown(&mut self.places, slot) = self.items.len() as u32;
        self.items.push(Item { score, turn: 0, slot });
        self.set(slot, score);
    }

    pub fn set(&mut self, slot: Slot, score: f64) {
        self.turns += 1;
        self.settle(self.places[slot as usize] as usize, Item { score, turn: self.turns, slot });
    }

    pub fn remove(&mut self, slot: Slot) {
        let place = self.places[slot as usize] as usize;
        if let Some(last) = self.items.pop().filter(|last| last.slot != slot) {
            self.settle(place, last);
        }
    }

    /// Gives every slot a new score, in O(n).
    pub fn set_all(&mut self, mut score: impl FnMut(Slot, f64) -> f64) {
        self.items.iter_mut().for_each(|item| item.score = score(item.slot, item.score));
        (0..self.items.len() / 2).rev().for_each(|place| self.sink(place, self.items[place]));
    }

    #[inline]
    pub fn lowest(&self) -> Option<(Slot, f64)> {
        self.items.first().map(|item| (item.slot, item.score))
    }

    /// All slots, from the lowest score up. This suits a caller that takes few.
    pub fn ascending(&self) -> impl Iterator<Item = (Slot, f64)> {
        let mut open = smallvec::SmallVec::<[usize; 8]>::from_iter(0..self.items.len().min(1));
        std::iter::from_fn(move || {
            let is_below = |a: usize, b: usize| self.items[open[a]].is_below(&self.items[open[b]]);
            let next = (0..open.len()).reduce(|least, other| if is_below(other, least) { other } else { least })?;
            let place = open.swap_remove(next);
            open.extend(2 * place + 1..self.items.len().min(2 * place + 3));
            Some((self.items[place].slot, self.items[place].score))
        })
    }

    /// Puts `item` where it belongs, starting from a free place.
    fn settle(&mut self, mut place: usize, item: Item) {
        while place > 0 && item.is_below(&self.items[(place - 1) / 2]) {
            self.put(place, self.items[(place - 1) / 2]);
            place = (place - 1) / 2;
        }
        self.sink(place, item);
    }

    fn sink(&mut self, mut place: usize, item: Item) {
        while let Some(left) = self.items.get(2 * place + 1) {
            let is_right = self.items.get(2 * place + 2).is_some_and(|right| right.is_below(left));
            let child = 2 * place + 1 + usize::from(is_right);
            if !self.items[child].is_below(&item) {
                break;
            }
            self.put(place, self.items[child]);
            place = child;
        }
        self.put(place, item);
    }

    #[inline]
    fn put(&mut self, place: usize, item: Item) {
        (self.items[place], self.places[item.slot as usize]) = (item, place as u32);
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn behaves_as_a_sorted_list(steps in prop::collection::vec((0..20u32, 0..9u8), 0..200)) {
            let (mut heap, mut by_age) = (Heap::default(), Vec::<(Slot, f64)>::new());
            for (slot, score) in steps {
                let was_there = by_age.iter().position(|item| item.0 == slot).map(|at| by_age.remove(at)).is_some();
                match (was_there, score) {
                    (true, 0) => heap.remove(slot),
                    (true, _) => heap.set(slot, score.into()),
                    (false, _) => heap.insert(slot, score.into()),
                }
                by_age.extend((!was_there || score > 0).then_some((slot, score.into())));
                if slot == 0 {
                    heap.set_all(|_, score| 9.0 - score);
                    by_age.iter_mut().for_each(|item| item.1 = 9.0 - item.1);
                }
                let mut sorted = by_age.clone();
                sorted.sort_by(|a, b| a.1.total_cmp(&b.1));
                prop_assert_eq!(heap.ascending().collect::<Vec<_>>(), sorted);
            }
        }
    }
}

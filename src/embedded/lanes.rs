//! An event queue for events that come in lanes, each already in order of time.
//!
//! A lane is a plain FIFO. Only the lanes' first events are ordered, in a heap, and the earliest
//! lane is kept outside of it, so that one busy lane never touches the heap.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use crate::base::Nanos;

/// The most events that are gathered at once.
const BATCH: usize = 32;

/// An event's time and then its lane, as one number, which compares without a branch.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Turn(u128);

impl Turn {
    const NEVER: Self = Self::new(Nanos::MAX, 0);

    const fn new(time: Nanos, lane: u32) -> Self {
        Self((time as u128) << 64 | lane as u128)
    }

    fn time(self) -> Nanos {
        (self.0 >> 64) as Nanos
    }

    fn lane(self) -> u32 {
        self.0 as u32
    }
}

pub struct Lanes<T> {
    lanes: Vec<VecDeque<(Nanos, T)>>,
    /// The turn of the lanes' next event.
    first: Turn,
    others: BinaryHeap<Reverse<Turn>>,
    /// Events that were taken out of the lanes early, the next one last. Those pushed since may overtake them.
    due: Vec<(Turn, T)>,
    /// The time of the next event of all.
    time: Nanos,
}

impl<T> Lanes<T> {
    pub fn new(lanes: usize) -> Self {
        let lanes = (0..lanes.max(1)).map(|_| VecDeque::new()).collect();
        Self { lanes, first: Turn::NEVER, others: BinaryHeap::new(), due: Vec::new(), time: Nanos::MAX }
    }

    /// That of the next event; `Nanos::MAX` if there is none.
    #[inline]
    pub fn time(&self) -> Nanos {
        self.time
    }

    /// `time` must not be before that of the lane's last event.
    #[inline]
    pub fn push(&mut self, lane: u32, time: Nanos, event: T) {
        let events = &mut self.lanes[lane as usize];
        events.push_back((time, event));
        if events.len() == 1 {
            self.wake(Turn::new(time, lane));
        }
    }

    #[inline(never)]
    fn wake(&mut self, head: Turn) {
        let later = self.first.max(head);
        (self.first, self.time) = (self.first.min(head), self.time.min(head.time()));
        if later.time() != Nanos::MAX {
            self.others.push(Reverse(later));
        }
    }

    #[inline]
    pub fn pop(&mut self) -> Option<T> {
        if self.due.is_empty() {
            let event = self.take();
            self.time = self.first.time();
            return event;
        }
        let event = self.due.pop_if(|next| next.0 <= self.first).map(|next| next.1).or_else(|| self.take());
        self.time = self.due.last().map_or(Nanos::MAX, |next| next.0.time()).min(self.first.time());
        event
    }

    /// Sets the next events aside as [`Lanes::due`], unless some still are. Returns whether it did.
    #[inline]
    pub fn gather(&mut self) -> bool {
        self.due.is_empty().then(|| self.fill()).is_some()
    }

    #[inline(never)]
    fn fill(&mut self) {
        while let (..BATCH, turn) = (self.due.len(), self.first)
            && let Some(event) = self.take()
        {
            self.due.push((turn, event));
        }
        self.due.reverse();
    }

    pub fn due(&self) -> impl Iterator<Item = &T> {
        self.due.iter().rev().map(|(_, event)| event)
    }

    #[inline(always)]
    fn take(&mut self) -> Option<T> {
        let lane = self.first.lane();
        let events = &mut self.lanes[lane as usize];
        let (_, event) = events.pop_front()?;
        self.first = Turn::new(events.front().map_or(Nanos::MAX, |next| next.0), lane);
        if !self.others.is_empty() {
            self.choose();
        }
        Some(event)
    }

    #[inline(never)]
    fn choose(&mut self) {
        if self.first.time() == Nanos::MAX {
            self.first = self.others.pop().map_or(self.first, |Reverse(head)| head);
        } else if let Some(mut other) = self.others.peek_mut().filter(|other| other.0 < self.first) {
            std::mem::swap(&mut other.0, &mut self.first);
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn gathering_keeps_the_order(steps in prop::collection::vec((0..8u32, 0..3u64), 0..300)) {
            let (mut lanes, mut model, mut now, mut ends) = (Lanes::new(4), Vec::new(), 0, [0; 4]);
            for (number, (choice, delay)) in steps.into_iter().enumerate() {
                if let Some(end) = ends.get_mut(choice as usize) {
                    *end = delay + now.max(*end);
                    lanes.push(choice, *end, number);
                    model.push((*end, choice, number));
                    model.sort_by_key(|&event| Reverse(event));
                } else if choice == 4 {
                    lanes.gather();
                } else if let Some((time, _, next)) = model.pop() {
                    prop_assert_eq!((lanes.time(), lanes.pop()), (time, Some(next)));
                    now = time;
                }
            }
            prop_assert_eq!(lanes.time(), model.last().map_or(Nanos::MAX, |next| next.0));
        }
    }
}

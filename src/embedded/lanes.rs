//! An event queue for events that come in lanes, each already in order of time.
//!
//! A lane is a plain FIFO. Only the lanes' first events are ordered, in a heap, and the earliest
//! lane is kept outside of it, so that one busy lane never touches the heap.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use crate::base::Nanos;

pub struct Lanes<T> {
    lanes: Vec<VecDeque<(Nanos, T)>>,
    /// The next event's time and lane. The time is `Nanos::MAX` if all lanes are empty.
    first: (Nanos, u32),
    others: BinaryHeap<Reverse<(Nanos, u32)>>,
}

impl<T> Lanes<T> {
    pub fn new(lanes: usize) -> Self {
        Self {
            lanes: (0..lanes.max(1)).map(|_| VecDeque::new()).collect(),
            first: (Nanos::MAX, 0),
            others: BinaryHeap::new(),
        }
    }

    #[inline(always)]
    pub fn time(&self) -> Nanos {
        self.first.0
    }

    /// `time` must not be before that of the lane's last event.
    #[inline(always)]
    pub fn push(&mut self, lane: u32, time: Nanos, event: T) {
        let events = &mut self.lanes[lane as usize];
        events.push_back((time, event));
        if events.len() == 1 {
            self.wake((time, lane));
        }
    }

    #[inline(never)]
    fn wake(&mut self, head: (Nanos, u32)) {
        let later = self.first.max(head);
        self.first = self.first.min(head);
        self.others.extend((later.0 != Nanos::MAX).then_some(Reverse(later)));
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<T> {
        let events = &mut self.lanes[self.first.1 as usize];
        let (_, event) = events.pop_front()?;
        self.first.0 = events.front().map_or(Nanos::MAX, |next| next.0);
        if !self.others.is_empty() {
            self.choose();
        }
        Some(event)
    }

    #[inline(never)]
    fn choose(&mut self) {
        if self.first.0 == Nanos::MAX {
            self.first = self.others.pop().map_or(self.first, |Reverse(head)| head);
        } else if let Some(mut other) = self.others.peek_mut().filter(|other| other.0 < self.first) {
            std::mem::swap(&mut other.0, &mut self.first);
        }
    }
}

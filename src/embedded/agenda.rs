//! Timed work other than packets.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::base::{Nanos, NodeId};
use crate::router::Timer;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Task {
    Timer(NodeId, Timer),
    /// An index into the scenario's failures.
    Failure(usize),
    /// A producer's next answer to a flooded Interest leaves.
    Produce,
    Reading,
    /// Expire PIT entries, and retransmit.
    Sweep,
    End,
}

/// Tasks by time, and then in the order that they were added.
#[derive(Default)]
pub struct Agenda {
    tasks: BinaryHeap<Reverse<(Nanos, u64, Task)>>,
    added: u64,
}

impl Agenda {
    pub fn add(&mut self, time: Nanos, task: Task) {
        self.added += 1;
        self.tasks.push(Reverse((time, self.added, task)));
    }

    #[inline]
    pub fn time(&self) -> Nanos {
        self.tasks.peek().map_or(Nanos::MAX, |task| task.0.0)
    }

    pub fn pop(&mut self) -> Option<(Nanos, Task)> {
        self.tasks.pop().map(|Reverse((time, _, task))| (time, task))
    }
}

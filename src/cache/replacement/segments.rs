//! Queues of entries, with the capacity that each queue takes.

use crate::cache::queues::{Queues, grown};
use crate::cache::{ContentId, Slot};

#[derive(Default, Clone, Copy)]
pub struct Member {
    pub id: ContentId,
    pub cost: u64,
    pub segment: usize,
}

pub struct Segments<const N: usize> {
    queues: Queues<N>,
    members: Vec<Member>,
    pub used: [u64; N],
}

impl<const N: usize> Default for Segments<N> {
    fn default() -> Self {
        Self { queues: Queues::default(), members: Vec::new(), used: [0; N] }
    }
}

impl<const N: usize> Segments<N> {
    pub fn member(&self, slot: Slot) -> Member {
        self.members[slot as usize]
    }

    /// The most entries that there have been at once.
    pub fn slots(&self) -> usize {
        self.members.len()
    }

    pub fn oldest(&self, segment: usize) -> Option<Slot> {
        self.queues.oldest(segment)
    }

    /// Adds `slot` as the newest of its segment.
    pub fn push(&mut self, slot: Slot, member: Member) {
        *grown(&mut self.members, slot) = member;
        self.used[member.segment] += member.cost;
        self.queues.push(member.segment, slot);
    }

    pub fn remove(&mut self, slot: Slot) -> Member {
        let member = self.member(slot);
        self.used[member.segment] -= member.cost;
        self.queues.remove(slot);
        member
    }

    /// Makes `slot` the newest of `segment`, wherever it was.
    pub fn move_to(&mut self, segment: usize, slot: Slot) {
        let member = self.remove(slot);
        self.push(slot, Member { segment, ..member });
    }

    /// Moves the oldest of `from` to `to`, until `from` takes at most `limit`.
    pub fn overflow(&mut self, from: usize, limit: u64, to: usize) {
        while self.used[from] > limit
            && let Some(oldest) = self.oldest(from)
        {
            self.move_to(to, oldest);
        }
    }
}

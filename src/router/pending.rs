//! The caching side of a PIT entry: each waiting face, with the header that it brought.

use super::{Forward, Header, Router, Wait};
use crate::cache::Content;

/// An engine's own number for where an Interest came from.
pub type Face = u64;

#[derive(Debug, Clone, Default)]
pub struct Downstream {
    pub face: Face,
    /// The Interest's header, with this node in it if it is a candidate.
    pub header: Header,
}

#[derive(Debug, Default)]
pub struct Pending {
    /// The face that opened the entry.
    first: Downstream,
    /// Those that were aggregated. Any past `len` keep their allocations for the next entry.
    others: Vec<Downstream>,
    len: usize,
    /// The node's request count before the first Interest.
    requests_before: u64,
    /// The Interest waits for the answer to a redirect.
    pub held: bool,
}

impl Pending {
    #[inline]
    pub fn clear(&mut self) {
        (self.len, self.held) = (0, false);
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Face 0 opened the entry, and the others were aggregated.
    #[inline]
    pub fn face(&self, index: usize) -> &Downstream {
        index.checked_sub(1).map_or(&self.first, |index| &self.others[index])
    }

    pub fn faces(&self) -> impl Iterator<Item = &Downstream> {
        (0..self.len).map(|index| self.face(index))
    }

    #[inline]
    fn add(&mut self, face: Face, header: &Header) -> &mut Header {
        if self.len > self.others.len() {
            self.others.push(Downstream::default());
        }
        let down = self.len.checked_sub(1).map_or(&mut self.first, |index| &mut self.others[index]);
        down.face = face;
        down.header.copy(header);
        self.len += 1;
        &mut down.header
    }
}

impl Router {
    /// An Interest from `face` missed, and opens or joins `pending`. `header` becomes the one
    /// to send upstream. A second Interest from the same face is a retransmission.
    #[inline(always)]
    pub fn interest(
        &mut self,
        pending: &mut Pending,
        face: Face,
        content: &Content,
        header: &mut Header,
        may_redirect: bool,
    ) -> Forward {
        let (is_first, is_new) = (pending.len == 0, pending.faces().all(|down| down.face != face));
        if is_first {
            pending.requests_before = self.node.requests;
        }
        let stop = self.pipelines().stop(content, header, is_new);
        // The copy comes first, because a processor stalls on copying what it has just written.
        if is_new {
            let kept = pending.add(face, header);
            stop.into_iter().for_each(|stop| kept.stops.push(stop));
        }
        stop.into_iter().for_each(|stop| header.stops.push(stop));
        if is_first && may_redirect {
            pending.held = self.redirect(content, header) == Forward::Hold;
        }
        if pending.held { Forward::Hold } else { Forward::Upstream }
    }

    /// Data from upstream satisfies `pending`. The first Interest's path decides on a copy.
    #[inline(always)]
    pub fn satisfy(&mut self, pending: &Pending, content: &Content, header: &mut Header) {
        if let Some(first) = pending.faces().next() {
            header.follow(&first.header);
            let all_requests = self.node.requests - pending.requests_before;
            let wait = Wait { hops_to_consumer: first.header.hops, requests: pending.len as u64, all_requests };
            self.pipelines().data(content, header, wait);
        }
    }

    /// Turns the header of Data that satisfied `pending` into the one for its face `index`.
    #[inline(always)]
    pub fn leave(&mut self, pending: &Pending, index: usize, content: &Content, header: &mut Header) {
        header.follow(&pending.face(index).header);
        header.aggregated |= index > 0;
        if header.hops == 0 && header.next_is(self.node.id) {
            // A producer on this node answered, and the serving node is not a candidate.
            header.below -= 1;
            header.forget_upstream();
        }
        self.pipelines().data_out(content, header, index > 0);
    }
}

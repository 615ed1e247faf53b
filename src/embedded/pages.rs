//! A large run lies on more pages of memory than a processor keeps the addresses of, and in a virtual machine
//! looking one up is dear. So the engine asks Linux for huge pages. Nothing here changes a result.

use std::collections::BTreeSet;
use std::ops::Range;

use super::Engine;
use crate::cache::addresses;

/// Bytes in a huge page.
const HUGE: usize = 2 << 20;

impl Engine<'_> {
    /// The many smaller tables lie between the stores' entries, and move with them.
    #[inline(never)]
    pub(super) fn move_to_huge_pages(&self) {
        let stores = self.routers.iter().map(|router| router.node.store.addresses());
        pages(stores.chain([addresses(&self.routers), addresses(&self.pit.entries)])).into_iter().for_each(make_huge);
    }
}

/// The first address of each huge page that a range reaches into.
fn pages(ranges: impl Iterator<Item = Range<usize>>) -> BTreeSet<usize> {
    let of = |range: Range<usize>| (range.start - range.start % HUGE..range.end).step_by(HUGE);
    ranges.filter(|range| !range.is_empty()).flat_map(of).collect()
}

/// A refusal, as from a Linux before 6.1, leaves the small pages in place.
fn make_huge(_page: usize) {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: this advice changes neither the contents nor the addresses of any memory, and the kernel checks the range.
    unsafe {
        libc::madvise(std::ptr::without_provenance_mut(_page), HUGE, libc::MADV_COLLAPSE);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_page_that_is_reached_counts_once() {
        let ranges = [8..8, HUGE..HUGE + 1, 2 * HUGE - 1..2 * HUGE, 5 * HUGE - 1..6 * HUGE + 1];
        assert_eq!(pages(ranges.into_iter()), [HUGE, 4 * HUGE, 5 * HUGE, 6 * HUGE].into());
    }

    #[test]
    fn memory_keeps_its_contents_and_an_unmapped_page_does_no_harm() {
        let words: Vec<usize> = (0..HUGE).collect();
        pages([addresses(&words), 0..1].into_iter()).into_iter().for_each(make_huge);
        assert!(words.into_iter().eq(0..HUGE));
    }
}

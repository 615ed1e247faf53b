//! Headers for checking formulas.

use crate::router::{Header, Path, Stop, Wait};

/// Data that has reached candidate `index` of a line with these marks, from the consumer up.
pub fn data_at(marks: &[f32], index: usize) -> Header {
    let stops = (0..).zip(marks).map(|(node, &mark)| Stop { node, mark }).collect();
    Header { stops, below: index as u32 + 1, hops: (marks.len() - index) as u32, ..Header::default() }
}

pub fn path(header: &Header) -> Path<'_> {
    Path::new(header, Wait { hops_to_consumer: header.below - 1, requests: 1, all_requests: 1 })
}

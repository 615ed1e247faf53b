//! Request traces: rows of time, consumer, object and, optionally, size.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::Arrival;
use crate::base::error::{Context, Result, bail, ensure, error, unknown};
use crate::base::table::{self, Row, column};
use crate::base::{Nanos, NodeId, limits, nanos, units};
use crate::topology::Topology;

/// A trace that starts after this many seconds holds Unix times, and is moved to start at 0.
const UNIX_TIMES: f64 = 1e8;

#[derive(Debug)]
pub struct Trace {
    /// In order of time. Objects are ranked by how often the trace requests them.
    pub requests: Vec<Arrival>,
    /// By rank; 0 where the trace gives none.
    pub sizes: Vec<u32>,
}

struct Columns {
    /// With the seconds that a bare number stands for.
    time: (usize, f64),
    node: Option<usize>,
    object: usize,
    size: Option<(usize, f64)>,
}

impl Columns {
    fn named(row: &Row) -> Option<Result<Self>> {
        let (time, unit) = column(row, &["time", "timestamp", "seconds", "t"])?;
        let (object, _) = column(row, &["object", "content", "name", "item", "id", "url"])?;
        let node = column(row, &["node", "consumer", "client", "receiver"]).map(|found| found.0);
        let size = column(row, &["size", "bytes"])
            .map(|(at, unit)| (at, units::bytes(&format!("1{unit}")).unwrap_or(1) as f64));
        Some(units::time(&format!("1{unit}"), 1.0).map(|unit| Self {
            time: (time, unit as f64 / 1e9),
            node,
            object,
            size,
        }))
    }

    fn positional(row: &Row) -> Self {
        let has_node = row.len() > 2;
        Self { time: (0, 1.0), node: has_node.then_some(1), object: 1 + usize::from(has_node), size: Some((3, 1.0)) }
    }
}

#[derive(Default)]
struct Reader {
    numbers: FxHashMap<String, u32>,
    /// Each object's requests and size.
    objects: Vec<(u64, u32)>,
    rows: Vec<(f64, NodeId, u32)>,
}

impl Trace {
    /// Reads the text of `file`. Rows without a consumer take `consumers` in turn.
    pub fn parse(text: &str, file: &str, topology: &Topology, consumers: &[NodeId]) -> Result<Self> {
        let is_data = |row: &Row| row[0].starts_with(|c: char| c.is_ascii_digit()) && row.len() > 1;
        let start = table::rows(text).take(5).enumerate().find_map(|(at, (line, row))| match Columns::named(&row) {
            Some(columns) => Some((at + 1, columns.context(format_args!("{file}:{line}")))),
            None => is_data(&row).then(|| (at, Ok(Columns::positional(&row)))),
        });
        let (skip, columns) = start.ok_or_else(|| error!("{file}: expected the columns time, node and object"))?;
        let (columns, mut reader) = (columns?, Reader::default());
        for (line, row) in table::rows(text).skip(skip) {
            reader.row(&row, &columns, topology, consumers).context(format_args!("{file}:{line}"))?;
        }
        reader.finish().context(file)
    }

    /// The time just after the last request.
    pub fn end(&self) -> Nanos {
        self.requests.last().map_or(0, |last| last.time + 1)
    }
}

impl Reader {
    fn row(&mut self, row: &Row, columns: &Columns, topology: &Topology, consumers: &[NodeId]) -> Result<()> {
        let cell = |at: usize| row.get(at).map(String::as_str).filter(|cell| !cell.is_empty());
        let (Some(time), Some(object)) = (cell(columns.time.0), cell(columns.object)) else {
            bail!("a request needs a time and an object")
        };
        let bare = units::number(time).map(|time| time * columns.time.1);
        let time =
            bare.or_else(|cause| units::time(time, 1.0).map(crate::base::seconds).or(Err(cause))).context("time")?;
        let node = match columns.node.map(cell) {
            Some(Some(name)) => {
                topology.find(name).ok_or_else(|| unknown("node", name, topology.nodes().map(|n| topology.name(n))))?
            }
            Some(None) => bail!("the request has no node"),
            None => *consumers
                .get(self.rows.len() % consumers.len().max(1))
                .ok_or_else(|| error!("there is no consumer"))?,
        };
        let number = self.numbers.get(object).copied().unwrap_or_else(|| {
            self.numbers.insert(object.to_owned(), self.objects.len() as u32);
            self.objects.push((0, 0));
            self.objects.len() as u32 - 1
        });
        let (requests, largest) = &mut self.objects[number as usize];
        *requests += 1;
        if let Some((Some(size), unit)) = columns.size.map(|(at, unit)| (cell(at), unit)) {
            let bytes = units::number(size)
                .map(|size| (size * unit).round() as u64)
                .or_else(|_| units::bytes(size))
                .context("size")?;
            ensure!(bytes <= limits::OBJECT_BYTES, "the size is over the limit of {} bytes", limits::OBJECT_BYTES);
            *largest = (*largest).max(bytes.max(1) as u32);
        }
        self.rows.push((time, node, number));
        Ok(())
    }

    fn finish(mut self) -> Result<Trace> {
        self.rows.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (Some(first), Some(last)) = (self.rows.first(), self.rows.last()) else {
            bail!("the trace holds no request")
        };
        let origin = if first.0 > UNIX_TIMES { first.0 } else { 0.0 };
        ensure!(last.0 - origin <= limits::SECONDS, "the trace is longer than the limit of {:e} s", limits::SECONDS);
        let mut by_rank: Vec<usize> = (0..self.objects.len()).collect();
        by_rank.sort_by_key(|&number| Reverse(self.objects[number].0));
        let mut ranks = vec![0; by_rank.len()];
        (1..).zip(&by_rank).for_each(|(rank, &number)| ranks[number] = rank);
        let arrival = |&(time, node, number): &(f64, NodeId, u32)| Arrival {
            time: nanos(time - origin),
            node,
            prefix: 0,
            rank: ranks[number as usize],
        };
        Ok(Trace {
            requests: self.rows.iter().map(arrival).collect(),
            sizes: by_rank.iter().map(|&n| self.objects[n].1).collect(),
        })
    }
}

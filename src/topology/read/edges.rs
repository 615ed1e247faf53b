//! Edge lists and CSV, which include Rocketfuel's `weights` and `latencies` files.

use super::Source;
use crate::base::error::{Context, Result, bail, ensure};
use crate::base::table::{self, Row, column};
use crate::base::units;
use crate::topology::{Builder, Link};

/// Where each value is, and the factor of a bare number.
struct Columns {
    ends: [usize; 2],
    metric: Option<usize>,
    delay: Option<(usize, f64)>,
    bandwidth: Option<(usize, f64)>,
}

pub fn read(source: &Source, builder: &mut Builder) -> Result<()> {
    let rows: Vec<(usize, Row)> = table::rows(source.text).collect();
    let heading = rows.iter().take(5).position(|(_, row)| ends(row).is_some());
    let (columns, first) = match heading {
        Some(at) => (source.at(rows[at].0, named(&rows[at].1))?, at + 1),
        None => (positional(source.file), usize::from(has_title(&rows))),
    };
    for (number, row) in &rows[first..] {
        source.at(*number, link(row, &columns, builder))?;
    }
    Ok(())
}

fn ends(headings: &[String]) -> Option<[usize; 2]> {
    let pairs = [
        ("source", "target"),
        ("source", "destination"),
        ("src", "dst"),
        ("src", "dest"),
        ("from", "to"),
        ("node_a", "node_b"),
    ];
    pairs.iter().find_map(|(a, b)| Some([column(headings, &[a])?.0, column(headings, &[b])?.0]))
}

fn named(headings: &[String]) -> Result<Columns> {
    let delay = column(headings, &["delay", "latency"]);
    let delay = delay.map(|(at, unit)| Ok((at, units::time(&format!("1{unit}"), 1e-3)? as f64 / 1e9)));
    let bandwidth = column(headings, &["bandwidth", "capacity"]);
    let bandwidth = bandwidth.map(|(at, unit)| Ok((at, units::bandwidth(&format!("1{unit}"), 1e6)?)));
    Ok(Columns {
        ends: ends(headings).unwrap_or([0, 1]),
        metric: column(headings, &["metric", "weight", "cost"]).map(|found| found.0),
        delay: delay.transpose()?,
        bandwidth: bandwidth.transpose()?,
    })
}

/// Rocketfuel's two files look alike, and only the name tells that the numbers are latencies.
fn positional(file: &str) -> Columns {
    let name = file.rsplit('/').next().unwrap_or(file).to_lowercase();
    let delay = if name.contains("latenc") { 2 } else { 3 };
    Columns { ends: [0, 1], metric: Some(2), delay: Some((delay, 1e-3)), bandwidth: Some((4, 1e6)) }
}

/// Whether the first row is a title or a heading: it has words where the second has numbers,
/// or it has another length and names no node of the rest.
fn has_title(rows: &[(usize, Row)]) -> bool {
    let [(_, first), (_, second), ..] = rows else { return false };
    let numeric = |cell: &String| cell.starts_with(|c: char| c.is_ascii_digit());
    let recurs = |cell: &String| rows[1..].iter().any(|(_, row)| row.iter().take(2).any(|name| name == cell));
    let unlike = first.len() != second.len() || first.iter().zip(second).any(|(a, b)| numeric(b) && !numeric(a));
    unlike && !first.iter().take(2).any(recurs)
}

fn link(row: &Row, columns: &Columns, builder: &mut Builder) -> Result<()> {
    // NetworkX ends each line with the edge's attributes, `{}` if there are none.
    let cell = |at: usize| row.get(at).filter(|cell| !cell.is_empty() && *cell != "{}");
    let (Some(a), Some(b)) = (cell(columns.ends[0]), cell(columns.ends[1])) else {
        bail!("a link needs two nodes, but the line is `{}`", row.join(" "))
    };
    ensure!(b != "[", "this looks like GML, which is not read; save the network as GraphML");
    let mut link = Link::default();
    if let Some(metric) = columns.metric.and_then(cell) {
        link.metric = units::number(metric).context("metric")?;
    }
    if let Some((Some(delay), bare)) = columns.delay.map(|(at, bare)| (cell(at), bare)) {
        link.delay = units::time(delay, bare)?;
    }
    if let Some((Some(bandwidth), bare)) = columns.bandwidth.map(|(at, bare)| (cell(at), bare)) {
        link.bandwidth = Some(units::bandwidth(bandwidth, bare)?);
    }
    let (a, b) = (builder.node(a)?, builder.node(b)?);
    builder.link(a, b, link)
}

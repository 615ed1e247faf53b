//! CAIDA's AS relationships: `provider|customer|-1` and `peer|peer|0`. Each is a plain link, so routes
//! may take paths that BGP's policies would not.

use super::attributes::Graph;
use super::source::Source;
use crate::base::error::{Result, error};
use crate::base::table::{self, Row};

fn is_relationship(row: &Row) -> bool {
    let is_as = |cell: &str| cell.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.') && !cell.is_empty();
    matches!(&row[..], [a, b, kind, rest @ ..] if is_as(a) && is_as(b) && ["-1", "0", "1", "2"].contains(&&**kind) && rest.len() < 2)
}

/// The oldest files have blanks for bars, and then only a -1 tells them from an edge list.
pub fn recognises(text: &str) -> bool {
    let has_bars = table::separator(text) == Some('|');
    let rows: Vec<Row> = table::rows(text).map(|(_, row)| row).take(1000).collect();
    let rows = &rows[usize::from(rows.first().is_some_and(|title| title.len() != 3 && !is_relationship(title)))..];
    rows.iter().all(is_relationship) && rows.iter().any(|row| row[2] == "-1" || (has_bars && row[2] == "0"))
}

pub fn read(source: &Source, graph: &mut Graph) -> Result<()> {
    graph.details.push("every relationship is a plain link".to_owned());
    table::rows(source.text).skip_while(|(_, row)| !is_relationship(row)).try_for_each(|(number, row)| {
        let fault = || Err(error!("expected two AS numbers and their relationship"));
        source.at(number, if is_relationship(&row) { graph.link_names(&row[0], &row[1], &[]) } else { fault() })
    })
}

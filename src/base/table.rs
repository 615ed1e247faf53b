//! Rows of a table whose cells are split by commas, semicolons, tabs, bars or blanks.

use std::borrow::Cow;

use smallvec::SmallVec;

use super::text;

pub type Row<'a> = SmallVec<[Cow<'a, str>; 8]>;

/// What splits the cells; `None` for blanks.
pub type Separator = Option<char>;

/// The rows that hold something, each with its line number. Empty cells keep their place.
pub fn rows(text: &str) -> impl Iterator<Item = (usize, Row<'_>)> {
    // Spreadsheets announce their separator in a first line such as `sep=;`.
    let lines = text::lines(text).filter(|(_, line)| !(line.len() <= 5 && line.starts_with("sep=")));
    let separator = separator(text);
    lines.map(move |(number, line)| (number, cells(line, separator))).filter(|(_, row)| !row.is_empty())
}

/// The separator that most of the first lines hold.
pub fn separator(text: &str) -> Separator {
    let sample: Vec<&str> = text::lines(text).map(|(_, line)| line).take(50).collect();
    // Rocketfuel names hold commas, as in `San+Jose,+CA471`.
    let is_common =
        |&mark: &char| 2 * sample.iter().filter(|line| line.replace(",+", "").contains(mark)).count() > sample.len();
    "\t;|,".chars().find(is_common)
}

/// A line's cells, up to the last that holds something.
pub fn cells(line: &str, separator: Separator) -> Row<'_> {
    let mut row = all_cells(line, separator);
    while row.last().is_some_and(|cell| cell.is_empty()) {
        row.pop();
    }
    row
}

/// A line's cells, with the empty ones at its end.
#[inline]
pub fn all_cells(line: &str, separator: Separator) -> Row<'_> {
    let separator = separator.filter(|&mark| line.contains(mark));
    match separator {
        _ if line.contains('"') => quoted(line, separator),
        Some(mark) => line.split(mark).map(|cell| cell.trim().into()).collect(),
        None => line.split_whitespace().map(Cow::from).collect(),
    }
}

/// Within quotes a separator is text, and so is a doubled quote.
fn quoted(line: &str, separator: Separator) -> Row<'_> {
    let (mut is_quoted, mut is_start, mut has_quotes) = (false, true, false);
    let splits = |c: char| {
        let ends_cell = !is_quoted && separator.map_or(c.is_whitespace(), |mark| c == mark);
        has_quotes = !ends_cell && (has_quotes || (is_start && c == '"'));
        is_quoted ^= has_quotes && c == '"';
        is_start = ends_cell || (is_start && c.is_whitespace());
        ends_cell
    };
    let cells = line.split(splits).map(str::trim).filter(|cell| separator.is_some() || !cell.is_empty());
    let unquote = |cell| match str::strip_prefix(cell, '"').and_then(|cell| cell.strip_suffix('"')).map(str::trim) {
        Some(inner) if inner.contains('"') => inner.replace("\"\"", "\"").into(),
        inner => Cow::from(inner.unwrap_or(cell)),
    };
    cells.map(unquote).collect()
}

pub fn is_number(cell: &str) -> bool {
    cell.parse::<f64>().is_ok_and(f64::is_finite)
}

#[cfg(test)]
mod tests {
    #[test]
    fn quotes_protect_separators_only_at_the_start_of_a_cell() {
        assert_eq!(super::cells(r#"1, "a,""b""",5" disk,,x,,"#, Some(','))[..], ["1", r#"a,"b""#, "5\" disk", "", "x"]);
        assert_eq!(super::cells(r#""New York"   Bern 3"#, None)[..], ["New York", "Bern", "3"]);
    }
}

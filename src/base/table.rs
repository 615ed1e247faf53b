//! Rows of a table whose cells are split by commas, semicolons, tabs or spaces.

use smallvec::SmallVec;

use super::text;

pub type Row = SmallVec<[String; 6]>;

/// The rows that hold something, each with its line number. Empty cells keep their place.
pub fn rows(text: &str) -> impl Iterator<Item = (usize, Row)> {
    // Spreadsheets announce their separator in a first line such as `sep=;`.
    let lines = text::lines(text).filter(|(_, line)| !(line.len() <= 5 && line.starts_with("sep=")));
    let separator = separator(lines.clone().map(|(_, line)| line));
    lines.filter_map(move |(number, line)| {
        let mut row = cells(line, separator);
        while row.last().is_some_and(String::is_empty) {
            row.pop();
        }
        (!row.is_empty()).then_some((number, row))
    })
}

/// The separator that most of the first lines hold; `None` for blanks.
fn separator<'a>(lines: impl Iterator<Item = &'a str>) -> Option<u8> {
    let sample: Vec<&str> = lines.take(50).collect();
    let common = |holds: &dyn Fn(&str) -> bool| 2 * sample.iter().filter(|l| holds(l)).count() > sample.len();
    // Rocketfuel names hold commas, as in `San+Jose,+CA471`.
    let found = b"\t;|,".iter().find(|&&s| common(&|line| line.replace(",+", "").contains(char::from(s))));
    found.copied()
}

fn cells(line: &str, separator: Option<u8>) -> Row {
    let separator = separator.filter(|&s| line.contains(char::from(s)));
    if line.contains('"') {
        let mut reader = csv::ReaderBuilder::new();
        reader.has_headers(false).delimiter(separator.unwrap_or(b' ')).buffer_capacity(256);
        if let Some(Ok(record)) = reader.from_reader(line.as_bytes()).records().next() {
            let cells = record.iter().map(|cell| cell.trim().trim_matches('"').to_owned());
            return cells.filter(|cell| separator.is_some() || !cell.is_empty()).collect();
        }
    }
    match separator {
        Some(separator) => line.split(char::from(separator)).map(|cell| cell.trim().to_owned()).collect(),
        None => line.split_whitespace().map(str::to_owned).collect(),
    }
}

/// The column whose heading is one of `names`, and the unit that follows the name, as in
/// `delay (ms)` or `delay_ms`.
pub fn column<'a>(headings: &'a [String], names: &[&str]) -> Option<(usize, &'a str)> {
    names.iter().find_map(|name| {
        headings.iter().enumerate().find_map(|(at, heading)| {
            let (head, rest) = heading.split_at_checked(name.len())?;
            let whole_word = !rest.starts_with(char::is_alphanumeric);
            let unit = rest.trim_matches(|c: char| !c.is_alphanumeric());
            (head.eq_ignore_ascii_case(name) && whole_word).then_some((at, unit))
        })
    })
}

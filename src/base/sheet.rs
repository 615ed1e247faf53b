//! Rows of cells, as aligned text or as CSV.

use serde_json::Value;

use super::error::{Context, Result};

#[derive(Clone, Default)]
pub struct Table {
    pub headings: Vec<String>,
    pub rows: Vec<Vec<Value>>,
}

/// A cell without JSON's quotes.
pub fn plain(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Null => String::new(),
        other => other.to_string(),
    }
}

impl Table {
    pub fn new(headings: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { headings: headings.into_iter().map(Into::into).collect(), rows: Vec::new() }
    }

    /// The first column is aligned to the left, and the others to the right.
    pub fn text(&self) -> String {
        let cells = |row: &Vec<Value>| row.iter().map(|cell| plain(cell).replace(char::is_control, " ")).collect();
        let lines: Vec<Vec<String>> =
            std::iter::once(self.headings.clone()).chain(self.rows.iter().map(cells)).collect();
        let width = |column: usize| lines.iter().map(|line| line[column].chars().count()).max().unwrap_or(0).min(200);
        let widths: Vec<usize> = (0..self.headings.len()).map(width).collect();
        let pad = |(column, cell): (usize, &String)| match (column, widths[column]) {
            (0, width) => format!("{cell:<width$}"),
            (_, width) => format!("  {cell:>width$}"),
        };
        lines.iter().map(|line| line.iter().enumerate().map(pad).collect::<String>() + "\n").collect()
    }

    /// Text that a spreadsheet would run as a formula gets an apostrophe in front.
    pub fn csv(&self) -> Result<String> {
        let cell = |value: &Value| match value {
            Value::String(text) if text.starts_with(['=', '+', '-', '@', '\t', '\r']) => format!("'{text}"),
            // R reads only these spellings as logical, and pandas reads them too.
            Value::Bool(flag) => flag.to_string().to_uppercase(),
            other => plain(other),
        };
        let mut writer = csv::Writer::from_writer(Vec::new());
        writer.write_record(&self.headings).context("CSV")?;
        self.rows.iter().try_for_each(|row| writer.write_record(row.iter().map(cell))).context("CSV")?;
        String::from_utf8(writer.into_inner().context("CSV")?).context("CSV")
    }
}

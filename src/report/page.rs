//! The page: one file, with no script and nothing to fetch.

use std::fmt::Write;

use super::canvas::Canvas;
use crate::base::sheet::{Table, plain};
use crate::base::text::escape;

/// A figure and a table have the name of their file.
pub enum Item {
    Figure(String, Canvas),
    Table(String, Table),
    /// Sentences, which have no file.
    List(Vec<String>),
}

pub struct Section {
    pub title: String,
    pub note: String,
    pub items: Vec<Item>,
}

const STYLE: &str = "\
body { font: 15px/1.45 system-ui, sans-serif; color: #222; max-width: 76rem; margin: 2rem auto; padding: 0 1rem }
h2 { margin-top: 2.2rem; font-size: 1.15rem; border-bottom: 1px solid #ddd }
p { color: #555; max-width: 60rem; margin: .4rem 0 }
.items { display: grid; gap: 1rem; grid-template-columns: repeat(auto-fill, minmax(min(23rem, 100%), 1fr)) }
svg { width: 100%; height: auto }
ul { grid-column: 1 / -1; margin: 0; padding-left: 1.2rem; max-width: 60rem }
.table { grid-column: 1 / -1; overflow-x: auto }
table { border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { text-align: left; vertical-align: top; padding: .3rem .7rem; border-bottom: 1px solid #e4e4e4 }
.short { white-space: nowrap }";

pub fn html(title: &str, sections: &[Section]) -> String {
    let title = escape(title);
    let mut page = format!(
        "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width\">\n\
         <title>{title}</title>\n<style>\n{STYLE}\n</style>\n<h1>{title}</h1>\n"
    );
    for section in sections
        .iter()
        .filter(|section| section.items.iter().any(|item| !matches!(item, Item::List(lines) if lines.is_empty())))
    {
        let _ = writeln!(
            page,
            "<h2>{}</h2>\n<p>{}</p>\n<div class=\"items\">",
            escape(&section.title),
            escape(&section.note)
        );
        for item in &section.items {
            let _ = match item {
                Item::Figure(_, canvas) => writeln!(page, "<div>{}</div>", canvas.svg()),
                Item::List(lines) => {
                    let lines: String = lines.iter().map(|line| format!("<li>{}</li>\n", escape(line))).collect();
                    writeln!(page, "<ul>\n{lines}</ul>")
                }
                Item::Table(_, table) => writeln!(page, "<div class=\"table\"><table>\n{}</table></div>", rows(table)),
            };
        }
        page.push_str("</div>\n");
    }
    page + &format!("<p>Made by ndncache {}.</p>\n</html>\n", env!("CARGO_PKG_VERSION"))
}

fn rows(table: &Table) -> String {
    let cell = |tag: &str, text: &str| {
        format!("<{tag}{}>{}</{tag}>", if text.len() < 24 { " class=\"short\"" } else { "" }, escape(text))
    };
    let headings: String = table.headings.iter().map(|heading| cell("th", heading)).collect();
    let body = table.rows.iter().map(|row| row.iter().map(|value| cell("td", &plain(value))).collect::<String>());
    std::iter::once(headings).chain(body).map(|cells| format!("<tr>{cells}</tr>\n")).collect()
}

/// The tables alone, to paste elsewhere.
pub fn markdown(sections: &[Section]) -> String {
    let safe = |text: &str| text.replace(char::is_control, " ").replace('|', "\\|").replace('<', "&lt;");
    let line = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
    let mut text = String::new();
    for section in sections {
        for item in &section.items {
            let Item::Table(_, table) = item else { continue };
            let _ = write!(
                text,
                "## {}\n\n{}",
                safe(&section.title),
                line(table.headings.iter().map(|heading| safe(heading)).collect())
            );
            text += &format!("|{}\n", "---|".repeat(table.headings.len()));
            text.extend(table.rows.iter().map(|row| line(row.iter().map(|cell| safe(&plain(cell))).collect())));
            text.push('\n');
        }
    }
    text
}

//! Telling the layout of a text from its first lines. What could be read in two ways is refused.

use super::clock::{self, Clock};
use super::columns;
use super::layout::{Column, Format, Layout, Role};
use super::split::split;
use crate::base::error::{Context, Result, bail, ensure, error};
use crate::base::heading;
use crate::base::table::{self, Row, is_number};
use crate::topology::Topology;

/// The lines that are looked at.
const SAMPLE: usize = 2000;
/// Headings, or the first request, come within so many lines.
const PREAMBLE: usize = 8;

/// The formats that have fixed columns and a shape of their own.
const SHAPED: [(Format, &str); 4] = [
    (Format::CommonLog, "host=client ident user date=time method=method url=object status bytes=size"),
    (Format::Squid, "time=time elapsed client=client code bytes=size method=method url=object"),
    (Format::Wikibench, "counter time=time url=object flag=method"),
    (Format::MovieLens, "user=user movie=object rating timestamp=time"),
];
const WEBCACHESIM: &str = "time=time id=object size=size";

/// What the user has said, and the start of the text.
pub struct Evidence<'a> {
    pub format: Option<Format>,
    pub columns: Option<&'a str>,
    pub topology: Option<&'a Topology>,
    pub text: &'a str,
}

/// The rows after the preamble.
struct Sample<'a>(Vec<Row<'a>>);

impl Sample<'_> {
    fn values(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.0.iter().filter_map(move |row| row.get(column)).map(|cell| &**cell).filter(|cell| !cell.is_empty())
    }

    /// Whether there are values, and over half of them pass. A fault in the rest gets its own message later.
    fn mostly(&self, column: usize, test: impl Fn(&str) -> bool) -> bool {
        2 * self.values(column).filter(|value| test(value)).count() > self.values(column).count()
    }

    fn never_falls(&self, column: usize) -> bool {
        self.values(column).filter_map(|value| value.parse::<f64>().ok()).is_sorted()
    }

    fn width(&self) -> usize {
        self.0.iter().map(Row::len).max().unwrap_or(0)
    }
}

/// How many cells are the heading of a role.
fn known(row: &Row) -> usize {
    row.iter().filter(|cell| columns::is_heading(cell)).count()
}

impl Evidence<'_> {
    pub fn layout(&self) -> Result<Layout> {
        ensure!(self.lines().next().is_some(), "the trace holds no request");
        ensure!(
            !self.text.trim_start().starts_with(['{', '<']),
            "JSON and XML are not read as traces; write the requests as CSV"
        );
        let (mut layout, is_headed) = match self.shaped() {
            Some(layout) => (layout, false),
            None => self.table()?,
        };
        let sample = self.sample(&layout);
        let settled = self.columns.map_or(Ok(Vec::new()), |choice| columns::choose(&mut layout.columns, choice))?;
        if is_headed {
            columns::by_heading(&mut layout.columns, &settled)?;
            self.doubt_the_ignored(&layout, &sample, &settled)?;
        }
        let names = layout.columns.iter().map(|column| column.name.as_str()).collect::<Vec<_>>().join(", ");
        ensure!(
            layout.place(Role::Object).is_some(),
            "none of the columns ({names}) is known to be the object; name it, as in --trace-columns object=2"
        );
        // A date is the time, unless it only completes a time of day.
        if let Some(date) = layout.place(Role::Date) {
            layout.columns[date].role = match layout.place(Role::Time) {
                None => Role::Time,
                Some(time) if sample.mostly(time, |value| value.contains(':') && !clock::is_absolute(value)) => {
                    Role::Date
                }
                Some(_) => Role::Ignored,
            };
        }
        let clock =
            |at: usize| Clock::of(&layout.columns[at].unit, sample.values(layout.place(Role::Date).unwrap_or(at)));
        layout.clock = layout.place(Role::Time).map(clock).transpose().context("time")?;
        Ok(layout)
    }

    fn lines(&self) -> impl Iterator<Item = (usize, &str)> {
        crate::base::text::lines(self.text)
            .filter(|(_, line)| !(line.len() <= 5 && line.starts_with("sep=")))
            .take(SAMPLE)
    }

    fn sample(&self, layout: &Layout) -> Sample<'_> {
        let lines = self.lines().filter(|(number, _)| *number > layout.preamble);
        Sample(lines.filter_map(|(_, line)| split(layout, line)).filter(|row| !row.is_empty()).collect())
    }

    /// A format that at least half of the lines have the shape of.
    fn shaped(&self) -> Option<Layout> {
        let mut layouts = SHAPED.into_iter().map(|(format, columns)| Layout::fixed(format, columns));
        layouts.find_map(|layout| {
            let fitting: Vec<usize> =
                self.lines().filter(|(_, line)| split(&layout, line).is_some()).map(|line| line.0).collect();
            // A MovieLens file with headings is a table like any other.
            let is_named = self.format == Some(layout.format) && layout.format.is_log();
            let is_detected =
                self.format.is_none_or(|named| named == layout.format) && 2 * fitting.len() >= self.lines().count();
            let has_title =
                self.lines().nth(1).zip(fitting.first()).is_some_and(|((second, _), &first)| second == first);
            let is_headed =
                has_title && !layout.format.is_log() && self.headings(table::separator(self.text)).is_some();
            (is_named || (is_detected && !is_headed))
                .then(|| Layout { preamble: if has_title { fitting[0] - 1 } else { 0 }, ..layout })
        })
    }

    /// The line of the headings, and the headings. They may be in a comment just above the requests.
    fn headings(&self, separator: table::Separator) -> Option<(usize, Row<'_>)> {
        // A spreadsheet writes empty headings over the notes beside a table.
        let cells = |line| {
            Some(table::all_cells(line, separator))
                .filter(|row| known(row) > 1)
                .unwrap_or_else(|| table::cells(line, separator))
        };
        let rows: Vec<_> = self.lines().take(PREAMBLE).map(|(number, line)| (number, cells(line))).collect();
        let commented = self
            .text
            .lines()
            .zip(1..rows.first()?.0)
            .filter_map(|(line, number)| Some((number, line.trim().strip_prefix('#')?)));
        let commented = commented
            .last()
            .map(|(number, line)| (number, table::cells(line.trim_start_matches("Fields:").trim(), separator)));
        let has_value = |row: &Row| row.iter().any(|cell| cell.starts_with(|c: char| c.is_ascii_digit()));
        let width = rows.iter().find(|(_, row)| has_value(row)).or(rows.last())?.1.len();
        let commented = commented.filter(|(_, row)| row.len() == width && known(row) > 1 && has_value(&rows[0].1));
        // Of a title and the headings below it, the headings are the nearer to the requests.
        let mut words = rows.iter().take_while(|(_, row)| !has_value(row));
        let fits = |(_, row): &&(usize, Row)| {
            row.len() >= width && (known(row) > 0 || (row.len() > 1 && rows.iter().any(|row| has_value(&row.1))))
        };
        let is_plain_list = width == 1 && separator.is_none();
        let found = if is_plain_list {
            words.find(|(_, row)| row.len() == 1 && known(row) == 1)
        } else {
            words.filter(fits).max_by_key(|(_, row)| known(row))
        };
        found.cloned().or(commented)
    }

    /// The layout of a table, and whether it has headings.
    fn table(&self) -> Result<(Layout, bool)> {
        let is_name =
            |line: &str| (line.starts_with('/') || line.contains("://")) && !line.contains(char::is_whitespace);
        let separator = table::separator(self.text);
        let counts: Vec<usize> = self.lines().map(|(_, line)| table::cells(line, separator).len()).collect();
        // Names may hold commas, but not all as many.
        let has_names = self.lines().all(|(_, line)| is_name(line) && !line.starts_with(|c: char| c.is_ascii_digit()))
            && counts.contains(&1);
        let list = |preamble| Layout { preamble, ..Layout::fixed(Format::List, "name=object") };
        if self.format == Some(Format::List) || (self.format.is_none() && has_names) {
            return Ok((
                list(self.headings(None).filter(|(_, row)| row.len() == 1).map_or(0, |(line, _)| line)),
                false,
            ));
        }
        let mut layout = Layout { separator, ..Layout::fixed(Format::Delimited, "") };
        if let Some((line, headings)) = self.headings(separator) {
            layout.columns = headings.iter().map(|heading| Column::new(heading, Role::Ignored)).collect();
            let has = |name: &str| headings.iter().any(|heading| heading == name);
            let format = [("relative_unix", Format::Wikimedia), ("movieId", Format::MovieLens)]
                .into_iter()
                .find(|known| has(known.0));
            return Ok((
                Layout { preamble: line, format: format.map_or(Format::Delimited, |known| known.1), ..layout },
                true,
            ));
        }
        ensure!(
            self.format != Some(Format::Wikimedia),
            "Wikimedia's files start with their headings, and this one does not"
        );
        let is_request = |line: &str| {
            line.starts_with(|c: char| c.is_ascii_digit())
                || table::cells(line, separator).len() == counts[counts.len() - 1]
        };
        layout.preamble =
            self.lines().take(PREAMBLE).find(|(_, line)| is_request(line)).map_or(0, |(number, _)| number - 1);
        let sample = self.sample(&layout);
        let (format, roles) = match (self.columns, self.format) {
            (_, Some(Format::Webcachesim)) => (Format::Webcachesim, WEBCACHESIM),
            (_, Some(Format::MovieLens)) => SHAPED[3],
            (Some(_), _) => (Format::Delimited, "1"),
            _ if sample.width() == 1 => return Ok((list(layout.preamble), false)),
            _ => self.doubt_the_title(&layout, &sample).and_then(|()| self.by_values(&sample))?,
        };
        let mut columns = Layout::fixed(format, roles).columns;
        columns.extend((columns.len()..sample.width()).map(|at| Column::new(&(at + 1).to_string(), Role::Ignored)));
        Ok((Layout { format, columns, ..layout }, false))
    }

    /// Refuses to pass over headings that are fewer than the columns, as R writes them above its row names.
    fn doubt_the_title(&self, layout: &Layout, sample: &Sample) -> Result<()> {
        for (number, line) in self.lines().take_while(|(number, _)| *number <= layout.preamble) {
            let row = table::cells(line, layout.separator);
            ensure!(
                2 * known(&row) < row.len().max(2),
                "line {number} has {} headings ({}), and the rows have {} columns; \
                 name each column's role, as in --trace-columns -,time,object or time,object,-",
                row.len(),
                row.join(", "),
                sample.width()
            );
        }
        Ok(())
    }

    /// The columns of a table without headings.
    fn by_values(&self, sample: &Sample) -> Result<(Format, &'static str)> {
        let is_numeric = |column| sample.mostly(column, is_number);
        let is_node = |value: &str| self.topology.is_some_and(|topology| topology.find(value).is_some());
        let is_address = |value: &str| value.parse::<std::net::IpAddr>().is_ok();
        let is_size = |value: &str| crate::base::units::bytes(value).is_ok();
        let has_fraction = sample.values(0).any(|value| !value.bytes().all(|byte| byte.is_ascii_digit()));
        let starts_with_time = sample
            .values(0)
            .next()
            .is_some_and(|first| Clock::Numbers(1).read(first).is_ok() || clock::is_absolute(first));
        let is_surely_time = has_fraction || sample.never_falls(0) || sample.mostly(0, clock::is_absolute);
        let has_askers = !is_numeric(1) && (sample.values(1).any(is_node) || sample.mostly(1, is_address));
        let has_paths = |column| sample.mostly(column, |value| value.contains('/'));
        let readings = match sample.width() {
            _ if !starts_with_time => {
                "the first column is no time; name each column's role, as in --trace-columns object,-,time"
            }
            2 if is_surely_time || !is_numeric(1) => return Ok((Format::Delimited, "1=time 2=object")),
            2 => "it could be --trace-columns time,object or object,size or user,object",
            3.. if is_numeric(1) && sample.mostly(1, is_node) => {
                "the second column could name nodes or objects: it could be --trace-columns time,node,object or time,object,size"
            }
            3.. if is_surely_time && (1..sample.width()).all(is_numeric) => {
                return Ok((Format::Webcachesim, WEBCACHESIM));
            }
            3 if has_askers || (!has_paths(1) && has_paths(2)) => {
                return Ok((Format::Delimited, "1=time 2=client 3=object"));
            }
            3 if has_paths(1) && sample.mostly(2, is_size) => return Ok((Format::Delimited, "1=time 2=object 3=size")),
            4.. if (has_askers || (!has_paths(1) && has_paths(2))) && sample.mostly(3, is_size) => {
                return Ok((Format::Delimited, "1=time 2=client 3=object 4=size"));
            }
            3 => "it could be --trace-columns time,client,object or time,object,size",
            _ => "name each column's role, as in --trace-columns time,client,object,size or time,object,-,size",
        };
        Err(error!("the trace has no headings, and its values do not tell its columns: {readings}"))
    }

    /// Refuses to ignore a column that looks like what the layout lacks.
    fn doubt_the_ignored(&self, layout: &Layout, sample: &Sample, settled: &[Role]) -> Result<()> {
        let lacks = |role: Role| layout.place(role).is_none() && !settled.contains(&role);
        let is_node =
            |value: &str| !is_number(value) && self.topology.is_some_and(|topology| topology.find(value).is_some());
        let has_no_time = lacks(Role::Time) && lacks(Role::Date);
        for (at, Column { name, .. }) in
            layout.columns.iter().enumerate().filter(|(_, column)| column.role == Role::Ignored)
        {
            let is_numeric = sample.mostly(at, is_number);
            let rises = is_numeric && sample.never_falls(at) && sample.values(at).any(|value| value.contains('.'));
            let role = if has_no_time
                && (heading::mentions(name, "time timestamp date when")
                    || rises
                    || sample.mostly(at, clock::is_absolute))
            {
                "time"
            } else if lacks(Role::Size) && is_numeric && heading::mentions(name, "size bytes") {
                "size"
            } else if lacks(Role::Node) && layout.place(Role::Client).is_none() && sample.mostly(at, is_node) {
                "node"
            } else if has_no_time
                && is_numeric
                && heading::mentions(name, "count counts requests views hits frequency popularity")
            {
                bail!(
                    "`{name}` looks like a number of requests, but a trace has a row for each; to play each row once, give --trace-columns time=none"
                )
            } else {
                continue;
            };
            bail!(
                "`{name}` could be the {role}; say so with --trace-columns '{role}={name}', or ignore it with {role}=none"
            );
        }
        Ok(())
    }
}

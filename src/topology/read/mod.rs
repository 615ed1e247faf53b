//! Topology files. The format is told from the text, not from the file's name.

mod annotated;
mod brite;
mod edges;
mod graphml;
mod rocketfuel;

use super::{Builder, Topology};
use crate::base::error::{Context, Error, Result, ensure, error};
use crate::base::text;

/// Reads `text`, which came from the file called `file`.
pub fn parse(text: &str, file: &str) -> Result<Topology> {
    ensure!(text::lines(text).next().is_some(), "{file}: the file holds no topology");
    let any_line = |test: fn(&str) -> bool| text::lines(text).any(|(_, line)| test(line));
    let reader = if text.trim_start().starts_with('<') || text.contains("<graphml") {
        graphml::read
    } else if any_line(annotated::is_heading) {
        annotated::read
    } else if any_line(brite::is_heading) {
        brite::read
    } else if any_line(rocketfuel::is_router) {
        rocketfuel::read
    } else {
        edges::read
    };
    let mut builder = Builder::default();
    reader(&Source { text, file }, &mut builder)?;
    builder.finish().context(file)
}

struct Source<'a> {
    text: &'a str,
    file: &'a str,
}

impl Source<'_> {
    /// Puts the file and line in front of a fault.
    fn at<T>(&self, line: usize, result: Result<T>) -> Result<T> {
        result.map_err(|cause| error!("{}:{line}: {cause}", self.file))
    }

    fn fault(&self, cause: &str) -> Error {
        error!("{}: {cause}", self.file)
    }
}

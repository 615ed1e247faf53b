//! Request traces. A file is read once, into a [`Trace`], which each run then replays.
//!
//! `detect` finds a text's `layout`, with the help of `columns`. `lines` and `oracle` turn the file
//! into requests, `collect` numbers and counts them, and `spool` keeps them out of memory.

mod clock;
mod collect;
mod columns;
mod detect;
mod layout;
mod lines;
mod oracle;
mod replay;
mod split;
mod spool;
mod summary;
#[cfg(test)]
mod tests;

use self::collect::Collector;
pub use self::collect::Trace;
use self::layout::Format;
pub use self::replay::{Player, Replay};
use crate::base::error::{Context, Result, ensure};
use crate::base::input::{self, Input};
use crate::base::limits;
use crate::topology::Topology;

/// What the user has said of a trace, and the network that it is for.
#[derive(Clone, Copy, Default)]
pub struct Options<'a> {
    pub format: Option<&'a str>,
    pub columns: Option<&'a str>,
    pub topology: Option<&'a Topology>,
    /// Requests without a client are dealt out to so many in turn.
    pub turns: usize,
}

impl Trace {
    pub fn open(file: &str, options: Options) -> Result<Self> {
        Self::read(input::open(file.as_ref(), limits::TRACE_BYTES)?, file, options)
    }

    /// Reads the unpacked bytes of `file`.
    pub fn read(mut input: Input, file: &str, options: Options) -> Result<Self> {
        let format = options.format.map(Format::find).transpose()?;
        let start = input::peek(&mut input, oracle::SAMPLE).context(file)?;
        let mut collector = Collector::new(options.turns);
        let layout = if format.map_or_else(|| oracle::recognises(&start), |format| format == Format::OracleGeneral) {
            ensure!(options.columns.is_none(), "{file}: a binary trace has no columns to choose");
            oracle::read(input, &mut collector).context(file)?
        } else {
            lines::read(input, file, format, options.columns, options.topology, &mut collector)?
        };
        collector.finish(layout).context(file)
    }
}

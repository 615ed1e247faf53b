//! The one place where users' files become text, and where text is made safe to show.

use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::error::{Context, Result, ensure};

/// Cells that only look like comments. Taken as such, their rows would be lost without a word.
const SPREADSHEET_ERRORS: [&str; 7] = ["#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"];

/// Reads a text file of at most `limit` bytes, however it was saved.
pub fn read(path: &Path, limit: u64) -> Result<String> {
    decode(&read_bytes(path, limit)?).context(path.display())
}

pub fn read_bytes(path: &Path, limit: u64) -> Result<Vec<u8>> {
    let place = format!("cannot read {}", path.display());
    let file = std::fs::File::open(path).context(&place)?;
    let mut size = file.metadata().context(&place)?.len();
    let mut bytes = Vec::new();
    if size <= limit {
        size = file.take(limit + 1).read_to_end(&mut bytes).context(&place)? as u64;
    }
    ensure!(size <= limit, "{} is over the limit of {} MiB", path.display(), limit >> 20);
    Ok(bytes)
}

/// Decodes UTF-8, UTF-16 or Latin-1, and ends every line with `\n`.
pub fn decode(bytes: &[u8]) -> Result<String> {
    ensure!(!bytes.starts_with(&[0x1f, 0x8b]), "this file is compressed; unpack it first");
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or(match bytes {
        [_, 0, _, 0, ..] => (UTF_16LE, 0),
        [0, _, 0, _, ..] => (UTF_16BE, 0),
        _ => (UTF_8, 0),
    });
    let (mut text, has_faults) = encoding.decode_without_bom_handling(&bytes[mark..]);
    if has_faults && encoding == UTF_8 {
        // Only the bytes that are not UTF-8, so that a file which mixes the two keeps all its names.
        let latin = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
        text = bytes[mark..]
            .utf8_chunks()
            .flat_map(|chunk| [chunk.valid().into(), latin(chunk.invalid())])
            .collect::<String>()
            .into();
    }
    ensure!(!text.contains('\0'), "this is not a text file");
    // DOS ends a file with Ctrl-Z.
    let text = text.trim_end_matches('\u{1a}');
    Ok(text.replace("\r\n", "\n").replace('\r', "\n").replace('\u{a0}', " "))
}

/// The lines that say something, numbered from 1, trimmed and without `#` comments.
pub fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    text.lines().zip(1..).filter_map(|(line, number)| {
        let starts_word = |&(at, _): &(usize, &str)| at == 0 || line[..at].ends_with(char::is_whitespace);
        let is_value = |&(at, _): &(usize, &str)| SPREADSHEET_ERRORS.iter().any(|error| line[at..].starts_with(error));
        let comment = line.match_indices('#').find(|mark| starts_word(mark) && !is_value(mark));
        let end = comment.map_or(line.len(), |(at, _)| at);
        let line = line[..end].trim();
        (!line.is_empty()).then_some((number, line))
    })
}

/// Escapes a user's text for HTML or SVG.
#[cfg(feature = "cli")]
pub fn escape(text: &str) -> String {
    let text = text.replace(char::is_control, " ").replace('&', "&amp;");
    text.replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;").replace('\'', "&#39;")
}

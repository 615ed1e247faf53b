//! Writing files so that a crash or a full disk never leaves half of one.

use std::fs::File;
use std::io::Write;
use std::path::Path;

use super::error::{Context, Result};

pub fn create_folder(path: &Path) -> Result<()> {
    std::fs::create_dir_all(path).context(format_args!("cannot create the folder {}", path.display()))
}

/// Replaces `path` in one step, once all of `bytes` is on the disk.
pub fn write(path: &Path, bytes: impl AsRef<[u8]>) -> Result<()> {
    let attempt = || -> std::io::Result<()> {
        let mut builder = tempfile::Builder::new();
        // Opened as any file is, so that it gets the usual permissions.
        let open = |path: &Path| File::options().write(true).create_new(true).open(path);
        let mut file = builder.prefix(".partial-").make_in(path.parent().unwrap_or(Path::new(".")), open)?;
        file.write_all(bytes.as_ref())?;
        file.as_file().sync_data()?;
        file.persist(path).map(drop).map_err(|failure| failure.error)
    };
    attempt().context(format_args!("cannot write {}", path.display()))
}

/// Waits until no other process works in `folder`. The lock lasts as long as the result.
pub fn lock(folder: &Path) -> Result<File> {
    create_folder(folder)?;
    let path = folder.join(".lock");
    let file = File::create(&path).context(format_args!("cannot write {}", path.display()))?;
    file.lock().context(format_args!("cannot lock {}", path.display()))?;
    Ok(file)
}

/// Quotes a word for a POSIX shell.
pub fn quoted(word: &str) -> String {
    let is_plain = !word.is_empty() && word.chars().all(|c| c.is_alphanumeric() || "/._-+=,:".contains(c));
    if is_plain { word.to_owned() } else { format!("'{}'", word.replace('\'', r"'\''")) }
}

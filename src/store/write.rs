//! Writes a file so that it is either whole or as it was.

use std::io::{self, Write};
use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Existing {
    Replace,
    /// Fail with `AlreadyExists`.
    Keep,
}

pub fn write_atomically(path: &Path, text: &str, existing: Existing) -> io::Result<()> {
    let old = path.metadata().ok();
    // A device or a pipe is written to, and a link is followed; neither is replaced.
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return std::fs::write(path, text);
    }
    let path = path.canonicalize().unwrap_or_else(|_| path.into());
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    folder.metadata()?;
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(
        old.map_or(std::os::unix::fs::PermissionsExt::from_mode(0o666), |old| old.permissions()),
    );
    let mut file = builder.prefix(".germane-").tempfile_in(folder)?;
    file.write_all(text.as_bytes())?;
    file.as_file().sync_data()?;
    let written =
        if existing == Existing::Replace { file.persist(&path) } else { file.persist_noclobber(&path) };
    written.map(drop).map_err(|failure| failure.error)
}

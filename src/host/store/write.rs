//! Writes a file so that it is either whole or as it was, and keeps its mode, its owner and its
//! links.
//!
//! The text goes into a *draft*, a hidden file in the same folder, which is then renamed over the
//! old file in one step. Where a rename is impossible, or would change the owner or separate the
//! file from its other hard links, the file is overwritten in place.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Seek, SeekFrom, Write};
use std::path::Path;

use tempfile::NamedTempFile;

use super::destination::{WriteDestination, folder_of};

/// What to do if the file exists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Existing {
    Replace,
    /// Fail with `AlreadyExists`.
    Keep,
}

/// Writes a text to a path, following symbolic links. A device or a pipe is simply written to.
pub fn write_atomically(path: &Path, text: &str, existing: Existing) -> io::Result<()> {
    let path = match WriteDestination::of(path)? {
        WriteDestination::Stream(mut stream) => return stream.write_all(text.as_bytes()),
        WriteDestination::File(path) => path,
    };
    if !path.try_exists()? {
        create(&path, text, existing)?;
    } else if existing == Existing::Replace {
        replace(&path, text)?;
    } else {
        return Err(ErrorKind::AlreadyExists.into());
    }
    // Some systems cannot sync a folder, and the file is in place either way.
    if let Ok(folder) = File::open(folder_of(&path)) {
        _ = folder.sync_all();
    }
    Ok(())
}

/// Writes a file that did not exist a moment ago. `existing` says what to do if it does by now.
fn create(path: &Path, text: &str, existing: Existing) -> io::Result<()> {
    // Everyone may read and write, as far as the umask allows, as for any new file.
    let draft = draft_beside(path, text, 0o666)?;
    match existing {
        Existing::Replace => draft.persist(path)?,
        Existing::Keep => draft.persist_noclobber(path)?,
    };
    Ok(())
}

/// Replaces a file that exists.
fn replace(path: &Path, text: &str) -> io::Result<()> {
    // A rename alone would replace even a file that is protected from writing.
    let old = File::options().write(true).open(path)?.metadata()?;
    // The draft is private until it gets the old file's mode.
    let draft = match draft_beside(path, text, 0o600) {
        Ok(draft) => draft,
        Err(error) if error.kind() == ErrorKind::PermissionDenied => return overwrite(path, text),
        Err(error) => return Err(error),
    };
    if !take_on_identity(draft.as_file(), &old) {
        // The draft stays until this is done, so that a crash leaves one whole copy.
        return overwrite(path, text);
    }
    match draft.persist(path) {
        Ok(_) => Ok(()),
        // The file is a mount point, as one that is shared with a container is.
        Err(failure) if failure.error.kind() == ErrorKind::ResourceBusy => overwrite(path, text),
        Err(failure) => Err(failure.error),
    }
}

/// Makes a draft with the whole text and the Unix `mode`. It is removed when it is dropped.
fn draft_beside(
    path: &Path,
    text: &str,
    #[cfg_attr(not(unix), allow(unused))] mode: u32,
) -> io::Result<NamedTempFile> {
    let folder = folder_of(path);
    // Without this, the error for a missing folder would name the draft.
    folder.metadata()?;
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(mode));
    let mut draft = builder.prefix(".germane-").tempfile_in(folder)?;
    draft.as_file_mut().write_all(text.as_bytes())?;
    draft.as_file().sync_data()?;
    Ok(draft)
}

/// Gives the draft the old file's owner and mode. Returns whether it can now take that file's
/// place.
#[cfg(unix)]
fn take_on_identity(draft: &File, old: &fs::Metadata) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};

    let has_other_names = old.nlink() > 1;
    !has_other_names
        && fchown(draft, Some(old.uid()), Some(old.gid())).is_ok()
        && draft.set_permissions(old.permissions()).is_ok()
}

#[cfg(not(unix))]
fn take_on_identity(_draft: &File, _old: &fs::Metadata) -> bool {
    true
}

/// Writes into the file itself. It grows first, so that a full disk leaves the old text as it was.
fn overwrite(path: &Path, text: &str) -> io::Result<()> {
    let mut file = File::options().write(true).open(path)?;
    let old_length = file.seek(SeekFrom::End(0))?;
    // `start` will cover the old text, and `rest` goes beyond its end.
    let (start, rest) = text.as_bytes().split_at(old_length.min(text.len() as u64) as usize);
    if let Err(error) = file.write_all(rest) {
        _ = file.set_len(old_length);
        return Err(error);
    }
    file.rewind()?;
    file.write_all(start)?;
    file.set_len(text.len() as u64)?;
    file.sync_all()
}

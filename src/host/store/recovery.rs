//! Copies of unsaved proofs, which outlive a quit, a kill or a closed terminal.
//!
//! Each copy has a lock file beside it, which the process that owns the copy keeps locked. The
//! system drops the lock when that process ends, however it ends. So a copy whose lock can be taken
//! has been left behind, and is offered to the user again.

use std::cmp::Reverse;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use super::{Existing, Home, write_atomically};

/// The ownership of one copy. If a `RecoveryFile` is dropped, its copy stays for the next run.
#[derive(Debug)]
pub struct RecoveryFile {
    /// The lock file, which is locked for as long as it is open.
    lock: File,
    /// The copy has the same path, with the ending `json`.
    lock_path: PathBuf,
}

impl RecoveryFile {
    /// Reserves a new name for a copy. The copy itself is written by `store`.
    pub fn new(home: &Home) -> io::Result<Self> {
        let file = tempfile::Builder::new()
            .prefix("proof-")
            .suffix(".lock")
            .tempfile_in(home.unsaved_folder()?)?;
        let (lock, lock_path) = file.keep()?;
        lock.lock()?;
        Ok(Self { lock, lock_path })
    }

    pub fn store(&self, text: &str) -> io::Result<()> {
        write_atomically(&self.lock_path.with_extension("json"), text, Existing::Replace)
    }

    /// Removes the copy and its lock. If that fails, the copy is merely offered again.
    pub fn discard(self) {
        _ = fs::remove_file(self.lock_path.with_extension("json"));
        drop(self.lock);
        _ = fs::remove_file(self.lock_path);
    }

    /// Takes over every copy without an owner, newest first, with its text. The text is JSON, a
    /// Fitch proof or a countermodel; the file's name ends in `.json` whichever it is.
    pub fn claim_all(home: &Home) -> Vec<(Self, String)> {
        let Ok(entries) = home.unsaved_folder().and_then(fs::read_dir) else { return Vec::new() };
        let mut paths: Vec<_> = entries.flatten().map(|entry| entry.path()).collect();
        paths.retain(|path| path.extension().is_some_and(|ending| ending == "json"));
        paths.sort_by_cached_key(|path| {
            Reverse(path.metadata().and_then(|file| file.modified()).ok())
        });
        paths.iter().filter_map(|path| Self::claim(path)).collect()
    }

    /// Takes over one copy. Returns `None` if a running process owns it, or it cannot be read.
    fn claim(path: &Path) -> Option<(Self, String)> {
        let lock_path = path.with_extension("lock");
        let lock = open_lock(&lock_path).ok()?;
        lock.try_lock().ok()?;
        Some((Self { lock, lock_path }, fs::read_to_string(path).ok()?))
    }
}

/// Opens or creates a lock file. Windows locks only a file that is open for reading or writing, and
/// appending counts as neither.
fn open_lock(path: &Path) -> io::Result<File> {
    File::options().read(true).write(true).create(true).truncate(false).open(path)
}

#[cfg(test)]
mod tests {
    use std::io::Read;

    use super::*;

    #[test]
    fn a_copy_is_claimed_once_and_with_the_access_that_windows_asks_for() {
        let folder = tempfile::tempdir().unwrap();
        let home = Home::within(folder.path());
        fs::write(home.unsaved_folder().unwrap().join("proof-1.json"), "{}").unwrap();
        let mut claimed = RecoveryFile::claim_all(&home);
        assert_eq!(claimed[0].1, "{}");
        assert!(claimed[0].0.lock.read_to_end(&mut Vec::new()).is_ok());
        assert!(RecoveryFile::claim_all(&home).is_empty());
    }
}

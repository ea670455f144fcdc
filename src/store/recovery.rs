//! Copies of unsaved proofs, which outlive a quit, a kill or a closed terminal.
//!
//! Each copy has a lock file beside it, held by the process that owns it. The system drops the lock when
//! that process ends, however it ends; so a copy whose lock can be taken is one to offer back.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::{Existing, Home, write_atomically};

/// The right to one copy. Dropping it leaves the copy for the next run.
#[derive(Debug)]
pub struct Keepsake {
    lock: File,
    lock_path: PathBuf,
}

/// A copy that no running process owned.
#[derive(Debug)]
pub struct Unsaved {
    pub keepsake: Keepsake,
    /// JSON, a Fitch proof or a countermodel. Its file ends in `.json` whichever it is.
    pub text: String,
    changed: SystemTime,
}

impl Keepsake {
    pub fn new(home: &Home) -> io::Result<Self> {
        let file =
            tempfile::Builder::new().prefix("proof-").suffix(".lock").tempfile_in(home.unsaved_folder()?)?;
        let (lock, lock_path) = file.keep()?;
        lock.lock()?;
        Ok(Self { lock, lock_path })
    }

    pub fn store(&self, text: &str) -> io::Result<()> {
        write_atomically(&self.lock_path.with_extension("json"), text, Existing::Replace)
    }

    pub fn into_unsaved(self) -> Option<Unsaved> {
        let path = self.lock_path.with_extension("json");
        let changed = path.metadata().ok()?.modified().ok()?;
        Some(Unsaved { keepsake: self, text: fs::read_to_string(path).ok()?, changed })
    }

    /// If the files cannot be removed, the worst that happens is one offer too many.
    pub fn discard(self) {
        _ = fs::remove_file(self.lock_path.with_extension("json"));
        drop(self.lock);
        _ = fs::remove_file(self.lock_path);
    }
}

impl Unsaved {
    /// Takes over every copy without an owner, newest first.
    pub fn claim_all(home: &Home) -> Vec<Self> {
        let entries = home.unsaved_folder().and_then(fs::read_dir).into_iter().flatten().flatten();
        let copies = entries
            .map(|entry| entry.path())
            .filter(|path| path.extension().is_some_and(|kind| kind == "json"));
        let claim = |path: PathBuf| {
            let lock_path = path.with_extension("lock");
            let lock = open_lock(&lock_path).ok()?;
            lock.try_lock().ok()?;
            Keepsake { lock, lock_path }.into_unsaved()
        };
        let mut claimed: Vec<_> = copies.filter_map(claim).collect();
        claimed.sort_by_key(|unsaved| std::cmp::Reverse(unsaved.changed));
        claimed
    }
}

/// Windows locks only a file that is open for reading or writing, and appending counts as neither.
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
        let mut claimed = Unsaved::claim_all(&home);
        assert_eq!(claimed[0].text, "{}");
        assert!(claimed[0].keepsake.lock.read_to_end(&mut Vec::new()).is_ok());
        assert!(Unsaved::claim_all(&home).is_empty());
    }
}

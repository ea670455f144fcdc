//! Copies of unsaved proofs, which outlive a quit, a kill or a closed terminal.
//!
//! Each copy has a lock file beside it, held by the process that owns it. The system drops the lock when
//! that process ends, however it ends; so a copy whose lock can be taken is one to offer back.

use std::fs::{self, File};
use std::io;
use std::path::PathBuf;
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
    pub json: String,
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

    pub fn store(&self, json: &str) -> io::Result<()> {
        write_atomically(&self.lock_path.with_extension("json"), json, Existing::Replace)
    }

    pub fn into_unsaved(self) -> Option<Unsaved> {
        let path = self.lock_path.with_extension("json");
        let changed = path.metadata().ok()?.modified().ok()?;
        Some(Unsaved { keepsake: self, json: fs::read_to_string(path).ok()?, changed })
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
            let lock = File::options().create(true).append(true).open(&lock_path).ok()?;
            lock.try_lock().ok()?;
            Keepsake { lock, lock_path }.into_unsaved()
        };
        let mut claimed: Vec<_> = copies.filter_map(claim).collect();
        claimed.sort_by_key(|unsaved| std::cmp::Reverse(unsaved.changed));
        claimed
    }
}

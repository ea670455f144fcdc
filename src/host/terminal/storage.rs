//! Carries out the application's operations on real files. `web/storage.rs` does so for a browser.
//!
//! A *safety copy* is a file with work that the user has not saved. It is written after every move,
//! and offered again in the next run if it is still there.

use std::collections::hash_map::Entry;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use rustc_hash::FxHashMap;

use crate::app::{CopyId, Operation, Remembered, Reply, Unsaved, Update};
use crate::course::Progress;
use crate::handwork::MAX_TYPED_BYTES;
use crate::host::store::{
    Existing, FileFault, Home, MAX_RESULT_BYTES, RecoveryFile, collect, is_archive, read_text,
    write_atomically,
};

/// The memory for a class's zip or folder that is opened from the screen.
const COLLECTION_BYTES: usize = 2 * MAX_RESULT_BYTES;

pub struct FileStorage {
    home: Home,
    /// The safety copies of unsaved work that this process owns.
    copies: FxHashMap<CopyId, RecoveryFile>,
}

impl FileStorage {
    /// Reads what earlier runs have kept, and takes over the safety copies that they have left.
    pub fn open(home: Home) -> (Self, Remembered) {
        let mut copies = FxHashMap::default();
        let mut unsaved = Vec::new();
        for (file, text) in RecoveryFile::claim_all(&home) {
            let id = CopyId(unsaved.len());
            copies.insert(id, file);
            unsaved.push(Unsaved { id, text });
        }
        let remembered = Remembered {
            inputs: home.history(),
            progress: Progress(home.solved().into_iter().collect()),
            calculus: home.setting("calculus"),
            unsaved,
            sheets: Vec::new(),
            lesson_answers: home.lesson_answers(),
            home_folder: std::env::home_dir(),
            seed: format!("{:?}", SystemTime::now()),
        };
        (Self { home, copies }, remembered)
    }

    /// Carries out one operation. An error is a message for the user.
    pub fn carry_out(&mut self, operation: Operation) -> Result<Reply, String> {
        let done = |result: io::Result<()>| {
            result.map(|()| Reply::Done).map_err(|error| error.to_string())
        };
        let on_file = match operation {
            Operation::Read { path } if path.is_dir() || is_archive(&path) => {
                collect(&path, COLLECTION_BYTES).map(Reply::Collection)
            }
            Operation::Read { path } => refuse_other_than_file(&path)
                .and_then(|()| read_text(&path, MAX_RESULT_BYTES))
                .map(Reply::Text),
            Operation::Probe { path, ending } => probe(path, ending),
            Operation::Create { path, text } => write(&path, &text, Existing::Keep),
            Operation::Replace { path, text } => write(&path, &text, Existing::Replace),
            Operation::Answers(update) => update_answers(&update),
            Operation::Remember { key, value } => return done(self.home.remember(key, &value)),
            Operation::AddInput(text) => return done(self.home.record_input(&text)),
            Operation::AddSolved(name) => return done(self.home.record_solved(&name)),
            Operation::KeepCopy(unsaved) => return done(self.keep(&unsaved)),
            Operation::DiscardCopy(id) => {
                if let Some(file) = self.copies.remove(&id) {
                    file.discard();
                }
                Ok(Reply::Done)
            }
        };
        on_file.map_err(|fault| fault.to_string())
    }

    /// Writes a safety copy, over any earlier one with the same id.
    fn keep(&mut self, unsaved: &Unsaved) -> io::Result<()> {
        let file = match self.copies.entry(unsaved.id) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(place) => place.insert(RecoveryFile::new(&self.home)?),
        };
        file.store(&unsaved.text)
    }
}

/// Fails for a folder, a device or a pipe, which might block the screen. A missing file passes.
fn refuse_other_than_file(path: &Path) -> Result<(), FileFault> {
    if path.exists() && !path.is_file() {
        return Err(FileFault::new(path, "it is not a file"));
    }
    Ok(())
}

/// Finds out whether a file could be saved at a path, and whether one is there. A name without an
/// ending gets `ending`.
fn probe(mut path: PathBuf, ending: &str) -> Result<Reply, FileFault> {
    refuse_other_than_file(&path)?;
    if path.extension().is_none() {
        path.set_extension(ending);
    }
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    folder.metadata().map_err(|error| FileFault::new(folder, error))?;
    Ok(if path.symlink_metadata().is_ok() { Reply::Taken(path) } else { Reply::Vacant(path) })
}

fn write(path: &Path, text: &str, existing: Existing) -> Result<Reply, FileFault> {
    match write_atomically(path, text, existing) {
        Ok(()) => Ok(Reply::Done),
        Err(error) if error.kind() == ErrorKind::AlreadyExists => {
            Err(FileFault::new(path, "it has just been created"))
        }
        Err(error) => Err(FileFault::new(path, error)),
    }
}

/// Reads an answers file afresh, applies the update, and writes the file if that is a change. A
/// missing file counts as empty. An unreadable one is an error, so that it is not written over.
fn update_answers(update: &Update) -> Result<Reply, FileFault> {
    let path = update.workbook.path.as_deref();
    let on_file = match path {
        Some(path) if path.symlink_metadata().is_ok() => Some(read_text(path, MAX_TYPED_BYTES)?),
        _ => None,
    };
    let answers = update.applied_to(on_file.as_deref());
    let answers = answers.map_err(|cause| FileFault::new(path.unwrap_or(Path::new("")), cause))?;
    if let (Some(path), Some(_)) = (path, &update.change) {
        write(path, &answers.to_string(), Existing::Replace)?;
    }
    Ok(Reply::Answers(answers))
}

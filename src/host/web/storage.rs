//! Carries out the application's operations on a copy of the browser's database.
//!
//! The database holds *records*, texts under keys. What is changed here is noted, for the page to
//! write. The page brings the copy up to date before each input, so two tabs see each other's work.
//!
//! ```text
//! sheet/NAME       a sheet                given/NAME     that sheet as a link or the page gave it
//! answers/NAME     an answers file        unsaved/RUN-N  a safety copy of unsaved work
//! setting/KEY      a setting              theme/NAME     a theme file
//! inputs, solved   one item a line
//! ```
//!
//! `inputs` is the history of the input line, and `solved` names the exercises that are solved.
//!
//! A *run* is one life of the program in one tab. A *safety copy* holds work that the user has not
//! saved, and is offered again in a later run.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::message::{Changes, File, PageRequest};
use crate::app::{CopyId, Operation, Remembered, Reply, Unsaved, Update};
use crate::course::{self, Progress};
use crate::handwork::is_blank;
use crate::host::store::FileFault;

/// The name of the lessons' answers. It cannot clash with a sheet's, which end in `.answers.txt`.
const LESSON_ANSWERS: &str = "lessons";

pub struct BrowserStorage {
    records: BTreeMap<String, String>,
    /// The changes that the page has not been told of.
    changes: Changes,
    /// The name of this run, from `Start::run`.
    run: String,
    /// For each safety copy, its key, and its text when this tab last saw it.
    copies: FxHashMap<CopyId, (String, String)>,
}

impl BrowserStorage {
    pub fn new(records: BTreeMap<String, String>, run: String) -> Self {
        Self { records, changes: Changes::new(), run, copies: FxHashMap::default() }
    }

    /// Returns what earlier runs have kept, and gives ids to their safety copies, newest first.
    pub fn remembered(&mut self) -> Remembered {
        let mut unsaved = Vec::new();
        for (key, text) in self.records.iter().rev().filter(|(key, _)| key.starts_with("unsaved/"))
        {
            let id = CopyId(unsaved.len());
            self.copies.insert(id, (key.clone(), text.clone()));
            unsaved.push(Unsaved { id, text: text.clone() });
        }
        Remembered {
            inputs: self.lines("inputs"),
            progress: Progress(self.lines("solved").into_iter().collect()),
            // This names the technique with which a proof by hand begins.
            calculus: self.get("setting/calculus").map(String::from),
            unsaved,
            sheets: self
                .records
                .keys()
                .filter_map(|key| key.strip_prefix("sheet/"))
                .map(PathBuf::from)
                .collect(),
            lesson_answers: Some(LESSON_ANSWERS.into()),
            home_folder: None,
            // The seed makes the random exercises differ from run to run.
            seed: self.run.clone(),
        }
    }

    pub fn get(&self, key: &str) -> Option<&str> {
        self.records.get(key).map(String::as_str)
    }

    pub fn put(&mut self, key: String, value: String) {
        if self.get(&key) != Some(&value) {
            self.records.insert(key.clone(), value.clone());
            self.changes.insert(key, Some(value));
        }
    }

    pub fn take_changes(&mut self) -> Changes {
        std::mem::take(&mut self.changes)
    }

    /// Applies the changes that other tabs have made.
    pub fn catch_up(&mut self, changes: Changes) {
        for (key, value) in changes {
            match value {
                Some(value) => self.records.insert(key, value),
                None => self.records.remove(&key),
            };
        }
        // Another tab cannot tell that a safety copy is still being worked on, and may have
        // recovered or discarded it. So the copies that this tab has written are put back.
        for (id, (key, text)) in self.copies.clone() {
            if key == self.own_key(id) {
                self.put(key, text);
            }
        }
    }

    /// Returns the sheet that is kept under this name.
    pub fn sheet(&self, path: &Path) -> Option<File> {
        let name = path.display().to_string();
        Some(File { text: self.get(&format!("sheet/{name}"))?.into(), name })
    }

    /// Keeps a sheet, and returns the name that it is kept under. A corrected sheet replaces the
    /// old one and keeps its answers. Another sheet that only has the same name gets a number, and
    /// so answers of its own.
    pub fn keep_sheet(&mut self, sheet: File) -> PathBuf {
        let name = file_name(&sheet.name);
        let stem = name.file_stem().unwrap_or_default().to_string_lossy();
        let mut path = PathBuf::from(format!("{stem}.txt"));
        // This tries `STEM.txt`, `STEM-2.txt` and so on, until one is free or holds an earlier
        // version.
        for number in 2.. {
            if self.sheet(&path).is_none_or(|kept| is_revision(&kept.text, &sheet.text)) {
                break;
            }
            path = format!("{stem}-{number}.txt").into();
        }
        self.put(format!("sheet/{}", path.display()), sheet.text);
        path
    }

    /// Like `keep_sheet`, for a sheet that comes with the page or its link, and so comes again at
    /// each reload. It is kept only the first time, so that a correction opened since is not
    /// undone.
    pub fn keep_given_sheet(&mut self, sheet: File) -> PathBuf {
        let name = file_name(&sheet.name);
        let stem = name.file_stem().unwrap_or_default().to_string_lossy();
        for (key, text) in &self.records {
            // If it has been given before, it is kept as `STEM.txt`, or as `STEM-2.txt`.
            if let Some(path) = key.strip_prefix("given/")
                && *text == sheet.text
                && path.strip_prefix(&*stem).is_some_and(|rest| rest.starts_with(['.', '-']))
            {
                return path.into();
            }
        }
        let path = self.keep_sheet(sheet.clone());
        self.put(format!("given/{}", path.display()), sheet.text);
        path
    }

    /// Carries out one operation. A file that is written is added to `requests`, as a download.
    pub fn carry_out(
        &mut self,
        operation: Operation,
        requests: &mut Vec<PageRequest>,
    ) -> Result<Reply, String> {
        const MOST_INPUTS: usize = 200;
        match operation {
            Operation::Read { path } => {
                let sheet = self
                    .sheet(&path)
                    .ok_or(FileFault::new(&path, "it is no longer kept").to_string())?;
                return Ok(Reply::Text(sheet.text));
            }
            // This asks whether a file could be written there. A download replaces nothing, so
            // every name is vacant.
            Operation::Probe { path, ending } => {
                let name = file_name(&path.to_string_lossy());
                return Ok(Reply::Vacant(if name.extension().is_some() {
                    name
                } else {
                    name.with_extension(ending)
                }));
            }
            Operation::Answers(update) => return self.update_answers(&update),
            Operation::Create { path, text } | Operation::Replace { path, text } => requests
                .push(PageRequest::Download(File { name: path.display().to_string(), text })),
            Operation::Remember { key, value } => self.put(format!("setting/{key}"), value),
            Operation::AddInput(text) => self.append("inputs", text, MOST_INPUTS),
            Operation::AddSolved(name) => self.append("solved", name, usize::MAX),
            Operation::KeepCopy(Unsaved { id, text }) => {
                self.discard(id);
                self.put(self.own_key(id), text.clone());
                self.copies.insert(id, (self.own_key(id), text));
            }
            Operation::DiscardCopy(id) => self.discard(id),
        }
        Ok(Reply::Done)
    }

    /// Reads an answers file, and writes it back if the update has a change for it.
    fn update_answers(&mut self, update: &Update) -> Result<Reply, String> {
        let path = update.workbook.path.as_deref().unwrap_or(Path::new(LESSON_ANSWERS));
        let key = format!("answers/{}", path.display());
        let answers = update.applied_to(self.get(&key))?;
        if update.change.is_some() {
            self.put(key, answers.to_string());
        }
        Ok(Reply::Answers(answers))
    }

    /// Returns the key for one of this tab's safety copies. The key has the run in it, so that no
    /// tab writes to another's copy. The id is padded with zeros, so that the keys sort by age.
    fn own_key(&self, id: CopyId) -> String {
        format!("unsaved/{}-{:06}", self.run, id.0)
    }

    /// Removes a safety copy. A copy that has changed since this tab saw it is another tab's work,
    /// and stays.
    fn discard(&mut self, id: CopyId) {
        if let Some((key, text)) = self.copies.remove(&id)
            && self.get(&key) == Some(&text)
        {
            self.records.remove(&key);
            self.changes.insert(key, None);
        }
    }

    fn lines(&self, key: &str) -> Vec<String> {
        self.get(key).unwrap_or("").lines().map(String::from).collect()
    }

    /// Adds a line to a record, and keeps only its last `most` lines.
    fn append(&mut self, key: &str, line: String, most: usize) {
        let mut lines = self.lines(key);
        lines.push(line);
        self.put(key.into(), lines[lines.len().saturating_sub(most)..].join("\n"));
    }
}

/// Returns the last name of a path, made fit for a download.
pub fn file_name(typed: &str) -> PathBuf {
    course::file_name(typed.rsplit(['/', '\\']).next().unwrap_or("")).into()
}

/// Whether the sheet `new` counts as a correction of `old`: at least half of the old exercises are
/// still there, word for word.
fn is_revision(old: &str, new: &str) -> bool {
    let new_lines: FxHashSet<_> = new.lines().map(str::trim).collect();
    // Any line counts as an exercise unless it is empty or only a comment.
    let exercises: Vec<_> = old.lines().map(str::trim).filter(|line| !is_blank(line)).collect();
    2 * exercises.iter().filter(|line| new_lines.contains(*line)).count() >= exercises.len()
}

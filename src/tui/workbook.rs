//! An answers file that is being worked in. It is read again before each change, so that whatever someone has
//! typed into it meanwhile stays.

use std::path::{Path, PathBuf};

use crate::course::{Answers, Help};
use crate::store::{Existing, FileFault, read_text, write_atomically};
use crate::typed::MAX_TYPED_BYTES;

pub struct Workbook {
    /// Without one, the work lasts as long as the program runs.
    pub path: Option<PathBuf>,
    labels: Vec<String>,
    answers: Answers,
}

impl Workbook {
    pub fn new(path: Option<PathBuf>, labels: Vec<String>) -> Self {
        Self { path, labels, answers: Answers::default() }
    }

    /// `week1.txt` has its answers in `week1.answers.txt`.
    pub fn beside(sheet: &Path) -> PathBuf {
        sheet.with_extension("answers.txt")
    }

    /// Only a missing file counts as empty, so that no other is written over.
    pub fn refresh(&mut self) -> Result<(), FileFault> {
        if let Some(path) = self.path.as_ref().filter(|path| path.symlink_metadata().is_ok()) {
            self.answers = Answers::read(&read_text(path, MAX_TYPED_BYTES)?)
                .map_err(|cause| FileFault::new(path, cause))?;
        }
        Ok(())
    }

    pub fn get(&self, label: &str) -> &str {
        self.answers.get(label, &names(&self.labels)).unwrap_or("")
    }

    /// `known` is the answer that the work goes on from. Any other stays, as comments.
    pub fn set(&mut self, label: &str, work: &str, known: &str) -> Result<(), FileFault> {
        self.change(|answers, labels| answers.set(label, labels, work, known))
    }

    pub fn record(&mut self, label: &str, help: Help) -> Result<(), FileFault> {
        self.change(|answers, labels| answers.record(label, labels, help))
    }

    fn change(&mut self, change: impl FnOnce(&mut Answers, &[&str])) -> Result<(), FileFault> {
        self.refresh()?;
        let mut changed = self.answers.clone();
        change(&mut changed, &names(&self.labels));
        if let Some(path) = &self.path {
            write_atomically(path, &changed.to_string(), Existing::Replace)
                .map_err(|error| FileFault::new(path, error))?;
        }
        self.answers = changed;
        Ok(())
    }
}

fn names(labels: &[String]) -> Vec<&str> {
    labels.iter().map(String::as_str).collect()
}

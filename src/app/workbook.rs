//! A *workbook*: an answers file that the student is working in.
//!
//! The file has one answer under the label of each exercise. It is read again before each change,
//! so that whatever someone has typed into it meanwhile stays. The application describes the change
//! as an [`Update`], and the host applies that to the text that it finds.

use std::path::{Path, PathBuf};

use crate::course::{Answers, Help};

/// An answers file, as far as the application knows it.
#[derive(Clone)]
pub struct Workbook {
    /// Where the file is. With `None`, the answers last only as long as the program runs.
    pub path: Option<PathBuf>,
    /// The labels of the sheet's exercises.
    labels: Vec<String>,
    /// The answers as they were last read or written.
    pub answers: Answers,
}

/// One change to an answers file.
pub enum AnswersChange {
    /// Makes `work` the answer under a label.
    Answer {
        label: String,
        work: String,
        /// The answer that the work goes on from, which may be overwritten. Any other that is found
        /// there stays, as comments.
        known: String,
        /// Whether the change is dropped if another window has finished the exercise meanwhile.
        yields: bool,
    },
    /// Records that help was taken with an exercise.
    Help { label: String, help: Help },
    /// Takes in those answers of another file that belong to this sheet. What they replace stays,
    /// as comments.
    Merge(Answers),
}

/// A reading of an answers file, perhaps with a change to it.
pub struct Update {
    pub workbook: Workbook,
    pub change: Option<AnswersChange>,
}

impl Workbook {
    pub fn new(path: Option<PathBuf>, labels: Vec<String>) -> Self {
        Self { path, labels, answers: Answers::default() }
    }

    /// The path of a sheet's answers file: `week1.txt` has its answers in `week1.answers.txt`.
    pub fn beside(sheet: &Path) -> PathBuf {
        sheet.with_extension("answers.txt")
    }

    /// How many of this sheet's exercises another file has an answer to.
    pub fn count_in(&self, other: &Answers) -> usize {
        self.labels.iter().filter(|label| other.get(label, &self.labels).is_some()).count()
    }

    /// The answer under a label, which is empty if there is none.
    pub fn get(&self, label: &str) -> &str {
        self.answers.get(label, &self.labels).unwrap_or("")
    }
}

impl Update {
    /// Returns the answers after the change. `on_file` is the text of the file, if there is one.
    pub fn applied_to(&self, on_file: Option<&str>) -> Result<Answers, String> {
        let Workbook { labels, answers, .. } = &self.workbook;
        let mut answers = match on_file {
            Some(text) => Answers::read(text)?,
            None => answers.clone(),
        };
        match &self.change {
            Some(AnswersChange::Answer { label, work, known, yields }) => {
                // Someone else has finished it if the answer on file is finished, and is not the
                // one that we last saw.
                let gives_way = *yields
                    && answers.is_finished(label, labels)
                    && answers.get(label, labels) != Some(self.workbook.get(label));
                if !gives_way {
                    answers.set(label, labels, work, known);
                }
            }
            Some(AnswersChange::Help { label, help }) => answers.record(label, labels, *help),
            Some(AnswersChange::Merge(other)) => answers.merge(other, labels),
            None => {}
        }
        Ok(answers)
    }
}

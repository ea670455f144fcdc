//! An answers file that is being worked in. It is read again before each change, so that whatever someone has
//! typed into it meanwhile stays.

use std::path::{Path, PathBuf};

use crate::course::{Answers, Help};

#[derive(Clone)]
pub struct Workbook {
    /// Without one, the work lasts as long as the program runs.
    pub path: Option<PathBuf>,
    labels: Vec<String>,
    /// As they were last read or written.
    pub answers: Answers,
}

pub enum AnswersChange {
    /// `known` is the answer that the work goes on from. Any other stays, as comments.
    Answer {
        label: String,
        work: String,
        known: String,
        /// Whether it gives way to an answer that another window has finished meanwhile.
        yields: bool,
    },
    Help {
        label: String,
        help: Help,
    },
    /// Those of these answers that are to the sheet. What they replace stays, as comments.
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

    /// `week1.txt` has its answers in `week1.answers.txt`.
    pub fn beside(sheet: &Path) -> PathBuf {
        sheet.with_extension("answers.txt")
    }

    /// How many of its exercises another file has an answer to.
    pub fn count_in(&self, other: &Answers) -> usize {
        self.labels.iter().filter(|label| other.get(label, &self.labels).is_some()).count()
    }

    pub fn get(&self, label: &str) -> &str {
        self.answers.get(label, &self.labels).unwrap_or("")
    }
}

impl Update {
    /// The answers as they are to be, given the text of the file if there is one.
    pub fn applied_to(&self, on_file: Option<&str>) -> Result<Answers, String> {
        let Workbook { labels, answers, .. } = &self.workbook;
        let mut answers = match on_file {
            Some(text) => Answers::read(text)?,
            None => answers.clone(),
        };
        match &self.change {
            Some(AnswersChange::Answer { label, yields: true, .. })
                if answers.is_finished(label, labels)
                    && answers.get(label, labels) != Some(self.workbook.get(label)) => {}
            Some(AnswersChange::Answer { label, work, known, .. }) => {
                answers.set(label, labels, work, known)
            }
            Some(AnswersChange::Help { label, help }) => answers.record(label, labels, *help),
            Some(AnswersChange::Merge(other)) => answers.merge(other, labels),
            None => {}
        }
        Ok(answers)
    }
}

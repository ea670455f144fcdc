//! What the screen starts with.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::budget::Limits;
use crate::course::{Exercise, Lesson, MAX_SHEET_BYTES};
use crate::kernel::{Calculus, Proof, System, Theorem};
use crate::report::{Checked, Fault, Saved, read_one};
use crate::store::{FileFault, MAX_RESULT_BYTES, is_json, read_text};
use crate::syntax::{Charset, Dialect, Note, Problem};

#[derive(Clone, Copy, Debug, Default)]
pub struct Settings {
    pub limits: Limits,
    pub dialect: Dialect,
    pub charset: Charset,
}

pub enum Opening {
    Welcome,
    Sequent(Problem, Vec<Note>),
    Theorem(Theorem),
    /// A proof to go on with by hand, and the file that it came from.
    Draft(Arc<Proof>, Option<PathBuf>),
    Sheet(Lesson),
    System(String, System),
}

impl Opening {
    /// Tells the kind of file by its name, or else by how it begins. The file is only ever read.
    pub fn of_file(path: &Path, settings: &Settings) -> Result<Self, FileFault> {
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        if is_json(path) {
            return Self::of_json(&read_text(path, MAX_RESULT_BYTES)?, Some(path), settings)
                .map_err(|fault| FileFault::new(path, fault));
        }
        let text = read_text(path, MAX_SHEET_BYTES)?;
        let has_line = |word| text.lines().any(|line| line.split_whitespace().next() == Some(word));
        if name.to_lowercase().ends_with(".bvass") || (has_line("root") && has_line("leaf")) {
            return System::read(&text)
                .map(|system| Self::System(name, system))
                .map_err(|error| FileFault::new(path, error));
        }
        Ok(Self::Sheet(Lesson::of_sheet(name, Exercise::all(&text, settings.dialect))))
    }

    pub(super) fn of_json(json: &str, path: Option<&Path>, settings: &Settings) -> Result<Self, Fault> {
        let (saved, budget) = read_one(json, &settings.limits.for_writing())?;
        let document = match saved {
            Saved::Sequent(document) => document,
            Saved::System(document) => return Ok(Self::System("saved system".into(), document.system()?)),
        };
        if !document.has_evidence() {
            return Ok(Self::Sequent(document.problem(document.dialect()?)?, Vec::new()));
        }
        Ok(match document.evidence(document.dialect()?, &budget)? {
            Checked::Theorem(theorem) => match theorem.derivation() {
                Some(proof) if path.is_none() || proof.calculus == Calculus::Gentzen => {
                    Self::Draft(proof.clone(), path.map(Path::to_owned))
                }
                _ => Self::Theorem(theorem),
            },
            Checked::Unfinished(proof) => Self::Draft(proof, path.map(Path::to_owned)),
            _ => Self::Sequent(document.problem(document.dialect()?)?, Vec::new()),
        })
    }
}

//! The settings that a host starts the application with, and the things that can be opened in it.
//!
//! An [`Opening`] comes from the command line, or from a file that is opened later. `Screens::open`
//! shows it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::host_kind::HostKind;
use super::work_version::WorkVersion;
use crate::course::{Collection, FileKind, MAX_SHEET_BYTES, Sheet, Work, WorkKind};
use crate::handwork::Directives;
use crate::kernel::{Calculus, System, Theorem};
use crate::output::json::{Checked, Fault, Saved};
use crate::support::budget::Limits;
use crate::syntax::{Charset, Dialect, Note, Problem};

/// How the application reads, searches and draws.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(test, derive(Default))]
pub struct Settings {
    pub limits: Limits,
    /// The options that the command line has fixed, whatever a file says.
    pub flags: Directives,
    /// The logic and the notation in which typed sequents are read.
    pub dialect: Dialect,
    pub charset: Charset,
    pub host: HostKind,
}

/// Something to show, at the start or when a file is opened.
pub enum Opening {
    /// The empty input line.
    Welcome,
    /// A sequent to decide, with the parser's remarks on it.
    Sequent(Problem, Vec<Note>),
    /// A checked proof, which needs no search.
    Theorem(Theorem),
    /// A proof or a countermodel to go on with in its editor, and the file that it came from.
    Draft(WorkVersion, Option<PathBuf>),
    Sheet(PathBuf, Arc<Sheet>),
    /// A sheet, and what was handed in for it.
    Review(PathBuf, Arc<Sheet>, Collection),
    /// A user's machine, with its name.
    System(String, System),
}

impl Opening {
    /// Tells the kind of a file by its name, or else by its text.
    pub fn kind_of(path: &Path, text: &str) -> FileKind {
        let ending = path.extension().unwrap_or_default().to_ascii_lowercase();
        if ending == "json" {
            FileKind::Work(WorkKind::Json)
        } else if ending == "bvass" {
            FileKind::System
        } else {
            FileKind::of(text)
        }
    }

    /// Reads a file of any kind. The error says why it cannot be opened, without naming the file.
    pub fn of_file(path: &Path, text: &str, settings: &Settings) -> Result<Self, String> {
        match Self::kind_of(path, text) {
            FileKind::Work(_) => {
                Self::of_work(text, Some(path), settings).map_err(|fault| fault.to_string())
            }
            // Saved work may be of any length. Every other file has the limit of a sheet.
            _ if text.len() > MAX_SHEET_BYTES => {
                Err("it is longer than the limit of 16 MiB".into())
            }
            FileKind::Sheet => {
                let budget = settings.limits.for_writing();
                let sheet = Sheet::read(text, settings.flags, settings.dialect, &budget)
                    .map_err(|stop| stop.to_string())?;
                Ok(Self::Sheet(path.into(), sheet.into()))
            }
            FileKind::System => {
                let system = System::read(text).map_err(|error| error.to_string())?;
                let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
                Ok(Self::System(name, system))
            }
            FileKind::Answers => {
                let advice = match settings.host {
                    HostKind::Terminal => "or name both: germane SHEET ANSWERS",
                    HostKind::Browser => "and then this file again",
                };
                Err(format!("it is an answers file; open its sheet first, {advice}"))
            }
            FileKind::Foreign(description) => {
                Err(format!("it is no sheet: it seems to be {description}"))
            }
        }
    }

    /// Reads *work*: a saved result, a Fitch proof or a countermodel. `path` is `None` if the text
    /// is a safety copy, which the program has kept of unsaved work.
    ///
    /// | the text holds | it opens as |
    /// |---|---|
    /// | a typed Fitch proof or countermodel, or an unfinished proof | a `Draft` |
    /// | a finished proof that was made by hand | a `Draft` |
    /// | another finished proof | a `Theorem` |
    /// | evidence that no editor takes, or none | a `Sequent`, which is decided afresh |
    /// | a result about a system | a `System` |
    pub(super) fn of_work(
        text: &str,
        path: Option<&Path>,
        settings: &Settings,
    ) -> Result<Self, Fault> {
        let draft = |work| Self::Draft(work, path.map(Path::to_owned));
        let work =
            Work::read(text, settings.flags, settings.dialect, &settings.limits.for_writing())?;
        let (document, budget) = match work {
            Work::Fitch(proof) => return Ok(draft(WorkVersion::Fitch(proof.into()))),
            Work::Countermodel(model) => return Ok(draft(WorkVersion::Model(model.into()))),
            Work::Saved(Saved::Sequent(document), budget) => (document, budget),
            Work::Saved(Saved::System(document), _) => {
                return Ok(Self::System("saved system".into(), document.system()?));
            }
        };
        if !document.has_evidence() {
            return Ok(Self::Sequent(document.problem(document.dialect()?)?, Vec::new()));
        }
        let checked = document.evidence(document.dialect()?, &budget)?;
        let editable = WorkVersion::of_checked(&checked);
        if let Checked::Theorem(theorem) = checked {
            // The program's own derivations are focused, so one in Gentzen's calculus is the
            // user's. So is whatever a safety copy holds.
            let is_gentzen =
                theorem.derivation().is_some_and(|proof| proof.calculus == Calculus::Gentzen);
            let is_made_by_hand = is_gentzen || path.is_none();
            if !is_made_by_hand || editable.is_none() {
                return Ok(Self::Theorem(theorem));
            }
        }
        match editable {
            Some(work) => Ok(draft(work)),
            None => Ok(Self::Sequent(document.problem(document.dialect()?)?, Vec::new())),
        }
    }
}

//! What the screen starts with.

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

#[derive(Clone, Copy, Debug)]
#[cfg_attr(test, derive(Default))]
pub struct Settings {
    pub limits: Limits,
    /// The options that the command line has fixed, whatever a file says.
    pub flags: Directives,
    pub dialect: Dialect,
    pub charset: Charset,
    pub host: HostKind,
}

pub enum Opening {
    Welcome,
    Sequent(Problem, Vec<Note>),
    Theorem(Theorem),
    /// Work to go on with by hand, and the file that it came from.
    Draft(WorkVersion, Option<PathBuf>),
    Sheet(PathBuf, Arc<Sheet>),
    /// A sheet, and what was handed in for it.
    Review(PathBuf, Arc<Sheet>, Collection),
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

    pub fn of_file(path: &Path, text: &str, settings: &Settings) -> Result<Self, String> {
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        match Self::kind_of(path, text) {
            FileKind::Work(_) => Self::of_work(text, Some(path), settings).map_err(|fault| fault.to_string()),
            _ if text.len() > MAX_SHEET_BYTES => Err("it is longer than the limit of 16 MiB".into()),
            FileKind::Sheet => {
                Sheet::read(text, settings.flags, settings.dialect, &settings.limits.for_writing())
                    .map(|sheet| Self::Sheet(path.into(), sheet.into()))
                    .map_err(|stop| stop.to_string())
            }
            FileKind::System => {
                System::read(text).map(|system| Self::System(name, system)).map_err(|error| error.to_string())
            }
            FileKind::Answers => Err(match settings.host {
                HostKind::Terminal => {
                    "it is an answers file; open its sheet first, or name both: germane SHEET ANSWERS"
                }
                HostKind::Browser => "it is an answers file; open its sheet first, and then this file again",
            }
            .into()),
            FileKind::Foreign(description) => Err(format!("it is no sheet: it seems to be {description}")),
        }
    }

    pub(super) fn of_work(
        text: &str,
        path: Option<&Path>,
        settings: &Settings,
    ) -> Result<Self, Fault> {
        let draft = |version| Self::Draft(version, path.map(Path::to_owned));
        let (document, budget) = match Work::read(
            text,
            settings.flags,
            settings.dialect,
            &settings.limits.for_writing(),
        )? {
            Work::Fitch(script) => return Ok(draft(WorkVersion::Fitch(script.into()))),
            Work::Countermodel(sketch) => return Ok(draft(WorkVersion::Model(sketch.into()))),
            Work::Saved(Saved::Sequent(document), budget) => (document, budget),
            Work::Saved(Saved::System(document), _) => {
                return Ok(Self::System("saved system".into(), document.system()?));
            }
        };
        if !document.has_evidence() {
            return Ok(Self::Sequent(document.problem(document.dialect()?)?, Vec::new()));
        }
        let checked = document.evidence(document.dialect()?, &budget)?;
        let is_own = |theorem: &Theorem| {
            path.is_none()
                || theorem.derivation().is_some_and(|proof| proof.calculus == Calculus::Gentzen)
        };
        Ok(match (WorkVersion::of_checked(&checked), checked) {
            (Some(version), Checked::Theorem(theorem)) if is_own(&theorem) => draft(version),
            (_, Checked::Theorem(theorem)) => Self::Theorem(theorem),
            (Some(version), _) => draft(version),
            (None, _) => Self::Sequent(document.problem(document.dialect()?)?, Vec::new()),
        })
    }
}

//! What the screen starts with.

use std::path::{Path, PathBuf};

use super::work::Version;
use crate::budget::Limits;
use crate::course::{Answers, MAX_SHEET_BYTES, Sheet, foreign_kind};
use crate::kernel::{Calculus, System, Theorem};
use crate::report::{Checked, Fault, Kind, Saved, Work};
use crate::store::{FileFault, MAX_RESULT_BYTES, is_json, read_text};
use crate::syntax::{Charset, Dialect, Note, Problem};
use crate::typed::Directives;

#[derive(Clone, Copy, Debug, Default)]
pub struct Settings {
    pub limits: Limits,
    /// The options that the command line has fixed, whatever a file says.
    pub flags: Directives,
    pub dialect: Dialect,
    pub charset: Charset,
}

pub enum Opening {
    Welcome,
    Sequent(Problem, Vec<Note>),
    Theorem(Theorem),
    /// Work to go on with by hand, and the file that it came from.
    Draft(Version, Option<PathBuf>),
    Sheet(PathBuf, Sheet),
    System(String, System),
}

impl Opening {
    /// Tells the kind of file by its name, or else by how it begins. The file is only ever read.
    pub fn of_file(path: &Path, settings: &Settings) -> Result<Self, FileFault> {
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        if is_json(path) {
            return Self::of_work(&read_text(path, MAX_RESULT_BYTES)?, Some(path), settings)
                .map_err(|fault| FileFault::new(path, fault));
        }
        let text = read_text(path, MAX_SHEET_BYTES)?;
        let has_line = |word| text.lines().any(|line| line.split_whitespace().next() == Some(word));
        if name.to_lowercase().ends_with(".bvass") || (has_line("root") && has_line("leaf")) {
            return System::read(&text)
                .map(|system| Self::System(name, system))
                .map_err(|error| FileFault::new(path, error));
        }
        let lines: Vec<_> = text.lines().map(String::from).collect();
        let (foreign, sheet) = (foreign_kind(&lines), Sheet::read(&text, settings.flags, settings.dialect));
        // The sheet's line `1: A -> E` looks like a Fitch line too, so most lines have to be no sequents.
        let kind = Kind::of(&text).filter(|_| foreign.is_some() || sheet.exercises().next().is_none());
        match (kind, foreign) {
            (_, Some(_)) if Answers::read(&text).all().next().is_some() => Err(FileFault::new(
                path,
                "it is an answers file; open the sheet beside it, and the answers come with that",
            )),
            (Some(_), _) => {
                Self::of_work(&text, Some(path), settings).map_err(|fault| FileFault::new(path, fault))
            }
            (None, Some(kind)) => Err(FileFault::new(path, format!("it is no sheet: it seems to be {kind}"))),
            (None, None) => Ok(Self::Sheet(path.into(), sheet)),
        }
    }

    pub(super) fn of_work(text: &str, path: Option<&Path>, settings: &Settings) -> Result<Self, Fault> {
        let draft = |version| Self::Draft(version, path.map(Path::to_owned));
        let (document, budget) =
            match Work::read(text, settings.flags, settings.dialect, &settings.limits.for_writing())? {
                Work::Fitch(script) => return Ok(draft(Version::Fitch(script.into()))),
                Work::Countermodel(sketch) => return Ok(draft(Version::Model(sketch.into()))),
                Work::Saved(Saved::Sequent(document), budget) => (document, budget),
                Work::Saved(Saved::System(document), _) => {
                    return Ok(Self::System("saved system".into(), document.system()?));
                }
            };
        if !document.has_evidence() {
            return Ok(Self::Sequent(document.problem(document.dialect()?)?, Vec::new()));
        }
        Ok(match document.evidence(document.dialect()?, &budget)? {
            Checked::Theorem(theorem) => match theorem.derivation() {
                Some(proof) if path.is_none() || proof.calculus == Calculus::Gentzen => {
                    draft(Version::Tree(proof.clone()))
                }
                _ => Self::Theorem(theorem),
            },
            Checked::Unfinished(proof) => draft(Version::Tree(proof)),
            _ => Self::Sequent(document.problem(document.dialect()?)?, Vec::new()),
        })
    }
}

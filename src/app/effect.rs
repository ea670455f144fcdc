//! What the application asks of its host, and what a host has kept for it.

use std::path::PathBuf;
use std::time::Duration;

use super::action::{Action, ExerciseAddress};
use super::jobs::Task;
use super::overlay::Output;
use super::work_version::WorkVersion;
use super::workbook::Update;
use crate::course::{Answers, Collection, Help, Progress};
use crate::syntax::Problem;

pub enum Effect {
    /// On any thread. `Event::Wake` follows its end, and comes now and then while it runs.
    Run(Task),
    /// These are carried out in order, and each is answered by `Event::Stored` before any more input.
    Store(Operation, FollowUp),
    Copy(String),
    /// Whether the application is to get the mouse, which a terminal otherwise keeps for selecting text.
    TakeMouse(bool),
    WakeAt(Duration),
    Quit,
    /// `Event::File` follows, if the user picks one.
    PickFile,
    Share(Share),
}

/// What a browser passes on to other people.
pub enum Share {
    SequentLink(Problem),
    SheetLink(PathBuf),
    /// A copy of the page that opens on this sheet.
    SheetPage(PathBuf),
    /// A zip of this name, with these names and texts in it.
    Archive(String, Vec<(String, String)>),
}

pub enum Operation {
    Read {
        path: PathBuf,
    },
    /// Whether a file could be written there. One with no ending gets this one.
    Probe {
        path: PathBuf,
        ending: &'static str,
    },
    /// It fails if the file exists.
    Create {
        path: PathBuf,
        text: String,
    },
    Replace {
        path: PathBuf,
        text: String,
    },
    /// Reads an answers file and writes it back changed, with nothing in between.
    Answers(Update),
    Remember {
        key: &'static str,
        value: String,
    },
    AddInput(String),
    AddSolved(String),
    KeepCopy(Unsaved),
    DiscardCopy(CopyId),
}

pub enum Reply {
    Done,
    Text(String),
    /// For a folder or a zip.
    Collection(Collection),
    Vacant(PathBuf),
    Taken(PathBuf),
    Answers(Answers),
}

/// What the application does with a reply. A host only hands it back.
pub enum FollowUp {
    /// A failure is not worth interrupting anyone for.
    Nothing,
    /// A failure is told after these words.
    Complain(&'static str),
    ThemeChosen(String),
    Open(PathBuf),
    Write(Output),
    /// With the draft's version, if that is what was saved.
    Written(PathBuf, Option<WorkVersion>),
    CopyKept,
    /// For the answers of a unit of the course.
    Answers(usize, AnswersErrand),
}

/// Why an answers file was read.
pub enum AnswersErrand {
    OpenSheet,
    /// So many answers have been taken from another file.
    Merge(usize),
    Download,
    TakeUp(ExerciseAddress),
    File {
        address: ExerciseAddress,
        work: String,
        is_undone: bool,
    },
    /// The action waits until it is known whether this help is on record.
    CheckHelp(ExerciseAddress, Help, Action),
    RecordHelp(ExerciseAddress, Option<Action>),
}

/// The safety copy of some work that nobody has saved: JSON, a Fitch proof or a countermodel.
#[derive(Clone)]
pub struct Unsaved {
    pub id: CopyId,
    pub text: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct CopyId(pub usize);

/// What a host has from earlier runs, and knows of its surroundings.
#[derive(Default)]
pub struct Remembered {
    /// Oldest first.
    pub inputs: Vec<String>,
    pub progress: Progress,
    pub calculus: Option<String>,
    /// Newest first, with ids from 0.
    pub unsaved: Vec<Unsaved>,
    /// Those that the host has a copy of, for `Operation::Read`.
    pub sheets: Vec<PathBuf>,
    pub lesson_answers: Option<PathBuf>,
    /// What `~` stands for.
    pub home_folder: Option<PathBuf>,
    /// For exercises that differ from run to run.
    pub seed: String,
}

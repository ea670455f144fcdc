//! What the application asks of its host, and what a host has kept for it.
//!
//! The application touches no file. To read one, it returns `Effect::Store` with an [`Operation`]
//! and a [`FollowUp`]. The host carries the operation out, and sends `Event::Stored` with a
//! [`Reply`] and that same follow-up, which reminds the application why it asked.
//!
//! A *safety copy* holds work by hand that the user has not saved, so that it outlives the program.
//! An *errand* is the reason for which an answers file is read or changed.

use std::path::PathBuf;
use std::time::Duration;

use super::action::{Action, ExerciseAddress};
use super::jobs::Task;
use super::overlay::OutputKind;
use super::work_version::WorkVersion;
use super::workbook::Update;
use crate::course::{Answers, Collection, Help, Progress};
use crate::syntax::Problem;

/// Something for the host to do.
pub enum Effect {
    /// Run this task, on any thread. The host sends `Event::Wake` when it ends, and now and then
    /// while it runs.
    Run(Task),
    /// Carry out this operation. The host keeps their order, and answers each by `Event::Stored`
    /// before it sends more input.
    Store(Operation, FollowUp),
    /// Put this text on the clipboard.
    Copy(String),
    /// Whether the application is to get the mouse, which a terminal otherwise keeps for selecting
    /// text.
    TakeMouse(bool),
    /// Send `Event::Wake` at this time.
    WakeAt(Duration),
    Quit,
    /// Let the user pick a file. `Event::File` follows if they do.
    PickFile,
    Share(Share),
}

/// What a browser passes on to other people.
pub enum Share {
    SequentLink(Problem),
    SheetLink(PathBuf),
    /// A copy of the page that opens on this sheet.
    SheetPage(PathBuf),
    /// A zip of this name, with the name and the text of each file in it.
    Archive(String, Vec<(String, String)>),
}

/// A reading or a change of the host's files, or of what it keeps between runs.
pub enum Operation {
    /// Reads a file, which gives `Reply::Text`, or a folder or a zip, which gives
    /// `Reply::Collection`.
    Read {
        path: PathBuf,
    },
    /// Asks whether a file could be written there, which gives `Reply::Vacant` or `Reply::Taken`. A
    /// path with no ending gets `ending`.
    Probe {
        path: PathBuf,
        ending: &'static str,
    },
    /// Writes a new file, and fails if it exists.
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
    /// Keeps a setting for later runs.
    Remember {
        key: &'static str,
        value: String,
    },
    /// Adds a sequent to the history of the input line.
    AddInput(String),
    /// Records that an exercise is solved. Its name is made from its sequent, by `Progress::name`.
    AddSolved(String),
    /// Writes a safety copy, in place of any that has the same id.
    KeepCopy(Unsaved),
    DiscardCopy(CopyId),
}

/// The result of an operation that has succeeded.
pub enum Reply {
    Done,
    Text(String),
    /// The files in a folder or a zip.
    Collection(Collection),
    /// No file has this path yet.
    Vacant(PathBuf),
    /// A file has this path already.
    Taken(PathBuf),
    /// The contents of an answers file, after any change.
    Answers(Answers),
}

/// What the application does with a reply. A host only hands it back.
pub enum FollowUp {
    /// Nothing, since even a failure is not worth interrupting anyone for.
    Nothing,
    /// Reports a failure, after these words.
    Complain(&'static str),
    /// Announces the theme of this name.
    ThemeChosen(String),
    /// Opens the file that was read.
    Open(PathBuf),
    /// Writes to the path that was probed, or asks first if it is taken.
    Write(OutputKind),
    /// Reports that a file was written. If it holds work by hand, this version then counts as
    /// saved.
    Written(PathBuf, Option<WorkVersion>),
    /// Notes that the host has the safety copy.
    CopyKept,
    /// Takes in the answers to the lesson or sheet that has this index in the Lessons tab, and goes
    /// on with the errand.
    Answers(usize, AnswersErrand),
}

/// Why an answers file was read or changed.
pub enum AnswersErrand {
    /// Its sheet has been opened, and every answer is to be marked.
    OpenSheet,
    /// So many answers have been taken from another file.
    Merge(usize),
    /// The user wants it as a download.
    Download,
    /// This exercise is to be opened, with the answer that the file has.
    TakeUp(ExerciseAddress),
    /// The text `work` was written as the answer to an exercise.
    File {
        address: ExerciseAddress,
        work: String,
        /// Whether the answer was finished before, and this one is not.
        is_undone: bool,
    },
    /// The action waits until it is known whether this help is on record.
    CheckHelp(ExerciseAddress, Help, Action),
    /// Help with this exercise was recorded. The action, if any, has been waiting for that.
    RecordHelp(ExerciseAddress, Option<Action>),
}

/// The safety copy of some work that nobody has saved: JSON, a Fitch proof or a countermodel.
#[derive(Clone)]
pub struct Unsaved {
    pub id: CopyId,
    pub text: String,
}

/// Tells one safety copy from the others during a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct CopyId(pub usize);

/// What a host has from earlier runs, and knows of its surroundings.
#[derive(Default)]
pub struct Remembered {
    /// The history of the input line, oldest first.
    pub inputs: Vec<String>,
    pub progress: Progress,
    /// The setting that names the technique with which a proof by hand begins.
    pub calculus: Option<String>,
    /// The safety copies that earlier runs have left, newest first, with ids from 0.
    pub unsaved: Vec<Unsaved>,
    /// The sheets that the host has a copy of, which `Operation::Read` can fetch.
    pub sheets: Vec<PathBuf>,
    /// The file for the answers to the built-in lessons, if the host has a place for one.
    pub lesson_answers: Option<PathBuf>,
    /// What `~` stands for.
    pub home_folder: Option<PathBuf>,
    /// The seed of the random exercises, so that they differ from run to run.
    pub seed: String,
}

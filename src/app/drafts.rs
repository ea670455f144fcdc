//! What the user has saved, has not saved, and is waiting to have written.
//!
//! The *draft* is the current work by hand. While it is neither saved nor *filed*, which is written
//! into an answers file, the host keeps a *safety copy* of it, which is renewed after every move.
//! If the program ends or other work takes the draft's place, the copy is offered as *unsaved
//! work*.

use std::path::PathBuf;

use super::action::ExerciseAddress;
use super::context::AppContext;
use super::effect::{CopyId, Effect, FollowUp, Operation, Reply, Unsaved};
use super::host_kind::HostKind;
use super::jobs::Job;
use super::screen::Exporter;
use super::work_version::WorkVersion;
use crate::output::Tone;

/// Where a text goes once it is made. If the text is the saved draft, the path comes with the
/// version that it was made from.
pub enum WriteTarget {
    NewFile(PathBuf, Option<WorkVersion>),
    OldFile(PathBuf, Option<WorkVersion>),
    Clipboard,
}

impl WriteTarget {
    /// Asks the host to put a text here.
    fn send(self, text: String, context: &mut AppContext) {
        match self {
            Self::NewFile(path, version) => {
                let create = Operation::Create { path: path.clone(), text };
                context.store(create, FollowUp::Written(path, version));
            }
            Self::OldFile(path, version) => {
                let replace = Operation::Replace { path: path.clone(), text };
                context.store(replace, FollowUp::Written(path, version));
            }
            Self::Clipboard => {
                context.effects.push(Effect::Copy(text));
                let words = match context.settings.host {
                    HostKind::Terminal => "Sent to the clipboard, if the terminal allows that.",
                    HostKind::Browser => "It is on the clipboard.",
                };
                context.notify(words, Tone::Good);
            }
        }
    }
}

/// The exercise that the work by hand answers.
pub struct Assignment {
    pub address: ExerciseAddress,
    /// The answer on file that the work goes on from.
    pub known: String,
    /// The last version that was to be filed, and whether it was finished.
    pub filed: Option<(WorkVersion, bool)>,
    /// Whether the last attempt to file the work failed, so that the answers file is out of date.
    pub is_behind: bool,
}

/// Where the work by hand is kept, and the texts that are on their way to the host.
#[derive(Default)]
pub struct Drafts {
    /// The exercise that the draft answers, if any.
    pub assignment: Option<Assignment>,
    /// Work that nobody has saved, from earlier runs or from this one.
    pub unsaved: Vec<Unsaved>,
    /// Where the current draft was last saved, and which version.
    pub saved: Option<(PathBuf, WorkVersion)>,
    /// The safety copy of the draft.
    pub copy: Option<Unsaved>,
    /// The version for which a safety copy was last attempted.
    copied: Option<WorkVersion>,
    /// Whether the draft is finished and no exercise, so that its copy need not outlast it.
    is_copy_finished: bool,
    /// Whether the host has confirmed that it holds the copy.
    pub is_copy_kept: bool,
    /// A count that only grows, from which a new copy takes its id.
    copies_made: usize,
    /// The jobs that are making a text, each with where that is to go.
    writing: Vec<(Job<Result<String, String>>, WriteTarget)>,
    home_folder: Option<PathBuf>,
}

impl Drafts {
    pub fn new(unsaved: Vec<Unsaved>, home_folder: Option<PathBuf>) -> Self {
        Self { copies_made: unsaved.len(), unsaved, home_folder, ..Self::default() }
    }

    /// The path that a user has typed, with `~/` read as the home folder.
    pub fn path_of(&self, typed: &str) -> PathBuf {
        match (typed.strip_prefix("~/"), &self.home_folder) {
            (Some(rest), Some(home)) => home.join(rest),
            _ => typed.into(),
        }
    }

    pub fn is_writing(&self) -> bool {
        !self.writing.is_empty()
    }

    /// Starts to make a text, which `deliver` sends on when it is ready.
    pub fn write(&mut self, exporter: Exporter, target: WriteTarget, context: &AppContext) {
        let budget = context.settings.limits.for_writing();
        self.writing.push((context.jobs.start(move |_| exporter(&budget)), target));
    }

    /// Hands the texts that have been made to the host.
    pub fn deliver(&mut self, context: &mut AppContext) {
        for (job, target) in self.writing.extract_if(.., |(job, _)| job.has_ended()) {
            match job.get() {
                Some(Ok(text)) => target.send(text.clone(), context),
                Some(Err(cause)) => {
                    context.notify(format!("Nothing was written: {cause}."), Tone::Bad)
                }
                None => {}
            }
        }
    }

    /// Reports the host's reply to the writing of a file. `version` is the draft that it holds, if
    /// any.
    pub fn written(
        &mut self,
        path: PathBuf,
        version: Option<WorkVersion>,
        reply: Result<Reply, String>,
        context: &mut AppContext,
    ) {
        if let Err(cause) = reply {
            return context.notify(format!("Nothing was written: {cause}."), Tone::Bad);
        }
        // A download may yet be blocked or cancelled, so the work does not count as saved.
        if context.settings.host == HostKind::Browser {
            return context.notify(format!("Downloaded as {}.", path.display()), Tone::Good);
        }
        context.notify(format!("Written to {}.", path.display()), Tone::Good);
        if let Some(version) = version {
            self.saved = Some((path, version));
        }
    }

    /// Makes way for another draft. The safety copy of the current draft joins the unsaved work,
    /// unless the draft is finished.
    pub fn set_aside(&mut self, context: &mut AppContext) {
        self.assignment = None;
        self.saved = None;
        match self.take_copy() {
            Some(copy) if self.is_copy_finished => {
                context.store(Operation::DiscardCopy(copy.id), FollowUp::Nothing)
            }
            Some(copy) => {
                self.unsaved.insert(0, copy);
                context
                    .notify("Your last proof was not saved. Press O to get it back.", Tone::Unsure);
            }
            None => {}
        }
    }

    fn take_copy(&mut self) -> Option<Unsaved> {
        self.copied = None;
        self.is_copy_kept = false;
        self.copy.take()
    }

    /// Brings the safety copy up to date, or removes it if none is needed. `best` is the work to
    /// keep, and whether it is finished.
    pub fn keep_copy(&mut self, best: Option<(WorkVersion, bool)>, context: &mut AppContext) {
        let is_finished = best.as_ref().is_some_and(|&(_, is_finished)| is_finished);
        self.is_copy_finished = is_finished && self.assignment.is_none();
        let version = match best {
            Some((version, _)) if self.needs_copy(&version, context.settings.host) => version,
            _ => {
                if let Some(copy) = self.take_copy() {
                    context.store(Operation::DiscardCopy(copy.id), FollowUp::Nothing);
                }
                return;
            }
        };
        if self.copied.as_ref().is_some_and(|copied| copied.is(&version)) {
            return;
        }
        // This is noted before it can fail, so that a failure is reported only once.
        self.copied = Some(version.clone());
        let text = match version.file(&context.settings.limits.for_writing()) {
            Ok(text) => text,
            Err(stop) => return self.copy_kept(Err(stop.to_string()), context),
        };
        let id = self.copy.as_ref().map_or(CopyId(self.copies_made), |copy| copy.id);
        self.copies_made += 1;
        let copy = self.copy.insert(Unsaved { id, text });
        context.store(Operation::KeepCopy(copy.clone()), FollowUp::CopyKept);
    }

    /// Whether a version would be lost without a safety copy. Finished work needs no copy in a
    /// terminal. In a browser it does, since a reload has to come back to it.
    fn needs_copy(&self, version: &WorkVersion, host: HostKind) -> bool {
        let is_filed = self.assignment.as_ref().is_some_and(|assignment| !assignment.is_behind);
        let is_saved = self.saved.as_ref().is_some_and(|(_, saved)| saved.is(version));
        let is_done = self.is_copy_finished && host == HostKind::Terminal;
        !(is_filed || is_saved || is_done)
    }

    /// Takes the host's reply to the writing of the safety copy.
    pub fn copy_kept(&mut self, reply: Result<Reply, String>, context: &mut AppContext) {
        match reply {
            Ok(_) => self.is_copy_kept = self.copy.is_some(),
            Err(cause) => context.notify(
                format!("No safety copy can be kept, so save your work: {cause}."),
                Tone::Bad,
            ),
        }
    }
}

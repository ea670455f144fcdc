//! What the user has saved, has not saved, and is waiting to have written.

use std::path::PathBuf;

use super::action::ExerciseAddress;
use super::context::AppContext;
use super::effect::{CopyId, Effect, FollowUp, Operation, Reply, Unsaved};
use super::host_kind::HostKind;
use super::jobs::Job;
use super::screen::Exporter;
use super::work_version::WorkVersion;
use crate::output::Tone;

/// Where a text goes once it is made. A file comes with the draft's version, if that is what is saved.
pub enum WriteTarget {
    NewFile(PathBuf, Option<WorkVersion>),
    OldFile(PathBuf, Option<WorkVersion>),
    Clipboard,
}

/// The exercise that the work by hand answers.
pub struct Assignment {
    pub address: ExerciseAddress,
    /// The answer on file that the work goes on from.
    pub known: String,
    /// The last version that was to be filed, and whether it was finished.
    pub filed: Option<(WorkVersion, bool)>,
    /// Whether filing it failed.
    pub is_behind: bool,
}

#[derive(Default)]
pub struct Drafts {
    pub assignment: Option<Assignment>,
    /// Work that nobody has saved, from earlier runs or from this one.
    pub unsaved: Vec<Unsaved>,
    /// Where the current draft was last saved, and which version.
    pub saved: Option<(PathBuf, WorkVersion)>,
    /// The safety copy of the current draft, the version that it holds, and whether the host has it.
    pub copy: Option<Unsaved>,
    copied: Option<WorkVersion>,
    is_copy_finished: bool,
    pub is_copy_kept: bool,
    copies_made: usize,
    writing: Vec<(Job<Result<String, String>>, WriteTarget)>,
    home_folder: Option<PathBuf>,
}

impl Drafts {
    pub fn new(unsaved: Vec<Unsaved>, home_folder: Option<PathBuf>) -> Self {
        Self { copies_made: unsaved.len(), unsaved, home_folder, ..Self::default() }
    }

    pub fn path_of(&self, typed: &str) -> PathBuf {
        match (typed.strip_prefix("~/"), &self.home_folder) {
            (Some(rest), Some(home)) => home.join(rest),
            _ => typed.into(),
        }
    }

    pub fn is_writing(&self) -> bool {
        !self.writing.is_empty()
    }

    pub fn write(&mut self, writer: Exporter, target: WriteTarget, context: &AppContext) {
        let budget = context.settings.limits.for_writing();
        self.writing.push((context.jobs.start(move |_| writer(&budget)), target));
    }

    /// Hands the texts that have been made to the host.
    pub fn deliver(&mut self, context: &mut AppContext) {
        for (job, target) in self.writing.extract_if(.., |(job, _)| job.has_ended()) {
            match (job.get().cloned(), target) {
                (Some(Ok(text)), WriteTarget::NewFile(path, version)) => {
                    context.store(
                        Operation::Create { path: path.clone(), text },
                        FollowUp::Written(path, version),
                    );
                }
                (Some(Ok(text)), WriteTarget::OldFile(path, version)) => {
                    context.store(
                        Operation::Replace { path: path.clone(), text },
                        FollowUp::Written(path, version),
                    );
                }
                (Some(Ok(text)), WriteTarget::Clipboard) => {
                    context.effects.push(Effect::Copy(text));
                    let words = match context.settings.host {
                        HostKind::Terminal => "Sent to the clipboard, if the terminal allows that.",
                        HostKind::Browser => "It is on the clipboard.",
                    };
                    context.notify(words, Tone::Good);
                }
                (Some(Err(cause)), _) => {
                    context.notify(format!("Nothing was written: {cause}."), Tone::Bad)
                }
                (None, _) => {}
            }
        }
    }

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

    /// The current draft is about to give way; its safety copy joins the unsaved work on offer.
    pub fn shelve(&mut self, context: &mut AppContext) {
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

    /// Brings the safety copy up to date with the best work, or removes it if there is nothing to go on with. A page
    /// keeps finished work too while it is in sight, since a reload comes back to it.
    pub fn keep_copy(&mut self, best: Option<(WorkVersion, bool)>, context: &mut AppContext) {
        let is_filed = self.assignment.as_ref().is_some_and(|assignment| !assignment.is_behind);
        let is_saved =
            |version: &WorkVersion| self.saved.as_ref().is_some_and(|(_, saved)| saved.is(version));
        self.is_copy_finished =
            self.assignment.is_none() && best.as_ref().is_some_and(|&(_, is_finished)| is_finished);
        let is_done =
            is_filed || (self.is_copy_finished && context.settings.host == HostKind::Terminal);
        let Some((version, _)) = best.filter(|(version, _)| !is_done && !is_saved(version)) else {
            if let Some(copy) = self.take_copy() {
                context.store(Operation::DiscardCopy(copy.id), FollowUp::Nothing);
            }
            return;
        };
        if self.copied.replace(version.clone()).is_some_and(|copied| copied.is(&version)) {
            return;
        }
        let text = match version.file(&context.settings.limits.for_writing()) {
            Ok(text) => text,
            Err(stop) => return self.copy_kept(Err(stop.to_string()), context),
        };
        let id = self.copy.as_ref().map_or(CopyId(self.copies_made), |copy| copy.id);
        self.copies_made += 1;
        let copy = self.copy.insert(Unsaved { id, text });
        context.store(Operation::KeepCopy(copy.clone()), FollowUp::CopyKept);
    }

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

//! Writes what the user saves or exports, and keeps a safety copy of what they have not.

use std::io::ErrorKind;
use std::path::PathBuf;

use super::action::Tab;
use super::app::App;
use super::desk::Delivery;
use super::overlay::Output;
use super::screen::Practice;
use super::work::Version;
use crate::budget::Budget;
use crate::render::{Export, Format, Line, Notation, Subject, Tone};
use crate::report::{Document, SystemDocument};
use crate::store::{Existing, FileFault, Keepsake, write_atomically};
use crate::syntax::Charset;

/// Produces the text to write, off the screen's thread.
pub(super) type Writer = Box<dyn FnOnce(&Budget) -> Result<String, String> + Send>;

impl App {
    pub(super) fn write(&mut self, output: Output, path: PathBuf, existing: Existing) {
        let draft = self.practice.as_ref().filter(|_| (self.tab, output) == (Tab::Tutor, Output::Saved));
        let version = draft.map(|practice| practice.shown().0);
        self.deliver(output, move |text| match write_atomically(&path, &text, existing) {
            Ok(()) => Ok(Delivery::File(path, version)),
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {
                Err(FileFault::new(&path, "it has just been created").to_string())
            }
            Err(error) => Err(FileFault::new(&path, error).to_string()),
        });
    }

    pub(super) fn deliver(
        &mut self,
        output: Output,
        send: impl FnOnce(String) -> Result<Delivery, String> + Send + 'static,
    ) {
        let budget = self.settings.limits.for_writing();
        match self.writer(output) {
            Ok(writer) => self.files.writing.push(self.crew.start(move |_| send(writer(&budget)?))),
            Err(cause) => self.notify(cause, Tone::Text),
        }
    }

    /// How to write what the current tab shows, or why there is nothing to write.
    pub(super) fn writer(&self, output: Output) -> Result<Writer, &'static str> {
        let limits = self.settings.limits;
        let is_text = output == Output::Export(Format::Text);
        let charset = if is_text { self.settings.charset } else { Charset::Unicode };
        let (problem, answer, explanation, view) =
            match (self.tab, &self.study, &self.practice, &self.workbench) {
                (Tab::System, .., Some(workbench)) if output == Output::Saved => {
                    let solution = workbench.solution.get().ok_or("The answer is not known yet.")?;
                    let json = SystemDocument::new(&workbench.system, workbench.task, solution).json();
                    return Ok(Box::new(|_| Ok(json + "\n")));
                }
                (Tab::System, .., Some(workbench)) => {
                    let (Output::Export(format), Some(page)) = (output, workbench.page(charset)) else {
                        return Err("The answer is not known yet.");
                    };
                    let headline = Line::new(&workbench.name, Tone::Heading);
                    return Ok(Box::new(move |_| {
                        Export::plain(format, charset, headline, page).map_err(|cause| cause.to_string())
                    }));
                }
                (tab @ (Tab::Machine | Tab::Why), Some(study), ..)
                    if output != Output::Saved && study.has_own_page(tab) =>
                {
                    let (Output::Export(format), Some(page)) = (output, study.page(tab, charset)) else {
                        return Err("There is nothing on this page yet.");
                    };
                    let headline = Notation::full(&study.problem, charset).sequent(&[]);
                    return Ok(Box::new(move |_| {
                        Export::plain(format, charset, headline, page).map_err(|cause| cause.to_string())
                    }));
                }
                (Tab::Tutor, _, Some(practice), _) => {
                    let ((version, view), brackets) = (practice.shown(), practice.problem.formulas.brackets);
                    return Ok(Box::new(move |budget| match output {
                        Output::Saved => version.file(budget).map_err(|stop| stop.to_string()),
                        Output::Export(format) => version
                            .with_brackets(brackets)
                            .export(view, format, charset, limits)
                            .map_err(|cause| cause.to_string()),
                    }));
                }
                (Tab::Proof | Tab::Machine | Tab::Why, Some(study), ..) => {
                    let answer = study.answer.get().ok_or("The verdict is not known yet.")?;
                    (&study.problem, answer.clone(), study.explanation(), study.view())
                }
                _ => return Err("Open a proof or an explanation first."),
            };
        Subject::of(&answer, explanation.as_ref())
            .map_err(|_| "There is no proof and no explanation yet.")?;
        let (problem, part) = (problem.clone(), self.study.as_ref().and_then(|study| study.part(self.tab)));
        Ok(Box::new(move |budget| match output {
            Output::Saved => Ok(Document::of_answer(&problem, &answer, explanation.as_ref(), budget)
                .map_err(|stop| stop.to_string())?
                .json()
                + "\n"),
            Output::Export(format) => {
                let subject = Subject::of(&answer, explanation.as_ref()).map_err(|stop| stop.to_string())?;
                Export { problem: &problem, view, part, format, charset, width: Export::WIDTH, limits }
                    .write(subject)
                    .map_err(|cause| cause.to_string())
            }
        }))
    }

    /// The current draft is about to give way; its safety copy joins the unsaved work on offer.
    pub(super) fn shelve_draft(&mut self) {
        (self.files.copied, self.files.saved, self.files.assignment) = (None, None, None);
        if let Some(unsaved) = self.files.copy.take().and_then(Keepsake::into_unsaved) {
            self.files.unsaved.insert(0, unsaved);
            self.notify("Your last proof was not saved. Press O to get it back.", Tone::Unsure);
        }
    }

    pub(super) fn update_files(&mut self) {
        for job in self.files.writing.extract_if(.., |job| job.get().is_some()).collect::<Vec<_>>() {
            match job.get() {
                Some(Ok(Delivery::File(path, version))) => {
                    self.notify(format!("Written to {}.", path.display()), Tone::Good);
                    if let Some(version) = version {
                        (self.files.saved, self.files.copied) = (Some((path.clone(), version.clone())), None);
                    }
                }
                Some(Ok(Delivery::Clipboard(text))) => {
                    self.files.clipboard = Some(text.clone());
                    self.notify("Sent to the clipboard, if the terminal allows that.", Tone::Good);
                }
                Some(Err(cause)) => self.notify(format!("Nothing was written: {cause}."), Tone::Bad),
                None => {}
            }
        }
        self.file_answer();
        if let Err(cause) = self.keep_draft() {
            self.notify(format!("No safety copy can be kept, so save your work: {cause}."), Tone::Bad);
        }
    }

    /// Brings the safety copy up to date, or removes it if there is nothing to lose.
    fn keep_draft(&mut self) -> Result<(), Box<dyn std::error::Error>> {
        let (best, files) = (self.practice.as_ref().and_then(Practice::best), &mut self.files);
        let is_filed = files.assignment.as_ref().is_some_and(|assignment| !assignment.is_behind);
        let is_saved = |version: &Version| files.saved.as_ref().is_some_and(|(_, saved)| saved.is(version));
        let Some((version, _)) = best.filter(|(version, _)| !is_filed && !is_saved(version)) else {
            files.copy.take().into_iter().for_each(Keepsake::discard);
            files.copied = None;
            return Ok(());
        };
        if files.copied.replace(version.clone()).is_some_and(|copied| copied.is(&version)) {
            return Ok(());
        }
        let text = version.file(&self.settings.limits.for_writing())?;
        let copy = files.copy.take().map_or_else(|| Keepsake::new(&self.home), Ok)?;
        Ok(files.copy.insert(copy).store(&text)?)
    }
}

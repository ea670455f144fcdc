//! Writes what the user saves or exports, and keeps a safety copy of what they have not.

use std::io::ErrorKind;
use std::path::PathBuf;
use std::sync::Arc;

use super::action::Tab;
use super::app::App;
use super::desk::Delivery;
use super::overlay::Output;
use crate::budget::Budget;
use crate::render::{Export, Format, Line, Notation, Subject, Tone};
use crate::report::{Document, SystemDocument};
use crate::store::{Existing, FileFault, Keepsake, write_atomically};
use crate::syntax::Charset;

/// Produces the text to write, off the screen's thread.
pub(super) type Writer = Box<dyn FnOnce(&Budget) -> Result<String, String> + Send>;

impl App {
    pub(super) fn write(&mut self, output: Output, path: PathBuf, existing: Existing) {
        let draft = self.tutor.as_ref().filter(|_| (self.tab, output) == (Tab::Tutor, Output::Json));
        let version = draft.map(|tutor| tutor.draft.proof().clone());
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
        let is_text = output == Output::Export(Format::Text);
        let charset = if is_text { self.settings.charset } else { Charset::Unicode };
        let (problem, answer, explanation, view) = match (self.tab, &self.study, &self.tutor, &self.workbench)
        {
            (Tab::System, .., Some(workbench)) if output == Output::Json => {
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
            (Tab::Machine, Some(study), ..) if output != Output::Json => {
                let (Output::Export(format), Some(page)) = (output, study.machine_page(charset)) else {
                    return Err("There is nothing on this page yet.");
                };
                let headline = Notation::full(&study.problem, charset).sequent(&[]);
                return Ok(Box::new(move |_| {
                    Export::plain(format, charset, headline, page).map_err(|cause| cause.to_string())
                }));
            }
            (Tab::Tutor, _, Some(tutor), _) => {
                let (proof, view) = (tutor.draft.proof().clone(), tutor.reader.view);
                return Ok(Box::new(move |budget| match output {
                    Output::Json => {
                        Ok(Document::of_proof(&proof, budget).map_err(|stop| stop.to_string())?.json() + "\n")
                    }
                    Output::Export(format) => Export {
                        problem: proof.problem(),
                        view,
                        part: None,
                        format,
                        charset,
                        width: Export::WIDTH,
                    }
                    .write(Subject::Proof(&proof))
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
            Output::Json => Ok(Document::of_answer(&problem, &answer, explanation.as_ref(), budget)
                .map_err(|stop| stop.to_string())?
                .json()
                + "\n"),
            Output::Export(format) => {
                let subject = Subject::of(&answer, explanation.as_ref()).map_err(|stop| stop.to_string())?;
                Export { problem: &problem, view, part, format, charset, width: Export::WIDTH }
                    .write(subject)
                    .map_err(|cause| cause.to_string())
            }
        }))
    }

    /// The current draft is about to give way; its safety copy joins the unsaved work on offer.
    pub(super) fn shelve_draft(&mut self) {
        (self.files.copied, self.files.saved) = (None, None);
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
        if let Err(cause) = self.keep_draft() {
            self.notify(format!("No safety copy can be kept, so save your work: {cause}."), Tone::Bad);
        }
    }

    /// Brings the safety copy up to date, or removes it if there is nothing to lose.
    fn keep_draft(&mut self) -> Result<(), Box<dyn std::error::Error>> {
        let (Some(tutor), files) = (&self.tutor, &mut self.files) else { return Ok(()) };
        let proof = tutor.draft.proof();
        if files.copied.replace(proof.clone()).is_some_and(|copied| Arc::ptr_eq(&copied, proof)) {
            return Ok(());
        }
        let is_saved = files.saved.as_ref().is_some_and(|(_, saved)| Arc::ptr_eq(saved, proof));
        if is_saved
            || tutor.is_untouched()
            || (tutor.is_finished() && self.course.teaches(&tutor.draft.problem))
        {
            files.copy.take().into_iter().for_each(Keepsake::discard);
            return Ok(());
        }
        let json = Document::of_proof(proof, &self.settings.limits.for_writing())?.json();
        let copy = files.copy.take().map_or_else(|| Keepsake::new(&self.home), Ok)?;
        Ok(files.copy.insert(copy).store(&json)?)
    }
}

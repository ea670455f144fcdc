//! Saving, exporting and opening, the dialogs for them, and the safety copy of unsaved work.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Opening;
use super::action::{Action, Tab};
use super::app::App;
use super::jobs::Job;
use super::overlay::{Output, Overlay, Pick, Purpose};
use super::widget::{Choice, Field};
use crate::budget::Budget;
use crate::calculus::Proof;
use crate::explain::Answer;
use crate::render::{Export, Format, Line, Subject, Tone};
use crate::report::{Document, Saved, SystemDocument, read_one};
use crate::store::{Existing, FileFault, Home, Keepsake, Unsaved, write_atomically};

/// Produces the text to write, off the screen's thread.
type Writer = Box<dyn FnOnce(&Budget) -> Result<String, String> + Send>;

enum Delivery {
    /// With the draft's version, if that is what was saved.
    File(PathBuf, Option<Arc<Proof>>),
    Clipboard(String),
}

pub struct Files {
    /// Work that nobody has saved, from earlier runs or from this one.
    unsaved: Vec<Unsaved>,
    /// The safety copy of the current draft, and the version that it holds.
    copy: Option<Keepsake>,
    copied: Option<Arc<Proof>>,
    /// Where the current draft was last saved, and which version.
    saved: Option<(PathBuf, Arc<Proof>)>,
    writing: Vec<Job<Result<Delivery, String>>>,
    /// For the terminal to take.
    pub clipboard: Option<String>,
}

impl Files {
    pub fn new(home: &Home) -> Self {
        Self {
            unsaved: Unsaved::claim_all(home),
            copy: None,
            copied: None,
            saved: None,
            writing: Vec::new(),
            clipboard: None,
        }
    }

    pub fn saved_as(&mut self, saved: Option<(PathBuf, Arc<Proof>)>) {
        self.saved = saved;
    }

    pub fn has_unsaved_draft(&self) -> bool {
        self.copy.is_some()
    }

    pub fn is_writing(&self) -> bool {
        !self.writing.is_empty()
    }
}

impl App {
    pub(super) fn offer_unsaved(&mut self) {
        match (self.files.unsaved.len(), self.editing) {
            (0, _) => {}
            (_, true) => self.offer_open(),
            _ => {
                self.notify("There is unsaved work from an earlier run. Press O to recover it.", Tone::Unsure)
            }
        }
    }

    pub(super) fn offer_open(&mut self) {
        if self.files.unsaved.is_empty() {
            return self.ask(Purpose::Open);
        }
        let name = |unsaved: &Unsaved| match read_one(&unsaved.json) {
            Ok(Saved::Sequent(document)) => {
                document.problem(document.dialect()).ok().map(|problem| problem.text(self.settings.charset))
            }
            _ => None,
        };
        let recover = |(place, unsaved)| {
            (
                Line::text("recover  ").and(name(unsaved).unwrap_or("(damaged)".into()), Tone::Formula),
                Pick::Recover(place),
            )
        };
        let items = self
            .files
            .unsaved
            .iter()
            .enumerate()
            .map(recover)
            .chain([(Line::text("open a file…"), Pick::Ask(Purpose::Open))]);
        self.overlay =
            Some(Overlay::Menu { title: "Unsaved work", items: items.collect(), choice: Choice::default() });
    }

    pub(super) fn offer_save(&mut self) {
        match self.writer(Output::Json) {
            Ok(_) => self.ask(Purpose::Write(Output::Json)),
            Err(cause) => self.notify(cause, Tone::Text),
        }
    }

    pub(super) fn offer_exports(&mut self) {
        if let Err(cause) = self.writer(Output::Export(Format::Text)) {
            return self.notify(cause, Tone::Text);
        }
        let file = |format| Pick::Ask(Purpose::Write(Output::Export(format)));
        let items = [
            ("SVG, for a slide", file(Format::Svg)),
            ("LaTeX, a whole document", file(Format::Latex)),
            ("LaTeX, a fragment to paste", file(Format::LatexFragment)),
            ("text", file(Format::Text)),
            ("copy the text to the clipboard", Pick::Copy(Format::Text)),
            ("copy the LaTeX fragment to the clipboard", Pick::Copy(Format::LatexFragment)),
        ];
        let items = items.map(|(name, pick)| (Line::text(name), pick)).to_vec();
        self.overlay = Some(Overlay::Menu { title: "Export this view", items, choice: Choice::default() });
    }

    pub(super) fn ask(&mut self, purpose: Purpose) {
        let last_saved = self.files.saved.as_ref().filter(|_| self.tab == Tab::Tutor);
        let suggestion = match purpose {
            Purpose::Write(Output::Json) => {
                last_saved.map_or("proof.json".into(), |(path, _)| path.display().to_string())
            }
            Purpose::Write(output) => format!("proof.{}", ending(output)),
            Purpose::Open | Purpose::Cut => String::new(),
        };
        self.overlay = Some(Overlay::Prompt { purpose, field: Field::suggesting(&suggestion), error: None });
    }

    /// The dialog has been taken out of the app, and goes back unless the action ends it.
    pub(super) fn act_in_dialog(&mut self, mut overlay: Overlay, action: Action) {
        match (&mut overlay, action) {
            (Overlay::Overwrite(output, path), Action::Back) => {
                let field = Field::new(&path.display().to_string());
                overlay = Overlay::Prompt { purpose: Purpose::Write(*output), field, error: None };
            }
            (_, Action::Back) => return,
            (Overlay::Text { scroll, .. }, _) => scroll.scroll(action),
            (Overlay::Explore(_, explorer), _) => explorer.act(action, &self.crew),
            (Overlay::Overwrite(output, path), Action::Enter) => {
                return self.write(*output, path.clone(), Existing::Replace);
            }
            (Overlay::Menu { items, choice, .. }, _) => {
                match (choice.act(action, items.len()), items[choice.selected].1) {
                    (true, pick) => return self.pick(pick),
                    (_, Pick::Recover(place)) if action == Action::Discard => {
                        self.files.unsaved.remove(place).keepsake.discard();
                        return if self.files.unsaved.is_empty() {
                        } else {
                            self.offer_open()
                        };
                    }
                    _ => {}
                }
            }
            (Overlay::Prompt { purpose, field, error }, Action::Enter) => {
                match self.answer(*purpose, field.text().trim()) {
                    Ok(()) => return,
                    Err(cause) => *error = Some(cause),
                }
            }
            _ => {}
        }
        self.overlay = Some(overlay);
    }

    fn pick(&mut self, pick: Pick) {
        match pick {
            Pick::Ask(purpose) => self.ask(purpose),
            Pick::Copy(format) => self.deliver(Output::Export(format), |text| Ok(Delivery::Clipboard(text))),
            Pick::Recover(place) => {
                match Opening::of_json(&self.files.unsaved[place].json, None, &self.settings) {
                    Ok(opening) => {
                        let Unsaved { keepsake, .. } = self.files.unsaved.remove(place);
                        self.open(opening);
                        self.files.copy = Some(keepsake);
                    }
                    Err(fault) => self.notify(format!("It cannot be recovered: {fault}"), Tone::Bad),
                }
            }
        }
    }

    fn answer(&mut self, purpose: Purpose, typed: &str) -> Result<(), String> {
        let in_home = typed.strip_prefix("~/").zip(std::env::home_dir()).map(|(rest, home)| home.join(rest));
        let mut path = in_home.unwrap_or(typed.into());
        match purpose {
            Purpose::Cut => self.tutor.as_mut().map_or(Ok(()), |tutor| tutor.cut(typed))?,
            _ if typed.is_empty() || typed == "-" => return Err("Type the name of a file.".into()),
            _ if path.exists() && !path.is_file() => {
                return Err(FileFault::new(&path, "it is not a file").to_string());
            }
            Purpose::Open => {
                let opening = Opening::of_file(&path, &self.settings).map_err(|fault| fault.to_string())?;
                self.open(opening);
            }
            Purpose::Write(output) => {
                if path.extension().is_none() {
                    path.set_extension(ending(output));
                }
                let folder =
                    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
                folder.metadata().map_err(|error| FileFault::new(folder, error).to_string())?;
                match path.symlink_metadata() {
                    Ok(_) => self.overlay = Some(Overlay::Overwrite(output, path)),
                    Err(_) => self.write(output, path, Existing::Keep),
                }
            }
        }
        Ok(())
    }

    fn write(&mut self, output: Output, path: PathBuf, existing: Existing) {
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

    fn deliver(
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
    fn writer(&self, output: Output) -> Result<Writer, &'static str> {
        let (problem, answer, explanation, view) = match (self.tab, &self.study, &self.tutor, &self.workbench)
        {
            (Tab::System, .., Some(workbench)) if output == Output::Json => {
                let solution = workbench.solution.get().ok_or("The answer is not known yet.")?;
                let json = SystemDocument::new(&workbench.system, workbench.task, solution).json();
                return Ok(Box::new(|_| Ok(json + "\n")));
            }
            (Tab::System, ..) => {
                return Err("Press s to save this answer. For text and drawings there is germane bvass.");
            }
            (Tab::Tutor, _, Some(tutor), _) => (
                &tutor.draft.problem,
                Answer::Provable { proof: tutor.draft.proof().clone() },
                None,
                tutor.reader.view,
            ),
            (Tab::Proof | Tab::Machine | Tab::Why, Some(study), ..) => {
                let answer = study.answer.get().ok_or("The verdict is not known yet.")?;
                (&study.problem, answer.clone(), study.explanation(), study.view())
            }
            _ => return Err("Open a proof or an explanation first."),
        };
        Subject::of(&answer, explanation.as_ref())
            .map_err(|_| "There is no proof and no explanation yet.")?;
        let (problem, charset) = (problem.clone(), self.settings.charset);
        Ok(Box::new(move |budget| match output {
            Output::Json => Ok(Document::of_answer(&problem, &answer, explanation.as_ref(), budget)
                .map_err(|stop| stop.to_string())?
                .json()
                + "\n"),
            Output::Export(format) => {
                let subject = Subject::of(&answer, explanation.as_ref()).map_err(|stop| stop.to_string())?;
                Export { problem: &problem, view, format, charset, width: Export::WIDTH }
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
        let json =
            Document::of_proof(&tutor.draft.problem, proof, &self.settings.limits.for_writing())?.json();
        let copy = files.copy.take().map_or_else(|| Keepsake::new(&self.home), Ok)?;
        Ok(files.copy.insert(copy).store(&json)?)
    }
}

fn ending(output: Output) -> &'static str {
    match output {
        Output::Json => "json",
        Output::Export(Format::Text) => "txt",
        Output::Export(Format::Svg) => "svg",
        Output::Export(_) => "tex",
    }
}

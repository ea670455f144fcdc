//! Opens the dialogs for saving, exporting and opening, and acts on what is chosen in them.

use std::path::Path;

use super::Opening;
use super::action::{Action, Tab};
use super::app::App;
use super::desk::Delivery;
use super::overlay::{Output, Overlay, Pick, Purpose};
use super::screen::Practice;
use super::widget::{Choice, Field};
use super::work::Version;
use crate::render::{Format, Line, Tone};
use crate::store::{Existing, FileFault, Unsaved};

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
        let name = |unsaved: &Unsaved| match Opening::of_work(&unsaved.text, None, &self.settings) {
            Ok(Opening::Draft(version, _)) => Some(version.problem().shown(self.settings.charset)),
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
        let filed = self
            .files
            .assignment
            .as_ref()
            .filter(|assignment| self.tab == Tab::Tutor && !assignment.is_behind);
        if let Some((path, _)) = filed.and_then(|assignment| self.course.homework(assignment.address)) {
            return self.notify(
                format!("Every move is saved already, in {}. That is the file to hand in.", path.display()),
                Tone::Good,
            );
        }
        match self.writer(Output::Saved) {
            Ok(_) => self.ask(Purpose::Write(Output::Saved)),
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
            ("HTML, a page for a course's website", file(Format::Html)),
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
            Purpose::Write(output) => match last_saved.filter(|(path, _)| {
                output == Output::Saved && path.extension().is_some_and(|known| known == self.ending(output))
            }) {
                Some((path, _)) => path.display().to_string(),
                None => format!("proof.{}", self.ending(output)),
            },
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
            (&mut Overlay::Reveal(address, help, waiting), Action::Enter) => {
                if self.record_help(address, help) {
                    self.act(waiting);
                }
                return;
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
            Pick::Logic(logic) => self.switch_logic(logic),
            Pick::Copy(format) => self.deliver(Output::Export(format), |text| Ok(Delivery::Clipboard(text))),
            Pick::Recover(place) => {
                match Opening::of_work(&self.files.unsaved[place].text, None, &self.settings) {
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
            Purpose::Cut => {
                self.practice.as_mut().and_then(Practice::tutor).map_or(Ok(()), |tutor| tutor.cut(typed))?
            }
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
                    path.set_extension(self.ending(output));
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

    fn ending(&self, output: Output) -> &'static str {
        let shown = self.practice.as_ref().filter(|_| self.tab == Tab::Tutor).map(Practice::shown);
        match (output, shown) {
            (Output::Saved, None | Some((Version::Tree(_), _))) => "json",
            (Output::Saved | Output::Export(Format::Text), _) => "txt",
            (Output::Export(Format::Svg), _) => "svg",
            (Output::Export(Format::Html), _) => "html",
            (Output::Export(_), _) => "tex",
        }
    }
}

//! Opens the dialogs for saving, exporting and opening, and acts on what is chosen in them.

use std::path::Path;

use super::Opening;
use super::action::{Action, Tab};
use super::app::App;
use super::desk::Delivery;
use super::overlay::{Output, Overlay, Pick, Purpose};
use super::widget::{Choice, Field};
use crate::render::{Format, Line, Tone};
use crate::report::{Saved, read_one};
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
        let name = |unsaved: &Unsaved| match read_one(&unsaved.json, &self.settings.limits.start()) {
            Ok((Saved::Sequent(document), _)) => document
                .problem(document.dialect().ok()?)
                .ok()
                .map(|problem| problem.text(self.settings.charset)),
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
}

fn ending(output: Output) -> &'static str {
    match output {
        Output::Json => "json",
        Output::Export(Format::Text) => "txt",
        Output::Export(Format::Svg) => "svg",
        Output::Export(Format::Html) => "html",
        Output::Export(_) => "tex",
    }
}

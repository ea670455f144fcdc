//! Dialogs that lie over a screen.

use std::path::PathBuf;

use ratatui::layout::Rect;

use super::action::{Action, ExerciseAddress};
use super::keys::Scope;
use super::widget::{Canvas, Explorer, Field, ListCursor, inset, split_top};
use crate::course::Help;
use crate::output::{Format, Line, Tone};
use crate::syntax::{Charset, Logic};

/// What is to be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Output {
    /// What can be opened again: JSON, or a Fitch proof or countermodel as it is typed.
    Saved,
    Export(Format),
}

impl Output {
    /// Only plain text follows the charset of the screen.
    pub fn charset(self, on_screen: Charset) -> Charset {
        if self == Self::Export(Format::Text) { on_screen } else { Charset::Unicode }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PromptPurpose {
    Write(Output),
    Open,
    Cut,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MenuChoice {
    Ask(PromptPurpose),
    Copy(Format),
    Logic(Logic),
    /// The unsaved proof at this place.
    Recover(usize),
    /// The one at this place among the sheets that are kept and closed.
    Reopen(usize),
    /// The answers file on offer, for the sheet of this unit.
    LookAt(usize),
    Merge(usize),
}

pub enum Overlay {
    /// Each line is wrapped under its lead.
    Text {
        title: String,
        lines: Vec<(Line, Line)>,
        scroll: ListCursor,
    },
    Menu {
        title: &'static str,
        items: Vec<(Line, MenuChoice)>,
        choice: ListCursor,
    },
    Prompt {
        purpose: PromptPurpose,
        field: Field,
        error: Option<String>,
    },
    Overwrite(Output, PathBuf),
    /// An action that waits until the student agrees to have this help recorded, under this label.
    Reveal(ExerciseAddress, String, Help, Action),
    Explore(&'static str, Explorer),
}

impl Overlay {
    pub fn text(title: &str, lines: Vec<(Line, Line)>) -> Self {
        Self::Text { title: title.into(), lines, scroll: ListCursor::default() }
    }

    pub fn menu(title: &'static str, items: Vec<(Line, MenuChoice)>) -> Self {
        Self::Menu { title, items, choice: ListCursor::default() }
    }
    pub fn scopes(&self) -> Vec<Scope> {
        match self {
            Self::Text { .. } => vec![Scope::List, Scope::Dialog],
            Self::Menu { items, choice, .. } => match items.get(choice.selected) {
                Some((_, MenuChoice::Recover(_))) => {
                    vec![Scope::List, Scope::Prompt, Scope::Unsaved, Scope::Dialog]
                }
                _ => vec![Scope::List, Scope::Prompt, Scope::Dialog],
            },
            Self::Prompt { .. } => vec![Scope::Prompt],
            Self::Overwrite(..) | Self::Reveal(..) => vec![Scope::Question, Scope::Dialog],
            Self::Explore(..) => vec![Scope::List, Scope::Alternatives, Scope::Dialog],
        }
    }

    pub fn draw(&mut self, canvas: &mut Canvas, area: Rect) {
        let charset = canvas.charset;
        canvas.caret = None;
        match self {
            Self::Text { title, lines, scroll } => {
                let width = usize::from(area.width.min(104)).saturating_sub(4);
                let lines: Vec<_> = lines
                    .iter()
                    .flat_map(|(lead, line)| line.fit(charset).hanging(&lead.fit(charset), width))
                    .collect();
                let popup = canvas.popup(area, 104, lines.len() + 2);
                scroll.draw_lines(canvas, popup, title, &lines);
            }
            Self::Menu { title, items, choice } => {
                let popup = canvas.popup(area, 72, items.len() + 2);
                choice.draw_rows(canvas, popup, title, items.len(), |index, _| {
                    items[index].0.clone()
                });
            }
            Self::Prompt { purpose, field, error } => {
                let title = match purpose {
                    PromptPurpose::Write(Output::Saved) => "Save as",
                    PromptPurpose::Write(_) => "Export to",
                    PromptPurpose::Open => {
                        "Open a proof, a countermodel, a sheet, answers or a system"
                    }
                    PromptPurpose::Cut => "Cut: which lemma?",
                };
                let error = error.as_ref().map_or(Vec::new(), |error| {
                    canvas
                        .wrap(&Line::new(error, Tone::Bad), 68.min(inset(area, 2, 0).width.into()))
                });
                let popup = canvas.popup(area, 72, error.len() + 3);
                let [line, rest] = split_top(canvas.pane(popup, title), 1);
                field.draw(canvas, line, None);
                canvas.lines(rest, &error);
            }
            Self::Overwrite(_, path) => {
                let popup = canvas.popup(area, 72, 5);
                canvas.message(
                    popup,
                    "Overwrite?",
                    &Line::text(format!(
                        "{} already exists. Replace it? Press y or n.",
                        path.display()
                    )),
                );
            }
            Self::Reveal(_, label, help, _) => {
                let (title, record) = if help.revealed {
                    ("Reveal the answer?", "it was revealed")
                } else {
                    ("Take a hint?", "hints were used")
                };
                let words = format!(
                    "This is exercise {label:.40} on your sheet. Your answers file will record that {record}, and whoever grades it will see that. Press y or n."
                );
                let popup = canvas.popup(area, 72, 6);
                canvas.message(popup, title, &Line::text(words));
            }
            Self::Explore(title, explorer) => {
                let popup = canvas.popup(area, area.width, area.height.into());
                let [heading, rest] = split_top(popup, 1);
                canvas.put(heading, 1, 0, &Line::new(title, Tone::Heading));
                explorer.draw(canvas, rest);
            }
        }
    }
}

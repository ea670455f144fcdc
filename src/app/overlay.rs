//! The dialogs that lie over a screen: what each holds, which keys it takes, and how it is drawn.
//!
//! At most one is open, in `AppContext::overlay`. What its keys do is in `dialogs.rs`.

use std::path::PathBuf;

use ratatui::layout::Rect;

use super::action::{Action, ExerciseAddress};
use super::keys::KeyScope;
use super::widget::{Canvas, Explorer, Field, ListCursor, inset, split_top};
use crate::course::Help;
use crate::output::{Format, Line, Tone};
use crate::syntax::{Charset, Logic};

/// The width of a dialog with its border, in a window that has room for it.
const DIALOG_WIDTH: u16 = 72;
const TEXT_DIALOG_WIDTH: u16 = 104;

/// What is to be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OutputKind {
    /// A file that can be opened again: JSON, or a Fitch proof or countermodel as it is typed.
    Saved,
    Export(Format),
}

impl OutputKind {
    /// The charset to write in. Only plain text follows that of the screen.
    pub fn charset(self, on_screen: Charset) -> Charset {
        if self == Self::Export(Format::Text) { on_screen } else { Charset::Unicode }
    }
}

/// What a prompt asks for: the path of a file to write or to open, or a formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PromptPurpose {
    Write(OutputKind),
    Open,
    /// The formula of a cut, in a sequent proof by hand.
    Cut,
}

impl PromptPurpose {
    fn title(self) -> &'static str {
        match self {
            Self::Write(OutputKind::Saved) => "Save as",
            Self::Write(OutputKind::Export(_)) => "Export to",
            Self::Open => "Open a proof, a countermodel, a sheet, answers or a system",
            Self::Cut => "Cut: which lemma?",
        }
    }
}

/// What choosing an item of a menu does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MenuChoice {
    /// Opens a prompt.
    Ask(PromptPurpose),
    /// Puts an export on the clipboard.
    Copy(Format),
    Logic(Logic),
    /// Opens the work that has this index in `Drafts::unsaved`.
    Recover(usize),
    /// Opens the sheet that has this index in `Screens::closed_sheets`.
    Reopen(usize),
    /// Shows the answers file in `Screens::offered`, marked against the sheet that has this index
    /// in the Lessons tab.
    LookAt(usize),
    /// Takes that answers file into the user's own answers to the sheet with this index.
    Merge(usize),
}

/// An open dialog.
pub enum Overlay {
    /// A text to read. Each entry is a lead, and a line that wraps beside it.
    Text { title: String, lines: Vec<(Line, Line)>, scroll: ListCursor },
    /// A list to choose from, which is never empty.
    Menu { title: &'static str, items: Vec<(Line, MenuChoice)>, cursor: ListCursor },
    /// A line to type. `error` says why the last attempt was refused.
    Prompt { purpose: PromptPurpose, field: Field, error: Option<String> },
    /// The question whether to replace this file.
    Overwrite(OutputKind, PathBuf),
    /// The question whether the student agrees to have help with an exercise recorded. It holds the
    /// exercise, its label, the kind of help, and the action that waits for a yes.
    Reveal(ExerciseAddress, String, Help, Action),
    /// The moves that can be made from a goal, under this title.
    Explore(&'static str, Explorer),
}

impl Overlay {
    pub fn text(title: &str, lines: Vec<(Line, Line)>) -> Self {
        Self::Text { title: title.into(), lines, scroll: ListCursor::default() }
    }

    pub fn menu(title: &'static str, items: Vec<(Line, MenuChoice)>) -> Self {
        Self::Menu { title, items, cursor: ListCursor::default() }
    }

    /// Where the dialog's keys are in the key table, the most specific first.
    pub fn scopes(&self) -> Vec<KeyScope> {
        match self {
            Self::Text { .. } => vec![KeyScope::List, KeyScope::Dialog],
            Self::Menu { items, cursor, .. } => match items.get(cursor.selected) {
                Some((_, MenuChoice::Recover(_))) => {
                    vec![KeyScope::List, KeyScope::Prompt, KeyScope::Unsaved, KeyScope::Dialog]
                }
                _ => vec![KeyScope::List, KeyScope::Prompt, KeyScope::Dialog],
            },
            Self::Prompt { .. } => vec![KeyScope::Prompt],
            Self::Overwrite(..) | Self::Reveal(..) => vec![KeyScope::Question, KeyScope::Dialog],
            Self::Explore(..) => vec![KeyScope::List, KeyScope::Alternatives, KeyScope::Dialog],
        }
    }

    pub fn draw(&mut self, canvas: &mut Canvas, area: Rect) {
        // The screen behind may have placed the caret, but it gets no keys.
        canvas.caret = None;
        match self {
            Self::Text { title, lines, scroll } => draw_text(canvas, area, title, lines, scroll),
            Self::Menu { title, items, cursor } => {
                let popup = canvas.popup(area, DIALOG_WIDTH, items.len() + 2);
                cursor.draw_rows(canvas, popup, title, items.len(), |index, _| {
                    items[index].0.clone()
                });
            }
            Self::Prompt { purpose, field, error } => {
                draw_prompt(canvas, area, purpose.title(), field, error.as_deref())
            }
            Self::Overwrite(_, path) => {
                let words = format!("{} already exists. Replace it? Press y or n.", path.display());
                let popup = canvas.popup(area, DIALOG_WIDTH, 5);
                canvas.message(popup, "Overwrite?", &Line::text(words));
            }
            Self::Reveal(_, label, help, _) => draw_reveal(canvas, area, label, *help),
            Self::Explore(title, explorer) => {
                let popup = canvas.popup(area, area.width, area.height.into());
                let [heading, rest] = split_top(popup, 1);
                canvas.put(heading, 1, 0, &Line::new(title, Tone::Heading));
                explorer.draw(canvas, rest);
            }
        }
    }
}

fn draw_text(
    canvas: &mut Canvas,
    area: Rect,
    title: &str,
    entries: &[(Line, Line)],
    scroll: &mut ListCursor,
) {
    let charset = canvas.charset;
    let width = usize::from(area.width.min(TEXT_DIALOG_WIDTH)).saturating_sub(4);
    let mut lines = Vec::new();
    for (lead, text) in entries {
        lines.extend(text.fit(charset).hanging(&lead.fit(charset), width));
    }
    let popup = canvas.popup(area, TEXT_DIALOG_WIDTH, lines.len() + 2);
    scroll.draw_lines(canvas, popup, title, &lines);
}

fn draw_prompt(canvas: &mut Canvas, area: Rect, title: &str, field: &Field, error: Option<&str>) {
    let width = (DIALOG_WIDTH - 4).min(inset(area, 2, 0).width);
    let error_lines = match error {
        Some(error) => canvas.wrap(&Line::new(error, Tone::Bad), width.into()),
        None => Vec::new(),
    };
    let popup = canvas.popup(area, DIALOG_WIDTH, error_lines.len() + 3);
    let [line, rest] = split_top(canvas.pane(popup, title), 1);
    field.draw(canvas, line, None);
    canvas.lines(rest, &error_lines);
}

/// Asks whether the student wants help with the exercise of this label, though it is recorded.
fn draw_reveal(canvas: &mut Canvas, area: Rect, label: &str, help: Help) {
    let (title, record) = if help.revealed {
        ("Reveal the answer?", "it was revealed")
    } else {
        ("Take a hint?", "hints were used")
    };
    let words = format!(
        "This is exercise {label:.40} on your sheet. Your answers file will record that {record}, \
         and whoever grades it will see that. Press y or n."
    );
    let popup = canvas.popup(area, DIALOG_WIDTH, 6);
    canvas.message(popup, title, &Line::text(words));
}

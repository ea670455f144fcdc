//! One line of text being typed, with the editing keys of a shell and with undo.

use std::ops::Range;

use ratatui::layout::Rect;
use tui_input::{Input, InputRequest};
use unicode_width::UnicodeWidthStr;

use super::Canvas;
use crate::app::event::{Code, Key};
use crate::output::{Line, Tone};
use crate::syntax::printable;

/// A line of text with a caret.
#[derive(Clone, Debug, Default)]
pub struct Field {
    input: Input,
    /// The states that undo goes back to, the latest last.
    earlier: Vec<Input>,
    /// Whether the last key typed a character other than a space. The next character then joins the
    /// same step of undo.
    in_word: bool,
    /// Whether the text is only a suggestion, which typing replaces.
    suggested: bool,
}

impl Field {
    pub fn new(text: &str) -> Self {
        Self { input: Input::new(printable(text).into_owned()), ..Self::default() }
    }

    /// A field whose text is replaced if the user starts by typing, and kept if they start by
    /// moving.
    pub fn suggesting(text: &str) -> Self {
        Self { suggested: true, ..Self::new(text) }
    }

    pub fn text(&self) -> &str {
        self.input.value()
    }

    /// Types a character or edits the line. Any other key is ignored.
    pub fn key(&mut self, key: Key) {
        let sign = key.typed().filter(|sign| !sign.is_control());
        let Some(request) = sign.map(InputRequest::InsertChar).or_else(|| edit_of(key)) else {
            return;
        };
        let before = self.input.clone();
        if std::mem::take(&mut self.suggested) && sign.is_some() {
            self.input.reset();
        }
        let has_changed = self.input.handle(request).is_some_and(|changed| changed.value);
        let continues_word = self.in_word && sign.is_some();
        if has_changed && !continues_word {
            self.earlier.push(before);
        }
        self.in_word = sign.is_some_and(|sign| sign != ' ');
    }

    /// Inserts text at the caret, without its final line break and with control characters made
    /// printable.
    pub fn paste(&mut self, pasted: &str) {
        if std::mem::take(&mut self.suggested) {
            self.input.reset();
        }
        let text = self.text();
        let pasted = printable(pasted.trim_end_matches(['\r', '\n']));
        let (before, after) = text.split_at(self.caret());
        let input = Input::new(format!("{before}{pasted}{after}"))
            .with_cursor(self.input.cursor() + pasted.chars().count());
        self.replace(input);
    }

    /// Replaces the whole text, as one step that can be undone.
    pub fn set(&mut self, text: &str) {
        self.replace(Self::new(text).input);
    }

    fn replace(&mut self, input: Input) {
        self.earlier.push(std::mem::replace(&mut self.input, input));
        self.in_word = false;
    }

    pub fn undo(&mut self) {
        if let Some(earlier) = self.earlier.pop() {
            self.input = earlier;
        }
        self.in_word = false;
    }

    /// The place of the caret in the text, in bytes.
    fn caret(&self) -> usize {
        self.text().char_indices().nth(self.input.cursor()).map_or(self.text().len(), |(at, _)| at)
    }

    /// Draws the stretch around the caret. `fault` is a range of bytes to underline in the row
    /// below.
    pub fn draw(&self, canvas: &mut Canvas, area: Rect, fault: Option<Range<usize>>) {
        // Columns are those on screen, where ASCII may spell a sign out.
        let column = |at: usize| canvas.charset.fit(self.text().get(..at).unwrap_or("")).width();
        let caret = column(self.caret());
        // The prompt takes two columns.
        let width = usize::from(area.width).saturating_sub(2);
        // The line scrolls so that a few columns after the caret stay in sight.
        let start = (caret + 4).saturating_sub(width).min(caret);
        let fault = fault.map(|fault| column(fault.start)..column(fault.end));
        let tone = if self.suggested { Tone::Cursor } else { Tone::Formula };
        canvas.put(area, 0, 0, &Line::new(if start > 0 { "‹" } else { "›" }, Tone::Key));
        // The slice is longer than the room, so that a text which goes on ends in an ellipsis.
        let in_sight = Line::new(self.text(), tone).fit(canvas.charset).slice(start, width + 4);
        canvas.put(area, 2, 0, &in_sight);
        if let Some(fault) = fault
            && fault.start >= start
        {
            let underline = Line::new("^".repeat(fault.len().clamp(1, 40)), Tone::Bad);
            canvas.put(area, 2 + fault.start - start, 1, &underline);
        }
        canvas.caret = Some((area.x.saturating_add((2 + caret - start) as u16), area.y).into());
    }
}

/// The edit that a key makes in a shell, if any.
fn edit_of(key: Key) -> Option<InputRequest> {
    use InputRequest::*;
    if key.shift {
        return None;
    }
    Some(match (key.code, key.control, key.alt) {
        (Code::Backspace, false, false) | (Code::Char('h'), true, false) => DeletePrevChar,
        (Code::Backspace, false, true) | (Code::Char('w'), true, false) => DeletePrevWord,
        (Code::Delete, false, false) => DeleteNextChar,
        (Code::Delete, true, false) => DeleteNextWord,
        (Code::Left, false, false) | (Code::Char('b'), true, false) => GoToPrevChar,
        (Code::Right, false, false) | (Code::Char('f'), true, false) => GoToNextChar,
        (Code::Left, true, false) => GoToPrevWord,
        (Code::Right, true, false) => GoToNextWord,
        (Code::Home, false, false) | (Code::Char('a'), true, false) => GoToStart,
        (Code::End, false, false) | (Code::Char('e'), true, false) => GoToEnd,
        (Code::Char('u'), true, false) => DeleteLine,
        (Code::Char('k'), true, false) => DeleteTillEnd,
        (Code::Char('y'), true, false) => Yank,
        _ => return None,
    })
}

//! One line of text being typed.

use std::ops::Range;

use ratatui::layout::Rect;
use tui_input::{Input, InputRequest};
use unicode_width::UnicodeWidthStr;

use super::Canvas;
use crate::app::event::{Code, Key};
use crate::output::{Line, Tone};
use crate::syntax::printable;

#[derive(Clone, Debug, Default)]
pub struct Field {
    input: Input,
    earlier: Vec<Input>,
    /// Whether the last edit typed a character, so that a word is undone at once.
    in_word: bool,
    /// Whether the text is only a suggestion, which typing replaces.
    suggested: bool,
}

impl Field {
    pub fn new(text: &str) -> Self {
        Self { input: Input::new(printable(text).into_owned()), ..Self::default() }
    }

    pub fn suggesting(text: &str) -> Self {
        Self { suggested: true, ..Self::new(text) }
    }

    pub fn text(&self) -> &str {
        self.input.value()
    }

    pub fn key(&mut self, key: Key) {
        let sign = key.typed().filter(|sign| !sign.is_control());
        let Some(request) = sign.map(InputRequest::InsertChar).or_else(|| edit_of(key)) else {
            return;
        };
        let before = self.input.clone();
        if std::mem::take(&mut self.suggested) && sign.is_some() {
            self.input.reset();
        }
        if self.input.handle(request).is_some_and(|changed| changed.value)
            && !(self.in_word && sign.is_some())
        {
            self.earlier.push(before);
        }
        self.in_word = sign.is_some_and(|sign| sign != ' ');
    }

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

    pub fn set(&mut self, text: &str) {
        self.replace(Self::new(text).input);
    }

    fn replace(&mut self, input: Input) {
        self.earlier.push(std::mem::replace(&mut self.input, input));
        self.in_word = false;
    }

    pub fn undo(&mut self) {
        self.input = self.earlier.pop().unwrap_or_else(|| self.input.clone());
        self.in_word = false;
    }

    fn caret(&self) -> usize {
        self.text().char_indices().nth(self.input.cursor()).map_or(self.text().len(), |(at, _)| at)
    }

    /// Draws the stretch around the caret, and under it carets for the bytes at fault.
    pub fn draw(&self, canvas: &mut Canvas, area: Rect, fault: Option<Range<usize>>) {
        // Columns are those on screen, where ASCII may spell a sign out.
        let column = |at: usize| canvas.charset.fit(self.text().get(..at).unwrap_or("")).width();
        let caret = column(self.caret());
        let width = usize::from(area.width).saturating_sub(2);
        let start = (caret + 4).saturating_sub(width).min(caret);
        let fault = fault.map(|fault| column(fault.start)..column(fault.end));
        let tone = if self.suggested { Tone::Cursor } else { Tone::Formula };
        canvas.put(area, 0, 0, &Line::new(if start > 0 { "‹" } else { "›" }, Tone::Key));
        canvas.put(
            area,
            2,
            0,
            &Line::new(self.text(), tone).fit(canvas.charset).slice(start, width + 4),
        );
        if let Some(fault) = fault.filter(|fault| fault.start >= start) {
            canvas.put(
                area,
                2 + fault.start - start,
                1,
                &Line::new("^".repeat(fault.len().clamp(1, 40)), Tone::Bad),
            );
        }
        canvas.caret = Some((area.x.saturating_add((2 + caret - start) as u16), area.y).into());
    }
}

/// The keys of a shell.
fn edit_of(key: Key) -> Option<InputRequest> {
    use InputRequest::*;
    Some(match (key.code, key.control, key.alt) {
        _ if key.shift => return None,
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

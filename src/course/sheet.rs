//! Sheets: one sequent a line, perhaps after a label.

use crate::syntax::{Dialect, Note, Problem, SyntaxError, printable, read};

/// For a sheet that is held whole. `batch` streams, and takes any length.
pub const MAX_SHEET_BYTES: usize = 16 << 20;

/// A line of a sheet that is neither blank nor only a comment.
#[derive(Clone, Debug)]
pub struct SheetLine {
    text: String,
    number: usize,
    /// Its place among such lines, from 1.
    place: usize,
}

#[derive(Clone, Debug)]
pub struct Exercise {
    /// Its own label, or else its place on the sheet.
    pub label: String,
    pub line: usize,
    pub reading: Result<(Problem, Vec<Note>), SyntaxError>,
}

impl SheetLine {
    /// `earlier` counts the sheet's lines so far that were not skipped.
    pub fn new(mut text: String, number: usize, earlier: &mut usize) -> Option<Self> {
        text.truncate(text.find('#').unwrap_or(text.len()));
        if text.chars().all(is_blank) {
            return None;
        }
        *earlier += 1;
        Some(Self { text, number, place: *earlier })
    }

    pub fn read(&self, dialect: Dialect) -> Exercise {
        // In LaTeX, `\:` is a space.
        let colon = self.text.find(':').filter(|&at| !self.text[..at].ends_with('\\'));
        let (prefix, sequent) = self.text.split_at(colon.map_or(0, |at| at + 1));
        let label = prefix.trim_end_matches(':').trim_matches(is_blank).replace('\u{A0}', " ");
        let reading = read(sequent, dialect).map_err(|error| {
            let is_prose =
                sequent.len() < 300 && !sequent.contains(['>', '→', '*', '∘', '⊢', '~', '¬', '\\']);
            let advice = "If this line is a title, start it with #";
            if self.place == 1 && is_prose { error.with_advice(advice) } else { error }.after(prefix)
        });
        let label = if label.is_empty() { self.place.to_string() } else { printable(&label).into_owned() };
        Exercise { label, line: self.number, reading }
    }

    /// Whether it is a first line of one bare word, which reads as an atom but is probably a title.
    pub fn is_title_word(&self) -> bool {
        let word = self.text.trim_matches(is_blank);
        self.place == 1
            && word.chars().count() > 3
            && word.chars().skip(1).all(char::is_lowercase)
            && word.starts_with(char::is_alphabetic)
    }
}

impl Exercise {
    pub fn all(text: &str, dialect: Dialect) -> Vec<Self> {
        let mut earlier = 0;
        let lines = text
            .lines()
            .zip(1..)
            .filter_map(|(line, number)| SheetLine::new(line.into(), number, &mut earlier));
        lines.map(|line| line.read(dialect)).collect()
    }
}

fn is_blank(sign: char) -> bool {
    sign.is_whitespace() || matches!(sign, '\u{FEFF}' | '\u{200B}')
}

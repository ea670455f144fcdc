//! Sheets: one sequent a line, perhaps after a label.

use super::label::{Labels, is_space, split_label};

use crate::handwork::{Directives, comment_of, directive};
use crate::support::budget::{Budget, Stop};
use crate::syntax::{Dialect, Note, Problem, SyntaxError, bytes_to_read, printable, read};

/// For a sheet that is held whole. `batch` streams, and takes any length.
pub const MAX_SHEET_BYTES: usize = 16 << 20;

/// A line of a sheet that is neither blank nor only a comment.
#[derive(Clone, Debug)]
pub struct SheetLine {
    text: String,
    number: usize,
    pub label: String,
    /// Where its sequent starts in the text.
    start: usize,
    is_first: bool,
}

/// Goes through a sheet, whether that is streamed or held whole.
#[derive(Default)]
pub struct SheetReader {
    lines: usize,
    labels: Labels,
}

impl SheetReader {
    /// Takes the next line, and returns it unless it is blank or only a comment.
    pub fn take(&mut self, mut text: String) -> Option<SheetLine> {
        self.lines += 1;
        text.truncate(comment_of(&text).0.len());
        if text.chars().all(is_space) {
            return None;
        }
        let (own, start) = split_label(&text);
        let label = self.labels.next(&printable(&own.replace('\u{A0}', " ")));
        Some(SheetLine {
            text,
            number: self.lines,
            label,
            start,
            is_first: self.labels.count() == 1,
        })
    }
}

#[derive(Clone, Debug)]
pub struct Exercise {
    /// Its own label, or else its place on the sheet.
    pub label: String,
    pub line: usize,
    pub reading: Result<(Problem, Vec<Note>), SyntaxError>,
}

impl SheetLine {
    pub fn read(&self, dialect: Dialect) -> Exercise {
        let (prefix, sequent) = self.text.split_at(self.start);
        let reading = read(sequent, dialect).map_err(|error| {
            let is_prose = sequent.len() < 300
                && !sequent.contains(['>', '→', '*', '∘', '⊢', '~', '¬', '&', '∧', '|', '∨', '\\']);
            let advice = "If this line is a title, start it with #";
            if self.is_first && is_prose { error.with_advice(advice) } else { error }.after(prefix)
        });
        Exercise { label: self.label.clone(), line: self.number, reading }
    }

    /// Whether it is a first line of one bare word, which reads as an atom but is probably a title.
    pub fn is_title_word(&self) -> bool {
        let word = self.text.trim_matches(is_space);
        self.is_first
            && word.chars().count() > 3
            && word.chars().skip(1).all(char::is_lowercase)
            && word.starts_with(char::is_alphabetic)
    }
}

/// A sheet that is held whole.
#[derive(Clone, Debug)]
pub struct Sheet {
    /// No two exercises have the same label.
    pub items: Vec<SheetItem>,
    pub dialect: Dialect,
    /// Whether students may ask for hints and verdicts.
    pub hints: bool,
    pub notes: Vec<String>,
}

#[derive(Clone, Debug)]
pub enum SheetItem {
    /// A comment on a line of its own.
    Heading(String),
    Exercise(Box<Exercise>),
}

impl Sheet {
    /// `flags` outweigh the sheet's own `#!` options, and those outweigh the dialect.
    pub fn read(
        text: &str,
        flags: Directives,
        dialect: Dialect,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let directives = flags.over(Directives::of(text));
        let dialect = directives.applied(dialect);
        let hints = directives.hints != Some(false);
        let mut sheet = Self { items: Vec::new(), dialect, hints, notes: Vec::new() };
        let mut reader = SheetReader::default();
        let mut bytes = text.len();
        for (line, number) in text.lines().zip(1..) {
            bytes += 256 + 2 * line.len();
            budget.afford(bytes + bytes_to_read(line))?;
            sheet.notes.extend(unknown_directive(line, number));
            if let Some(line) = reader.take(line.into()) {
                let exercise = line.read(dialect);
                bytes += 1024
                    + exercise
                        .reading
                        .as_ref()
                        .map_or(0, |(problem, _)| problem.formulas().bytes());
                sheet.items.push(SheetItem::Exercise(exercise.into()));
            } else if directive(line).is_none() {
                let heading = line.trim_matches(|sign| is_space(sign) || sign == '#');
                if !heading.is_empty() {
                    sheet.items.push(SheetItem::Heading(heading.into()));
                }
            }
        }
        Ok(sheet)
    }

    pub fn exercises(&self) -> impl Iterator<Item = &Exercise> {
        self.items.iter().filter_map(|item| {
            if let SheetItem::Exercise(exercise) = item { Some(&**exercise) } else { None }
        })
    }

    /// The exercises that can be read.
    pub fn problems(&self) -> impl Iterator<Item = (&str, &Problem)> {
        self.exercises().filter_map(|exercise| {
            Some((exercise.label.as_str(), &exercise.reading.as_ref().ok()?.0))
        })
    }
}

/// The note for a `#!` comment that sets no option.
pub fn unknown_directive(line: &str, number: usize) -> Option<String> {
    let options = "#! logic E, #! negation intuitionistic and #! hints off";
    (!Directives::default().take(line)).then(|| {
        format!("line {number} starts like an option, but sets none; options are like {options}")
    })
}

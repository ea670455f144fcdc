//! Reads sheets, which have one sequent a line, perhaps after a label.
//!
//! ```text
//! #! logic B                 an option for the whole sheet
//! # Week 1                   a heading
//! 1. p & q -> p              an exercise with the label 1
//! p -> q -> p                an exercise that is called 2, by its place
//! ```
//!
//! `Sheet` holds a whole sheet. `SheetReader` goes line by line and leaves the parsing to
//! `SheetLine::read`, so that `germane batch` can stream a sheet through several threads.

use super::label::{Labels, is_space, split_label};
use crate::handwork::{Directives, directive, split_comment};
use crate::support::budget::{Budget, Stop};
use crate::syntax::{Dialect, Note, Problem, SyntaxError, bytes_to_read, printable, read};

/// The limit on a sheet that is held whole. `batch` streams, and takes any length.
pub const MAX_SHEET_BYTES: usize = 16 << 20;

/// A line of a sheet that is neither blank nor only a comment.
#[derive(Clone, Debug)]
pub struct SheetLine {
    /// The line without its comment.
    text: String,
    /// The number of the line in the file, from 1.
    number: usize,
    pub label: String,
    /// The byte of `text` at which the sequent starts, after any label.
    start: usize,
    /// Whether no exercise comes before it. Such a line may be a title that lacks its `#`.
    is_first: bool,
}

/// Goes through a sheet, whether that is streamed or held whole.
#[derive(Default)]
pub struct SheetReader {
    /// How many lines have been taken, blank ones included.
    lines: usize,
    labels: Labels,
}

impl SheetReader {
    /// Takes the next line, and returns it unless it is blank or only a comment.
    pub fn take(&mut self, mut text: String) -> Option<SheetLine> {
        self.lines += 1;
        text.truncate(split_comment(&text).0.len());
        if text.chars().all(is_space) {
            return None;
        }
        let (own, start) = split_label(&text);
        // U+00A0 is the no-break space.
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

/// A line of a sheet after parsing.
#[derive(Clone, Debug)]
pub struct Exercise {
    /// The label that the line gives, or else its place among the exercises.
    pub label: String,
    /// The number of the line in the file, from 1.
    pub line: usize,
    /// The problem with the parser's notes on it, or the reason why the line is no sequent.
    pub reading: Result<(Problem, Vec<Note>), SyntaxError>,
}

impl SheetLine {
    /// Parses the sequent. The position of an error counts from the start of the line.
    pub fn read(&self, dialect: Dialect) -> Exercise {
        let (prefix, sequent) = self.text.split_at(self.start);
        let reading = read(sequent, dialect).map_err(|mut error| {
            if self.is_first && could_be_title(sequent) {
                error = error.with_advice("If this line is a title, start it with #");
            }
            error.after(prefix)
        });
        Exercise { label: self.label.clone(), line: self.number, reading }
    }

    /// Whether this is a first line of one bare word such as `Homework`, which reads as an atom but
    /// is probably a title. Up to three letters are taken for a real atom.
    pub fn is_title_word(&self) -> bool {
        let word = self.text.trim_matches(is_space);
        self.is_first
            && word.chars().count() > 3
            && word.chars().skip(1).all(char::is_lowercase)
            && word.starts_with(char::is_alphabetic)
    }
}

/// Whether a text is short, and has nothing that looks like a connective.
fn could_be_title(text: &str) -> bool {
    const LONGEST_TITLE: usize = 300;
    text.len() < LONGEST_TITLE
        && !text.contains(['>', '→', '*', '∘', '⊢', '~', '¬', '&', '∧', '|', '∨', '\\'])
}

/// A sheet that is held whole.
#[derive(Clone, Debug)]
pub struct Sheet {
    /// The headings and exercises, in order. No two exercises have the same label.
    pub items: Vec<SheetItem>,
    /// The logic and notation that the sequents were read in, with the sheet's options applied.
    pub dialect: Dialect,
    /// Whether students may ask for hints and verdicts.
    pub hints: bool,
    /// Warnings about `#!` lines that set no option.
    pub notes: Vec<String>,
}

#[derive(Clone, Debug)]
pub enum SheetItem {
    /// A comment on a line of its own.
    Heading(String),
    Exercise(Box<Exercise>),
}

impl Sheet {
    /// Reads a whole sheet. It fails only if the budget runs out; a bad line becomes an exercise
    /// that holds its error. `dialect` has the default logic and notation. The sheet's own `#!`
    /// options outweigh that, and the caller's `flags` outweigh both.
    pub fn read(
        text: &str,
        flags: Directives,
        dialect: Dialect,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        // These estimate the memory that is kept, beyond the text and the formulas.
        const BYTES_PER_LINE: usize = 256;
        const BYTES_PER_EXERCISE: usize = 1024;
        let directives = flags.over(Directives::of(text));
        let dialect = directives.applied_to(dialect);
        let hints = directives.hints != Some(false);
        let mut sheet = Self { items: Vec::new(), dialect, hints, notes: Vec::new() };
        let mut reader = SheetReader::default();
        let mut bytes = text.len();
        for (line, number) in text.lines().zip(1..) {
            bytes += BYTES_PER_LINE + 2 * line.len();
            budget.afford(bytes + bytes_to_read(line))?;
            sheet.notes.extend(unknown_directive(line, number));
            if let Some(line) = reader.take(line.into()) {
                let exercise = line.read(dialect);
                bytes += BYTES_PER_EXERCISE;
                if let Ok((problem, _)) = &exercise.reading {
                    bytes += problem.formulas().bytes();
                }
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

    /// Returns the label and the problem of each exercise that can be read.
    pub fn problems(&self) -> impl Iterator<Item = (&str, &Problem)> {
        self.exercises().filter_map(|exercise| {
            let (problem, _) = exercise.reading.as_ref().ok()?;
            Some((exercise.label.as_str(), problem))
        })
    }
}

/// Returns a warning if the line has a `#!` comment that sets no option.
pub fn unknown_directive(line: &str, number: usize) -> Option<String> {
    let is_understood = Directives::default().read_line(line);
    if is_understood {
        return None;
    }
    let options = "#! logic E, #! negation intuitionistic and #! hints off";
    Some(format!("line {number} starts like an option, but sets none; options are like {options}"))
}

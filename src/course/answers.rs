//! An answers file: a student's work on one sheet.
//!
//! Each answer stands under a *header*, a line `== LABEL`. Lines that start with `#!` record what
//! help the student had, and whether the program saved the work unfinished.
//!
//! ```text
//! == 1
//! #! hinted
//! 1 | p      hyp
//! 2 p -> p   ->I 1-1
//! ```
//!
//! Both the student and the program write to the file, so whatever is not replaced stays exactly as
//! it was typed. Many methods take `labels`, all the labels of the sheet: a header that is spelt
//! freely, as `== Q1` for `1`, counts only if it can mean no other exercise.

use std::cell::LazyCell;
use std::fmt;

use super::label_index::{LabelIndex, bare, loose};
use crate::handwork::{directive, is_blank, split_comment};
use crate::syntax::printable;

/// The contents of an answers file. `Display` writes the file out again.
#[derive(Clone, Debug, Default)]
pub struct Answers {
    /// What stands before the first answer.
    pub preamble: String,
    entries: Vec<AnswerEntry>,
}

/// One answer in the file.
#[derive(Clone, Debug)]
struct AnswerEntry {
    /// The line `== LABEL`.
    header: String,
    /// The lines up to the next header, each with its line end.
    body: String,
}

/// What a student was shown before they answered. It is recorded as `#!` lines in the answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Help {
    /// Whether the student asked to see the verdict or the solution.
    pub revealed: bool,
    /// Whether the student asked for a hint.
    pub hinted: bool,
}

impl Help {
    /// Reads the record of help in the text of an answer.
    pub fn of(body: &str) -> Self {
        Self { revealed: has_directive(body, "revealed"), hinted: has_directive(body, "hinted") }
    }

    /// Whether this record includes every kind of help that `other` does.
    pub fn covers(self, other: Self) -> bool {
        (self.revealed || !other.revealed) && (self.hinted || !other.hinted)
    }

    /// Describes the help for a teacher, or returns `None` if there was none.
    pub fn words(self) -> Option<&'static str> {
        match (self.revealed, self.hinted) {
            (true, true) => Some("the answer was revealed, and hints were used"),
            (true, false) => Some("the answer was revealed"),
            (false, true) => Some("hints were used"),
            (false, false) => None,
        }
    }

    /// Returns the `#!` lines that record this help.
    fn lines(self) -> String {
        let mut lines = String::new();
        if self.revealed {
            lines += "#! revealed\n";
        }
        if self.hinted {
            lines += "#! hinted\n";
        }
        lines
    }
}

/// Whether an answer has the line `#! unfinished`, which the screen adds to work in progress.
pub(super) fn is_marked_unfinished(body: &str) -> bool {
    has_directive(body, "unfinished")
}

fn has_directive(body: &str, wanted: &str) -> bool {
    body.lines().filter_map(directive).any(|(key, _)| key == wanted)
}

impl AnswerEntry {
    /// Returns the label in the header, without the signs around it or a comment after it.
    fn label(&self) -> String {
        // U+FEFF is the byte-order mark, which some editors put at the start of a file.
        let is_decoration = |sign: char| "=#\u{FEFF}".contains(sign) || sign.is_whitespace();
        // The start is trimmed first, since in `== #1` there is no comment.
        let (typed, _comment) = split_comment(self.header.trim_start_matches(is_decoration));
        let label = typed.trim_end_matches(is_decoration);
        // U+00A0 is the no-break space.
        printable(&label.replace('\u{A0}', " ")).into_owned()
    }
}

/// Whether a line has the form `== LABEL`. Neither an arrow `==>` nor a rule `=====` does.
pub(super) fn is_header(line: &str) -> bool {
    let start = line.trim_start_matches(|sign: char| sign == '\u{FEFF}' || sign.is_whitespace());
    start.starts_with("==")
        && !start.starts_with("==>")
        && !start.trim_matches(['=', ' ']).is_empty()
}

impl Answers {
    /// Splits a text at its headers. It fails only if there are too many answers.
    pub fn read(text: &str) -> Result<Self, String> {
        const MOST_ANSWERS: usize = 10_000;
        let mut answers = Self::default();
        for line in text.lines() {
            if !is_header(line) {
                answers.last_section().extend([line, "\n"]);
            } else if answers.entries.len() < MOST_ANSWERS {
                answers.entries.push(AnswerEntry { header: line.into(), body: String::new() });
            } else {
                return Err("it has more than the limit of 10,000 answers".into());
            }
        }
        Ok(answers)
    }

    /// Returns the text at the end of the file: the last answer, or else the preamble.
    fn last_section(&mut self) -> &mut String {
        match self.entries.last_mut() {
            Some(entry) => &mut entry.body,
            None => &mut self.preamble,
        }
    }

    /// Returns each label as it was typed, with its answer, in the order of the file.
    pub fn all(&self) -> impl Iterator<Item = (String, &str)> {
        self.entries.iter().map(|entry| (entry.label(), entry.body.as_str()))
    }

    /// Finds the last entry with exactly this label, or else the last whose label is a freer
    /// spelling of it. `loose` overlooks case and the punctuation around a label, and `bare` also a
    /// leading word such as `Question`.
    fn position_of(&self, label: &str, labels: &[String]) -> Option<usize> {
        let index = LazyCell::new(|| LabelIndex::new(labels.iter().map(String::as_str)));
        let is_meant = |typed: String| {
            // Without the sheet's labels there is no telling what else a header might mean, so only
            // the milder `loose` is allowed.
            if labels.is_empty() {
                return loose(&typed) == loose(label);
            }
            // `candidates` gives the places of the labels that `typed` fits best, and this label
            // must be the only one. The first test is cheap, and mostly saves building the index.
            bare(&typed) == bare(label)
                && matches!(*index.candidates(&typed), [only] if labels[only] == label)
        };
        let exact = self.entries.iter().rposition(|entry| entry.label() == label);
        exact.or_else(|| self.entries.iter().rposition(|entry| is_meant(entry.label())))
    }

    /// Returns the last answer to the exercise `label`, if there is one.
    pub fn get(&self, label: &str, labels: &[String]) -> Option<&str> {
        self.position_of(label, labels).map(|place| self.entries[place].body.as_str())
    }

    /// Replaces the answer to `label` by `work`, and keeps its comments and its record of help.
    ///
    /// `known` is the answer as the program last read or saved it. If the file says something else,
    /// someone has edited it since, and those lines are kept as comments.
    pub fn set(&mut self, label: &str, labels: &[String], work: &str, known: &str) {
        let place = self.position_of(label, labels).unwrap_or_else(|| self.add_entry(label));
        let old = &mut self.entries[place].body;
        let was_edited = lines_of_work(old) != lines_of_work(known);
        let mut body = Help::of(old).lines() + work;
        for line in old.lines().filter(|line| !line.trim().is_empty()) {
            // A *directive* is a `#!` line. These three are not carried over like comments, since
            // the help has been written above, and `work` says itself whether it is unfinished.
            let is_record = directive(line).is_some_and(|(key, _)| {
                ["revealed", "hinted", "unfinished"].contains(&key.as_str())
            });
            let (typed, comment) = split_comment(line);
            if was_edited && !typed.trim().is_empty() {
                body += &format!("# {line}\n");
            } else if !is_record && !comment.is_empty() && !body.lines().any(|kept| kept == comment)
            {
                // The student's own comments are kept, each once.
                body += &format!("{comment}\n");
            }
        }
        *old = body + "\n";
    }

    /// Appends an empty answer after a blank line, and returns its position.
    fn add_entry(&mut self, label: &str) -> usize {
        let last = self.last_section();
        if !last.is_empty() && !last.ends_with("\n\n") {
            last.push('\n');
        }
        self.entries.push(AnswerEntry { header: format!("== {label}"), body: String::new() });
        self.entries.len() - 1
    }

    /// Whether there is an answer, with no mark that it is unfinished.
    pub fn is_finished(&self, label: &str, labels: &[String]) -> bool {
        self.get(label, labels).is_some_and(|body| !is_blank(body) && !is_marked_unfinished(body))
    }

    /// Copies the answers of `other` to the exercises that are not finished here. Help that either
    /// file has on record stays on record.
    pub fn merge(&mut self, other: &Self, labels: &[String]) {
        for label in labels {
            let Some(body) = other.get(label, labels) else { continue };
            let records_no_help = |line: &&str| Help::of(line) == Help::default();
            let work: String = body
                .trim_end()
                .lines()
                .filter(records_no_help)
                .flat_map(|line| [line, "\n"])
                .collect();
            if !is_blank(&work) && !self.is_finished(label, labels) {
                // With the new work as `known`, any different work that is here stays as comments.
                self.set(label, labels, &work, &work);
            }
            self.record(label, labels, Help::of(body));
        }
    }

    /// Adds to an answer's record of help, and leaves the answer as it is.
    pub fn record(&mut self, label: &str, labels: &[String], help: Help) {
        let Some(place) = self.position_of(label, labels) else {
            // There is no answer yet, so one is added that has only the record.
            return self.set(label, labels, &help.lines(), "");
        };
        let body = &mut self.entries[place].body;
        let had = Help::of(body);
        let added =
            Help { revealed: help.revealed && !had.revealed, hinted: help.hinted && !had.hinted };
        body.insert_str(0, &added.lines());
    }
}

/// Returns the lines of an answer without comments, blank lines and the spaces around them.
fn lines_of_work(body: &str) -> Vec<&str> {
    body.lines().map(|line| split_comment(line).0.trim()).filter(|line| !line.is_empty()).collect()
}

impl fmt::Display for Answers {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.preamble)?;
        for entry in &self.entries {
            write!(out, "{}\n{}", entry.header, entry.body)?;
        }
        Ok(())
    }
}

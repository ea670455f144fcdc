//! An answers file: a student's work on one sheet. Whatever is not replaced stays exactly as it was typed.

use std::cell::LazyCell;
use std::fmt;

use super::label::{LabelIndex, bare, loose};
use crate::handwork::{comment_of, directive, is_blank};
use crate::syntax::printable;

#[derive(Clone, Debug, Default)]
pub struct Answers {
    /// What stands before the first answer.
    pub preamble: String,
    entries: Vec<Entry>,
}

#[derive(Clone, Debug)]
struct Entry {
    /// The line `== LABEL`.
    header: String,
    body: String,
}

/// What a student was shown before they answered. It is recorded as `#!` lines in the answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Help {
    pub revealed: bool,
    pub hinted: bool,
}

impl Help {
    pub fn of(body: &str) -> Self {
        let has = |word| body.lines().filter_map(directive).any(|(key, _)| key == word);
        Self { revealed: has("revealed"), hinted: has("hinted") }
    }

    /// Whether it has all that the other has.
    pub fn covers(self, other: Self) -> bool {
        self.revealed >= other.revealed && self.hinted >= other.hinted
    }

    pub fn words(self) -> Option<&'static str> {
        match (self.revealed, self.hinted) {
            (true, true) => Some("the answer was revealed, and hints were used"),
            (true, false) => Some("the answer was revealed"),
            (false, true) => Some("hints were used"),
            (false, false) => None,
        }
    }

    fn lines(self) -> String {
        [(self.revealed, "#! revealed\n"), (self.hinted, "#! hinted\n")]
            .map(|(was, line)| if was { line } else { "" })
            .concat()
    }
}

impl Entry {
    fn label(&self) -> String {
        let is_frame = |sign: char| "=#\u{FEFF}".contains(sign) || sign.is_whitespace();
        // In `== #1` there is no comment.
        let label =
            comment_of(self.header.trim_start_matches(is_frame)).0.trim_end_matches(is_frame);
        printable(&label.replace('\u{A0}', " ")).into_owned()
    }
}

/// Whether it is a line `== LABEL`.
pub(super) fn is_header(line: &str) -> bool {
    let start = line.trim_start_matches(|sign: char| sign == '\u{FEFF}' || sign.is_whitespace());
    start.starts_with("==")
        && !start.starts_with("==>")
        && !start.trim_matches(['=', ' ']).is_empty()
}

impl Answers {
    pub fn read(text: &str) -> Result<Self, String> {
        const MOST: usize = 10_000;
        let mut answers = Self::default();
        for line in text.lines() {
            if !is_header(line) {
                let body = answers
                    .entries
                    .last_mut()
                    .map_or(&mut answers.preamble, |entry| &mut entry.body);
                body.extend([line, "\n"]);
            } else if answers.entries.len() < MOST {
                answers.entries.push(Entry { header: line.into(), body: String::new() });
            } else {
                return Err("it has more than the limit of 10,000 answers".into());
            }
        }
        Ok(answers)
    }

    /// Each label as it was typed, with its answer.
    pub fn all(&self) -> impl Iterator<Item = (String, &str)> {
        self.entries.iter().map(|entry| (entry.label(), entry.body.as_str()))
    }

    fn place(&self, label: &str, labels: &[String]) -> Option<usize> {
        let index = LazyCell::new(|| LabelIndex::new(labels.iter().map(String::as_str)));
        let is_meant = |typed: String| match labels {
            [] => loose(&typed) == loose(label),
            _ => {
                bare(&typed) == bare(label)
                    && matches!(*index.candidates(&typed), [only] if labels[only] == label)
            }
        };
        let exact = self.entries.iter().rposition(|entry| entry.label() == label);
        exact.or_else(|| self.entries.iter().rposition(|entry| is_meant(entry.label())))
    }

    /// The last answer to one of a sheet's `labels`.
    pub fn get(&self, label: &str, labels: &[String]) -> Option<&str> {
        self.place(label, labels).map(|place| self.entries[place].body.as_str())
    }

    /// Replaces an answer, and keeps its record of help. `known` is what the answer was when the work that
    /// replaces it was read from it or last saved; anything else there is someone's typing, and stays as comments.
    pub fn set(&mut self, label: &str, labels: &[String], work: &str, known: &str) {
        let place = self.place(label, labels).unwrap_or_else(|| {
            let last = self.entries.last_mut().map_or(&mut self.preamble, |entry| &mut entry.body);
            *last += if last.is_empty() || last.ends_with("\n\n") { "" } else { "\n" };
            self.entries.push(Entry { header: format!("== {label}"), body: String::new() });
            self.entries.len() - 1
        });
        let old = &mut self.entries[place].body;
        let content = |text: &'_ str| {
            text.lines()
                .map(|line| comment_of(line).0.trim().to_owned())
                .filter(|line| !line.is_empty())
                .collect::<Vec<_>>()
        };
        let is_known = content(old) == content(known);
        let mut body = Help::of(old).lines() + work;
        for line in old.lines().filter(|line| !line.trim().is_empty()) {
            let is_ours = directive(line).is_some_and(|(key, _)| {
                ["revealed", "hinted", "unfinished"].contains(&key.as_str())
            });
            let (typed, comment) = comment_of(line);
            if !is_known && !typed.trim().is_empty() {
                body += &format!("# {line}\n");
            } else if !is_ours && !comment.is_empty() && !body.lines().any(|kept| kept == comment) {
                body += &format!("{comment}\n");
            }
        }
        *old = body + "\n";
    }

    /// Whether there is an answer, with no mark that it is unfinished.
    pub fn is_finished(&self, label: &str, labels: &[String]) -> bool {
        let is_marked =
            |body: &str| body.lines().filter_map(directive).any(|(key, _)| key == "unfinished");
        self.get(label, labels).is_some_and(|body| !is_blank(body) && !is_marked(body))
    }

    /// Takes another file's answers to those of a sheet's `labels` that are not finished here. The help that either
    /// has on record stays there.
    pub fn merge(&mut self, other: &Self, labels: &[String]) {
        for label in labels {
            let Some(body) = other.get(label, labels) else { continue };
            let is_work = |line: &&str| Help::of(line) == Help::default();
            let work: String =
                body.trim_end().lines().filter(is_work).flat_map(|line| [line, "\n"]).collect();
            if !is_blank(&work) && !self.is_finished(label, labels) {
                self.set(label, labels, &work, &work);
            }
            self.record(label, labels, Help::of(body));
        }
    }

    /// Adds to an answer's record of help, and leaves the answer as it is.
    pub fn record(&mut self, label: &str, labels: &[String], help: Help) {
        let Some(place) = self.place(label, labels) else {
            return self.set(label, labels, &help.lines(), "");
        };
        let body = &mut self.entries[place].body;
        let had = Help::of(body);
        body.insert_str(
            0,
            &Help { revealed: help.revealed && !had.revealed, hinted: help.hinted && !had.hinted }
                .lines(),
        );
    }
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

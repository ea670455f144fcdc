//! Comments, and the options that they can set.
//!
//! A comment runs from `#` to the end of its line. A *directive* is a comment that starts with
//! `#!`, such as `#! logic E`. It sets an option for the whole file.

use crate::syntax::{Dialect, Logic, Negation, Problem};

/// The options that a file or a command line sets. `None` means that it leaves the option open.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Directives {
    pub logic: Option<Logic>,
    pub negation: Option<Negation>,
    /// Whether students may ask for hints on a sheet.
    pub hints: Option<bool>,
}

/// Splits a line into what stands before its comment, and the comment with its `#`.
pub fn split_comment(line: &str) -> (&str, &str) {
    line.split_at(line.find('#').unwrap_or(line.len()))
}

/// Returns what a line says, without its comment and the spaces around it.
pub(super) fn content_of(line: &str) -> &str {
    split_comment(line).0.trim()
}

/// Whether the comment of a line is its writer's own words: neither missing, nor a directive.
pub(super) fn is_plain_comment(comment: &str) -> bool {
    !comment.is_empty() && !comment.starts_with("#!")
}

/// Whether a text has nothing but comments and spaces.
pub fn is_blank(text: &str) -> bool {
    text.lines().all(|line| content_of(line).is_empty())
}

/// Returns the key of a line's directive, in lower case, and its value. For `#! Logic = E` they are
/// `logic` and `E`.
pub fn directive(line: &str) -> Option<(String, &str)> {
    let words = split_comment(line).1.strip_prefix("#!")?.trim();
    let ends_key = |sign: char| sign.is_whitespace() || sign == ':' || sign == '=';
    let (key, rest) = words.split_once(ends_key).unwrap_or((words, ""));
    let value = rest.trim_start_matches(|sign: char| sign.is_whitespace() || sign == '=');
    Some((key.to_lowercase(), value))
}

impl Directives {
    /// Collects the directives of a text. A later one overrides an earlier one, and those that are
    /// not understood are passed over.
    pub fn of(text: &str) -> Self {
        let mut directives = Self::default();
        for line in text.lines() {
            directives.read_line(line);
        }
        directives
    }

    /// Sets the option that a line's directive names. Returns false if the line has a directive
    /// that is not understood, and true if it has a good one or none.
    pub fn read_line(&mut self, line: &str) -> bool {
        let Some((key, value)) = directive(line) else { return true };
        let value = content_of(value).trim_end_matches(['"', ',', ';']).to_lowercase();
        match (key.as_str(), value.as_str()) {
            ("logic", name) => {
                let Some(logic) = Logic::named(name) else { return false };
                self.logic = Some(logic);
            }
            ("negation", "classical") => self.negation = Some(Negation::Classical),
            ("negation", "intuitionistic") => self.negation = Some(Negation::Intuitionistic),
            ("hints", "on") => self.hints = Some(true),
            ("hints", "off") => self.hints = Some(false),
            _ => return false,
        }
        true
    }

    /// Fills in the options that are left open here from `weaker`.
    pub fn over(self, weaker: Self) -> Self {
        Self {
            logic: self.logic.or(weaker.logic),
            negation: self.negation.or(weaker.negation),
            hints: self.hints.or(weaker.hints),
        }
    }

    /// Returns `dialect` with the logic and the negation that are set here.
    pub fn applied_to(self, dialect: Dialect) -> Dialect {
        Dialect {
            logic: self.logic.unwrap_or(dialect.logic),
            negation: self.negation.unwrap_or(dialect.negation),
            ..dialect
        }
    }

    /// Writes the directives for a problem's logic and negation, where they are not the default.
    pub fn text_for(problem: &Problem) -> String {
        let mut text = String::new();
        if problem.logic() != Logic::R {
            text += &format!("#! logic {}\n", problem.logic());
        }
        if problem.negation() != Negation::Classical {
            text += "#! negation intuitionistic\n";
        }
        text
    }
}

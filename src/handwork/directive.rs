//! Comments that start with `#!`, and set an option for a whole file.

use crate::syntax::{Dialect, Logic, Negation, Problem};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Directives {
    pub logic: Option<Logic>,
    pub negation: Option<Negation>,
    pub hints: Option<bool>,
}

/// A line without its comment, and the comment with its `#`.
pub fn comment_of(line: &str) -> (&str, &str) {
    line.split_at(line.find('#').unwrap_or(line.len()))
}

/// Whether a text has nothing but comments and spaces.
pub fn is_blank(text: &str) -> bool {
    text.lines().all(|line| comment_of(line).0.trim().is_empty())
}

/// The first word of a line's `#!` comment, in lower case, and the rest.
pub fn directive(line: &str) -> Option<(String, &str)> {
    let words = comment_of(line).1.strip_prefix("#!")?.trim();
    let (key, value) = words
        .split_once(|sign: char| sign.is_whitespace() || sign == ':' || sign == '=')
        .unwrap_or((words, ""));
    Some((
        key.to_lowercase(),
        value.trim_start_matches(|sign: char| sign.is_whitespace() || sign == '='),
    ))
}

impl Directives {
    pub fn of(text: &str) -> Self {
        let mut directives = Self::default();
        for line in text.lines() {
            _ = directives.take(line);
        }
        directives
    }

    /// Returns false for a `#!` comment that sets no known option.
    pub fn take(&mut self, line: &str) -> bool {
        let Some((key, value)) = directive(line) else { return true };
        let value = comment_of(value).0.trim().trim_end_matches(['"', ',', ';']).to_lowercase();
        match (key.as_str(), value.as_str()) {
            ("logic", name) if Logic::named(name).is_some() => self.logic = Logic::named(name),
            ("negation", "classical") => self.negation = Some(Negation::Classical),
            ("negation", "intuitionistic") => self.negation = Some(Negation::Intuitionistic),
            ("hints", "on" | "off") => self.hints = Some(value == "on"),
            _ => return false,
        }
        true
    }

    /// These, and for the rest those of `weaker`.
    pub fn over(self, weaker: Self) -> Self {
        Self {
            logic: self.logic.or(weaker.logic),
            negation: self.negation.or(weaker.negation),
            hints: self.hints.or(weaker.hints),
        }
    }

    pub fn applied(self, dialect: Dialect) -> Dialect {
        Dialect {
            logic: self.logic.unwrap_or(dialect.logic),
            negation: self.negation.unwrap_or(dialect.negation),
            ..dialect
        }
    }

    /// The lines that ask for a problem's logic and negation, where they are not the default.
    pub fn text_for(problem: &Problem) -> String {
        let logic =
            (problem.logic() != Logic::R).then(|| format!("#! logic {}\n", problem.logic()));
        let negation =
            (problem.negation() != Negation::Classical).then_some("#! negation intuitionistic\n");
        logic.unwrap_or_default() + negation.unwrap_or("")
    }
}

//! What kind of text a file holds. One line alone cannot tell: `worlds o a` is a fusion as well as the start of a
//! frame, and `1: A -> E` looks like a Fitch line. So the lines vote.

use super::answers::is_header;
use super::label::{is_space, split_label};
use crate::handwork::{comment_of, directive, is_fitch_line, is_statement};
use crate::syntax::{Dialect, read};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileKind {
    Sheet,
    Work(WorkKind),
    Answers,
    System,
    /// Something that germane does not read, in words.
    Foreign(&'static str),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WorkKind {
    Json,
    Fitch,
    Countermodel,
}

/// How much of a text is looked at.
const MOST_BYTES: usize = 128 << 10;

/// How a line of each kind of file may start.
const SIGNS: [(FileKind, &[&str]); 8] = [
    (FileKind::Foreign("a TPTP problem"), &["fof(", "cnf(", "tff(", "thf(", "include("]),
    (
        FileKind::Foreign("a LaTeX source"),
        &["\\documentclass", "\\usepackage", "\\begin{", "\\section", "\\newcommand", "\\item"],
    ),
    (FileKind::Foreign("a PDF file"), &["%PDF-"]),
    (FileKind::Foreign("a word processor's file or an archive"), &["PK\u{3}\u{4}", "ÐÏ\u{11}"]),
    (
        FileKind::Foreign("a web page or an XML file"),
        &["<?xml", "<!DOCTYPE", "<!doctype", "<html", "<svg"],
    ),
    (FileKind::Foreign("a DIMACS problem"), &["p cnf "]),
    (FileKind::Foreign("an SMT-LIB problem"), &["(set-logic", "(declare-", "(assert "]),
    (FileKind::System, &["counters ", "root ", "leaf "]),
];

impl FileKind {
    /// For a text that may be anything. It is a sheet unless its lines show it to be something else, and most of
    /// them are no sequents.
    pub fn of(text: &str) -> Self {
        let has_line = |word| text.lines().any(|line| line.split_whitespace().next() == Some(word));
        // A system's rules read as implications.
        if has_line("root") && has_line("leaf") {
            return Self::System;
        }
        let lines = voters(text);
        let Some(kind) = Self::shown_by(text, &lines) else { return Self::Sheet };
        let has_statements = matches!(kind, Self::Answers | Self::Work(WorkKind::Countermodel));
        let sequents =
            lines.iter().filter(|line| is_sequent(line) && !(has_statements && is_statement(line)));
        if lines.is_empty() || 2 * sequents.count() < lines.len() { kind } else { Self::Sheet }
    }

    fn shown_by(text: &str, lines: &[&str]) -> Option<Self> {
        if lines.iter().any(|line| is_header(line)) {
            return Some(Self::Answers);
        }
        for (kind, signs) in SIGNS {
            if lines.iter().any(|line| signs.iter().any(|sign| line.starts_with(sign))) {
                return Some(kind);
            }
        }
        if lines.iter().any(|line| line.contains('\0')) {
            return Some(Self::Foreign("a picture, or another file that holds no text"));
        }
        WorkKind::of(text).map(Self::Work)
    }

    /// What it is, and which command reads it.
    pub fn description(self) -> &'static str {
        match self {
            Self::Sheet => "a sheet",
            Self::Work(WorkKind::Json) => "JSON, perhaps for germane check",
            Self::Work(WorkKind::Fitch) => "a Fitch proof, for germane check",
            Self::Work(WorkKind::Countermodel) => "a countermodel, for germane check",
            Self::Answers => "an answers file, for germane grade",
            Self::System => "a system, for germane bvass",
            Self::Foreign(description) => description,
        }
    }
}

impl WorkKind {
    /// For a text that is meant to be someone's work, though most of its lines may be wrong.
    pub fn of(text: &str) -> Option<Self> {
        let lines = voters(text);
        let start = lines.first().and_then(|first| first.strip_prefix('{')).map(str::trim_start);
        if start.is_some_and(|rest| rest.is_empty() || rest.starts_with('"')) {
            return Some(Self::Json);
        }
        let mut fitch = Vec::new();
        let mut statements = Vec::new();
        for (place, line) in lines.iter().enumerate() {
            if is_statement(line) {
                statements.push(place);
            } else if is_fitch_line(line) && !is_sequent(line) {
                fitch.push(place);
            }
        }
        if let [only] = statements[..]
            && is_sequent(lines[only])
        {
            statements.clear();
        }
        // A line deep in a page of prose may look like anything.
        let counts = |places: &[usize]| {
            places.first().is_some_and(|&first| first < 3 || 3 * places.len() >= lines.len())
        };
        if counts(&statements) && statements.len() >= fitch.len() {
            return Some(Self::Countermodel);
        }
        let has_goal = || text.lines().filter_map(directive).any(|(key, _)| key == "goal");
        (counts(&fitch) || has_goal()).then_some(Self::Fitch)
    }
}

/// The lines that are more than a comment: all of them, unless the text is far longer than anyone types.
fn voters(text: &str) -> Vec<&str> {
    const MOST_LINES: usize = 1_000;
    let mut lines = Vec::new();
    let mut bytes = 0;
    for line in text.lines() {
        let content = comment_of(line).0.trim_matches(is_space);
        if !content.is_empty() {
            lines.push(content);
            bytes += content.len();
        }
        if lines.len() == MOST_LINES || (lines.len() >= 3 && bytes > MOST_BYTES) {
            break;
        }
    }
    lines
}

/// A word alone is an atom, but says nothing for a sheet.
fn is_sequent(line: &str) -> bool {
    let (_, start) = split_label(line);
    line.len() <= MOST_BYTES
        && read(&line[start..], Dialect::default())
            .is_ok_and(|(problem, _)| problem.subformulas().len() > 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_text_is_told_by_all_of_its_lines() {
        let countermodel = FileKind::Work(WorkKind::Countermodel);
        for (text, kind) in [
            ("worlds o a / normal o / access o o o / refutes p -> q", countermodel),
            ("worlds o a / normal o a / star o a", countermodel),
            ("refutes: p -> q / matrix: RM3 / value p: 2", countermodel),
            ("My answer / is / this / frame / worlds o a / normal o / true p: a", countermodel),
            ("worlds o a", FileKind::Sheet),
            ("worlds o a / p -> p / q -> q", FileKind::Sheet),
            ("1: A -> E / 2. B -> I", FileKind::Sheet),
            ("1. p -> p / 2. q -> q / 3. p hyp", FileKind::Sheet),
            ("1. p -> q premise / 2. p premise / 3. q ->E 1, 2", FileKind::Work(WorkKind::Fitch)),
            (
                "Week 1 / Exercise 2 / A proof / 1 | p hyp / 2 p -> p ->I 1-1",
                FileKind::Work(WorkKind::Fitch),
            ),
            ("#! goal p -> p", FileKind::Work(WorkKind::Fitch)),
            ("# saved / {\"format\": 1}", FileKind::Work(WorkKind::Json)),
            ("{p -> p}", FileKind::Sheet),
            ("==1 / worlds o a / normal o a", FileKind::Answers),
            ("q -> r / q -> s / r -> s / root q / leaf s", FileKind::System),
            ("", FileKind::Sheet),
        ] {
            assert_eq!(FileKind::of(&text.replace(" / ", "\n")), kind, "{text}");
        }
    }
}

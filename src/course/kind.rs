//! Tells what kind of text a file holds, whatever its name is.
//!
//! One line alone cannot tell: `worlds o a` is the fusion `worlds ∘ a` as well as the start of a
//! frame, and `1: A -> E` looks like a Fitch line. So the lines that are more than a comment
//! *vote*. `worlds o a` followed by `normal o` and `true p: a` is a countermodel, but followed by
//! `p -> p` and `q -> q` it is a sheet.
//!
//! A *statement* is a line of a typed countermodel, such as `normal o`.

use super::answers::is_header;
use super::label::{is_space, split_label};
use crate::handwork::{directive, is_fitch_line, is_model_statement, split_comment};
use crate::syntax::{Dialect, read};

/// What a whole file holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileKind {
    Sheet,
    /// One proof, countermodel or JSON result.
    Work(WorkKind),
    Answers,
    /// A branching vector addition system.
    System,
    /// Something that germane does not read, with a description such as "a PDF file".
    Foreign(&'static str),
}

/// The way in which a piece of work is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WorkKind {
    Json,
    Fitch,
    Countermodel,
}

/// How much of a text gets to vote.
const MOST_BYTES: usize = 128 << 10;

/// How a line of each kind of file may start.
const LINE_STARTS: [(FileKind, &[&str]); 8] = [
    (FileKind::Foreign("a TPTP problem"), &["fof(", "cnf(", "tff(", "thf(", "include("]),
    (
        FileKind::Foreign("a LaTeX source"),
        &["\\documentclass", "\\usepackage", "\\begin{", "\\section", "\\newcommand", "\\item"],
    ),
    (FileKind::Foreign("a PDF file"), &["%PDF-"]),
    // These start a zip, and an older Microsoft Office file whose bytes were read as Latin-1.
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
    /// Classifies a text that may be anything. It is a sheet unless its lines suggest something
    /// else, and most of them are no sequents.
    pub fn of(text: &str) -> Self {
        let has_line = |word| text.lines().any(|line| line.split_whitespace().next() == Some(word));
        // A `.bvass` system is told by its lines `root` and `leaf`, before any vote, since its
        // rules such as `q -> r` would count as sequents.
        if has_line("root") && has_line("leaf") {
            return Self::System;
        }
        let lines = voting_lines(text);
        let Some(kind) = Self::suggested_by(text, &lines) else { return Self::Sheet };
        let has_statements = matches!(kind, Self::Answers | Self::Work(WorkKind::Countermodel));
        // A statement that also reads as a sequent is no vote for a sheet where statements belong.
        let votes_for_sheet = lines
            .iter()
            .filter(|line| is_sequent(line) && !(has_statements && is_model_statement(line)))
            .count();
        if lines.is_empty() || 2 * votes_for_sheet < lines.len() { kind } else { Self::Sheet }
    }

    /// Returns the kind other than a sheet that some of the voting `lines` point to, if any.
    fn suggested_by(text: &str, lines: &[&str]) -> Option<Self> {
        if lines.iter().any(|line| is_header(line)) {
            return Some(Self::Answers);
        }
        for (kind, starts) in LINE_STARTS {
            if lines.iter().any(|line| starts.iter().any(|start| line.starts_with(start))) {
                return Some(kind);
            }
        }
        if lines.iter().any(|line| line.contains('\0')) {
            return Some(Self::Foreign("a picture, or another file that holds no text"));
        }
        WorkKind::of(text).map(Self::Work)
    }

    /// Says what such a file is, and which command reads it.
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
    /// Classifies a text that is meant to be someone's work, though most of its lines may be wrong.
    /// Returns `None` if it looks like no kind of work.
    pub fn of(text: &str) -> Option<Self> {
        let lines = voting_lines(text);
        // JSON has a key after its brace, which tells it from a formula such as `{p -> p}`.
        let start = lines.first().and_then(|first| first.strip_prefix('{')).map(str::trim_start);
        if start.is_some_and(|rest| rest.is_empty() || rest.starts_with('"')) {
            return Some(Self::Json);
        }
        // These hold the places of the lines that vote for each kind.
        let mut fitch = Vec::new();
        let mut statements = Vec::new();
        for (place, line) in lines.iter().enumerate() {
            if is_model_statement(line) {
                statements.push(place);
            } else if is_fitch_line(line) && !is_sequent(line) {
                fitch.push(place);
            }
        }
        // A lone statement that is also a sequent, such as `worlds o a`, shows nothing.
        if let [only] = statements[..]
            && is_sequent(lines[only])
        {
            statements.clear();
        }
        // A line deep in a page of prose may look like anything. So votes count only if one is
        // among the first three lines, or they make up a third of all.
        let is_telling = |places: &[usize]| {
            places.first().is_some_and(|&first| first < 3 || 3 * places.len() >= lines.len())
        };
        if is_telling(&statements) && statements.len() >= fitch.len() {
            return Some(Self::Countermodel);
        }
        let has_goal = || text.lines().filter_map(directive).any(|(key, _)| key == "goal");
        (is_telling(&fitch) || has_goal()).then_some(Self::Fitch)
    }
}

/// Returns the lines that are more than a comment, without their comments. Of a text that is far
/// longer than anyone types, it returns only the first such lines.
fn voting_lines(text: &str) -> Vec<&str> {
    const MOST_LINES: usize = 1_000;
    let mut lines = Vec::new();
    let mut bytes = 0;
    for line in text.lines() {
        let content = split_comment(line).0.trim_matches(is_space);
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

/// Whether a line reads as a sequent that is more than an atom. Any word alone is an atom, so that
/// is no sign of a sheet.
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
        // In these texts, ` / ` stands for a line end.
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

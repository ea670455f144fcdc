//! Tells a file that is no sheet by its first lines.

use super::{SheetLine, SheetReader};
use crate::report::Kind;
use crate::syntax::Dialect;

/// How a line of each kind of file may start.
const SIGNS: [(&str, &[&str]); 9] = [
    ("a TPTP problem", &["fof(", "cnf(", "tff(", "thf(", "include("]),
    (
        "a LaTeX source",
        &["\\documentclass", "\\usepackage", "\\begin{", "\\section", "\\newcommand", "\\item"],
    ),
    ("a PDF file", &["%PDF-"]),
    ("a word processor's file or an archive", &["PK\u{3}\u{4}", "{\\rtf", "ÐÏ\u{11}"]),
    ("a web page or an XML file", &["<?xml", "<!DOCTYPE", "<!doctype", "<html", "<svg"]),
    ("a DIMACS problem", &["p cnf "]),
    ("an SMT-LIB problem", &["(set-logic", "(declare-", "(assert "]),
    ("a system, for germane bvass", &["counters ", "root ", "leaf "]),
    ("an answers file, for germane grade", &["== "]),
];

/// What a file seems to be, if its lines show it and most of them are no sequents.
pub fn foreign_kind(lines: &[String]) -> Option<&'static str> {
    const ENOUGH: usize = 400;
    let lines = &lines[..lines.len().min(ENOUGH)];
    let starts = |signs: &[&str]| {
        lines.iter().any(|line| signs.iter().any(|sign| line.trim_start().starts_with(sign)))
    };
    let kind = SIGNS.into_iter().find(|(_, signs)| starts(signs)).map(|(kind, _)| kind);
    let kind = kind.or_else(|| lines.iter().any(|line| line.contains('\0')).then_some("no text"));
    let kind = kind.or_else(|| match Kind::of(&lines.join("\n"))? {
        Kind::Json => Some("JSON, perhaps for germane check"),
        Kind::Fitch => Some("a Fitch proof, for germane check"),
        Kind::Countermodel => Some("a countermodel, for germane check"),
    })?;
    let mut reader = SheetReader::default();
    let content: Vec<_> = lines.iter().filter_map(|line| reader.take(line.clone())).collect();
    let is_sequent = |line: &&SheetLine| {
        line.read(Dialect::default()).reading.is_ok_and(|(problem, _)| problem.subformulas.len() > 1)
    };
    // A system's rules read as implications.
    (2 * content.iter().filter(is_sequent).count() < content.len()
        || (starts(&["root "]) && starts(&["leaf "])))
    .then_some(kind)
}

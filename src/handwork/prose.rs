//! Tells an answer from the sentences that people write above and below it.
//!
//! A line is *work* if it looks like a line of a Fitch proof, of a countermodel or of JSON. It is
//! *prose* if it looks like English. Prose around the work is turned into comments, so that the
//! readers pass over it and every line keeps its place:
//!
//! ```text
//! Here is my proof:          # Here is my proof:
//! 1 | p  hyp                 1 | p  hyp
//! 2 p -> p  ->I 1-1          2 p -> p  ->I 1-1
//! QED                        # QED
//! ```
//!
//! Both tests are guesses. In doubt a line stays, so that a mistyped step such as `p hpy` is
//! reported as a mistake and not dropped.

use std::borrow::Cow;

use super::directive::content_of;
use super::line::LineParts;
use super::names::rule_named;
use super::read_model::is_model_statement;
use super::read_proof::is_headline;
use crate::syntax::{Dialect, Equivalence, Formulas, read, read_typed};

/// How many lines are looked at, at either end of an answer.
const MOST_LINES: usize = 20;
/// A longer line counts as work without being parsed.
const MOST_BYTES: usize = 2_000;

/// Turns the prose around an answer into comments. The result is borrowed exactly if nothing was
/// changed. A text with no work in it is left as it is.
pub fn without_prose(text: &str) -> Cow<'_, str> {
    let first_work = content_lines(text).take(MOST_LINES).find(|(_, line)| is_work(line));
    let Some((start, first_work)) = first_work else { return text.into() };
    let mut prose = prose_above(text, start, first_work);
    prose.extend(prose_below(text, start));
    if prose.is_empty() {
        return text.into();
    }
    let mut commented = String::new();
    for (place, line) in text.lines().enumerate() {
        if prose.contains(&place) {
            commented += "# ";
        }
        commented += line;
        commented.push('\n');
    }
    commented.into()
}

/// Lists the lines that the readers would not pass over anyway, each with its index in the text.
/// They pass over blank lines, comments, and germane's own verdict, such as `provable in R: …`.
fn content_lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let lines = text.lines().map(content_of).enumerate();
    lines.filter(|(_, line)| !line.is_empty() && !is_headline(line))
}

/// Returns the places of the lines above `first_work`, whose place is `start`. The list is empty if
/// any of those lines might be a mistyped step.
fn prose_above(text: &str, start: usize, first_work: &str) -> Vec<usize> {
    let above: Vec<_> = content_lines(text).take_while(|&(place, _)| place < start).collect();
    // Above a countermodel, a bare sequent is a copy of the question. Above a Fitch line, it might
    // be a step that lacks its rule.
    let is_question =
        |line: &str| is_model_statement(first_work) && read(line, Dialect::default()).is_ok();
    let has_no_step = is_surely_first_line(first_work)
        || above.iter().all(|(_, line)| is_prose(line) || is_question(line));
    if has_no_step { above.into_iter().map(|(place, _)| place).collect() } else { Vec::new() }
}

/// Returns the places of the lines of prose at the end of a text whose work begins at `start`.
fn prose_below(text: &str, start: usize) -> Vec<usize> {
    let places = (start..text.lines().count()).rev();
    let upward = places.zip(text.lines().rev().map(content_of));
    let mut prose = Vec::new();
    for (place, line) in upward.filter(|(_, line)| !line.is_empty()).take(MOST_LINES) {
        if !is_prose(line) || is_work(line) {
            break;
        }
        prose.push(place);
    }
    prose
}

/// Whether a text is only words, such as "I could not do this one."
pub fn is_only_prose(text: &str) -> bool {
    let is_harmless = |line: &str| line.is_empty() || (!is_work(line) && is_prose(line));
    text.len() <= MOST_LINES * MOST_BYTES && text.lines().map(content_of).all(is_harmless)
}

/// Whether the first work in a text starts afresh, and does not go on with a numbered proof.
pub fn begins_an_answer(text: &str) -> bool {
    let mut lines = text.lines().take(MOST_LINES).map(content_of);
    let Some(first_work) = lines.find(|line| is_work(line)) else { return false };
    is_surely_first_line(first_work)
        || (first_work.len() <= MOST_BYTES && LineParts::of(first_work).number.is_none())
}

/// Whether no work can come before a line, because it opens JSON or has the number 1.
fn is_surely_first_line(line: &str) -> bool {
    line.starts_with('{') || (line.len() <= MOST_BYTES && LineParts::of(line).number == Some(1))
}

fn is_work(line: &str) -> bool {
    if line.len() > MOST_BYTES || line.starts_with('{') {
        return true;
    }
    let parts = LineParts::of(line);
    if parts.number.is_some() || parts.bars > 0 {
        return true;
    }
    let is_formula =
        |text| read_typed(text, &mut Formulas::new(true).grow(), Equivalence::Fusion).is_ok();
    if rule_named(parts.rule).is_some() && is_formula(parts.formula) {
        return true;
    }
    // A sentence may happen to start with a keyword of countermodels, such as "True" or "Matrix".
    let is_sentence = words(line).count() >= 4 && line.ends_with(['.', ':']);
    is_model_statement(line) && !is_sentence
}

fn is_prose(line: &str) -> bool {
    let is_one_word = !line.contains(' ') && words(line).any(|word| word.len() > 2);
    line.starts_with(char::is_alphabetic)
        && (words(line).count() >= 2 || is_one_word || line.ends_with(':'))
}

/// Lists the words of a line, without punctuation. A single letter is taken for an atom.
fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split_whitespace()
        .map(|word| word.trim_end_matches(['.', ',', ':', ';', '!', '?']))
        .filter(|word| word.chars().count() > 1 && word.chars().all(char::is_alphabetic))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn prose_becomes_comments_and_no_step_does() {
        // Each text has " / " between its lines, and comes with how many of them are prose.
        for (text, lines) in [
            ("Here is my proof: / 1 | p hyp / 2 p -> p ->I 1-1 / QED", 2),
            ("p -> p / 1 | p hyp", 1),
            ("p -> (q -> p) / matrix RM3", 1),
            ("I assume p -> q and use modus ponens / p -> q premise", 1),
            ("This one is not a theorem. / matrix RM3 / value p: 1", 1),
            ("True in every row, but no theorem. / worlds o a", 1),
            ("Saved from the program / {\"format\": 1}", 1),
            ("provable in R: p -> p / 1 | p hyp", 0),
            ("rain premise / rain | snow orI 1", 0),
            ("p hpy / p -> p ->I 1-1", 0),
            ("matrx RM3 / value p: 1", 0),
            ("1 | p hyp / and so on / 2 p -> p ->I 1-1", 0),
            ("I could not do this one.", 0),
        ] {
            assert_eq!(
                without_prose(&text.replace(" / ", "\n")).matches('#').count(),
                lines,
                "{text}"
            );
        }
    }
}

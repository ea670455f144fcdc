//! Sentences that people write above and below an answer.

use std::borrow::Cow;

use super::line::LineParts;
use super::names::rule_named;
use super::typed_proof::HEADLINES;
use super::{comment_of, is_statement};
use crate::syntax::{Dialect, Equivalence, Formulas, read, read_typed};

/// At either end.
const MOST_LINES: usize = 20;
const MOST_BYTES: usize = 2_000;

/// The answer with such lines as comments. It is borrowed just if it has none. Prose alone is no answer, and stays.
pub fn without_prose(text: &str) -> Cow<'_, str> {
    let content = || {
        let lines = text.lines().map(|line| comment_of(line).0.trim()).enumerate();
        lines.filter(|(_, line)| {
            !line.is_empty() && !HEADLINES.iter().any(|start| line.starts_with(start))
        })
    };
    let Some((start, first)) = content().take(MOST_LINES).find(|(_, line)| is_work(line)) else {
        return text.into();
    };
    let mut prose: Vec<_> = content().take_while(|&(place, _)| place < start).collect();
    // A copy of the question is no step either.
    let is_question = |line: &str| is_statement(first) && read(line, Dialect::default()).is_ok();
    if !is_first_line(first) && !prose.iter().all(|(_, line)| is_prose(line) || is_question(line)) {
        prose.clear();
    }
    let last = text.lines().count().saturating_sub(1);
    let upward = text.lines().rev().map(|line| comment_of(line).0.trim()).zip((start..=last).rev());
    let upward = upward.filter(|(line, _)| !line.is_empty()).take(MOST_LINES);
    let below = upward.take_while(|(line, _)| is_prose(line) && !is_work(line));
    prose.extend(below.map(|(line, place)| (place, line)));
    if prose.is_empty() {
        return text.into();
    }
    let lead = |place| if prose.iter().any(|&(known, _)| known == place) { "# " } else { "" };
    text.lines().enumerate().flat_map(|(place, line)| [lead(place), line, "\n"]).collect()
}

pub fn is_only_prose(text: &str) -> bool {
    text.len() <= MOST_LINES * MOST_BYTES
        && text
            .lines()
            .map(|line| comment_of(line).0.trim())
            .all(|line| line.is_empty() || (!is_work(line) && is_prose(line)))
}

/// Whether the first work in a text starts afresh, and does not go on with a numbered proof.
pub fn begins_an_answer(text: &str) -> bool {
    let first = text
        .lines()
        .take(MOST_LINES)
        .map(|line| comment_of(line).0.trim())
        .find(|line| is_work(line));
    first.is_some_and(|line| {
        is_first_line(line) || (line.len() <= MOST_BYTES && LineParts::of(line).number.is_none())
    })
}

fn is_first_line(line: &str) -> bool {
    line.starts_with('{') || (line.len() <= MOST_BYTES && LineParts::of(line).number == Some(1))
}

fn is_work(line: &str) -> bool {
    if line.len() > MOST_BYTES || line.starts_with('{') {
        return true;
    }
    let parts = LineParts::of(line);
    let is_formula =
        || read_typed(parts.formula, &mut Formulas::new(true).grow(), Equivalence::Fusion).is_ok();
    let is_sentence = words(line).count() >= 4 && line.ends_with(['.', ':']);
    parts.number.is_some()
        || parts.bars > 0
        || (rule_named(parts.rule).is_some() && is_formula())
        || (is_statement(line) && !is_sentence)
}

fn is_prose(line: &str) -> bool {
    let is_one_word = !line.contains(' ') && words(line).any(|word| word.len() > 2);
    line.starts_with(char::is_alphabetic)
        && (words(line).count() >= 2 || is_one_word || line.ends_with(':'))
}

/// Those of two letters or more.
fn words(line: &str) -> impl Iterator<Item = &str> {
    let bare =
        line.split_whitespace().map(|word| word.trim_end_matches(['.', ',', ':', ';', '!', '?']));
    bare.filter(|word| word.chars().count() > 1 && word.chars().all(char::is_alphabetic))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn prose_becomes_comments_and_no_step_does() {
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

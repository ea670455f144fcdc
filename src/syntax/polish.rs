//! Łukasiewicz's prefix notation, such as `CCpqCCqrCpr`.

use super::diagnose::TOO_MANY_CONNECTIVES;
use super::reader::SequentReader;
use super::{Equivalence, Formula, FormulaId, MAX_CONNECTIVES, Note, SyntaxError};

/// The formula, if the whole input is one word that reads as Polish notation.
pub(super) fn read(reader: &mut SequentReader) -> Result<Option<FormulaId>, SyntaxError> {
    let text = reader.text;
    let padding = |c: char| c.is_whitespace() || c == '\u{FEFF}' || c == '$' || c == '.';
    let start = text.len() - text.trim_start_matches(padding).len();
    let word = text.trim_matches(padding);
    if !is_polish(word) {
        return Ok(None);
    }
    let equivalence =
        *reader.equivalence.get_or_insert(Equivalence::usual(word.contains(['K', 'A'])));
    if word.bytes().filter(u8::is_ascii_uppercase).count() > MAX_CONNECTIVES {
        return Err(SyntaxError::new(text, 0..0, TOO_MANY_CONNECTIVES));
    }
    Note::Polish.add_to(&mut reader.notes);
    let mut waiting: Vec<(&str, Option<FormulaId>)> = Vec::new();
    for symbol in symbols(word) {
        if arity(symbol) != Some(0) {
            waiting.push((symbol, None));
            continue;
        }
        let mut formula = reader.atom(symbol, start)?;
        loop {
            formula = match waiting.pop() {
                None => return Ok(Some(formula)),
                Some(("N", _)) => reader.formulas.negate(formula),
                Some(("C", Some(left))) => reader.formulas.implies(left, formula),
                Some(("K", Some(left))) => reader.formulas.intern(Formula::And(left, formula)),
                Some(("A", Some(left))) => reader.formulas.intern(Formula::Or(left, formula)),
                Some((_, Some(left))) => {
                    Note::Equivalence(equivalence).add_to(&mut reader.notes);
                    reader.formulas.equivalence(left, formula, equivalence)
                }
                Some((operator, None)) => break waiting.push((operator, Some(formula))),
            };
        }
    }
    Ok(None)
}

fn is_polish(word: &str) -> bool {
    // Ann, Eve and Key would parse, but nobody means them that way.
    let like_a_name = word.starts_with(['A', 'E', 'K']) && !word[1..].contains(char::is_uppercase);
    if !word.starts_with(['C', 'N', 'E', 'K', 'A']) || like_a_name || !word.is_ascii() {
        return false;
    }
    let missing = symbols(word)
        .try_fold(1_usize, |missing, symbol| Some(missing.checked_sub(1)? + arity(symbol)?));
    missing == Some(0)
}

/// For a word made of Polish symbols, how many formulas it is short of being one; below 0, it has too many.
pub(super) fn lacking(word: &str) -> Option<isize> {
    if !word.starts_with(['C', 'N', 'E', 'K', 'A']) || !word.is_ascii() {
        return None;
    }
    symbols(word).try_fold(1, |lacking, symbol| Some(lacking - 1 + arity(symbol)? as isize))
}

/// A symbol is one letter and the digits after it.
fn symbols(word: &str) -> impl Iterator<Item = &str> {
    let symbols = word.as_bytes().chunk_by(|_, next| next.is_ascii_digit());
    symbols.filter_map(|symbol| str::from_utf8(symbol).ok())
}

fn arity(symbol: &str) -> Option<usize> {
    match symbol {
        "C" | "E" | "K" | "A" => Some(2),
        "N" => Some(1),
        _ => symbol.starts_with(|c: char| c.is_ascii_lowercase()).then_some(0),
    }
}

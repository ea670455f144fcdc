//! Reads Łukasiewicz's prefix notation, in which C is →, N is ¬, K is ∧, A is ∨ and E is ↔.
//!
//! Each connective waits on a stack until it has its operands. In `CpNq`, the C waits and takes `p`
//! as its left operand. Then N waits. The `q` completes `¬q`, and that completes `p → ¬q`.

use super::diagnose::TOO_MANY_CONNECTIVES;
use super::reader::SequentReader;
use super::{Equivalence, Formula, FormulaId, MAX_CONNECTIVES, Note, SyntaxError};

const CONNECTIVES: [char; 5] = ['C', 'N', 'E', 'K', 'A'];

/// The formula, if the whole input is one word that reads as Polish notation.
pub(super) fn read(reader: &mut SequentReader) -> Result<Option<FormulaId>, SyntaxError> {
    let text = reader.text;
    // A copied word may come with a byte order mark, LaTeX's dollars or a full stop.
    let is_padding = |sign: char| sign.is_whitespace() || ['\u{FEFF}', '$', '.'].contains(&sign);
    let start = text.len() - text.trim_start_matches(is_padding).len();
    let word = text.trim_matches(is_padding);
    if !is_polish(word) {
        return Ok(None);
    }
    let has_lattice = word.contains(['K', 'A']);
    let equivalence = *reader.equivalence.get_or_insert(Equivalence::usual(has_lattice));
    if word.bytes().filter(u8::is_ascii_uppercase).count() > MAX_CONNECTIVES {
        return Err(SyntaxError::new(text, 0..0, TOO_MANY_CONNECTIVES));
    }
    Note::Polish.add_to(&mut reader.notes);
    // Each connective waits with its left operand, once it has one.
    let mut waiting: Vec<(&str, Option<FormulaId>)> = Vec::new();
    for symbol in symbols(word) {
        if arity(symbol) != Some(0) {
            waiting.push((symbol, None));
            continue;
        }
        // An atom is a finished formula. It completes waiting connectives, innermost first, until
        // one still lacks its right operand, or none is left and the whole is read.
        let mut formula = reader.atom(symbol, start)?;
        loop {
            formula = match waiting.pop() {
                None => return Ok(Some(formula)),
                Some(("N", _)) => reader.formulas.negate(formula),
                Some((connective, None)) => {
                    waiting.push((connective, Some(formula)));
                    break;
                }
                Some(("C", Some(left))) => reader.formulas.implies(left, formula),
                Some(("K", Some(left))) => reader.formulas.intern(Formula::And(left, formula)),
                Some(("A", Some(left))) => reader.formulas.intern(Formula::Or(left, formula)),
                // Only E is left.
                Some((_, Some(left))) => {
                    Note::Equivalence(equivalence).add_to(&mut reader.notes);
                    reader.formulas.equivalence(left, formula, equivalence)
                }
            };
        }
    }
    Ok(None)
}

/// Whether the word is exactly one formula.
fn is_polish(word: &str) -> bool {
    // Ann, Eve and Key would parse, but nobody means them that way.
    let is_like_a_name =
        word.starts_with(['A', 'E', 'K']) && !word[1..].contains(char::is_uppercase);
    if !word.starts_with(CONNECTIVES) || is_like_a_name || !word.is_ascii() {
        return false;
    }
    // This counts the operands that are still to come. Each symbol is one, and asks for its own.
    let mut wanted = 1;
    for symbol in symbols(word) {
        let Some(operands) = arity(symbol) else { return false };
        if wanted == 0 {
            return false;
        }
        wanted = wanted - 1 + operands;
    }
    wanted == 0
}

/// Counts the operands that a word lacks, which is 1 for `CCpq`. The count is negative if some are
/// left over, as in `Cpqr`. Returns `None` unless the word starts with a connective and is made of
/// Polish symbols.
pub(super) fn lacking(word: &str) -> Option<isize> {
    if !word.starts_with(CONNECTIVES) || !word.is_ascii() {
        return None;
    }
    let mut lacking = 1;
    for symbol in symbols(word) {
        lacking += arity(symbol)? as isize - 1;
    }
    Some(lacking)
}

/// The symbols of an ASCII word. A symbol is one letter and the digits after it.
fn symbols(word: &str) -> impl Iterator<Item = &str> {
    let symbols = word.as_bytes().chunk_by(|_, next| next.is_ascii_digit());
    symbols.filter_map(|symbol| str::from_utf8(symbol).ok())
}

/// How many operands a symbol takes, which for an atom is 0. `None` if it is no Polish symbol.
fn arity(symbol: &str) -> Option<usize> {
    match symbol {
        "C" | "E" | "K" | "A" => Some(2),
        "N" => Some(1),
        _ => symbol.starts_with(|sign: char| sign.is_ascii_lowercase()).then_some(0),
    }
}

//! From text to a sequent, in whichever notation it is written.

use super::grammar::{MAX_BRACKETS, MAX_BYTES, MAX_CONNECTIVES};
use super::reader::Reader;
use super::{FormulaId, Formulas, Logic, Negation, Note, Problem, Sequent, SyntaxError, polish};

/// The user's choices on how a sequent is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dialect {
    pub logic: Logic,
    pub negation: Negation,
    /// Whether the letters `t` and `f` are the constants.
    pub constants: bool,
}

impl Default for Dialect {
    fn default() -> Self {
        Self { logic: Logic::R, negation: Negation::Classical, constants: true }
    }
}

/// Reads what a user typed, in any notation and within the limits.
pub fn read(text: &str, dialect: Dialect) -> Result<(Problem, Vec<Note>), SyntaxError> {
    if text.len() > MAX_BYTES {
        return Err(SyntaxError::new(text, 0..0, "the input is longer than the limit of 4 MiB"));
    }
    let mut formulas = Formulas::new(dialect.constants);
    let mut reader = Reader { text, formulas: &mut formulas, notes: Vec::new(), conjoined: false };
    let sequent = match polish::read(&mut reader)? {
        Some(goal) => Sequent { hypotheses: Vec::new(), goal },
        None => reader.sequent(MAX_BRACKETS, MAX_CONNECTIVES)?,
    };
    reader.check_size(&sequent, MAX_CONNECTIVES)?;
    let notes = reader.notes;
    let problem = Problem::new(formulas, sequent, dialect.negation).in_logic(dialect.logic);
    Ok((problem.map_err(|cause| SyntaxError::new(text, 0..text.trim_end().len(), cause))?, notes))
}

/// Reads a sequent that germane printed. There a word is never Polish notation, brackets may be deeper
/// than the ones typed, and `reductio` may have added a negation.
pub fn read_sequent(text: &str, formulas: &mut Formulas) -> Result<Sequent, SyntaxError> {
    let mut reader = Reader { text, formulas, notes: Vec::new(), conjoined: false };
    let sequent = reader.sequent(MAX_CONNECTIVES + 1, MAX_CONNECTIVES + 1)?;
    reader.check_size(&sequent, MAX_CONNECTIVES + 1)?;
    Ok(sequent)
}

/// Like `read_sequent`, for a single formula.
pub fn read_formula(text: &str, formulas: &mut Formulas) -> Result<FormulaId, SyntaxError> {
    match read_sequent(text, formulas)? {
        Sequent { hypotheses, goal } if hypotheses.is_empty() => Ok(goal),
        _ => Err(SyntaxError::new(text, 0..text.len(), "one formula belongs here, not a sequent")),
    }
}

/// About the most memory that reading a text takes: the parser keeps every token until it has them all.
pub fn bytes_to_read(text: &str) -> usize {
    64 * text.len().min(16 * MAX_CONNECTIVES)
}

//! From a text to a problem, a sequent or a formula, in whichever notation it is written.
//!
//! | function | reads |
//! |---|---|
//! | `read` | a question that a user typed, with notes on how it was read |
//! | `read_typed` | a formula that a user typed into a proof or a model |
//! | `read_sequent`, `read_formula` | what germane itself printed, in a saved result |

use super::grammar::{MAX_BRACKETS, MAX_BYTES, MAX_CONNECTIVES};
use super::problem::Origin;
use super::reader::SequentReader;
use super::{
    Brackets, Equivalence, Formula, FormulaId, Formulas, GrowOnly, Logic, Negation, Note, Problem,
    Sequent, SyntaxError, Turnstile, polish, suspect,
};

/// The user's choices on how a sequent is meant, and shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dialect {
    pub logic: Logic,
    pub negation: Negation,
    /// Whether the letters `t` and `f` are the constants.
    pub constants: bool,
    /// The brackets that people are shown. `None` follows the way that the input is bracketed.
    pub brackets: Option<Brackets>,
}

impl Default for Dialect {
    fn default() -> Self {
        Self { logic: Logic::R, negation: Negation::Classical, constants: true, brackets: None }
    }
}

/// Reads what a user typed, in any notation and within the limits.
pub fn read(text: &str, dialect: Dialect) -> Result<(Problem, Vec<Note>), SyntaxError> {
    if text.len() > MAX_BYTES {
        return Err(SyntaxError::new(text, 0..0, "the input is longer than the limit of 4 MiB"));
    }
    let mut formulas = Formulas::new(dialect.constants);
    let mut reader = SequentReader::typed(text, &mut formulas);
    let logic = dialect.logic;
    // Below R there is no fusion for `↔` to stand for, and FDE has no implication for `⊃`.
    if logic.is_below_r() {
        reader.equivalence = Some(Equivalence::Conjunction);
    }
    if logic == Logic::FDE {
        reader.is_material = Some(true);
    }
    let sequent = in_any_notation(&mut reader)?;
    // `a -> b -> c` could also group to the left, and `↔` could have its other reading.
    let has_other_reading = reader.habits.chains_arrows || reader.has_equivalence();
    let SequentReader { mut notes, habits, turnstile, sign_of_r, .. } = reader;
    // `A → f` and `A + B` are stored like `¬A` and `¬A → B`, so only the reader can tell that a
    // sign was typed which these logics lack.
    if logic.is_below_r()
        && let Some((span, sign)) = sign_of_r
    {
        return Err(SyntaxError::new(text, span, logic.traits().language.refusal(logic, sign)));
    }
    // Some atoms look as if something else was meant, such as `e` for `t`, and get a note.
    suspect::atoms(&formulas, &sequent, &mut notes);
    // Formulas are printed with brackets in the writer's own style, unless another is asked for.
    formulas.brackets = dialect.brackets.unwrap_or(habits.brackets());
    // The problem is stated, and then moved to the chosen logic, which may refuse its connectives.
    let problem = Problem::stating(formulas, sequent, turnstile, dialect.negation);
    let mut problem = problem.with_origin(Origin::Typed { text: text.into(), has_other_reading });
    if logic.is_below_r() {
        problem = problem.with_equivalence(Equivalence::Conjunction);
    }
    let problem = problem
        .in_logic(logic)
        .map_err(|cause| SyntaxError::new(text, 0..text.trim_end().len(), cause))?;
    // The move has changed the turnstile to `⊨`, as FDE does.
    if problem.turnstile() != turnstile && problem.is_consequence() {
        notes.push(Note::FirstDegree);
    }
    if problem.is_consequence() && problem.has_sequents() {
        notes.push(Note::Preserving);
    }
    Ok((problem, notes))
}

impl Problem {
    /// Returns the choices that this problem was read with, apart from its brackets.
    pub fn dialect(&self) -> Dialect {
        Dialect {
            logic: self.logic(),
            negation: self.negation(),
            constants: self.formulas().has_constants(),
            brackets: None,
        }
    }
}

/// Reads the reader's text as Polish notation if it is that, and otherwise as infix.
pub(super) fn in_any_notation(reader: &mut SequentReader) -> Result<Sequent, SyntaxError> {
    let sequent = match polish::read(reader)? {
        Some(goal) => Sequent { hypotheses: Vec::new(), goal },
        None => reader.sequent(MAX_BRACKETS, MAX_CONNECTIVES)?,
    };
    reader.check_size(&sequent, MAX_CONNECTIVES)?;
    Ok(sequent)
}

/// A quick test, which is true for every text with a spelling of `↔`.
pub fn may_have_equivalence(text: &str) -> bool {
    text.contains(['<', '↔', '⇔', '⟷', '≡', '\\'])
}

/// Reads a sequent that germane printed. There a word is never Polish notation, an atom is kept as
/// it is spelled, brackets may be deeper than the ones typed, and `reductio` may have added a
/// negation.
pub fn read_sequent(
    text: &str,
    formulas: &mut Formulas,
) -> Result<(Sequent, Turnstile), SyntaxError> {
    let mut reader = SequentReader { folds_letters: false, ..SequentReader::typed(text, formulas) };
    let sequent = reader.sequent(MAX_CONNECTIVES + 1, MAX_CONNECTIVES + 1)?;
    reader.check_size(&sequent, MAX_CONNECTIVES + 1)?;
    Ok((sequent, reader.turnstile))
}

/// Like `read_sequent`, for a single formula.
pub fn read_formula(text: &str, formulas: &mut GrowOnly) -> Result<FormulaId, SyntaxError> {
    only_formula(text, read_sequent(text, formulas.0)?.0)
}

/// Reads one formula that a user typed into a proof. There `⊃` is an arrow, so that it means the
/// same in every line.
pub fn read_typed(
    text: &str,
    formulas: &mut GrowOnly,
    equivalence: Equivalence,
) -> Result<FormulaId, SyntaxError> {
    let mut reader = SequentReader {
        equivalence: Some(equivalence),
        is_material: Some(false),
        ..SequentReader::typed(text, formulas.0)
    };
    let sequent = reader.sequent(MAX_BRACKETS, MAX_CONNECTIVES)?;
    reader.check_size(&sequent, MAX_CONNECTIVES)?;
    only_formula(text, sequent)
}

/// Returns the canonical sign of a connective or a constant, given any spelling of it: `\to` gives
/// `→`.
pub fn canonical_sign(spelling: &str) -> Option<&'static str> {
    let mut formulas = Formulas::default();
    // The spelling is tried as an infix, as a prefix and alone, and the first use that parses shows
    // what it is.
    let uses = [format!("x {spelling} y"), format!("{spelling} x"), spelling.into()];
    let formula = uses.iter().find_map(|text| read_formula(text, &mut formulas.grow()).ok())?;
    if formulas.equivalents(formula).is_some() {
        return Some("↔");
    }
    // A sign that stands for several connectives, as `A + B` stands for `¬A → B`, has no canonical
    // sign.
    if formulas[formula].parts().any(|part| formulas.size(part).connectives > 0) {
        return None;
    }
    match formulas[formula] {
        Formula::Implies(..) => {
            Some(if formulas.negated(formula).is_some() { "¬" } else { "→" })
        }
        Formula::And(..) => Some("∧"),
        Formula::Or(..) => Some("∨"),
        Formula::Fusion(..) => Some("∘"),
        Formula::Bang(_) => Some("!"),
        Formula::Truth => Some("t"),
        Formula::Top => Some("⊤"),
        Formula::Zero => Some("0"),
        Formula::Atom(_) | Formula::Falsity => None,
    }
}

fn only_formula(text: &str, sequent: Sequent) -> Result<FormulaId, SyntaxError> {
    match sequent {
        Sequent { hypotheses, goal } if hypotheses.is_empty() => Ok(goal),
        _ => Err(SyntaxError::new(text, 0..text.len(), "one formula belongs here, not a sequent")),
    }
}

/// About the most memory that reading a text takes: the parser keeps every token until it has them
/// all.
pub fn bytes_to_read(text: &str) -> usize {
    const MEMORY_PER_BYTE: usize = 64;
    // A text with too many connectives is refused before it is parsed. So the tokens are bounded,
    // and bytes past this length are not counted.
    const LONGEST_COUNTED: usize = 16 * MAX_CONNECTIVES;
    MEMORY_PER_BYTE * text.len().min(LONGEST_COUNTED)
}

//! Groups a well-formed stream of tokens by precedence, brackets and dots.
//!
//! It is Dijkstra's shunting yard, which needs no recursion. Each operator waits on a stack with
//! its left operand, and is applied when a looser one comes. In `a & b -> c`, the `&` waits with
//! `a`. The `->` is looser, so it first makes `a & b`, and then waits with that. The end of the
//! input applies it to `c`.
//!
//! In Anderson and Belnap's notation, a dot after an arrow opens a bracket that closes as late as
//! it can, and arrows without one group to the left. So `A ->. B -> C -> D` is `A → ((B → C) → D)`.
//!
//! On the way, the builder notes the writer's *habits* with brackets, so that answers can be
//! printed in the same style.

use std::ops::Range;

use super::{Brackets, Equivalence, Formula, FormulaId, Formulas, SyntaxError};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Operator {
    Not,
    Bang,
    Fusion,
    And,
    Or,
    /// `A + B`, which is `¬A → B`.
    Fission,
    /// `A ⊃ B`, where that is `¬A ∨ B`.
    Material,
    Implies,
    Iff,
    /// Anderson and Belnap's dot: a bracket that closes as late as it can.
    Dot,
    /// An open bracket, and the byte at which it stands.
    Bracket {
        sign: char,
        at: usize,
    },
}

impl Operator {
    /// How tightly it binds. Brackets and dots have 0, since only their end applies them.
    fn tightness(self) -> u8 {
        match self {
            Self::Not | Self::Bang => 7,
            Self::Fusion => 6,
            Self::And => 5,
            Self::Or | Self::Fission => 4,
            Self::Material => 3,
            Self::Implies => 2,
            Self::Iff => 1,
            Self::Dot | Self::Bracket { .. } => 0,
        }
    }
}

/// What an input shows of how its writer uses brackets.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Habits {
    /// Whether it brackets an arrow that needs no brackets, as in `p -> (q -> r)`.
    brackets_arrows: bool,
    /// Whether it has arrows in a row, as in `p -> q -> r`.
    pub chains_arrows: bool,
    /// Whether it leaves the grouping of different connectives to precedence, as in `p & q | r`.
    mixes_connectives: bool,
}

impl Habits {
    /// The brackets that such a writer would like to be shown.
    pub fn brackets(self) -> Brackets {
        match (self.brackets_arrows, self.mixes_connectives) {
            (true, _) => Brackets::Full,
            (false, true) => Brackets::Minimal,
            (false, false) => Brackets::Clear,
        }
    }
}

#[derive(Clone, Copy, Default)]
struct Operand {
    formula: FormulaId,
    /// The operand's outermost connective as it was typed, or `None` for an atom or a constant.
    by: Option<Operator>,
    /// Whether brackets stand around it.
    bracketed: bool,
}

/// The shunting yard. The grammar has made sure that operands and infix operators alternate.
pub(super) struct PrecedenceBuilder<'a> {
    text: &'a str,
    /// Each infix operator waits with its left operand.
    waiting: Vec<(Operator, Operand)>,
    /// The formula that has just been read.
    current: Operand,
    arrows_group_left: bool,
    equivalence: Equivalence,
    pub habits: Habits,
}

impl<'a> PrecedenceBuilder<'a> {
    pub fn new(text: &'a str, arrows_group_left: bool, equivalence: Equivalence) -> Self {
        let waiting = Vec::with_capacity(16);
        let current = Operand::default();
        let habits = Habits::default();
        Self { text, waiting, current, arrows_group_left, equivalence, habits }
    }

    /// Takes an atom or a constant, and applies the prefix operators before it.
    pub fn operand(&mut self, formula: FormulaId, formulas: &mut Formulas) {
        self.current = Operand { formula, ..Operand::default() };
        self.reduce(Operator::Not.tightness(), formulas);
    }

    pub fn prefix(&mut self, operator: Operator) {
        // A prefix has no left operand. `current` only fills that place.
        self.waiting.push((operator, self.current));
    }

    /// Takes an infix operator that stands at the byte `at`.
    pub fn infix(
        &mut self,
        operator: Operator,
        at: usize,
        formulas: &mut Formulas,
    ) -> Result<(), SyntaxError> {
        self.reduce(operator.tightness() + 1, formulas);
        if let Some(&(earlier, _)) = self.waiting.last()
            && earlier != operator
            && earlier.tightness() == operator.tightness()
        {
            let message =
                "disjunction and fission bind equally, so brackets have to say which comes first";
            return Err(SyntaxError::new(self.text, at..at, message));
        }
        // To group to the left is to apply an equally tight operator first.
        let is_arrow = matches!(operator, Operator::Material | Operator::Implies | Operator::Iff);
        if self.arrows_group_left || !is_arrow {
            self.reduce(operator.tightness(), formulas);
        }
        self.waiting.push((operator, self.current));
        Ok(())
    }

    /// Takes a run of opening brackets that starts at the byte `start`.
    pub fn open(&mut self, brackets: &str, start: usize) {
        for (offset, sign) in brackets.char_indices().filter(|(_, sign)| "([{".contains(*sign)) {
            self.prefix(Operator::Bracket { sign, at: start + offset });
        }
    }

    /// Takes a run of closing brackets that starts at the byte `start`.
    pub fn close(
        &mut self,
        brackets: &str,
        start: usize,
        formulas: &mut Formulas,
    ) -> Result<(), SyntaxError> {
        for (offset, closer) in brackets.char_indices().filter(|(_, sign)| ")]}".contains(*sign)) {
            let fault = match self.unwind(formulas) {
                Some((sign, _))
                    if matches!((sign, closer), ('(', ')') | ('[', ']') | ('{', '}')) =>
                {
                    self.current.bracketed = true;
                    self.reduce(Operator::Not.tightness(), formulas);
                    continue;
                }
                Some((sign, _)) => {
                    format!("the bracket {closer} does not match the open bracket {sign}")
                }
                None => format!("the bracket {closer} closes nothing"),
            };
            return Err(self.error(start + offset, fault));
        }
        Ok(())
    }

    /// Ends a formula at a comma, a turnstile or the end of the input.
    pub fn finish(
        &mut self,
        end: Range<usize>,
        formulas: &mut Formulas,
    ) -> Result<FormulaId, SyntaxError> {
        match self.unwind(formulas) {
            None => Ok(self.current.formula),
            // A bracket is open, and one is closed further on, so what ended the formula is at
            // fault.
            Some(_) if self.text[end.end..].contains([')', ']', '}']) => {
                let message = match &self.text[end.clone()] {
                    "," => {
                        "a comma only separates the premises of a sequent, and cannot stand in brackets; fusion is written * and conjunction &"
                    }
                    _ => "the turnstile cannot stand in brackets; inside a formula, write ->",
                };
                Err(SyntaxError::new(self.text, end, message))
            }
            Some((sign, at)) => Err(self.error(at, format!("the bracket {sign} is never closed"))),
        }
    }

    /// Applies everything back to the innermost open bracket, and takes that bracket off the stack.
    /// Returns its sign and its byte, or `None` if no bracket is open.
    fn unwind(&mut self, formulas: &mut Formulas) -> Option<(char, usize)> {
        loop {
            // This applies every connective, and stops at a dot or a bracket. A dot ends here too.
            self.reduce(1, formulas);
            if let (Operator::Bracket { sign, at }, _) = self.waiting.pop()? {
                return Some((sign, at));
            }
        }
    }

    /// Applies the waiting operators that bind at least so tightly.
    fn reduce(&mut self, tightness: u8, formulas: &mut Formulas) {
        while let Some((operator, left)) =
            self.waiting.pop_if(|(top, _)| top.tightness() >= tightness)
        {
            self.observe(operator, left, self.current);
            let left = left.formula;
            let right = self.current.formula;
            let formula = match operator {
                Operator::Not => formulas.negate(right),
                Operator::Bang => formulas.intern(Formula::Bang(right)),
                Operator::Fusion => formulas.intern(Formula::Fusion(left, right)),
                Operator::Implies => formulas.implies(left, right),
                Operator::And => formulas.intern(Formula::And(left, right)),
                Operator::Or => formulas.intern(Formula::Or(left, right)),
                Operator::Fission => {
                    let denied = formulas.negate(left);
                    formulas.implies(denied, right)
                }
                Operator::Material => {
                    let denied = formulas.negate(left);
                    formulas.intern(Formula::Or(denied, right))
                }
                Operator::Iff => formulas.equivalence(left, right, self.equivalence),
                Operator::Dot | Operator::Bracket { .. } => right,
            };
            self.current = Operand { formula, by: Some(operator), bracketed: false };
        }
    }

    /// Notes what one use of an operator shows of the writer's habits.
    fn observe(&mut self, operator: Operator, left: Operand, right: Operand) {
        use Operator::{And, Fusion, Implies, Or};
        if operator == Implies && right.by == Some(Implies) && !self.arrows_group_left {
            self.habits.brackets_arrows |= right.bracketed;
            self.habits.chains_arrows |= !right.bracketed;
        }
        let is_mixed = |operand: Operand| {
            !operand.bracketed
                && operand.by != Some(operator)
                && matches!(operand.by, Some(Fusion | And))
        };
        self.habits.mixes_connectives |=
            matches!(operator, And | Or) && (is_mixed(left) || is_mixed(right));
    }

    fn error(&self, bracket: usize, message: String) -> SyntaxError {
        SyntaxError::new(self.text, bracket..bracket + 1, message)
    }
}

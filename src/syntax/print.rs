//! Prints formulas: canonically for files, and with the arena's own choice of brackets for people.

use super::{Brackets, Charset, Formula, FormulaId, Formulas};

/// Whether an occurrence of a subformula is something to prove or something to use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Polarity {
    Goal,
    Hypothesis,
}

impl Polarity {
    pub fn flipped(self) -> Self {
        match self {
            Self::Goal => Self::Hypothesis,
            Self::Hypothesis => Self::Goal,
        }
    }
}

/// How a caller wants one occurrence of a subformula printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Treatment<'a> {
    Plain,
    Marked,
    /// This letter stands for it.
    Named(&'a str),
}

/// One stretch of a printed formula.
#[derive(Clone, Copy, Debug)]
pub struct Piece<'a> {
    pub text: &'a str,
    /// Whether it lies inside an occurrence that the caller asked to mark.
    pub marked: bool,
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Implication,
    Disjunction,
    Conjunction,
    Fusion,
    Prefix,
}

enum Pending {
    Sign(&'static str),
    /// A formula in a place that takes nothing looser than this without brackets.
    Formula(FormulaId, Binding, Polarity),
    /// The same, as an operand of an infix connective with the first binding.
    Operand(Binding, FormulaId, Binding, Polarity),
}

impl Formulas {
    /// In canonical notation.
    pub fn text(&self, formula: FormulaId, charset: Charset) -> String {
        let mut text = String::new();
        self.write(&mut text, formula, charset);
        text
    }

    pub fn write(&self, text: &mut String, formula: FormulaId, charset: Charset) {
        let pieces =
            self.bracketed(Brackets::Minimal, formula, Polarity::Goal, charset, |_, _| Treatment::Plain);
        text.extend(pieces.map(|piece| piece.text));
    }

    /// About how many bytes `text` would take.
    pub fn text_bytes(&self, formula: FormulaId) -> usize {
        let size = self.size(formula);
        size.name_bytes as usize + 6 * size.connectives as usize + 1
    }

    /// At most about `limit` characters, with `…` where the formula goes on.
    pub fn brief(&self, formula: FormulaId, charset: Charset, limit: usize) -> String {
        let pieces = self.pieces(formula, Polarity::Goal, charset, |_, _| Treatment::Plain);
        let mut characters = pieces.flat_map(|piece| piece.text.chars());
        let mut text: String = characters.by_ref().take(limit).collect();
        if characters.next().is_some() {
            text += charset.pick("…", "...");
        }
        text
    }

    /// Prints lazily, so that a caller with little room pays only for what it takes.
    pub fn pieces<'a>(
        &'a self,
        formula: FormulaId,
        polarity: Polarity,
        charset: Charset,
        treat: impl Fn(FormulaId, Polarity) -> Treatment<'a>,
    ) -> impl Iterator<Item = Piece<'a>> {
        self.bracketed(self.brackets, formula, polarity, charset, treat)
    }

    fn bracketed<'a>(
        &'a self,
        brackets: Brackets,
        formula: FormulaId,
        polarity: Polarity,
        charset: Charset,
        treat: impl Fn(FormulaId, Polarity) -> Treatment<'a>,
    ) -> impl Iterator<Item = Piece<'a>> {
        let mut stack = Vec::with_capacity(24);
        stack.push((Pending::Formula(formula, Binding::Implication, polarity), false));
        std::iter::from_fn(move || {
            loop {
                let (id, place, polarity, marked) = match stack.pop()? {
                    (Pending::Sign(text), marked) => return Some(Piece { text, marked }),
                    (Pending::Operand(outer, id, place, polarity), marked) => {
                        let is_mixed = outer != Binding::Implication && outer != self.binding(id);
                        let wants_more =
                            brackets == Brackets::Full || (brackets == Brackets::Clear && is_mixed);
                        stack.push((
                            Pending::Formula(id, if wants_more { Binding::Prefix } else { place }, polarity),
                            marked,
                        ));
                        continue;
                    }
                    (Pending::Formula(id, place, polarity), outer) => match treat(id, polarity) {
                        Treatment::Named(text) => return Some(Piece { text, marked: outer }),
                        treatment => (id, place, polarity, outer || treatment == Treatment::Marked),
                    },
                };
                let piece = |text| Some(Piece { text, marked });
                let mut push = |pending| stack.push((pending, marked));
                if self.binding(id) < place {
                    push(Pending::Sign(")"));
                    push(Pending::Formula(id, Binding::Implication, polarity));
                    return piece("(");
                }
                match self[id] {
                    Formula::Atom(atom) => return piece(self.name(atom)),
                    Formula::Truth => return piece(if self.has_constants() { "t" } else { "1" }),
                    Formula::Falsity if self.has_constants() => return piece("f"),
                    Formula::Falsity => return piece(charset.pick("⊥", "bot")),
                    Formula::Top => return piece(charset.pick("⊤", "\\top")),
                    Formula::Zero => return piece("0"),
                    Formula::Bang(body) => {
                        push(Pending::Formula(body, Binding::Prefix, polarity));
                        return piece("!");
                    }
                    Formula::Implies(body, falsity) if self[falsity] == Formula::Falsity => {
                        push(Pending::Formula(body, Binding::Prefix, polarity.flipped()));
                        return piece(charset.pick("¬", "~"));
                    }
                    Formula::Implies(left, right) => {
                        push(Pending::Operand(self.binding(id), right, Binding::Implication, polarity));
                        push(Pending::Sign(charset.pick(" → ", " -> ")));
                        push(Pending::Operand(
                            self.binding(id),
                            left,
                            Binding::Disjunction,
                            polarity.flipped(),
                        ));
                    }
                    Formula::Or(left, right) => {
                        push(Pending::Operand(self.binding(id), right, Binding::Conjunction, polarity));
                        push(Pending::Sign(charset.pick(" ∨ ", " | ")));
                        push(Pending::Operand(self.binding(id), left, Binding::Disjunction, polarity));
                    }
                    Formula::And(left, right) => {
                        push(Pending::Operand(self.binding(id), right, Binding::Fusion, polarity));
                        push(Pending::Sign(charset.pick(" ∧ ", " & ")));
                        push(Pending::Operand(self.binding(id), left, Binding::Conjunction, polarity));
                    }
                    Formula::Fusion(left, right) => {
                        push(Pending::Operand(self.binding(id), right, Binding::Prefix, polarity));
                        push(Pending::Sign(charset.pick(" ∘ ", " * ")));
                        push(Pending::Operand(self.binding(id), left, Binding::Fusion, polarity));
                    }
                }
            }
        })
    }

    /// Whether the formula prints with an infix connective outermost.
    pub fn is_infix(&self, formula: FormulaId) -> bool {
        self.binding(formula) != Binding::Prefix
    }

    fn binding(&self, formula: FormulaId) -> Binding {
        match self[formula] {
            Formula::Implies(_, right) if self[right] != Formula::Falsity => Binding::Implication,
            Formula::Or(..) => Binding::Disjunction,
            Formula::And(..) => Binding::Conjunction,
            Formula::Fusion(..) => Binding::Fusion,
            _ => Binding::Prefix,
        }
    }
}

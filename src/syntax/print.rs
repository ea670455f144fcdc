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

/// What a focused proof does with one occurrence of a subformula.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Occurrence {
    Goal,
    Assumption,
    /// It is met while an assumption around it is used, as the consequent of an implication is.
    InUse,
}

impl Occurrence {
    fn antecedent(self) -> Self {
        if self == Self::Goal { Self::Assumption } else { Self::Goal }
    }

    /// That of a consequent, a conjunct, or what follows a `!`.
    fn in_use(self) -> Self {
        if self == Self::Goal { Self::Goal } else { Self::InUse }
    }

    /// That of a case of a disjunction, or of a half of a fusion.
    fn unpacked(self) -> Self {
        if self == Self::Goal { Self::Goal } else { Self::Assumption }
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
pub struct PrintPiece<'a> {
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
    Formula(FormulaId, Binding, Occurrence),
    /// The same, as an operand of an infix connective with the first binding.
    Operand(Binding, FormulaId, Binding, Occurrence),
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
            self.bracketed(Brackets::Minimal, formula, Occurrence::Goal, charset, |_, _| {
                Treatment::Plain
            });
        text.extend(pieces.map(|piece| piece.text));
    }

    /// About how many bytes `text` would take.
    pub fn text_bytes(&self, formula: FormulaId) -> usize {
        let size = self.size(formula);
        size.name_bytes as usize + 6 * size.connectives as usize + 1
    }

    /// At most about `limit` characters, with `…` where the formula goes on.
    pub fn brief(&self, formula: FormulaId, charset: Charset, limit: usize) -> String {
        let pieces = self.pieces(formula, Occurrence::Goal, charset, |_, _| Treatment::Plain);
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
        occurrence: Occurrence,
        charset: Charset,
        treat: impl Fn(FormulaId, Occurrence) -> Treatment<'a>,
    ) -> impl Iterator<Item = PrintPiece<'a>> {
        self.bracketed(self.brackets, formula, occurrence, charset, treat)
    }

    fn bracketed<'a>(
        &'a self,
        brackets: Brackets,
        formula: FormulaId,
        occurrence: Occurrence,
        charset: Charset,
        treat: impl Fn(FormulaId, Occurrence) -> Treatment<'a>,
    ) -> impl Iterator<Item = PrintPiece<'a>> {
        let mut stack = Vec::with_capacity(24);
        stack.push((Pending::Formula(formula, Binding::Implication, occurrence), false));
        std::iter::from_fn(move || {
            loop {
                let (id, place, occurrence, marked) = match stack.pop()? {
                    (Pending::Sign(text), marked) => return Some(PrintPiece { text, marked }),
                    (Pending::Operand(outer, id, place, occurrence), marked) => {
                        let is_mixed = outer != Binding::Implication && outer != self.binding(id);
                        let wants_more =
                            brackets == Brackets::Full || (brackets == Brackets::Clear && is_mixed);
                        stack.push((
                            Pending::Formula(
                                id,
                                if wants_more { Binding::Prefix } else { place },
                                occurrence,
                            ),
                            marked,
                        ));
                        continue;
                    }
                    (Pending::Formula(id, place, occurrence), outer) => match treat(id, occurrence)
                    {
                        Treatment::Named(text) => return Some(PrintPiece { text, marked: outer }),
                        treatment => {
                            (id, place, occurrence, outer || treatment == Treatment::Marked)
                        }
                    },
                };
                let piece = |text| Some(PrintPiece { text, marked });
                let mut push = |pending| stack.push((pending, marked));
                if self.binding(id) < place {
                    push(Pending::Sign(")"));
                    push(Pending::Formula(id, Binding::Implication, occurrence));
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
                        push(Pending::Formula(body, Binding::Prefix, occurrence.in_use()));
                        return piece("!");
                    }
                    Formula::Implies(body, falsity) if self[falsity] == Formula::Falsity => {
                        push(Pending::Formula(body, Binding::Prefix, occurrence.antecedent()));
                        return piece(charset.pick("¬", "~"));
                    }
                    Formula::Implies(left, right) => {
                        push(Pending::Operand(
                            self.binding(id),
                            right,
                            Binding::Implication,
                            occurrence.in_use(),
                        ));
                        push(Pending::Sign(charset.pick(" → ", " -> ")));
                        push(Pending::Operand(
                            self.binding(id),
                            left,
                            Binding::Disjunction,
                            occurrence.antecedent(),
                        ));
                    }
                    Formula::Or(left, right) => {
                        push(Pending::Operand(
                            self.binding(id),
                            right,
                            Binding::Conjunction,
                            occurrence.unpacked(),
                        ));
                        push(Pending::Sign(charset.pick(" ∨ ", " | ")));
                        push(Pending::Operand(
                            self.binding(id),
                            left,
                            Binding::Disjunction,
                            occurrence.unpacked(),
                        ));
                    }
                    Formula::And(left, right) => {
                        push(Pending::Operand(
                            self.binding(id),
                            right,
                            Binding::Fusion,
                            occurrence.in_use(),
                        ));
                        push(Pending::Sign(charset.pick(" ∧ ", " & ")));
                        push(Pending::Operand(
                            self.binding(id),
                            left,
                            Binding::Conjunction,
                            occurrence.in_use(),
                        ));
                    }
                    Formula::Fusion(left, right) => {
                        push(Pending::Operand(
                            self.binding(id),
                            right,
                            Binding::Prefix,
                            occurrence.unpacked(),
                        ));
                        push(Pending::Sign(charset.pick(" ∘ ", " * ")));
                        push(Pending::Operand(
                            self.binding(id),
                            left,
                            Binding::Fusion,
                            occurrence.unpacked(),
                        ));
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

//! Prints formulas: canonically for files, and with the arena's own choice of brackets for people.
//! The *canonical* notation has the fewest brackets that read back as the same formula.
//!
//! A formula may be 100,000 connectives deep, and far longer than the room for it. So the printer
//! is an iterator over pieces of text, with a stack of what is still to be printed in place of
//! recursion. Each place in a formula takes only connectives that bind at least so tightly, and a
//! looser formula gets brackets there. The left of → takes nothing looser than ∨, so `(a → b) → c`
//! keeps its brackets, while `a → (b → c)` loses them.
//!
//! A caller can have some occurrences of a subformula marked, or replaced by a letter. To let it
//! tell them apart, the printer keeps track of what a proof would do with each one, which is its
//! `Occurrence`.

use super::{Brackets, Charset, Formula, FormulaId, Formulas};

/// Whether an occurrence of a subformula is something to prove or something to use. An antecedent
/// has the opposite polarity to its implication.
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

/// What a focused proof does with one occurrence of a subformula. In the goal `(a → b) → c`, the
/// `a → b` is an assumption, its `b` is in use, and its `a` is a goal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Occurrence {
    Goal,
    Assumption,
    /// It is met while an assumption around it is used, as the consequent of an implication is.
    InUse,
}

impl Occurrence {
    /// Given the role of an implication, returns that of its antecedent.
    fn antecedent(self) -> Self {
        if self == Self::Goal { Self::Assumption } else { Self::Goal }
    }

    /// Given the role of a formula, returns that of its consequent, of a conjunct, or of what
    /// follows its `!`.
    fn in_use(self) -> Self {
        if self == Self::Goal { Self::Goal } else { Self::InUse }
    }

    /// Given the role of a disjunction or a fusion, returns that of its parts. Unless the whole is
    /// a goal, a proof takes it apart and assumes them.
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

/// How tightly a connective binds, from the loosest up. Atoms and constants count as `Prefix`.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Tightness {
    Implication,
    Disjunction,
    Conjunction,
    Fusion,
    Prefix,
}

/// What is still to be printed.
enum Pending<'a> {
    Piece(PrintPiece<'a>),
    Formula(PlacedFormula),
}

/// A formula in its place within the whole.
#[derive(Clone, Copy)]
struct PlacedFormula {
    id: FormulaId,
    /// The loosest connective that may stand here without brackets.
    loosest: Tightness,
    occurrence: Occurrence,
    /// Whether it lies inside an occurrence that is marked.
    marked: bool,
}

struct Printer<'a, Treat> {
    formulas: &'a Formulas,
    brackets: Brackets,
    charset: Charset,
    /// The caller's function that says how each occurrence is to be printed.
    treat: Treat,
    /// What comes next is on top.
    stack: Vec<Pending<'a>>,
}

impl<'a, Treat: Fn(FormulaId, Occurrence) -> Treatment<'a>> Iterator for Printer<'a, Treat> {
    type Item = PrintPiece<'a>;

    fn next(&mut self) -> Option<PrintPiece<'a>> {
        loop {
            match self.stack.pop()? {
                Pending::Piece(piece) => return Some(piece),
                Pending::Formula(placed) => self.expand(placed),
            }
        }
    }
}

impl<'a, Treat: Fn(FormulaId, Occurrence) -> Treatment<'a>> Printer<'a, Treat> {
    /// Replaces a formula on the stack by its outermost signs and its parts, the last of them
    /// first.
    fn expand(&mut self, mut whole: PlacedFormula) {
        // The caller's `treat` is asked about each occurrence, wholes before their parts.
        match (self.treat)(whole.id, whole.occurrence) {
            Treatment::Named(letter) => return self.push_text(letter, whole),
            Treatment::Marked => whole.marked = true,
            Treatment::Plain => {}
        }
        let formulas = self.formulas;
        // A formula that is too loose for its place goes back on the stack between brackets, inside
        // which any connective may stand.
        if formulas.tightness(whole.id) < whole.loosest {
            self.push_text(")", whole);
            self.stack
                .push(Pending::Formula(PlacedFormula { loosest: Tightness::Implication, ..whole }));
            return self.push_text("(", whole);
        }
        let charset = self.charset;
        let occurrence = whole.occurrence;
        // Each part is pushed with the loosest connective that its place takes, and with what a
        // proof would do with it. `pick` chooses between the Unicode and the ASCII spelling.
        match formulas[whole.id] {
            Formula::Atom(atom) => self.push_text(formulas.name(atom), whole),
            // Where the letters `t` and `f` are atoms, the constants get other spellings.
            Formula::Truth if formulas.has_constants() => self.push_text("t", whole),
            Formula::Truth => self.push_text("1", whole),
            Formula::Falsity if formulas.has_constants() => self.push_text("f", whole),
            Formula::Falsity => self.push_text(charset.pick("⊥", "bot"), whole),
            Formula::Top => self.push_text(charset.pick("⊤", "\\top"), whole),
            Formula::Zero => self.push_text("0", whole),
            Formula::Bang(body) => {
                self.push_part(body, Tightness::Prefix, occurrence.in_use(), whole);
                self.push_text("!", whole);
            }
            // A negation is stored as `A → f`.
            Formula::Implies(body, falsity) if formulas[falsity] == Formula::Falsity => {
                self.push_part(body, Tightness::Prefix, occurrence.antecedent(), whole);
                self.push_text(charset.pick("¬", "~"), whole);
            }
            // Arrows group to the right, and the other connectives to the left.
            Formula::Implies(left, right) => {
                self.push_part(right, Tightness::Implication, occurrence.in_use(), whole);
                self.push_text(charset.pick(" → ", " -> "), whole);
                self.push_part(left, Tightness::Disjunction, occurrence.antecedent(), whole);
            }
            Formula::Or(left, right) => {
                self.push_part(right, Tightness::Conjunction, occurrence.unpacked(), whole);
                self.push_text(charset.pick(" ∨ ", " | "), whole);
                self.push_part(left, Tightness::Disjunction, occurrence.unpacked(), whole);
            }
            Formula::And(left, right) => {
                self.push_part(right, Tightness::Fusion, occurrence.in_use(), whole);
                self.push_text(charset.pick(" ∧ ", " & "), whole);
                self.push_part(left, Tightness::Conjunction, occurrence.in_use(), whole);
            }
            Formula::Fusion(left, right) => {
                self.push_part(right, Tightness::Prefix, occurrence.unpacked(), whole);
                self.push_text(charset.pick(" ∘ ", " * "), whole);
                self.push_part(left, Tightness::Fusion, occurrence.unpacked(), whole);
            }
        }
    }

    fn push_text(&mut self, text: &'a str, whole: PlacedFormula) {
        self.stack.push(Pending::Piece(PrintPiece { text, marked: whole.marked }));
    }

    /// Pushes a part of a formula, whose place takes nothing looser than `loosest`.
    fn push_part(
        &mut self,
        id: FormulaId,
        loosest: Tightness,
        occurrence: Occurrence,
        whole: PlacedFormula,
    ) {
        let outer = self.formulas.tightness(whole.id);
        let wants_brackets = match self.brackets {
            Brackets::Minimal => false,
            // A part of ∘, ∧ or ∨ gets brackets if it has a different infix connective.
            Brackets::Clear => {
                outer != Tightness::Implication && outer != self.formulas.tightness(id)
            }
            Brackets::Full => true,
        };
        // A place that takes only `Prefix` puts brackets around every infix formula.
        let loosest = if wants_brackets { Tightness::Prefix } else { loosest };
        self.stack.push(Pending::Formula(PlacedFormula {
            id,
            loosest,
            occurrence,
            marked: whole.marked,
        }));
    }
}

impl Formulas {
    /// The formula in canonical notation.
    pub fn text(&self, formula: FormulaId, charset: Charset) -> String {
        let mut text = String::new();
        self.write(&mut text, formula, charset);
        text
    }

    /// Appends the formula in canonical notation.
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
        // A connective with its spaces and its share of brackets takes about 6 bytes.
        size.name_bytes as usize + 6 * size.connectives as usize + 1
    }

    /// The formula for people, in at most `limit` characters and then `…` if it goes on.
    pub fn brief(&self, formula: FormulaId, charset: Charset, limit: usize) -> String {
        let pieces = self.pieces(formula, Occurrence::Goal, charset, |_, _| Treatment::Plain);
        let mut characters = pieces.flat_map(|piece| piece.text.chars());
        let mut text: String = characters.by_ref().take(limit).collect();
        if characters.next().is_some() {
            text += charset.pick("…", "...");
        }
        text
    }

    /// The formula for people, piece by piece, so that a caller with little room pays only for what
    /// it takes. `treat` may mark an occurrence of a subformula, or put a letter for it.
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
        id: FormulaId,
        occurrence: Occurrence,
        charset: Charset,
        treat: impl Fn(FormulaId, Occurrence) -> Treatment<'a>,
    ) -> impl Iterator<Item = PrintPiece<'a>> {
        let mut stack = Vec::with_capacity(24);
        let whole =
            PlacedFormula { id, loosest: Tightness::Implication, occurrence, marked: false };
        stack.push(Pending::Formula(whole));
        Printer { formulas: self, brackets, charset, treat, stack }
    }

    /// Whether the formula prints with an infix connective outermost.
    pub fn is_infix(&self, formula: FormulaId) -> bool {
        self.tightness(formula) != Tightness::Prefix
    }

    fn tightness(&self, formula: FormulaId) -> Tightness {
        match self[formula] {
            Formula::Implies(_, right) if self[right] != Formula::Falsity => Tightness::Implication,
            Formula::Or(..) => Tightness::Disjunction,
            Formula::And(..) => Tightness::Conjunction,
            Formula::Fusion(..) => Tightness::Fusion,
            _ => Tightness::Prefix,
        }
    }
}

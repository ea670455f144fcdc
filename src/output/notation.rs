//! Prints formulas and sequents as lines.
//!
//! Two things keep the lines short. `Letters` lets a capital stand for a long hypothesis, so that
//! `a → a → b, a ⊢ b` reads `A, a ⊢ b`. And a `Notation` has a limit, past which a formula or a
//! list of hypotheses is cut off with an ellipsis.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::{Line, Tone};
use crate::kernel::{Calculus, Context, Judgement};
use crate::syntax::{Charset, Formula, FormulaId, Occurrence, Problem, Treatment};

/// Capital letters that stand for long hypotheses.
#[derive(Clone, Debug, Default)]
pub struct Letters(BTreeMap<FormulaId, String>);

impl Letters {
    /// No letters, so that every formula is written out.
    pub const NONE: &'static Self = &Self(BTreeMap::new());

    /// Gives a letter to every antecedent and hypothesis that has at least two connectives, of
    /// which the outermost is infix. A `!` in front is looked past.
    pub fn new(problem: &Problem) -> Self {
        let formulas = problem.formulas();
        let antecedents =
            problem.subformulas().iter().filter_map(|&id| formulas.antecedents(id).next());
        let mut long: Vec<_> =
            antecedents.chain(problem.sequent().hypotheses.iter().copied()).collect();
        // `in_focus` gives A for `!A`, and leaves any other formula as it is.
        long.retain(|&id| {
            formulas.size(id).connectives >= 2 && formulas.is_infix(formulas.in_focus(id))
        });
        // The rank lists outer formulas first, and then goes from left to right.
        long.sort_by_key(|&id| problem.rank(id));
        long.dedup();
        let taken: FxHashSet<_> =
            problem.atoms().map(|atom| formulas.text(atom, Charset::Ascii)).collect();
        // The names are A to Z, then A1 to Z1, and so on, except those that atoms have.
        let suffixes =
            (0..).map(|round| if round == 0 { String::new() } else { round.to_string() });
        let names =
            suffixes.flat_map(|suffix| ('A'..='Z').map(move |letter| format!("{letter}{suffix}")));
        Self(long.into_iter().zip(names.filter(|name| !taken.contains(name))).collect())
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The letter that stands for a formula, if it has one.
    pub fn of(&self, formula: FormulaId) -> Option<&str> {
        self.0.get(&formula).map(String::as_str)
    }
}

/// How the formulas of one problem are printed.
#[derive(Clone, Copy)]
pub struct Notation<'a> {
    pub problem: &'a Problem,
    pub charset: Charset,
    pub letters: &'a Letters,
    /// About how many columns a formula or a context may take.
    pub limit: usize,
}

impl<'a> Notation<'a> {
    /// The notation that writes everything out, with no letters and no limit.
    pub fn full(problem: &'a Problem, charset: Charset) -> Self {
        Self { problem, charset, letters: Letters::NONE, limit: usize::MAX }
    }

    /// The same notation with another limit.
    pub fn within(self, limit: usize) -> Self {
        Self { limit, ..self }
    }

    /// Prints a formula, with letters for those of its parts that have one.
    pub fn formula(&self, formula: FormulaId) -> Line {
        self.treated(formula, Occurrence::Goal, |id, _| {
            self.letters.of(id).map_or(Treatment::Plain, Treatment::Named)
        })
    }

    /// Prints a formula as a plain string, for use inside a sentence.
    pub fn name(&self, formula: FormulaId) -> String {
        self.formula(formula).to_string()
    }

    /// Like `name`, but in brackets if the formula is written with an infix connective outermost.
    pub fn grouped(&self, formula: FormulaId) -> String {
        let bare = self.letters.of(formula).is_some() || !self.problem.formulas().is_infix(formula);
        if bare { self.name(formula) } else { format!("({})", self.name(formula)) }
    }

    /// Prints `A = …` for a formula with a letter, and otherwise just the formula.
    pub fn definition(&self, formula: FormulaId) -> Line {
        let Some(letter) = self.letters.of(formula) else { return self.formula(formula) };
        let name_proper_parts = |id, _| match self.letters.of(id) {
            Some(letter) if id != formula => Treatment::Named(letter),
            _ => Treatment::Plain,
        };
        let meaning = self.treated(formula, Occurrence::Goal, name_proper_parts);
        Line::new(format!("{letter} = "), Tone::Formula).then(&meaning)
    }

    /// The definition of every letter, in the order of the letters.
    pub fn legend(self) -> impl Iterator<Item = Line> {
        let mut lettered: Vec<_> = self.letters.0.keys().copied().collect();
        lettered.sort_by_key(|&id| self.problem.rank(id));
        lettered.into_iter().map(move |id| self.definition(id))
    }

    /// Prints the hypotheses with commas, each as often as it is held. The hypotheses past the
    /// limit are only counted.
    pub fn context(&self, context: &Context) -> Line {
        let mut line = Line::default();
        let mut width = 0;
        let copies = context
            .listed(self.problem)
            .into_iter()
            .flat_map(|(held, n)| std::iter::repeat_n(held, n));
        for (shown, held) in copies.enumerate() {
            let formula = self.formula(held);
            width += formula.width() + ", ".len();
            if width > self.limit && shown > 0 {
                let rest = format!(", … {} more", context.len() - shown);
                return line.and(self.charset.fit(&rest), Tone::Faint);
            }
            if shown > 0 {
                line.push(", ", Tone::Formula);
            }
            line = line.then(&formula);
        }
        line
    }

    /// Prints a sequent of a proof. The focused calculus has `Γ, [A] ⊩ C` for a focus on A, and
    /// Gentzen's has the focus as one more hypothesis, `Γ, A ⊢ C`.
    pub fn judgement(&self, judgement: &Judgement, calculus: Calculus) -> Line {
        let is_focused = calculus == Calculus::Focused;
        let mut line = self.context(&judgement.context);
        if let Some(focus) = judgement.focus {
            if !line.is_empty() {
                line.push(", ", Tone::Formula);
            }
            let formula = self.name(focus);
            if is_focused {
                line.push(format!("[{formula}]"), Tone::Focus);
            } else {
                line.push(formula, Tone::Formula);
            }
        }
        if !line.is_empty() {
            line.push(" ", Tone::Formula);
        }
        let turnstile = if is_focused { "⊩ " } else { "⊢ " };
        line.and(self.charset.fit(turnstile), Tone::Formula).then(&self.formula(judgement.goal))
    }

    /// Prints the problem as it was read, and marks the `marked` formulas wherever they are
    /// assumed.
    pub fn sequent(&self, marked: &[FormulaId]) -> Line {
        let treat = |id, occurrence| {
            if occurrence == Occurrence::Assumption && marked.contains(&id) {
                Treatment::Marked
            } else {
                Treatment::Plain
            }
        };
        let sequent = self.problem.stated();
        let turnstile = format!(" {} ", self.charset.fit(self.problem.turnstile().sign()));
        let mut line = Line::default();
        let mut width = 0;
        // A comma follows each hypothesis but the last, and the turnstile follows that. A sequent
        // with no hypotheses is printed as its goal alone.
        for (&hypothesis, place) in sequent.hypotheses.iter().zip(1..) {
            let separator = if place < sequent.hypotheses.len() { ", " } else { &turnstile };
            let formula = self.treated(hypothesis, Occurrence::Assumption, treat);
            width += formula.width() + ", ".len();
            line = line.then(&formula).and(separator, Tone::Formula);
            if width > self.limit {
                return line.and(self.charset.pick("…", "..."), Tone::Faint);
            }
        }
        line.then(&self.treated(sequent.goal, Occurrence::Goal, treat))
    }

    /// Whether the formula is `A → f`, which reads as a negation.
    pub fn is_negation(&self, formula: FormulaId) -> bool {
        let formulas = self.problem.formulas();
        let Formula::Implies(_, consequent) = formulas[formula] else { return false };
        formulas[consequent] == Formula::Falsity
    }

    /// Prints a formula up to the limit. `occurrence` says whether the whole stands as a goal or as
    /// an assumption. `treat` is asked about each part and how that stands, and says whether it is
    /// written out, marked, or replaced by a letter.
    fn treated(
        &self,
        formula: FormulaId,
        occurrence: Occurrence,
        treat: impl Fn(FormulaId, Occurrence) -> Treatment<'a>,
    ) -> Line {
        let mut line = Line::default();
        let mut length = 0_usize;
        for piece in self.problem.formulas().pieces(formula, occurrence, self.charset, treat) {
            length += piece.text.chars().count();
            let tone = if piece.marked { Tone::Marked } else { Tone::Formula };
            if length > self.limit {
                // Accents take no column, so clipping alone would keep any number of them. So the
                // piece is first cut to about twice as many characters as the limit has columns.
                let most_signs = self.limit.saturating_add(1).saturating_mul(2);
                let start: String = piece.text.chars().take(most_signs).collect();
                let rest = if start.len() < piece.text.len() {
                    self.charset.pick("…", "...")
                } else {
                    ""
                };
                return line.and(start + rest, tone).clipped(self.limit, self.charset);
            }
            line.push(piece.text, tone);
        }
        line
    }
}

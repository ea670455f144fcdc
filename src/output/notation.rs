//! Formulas and sequents as lines, with letters for long hypotheses and a limit on length.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::{Line, Tone};
use crate::kernel::{Calculus, Context, Judgement};
use crate::syntax::{Charset, Formula, FormulaId, Occurrence, Problem, Treatment};

/// Capital letters that stand for long hypotheses.
#[derive(Clone, Debug, Default)]
pub struct Letters(BTreeMap<FormulaId, String>);

impl Letters {
    pub const NONE: &'static Self = &Self(BTreeMap::new());

    /// A letter for every antecedent with at least two connectives.
    pub fn new(problem: &Problem) -> Self {
        let formulas = problem.formulas();
        let antecedents =
            problem.subformulas().iter().filter_map(|&id| formulas.antecedents(id).next());
        let mut long: Vec<_> =
            antecedents.chain(problem.sequent().hypotheses.iter().copied()).collect();
        long.retain(|&id| {
            formulas.size(id).connectives >= 2 && formulas.is_infix(formulas.in_focus(id))
        });
        long.sort_by_key(|&id| problem.rank(id));
        long.dedup();
        let taken: FxHashSet<_> =
            problem.atoms().map(|atom| formulas.text(atom, Charset::Ascii)).collect();
        let rounds = (0..).map(|round| if round == 0 { String::new() } else { round.to_string() });
        let names =
            rounds.flat_map(|round| ('A'..='Z').map(move |letter| format!("{letter}{round}")));
        Self(long.into_iter().zip(names.filter(|name| !taken.contains(name))).collect())
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn of(&self, formula: FormulaId) -> Option<&str> {
        self.0.get(&formula).map(String::as_str)
    }
}

#[derive(Clone, Copy)]
pub struct Notation<'a> {
    pub problem: &'a Problem,
    pub charset: Charset,
    pub letters: &'a Letters,
    /// About how many columns a formula or a context may take.
    pub limit: usize,
}

impl<'a> Notation<'a> {
    pub fn full(problem: &'a Problem, charset: Charset) -> Self {
        Self { problem, charset, letters: Letters::NONE, limit: usize::MAX }
    }

    pub fn within(self, limit: usize) -> Self {
        Self { limit, ..self }
    }

    pub fn formula(&self, formula: FormulaId) -> Line {
        self.treated(formula, Occurrence::Goal, |id, _| {
            self.letters.of(id).map_or(Treatment::Plain, Treatment::Named)
        })
    }

    /// For use inside a sentence.
    pub fn name(&self, formula: FormulaId) -> String {
        self.formula(formula).to_string()
    }

    /// In brackets, unless it is a single letter or has a prefix outermost.
    pub fn grouped(&self, formula: FormulaId) -> String {
        let bare = self.letters.of(formula).is_some() || !self.problem.formulas().is_infix(formula);
        if bare { self.name(formula) } else { format!("({})", self.name(formula)) }
    }

    /// `A = …` for a formula with a letter, and otherwise just the formula.
    pub fn definition(&self, formula: FormulaId) -> Line {
        let Some(letter) = self.letters.of(formula) else { return self.formula(formula) };
        let inner = |id, _| {
            self.letters.of(id).filter(|_| id != formula).map_or(Treatment::Plain, Treatment::Named)
        };
        Line::new(format!("{letter} = "), Tone::Formula).then(&self.treated(
            formula,
            Occurrence::Goal,
            inner,
        ))
    }

    /// What every letter stands for.
    pub fn legend(self) -> impl Iterator<Item = Line> {
        let mut lettered: Vec<_> = self.letters.0.keys().copied().collect();
        lettered.sort_by_key(|&id| self.problem.rank(id));
        lettered.into_iter().map(move |id| self.definition(id))
    }

    pub fn context(&self, context: &Context) -> Line {
        let mut line = Line::default();
        let mut width = 0;
        let copies = context
            .listed(self.problem)
            .into_iter()
            .flat_map(|(held, n)| std::iter::repeat_n(held, n));
        for (shown, held) in copies.enumerate() {
            let formula = self.formula(held);
            width += formula.width() + 2;
            if width > self.limit && shown > 0 {
                let rest = format!(", … {} more", context.len() - shown);
                return line.and(self.charset.fit(&rest), Tone::Faint);
            }
            line = line.and(if shown > 0 { ", " } else { "" }, Tone::Formula).then(&formula);
        }
        line
    }

    /// Gentzen's calculus has the focus among the hypotheses.
    pub fn judgement(&self, judgement: &Judgement, calculus: Calculus) -> Line {
        let focused = calculus == Calculus::Focused;
        let mut line = self.context(&judgement.context);
        if let Some(focus) = judgement.focus {
            let comma = if line.is_empty() { "" } else { ", " };
            let formula = self.name(focus);
            line.push(comma, Tone::Formula);
            line = if focused {
                line.and(format!("[{formula}]"), Tone::Focus)
            } else {
                line.and(formula, Tone::Formula)
            };
        }
        let turnstile = format!(
            "{}{} ",
            if line.is_empty() { "" } else { " " },
            if focused { '⊩' } else { '⊢' }
        );
        line.and(self.charset.fit(&turnstile), Tone::Formula).then(&self.formula(judgement.goal))
    }

    /// The problem as it was read, with every assumption of the `marked` hypotheses marked.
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
        for (&hypothesis, place) in sequent.hypotheses.iter().zip(1..) {
            let separator = if place < sequent.hypotheses.len() { ", " } else { &turnstile };
            let formula = self.treated(hypothesis, Occurrence::Assumption, treat);
            width += formula.width() + 2;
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
        matches!(formulas[formula], Formula::Implies(_, consequent) if formulas[consequent] == Formula::Falsity)
    }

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
                // Accents take no column, so that clipping alone would keep any number of them.
                let start: String = piece
                    .text
                    .chars()
                    .take(self.limit.saturating_add(1).saturating_mul(2))
                    .collect();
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

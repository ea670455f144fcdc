//! The parts that formulas play in a sequent's machine: which of them get a counter, and what using
//! one can yield.
//!
//! To use a hypothesis is to put it in *focus*, and to take it apart in one go. A focus goes from
//! an implication to its consequent, leaving the antecedent to be proved, and from a conjunction to
//! one of its conjuncts. Where it stops is a *head* of the hypothesis. So `a → b ∧ (c → d)` has the
//! heads `b` and `d`. An atom as a head has to be the goal. A head such as `b ∘ c` or `b ∨ c` is
//! *released* instead: it is assumed, whatever the goal is.
//!
//! The counters are found by passing roles down from the sequent to its parts. For `(a → b) → c`:
//!
//! ```text
//! (a → b) → c  is a goal,      so  a → b is assumed, and c is a goal
//! a → b        is assumed,     so  it is held, and can come into focus
//! a → b        is in focus,    so  a is a goal, and b is in focus
//! ```
//!
//! Only `a → b` is ever held, so it alone gets a counter.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use crate::kernel::Judgement;
use crate::syntax::{Formula, FormulaId, Problem};

/// Rules beyond LR's, for R's distribution of ∧ over ∨. They only help to find a proof, which is
/// then checked, so nothing here is trusted.
#[derive(Clone, Debug, Default)]
pub struct Distribution {
    /// The formulas `K[A]` and `K[B]` that may stand in for a conjunction `K[A ∨ B]` or a
    /// disjunction `K[A ∧ B]`. For `a ∧ (b ∨ c)` they are `a ∧ b` and `a ∧ c`.
    pub spread: FxHashMap<FormulaId, [FormulaId; 2]>,
    /// The formulas that any goal may be cut on: one branch proves the lemma, and the other assumes
    /// it.
    pub lemmas: Vec<FormulaId>,
}

/// All that decides which part a formula plays.
#[derive(Clone, Copy)]
pub(super) struct Roles<'a> {
    pub problem: &'a Problem,
    pub distribution: &'a Distribution,
    /// Whether the machine is that of E, where a subproof may cite only implications.
    pub strict: bool,
}

/// A way in which a formula can turn up in a proof. One formula may have several.
#[derive(Clone, Copy)]
enum FormulaRole {
    /// It has to be proved.
    Goal,
    /// It is being added to the hypotheses. A fusion, a disjunction, `t` or `0` is then taken
    /// apart, and anything else is held.
    Assumed,
    /// It is a hypothesis that waits to be used, so it has a counter.
    Held,
    /// It is what is left of a hypothesis that is being used.
    Focus,
}

impl FormulaRole {
    const COUNT: usize = 4;
}

impl Roles<'_> {
    /// The two cases that assuming the formula forks into. `None` unless it is a disjunction, or a
    /// conjunction that is spread over one.
    pub fn cases(self, formula: FormulaId) -> Option<[FormulaId; 2]> {
        let shape = self.problem.formulas()[formula];
        if let Formula::Or(left, right) = shape {
            Some([left, right])
        } else if let Formula::And(..) = shape {
            self.distribution.spread.get(&formula).copied()
        } else {
            None
        }
    }

    /// The two goals that stand in for this one, each to be proved from all its hypotheses. `None`
    /// unless it is a conjunction, or a disjunction that is spread over one.
    pub fn halves(self, goal: FormulaId) -> Option<[FormulaId; 2]> {
        let shape = self.problem.formulas()[goal];
        if let Formula::And(left, right) = shape {
            Some([left, right])
        } else if let Formula::Or(..) = shape {
            self.distribution.spread.get(&goal).copied()
        } else {
            None
        }
    }

    /// Whether a focus that comes down to the formula ends by assuming it.
    pub fn is_released(self, formula: FormulaId) -> bool {
        self.problem.formulas()[formula].is_positive() || self.cases(formula).is_some()
    }

    /// The heads of a formula in focus, sorted. In E a focus may also stop at an implication on the
    /// way.
    pub fn heads(self, focus: FormulaId) -> SmallVec<[FormulaId; 2]> {
        let mut heads: SmallVec<_> = smallvec![];
        let mut pending: SmallVec<[_; 4]> = smallvec![focus];
        while let Some(formula) = pending.pop() {
            match self.problem.formulas()[formula] {
                Formula::Implies(_, rest) => {
                    pending.push(rest);
                    if self.strict && formula != focus {
                        heads.push(formula);
                    }
                }
                Formula::And(left, right) if !self.is_released(formula) => {
                    pending.extend([left, right])
                }
                // Nothing follows from ⊤, so a focus on it leads nowhere.
                Formula::Top => {}
                Formula::Atom(_)
                | Formula::Falsity
                | Formula::And(..)
                | Formula::Or(..)
                | Formula::Fusion(..)
                | Formula::Truth
                | Formula::Bang(_)
                | Formula::Zero => heads.push(formula),
            }
        }
        heads.sort_unstable();
        heads.dedup();
        heads
    }

    /// Every formula that a proof of the judgement can hold as a hypothesis, sorted.
    pub fn hypotheses(self, judgement: &Judgement) -> Vec<FormulaId> {
        let formulas = self.problem.formulas();
        // Under a focus it is too late to open anything, so each hypothesis is held as it stands.
        let given =
            if judgement.focus.is_some() { FormulaRole::Held } else { FormulaRole::Assumed };
        let mut pending = Vec::with_capacity(formulas.len());
        pending.push((judgement.goal, FormulaRole::Goal));
        pending.extend(judgement.context.distinct().map(|held| (held, given)));
        pending.extend(judgement.focus.map(|focus| (focus, FormulaRole::Focus)));
        for &lemma in &self.distribution.lemmas {
            pending.extend([(lemma, FormulaRole::Goal), (lemma, FormulaRole::Assumed)]);
        }
        // For each formula and each role, whether the formula is known to have it.
        let mut has_role = vec![[false; FormulaRole::COUNT]; formulas.len()];
        while let Some((formula, role)) = pending.pop() {
            if !has_role[formula][role as usize] {
                has_role[formula][role as usize] = true;
                self.pass_on(formula, role, &mut pending);
            }
        }
        (0..formulas.len())
            .map(FormulaId::new)
            .filter(|&formula| has_role[formula][FormulaRole::Held as usize])
            .collect()
    }

    /// Adds the roles that other formulas get, given that this one has its role.
    fn pass_on(
        self,
        formula: FormulaId,
        role: FormulaRole,
        pending: &mut Vec<(FormulaId, FormulaRole)>,
    ) {
        let shape = self.problem.formulas()[formula];
        match role {
            FormulaRole::Held => {
                // Using a hypothesis puts it in focus, or for `!A` puts A in focus.
                pending.push((self.problem.formulas().in_focus(formula), FormulaRole::Focus))
            }
            FormulaRole::Assumed => {
                // A disjunction, or a conjunction that is spread, is assumed case by case. A fusion
                // is assumed as its halves, and `t` and `0` have no parts and leave nothing. These
                // and `!A` are the *positive* formulas, but `!A` stays whole like the rest.
                if let Some(cases) = self.cases(formula) {
                    pending.extend(cases.map(|case| (case, FormulaRole::Assumed)));
                } else if shape.is_positive() && !shape.is_bang() {
                    pending.extend(shape.parts().map(|half| (half, FormulaRole::Assumed)));
                } else {
                    pending.push((formula, FormulaRole::Held));
                }
            }
            FormulaRole::Focus => {
                if self.is_released(formula) {
                    pending.push((formula, FormulaRole::Assumed));
                } else if let Formula::Implies(antecedent, rest) = shape {
                    pending.extend([(antecedent, FormulaRole::Goal), (rest, FormulaRole::Focus)]);
                    // In E a focus may stop here, and the implication is then assumed.
                    if self.strict {
                        pending.push((formula, FormulaRole::Held));
                    }
                } else {
                    // This is a conjunction, or a head with no parts, such as an atom.
                    pending.extend(shape.parts().map(|conjunct| (conjunct, FormulaRole::Focus)));
                }
            }
            FormulaRole::Goal => {
                // A conjunction, or a disjunction that is spread, is proved as two goals.
                if let Some(halves) = self.halves(formula) {
                    pending.extend(halves.map(|half| (half, FormulaRole::Goal)));
                } else if let Formula::Implies(antecedent, rest) = shape {
                    pending.extend([(antecedent, FormulaRole::Assumed), (rest, FormulaRole::Goal)]);
                } else {
                    pending.extend(shape.parts().map(|part| (part, FormulaRole::Goal)));
                    // Reductio assumes the goal's negation, and proves `f`.
                    if let Some((denial, falsity)) = self.problem.denial(formula) {
                        pending.extend([(denial, FormulaRole::Held), (falsity, FormulaRole::Goal)]);
                    }
                }
            }
        }
    }
}

//! The paper's machine B_F, whose runs are the proofs of a formula in the calculus LR→.
//!
//! It has one state and one counter for each subformula. The state is the goal of a sequent, and
//! the counters hold its hypotheses. Each rule of the calculus is one rule of the machine, or a few
//! in a row. Contraction is an *expansion*, which copies a unit. The proof of `a -> a` is this run:
//!
//! ```text
//! Goal(a -> a)   add an a    Goal(a)   take an a    Leaf
//! ```
//!
//! With its intermediate states the machine has quadratic size, so its rules are worked out on
//! demand. The oracle runs a smaller machine, that of kernel/machine/compile.rs.

use smallvec::{SmallVec, smallvec};

use crate::kernel::{Proof, Rule, StepId};
use crate::syntax::{Formula, FormulaId, Formulas, Problem};

/// A state of B_F.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum PaperState {
    /// This formula is to be proved from what the counters hold.
    Goal(FormulaId),
    /// A left rule is under way, and its hypothesis has been taken off its counter.
    Using { goal: FormulaId, hypothesis: FormulaId },
    /// `consequent` is about to be put on its counter, in the right branch of `→L` or in either
    /// branch of `∨L`.
    Gaining { goal: FormulaId, consequent: FormulaId },
    /// Any counter may be emptied here. This state follows `⊤R` and `0L`.
    Drain,
    /// The branch ends here, and all counters must be zero.
    Leaf,
}

impl PaperState {
    /// Whether the state lies on the way through one rule of the logic.
    pub fn is_intermediate(self) -> bool {
        matches!(self, Self::Using { .. } | Self::Gaining { .. })
    }
}

/// A rule of B_F, without the state that it leaves. A `!` hypothesis has no counter: it is *stored*
/// in a set that is part of the state.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum PaperRule {
    /// Takes one `minus`, and adds or stores one of each formula in `plus`.
    Shift { minus: Option<FormulaId>, plus: SmallVec<[FormulaId; 2]>, to: PaperState },
    /// The two branches share the vector.
    Split(PaperState, PaperState),
    /// Both branches get the whole vector.
    Fork(PaperState, PaperState),
    /// Adds one `body`, provided that `bang`, which is `!body`, is stored.
    Fetch { bang: FormulaId, body: FormulaId, to: PaperState },
    /// Goes on only if all counters are zero.
    ZeroTest(PaperState),
}

impl PaperRule {
    fn adding(plus: &[FormulaId], to: PaperState) -> Self {
        Self::Shift { minus: None, plus: plus.into(), to }
    }

    fn taking(minus: FormulaId, to: PaperState) -> Self {
        Self::Shift { minus: Some(minus), plus: SmallVec::new(), to }
    }

    /// Returns the one or two states that the rule leads to.
    pub fn targets(&self) -> SmallVec<[PaperState; 2]> {
        match *self {
            Self::Shift { to, .. } | Self::Fetch { to, .. } | Self::ZeroTest(to) => smallvec![to],
            Self::Split(left, right) | Self::Fork(left, right) => smallvec![left, right],
        }
    }

    /// Returns the formula that the rule takes off its counter, if any.
    pub fn taken(&self) -> Option<FormulaId> {
        if let Self::Shift { minus, .. } = self { *minus } else { None }
    }

    /// Returns the formulas that the rule adds or stores.
    pub fn added(&self) -> &[FormulaId] {
        match self {
            Self::Shift { plus, .. } => plus,
            Self::Fetch { body, .. } => std::slice::from_ref(body),
            Self::Split(..) | Self::Fork(..) | Self::ZeroTest(_) => &[],
        }
    }
}

/// B_F for one problem.
#[derive(Clone, Debug)]
pub struct PaperMachine {
    pub problem: Problem,
    /// The paper's set S, sorted: the subformulas, and what `reductio` can assume.
    pub subformulas: Vec<FormulaId>,
}

impl PaperMachine {
    pub fn new(problem: &Problem) -> Self {
        Self::with_lemmas(problem, [])
    }

    /// Returns the machine of a proof's problem, with further states and counters for the formulas
    /// that cuts and distribution bring into the proof.
    pub fn of(proof: &Proof) -> Self {
        let brings_formulas =
            |&id: &StepId| matches!(proof[id].rule, Rule::Cut | Rule::DistLeft | Rule::DistRight);
        let premises = proof.ids().filter(brings_formulas).flat_map(|id| proof.premises(id));
        Self::with_lemmas(
            proof.problem(),
            premises.flat_map(|premise| premise.context.distinct().chain([premise.goal])),
        )
    }

    fn with_lemmas(problem: &Problem, lemmas: impl IntoIterator<Item = FormulaId>) -> Self {
        let mut subformulas =
            problem.formulas().subformulas(problem.sequent().formulas().chain(lemmas));
        let denials: Vec<_> = subformulas.iter().filter_map(|&goal| problem.denial(goal)).collect();
        subformulas.extend(denials.into_iter().flat_map(<[FormulaId; 2]>::from));
        subformulas.sort_unstable();
        subformulas.dedup();
        Self { problem: problem.clone(), subformulas }
    }

    /// Whether the paper has this very machine. The paper has no rules for ∧, ∨, their units or
    /// `reductio`, and no states for lemmas.
    pub fn is_in_the_paper(&self) -> bool {
        let has_lemmas = self.subformulas.len() > self.problem.subformulas().len();
        !(self.problem.features().additive() || self.problem.has_reductio() || has_lemmas)
    }

    pub fn formulas(&self) -> &Formulas {
        self.problem.formulas()
    }

    /// Returns the subformulas that have a counter, which are all but the `!` formulas.
    pub fn counters(&self) -> impl Iterator<Item = FormulaId> {
        self.subformulas.iter().copied().filter(|&formula| !self.formulas()[formula].is_bang())
    }

    /// Returns the rules that leave a state. At a goal, those for the goal itself come first, and
    /// then those for each hypothesis.
    pub fn rules(&self, state: PaperState) -> Vec<PaperRule> {
        match state {
            PaperState::Goal(goal) => {
                let mut rules = self.right_rules(goal);
                for &hypothesis in &self.subformulas {
                    rules.extend(self.start_of_left_rule(hypothesis, goal));
                }
                rules
            }
            PaperState::Using { goal, hypothesis } => self.rest_of_left_rule(hypothesis, goal),
            PaperState::Gaining { goal, consequent } => {
                vec![PaperRule::adding(&[consequent], PaperState::Goal(goal))]
            }
            PaperState::Drain => {
                let drains = self.counters().map(|counter| PaperRule::taking(counter, state));
                drains.chain([PaperRule::adding(&[], PaperState::Leaf)]).collect()
            }
            PaperState::Leaf => Vec::new(),
        }
    }

    /// Returns the rules for identity, for the goal's connective, and for reductio.
    fn right_rules(&self, goal: FormulaId) -> Vec<PaperRule> {
        use PaperState::{Drain, Goal, Leaf};
        let formula = self.formulas()[goal];
        let mut rules = Vec::new();
        if !formula.is_bang() {
            rules.push(PaperRule::taking(goal, Leaf));
        }
        match formula {
            Formula::Implies(a, b) => rules.push(PaperRule::adding(&[a], Goal(b))),
            Formula::Fusion(a, b) => rules.push(PaperRule::Split(Goal(a), Goal(b))),
            Formula::And(a, b) => rules.push(PaperRule::Fork(Goal(a), Goal(b))),
            Formula::Or(a, b) => {
                rules.push(PaperRule::adding(&[], Goal(a)));
                rules.push(PaperRule::adding(&[], Goal(b)));
            }
            Formula::Bang(a) => rules.push(PaperRule::ZeroTest(Goal(a))),
            // The state for t must not be the leaf itself. B† gives the leaf loops that add a unit
            // and take it again, and at this state they would prove (a → t) → t.
            Formula::Truth => rules.push(PaperRule::adding(&[], Leaf)),
            Formula::Top => rules.push(PaperRule::adding(&[], Drain)),
            Formula::Atom(_) | Formula::Falsity | Formula::Zero => {}
        }
        if let Some((denial, falsity)) = self.problem.denial(goal) {
            rules.push(PaperRule::adding(&[denial], Goal(falsity)));
        }
        rules
    }

    /// Returns the rule that starts to use a hypothesis, or `None` if it has no left rule.
    fn start_of_left_rule(&self, hypothesis: FormulaId, goal: FormulaId) -> Option<PaperRule> {
        let same_goal = PaperState::Goal(goal);
        match self.formulas()[hypothesis] {
            Formula::Implies(..) | Formula::Fusion(..) | Formula::And(..) | Formula::Or(..) => {
                Some(PaperRule::taking(hypothesis, PaperState::Using { goal, hypothesis }))
            }
            Formula::Truth => Some(PaperRule::taking(hypothesis, same_goal)),
            Formula::Bang(body) => Some(PaperRule::Fetch { bang: hypothesis, body, to: same_goal }),
            Formula::Zero => Some(PaperRule::taking(hypothesis, PaperState::Drain)),
            Formula::Atom(_) | Formula::Falsity | Formula::Top => None,
        }
    }

    /// Returns the rules that go on once a hypothesis has been taken off its counter.
    fn rest_of_left_rule(&self, hypothesis: FormulaId, goal: FormulaId) -> Vec<PaperRule> {
        let adding = |parts: &[FormulaId]| PaperRule::adding(parts, PaperState::Goal(goal));
        let gaining = |consequent| PaperState::Gaining { goal, consequent };
        match self.formulas()[hypothesis] {
            Formula::Implies(a, b) => vec![PaperRule::Split(PaperState::Goal(a), gaining(b))],
            Formula::Fusion(a, b) => vec![adding(&[a, b])],
            Formula::And(a, b) => vec![adding(&[a]), adding(&[b])],
            Formula::Or(a, b) => vec![PaperRule::Fork(gaining(a), gaining(b))],
            _ => Vec::new(),
        }
    }
}

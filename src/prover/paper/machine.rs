//! The paper's machine B_F, which has one state and one counter per subformula and follows LR→.
//!
//! It has quadratically many states, so its rules are worked out on demand.

use smallvec::{SmallVec, smallvec};

use crate::kernel::{Proof, Rule, StepId};
use crate::syntax::{Formula, FormulaId, Formulas, Problem};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum PaperState {
    Goal(FormulaId),
    /// On the way through a left rule: the hypothesis has been taken off its counter.
    Using {
        goal: FormulaId,
        hypothesis: FormulaId,
    },
    /// In the right branch of `→L`, or either branch of `∨L`: a formula is about to be put on its counter.
    Gaining {
        goal: FormulaId,
        consequent: FormulaId,
    },
    /// After `⊤R` or `0L`, where any counter may be emptied.
    Drain,
    Leaf,
}

impl PaperState {
    /// Whether it lies on the way through one rule of the logic.
    pub fn is_intermediate(self) -> bool {
        matches!(self, Self::Using { .. } | Self::Gaining { .. })
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum PaperRule {
    /// A `!` formula in `plus` joins the set in the state, and has no counter.
    Shift {
        minus: Option<FormulaId>,
        plus: SmallVec<[FormulaId; 2]>,
        to: PaperState,
    },
    Split(PaperState, PaperState),
    /// Both branches get the whole vector.
    Fork(PaperState, PaperState),
    /// If the state's set has `bang`, which is `!body`, add `body`.
    Fetch {
        bang: FormulaId,
        body: FormulaId,
        to: PaperState,
    },
    ZeroTest(PaperState),
}

impl PaperRule {
    pub fn targets(&self) -> SmallVec<[PaperState; 2]> {
        match *self {
            Self::Shift { to, .. } | Self::Fetch { to, .. } | Self::ZeroTest(to) => smallvec![to],
            Self::Split(left, right) | Self::Fork(left, right) => smallvec![left, right],
        }
    }

    pub fn taken(&self) -> Option<FormulaId> {
        if let Self::Shift { minus, .. } = self { *minus } else { None }
    }

    pub fn added(&self) -> &[FormulaId] {
        match self {
            Self::Shift { plus, .. } => plus,
            Self::Fetch { body, .. } => std::slice::from_ref(body),
            Self::Split(..) | Self::Fork(..) | Self::ZeroTest(_) => &[],
        }
    }
}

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

    /// With states and counters also for what cuts and distribution bring into a proof.
    pub fn of(proof: &Proof) -> Self {
        let widens =
            |&id: &StepId| matches!(proof[id].rule, Rule::Cut | Rule::DistLeft | Rule::DistRight);
        let premises = proof.ids().filter(widens).flat_map(|id| proof.premises(id));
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

    /// Whether the paper has this very machine. It has no rules for ∧, ∨, their units or `reductio`, and no
    /// states for lemmas.
    pub fn is_in_the_paper(&self) -> bool {
        let has_lemmas = self.subformulas.len() > self.problem.subformulas().len();
        !(self.problem.features().additive() || self.problem.has_reductio() || has_lemmas)
    }

    pub fn formulas(&self) -> &Formulas {
        self.problem.formulas()
    }

    /// The subformulas that have a counter.
    pub fn counters(&self) -> impl Iterator<Item = FormulaId> {
        self.subformulas.iter().copied().filter(|&formula| !self.formulas()[formula].is_bang())
    }

    /// The rules that leave a state: first those for its goal, then those for each hypothesis.
    pub fn rules(&self, state: PaperState) -> Vec<PaperRule> {
        use PaperState::{Drain, Gaining, Goal, Leaf, Using};
        let formulas = self.formulas();
        let add = |plus: &[FormulaId], to| PaperRule::Shift { minus: None, plus: plus.into(), to };
        let take = |minus, to| PaperRule::Shift { minus: Some(minus), plus: smallvec![], to };
        let goal = match state {
            Goal(goal) => goal,
            Leaf => return Vec::new(),
            Drain => {
                return self
                    .counters()
                    .map(|counter| take(counter, Drain))
                    .chain([add(&[], Leaf)])
                    .collect();
            }
            Gaining { goal, consequent } => return vec![add(&[consequent], Goal(goal))],
            Using { goal, hypothesis } => {
                return match formulas[hypothesis] {
                    Formula::Implies(a, consequent) => {
                        vec![PaperRule::Split(Goal(a), Gaining { goal, consequent })]
                    }
                    Formula::Fusion(a, b) => vec![add(&[a, b], Goal(goal))],
                    Formula::And(a, b) => vec![add(&[a], Goal(goal)), add(&[b], Goal(goal))],
                    Formula::Or(a, b) => {
                        vec![PaperRule::Fork(
                            Gaining { goal, consequent: a },
                            Gaining { goal, consequent: b },
                        )]
                    }
                    _ => Vec::new(),
                };
            }
        };
        let identity = (!formulas[goal].is_bang()).then(|| take(goal, Leaf));
        let right = match formulas[goal] {
            Formula::Implies(a, b) => vec![add(&[a], Goal(b))],
            Formula::Fusion(a, b) => vec![PaperRule::Split(Goal(a), Goal(b))],
            Formula::And(a, b) => vec![PaperRule::Fork(Goal(a), Goal(b))],
            Formula::Or(a, b) => vec![add(&[], Goal(a)), add(&[], Goal(b))],
            Formula::Bang(a) => vec![PaperRule::ZeroTest(Goal(a))],
            // Not the leaf itself: B† would give it loops, and they would prove (a → t) → t.
            Formula::Truth => vec![add(&[], Leaf)],
            Formula::Top => vec![add(&[], Drain)],
            Formula::Atom(_) | Formula::Falsity | Formula::Zero => Vec::new(),
        };
        let reductio =
            self.problem.denial(goal).map(|(denial, falsity)| add(&[denial], Goal(falsity)));
        let left = self.subformulas.iter().filter_map(|&hypothesis| match formulas[hypothesis] {
            Formula::Implies(..) | Formula::Fusion(..) | Formula::And(..) | Formula::Or(..) => {
                Some(take(hypothesis, Using { goal, hypothesis }))
            }
            Formula::Truth => Some(take(hypothesis, state)),
            Formula::Bang(body) => Some(PaperRule::Fetch { bang: hypothesis, body, to: state }),
            Formula::Zero => Some(take(hypothesis, Drain)),
            Formula::Atom(_) | Formula::Falsity | Formula::Top => None,
        });
        identity.into_iter().chain(right).chain(reductio).chain(left).collect()
    }
}

//! The paper's machine B_F, which has one state and one counter per subformula and follows LR→.
//!
//! It has quadratically many states, so its rules are worked out on demand.

use smallvec::{SmallVec, smallvec};

use crate::syntax::{Formula, FormulaId, Formulas, Problem};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum PaperState {
    Goal(FormulaId),
    /// On the way through a left rule: the hypothesis has been taken off its counter.
    Using {
        goal: FormulaId,
        hypothesis: FormulaId,
    },
    /// In the right branch of `→L`: the consequent is about to be put on its counter.
    Gaining {
        goal: FormulaId,
        consequent: FormulaId,
    },
    Leaf,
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
            Self::Split(left, right) => smallvec![left, right],
        }
    }

    pub fn taken(&self) -> Option<FormulaId> {
        if let Self::Shift { minus, .. } = self { *minus } else { None }
    }

    pub fn added(&self) -> &[FormulaId] {
        match self {
            Self::Shift { plus, .. } => plus,
            Self::Fetch { body, .. } => std::slice::from_ref(body),
            Self::Split(..) | Self::ZeroTest(_) => &[],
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

    /// For a proof with cuts, whose lemmas need states and counters too.
    pub fn with_lemmas(problem: &Problem, lemmas: impl IntoIterator<Item = FormulaId>) -> Self {
        let mut subformulas = problem.formulas.subformulas(problem.sequent.formulas().chain(lemmas));
        subformulas.extend(problem.subformulas.iter().filter_map(|&goal| Some(problem.denial(goal)?.0)));
        subformulas.sort_unstable();
        subformulas.dedup();
        Self { problem: problem.clone(), subformulas }
    }

    pub fn formulas(&self) -> &Formulas {
        &self.problem.formulas
    }

    /// The subformulas that have a counter.
    pub fn counters(&self) -> impl Iterator<Item = FormulaId> {
        self.subformulas.iter().copied().filter(|&formula| !self.formulas()[formula].is_bang())
    }

    /// The rules that leave a state: first those for its goal, then those for each hypothesis.
    pub fn rules(&self, state: PaperState) -> Vec<PaperRule> {
        use PaperState::{Gaining, Goal, Leaf, Using};
        let formulas = self.formulas();
        let add = |plus: &[FormulaId], to| PaperRule::Shift { minus: None, plus: plus.into(), to };
        let take = |minus, to| PaperRule::Shift { minus: Some(minus), plus: smallvec![], to };
        let goal = match state {
            Goal(goal) => goal,
            Leaf => return Vec::new(),
            Gaining { goal, consequent } => return vec![add(&[consequent], Goal(goal))],
            Using { goal, hypothesis } => {
                return match formulas[hypothesis] {
                    Formula::Implies(a, consequent) => {
                        vec![PaperRule::Split(Goal(a), Gaining { goal, consequent })]
                    }
                    Formula::Fusion(a, b) => vec![add(&[a, b], Goal(goal))],
                    _ => Vec::new(),
                };
            }
        };
        let identity = (!formulas[goal].is_bang()).then(|| take(goal, Leaf));
        let right = match formulas[goal] {
            Formula::Implies(a, b) => Some(add(&[a], Goal(b))),
            Formula::Fusion(a, b) => Some(PaperRule::Split(Goal(a), Goal(b))),
            Formula::Bang(a) => Some(PaperRule::ZeroTest(Goal(a))),
            // Not the leaf itself: B† would give it loops, and they would prove (a → t) → t.
            Formula::Truth => Some(add(&[], Leaf)),
            Formula::Atom(_) | Formula::Falsity => None,
        };
        let reductio = self.problem.denial(goal).map(|(denial, falsity)| add(&[denial], Goal(falsity)));
        let left = self.subformulas.iter().filter_map(|&hypothesis| match formulas[hypothesis] {
            Formula::Implies(..) | Formula::Fusion(..) => Some(take(hypothesis, Using { goal, hypothesis })),
            Formula::Truth => Some(take(hypothesis, state)),
            Formula::Bang(body) => Some(PaperRule::Fetch { bang: hypothesis, body, to: state }),
            Formula::Atom(_) | Formula::Falsity => None,
        });
        identity.into_iter().chain(right).chain(reductio).chain(left).collect()
    }
}

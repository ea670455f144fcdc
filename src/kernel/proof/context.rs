//! The sequents of a derivation, and their hypotheses.
//!
//! Relevance logic counts hypotheses, so `a, a ⊢ b` is not the sequent `a ⊢ b`. Their order does
//! not matter, so they form a multiset, which is called a *context*. A *judgement* is a sequent
//! that may have one hypothesis in *focus*, which is the one that is being used.

use crate::syntax::{FormulaId, Problem, Sequent};

/// A multiset of formulas, kept sorted so that equal multisets are equal values.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Context(Vec<FormulaId>);

impl Context {
    /// The number of hypotheses, with every copy counted.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The memory that it has allocated.
    pub fn bytes(&self) -> usize {
        self.0.capacity() * size_of::<FormulaId>()
    }

    /// Every copy of every formula, in the order of their ids.
    pub fn iter(&self) -> impl Iterator<Item = FormulaId> {
        self.0.iter().copied()
    }

    /// Each formula once, with its number of copies.
    pub fn counts(&self) -> impl Iterator<Item = (FormulaId, usize)> {
        self.0.chunk_by(|one, other| one == other).map(|copies| (copies[0], copies.len()))
    }

    /// Each formula once, in the order of their ids.
    pub fn distinct(&self) -> impl Iterator<Item = FormulaId> {
        self.counts().map(|(formula, _)| formula)
    }

    /// Like `counts`, in the order in which a reader of the problem meets the formulas as
    /// hypotheses.
    pub fn listed(&self, problem: &Problem) -> Vec<(FormulaId, usize)> {
        let mut counts: Vec<_> = self.counts().collect();
        counts.sort_by_key(|&(formula, _)| problem.rank(formula));
        counts
    }

    /// The number of copies of a formula.
    pub fn count(&self, formula: FormulaId) -> usize {
        self.0.partition_point(|&held| held <= formula)
            - self.0.partition_point(|&held| held < formula)
    }

    pub fn contains(&self, formula: FormulaId) -> bool {
        self.0.binary_search(&formula).is_ok()
    }

    /// The multiset with one more copy of the formula.
    pub fn with(&self, formula: FormulaId) -> Self {
        let (before, after) = self.0.split_at(self.0.partition_point(|&held| held < formula));
        Self([before, &[formula], after].concat())
    }

    /// The multiset with one copy fewer, or the same multiset if it has none.
    pub fn without(&self, formula: FormulaId) -> Self {
        match self.0.binary_search(&formula) {
            Ok(place) => Self([&self.0[..place], &self.0[place + 1..]].concat()),
            Err(_) => self.clone(),
        }
    }

    /// The multiset with all copies from both.
    pub fn plus(&self, other: &Self) -> Self {
        self.iter().chain(other.iter()).collect()
    }

    /// The copies that `other` does not match. So `a, a, b` minus `a, c` is `a, b`.
    pub fn minus(&self, other: &Self) -> Self {
        let mut others = other.iter().peekable();
        let mut unmatched = Vec::with_capacity(self.len().saturating_sub(other.len()));
        for formula in self.iter() {
            // Both lists are sorted, so what is smaller in the other can match nothing any more.
            while others.next_if(|&held| held < formula).is_some() {}
            if others.next_if_eq(&formula).is_none() {
                unmatched.push(formula);
            }
        }
        Self(unmatched)
    }
}

impl FromIterator<FormulaId> for Context {
    fn from_iter<I: IntoIterator<Item = FormulaId>>(formulas: I) -> Self {
        let mut formulas: Vec<_> = formulas.into_iter().collect();
        // The stable sort merges runs that are already sorted in linear time.
        formulas.sort();
        Self(formulas)
    }
}

/// A sequent of a derivation. It is written `context ⊩ goal`, or `context, [focus] ⊩ goal`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Judgement {
    pub context: Context,
    /// The hypothesis that is being used, if there is one. It is not in the context.
    pub focus: Option<FormulaId>,
    pub goal: FormulaId,
}

impl Judgement {
    pub fn new(context: Context, goal: FormulaId) -> Self {
        Self { context, focus: None, goal }
    }

    pub fn focused(context: Context, focus: FormulaId, goal: FormulaId) -> Self {
        Self { context, focus: Some(focus), goal }
    }

    /// The judgement that a proof of the sequent has to conclude.
    pub fn of(sequent: &Sequent) -> Self {
        Self::new(sequent.hypotheses.iter().copied().collect(), sequent.goal)
    }

    /// The same focus and goal under other hypotheses.
    pub fn under(&self, context: Context) -> Self {
        Self { context, focus: self.focus, goal: self.goal }
    }

    /// The context with the focus put back.
    pub fn hypotheses(&self) -> Context {
        match self.focus {
            Some(focus) => self.context.with(focus),
            None => self.context.clone(),
        }
    }

    /// The sequent that it stands for, with the focus as one more hypothesis.
    pub fn sequent(&self) -> Sequent {
        Sequent { hypotheses: self.hypotheses().iter().collect(), goal: self.goal }
    }
}

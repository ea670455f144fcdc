//! Multisets of hypotheses, and the sequents of a derivation.

use crate::syntax::{FormulaId, Problem, Sequent};

/// A multiset of formulas, kept sorted so that equal multisets are equal values.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Context(Vec<FormulaId>);

impl Context {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn bytes(&self) -> usize {
        self.0.capacity() * size_of::<FormulaId>()
    }

    /// Every copy.
    pub fn iter(&self) -> impl Iterator<Item = FormulaId> {
        self.0.iter().copied()
    }

    /// Each formula once, with its number of copies.
    pub fn counts(&self) -> impl Iterator<Item = (FormulaId, usize)> {
        self.0.chunk_by(|one, other| one == other).map(|copies| (copies[0], copies.len()))
    }

    pub fn distinct(&self) -> impl Iterator<Item = FormulaId> {
        self.counts().map(|(formula, _)| formula)
    }

    /// Like `counts`, in the order in which a reader of the problem meets the formulas as hypotheses.
    pub fn listed(&self, problem: &Problem) -> Vec<(FormulaId, usize)> {
        let mut counts: Vec<_> = self.counts().collect();
        counts.sort_by_key(|&(formula, _)| problem.rank(formula));
        counts
    }

    pub fn count(&self, formula: FormulaId) -> usize {
        self.0.partition_point(|&held| held <= formula)
            - self.0.partition_point(|&held| held < formula)
    }

    pub fn contains(&self, formula: FormulaId) -> bool {
        self.0.binary_search(&formula).is_ok()
    }

    pub fn with(&self, formula: FormulaId) -> Self {
        let (before, after) = self.0.split_at(self.0.partition_point(|&held| held < formula));
        Self([before, &[formula], after].concat())
    }

    /// One copy fewer, or the same multiset if it has none.
    pub fn without(&self, formula: FormulaId) -> Self {
        match self.0.binary_search(&formula) {
            Ok(place) => Self([&self.0[..place], &self.0[place + 1..]].concat()),
            Err(_) => self.clone(),
        }
    }

    pub fn plus(&self, other: &Self) -> Self {
        self.iter().chain(other.iter()).collect()
    }

    /// The copies that `other` does not match.
    pub fn minus(&self, other: &Self) -> Self {
        let mut others = other.iter().peekable();
        let mut unmatched = Vec::with_capacity(self.len().saturating_sub(other.len()));
        unmatched.extend(self.iter().filter(|&formula| {
            while others.next_if(|&held| held < formula).is_some() {}
            others.next_if_eq(&formula).is_none()
        }));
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

/// `context ⊩ goal`, or `context, [focus] ⊩ goal`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Judgement {
    pub context: Context,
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

    pub fn of(sequent: &Sequent) -> Self {
        Self::new(sequent.hypotheses.iter().copied().collect(), sequent.goal)
    }

    /// The same focus and goal under other hypotheses.
    pub fn under(&self, context: Context) -> Self {
        Self { context, focus: self.focus, goal: self.goal }
    }

    /// The context with the focus put back.
    pub fn hypotheses(&self) -> Context {
        self.focus.map_or_else(|| self.context.clone(), |focus| self.context.with(focus))
    }

    pub fn sequent(&self) -> Sequent {
        Sequent { hypotheses: self.hypotheses().iter().collect(), goal: self.goal }
    }
}

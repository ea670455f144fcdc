//! Builds the terms for the two sequent rules of distribution.
//!
//! `distL` takes cases on a disjunction inside an assumed conjunction. `distR` proves a conjunction
//! inside a disjunctive goal, one half at a time. Both reach into a formula at any depth. `K[X]` is
//! a formula with `X` at one place, which a list of *sides* leads to, 0 for left and 1 for right.
//!
//! ```text
//! Γ, K[A] ⊩ C    Γ, K[B] ⊩ C            Γ ⊩ K[A]    Γ ⊩ K[B]
//! ────────────────────────── distL      ──────────────────── distR
//!      Γ, K[A ∨ B] ⊩ C                      Γ ⊩ K[A ∧ B]
//! ```
//!
//! Natural deduction has only Anderson and Belnap's `dist`, from `A ∧ (B ∨ C)` to
//! `(A ∧ B) ∨ (A ∧ C)`. So the disjunction is first brought to the right of a conjunction, and each
//! case then builds its `K[…]` again.
//!
//! For `x : (b ∨ c) ∧ a` the sides are `[0]`, and the term is this:
//!
//! ```text
//! case dist (snd x, fst x) of              the argument has the type a ∧ (b ∨ c)
//!     inl y. let z = (snd y, fst y) in …   y : a ∧ b, and z : b ∧ a
//!     inr u. let v = (snd u, fst u) in …   u : a ∧ c, and v : c ∧ a
//! ```

use super::term::{TermId, TermShape, Terms, Variable};
use crate::support::stack::grow;
use crate::syntax::{Formula, FormulaId};

/// The side 0 of a binary connective.
pub const LEFT: usize = 0;
/// The side 1 of a binary connective.
pub const RIGHT: usize = 1;

/// Adds terms for ∧ and ∨ that all come from one step of the derivation.
pub struct LatticeTerms<'a> {
    pub terms: &'a mut Terms,
    /// The number of that step, which each new term records.
    pub origin: usize,
}

impl LatticeTerms<'_> {
    /// For `distL`: applies `dist` to a hypothesis `K[A ∨ B]`. Returns the resulting disjunction,
    /// and its two disjuncts.
    pub fn split(&mut self, hypothesis: Variable, sides: &[usize]) -> (TermId, [FormulaId; 2]) {
        let whole = self.mention(hypothesis);
        let again = self.mention(hypothesis);
        if sides == [RIGHT] {
            return self.distribute(whole);
        }
        let disjunction = self.project_along(sides, again);
        // Beside the disjunction stands all that the cases need to build K again.
        let beside = if sides == [LEFT] { self.project(RIGHT, whole) } else { whole };
        let source = self.both(beside, disjunction);
        self.distribute(source)
    }

    /// Builds `K[A]` in a case of `split`. The variable has the type `X ∧ A` if K is `_ ∧ X`, and
    /// otherwise `K[A ∨ B] ∧ A`. This must not be called if K is `X ∧ _`, where the case is `K[A]`
    /// already.
    ///
    /// It works from the inside out, and takes each other conjunct from the old hypothesis. For
    /// `y : (p ∧ ((a ∨ b) ∧ q)) ∧ a` and the sides `[1, 0]`:
    ///
    /// ```text
    /// snd y                                    a
    /// (snd y, snd snd fst y)                   a ∧ q
    /// (fst fst y, (snd y, snd snd fst y))      p ∧ (a ∧ q)
    /// ```
    pub fn rebuild(&mut self, pair: Variable, sides: &[usize]) -> TermId {
        let mut built = self.half_of(pair, RIGHT);
        for (depth, &side) in sides.iter().enumerate().rev() {
            let mut other = self.half_of(pair, LEFT);
            if sides != [LEFT] {
                let conjunction = self.project_along(&sides[..depth], other);
                other = self.project(1 - side, conjunction);
            }
            built = if side == LEFT { self.both(built, other) } else { self.both(other, built) };
        }
        built
    }

    /// For `distR`: proves `whole`, which is `K[A ∧ B]`, from terms for `K[A]` and `K[B]`.
    ///
    /// At each disjunction of K it takes cases on both terms. Wherever one gives the side without
    /// the conjunction, that proves `whole`. What is left is the same task, one level down. For
    /// `one : p ∨ a` and `other : p ∨ b`:
    ///
    /// ```text
    /// cases on other, keeping one:   p gives p ∨ (a ∧ b) at once
    ///   with b, cases on one, keeping b:   p gives it at once
    ///     with a and b, gather gives a ∧ b, which is the right disjunct
    /// ```
    pub fn gather(&mut self, whole: FormulaId, [one, other]: [TermId; 2]) -> TermId {
        let Formula::Or(left, right) = self.terms.problem.formulas()[whole] else {
            return self.both(one, other);
        };
        // The conjunction lies on the side where `K[A]` differs from the whole.
        let first_part = self.terms.problem.formulas()[self.type_of(one)].parts().next();
        let side = if first_part == Some(left) { RIGHT } else { LEFT };
        self.by_cases(whole, side, one, other, &|this, inner_other, kept_one| {
            this.by_cases(whole, side, inner_other, kept_one, &|this, inner_one, kept_other| {
                let inner = grow(|| this.gather([left, right][side], [inner_one, kept_other]));
                this.add(TermShape::Inject(side, inner), whole)
            })
        })
    }

    /// Proves `whole` by cases on a disjunction, with `kept` at hand in both. The case on `side` is
    /// left to `go_on`, which gets that disjunct and `kept`. The other case is itself a disjunct of
    /// `whole`.
    fn by_cases(
        &mut self,
        whole: FormulaId,
        side: usize,
        kept: TermId,
        disjunction: TermId,
        go_on: &dyn Fn(&mut Self, TermId, TermId) -> TermId,
    ) -> TermId {
        let source = self.both(kept, disjunction);
        let (of, disjuncts) = self.distribute(source);
        let cases = [LEFT, RIGHT].map(|case| {
            let pair = self.terms.variable(disjuncts[case]);
            let disjunct = self.half_of(pair, RIGHT);
            let kept = self.half_of(pair, LEFT);
            let body = if case == side {
                go_on(self, disjunct, kept)
            } else {
                self.add(TermShape::Inject(case, disjunct), whole)
            };
            (pair, body)
        });
        self.add(TermShape::Cases { of, cases }, whole)
    }

    /// Applies `dist` to a term for `A ∧ (B ∨ C)`. Also returns `A ∧ B` and `A ∧ C`.
    fn distribute(&mut self, source: TermId) -> (TermId, [FormulaId; 2]) {
        let [beside, either] = self.halves(self.type_of(source));
        let disjuncts =
            self.halves(either).map(|case| self.terms.intern(Formula::And(beside, case)));
        let formula = self.terms.intern(Formula::Or(disjuncts[LEFT], disjuncts[RIGHT]));
        (self.add(TermShape::Distribute(source), formula), disjuncts)
    }

    fn both(&mut self, left: TermId, right: TermId) -> TermId {
        let formula = self.terms.intern(Formula::And(self.type_of(left), self.type_of(right)));
        self.add(TermShape::Both(left, right), formula)
    }

    /// Takes one side of a term for a conjunction.
    pub fn project(&mut self, side: usize, of: TermId) -> TermId {
        let formula = self.halves(self.type_of(of))[side];
        self.add(TermShape::Project(side, of), formula)
    }

    fn project_along(&mut self, sides: &[usize], mut term: TermId) -> TermId {
        for &side in sides {
            term = self.project(side, term);
        }
        term
    }

    fn half_of(&mut self, pair: Variable, side: usize) -> TermId {
        let pair = self.mention(pair);
        self.project(side, pair)
    }

    /// The two parts of a conjunction or a disjunction.
    fn halves(&self, formula: FormulaId) -> [FormulaId; 2] {
        let mut parts = self.terms.problem.formulas()[formula].parts();
        [parts.next().unwrap_or(formula), parts.next().unwrap_or(formula)]
    }

    fn type_of(&self, term: TermId) -> FormulaId {
        self.terms.terms[term].formula
    }

    fn mention(&mut self, name: Variable) -> TermId {
        self.terms.mention(name, self.origin)
    }

    fn add(&mut self, shape: TermShape, formula: FormulaId) -> TermId {
        self.terms.add(shape, formula, self.origin)
    }
}

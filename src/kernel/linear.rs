//! Refutes a sequent of RW with → alone, by a complete search for a proof.
//!
//! In that logic each hypothesis is used exactly once. If a sequent has a proof, it has one of this
//! form: assume all antecedents of the goal, which leaves an atom; pick a hypothesis that ends in
//! that atom; and share the other hypotheses out among its antecedents, each of which is proved in
//! the same way. Every step uses up a hypothesis, so there are only finitely many such attempts.
//!
//! An `Exhaustion` guarantees that all of them were tried and failed, so that there is no proof.
//! The search is its own checker, which is why it is in the kernel.
//!
//! For `a → a → b, a ⊢ b`, only `a → a → b` ends in `b`. Its two antecedents have to share the one
//! `a`, so one of them is left to prove `a` from nothing, and the search fails. So the sequent is
//! refuted. With a second `a` the search would find a proof, and the check would reject.

use rustc_hash::FxHashMap;

use crate::kernel::{Context, Rejection};
use crate::support::budget::{Budget, Stop};
use crate::syntax::{FormulaId, Formulas, Problem, Restriction};

/// A complete search that has ended without a proof. Only this file can make one.
#[derive(Debug)]
pub struct Exhaustion {
    problem: Problem,
    sequents: usize,
}

impl Exhaustion {
    /// The search recurses about twice for each connective, so this limit protects the stack.
    const MOST_CONNECTIVES: u32 = 200;

    /// Searches for a proof, and succeeds if there is none.
    pub fn check(problem: &Problem, budget: &Budget) -> Result<Self, Rejection> {
        let (Some(Restriction::Linearity), Some(goal)) = (problem.restriction(), problem.curried())
        else {
            return Err(Rejection::Invalid("a search refutes only in RW, with → alone".into()));
        };
        if problem.formulas().size(goal).connectives > Self::MOST_CONNECTIVES {
            return Err(Stop::Memory.into());
        }
        let mut search =
            LinearSearch { formulas: problem.formulas(), known: FxHashMap::default(), budget };
        let is_provable = search.proves(&Context::default(), goal)?;
        Rejection::unless(!is_provable, "the search finds a proof")?;
        Ok(Self { problem: problem.clone(), sequents: search.known.len() })
    }

    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// How many different sequents the search went through.
    pub fn sequents(&self) -> usize {
        self.sequents
    }
}

/// The state of one search.
struct LinearSearch<'a> {
    formulas: &'a Formulas,
    /// Whether each sequent that has been settled is provable. Its goal is an atom.
    known: FxHashMap<(Context, FormulaId), bool>,
    budget: &'a Budget,
}

impl LinearSearch<'_> {
    /// Whether the goal has a proof that uses each copy in the context exactly once.
    fn proves(&mut self, context: &Context, goal: FormulaId) -> Result<bool, Stop> {
        /// An estimate of the bytes that an entry of `known` takes, apart from its context.
        const ENTRY_BYTES: usize = 128;
        let assumed = self.formulas.antecedents(goal).collect();
        let sequent = (context.plus(&assumed), self.formulas.head(goal));
        if let Some(&known) = self.known.get(&sequent) {
            return Ok(known);
        }
        let (context, atom) = &sequent;
        self.budget.afford(self.known.len() * (ENTRY_BYTES + context.bytes()))?;
        let mut proved = false;
        for hypothesis in context.distinct() {
            if self.formulas.head(hypothesis) != *atom {
                continue;
            }
            let antecedents: Vec<_> = self.formulas.antecedents(hypothesis).collect();
            if self.shares_out(&context.without(hypothesis), &antecedents)? {
                proved = true;
                break;
            }
        }
        self.known.insert(sequent, proved);
        Ok(proved)
    }

    /// Whether the context can be dealt out so that each share proves its goal.
    fn shares_out(&mut self, context: &Context, goals: &[FormulaId]) -> Result<bool, Stop> {
        let (first, rest) = match goals {
            [] => return Ok(context.is_empty()),
            [only] => return self.proves(context, *only),
            [first, rest @ ..] => (*first, rest),
        };
        let counts: Vec<_> = context.counts().collect();
        // Every part of the context is tried as the first goal's share, from the empty one up.
        let mut share = Context::default();
        loop {
            // This is the estimated work of trying one share.
            self.budget.spend(100)?;
            if self.proves(&share, first)? && self.shares_out(&context.minus(&share), rest)? {
                return Ok(true);
            }
            // The next share comes as an odometer counts: it has one more copy of the first formula
            // that has a copy to spare, and none of the formulas before that.
            let Some(&(next, _)) =
                counts.iter().find(|&&(held, copies)| share.count(held) < copies)
            else {
                return Ok(false);
            };
            share = share.iter().filter(|&held| held >= next).chain([next]).collect();
        }
    }
}

//! RW→, in which each hypothesis is used exactly once. Every use shrinks the sequent, so the search for a long
//! normal proof is finite, and one that ends with none is a refutation.

use rustc_hash::FxHashMap;

use crate::kernel::{Context, Rejection};
use crate::support::budget::{Budget, Stop};
use crate::syntax::{FormulaId, Formulas, Problem, Restriction};

/// A search that has ended without a proof.
#[derive(Debug)]
pub struct Exhaustion {
    problem: Problem,
    sequents: usize,
}

impl Exhaustion {
    /// The search recurses about twice for each connective.
    const MOST_CONNECTIVES: u32 = 200;

    pub fn check(problem: &Problem, budget: &Budget) -> Result<Self, Rejection> {
        let is_linear = problem.restriction() == Some(Restriction::Linearity);
        let goal = problem
            .curried()
            .filter(|_| is_linear)
            .ok_or_else(|| "a search refutes only in RW, with → alone".to_owned())?;
        if problem.formulas().size(goal).connectives > Self::MOST_CONNECTIVES {
            return Err(Stop::Memory.into());
        }
        let mut search =
            Search { formulas: problem.formulas(), known: FxHashMap::default(), budget };
        Rejection::unless(!search.proves(&Context::default(), goal)?, "the search finds a proof")?;
        Ok(Self { problem: problem.clone(), sequents: search.known.len() })
    }

    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// How many sequents it went through.
    pub fn sequents(&self) -> usize {
        self.sequents
    }
}

struct Search<'a> {
    formulas: &'a Formulas,
    known: FxHashMap<(Context, FormulaId), bool>,
    budget: &'a Budget,
}

impl Search<'_> {
    fn proves(&mut self, context: &Context, goal: FormulaId) -> Result<bool, Stop> {
        let key =
            (context.plus(&self.formulas.antecedents(goal).collect()), self.formulas.head(goal));
        if let Some(&known) = self.known.get(&key) {
            return Ok(known);
        }
        self.budget.afford(self.known.len() * (128 + key.0.bytes()))?;
        let mut proved = false;
        for hypothesis in
            key.0.distinct().filter(|&hypothesis| self.formulas.head(hypothesis) == key.1)
        {
            let antecedents: Vec<_> = self.formulas.antecedents(hypothesis).collect();
            proved = proved || self.shares_out(&key.0.without(hypothesis), &antecedents)?;
        }
        self.known.insert(key, proved);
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
        let mut share = Context::default();
        loop {
            self.budget.spend(100)?;
            if self.proves(&share, first)? && self.shares_out(&context.minus(&share), rest)? {
                return Ok(true);
            }
            // The next share, as an odometer counts.
            let Some(&(next, _)) =
                counts.iter().find(|&&(held, copies)| share.count(held) < copies)
            else {
                return Ok(false);
            };
            share = share.iter().filter(|&held| held >= next).chain([next]).collect();
        }
    }
}

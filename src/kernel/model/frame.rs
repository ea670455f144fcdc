//! The checker for countermodels in a frame. Only this file can make a `Frame`.
//!
//! It checks that the worlds meet every condition of the problem's logic, and works out where each
//! subformula is true. The sequent, read as one implication, has to be false at some normal world.
//! For `A, B ⊨ C`, the premises have to be true at every normal world, and the conclusion false at
//! one.
//!
//! This frame of R refutes `p → q → p`:
//!
//! ```text
//! worlds    0, which is normal, and 1
//! triples   R000, R011, R101, R111
//! truths    p at 0, and q at 1
//! ```
//!
//! By R011, `q → p` is false at 0, and then by R000 so is the whole. Without R101 the formula would
//! be just as false, but the worlds would be rejected, since in R permutation asks that R011 give
//! R101.
//!
//! Acceptance guarantees that the sequent is unprovable in that logic. By Routley and Meyer's
//! soundness theorem, the conditions make each axiom true at every normal world, and each rule
//! keeps that so.

use crate::kernel::{Rejection, World, WorldSet, Worlds};
use crate::support::budget::Budget;
use crate::syntax::{Charset, FormulaId, Problem};

/// Worlds that meet the conditions of a logic, and refute a sequent in it.
#[derive(Clone, Debug)]
pub struct Frame {
    worlds: Worlds,
    names: Vec<String>,
    problem: Problem,
    as_one_formula: Problem,
    /// Where each subformula of `as_one_formula` is true, by its id.
    values: Vec<WorldSet>,
    refuting: World,
}

impl Frame {
    /// Checks that the worlds refute the problem. `names` has one name for each world.
    pub fn check(
        worlds: Worlds,
        names: Vec<String>,
        problem: &Problem,
        budget: &Budget,
    ) -> Result<Self, Rejection> {
        let fits = names.len() == worlds.size() && worlds.is_well_formed();
        Rejection::unless(fits, "it names a world that it does not have")?;
        // A set of worlds has one bit for each, so 0 is the empty set.
        Rejection::unless(worlds.normal != 0, "no world is normal")?;
        budget.check()?;
        // One breach of the logic's conditions is enough, so no more are sought.
        if let Some(breach) = worlds.breaches(problem, 1).first() {
            return Err(breach.words(&names, problem).into());
        }
        budget.check()?;

        let as_one_formula = problem.as_one_formula();
        let Some(values) = worlds.values(&as_one_formula) else {
            return Err(Rejection::Invalid("there are no frames for !".into()));
        };
        let normal_where_false = |formula: FormulaId| worlds.normal & !values[formula];
        for &premise in problem.premises() {
            if normal_where_false(premise) != 0 {
                let premise = problem.formulas().brief(premise, Charset::Unicode, 40);
                let cause = format!("the premise {premise} has to be true at every normal world");
                return Err(cause.into());
            }
        }
        let goal = as_one_formula.stated().goal;
        let Some(refuting) = worlds.members(normal_where_false(goal)).next() else {
            let whole = if problem.premises().is_empty() { "formula" } else { "conclusion" };
            return Err(format!("the {whole} is true at every normal world").into());
        };
        Ok(Self { worlds, names, problem: problem.clone(), as_one_formula, values, refuting })
    }

    pub fn worlds(&self) -> &Worlds {
        &self.worlds
    }

    /// The name of each world.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// The problem, with its hypotheses as antecedents.
    pub fn as_one_formula(&self) -> &Problem {
        &self.as_one_formula
    }

    /// The worlds at which a subformula of `as_one_formula` is true.
    pub fn value(&self, formula: FormulaId) -> WorldSet {
        self.values[formula]
    }

    /// The first normal world at which the formula is false.
    pub fn refuting(&self) -> World {
        self.refuting
    }
}

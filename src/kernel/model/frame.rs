//! The frame checker. Only this file can make a `Frame`.

use crate::kernel::{Rejection, World, WorldSet, Worlds};
use crate::support::budget::Budget;
use crate::syntax::{Charset, FormulaId, Problem};

/// Worlds that meet the conditions of a logic, at a normal one of which a sequent is false. The premises of `⊨`
/// are true at all of those.
#[derive(Clone, Debug)]
pub struct Frame {
    worlds: Worlds,
    names: Vec<String>,
    problem: Problem,
    as_one_formula: Problem,
    values: Vec<WorldSet>,
    refuting: World,
}

impl Frame {
    /// `names` has one name for each world.
    pub fn check(
        worlds: Worlds,
        names: Vec<String>,
        problem: &Problem,
        budget: &Budget,
    ) -> Result<Self, Rejection> {
        let size = worlds.size();
        let in_range = |set: &WorldSet| u64::from(*set) >> size == 0;
        let fits = (names.len(), worlds.star.len()) == (size, size)
            && worlds.star.iter().all(|&world| world < size)
            && worlds.truths.values().chain([&worlds.normal]).all(in_range);
        Rejection::unless(fits, "it names a world that it does not have")?;
        Rejection::unless(worlds.normal != 0, "no world is normal")?;
        budget.check()?;
        if let Some(breach) = worlds.breaches(problem, 1).first() {
            return Err(breach.words(&names, problem).into());
        }
        budget.check()?;
        let as_one_formula = problem.as_one_formula();
        let values =
            worlds.values(&as_one_formula).ok_or_else(|| "there are no frames for !".to_owned())?;
        if let Some(&premise) =
            problem.premises().iter().find(|&&premise| worlds.normal & !values[premise] != 0)
        {
            let premise = problem.formulas().brief(premise, Charset::Unicode, 40);
            return Err(
                format!("the premise {premise} has to be true at every normal world").into()
            );
        }
        let Some(refuting) =
            worlds.members(worlds.normal & !values[as_one_formula.stated().goal]).next()
        else {
            let whole = if problem.premises().is_empty() { "formula" } else { "conclusion" };
            return Err(format!("the {whole} is true at every normal world").into());
        };
        Ok(Self { worlds, names, problem: problem.clone(), as_one_formula, values, refuting })
    }

    pub fn worlds(&self) -> &Worlds {
        &self.worlds
    }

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

    /// Where a subformula is true.
    pub fn value(&self, formula: FormulaId) -> WorldSet {
        self.values[formula]
    }

    /// The first normal world at which the formula is false.
    pub fn refuting(&self) -> World {
        self.refuting
    }
}

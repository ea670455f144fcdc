//! The frame checker. Only this file can make a `Frame`.

use crate::budget::Budget;
use crate::kernel::{Breach, Condition, Rejection, Triple, World, WorldSet, Worlds};
use crate::syntax::{Charset, FormulaId, Postulate, Problem};

/// Worlds that meet the conditions of a logic, at a normal one of which a sequent is false.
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
        let values = worlds.values(&as_one_formula).ok_or_else(|| "there are no frames for !".to_owned())?;
        let Some(refuting) = worlds.members(worlds.normal & !values[as_one_formula.sequent.goal]).next()
        else {
            return Err(Rejection::Invalid("the formula is true at every normal world".into()));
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

impl Breach {
    /// The condition that fails, and its worlds as a file writes them.
    pub fn words(&self, names: &[String], problem: &Problem) -> String {
        let name = |place: usize| self.at.get(place).map_or("", |&world| names[world].as_str());
        let [a, b, c, d, e] = [0, 1, 2, 3, 4].map(name);
        let (title, demand) = match self.condition {
            Condition::Identity => ("identity", format!("{a} ≤ {a} needs a normal x with R x {a} {a}")),
            Condition::Idempotence => ("contraction", format!("every world needs R x x x, and so does {a}")),
            Condition::Monotony => ("monotony", format!("R {a} {b} {c} holds, and {d} ≤ {e}")),
            Condition::Normality => {
                ("heredity", format!("{a} is normal and {a} ≤ {b}, so {b} has to be normal"))
            }
            Condition::Heredity(atom) => {
                let atom = problem.formulas.brief(atom, Charset::Unicode, 40);
                ("heredity", format!("{atom} is true at {a} and {a} ≤ {b}, so it has to be true at {b}"))
            }
            Condition::Prefixing => (
                "prefixing",
                format!("R {a} {b} {e} and R {e} {c} {d} need some y with R {b} {c} y and R {a} y {d}"),
            ),
            Condition::Suffixing => (
                "suffixing",
                format!("R {a} {b} {e} and R {e} {c} {d} need some y with R {a} {c} y and R {b} y {d}"),
            ),
            Condition::Postulate(Postulate::Contraction) => {
                ("contraction", format!("R {a} {b} {c} needs some y with R {a} {b} y and R y {b} {c}"))
            }
            Condition::Postulate(Postulate::Assertion) => {
                ("assertion", format!("{a} needs a normal x with R {a} x {a}"))
            }
            Condition::Postulate(Postulate::Permutation) => {
                ("permutation", format!("R {a} {b} {c} gives R {b} {a} {c}"))
            }
            Condition::Postulate(Postulate::Mingle) => {
                ("mingle", format!("R {a} {b} {c} gives {a} ≤ {c} or {b} ≤ {c}"))
            }
            Condition::Involution => ("double negation", format!("{a}** has to be {a}")),
            Condition::Contraposition => ("contraposition", format!("R {a} {b} {c} gives R {a} {c}* {b}*")),
        };
        let written = |triple: &Triple| triple.map(|world| names[world].as_str()).join(" ");
        match self.missing.iter().map(written).collect::<Vec<_>>().join(", ") {
            missing if missing.is_empty() => format!("{title} fails: {demand}"),
            missing => format!("{title} fails: {demand}; access lacks {missing}"),
        }
    }
}

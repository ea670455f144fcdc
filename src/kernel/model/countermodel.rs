//! The countermodel checker. Only this file can make a `Countermodel`.

use std::sync::Arc;

use crate::kernel::{Algebra, Rejection, Value};
use crate::support::budget::Meter;
use crate::syntax::{Charset, FormulaId, Problem};

/// An algebra and a valuation under which a sequent is not designated, so that it has no proof.
#[derive(Clone, Debug)]
pub struct Countermodel {
    problem: Problem,
    algebra: Arc<Algebra>,
    values: Vec<Value>,
}

impl Countermodel {
    pub fn check(
        algebra: Arc<Algebra>,
        valuation: impl Fn(FormulaId) -> Option<Value>,
        problem: &Problem,
    ) -> Result<Self, String> {
        algebra.suits(problem)?;
        let values = algebra.evaluate(problem, valuation)?;
        if let Some(premise) = failing_premise(&algebra, problem, &values) {
            let premise = problem.formulas().brief(premise, Charset::Unicode, 40);
            return Err(format!("the premise {premise} has to take a designated value"));
        }
        if algebra.is_designated(algebra.sequent_value(problem, &values)) {
            let whole = if problem.premises().is_empty() { "sequent" } else { "conclusion" };
            return Err(format!("the {whole} takes a designated value"));
        }
        Ok(Self { problem: problem.clone(), algebra, values })
    }

    /// Goes through every valuation in an algebra, up to the first that refutes the sequent.
    pub fn first_in(
        algebra: &Arc<Algebra>,
        problem: &Problem,
        meter: &mut Meter,
    ) -> Result<Option<Self>, Rejection> {
        algebra.suits(problem).map_err(String::from)?;
        let atoms: Vec<_> = problem.atoms().collect();
        let mut values = vec![0; problem.formulas().len()];
        loop {
            meter.spend(problem.subformulas().len() + problem.sequent().hypotheses.len())?;
            for &id in problem.subformulas() {
                values[id] = algebra
                    .apply(problem.formulas()[id], |part| values[part])
                    .unwrap_or(values[id]);
            }
            if !algebra.is_designated(algebra.sequent_value(problem, &values))
                && failing_premise(algebra, problem, &values).is_none()
            {
                return Ok(Some(Self {
                    problem: problem.clone(),
                    algebra: algebra.clone(),
                    values,
                }));
            }
            // The next valuation, as an odometer counts.
            let Some(place) = atoms.iter().position(|&atom| values[atom] + 1 < algebra.size())
            else {
                return Ok(None);
            };
            values[atoms[place]] += 1;
            for &atom in atoms[..place].iter() {
                values[atom] = 0;
            }
        }
    }

    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    pub fn algebra(&self) -> &Algebra {
        &self.algebra
    }

    /// The value of a subformula of the sequent.
    pub fn value(&self, formula: FormulaId) -> Value {
        self.values[formula]
    }

    /// By formula.
    pub fn values(&self) -> &[Value] {
        &self.values
    }

    pub fn sequent_value(&self) -> Value {
        self.algebra.sequent_value(&self.problem, &self.values)
    }
}

fn failing_premise(algebra: &Algebra, problem: &Problem, values: &[Value]) -> Option<FormulaId> {
    problem
        .premises()
        .iter()
        .copied()
        .find(|premise| !algebra.is_designated(values[premise.index()]))
}

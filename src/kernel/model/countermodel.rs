//! The checker for countermodels in an algebra. Only this file can make a `Countermodel`.
//!
//! A *valuation* gives each atom a value, and the algebra's tables then give every formula one. The
//! algebra RM3 has the values 0, 1 and 2, of which 1 and 2 are designated, and x → y is 0 whenever
//! x > y. Let `a` be 1 and `b` be 2. Then `b → a` is 0, and so is `a → b → a`. Since 0 is not
//! designated, that formula is refuted. With 1 for both atoms the formula would take the value 1,
//! and that valuation would be rejected.
//!
//! Acceptance guarantees that the sequent is unprovable in its problem's logic. `Algebra::suits`
//! checks that the logic is sound for the algebra, so a provable sequent would be designated under
//! every valuation, and this one is not. For `A, B ⊨ C`, the premises are designated and the
//! conclusion is not.

use std::sync::Arc;

use crate::kernel::{Algebra, Rejection, Value};
use crate::support::budget::Meter;
use crate::syntax::{Charset, FormulaId, Problem};

/// An algebra and a valuation under which a sequent is not designated, so that it has no proof.
#[derive(Clone, Debug)]
pub struct Countermodel {
    problem: Problem,
    algebra: Arc<Algebra>,
    /// The value of each subformula of the sequent, by its id.
    values: Vec<Value>,
}

impl Countermodel {
    /// Checks that the valuation refutes the sequent. It has to give a value to every atom.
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

    /// Goes through the valuations in an algebra, up to the first that refutes the sequent. `None`
    /// means that every one was tried and none does, which `Validity` relies on.
    pub fn first_in(
        algebra: &Arc<Algebra>,
        problem: &Problem,
        meter: &mut Meter,
    ) -> Result<Option<Self>, Rejection> {
        algebra.suits(problem).map_err(String::from)?;
        let atoms: Vec<_> = problem.atoms().collect();
        // The entries of the atoms are the valuation, and the others are worked out from those.
        let mut values = vec![0; problem.formulas().len()];
        loop {
            meter.spend(problem.subformulas().len() + problem.sequent().hypotheses.len())?;
            for &id in problem.subformulas() {
                if let Some(value) = algebra.apply(problem.formulas()[id], |part| values[part]) {
                    values[id] = value;
                }
            }
            let refutes = !algebra.is_designated(algebra.sequent_value(problem, &values))
                && failing_premise(algebra, problem, &values).is_none();
            if refutes {
                let model = Self { problem: problem.clone(), algebra: algebra.clone(), values };
                return Ok(Some(model));
            }
            // The next valuation comes as an odometer counts: the first atom that can go up does,
            // and those before it go back to 0.
            let Some(place) = atoms.iter().position(|&atom| values[atom] + 1 < algebra.size())
            else {
                return Ok(None);
            };
            values[atoms[place]] += 1;
            for &atom in &atoms[..place] {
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

    /// The value of each subformula of the sequent, by its id.
    pub fn values(&self) -> &[Value] {
        &self.values
    }

    /// The value of the sequent as a whole, which is not designated.
    pub fn sequent_value(&self) -> Value {
        self.algebra.sequent_value(&self.problem, &self.values)
    }
}

/// The first premise of `⊨` whose value is not designated, if there is one.
fn failing_premise(algebra: &Algebra, problem: &Problem, values: &[Value]) -> Option<FormulaId> {
    problem
        .premises()
        .iter()
        .copied()
        .find(|premise| !algebra.is_designated(values[premise.index()]))
}

//! The countermodel checker. Only this file can make a `Countermodel`.

use std::sync::Arc;

use crate::kernel::{Algebra, Value};
use crate::syntax::{Charset, FormulaId, Problem};

/// An algebra and a valuation under which a sequent is not designated, so that it has no proof.
#[derive(Clone, Debug)]
pub struct Countermodel {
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
        let mut values = vec![0; problem.formulas.len()];
        for &id in &problem.subformulas {
            let value = algebra.apply(problem.formulas[id], |part| values[part]).or_else(|| valuation(id));
            values[id] = value
                .filter(|&value| value < algebra.size())
                .ok_or_else(|| format!("{} has no value", problem.formulas.brief(id, Charset::Ascii, 40)))?;
        }
        if algebra.is_designated(algebra.sequent_value(problem, &values)) {
            return Err("the sequent takes a designated value".into());
        }
        Ok(Self { algebra, values })
    }

    pub fn algebra(&self) -> &Algebra {
        &self.algebra
    }

    /// The value of a subformula of the sequent.
    pub fn value(&self, formula: FormulaId) -> Value {
        self.values[formula]
    }

    pub fn sequent_value(&self, problem: &Problem) -> Value {
        self.algebra.sequent_value(problem, &self.values)
    }
}

//! Why a sequent is unprovable: the reason, the core, the near miss and the repairs.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::lab::Lab;
use super::reason::{Reason, reason};
use super::repair::{Repair, repairs};
use super::sentence;
use crate::budget::{Budget, Stop};
use crate::kernel::{Counter, Countermodel, Duty, Judgement, Machine, Proof};
use crate::search::{Evidence, Question};
use crate::syntax::{FormulaId, Problem};

/// Everything but the countermodel. What time did not allow for is left empty.
#[derive(Clone, Debug, Default)]
pub struct Diagnosis {
    pub reason: Option<Reason>,
    pub sentence: String,
    /// No proof uses every assumption of these, and one does if any of them is let off.
    pub core: Vec<FormulaId>,
    /// A proof but for its `idle` steps.
    pub near_miss: Option<Arc<Proof>>,
    pub repairs: Vec<Repair>,
}

impl Diagnosis {
    pub fn new(problem: &Problem, budget: &Budget) -> Self {
        let mut diagnosis = Self { sentence: sentence::UNEXPLAINED.into(), ..Self::default() };
        // Running out of time loses only the parts that are still to come.
        _ = diagnosis.fill(problem, budget);
        diagnosis.sentence += sentence::variable_sharing(problem);
        diagnosis
    }

    fn fill(&mut self, problem: &Problem, budget: &Budget) -> Result<(), Stop> {
        let (reason, row) = reason(problem, budget)?;
        (self.reason, self.sentence) = (Some(reason), sentence::of_reason(problem, reason, row.as_ref()));
        if reason != Reason::NeedsWeakening {
            return Ok(());
        }
        let judgement = Judgement::of(&problem.sequent);
        let lab = Lab { question: Question::new(problem, &judgement, budget)?, budget };
        let formula = |&counter: &Counter| lab.question.compiled.hypotheses[counter];

        let core = lab.core()?;
        self.core = core.iter().map(formula).collect();
        self.core.sort_by_key(|&hypothesis| problem.rank(hypothesis));
        let shortfall = if let [only] = core[..] { lab.shortfall(only)? } else { None };
        self.sentence = sentence::of_core(problem, &self.core, shortfall);

        let (lenient, witness) = lab.fewest_idle(&core)?;
        self.near_miss = Some(Arc::new(lenient.proof(&witness, problem, &judgement, budget)?));
        let idle: Vec<_> = witness.unpaid.iter().map(formula).collect();
        repairs(problem, &self.core, &idle, budget, &mut self.repairs)
    }
}

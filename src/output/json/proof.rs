//! A derivation as JSON holds it.
//!
//! Each formula is written once, in a list, and the steps refer to formulas and to each other by
//! index. With the formulas `["a", "a -> a"]`, the last step of the proof of `a → a` is:
//!
//! ```text
//! {"rule":"imp-right","context":[],"focus":null,"goal":1,"premises":[1]}
//! ```

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::kernel::{Calculus, Derivation, Judgement, Rejection, Rule, Step, StepId};
use crate::support::budget::{Budget, Stop};
use crate::syntax::{Charset, FormulaId, Formulas, GrowOnly, bytes_to_read, read_formula};

/// A derivation whose steps nobody has checked.
#[derive(Debug, Serialize, Deserialize)]
pub(super) struct ProofRecord {
    /// The calculus is left out for a focused proof.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    calculus: Option<Calculus>,
    formulas: Vec<String>,
    /// The index of the last step of the proof.
    root: u32,
    steps: Vec<ProofStepRecord>,
}

/// One step. `premises` has indices of steps, and the other numbers are indices of formulas.
#[derive(Debug, Serialize, Deserialize)]
struct ProofStepRecord {
    rule: Rule,
    context: Vec<u32>,
    focus: Option<u32>,
    goal: u32,
    premises: Vec<u32>,
}

impl ProofRecord {
    /// Records a derivation. Fails if its text would not fit the budget.
    pub fn new(derivation: &Derivation, arena: &Formulas, budget: &Budget) -> Result<Self, Stop> {
        let mut listed = Vec::new();
        let mut indices: FxHashMap<FormulaId, u32> = FxHashMap::default();
        let mut steps = Vec::with_capacity(derivation.steps.len());
        let mut bytes = 0;
        for Step { rule, conclusion, premises } in &derivation.steps {
            // These are estimates in bytes: for a step, for each of its hypotheses, and below for
            // each byte of a formula. They are generous, because the derivation, this record and
            // the text are all held at once, and the text grows by doubling.
            bytes += 400 + 24 * conclusion.context.len();
            // A formula joins the list when it is first met.
            let mut index = |formula| {
                *indices.entry(formula).or_insert_with(|| {
                    bytes += 4 * arena.text_bytes(formula);
                    listed.push(formula);
                    listed.len() as u32 - 1
                })
            };
            steps.push(ProofStepRecord {
                rule: *rule,
                context: conclusion.context.iter().map(&mut index).collect(),
                focus: conclusion.focus.map(&mut index),
                goal: index(conclusion.goal),
                premises: premises.iter().map(|premise| premise.index() as u32).collect(),
            });
            budget.afford(bytes)?;
        }
        // Nothing is printed until all of it is known to fit, so that a refusal comes at once.
        let text = |formula| budget.check().map(|()| arena.text(formula, Charset::Ascii));
        let formulas = listed.into_iter().map(text).collect::<Result<_, _>>()?;
        let calculus = (derivation.calculus != Calculus::Focused).then_some(derivation.calculus);
        Ok(Self { calculus, formulas, root: derivation.root.index() as u32, steps })
    }

    /// Resolves the indices, and adds the formulas to the arena. The steps are not checked here.
    pub fn derivation(
        &self,
        arena: &mut GrowOnly,
        budget: &Budget,
    ) -> Result<Derivation, Rejection> {
        let mut formulas = Vec::with_capacity(self.formulas.len());
        for (index, text) in self.formulas.iter().enumerate() {
            budget.afford(arena.bytes() + bytes_to_read(text))?;
            let unreadable =
                |error| Rejection::Invalid(format!("formula {index} cannot be read at {error}"));
            formulas.push(read_formula(text, arena).map_err(unreadable)?);
        }
        let mut derivation = Derivation::new(self.calculus.unwrap_or_default());
        for (place, step) in self.steps.iter().enumerate() {
            let formula = |&index: &u32| {
                let missing = || {
                    Rejection::Invalid(format!(
                        "step {place} names formula {index}, which is not in the list"
                    ))
                };
                formulas.get(index as usize).copied().ok_or_else(missing)
            };
            let conclusion = Judgement {
                context: step.context.iter().map(formula).collect::<Result<_, _>>()?,
                focus: step.focus.as_ref().map(formula).transpose()?,
                goal: formula(&step.goal)?,
            };
            let premises: Vec<_> =
                step.premises.iter().map(|&premise| StepId::new(premise as usize)).collect();
            derivation.push(step.rule, conclusion, &premises);
        }
        Ok(Derivation { root: StepId::new(self.root as usize), ..derivation })
    }
}

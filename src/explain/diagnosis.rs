//! Why a sequent is unprovable, found by letting hypotheses off their duty to be used.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::models::truth_table;
use super::repair::{Repair, repairs};
use super::sentence;
use crate::budget::{Budget, Stop};
use crate::bvass::{Counter, Duty, Machine, Witness};
use crate::calculus::{Countermodel, Judgement, Proof};
use crate::search::{Evidence, Question};
use crate::syntax::{FormulaId, Problem};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Reason {
    /// A row of the truth table makes it false.
    Falsifiable,
    /// A tautology with no proof even if hypotheses may go unused.
    BeyondWeakening,
    /// It has a proof once they may.
    NeedsWeakening,
}

impl Reason {
    pub fn name(self) -> &'static str {
        match self {
            Self::Falsifiable => "falsifiable",
            Self::BeyondWeakening => "beyond-weakening",
            Self::NeedsWeakening => "needs-weakening",
        }
    }
}

/// The reason for a sequent known to be unprovable, and the row of the truth table if that is the reason.
pub fn reason(problem: &Problem, budget: &Budget) -> Result<(Reason, Option<Countermodel>), Stop> {
    if let Some(row) = truth_table(problem, budget)? {
        return Ok((Reason::Falsifiable, Some(row)));
    }
    let question = Question::new(problem, &Judgement::of(&problem.sequent), budget)?;
    Ok(match question.excusing(|_| false, budget)?.decide(budget)? {
        Evidence::Run(_) => (Reason::NeedsWeakening, None),
        Evidence::NoRun(_) => (Reason::BeyondWeakening, None),
    })
}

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

/// The sequent assumes a hypothesis `assumed` times at the outset, and a proof can use `usable` of them.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shortfall {
    pub assumed: u64,
    pub usable: u64,
}

/// Experiments on one sequent's machine.
struct Lab<'a> {
    question: Question,
    budget: &'a Budget,
}

impl Lab<'_> {
    fn owing(&self, owed: impl Fn(Counter) -> bool) -> Result<Evidence, Stop> {
        self.question.excusing(owed, self.budget)?.decide(self.budget)
    }

    /// Lets counters off one at a time, and keeps those without which there would be a proof.
    fn core(&self) -> Result<Vec<Counter>, Stop> {
        let machine = &self.question.compiled.machine;
        let mut core: Vec<_> =
            machine.counters().filter(|&counter| machine.duties[counter] == Duty::Owed).collect();
        let mut kept = 0;
        let mut trial = core.clone();
        loop {
            match self.owing(|counter| trial.binary_search(&counter).is_ok())? {
                // The certificate shows that the counters it ignores can all be let off at once.
                Evidence::NoRun(certificate) => {
                    core = trial
                        .into_iter()
                        .filter(|&counter| certificate.invariant().counted[counter])
                        .collect();
                }
                Evidence::Run(_) => kept += 1,
            }
            // Members that had to be kept have to stay in every smaller set, and they are the last ones.
            let Some(candidate) = core.len().checked_sub(kept + 1) else { return Ok(core) };
            trial = core.clone();
            trial.remove(candidate);
        }
    }

    /// `None` if the trouble lies with an assumption made inside the proof.
    fn shortfall(&self, counter: Counter) -> Result<Option<Shortfall>, Stop> {
        let lenient = self.question.excusing(|other| other == counter, self.budget)?.compiled;
        let outset = lenient.machine.rules.iter().position(|rule| rule.from == Machine::ROOT).unwrap_or(0);
        let Some(place) = lenient.machine.rules[outset].assumes.iter().position(|&(held, _)| held == counter)
        else {
            return Ok(None);
        };
        let assumed = lenient.machine.rules[outset].assumes[place].1;
        let provable_with = |amount: u64| -> Result<bool, Stop> {
            let mut compiled = lenient.clone();
            let assumes = &mut compiled.machine.rules[outset].assumes;
            assumes[place].1 = amount;
            assumes.retain(|&mut (_, amount)| amount > 0);
            Ok(matches!(Question::of(compiled, self.budget)?.decide(self.budget)?, Evidence::Run(_)))
        };
        if !provable_with(1)? {
            return Ok(provable_with(0)?.then_some(Shortfall { assumed, usable: 0 }));
        }
        // From one copy on, contraction makes fewer copies no harder.
        let (mut usable, mut too_many) = (1, assumed);
        while usable + 1 < too_many {
            let amount = u64::midpoint(usable, too_many);
            *(if provable_with(amount)? { &mut usable } else { &mut too_many }) = amount;
        }
        Ok(Some(Shortfall { assumed, usable }))
    }

    /// A witness whose idle hypotheses are a minimal set, and from the core where there is a choice.
    fn fewest_idle(&self, core: &[Counter]) -> Result<(Question, Witness), Stop> {
        let Evidence::Run(mut witness) = self.owing(|_| false)? else { return Err(Stop::Refused) };
        let mut excused: Vec<_> = witness.unpaid.iter().chain(core).copied().collect();
        excused.sort_by_key(|counter| (core.contains(counter), *counter));
        excused.dedup();
        for candidate in excused.clone() {
            if let Evidence::Run(better) =
                self.owing(|counter| counter == candidate || !excused.contains(&counter))?
            {
                excused.retain(|&counter| counter != candidate);
                witness = better;
            }
        }
        let lenient = self.question.excusing(|counter| !excused.contains(&counter), self.budget)?;
        let witness = lenient.shorten(witness, self.budget);
        Ok((lenient, witness))
    }
}

//! Why a sequent is unprovable: the reason, the core, the near miss and the repairs.

use super::experiments::Experiments;
use super::logics::not_in;
use super::reason::{Reason, reason};
use super::repair::{Repair, RepairKind, conjoined, preserving, reordered, repairs, strengthened};
use super::{fork, sentence};
use crate::kernel::{Counter, Judgement, Proof, Refutation};
use crate::prover::decide::{Answer, Effort, Verdict, answer, needs_distribution};
use crate::prover::derivations::OracleQuestion;
use crate::support::budget::{Budget, MILLISECOND, Stop};
use crate::syntax::{FormulaId, Logic, ModelKind, Problem};
use std::sync::Arc;

/// Everything but the countermodel. What time did not allow for is left empty.
#[derive(Clone, Debug, Default)]
pub struct Diagnosis {
    pub reason: Option<Reason>,
    pub sentence: String,
    /// No proof uses every assumption of these, and one does if any of them is let off.
    pub core: Vec<FormulaId>,
    /// The assumptions that the sentence blames.
    pub blamed: Vec<FormulaId>,
    /// A proof but for its `idle` steps. It may have a `reductio` that the problem leaves out.
    pub near_miss: Option<Arc<Proof>>,
    pub repairs: Vec<Repair>,
    pub is_finished: bool,
}

impl Diagnosis {
    const MOST_REPAIRS: usize = 4;

    pub fn new(problem: &Problem, budget: &Budget) -> Self {
        let mut diagnosis = Self { sentence: sentence::UNEXPLAINED.into(), ..Self::default() };
        // Running out of time loses only the parts that are still to come.
        diagnosis.is_finished = diagnosis.fill(problem, budget).is_ok();
        diagnosis.sentence.insert_str(0, sentence::variable_sharing(problem));
        if diagnosis.reason != Some(Reason::Falsifiable)
            && let Some(repair) = preserving(problem, budget)
        {
            diagnosis.sentence += sentence::TRUTH_IS_PRESERVED;
            diagnosis.repairs.insert(diagnosis.repairs.len().min(Self::MOST_REPAIRS - 1), repair);
            diagnosis.repairs.truncate(Self::MOST_REPAIRS);
        }
        if sentence::is_admissible_gamma(problem) {
            diagnosis.sentence += sentence::GAMMA_IS_ADMISSIBLE;
        }
        diagnosis
    }

    /// The repairs that a person is shown. Few know `!`, so it is offered only to those who have typed
    /// one, or where nothing else helps.
    pub fn offered_repairs(&self, problem: &Problem) -> Vec<&Repair> {
        let is_plain = |repair: &Repair| repair.change != RepairKind::Reuse;
        let offers_bang = problem.features().bang || !self.repairs.iter().any(is_plain);
        self.repairs.iter().filter(|repair| offers_bang || is_plain(repair)).collect()
    }

    /// The near miss, if it takes only rules that the problem's machine has.
    pub fn near_run(&self) -> Option<&Arc<Proof>> {
        self.near_miss.as_ref().filter(|_| self.reason == Some(Reason::NeedsWeakening))
    }

    fn fill(&mut self, problem: &Problem, budget: &Budget) -> Result<(), Stop> {
        if problem.model_kind() == ModelKind::FourValues {
            return self.in_four_values(problem, budget);
        }
        let found = reason(problem, budget)?;
        self.reason = found.as_ref().map(|&(reason, _)| reason);
        let Some((reason, row)) = found else {
            self.holds_in_r(problem, budget);
            return Ok(());
        };
        self.sentence = sentence::of_reason(problem, reason, row.as_ref());
        // What goes unused in `A ∧ B ∧ t → C` says nothing that its reader has asked.
        if problem.is_consequence() {
            if reason != Reason::Falsifiable {
                let lacks_distribution =
                    needs_distribution(problem, &budget.turn(200 * MILLISECOND));
                let lead = if lacks_distribution { sentence::NEEDS_DISTRIBUTION } else { "" };
                self.sentence = format!("{lead}{}", sentence::TRUTH_IS_LOST);
            }
            return Ok(());
        }
        if reason == Reason::BeyondWeakening
            && let Some(classical) = problem.with_reductio()
        {
            return self.try_reductio(&classical, budget);
        }
        if reason != Reason::NeedsWeakening {
            return Ok(());
        }
        if problem.has_sequents() {
            return self.analyse(problem, budget);
        }
        // R lacks it too. Its near miss carries over, but not its core, and a repair has to work here.
        let mut in_r = Self::default();
        in_r.analyse(&problem.in_logic_if_possible(Logic::R), budget)?;
        if problem.is_below_r() && !in_r.sentence.is_empty() {
            self.sentence = format!("R has no proof of it either. {}", in_r.sentence);
        }
        self.near_miss = in_r.near_miss;
        for repair in in_r.repairs {
            let Ok(changed) = repair.problem.in_logic(problem.logic()) else { continue };
            if answer(&changed, Effort::Verdict, &budget.fraction(4)).verdict() == Verdict::Provable
            {
                self.repairs.push(Repair { problem: changed, ..repair });
            }
        }
        Ok(())
    }

    /// A row of the four values is the whole explanation in FDE.
    fn in_four_values(&mut self, problem: &Problem, budget: &Budget) -> Result<(), Stop> {
        const GLANCE: u64 = 20 * MILLISECOND;
        match answer(problem, Effort::Evidence, budget) {
            Answer::Unprovable(Refutation::Modelled(row)) => {
                self.sentence = sentence::of_four_values(problem, &row);
            }
            Answer::Unknown(undecided) => return Err(undecided.stop),
            _ => return Err(Stop::Refused),
        }
        // Only the JSON has the reason, which depends on R's verdict, so nobody is kept waiting for it.
        if let Ok(Some((found, _))) = reason(problem, &budget.turn(GLANCE)) {
            self.reason = Some(found);
        }
        Ok(())
    }

    fn holds_in_r(&mut self, problem: &Problem, budget: &Budget) {
        self.sentence = format!("It holds in R but {}.", not_in(problem, budget));
        if let Some(repair) = reordered(problem, budget) {
            self.sentence += sentence::ORDER_COUNTS;
            self.repairs.push(repair);
        }
        if let Some((lacking, repair)) = strengthened(problem, budget) {
            if problem.restriction().is_none() {
                let names = sentence::joined(
                    lacking.iter().map(|postulate| postulate.to_string()).collect(),
                );
                self.sentence +=
                    &format!(" A tableau for it uses {names}, which {} lacks.", problem.logic());
            }
            self.repairs.push(repair);
        }
    }

    fn try_reductio(&mut self, problem: &Problem, budget: &Budget) -> Result<(), Stop> {
        let if_none = std::mem::replace(&mut self.sentence, sentence::NOT_DIRECTLY.into());
        let judgement = Judgement::of(problem.sequent());
        let experiments =
            Experiments { question: OracleQuestion::new(problem, &judgement, budget)?, budget };
        let Some(witness) = experiments.with_weakening()? else {
            self.sentence = if_none;
            return Ok(());
        };
        self.sentence = sentence::NEEDS_REDUCTIO.into();
        let (lenient, witness) = experiments.fewest_idle(witness, &[])?;
        self.near_miss = Some(Arc::new(lenient.proof(&witness, problem, &judgement, budget)?));
        Ok(())
    }

    /// For a sequent of R or LR that has a proof once hypotheses may go unused.
    fn analyse(&mut self, problem: &Problem, budget: &Budget) -> Result<(), Stop> {
        let judgement = Judgement::of(problem.sequent());
        let experiments =
            Experiments { question: OracleQuestion::new(problem, &judgement, budget)?, budget };
        let formula = |&counter: &Counter| experiments.question.compiled.hypotheses[counter];

        let in_lr = experiments.core()?;
        let witness = experiments.with_weakening()?.ok_or(Stop::Refused)?;
        let (lenient, witness) = experiments.fewest_idle(witness, &in_lr)?;
        let near_miss = Arc::new(lenient.proof(&witness, problem, &judgement, budget)?);
        self.near_miss = Some(near_miss.clone());

        let core = if problem.distributes() {
            experiments.core_in_r(problem, &in_lr)?
        } else {
            Some(in_lr)
        };
        if let Some(core) = &core {
            self.core = core.iter().map(formula).collect();
            self.core.sort_by_key(|&hypothesis| problem.rank(hypothesis));
            // How many copies can be used is the oracle's word, which in R is not enough.
            let shortfall = match core[..] {
                [only] if !problem.distributes() && !witness.uneven.contains(&only) => {
                    experiments.shortfall(only)?
                }
                _ => None,
            };
            self.sentence = sentence::of_core(problem, &self.core, shortfall);
            self.blamed.clone_from(&self.core);
        }
        let mut candidates: Vec<_> = witness.uneven.iter().map(formula).collect();
        candidates.sort_by_key(|hypothesis| !self.core.contains(hypothesis));
        if let Some(explosion) = fork::explosion(&near_miss, budget)? {
            self.sentence = sentence::of_explosion(problem, &explosion);
            self.blamed = vec![explosion.case];
        } else if let Some(uneven) = fork::uneven(&near_miss, &candidates) {
            self.sentence = sentence::of_uneven(problem, &uneven);
            self.blamed = vec![uneven.hypothesis];
        }
        if let Some(repair) = conjoined(problem, budget)? {
            self.sentence += sentence::COMMAS_FUSE;
            self.repairs.push(repair);
        }
        if needs_distribution(problem, &budget.turn(200 * MILLISECOND)) {
            self.sentence = sentence::NEEDS_DISTRIBUTION.to_owned() + &self.sentence;
        }
        let idle: Vec<_> = witness.unpaid.iter().map(formula).collect();
        repairs(problem, &self.core, &idle, budget, &mut self.repairs)?;
        self.repairs.truncate(Self::MOST_REPAIRS);
        Ok(())
    }
}

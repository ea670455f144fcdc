//! Finds what stands in the way of a proof, by letting hypotheses off their duty to be used.

use crate::kernel::{Counter, Duty, Judgement, Machine};
use crate::prover::derivations::{Effort, OracleEvidence, OracleQuestion};
use crate::prover::oracle::Witness;
use crate::support::budget::{Budget, MILLISECOND, Stop};

use super::repair::excusing;
use crate::prover::decide::judge;
use crate::syntax::Problem;

/// The sequent assumes a hypothesis `assumed` times at the outset, and a proof can use `usable` of them.
#[derive(Clone, Copy, Debug)]
pub struct Shortfall {
    pub assumed: u64,
    pub usable: u64,
}

/// Experiments on one sequent's machine.
pub struct Experiments<'a> {
    pub question: OracleQuestion,
    pub budget: &'a Budget,
}

impl Experiments<'_> {
    fn owing(&self, owed: impl Fn(Counter) -> bool) -> Result<OracleEvidence, Stop> {
        self.question.excusing(owed, self.budget)?.decide(self.budget)
    }

    /// Lets counters off one at a time, and keeps those without which there would be a proof.
    pub fn core(&self) -> Result<Vec<Counter>, Stop> {
        let machine = &self.question.machine;
        let mut core: Vec<_> =
            machine.counters().filter(|&counter| machine.duties[counter] == Duty::Owed).collect();
        let mut kept = 0;
        let mut trial = core.clone();
        loop {
            match self.owing(|counter| trial.binary_search(&counter).is_ok())? {
                // The certificate shows that the counters it ignores can all be let off at once.
                OracleEvidence::Certificate(certificate) => {
                    core = trial
                        .into_iter()
                        .filter(|&counter| certificate.invariant().counted[counter])
                        .collect();
                }
                OracleEvidence::Witness(_) => kept += 1,
            }
            // Members that had to be kept have to stay in every smaller set, and they are the last ones.
            let Some(candidate) = core.len().checked_sub(kept + 1) else { return Ok(core) };
            trial = core.clone();
            trial.remove(candidate);
        }
    }

    /// A core in R, where each set that is kept needs a frame. LR's core is tried first: letting any of it off
    /// gives a proof in R too. `None` if some sequent on the way stays unknown.
    pub fn core_in_r(
        &self,
        problem: &Problem,
        in_lr: &[Counter],
    ) -> Result<Option<Vec<Counter>>, Stop> {
        const PATIENCE: u64 = 250 * MILLISECOND;
        let OracleQuestion { machine, compiled, .. } = &self.question;
        let mut core: Vec<_> =
            machine.counters().filter(|&counter| machine.duties[counter] == Duty::Owed).collect();
        let all = core.clone();
        let is_provable = |owed: &[Counter]| {
            let others = all.iter().filter(|counter| !owed.contains(counter));
            let lenient = excusing(
                problem,
                &others.map(|&counter| compiled.hypotheses[counter]).collect::<Vec<_>>(),
            );
            let judged = judge(
                &lenient,
                &Judgement::of(lenient.sequent()),
                Effort::Verdict,
                &self.budget.turn(PATIENCE),
            );
            judged.ok().map(|proof| proof.is_some())
        };
        if in_lr == all || is_provable(in_lr) == Some(false) {
            return Ok(Some(in_lr.into()));
        }
        for &candidate in &all {
            let rest: Vec<_> =
                core.iter().copied().filter(|&counter| counter != candidate).collect();
            match is_provable(&rest) {
                Some(true) => {}
                Some(false) => core = rest,
                None => return self.budget.check().map(|()| None),
            }
        }
        Ok(Some(core).filter(|core| !core.is_empty()))
    }

    /// `None` if the trouble lies with an assumption made inside the proof.
    pub fn shortfall(&self, counter: Counter) -> Result<Option<Shortfall>, Stop> {
        let lenient = self.question.excusing(|other| other == counter, self.budget)?;
        let outset =
            lenient.machine.rules.iter().position(|rule| rule.from == Machine::ROOT).unwrap_or(0);
        let Some(place) =
            lenient.machine.rules[outset].assumes.iter().position(|&(held, _)| held == counter)
        else {
            return Ok(None);
        };
        let assumed = lenient.machine.rules[outset].assumes[place].1;
        let provable_with = |amount: u64| -> Result<bool, Stop> {
            let mut machine = Machine::clone(&lenient.machine);
            let assumes = &mut machine.rules[outset].assumes;
            assumes[place].1 = amount;
            assumes.retain(|&mut (_, amount)| amount > 0);
            Ok(matches!(
                lenient.altered(machine, self.budget)?.decide(self.budget)?,
                OracleEvidence::Witness(_)
            ))
        };
        if !provable_with(1)? {
            return Ok(provable_with(0)?.then_some(Shortfall { assumed, usable: 0 }));
        }
        // From one copy on, contraction makes fewer copies no harder.
        let mut usable = 1;
        let mut too_many = assumed;
        while usable + 1 < too_many {
            let amount = u64::midpoint(usable, too_many);
            *(if provable_with(amount)? { &mut usable } else { &mut too_many }) = amount;
        }
        Ok(Some(Shortfall { assumed, usable }))
    }

    /// A witness in which every hypothesis may go unused, if there is one.
    pub fn with_weakening(&self) -> Result<Option<Witness>, Stop> {
        Ok(match self.owing(|_| false)? {
            OracleEvidence::Witness(witness) => Some(witness),
            OracleEvidence::Certificate(_) => None,
        })
    }

    /// Given such a witness, one whose idle hypotheses are a minimal set, and from the core where there is a choice.
    pub fn fewest_idle(
        &self,
        mut witness: Witness,
        core: &[Counter],
    ) -> Result<(OracleQuestion, Witness), Stop> {
        let mut excused: Vec<_> = witness.unpaid.iter().chain(core).copied().collect();
        excused.sort_by_key(|counter| (core.contains(counter), *counter));
        excused.dedup();
        for candidate in excused.clone() {
            if let OracleEvidence::Witness(better) =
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

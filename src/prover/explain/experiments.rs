//! Finds what stands in the way of a proof, by excusing hypotheses and asking the oracle again.
//!
//! The machine has a counter for each hypothesis. A counter is *owed* if every assumption of it has
//! to be used, and *excused* if not. The fewer are owed, the easier it is to have a run.
//!
//! For `a → b → a`, the search for a core comes down to this:
//!
//! ```text
//! owed   run?   so
//! a, b   no     the core lies among these
//! a      yes    b has to stay
//! b      no     a can go, and the core is b
//! ```

use super::rewrite::excusing;
use crate::kernel::{Counter, Duty, Judgement, Machine};
use crate::prover::decide::judge;
use crate::prover::derivations::{Effort, OracleEvidence, OracleQuestion};
use crate::prover::oracle::Witness;
use crate::support::budget::{Budget, MILLISECOND, Stop};
use crate::syntax::Problem;

/// The sequent assumes a hypothesis `assumed` times at the outset, and a proof can use `usable` of
/// them.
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
    /// The oracle's answer when only the counters that `owed` accepts are still owed.
    fn owing(&self, owed: impl Fn(Counter) -> bool) -> Result<OracleEvidence, Stop> {
        self.question.excusing(owed, self.budget)?.decide(self.budget)
    }

    /// The counters that the sequent itself owes, in order.
    fn all_owed(&self) -> Vec<Counter> {
        let machine = &self.question.machine;
        machine.counters().filter(|&counter| machine.duties[counter] == Duty::Owed).collect()
    }

    /// A core in LR. It excuses counters one at a time, from the last, and keeps those whose excuse
    /// would give a proof.
    pub fn core(&self) -> Result<Vec<Counter>, Stop> {
        let mut core = self.all_owed();
        // The last `kept` members of `core` are known to be needed, since excusing any of them gave
        // a proof. So they stay at the end of every smaller set.
        let mut kept = 0;
        let mut trial = core.clone();
        loop {
            match self.owing(|counter| trial.binary_search(&counter).is_ok())? {
                OracleEvidence::Certificate(certificate) => {
                    // The certificate shows that the counters it ignores can all be excused at
                    // once.
                    core = trial;
                    core.retain(|&counter| certificate.invariant().counted[counter]);
                }
                OracleEvidence::Witness(_) => kept += 1,
            }
            let Some(candidate) = core.len().checked_sub(kept + 1) else { return Ok(core) };
            trial = core.clone();
            trial.remove(candidate);
        }
    }

    /// A core in R, or `None` if it is empty or some sequent on the way stays unknown.
    pub fn core_in_r(
        &self,
        problem: &Problem,
        in_lr: &[Counter],
    ) -> Result<Option<Vec<Counter>>, Stop> {
        let all = self.all_owed();
        // To excuse any member of LR's core gives a proof in LR, and so in R. If R has no proof
        // while that core is owed, it is therefore a core in R too.
        if in_lr == all || self.is_provable_in_r(problem, in_lr) == Some(false) {
            return Ok(Some(in_lr.into()));
        }
        let mut core = all.clone();
        for candidate in all {
            let rest: Vec<_> =
                core.iter().copied().filter(|&counter| counter != candidate).collect();
            match self.is_provable_in_r(problem, &rest) {
                Some(true) => {}
                Some(false) => core = rest,
                None => {
                    self.budget.check()?;
                    return Ok(None);
                }
            }
        }
        Ok(if core.is_empty() { None } else { Some(core) })
    }

    /// Whether R has a proof when only these counters are owed, or `None` if that is not soon
    /// known. A refutation in R is a frame, so the excuses are written into the sequent itself.
    fn is_provable_in_r(&self, problem: &Problem, owed: &[Counter]) -> Option<bool> {
        const SHORT_WAIT: u64 = 250 * MILLISECOND;
        let others = self.all_owed().into_iter().filter(|counter| !owed.contains(counter));
        let excused: Vec<_> =
            others.map(|counter| self.question.compiled.hypotheses[counter]).collect();
        let lenient = excusing(problem, &excused);
        let goal = Judgement::of(lenient.sequent());
        let proof = judge(&lenient, &goal, Effort::Verdict, &self.budget.turn(SHORT_WAIT)).ok()?;
        Some(proof.is_some())
    }

    /// For the only member of a core, how many of the copies assumed at the outset a proof can use.
    /// `None` means that the trouble lies with an assumption made inside the proof.
    pub fn shortfall(&self, counter: Counter) -> Result<Option<Shortfall>, Stop> {
        let lenient = self.question.excusing(|other| other == counter, self.budget)?;
        // This rule makes the first assumptions. The experiments change how many copies it assumes.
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
            let evidence = lenient.altered(machine, self.budget)?.decide(self.budget)?;
            Ok(matches!(evidence, OracleEvidence::Witness(_)))
        };
        if !provable_with(1)? {
            return Ok(provable_with(0)?.then_some(Shortfall { assumed, usable: 0 }));
        }
        // From one copy on, contraction makes fewer copies no harder, so we can bisect.
        let mut usable = 1;
        let mut too_many = assumed;
        while usable + 1 < too_many {
            let amount = u64::midpoint(usable, too_many);
            if provable_with(amount)? {
                usable = amount;
            } else {
                too_many = amount;
            }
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

    /// Improves a witness from `with_weakening` until its idle hypotheses are a minimal set, taken
    /// from the core where there is a choice. Returns it with the question that excuses just those.
    pub fn fewest_idle(
        &self,
        mut witness: Witness,
        core: &[Counter],
    ) -> Result<(OracleQuestion, Witness), Stop> {
        let mut excused: Vec<_> = witness.unpaid.iter().chain(core).copied().collect();
        // Those that are tried last are the likeliest to stay excused, so the core comes last.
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

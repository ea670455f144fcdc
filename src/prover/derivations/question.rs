//! Asks the oracle about a sequent, and turns its answer into checked evidence.
//!
//! ```text
//! judgement ─new→ question ─decide─┬─ witness ─shorten, proof→ checked derivation
//!                                  └─ checked certificate
//! ```
//!
//! `prove` goes the whole way. The explanations take the steps one by one, since they alter the
//! machine in between. For example, `a → b → a` has a certificate. Once `excusing` lets `b` go
//! unused it has a witness, whose derivation drops `b` by an `idle` step.

use std::sync::Arc;

use super::follow;
use crate::kernel::{
    Certificate, Compiled, Counter, Distribution, Duty, Fact, Invariant, Judgement, Machine, Proof,
    Scopes, Standing,
};
use crate::prover::oracle::{FlowGraph, Oracle, OracleOutcome, Witness};
use crate::support::budget::{Budget, Stop};
use crate::syntax::Problem;

/// How much work a search puts into the form of its evidence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    /// Any checked evidence will do.
    Verdict,
    /// Someone will read the evidence, so it should be a shortest proof or a certificate, where
    /// those are to be had.
    Evidence,
}

/// What the oracle found for a machine, once replayed or checked.
pub enum OracleEvidence {
    /// The machine has a run.
    Witness(Witness),
    /// The machine has no run.
    Certificate(Certificate),
}

/// A machine that is ready for the oracle.
pub struct OracleQuestion {
    pub compiled: Arc<Compiled>,
    /// The compiled machine itself, or a copy that was altered for an experiment.
    pub machine: Arc<Machine>,
    /// The oracle's analysis of `machine`, with the scopes of its states.
    pub graph: FlowGraph,
}

impl OracleQuestion {
    /// The question whether LR proves a judgement over the problem's formulas.
    pub fn new(problem: &Problem, judgement: &Judgement, budget: &Budget) -> Result<Self, Stop> {
        Self::of(Compiled::within(problem, judgement, &Distribution::default(), budget)?, budget)
    }

    pub fn of(compiled: Compiled, budget: &Budget) -> Result<Self, Stop> {
        /// The work that is counted for compiling and analysing one rule.
        const WORK_PER_RULE: u64 = 50;
        budget.count_work(WORK_PER_RULE * compiled.machine().rules.len() as u64);
        let machine = compiled.machine().clone();
        let compiled = Arc::new(compiled);
        Ok(Self { graph: FlowGraph::new(&machine, budget)?, compiled, machine })
    }

    /// The question for a machine with the same states and rules, but other amounts in its rules,
    /// or other counters owed.
    pub fn altered(&self, machine: Machine, budget: &Budget) -> Result<Self, Stop> {
        Ok(Self {
            graph: FlowGraph::new(&machine, budget)?,
            compiled: self.compiled.clone(),
            machine: machine.into(),
        })
    }

    /// The same question, in which only the hypotheses that `owed` accepts still have to be used.
    pub fn excusing(&self, owed: impl Fn(Counter) -> bool, budget: &Budget) -> Result<Self, Stop> {
        let mut machine = Machine::clone(&self.machine);
        for counter in machine.counters() {
            if machine.duties[counter] == Duty::Owed && !owed(counter) {
                machine.duties[counter] = Duty::Excused;
            }
        }
        self.altered(machine, budget)
    }

    /// A new oracle, for a caller that gives it turns. Its outcome goes to `confirm`.
    pub fn oracle(&self) -> Oracle<'_> {
        Oracle::new(&self.machine, &self.graph)
    }

    /// Runs the oracle to its end, and confirms the outcome.
    pub fn decide(&self, budget: &Budget) -> Result<OracleEvidence, Stop> {
        // The oracle is dropped with this statement, so its memory is free again for the check.
        let outcome = self.oracle().decide(budget)?;
        self.confirm(outcome, budget)
    }

    /// Has the kernel check an invariant. A witness passes as it is, and is checked in `proof`.
    pub fn confirm(&self, outcome: OracleOutcome, budget: &Budget) -> Result<OracleEvidence, Stop> {
        confirm(outcome, &self.machine, &self.graph, budget)
    }

    /// A witness that is as short as a bounded effort can make it.
    pub fn shorten(&self, witness: Witness, budget: &Budget) -> Witness {
        Oracle::shorten(&self.machine, &self.graph, witness, budget)
    }

    /// The facts behind the verdict, by state: the invariant, or else the exact facts along a
    /// witness.
    pub fn facts(&self, budget: &Budget) -> Result<Invariant, Stop> {
        let machine = &self.machine;
        let witness = match self.decide(budget)? {
            OracleEvidence::Certificate(certificate) => return Ok(certificate.invariant().clone()),
            OracleEvidence::Witness(witness) => self.shorten(witness, budget),
        };
        let counted: Vec<_> = machine.duties.iter().map(|&duty| duty == Duty::Owed).collect();
        let mut facts = vec![Vec::new(); machine.states];
        for node in &witness.nodes {
            let needed = node.usage.iter().filter(|usage| usage.needed);
            let paid = node.usage.iter().filter(|usage| usage.count > 0 && counted[usage.counter]);
            let state = machine.rules[node.rule].from;
            facts[state].push(Fact {
                need: needed.map(|usage| usage.counter).collect(),
                count: paid.map(|usage| (usage.counter, usage.count)).collect(),
            });
        }
        Ok(Invariant { counted, facts })
    }

    /// The checked derivation behind a witness. It has `idle` steps only if some hypothesis is
    /// excused.
    pub fn proof(
        &self,
        witness: &Witness,
        problem: &Problem,
        judgement: &Judgement,
        budget: &Budget,
    ) -> Result<Proof, Stop> {
        let machine = &self.machine;
        let budget = budget.less(Scopes::bytes(machine));
        let derivation =
            follow::derive(problem.formulas(), &self.compiled, witness, judgement, &budget)?;
        // Under a focus the derivation may conclude other hypotheses than were asked. That will do
        // if contractions and weakenings before the focus could make up the difference.
        let found = derivation.conclusion().clone();
        let gained = found.context.minus(&judgement.context);
        let lost = judgement.context.minus(&found.context);
        let adjusted_before_focus = judgement.focus.is_some()
            && gained.iter().all(|copy| judgement.context.contains(copy))
            && lost.iter().all(|dropped| problem.formulas()[dropped].is_bang());
        let conclusion =
            if adjusted_before_focus { judgement.under(found.context) } else { judgement.clone() };
        let proof = Proof::check(derivation, &conclusion, problem, &budget)?;
        match proof.standing() {
            Standing::Complete => Ok(proof),
            Standing::NearMiss if machine.duties.contains(&Duty::Excused) => Ok(proof),
            _ => Err(Stop::Refused),
        }
    }
}

/// Like `OracleQuestion::confirm`, for any machine.
pub(super) fn confirm(
    outcome: OracleOutcome,
    machine: &Arc<Machine>,
    scopes: &Scopes,
    budget: &Budget,
) -> Result<OracleEvidence, Stop> {
    match outcome {
        OracleOutcome::Witness(witness) => Ok(OracleEvidence::Witness(witness)),
        OracleOutcome::Invariant(invariant) => {
            // A rejection becomes a bare `Stop`, so its message needs no names.
            let certificate =
                Certificate::check(invariant, machine, scopes, budget, |_| String::new())?;
            Ok(OracleEvidence::Certificate(certificate))
        }
    }
}

/// A checked proof of a judgement met inside a proof of `problem`, or `None` if LR has none.
pub fn prove(
    problem: &Problem,
    judgement: &Judgement,
    effort: Effort,
    budget: &Budget,
) -> Result<Option<Proof>, Stop> {
    let question = OracleQuestion::new(problem, judgement, budget)?;
    let OracleEvidence::Witness(witness) = question.decide(budget)? else { return Ok(None) };
    let witness =
        if effort == Effort::Evidence { question.shorten(witness, budget) } else { witness };
    question.proof(&witness, problem, judgement, budget).map(Some)
}

//! From a sequent to checked evidence, for or against.

use std::sync::Arc;

use super::follow;
use crate::kernel::{
    Certificate, Compiled, Counter, Distribution, Duty, Fact, Invariant, Judgement, Machine, Proof,
    Scopes, Standing,
};
use crate::prover::oracle::{FlowGraph, Oracle, OracleOutcome, Witness};
use crate::support::budget::{Budget, Stop};
use crate::syntax::Problem;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    /// Any checked evidence will do.
    Verdict,
    /// Someone will read it: a shortest proof or a certificate, where those are to be had.
    Evidence,
}

/// What the oracle found for a machine, once replayed or checked.
pub enum OracleEvidence {
    Witness(Witness),
    Certificate(Certificate),
}

/// A machine that is ready for the oracle.
pub struct OracleQuestion {
    pub compiled: Arc<Compiled>,
    /// The compiled machine itself, or a copy that was altered for an experiment.
    pub machine: Arc<Machine>,
    pub graph: FlowGraph,
}

impl OracleQuestion {
    pub fn new(problem: &Problem, judgement: &Judgement, budget: &Budget) -> Result<Self, Stop> {
        Self::of(Compiled::within(problem, judgement, &Distribution::default(), budget)?, budget)
    }

    pub fn of(compiled: Compiled, budget: &Budget) -> Result<Self, Stop> {
        budget.count_work(50 * compiled.machine().rules.len() as u64);
        let machine = compiled.machine().clone();
        let compiled = Arc::new(compiled);
        Ok(Self { graph: FlowGraph::new(&machine, budget)?, compiled, machine })
    }

    /// The same states and rules, with other duties or amounts.
    pub fn altered(&self, machine: Machine, budget: &Budget) -> Result<Self, Stop> {
        Ok(Self {
            graph: FlowGraph::new(&machine, budget)?,
            compiled: self.compiled.clone(),
            machine: machine.into(),
        })
    }

    /// The same question, with every hypothesis let off its duty to be used unless it is `owed`.
    pub fn excusing(&self, owed: impl Fn(Counter) -> bool, budget: &Budget) -> Result<Self, Stop> {
        let mut machine = Machine::clone(&self.machine);
        for counter in machine.counters() {
            if machine.duties[counter] == Duty::Owed && !owed(counter) {
                machine.duties[counter] = Duty::Excused;
            }
        }
        self.altered(machine, budget)
    }

    pub fn oracle(&self) -> Oracle<'_> {
        Oracle::new(&self.machine, &self.graph)
    }

    pub fn decide(&self, budget: &Budget) -> Result<OracleEvidence, Stop> {
        // Bound first, so that the oracle's memory is free again before the check.
        let outcome = self.oracle().decide(budget)?;
        self.confirm(outcome, budget)
    }

    pub fn confirm(&self, outcome: OracleOutcome, budget: &Budget) -> Result<OracleEvidence, Stop> {
        confirm(outcome, &self.machine, &self.graph, budget)
    }

    pub fn shorten(&self, witness: Witness, budget: &Budget) -> Witness {
        Oracle::shorten(&self.machine, &self.graph, witness, budget)
    }

    /// The facts behind the verdict, by state: the invariant, or else the exact facts along a witness.
    pub fn facts(&self, budget: &Budget) -> Result<Invariant, Stop> {
        let machine = &self.machine;
        let witness = match self.decide(budget)? {
            OracleEvidence::Certificate(certificate) => return Ok(certificate.invariant().clone()),
            OracleEvidence::Witness(witness) => self.shorten(witness, budget),
        };
        let counted: Vec<_> = machine.duties.iter().map(|&duty| duty == Duty::Owed).collect();
        let mut facts = vec![Vec::new(); machine.states];
        for node in &witness.nodes {
            let need =
                node.usage.iter().filter(|usage| usage.needed).map(|usage| usage.counter).collect();
            let paying =
                node.usage.iter().filter(|usage| usage.count > 0 && counted[usage.counter]);
            facts[machine.rules[node.rule].from]
                .push(Fact { need, count: paying.map(|u| (u.counter, u.count)).collect() });
        }
        Ok(Invariant { counted, facts })
    }

    /// The checked derivation behind a witness. It has `idle` steps only if some hypothesis is excused.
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

pub(super) fn confirm(
    outcome: OracleOutcome,
    machine: &Arc<Machine>,
    scopes: &Scopes,
    budget: &Budget,
) -> Result<OracleEvidence, Stop> {
    Ok(match outcome {
        OracleOutcome::Witness(witness) => OracleEvidence::Witness(witness),
        OracleOutcome::Invariant(invariant) => OracleEvidence::Certificate(Certificate::check(
            invariant,
            machine,
            scopes,
            budget,
            |_| String::new(),
        )?),
    })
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

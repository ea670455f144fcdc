//! A derivation read as a run of B_F and of B‡, replayed against the machine's own rules.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{PaperMachine, PaperRule, PaperState};
use crate::kernel::{Context, Derivation, Judgement, Rule, StepId};
use crate::support::budget::{Budget, Stop};
use crate::syntax::{Formula, FormulaId};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Configuration {
    pub state: PaperState,
    /// The set of `!` hypotheses, which is part of the state.
    pub stored: Context,
    pub counters: Context,
}

impl Configuration {
    /// A state may forget `!` hypotheses at any time.
    fn meets(&self, premise: &Self) -> bool {
        (self.state, &self.counters) == (premise.state, &premise.counters)
            && premise.stored.minus(&self.stored).is_empty()
    }
}

/// Whether a rule of the machine can be the first for a step with this rule and formula.
fn starts(step: Rule, principal: FormulaId, hop: &PaperRule) -> bool {
    let to_leaf = hop.targets()[0] == PaperState::Leaf;
    match step {
        Rule::Atomic | Rule::Identity => hop.taken().is_some() && to_leaf,
        Rule::ImpLeft
        | Rule::FusionLeft
        | Rule::TruthLeft
        | Rule::AndLeft
        | Rule::OrLeft
        | Rule::ZeroLeft => hop.taken() == Some(principal) && !to_leaf,
        Rule::Derelict => matches!(hop, PaperRule::Fetch { bang, .. } if *bang == principal),
        _ => hop.taken().is_none() && !matches!(hop, PaperRule::Fetch { .. }),
    }
}

/// What the machine does for one step of a derivation.
#[derive(Clone, Debug)]
pub enum Motion {
    /// The rules fired, through any intermediate states.
    Hops(Vec<PaperRule>),
    Expansion(FormulaId),
    /// The step changes neither the state nor a counter, or only forgets a `!` hypothesis.
    Still,
    /// The machine cannot follow: the step is open, idle, a cut or distribution.
    Stuck,
}

/// A vector of B‡. Its counts saturate.
pub type Cover = Arc<[(FormulaId, u64)]>;

impl PaperMachine {
    pub fn configuration(&self, judgement: &Judgement) -> Configuration {
        let state = PaperState::Goal(judgement.goal);
        self.gain(
            Configuration { state, stored: Context::default(), counters: Context::default() },
            judgement.hypotheses().iter(),
        )
    }

    /// Fires the rules that match a step, and accepts them only if they lead to the step's premises.
    pub fn motion(&self, derivation: &Derivation, step: StepId) -> Motion {
        let principal = derivation.principal(step, self.formulas());
        let here = self.configuration(&derivation[step].conclusion);
        let premises: Vec<_> =
            derivation.premises(step).map(|premise| self.configuration(premise)).collect();
        let (motion, reached) = match derivation[step].rule {
            Rule::Open | Rule::Idle | Rule::Cut | Rule::DistLeft | Rule::DistRight => {
                return Motion::Stuck;
            }
            Rule::Contract if here.counters.contains(principal) => {
                (Motion::Expansion(principal), self.gain(here, [principal].into_iter()))
            }
            Rule::Focus | Rule::Release | Rule::Contract | Rule::Weaken => (Motion::Still, here),
            rule => {
                let mut first_hops =
                    self.rules(here.state).into_iter().filter(|hop| starts(rule, principal, hop));
                let hops = first_hops.find_map(|hop| self.fire(hop, &here, &premises));
                return hops.map_or(Motion::Stuck, Motion::Hops);
            }
        };
        if matches!(&premises[..], [premise] if reached.meets(premise)) {
            motion
        } else {
            Motion::Stuck
        }
    }

    /// The rule and those that follow it through intermediate states, if they lead to exactly the premises.
    fn fire(
        &self,
        rule: PaperRule,
        here: &Configuration,
        premises: &[Configuration],
    ) -> Option<Vec<PaperRule>> {
        let less = |spent: &Context| {
            spent.minus(&here.counters).is_empty().then(|| here.counters.minus(spent))
        };
        let vectors = match rule {
            PaperRule::Split(..) => {
                vec![premises.first()?.counters.clone(), less(&premises.first()?.counters)?]
            }
            PaperRule::Fork(..) => vec![here.counters.clone(); 2],
            PaperRule::Fetch { bang, .. } if !here.stored.contains(bang) => return None,
            PaperRule::ZeroTest(_) if !here.counters.is_empty() => return None,
            _ => vec![less(&rule.taken().into_iter().collect())?],
        };
        let mut hops = vec![rule.clone()];
        let branches = vectors.len();
        for (side, (state, counters)) in rule.targets().into_iter().zip(vectors).enumerate() {
            let there = Configuration { state, stored: here.stored.clone(), counters };
            let there = self.gain(there, rule.added().iter().copied());
            let wanted = if branches == 1 { premises } else { premises.get(side..=side)? };
            let arrives = match state {
                PaperState::Goal(_) => matches!(wanted, [premise] if there.meets(premise)),
                PaperState::Leaf => wanted.is_empty() && there.counters.is_empty(),
                PaperState::Drain => wanted.is_empty(),
                PaperState::Using { .. } | PaperState::Gaining { .. } => {
                    hops.extend(
                        self.rules(state)
                            .into_iter()
                            .find_map(|next| self.fire(next, &there, wanted))?,
                    );
                    true
                }
            };
            if !arrives {
                return None;
            }
        }
        Some(hops)
    }

    fn gain(&self, to: Configuration, formulas: impl Iterator<Item = FormulaId>) -> Configuration {
        let (stored, counted): (Vec<_>, Vec<_>) =
            formulas.partition(|&formula| self.formulas()[formula].is_bang());
        let stored: Context = to.stored.iter().chain(stored).collect();
        Configuration {
            state: to.state,
            stored: stored.distinct().collect(),
            counters: to.counters.iter().chain(counted).collect(),
        }
    }

    /// The vector of the B‡ run at each step of a finished proof: the same rules with no expansion, summed
    /// from the leaves. Every increment must find its unit there. With additives there is no such run.
    pub fn covering_run(&self, proof: &Derivation, budget: &Budget) -> Result<Vec<Cover>, Stop> {
        let mut covers: Vec<Cover> = Vec::with_capacity(proof.steps.len());
        let mut bytes = 0;
        for step in proof.ids() {
            budget.afford(bytes)?;
            let hops = match (self.motion(proof, step), &proof[step].premises[..]) {
                (Motion::Hops(hops), _) => hops,
                (Motion::Still | Motion::Expansion(_), &[premise]) => {
                    covers.push(covers[premise].clone());
                    continue;
                }
                _ => return Err(Stop::Refused),
            };
            let mut sums: BTreeMap<FormulaId, u64> = BTreeMap::new();
            let mut add = |formula, more: u64| {
                let sum = sums.entry(formula).or_default();
                *sum = sum.saturating_add(more);
            };
            let from_premises =
                proof[step].premises.iter().flat_map(|&premise| covers[premise].iter());
            for &(formula, count) in from_premises {
                add(formula, count);
            }
            for taken in hops.iter().filter_map(PaperRule::taken) {
                add(taken, 1);
            }
            for &added in hops.iter().flat_map(PaperRule::added) {
                match (self.formulas()[added], sums.get_mut(&added)) {
                    (Formula::Bang(_), _) | (_, Some(&mut u64::MAX)) => {}
                    (_, Some(sum @ 1..)) => *sum -= 1,
                    _ => return Err(Stop::Refused),
                }
            }
            sums.retain(|_, sum| *sum > 0 && proof[step].rule != Rule::Promote);
            bytes += 32 + 16 * sums.len();
            covers.push(sums.into_iter().collect());
        }
        Ok(covers)
    }

    /// The set `s` of B‡ at the end of a path from the root: the counters incremented on the way.
    pub fn scope(&self, proof: &Derivation, path: &[StepId]) -> Context {
        let mut scope: Vec<_> = proof.conclusion().context.distinct().collect();
        for pair in path.windows(2) {
            let below = &proof[pair[0]];
            let above = &proof[pair[1]].conclusion;
            let principal = |step| self.formulas()[proof.principal(step, self.formulas())];
            match (below.rule, self.formulas()[below.conclusion.goal]) {
                (Rule::Promote, _) => scope.clear(),
                (Rule::ImpRight, Formula::Implies(antecedent, _)) => scope.push(antecedent),
                (Rule::Reductio, _) => scope
                    .extend(self.problem.denial(below.conclusion.goal).map(|(denial, _)| denial)),
                (Rule::FusionLeft, _) => scope.extend(principal(pair[0]).parts()),
                (Rule::ImpLeft | Rule::Derelict, _) => scope.extend(above.focus),
                _ => {}
            }
        }
        let counted: Context =
            scope.into_iter().filter(|&formula| !self.formulas()[formula].is_bang()).collect();
        counted.distinct().collect()
    }
}

//! Reads a derivation as a run of the machines B_F and B‡, for the views that show the machine.
//!
//! Each sequent is a *configuration* of B_F: its goal is the state, and its hypotheses fill the
//! counters. For each step, this looks for rules of the machine that lead from the conclusion to
//! exactly the premises. One such rule is a *hop*. For example, `→L` on `a, a → b ⊢ b` takes three
//! hops: take `a → b`, split, and add `b` in the right branch.
//!
//! B_F follows a contraction by an *expansion*, which copies a unit of a counter. B‡ makes the same
//! hops but no expansions, so it needs its copies from the start. In the proof of
//! `(a -> a -> b) -> a -> b`, which copies `a` once, B‡ starts with one `a` at the root.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{PaperMachine, PaperRule, PaperState};
use crate::kernel::{Context, Derivation, Judgement, Rule, StepId};
use crate::support::budget::{Budget, Stop};
use crate::syntax::{Formula, FormulaId};

/// A state of B_F with the contents of its counters.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Configuration {
    pub state: PaperState,
    /// The set of `!` hypotheses, which is part of the state.
    pub stored: Context,
    /// The other hypotheses, each as often as its counter holds it.
    pub counters: Context,
}

impl Configuration {
    /// Whether this is the configuration of `premise`, except for `!` hypotheses that the premise
    /// lacks. The machine may forget those at any time.
    fn meets(&self, premise: &Self) -> bool {
        self.state == premise.state
            && self.counters == premise.counters
            && premise.stored.minus(&self.stored).is_empty()
    }
}

/// Whether `hop` can be the first hop of a step with this rule. `principal` is the formula that the
/// rule works on.
fn can_start(step: Rule, principal: FormulaId, hop: &PaperRule) -> bool {
    // `taken` is the hypothesis whose counter a hop decrements, if any. A `Fetch` uses a stored `!`
    // hypothesis.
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
        // The right rules touch no hypothesis.
        _ => hop.taken().is_none() && !matches!(hop, PaperRule::Fetch { .. }),
    }
}

/// What the machine does for one step of a derivation.
#[derive(Clone, Debug)]
pub enum Motion {
    /// The machine fires these rules, passing through any intermediate states.
    Hops(Vec<PaperRule>),
    /// The machine copies a unit of this counter.
    Expansion(FormulaId),
    /// The step changes neither the state nor a counter, or only forgets a `!` hypothesis.
    Still,
    /// The machine cannot follow: the step is open, idle, a cut or distribution.
    Stuck,
}

/// A vector of B‡: the count of each formula, sorted by formula and without zeros. A count that
/// reaches `u64::MAX` stays there.
pub type CoveringVector = Arc<[(FormulaId, u64)]>;

impl PaperMachine {
    /// Returns the configuration that stands for a sequent.
    pub fn configuration(&self, judgement: &Judgement) -> Configuration {
        let empty = Configuration {
            state: PaperState::Goal(judgement.goal),
            stored: Context::default(),
            counters: Context::default(),
        };
        self.with_added(empty, judgement.hypotheses().iter())
    }

    /// Returns what the machine does for a step. It is `Stuck` unless that leads to the premises.
    pub fn motion(&self, derivation: &Derivation, step: StepId) -> Motion {
        let principal = derivation.principal(step, self.formulas());
        let here = self.configuration(&derivation[step].conclusion);
        let premises: Vec<_> =
            derivation.premises(step).map(|premise| self.configuration(premise)).collect();
        // This gives the motion if the step has one premise and `reached` meets it, and else
        // `Stuck`.
        let if_it_reaches = |reached: &Configuration, motion| match &premises[..] {
            [premise] if reached.meets(premise) => motion,
            _ => Motion::Stuck,
        };
        match derivation[step].rule {
            Rule::Open | Rule::Idle | Rule::Cut | Rule::DistLeft | Rule::DistRight => Motion::Stuck,
            Rule::Contract if here.counters.contains(principal) => {
                let expanded = self.with_added(here, std::iter::once(principal));
                if_it_reaches(&expanded, Motion::Expansion(principal))
            }
            // A contraction here is one of a stored hypothesis, which is in a set.
            Rule::Focus | Rule::Release | Rule::Contract | Rule::Weaken => {
                if_it_reaches(&here, Motion::Still)
            }
            rule => {
                for hop in self.rules(here.state) {
                    if can_start(rule, principal, &hop)
                        && let Some(hops) = self.fire(hop, &here, &premises)
                    {
                        return Motion::Hops(hops);
                    }
                }
                Motion::Stuck
            }
        }
    }

    /// Returns `rule` and the rules that follow it through intermediate states, if they lead from
    /// `here` to exactly the premises.
    fn fire(
        &self,
        rule: PaperRule,
        here: &Configuration,
        premises: &[Configuration],
    ) -> Option<Vec<PaperRule>> {
        let vectors = vectors_of_branches(&rule, here, premises)?;
        let is_unary = vectors.len() == 1;
        let mut hops = vec![rule.clone()];
        for (side, (state, counters)) in rule.targets().into_iter().zip(vectors).enumerate() {
            let there = Configuration { state, stored: here.stored.clone(), counters };
            let there = self.with_added(there, rule.added().iter().copied());
            // A branch of a split or a fork has to reach its own premise. A unary hop has to reach
            // all of them, since a later hop may branch.
            let wanted = if is_unary { premises } else { premises.get(side..=side)? };
            hops.extend(self.hops_to(&there, wanted)?);
        }
        Some(hops)
    }

    /// Returns the hops that remain from `here` to the premises, or `None` if no hops lead there.
    /// Only at an intermediate state do any remain.
    fn hops_to(&self, here: &Configuration, premises: &[Configuration]) -> Option<Vec<PaperRule>> {
        let has_arrived = match here.state {
            PaperState::Goal(_) => matches!(premises, [premise] if here.meets(premise)),
            PaperState::Leaf => premises.is_empty() && here.counters.is_empty(),
            // The drain uses up whatever is left on the counters.
            PaperState::Drain => premises.is_empty(),
            // These two are the intermediate states, from which some rule has to go on.
            PaperState::Using { .. } | PaperState::Gaining { .. } => {
                let mut rules = self.rules(here.state).into_iter();
                return rules.find_map(|next| self.fire(next, here, premises));
            }
        };
        has_arrived.then(Vec::new)
    }

    /// Stores the `!` formulas among `formulas`, and puts the others on their counters.
    fn with_added(
        &self,
        before: Configuration,
        formulas: impl Iterator<Item = FormulaId>,
    ) -> Configuration {
        let (stored, counted): (Vec<_>, Vec<_>) =
            formulas.partition(|&formula| self.formulas()[formula].is_bang());
        let stored: Context = before.stored.iter().chain(stored).collect();
        Configuration {
            state: before.state,
            stored: stored.distinct().collect(),
            counters: before.counters.iter().chain(counted).collect(),
        }
    }

    /// Returns the vector of B‡ at each step of a finished proof. These are summed from the leaves,
    /// over the same hops but with no expansion. With additives there is no such run.
    pub fn covering_run(
        &self,
        proof: &Derivation,
        budget: &Budget,
    ) -> Result<Vec<CoveringVector>, Stop> {
        let mut vectors: Vec<CoveringVector> = Vec::with_capacity(proof.steps.len());
        let mut bytes = 0;
        for step in proof.ids() {
            budget.afford(bytes)?;
            let premises = &proof[step].premises[..];
            // Premises come before their conclusions, so their vectors are known by now. A step
            // that the machine cannot follow has no place in a finished proof.
            let vector = match (self.motion(proof, step), premises) {
                (Motion::Still | Motion::Expansion(_), &[premise]) => vectors[premise].clone(),
                (Motion::Hops(hops), _) => {
                    let after = premises.iter().flat_map(|&premise| vectors[premise].iter());
                    let mut before = self.vector_before(&hops, after.copied())?;
                    // Promotion, the rule that proves `!A`, is a zero test.
                    if proof[step].rule == Rule::Promote {
                        before.clear();
                    }
                    bytes += 32 + 16 * before.len();
                    before.into_iter().collect()
                }
                _ => return Err(Stop::Refused),
            };
            vectors.push(vector);
        }
        Ok(vectors)
    }

    /// Undoes `hops` on the sum of the entries `after`: it puts back what they took, and removes
    /// what they added. Each increment must find its unit there.
    fn vector_before(
        &self,
        hops: &[PaperRule],
        after: impl Iterator<Item = (FormulaId, u64)>,
    ) -> Result<BTreeMap<FormulaId, u64>, Stop> {
        let mut counts: BTreeMap<FormulaId, u64> = BTreeMap::new();
        let taken = hops.iter().filter_map(PaperRule::taken).map(|formula| (formula, 1));
        for (formula, more) in after.chain(taken) {
            let count = counts.entry(formula).or_default();
            *count = count.saturating_add(more);
        }
        for &added in hops.iter().flat_map(PaperRule::added) {
            if self.formulas()[added].is_bang() {
                continue;
            }
            let count = counts.get_mut(&added).ok_or(Stop::Refused)?;
            if *count != u64::MAX {
                *count = count.checked_sub(1).ok_or(Stop::Refused)?;
            }
        }
        counts.retain(|_, count| *count > 0);
        Ok(counts)
    }

    /// Returns the set s of B‡ at the end of a path from the root: the counters that have been
    /// incremented on the way, since the last zero test.
    pub fn scope(&self, proof: &Derivation, path: &[StepId]) -> Context {
        let formulas = self.formulas();
        let mut scope: Vec<_> = proof.conclusion().context.distinct().collect();
        for (&step, &premise) in path.iter().zip(path.iter().skip(1)) {
            let goal = proof[step].conclusion.goal;
            match proof[step].rule {
                Rule::Promote => scope.clear(),
                Rule::ImpRight => {
                    if let Formula::Implies(antecedent, _) = formulas[goal] {
                        scope.push(antecedent);
                    }
                }
                Rule::Reductio => scope.extend(self.problem.denial(goal).map(|(denial, _)| denial)),
                Rule::FusionLeft => scope.extend(formulas[proof.principal(step, formulas)].parts()),
                // What these rules add is in focus in their premise.
                Rule::ImpLeft | Rule::Derelict => scope.extend(proof[premise].conclusion.focus),
                _ => {}
            }
        }
        let counted: Context =
            scope.into_iter().filter(|&formula| !formulas[formula].is_bang()).collect();
        counted.distinct().collect()
    }
}

/// Returns what each branch of a rule has on its counters, before the rule adds anything. It is
/// `None` if the rule cannot fire. A split gives its left branch what the first premise has.
fn vectors_of_branches(
    rule: &PaperRule,
    here: &Configuration,
    premises: &[Configuration],
) -> Option<Vec<Context>> {
    // This gives the counters less `spent`, or `None` if they do not hold all of it.
    let without = |spent: &Context| {
        let has_enough = spent.minus(&here.counters).is_empty();
        has_enough.then(|| here.counters.minus(spent))
    };
    match *rule {
        PaperRule::Split(..) => {
            let left = &premises.first()?.counters;
            Some(vec![left.clone(), without(left)?])
        }
        PaperRule::Fork(..) => Some(vec![here.counters.clone(); 2]),
        PaperRule::Fetch { bang, .. } if !here.stored.contains(bang) => None,
        PaperRule::ZeroTest(_) if !here.counters.is_empty() => None,
        PaperRule::Shift { .. } | PaperRule::Fetch { .. } | PaperRule::ZeroTest(_) => {
            Some(vec![without(&rule.taken().into_iter().collect())?])
        }
    }
}

//! The paper's lower bound: from coverability to comprehensive reachability, and from there to a formula.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Unbuildable;
use crate::kernel::{StateId, System, SystemRule};
use crate::syntax::{FormulaId, Formulas, MAX_CONNECTIVES, Negation, Problem, Sequent};

/// Where a rule of a constructed system comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EncodingSource {
    /// It is this rule of the user's system, or the first link of its chain.
    Rule(usize),
    /// A later link of a chain, or an increase.
    Filler,
    /// The root rule that enters the user's root state.
    Entry,
    /// Any other root rule.
    Scaffold,
}

/// A constructed system, with the source of each rule.
#[derive(Clone, Debug)]
pub struct Staged {
    pub system: System,
    pub sources: Vec<EncodingSource>,
}

impl Staged {
    /// Unrolls each vector into a chain of unit rules. That keeps the answer to all three problems.
    pub fn ordinary(original: &System) -> Result<Self, Unbuildable> {
        original
            .without_forks("the paper's lower bound, with its ordinary system and its encoding,")?;
        let mut system = System { rules: Vec::new(), ..original.clone() };
        let mut sources = Vec::new();
        let mut spare = None;
        for (index, rule) in original.rules.iter().enumerate() {
            let units: u128 =
                rule.vector().iter().map(|(_, amount)| u128::from(amount.unsigned_abs())).sum();
            system.within_limits(units.max(2), "the ordinary system")?;
            sources.push(EncodingSource::Rule(index));
            let SystemRule::Unary { from, vector, to } = rule else {
                system.rules.push(rule.clone());
                continue;
            };
            let links = vector.iter().flat_map(|&(c, n)| {
                std::iter::repeat_n((c, n.signum()), n.unsigned_abs() as usize)
            });
            let mut links: Vec<_> = links.collect();
            if links.is_empty() {
                // On a counter of the system, an expansion between the two links would leak a unit.
                let spare = *spare.get_or_insert_with(|| system.add_counter("zero"));
                links = vec![(spare, 1), (spare, -1)];
            }
            let mut here = *from;
            for (&link, place) in links.iter().zip(1..) {
                let next = if place == links.len() {
                    *to
                } else {
                    system.add_state(format!("r{}_{place}", index + 1))
                };
                system.add_unary(std::mem::replace(&mut here, next), [link], next);
            }
            sources.resize(system.rules.len(), EncodingSource::Filler);
        }
        Ok(Self { system, sources })
    }

    /// Lets every state increase every counter: reachable iff the system was coverable.
    pub fn increasing(self) -> Result<Self, Unbuildable> {
        let Self { mut system, mut sources } = self;
        system.within_limits(
            system.states.len() as u128 * system.counters.len() as u128,
            "the system with increases",
        )?;
        let known: FxHashSet<_> = system.rules.iter().cloned().collect();
        for state in system.state_ids() {
            let increases = system.counter_ids().map(|c| SystemRule::Unary {
                from: state,
                vector: vec![(c, 1)],
                to: state,
            });
            system.rules.extend(increases.filter(|increase| !known.contains(increase)));
        }
        sources.resize(system.rules.len(), EncodingSource::Filler);
        Ok(Self { system, sources })
    }

    /// Adds a hub from which each rule can be fired once to no effect, so that a run can use them all.
    pub fn comprehensive(self) -> Result<Self, Unbuildable> {
        let Self { mut system, mut sources } = self;
        let [start, hub] = ["start", "hub"].map(|name| system.add_state(name));
        let exit = system.add_counter("exit");
        let rules = system.rules.clone();
        system.add_unary(hub, [(exit, -1)], system.root);
        sources.push(EncodingSource::Entry);
        system.add_unary(start, [(exit, 1)], hub);
        system.root = start;
        for (rule, number) in rules.iter().zip(1..) {
            system.within_limits(4, "the comprehensive system")?;
            let tag = system.add_counter(format!("rule{number}"));
            let via = system.add_state(format!("via{number}"));
            let mut add = |from: StateId, entry, to: StateId| system.add_unary(from, [entry], to);
            match (rule, rule.vector().first()) {
                (&SystemRule::Unary { from, to, .. }, Some(&(counter, 1))) => {
                    add(hub, (tag, 1), from);
                    add(to, (counter, -1), via);
                    add(via, (tag, -1), hub);
                }
                (_, taken) => {
                    add(hub, (tag, 1), via);
                    add(via, (taken.map_or(tag, |&(counter, _)| counter), 1), rule.from());
                    let mut targets: Vec<_> = rule.targets().collect();
                    targets.dedup();
                    for target in targets {
                        add(target, (tag, -1), hub);
                    }
                }
            }
        }
        sources.resize(system.rules.len(), EncodingSource::Scaffold);
        Ok(Self { system, sources })
    }
}

/// A formula of R→ that is provable iff `staged` is comprehensively reachable.
#[derive(Clone, Debug)]
pub struct Encoding {
    pub staged: Staged,
    pub problem: Problem,
    /// The atom of each state and of each counter, and the rule that each hypothesis encodes.
    pub(super) states: Vec<FormulaId>,
    pub(super) counters: Vec<FormulaId>,
    pub(super) rules: FxHashMap<FormulaId, usize>,
}

impl Encoding {
    /// Provable iff the system is coverable.
    pub fn of_coverability(system: &System) -> Result<Self, Unbuildable> {
        Self::new(Staged::ordinary(system)?.increasing()?.comprehensive()?)
    }

    /// Provable iff the system is comprehensively reachable.
    pub fn as_is(system: &System) -> Result<Self, Unbuildable> {
        Self::new(Staged::ordinary(system)?)
    }

    fn new(staged: Staged) -> Result<Self, Unbuildable> {
        let system = &staged.system;
        if 3 * system.rules.len() >= MAX_CONNECTIVES {
            return Err(Unbuildable::FormulaTooLarge);
        }
        // The prefixes keep states and counters apart from each other, and from t, f and bot.
        let mut formulas = Formulas::default();
        let states: Vec<_> =
            system.states.iter().map(|name| formulas.atom(&format!("q_{name}"))).collect();
        let counters: Vec<_> =
            system.counters.iter().map(|name| formulas.atom(&format!("e_{name}"))).collect();
        let mut encode = |rule: &SystemRule| {
            let from = states[rule.from()];
            let targets = rule.targets().map(|to| states[to]).collect::<Vec<_>>();
            let antecedents = match rule.vector().first() {
                Some(&(counter, 1)) => vec![formulas.implies(counters[counter], targets[0])],
                Some(&(counter, _)) => vec![targets[0], counters[counter]],
                None => targets,
            };
            antecedents
                .into_iter()
                .rfold(from, |rest, antecedent| formulas.implies(antecedent, rest))
        };
        let encoded: Vec<_> = system.rules.iter().map(&mut encode).collect();
        let antecedents = [states[system.leaf]].into_iter().chain(encoded.iter().copied());
        let goal = antecedents
            .rfold(states[system.root], |rest, antecedent| formulas.implies(antecedent, rest));
        let problem =
            Problem::new(formulas, Sequent { hypotheses: Vec::new(), goal }, Negation::default());
        Ok(Self {
            staged,
            problem,
            states,
            counters,
            rules: encoded.into_iter().zip(0..).collect(),
        })
    }
}

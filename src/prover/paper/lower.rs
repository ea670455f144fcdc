//! The paper's lower bound: it turns a system into a formula that is provable iff it is coverable.
//!
//! A system is *coverable* if it has a deduction tree with some vector at the root and zero at
//! every leaf. It is *reachable* if it has a tree with zero at the root too, in which a counter
//! above zero may be *expanded* by one at any time. It is *comprehensively* reachable if such a
//! tree uses every rule.
//!
//! The system first goes through three stages. It is made *ordinary*, so that each rule moves one
//! unit. It is made *increasing*, which takes coverability to reachability. And it is made
//! *comprehensive*, so that a run can use every rule, as relevance demands of hypotheses.
//!
//! Then each state and each counter becomes an atom, and each rule a hypothesis:
//!
//! ```text
//! p -> q : x+1     (e_x → q_q) → q_p
//! p -> q : x-1     q_q → e_x → q_p
//! p -> q + r       q_q → q_r → q_p
//! ```
//!
//! The formula says that the leaf's atom and these hypotheses imply the root's atom.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Unbuildable;
use crate::kernel::{Counter, StateId, System, SystemRule};
use crate::syntax::{FormulaId, Formulas, MAX_CONNECTIVES, Negation, Problem, Sequent};

/// Where a rule of a constructed system comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EncodingSource {
    /// It is the user's rule with this index, or the first link of that rule's chain.
    Rule(usize),
    /// It is a later link of a chain, or an *increase*: a loop that `increasing` adds.
    Filler,
    /// It leads from the hub to the user's root state; see `StagedSystem::comprehensive`.
    Entry,
    /// It is any other rule that `StagedSystem::comprehensive` adds.
    Scaffold,
}

/// A user's system after some of the stages.
#[derive(Clone, Debug)]
pub struct StagedSystem {
    pub system: System,
    /// The source of each rule of `system`.
    pub sources: Vec<EncodingSource>,
}

impl StagedSystem {
    /// Unrolls each vector into a chain of rules that move one unit each. That keeps the answers to
    /// coverability and to both kinds of reachability.
    pub fn ordinary(original: &System) -> Result<Self, Unbuildable> {
        // The text names the construction, for the message that refuses a system with a fork.
        original.require_no_forks(
            "the paper's lower bound, with its ordinary system and its encoding,",
        )?;
        let mut system = System { rules: Vec::new(), ..original.clone() };
        // For each new rule, this says where it comes from, so that a run can be read back.
        let mut sources = Vec::new();
        let mut spare_counter = None;
        for (index, rule) in original.rules.iter().enumerate() {
            let units: u128 =
                rule.vector().iter().map(|(_, amount)| u128::from(amount.unsigned_abs())).sum();
            // Each unit becomes one rule, a *link* of the chain, and a zero vector takes two. This
            // fails if so many more rules would pass the limit on a system's size.
            system.require_room(units.max(2), "the ordinary system")?;
            sources.push(EncodingSource::Rule(index));
            let SystemRule::Unary { from, vector, to } = rule else {
                // A split has no vector, and stays as it is.
                system.rules.push(rule.clone());
                continue;
            };
            let mut links = unit_entries(vector);
            if links.is_empty() {
                // A zero vector becomes +1 and then −1, on a counter of its own. On one of the
                // system's counters, an expansion between the two links could make a unit from
                // nothing.
                let spare = *spare_counter.get_or_insert_with(|| system.add_counter("zero"));
                links = vec![(spare, 1), (spare, -1)];
            }
            // The links lead from `from` to `to` through new states, such as `r3_1` after the first
            // link of the third rule.
            let mut here = *from;
            for (&link, place) in links.iter().zip(1..) {
                let next = if place == links.len() {
                    *to
                } else {
                    system.add_state(format!("r{}_{place}", index + 1))
                };
                system.add_unary(here, [link], next);
                here = next;
            }
            // The first link stands for the user's rule, and the others are only filler.
            sources.resize(system.rules.len(), EncodingSource::Filler);
        }
        Ok(Self { system, sources })
    }

    /// Lets every state increase every counter. The result is reachable iff `self` is coverable.
    pub fn increasing(self) -> Result<Self, Unbuildable> {
        let Self { mut system, mut sources } = self;
        system.require_room(
            system.states.len() as u128 * system.counters.len() as u128,
            "the system with increases",
        )?;
        let known: FxHashSet<_> = system.rules.iter().cloned().collect();
        for state in system.state_ids() {
            for counter in system.counter_ids() {
                let increase =
                    SystemRule::Unary { from: state, vector: vec![(counter, 1)], to: state };
                if !known.contains(&increase) {
                    system.rules.push(increase);
                }
            }
        }
        sources.resize(system.rules.len(), EncodingSource::Filler);
        Ok(Self { system, sources })
    }

    /// Adds a *hub* state before the root. From there each rule can be fired once to no effect, so
    /// that a run can use them all. The system must be ordinary.
    pub fn comprehensive(self) -> Result<Self, Unbuildable> {
        let Self { mut system, mut sources } = self;
        let [start, hub] = ["start", "hub"].map(|name| system.add_state(name));
        // The one way out of the hub takes a unit of this counter, which the start provides.
        let exit = system.add_counter("exit");
        let rules = system.rules.clone();
        system.add_unary(hub, [(exit, -1)], system.root);
        sources.push(EncodingSource::Entry);
        system.add_unary(start, [(exit, 1)], hub);
        system.root = start;
        for (rule, number) in rules.iter().zip(1..) {
            const MOST_RULES_PER_ROUND_TRIP: u128 = 4;
            system.require_room(MOST_RULES_PER_ROUND_TRIP, "the comprehensive system")?;
            add_round_trip(&mut system, hub, rule, number);
        }
        sources.resize(system.rules.len(), EncodingSource::Scaffold);
        Ok(Self { system, sources })
    }
}

/// Splits a vector into entries of +1 and −1.
fn unit_entries(vector: &[(Counter, i64)]) -> Vec<(Counter, i64)> {
    let mut units = Vec::new();
    for &(counter, amount) in vector {
        units.extend(std::iter::repeat_n(
            (counter, amount.signum()),
            amount.unsigned_abs() as usize,
        ));
    }
    units
}

/// Adds a way from the hub through `rule` and back, which undoes the rule's effect. A unit of a new
/// counter is the ticket back to the hub, so that no other run can take that way.
fn add_round_trip(system: &mut System, hub: StateId, rule: &SystemRule, number: usize) {
    let ticket = system.add_counter(format!("rule{number}"));
    let via = system.add_state(format!("via{number}"));
    // The system is ordinary, so a vector has one entry, of +1 or −1. A split has none.
    let unit = rule.vector().first();
    if let SystemRule::Unary { from, to, .. } = *rule
        && let Some(&(counter, 1)) = unit
    {
        // What an increment adds is taken again afterwards.
        system.add_unary(hub, [(ticket, 1)], from);
        system.add_unary(to, [(counter, -1)], via);
        system.add_unary(via, [(ticket, -1)], hub);
        return;
    }
    // A decrement gets its unit beforehand, and a split gets a second ticket for its second branch.
    let supplied = unit.map_or(ticket, |&(counter, _)| counter);
    system.add_unary(hub, [(ticket, 1)], via);
    system.add_unary(via, [(supplied, 1)], rule.from());
    let mut targets: Vec<_> = rule.targets().collect();
    targets.dedup();
    for target in targets {
        system.add_unary(target, [(ticket, -1)], hub);
    }
}

/// A formula of R→ that is provable iff `staged` is comprehensively reachable.
#[derive(Clone, Debug)]
pub struct Encoding {
    pub staged: StagedSystem,
    pub problem: Problem,
    /// The atom of each state. The ids ascend, as do those in `counters`.
    pub(super) states: Vec<FormulaId>,
    /// The atom of each counter.
    pub(super) counters: Vec<FormulaId>,
    /// For each hypothesis, the index of the rule that it encodes.
    pub(super) rules: FxHashMap<FormulaId, usize>,
}

impl Encoding {
    /// Returns a formula that is provable iff the system is coverable.
    pub fn of_coverability(system: &System) -> Result<Self, Unbuildable> {
        Self::new(StagedSystem::ordinary(system)?.increasing()?.comprehensive()?)
    }

    /// Returns a formula that is provable iff the system is comprehensively reachable.
    pub fn as_is(system: &System) -> Result<Self, Unbuildable> {
        Self::new(StagedSystem::ordinary(system)?)
    }

    fn new(staged: StagedSystem) -> Result<Self, Unbuildable> {
        let system = &staged.system;
        // A rule takes two arrows, and one more joins it to the rest.
        const ARROWS_PER_RULE: usize = 3;
        if ARROWS_PER_RULE * system.rules.len() >= MAX_CONNECTIVES {
            return Err(Unbuildable::FormulaTooLarge);
        }
        // The prefixes keep states and counters apart from each other, and from t, f and bot.
        let mut formulas = Formulas::default();
        let states: Vec<_> =
            system.states.iter().map(|name| formulas.atom(&format!("q_{name}"))).collect();
        let counters: Vec<_> =
            system.counters.iter().map(|name| formulas.atom(&format!("e_{name}"))).collect();
        let mut hypotheses = Vec::new();
        for rule in &system.rules {
            let targets: Vec<_> = rule.targets().map(|to| states[to]).collect();
            // The three arms are the three rows of the table at the top of this file.
            let antecedents = match rule.vector().first() {
                Some(&(counter, 1)) => vec![formulas.implies(counters[counter], targets[0])],
                // The system is ordinary, so this is a decrement.
                Some(&(counter, _)) => vec![targets[0], counters[counter]],
                None => targets,
            };
            hypotheses.push(implication(&mut formulas, &antecedents, states[rule.from()]));
        }
        let from_rules = implication(&mut formulas, &hypotheses, states[system.root]);
        let goal = formulas.implies(states[system.leaf], from_rules);
        let problem =
            Problem::new(formulas, Sequent { hypotheses: Vec::new(), goal }, Negation::default());
        let rules = hypotheses.into_iter().zip(0..).collect();
        Ok(Self { staged, problem, states, counters, rules })
    }
}

/// Returns `A₁ → … → Aₙ → head` for the antecedents A₁, …, Aₙ.
fn implication(formulas: &mut Formulas, antecedents: &[FormulaId], head: FormulaId) -> FormulaId {
    let mut whole = head;
    for &antecedent in antecedents.iter().rev() {
        whole = formulas.implies(antecedent, whole);
    }
    whole
}

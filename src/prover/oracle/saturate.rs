//! Derives facts from the leaves towards the root, until the root has one or nothing new comes.
//!
//! Each rule without premises gives a first fact, and every other rule turns facts of its premises
//! into a fact of its own state. A state keeps only its *antichain*: the facts that no other fact
//! there *subsumes*, by needing no more and paying no less. New facts wait in a queue, the most
//! promising first. When a fact is *taken* from the queue, it is combined with the facts taken
//! before it, so that each pair is tried once.
//!
//! Each count stops at a *cap*, so there are finitely many facts, and each is packed into a *row*
//! of words. For `(a -> b) -> a -> a -> b`, with the cap 2 on `a`:
//!
//! ```text
//! goal a   use a, a leaf                        gives "pays one a"
//! goal b   use a -> b, and go to goal a         gives "pays one a"
//! start    assume two a, and go to goal b       gives nothing, since one a is too few
//! ```
//!
//! Nothing else follows, so these two facts are an invariant. `rounds.rs` and `guided.rs` choose
//! the caps, and say what the result of a saturation counts for.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::facts::{EMPTY_FACT, FactId, FactOrigin, Facts};
use super::flow::{FlowGraph, ParentRule};
use super::precision::Precision;
use super::row::{AtTheCap, Layout};
use super::witness::Witness;
use crate::kernel::{Fact, Invariant, Machine, Onward, RuleId, StateId, Transition, bits};
use crate::support::budget::{Budget, Stop};

/// How a saturation treats its facts. Unless a variant says otherwise, a count at its cap stands
/// for ω, and the fact that pays most and needs least is taken first. That order closes soonest,
/// but its runs wander.
pub enum SaturationMode {
    /// This is the plain mode, with nothing added.
    Enlarged,
    /// A count also jumps to ω as soon as a loop gains on it.
    Accelerated,
    /// Each fact is *widened*: it is made to need less and pay more, but not so far that it would
    /// prove one more of the goals on which a descent has failed at its state; see `guided.rs`. For
    /// each state, `failed_goals` holds their rows, one after another.
    Widened { failed_goals: Vec<Vec<u64>> },
    /// The fact with the cheapest run is taken first, and a fact gives way only to one that costs
    /// no more.
    CheapestFirst,
    /// A count at its cap stands for just the cap, so that a run stands behind every fact.
    Exact,
}

/// Why `Saturation::run` has returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SaturationStatus {
    /// The root has this fact.
    ReachedRoot(FactId),
    /// No rule gives anything new, and the root has no fact.
    Closed,
    /// The turn is over.
    Paused,
}

#[derive(Clone, Copy, PartialEq)]
enum FactStatus {
    /// The fact is in the queue.
    Waiting,
    /// The fact has been combined with every other taken fact.
    Taken,
    /// A better fact has replaced it.
    Dropped,
}

/// An entry of an antichain. It settles most comparisons without a look at the fact's row.
#[derive(Clone, Copy)]
struct FactSummary {
    /// The set of needed counters, with all its words or-ed into one.
    need: u64,
    /// The set of paid counters, likewise.
    paid: u64,
    id: FactId,
    /// The cost of the fact's run with `CheapestFirst`, and otherwise 0.
    cost: u32,
    /// How much more the fact pays than it needs, or 0 with `CheapestFirst`.
    merit: i32,
}

impl FactSummary {
    /// If this is false, the fact cannot replace the other. If it is true, the rows must decide.
    fn may_subsume(&self, other: &Self) -> bool {
        let extra_needs = self.need & !other.need;
        let missing_payments = other.paid & !self.paid;
        (extra_needs | missing_payments) == 0 && self.cost <= other.cost
    }
}

/// One saturation at a fixed precision, which can pause and go on.
pub struct Saturation<'a> {
    machine: &'a Machine,
    graph: &'a FlowGraph,
    mode: SaturationMode,
    layout: Layout,
    facts: Facts,
    /// For each fact, the cost in its summary.
    costs: Vec<u32>,
    /// For each fact, what has become of it.
    status: Vec<FactStatus>,
    /// For each state, the facts that no other subsumes, the oldest first.
    antichains: Vec<Vec<FactSummary>>,
    /// The waiting facts, by priority and then the oldest first.
    queue: BinaryHeap<(i64, Reverse<FactId>)>,
    /// The applications of rules that are to be tried before the next fact is taken.
    agenda: Vec<FactOrigin>,
    /// A row that is reused for each new fact, to save allocations.
    scratch: Vec<u64>,
    /// The first fact of the root that has been taken.
    root: Option<FactId>,
    /// The work since `take_work`. A unit is about the time that it takes to look at one summary.
    work: u64,
}

impl<'a> Saturation<'a> {
    /// How many rules acceleration looks back for the start of a loop.
    const LONGEST_LOOP: usize = 128;
    /// With no more siblings than this, trying them all is as quick as the test `is_futile`.
    const FEW_SIBLINGS: usize = 4;
    /// Payments count towards a merit up to this, so that it fits an `i32`.
    const MOST_MERIT: u64 = 1 << 30;

    pub fn new(
        machine: &'a Machine,
        graph: &'a FlowGraph,
        precision: &Precision,
        mode: SaturationMode,
    ) -> Self {
        let at_the_cap =
            if let SaturationMode::Exact = mode { AtTheCap::Exact } else { AtTheCap::Enlarged };
        let layout = Layout::new(precision, at_the_cap);
        // The agenda is a stack, so the first rule goes on it last.
        let leaves =
            graph.live.iter().rev().filter(|&&rule| machine.rules[rule].premises().is_empty());
        Self {
            machine,
            graph,
            mode,
            facts: Facts::new(layout.stride()),
            // The first entries are those of `EMPTY_FACT`.
            costs: vec![0],
            status: vec![FactStatus::Dropped],
            antichains: vec![Vec::new(); machine.states],
            queue: BinaryHeap::new(),
            agenda: leaves.copied().map(FactOrigin::without_premises).collect(),
            scratch: vec![0; layout.stride()],
            root: None,
            work: 1000 + 8 * machine.rules.len() as u64,
            layout,
        }
    }

    /// Goes on until there is a result, or the work since `take_work` reaches `work`.
    pub fn run(&mut self, work: u64, budget: &Budget) -> Result<SaturationStatus, Stop> {
        budget.afford(self.bytes())?;
        let facts_before = self.facts.len();
        let status = loop {
            if let Some(root) = self.root {
                break SaturationStatus::ReachedRoot(root);
            } else if self.work >= work {
                break SaturationStatus::Paused;
            } else if let Some(origin) = self.agenda.pop() {
                self.derive(origin);
            } else if let Some((_, Reverse(fact))) = self.queue.pop() {
                self.take(fact);
            } else {
                break SaturationStatus::Closed;
            }
        };
        budget.count_facts((self.facts.len() - facts_before) as u64);
        Ok(status)
    }

    /// Returns the work since the last call.
    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work)
    }

    /// Estimates the memory held, with room for vectors that are copied as they grow.
    pub fn bytes(&self) -> usize {
        // The plain numbers are rough allowances in bytes for the other lists.
        let per_fact = 3 * size_of::<FactSummary>() + 40;
        let mut bytes = self.facts.bytes()
            + self.facts.len() * per_fact
            + self.agenda.capacity() * size_of::<FactOrigin>()
            + self.machine.states * 160;
        if let SaturationMode::Widened { failed_goals } = &self.mode {
            bytes += failed_goals.iter().map(|goals| size_of_val(&goals[..])).sum::<usize>();
        }
        bytes
    }

    fn state_of(&self, fact: FactId) -> StateId {
        self.machine.rules[self.facts.origin(fact).rule].from
    }

    /// Puts on the agenda every rule that has the fact's state as a premise. A rule with two
    /// premises goes there once for each *sibling*: a taken fact of its other premise.
    fn take(&mut self, fact: FactId) {
        self.work += 32;
        if self.status[fact] == FactStatus::Dropped {
            return;
        }
        self.status[fact] = FactStatus::Taken;
        let state = self.state_of(fact);
        if state == Machine::ROOT {
            self.root = Some(fact);
        }
        for &ParentRule { rule, side } in self.graph.parents.at(state) {
            // A rule that does not have two premises has just this one, and needs no sibling.
            let [left, right] = *self.machine.rules[rule].premises() else {
                self.agenda.push(FactOrigin { rule, premises: [fact, EMPTY_FACT] });
                continue;
            };
            let other_premise = if side == 0 { right } else { left };
            let siblings = &self.antichains[other_premise];
            self.work += 4 + 2 * siblings.len() as u64;
            // `paid` is a set of bits, so 0 means that a sibling pays for nothing.
            if siblings.len() > Self::FEW_SIBLINGS
                && siblings.iter().all(|sibling| sibling.paid == 0)
                && self.is_futile(rule, fact)
            {
                continue;
            }
            for sibling in siblings {
                if self.status[sibling.id] == FactStatus::Taken {
                    let premises = if side == 0 { [fact, sibling.id] } else { [sibling.id, fact] };
                    self.agenda.push(FactOrigin { rule, premises });
                }
            }
        }
    }

    /// Whether the rule is a plain split whose state already has a fact as good as this premise
    /// alone. A sibling that pays nothing could only add needs, so none of them has to be tried.
    fn is_futile(&self, rule: RuleId, fact: FactId) -> bool {
        let rule = &self.machine.rules[rule];
        let is_plain_split = matches!(rule.onward, Onward::Split(_))
            && rule.assumes.is_empty()
            && rule.uses.is_empty();
        if !is_plain_split {
            return false;
        }
        let row = self.facts.row(fact);
        let premise = self.summarise(row, self.facts.origin(fact));
        self.antichains[rule.from].iter().rev().any(|old| {
            old.may_subsume(&premise) && self.layout.subsumes(self.facts.row(old.id), row)
        })
    }

    /// Applies a rule to facts of its premises, and keeps the result if it is new.
    fn derive(&mut self, origin: FactOrigin) {
        let rule = &self.machine.rules[origin.rule];
        let [left, right] = origin.premises.map(|premise| self.facts.row(premise));
        let mut row = std::mem::take(&mut self.scratch);
        self.work += 16;
        // `fire` writes the new fact into `row`, and is false if the rule does not apply.
        // `simplify` is false if the fact can be no part of a run from the root.
        if self.layout.fire(rule, left, right, &self.machine.lasting, &mut row) {
            self.work += 32 + 2 * row.len() as u64 + 4 * rule.assumes.len() as u64;
            if self.layout.simplify(rule.from, self.graph, &mut row) {
                self.improve(rule, origin.premises[0], &mut row);
                self.keep_if_new(rule.from, &row, origin);
            }
        }
        self.scratch = row;
    }

    /// Replaces a new fact by a better one, if the mode asks for that.
    fn improve(&mut self, rule: &Transition, first_premise: FactId, row: &mut Vec<u64>) {
        match &self.mode {
            SaturationMode::Accelerated => self.accelerate(rule.from, first_premise, row),
            SaturationMode::Widened { failed_goals } => {
                let goals = &failed_goals[rule.from];
                self.work += 32 + goals.len() as u64;
                *row = self.layout.widened(row, self.graph.payable.at(rule.from), goals);
                // The wider fact is as useful as the original, so this only tidies it.
                self.layout.simplify(rule.from, self.graph, row);
            }
            SaturationMode::Enlarged | SaturationMode::CheapestFirst | SaturationMode::Exact => {}
        }
    }

    /// Karp and Miller's shortcut. If a new fact rests on a worse one of the same state, the rules
    /// between the two are a loop that only gains, and it can be repeated without end. Only first
    /// premises are followed.
    fn accelerate(&mut self, state: StateId, first_premise: FactId, row: &mut [u64]) {
        let mut earlier = first_premise;
        for _ in 0..Self::LONGEST_LOOP {
            if earlier == EMPTY_FACT {
                break;
            }
            self.work += 6;
            let earlier_row = self.facts.row(earlier);
            if self.state_of(earlier) == state && self.layout.subsumes(row, earlier_row) {
                // This raises to ω each count that has grown since the earlier fact.
                self.layout.pump(row, earlier_row);
            }
            earlier = self.facts.origin(earlier).premises[0];
        }
    }

    /// Keeps a fact unless one at its state is as good, and drops those that it subsumes.
    fn keep_if_new(&mut self, state: StateId, row: &[u64], origin: FactOrigin) {
        let new = self.summarise(row, origin);
        let layout = &self.layout;
        let row_of = |old: &FactSummary| self.facts.row(old.id);
        let antichain = &mut self.antichains[state];

        let subsumes_new =
            |old: &FactSummary| old.may_subsume(&new) && layout.subsumes(row_of(old), row);
        if let Some(looked_at) = antichain.iter().rev().position(subsumes_new) {
            self.work += looked_at as u64;
            return;
        }
        self.work += 3 * antichain.len() as u64;
        let is_replaced =
            |old: &mut FactSummary| new.may_subsume(old) && layout.subsumes(row, row_of(old));
        for replaced in antichain.extract_if(.., is_replaced) {
            self.status[replaced.id] = FactStatus::Dropped;
        }

        antichain.push(new);
        self.facts.push(row, origin);
        self.costs.push(new.cost);
        self.status.push(FactStatus::Waiting);
        self.queue.push((self.priority(state, &new), Reverse(new.id)));
    }

    /// The fact with the highest priority is taken first.
    fn priority(&self, state: StateId, fact: &FactSummary) -> i64 {
        if let SaturationMode::CheapestFirst = self.mode {
            // Even a fact of the root waits, since a cheaper one may still come.
            -i64::from(fact.cost)
        } else if state == Machine::ROOT {
            i64::MAX
        } else {
            i64::from(fact.merit)
        }
    }

    /// Returns the summary of a row, with the id that the next fact will get.
    fn summarise(&self, row: &[u64], origin: FactOrigin) -> FactSummary {
        let need = self.layout.need(row);
        let paid = self.layout.paid(row);
        // A mode ranks facts by just one of these two, and leaves the other at 0.
        let mut cost = 0;
        let mut merit = 0;
        if let SaturationMode::CheapestFirst = self.mode {
            cost = self.machine.rules[origin.rule].cost;
            for premise in origin.premises {
                cost = cost.saturating_add(self.costs[premise]);
            }
        } else {
            let payments = self.layout.payments(row).min(Self::MOST_MERIT);
            merit = payments as i32 - bits::len(need) as i32;
        }
        let in_one_word = |set: &[u64]| set.iter().fold(0, |all, word| all | word);
        let id = FactId::new(self.facts.len());
        FactSummary { need: in_one_word(need), paid: in_one_word(paid), id, cost, merit }
    }

    /// Replays the tree of rules behind the fact `root`. The witness may turn out not to hold.
    pub fn witness(&self, root: FactId, budget: &Budget) -> Result<Witness, Stop> {
        let with_spare_memory = budget.less(self.bytes());
        self.facts.witness(self.machine, root, &with_spare_memory)
    }

    /// Returns the antichains in the checker's form. They are an invariant if the saturation has
    /// closed, and its mode is not `Exact`.
    pub fn invariant(&self, budget: &Budget) -> Result<Invariant, Stop> {
        const FACTS_PER_CHECK: u32 = 64;
        let mut bytes = self.bytes();
        let mut unpacked = 0_u32;
        let mut facts = Vec::with_capacity(self.antichains.len());
        for antichain in &self.antichains {
            let mut of_state = Vec::with_capacity(antichain.len());
            for summary in antichain {
                let fact = self.layout.unpack(self.facts.row(summary.id));
                bytes +=
                    2 * size_of::<Fact>() + 4 * fact.need.capacity() + 16 * fact.count.capacity();
                unpacked += 1;
                if unpacked.is_multiple_of(FACTS_PER_CHECK) {
                    budget.afford(bytes)?;
                }
                of_state.push(fact);
            }
            facts.push(of_state);
        }
        let is_counted = |counter| bits::has(self.layout.counted(), counter);
        Ok(Invariant { counted: self.machine.counters().map(is_counted).collect(), facts })
    }
}

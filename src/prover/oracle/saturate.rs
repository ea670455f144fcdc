//! Derives facts from the leaves towards the root, best first, until the root has one or nothing is new.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::facts::{FactId, FactOrigin, Facts, NOTHING};
use super::flow::FlowGraph;
use super::precision::Precision;
use super::row::{AtTheCap, Layout};
use super::witness::Witness;
use crate::kernel::{Fact, Invariant, Machine, Onward, RuleId, StateId, bits};
use crate::support::budget::{Budget, Stop};

pub enum Order {
    /// Most paid and least needed first. It closes soonest, but its runs wander.
    Richest { accelerate: bool },
    /// The same, and each fact is widened as far as the goals that have failed at its state allow.
    Widest { failed: Vec<Vec<u64>> },
    /// A fact then gives way only to one that costs no more.
    Cheapest,
    /// The richest first, but a count stops at its cap, so that a run stands behind every fact.
    Exact,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Root(FactId),
    Closed,
    Paused,
}

#[derive(Clone, Copy, PartialEq)]
enum Status {
    Waiting,
    /// Combined with every other taken fact.
    Taken,
    Dropped,
}

/// What a scan of a state's facts can tell without fetching their rows.
#[derive(Clone, Copy)]
struct Entry {
    /// The two sets, each folded into one word.
    need: u64,
    paid: u64,
    id: FactId,
    /// Zero unless the order is `Cheapest`.
    cost: u32,
    merit: i32,
}

impl Entry {
    /// False only if this fact does not subsume the other.
    fn may_subsume(&self, other: &Self) -> bool {
        (self.need & !other.need) | (other.paid & !self.paid) == 0 && self.cost <= other.cost
    }
}

pub struct Saturation<'a> {
    machine: &'a Machine,
    graph: &'a FlowGraph,
    order: Order,
    layout: Layout,
    facts: Facts,
    costs: Vec<u32>,
    status: Vec<Status>,
    /// For each state, the facts that no other subsumes.
    antichains: Vec<Vec<Entry>>,
    queue: BinaryHeap<(i64, Reverse<FactId>)>,
    /// Rule applications that are yet to be tried.
    agenda: Vec<FactOrigin>,
    scratch: Vec<u64>,
    root: Option<FactId>,
    work: u64,
}

impl<'a> Saturation<'a> {
    /// How far back to look for a loop.
    const LOOP_LENGTH: usize = 128;

    pub fn new(
        machine: &'a Machine,
        graph: &'a FlowGraph,
        precision: &Precision,
        order: Order,
    ) -> Self {
        let at_the_cap =
            if let Order::Exact = order { AtTheCap::Exact } else { AtTheCap::Enlarged };
        let layout = Layout::new(precision, at_the_cap);
        let leaves =
            graph.live.iter().rev().filter(|&&rule| machine.rules[rule].premises().is_empty());
        Self {
            machine,
            graph,
            order,
            facts: Facts::new(layout.stride()),
            costs: vec![0],
            status: vec![Status::Dropped],
            antichains: vec![Vec::new(); machine.states],
            queue: BinaryHeap::new(),
            agenda: leaves.copied().map(FactOrigin::axiom).collect(),
            scratch: vec![0; layout.stride()],
            root: None,
            work: 1000 + 8 * machine.rules.len() as u64,
            layout,
        }
    }

    /// Goes on until the work since `take_work` reaches `work`.
    pub fn run(&mut self, work: u64, budget: &Budget) -> Result<Ending, Stop> {
        budget.afford(self.bytes())?;
        let known = self.facts.len();
        let ending = loop {
            if let Some(root) = self.root {
                break Ending::Root(root);
            } else if self.work >= work {
                break Ending::Paused;
            } else if let Some(origin) = self.agenda.pop() {
                self.derive(origin);
            } else if let Some((_, Reverse(fact))) = self.queue.pop() {
                self.take(fact);
            } else {
                break Ending::Closed;
            }
        };
        budget.count_facts((self.facts.len() - known) as u64);
        Ok(ending)
    }

    /// A unit of work is about the time it takes to look at one entry.
    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work)
    }

    /// An upper bound, with room for vectors that are copied as they grow.
    pub fn bytes(&self) -> usize {
        let per_fact = 3 * size_of::<Entry>() + 40;
        let order = match &self.order {
            Order::Widest { failed } => failed.iter().map(|goals| size_of_val(&goals[..])).sum(),
            Order::Richest { .. } | Order::Cheapest | Order::Exact => 0,
        };
        self.facts.bytes()
            + self.facts.len() * per_fact
            + self.agenda.capacity() * size_of::<FactOrigin>()
            + self.machine.states * 160
            + order
    }

    fn state(&self, fact: FactId) -> StateId {
        self.machine.rules[self.facts.origin(fact).rule].from
    }

    /// Schedules every rule that has the fact as a premise, with every sibling taken so far.
    fn take(&mut self, fact: FactId) {
        self.work += 32;
        if self.status[fact] == Status::Dropped {
            return;
        }
        self.status[fact] = Status::Taken;
        let state = self.state(fact);
        if state == Machine::ROOT {
            self.root = Some(fact);
        }
        for &(rule, side) in self.graph.parents.at(state) {
            let [left, right] = *self.machine.rules[rule].premises() else {
                self.agenda.push(FactOrigin { rule, premises: [fact, NOTHING] });
                continue;
            };
            let siblings = &self.antichains[if side == 0 { right } else { left }];
            self.work += 4 + 2 * siblings.len() as u64;
            if siblings.len() > 4
                && siblings.iter().all(|sibling| sibling.paid == 0)
                && self.is_futile(rule, fact)
            {
                continue;
            }
            for sibling in siblings.iter().filter(|entry| self.status[entry.id] == Status::Taken) {
                self.agenda.push(FactOrigin {
                    rule,
                    premises: if side == 0 { [fact, sibling.id] } else { [sibling.id, fact] },
                });
            }
        }
    }

    /// Whether a split's state already has a fact as good as this premise alone. A sibling that pays
    /// nothing could only add to the need, so one look then saves a whole row of products.
    fn is_futile(&self, rule: RuleId, fact: FactId) -> bool {
        let rule = &self.machine.rules[rule];
        let row = self.facts.row(fact);
        let premise = self.entry(row, self.facts.origin(fact));
        let subsumes = |old: &Entry| {
            old.may_subsume(&premise) && self.layout.subsumes(self.facts.row(old.id), row)
        };
        matches!(rule.onward, Onward::Split(_))
            && rule.assumes.is_empty()
            && rule.uses.is_empty()
            && self.antichains[rule.from].iter().rev().any(subsumes)
    }

    fn derive(&mut self, origin: FactOrigin) {
        let rule = &self.machine.rules[origin.rule];
        let [left, right] = origin.premises;
        let mut row = std::mem::take(&mut self.scratch);
        self.work += 16;
        if self.layout.fire(
            rule,
            self.facts.row(left),
            self.facts.row(right),
            &self.machine.lasting,
            &mut row,
        ) {
            self.work += 32 + 2 * row.len() as u64 + 4 * rule.assumes.len() as u64;
            if self.layout.settle(rule, self.graph, &mut row) {
                if let Order::Richest { accelerate: true } = self.order {
                    self.accelerate(rule.from, left, &mut row);
                }
                if let Order::Widest { failed } = &self.order {
                    let goals = &failed[rule.from];
                    self.work += 32 + goals.len() as u64;
                    row = self.layout.widened(&row, self.graph.payable.at(rule.from), goals);
                    self.layout.settle(rule, self.graph, &mut row);
                }
                self.offer(rule.from, &row, origin);
            }
        }
        self.scratch = row;
    }

    /// Karp and Miller's shortcut: a loop that only gains can be repeated without end.
    fn accelerate(&mut self, state: StateId, premise: FactId, row: &mut [u64]) {
        let lineage =
            std::iter::successors(Some(premise), |&fact| Some(self.facts.origin(fact).premises[0]));
        let mut length = 0;
        for earlier in lineage.take_while(|&fact| fact != NOTHING).take(Self::LOOP_LENGTH) {
            length += 1;
            if self.state(earlier) == state && self.layout.subsumes(row, self.facts.row(earlier)) {
                self.layout.pump(row, self.facts.row(earlier));
            }
        }
        self.work += 6 * length;
    }

    /// Keeps a new fact unless one at its state is as good, and drops those that it beats.
    fn offer(&mut self, state: StateId, row: &[u64], origin: FactOrigin) {
        let new = self.entry(row, origin);
        let layout = &self.layout;
        let row_of = |entry: &Entry| self.facts.row(entry.id);
        let antichain = &mut self.antichains[state];
        let subsumes_new = |old: &Entry| old.may_subsume(&new) && layout.subsumes(row_of(old), row);
        if let Some(place) = antichain.iter().rev().position(subsumes_new) {
            self.work += place as u64;
            return;
        }
        self.work += 3 * antichain.len() as u64;
        for beaten in antichain
            .extract_if(.., |old| new.may_subsume(old) && layout.subsumes(row, row_of(old)))
        {
            self.status[beaten.id] = Status::Dropped;
        }
        antichain.push(new);
        self.facts.push(row, origin);
        self.costs.push(new.cost);
        self.status.push(Status::Waiting);
        let priority = match self.order {
            Order::Cheapest => -i64::from(new.cost),
            _ if state == Machine::ROOT => i64::MAX,
            _ => i64::from(new.merit),
        };
        self.queue.push((priority, Reverse(new.id)));
    }

    fn entry(&self, row: &[u64], origin: FactOrigin) -> Entry {
        let need = self.layout.need(row);
        let paid = self.layout.paid(row);
        let mut merit = 0;
        let mut cost = 0;
        match &self.order {
            Order::Richest { .. } | Order::Widest { .. } | Order::Exact => {
                merit = self.layout.payments(row).min(1 << 30) as i32 - bits::len(need) as i32
            }
            Order::Cheapest => {
                let own = self.machine.rules[origin.rule].cost;
                cost = origin
                    .premises
                    .iter()
                    .fold(own, |sum, &premise| sum.saturating_add(self.costs[premise]));
            }
        }
        let fold = |set: &[u64]| set.iter().fold(0, |folded, word| folded | word);
        Entry { need: fold(need), paid: fold(paid), id: FactId::new(self.facts.len()), cost, merit }
    }

    /// Replays the tree of facts behind the root's.
    pub fn witness(&self, root: FactId, budget: &Budget) -> Result<Witness, Stop> {
        self.facts.witness(self.machine, root, &budget.less(self.bytes()))
    }

    pub fn invariant(&self, budget: &Budget) -> Result<Invariant, Stop> {
        let mut bytes = self.bytes();
        let mut unpacked = 0_u32;
        let mut unpack = |entry: &Entry| -> Result<Fact, Stop> {
            let fact = self.layout.unpack(self.facts.row(entry.id));
            bytes += 2 * size_of::<Fact>() + 4 * fact.need.capacity() + 16 * fact.count.capacity();
            unpacked += 1;
            if unpacked.is_multiple_of(64) {
                budget.afford(bytes)?;
            }
            Ok(fact)
        };
        let facts = self.antichains.iter().map(|facts| facts.iter().map(&mut unpack).collect());
        let counted = self
            .machine
            .counters()
            .map(|counter| bits::has(self.layout.counted(), counter))
            .collect();
        Ok(Invariant { counted, facts: facts.collect::<Result<_, _>>()? })
    }
}

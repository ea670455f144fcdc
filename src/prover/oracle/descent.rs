//! Searches from the root, depth first, and learns from every success and every failure.
//!
//! A *goal* is a row read the other way round: its need is what is in scope, and its counts are debts. A fact
//! proves the goals that it subsumes. Debts are shared out, and the two branches of a fork are made to agree,
//! only as far as the facts that come back make it necessary.

use smallvec::{SmallVec, smallvec};

use super::facts::{FactId, FactOrigin, Facts, NOTHING};
use super::failures::{Blame, Failures, Row, Spot};
use super::flow::FlowGraph;
use super::plan::{OracleOutcome, Plan};
use super::precision::Precision;
use super::row::{AtTheCap, Layout, first_outside};
use super::shelf::Shelf;
use crate::kernel::{Counter, Machine, Onward, RuleId, StateId, Transition, bits};
use crate::support::budget::{Budget, Stop};

/// A depth that no branch uses up.
const UNBOUNDED: u32 = 1 << 30;

/// A goal that is being worked on.
struct Frame {
    spot: Spot,
    goal: Row,
    /// How many more times a branch may take on debts, or work with a hypothesis that it does not owe.
    depth: u32,
    /// How many of the state's rules have been started.
    started: usize,
    /// For the last of those, goals for its premises that are yet to be tried, the next one last.
    attempts: SmallVec<[Attempt; 1]>,
    blame: Blame,
    /// Its place among the open failures.
    place: usize,
}

#[derive(Clone)]
struct Attempt {
    goals: [Row; 2],
    depth: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Aim {
    /// Short proofs first, with every shortcut that loses none.
    Proof,
    /// Failures that follow from one another by the rules alone, with debts up to so much above what a rule assumes.
    Failure { slack: u64 },
}

pub struct Descent<'a> {
    aim: Aim,
    machine: &'a Machine,
    graph: &'a FlowGraph,
    pub precision: Precision,
    layout: Layout,
    facts: Facts,
    proved: Vec<Shelf<FactId>>,
    failures: Failures,
    stack: Vec<Frame>,
    /// The depth that the root is given, one more each time that it fails.
    round: u32,
    exhausted: bool,
    /// For each state, whether a detour leaves it.
    has_detours: Vec<bool>,
    any_detours: bool,
    /// Whether any counter is owed.
    owes: bool,
    work: u64,
}

impl<'a> Descent<'a> {
    pub fn new(machine: &'a Machine, graph: &'a FlowGraph, aim: Aim) -> Self {
        // A debt may be one more than any rule assumes. Capping it keeps the goals finite.
        let precision =
            Precision::full(machine, if let Aim::Failure { slack } = aim { slack } else { 1 });
        let layout = Layout::new(&precision, AtTheCap::Exact);
        Self {
            aim,
            machine,
            graph,
            facts: Facts::new(layout.stride()),
            proved: vec![Shelf::default(); machine.states],
            failures: Failures::new(2 * machine.states),
            stack: Vec::new(),
            round: 0,
            exhausted: false,
            has_detours: machine
                .state_ids()
                .map(|state| graph.leaving.at(state).iter().any(|&rule| machine.rules[rule].detour))
                .collect(),
            any_detours: aim == Aim::Proof && machine.rules.iter().any(|rule| rule.detour),
            owes: bits::len(layout.counted()) > 0,
            work: 0,
            precision,
            layout,
        }
    }

    /// For each state, the rows of the goals that have failed there, one after another.
    pub fn failed_goals(&self) -> Vec<Vec<u64>> {
        self.machine
            .state_ids()
            .map(|state| self.failures.settled_at(self.spot(state, true)).to_vec())
            .collect()
    }

    fn open(&mut self, spot: Spot, goal: Row, depth: u32) {
        let place = self.failures.open(spot, &goal, depth);
        let blame = Blame::new(&self.layout);
        self.work += 64;
        self.stack.push(Frame {
            spot,
            goal,
            depth,
            started: 0,
            attempts: smallvec![],
            blame,
            place,
        });
    }

    /// Works on a frame until it is settled, has to wait for a premise, or the work reaches `end`.
    fn step(&mut self, mut frame: Frame, end: u64) {
        let rules = self.graph.leaving.at(frame.spot.state);
        let parent = self.stack.last().map(|parent| parent.place);
        // The search above may have settled this goal on its way, which makes the rule that led there final.
        if frame.started > 0 {
            if self.proof(frame.spot.state, &frame.goal).is_some() {
                return self.failures.retract(frame.place);
            }
            let mut blame = Blame::new(&self.layout);
            let Frame { spot, ref goal, depth, place, .. } = frame;
            if self.failures.covers(
                &self.layout,
                (spot, goal, depth),
                place + 1,
                &mut blame,
                &mut self.work,
            ) {
                return self.failures.close(&self.layout, place, parent, blame);
            }
        }
        'attempts: loop {
            self.work += 16 + 2 * frame.goal.len() as u64;
            let Some(attempt) = frame.attempts.pop() else {
                let Some(&rule) = rules.get(frame.started) else {
                    return self.failures.close(&self.layout, frame.place, parent, frame.blame);
                };
                frame.started += 1;
                let attempt = self.start(&self.machine.rules[rule], &mut frame);
                frame.attempts.extend(attempt);
                if self.work >= end {
                    return self.stack.push(frame);
                }
                continue;
            };
            let id = rules[frame.started - 1];
            let rule = &self.machine.rules[id];
            let mut premises = [NOTHING; 2];
            let mut unknown = None;
            for (side, &state) in rule.premises().iter().enumerate() {
                let spot = self.spot(state, self.allows_detours(frame.spot, rule, side));
                let goal = &attempt.goals[side];
                if let Some(fact) = self.proof(state, goal) {
                    premises[side] = fact;
                } else if self.fails(spot, goal, attempt.depth, &mut frame.blame) {
                    continue 'attempts;
                } else if unknown.is_none() || self.gains_nothing(state, goal) {
                    unknown = Some((spot, goal.clone(), attempt.depth));
                }
            }
            if let Some((spot, goal, depth)) = unknown {
                frame.attempts.push(attempt);
                self.stack.push(frame);
                return self.open(spot, goal, depth);
            }
            if self.conclude(id, premises, &frame.goal) {
                return self.failures.retract(frame.place);
            }
            self.refine(rule, attempt, premises, &mut frame);
            if self.work >= end {
                return self.stack.push(frame);
            }
        }
    }

    fn spot(&self, state: StateId, detours: bool) -> Spot {
        Spot { state, detours: detours || !self.any_detours }
    }

    /// A detour could come before any rule that neither widens the scope nor binds the debts.
    fn allows_detours(&self, from: Spot, rule: &Transition, side: usize) -> bool {
        let is_barrier = rule.zero_test || matches!(rule.onward, Onward::Fork(_));
        !rule.assumes.is_empty()
            || (rule.detour && side == 1)
            || (self.owes && is_barrier)
            || (from.detours && !self.has_detours[from.state])
    }

    /// Whether a state only assumes what is in scope already. Such a case is the likeliest to fail.
    fn gains_nothing(&self, state: StateId, goal: &[u64]) -> bool {
        let &[only] = self.graph.leaving.at(state) else { return false };
        let assumes = &self.machine.rules[only].assumes;
        !assumes.is_empty() && assumes.iter().all(|&(counter, _)| bits::has(goal, counter))
    }

    fn proof(&mut self, state: StateId, goal: &[u64]) -> Option<FactId> {
        self.proved[state]
            .find(goal.len(), &mut self.work, |fact, _| self.layout.subsumes(fact, goal))
            .map(|(_, fact)| fact)
    }

    fn fails(&mut self, spot: Spot, goal: &[u64], depth: u32, blame: &mut Blame) -> bool {
        if let Some(counter) =
            first_outside(self.layout.paid(goal), self.graph.payable.at(spot.state))
        {
            blame.debt(counter);
            return true;
        }
        self.failures.covers(&self.layout, (spot, goal, depth), 0, blame, &mut self.work)
    }

    /// The goal that a rule leaves for its premises between them, if it can fire.
    fn remainder(&self, rule: &Transition, goal: &Row, blame: &mut Blame) -> Option<Row> {
        let layout = &self.layout;
        let mut rest = goal.clone();
        for &(counter, amount) in &rule.uses {
            if !bits::has(layout.need(goal), counter) {
                blame.lack(counter);
                return None;
            }
            layout.set_count(
                &mut rest,
                counter,
                layout.count(goal, counter).saturating_sub(amount),
            );
        }
        for &(counter, amount) in &rule.assumes {
            bits::insert(&mut rest, counter);
            if bits::has(layout.counted(), counter) {
                let debt = layout.count(&rest, counter).saturating_add(amount);
                layout.set_count(&mut rest, counter, debt);
                if layout.count(&rest, counter) < debt {
                    blame.debt(counter);
                    return None;
                }
            }
        }
        if rule.zero_test {
            if let Some(counter) = first_outside(layout.paid(&rest), &self.machine.lasting) {
                blame.debt(counter);
                return None;
            }
            bits::update(&mut rest, &self.machine.lasting, |scope, lasting| scope & lasting);
        }
        Some(rest)
    }

    /// The first goals to try for a rule's premises. Those of a split owe nothing yet.
    fn start(&self, rule: &Transition, frame: &mut Frame) -> Option<Attempt> {
        if rule.detour && !frame.spot.detours {
            return None;
        }
        let mut goal = self.remainder(rule, &frame.goal, &mut frame.blame)?;
        let owed = |&(counter, _): &(Counter, u64)| bits::has(self.layout.counted(), counter);
        let is_paid =
            |entry: &(Counter, u64)| owed(entry) && self.layout.count(&frame.goal, entry.0) == 0;
        let contracts = !rule.premises().is_empty() && rule.uses.iter().any(is_paid);
        let cost = u32::from(rule.assumes.iter().any(owed)) + u32::from(contracts);
        let Some(depth) = frame.depth.checked_sub(cost) else {
            frame.blame.too_deep = true;
            return None;
        };
        match rule.onward {
            Onward::Split(_) => self.layout.clear_counts(&mut goal),
            Onward::Leaf => {
                if let Some(counter) = bits::members(self.layout.paid(&goal)).next() {
                    frame.blame.debt(counter);
                    return None;
                }
            }
            Onward::Absorb | Onward::To(_) | Onward::Fork(_) => {}
        }
        Some(Attempt { goals: [goal.clone(), goal], depth })
    }

    /// Keeps what a rule makes of these premises, and says whether that proves the goal.
    fn conclude(&mut self, id: RuleId, premises: [FactId; 2], goal: &Row) -> bool {
        let rule = &self.machine.rules[id];
        let layout = &self.layout;
        let mut row = goal.clone();
        let [left, right] = premises.map(|premise| self.facts.row(premise));
        self.work += 64;
        if !layout.fire(rule, left, right, &self.machine.lasting, &mut row)
            || !layout.subsumes(&row, goal)
        {
            return false;
        }
        let fact = self.facts.push(&row, FactOrigin { rule: id, premises });
        self.proved[rule.from]
            .insert(&row, fact, &mut self.work, |old, _| layout.subsumes(&row, old));
        true
    }

    /// Finds a counter on which two premises fall short together, and tries both ways to put it right.
    fn refine(
        &self,
        rule: &Transition,
        attempt: Attempt,
        premises: [FactId; 2],
        frame: &mut Frame,
    ) {
        let layout = &self.layout;
        let [left, right] = premises.map(|premise| self.facts.row(premise));
        let mut first = attempt.clone();
        let mut second = attempt;
        if let Onward::Fork(_) = rule.onward {
            let uneven = |one: &[u64], other: &[u64]| {
                bits::members(layout.need(one)).find(|&counter| {
                    bits::has(layout.counted(), counter) && layout.count(other, counter) == 0
                })
            };
            let Some(counter) = uneven(left, right).or_else(|| uneven(right, left)) else { return };
            for side in 0..2 {
                bits::remove(&mut first.goals[side], counter);
                layout.set_count(&mut second.goals[side], counter, 1);
            }
        } else {
            let Some(whole) = self.remainder(rule, &frame.goal, &mut frame.blame) else { return };
            let paid = |counter| layout.count(left, counter) + layout.count(right, counter);
            let mut debts = bits::members(layout.paid(&whole));
            let Some(counter) =
                debts.find(|&counter| paid(counter) < layout.count(&whole, counter))
            else {
                return;
            };
            let share = layout.count(left, counter);
            layout.set_count(&mut first.goals[0], counter, share + 1);
            layout.set_count(&mut second.goals[1], counter, layout.count(&whole, counter) - share);
        }
        frame.attempts.extend([second, first]);
    }
}

impl Plan for Descent<'_> {
    fn work(&self) -> u64 {
        self.work
    }

    fn is_exhausted(&self) -> bool {
        self.exhausted
    }

    fn bytes(&self) -> usize {
        let per_frame = 2 * size_of::<Frame>() + 64 * self.layout.stride();
        2 * self.facts.bytes()
            + self.failures.bytes(&self.layout)
            + self.stack.len() * per_frame
            + self.machine.states * size_of::<Shelf<FactId>>()
    }

    fn advance(&mut self, work: u64, budget: &Budget) -> Result<Option<OracleOutcome>, Stop> {
        budget.afford(self.bytes())?;
        let end = self.work + work;
        let known = self.facts.len();
        while self.work < end && !self.exhausted {
            if let Some(frame) = self.stack.pop() {
                self.step(frame, end);
                continue;
            }
            let nothing = Row::from_slice(self.facts.row(NOTHING));
            if let Some(root) = self.proof(Machine::ROOT, &nothing) {
                let witness = self.facts.witness(self.machine, root, &budget.less(self.bytes()))?;
                self.exhausted = !witness.holds(self.machine);
                return Ok((!self.exhausted).then_some(OracleOutcome::Witness(witness)));
            }
            self.round += 1;
            let root = self.spot(Machine::ROOT, true);
            let mut blame = Blame::new(&self.layout);
            // A branch that goes deeper than there are rules is left to the other plans.
            let is_too_deep = self.round as usize > self.graph.live.len();
            self.exhausted = is_too_deep || self.fails(root, &nothing, self.round, &mut blame);
            if !self.exhausted {
                self.open(
                    root,
                    nothing,
                    if self.aim == Aim::Proof { self.round } else { UNBOUNDED },
                );
            }
        }
        budget.count_facts((self.facts.len() - known) as u64);
        Ok(None)
    }
}

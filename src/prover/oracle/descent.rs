//! The plan that searches from the root, depth first, and remembers every success and failure.
//!
//! A *goal* asks for a run from some state. It says which counters are in scope, and how many
//! assumptions of each are still to be paid for. These numbers are its *debts*. A fact proves a
//! goal if it needs only what is in scope, and pays at least the debts. Facts and goals are packed
//! alike into *rows* of words, so that this test is `Layout::subsumes`, which otherwise says that
//! one fact is as good as another.
//!
//! The descent tries the rules of a goal's state in order. `subgoals.rs` says which goals a rule
//! leaves for its premises. Each is looked up among the proved facts and in `failures.rs`, and is
//! worked on only if neither knows it. For `(a -> a -> b) -> a -> b`, with h for `a -> a -> b`:
//!
//! ```text
//! state    scope  debts     rule
//! start    -      -         assume a and h
//! goal b   a, h   a:1, h:1  use h, and split; both premises are first tried with no debts
//! goal a   a, h   -         use a, a leaf; this gives the fact "needs a, pays one a"
//! goal a   a, h   -         the same fact proves it; the two pay for a between them
//! ```
//!
//! Two things keep the search from wandering:
//!
//! - A branch has a limited *depth*, which grows by one each time that the root fails. Only two
//!   kinds of step use it up, those that can go on for ever: taking on new debts, and working with
//!   a hypothesis that is already paid for.
//! - A *detour* is a rule that proves a lemma, assumes it, and returns to the same goal, as when
//!   `a` and `a -> b * c` yield `b * c`. It could be taken at almost any point of a proof, so it is
//!   tried only at the earliest.
//!
//! Debts have a *cap*, a largest size, so the descent can miss a run. It therefore never answers
//! no, but gives up.

use smallvec::SmallVec;

use super::facts::{EMPTY_FACT, FactId, FactOrigin, Facts};
use super::failures::{FailureReason, Failures, GoalQuery, GoalRow, SearchState};
use super::flow::FlowGraph;
use super::plan::{OracleOutcome, Plan};
use super::precision::Precision;
use super::row::{AtTheCap, Layout, first_outside};
use super::row_list::RowList;
use super::subgoals::{PremiseGoals, Subgoals};
use crate::kernel::{Machine, Onward, RuleId, StateId, Transition, bits};
use crate::support::budget::{Budget, Stop};

/// A depth that no branch uses up.
const UNBOUNDED_DEPTH: u32 = 1 << 30;

/// What a descent is run for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Aim {
    /// To find a run: shallow ones first, and with detours only as early as they can come.
    Proof,
    /// To collect failures that follow from one another by the rules alone. So depth is unbounded
    /// and detours may come anywhere. A debt may be `slack` more than any one rule assumes.
    Failure { slack: u64 },
}

/// A goal that is being worked on, and how far the work has got. It is a *frame* of the stack, and
/// has nothing to do with the frames of models.
struct GoalFrame {
    at: SearchState,
    goal: GoalRow,
    /// The depth that is left to the branches from this goal.
    depth: u32,
    /// How many of the state's rules have been started.
    rules_started: usize,
    /// The ways to apply the last of those rules that are yet to be tried. The next one is last.
    attempts: SmallVec<[PremiseGoals; 1]>,
    /// Why the attempts so far have failed.
    reason: FailureReason,
    /// The goal's place among the *open* goals of `Failures`. Those are the goals on the stack, and
    /// those whose failure rests on one of them. They count as failed, so the search cannot loop.
    place: usize,
}

/// What is known of the premises of one attempt.
enum PremiseLookup {
    /// These facts prove them.
    Proved([FactId; 2]),
    /// One of them is known to fail.
    Failed,
    /// None is known to fail, and this one is to be worked on next. Its `side` is 0 for the first
    /// premise, and 1 for the second.
    Unknown { at: SearchState, side: usize },
}

/// A depth-first search with a stack of its own, so that it can pause anywhere.
pub struct Descent<'a> {
    aim: Aim,
    machine: &'a Machine,
    graph: &'a FlowGraph,
    /// What the rows keep track of, such as the cap of each counter.
    pub precision: Precision,
    layout: Layout,
    facts: Facts,
    /// For each state, the best facts proved so far.
    proved: Vec<RowList<FactId>>,
    failures: Failures,
    /// The goals on the present branch, the root first.
    stack: Vec<GoalFrame>,
    /// How often the root has been tried. With `Aim::Proof`, this is also the root's depth.
    round: u32,
    /// Whether the descent has given up.
    exhausted: bool,
    /// For each state, whether one of its rules is a detour.
    has_detours: Vec<bool>,
    /// Whether there are detours, and they are tried only as early as they can come.
    restricts_detours: bool,
    /// Whether any counter is owed.
    has_debts: bool,
    /// The work so far. The numbers that are added to it are rough costs of each kind of step.
    work: u64,
}

impl<'a> Descent<'a> {
    pub fn new(machine: &'a Machine, graph: &'a FlowGraph, aim: Aim) -> Self {
        // The cap on debts keeps the number of goals finite. The *slack* is how far a debt may
        // exceed what any one rule assumes.
        let slack = match aim {
            Aim::Proof => 1,
            Aim::Failure { slack } => slack,
        };
        let precision = Precision::full(machine, slack);
        let layout = Layout::new(&precision, AtTheCap::Exact);
        let is_detour = |&rule: &RuleId| machine.rules[rule].detour;
        let has_detours = |state| graph.leaving.at(state).iter().any(is_detour);
        Self {
            aim,
            machine,
            graph,
            facts: Facts::new(layout.stride()),
            proved: vec![RowList::default(); machine.states],
            failures: Failures::new(machine.states),
            stack: Vec::new(),
            round: 0,
            exhausted: false,
            has_detours: machine.state_ids().map(has_detours).collect(),
            restricts_detours: aim == Aim::Proof && machine.rules.iter().any(|rule| rule.detour),
            has_debts: bits::len(layout.counted()) > 0,
            work: 0,
            precision,
            layout,
        }
    }

    /// Returns for each state the rows of the goals that have failed there, one after another.
    pub fn failed_goals(&self) -> Vec<Vec<u64>> {
        let failed_at = |state| self.failures.settled_at(SearchState::with_detours(state)).to_vec();
        self.machine.state_ids().map(failed_at).collect()
    }

    /// Tries the root again with more depth, or gives up if that cannot help.
    fn start_round(&mut self, root_goal: GoalRow) {
        self.round += 1;
        let at = SearchState::with_detours(Machine::ROOT);
        let query = GoalQuery { at, goal: &root_goal, depth: self.round };
        // A branch that goes deeper than there are rules is left to the other plans.
        // `live` lists the rules that can fire.
        let is_too_deep = self.round as usize > self.graph.live.len();
        if is_too_deep || self.is_known_to_fail(query, &mut FailureReason::new(&self.layout)) {
            self.exhausted = true;
            return;
        }
        let depth = match self.aim {
            Aim::Proof => self.round,
            Aim::Failure { .. } => UNBOUNDED_DEPTH,
        };
        self.push_goal(at, root_goal, depth);
    }

    fn push_goal(&mut self, at: SearchState, goal: GoalRow, depth: u32) {
        let place = self.failures.open(at, &goal, depth);
        let reason = FailureReason::new(&self.layout);
        let attempts = SmallVec::new();
        self.work += 64;
        self.stack.push(GoalFrame { at, goal, depth, rules_started: 0, attempts, reason, place });
    }

    /// Works on a frame that has just been popped, until its goal is proved or has failed. The
    /// frame goes back on the stack if it has to wait for a premise, or the work reaches `end`.
    fn work_on(&mut self, mut frame: GoalFrame, end: u64) {
        let rules = self.graph.leaving.at(frame.at.state);
        let parent = self.stack.last().map(|parent| parent.place);
        // A frame that is resumed may have been settled meanwhile, by the search for a premise.
        if frame.rules_started > 0 && self.finish_if_known(&frame, parent) {
            return;
        }
        // Each pass does one thing: it tries an *attempt*, which is one choice of goals for the
        // premises of the present rule; or it lists the attempts of the next rule; or, with no rule
        // left, it records that the goal has failed.
        loop {
            // This is the estimated work of a pass, which grows with the words in a row.
            self.work += 16 + 2 * frame.goal.len() as u64;
            if let Some(attempt) = frame.attempts.pop() {
                let id = rules[frame.rules_started - 1];
                let rule = &self.machine.rules[id];
                match self.look_up_premises(rule, &attempt, &mut frame) {
                    PremiseLookup::Failed => continue,
                    PremiseLookup::Unknown { at, side } => {
                        // The same attempt is looked at again once this premise is known.
                        let goal = attempt.goals[side].clone();
                        let depth = attempt.depth;
                        frame.attempts.push(attempt);
                        self.stack.push(frame);
                        self.push_goal(at, goal, depth);
                        return;
                    }
                    PremiseLookup::Proved(premises) => {
                        // If the premises' facts together prove the goal, `retract` forgets the
                        // failures that may have rested on its being open. If they fall short, the
                        // rule is tried again with stricter goals.
                        if self.conclude(id, premises, &frame.goal) {
                            self.failures.retract(frame.place);
                            return;
                        }
                        self.retry_rule(rule, attempt, premises, &mut frame);
                    }
                }
            } else if let Some(&id) = rules.get(frame.rules_started) {
                frame.rules_started += 1;
                self.start_rule(&self.machine.rules[id], &mut frame);
            } else {
                self.failures.fail(&self.layout, frame.place, parent, frame.reason);
                return;
            }
            if self.work >= end {
                self.stack.push(frame);
                return;
            }
        }
    }

    /// The search for a premise may have settled the frame's own goal on its way. If so, this
    /// finishes with the goal and returns true, and its other rules need not be tried.
    fn finish_if_known(&mut self, frame: &GoalFrame, parent: Option<usize>) -> bool {
        if self.fact_proving(frame.at.state, &frame.goal).is_some() {
            self.failures.retract(frame.place);
            return true;
        }
        let mut reason = FailureReason::new(&self.layout);
        let query = GoalQuery { at: frame.at, goal: &frame.goal, depth: frame.depth };
        // The goal is open itself, so only those that were opened after it count.
        let first_open = frame.place + 1;
        if self.failures.covers(&self.layout, query, first_open, &mut reason, &mut self.work) {
            self.failures.fail(&self.layout, frame.place, parent, reason);
            return true;
        }
        false
    }

    /// Gives the frame its first attempt at a rule, if the rule applies.
    fn start_rule(&self, rule: &Transition, frame: &mut GoalFrame) {
        if rule.detour && !frame.at.allows_detours {
            return;
        }
        let attempt = self.subgoals(rule, &frame.goal).first(frame.depth, &mut frame.reason);
        frame.attempts.extend(attempt);
    }

    /// Gives the frame two stricter attempts, after the facts of `premises` have met the goals of
    /// `attempt` but have fallen short together.
    fn retry_rule(
        &self,
        rule: &Transition,
        attempt: PremiseGoals,
        premises: [FactId; 2],
        frame: &mut GoalFrame,
    ) {
        let facts = premises.map(|premise| self.facts.row(premise));
        let stricter = self.subgoals(rule, &frame.goal).stricter(attempt, facts, &mut frame.reason);
        if let Some([first, second]) = stricter {
            frame.attempts.extend([second, first]);
        }
    }

    fn subgoals<'s>(&'s self, rule: &'s Transition, goal: &'s GoalRow) -> Subgoals<'s> {
        Subgoals { layout: &self.layout, lasting: &self.machine.lasting, rule, goal }
    }

    /// Looks up the goals of an attempt. If one fails, the frame takes on its reason.
    fn look_up_premises(
        &mut self,
        rule: &Transition,
        attempt: &PremiseGoals,
        frame: &mut GoalFrame,
    ) -> PremiseLookup {
        let mut facts = [EMPTY_FACT; 2];
        let mut unknown = None;
        for (side, &state) in rule.premises().iter().enumerate() {
            let at =
                SearchState { state, allows_detours: self.allows_detours(frame.at, rule, side) };
            let goal = &attempt.goals[side];
            let query = GoalQuery { at, goal, depth: attempt.depth };
            if let Some(fact) = self.fact_proving(state, goal) {
                facts[side] = fact;
            } else if self.is_known_to_fail(query, &mut frame.reason) {
                return PremiseLookup::Failed;
            } else if unknown.is_none() || self.assumes_nothing_new(state, goal) {
                // The first unknown premise is worked on, unless the second assumes nothing new.
                unknown = Some(PremiseLookup::Unknown { at, side });
            }
        }
        unknown.unwrap_or(PremiseLookup::Proved(facts))
    }

    /// Whether detours are to be tried at the premise on this `side` of a rule. They are not if
    /// they could as well have been taken before the rule.
    fn allows_detours(&self, from: SearchState, rule: &Transition, side: usize) -> bool {
        if !self.restricts_detours {
            return true;
        }
        // A larger scope may make a new lemma provable. The second premise of a detour is the one
        // that gets the lemma.
        let widens_scope = !rule.assumes.is_empty() || (rule.detour && side == 1);
        // The debt for an earlier lemma would be barred by a zero test, and would have to be paid
        // by both branches of a fork.
        let is_barrier = rule.zero_test || matches!(rule.onward, Onward::Fork(_));
        // Detours were allowed before the rule, but that state had none to take.
        let had_no_chance = from.allows_detours && !self.has_detours[from.state];
        widens_scope || (self.has_debts && is_barrier) || had_no_chance
    }

    /// Whether the state's only rule assumes just what is in scope already. Of two premises, the
    /// one that gains no new hypothesis is the likelier to fail, so it is tried first.
    fn assumes_nothing_new(&self, state: StateId, goal: &[u64]) -> bool {
        let &[only] = self.graph.leaving.at(state) else { return false };
        let assumes = &self.machine.rules[only].assumes;
        // A goal's row has its scope where a fact's row has its needs.
        let scope = self.layout.need(goal);
        !assumes.is_empty() && assumes.iter().all(|&(counter, _)| bits::has(scope, counter))
    }

    fn fact_proving(&mut self, state: StateId, goal: &[u64]) -> Option<FactId> {
        let proves = |fact: &[u64], _| self.layout.subsumes(fact, goal);
        let (_, fact) = self.proved[state].find(goal.len(), &mut self.work, proves)?;
        Some(fact)
    }

    /// Whether a goal can be seen to fail without a search. If so, the cause is added to `reason`.
    fn is_known_to_fail(&mut self, query: GoalQuery, reason: &mut FailureReason) -> bool {
        // A goal's row has its debts where a fact's row has its payments. The goal fails if it has
        // a debt on a counter that no run from its state can pay.
        let debts = self.layout.paid(query.goal);
        if let Some(unpayable) = first_outside(debts, self.graph.payable.at(query.at.state)) {
            reason.add_debt(unpayable);
            return true;
        }
        // It also fails if a goal that is no harder has failed, or is open at any place.
        let first_open = 0;
        self.failures.covers(&self.layout, query, first_open, reason, &mut self.work)
    }

    /// Applies a rule to the facts of its premises. If the result proves the goal, this keeps it
    /// and returns true.
    fn conclude(&mut self, id: RuleId, premises: [FactId; 2], goal: &GoalRow) -> bool {
        let rule = &self.machine.rules[id];
        let layout = &self.layout;
        let [left, right] = premises.map(|premise| self.facts.row(premise));
        self.work += 64;
        // The copy only provides a row of the right length, which `fire` overwrites.
        let mut row = goal.clone();
        let fires = layout.fire(rule, left, right, &self.machine.lasting, &mut row);
        if !fires || !layout.subsumes(&row, goal) {
            return false;
        }
        let fact = self.facts.push(&row, FactOrigin { rule: id, premises });
        let is_replaced = |old: &[u64], _| layout.subsumes(&row, old);
        self.proved[rule.from].insert(&row, fact, &mut self.work, is_replaced);
        true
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
        let per_frame = 2 * size_of::<GoalFrame>() + 64 * self.layout.stride();
        // Each fact is held in the arena, and again in `proved`.
        2 * self.facts.bytes()
            + self.failures.bytes(&self.layout)
            + self.stack.len() * per_frame
            + self.machine.states * size_of::<RowList<FactId>>()
    }

    fn advance(&mut self, work: u64, budget: &Budget) -> Result<Option<OracleOutcome>, Stop> {
        budget.afford(self.bytes())?;
        let end = self.work + work;
        let facts_before = self.facts.len();
        while self.work < end && !self.exhausted {
            if let Some(frame) = self.stack.pop() {
                self.work_on(frame, end);
                continue;
            }
            // The root has nothing in scope and no debts.
            let root_goal = GoalRow::from_slice(self.facts.row(EMPTY_FACT));
            if let Some(root) = self.fact_proving(Machine::ROOT, &root_goal) {
                let with_spare_memory = budget.less(self.bytes());
                let witness = self.facts.witness(self.machine, root, &with_spare_memory)?;
                // The replay with exact counts has the last word on whether this is a run.
                if witness.holds(self.machine) {
                    return Ok(Some(OracleOutcome::Witness(witness)));
                }
                self.exhausted = true;
                return Ok(None);
            }
            self.start_round(root_goal);
        }
        budget.count_facts((self.facts.len() - facts_before) as u64);
        Ok(None)
    }
}

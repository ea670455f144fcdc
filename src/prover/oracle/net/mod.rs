//! The plans for a *net*: a machine without scopes or branches, which is a Petri net with states.
//!
//! A run of a net is a single path, and here it is read from the leaf to the root. Read that way, a
//! rule *takes* the tokens that it assumes and *gives* those that it uses. A *marking* is a state
//! with a number of tokens on each counter, and it plays the part of a fact. One marking *covers*
//! another of the same state if it has at least as many tokens everywhere. A net may have a hundred
//! thousand counters, of which a marking touches a handful, so everything here is sparse.
//!
//! Each plan explores the markings of some *counted* counters, and pretends that the others have
//! tokens without end. If the root is out of reach even so, there is no run. If it is reached, the
//! path is tried with all counters. A *false run* is one that lacks tokens then, and the plan
//! starts again with more counters counted.
//!
//! Suppose that the root takes two `x`, and that a run can get just one. The lazy plan first counts
//! nothing, and finds a path that lacks an `x`. Then it counts `x`, and cannot reach the root.
//!
//! ```text
//! moves     the rules as moves on markings
//! markings  the store of markings, with an index for finding one that covers another
//! explore   the search through the markings
//! bound     a choice of counters to count, by SAT
//! ```

mod bound;
mod explore;
mod markings;
mod moves;

use smallvec::smallvec;

use bound::bounded_counters;
use explore::{Exploration, ExplorationStatus, UnwoundPath};
use markings::{MarkingId, Markings};
use moves::{MoveRules, NetMoves, TokenCounts, covers, fire, fireable_rules, move_starting_with};

use super::flow::FlowGraph;
use super::plan::{OracleOutcome, Plan};
use super::precision::most_new_counters;
use super::witness::{NodeId, Witness};
use crate::kernel::{Counter, Fact, Invariant, Machine, RuleId, StateId};
use crate::support::budget::{Budget, MILLISECOND, Meter, Stop};

pub fn is_net(machine: &Machine) -> bool {
    !machine.scoped && machine.rules.iter().all(|rule| rule.premises().len() < 2)
}

/// Which counters a plan counts at first.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Counting {
    /// It counts none that a rule gives.
    Lazy,
    /// It counts all that matter, but if the markings grow many, it drops those that a loop can
    /// pile up. After a false run it counts them all again, for good.
    Eager,
    /// It counts a set that `bound.rs` has found to show that there is no run, or else gives up.
    Bounded,
}

/// A plan that explores a net again and again, with other counters counted each time.
pub struct NetPlan<'a> {
    machine: &'a Machine,
    /// The rules of each move that might fire.
    moves: Vec<MoveRules>,
    /// For each counter, whether the markings count it.
    counted: Vec<bool>,
    /// The counters that the eager plan has stopped counting. It is `None` if none may be dropped.
    dropped: Option<Vec<Counter>>,
    /// The bound on tokens that the bounded plan tries next. It is `None` once the counters are
    /// chosen, and in the other plans.
    next_bound: Option<usize>,
    /// The exploration under way, or `None` if the next turn starts a new one.
    exploration: Option<Exploration>,
    /// How many false runs the plan has met.
    false_runs: u32,
    /// Whether the plan has given up.
    exhausted: bool,
    work: u64,
}

impl<'a> NetPlan<'a> {
    /// A run with more steps than this, and than `STEPS_PER_RULE` for each rule of the machine, is
    /// left to the plan in `rounds.rs`, which can fire a cycle many times in one step.
    const LONG_RUN: usize = 20_000;
    const STEPS_PER_RULE: usize = 8;
    /// Up to this many markings, it is not worth starting again with fewer counters.
    const FEW_MARKINGS: usize = 500;
    /// The largest bound on tokens that the bounded plan tries.
    const LARGEST_BOUND: usize = 2;
    /// The work that the solver gets at least, for one try at a bound.
    const LEAST_SOLVER_WORK: u64 = 60 * MILLISECOND;

    pub fn new(machine: &'a Machine, graph: &FlowGraph, counting: Counting) -> Self {
        let rules = fireable_rules(machine, graph);
        let mut is_taken = vec![false; machine.duties.len()];
        let mut is_given = vec![false; machine.duties.len()];
        for rule in rules.iter().map(|&rule| &machine.rules[rule]) {
            for &(counter, _) in &rule.assumes {
                is_taken[counter] = true;
            }
            for &(counter, _) in &rule.uses {
                is_given[counter] = true;
            }
        }
        let is_eager = counting == Counting::Eager;
        // Counting what is never given costs nothing, and it shows the checker why the rules that
        // were left out never fire.
        let is_counted = |counter: Counter| !is_given[counter] || (is_eager && is_taken[counter]);
        // A *move* is one rule, or two that are fired as one.
        let moves = rules.into_iter().filter_map(|rule| move_starting_with(machine, graph, rule));
        Self {
            machine,
            moves: moves.collect(),
            counted: machine.counters().map(is_counted).collect(),
            dropped: if is_eager { Some(Vec::new()) } else { None },
            next_bound: if counting == Counting::Bounded { Some(1) } else { None },
            exploration: None,
            false_runs: 0,
            exhausted: false,
            work: 0,
        }
    }

    /// Makes one try at finding counters that hold at most `bound` tokens, and counts them.
    fn choose_counters(&mut self, bound: usize, budget: &Budget) -> Result<(), Stop> {
        // The solver cannot be resumed, so each try may take as long as all before it.
        let allowed_work = self.work.max(Self::LEAST_SOLVER_WORK);
        let all_counted = vec![true; self.counted.len()];
        let moves = NetMoves::new(self.machine, self.moves.iter().cloned(), &all_counted);
        let before = budget.work();
        let limited_in_work = budget.turn(allowed_work);
        let found = bounded_counters(self.machine, &moves, bound, &limited_in_work);
        self.work += budget.work() - before;
        match found {
            Ok(Some(is_bounded)) => {
                for counter in self.machine.counters() {
                    self.counted[counter] |= is_bounded[counter];
                }
                self.next_bound = None;
            }
            // No such counters exist at this bound. The plan tries a larger one, or gives up.
            Ok(None) if bound < Self::LARGEST_BOUND => self.next_bound = Some(bound + 1),
            Ok(None) | Err(Stop::Memory) => self.exhausted = true,
            // If only this try has run out of time, the next turn repeats it with more.
            Err(_) => budget.check()?,
        }
        Ok(())
    }

    fn start_exploration(&mut self) -> Exploration {
        // This is the estimated work of setting up the moves.
        self.work += 1000 + 80 * self.moves.len() as u64 + self.counted.len() as u64;
        Exploration::new(NetMoves::new(self.machine, self.moves.iter().cloned(), &self.counted))
    }

    /// Keeps a paused exploration for the next turn. The eager plan may instead discard a large
    /// one and stop counting what its loops pile up, since those counts only multiply markings.
    fn keep_or_restart(&mut self, exploration: Exploration) {
        if exploration.markings.len() > Self::FEW_MARKINGS
            && !exploration.pumped.is_empty()
            && let Some(dropped) = &mut self.dropped
        {
            for counter in exploration.pumped {
                self.counted[counter] = false;
                dropped.push(counter);
            }
        } else {
            self.exploration = Some(exploration);
        }
    }

    /// Returns the run that leads to a marking of the root. It is `None` if the run is false, and
    /// then more counters are counted, or if it is too long, and then the plan gives up.
    fn run_to(
        &mut self,
        root: MarkingId,
        exploration: &Exploration,
        budget: &Budget,
    ) -> Result<Option<Witness>, Stop> {
        let most_steps = Self::LONG_RUN.max(Self::STEPS_PER_RULE * self.machine.rules.len());
        let Some(UnwoundPath { rules, lacking }) =
            exploration.unwind(self.machine, root, most_steps, budget)?
        else {
            self.exhausted = true;
            return Ok(None);
        };
        let short: Vec<_> =
            self.machine.counters().filter(|&counter| lacking[counter] > 0).collect();
        if short.is_empty() {
            return self.replay(&rules, budget).map(Some);
        }
        self.count_more(short);
        self.work += 16 * rules.len() as u64;
        Ok(None)
    }

    /// Turns a path of rules, the root's first, into a witness.
    fn replay(&self, rules: &[RuleId], budget: &Budget) -> Result<Witness, Stop> {
        // A witness lists premises first. So the leaf is node 0, and each other node's premise is
        // the node before it.
        let nodes = rules.iter().rev().enumerate().map(|(place, &rule)| {
            let premises = if place == 0 { smallvec![] } else { smallvec![NodeId::new(place - 1)] };
            (rule, premises)
        });
        Witness::replay(self.machine, nodes, budget)
    }

    /// Learns from a false run, which lacked tokens of the counters in `short`.
    fn count_more(&mut self, mut short: Vec<Counter>) {
        // A counted counter falls short only if its count has overflowed, and nothing helps then.
        short.retain(|&counter| !self.counted[counter]);
        self.exhausted = short.is_empty();
        // Only some are taken on, and their number doubles with each false run.
        short.truncate(most_new_counters(self.false_runs));
        // The eager plan goes back to all that it has dropped, and drops none again.
        for counter in self.dropped.take().unwrap_or(short) {
            self.counted[counter] = true;
        }
        self.false_runs += 1;
    }

    /// Returns the markings that no later one covers, as facts. The checker goes rule by rule, so
    /// the states in the middle of a move get facts too.
    fn invariant(&self, markings: &mut Markings, budget: &Budget) -> Result<Invariant, Stop> {
        // These are the first rules of the longer moves, each made into a move of its own.
        let first_halves =
            self.moves.iter().filter(|rules| rules.len() > 1).map(|rules| rules[..1].into());
        let first_halves = NetMoves::new(self.machine, first_halves, &self.counted);
        let mut facts = vec![Vec::new(); self.machine.states];
        let mut after = TokenCounts::new();
        let mut meter = Meter::new(budget);
        let mut bytes = 0;
        for id in (0..markings.len()).map(MarkingId::new) {
            let is_superseded = markings.is_superseded(id);
            meter.spend(1 + std::mem::take(&mut markings.work) as usize)?;
            if is_superseded {
                continue;
            }
            let mut keep = |state: StateId, tokens: &[(Counter, u64)]| {
                bytes += 2 * size_of::<Fact>() + size_of_val(tokens);
                facts[state].push(Fact { count: tokens.into(), ..Fact::default() });
            };
            let state = markings.state(id);
            let tokens = markings.tokens(id);
            keep(state, tokens);
            for place in first_halves.candidates(Some(state), tokens) {
                let half = &first_halves.all[place];
                if covers(tokens, &half.takes) {
                    fire(tokens, &half.takes, &[], &mut after);
                    keep(half.to, &after);
                }
            }
            budget.afford(bytes)?;
        }
        Ok(Invariant { counted: self.counted.clone(), facts })
    }
}

impl Plan for NetPlan<'_> {
    fn work(&self) -> u64 {
        self.work
    }

    fn is_exhausted(&self) -> bool {
        self.exhausted
    }

    fn bytes(&self) -> usize {
        match &self.exploration {
            Some(exploration) => exploration.bytes() + self.machine.bytes(),
            None => 0,
        }
    }

    fn advance(&mut self, work: u64, budget: &Budget) -> Result<Option<OracleOutcome>, Stop> {
        budget.afford(self.bytes())?;
        // What this calls may take only the memory that the plan does not hold.
        let budget = &budget.less(self.bytes());
        if let Some(bound) = self.next_bound {
            self.choose_counters(bound, budget)?;
            return Ok(None);
        }
        let mut exploration = self.exploration.take().unwrap_or_else(|| self.start_exploration());
        let markings_before = exploration.markings.len();
        let status = exploration.run(work);
        budget.count_facts((exploration.markings.len() - markings_before) as u64);
        self.work += exploration.take_work();
        let outcome = match status {
            ExplorationStatus::Paused => {
                self.keep_or_restart(exploration);
                return Ok(None);
            }
            ExplorationStatus::Closed => {
                let invariant = self.invariant(&mut exploration.markings, budget);
                invariant.map(|invariant| Some(OracleOutcome::Invariant(invariant)))
            }
            ExplorationStatus::ReachedRoot(root) => {
                let run = self.run_to(root, &exploration, budget);
                run.map(|run| run.map(OracleOutcome::Witness))
            }
        };
        // After a `Stop`, the next turn takes up the finished exploration again.
        if outcome.is_err() {
            self.exploration = Some(exploration);
        }
        outcome
    }
}

//! Plans for a *net*: a machine without scopes or branches, which is a Petri net with states.
//!
//! A net may have a hundred thousand counters, of which a marking touches a handful, so nothing here is dense.

mod bound;
mod explore;
mod markings;
mod moves;

use bound::bounded_counters;
use explore::{Ending, Exploration, Unwound};
use markings::{MarkingId, Markings};
use moves::{Moves, Rules, Tokens, covers, fire, fireable, joined};

use super::flow::FlowGraph;
use super::plan::{OracleOutcome, Plan};
use super::witness::{NodeId, Witness};
use crate::kernel::{Counter, Fact, Invariant, Machine, StateId};
use crate::support::budget::{Budget, MILLISECOND, Meter, Stop};

pub fn is_net(machine: &Machine) -> bool {
    !machine.scoped && machine.rules.iter().all(|rule| rule.premises().len() < 2)
}

/// Which counters a plan counts. The others stand at ω, until a false run cheats on them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Counting {
    /// None at first.
    Lazy,
    /// All at first, but it lets go of those that a loop pumps if the markings grow many. After a false
    /// run it counts them all again, for good.
    Eager,
    /// Those that the state equation bounds, if that shows that there is no run.
    Bounded,
}

pub struct NetPlan<'a> {
    machine: &'a Machine,
    rules: Vec<Rules>,
    counted: Vec<bool>,
    /// The counters that have been let go. `None` if no more may be.
    let_go: Option<Vec<Counter>>,
    /// The bound that is to be tried next, until counters have been found for one.
    bound: Option<usize>,
    exploration: Option<Exploration>,
    /// How many false runs there have been.
    round: u32,
    exhausted: bool,
    work: u64,
}

impl<'a> NetPlan<'a> {
    /// A run that is longer than this, and than some times the machine, is left to the rounds, which can fire a
    /// cycle many times in one step.
    const LONG_RUN: usize = 20_000;
    const RUN_PER_RULE: usize = 8;
    /// Up to this many markings, it is not worth starting again with fewer counters.
    const FEW_MARKINGS: usize = 500;

    pub fn new(machine: &'a Machine, graph: &FlowGraph, counting: Counting) -> Self {
        let rules = fireable(machine, graph);
        let mut taken = vec![false; machine.duties.len()];
        let mut given = vec![false; machine.duties.len()];
        for rule in rules.iter().map(|&rule| &machine.rules[rule]) {
            for &(counter, _) in &rule.assumes {
                taken[counter] = true;
            }
            for &(counter, _) in &rule.uses {
                given[counter] = true;
            }
        }
        // Counting what is never given costs nothing, and shows the checker why the other rules never fire.
        let counts =
            |counter: Counter| !given[counter] || (taken[counter] && counting == Counting::Eager);
        Self {
            machine,
            rules: rules.into_iter().filter_map(|rule| joined(machine, graph, rule)).collect(),
            counted: machine.counters().map(counts).collect(),
            let_go: (counting == Counting::Eager).then(Vec::new),
            bound: (counting == Counting::Bounded).then_some(1),
            exploration: None,
            round: 0,
            exhausted: false,
            work: 0,
        }
    }

    /// The solver cannot be resumed, so each try may take as long as all before it.
    fn choose_counters(&mut self, most: usize, budget: &Budget) -> Result<(), Stop> {
        const MOST_TOKENS: usize = 2;
        let allowed = self.work.max(60 * MILLISECOND);
        let moves =
            Moves::new(self.machine, self.rules.iter().cloned(), &vec![true; self.counted.len()]);
        let before = budget.work();
        let found = bounded_counters(self.machine, &moves, most, &budget.turn(allowed));
        self.work += budget.work() - before;
        match found {
            Ok(Some(bounded)) => {
                for counter in self.machine.counters() {
                    self.counted[counter] |= bounded[counter];
                }
                self.bound = None;
            }
            Ok(None) if most < MOST_TOKENS => self.bound = Some(most + 1),
            Ok(None) | Err(Stop::Memory) => self.exhausted = true,
            Err(_) => budget.check()?,
        }
        Ok(())
    }

    /// Starts again without the counters that loops pump, since their finite counts only multiply markings.
    fn widen(&mut self, exploration: Exploration) {
        let is_large = exploration.markings.len() > Self::FEW_MARKINGS;
        match &mut self.let_go {
            Some(let_go) if is_large && !exploration.pumped.is_empty() => {
                for counter in exploration.pumped {
                    self.counted[counter] = false;
                    let_go.push(counter);
                }
            }
            _ => self.exploration = Some(exploration),
        }
    }

    /// The run behind a marking of the root. If it is false, the next round counts some of what it cheated on.
    fn follow(
        &mut self,
        exploration: &Exploration,
        root: MarkingId,
        budget: &Budget,
    ) -> Result<Option<Witness>, Stop> {
        let most = Self::LONG_RUN.max(Self::RUN_PER_RULE * self.machine.rules.len());
        let Some(Unwound { rules, lacking }) =
            exploration.unwind(self.machine, root, most, budget)?
        else {
            self.exhausted = true;
            return Ok(None);
        };
        let mut cheated: Vec<_> =
            self.machine.counters().filter(|&counter| lacking[counter] > 0).collect();
        if cheated.is_empty() {
            let before = |place: usize| place.checked_sub(1).map(NodeId::new).into_iter().collect();
            let nodes = rules.iter().rev().enumerate().map(|(place, &rule)| (rule, before(place)));
            return Witness::replay(self.machine, nodes, budget).map(Some);
        }
        // Only a count that has overflowed lets a run cheat on a counter that is counted.
        cheated.retain(|&counter| !self.counted[counter]);
        self.exhausted = cheated.is_empty();
        cheated.truncate(1 << self.round.min(20));
        for counter in self.let_go.take().unwrap_or(cheated) {
            self.counted[counter] = true;
        }
        self.round += 1;
        self.work += 16 * rules.len() as u64;
        Ok(None)
    }

    /// The markings that nothing beats, and what they leave at the states in the middle of a move.
    fn invariant(&self, markings: &mut Markings, budget: &Budget) -> Result<Invariant, Stop> {
        let Self { machine, ref counted, .. } = *self;
        let halves =
            self.rules.iter().filter(|rules| rules.len() > 1).map(|rules| rules[..1].into());
        let halves = Moves::new(machine, halves, counted);
        let mut facts = vec![Vec::new(); machine.states];
        let mut after = Tokens::new();
        let mut meter = Meter::new(budget);
        let mut bytes = 0;
        for id in (0..markings.len()).map(MarkingId::new) {
            let is_beaten = markings.is_beaten(id);
            meter.spend(1 + std::mem::take(&mut markings.work) as usize)?;
            if is_beaten {
                continue;
            }
            let state = markings.state(id);
            let tokens = markings.tokens(id);
            let mut keep = |state: StateId, tokens: &[_]| {
                bytes += 2 * size_of::<Fact>() + size_of_val(tokens);
                facts[state].push(Fact { count: tokens.into(), ..Fact::default() });
            };
            keep(state, tokens);
            for half in halves.candidates(Some(state), tokens).map(|place| &halves.all[place]) {
                if covers(tokens, &half.takes) {
                    fire(tokens, &half.takes, &[], &mut after);
                    keep(half.to, &after);
                }
            }
            budget.afford(bytes)?;
        }
        Ok(Invariant { counted: counted.clone(), facts })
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
        self.exploration
            .as_ref()
            .map_or(0, |exploration| exploration.bytes() + self.machine.bytes())
    }

    fn advance(&mut self, work: u64, budget: &Budget) -> Result<Option<OracleOutcome>, Stop> {
        budget.afford(self.bytes())?;
        let budget = &budget.less(self.bytes());
        if let Some(most) = self.bound {
            return self.choose_counters(most, budget).map(|()| None);
        }
        let mut exploration = self.exploration.take().unwrap_or_else(|| {
            self.work += 1000 + 80 * self.rules.len() as u64 + self.counted.len() as u64;
            Exploration::new(Moves::new(self.machine, self.rules.iter().cloned(), &self.counted))
        });
        let known = exploration.markings.len();
        let ending = exploration.run(work);
        budget.count_facts((exploration.markings.len() - known) as u64);
        self.work += exploration.take_work();
        let outcome = match ending {
            Ending::Paused => {
                self.widen(exploration);
                return Ok(None);
            }
            Ending::Closed => self
                .invariant(&mut exploration.markings, budget)
                .map(|facts| Some(OracleOutcome::Invariant(facts))),
            Ending::Root(root) => {
                self.follow(&exploration, root, budget).map(|run| run.map(OracleOutcome::Witness))
            }
        };
        if outcome.is_err() {
            self.exploration = Some(exploration);
        }
        outcome
    }
}

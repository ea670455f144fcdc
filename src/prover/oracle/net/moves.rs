//! A net's rules as moves on sparse markings, seen through the counters that are counted.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::kernel::{Counter, Machine, OMEGA, RuleId, StateId};
use crate::prover::oracle::flow::FlowGraph;

/// Sorted by counter, without zeros.
pub type Tokens = Vec<(Counter, u64)>;

/// A rule has only a net effect, so a file needs two, with a state between them, to take and give back.
pub type Rules = SmallVec<[RuleId; 2]>;

/// Read from the leaf, as a Petri net is: what a rule assumes is taken, and what it uses is given.
pub struct Move {
    pub rules: Rules,
    pub to: StateId,
    pub takes: Tokens,
    pub gives: Tokens,
}

pub struct Moves {
    pub all: Vec<Move>,
    /// Each move is listed once: under its state and a counter that it takes, if it takes any.
    waiting: FxHashMap<(Option<StateId>, Option<Counter>), Vec<u32>>,
}

impl Moves {
    /// Each list is the rules of one move. Moves that look alike, or can gain nothing, are left out.
    pub fn new(machine: &Machine, lists: impl Iterator<Item = Rules>, counted: &[bool]) -> Self {
        let seen_through = |amounts: &[(Counter, u64)]| -> Tokens {
            amounts.iter().copied().filter(|&(counter, _)| counted[counter.index()]).collect()
        };
        let mut takers = vec![0_u32; counted.len()];
        for &(counter, _) in machine.rules.iter().flat_map(|rule| &rule.assumes) {
            takers[counter] += 1;
        }
        let mut moves = Self { all: Vec::new(), waiting: <_>::default() };
        let mut seen = FxHashSet::default();
        for rules in lists {
            let first = &machine.rules[rules[0]];
            let last = &machine.rules[rules[rules.len() - 1]];
            let start = first.premises().first().copied();
            let to = last.from;
            let takes = seen_through(&first.assumes);
            let gives = seen_through(&last.uses);
            let is_idle = start == Some(to) && covers(&takes, &gives);
            if is_idle || !seen.insert((start, to, takes.clone(), gives.clone())) {
                continue;
            }
            let rarest =
                takes.iter().map(|&(counter, _)| counter).min_by_key(|&counter| takers[counter]);
            moves.waiting.entry((start, rarest)).or_default().push(moves.all.len() as u32);
            moves.all.push(Move { rules, to, takes, gives });
        }
        moves
    }

    /// The moves that may be enabled. With no state, those that a run starts with.
    pub fn candidates(
        &self,
        state: Option<StateId>,
        tokens: &[(Counter, u64)],
    ) -> impl Iterator<Item = usize> {
        let keys = [None].into_iter().chain(tokens.iter().map(|&(counter, _)| Some(counter)));
        keys.filter_map(move |key| self.waiting.get(&(state, key)))
            .flatten()
            .map(|&place| place as usize)
    }
}

/// The rules of the move that a rule starts, unless it is the second half of another.
pub fn joined(machine: &Machine, graph: &FlowGraph, first: RuleId) -> Option<Rules> {
    let rule = &machine.rules[first];
    if rule.premises().iter().any(|&start| way_through(machine, graph, start).is_some()) {
        return None;
    }
    Some([first].into_iter().chain(way_through(machine, graph, rule.from)).collect())
}

/// The only rule that goes on from a state, if the state just lies between taking and giving.
fn way_through(machine: &Machine, graph: &FlowGraph, state: StateId) -> Option<RuleId> {
    let (&[taking], &[(giving, _)]) = (graph.leaving.at(state), graph.parents.at(state)) else {
        return None;
    };
    let first = &machine.rules[taking];
    let second = &machine.rules[giving];
    let is_halved = first.uses.is_empty() && !first.assumes.is_empty() && second.assumes.is_empty();
    is_halved.then_some(giving)
}

/// The rules that could fire if no token were ever used up. No other rule is in any run.
pub fn fireable(machine: &Machine, graph: &FlowGraph) -> Vec<RuleId> {
    let mut takers = vec![Vec::new(); machine.duties.len()];
    let mut missing = vec![0; machine.rules.len()];
    let mut found = Vec::new();
    for &id in &graph.live {
        let rule = &machine.rules[id];
        for &(counter, _) in &rule.assumes {
            takers[counter].push(id);
        }
        missing[id] = rule.assumes.len() + rule.premises().len();
        if missing[id] == 0 {
            found.push(id);
        }
    }
    let mut reached = vec![false; machine.states];
    let mut next = 0;
    while let Some(rule) = found.get(next).map(|&id| &machine.rules[id]) {
        next += 1;
        let mut helped = Vec::new();
        if !std::mem::replace(&mut reached[rule.from], true) {
            helped.extend(graph.parents.at(rule.from).iter().map(|&(parent, _)| parent));
        }
        for &(counter, _) in &rule.uses {
            helped.append(&mut takers[counter]);
        }
        for id in helped {
            missing[id] -= 1;
            if missing[id] == 0 {
                found.push(id);
            }
        }
    }
    found
}

pub fn covers(more: &[(Counter, u64)], fewer: &[(Counter, u64)]) -> bool {
    let mut rest = more.iter();
    fewer.iter().all(|&(counter, count)| {
        rest.find(|&&(held, _)| held >= counter)
            .is_some_and(|&(held, enough)| held == counter && enough >= count)
    })
}

/// Fires a move that the tokens enable. A count that overflows becomes ω, which is never too little.
pub fn fire(
    tokens: &[(Counter, u64)],
    takes: &[(Counter, u64)],
    gives: &[(Counter, u64)],
    after: &mut Tokens,
) {
    after.clear();
    after.extend_from_slice(tokens);
    for &(counter, amount) in takes {
        if let Ok(place) = after.binary_search_by_key(&counter, |&(held, _)| held)
            && after[place].1 != OMEGA
        {
            after[place].1 = after[place].1.saturating_sub(amount);
        }
    }
    for &(counter, amount) in gives {
        match after.binary_search_by_key(&counter, |&(held, _)| held) {
            Ok(place) => after[place].1 = after[place].1.saturating_add(amount),
            Err(place) => after.insert(place, (counter, amount)),
        }
    }
    after.retain(|&(_, count)| count > 0);
}

//! Turns the rules of a net into *moves*, each of which takes some tokens and then gives some.
//!
//! A *marking* is a state of a net with a number of tokens on each counter. Read from the leaf, a
//! rule *takes* the tokens that it assumes, and *gives* those that it uses.
//!
//! A rule of a `.bvass` file has only a net effect on each counter. To take a token and give it
//! back, a file needs two rules with a state between them. Such a pair becomes one move, so that
//! the search stores no markings for the state in the middle. Moves are read from the leaf, so
//!
//! ```text
//! run -> middle : x-1, y-1
//! middle -> run : x+1
//! ```
//!
//! is one move from `run` to `run`, which takes an `x` and gives an `x` and a `y`.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use crate::kernel::{Counter, Machine, OMEGA, RuleId, StateId};
use crate::prover::oracle::flow::FlowGraph;

/// A number of tokens for each counter, sorted by counter and without zeros.
pub type TokenCounts = Vec<(Counter, u64)>;

/// The one or two rules of a move, the one nearer to the leaf first.
pub type MoveRules = SmallVec<[RuleId; 2]>;

/// A step from one marking to the next. It mentions only the counters that are counted.
pub struct NetMove {
    pub rules: MoveRules,
    /// The state that the move leads to, which is the nearer one to the root.
    pub to: StateId,
    /// What its first rule assumes.
    pub takes: TokenCounts,
    /// What its last rule uses.
    pub gives: TokenCounts,
}

/// The moves of a net, indexed so that a marking meets few that it does not enable.
pub struct NetMoves {
    pub all: Vec<NetMove>,
    /// Each move's place in `all` is listed once, under its start and one counter that it takes.
    /// The start is `None` for the first move of a run. The counter is `None` if the move takes
    /// nothing.
    index: FxHashMap<(Option<StateId>, Option<Counter>), Vec<u32>>,
}

impl NetMoves {
    /// Makes a move of each list of rules. It leaves out a move that can gain nothing, or that does
    /// to the `counted` counters what an earlier one does.
    pub fn new(
        machine: &Machine,
        lists: impl Iterator<Item = MoveRules>,
        counted: &[bool],
    ) -> Self {
        let only_counted = |amounts: &[(Counter, u64)]| -> TokenCounts {
            amounts.iter().copied().filter(|&(counter, _)| counted[counter.index()]).collect()
        };
        let mut takers = vec![0_u32; counted.len()];
        for &(counter, _) in machine.rules.iter().flat_map(|rule| &rule.assumes) {
            takers[counter] += 1;
        }
        let mut moves = Self { all: Vec::new(), index: FxHashMap::default() };
        let mut seen = FxHashSet::default();
        for rules in lists {
            let first = &machine.rules[rules[0]];
            let last = &machine.rules[rules[rules.len() - 1]];
            let start = start_of(machine, &rules);
            let to = last.from;
            let takes = only_counted(&first.assumes);
            let gives = only_counted(&last.uses);
            let gains_nothing = start == Some(to) && covers(&takes, &gives);
            if gains_nothing || !seen.insert((start, to, takes.clone(), gives.clone())) {
                continue;
            }
            // The counter that the fewest rules take keeps the lists of the index short.
            let rarest =
                takes.iter().map(|&(counter, _)| counter).min_by_key(|&counter| takers[counter]);
            moves.index.entry((start, rarest)).or_default().push(moves.all.len() as u32);
            moves.all.push(NetMove { rules, to, takes, gives });
        }
        moves
    }

    /// Returns the places in `all` of the moves that a marking may enable. With no state, these are
    /// the moves that a run starts with.
    pub fn candidates(
        &self,
        state: Option<StateId>,
        tokens: &[(Counter, u64)],
    ) -> impl Iterator<Item = usize> {
        let lists = index_keys(tokens).filter_map(move |key| self.index.get(&(state, key)));
        lists.flatten().map(|&place| place as usize)
    }
}

/// Returns `None`, and then each counter that has a token.
pub fn index_keys(tokens: &[(Counter, u64)]) -> impl Iterator<Item = Option<Counter>> {
    std::iter::once(None).chain(tokens.iter().map(|&(counter, _)| Some(counter)))
}

/// Returns the state that a move starts from, or `None` if it is the first move of a run.
pub fn start_of(machine: &Machine, rules: &MoveRules) -> Option<StateId> {
    machine.rules[rules[0]].premises().first().copied()
}

/// Returns the move that starts with a rule, or `None` if the rule is the second half of a move.
pub fn move_starting_with(
    machine: &Machine,
    graph: &FlowGraph,
    first: RuleId,
) -> Option<MoveRules> {
    let rule = &machine.rules[first];
    if rule.premises().iter().any(|&start| second_half(machine, graph, start).is_some()) {
        return None;
    }
    let mut rules: MoveRules = smallvec![first];
    rules.extend(second_half(machine, graph, rule.from));
    Some(rules)
}

/// If a state only lies between a rule that just takes and one that just gives, returns the rule
/// that gives.
fn second_half(machine: &Machine, graph: &FlowGraph, middle: StateId) -> Option<RuleId> {
    let &[taking] = graph.leaving.at(middle) else { return None };
    let &[giving] = graph.parents.at(middle) else { return None };
    let first = &machine.rules[taking];
    let just_takes = first.uses.is_empty() && !first.assumes.is_empty();
    let just_gives = machine.rules[giving.rule].assumes.is_empty();
    (just_takes && just_gives).then_some(giving.rule)
}

/// Returns the rules that could fire if no token were ever used up. No other rule is in any run.
pub fn fireable_rules(machine: &Machine, graph: &FlowGraph) -> Vec<RuleId> {
    // A rule waits for its premise to be reached, and for each counter that it takes to be given.
    let mut waiting_for_counter = vec![Vec::new(); machine.duties.len()];
    let mut unmet = vec![0; machine.rules.len()];
    let mut fireable = Vec::new();
    for &id in &graph.live {
        let rule = &machine.rules[id];
        for &(counter, _) in &rule.assumes {
            waiting_for_counter[counter].push(id);
        }
        unmet[id] = rule.assumes.len() + rule.premises().len();
        if unmet[id] == 0 {
            fireable.push(id);
        }
    }
    let mut reached = vec![false; machine.states];
    // A rule that fires reaches its state and gives its tokens. That *helps* the rules that wait
    // for either, and one with nothing left to wait for can fire in its turn. The list is its own
    // queue.
    let mut next = 0;
    while let Some(&id) = fireable.get(next) {
        next += 1;
        let rule = &machine.rules[id];
        let mut helped = Vec::new();
        if !reached[rule.from] {
            reached[rule.from] = true;
            helped.extend(graph.parents.at(rule.from).iter().map(|parent| parent.rule));
        }
        for &(counter, _) in &rule.uses {
            // This empties the list, so each counter helps a rule once.
            helped.append(&mut waiting_for_counter[counter]);
        }
        for id in helped {
            unmet[id] -= 1;
            if unmet[id] == 0 {
                fireable.push(id);
            }
        }
    }
    fireable
}

/// Whether `more` has at least the tokens of `fewer` on every counter.
pub fn covers(more: &[(Counter, u64)], fewer: &[(Counter, u64)]) -> bool {
    // Both lists are sorted, so one pass over `more` serves all of `fewer`.
    let mut rest = more.iter();
    for &(counter, wanted) in fewer {
        let Some(&(found, held)) = rest.find(|&&(other, _)| other >= counter) else { return false };
        if found != counter || held < wanted {
            return false;
        }
    }
    true
}

/// Writes into `after` the tokens after a move. `tokens` must cover `takes`. A count that overflows
/// becomes ω, which is never too little.
pub fn fire(
    tokens: &[(Counter, u64)],
    takes: &[(Counter, u64)],
    gives: &[(Counter, u64)],
    after: &mut TokenCounts,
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

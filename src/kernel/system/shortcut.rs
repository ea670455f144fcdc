//! Shortcuts, which fire a cycle 2, 4, 8, … times at once, and what any firing does to the
//! counters. A *firing* is one step of a tree: a rule of the user's system, or a cycle of its rules
//! that is repeated.
//!
//! If one rule adds 1000 to `x` and the loop `q -> q : x-1` takes it away, a tree needs 1000
//! firings of the loop, and a search as many steps. With shortcuts it needs six, which fire the
//! loop 512, 256, 128, 64, 32 and 8 times.
//!
//! A shortcut does only what the system's own rules can do, so it changes no answer. Nor is it
//! trusted: a tree that takes one is checked against the system, and a rule more can only make a
//! certificate harder to find. `effect` is trusted, since the system's own rules go through it too.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use rustc_hash::FxHashMap;

use crate::kernel::{Amounts, Counter, Firing, PerState, System, SystemRule};

/// A counter gets shortcuts only if some rule changes it by more than this.
const LARGEST_SMALL_ENTRY: u64 = 256;
/// Cycles are sought from at most this many rules.
const MOST_CYCLES: usize = 64;
/// A firing has no rule in the machine if it takes or adds this much, so that sums stay in 64 bits.
const TOO_MUCH: u64 = 1 << 61;

/// The shortcuts of a system. There are none unless it has a large entry.
pub fn shortcuts(system: &System) -> impl Iterator<Item = Firing> {
    let mut large_counters = BTreeSet::new();
    let mut largest_entry = 1;
    for &(counter, amount) in system.rules.iter().flat_map(SystemRule::vector) {
        largest_entry = amount.unsigned_abs().max(largest_entry);
        if amount.unsigned_abs() > LARGEST_SMALL_ENTRY {
            large_counters.insert(counter);
        }
    }
    let rules_by_state = system.rules.iter().map(SystemRule::from).zip(0..);
    let leaving = PerState::new(system.states.len(), rules_by_state);

    let changes_large_counter = move |&rule: &usize| {
        system.rules[rule].vector().iter().any(|(counter, _)| large_counters.contains(counter))
    };
    let starts = (0..system.rules.len()).filter(changes_large_counter).take(MOST_CYCLES);
    // The cycles are found one at a time, so that the caller can stop when its budget runs out.
    let cycles = starts.filter_map(move |rule| shortest_cycle(system, &leaving, rule));
    // The powers of two go up to the first one that is past every entry.
    let last_power = largest_entry.ilog2() + 1;
    cycles.flat_map(move |cycle| {
        let repeat = move |power: u32| Firing::Repeat { cycle: cycle.clone(), times: 1 << power };
        (1..=last_power).map(repeat)
    })
}

/// The fewest unary rules that start with `first` and come back to where it starts, found breadth
/// first. `leaving` has the rules of each state. `None` if there is no such cycle.
fn shortest_cycle(system: &System, leaving: &PerState<usize>, first: usize) -> Option<Vec<usize>> {
    let home = system.rules[first].from();
    // For each state but `home` that has been reached, the rule that first led there.
    let mut reached_by = FxHashMap::default();
    let mut queue = VecDeque::from([first]);
    while let Some(rule) = queue.pop_front() {
        let SystemRule::Unary { to, .. } = system.rules[rule] else { continue };
        if to == home {
            let earlier = |&rule: &usize| reached_by.get(&system.rules[rule].from()).copied();
            let mut cycle: Vec<_> = std::iter::successors(Some(rule), earlier).collect();
            cycle.reverse();
            return Some(cycle);
        }
        reached_by.entry(to).or_insert_with(|| {
            queue.extend(leaving.at(to));
            rule
        });
    }
    None
}

/// What a firing does, as one rule of a machine: it first takes `uses`, and then adds `assumes`.
#[derive(Default)]
pub struct CounterEffect {
    pub uses: Amounts,
    pub assumes: Amounts,
}

/// How one counter moves during one round of a firing, counted from where it starts.
#[derive(Default)]
struct RoundCourse {
    /// Where it ends.
    change: i128,
    /// The lowest that it gets, which is zero or less.
    lowest: i128,
}

/// The effect of a firing. It takes as much as a counter has to hold for the firing to get through,
/// and adds what is left of that afterwards. So four rounds of `x-3` and then `x+1` take 9, and
/// then add 1 back. Returns `None` if an amount is too large.
pub fn effect(system: &System, firing: &Firing) -> Option<CounterEffect> {
    let rounds = if let Firing::Repeat { times, .. } = firing { i128::from(*times) } else { 1 };
    let mut courses: BTreeMap<Counter, RoundCourse> = BTreeMap::new();
    for &rule in firing.rules() {
        for &(counter, amount) in system.rules[rule].vector() {
            let course = courses.entry(counter).or_default();
            course.change += i128::from(amount);
            course.lowest = course.lowest.min(course.change);
        }
    }
    let narrowed = |amount: i128| u64::try_from(amount).ok().filter(|&amount| amount < TOO_MUCH);
    let mut effect = CounterEffect::default();
    for (counter, RoundCourse { change, lowest }) in courses {
        // A counter that falls from round to round is lowest in the last, and any other in the
        // first.
        let loss_per_round = (-change).max(0);
        let needed = loss_per_round.checked_mul(rounds - 1)? - lowest;
        let left_over = change.checked_mul(rounds)? + needed;
        if needed != 0 {
            effect.uses.push((counter, narrowed(needed)?));
        }
        if left_over != 0 {
            effect.assumes.push((counter, narrowed(left_over)?));
        }
    }
    Some(effect)
}

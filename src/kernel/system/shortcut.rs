//! Cycles fired 2, 4, 8, … times at once, so that a large entry is paid off in a few steps.

use std::collections::{BTreeMap, VecDeque};

use rustc_hash::FxHashMap;

use crate::kernel::{Amounts, Firing, PerState, System, SystemRule};

/// Entries up to this are reached one firing at a time.
const SMALL: u64 = 256;
const MOST_CYCLES: usize = 64;

/// None unless the system has a large entry. They add no tree that the system's own rules lack.
pub fn shortcuts(system: &System) -> impl Iterator<Item = Firing> {
    let amounts = || {
        system
            .rules
            .iter()
            .flat_map(SystemRule::vector)
            .map(|&(counter, n)| (counter, n.unsigned_abs()))
    };
    let large: BTreeMap<_, _> = amounts().filter(|&(_, amount)| amount > SMALL).collect();
    let largest = amounts().map(|(_, amount)| amount).max().unwrap_or(1);
    let leaving =
        PerState::new(system.states.len(), system.rules.iter().map(SystemRule::from).zip(0..));
    let moves_large = move |&rule: &usize| {
        system.rules[rule].vector().iter().any(|(counter, _)| large.contains_key(counter))
    };
    let starts = (0..system.rules.len()).filter(moves_large).take(MOST_CYCLES);
    let cycles = starts.filter_map(move |rule| shortest_cycle(system, &leaving, rule));
    cycles.flat_map(move |cycle| {
        (1..=largest.ilog2() + 1)
            .map(move |power| Firing::Repeat { cycle: cycle.clone(), times: 1 << power })
    })
}

/// The fewest unary rules that start with `first` and come back to where it starts.
fn shortest_cycle(system: &System, leaving: &PerState<usize>, first: usize) -> Option<Vec<usize>> {
    let home = system.rules[first].from();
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

/// A move as one rule: it takes the most that it ever lacks, and then adds the rest. `None` if that is huge.
pub fn effect(system: &System, by: &Firing) -> Option<(Amounts, Amounts)> {
    let times = if let Firing::Repeat { times, .. } = by { i128::from(*times) } else { 1 };
    // For each counter, the change over one round and its lowest point.
    let mut courses: BTreeMap<_, (i128, i128)> = BTreeMap::new();
    for &(counter, amount) in by.rules().iter().flat_map(|&rule| system.rules[rule].vector()) {
        let (change, lowest) = courses.entry(counter).or_default();
        *change += i128::from(amount);
        *lowest = (*change).min(*lowest);
    }
    let mut taken = Amounts::new();
    let mut added = Amounts::new();
    for (counter, (change, lowest)) in courses {
        let lack = change.min(0).checked_mul(1 - times)? - lowest;
        for (amounts, amount) in
            [(&mut taken, lack), (&mut added, change.checked_mul(times)? + lack)]
        {
            let amount = u64::try_from(amount).ok().filter(|&amount| amount < 1 << 61)?;
            if amount > 0 {
                amounts.push((counter, amount));
            }
        }
    }
    Some((taken, added))
}

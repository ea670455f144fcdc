//! Which facts to keep when there is room for only a few.
//!
//! A fact that needs a hypothesis can only stand under the rule that assumes it, and so takes on every other
//! assumption of that rule too. The best facts take on few such groups, and leave little of them unpaid.

use smallvec::SmallVec;

use super::flow::FlowGraph;
use super::row::Layout;
use crate::budget::{Budget, Meter, Stop};
use crate::kernel::{Counter, Machine, StateId, bits};

/// A fact's place in the queue and in the beam.
#[derive(Clone, Copy, Debug)]
pub struct Rank {
    /// How many groups of assumptions it needs. Only facts with the same number compete for room.
    pub groups: u16,
    pub merit: i32,
}

#[derive(Clone)]
pub struct Beam {
    words: usize,
    /// Under a fork a need is a debt, so a fact may not claim more needs than it has.
    closes: bool,
    /// For each counter, a set: those in scope whenever it is.
    companions: Vec<u64>,
    /// One counter out of each group with the same companions.
    leaders: Vec<u64>,
    /// What the root assumes, as a set, and the amounts above one.
    outermost: Vec<u64>,
    in_bulk: Vec<(Counter, u64)>,
}

impl Beam {
    /// What it is worth to pay for one of the root's assumptions, where a second payment is worth 1.
    const PROGRESS: u64 = 4;
    /// What it costs to leave an inner assumption unpaid. The root's can be paid anywhere, an inner one only
    /// under its own rule, so this outweighs any progress at classroom size.
    const DEBT: i64 = 100 * Self::PROGRESS as i64;

    pub fn bytes(machine: &Machine) -> usize {
        machine.duties.len() * bits::words_for(machine.duties.len()) * size_of::<u64>()
    }

    pub fn new(machine: &Machine, graph: &FlowGraph, budget: &Budget) -> Result<Self, Stop> {
        budget.afford(Self::bytes(machine))?;
        let words = bits::words_for(machine.duties.len());
        let mut meter = Meter::new(budget);
        // The table is quadratic, so it is filled a row at a time, between looks at the clock.
        let mut companions = Vec::with_capacity(machine.duties.len() * words);
        for _ in machine.counters() {
            meter.spend(words)?;
            companions.extend(std::iter::repeat_n(if machine.scoped { u64::MAX } else { 0 }, words));
        }
        let mut wanted = vec![0; machine.duties.len()];
        for rule in graph.live.iter().map(|&id| &machine.rules[id]).filter(|rule| !rule.assumes.is_empty()) {
            let mut scope = graph.always.at(rule.from).to_vec();
            for &(counter, _) in &rule.assumes {
                bits::insert(&mut scope, counter);
            }
            let is_outermost = bits::len(graph.possible.at(rule.from)) == 0;
            for &(counter, amount) in &rule.assumes {
                meter.spend(words)?;
                let row = &mut companions[counter.index() * words..][..words];
                bits::update(row, &scope, |old, new| old & new);
                if bits::has(&machine.lasting, counter) {
                    bits::update(row, &machine.lasting, |old, survivors| old & survivors);
                }
                if is_outermost {
                    wanted[counter] = amount.max(wanted[counter]);
                }
            }
        }
        let mut groups = rustc_hash::FxHashSet::default();
        let mut leaders = vec![0; words];
        for counter in machine.counters() {
            meter.spend(words)?;
            bits::put(&mut leaders, counter, groups.insert(&companions[counter.index() * words..][..words]));
        }
        let outermost = bits::collect(wanted.iter().map(|&amount| amount > 0));
        let in_bulk = machine.counters().zip(wanted).filter(|&(_, amount)| amount > 1).collect();
        Ok(Self { words, closes: !machine.has_forks(), companions, leaders, outermost, in_bulk })
    }

    /// Needing more than it does never makes a fact false, and makes more facts comparable.
    pub fn close_need(&self, row: &mut [u64], used: Counter) {
        if self.closes {
            bits::update(row, self.companions(used), |need, more| need | more);
        }
    }

    fn companions(&self, counter: Counter) -> &[u64] {
        &self.companions[counter.index() * self.words..][..self.words]
    }

    pub fn rank(&self, layout: &Layout, row: &[u64], graph: &FlowGraph, state: StateId) -> Rank {
        let need = layout.need(row);
        let paid = layout.paid(row);
        let counted = layout.counted();
        let mut need = SmallVec::<[u64; 4]>::from_slice(need);
        for counter in bits::members(layout.need(row)).filter(|_| !self.closes) {
            bits::update(&mut need, self.companions(counter), |need, more| need | more);
        }
        let always = graph.always.at(state);
        let mut groups = 0;
        let mut debt = 0;
        let mut progress = 0;
        for word in 0..self.words {
            groups += (need[word] & self.leaders[word]).count_ones();
            debt += ((need[word] | always[word]) & counted[word] & !paid[word] & !self.outermost[word])
                .count_ones();
            progress += u64::from((paid[word] & self.outermost[word]).count_ones());
        }
        for &(counter, amount) in &self.in_bulk {
            progress += layout.count(row, counter).clamp(1, amount.min(1 << 28)) - 1;
        }
        let surplus = layout.payments(row) - u64::from(bits::len(paid));
        let merit = (Self::PROGRESS * progress + surplus) as i64 - Self::DEBT * i64::from(debt);
        Rank {
            groups: groups.min(u16::MAX.into()) as u16,
            merit: merit.clamp(i32::MIN.into(), i32::MAX.into()) as i32,
        }
    }

    /// How many facts that need this many groups a state keeps.
    pub fn room(width: usize, groups: u16) -> usize {
        width / (1 + usize::from(groups).pow(2))
    }
}

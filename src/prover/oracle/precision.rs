//! How exactly a search tracks each counter, and how to track it more exactly.
//!
//! Counts are exact only below a *cap*, so that there are finitely many facts. A search may also
//! ignore a counter's count or its scope altogether. It may then find a *false witness*: a tree
//! that fails when it is replayed with exact counts. The replay names the counters at fault.
//!
//! For `(a -> b) -> a -> a -> b`, a search that tracks nothing finds a tree that uses `a` once. The
//! replay finds an assumption of `a` unpaid, so `a` gets the cap 2. That is enough to tell one use
//! from two, and the next search finds no tree.

use std::cmp::Reverse;

use super::witness::Witness;
use crate::kernel::{Counter, Duty, Machine};

/// No cap is larger than this, so that the sum of two counts never overflows.
const MAX_CAP: u64 = 1 << 62;

/// What a search tracks. Each vector has one entry for each counter.
#[derive(Clone, Debug)]
pub struct Precision {
    /// The count at which the counter stops being exact. With the cap 0 it is not counted, and its
    /// assumptions need not be paid for.
    pub caps: Vec<u64>,
    /// Whether the counter's scope is tracked. If it is not, the counter may be used anywhere.
    pub scoped: Vec<bool>,
    /// The cap that the counter gets when it is first counted. It is 0 for one that is not owed.
    first_caps: Vec<u64>,
}

impl Precision {
    /// Tracks nothing. A counter's first cap will be `slack` more than the largest amount of it in
    /// any one rule.
    pub fn coarse(machine: &Machine, slack: u64) -> Self {
        let counters = machine.duties.len();
        let mut first_caps = vec![0; counters];
        let mut make_room_for = |amounts: &[(Counter, u64)]| {
            for &(counter, amount) in amounts {
                if machine.duties[counter] == Duty::Owed {
                    first_caps[counter] = (amount + slack).clamp(first_caps[counter], MAX_CAP);
                }
            }
        };
        for rule in &machine.rules {
            make_room_for(&rule.assumes);
            if !machine.scoped {
                make_room_for(&rule.uses);
            }
        }
        Self { caps: vec![0; counters], scoped: vec![false; counters], first_caps }
    }

    /// Tracks everything, with each counter at its first cap.
    pub fn full(machine: &Machine, slack: u64) -> Self {
        let Self { first_caps, .. } = Self::coarse(machine, slack);
        let scoped = vec![machine.scoped; first_caps.len()];
        Self { caps: first_caps.clone(), scoped, first_caps }
    }

    /// Tracks more exactly what made `witness` false, by the cheapest remedy that applies: tracking
    /// a scope, counting at most `most_new` more counters, or doubling caps.
    pub fn refine(&mut self, witness: &Witness, most_new: usize) {
        let mut has_new_scope = false;
        // A counter is *uneven* if one branch of a fork needs it and the other does not pay for it.
        // A search sees that only if it tracks the counter's scope.
        for &counter in witness.out_of_scope.iter().chain(&witness.uneven) {
            if !self.scoped[counter] {
                self.scoped[counter] = true;
                has_new_scope = true;
            }
        }
        if has_new_scope {
            return;
        }

        let mut uncounted = witness.unpaid.clone();
        uncounted.retain(|&counter| self.caps[counter] < self.first_caps[counter]);
        // One counter alone is often the reason that there is no run, and the likeliest is the one
        // that is assumed in the largest amounts.
        uncounted.sort_by_key(|&counter| Reverse(self.first_caps[counter]));
        uncounted.truncate(most_new);
        if uncounted.is_empty() {
            for &counter in &witness.unpaid {
                double(&mut self.caps[counter]);
            }
        } else {
            for counter in uncounted {
                self.caps[counter] = self.first_caps[counter];
            }
        }
    }

    pub fn double_all_caps(&mut self) {
        for cap in &mut self.caps {
            double(cap);
        }
    }
}

fn double(cap: &mut u64) {
    *cap = (2 * *cap).min(MAX_CAP);
}

/// Returns how many more counters a plan may start to count after a false witness. The number
/// doubles with each round, so a machine in which all counters matter needs few rounds.
pub fn most_new_counters(round: u32) -> usize {
    1 << round.min(20)
}

//! How closely a saturation follows each counter, and how to follow more closely.

use super::witness::Witness;
use crate::kernel::{Counter, Duty, Machine};

/// Counts stay below this, so that the sum of two never overflows.
const MAX_CAP: u64 = 1 << 62;

#[derive(Clone, Debug)]
pub struct Precision {
    /// The count at which each counter stops being exact. With 0 it is ignored: never owed.
    pub caps: Vec<u64>,
    /// Whether its scope is tracked. If not, it is always available.
    pub scoped: Vec<bool>,
    /// The cap at which each counter starts once it is tracked; 0 for one that is never owed.
    first_caps: Vec<u64>,
}

impl Precision {
    /// Tracks nothing. A counter's first cap will be `slack` above the most that one rule moves of it.
    pub fn coarse(machine: &Machine, slack: u64) -> Self {
        let counters = machine.duties.len();
        let mut first_caps = vec![0; counters];
        let supplied = machine.rules.iter().flat_map(|rule| &rule.uses).filter(|_| !machine.scoped);
        for &(counter, amount) in
            machine.rules.iter().flat_map(|rule| &rule.assumes).chain(supplied)
        {
            if machine.duties[counter] == Duty::Owed {
                first_caps[counter] = (amount + slack).clamp(first_caps[counter], MAX_CAP);
            }
        }
        Self { caps: vec![0; counters], scoped: vec![false; counters], first_caps }
    }

    /// Tracks everything.
    pub fn full(machine: &Machine, slack: u64) -> Self {
        let coarse = Self::coarse(machine, slack);
        Self {
            caps: coarse.first_caps.clone(),
            scoped: vec![machine.scoped; coarse.caps.len()],
            ..coarse
        }
    }

    /// Follows more closely whatever a false witness cheated on: a scope first, then a counter that was
    /// ignored, and only then a larger cap. It starts to count at most `most` counters, those assumed in the
    /// largest amounts, since one alone is often the reason that there is no run.
    pub fn refine(&mut self, witness: &Witness, most: usize) {
        let ignored = |&&counter: &&Counter| self.caps[counter] < self.first_caps[counter];
        let mut ignored: Vec<_> = witness.unpaid.iter().filter(ignored).copied().collect();
        ignored.sort_by_key(|&counter| std::cmp::Reverse(self.first_caps[counter]));
        ignored.truncate(most);
        let blamed = witness.out_of_scope.iter().chain(&witness.uneven);
        let unscoped: Vec<_> = blamed.filter(|&&counter| !self.scoped[counter]).copied().collect();
        if !unscoped.is_empty() {
            for counter in unscoped {
                self.scoped[counter] = true;
            }
        } else if !ignored.is_empty() {
            for counter in ignored {
                self.caps[counter] = self.first_caps[counter];
            }
        } else {
            for &counter in &witness.unpaid {
                double(&mut self.caps[counter]);
            }
        }
    }

    pub fn double_all(&mut self) {
        for cap in &mut self.caps {
            double(cap);
        }
    }
}

fn double(cap: &mut u64) {
    *cap = (2 * *cap).min(MAX_CAP);
}

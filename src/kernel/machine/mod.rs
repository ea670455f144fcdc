//! The one kind of machine that the oracle runs. Sequents and `.bvass` systems both compile to it.

pub mod bits;
pub mod certificate;
pub mod compile;
mod fact;
pub mod roles;
pub mod scope;

use smallvec::SmallVec;

use crate::syntax::id;

id!(Counter);
id!(StateId);
id!(RuleId);

/// Sorted by counter, each at most once.
pub type Amounts = SmallVec<[(Counter, u64); 1]>;

/// What an assumption of a counter commits a run to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Duty {
    /// Each assumption must be paid for by a use.
    Owed,
    /// A `!` hypothesis: in scope, but never owed.
    Reusable,
    /// Let off, to see whether it is the reason that there is no run.
    Excused,
}

/// Where a rule leads.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Onward {
    /// The branch ends, with every counter at zero.
    #[default]
    Leaf,
    /// The branch ends, whatever the counters are.
    Absorb,
    To(StateId),
    /// Each of two branches gets the whole vector.
    Fork([StateId; 2]),
    /// The vector is shared out between two branches.
    Split([StateId; 2]),
}

/// Read from the root: use, then assume, then test, then go onward.
#[derive(Clone, Debug, Default)]
pub struct Transition {
    pub from: StateId,
    /// The paper's decrements.
    pub uses: Amounts,
    /// The paper's increments.
    pub assumes: Amounts,
    pub zero_test: bool,
    pub onward: Onward,
    /// What it adds to the length of a run.
    pub cost: u32,
    /// A hint for searches, which no checker reads: the rule proves a lemma, assumes it and comes back to its
    /// state, and could as well have done so earlier.
    pub detour: bool,
}

impl Transition {
    pub fn premises(&self) -> &[StateId] {
        match &self.onward {
            Onward::Leaf | Onward::Absorb => &[],
            Onward::To(state) => std::slice::from_ref(state),
            Onward::Split(states) | Onward::Fork(states) => states,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Machine {
    pub states: usize,
    pub duties: Vec<Duty>,
    /// The set of counters that a zero test lets through.
    pub lasting: Vec<u64>,
    pub rules: Vec<Transition>,
    /// Whether a counter can be used only below an assumption of it. This is the set `s` of the paper's
    /// B‡, and turns coverability into expansive reachability.
    pub scoped: bool,
}

impl Machine {
    /// No rule leads back to the root.
    pub const ROOT: StateId = StateId::new(0);

    /// Past this many counters, a set of them for each state would take far more room than the machine.
    /// Saved certificates rest on the scopes of smaller machines, so it cannot be lowered.
    const MOST_DENSE: usize = 10_000;

    /// Whether the machine goes without scopes, to save that room.
    pub fn is_vast(&self) -> bool {
        !self.scoped && self.duties.len() > Self::MOST_DENSE
    }

    pub fn outlasts_a_test(&self, counter: Counter) -> bool {
        bits::has(&self.lasting, counter)
    }

    pub fn counters(&self) -> impl ExactSizeIterator<Item = Counter> + use<> {
        (0..self.duties.len()).map(Counter::new)
    }

    pub fn state_ids(&self) -> impl Iterator<Item = StateId> + use<> {
        (0..self.states).map(StateId::new)
    }

    pub fn rule_ids(&self) -> impl DoubleEndedIterator<Item = RuleId> + Clone + use<> {
        (0..self.rules.len()).map(RuleId::new)
    }

    pub fn bytes(&self) -> usize {
        (self.rules.len() + self.states) * 2 * size_of::<Transition>()
    }
}

/// Lists per state, such as the rules that leave it, in one allocation.
#[derive(Clone, Debug)]
pub struct PerState<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy + Default> PerState<T> {
    pub fn new(states: usize, entries: impl Iterator<Item = (StateId, T)> + Clone) -> Self {
        let mut starts = vec![0; states + 2];
        for (state, _) in entries.clone() {
            starts[state.index() + 2] += 1;
        }
        for place in 1..starts.len() {
            starts[place] += starts[place - 1];
        }
        let mut items = vec![T::default(); starts[states + 1] as usize];
        for (state, item) in entries {
            let next = &mut starts[state.index() + 1];
            items[*next as usize] = item;
            *next += 1;
        }
        Self { starts, items }
    }

    pub fn at(&self, state: StateId) -> &[T] {
        &self.items[self.starts[state.index()] as usize..self.starts[state.index() + 1] as usize]
    }
}

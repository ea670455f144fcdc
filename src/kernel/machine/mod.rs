//! The one kind of machine that the oracle runs, and the checker for claims that it has no run.
//! Sequents and `.bvass` systems both compile to such a machine.
//!
//! A machine has states, counters and rules. A *run* is a tree of rules that starts at the root
//! state. Each branch carries a *vector*, which is a number for each counter. To *assume* a counter
//! is to add one to it, and to *use* it is to take one away. In the machine of a sequent a state is
//! a goal, a counter is a hypothesis, and a run is a proof. This is the machine of `a → a → a`:
//!
//! ```text
//! start:   assume a twice, and go to "goal a"
//! goal a:  use a, and end the branch
//! ```
//!
//! Its files use these words:
//!
//! - A counter is *in scope* after a rule that assumes it. There it may be raised at will, and so
//!   be used any number of times, since relevance logic lets a hypothesis be copied.
//! - An assumption is *owed* until a use *pays* for it, since relevance logic lets no hypothesis be
//!   dropped. Above, `start` owes two copies of `a` and `goal a` pays for one, so there is no run.
//! - A *zero test* is a rule that lets only the *lasting* counters through. The others must be paid
//!   off by then, and go out of scope. The goal `!a` is proved behind such a test, which the
//!   hypothesis `!a` passes and the hypothesis `b` does not. So `!a ⊢ !a` has a run, and
//!   `!a, b ⊢ !a` has none.
//!
//! | file | job |
//! |---|---|
//! | `bits.rs` | sets of counters |
//! | `state.rs` | what the states and rules of a sequent's machine stand for |
//! | `roles.rs` | which formulas get a counter, and what using one can yield |
//! | `compile.rs` | builds the machine of a sequent |
//! | `compiled.rs` | binds that machine to its problem, and names its states |
//! | `fact.rs` | facts, which sum up what a run from a state needs and pays |
//! | `scope.rs` | checks claims about which counters matter at each state |
//! | `certificate.rs` | checks that a set of facts rules out every run |

pub mod bits;
pub mod certificate;
mod compile;
pub mod compiled;
mod fact;
pub mod roles;
pub mod scope;
pub mod state;

use smallvec::SmallVec;

use crate::syntax::id;

id!(Counter);
id!(StateId);
id!(RuleId);

/// How much of each counter a rule uses or assumes. It is sorted, and has each counter at most
/// once.
pub type Amounts = SmallVec<[(Counter, u64); 1]>;

/// What an assumption of a counter commits a run to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Duty {
    /// Each assumption must be paid for by a use, as with an ordinary hypothesis.
    Owed,
    /// An assumption brings the counter into scope, but is never owed, as with a `!` hypothesis.
    Reusable,
    /// The counter would be owed, but is let off, to see whether it is the reason that there is no
    /// run.
    Excused,
}

/// Where a rule leads.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Onward {
    /// The branch ends, and nothing may still be owed.
    #[default]
    Leaf,
    /// The branch ends, whatever is still owed.
    Absorb,
    /// The branch goes on at one state, with the whole vector.
    To(StateId),
    /// Each of two branches gets the whole vector.
    Fork([StateId; 2]),
    /// The vector is shared out between two branches.
    Split([StateId; 2]),
}

/// A rule of a machine. Read from the root, it first uses, then assumes, then tests for zero if it
/// does, and then goes onward.
#[derive(Clone, Debug, Default)]
pub struct Transition {
    pub from: StateId,
    /// The counters that the rule takes from. These are the paper's decrements.
    pub uses: Amounts,
    /// The counters that the rule adds to. These are the paper's increments.
    pub assumes: Amounts,
    /// Whether only the lasting counters get past the rule.
    pub zero_test: bool,
    pub onward: Onward,
    /// How much the rule adds to the length of a run, for searches that want a short one.
    pub cost: u32,
    /// Whether the rule is a *detour*: one branch proves a side result, and the other assumes that
    /// and comes back to the same state. With the hypothesis `c → a ∘ b`, any goal has a detour
    /// that proves `c` and then assumes `a` and `b`. A detour could as well have been taken
    /// earlier, which is a hint for searches. No checker reads it.
    pub detour: bool,
}

impl Transition {
    /// The states at which the run goes on after this rule. There are at most two.
    pub fn premises(&self) -> &[StateId] {
        match &self.onward {
            Onward::Leaf | Onward::Absorb => &[],
            Onward::To(state) => std::slice::from_ref(state),
            Onward::Split(states) | Onward::Fork(states) => states,
        }
    }
}

/// A machine, as the header describes it. Anyone can build one. A `Compiled` vouches that a machine
/// is that of a sequent.
#[derive(Clone, Debug, Default)]
pub struct Machine {
    /// The number of states. Their ids run from 0, which is the root.
    pub states: usize,
    /// The duty of each counter. Its length is the number of counters.
    pub duties: Vec<Duty>,
    /// The counters that a zero test lets through, as a set for `bits`.
    pub lasting: Vec<u64>,
    pub rules: Vec<Transition>,
    /// Whether a counter can be used only after an assumption of it. That holds in the machine of a
    /// sequent, where the set `s` of the paper's B‡ keeps track of it. It fails only for the
    /// question of *coverability*, where a system may start with any vector, so that any counter
    /// can be used anywhere.
    pub scoped: bool,
}

impl Machine {
    /// The state at which every run starts. No rule leads back to it.
    pub const ROOT: StateId = StateId::new(0);

    /// Past this many counters, a set of them for each state would take far more room than the
    /// machine. Saved certificates rest on the scopes of smaller machines, so it cannot be lowered.
    const MOST_DENSE: usize = 10_000;

    /// Whether the machine has so many counters that it gets only trivial `Scopes`, to save their
    /// room. A scoped machine always gets real ones.
    pub fn goes_without_scopes(&self) -> bool {
        !self.scoped && self.duties.len() > Self::MOST_DENSE
    }

    /// Whether the counter is lasting, so that a zero test lets it through.
    pub fn is_lasting(&self, counter: Counter) -> bool {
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

    /// An estimate of the memory that the machine takes, with room for its lists to grow.
    pub fn bytes(&self) -> usize {
        (self.rules.len() + self.states) * 2 * size_of::<Transition>()
    }
}

/// A list for each state, such as that of the rules which leave it. All share one allocation.
#[derive(Clone, Debug)]
pub struct PerState<T> {
    /// The list of state `s` is `items[starts[s]..starts[s + 1]]`.
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy + Default> PerState<T> {
    /// Groups the entries by state, by a counting sort. Those of one state keep their order.
    pub fn new(states: usize, entries: impl Iterator<Item = (StateId, T)> + Clone) -> Self {
        // The size of each list is counted two places to the right. After the sums, the place one
        // to the right of a state holds the start of its list.
        let mut starts = vec![0; states + 2];
        for (state, _) in entries.clone() {
            starts[state.index() + 2] += 1;
        }
        for place in 1..starts.len() {
            starts[place] += starts[place - 1];
        }
        // Filling a list moves that number on to its end, which is the start of the next list.
        let mut items = vec![T::default(); starts[states + 1] as usize];
        for (state, item) in entries {
            let next = &mut starts[state.index() + 1];
            items[*next as usize] = item;
            *next += 1;
        }
        Self { starts, items }
    }

    pub fn at(&self, state: StateId) -> &[T] {
        let start = self.starts[state.index()] as usize;
        let end = self.starts[state.index() + 1] as usize;
        &self.items[start..end]
    }
}

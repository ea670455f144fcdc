//! A tree of rules as the oracle finds it, and its *replay*, which tests with exact counts whether
//! the tree is a run.
//!
//! A search may cap or ignore counts, so the tree that it finds need not be a run. The replay lists
//! the counters at fault. A search learns from that list what to track, and an explanation learns
//! which hypothesis to blame.
//!
//! The replay goes from the leaves to the root, and keeps two things for each subtree and counter:
//!
//! - The *count* is the number of uses that have not paid for an assumption yet. A use adds to it,
//!   and an assumption takes from it. The counts of a split's premises add up. A fork has the
//!   smaller of its premises' counts, since each branch has to pay for every assumption.
//! - The counter is *needed* if some use still waits for an assumption to put it in scope. A use
//!   sets this flag. One assumption clears it, however many uses there are.
//!
//! For `(a -> a -> b) -> a -> b`, with h for `a -> a -> b`:
//!
//! ```text
//! node  rule              premises  counts
//! 0     use a             -         a: 1, needed
//! 1     use h, and split  0, 0      a: 2, needed; h: 1, needed
//! 2     assume a and h    1         a: 1
//! ```
//!
//! Each assumption is paid for, and the root needs nothing, so this witness *holds*. The use of `a`
//! that is left over does no harm: it becomes a contraction in the derivation.
//!
//! For `(a -> b) -> a -> a -> b`, with g for `a -> b`, a search that ignores counts finds this:
//!
//! ```text
//! node  rule                premises  counts
//! 0     use a               -         a: 1, needed
//! 1     use g               0         a: 1, needed; g: 1, needed
//! 2     assume g and two a  1         none; one use cannot pay for two a
//! ```
//!
//! So `a` is *unpaid*, and the witness does not hold. There are two other faults. A counter is *out
//! of scope* if the root still needs it, or a zero test stands between its use and its assumption.
//! It is *uneven* if one branch of a fork needs it and the other never uses it, as happens to both
//! `a` and `b` in `a -> b -> a & b`.

use smallvec::SmallVec;

use crate::kernel::{Counter, Duty, Machine, OMEGA, Onward, RuleId, Transition, bits};
use crate::support::budget::{Budget, Stop};
use crate::syntax::id;

id!(
    /// The index of a node in `Witness::nodes`.
    NodeId
);

/// How a subtree uses one counter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Usage {
    pub counter: Counter,
    /// How many of the subtree's uses are left to pay for assumptions nearer to the root. A sum
    /// that would overflow stays at `OMEGA`, which stands for any number.
    pub count: u64,
    /// Whether some use has no assumption inside the subtree to rely on.
    pub needed: bool,
}

/// One application of a rule, with a summary of the subtree that starts with it.
#[derive(Clone, Debug)]
pub struct WitnessNode {
    pub rule: RuleId,
    pub premises: SmallVec<[NodeId; 2]>,
    /// The counters that the subtree needs or pays, sorted by counter.
    pub usage: Vec<Usage>,
    /// Whether the subtree can pay for any number of every counter, as a proof of ⊤ can.
    pub absorbs: bool,
}

impl WitnessNode {
    /// Returns the usage of any counter, even one that `usage` does not list.
    pub fn usage_of(&self, counter: Counter) -> Usage {
        if let Ok(place) = self.usage.binary_search_by_key(&counter, |usage| usage.counter) {
            return self.usage[place];
        }
        let count = if self.absorbs { OMEGA } else { 0 };
        Usage { counter, count, needed: false }
    }
}

/// A tree of rules with shared subtrees, and its faults. Each list of counters is sorted.
#[derive(Clone, Debug, Default)]
pub struct Witness {
    /// Premises come before their conclusions, and the root is last.
    pub nodes: Vec<WitnessNode>,
    /// The counters that are used where no assumption of them is in scope.
    pub out_of_scope: Vec<Counter>,
    /// The counters with an assumption that no use pays for, whether or not they are excused.
    pub unpaid: Vec<Counter>,
    /// The unpaid counters that one branch of a fork needs, and the other cannot pay for.
    pub uneven: Vec<Counter>,
    /// An estimate of the memory that the witness holds.
    pub bytes: usize,
}

impl Witness {
    /// Works out what each node really uses, and where the tree falls short of a run. `tree` gives
    /// the rule and the premises of each node, premises first.
    pub fn replay(
        machine: &Machine,
        tree: impl Iterator<Item = (RuleId, SmallVec<[NodeId; 2]>)>,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        const NODES_PER_CHECK: usize = 32;
        let mut witness = Self::default();
        for (rule, premises) in tree {
            let node = witness.fire(machine, rule, premises);
            witness.bytes +=
                2 * size_of::<WitnessNode>() + node.usage.capacity() * size_of::<Usage>();
            witness.nodes.push(node);
            if witness.nodes.len().is_multiple_of(NODES_PER_CHECK) {
                budget.afford(witness.bytes)?;
            }
        }
        // Nothing is in scope at the root.
        if let Some(root) = witness.nodes.last() {
            let needed = root.usage.iter().filter(|usage| usage.needed);
            witness.out_of_scope.extend(needed.map(|usage| usage.counter));
        }
        for faults in [&mut witness.out_of_scope, &mut witness.unpaid, &mut witness.uneven] {
            faults.sort_unstable();
            faults.dedup();
        }
        Ok(witness)
    }

    /// Returns the node for a rule over these premises, and records the faults that show at it.
    /// Read from the root, a rule first uses counters, then assumes some, then makes its zero test,
    /// and then goes on to its premises. The replay comes from the leaves, so it takes these four
    /// steps in reverse.
    fn fire(
        &mut self,
        machine: &Machine,
        id: RuleId,
        premises: SmallVec<[NodeId; 2]>,
    ) -> WitnessNode {
        let rule = &machine.rules[id];
        let mut node = self.join_premises(machine, id, premises);
        if rule.zero_test {
            self.pass_zero_test(machine, &mut node);
        }
        self.pay_assumptions(machine, rule, &mut node);

        // Last come the rule's own uses. In a machine that is not `scoped`, a use may come before
        // any assumption, so it leaves nothing needed.
        node.usage.reserve_exact(rule.uses.len());
        for &(counter, count) in &rule.uses {
            node.usage.push(Usage { counter, count, needed: machine.scoped });
        }
        merge_by_counter(&mut node.usage);
        if node.absorbs {
            // All counts are ω, so only the needs are worth listing.
            node.usage.retain(|usage| usage.needed);
            for usage in &mut node.usage {
                usage.count = OMEGA;
            }
        }
        node
    }

    /// Returns a node with what its premises use between them.
    fn join_premises(
        &mut self,
        machine: &Machine,
        id: RuleId,
        premises: SmallVec<[NodeId; 2]>,
    ) -> WitnessNode {
        let branches: SmallVec<[_; 2]> =
            premises.iter().map(|&premise| &self.nodes[premise]).collect();
        let mut usage: Vec<_> = branches.iter().flat_map(|node| &node.usage).copied().collect();
        merge_by_counter(&mut usage);
        let onward = machine.rules[id].onward;
        // Spare assumptions can all be sent to one branch of a split, but a fork sends them to both
        // of its branches.
        let absorbs = match onward {
            Onward::Absorb => true,
            Onward::Fork(_) => branches.iter().all(|node| node.absorbs),
            Onward::Leaf | Onward::To(_) | Onward::Split(_) => {
                branches.iter().any(|node| node.absorbs)
            }
        };
        if let Onward::Fork(_) = onward {
            // Each branch gets every assumption, so a fork pays only what both branches pay.
            for Usage { counter, count, needed } in &mut usage {
                let counts = branches.iter().map(|node| node.usage_of(*counter).count);
                *count = counts.min().unwrap_or(0);
                // One branch needs the counter, and the other has no use that could pay for it.
                if *needed && *count == 0 && machine.duties[*counter] != Duty::Reusable {
                    self.unpaid.push(*counter);
                    self.uneven.push(*counter);
                }
            }
        }
        WitnessNode { rule: id, premises, usage, absorbs }
    }

    /// Removes from the node's usage the counters that a zero test does not let through.
    fn pass_zero_test(&mut self, machine: &Machine, node: &mut WitnessNode) {
        let is_barred = |usage: &mut Usage| !bits::has(&machine.lasting, usage.counter);
        for barred in node.usage.extract_if(.., is_barred) {
            if barred.needed {
                self.out_of_scope.push(barred.counter);
            }
        }
        // A ⊤ beyond the test cannot pay for what the test bars. What passes needs no payment: in a
        // machine with ⊤, only `!` hypotheses are lasting, and they are never owed.
        node.absorbs = false;
    }

    /// Sets the node's uses against the rule's assumptions, and keeps what is left of them.
    fn pay_assumptions(&mut self, machine: &Machine, rule: &Transition, node: &mut WitnessNode) {
        let is_reusable = |counter: Counter| machine.duties[counter] == Duty::Reusable;
        for &(counter, amount) in &rule.assumes {
            // These are the uses that were left to pay with before this assumption.
            let mut uses = 0;
            if let Ok(place) = node.usage.binary_search_by_key(&counter, |usage| usage.counter) {
                uses = node.usage[place].count;
                let count = uses.saturating_sub(amount);
                node.usage[place] = Usage { counter, count, needed: false };
            }
            if uses < amount && !node.absorbs && !is_reusable(counter) {
                self.unpaid.push(counter);
            }
        }
        // Drop the entries that can no longer matter. A reusable counter is never owed, so its
        // spare uses have nothing to pay for.
        node.usage.retain(|usage| usage.needed || (usage.count > 0 && !is_reusable(usage.counter)));
    }

    /// Whether the tree is a run of the machine. An excused counter may go unpaid.
    pub fn holds(&self, machine: &Machine) -> bool {
        self.out_of_scope.is_empty()
            && self.unpaid.iter().all(|&counter| machine.duties[counter] != Duty::Owed)
    }

    pub fn root(&self) -> NodeId {
        NodeId::new(self.nodes.len().saturating_sub(1))
    }
}

/// Sorts the entries by counter, and adds up those of the same counter.
fn merge_by_counter(usage: &mut Vec<Usage>) {
    usage.sort_by_key(|usage| usage.counter);
    usage.dedup_by(|later, kept| {
        let same = later.counter == kept.counter;
        if same {
            kept.count = kept.count.saturating_add(later.count);
            kept.needed |= later.needed;
        }
        same
    });
}

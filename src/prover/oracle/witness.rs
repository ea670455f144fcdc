//! A run as the oracle finds it, from the leaves to the root, and its replay with exact counts.

use smallvec::SmallVec;

use crate::kernel::{Counter, Duty, Machine, Onward, RuleId, bits};
use crate::support::budget::{Budget, Stop};
use crate::syntax::id;

id!(NodeId);

/// How a subtree uses one counter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Usage {
    pub counter: Counter,
    /// How many outer assumptions its uses can pay for. It saturates.
    pub count: u64,
    /// Whether some use has no assumption inside the subtree to rely on.
    pub needed: bool,
}

#[derive(Clone, Debug)]
pub struct WitnessNode {
    pub rule: RuleId,
    pub premises: SmallVec<[NodeId; 2]>,
    /// Sorted by counter, without the counters that it does not touch.
    pub usage: Vec<Usage>,
    /// Whether it can pay for any number of every counter.
    pub absorbs: bool,
}

impl WitnessNode {
    pub fn usage_of(&self, counter: Counter) -> Usage {
        match self.usage.binary_search_by_key(&counter, |usage| usage.counter) {
            Ok(place) => self.usage[place],
            Err(_) => {
                Usage { counter, count: if self.absorbs { u64::MAX } else { 0 }, needed: false }
            }
        }
    }
}

/// A tree of rules with shared subtrees. Premises come before conclusions, and the root is last.
#[derive(Clone, Debug, Default)]
pub struct Witness {
    pub nodes: Vec<WitnessNode>,
    /// Counters used where no assumption of them is in scope.
    pub out_of_scope: Vec<Counter>,
    /// Counters with an assumption that no use pays for, whether or not they are excused.
    pub unpaid: Vec<Counter>,
    /// Those among them that one branch of a fork needs, and the other cannot pay for.
    pub uneven: Vec<Counter>,
    pub bytes: usize,
}

impl Witness {
    /// Works out what each node really uses, and where the tree falls short of a run.
    pub fn replay(
        machine: &Machine,
        tree: impl Iterator<Item = (RuleId, SmallVec<[NodeId; 2]>)>,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let mut witness = Self::default();
        for (rule, premises) in tree {
            let node = witness.fire(machine, rule, premises);
            witness.bytes +=
                2 * size_of::<WitnessNode>() + node.usage.capacity() * size_of::<Usage>();
            witness.nodes.push(node);
            if witness.nodes.len() % 32 == 0 {
                budget.afford(witness.bytes)?;
            }
        }
        let at_root = witness.nodes.last().into_iter().flat_map(|root| &root.usage);
        witness
            .out_of_scope
            .extend(at_root.filter(|usage| usage.needed).map(|usage| usage.counter));
        for faults in [&mut witness.out_of_scope, &mut witness.unpaid, &mut witness.uneven] {
            faults.sort_unstable();
            faults.dedup();
        }
        Ok(witness)
    }

    fn fire(
        &mut self,
        machine: &Machine,
        id: RuleId,
        premises: SmallVec<[NodeId; 2]>,
    ) -> WitnessNode {
        let rule = &machine.rules[id];
        let above: SmallVec<[_; 2]> =
            premises.iter().map(|&premise| &self.nodes[premise]).collect();
        let mut usage = merged(above.iter().flat_map(|node| &node.usage).copied().collect());
        let mut absorbs = match rule.onward {
            Onward::Absorb => true,
            Onward::Fork(_) => above.iter().all(|node| node.absorbs),
            Onward::Leaf | Onward::To(_) | Onward::Split(_) => {
                above.iter().any(|node| node.absorbs)
            }
        };
        if let Onward::Fork(_) = rule.onward {
            for Usage { counter, count, needed } in &mut usage {
                *count = above.iter().map(|node| node.usage_of(*counter).count).min().unwrap_or(0);
                if *needed && *count == 0 && machine.duties[*counter] != Duty::Reusable {
                    self.unpaid.push(*counter);
                    self.uneven.push(*counter);
                }
            }
        }
        if rule.zero_test {
            let barred = usage.extract_if(.., |usage| !bits::has(&machine.lasting, usage.counter));
            self.out_of_scope
                .extend(barred.filter(|usage| usage.needed).map(|usage| usage.counter));
            // Only ! hypotheses last in a machine that can absorb, and they are never owed.
            absorbs = false;
        }
        for &(counter, amount) in &rule.assumes {
            let paid =
                usage.binary_search_by_key(&counter, |usage| usage.counter).map_or(0, |place| {
                    let Usage { count, .. } = usage[place];
                    usage[place] =
                        Usage { counter, count: count.saturating_sub(amount), needed: false };
                    count
                });
            if paid < amount && !absorbs && machine.duties[counter] != Duty::Reusable {
                self.unpaid.push(counter);
            }
        }
        usage.retain(|usage| {
            usage.needed || (usage.count > 0 && machine.duties[usage.counter] != Duty::Reusable)
        });
        usage.reserve_exact(rule.uses.len());
        usage.extend(rule.uses.iter().map(|&(counter, count)| Usage {
            counter,
            count,
            needed: machine.scoped,
        }));
        let mut usage = merged(usage);
        if absorbs {
            usage.retain(|usage| usage.needed);
            for usage in usage.iter_mut() {
                usage.count = u64::MAX;
            }
        }
        WitnessNode { rule: id, premises, usage, absorbs }
    }

    /// Whether it is a run of the machine.
    pub fn holds(&self, machine: &Machine) -> bool {
        self.out_of_scope.is_empty()
            && self.unpaid.iter().all(|&counter| machine.duties[counter] != Duty::Owed)
    }

    pub fn root(&self) -> NodeId {
        NodeId::new(self.nodes.len().saturating_sub(1))
    }
}

fn merged(mut usage: Vec<Usage>) -> Vec<Usage> {
    usage.sort_by_key(|usage| usage.counter);
    usage.dedup_by(|later, kept| {
        let same = later.counter == kept.counter;
        if same {
            kept.count = kept.count.saturating_add(later.count);
            kept.needed |= later.needed;
        }
        same
    });
    usage
}

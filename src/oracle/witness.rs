//! A run as the oracle finds it, from the leaves to the root, and its replay with exact counts.

use smallvec::SmallVec;

use crate::budget::{Budget, Stop};
use crate::kernel::{Counter, Duty, Machine, RuleId};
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
pub struct Node {
    pub rule: RuleId,
    pub premises: SmallVec<[NodeId; 2]>,
    /// Sorted by counter, without the counters that it does not touch.
    pub usage: Vec<Usage>,
}

impl Node {
    pub fn usage_of(&self, counter: Counter) -> Usage {
        match self.usage.binary_search_by_key(&counter, |usage| usage.counter) {
            Ok(place) => self.usage[place],
            Err(_) => Usage { counter, count: 0, needed: false },
        }
    }
}

/// A tree of rules with shared subtrees. Premises come before conclusions, and the root is last.
#[derive(Clone, Debug, Default)]
pub struct Witness {
    pub nodes: Vec<Node>,
    /// Counters used where no assumption of them is in scope.
    pub out_of_scope: Vec<Counter>,
    /// Counters with an assumption that no use pays for, whether or not they are excused.
    pub unpaid: Vec<Counter>,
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
            let usage = witness.fire(machine, rule, &premises);
            witness.bytes += 2 * size_of::<Node>() + usage.capacity() * size_of::<Usage>();
            witness.nodes.push(Node { rule, premises, usage });
            if witness.nodes.len() % 32 == 0 {
                budget.afford(witness.bytes)?;
            }
        }
        let at_root = witness.nodes.last().into_iter().flat_map(|root| &root.usage);
        witness.out_of_scope.extend(at_root.filter(|usage| usage.needed).map(|usage| usage.counter));
        for faults in [&mut witness.out_of_scope, &mut witness.unpaid] {
            faults.sort_unstable();
            faults.dedup();
        }
        Ok(witness)
    }

    fn fire(&mut self, machine: &Machine, rule: RuleId, premises: &[NodeId]) -> Vec<Usage> {
        let rule = &machine.rules[rule];
        let parts: SmallVec<[_; 2]> =
            premises.iter().map(|&premise| &self.nodes[premise].usage[..]).collect();
        let mut usage = merged(parts.concat());
        if rule.zero_test {
            let barred = usage.extract_if(.., |usage| machine.duties[usage.counter] != Duty::Reusable);
            self.out_of_scope.extend(barred.filter(|usage| usage.needed).map(|usage| usage.counter));
        }
        for &(counter, amount) in &rule.assumes {
            let paid = usage.binary_search_by_key(&counter, |usage| usage.counter).map_or(0, |place| {
                let Usage { count, .. } = usage[place];
                usage[place] = Usage { counter, count: count.saturating_sub(amount), needed: false };
                count
            });
            if paid < amount && machine.duties[counter] != Duty::Reusable {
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
        merged(usage)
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

//! Branching vector addition systems without states (BVAS), and the two translations of the paper's
//! appendix between them and systems with states.
//!
//! A system is *coverable* if it has a deduction tree with some vector at the root and zero at
//! every leaf.
//!
//! To do without states, a BVAS keeps the state in a pair of counters. With n states, it *spells*
//! state i as (i, n − i). No such pair is below another, so a rule that takes the spelling of a
//! state fires in that state only. There are three pairs. A rule takes its premises' states from
//! pairs 1 and 2 and writes its own into pair 0, and further rules move a state out of pair 0.
//!
//! With three states, the rule `q0 -> q1 : x+1` becomes a vector that, read from the leaves, takes
//! one `x` and (1, 2) from pair 1, and adds (0, 3) to pair 0.

use std::fmt;

use super::Unbuildable;
use crate::kernel::{Counter, NameTable, StateId, System, SystemRule, Vector};

/// A BVAS is read from the leaves: a rule adds its vector to the sum of its premises. The question
/// is whether some tree with `leaf` at every leaf has at least `root` at its root.
#[derive(Clone, Debug, Default)]
pub struct Bvas {
    pub counters: NameTable,
    pub root: Vector,
    pub leaf: Vector,
    /// The rules with one premise.
    pub unary: Vec<Vector>,
    /// The rules with two premises.
    pub split: Vec<Vector>,
}

fn negated(vector: &[(Counter, i64)]) -> Vector {
    vector.iter().map(|&(counter, amount)| (counter, -amount)).collect()
}

/// Adds up vectors that have no counter in common.
fn disjoint_sum(parts: &[Vector]) -> Vector {
    let mut entries = parts.concat();
    entries.sort_unstable();
    entries
}

impl Bvas {
    /// Returns a BVAS with six more counters, whose answer is yes iff the system is coverable.
    pub fn of(system: &System) -> Result<Self, Unbuildable> {
        system.require_no_forks("a BVAS")?;
        let mut counters = system.counters.clone();
        let pairs = ["0", "1", "2"]
            .map(|k| ["a", "b"].map(|half| Counter::new(counters.fresh(format!("s{k}{half}")))));
        let spell = |state: StateId, pair: usize| -> Vector {
            let halves =
                [state.index(), system.states.len() - state.index()].map(|half| half as i64);
            pairs[pair].into_iter().zip(halves).filter(|&(_, half)| half != 0).collect()
        };
        let root = spell(system.root, 0);
        let leaf = spell(system.leaf, 0);
        let mut bvas = Self { counters, root, leaf, ..Self::default() };
        for rule in &system.rules {
            let mut parts = vec![spell(rule.from(), 0), negated(rule.vector())];
            for (target, pair) in rule.targets().zip(1..) {
                parts.push(negated(&spell(target, pair)));
            }
            if let SystemRule::Unary { .. } = rule {
                bvas.unary.push(disjoint_sum(&parts));
            } else {
                bvas.split.push(disjoint_sum(&parts));
            }
        }
        // These rules make a conclusion ready to be a first or a second premise.
        for state in system.state_ids() {
            for pair in [1, 2] {
                bvas.unary.push(disjoint_sum(&[spell(state, pair), negated(&spell(state, 0))]));
            }
        }
        Ok(bvas)
    }

    /// Returns a system that is coverable iff the answer for this BVAS is yes. All rules are loops
    /// on one state, and their vectors are negated, because a system is read from the root.
    pub fn to_system(&self) -> System {
        let mut system = System { counters: self.counters.clone(), ..System::default() };
        let [root, main, leaf] = ["qr", "q", "ql"].map(|name| system.add_state(name));
        system.root = root;
        system.leaf = leaf;
        system.add_unary(root, self.root.clone(), main);
        system.add_unary(main, negated(&self.leaf), leaf);
        for vector in &self.unary {
            system.add_unary(main, negated(vector), main);
        }
        for (vector, number) in self.split.iter().zip(1..) {
            // A split of a system has no vector, so a unary rule comes first.
            let from = system.add_state(format!("split{number}"));
            system.add_unary(main, negated(vector), from);
            system.rules.push(SystemRule::Split { from, left: main, right: main });
        }
        system
    }
}

/// Writes the text of a `.bvas` file.
impl fmt::Display for Bvas {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        writeln!(out, "counters {}", self.counters.join(" "))?;
        let mut write_line = |keyword: &str, vector: &Vector| {
            let line = format!("{keyword} {}", self.counters.vector_text(vector));
            writeln!(out, "{}", line.trim_end())
        };
        write_line("root", &self.root)?;
        write_line("leaf", &self.leaf)?;
        for vector in &self.unary {
            write_line("unary", vector)?;
        }
        for vector in &self.split {
            write_line("split", vector)?;
        }
        Ok(())
    }
}

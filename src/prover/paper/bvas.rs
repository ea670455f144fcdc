//! Branching vector addition systems without states, and the two translations of the paper's appendix.

use std::fmt;

use super::Unbuildable;
use crate::kernel::{Counter, NameTable, StateId, System, SystemRule, Vector};

/// Read from the leaves: a rule adds its vector to the sum of its premises. The question is whether some
/// tree with `leaf` at every leaf has at least `root` at its root.
#[derive(Clone, Debug, Default)]
pub struct Bvas {
    pub counters: NameTable,
    pub root: Vector,
    pub leaf: Vector,
    pub unary: Vec<Vector>,
    pub split: Vec<Vector>,
}

fn negated(vector: &[(Counter, i64)]) -> Vector {
    vector.iter().map(|&(counter, amount)| (counter, -amount)).collect()
}

impl Bvas {
    /// Six more counters hold the state: three pairs, each of which can spell state `i` as `(i, |Q| − i)`.
    pub fn of(system: &System) -> Result<Self, Unbuildable> {
        system.without_forks("a BVAS")?;
        let mut counters = system.counters.clone();
        let pairs = ["0", "1", "2"]
            .map(|k| ["a", "b"].map(|half| Counter::new(counters.fresh(format!("s{k}{half}")))));
        let spell = |state: StateId, pair: usize| -> Vector {
            let halves =
                [state.index(), system.states.len() - state.index()].map(|half| half as i64);
            pairs[pair].into_iter().zip(halves).filter(|&(_, half)| half != 0).collect()
        };
        let sum = |parts: &[Vector]| {
            let mut entries = parts.concat();
            entries.sort_unstable();
            entries
        };
        let root = spell(system.root, 0);
        let leaf = spell(system.leaf, 0);
        let mut bvas = Self { counters, root, leaf, ..Self::default() };
        for rule in &system.rules {
            let mut parts = vec![spell(rule.from(), 0), negated(rule.vector())];
            parts.extend(
                rule.targets().zip(1..).map(|(target, pair)| negated(&spell(target, pair))),
            );
            let kind =
                if let SystemRule::Unary { .. } = rule { &mut bvas.unary } else { &mut bvas.split };
            kind.push(sum(&parts));
        }
        for state in system.state_ids() {
            bvas.unary
                .extend([1, 2].map(|pair| sum(&[spell(state, pair), negated(&spell(state, 0))])));
        }
        Ok(bvas)
    }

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
            let from = system.add_state(format!("split{number}"));
            system.add_unary(main, negated(vector), from);
            system.rules.push(SystemRule::Split { from, left: main, right: main });
        }
        system
    }
}

impl fmt::Display for Bvas {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        writeln!(out, "counters {}", self.counters.join(" "))?;
        let ends = [("root", &self.root), ("leaf", &self.leaf)].into_iter();
        let unary = self.unary.iter().map(|vector| ("unary", vector));
        let lines = ends.chain(unary).chain(self.split.iter().map(|vector| ("split", vector)));
        for (kind, vector) in lines {
            writeln!(
                out,
                "{}",
                format!("{kind} {}", self.counters.vector_text(vector)).trim_end()
            )?;
        }
        Ok(())
    }
}

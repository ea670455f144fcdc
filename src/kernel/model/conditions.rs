//! Where worlds fail to be a frame of a logic.

use crate::kernel::{Triple, World, Worlds};
use crate::syntax::{Charset, FormulaId, Law, Postulate, Problem, Relation, SOME_WORLD, VARIABLES};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Condition {
    /// a** = a.
    Involution,
    /// R is downward closed in its first two places, and upward in the third: Rabc, and d comparable to one.
    Monotony,
    /// If the atom is true at a and a ≤ b, it is true at b.
    Heredity(FormulaId),
    Postulate(Postulate),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Breach {
    pub condition: Condition,
    /// The worlds a, b, c, … of the condition.
    at: Vec<World>,
    /// Each set of triples that would meet the condition here, the smallest first.
    ways: Vec<Vec<Triple>>,
}

type Values = [World; SOME_WORLD + 1];

impl Worlds {
    /// Up to `most` places where a condition of the problem's logic fails, the plainest kinds first.
    pub fn breaches(&self, problem: &Problem, most: usize) -> Vec<Breach> {
        let mut audit = Audit { worlds: self, found: Vec::new(), most };
        for a in (0..self.size())
            .filter(|&a| problem.has_classical_models() && self.star[self.star[a]] != a)
        {
            audit.note(Condition::Involution, &[a], Vec::new());
        }
        let is_plain = |postulate: &Postulate| {
            let law = postulate.law();
            law.given.is_empty() || !law.has_new_world()
        };
        let (plain, others): (Vec<_>, Vec<_>) =
            problem.postulates().reduced().iter().partition(is_plain);
        for postulate in plain {
            audit.postulate(postulate);
        }
        audit.order();
        for postulate in others {
            audit.postulate(postulate);
        }
        audit.found
    }

    fn holds(&self, fact: Relation<World>) -> bool {
        match fact {
            Relation::Access(triple) => self.has(triple),
            Relation::Below([a, b]) => self.below(a, b),
            Relation::Normal([a]) => self.normal >> a & 1 == 1,
        }
    }
}

struct Audit<'a> {
    worlds: &'a Worlds,
    found: Vec<Breach>,
    most: usize,
}

impl Audit<'_> {
    fn postulate(&mut self, postulate: Postulate) {
        let law = postulate.law();
        let [gained, linking] = law.variables();
        let witness: &[usize] = if law.has_new_world() { &[SOME_WORLD] } else { &[] };
        let mut values = Values::default();
        loop {
            let mut at = values;
            if self.some(&linking, &mut at, |at| self.all_hold(law.given, at))
                && !self
                    .some(witness, &mut at, |at| law.gives.iter().any(|way| self.all_hold(way, at)))
            {
                self.note(
                    Condition::Postulate(postulate),
                    &at[..SOME_WORLD],
                    self.missing(&law, at),
                );
            }
            if self.found.len() == self.most || !self.advance(&gained, &mut values) {
                return;
            }
        }
    }

    /// Gives these variables their next values, as an odometer counts. Returns whether there are any.
    fn advance(&self, variables: &[usize], values: &mut Values) -> bool {
        for &variable in variables.iter().rev() {
            values[variable] = (values[variable] + 1) % self.worlds.size();
            if values[variable] > 0 {
                return true;
            }
        }
        false
    }

    /// Whether the test holds for some values of these variables, which start at 0 and keep those values.
    fn some(
        &self,
        variables: &[usize],
        values: &mut Values,
        test: impl Fn(&Values) -> bool,
    ) -> bool {
        while !test(values) {
            if !self.advance(variables, values) {
                return false;
            }
        }
        true
    }

    fn all_hold(&self, patterns: &[Relation], values: &Values) -> bool {
        patterns.iter().all(|pattern| self.worlds.holds(pattern.filled(values, &self.worlds.star)))
    }

    fn missing(&self, law: &Law, mut values: Values) -> Vec<Vec<Triple>> {
        let worlds = self.worlds;
        let as_triple = |fact| match fact {
            Relation::Access(triple) => Some(triple),
            Relation::Below([a, b]) => Some([worlds.members(worlds.normal).next()?, a, b]),
            Relation::Normal(_) => None,
        };
        let mut ways: Vec<Vec<Triple>> = Vec::new();
        for y in 0..worlds.size() {
            values[SOME_WORLD] = y;
            for way in law.gives {
                let facts = way.iter().map(|pattern| pattern.filled(&values, &self.worlds.star));
                ways.extend(
                    facts.filter(|&fact| !worlds.holds(fact)).map(as_triple).collect::<Option<_>>(),
                );
            }
        }
        for way in &mut ways {
            way.dedup();
        }
        ways.dedup();
        ways.sort_by_key(Vec::len);
        ways
    }

    fn order(&mut self) {
        let worlds = self.worlds;
        for (low, high) in
            worlds.pairs().filter(|&(low, high)| low != high && worlds.below(low, high))
        {
            for (&atom, &truths) in &worlds.truths {
                if truths >> low & 1 > truths >> high & 1 {
                    self.note(Condition::Heredity(atom), &[low, high], Vec::new());
                }
            }
            for (x, y) in worlds.pairs() {
                for (has, gives) in [
                    ([high, x, y], [low, x, y]),
                    ([x, high, y], [x, low, y]),
                    ([x, y, low], [x, y, high]),
                ] {
                    if worlds.has(has) && !worlds.has(gives) {
                        self.note(
                            Condition::Monotony,
                            &[has[0], has[1], has[2], low, high],
                            vec![vec![gives]],
                        );
                    }
                }
            }
        }
    }

    fn note(&mut self, condition: Condition, at: &[World], ways: Vec<Vec<Triple>>) {
        if self.found.len() < self.most {
            self.found.push(Breach { condition, at: at.into(), ways });
        }
    }
}

impl Breach {
    /// The condition that fails, and its worlds as a file writes them.
    pub fn words(&self, names: &[String], problem: &Problem) -> String {
        let name = |place: usize| {
            self.at.get(place).map_or(VARIABLES[place], |&world| names[world].as_str())
        };
        let [a, b, c, d, e] = [0, 1, 2, 3, 4].map(name);
        let words = match self.condition {
            Condition::Involution => format!("double negation fails: {a}** has to be {a}"),
            Condition::Monotony => format!("monotony fails: R {a} {b} {c} holds, and {d} ≤ {e}"),
            Condition::Heredity(atom) => {
                let atom = problem.formulas().brief(atom, Charset::Unicode, 40);
                format!(
                    "heredity fails: {atom} is true at {a} and {a} ≤ {b}, so it has to be true at {b}"
                )
            }
            Condition::Postulate(postulate) => {
                format!(
                    "{postulate} fails: it asks that {}",
                    postulate.law().words(|place| name(place).into())
                )
            }
        };
        let written = |triple: &Triple| triple.map(|world| names[world].as_str()).join(" ");
        let Some(way) = self.ways.first() else { return words };
        let lead = if self.ways.len() == 1 { "it lacks the triple" } else { "one way is to add" };
        format!("{words}; {lead} {}", way.iter().map(written).collect::<Vec<_>>().join(", "))
    }
}

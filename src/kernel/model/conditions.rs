//! Finds where some worlds fail to be a frame of a logic. Such a place is a *breach*.
//!
//! The frame checker accepts only worlds with no breach, and the editor for countermodels shows the
//! breaches as hints. Each condition is simply tried on all worlds. The postulates come from the
//! table in `syntax/postulate.rs`, which says for each what is *given* and what that *gives*.
//!
//! Permutation says that Rabc gives Rbac. If R011 holds and R101 does not, there is a breach at
//! a = 0, b = 1, c = 1, and its one repair is to add the triple 1 0 1.

use super::worlds::contains;
use crate::kernel::{Triple, World, Worlds};
use crate::syntax::{Charset, FormulaId, Law, Postulate, Problem, Relation, SOME_WORLD, VARIABLES};

/// A condition that the worlds of a frame have to meet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Condition {
    /// The star of a world's star is that world: a** = a.
    Involution,
    /// Rabc still holds if a or b is replaced by a world below it, or c by a world above it.
    Monotony,
    /// If the atom is true at a and a ≤ b, it is true at b.
    Heredity(FormulaId),
    Postulate(Postulate),
}

/// One place at which a condition fails.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Breach {
    pub condition: Condition,
    /// The worlds that the condition's variables a, b, c, … stand for. For monotony they are those
    /// of the triple that holds, and then the lower and the upper world.
    at: Vec<World>,
    /// Each set of triples that would meet the condition here if it were added, the smallest first.
    repairs: Vec<Vec<Triple>>,
}

/// A world for each variable of a postulate, by the variable's number. The variables are a, b, c,
/// d, x and y. The last has the number `SOME_WORLD`, and stands for some world that has to exist,
/// where the others stand for any world.
type WorldChoice = [World; SOME_WORLD + 1];

impl Worlds {
    /// Up to `most` places where a condition of the problem's logic fails, the plainest kinds
    /// first.
    pub fn breaches(&self, problem: &Problem, most: usize) -> Vec<Breach> {
        let mut finder = BreachFinder { worlds: self, found: Vec::new(), most };
        if problem.has_star() {
            finder.check_involution();
        }
        // A breach is harder for people to follow if the postulate asks for some world y that fits
        // given triples, as contraction does. Such postulates come last.
        let is_plain = |postulate: &Postulate| {
            let law = postulate.law();
            law.given.is_empty() || !law.has_new_world()
        };
        // `reduced` leaves out the costly postulates that follow from the rest.
        let (plain, others): (Vec<_>, Vec<_>) =
            problem.postulates().reduced().iter().partition(is_plain);
        for postulate in plain {
            finder.check_postulate(postulate);
        }
        finder.check_order();
        for postulate in others {
            finder.check_postulate(postulate);
        }
        finder.found
    }

    fn holds(&self, fact: Relation<World>) -> bool {
        match fact {
            Relation::Access(triple) => self.has(triple),
            Relation::Below([a, b]) => self.below(a, b),
            Relation::Normal([a]) => contains(self.normal, a),
        }
    }
}

/// Tries conditions on some worlds, and collects the first `most` breaches.
struct BreachFinder<'a> {
    worlds: &'a Worlds,
    found: Vec<Breach>,
    most: usize,
}

impl BreachFinder<'_> {
    fn check_involution(&mut self) {
        let star = &self.worlds.star;
        for world in 0..self.worlds.size() {
            if star[star[world]] != world {
                self.note(Condition::Involution, &[world], Vec::new());
            }
        }
    }

    /// Tries a postulate on every choice of worlds for the variables in what it gives. A variable
    /// that only links the given facts, as x does in "Rabx and Rxcd", needs just one world that
    /// fits.
    fn check_postulate(&mut self, postulate: Postulate) {
        let law = postulate.law();
        let [in_result, linking] = law.variables();
        let some_world: &[usize] = if law.has_new_world() { &[SOME_WORLD] } else { &[] };
        let mut choice = WorldChoice::default();
        loop {
            let mut at = choice;
            let applies = self.choose(&linking, &mut at, |at| self.all_hold(law.given, at));
            // `gives` lists alternatives, of which one has to hold with all its facts, for some y.
            let is_met = |at: &WorldChoice| law.gives.iter().any(|facts| self.all_hold(facts, at));
            if applies && !self.choose(some_world, &mut at, is_met) {
                let repairs = self.repairs(&law, at);
                self.note(Condition::Postulate(postulate), &at[..SOME_WORLD], repairs);
            }
            if self.found.len() == self.most || !self.advance(&in_result, &mut choice) {
                return;
            }
        }
    }

    /// Gives these variables their next worlds, as an odometer counts. Returns false if they have
    /// been through every choice, and are back at 0.
    fn advance(&self, variables: &[usize], choice: &mut WorldChoice) -> bool {
        for &variable in variables.iter().rev() {
            choice[variable] = (choice[variable] + 1) % self.worlds.size();
            if choice[variable] > 0 {
                return true;
            }
        }
        false
    }

    /// Looks for worlds for these variables that pass the test, and leaves them in `choice`.
    /// Returns whether there are any. The variables have to start at 0.
    fn choose(
        &self,
        variables: &[usize],
        choice: &mut WorldChoice,
        test: impl Fn(&WorldChoice) -> bool,
    ) -> bool {
        while !test(choice) {
            if !self.advance(variables, choice) {
                return false;
            }
        }
        true
    }

    /// Whether all these facts hold, once their variables are replaced by the chosen worlds.
    fn all_hold(&self, patterns: &[Relation], choice: &WorldChoice) -> bool {
        patterns.iter().all(|pattern| self.worlds.holds(pattern.filled(choice, &self.worlds.star)))
    }

    /// The sets of triples that would make a law hold where it fails, the smallest first.
    fn repairs(&self, law: &Law, mut choice: WorldChoice) -> Vec<Vec<Triple>> {
        let mut repairs = Vec::new();
        for world in 0..self.worlds.size() {
            choice[SOME_WORLD] = world;
            for patterns in law.gives {
                if let Some(triples) = self.missing_triples(patterns, &choice) {
                    repairs.push(triples);
                }
            }
        }
        repairs.dedup();
        repairs.sort_by_key(Vec::len);
        repairs
    }

    /// The triples to add so that all these facts hold. `None` if triples are not enough, because
    /// some world would have to become normal.
    fn missing_triples(&self, patterns: &[Relation], choice: &WorldChoice) -> Option<Vec<Triple>> {
        let worlds = self.worlds;
        let mut triples = Vec::new();
        for pattern in patterns {
            let fact = pattern.filled(choice, &worlds.star);
            if worlds.holds(fact) {
                continue;
            }
            triples.push(match fact {
                Relation::Access(triple) => triple,
                // a ≤ b is made to hold by the triple Roab, with the first normal world as o.
                Relation::Below([a, b]) => [worlds.members(worlds.normal).next()?, a, b],
                Relation::Normal(_) => return None,
            });
        }
        triples.dedup();
        Some(triples)
    }

    /// Checks heredity and monotony, for every world that is below another.
    fn check_order(&mut self) {
        for (low, high) in self.worlds.pairs() {
            if low != high && self.worlds.below(low, high) {
                self.check_heredity(low, high);
                self.check_monotony(low, high);
            }
        }
    }

    fn check_heredity(&mut self, low: World, high: World) {
        for (&atom, &true_at) in &self.worlds.truths {
            if contains(true_at, low) && !contains(true_at, high) {
                self.note(Condition::Heredity(atom), &[low, high], Vec::new());
            }
        }
    }

    fn check_monotony(&mut self, low: World, high: World) {
        for (x, y) in self.worlds.pairs() {
            // The first two places may go down the order, and the third may go up.
            for (given, wanted) in [
                ([high, x, y], [low, x, y]),
                ([x, high, y], [x, low, y]),
                ([x, y, low], [x, y, high]),
            ] {
                if self.worlds.has(given) && !self.worlds.has(wanted) {
                    let [a, b, c] = given;
                    self.note(Condition::Monotony, &[a, b, c, low, high], vec![vec![wanted]]);
                }
            }
        }
    }

    /// Records a breach, unless there are enough already.
    fn note(&mut self, condition: Condition, at: &[World], repairs: Vec<Vec<Triple>>) {
        if self.found.len() < self.most {
            self.found.push(Breach { condition, at: at.into(), repairs });
        }
    }
}

impl Breach {
    /// Says which condition fails where, and how to repair it if triples can. `names` has the name
    /// of each world.
    pub fn words(&self, names: &[String], problem: &Problem) -> String {
        let failure = self.failure(names, problem);
        let Some(repair) = self.repairs.first() else { return failure };
        let lead =
            if self.repairs.len() == 1 { "it lacks the triple" } else { "one way is to add" };
        let written = |triple: &Triple| triple.map(|world| names[world].as_str()).join(" ");
        let triples: Vec<_> = repair.iter().map(written).collect();
        format!("{failure}; {lead} {}", triples.join(", "))
    }

    fn failure(&self, names: &[String], problem: &Problem) -> String {
        // A variable that stands for no particular world, such as y, keeps its letter.
        let name = |variable: usize| match self.at.get(variable) {
            Some(&world) => names[world].as_str(),
            None => VARIABLES[variable],
        };
        // These are the names of the worlds in `at`, in order.
        let [a, b, c, d, e] = [0, 1, 2, 3, 4].map(name);
        match self.condition {
            Condition::Involution => format!("double negation fails: {a}** has to be {a}"),
            Condition::Monotony => format!("monotony fails: R {a} {b} {c} holds, and {d} ≤ {e}"),
            Condition::Heredity(atom) => {
                const MOST_COLUMNS: usize = 40;
                let atom = problem.formulas().brief(atom, Charset::Unicode, MOST_COLUMNS);
                format!(
                    "heredity fails: {atom} is true at {a} and {a} ≤ {b}, \
                     so it has to be true at {b}"
                )
            }
            Condition::Postulate(postulate) => {
                let demand = postulate.law().words(|variable| name(variable).into());
                format!("{postulate} fails: it asks that {demand}")
            }
        }
    }
}

//! Looks for a smallest Routley–Meyer frame by SAT: a variable for each triple, and one for each subformula
//! at each world.

use std::sync::Arc;

use batsat::Lit;
use rustc_hash::FxHashMap;

use super::search::Search;
use super::solver::{Solver, tuples};
use crate::budget::{Budget, Stop};
use crate::kernel::{Frame, Triple, World, WorldSet, Worlds};
use crate::syntax::{Formula, FormulaId, Postulate, Problem};

/// Far more than any search has got through.
pub const MOST_WORLDS: usize = 12;

/// For each formula by its id, whether it is true at each world.
type Truths = Vec<Vec<Lit>>;

/// A search by growing size, which goes on from where it stopped.
pub struct FrameFinder {
    problem: Problem,
    as_one_formula: Problem,
    /// The largest size that has no frame.
    searched: usize,
    /// How many shapes of star have been ruled out at the next size.
    stars: usize,
}

impl FrameFinder {
    pub fn new(problem: &Problem) -> Self {
        Self { problem: problem.clone(), as_one_formula: problem.as_one_formula(), searched: 0, stars: 0 }
    }

    pub fn searched(&self) -> usize {
        self.searched
    }

    pub fn up_to(&mut self, largest: usize, budget: &Budget) -> Result<Option<Arc<Frame>>, Stop> {
        while self.searched < largest && !self.problem.features.bang {
            let size = self.searched + 1;
            for star in stars(size, self.problem.is_classical()).into_iter().skip(self.stars) {
                if let Some(worlds) = Encoder::solve(&self.as_one_formula, star, budget)? {
                    return Ok(Some(Arc::new(Frame::check(
                        worlds,
                        world_names(&self.problem).take(size).collect(),
                        &self.problem,
                        budget,
                    )?)));
                }
                self.stars += 1;
            }
            self.searched = size;
            self.stars = 0;
        }
        Ok(None)
    }
}

pub fn find_frame(problem: &Problem, largest: usize, budget: &Budget) -> Search<Arc<Frame>> {
    let mut finder = FrameFinder::new(problem);
    Search { found: finder.up_to(largest, budget).ok().flatten(), searched: finder.searched }
}

/// The first is o, as in the literature. No name is an atom's, or `f`, `t`, `x` or `y`, which mean something else.
pub fn world_names(problem: &Problem) -> impl Iterator<Item = String> {
    let letters = "oabcdeghijklmn".chars().map(String::from);
    let names = letters.chain((14..).map(|number| format!("w{number}")));
    names.filter(|name| problem.formulas.names().all(|atom| atom != name))
}

/// Every involution, up to a renaming that keeps the first world first. Exchanged worlds are neighbours.
fn stars(size: usize, classical: bool) -> Vec<Vec<World>> {
    let mut stars = vec![Vec::from_iter(0..size)];
    for pairs in (1..=size / 2).filter(|_| classical) {
        for first in (0..=1).filter(|first| first + 2 * pairs <= size) {
            let mut star = stars[0].clone();
            for pair in star[first..first + 2 * pairs].chunks_mut(2) {
                pair.reverse();
            }
            stars.push(star);
        }
    }
    stars
}

/// The formula is to be false at world 0, which is normal.
struct Encoder<'a> {
    solver: Solver<'a>,
    problem: &'a Problem,
    size: usize,
    star: Vec<World>,
    /// Triples that permutation or contraposition makes equivalent share one literal.
    access: Vec<Lit>,
    normal: Vec<Lit>,
    below: Vec<Vec<Lit>>,
    /// A literal that implies both of two others.
    both: FxHashMap<[Lit; 2], Lit>,
}

impl<'a> Encoder<'a> {
    fn solve(problem: &'a Problem, star: Vec<World>, budget: &'a Budget) -> Result<Option<Worlds>, Stop> {
        let size = star.len();
        let mut solver =
            Solver::new(8 * size.pow(5) + 4 * problem.subformulas.len() * size.pow(3), 6, budget)?;
        let normal = solver.literals(size);
        let below = (0..size).map(|_| solver.literals(size)).collect();
        let mut encoder =
            Self { solver, problem, size, star, access: Vec::new(), normal, below, both: <_>::default() };
        encoder.name_triples();
        encoder.order();
        encoder.conditions()?;
        encoder.break_symmetries();
        let values = encoder.falsify()?;
        Ok(if encoder.solver.solve()? { encoder.decode(&values) } else { None })
    }

    fn name_triples(&mut self) {
        let mut named: FxHashMap<Triple, Lit> = FxHashMap::default();
        for [c, b, a] in tuples(self.size) {
            let literal = named.get(&[a, b, c]).copied().unwrap_or_else(|| self.solver.literal());
            let mut pending = vec![[a, b, c]];
            while let Some(triple @ [a, b, c]) = pending.pop() {
                if named.insert(triple, literal).is_none() {
                    if self.problem.logic.demands(Postulate::Permutation) {
                        pending.push([b, a, c]);
                    }
                    if self.problem.is_classical() {
                        pending.push([a, self.star[c], self.star[b]]);
                    }
                }
            }
            self.access.push(literal);
        }
    }

    fn r(&self, a: World, b: World, c: World) -> Lit {
        self.access[(a * self.size + b) * self.size + c]
    }

    /// In a smallest frame, no two worlds are each below the other.
    fn order(&mut self) {
        self.solver.clause([self.normal[0]]);
        for [a, b] in tuples(self.size) {
            let below = self.below[a][b];
            self.solver.clause(if a == b { [below, below] } else { [!below, !self.below[b][a]] });
            self.some([!below], |this, o| [this.normal[o], this.r(o, a, b)]);
            for o in 0..self.size {
                self.solver.clause([!self.normal[o], !self.r(o, a, b), below]);
            }
            for [x, y] in tuples(self.size).filter(|_| a != b) {
                self.solver.clause([!below, !self.r(b, x, y), self.r(a, x, y)]);
                self.solver.clause([!below, !self.r(x, b, y), self.r(x, a, y)]);
                self.solver.clause([!below, !self.r(x, y, a), self.r(x, y, b)]);
            }
        }
        self.upward_closed(&self.normal.clone());
    }

    fn conditions(&mut self) -> Result<(), Stop> {
        let demands = |postulate| self.problem.logic.demands(postulate);
        let [contracts, asserts, permutes, mingles] =
            [Postulate::Contraction, Postulate::Assertion, Postulate::Permutation, Postulate::Mingle]
                .map(demands);
        for [a, b, c] in tuples(self.size) {
            self.solver.budget.check()?;
            if asserts && b == 0 && c == 0 {
                self.some([], |this, o| [this.normal[o], this.r(a, o, a)]);
            }
            if contracts && permutes {
                self.solver.clause([self.r(a, a, a)]);
            } else if contracts {
                self.some([!self.r(a, b, c)], |this, x| [this.r(a, b, x), this.r(x, b, c)]);
            }
            if mingles {
                self.solver.clause([!self.r(a, b, c), self.below[a][c], self.below[b][c]]);
            }
            // R²abcd and R²bacd have the same two consequences, so one literal stands for either.
            for d in (0..self.size).filter(|_| a <= b) {
                let squared = self.solver.literal();
                for x in 0..self.size {
                    self.solver.clause([!self.r(a, b, x), !self.r(x, c, d), squared]);
                    if !permutes {
                        self.solver.clause([!self.r(b, a, x), !self.r(x, c, d), squared]);
                    }
                }
                self.some([!squared], |this, y| [this.r(b, c, y), this.r(a, y, d)]);
                self.some([!squared], |this, y| [this.r(a, c, y), this.r(b, y, d)]);
            }
        }
        Ok(())
    }

    /// Of the frames that differ by exchanging two neighbours and their stars, asks for the first in a
    /// dictionary's order.
    fn break_symmetries(&mut self) {
        const COMPARED: usize = 48;
        for first in 1..self.size.saturating_sub(1) {
            let mut renamed = Vec::from_iter(0..self.size);
            renamed.swap(first, first + 1);
            let keeps_star = (0..self.size).all(|a| renamed[self.star[a]] == self.star[renamed[a]]);
            let pairs = tuples(self.size)
                .map(|[c, b, a]| (self.r(a, b, c), self.r(renamed[a], renamed[b], renamed[c])));
            let pairs: Vec<_> =
                pairs.filter(|(one, other)| keeps_star && one != other).take(COMPARED).collect();
            let mut equal_so_far = self.normal[0];
            for (one, other) in pairs {
                let still_equal = self.solver.literal();
                self.solver.clause([!equal_so_far, one, !other]);
                self.solver.clause([!equal_so_far, one, still_equal]);
                self.solver.clause([!equal_so_far, !other, still_equal]);
                equal_so_far = still_equal;
            }
        }
    }

    /// A formula's literal at a world may be true only if it really is, where its truth would help to refute;
    /// and likewise for false.
    fn falsify(&mut self) -> Result<Vec<Vec<Lit>>, Stop> {
        let formulas = &self.problem.formulas;
        let goal = self.problem.sequent.goal;
        let mut helps = vec![[false; 2]; formulas.len()];
        helps[goal][0] = true;
        for &id in self.problem.subformulas.iter().rev() {
            for (place, part) in formulas[id].parts().enumerate() {
                let flip = usize::from(place == 0 && formulas[id].is_implication());
                helps[part] = [helps[part][0] | helps[id][flip], helps[part][1] | helps[id][1 - flip]];
            }
        }
        let mut values = vec![Vec::new(); formulas.len()];
        for &id in &self.problem.subformulas {
            self.solver.budget.check()?;
            values[id] = self.value(id, helps[id], &values);
        }
        self.solver.clause([!values[goal][0]]);
        Ok(values)
    }

    fn value(&mut self, id: FormulaId, [as_false, as_true]: [bool; 2], values: &Truths) -> Vec<Lit> {
        let classical = self.problem.is_classical();
        let yes = self.normal[0];
        if let Some(body) = self.problem.formulas.negated(id).filter(|_| classical) {
            return self.star.iter().map(|&star| !values[body][star]).collect();
        }
        let own = self.solver.literals(self.size);
        match self.problem.formulas[id] {
            Formula::Falsity if classical => {
                return self.star.iter().map(|&star| !self.normal[star]).collect();
            }
            Formula::Truth => return self.normal.clone(),
            Formula::Top => return vec![yes; self.size],
            Formula::Zero => return vec![!yes; self.size],
            Formula::Atom(_) | Formula::Falsity | Formula::Bang(_) => self.upward_closed(&own),
            Formula::And(a, b) => {
                for w in 0..self.size {
                    self.conjoin(own[w], values[a][w], values[b][w]);
                }
            }
            Formula::Or(a, b) => {
                for w in 0..self.size {
                    self.conjoin(!own[w], !values[a][w], !values[b][w]);
                }
            }
            Formula::Implies(a, b) => {
                for (w, &holds) in own.iter().enumerate() {
                    self.witnessed(!holds, [as_true, as_false], |this, x, y| {
                        [this.r(w, x, y), values[a][x], !values[b][y]]
                    });
                }
            }
            Formula::Fusion(a, b) => {
                for (w, &holds) in own.iter().enumerate() {
                    self.witnessed(holds, [as_false, as_true], |this, x, y| {
                        [this.r(x, y, w), values[a][x], values[b][y]]
                    });
                }
            }
        }
        own
    }

    /// `whole` iff some two worlds make three literals true; each direction only if it is asked for.
    fn witnessed(
        &mut self,
        whole: Lit,
        [from, to]: [bool; 2],
        three: impl Fn(&Self, World, World) -> [Lit; 3],
    ) {
        let mut witnesses = vec![!whole];
        for [x, y] in tuples(self.size) {
            let [first, second, third] = three(self, x, y);
            if from {
                self.solver.clause([!first, !second, !third, whole]);
            }
            if to {
                let witness = self.solver.literal();
                for literal in [first, second, third] {
                    self.solver.clause([!witness, literal]);
                }
                witnesses.push(witness);
            }
        }
        if to {
            self.solver.clause(witnesses);
        }
    }

    /// One of `unless` holds, or some world makes two literals true.
    fn some<const N: usize>(&mut self, unless: [Lit; N], two: impl Fn(&Self, World) -> [Lit; 2]) {
        let mut ways = unless.to_vec();
        for world in 0..self.size {
            let mut pair = two(self, world);
            pair.sort_unstable();
            ways.push(*self.both.entry(pair).or_insert_with(|| {
                let both = self.solver.literal();
                for literal in pair {
                    self.solver.clause([!both, literal]);
                }
                both
            }));
        }
        self.solver.clause(ways);
    }

    fn conjoin(&mut self, whole: Lit, left: Lit, right: Lit) {
        self.solver.clause([!whole, left]);
        self.solver.clause([!whole, right]);
        self.solver.clause([whole, !left, !right]);
    }

    fn upward_closed(&mut self, set: &[Lit]) {
        for [a, b] in tuples(self.size).filter(|[a, b]| a != b) {
            self.solver.clause([!self.below[a][b], !set[a], set[b]]);
        }
    }

    fn decode(&self, values: &Truths) -> Option<Worlds> {
        let set = |literals: &[Lit]| -> WorldSet {
            literals
                .iter()
                .enumerate()
                .map(|(world, &literal)| WorldSet::from(self.solver.holds(literal)) << world)
                .sum()
        };
        let mut worlds = Worlds::new(self.size)?;
        worlds.normal = set(&self.normal);
        worlds.star = self.star.clone();
        for [a, b, c] in tuples(self.size) {
            worlds.set([a, b, c], self.solver.holds(self.r(a, b, c)));
        }
        worlds.truths = self.problem.variables().map(|atom| (atom, set(&values[atom]))).collect();
        Some(worlds)
    }
}

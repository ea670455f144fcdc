//! Looks for a smallest Routley–Meyer frame by SAT: a variable for each triple, and one for each subformula
//! at each world.

use std::sync::Arc;

use batsat::Lit;
use rustc_hash::FxHashMap;

use super::polarity::needed_bounds;
use super::search::SearchResult;
use crate::kernel::{Frame, Triple, World, WorldSet, Worlds};
use crate::support::budget::{Budget, Stop};
use crate::support::solver::{Solver, tuples};
use crate::syntax::{Formula, FormulaId, Law, Postulate, Problem, Relation, SOME_WORLD};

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
        Self {
            problem: problem.clone(),
            as_one_formula: problem.as_one_formula(),
            searched: 0,
            stars: 0,
        }
    }

    pub fn searched(&self) -> usize {
        self.searched
    }

    pub fn up_to(&mut self, largest: usize, budget: &Budget) -> Result<Option<Arc<Frame>>, Stop> {
        while self.searched < largest && self.problem.has_frames() {
            let size = self.searched + 1;
            for star in
                stars(size, self.problem.has_classical_models()).into_iter().skip(self.stars)
            {
                if let Some(worlds) = FrameEncoder::solve(&self.as_one_formula, star, budget)? {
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

pub fn find_frame(problem: &Problem, largest: usize, budget: &Budget) -> SearchResult<Arc<Frame>> {
    let mut finder = FrameFinder::new(problem);
    SearchResult { found: finder.up_to(largest, budget).ok().flatten(), searched: finder.searched }
}

/// The first is o, as in the literature. No name is an atom's, or `f`, `t`, `x` or `y`, which mean something else.
pub fn world_names(problem: &Problem) -> impl Iterator<Item = String> {
    let letters = "oabcdeghijklmn".chars().map(String::from);
    let names = letters.chain((14..).map(|number| format!("w{number}")));
    names.filter(|name| problem.formulas().names().all(|atom| atom != name))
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

pub(super) struct FrameEncoder<'a> {
    pub solver: Solver<'a>,
    /// A literal that is true.
    yes: Lit,
    problem: &'a Problem,
    size: usize,
    star: Vec<World>,
    /// Triples that permutation or contraposition makes equivalent share one literal.
    access: Vec<Lit>,
    pub normal: Vec<Lit>,
    below: Vec<Vec<Lit>>,
    /// A literal that each of these pairs implies.
    triggers: FxHashMap<Vec<[Lit; 2]>, Lit>,
    /// A literal that implies both of two others.
    both: FxHashMap<[Lit; 2], Lit>,
}

impl<'a> FrameEncoder<'a> {
    /// The formula is to be false at world 0, which is normal. In a smallest frame, no two worlds are each below the other.
    fn solve(
        problem: &'a Problem,
        star: Vec<World>,
        budget: &'a Budget,
    ) -> Result<Option<Worlds>, Stop> {
        let mut encoder = Self::new(problem, star, budget)?;
        encoder.solver.clause([encoder.normal[0]]);
        for [a, b] in tuples(encoder.size).filter(|[a, b]| a != b) {
            encoder.solver.clause([!encoder.below[a][b], !encoder.below[b][a]]);
        }
        encoder.break_symmetries();
        let values = encoder.falsify([0].into_iter())?;
        Ok(if encoder.solver.solve()? { encoder.decode(&values) } else { None })
    }

    /// With the conditions of the problem's logic.
    pub fn new(problem: &'a Problem, star: Vec<World>, budget: &'a Budget) -> Result<Self, Stop> {
        let size = star.len();
        let is_associative = [Postulate::Prefixing, Postulate::Suffixing]
            .into_iter()
            .any(|it| problem.logic().demands(it));
        let mut solver = Solver::new(
            8 * size.pow(4 + u32::from(is_associative))
                + 4 * problem.subformulas().len() * size.pow(3),
            6,
            budget,
        )?;
        let normal = solver.literals(size);
        let below = (0..size).map(|_| solver.literals(size)).collect();
        let yes = solver.literal();
        solver.clause([yes]);
        let mut encoder = Self {
            solver,
            yes,
            problem,
            size,
            star,
            access: Vec::new(),
            normal,
            below,
            triggers: <_>::default(),
            both: <_>::default(),
        };
        encoder.name_triples();
        encoder.order();
        for postulate in problem.postulates().reduced().iter() {
            encoder.postulate(&postulate.law())?;
        }
        Ok(encoder)
    }

    fn name_triples(&mut self) {
        let mirrors: Vec<_> = self
            .problem
            .postulates()
            .iter()
            .filter_map(|postulate| postulate.law().mirror())
            .collect();
        let mut named: FxHashMap<Triple, Lit> = FxHashMap::default();
        for [c, b, a] in tuples(self.size) {
            let literal = named.get(&[a, b, c]).copied().unwrap_or_else(|| self.solver.literal());
            let mut pending = vec![[a, b, c]];
            while let Some(triple) = pending.pop() {
                if named.insert(triple, literal).is_some() {
                    continue;
                }
                for &mirror in &mirrors {
                    if let Relation::Access(image) = mirror.filled(&triple, &self.star) {
                        pending.push(image);
                    }
                }
            }
            self.access.push(literal);
        }
    }

    pub fn r(&self, a: World, b: World, c: World) -> Lit {
        self.access[(a * self.size + b) * self.size + c]
    }

    fn order(&mut self) {
        for [a, b] in tuples(self.size) {
            let below = self.below[a][b];
            if a == b {
                self.solver.clause([below]);
            }
            self.some([!below], |this, o| [this.normal[o], this.r(o, a, b)]);

            for [x, y] in tuples(self.size).filter(|_| a != b) {
                self.solver.clause([!below, !self.r(b, x, y), self.r(a, x, y)]);
                self.solver.clause([!below, !self.r(x, b, y), self.r(x, a, y)]);
                self.solver.clause([!below, !self.r(x, y, a), self.r(x, y, b)]);
            }
        }
    }

    /// The literals of one or two facts, for each value of a variable.
    fn instances(
        &self,
        facts: &[Relation],
        variable: usize,
        mut values: [World; SOME_WORLD + 1],
    ) -> Vec<[Lit; 2]> {
        let mut pairs = Vec::new();
        for world in 0..self.size {
            values[variable] = world;
            let mut pair =
                [0, facts.len() - 1].map(|place| match facts[place].filled(&values, &self.star) {
                    Relation::Access([a, b, c]) => self.r(a, b, c),
                    Relation::Below([a, b]) => self.below[a][b],
                    Relation::Normal([a]) => self.normal[a],
                });
            pair.sort_unstable();
            pairs.push(pair);
        }
        pairs.dedup();
        pairs
    }

    fn postulate(&mut self, law: &Law) -> Result<(), Stop> {
        if law.mirror().is_some() {
            return Ok(());
        }
        let [gained, linking] = law.variables();
        for code in 0..self.size.pow(gained.len() as u32) {
            self.solver.budget.check()?;
            let mut values = [0; SOME_WORLD + 1];
            for (place, &variable) in gained.iter().enumerate() {
                values[variable] = code / self.size.pow(place as u32) % self.size;
            }
            let mut clause = Vec::new();
            if !law.given.is_empty() {
                let causes = self.instances(
                    law.given,
                    linking.first().copied().unwrap_or(SOME_WORLD),
                    values,
                );
                clause.push(!self.trigger(causes));
            }
            for way in law.gives {
                for pair in self.instances(way, SOME_WORLD, values) {
                    clause.push(self.both(pair));
                }
            }
            self.solver.clause(clause);
        }
        Ok(())
    }

    fn trigger(&mut self, causes: Vec<[Lit; 2]>) -> Lit {
        match (&causes[..], self.triggers.get(&causes)) {
            (&[[one, other]], _) if one == other => one,
            (_, Some(&known)) => known,
            (_, None) => {
                let trigger = self.solver.literal();
                for &[one, other] in &causes {
                    self.solver.clause([!one, !other, trigger]);
                }
                self.triggers.insert(causes, trigger);
                trigger
            }
        }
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
    pub fn falsify(&mut self, somewhere: impl Iterator<Item = World>) -> Result<Truths, Stop> {
        let formulas = self.problem.formulas();
        let goal = self.problem.stated().goal;
        let helps = needed_bounds(self.problem);
        let mut values = vec![Vec::new(); formulas.len()];
        for &id in self.problem.subformulas() {
            self.solver.budget.check()?;
            values[id] = self.value(id, helps[id], &values);
        }
        self.solver.clause(somewhere.map(|world| !values[goal][world]));
        for &premise in self.problem.premises() {
            for (&normal, &holds) in self.normal.iter().zip(&values[premise]) {
                self.solver.clause([!normal, holds]);
            }
        }
        Ok(values)
    }

    fn value(
        &mut self,
        id: FormulaId,
        [as_false, as_true]: [bool; 2],
        values: &Truths,
    ) -> Vec<Lit> {
        let classical = self.problem.has_classical_models();
        let yes = self.yes;
        if let Some(body) = self.problem.formulas().negated(id).filter(|_| classical) {
            return self.star.iter().map(|&star| !values[body][star]).collect();
        }
        let own = self.solver.literals(self.size);
        match self.problem.formulas()[id] {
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
            ways.push(self.both(pair));
        }
        self.solver.clause(ways);
    }

    fn both(&mut self, pair @ [one, other]: [Lit; 2]) -> Lit {
        if one == other {
            return one;
        }
        *self.both.entry(pair).or_insert_with(|| {
            let both = self.solver.literal();
            self.solver.clause([!both, one]);
            self.solver.clause([!both, other]);
            both
        })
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

    pub fn decode(&self, values: &Truths) -> Option<Worlds> {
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

//! Describes to a SAT solver a frame with a given number of worlds and a given star.
//!
//! There is a variable for each triple Rabc, for each pair a ≤ b, for each world's being normal,
//! and for the truth of each subformula at each world. The clauses are the conditions on the order,
//! the postulates of the logic, and the truth conditions of the connectives.
//!
//! "Some world" becomes a clause with one literal for each world. For example, contraction says
//! that Rabc gives some y with Raby and Rybc. With two worlds, that is this clause for all a, b, c:
//!
//! ```text
//! ¬Rabc ∨ both(Rab0, R0bc) ∨ both(Rab1, R1bc)
//! ```
//!
//! Here `both` is a further variable, which implies each of its two arguments.

use batsat::Lit;
use rustc_hash::FxHashMap;

use super::polarity::{PerBoundSide, needed_bounds};
use crate::kernel::{Triple, World, WorldSet, Worlds};
use crate::support::budget::{Budget, Stop};
use crate::support::solver::{Solver, tuples};
use crate::syntax::{Formula, FormulaId, Law, Postulate, Problem, Relation, SOME_WORLD};

/// Each decision of the solver costs one more unit of work for every so many clauses.
const CLAUSES_PER_UNIT_OF_WORK: usize = 6;

/// For each formula by its id, and each world, the literal that says that it is true there.
type TruthLiterals = Vec<Vec<Lit>>;

/// The conjunction of two literals, sorted. A single literal is written twice.
type LiteralPair = [Lit; 2];

/// A world for each variable of a postulate. The last variable, number `SOME_WORLD`, is its "some
/// y".
type WorldAssignment = [World; SOME_WORLD + 1];

/// Which halves of "`whole` holds iff there is a witness" are to be written as clauses. A *witness*
/// is here a pair of worlds that makes an implication false, or a fusion true.
#[derive(Clone, Copy)]
struct WitnessClauses {
    whole_if_witness: bool,
    witness_if_whole: bool,
}

/// A solver, and the literals that describe a frame to it.
pub struct FrameEncoder<'a> {
    pub solver: Solver<'a>,
    always_true: Lit,
    problem: &'a Problem,
    size: usize,
    star: Vec<World>,
    /// The literal of each triple; see `r`. Triples that permutation or contraposition makes
    /// equivalent share one.
    access: Vec<Lit>,
    /// For each world, the literal that says that it is normal.
    pub normal: Vec<Lit>,
    /// `below[a][b]` says that a ≤ b.
    below: Vec<Vec<Lit>>,
    /// The results of `implied_by_any` so far.
    disjunctions: FxHashMap<Vec<LiteralPair>, Lit>,
    /// The results of `implying_both` so far.
    conjunctions: FxHashMap<LiteralPair, Lit>,
}

impl<'a> FrameEncoder<'a> {
    /// Returns an unchecked frame with this star in which `problem`, which is one formula, is false
    /// at world 0. It is `None` if there is none, provided that there is no smaller frame either.
    pub fn solve(
        problem: &'a Problem,
        star: Vec<World>,
        budget: &'a Budget,
    ) -> Result<Option<Worlds>, Stop> {
        let mut encoder = Self::new(problem, star, budget)?;
        encoder.solver.clause([encoder.normal[0]]);
        // In a smallest frame, no two worlds are each below the other.
        for [a, b] in tuples(encoder.size).filter(|[a, b]| a != b) {
            encoder.solver.clause([!encoder.below[a][b], !encoder.below[b][a]]);
        }
        encoder.break_symmetries();
        encoder.refute_at(std::iter::once(0))
    }

    /// Describes any frame for the problem's logic that has this star. It says nothing of formulas.
    pub fn new(problem: &'a Problem, star: Vec<World>, budget: &'a Budget) -> Result<Self, Stop> {
        let size = star.len();
        let clauses = estimated_clauses(problem, size);
        let mut solver = Solver::new(clauses, CLAUSES_PER_UNIT_OF_WORK, budget)?;
        let normal = solver.literals(size);
        let below = (0..size).map(|_| solver.literals(size)).collect();
        let always_true = solver.literal();
        solver.clause([always_true]);
        let mut encoder = Self {
            solver,
            always_true,
            problem,
            size,
            star,
            access: Vec::new(),
            normal,
            below,
            disjunctions: FxHashMap::default(),
            conjunctions: FxHashMap::default(),
        };
        encoder.make_triple_literals();
        encoder.demand_order();
        // `reduced` leaves out some costly postulates where they follow from the others.
        for postulate in problem.postulates().reduced().iter() {
            encoder.demand_law(&postulate.law())?;
        }
        Ok(encoder)
    }

    /// Fills `access`. A *mirror* is a postulate that just turns one triple into another. It needs
    /// no clauses, since the two triples get the same literal.
    fn make_triple_literals(&mut self) {
        let postulates = self.problem.postulates().iter();
        let mirrors: Vec<_> = postulates.filter_map(|postulate| postulate.law().mirror()).collect();
        let mut literals: FxHashMap<Triple, Lit> = FxHashMap::default();
        // `tuples` varies its first place fastest, and `r` expects that of c.
        for [c, b, a] in tuples(self.size) {
            let known = literals.get(&[a, b, c]).copied();
            let literal = known.unwrap_or_else(|| self.solver.literal());
            let mut pending = vec![[a, b, c]];
            while let Some(triple) = pending.pop() {
                if literals.insert(triple, literal).is_some() {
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

    /// Returns the literal that says Rabc.
    pub fn r(&self, a: World, b: World, c: World) -> Lit {
        self.access[(a * self.size + b) * self.size + c]
    }

    /// Demands that ≤ is reflexive, that it comes from R and the normal worlds, and that R respects
    /// it.
    fn demand_order(&mut self) {
        for [a, b] in tuples(self.size) {
            let below = self.below[a][b];
            if a == b {
                self.solver.clause([below]);
            }
            // a ≤ b only if Roab for some normal o. The converse is one of the postulates.
            let mut clause = vec![!below];
            for o in 0..self.size {
                clause.push(self.implying_both(sorted([self.normal[o], self.r(o, a, b)])));
            }
            self.solver.clause(clause);
            if a == b {
                continue;
            }
            // R is closed downward in its first two places, and upward in the third.
            for [x, y] in tuples(self.size) {
                self.solver.clause([!below, !self.r(b, x, y), self.r(a, x, y)]);
                self.solver.clause([!below, !self.r(x, b, y), self.r(x, a, y)]);
                self.solver.clause([!below, !self.r(x, y, a), self.r(x, y, b)]);
            }
        }
    }

    /// Writes one clause for each choice of the worlds that the law's conclusion mentions.
    fn demand_law(&mut self, law: &Law) -> Result<(), Stop> {
        if law.mirror().is_some() {
            return Ok(());
        }
        // A linking variable occurs only in the conditions, like x in "Rabx and Rxcd give …".
        let [concluded, linking] = law.variables();
        // If there is none, a variable that the conditions do not mention will do.
        let linking = linking.first().copied().unwrap_or(SOME_WORLD);
        for code in 0..self.size.pow(concluded.len() as u32) {
            self.solver.budget.check()?;
            // The digits of `code` are the worlds.
            let mut worlds = [0; SOME_WORLD + 1];
            for (place, &variable) in concluded.iter().enumerate() {
                worlds[variable] = code / self.size.pow(place as u32) % self.size;
            }
            // The clause says that the conditions `law.given` hold for no linking world, or that
            // one of the alternatives in `law.gives` holds for some y.
            let mut clause = Vec::new();
            if !law.given.is_empty() {
                let conditions = self.instances(law.given, linking, worlds);
                clause.push(!self.implied_by_any(conditions));
            }
            for conclusion in law.gives {
                for pair in self.instances(conclusion, SOME_WORLD, worlds) {
                    clause.push(self.implying_both(pair));
                }
            }
            self.solver.clause(clause);
        }
        Ok(())
    }

    /// Returns the literals of one or two relations, for each world that `variable` can stand for.
    /// If they do not mention the variable, there is just one pair.
    fn instances(
        &self,
        relations: &[Relation],
        variable: usize,
        mut worlds: WorldAssignment,
    ) -> Vec<LiteralPair> {
        let mut pairs = Vec::new();
        for world in 0..self.size {
            worlds[variable] = world;
            let first = self.literal_of(relations[0], &worlds);
            let last = self.literal_of(relations[relations.len() - 1], &worlds);
            pairs.push(sorted([first, last]));
        }
        pairs.dedup();
        pairs
    }

    fn literal_of(&self, relation: Relation, worlds: &WorldAssignment) -> Lit {
        match relation.filled(worlds, &self.star) {
            Relation::Access([a, b, c]) => self.r(a, b, c),
            Relation::Below([a, b]) => self.below[a][b],
            Relation::Normal([a]) => self.normal[a],
        }
    }

    /// Returns a literal that is true if both literals of any of these pairs are.
    fn implied_by_any(&mut self, pairs: Vec<LiteralPair>) -> Lit {
        if let [[one, other]] = pairs[..]
            && one == other
        {
            return one;
        }
        if let Some(&known) = self.disjunctions.get(&pairs) {
            return known;
        }
        let implied = self.solver.literal();
        for &[one, other] in &pairs {
            self.solver.clause([!one, !other, implied]);
        }
        self.disjunctions.insert(pairs, implied);
        implied
    }

    /// Returns a literal that is true only if both of these are.
    fn implying_both(&mut self, pair: LiteralPair) -> Lit {
        let [one, other] = pair;
        if one == other {
            return one;
        }
        *self.conjunctions.entry(pair).or_insert_with(|| {
            let both = self.solver.literal();
            self.solver.clause([!both, one]);
            self.solver.clause([!both, other]);
            both
        })
    }

    /// Spares the solver frames that differ only in the names of their worlds. Take a frame and its
    /// image under an exchange of two neighbouring worlds, and find the first triple on which they
    /// differ. The clauses admit only whichever of the two has that triple. World 0 is special, so
    /// it is never exchanged.
    fn break_symmetries(&mut self) {
        const MOST_TRIPLES_COMPARED: usize = 48;
        for first in 1..self.size.saturating_sub(1) {
            let mut renamed = Vec::from_iter(0..self.size);
            renamed.swap(first, first + 1);
            let keeps_star = (0..self.size).all(|a| renamed[self.star[a]] == self.star[renamed[a]]);
            if !keeps_star {
                continue;
            }
            let compared: Vec<_> = tuples(self.size)
                .map(|[c, b, a]| (self.r(a, b, c), self.r(renamed[a], renamed[b], renamed[c])))
                .filter(|(own, image)| own != image)
                .take(MOST_TRIPLES_COMPARED)
                .collect();
            // World 0 is normal, so this starts as true.
            let mut equal_so_far = self.normal[0];
            for (own, image) in compared {
                let still_equal = self.solver.literal();
                // While the two agree, the image may have a triple only if the frame does. If the
                // frame lacks the triple or the image has it, they then still agree.
                self.solver.clause([!equal_so_far, own, !image]);
                self.solver.clause([!equal_so_far, own, still_equal]);
                self.solver.clause([!equal_so_far, !image, still_equal]);
                equal_so_far = still_equal;
            }
        }
    }

    /// Returns an unchecked frame in which the goal is false at one of the worlds `somewhere`, and
    /// the premises are true at every normal world. It is `None` if the clauses admit none.
    pub fn refute_at(
        &mut self,
        somewhere: impl Iterator<Item = World>,
    ) -> Result<Option<Worlds>, Stop> {
        let needed = needed_bounds(self.problem);
        let mut truths = vec![Vec::new(); self.problem.formulas().len()];
        for &id in self.problem.subformulas() {
            self.solver.budget.check()?;
            truths[id] = self.truth_of(id, needed[id], &truths);
        }
        let goal = self.problem.stated().goal;
        self.solver.clause(somewhere.map(|world| !truths[goal][world]));
        for &premise in self.problem.premises() {
            for (&normal, &holds) in self.normal.iter().zip(&truths[premise]) {
                self.solver.clause([!normal, holds]);
            }
        }
        if !self.solver.solve()? {
            return Ok(None);
        }
        Ok(self.decode(&truths))
    }

    /// Returns a formula's literal at each world, given those of its parts. A literal need be exact
    /// only in the direction that a refutation relies on. With `needed.lower`, a false literal
    /// means that the formula is really false there. With `needed.upper`, a true literal means that
    /// it is really true.
    fn truth_of(
        &mut self,
        id: FormulaId,
        needed: PerBoundSide<bool>,
        truths: &TruthLiterals,
    ) -> Vec<Lit> {
        // With a star, ¬A needs no variables: it is true at a world just if A is false at its star.
        let is_classical = self.problem.has_star();
        if is_classical && let Some(body) = self.problem.formulas().negated(id) {
            return self.star.iter().map(|&star| !truths[body][star]).collect();
        }
        // `own` has a new variable for each world, which the clauses below tie to the parts.
        let own = self.solver.literals(self.size);
        match self.problem.formulas()[id] {
            Formula::Falsity if is_classical => {
                // f is ¬t, and t is true just at the normal worlds.
                return self.star.iter().map(|&star| !self.normal[star]).collect();
            }
            Formula::Truth => return self.normal.clone(),
            Formula::Top => return vec![self.always_true; self.size],
            Formula::Zero => return vec![!self.always_true; self.size],
            // Without a star, f is like an atom. A problem with `!` has no frames.
            Formula::Atom(_) | Formula::Falsity | Formula::Bang(_) => self.demand_heredity(&own),
            Formula::And(a, b) => {
                for w in 0..self.size {
                    self.demand_conjunction(own[w], truths[a][w], truths[b][w]);
                }
            }
            Formula::Or(a, b) => {
                for w in 0..self.size {
                    // By De Morgan, A ∨ B is false just if both A and B are false.
                    self.demand_conjunction(!own[w], !truths[a][w], !truths[b][w]);
                }
            }
            Formula::Implies(a, b) => {
                // A → B is false at w iff some Rwxy has A true at x and B false at y.
                let clauses = WitnessClauses {
                    whole_if_witness: needed.upper,
                    witness_if_whole: needed.lower,
                };
                for (w, &holds) in own.iter().enumerate() {
                    // The closure is called for each pair of worlds, and gives the three literals
                    // that make the pair a *witness*, here to the implication's being false.
                    self.demand_witness(!holds, clauses, |this, x, y| {
                        [this.r(w, x, y), truths[a][x], !truths[b][y]]
                    });
                }
            }
            Formula::Fusion(a, b) => {
                // A ∘ B is true at w iff some Rxyw has A true at x and B true at y.
                let clauses = WitnessClauses {
                    whole_if_witness: needed.lower,
                    witness_if_whole: needed.upper,
                };
                for (w, &holds) in own.iter().enumerate() {
                    self.demand_witness(holds, clauses, |this, x, y| {
                        [this.r(x, y, w), truths[a][x], truths[b][y]]
                    });
                }
            }
        }
        own
    }

    /// Ties `whole` to there being a *witness*: two worlds that meet all three `conditions`.
    fn demand_witness(
        &mut self,
        whole: Lit,
        clauses: WitnessClauses,
        conditions: impl Fn(&Self, World, World) -> [Lit; 3],
    ) {
        let mut some_witness = vec![!whole];
        for [x, y] in tuples(self.size) {
            let [first, second, third] = conditions(self, x, y);
            if clauses.whole_if_witness {
                self.solver.clause([!first, !second, !third, whole]);
            }
            if clauses.witness_if_whole {
                let is_witness = self.solver.literal();
                for condition in [first, second, third] {
                    self.solver.clause([!is_witness, condition]);
                }
                some_witness.push(is_witness);
            }
        }
        if clauses.witness_if_whole {
            self.solver.clause(some_witness);
        }
    }

    /// Demands that `whole` holds iff `left` and `right` do.
    fn demand_conjunction(&mut self, whole: Lit, left: Lit, right: Lit) {
        self.solver.clause([!whole, left]);
        self.solver.clause([!whole, right]);
        self.solver.clause([whole, !left, !right]);
    }

    /// Demands that what is true at a world is true at every world above it.
    fn demand_heredity(&mut self, is_true: &[Lit]) {
        for [a, b] in tuples(self.size).filter(|[a, b]| a != b) {
            self.solver.clause([!self.below[a][b], !is_true[a], is_true[b]]);
        }
    }

    /// Reads the frame off the solver's solution. It is `None` if the kernel allows fewer worlds.
    fn decode(&self, truths: &TruthLiterals) -> Option<Worlds> {
        let mut worlds = Worlds::new(self.size)?;
        worlds.normal = self.worlds_where(&self.normal);
        worlds.star = self.star.clone();
        for [a, b, c] in tuples(self.size) {
            worlds.set([a, b, c], self.solver.holds(self.r(a, b, c)));
        }
        for atom in self.problem.variables() {
            worlds.truths.insert(atom, self.worlds_where(&truths[atom]));
        }
        Some(worlds)
    }

    /// Returns the set of worlds whose literal is true in the solution.
    fn worlds_where(&self, literals: &[Lit]) -> WorldSet {
        let mut set = 0;
        for (world, &literal) in literals.iter().enumerate() {
            if self.solver.holds(literal) {
                set |= 1 << world;
            }
        }
        set
    }
}

fn sorted(mut pair: [Lit; 2]) -> LiteralPair {
    pair.sort_unstable();
    pair
}

/// Returns a rough number of clauses, by which the solver charges memory and work.
fn estimated_clauses(problem: &Problem, size: usize) -> usize {
    let logic = problem.logic();
    // These two postulates relate five worlds at a time, and the other conditions at most four.
    let is_associative = logic.demands(Postulate::Prefixing) || logic.demands(Postulate::Suffixing);
    let worlds_per_condition = if is_associative { 5 } else { 4 };
    8 * size.pow(worlds_per_condition) + 4 * problem.subformulas().len() * size.pow(3)
}

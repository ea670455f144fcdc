//! Routley–Meyer frames: worlds with a ternary relation, the conditions on them, and truth at a world.

use std::collections::BTreeMap;

use crate::syntax::{Formula, FormulaId, Postulate, Problem};

pub type World = usize;
pub type Triple = [World; 3];

/// One bit for each world.
pub type WorldSet = u32;

/// What someone claims is a frame with a valuation. Worlds outside `0..size` must not occur in it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Worlds {
    size: usize,
    pub normal: WorldSet,
    /// For each a and b, the worlds c with Rabc.
    access: Vec<WorldSet>,
    /// It counts only under classical negation.
    pub star: Vec<World>,
    /// Where each atom is true; under intuitionistic negation, `f` is one. One that is left out is true nowhere.
    pub truths: BTreeMap<FormulaId, WorldSet>,
}

/// Each is about the worlds a, b, c, … of its breach, in that order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Condition {
    /// a ≤ a.
    Identity,
    /// Raaa, which follows from contraction and permutation.
    Idempotence,
    /// R is downward closed in its first two places, and upward in the third: Rabc, and d comparable to one.
    Monotony,
    /// If a is normal and a ≤ b, so is b.
    Normality,
    /// If the atom is true at a and a ≤ b, it is true at b.
    Heredity(FormulaId),
    /// R²abcd gives some y with Rbcy and Rayd.
    Prefixing,
    /// R²abcd gives some y with Racy and Rbyd.
    Suffixing,
    Postulate(Postulate),
    /// a** = a.
    Involution,
    /// Rabc gives Rac*b*.
    Contraposition,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Breach {
    pub condition: Condition,
    pub at: Vec<World>,
    /// The fewest triples that would meet the condition here, if triples can.
    pub missing: Vec<Triple>,
}

impl Worlds {
    pub const MOST: usize = WorldSet::BITS as usize;

    /// With nothing in it yet, and each world its own star. `None` past the limit.
    pub fn new(size: usize) -> Option<Self> {
        let normal = 0;
        let truths = BTreeMap::new();
        (size <= Self::MOST).then(|| Self {
            size,
            normal,
            access: vec![0; size * size],
            star: (0..size).collect(),
            truths,
        })
    }

    pub fn one() -> Self {
        Self { size: 1, normal: 0, access: vec![0], star: vec![0], truths: BTreeMap::new() }
    }

    pub fn size(&self) -> usize {
        self.size
    }

    pub fn members(&self, set: WorldSet) -> impl Iterator<Item = World> + Clone + use<> {
        (0..self.size).filter(move |world| set >> world & 1 == 1)
    }

    pub fn has(&self, [a, b, c]: Triple) -> bool {
        self.access[a * self.size + b] >> c & 1 == 1
    }

    pub fn set(&mut self, [a, b, c]: Triple, holds: bool) {
        let onward = &mut self.access[a * self.size + b];
        *onward = *onward & !(1 << c) | WorldSet::from(holds) << c;
    }

    pub fn add(&mut self, triple: Triple) {
        self.set(triple, true);
    }

    pub fn onward(&self, a: World, b: World) -> WorldSet {
        self.access[a * self.size + b]
    }

    pub fn triples(&self) -> impl Iterator<Item = Triple> {
        self.pairs().flat_map(|(a, b)| self.members(self.onward(a, b)).map(move |c| [a, b, c]))
    }

    /// a ≤ b.
    pub fn below(&self, a: World, b: World) -> bool {
        self.members(self.normal).any(|o| self.has([o, a, b]))
    }

    fn pairs(&self) -> impl Iterator<Item = (World, World)> + use<> {
        let size = self.size;
        (0..size).flat_map(move |a| (0..size).map(move |b| (a, b)))
    }

    fn those(&self, holds: impl Fn(World) -> bool) -> WorldSet {
        (0..self.size).map(|world| WorldSet::from(holds(world)) << world).sum()
    }

    /// Where a formula is true, given where its parts are. `None` for `!`, which frames do not interpret.
    pub fn apply(
        &self,
        id: FormulaId,
        problem: &Problem,
        value: impl Fn(FormulaId) -> WorldSet,
    ) -> Option<WorldSet> {
        Some(match problem.formulas[id] {
            Formula::Falsity if problem.is_classical() => {
                self.those(|a| self.normal >> self.star[a] & 1 == 0)
            }
            Formula::Atom(_) | Formula::Falsity => self.truths.get(&id).copied().unwrap_or(0),
            Formula::Truth => self.normal,
            Formula::Implies(a, b) => self.implies(value(a), value(b)),
            Formula::Fusion(a, b) => self.fuse(value(a), value(b)),
            Formula::And(a, b) => value(a) & value(b),
            Formula::Or(a, b) => value(a) | value(b),
            Formula::Top => self.those(|_| true),
            Formula::Zero => 0,
            Formula::Bang(_) => return None,
        })
    }

    pub fn implies(&self, antecedent: WorldSet, consequent: WorldSet) -> WorldSet {
        self.those(|a| self.fuse(1 << a, antecedent) & !consequent == 0)
    }

    pub fn fuse(&self, left: WorldSet, right: WorldSet) -> WorldSet {
        let mut fused = 0;
        for a in self.members(left) {
            fused = self.members(right).fold(fused, |fused, b| fused | self.onward(a, b));
        }
        fused
    }

    /// Where each subformula of the sequent is true, by its id.
    pub fn values(&self, problem: &Problem) -> Option<Vec<WorldSet>> {
        let mut values = vec![0; problem.formulas.len()];
        for &id in &problem.subformulas {
            values[id] = self.apply(id, problem, |part| values[part])?;
        }
        Some(values)
    }

    /// Up to `most` places where a condition of the problem's logic fails, the plainest kinds first.
    pub fn breaches(&self, problem: &Problem, most: usize) -> Vec<Breach> {
        let mut audit = Audit { worlds: self, found: Vec::new(), most };
        audit.basics(problem);
        for triple in self.triples() {
            audit.symmetries(triple, problem);
        }
        audit.order();
        for triple in self.triples() {
            audit.associativity(triple, problem);
        }
        audit.found
    }
}

struct Audit<'a> {
    worlds: &'a Worlds,
    found: Vec<Breach>,
    most: usize,
}

impl Audit<'_> {
    fn basics(&mut self, problem: &Problem) {
        let worlds = self.worlds;
        let logic = problem.logic;
        let normal = worlds.members(worlds.normal);
        for a in 0..worlds.size {
            self.require(Condition::Identity, &[a], normal.clone().map(|o| [[o, a, a]]));
            if logic.demands(Postulate::Contraction) && logic.demands(Postulate::Permutation) {
                self.require(Condition::Idempotence, &[a], [[[a, a, a]]]);
            }
            if logic.demands(Postulate::Assertion) {
                self.require(
                    Condition::Postulate(Postulate::Assertion),
                    &[a],
                    normal.clone().map(|o| [[a, o, a]]),
                );
            }
            self.unless(
                !problem.is_classical() || worlds.star[worlds.star[a]] == a,
                Condition::Involution,
                &[a],
            );
        }
    }

    fn symmetries(&mut self, [a, b, c]: Triple, problem: &Problem) {
        let worlds = self.worlds;
        if problem.logic.demands(Postulate::Permutation) {
            self.require(Condition::Postulate(Postulate::Permutation), &[a, b, c], [[[b, a, c]]]);
        }
        if problem.is_classical() {
            self.require(Condition::Contraposition, &[a, b, c], [[[a, worlds.star[c], worlds.star[b]]]]);
        }
        if problem.logic.demands(Postulate::Mingle) {
            let ways = worlds.members(worlds.normal).flat_map(|o| [[[o, a, c]], [[o, b, c]]]);
            self.require(Condition::Postulate(Postulate::Mingle), &[a, b, c], ways);
        }
    }

    fn order(&mut self) {
        let worlds = self.worlds;
        for (low, high) in worlds.pairs().filter(|&(low, high)| low != high && worlds.below(low, high)) {
            let is_closed = |set: WorldSet| set >> low & 1 <= set >> high & 1;
            self.unless(is_closed(worlds.normal), Condition::Normality, &[low, high]);
            for (&atom, &truths) in &worlds.truths {
                self.unless(is_closed(truths), Condition::Heredity(atom), &[low, high]);
            }
            for (x, y) in worlds.pairs() {
                for (has, gives) in
                    [([high, x, y], [low, x, y]), ([x, high, y], [x, low, y]), ([x, y, low], [x, y, high])]
                {
                    if worlds.has(has) {
                        self.require(Condition::Monotony, &[has[0], has[1], has[2], low, high], [[gives]]);
                    }
                }
            }
        }
    }

    /// The conditions on R²abcd, for all that start with Rabx.
    fn associativity(&mut self, [a, b, x]: Triple, problem: &Problem) {
        let worlds = self.worlds;
        let all = 0..self.worlds.size;
        if problem.logic.demands(Postulate::Contraction) {
            let ways = all.clone().map(|y| [[a, b, y], [y, b, x]]);
            self.require(Condition::Postulate(Postulate::Contraction), &[a, b, x], ways);
        }
        for c in all.clone() {
            // An earlier x has already dealt with these.
            let seen = worlds.fuse(worlds.onward(a, b) & ((1 << x) - 1), 1 << c);
            for d in worlds.members(worlds.onward(x, c) & !seen) {
                self.require(
                    Condition::Prefixing,
                    &[a, b, c, d, x],
                    all.clone().map(|y| [[b, c, y], [a, y, d]]),
                );
                self.require(
                    Condition::Suffixing,
                    &[a, b, c, d, x],
                    all.clone().map(|y| [[a, c, y], [b, y, d]]),
                );
            }
        }
    }

    /// The condition holds if all the triples of one of the ways do.
    fn require<const N: usize>(
        &mut self,
        condition: Condition,
        at: &[World],
        ways: impl IntoIterator<Item = [Triple; N]>,
    ) {
        let lacks = |triple: &Triple| !self.worlds.has(*triple);
        let nearest = ways.into_iter().min_by_key(|way| way.iter().copied().filter(lacks).count());
        if nearest.is_none_or(|way| way.iter().any(lacks)) && self.found.len() < self.most {
            let mut missing: Vec<_> = nearest.into_iter().flatten().filter(lacks).collect();
            missing.dedup();
            self.found.push(Breach { condition, at: at.into(), missing });
        }
    }

    fn unless(&mut self, holds: bool, condition: Condition, at: &[World]) {
        if !holds && self.found.len() < self.most {
            self.found.push(Breach { condition, at: at.into(), missing: Vec::new() });
        }
    }
}

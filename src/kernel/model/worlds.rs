//! Routley–Meyer frames: worlds with a ternary relation, and truth at a world.

use std::collections::BTreeMap;

use crate::syntax::{Formula, FormulaId, Problem};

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

    pub(super) fn pairs(&self) -> impl Iterator<Item = (World, World)> + use<> {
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
        // Only with permutation is this the same as `A → f`.
        if let Some(body) =
            problem.formulas().negated(id).filter(|_| problem.has_classical_models())
        {
            return Some(self.those(|a| value(body) >> self.star[a] & 1 == 0));
        }
        Some(match problem.formulas()[id] {
            Formula::Falsity if problem.has_classical_models() => {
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
        let mut values = vec![0; problem.formulas().len()];
        for &id in problem.subformulas() {
            values[id] = self.apply(id, problem, |part| values[part])?;
        }
        Some(values)
    }
}

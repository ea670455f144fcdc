//! Routley–Meyer frames as anyone can build them, and where a formula is true in one.
//!
//! A frame has *worlds*, some of which are *normal*: those are where the theorems have to be true.
//! It has a relation Rabc between three worlds, and for classical negation a *star* a* for each
//! world. a ≤ b means that Roab for some normal world o.
//!
//! ```text
//! A → B   is true at a   if, whenever Rabc and A is true at b, B is true at c
//! A ∘ B   is true at c   if Rabc for some a where A is true and some b where B is
//! ¬A      is true at a   if A is false at a*, under classical negation
//! t       is true at a   if a is normal
//! ```
//!
//! Take the worlds 0 and 1, with 0 normal, and R000, R011, R101 and R111. Let `p` be true only at
//! 0, and `q` only at 1. Then `q → p` is false at 0, because of R011. So `p → q → p` is false at 0,
//! because of R000.

use std::collections::BTreeMap;

use crate::syntax::{Formula, FormulaId, Problem};

/// A world of a frame. They are numbered from 0.
pub type World = usize;
/// The worlds a, b and c of Rabc.
pub type Triple = [World; 3];

/// A set of worlds, in which world n is bit n.
pub type WorldSet = u32;

pub(super) fn contains(set: WorldSet, world: World) -> bool {
    (set >> world) & 1 == 1
}

/// What someone claims is a frame with a valuation. Worlds outside `0..size` must not occur in it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Worlds {
    size: usize,
    /// The normal worlds.
    pub normal: WorldSet,
    /// For each a and b, the worlds c with Rabc. That set is at the place `a * size + b`.
    access: Vec<WorldSet>,
    /// The star of each world. It counts only under classical negation.
    pub star: Vec<World>,
    /// Where each atom is true. One that is left out is true nowhere. Under intuitionistic
    /// negation, `f` counts as an atom.
    pub truths: BTreeMap<FormulaId, WorldSet>,
}

impl Worlds {
    /// The most worlds that a frame may have.
    pub const MOST: usize = WorldSet::BITS as usize;

    /// So many worlds, with no normal one, no triple and no true atom. Each is its own star. `None`
    /// if they are more than `MOST`.
    pub fn new(size: usize) -> Option<Self> {
        if size > Self::MOST {
            return None;
        }
        Some(Self {
            size,
            normal: 0,
            access: vec![0; size * size],
            star: (0..size).collect(),
            truths: BTreeMap::new(),
        })
    }

    /// The same as `new(1)`, which cannot fail.
    pub fn one() -> Self {
        Self { size: 1, normal: 0, access: vec![0], star: vec![0], truths: BTreeMap::new() }
    }

    pub fn size(&self) -> usize {
        self.size
    }

    /// Whether each world has a star, and only worlds that exist are named.
    pub(super) fn is_well_formed(&self) -> bool {
        let in_range = |&set: &WorldSet| u64::from(set) >> self.size == 0;
        self.star.len() == self.size
            && self.star.iter().all(|&world| world < self.size)
            && self.truths.values().all(in_range)
            && in_range(&self.normal)
            && self.access.iter().all(in_range)
    }

    /// The worlds in a set, in increasing order.
    pub fn members(&self, set: WorldSet) -> impl Iterator<Item = World> + Clone + use<> {
        (0..self.size).filter(move |&world| contains(set, world))
    }

    /// Whether Rabc holds.
    pub fn has(&self, [a, b, c]: Triple) -> bool {
        contains(self.onward(a, b), c)
    }

    /// Makes Rabc hold, or fail to hold.
    pub fn set(&mut self, [a, b, c]: Triple, holds: bool) {
        let onward = &mut self.access[a * self.size + b];
        if holds {
            *onward |= 1 << c;
        } else {
            *onward &= !(1 << c);
        }
    }

    pub fn add(&mut self, triple: Triple) {
        self.set(triple, true);
    }

    /// The worlds c with Rabc.
    pub fn onward(&self, a: World, b: World) -> WorldSet {
        self.access[a * self.size + b]
    }

    /// Every triple for which R holds, in increasing order.
    pub fn triples(&self) -> impl Iterator<Item = Triple> {
        self.pairs().flat_map(|(a, b)| self.members(self.onward(a, b)).map(move |c| [a, b, c]))
    }

    /// Whether a ≤ b, which is that Roab for some normal world o.
    pub fn below(&self, a: World, b: World) -> bool {
        self.members(self.normal).any(|o| self.has([o, a, b]))
    }

    /// Every pair of worlds, in increasing order.
    pub(super) fn pairs(&self) -> impl Iterator<Item = (World, World)> + use<> {
        let size = self.size;
        (0..size).flat_map(move |a| (0..size).map(move |b| (a, b)))
    }

    /// The set of the worlds that pass a test.
    fn those(&self, holds: impl Fn(World) -> bool) -> WorldSet {
        let mut set = 0;
        for world in 0..self.size {
            if holds(world) {
                set |= 1 << world;
            }
        }
        set
    }

    /// Where a formula is true, given where its parts are. `None` for `!`, which frames do not
    /// interpret.
    pub fn apply(
        &self,
        id: FormulaId,
        problem: &Problem,
        value: impl Fn(FormulaId) -> WorldSet,
    ) -> Option<WorldSet> {
        // ¬A is stored as `A → f`, but only with permutation do the two have the same truth
        // condition. So a classical negation goes by the star.
        if let Some(body) = problem.formulas().negated(id)
            && problem.has_star()
        {
            return Some(self.those(|a| !contains(value(body), self.star[a])));
        }
        Some(match problem.formulas()[id] {
            // `f` is `¬t`, so it is true at a just if a* is not normal.
            Formula::Falsity if problem.has_star() => {
                self.those(|a| !contains(self.normal, self.star[a]))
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

    /// Where `A → B` is true, given where `A` and `B` are.
    pub fn implies(&self, antecedent: WorldSet, consequent: WorldSet) -> WorldSet {
        self.those(|a| {
            // These are the worlds c with Rabc for some b where the antecedent is true.
            let reached = self.fuse(1 << a, antecedent);
            reached & !consequent == 0
        })
    }

    /// Where `A ∘ B` is true, given where `A` and `B` are.
    pub fn fuse(&self, left: WorldSet, right: WorldSet) -> WorldSet {
        let mut fused = 0;
        for a in self.members(left) {
            for b in self.members(right) {
                fused |= self.onward(a, b);
            }
        }
        fused
    }

    /// Where each subformula of the sequent is true, by its id. `None` if the sequent has `!`.
    pub fn values(&self, problem: &Problem) -> Option<Vec<WorldSet>> {
        let mut values = vec![0; problem.formulas().len()];
        for &id in problem.subformulas() {
            values[id] = self.apply(id, problem, |part| values[part])?;
        }
        Some(values)
    }
}

//! Formulas, and the arena that holds them.
//!
//! A formula is an id in an arena, `Formulas`, which has each distinct formula once. So formulas
//! are compared by their ids, and a part that occurs twice is shared. The arena for
//! `(a → b) → a → b` has four entries: `a`, `b`, `a → b`, and the whole. Parts always come before
//! wholes, so a loop over the ids meets every formula after its parts, and needs no recursion.

use std::ops::{Deref, Index};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::id;

id! {
    /// Equal formulas have equal ids, and a formula's id is greater than those of its parts.
    FormulaId
}
id!(AtomId);

/// A formula's outermost connective, with the ids of its parts. Negation is `Implies(A, Falsity)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Formula {
    Atom(AtomId),
    /// `t`, the unit of fusion.
    Truth,
    /// `f`, which a negation implies.
    Falsity,
    Implies(FormulaId, FormulaId),
    /// `A ∘ B`, which uses both A and B.
    Fusion(FormulaId, FormulaId),
    /// `!A`, which may go unused.
    Bang(FormulaId),
    And(FormulaId, FormulaId),
    Or(FormulaId, FormulaId),
    /// `⊤`, which everything implies.
    Top,
    /// `0`, which implies everything.
    Zero,
}

impl Formula {
    /// The immediate subformulas, left to right.
    pub fn parts(self) -> impl DoubleEndedIterator<Item = FormulaId> {
        let parts = match self {
            Self::Implies(left, right) | Self::Fusion(left, right) => [Some(left), Some(right)],
            Self::And(left, right) | Self::Or(left, right) => [Some(left), Some(right)],
            Self::Bang(body) => [Some(body), None],
            Self::Atom(_) | Self::Truth | Self::Falsity | Self::Top | Self::Zero => [None, None],
        };
        parts.into_iter().flatten()
    }

    /// The same connective, with each part replaced.
    pub fn with_parts(self, new: impl Fn(FormulaId) -> FormulaId) -> Self {
        match self {
            Self::Implies(left, right) => Self::Implies(new(left), new(right)),
            Self::Fusion(left, right) => Self::Fusion(new(left), new(right)),
            Self::And(left, right) => Self::And(new(left), new(right)),
            Self::Or(left, right) => Self::Or(new(left), new(right)),
            Self::Bang(body) => Self::Bang(new(body)),
            Self::Atom(_) | Self::Truth | Self::Falsity | Self::Top | Self::Zero => self,
        }
    }

    pub fn is_implication(self) -> bool {
        matches!(self, Self::Implies(..))
    }

    /// Whether a goal of this form can be taken apart at no risk: if it is provable, so are the
    /// goals that replace it. A focused proof does that before it touches any hypothesis.
    pub fn is_invertible(self) -> bool {
        matches!(self, Self::Implies(..) | Self::And(..) | Self::Top)
    }

    /// Whether the formula is an atom or `f`. Only for these does the rule `atomic` give `[A] ⊩ A`.
    pub fn is_atomic(self) -> bool {
        matches!(self, Self::Atom(_) | Self::Falsity)
    }

    /// Whether a focus that comes to a formula of this form ends there, and puts it among the
    /// hypotheses. Using `a → b ∘ c` proves `a` and then assumes `b ∘ c`.
    pub fn is_positive(self) -> bool {
        matches!(self, Self::Fusion(..) | Self::Truth | Self::Bang(_) | Self::Or(..) | Self::Zero)
    }

    pub fn is_bang(self) -> bool {
        matches!(self, Self::Bang(_))
    }
}

/// The size of a formula written out as a tree. Sharing can make it exponential, so it saturates.
#[derive(Clone, Copy, Debug, Default)]
pub struct Size {
    pub connectives: u32,
    /// The length of the names of its atoms, with each occurrence counted.
    pub name_bytes: u32,
}

/// How many brackets people are shown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Brackets {
    /// The fewest that read back as the same formula. This is the canonical notation.
    #[default]
    Minimal,
    /// Also wherever two different ones of ∘, ∧ and ∨ meet.
    Clear,
    /// Around every infix connective but the outermost.
    Full,
}

/// An arena that only grows, so an id stays valid in every later copy.
#[derive(Clone, Debug)]
pub struct Formulas {
    /// Each formula by its id, with its size.
    nodes: Vec<(Formula, Size)>,
    /// The id of each formula.
    ids: FxHashMap<Formula, FormulaId>,
    /// The name of each atom, by its `AtomId`.
    names: Vec<Arc<str>>,
    /// The formula of each name.
    atoms: FxHashMap<Arc<str>, FormulaId>,
    /// Whether the letters `t` and `f` stand for the constants.
    constants: bool,
    /// How its formulas are shown to people. It changes no formula.
    pub brackets: Brackets,
}

impl Default for Formulas {
    fn default() -> Self {
        let constants = true;
        Self::new(constants)
    }
}

impl Formulas {
    /// With `constants` off, the letters `t` and `f` are atoms like any other.
    pub fn new(constants: bool) -> Self {
        Self {
            // There is room for a short formula, so that most arenas never have to grow. A hash
            // map with 16 or 8 buckets holds 14 or 7 entries.
            nodes: Vec::with_capacity(16),
            ids: FxHashMap::with_capacity_and_hasher(14, <_>::default()),
            names: Vec::with_capacity(7),
            atoms: FxHashMap::with_capacity_and_hasher(7, <_>::default()),
            constants,
            brackets: Brackets::Minimal,
        }
    }

    /// A handle that can add formulas, and cannot replace the arena.
    pub fn grow(&mut self) -> GrowOnly<'_> {
        GrowOnly(self)
    }

    /// Copies a formula of another arena into this one, and returns its id here.
    pub fn copy_in(&mut self, other: &Self, formula: FormulaId) -> FormulaId {
        let mut own_id = vec![FormulaId::default(); other.len()];
        for id in other.subformulas([formula]) {
            own_id[id] = match other[id] {
                Formula::Atom(atom) => self.atom(other.name(atom)),
                compound => self.intern(compound.with_parts(|part| own_id[part])),
            };
        }
        own_id[formula]
    }

    /// Looks formulas of another arena up in this one. The result maps the id that each root or
    /// part of a root has in `other` to the id that it has here. Returns `None` if this arena lacks
    /// any of those formulas.
    pub fn find_all(
        &self,
        other: &Self,
        roots: impl IntoIterator<Item = FormulaId>,
    ) -> Option<Vec<FormulaId>> {
        let mut own_id = vec![FormulaId::default(); other.len()];
        for id in other.subformulas(roots) {
            own_id[id] = match other[id] {
                Formula::Atom(atom) => self.find_atom(other.name(atom))?,
                compound => self.find(compound.with_parts(|part| own_id[part]))?,
            };
        }
        Some(own_id)
    }

    /// Whether every id of the earlier arena means the same formula in this one.
    pub fn extends(&self, earlier: &Self) -> bool {
        let is_kept = |(old, new): (&(Formula, Size), &(Formula, Size))| old.0 == new.0;
        self.len() >= earlier.len()
            && self.names.starts_with(&earlier.names)
            && earlier.nodes.iter().zip(&self.nodes).all(is_kept)
    }

    /// Whether the formulas are built from atoms and → alone.
    pub fn are_implicational(&self, roots: impl IntoIterator<Item = FormulaId>) -> bool {
        self.subformulas(roots)
            .into_iter()
            .all(|part| matches!(self[part], Formula::Atom(_) | Formula::Implies(..)))
    }

    /// Whether the letters `t` and `f` stand for the constants, and are not atoms.
    pub fn has_constants(&self) -> bool {
        self.constants
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// About how much memory it takes, with the room that its tables keep to grow in.
    pub fn bytes(&self) -> usize {
        const BYTES_PER_ENTRY: usize = 96;
        BYTES_PER_ENTRY * (self.nodes.len() + self.names.len())
    }

    /// The atom of this name, which is added if it is new.
    pub fn atom(&mut self, name: &str) -> FormulaId {
        if let Some(&known) = self.atoms.get(name) {
            return known;
        }
        let name = Arc::<str>::from(name);
        self.names.push(name.clone());
        let id = self.intern(Formula::Atom(AtomId::new(self.names.len() - 1)));
        self.atoms.insert(name, id);
        id
    }

    /// The id of a formula, which is added if it is new. Its parts have to be of this arena.
    pub fn intern(&mut self, formula: Formula) -> FormulaId {
        let next = FormulaId::new(self.nodes.len());
        let id = *self.ids.entry(formula).or_insert(next);
        if id == next {
            let size = self.measure(formula);
            self.nodes.push((formula, size));
        }
        id
    }

    pub fn implies(&mut self, antecedent: FormulaId, consequent: FormulaId) -> FormulaId {
        self.intern(Formula::Implies(antecedent, consequent))
    }

    /// Whether one of the two is the negation of the other.
    pub fn contradict(&self, one: FormulaId, other: FormulaId) -> bool {
        self.negated(one) == Some(other) || self.negated(other) == Some(one)
    }

    pub fn negate(&mut self, formula: FormulaId) -> FormulaId {
        let falsity = self.intern(Formula::Falsity);
        self.implies(formula, falsity)
    }

    /// `A ↔ B`, in the given reading.
    pub fn equivalence(
        &mut self,
        left: FormulaId,
        right: FormulaId,
        reading: Equivalence,
    ) -> FormulaId {
        let forth = self.implies(left, right);
        let back = self.implies(right, left);
        self.intern(match reading {
            Equivalence::Fusion => Formula::Fusion(forth, back),
            Equivalence::Conjunction => Formula::And(forth, back),
        })
    }

    /// The A and B of a formula that is `A ↔ B` in either reading.
    pub fn equivalents(&self, formula: FormulaId) -> Option<(FormulaId, FormulaId)> {
        let (Formula::Fusion(forth, back) | Formula::And(forth, back)) = self[formula] else {
            return None;
        };
        let Formula::Implies(left, right) = self[forth] else { return None };
        (self[back] == Formula::Implies(right, left)).then_some((left, right))
    }

    /// The id of a formula, if the arena has it.
    pub fn find(&self, formula: Formula) -> Option<FormulaId> {
        self.ids.get(&formula).copied()
    }

    pub fn find_atom(&self, name: &str) -> Option<FormulaId> {
        self.atoms.get(name).copied()
    }

    /// The ids of `formula → f` and of `f`, if the arena has them.
    pub fn find_negation(&self, formula: FormulaId) -> Option<(FormulaId, FormulaId)> {
        let falsity = self.find(Formula::Falsity)?;
        Some((self.find(Formula::Implies(formula, falsity))?, falsity))
    }

    pub fn name(&self, atom: AtomId) -> &str {
        &self.names[atom]
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.names.iter().map(|name| &**name)
    }

    pub fn size(&self, formula: FormulaId) -> Size {
        self.nodes[formula].1
    }

    /// The antecedents `A₁ … Aₙ` of `A₁ → … → Aₙ → P`, where P is no implication.
    pub fn antecedents(&self, mut formula: FormulaId) -> impl Iterator<Item = FormulaId> {
        std::iter::from_fn(move || {
            let Formula::Implies(antecedent, rest) = self[formula] else { return None };
            formula = rest;
            Some(antecedent)
        })
    }

    /// The *head* P of `A₁ → … → Aₙ → P`, where P is no implication.
    pub fn head(&self, mut formula: FormulaId) -> FormulaId {
        while let Formula::Implies(_, rest) = self[formula] {
            formula = rest;
        }
        formula
    }

    /// What using a hypothesis puts in focus: `A` for `!A`, and otherwise the hypothesis itself.
    pub fn in_focus(&self, hypothesis: FormulaId) -> FormulaId {
        if let Formula::Bang(body) = self[hypothesis] { body } else { hypothesis }
    }

    /// The hypotheses that assuming `formula` leaves, once fusions are opened and `t` is dropped.
    /// For `a ∘ t ∘ (b → c)` they are `a` and `b → c`.
    pub fn factors(&self, formula: FormulaId) -> impl Iterator<Item = FormulaId> {
        let mut pending = smallvec::SmallVec::<[FormulaId; 4]>::from_slice(&[formula]);
        std::iter::from_fn(move || {
            loop {
                let next = pending.pop()?;
                match self[next] {
                    Formula::Fusion(left, right) => pending.extend([right, left]),
                    Formula::Truth => {}
                    _ => return Some(next),
                }
            }
        })
    }

    /// The parts of a conjunction that are no conjunctions themselves, left to right. Any other
    /// formula is its own only conjunct.
    pub fn conjuncts(&self, formula: FormulaId) -> impl Iterator<Item = FormulaId> {
        let mut pending = smallvec::SmallVec::<[FormulaId; 4]>::from_slice(&[formula]);
        std::iter::from_fn(move || {
            loop {
                let next = pending.pop()?;
                let Formula::And(left, right) = self[next] else { return Some(next) };
                pending.extend([right, left]);
            }
        })
    }

    /// The A of `¬A`. `None` for any other formula.
    pub fn negated(&self, formula: FormulaId) -> Option<FormulaId> {
        let Formula::Implies(body, falsity) = self[formula] else { return None };
        (self[falsity] == Formula::Falsity).then_some(body)
    }

    /// Returns the A and B of `A → B`. It is `None` for any other formula, and for `A → f`, which
    /// is a negation.
    pub fn conditional(&self, formula: FormulaId) -> Option<(FormulaId, FormulaId)> {
        let Formula::Implies(antecedent, consequent) = self[formula] else { return None };
        (self[consequent] != Formula::Falsity).then_some((antecedent, consequent))
    }

    /// Every subformula of `roots`, once, parts before wholes.
    pub fn subformulas(&self, roots: impl IntoIterator<Item = FormulaId>) -> Vec<FormulaId> {
        let mut reached = vec![false; self.len()];
        for root in roots {
            reached[root] = true;
        }
        let mut found = Vec::with_capacity(self.len());
        // Going down the ids meets each formula before its parts.
        for id in (0..self.len()).rev().map(FormulaId::new) {
            if reached[id] {
                for part in self[id].parts() {
                    reached[part] = true;
                }
                found.push(id);
            }
        }
        found.reverse();
        found
    }

    /// The size of a formula whose parts are in the arena.
    fn measure(&self, formula: Formula) -> Size {
        match formula {
            Formula::Atom(atom) => {
                Size { connectives: 0, name_bytes: self.name(atom).len() as u32 }
            }
            Formula::Truth | Formula::Falsity | Formula::Top | Formula::Zero => Size::default(),
            _ => formula
                .parts()
                .fold(Size { connectives: 1, name_bytes: 0 }, |sum, part| sum + self.size(part)),
        }
    }
}

/// An arena that may be added to. A `&mut Formulas` could also be overwritten with another arena,
/// in which a problem's ids would mean other formulas, so a problem hands out only this.
pub struct GrowOnly<'a>(pub(super) &'a mut Formulas);

impl GrowOnly<'_> {
    pub fn atom(&mut self, name: &str) -> FormulaId {
        self.0.atom(name)
    }

    pub fn intern(&mut self, formula: Formula) -> FormulaId {
        self.0.intern(formula)
    }

    pub fn implies(&mut self, antecedent: FormulaId, consequent: FormulaId) -> FormulaId {
        self.0.implies(antecedent, consequent)
    }

    pub fn negate(&mut self, formula: FormulaId) -> FormulaId {
        self.0.negate(formula)
    }

    pub fn equivalence(
        &mut self,
        left: FormulaId,
        right: FormulaId,
        reading: Equivalence,
    ) -> FormulaId {
        self.0.equivalence(left, right, reading)
    }
}

impl Deref for GrowOnly<'_> {
    type Target = Formulas;

    fn deref(&self) -> &Formulas {
        self.0
    }
}

impl std::ops::Add for Size {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            connectives: self.connectives.saturating_add(other.connectives),
            name_bytes: self.name_bytes.saturating_add(other.name_bytes),
        }
    }
}

impl Index<FormulaId> for Formulas {
    type Output = Formula;

    fn index(&self, id: FormulaId) -> &Formula {
        &self.nodes[id].0
    }
}

/// What joins `A → B` and `B → A` in `A ↔ B`. With contraction, the two readings imply each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Equivalence {
    Fusion,
    Conjunction,
}

impl Equivalence {
    /// The reading that an input gets by default. It is the conjunction if the input has ∧ or ∨
    /// anyway. Otherwise it is the fusion, since without ∧ and ∨ the paper's machine decides R.
    pub fn usual(has_lattice: bool) -> Self {
        if has_lattice { Self::Conjunction } else { Self::Fusion }
    }

    pub fn other(self) -> Self {
        match self {
            Self::Fusion => Self::Conjunction,
            Self::Conjunction => Self::Fusion,
        }
    }
}

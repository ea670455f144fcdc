//! Formulas as values.
//!
//! A formula is a handle on an arena, and not a tree of boxes. An input may nest 100,000
//! connectives, and to drop, clone or compare such a tree would overflow the stack.

use std::fmt;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::mem::discriminant;
use std::str::FromStr;
use std::sync::Arc;

use super::options::Options;
use crate::syntax::{self, Charset, FormulaId, Formulas, SyntaxError};

/// A formula, which is cheap to clone. Two are equal if they are built alike from the same atoms.
///
/// It is parsed from any notation that the program reads, or built from its parts. It prints in
/// canonical ASCII, or with `{:#}` in Unicode. [`shape`](Self::shape) takes it apart.
///
/// ```
/// use germane::{Formula, Shape};
///
/// let p = Formula::atom("p")?;
/// let q = Formula::atom("q")?;
/// let explosion = p.clone().and(p.negated()).implies(q.clone());
///
/// assert_eq!(explosion, "p ∧ ¬p → q".parse()?);
/// assert_eq!(explosion.to_string(), "p & ~p -> q");
/// assert_eq!(format!("{explosion:#}"), "p ∧ ¬p → q");
///
/// let Shape::Implies(antecedent, consequent) = explosion.shape() else { panic!() };
/// assert!(matches!(antecedent.shape(), Shape::And(..)));
/// assert_eq!(consequent, q);
/// # Ok::<(), germane::SyntaxError>(())
/// ```
#[derive(Clone)]
pub struct Formula {
    pub(super) arena: Arc<Formulas>,
    pub(super) id: FormulaId,
}

/// The outermost connective of a formula, with its parts.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shape<'a> {
    /// An atom, by its name.
    Atom(&'a str),
    /// `t`, the unit of fusion.
    Truth,
    /// `f`, which a negation implies.
    Falsity,
    /// `⊤`, which everything implies.
    Top,
    /// `0`, which implies everything.
    Zero,
    /// `¬A`. That is the same formula as `A → f`, so this is the shape of both.
    Not(Formula),
    /// `!A`, which may go unused.
    Bang(Formula),
    /// `A → B`, where B is not `f`.
    Implies(Formula, Formula),
    /// `A ∧ B`.
    And(Formula, Formula),
    /// `A ∨ B`.
    Or(Formula, Formula),
    /// `A ∘ B`.
    Fusion(Formula, Formula),
}

impl Formula {
    /// The atom of this name, such as `p`, `q1` or `rain`. Fails if the name would read as
    /// something else, as `t` and `p & q` would.
    pub fn atom(name: &str) -> Result<Self, SyntaxError> {
        // The brackets keep a word such as `Cpq` from being read as Polish notation.
        let parsed: Option<Self> = format!("({name})").parse().ok();
        match parsed {
            Some(formula) if formula.shape() == Shape::Atom(name) => Ok(formula),
            _ => Err(SyntaxError::new(name, 0..name.len(), "this is not the name of an atom")),
        }
    }

    /// The constant `t`.
    pub fn truth() -> Self {
        Self::constant(syntax::Formula::Truth)
    }

    /// The constant `f`.
    pub fn falsity() -> Self {
        Self::constant(syntax::Formula::Falsity)
    }

    /// The constant `⊤`.
    pub fn top() -> Self {
        Self::constant(syntax::Formula::Top)
    }

    /// The constant `0`.
    pub fn zero() -> Self {
        Self::constant(syntax::Formula::Zero)
    }

    /// `self → consequent`.
    pub fn implies(self, consequent: Self) -> Self {
        self.joined(consequent, syntax::Formula::Implies)
    }

    /// `self ∧ other`.
    pub fn and(self, other: Self) -> Self {
        self.joined(other, syntax::Formula::And)
    }

    /// `self ∨ other`.
    pub fn or(self, other: Self) -> Self {
        self.joined(other, syntax::Formula::Or)
    }

    /// `self ∘ other`.
    pub fn fused(self, other: Self) -> Self {
        self.joined(other, syntax::Formula::Fusion)
    }

    /// `¬self`.
    pub fn negated(self) -> Self {
        self.implies(Self::falsity())
    }

    /// `!self`.
    pub fn bang(mut self) -> Self {
        self.id = Arc::make_mut(&mut self.arena).intern(syntax::Formula::Bang(self.id));
        self
    }

    /// Its outermost connective and its parts, to match on.
    pub fn shape(&self) -> Shape<'_> {
        let part = |id| Self::of(&self.arena, id);
        if let Some(body) = self.arena.negated(self.id) {
            return Shape::Not(part(body));
        }
        match self.arena[self.id] {
            syntax::Formula::Atom(atom) => Shape::Atom(self.arena.name(atom)),
            syntax::Formula::Truth => Shape::Truth,
            syntax::Formula::Falsity => Shape::Falsity,
            syntax::Formula::Top => Shape::Top,
            syntax::Formula::Zero => Shape::Zero,
            syntax::Formula::Bang(body) => Shape::Bang(part(body)),
            syntax::Formula::Implies(a, b) => Shape::Implies(part(a), part(b)),
            syntax::Formula::And(a, b) => Shape::And(part(a), part(b)),
            syntax::Formula::Or(a, b) => Shape::Or(part(a), part(b)),
            syntax::Formula::Fusion(a, b) => Shape::Fusion(part(a), part(b)),
        }
    }

    pub(super) fn of(arena: &Arc<Formulas>, id: FormulaId) -> Self {
        Self { arena: arena.clone(), id }
    }

    fn constant(constant: syntax::Formula) -> Self {
        let mut arena = Formulas::default();
        let id = arena.intern(constant);
        Self { arena: Arc::new(arena), id }
    }

    /// Joins two formulas in the arena of one of them.
    fn joined(self, right: Self, connective: fn(FormulaId, FormulaId) -> syntax::Formula) -> Self {
        // One formula keeps its arena, and the other is copied into it. An arena in which `t` and
        // `f` are atoms has to be kept, since only such an arena prints the constants differently
        // from those atoms. Else the larger is kept, so that building a long formula step by step
        // copies only its small parts.
        let weight = |formula: &Self| (!formula.arena.has_constants(), formula.arena.len());
        let keeps_left = weight(&self) >= weight(&right);
        let (mut kept, copied) = if keeps_left { (self, right) } else { (right, self) };
        let arena = Arc::make_mut(&mut kept.arena);
        let copy = arena.copy_in(&copied.arena, copied.id);
        let whole = if keeps_left { connective(kept.id, copy) } else { connective(copy, kept.id) };
        kept.id = arena.intern(whole);
        kept
    }

    /// Its id in another arena, if that has it.
    pub(super) fn find_in(&self, arena: &Formulas) -> Option<FormulaId> {
        // This maps the id of the formula, and of each of its parts, to its id in `arena`.
        let ids = arena.find_all(&self.arena, [self.id])?;
        Some(ids[self.id])
    }
}

impl FromStr for Formula {
    type Err = SyntaxError;

    fn from_str(text: &str) -> Result<Self, SyntaxError> {
        let problem = Options::default().read(text)?;
        // The parser reads every text as a sequent, and a lone formula as one with no hypotheses.
        let stated = problem.stated();
        if !stated.hypotheses.is_empty() {
            return Err(SyntaxError::new(
                text,
                0..text.len(),
                "one formula belongs here, not a sequent",
            ));
        }
        Ok(Self::of(problem.formulas(), stated.goal))
    }
}

/// Unicode for `{:#}`, and otherwise ASCII.
pub(super) fn charset_of(out: &fmt::Formatter) -> Charset {
    if out.alternate() { Charset::Unicode } else { Charset::Ascii }
}

impl fmt::Display for Formula {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.pad(&self.arena.text(self.id, charset_of(out)))
    }
}

impl fmt::Debug for Formula {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "Formula({self})")
    }
}

impl PartialEq for Formula {
    fn eq(&self, other: &Self) -> bool {
        if Arc::ptr_eq(&self.arena, &other.arena) {
            return self.id == other.id;
        }
        other.find_in(&self.arena) == Some(self.id)
    }
}

impl Eq for Formula {}

impl Hash for Formula {
    fn hash<H: Hasher>(&self, state: &mut H) {
        // The ids depend on the arena, so each part is hashed from the hashes of its own parts.
        let mut hashes = vec![0_u64; self.arena.len()];
        for id in self.arena.subformulas([self.id]) {
            let mut hasher = DefaultHasher::new();
            discriminant(&self.arena[id]).hash(&mut hasher);
            if let syntax::Formula::Atom(atom) = self.arena[id] {
                self.arena.name(atom).hash(&mut hasher);
            }
            for part in self.arena[id].parts() {
                hashes[part].hash(&mut hasher);
            }
            hashes[id] = hasher.finish();
        }
        hashes[self.id].hash(state);
    }
}

//! Finite algebras in which every theorem takes a designated value. Only this file can make one.

use crate::syntax::{Charset, Formula, FormulaId, Logic, Postulate, Problem};

pub type Value = usize;

/// A binary operation: `table[left][right]`.
pub type Table = Vec<Vec<Value>>;

/// What someone claims is an algebra. Fusion and `t` follow from the rest, so they may be left out.
#[derive(Clone, Debug, Default)]
pub struct Tables {
    pub designated: Vec<Value>,
    pub implication: Table,
    pub fusion: Option<Table>,
    pub truth: Option<Value>,
    pub falsity: Option<Value>,
    pub bang: Option<Vec<Value>>,
}

/// An ordered commutative monoid with a residual, and perhaps `f` and `!`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Algebra {
    designated: Vec<bool>,
    implication: Table,
    fusion: Table,
    truth: Value,
    falsity: Option<Value>,
    bang: Option<Vec<Value>>,
    /// Meet and join, if the order is a lattice.
    lattice: Option<[Table; 2]>,
}

impl Algebra {
    /// The laws take cubic time to check.
    pub const MAX_SIZE: usize = 64;

    /// Checks every law, and names the first that fails.
    pub fn check(tables: Tables) -> Result<Self, String> {
        let Tables { designated, implication, fusion, truth, falsity, bang } = tables;
        let size = implication.len();
        let values = || 0..size;
        let is_row = |row: &Vec<Value>| row.len() == size && row.iter().all(|&value| value < size);
        let is_table = |table: &Table| table.len() == size && table.iter().all(is_row);
        if size > Self::MAX_SIZE {
            return Err(format!("it has more than the limit of {} values", Self::MAX_SIZE));
        }
        let in_range = designated.iter().chain(&truth).chain(&falsity).all(|&value| value < size);
        if !(in_range
            && is_table(&implication)
            && fusion.iter().all(is_table)
            && bang.iter().all(is_row))
        {
            return Err("a table has the wrong shape, or a value is out of range".into());
        }

        let designated: Vec<bool> = values().map(|value| designated.contains(&value)).collect();
        let below = |x: Value, y: Value| designated[implication[x][y]];
        let least = |holds: &dyn Fn(Value) -> bool| {
            values().find(|&x| holds(x) && values().all(|y| !holds(y) || below(x, y)))
        };
        let residuate = || {
            let row = |x| values().map(|y| least(&|z| below(x, implication[y][z]))).collect();
            values().map(row).collect::<Option<Table>>()
        };
        let truth = truth
            .or_else(|| least(&|x| designated[x]))
            .ok_or("no designated value is the least")?;
        let fusion = fusion.or_else(residuate).ok_or("implication is the residual of no fusion")?;
        let mut algebra =
            Self { designated, implication, fusion, truth, falsity, bang, lattice: None };
        algebra.check_monoid()?;
        algebra.check_bang()?;
        let meet = algebra.bounds(|x, y| algebra.below(x, y));
        let join = algebra.bounds(|x, y| algebra.below(y, x));
        algebra.lattice = meet.zip(join).map(Into::into);
        Ok(algebra)
    }

    /// The greatest lower bound of every two values in an order, if they all have one.
    fn bounds(&self, le: impl Fn(Value, Value) -> bool) -> Option<Table> {
        let values = || 0..self.size();
        let bound = |x, y| values().find(|&z| values().all(|w| le(w, z) == (le(w, x) && le(w, y))));
        values().map(|x| values().map(|y| bound(x, y)).collect()).collect()
    }

    fn check_monoid(&self) -> Result<(), String> {
        let fuse = |x, y| self.fuse(x, y);
        let t = self.truth;
        let le = |x, y| self.below(x, y);
        self.law("x ≤ x", |x, _, _| le(x, x))?;
        self.law("x ≤ y ≤ x only if x = y", |x, y, _| !(le(x, y) && le(y, x)) || x == y)?;
        self.law("x ≤ y ≤ z only if x ≤ z", |x, y, z| !(le(x, y) && le(y, z)) || le(x, z))?;
        self.law("x is designated iff t ≤ x", |x, _, _| self.designated[x] == le(t, x))?;
        self.law("t ∘ x = x", |x, _, _| fuse(t, x) == x)?;
        self.law("x ∘ y = y ∘ x", |x, y, _| fuse(x, y) == fuse(y, x))?;
        self.law("(x ∘ y) ∘ z = x ∘ (y ∘ z)", |x, y, z| {
            fuse(fuse(x, y), z) == fuse(x, fuse(y, z))
        })?;

        self.law("x ∘ y ≤ z iff x ≤ y → z", |x, y, z| {
            le(fuse(x, y), z) == le(x, self.implication[y][z])
        })
    }

    fn check_bang(&self) -> Result<(), String> {
        let Some(bang) = &self.bang else { return Ok(()) };
        let fuse = |x, y| self.fuse(x, y);
        let t = self.truth;
        let le = |x, y| self.below(x, y);
        self.law("x ≤ y only if !x ≤ !y", |x, y, _| !le(x, y) || le(bang[x], bang[y]))?;
        self.law("!x ≤ x", |x, _, _| le(bang[x], x))?;
        self.law("!x ≤ t ≤ !t", |x, _, _| le(bang[x], t) && le(t, bang[t]))?;
        self.law("!x ≤ !!x", |x, _, _| le(bang[x], bang[bang[x]]))?;
        self.law("!x ∘ !y ≤ !(x ∘ y)", |x, y, _| le(fuse(bang[x], bang[y]), bang[fuse(x, y)]))
    }

    fn law(&self, name: &str, holds: impl Fn(Value, Value, Value) -> bool) -> Result<(), String> {
        let size = self.size();
        let mut triples = (0..size.pow(3)).map(|n| (n % size, n / size % size, n / size / size));
        match triples.find(|&(x, y, z)| !holds(x, y, z)) {
            None => Ok(()),
            Some((x, y, z)) => Err(format!("the law {name} fails at x = {x}, y = {y}, z = {z}")),
        }
    }

    /// Checks that it has the problem's connectives, and that the problem's logic is sound for it.
    pub fn suits(&self, problem: &Problem) -> Result<(), &'static str> {
        let values = || 0..self.size();
        let mingle = problem.logic().demands(Postulate::Mingle);
        let is_involutive =
            |f: Value| values().all(|x| self.implication[self.implication[x][f]][f] == x);
        if !self.contracts() && !Logic::RW.includes(problem.logic()) {
            Err("the law x ≤ x ∘ x fails in it, so it serves only logics without contraction")
        } else if problem.features().bang && self.bang.is_none() {
            Err("it lacks a table for !")
        } else if problem.needs_falsity() && self.falsity.is_none() {
            Err("it lacks a value for f")
        } else if problem.has_classical_models() && !self.falsity.is_some_and(is_involutive) {
            Err("its negation is not classical")
        } else if problem.features().additive() && self.lattice.is_none() {
            Err("its order is no lattice")
        } else if (problem.distributes() || mingle) && !self.is_distributive() {
            Err("its lattice is not distributive")
        } else if mingle && !values().all(|x| self.fuse(x, x) == x) {
            Err("mingle does not hold in it")
        } else {
            Ok(())
        }
    }

    pub fn contracts(&self) -> bool {
        (0..self.size()).all(|x| self.below(x, self.fuse(x, x)))
    }

    pub fn is_distributive(&self) -> bool {
        let Some([meet, join]) = &self.lattice else { return false };
        let values = || 0..self.size();
        values().all(|x| {
            values().all(|y| values().all(|z| meet[x][join[y][z]] == join[meet[x][y]][meet[x][z]]))
        })
    }

    /// The value of a formula, given those of its parts. `None` for an atom, or a connective it lacks.
    pub fn apply(&self, formula: Formula, value: impl Fn(FormulaId) -> Value) -> Option<Value> {
        match formula {
            Formula::Atom(_) => None,
            Formula::Truth => Some(self.truth),
            Formula::Falsity => self.falsity,
            Formula::Implies(a, b) => Some(self.implication[value(a)][value(b)]),
            Formula::Fusion(a, b) => Some(self.fusion[value(a)][value(b)]),
            Formula::Bang(a) => Some(self.bang.as_ref()?[value(a)]),
            Formula::And(a, b) => Some(self.lattice.as_ref()?[0][value(a)][value(b)]),
            Formula::Or(a, b) => Some(self.lattice.as_ref()?[1][value(a)][value(b)]),
            Formula::Top => {
                (0..self.size()).reduce(|top, x| if self.below(top, x) { x } else { top })
            }
            Formula::Zero => {
                (0..self.size()).reduce(|zero, x| if self.below(x, zero) { x } else { zero })
            }
        }
    }

    /// The value of `A₁, …, Aₙ ⊢ B`, which is that of `A₁ → … → Aₙ → B`. With `⊨`, that of the conclusion.
    pub fn sequent_value(&self, problem: &Problem, values: &[Value]) -> Value {
        let hypotheses =
            problem.sequent().hypotheses.iter().map(|hypothesis| values[hypothesis.index()]);
        hypotheses.rfold(values[problem.stated().goal.index()], |rest, value| {
            self.implication[value][rest]
        })
    }

    /// The value of each subformula of the sequent, by its id.
    pub fn evaluate(
        &self,
        problem: &Problem,
        valuation: impl Fn(FormulaId) -> Option<Value>,
    ) -> Result<Vec<Value>, String> {
        let mut values = vec![0; problem.formulas().len()];
        for &id in problem.subformulas() {
            let value =
                self.apply(problem.formulas()[id], |part| values[part]).or_else(|| valuation(id));
            values[id] = value.filter(|&value| value < self.size()).ok_or_else(|| {
                format!("{} has no value", problem.formulas().brief(id, Charset::Ascii, 40))
            })?;
        }
        Ok(values)
    }

    pub fn size(&self) -> usize {
        self.implication.len()
    }

    pub fn is_designated(&self, value: Value) -> bool {
        self.designated[value]
    }

    pub fn designated(&self) -> impl Iterator<Item = Value> {
        (0..self.size()).filter(|&value| self.designated[value])
    }

    pub fn below(&self, x: Value, y: Value) -> bool {
        self.designated[self.implication[x][y]]
    }

    pub fn fuse(&self, x: Value, y: Value) -> Value {
        self.fusion[x][y]
    }

    pub fn truth(&self) -> Value {
        self.truth
    }

    pub fn falsity(&self) -> Option<Value> {
        self.falsity
    }

    /// The tables of meet and of join.
    pub fn lattice(&self) -> Option<&[Table; 2]> {
        self.lattice.as_ref()
    }

    pub fn has_bang(&self) -> bool {
        self.bang.is_some()
    }

    pub fn tables(&self) -> Tables {
        Tables {
            designated: self.designated().collect(),
            implication: self.implication.clone(),
            fusion: Some(self.fusion.clone()),
            truth: Some(self.truth),
            falsity: self.falsity,
            bang: self.bang.clone(),
        }
    }
}

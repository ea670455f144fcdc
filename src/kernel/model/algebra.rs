//! Finite algebras, and the checker for their laws. Only this file can make an `Algebra`.
//!
//! An algebra has values, numbered from 0, and a table for each connective. Some values are
//! *designated*, which is to count as true. The values are ordered: x ≤ y means that x → y is
//! designated. This is RM3, in which 1 and 2 are designated and the order is 0 ≤ 1 ≤ 2:
//!
//! ```text
//! → | 0 1 2
//! 0 | 2 2 2
//! 1 | 0 1 2
//! 2 | 0 0 2
//! ```
//!
//! The table of → settles the rest. `t` is the least designated value, here 1. The fusion x ∘ y is
//! the least z with x ≤ y → z, so here 2 ∘ 1 is 2. ∧ and ∨ are the greatest lower and the least
//! upper bound, if the order has them.
//!
//! `Algebra::check` guarantees that ≤ is a partial order, that ∘ is commutative and associative
//! with the unit `t`, that x ∘ y ≤ z exactly if x ≤ y → z, and that `!` obeys its laws. It tries
//! each law on all values. `Algebra::suits` checks what a problem's logic and connectives ask
//! beyond that. Each rule of the logic then keeps a sequent designated, so every theorem is
//! designated under every valuation.
//!
//! For instance, Łukasiewicz's three values pass `check`, and suit a problem of RW. They do not
//! suit one of R, since contraction is the law x ≤ x ∘ x, and there 1 ∘ 1 is 0.

use crate::syntax::{Charset, Formula, FormulaId, Logic, Postulate, Problem};

/// A value of an algebra. They are numbered from 0.
pub type Value = usize;

/// A binary operation: `table[left][right]`.
pub type Table = Vec<Vec<Value>>;

/// What someone claims is an algebra. Fusion and `t` follow from the rest, so they may be left out.
/// Without a value for `f` or a table for `!`, it serves only sequents that do not need them.
#[derive(Clone, Debug, Default)]
pub struct Tables {
    pub designated: Vec<Value>,
    pub implication: Table,
    pub fusion: Option<Table>,
    /// The value of `t`.
    pub truth: Option<Value>,
    /// The value of `f`.
    pub falsity: Option<Value>,
    /// The value of `!x`, for each value x.
    pub bang: Option<Vec<Value>>,
}

impl Tables {
    /// Whether every table has an entry for each value or pair of values, and names only values.
    fn are_well_formed(&self) -> bool {
        let size = self.implication.len();
        let is_value = |&value: &Value| value < size;
        let is_row = |row: &Vec<Value>| row.len() == size && row.iter().all(is_value);
        let is_table = |table: &Table| table.len() == size && table.iter().all(is_row);
        self.designated.iter().all(is_value)
            && self.truth.as_ref().is_none_or(is_value)
            && self.falsity.as_ref().is_none_or(is_value)
            && is_table(&self.implication)
            && self.fusion.as_ref().is_none_or(is_table)
            && self.bang.as_ref().is_none_or(is_row)
    }
}

/// The table of an operation on `size` values. `None` if the operation fails on some pair.
fn tabulate(size: usize, operation: impl Fn(Value, Value) -> Option<Value>) -> Option<Table> {
    let row = |x| (0..size).map(|y| operation(x, y)).collect();
    (0..size).map(row).collect()
}

/// Tables that are known to obey the laws in the header.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Algebra {
    /// For each value, whether it is designated.
    designated: Vec<bool>,
    implication: Table,
    fusion: Table,
    truth: Value,
    falsity: Option<Value>,
    bang: Option<Vec<Value>>,
    /// The tables of ∧ and of ∨, if the order is a lattice.
    lattice: Option<[Table; 2]>,
}

impl Algebra {
    /// The most values that an algebra may have. The laws take cubic time to check.
    pub const MAX_SIZE: usize = 64;

    /// Checks every law, and names the first that fails.
    pub fn check(tables: Tables) -> Result<Self, String> {
        let size = tables.implication.len();
        if size > Self::MAX_SIZE {
            return Err(format!("it has more than the limit of {} values", Self::MAX_SIZE));
        }
        if !tables.are_well_formed() {
            return Err("a table has the wrong shape, or a value is out of range".into());
        }
        let Tables { designated, implication, fusion, truth, falsity, bang } = tables;
        let designated: Vec<bool> = (0..size).map(|value| designated.contains(&value)).collect();

        // What was left out is worked out from →, and then checked like the rest.
        let below = |x: Value, y: Value| designated[implication[x][y]];
        // This finds the value that satisfies `holds` and is below every other that does.
        let least = |holds: &dyn Fn(Value) -> bool| {
            let is_lower_bound = |x| (0..size).all(|y| !holds(y) || below(x, y));
            (0..size).find(|&x| holds(x) && is_lower_bound(x))
        };
        let truth = match truth {
            Some(given) => given,
            None => least(&|x| designated[x]).ok_or("no designated value is the least")?,
        };
        let fusion = match fusion {
            Some(given) => given,
            None => tabulate(size, |x, y| least(&|z| below(x, implication[y][z])))
                .ok_or("implication is the residual of no fusion")?,
        };

        // The laws are checked on the finished tables. Those of the *monoid* are about ≤, ∘ and →.
        let mut algebra =
            Self { designated, implication, fusion, truth, falsity, bang, lattice: None };
        algebra.check_monoid()?;
        algebra.check_bang()?;
        // An order without all meets (∧) and joins (∨) is no error. The algebra then has no
        // lattice. A least upper bound is a greatest lower bound in the reverse order.
        let meet = algebra.greatest_lower_bounds(|x, y| algebra.below(x, y));
        let join = algebra.greatest_lower_bounds(|x, y| algebra.below(y, x));
        if let (Some(meet), Some(join)) = (meet, join) {
            algebra.lattice = Some([meet, join]);
        }
        Ok(algebra)
    }

    /// The greatest lower bound of every two values in the order `le`. `None` if some pair has
    /// none.
    fn greatest_lower_bounds(&self, le: impl Fn(Value, Value) -> bool) -> Option<Table> {
        let size = self.size();
        tabulate(size, |x, y| {
            // It is the value that has below it just what is below both.
            (0..size).find(|&bound| (0..size).all(|w| le(w, bound) == (le(w, x) && le(w, y))))
        })
    }

    /// Checks the laws of the order, of `t` and of fusion.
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

    /// Checks the laws of `!`, if there is a table for it.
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

    /// Checks a law for all values of x, y and z, and names the first three for which it fails.
    fn law(&self, name: &str, holds: impl Fn(Value, Value, Value) -> bool) -> Result<(), String> {
        let size = self.size();
        for z in 0..size {
            for y in 0..size {
                if let Some(x) = (0..size).find(|&x| !holds(x, y, z)) {
                    return Err(format!("the law {name} fails at x = {x}, y = {y}, z = {z}"));
                }
            }
        }
        Ok(())
    }

    /// Checks that it has the problem's connectives, and that the problem's logic is sound for it.
    pub fn suits(&self, problem: &Problem) -> Result<(), &'static str> {
        let values = || 0..self.size();
        let mingle = problem.logic().demands(Postulate::Mingle);
        // ¬x is x → f, and classical negation has ¬¬x = x. A problem that `has_star` needs that.
        let is_involutive =
            |f: Value| values().all(|x| self.implication[self.implication[x][f]][f] == x);
        // The logics that RW includes are those that can do without contraction.
        if !self.contracts() && !Logic::RW.includes(problem.logic()) {
            Err("the law x ≤ x ∘ x fails in it, so it serves only logics without contraction")
        } else if problem.features().bang && self.bang.is_none() {
            Err("it lacks a table for !")
        } else if problem.needs_falsity() && self.falsity.is_none() {
            Err("it lacks a value for f")
        } else if problem.has_star() && !self.falsity.is_some_and(is_involutive) {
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

    /// Whether contraction holds in it, which is the law x ≤ x ∘ x.
    pub fn contracts(&self) -> bool {
        (0..self.size()).all(|x| self.below(x, self.fuse(x, x)))
    }

    /// Whether its order is a lattice in which ∧ distributes over ∨.
    pub fn is_distributive(&self) -> bool {
        let Some([meet, join]) = &self.lattice else { return false };
        let values = || 0..self.size();
        let distributes =
            |x: Value, y: Value, z: Value| meet[x][join[y][z]] == join[meet[x][y]][meet[x][z]];
        values().all(|x| values().all(|y| values().all(|z| distributes(x, y, z))))
    }

    /// The value of a formula, given those of its parts. `None` for an atom, or a connective it
    /// lacks.
    pub fn apply(&self, formula: Formula, value: impl Fn(FormulaId) -> Value) -> Option<Value> {
        match formula {
            Formula::Atom(_) => None,
            Formula::Truth => Some(self.truth),
            Formula::Falsity => self.falsity,
            Formula::Implies(a, b) => Some(self.implication[value(a)][value(b)]),
            Formula::Fusion(a, b) => Some(self.fusion[value(a)][value(b)]),
            Formula::Bang(a) => Some(self.bang.as_ref()?[value(a)]),
            Formula::And(a, b) => {
                let [meet, _] = self.lattice.as_ref()?;
                Some(meet[value(a)][value(b)])
            }
            Formula::Or(a, b) => {
                let [_, join] = self.lattice.as_ref()?;
                Some(join[value(a)][value(b)])
            }
            // ⊤ is the greatest value, and 0 the least.
            Formula::Top => {
                (0..self.size()).reduce(|top, x| if self.below(top, x) { x } else { top })
            }
            Formula::Zero => {
                (0..self.size()).reduce(|zero, x| if self.below(x, zero) { x } else { zero })
            }
        }
    }

    /// The value of `A₁, …, Aₙ ⊢ B`, which is that of `A₁ → … → Aₙ → B`. With `⊨` it is that of the
    /// conclusion. `values` has the value of each subformula, by its id.
    pub fn sequent_value(&self, problem: &Problem, values: &[Value]) -> Value {
        // `stated()` is the sequent as it was typed. `sequent()` is the same for `⊢`, but with `⊨`
        // it has no hypotheses, so the loop does nothing.
        let mut value = values[problem.stated().goal.index()];
        for hypothesis in problem.sequent().hypotheses.iter().rev() {
            value = self.implication[values[hypothesis.index()]][value];
        }
        value
    }

    /// The value of each subformula of the sequent, by its id. `valuation` gives those of the
    /// atoms. Any other formula of the arena gets 0.
    pub fn evaluate(
        &self,
        problem: &Problem,
        valuation: impl Fn(FormulaId) -> Option<Value>,
    ) -> Result<Vec<Value>, String> {
        let mut values = vec![0; problem.formulas().len()];
        // Parts come before wholes, so their values are ready.
        for &id in problem.subformulas() {
            let value =
                self.apply(problem.formulas()[id], |part| values[part]).or_else(|| valuation(id));
            let Some(value) = value.filter(|&value| value < self.size()) else {
                const MOST_COLUMNS: usize = 40;
                let formula = problem.formulas().brief(id, Charset::Ascii, MOST_COLUMNS);
                return Err(format!("{formula} has no value"));
            };
            values[id] = value;
        }
        Ok(values)
    }

    /// The number of values.
    pub fn size(&self) -> usize {
        self.implication.len()
    }

    pub fn is_designated(&self, value: Value) -> bool {
        self.designated[value]
    }

    pub fn designated(&self) -> impl Iterator<Item = Value> {
        (0..self.size()).filter(|&value| self.designated[value])
    }

    /// Whether x ≤ y.
    pub fn below(&self, x: Value, y: Value) -> bool {
        self.designated[self.implication[x][y]]
    }

    /// The value of x ∘ y.
    pub fn fuse(&self, x: Value, y: Value) -> Value {
        self.fusion[x][y]
    }

    /// The value of `t`.
    pub fn truth(&self) -> Value {
        self.truth
    }

    /// The value of `f`, if it has one.
    pub fn falsity(&self) -> Option<Value> {
        self.falsity
    }

    /// The tables of ∧ and of ∨. `None` if the order is no lattice.
    pub fn lattice(&self) -> Option<&[Table; 2]> {
        self.lattice.as_ref()
    }

    pub fn has_bang(&self) -> bool {
        self.bang.is_some()
    }

    /// A copy of its tables, with fusion and `t` filled in.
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

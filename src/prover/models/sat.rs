//! Asks a SAT solver for an algebra of a given size, together with a valuation that refutes the
//! sequent. This is for the sizes beyond the ready-made algebras of `stock.rs`, and for truth
//! tables with many atoms.
//!
//! Each cell of each table is an *unknown*: one literal for each value, of which exactly one is
//! true. So `fusion[x][y][z]` says that x ∘ y = z. The value of each subformula is an unknown too.
//! The clauses state the laws of the algebra, tie each subformula to its parts through the tables,
//! and say that the sequent is not designated.
//!
//! For example, the law x ≤ x ∘ x is the clause `¬fusion[x][x][y] ∨ below[x][y]` for all x and y.

use std::sync::Arc;

use batsat::Lit;

use crate::kernel::{Algebra, Countermodel, Tables, Value};
use crate::support::budget::{Budget, Stop};
use crate::support::solver::{Solver, tuples};
use crate::syntax::{Formula, FormulaId, Postulate, Problem};

/// Each decision of the solver costs one more unit of work for every so many clauses.
const CLAUSES_PER_UNIT_OF_WORK: usize = 70;

/// Which algebras a search may choose from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum AlgebraKind {
    Any,
    /// `f` has to be the least value. With two values, this is the classical truth table.
    TruthTable,
}

/// One literal for each value, of which exactly one is true.
type UnknownValue = Vec<Lit>;

/// The table of a binary operation, as `table[left][right]`.
type UnknownTable = Vec<Vec<UnknownValue>>;

/// The algebra that the solver is to fill in.
struct UnknownAlgebra {
    /// `below[x][y]` says that x ≤ y.
    below: Vec<Vec<Lit>>,
    fusion: UnknownTable,
    implication: UnknownTable,
    /// The value of the constant `t`.
    truth: UnknownValue,
    /// The value of the constant `f`.
    falsity: UnknownValue,
    /// For each value x, the value of !x.
    bang: Vec<UnknownValue>,
}

/// The tables for ∧ and ∨. They are empty for a problem that needs no lattice.
#[derive(Default)]
struct UnknownLattice {
    meet: UnknownTable,
    join: UnknownTable,
}

/// Returns a countermodel with exactly `size` values, or `None` if the solver finds that there is
/// none. Only the simplest table for `!` is considered.
pub fn search(
    problem: &Problem,
    size: usize,
    kind: AlgebraKind,
    budget: &Budget,
) -> Result<Option<Countermodel>, Stop> {
    let connectives = problem.subformulas().len() + problem.sequent().hypotheses.len();
    // This estimate is for the budget. Associativity relates five values at a time, and a
    // connective three.
    let clauses = size.pow(5) * 3 + connectives * size.pow(3);
    let solver = Solver::new(clauses, CLAUSES_PER_UNIT_OF_WORK, budget)?;
    let mut encoder = AlgebraEncoder { solver, size };
    let algebra = encoder.unknown_algebra();
    encoder.demand_laws(&algebra, problem)?;
    if kind == AlgebraKind::TruthTable {
        // `f` is the value 0, which is the least.
        encoder.clause([algebra.falsity[0]]);
    }
    let values = encoder.evaluate(&algebra, problem)?;
    encoder.demand_refutation(&algebra, &values, problem)?;
    if !encoder.solver.solve()? {
        return Ok(None);
    }
    // The clauses state every law that the kernel checks, so a refusal here is a bug.
    encoder.decode(&algebra, &values, problem).map(Some).map_err(|_| Stop::Refused)
}

struct AlgebraEncoder<'a> {
    solver: Solver<'a>,
    /// The number of values.
    size: usize,
}

impl AlgebraEncoder<'_> {
    fn unknown_algebra(&mut self) -> UnknownAlgebra {
        let size = self.size;
        let below = (0..size).map(|_| self.solver.literals(size)).collect();
        let implication = self.unknown_table();
        // Fusion is commutative, so the cells x ∘ y and y ∘ x share one unknown.
        let triangle: UnknownTable =
            (0..size).map(|x| (0..=x).map(|_| self.unknown()).collect()).collect();
        let cell = |x: Value, y: Value| triangle[x.max(y)][x.min(y)].clone();
        let fusion = (0..size).map(|x| (0..size).map(|y| cell(x, y)).collect()).collect();
        let truth = self.unknown();
        let falsity = self.unknown();
        let bang = self.unknown_row();
        UnknownAlgebra { below, fusion, implication, truth, falsity, bang }
    }

    fn demand_laws(&mut self, algebra: &UnknownAlgebra, problem: &Problem) -> Result<(), Stop> {
        let UnknownAlgebra { below, fusion, implication, truth, falsity, bang } = algebra;
        for [x, y] in self.tuples() {
            // Values are numbered along the order, from the least to the greatest. So 0 is below
            // every value, and the last one is above every value.
            if x > y {
                self.clause([!below[x][y]]);
            } else if x == y || x == 0 || y == self.size - 1 {
                self.clause([below[x][y]]);
            }
            // t ∘ y = y.
            self.clause([!truth[x], fusion[x][y][y]]);
            // x ≤ x ∘ x.
            self.clause([!fusion[x][x][y], below[x][y]]);
            if problem.logic().demands(Postulate::Mingle) {
                // x ∘ x = x.
                self.clause([fusion[x][x][x]]);
            }
        }
        for [x, y, z] in self.tuples() {
            self.solver.budget.check()?;
            // The order is transitive.
            self.clause([!below[x][y], !below[y][z], below[x][z]]);
            self.demand_residuation_and_associativity(algebra, [x, y, z]);
            if problem.has_star() {
                // If x → f = y, then y → f = x.
                self.clause([!falsity[z], !implication[x][z][y], implication[y][z][x]]);
            }
            if problem.features().bang {
                // The simplest !: t at and above t, and the least value elsewhere.
                self.clause([!truth[x], !below[x][y], bang[y][x]]);
                self.clause([!truth[x], below[x][y], bang[y][0]]);
            }
        }
        Ok(())
    }

    /// Demands that x ∘ y ≤ z iff x ≤ y → z, and that (x ∘ y) ∘ z = x ∘ (y ∘ z). Both sides of
    /// each law are tied to one new variable, which takes fewer clauses than to compare them.
    fn demand_residuation_and_associativity(
        &mut self,
        algebra: &UnknownAlgebra,
        [x, y, z]: [Value; 3],
    ) {
        let UnknownAlgebra { below, fusion, implication, .. } = algebra;
        // `is_below` stands for both sides of the first law, and `product` for both of the second.
        // In the loop, v is the value of the inner operation, such as x ∘ y.
        let is_below = self.solver.literal();
        let product = self.unknown();
        for v in 0..self.size {
            self.equivalent_if(fusion[x][y][v], below[v][z], is_below);
            self.equivalent_if(implication[y][z][v], below[x][v], is_below);
            // The other cases of associativity follow by commutativity.
            if x < z {
                for (w, &product_is_w) in product.iter().enumerate() {
                    self.clause([!fusion[x][y][v], !fusion[v][z][w], product_is_w]);
                    self.clause([!fusion[y][z][v], !fusion[x][v][w], product_is_w]);
                }
            }
        }
    }

    /// Makes the tables of meet and join, and demands that the order be a lattice with them.
    fn unknown_lattice(&mut self, below: &[Vec<Lit>], problem: &Problem) -> UnknownLattice {
        let meet = self.unknown_table();
        let join = self.unknown_table();
        for [x, y, z, w] in self.tuples() {
            // If z = x ∧ y, then w ≤ z iff w ≤ x and w ≤ y. The join is the mirror image.
            self.conjunction_if(meet[x][y][z], below[w][z], [below[w][x], below[w][y]]);
            self.conjunction_if(join[x][y][z], below[z][w], [below[x][w], below[y][w]]);
        }
        if problem.distributes() || problem.logic().demands(Postulate::Mingle) {
            // A lattice is distributive iff no two values have the same meet and the same join
            // with a third.
            for [x, y, z, low, high] in self.tuples() {
                if y < z && low < high {
                    let meet = &meet[x];
                    let join = &join[x];
                    self.clause([!meet[y][low], !meet[z][low], !join[y][high], !join[z][high]]);
                }
            }
        }
        UnknownLattice { meet, join }
    }

    /// Returns the value of each subformula, by its id.
    fn evaluate(
        &mut self,
        algebra: &UnknownAlgebra,
        problem: &Problem,
    ) -> Result<Vec<UnknownValue>, Stop> {
        let needs_lattice =
            problem.features().additive() || problem.logic().demands(Postulate::Mingle);
        let lattice = if needs_lattice {
            self.unknown_lattice(&algebra.below, problem)
        } else {
            UnknownLattice::default()
        };
        let mut values = vec![UnknownValue::new(); problem.formulas().len()];
        for &id in problem.subformulas() {
            self.solver.budget.check()?;
            values[id] = match problem.formulas()[id] {
                Formula::Atom(_) => self.unknown(),
                Formula::Truth => algebra.truth.clone(),
                Formula::Falsity => algebra.falsity.clone(),
                Formula::Implies(a, b) => self.apply(&algebra.implication, &values[a], &values[b]),
                Formula::Fusion(a, b) => self.apply(&algebra.fusion, &values[a], &values[b]),
                Formula::And(a, b) => self.apply(&lattice.meet, &values[a], &values[b]),
                Formula::Or(a, b) => self.apply(&lattice.join, &values[a], &values[b]),
                Formula::Top => self.constant(self.size - 1),
                Formula::Zero => self.constant(0),
                Formula::Bang(a) => {
                    // This is a binary table that ignores its left argument.
                    let table = vec![algebra.bang.clone(); self.size];
                    self.apply(&table, &values[a], &values[a])
                }
            };
        }
        Ok(values)
    }

    /// Demands that the sequent, as one implication, is not designated, and that each premise of
    /// `⊨` is.
    fn demand_refutation(
        &mut self,
        algebra: &UnknownAlgebra,
        values: &[UnknownValue],
        problem: &Problem,
    ) -> Result<(), Stop> {
        let UnknownAlgebra { below, implication, truth, .. } = algebra;
        // For `A, B ⊢ C`, this becomes the value of `A → B → C`.
        let mut whole = values[problem.sequent().goal.index()].clone();
        for hypothesis in problem.sequent().hypotheses.iter().rev() {
            self.solver.budget.check()?;
            whole = self.apply(implication, &values[hypothesis.index()], &whole);
        }
        // A value is designated iff it is at least t.
        for [t, value] in self.tuples() {
            self.clause([!truth[t], !whole[value], !below[t][value]]);
            for premise in problem.premises() {
                self.clause([!truth[t], !values[premise.index()][value], below[t][value]]);
            }
        }
        Ok(())
    }

    /// Reads the countermodel off the solver's solution, and has the kernel check it.
    fn decode(
        &self,
        algebra: &UnknownAlgebra,
        values: &[UnknownValue],
        problem: &Problem,
    ) -> Result<Countermodel, String> {
        let holds = |&literal: &Lit| self.solver.holds(literal);
        let value = |unknown: &UnknownValue| unknown.iter().position(holds).unwrap_or(0);
        let row = |row: &Vec<UnknownValue>| row.iter().map(value).collect::<Vec<_>>();
        let truth = value(&algebra.truth);
        let checked = Algebra::check(Tables {
            designated: (0..self.size).filter(|&x| holds(&algebra.below[truth][x])).collect(),
            implication: algebra.implication.iter().map(row).collect(),
            fusion: Some(algebra.fusion.iter().map(row).collect()),
            truth: Some(truth),
            falsity: problem.needs_falsity().then(|| value(&algebra.falsity)),
            bang: problem.features().bang.then(|| row(&algebra.bang)),
        })?;
        let valuation = |atom: FormulaId| Some(value(&values[atom.index()]));
        Countermodel::check(Arc::new(checked), valuation, problem)
    }

    /// Returns a new unknown that equals the table's entry for `left` and `right`.
    fn apply(
        &mut self,
        table: &UnknownTable,
        left: &UnknownValue,
        right: &UnknownValue,
    ) -> UnknownValue {
        let result = self.unknown();
        for [x, y, z] in self.tuples() {
            self.clause([!left[x], !right[y], !table[x][y][z], result[z]]);
        }
        result
    }

    /// Returns every tuple of values.
    fn tuples<const N: usize>(&self) -> impl Iterator<Item = [Value; N]> + use<N> {
        tuples(self.size)
    }

    fn constant(&mut self, value: Value) -> UnknownValue {
        let unknown = self.unknown();
        self.clause([unknown[value]]);
        unknown
    }

    fn unknown_table(&mut self) -> UnknownTable {
        (0..self.size).map(|_| self.unknown_row()).collect()
    }

    fn unknown_row(&mut self) -> Vec<UnknownValue> {
        (0..self.size).map(|_| self.unknown()).collect()
    }

    /// Returns a new unknown, which may have any one value.
    fn unknown(&mut self) -> UnknownValue {
        let literals = self.solver.literals(self.size);
        // At least one is true, and no two are.
        self.clause(literals.iter().copied());
        for [x, y] in self.tuples().filter(|[x, y]| x < y) {
            self.clause([!literals[x], !literals[y]]);
        }
        literals
    }

    /// Demands that if `condition` holds, then `one` holds iff `other` does.
    fn equivalent_if(&mut self, condition: Lit, one: Lit, other: Lit) {
        self.clause([!condition, !one, other]);
        self.clause([!condition, one, !other]);
    }

    /// Demands that if `condition` holds, then `whole` holds iff `left` and `right` do.
    fn conjunction_if(&mut self, condition: Lit, whole: Lit, [left, right]: [Lit; 2]) {
        self.clause([!condition, !whole, left]);
        self.clause([!condition, !whole, right]);
        self.clause([!condition, whole, !left, !right]);
    }

    fn clause(&mut self, literals: impl IntoIterator<Item = Lit>) {
        self.solver.clause(literals);
    }
}

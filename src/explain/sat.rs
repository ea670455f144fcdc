//! Asks a SAT solver for an algebra of a given size, together with a valuation that refutes the sequent.

use std::sync::Arc;

use batsat::{BasicCallbacks, BasicSolver, Lit, SolverInterface, lbool};

use crate::budget::{Budget, Stop};
use crate::kernel::{Algebra, Countermodel, Tables, Value};
use crate::syntax::{Formula, FormulaId, Problem};

/// One literal for each value, of which exactly one is true.
type Unknown = Vec<Lit>;

/// With `truth_table`, `f` has to be false, as it is in a truth table.
pub fn search(
    problem: &Problem,
    size: usize,
    truth_table: bool,
    budget: &Budget,
) -> Result<Option<Countermodel>, Stop> {
    let nodes = problem.subformulas.len() + problem.sequent.hypotheses.len();
    let bytes = 100 * (size.pow(5) * 3 + nodes * size.pow(3));
    budget.afford(2 * bytes)?;
    let mut callbacks = BasicCallbacks::new();
    let watched = budget.clone();
    callbacks.set_stop(move || watched.check().is_err());
    let mut encoder = Encoder { solver: BasicSolver::new(<_>::default(), callbacks), size, budget };
    let tables = encoder.algebra(problem)?;
    if truth_table {
        encoder.clause([tables.falsity[0]]);
    }
    let values = encoder.refutation(problem, &tables)?;
    match encoder.solver.solve_limited(&[]) {
        found if found == lbool::TRUE => {
            encoder.decode(problem, &tables, &values).map(Some).map_err(|_| Stop::Refused)
        }
        found if found == lbool::FALSE => Ok(None),
        _ => Err(budget.check().err().unwrap_or(Stop::Time)),
    }
}

struct Unknowns {
    below: Vec<Vec<Lit>>,
    fusion: Vec<Vec<Unknown>>,
    implication: Vec<Vec<Unknown>>,
    truth: Unknown,
    falsity: Unknown,
    bang: Vec<Unknown>,
}

struct Encoder<'a> {
    solver: BasicSolver,
    size: usize,
    budget: &'a Budget,
}

impl Encoder<'_> {
    fn algebra(&mut self, problem: &Problem) -> Result<Unknowns, Stop> {
        let size = self.size;
        let below: Vec<Vec<_>> = (0..size).map(|_| (0..size).map(|_| self.literal()).collect()).collect();
        let implication: Vec<_> = (0..size).map(|_| self.unknowns()).collect();
        let lower: Vec<Vec<_>> = (0..size).map(|x| (0..=x).map(|_| self.unknown()).collect()).collect();
        let fusion =
            (0..size).map(|x| (0..size).map(|y| lower[x.max(y)][x.min(y)].clone()).collect()).collect();
        let tables = Unknowns {
            below,
            fusion,
            implication,
            truth: self.unknown(),
            falsity: self.unknown(),
            bang: self.unknowns(),
        };
        let Unknowns { below, fusion, implication, truth, falsity, bang } = &tables;

        // Values are numbered along the order, from the least to the greatest.
        for [x, y] in self.tuples() {
            if x > y {
                self.clause([!below[x][y]]);
            } else if x == y || x == 0 || y == size - 1 {
                self.clause([below[x][y]]);
            }
            self.clause([!truth[x], fusion[x][y][y]]);
            self.clause([!fusion[x][x][y], below[x][y]]);
        }
        for [x, y, z] in self.tuples() {
            self.budget.check()?;
            self.clause([!below[x][y], !below[y][z], below[x][z]]);
            // x ∘ y ≤ z iff x ≤ y → z, and (x ∘ y) ∘ z = x ∘ (y ∘ z), each by way of one shared unknown.
            let (within, product) = (self.literal(), self.unknown());
            for v in 0..size {
                for (known, order) in [(fusion[x][y][v], below[v][z]), (implication[y][z][v], below[x][v])] {
                    self.clause([!known, !order, within]);
                    self.clause([!known, order, !within]);
                }
                for (w, &product) in product.iter().enumerate().filter(|_| x < z) {
                    self.clause([!fusion[x][y][v], !fusion[v][z][w], product]);
                    self.clause([!fusion[y][z][v], !fusion[x][v][w], product]);
                }
            }
            if problem.has_reductio() {
                self.clause([!falsity[z], !implication[x][z][y], implication[y][z][x]]);
            }
            if problem.features.bang {
                // The simplest !: t at and above t, and the least value elsewhere.
                self.clause([!truth[x], !below[x][y], bang[y][x]]);
                self.clause([!truth[x], below[x][y], bang[y][0]]);
            }
        }
        Ok(tables)
    }

    /// Evaluates every subformula, and asks that the sequent be undesignated.
    fn refutation(&mut self, problem: &Problem, tables: &Unknowns) -> Result<Vec<Unknown>, Stop> {
        let mut values = vec![Unknown::new(); problem.formulas.len()];
        for &id in &problem.subformulas {
            self.budget.check()?;
            values[id] = match problem.formulas[id] {
                Formula::Atom(_) => self.unknown(),
                Formula::Truth => tables.truth.clone(),
                Formula::Falsity => tables.falsity.clone(),
                Formula::Implies(a, b) => self.apply(&tables.implication, &values[a], &values[b]),
                Formula::Fusion(a, b) => self.apply(&tables.fusion, &values[a], &values[b]),
                Formula::Bang(a) => self.apply(&vec![tables.bang.clone(); self.size], &values[a], &values[a]),
            };
        }
        let mut whole = values[problem.sequent.goal].clone();
        for &hypothesis in problem.sequent.hypotheses.iter().rev() {
            self.budget.check()?;
            whole = self.apply(&tables.implication, &values[hypothesis], &whole);
        }
        for [t, value] in self.tuples() {
            self.clause([!tables.truth[t], !whole[value], !tables.below[t][value]]);
        }
        Ok(values)
    }

    fn decode(
        &self,
        problem: &Problem,
        tables: &Unknowns,
        values: &[Unknown],
    ) -> Result<Countermodel, String> {
        let holds = |&literal: &Lit| self.solver.value_lit(literal) == lbool::TRUE;
        let value = |unknown: &Unknown| unknown.iter().position(holds).unwrap_or(0);
        let row = |row: &Vec<Unknown>| row.iter().map(value).collect::<Vec<_>>();
        let truth = value(&tables.truth);
        let algebra = Algebra::check(Tables {
            designated: (0..self.size).filter(|&x| holds(&tables.below[truth][x])).collect(),
            implication: tables.implication.iter().map(row).collect(),
            fusion: Some(tables.fusion.iter().map(row).collect()),
            truth: Some(truth),
            falsity: problem.features.falsity.then(|| value(&tables.falsity)),
            bang: problem.features.bang.then(|| row(&tables.bang)),
        })?;
        Countermodel::check(Arc::new(algebra), |atom: FormulaId| Some(value(&values[atom.index()])), problem)
    }

    fn apply(&mut self, table: &[Vec<Unknown>], left: &Unknown, right: &Unknown) -> Unknown {
        let result = self.unknown();
        for [x, y, z] in self.tuples() {
            self.clause([!left[x], !right[y], !table[x][y][z], result[z]]);
        }
        result
    }

    fn tuples<const N: usize>(&self) -> impl Iterator<Item = [Value; N]> + use<N> {
        let size = self.size;
        (0..size.pow(N as u32))
            .map(move |code| std::array::from_fn(|place| code / size.pow(place as u32) % size))
    }

    fn unknowns(&mut self) -> Vec<Unknown> {
        (0..self.size).map(|_| self.unknown()).collect()
    }

    fn unknown(&mut self) -> Unknown {
        let literals: Unknown = (0..self.size).map(|_| self.literal()).collect();
        self.clause(literals.iter().copied());
        self.tuples().filter(|[x, y]| x < y).for_each(|[x, y]| self.clause([!literals[x], !literals[y]]));
        literals
    }

    fn literal(&mut self) -> Lit {
        Lit::new(self.solver.new_var_default(), true)
    }

    fn clause(&mut self, literals: impl IntoIterator<Item = Lit>) {
        self.solver.add_clause_reuse(&mut literals.into_iter().collect());
    }
}

//! Asks a SAT solver for an algebra of a given size, together with a valuation that refutes the sequent.

use std::sync::Arc;

use batsat::Lit;

use crate::support::solver::{Solver, tuples};

use crate::kernel::{Algebra, Countermodel, Tables, Value};
use crate::support::budget::{Budget, Stop};
use crate::syntax::{Formula, FormulaId, Postulate, Problem};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum AlgebraKind {
    Any,
    /// One in which `f` is false.
    TruthTable,
}

/// One literal for each value, of which exactly one is true.
type Unknown = Vec<Lit>;

pub fn search(
    problem: &Problem,
    size: usize,
    kind: AlgebraKind,
    budget: &Budget,
) -> Result<Option<Countermodel>, Stop> {
    let nodes = problem.subformulas().len() + problem.sequent().hypotheses.len();
    let mut encoder =
        Encoder { solver: Solver::new(size.pow(5) * 3 + nodes * size.pow(3), 70, budget)?, size };
    let tables = encoder.algebra(problem)?;
    if kind == AlgebraKind::TruthTable {
        encoder.clause([tables.falsity[0]]);
    }
    let values = encoder.refutation(problem, &tables)?;
    if !encoder.solver.solve()? {
        return Ok(None);
    }
    encoder.decode(problem, &tables, &values).map(Some).map_err(|_| Stop::Refused)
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
    solver: Solver<'a>,
    size: usize,
}

impl Encoder<'_> {
    fn algebra(&mut self, problem: &Problem) -> Result<Unknowns, Stop> {
        let size = self.size;
        let below: Vec<Vec<_>> =
            (0..size).map(|_| (0..size).map(|_| self.solver.literal()).collect()).collect();
        let implication: Vec<_> = (0..size).map(|_| self.unknowns()).collect();
        let lower: Vec<Vec<_>> =
            (0..size).map(|x| (0..=x).map(|_| self.unknown()).collect()).collect();
        let fusion = (0..size)
            .map(|x| (0..size).map(|y| lower[x.max(y)][x.min(y)].clone()).collect())
            .collect();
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
            if problem.logic().demands(Postulate::Mingle) {
                self.clause([fusion[x][x][x]]);
            }
        }
        for [x, y, z] in self.tuples() {
            self.solver.budget.check()?;
            self.clause([!below[x][y], !below[y][z], below[x][z]]);
            // x ∘ y ≤ z iff x ≤ y → z, and (x ∘ y) ∘ z = x ∘ (y ∘ z), each by way of one shared unknown.
            let within = self.solver.literal();
            let product = self.unknown();
            for v in 0..size {
                for (known, order) in
                    [(fusion[x][y][v], below[v][z]), (implication[y][z][v], below[x][v])]
                {
                    self.clause([!known, !order, within]);
                    self.clause([!known, order, !within]);
                }
                for (w, &product) in product.iter().enumerate().filter(|_| x < z) {
                    self.clause([!fusion[x][y][v], !fusion[v][z][w], product]);
                    self.clause([!fusion[y][z][v], !fusion[x][v][w], product]);
                }
            }
            if problem.has_classical_models() {
                self.clause([!falsity[z], !implication[x][z][y], implication[y][z][x]]);
            }
            if problem.features().bang {
                // The simplest !: t at and above t, and the least value elsewhere.
                self.clause([!truth[x], !below[x][y], bang[y][x]]);
                self.clause([!truth[x], below[x][y], bang[y][0]]);
            }
        }
        Ok(tables)
    }

    /// The tables of meet and of join.
    fn lattice(&mut self, problem: &Problem, below: &[Vec<Lit>]) -> [Vec<Vec<Unknown>>; 2] {
        let [meet, join] =
            [(); 2].map(|()| (0..self.size).map(|_| self.unknowns()).collect::<Vec<_>>());
        for [x, y, z, w] in self.tuples() {
            for (is_bound, [to_z, to_x, to_y]) in [
                (meet[x][y][z], [z, x, y].map(|value| below[w][value])),
                (join[x][y][z], [z, x, y].map(|value| below[value][w])),
            ] {
                self.clause([!is_bound, !to_z, to_x]);
                self.clause([!is_bound, !to_z, to_y]);
                self.clause([!is_bound, to_z, !to_x, !to_y]);
            }
        }
        // A lattice is distributive iff no two values have the same meet and the same join with a third.
        if problem.distributes() || problem.logic().demands(Postulate::Mingle) {
            for [x, y, z, low, high] in
                self.tuples().filter(|[_, y, z, low, high]| y < z && low < high)
            {
                self.clause([
                    !meet[x][y][low],
                    !meet[x][z][low],
                    !join[x][y][high],
                    !join[x][z][high],
                ]);
            }
        }
        [meet, join]
    }

    /// Evaluates every subformula, and asks that the sequent be undesignated.
    fn refutation(&mut self, problem: &Problem, tables: &Unknowns) -> Result<Vec<Unknown>, Stop> {
        let mut values = vec![Unknown::new(); problem.formulas().len()];
        let needs_lattice =
            problem.features().additive() || problem.logic().demands(Postulate::Mingle);
        let [meet, join] =
            if needs_lattice { self.lattice(problem, &tables.below) } else { <_>::default() };
        for &id in problem.subformulas() {
            self.solver.budget.check()?;
            values[id] = match problem.formulas()[id] {
                Formula::Atom(_) => self.unknown(),
                Formula::Truth => tables.truth.clone(),
                Formula::Falsity => tables.falsity.clone(),
                Formula::Implies(a, b) => self.apply(&tables.implication, &values[a], &values[b]),
                Formula::Fusion(a, b) => self.apply(&tables.fusion, &values[a], &values[b]),
                Formula::And(a, b) => self.apply(&meet, &values[a], &values[b]),
                Formula::Or(a, b) => self.apply(&join, &values[a], &values[b]),
                Formula::Top => self.constant(self.size - 1),
                Formula::Zero => self.constant(0),
                Formula::Bang(a) => {
                    self.apply(&vec![tables.bang.clone(); self.size], &values[a], &values[a])
                }
            };
        }
        let mut whole = values[problem.sequent().goal].clone();
        for &hypothesis in problem.sequent().hypotheses.iter().rev() {
            self.solver.budget.check()?;
            whole = self.apply(&tables.implication, &values[hypothesis], &whole);
        }
        for [t, value] in self.tuples() {
            self.clause([!tables.truth[t], !whole[value], !tables.below[t][value]]);
            for &premise in problem.premises() {
                self.clause([!tables.truth[t], !values[premise][value], tables.below[t][value]]);
            }
        }
        Ok(values)
    }

    fn decode(
        &self,
        problem: &Problem,
        tables: &Unknowns,
        values: &[Unknown],
    ) -> Result<Countermodel, String> {
        let holds = |&literal: &Lit| self.solver.holds(literal);
        let value = |unknown: &Unknown| unknown.iter().position(holds).unwrap_or(0);
        let row = |row: &Vec<Unknown>| row.iter().map(value).collect::<Vec<_>>();
        let truth = value(&tables.truth);
        let algebra = Algebra::check(Tables {
            designated: (0..self.size).filter(|&x| holds(&tables.below[truth][x])).collect(),
            implication: tables.implication.iter().map(row).collect(),
            fusion: Some(tables.fusion.iter().map(row).collect()),
            truth: Some(truth),
            falsity: problem.needs_falsity().then(|| value(&tables.falsity)),
            bang: problem.features().bang.then(|| row(&tables.bang)),
        })?;
        Countermodel::check(
            Arc::new(algebra),
            |atom: FormulaId| Some(value(&values[atom.index()])),
            problem,
        )
    }

    fn apply(&mut self, table: &[Vec<Unknown>], left: &Unknown, right: &Unknown) -> Unknown {
        let result = self.unknown();
        for [x, y, z] in self.tuples() {
            self.clause([!left[x], !right[y], !table[x][y][z], result[z]]);
        }
        result
    }

    fn tuples<const N: usize>(&self) -> impl Iterator<Item = [Value; N]> + use<N> {
        tuples(self.size)
    }

    fn constant(&mut self, value: Value) -> Unknown {
        let unknown = self.unknown();
        self.clause([unknown[value]]);
        unknown
    }

    fn unknowns(&mut self) -> Vec<Unknown> {
        (0..self.size).map(|_| self.unknown()).collect()
    }

    fn unknown(&mut self) -> Unknown {
        let literals: Unknown = (0..self.size).map(|_| self.solver.literal()).collect();
        self.clause(literals.iter().copied());
        for [x, y] in self.tuples().filter(|[x, y]| x < y) {
            self.clause([!literals[x], !literals[y]]);
        }
        literals
    }

    fn clause(&mut self, literals: impl IntoIterator<Item = Lit>) {
        self.solver.clause(literals);
    }
}

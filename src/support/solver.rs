//! A SAT solver that keeps to a budget. It wraps the crate batsat.
//!
//! A *literal* is a variable or its negation, written `!literal`. A *clause* demands that at least
//! one of its literals is true, so "a and b imply c" is `solver.clause([!a, !b, c])`.

use batsat::{BasicCallbacks, BasicSolver, Lit, SolverInterface, SolverOpts, lbool};

use crate::support::budget::{Budget, Stop};

/// The memory for one clause, and for those that are learnt from it.
const BYTES_PER_CLAUSE: usize = 200;
/// The work of adding one clause.
const WORK_PER_CLAUSE: u64 = 80;
/// The work of one decision of the solver, however few clauses there are.
const LEAST_WORK_PER_DECISION: u64 = 400;

/// A growing set of clauses, and the last solution that was found for them.
pub struct Solver<'a> {
    solver: BasicSolver,
    pub budget: &'a Budget,
    /// A buffer that is reused for each clause, to save allocations.
    scratch: Vec<Lit>,
}

impl<'a> Solver<'a> {
    /// Makes a solver for about this many `clauses`, unless they would pass the memory limit. Each
    /// decision costs one more unit of work for every `clauses_per_unit` of them. That ratio
    /// depends on the encoding, and is found by measuring.
    pub fn new(clauses: usize, clauses_per_unit: usize, budget: &'a Budget) -> Result<Self, Stop> {
        budget.afford(clauses.saturating_mul(BYTES_PER_CLAUSE))?;
        let mut callbacks = BasicCallbacks::new();
        let watched = budget.clone();
        let work_per_decision = LEAST_WORK_PER_DECISION + (clauses / clauses_per_unit) as u64;
        // The solver asks whether to stop before each decision.
        callbacks.set_stop(move || watched.spend(work_per_decision).is_err());
        Ok(Self {
            solver: BasicSolver::new(SolverOpts::default(), callbacks),
            budget,
            scratch: Vec::new(),
        })
    }

    /// Makes a new variable, and returns the literal that says that it is true.
    pub fn literal(&mut self) -> Lit {
        Lit::new(self.solver.new_var_default(), true)
    }

    pub fn literals(&mut self, count: usize) -> Vec<Lit> {
        (0..count).map(|_| self.literal()).collect()
    }

    /// Demands that at least one of the literals is true.
    pub fn clause(&mut self, literals: impl IntoIterator<Item = Lit>) {
        self.budget.count_work(WORK_PER_CLAUSE);
        self.scratch.clear();
        self.scratch.extend(literals);
        self.solver.add_clause_reuse(&mut self.scratch);
    }

    /// Whether the clauses can all be true.
    pub fn solve(&mut self) -> Result<bool, Stop> {
        self.solve_assuming(&[])
    }

    /// Whether the clauses and these literals can all be true. The literals count for this call
    /// only.
    pub fn solve_assuming(&mut self, assumptions: &[Lit]) -> Result<bool, Stop> {
        let answer = self.solver.solve_limited(assumptions);
        if answer == lbool::UNDEF {
            // Only the budget stops the solver, so it knows the reason.
            self.budget.check()?;
            return Err(Stop::Time);
        }
        Ok(answer == lbool::TRUE)
    }

    /// Returns some of the assumptions that cannot hold together, in their order. It is `None` if
    /// they all can.
    pub fn conflict(&mut self, assumptions: &[Lit]) -> Result<Option<Vec<Lit>>, Stop> {
        if self.solve_assuming(assumptions)? {
            return Ok(None);
        }
        let is_in_conflict = |literal: &Lit| self.solver.unsat_core_contains_var(literal.var());
        Ok(Some(assumptions.iter().copied().filter(is_in_conflict).collect()))
    }

    /// Whether a literal is true in the solution of the last call, which must have found one.
    pub fn holds(&self, literal: Lit) -> bool {
        self.solver.value_lit(literal) == lbool::TRUE
    }
}

/// Returns every tuple of numbers below `size`. The first place varies fastest, so for 2 the pairs
/// are `[0, 0]`, `[1, 0]`, `[0, 1]` and `[1, 1]`.
pub fn tuples<const N: usize>(size: usize) -> impl Iterator<Item = [usize; N]> + use<N> {
    (0..size.pow(N as u32))
        .map(move |code| std::array::from_fn(|place| code / size.pow(place as u32) % size))
}

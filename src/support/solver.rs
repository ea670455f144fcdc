//! A SAT solver that keeps to a budget.

use batsat::{BasicCallbacks, BasicSolver, Lit, SolverInterface, lbool};

use crate::support::budget::{Budget, Stop};

pub struct Solver<'a> {
    solver: BasicSolver,
    pub budget: &'a Budget,
    scratch: Vec<Lit>,
}

impl<'a> Solver<'a> {
    /// Fails if about this many clauses, and those learnt from them, would pass the memory limit.
    /// A decision counts as one unit of work for every `clauses_per_unit` of them, which is found by measuring.
    pub fn new(clauses: usize, clauses_per_unit: usize, budget: &'a Budget) -> Result<Self, Stop> {
        budget.afford(clauses.saturating_mul(200))?;
        let mut callbacks = BasicCallbacks::new();
        let watched = budget.clone();
        // It asks before each decision.
        let decision = 400 + (clauses / clauses_per_unit) as u64;
        callbacks.set_stop(move || watched.spend(decision).is_err());
        Ok(Self {
            solver: BasicSolver::new(<_>::default(), callbacks),
            budget,
            scratch: Vec::new(),
        })
    }

    pub fn literal(&mut self) -> Lit {
        Lit::new(self.solver.new_var_default(), true)
    }

    pub fn literals(&mut self, count: usize) -> Vec<Lit> {
        (0..count).map(|_| self.literal()).collect()
    }

    pub fn clause(&mut self, literals: impl IntoIterator<Item = Lit>) {
        self.budget.count_work(80);
        self.scratch.clear();
        self.scratch.extend(literals);
        self.solver.add_clause_reuse(&mut self.scratch);
    }

    /// Whether the clauses can all be true.
    pub fn solve(&mut self) -> Result<bool, Stop> {
        self.solve_assuming(&[])
    }

    pub fn solve_assuming(&mut self, assumptions: &[Lit]) -> Result<bool, Stop> {
        match self.solver.solve_limited(assumptions) {
            found if found == lbool::UNDEF => Err(self.budget.check().err().unwrap_or(Stop::Time)),
            found => Ok(found == lbool::TRUE),
        }
    }

    /// Some of the assumptions that cannot all hold, in their order, unless they all can.
    pub fn conflict(&mut self, assumptions: &[Lit]) -> Result<Option<Vec<Lit>>, Stop> {
        if self.solve_assuming(assumptions)? {
            return Ok(None);
        }
        Ok(Some(
            assumptions
                .iter()
                .copied()
                .filter(|literal| self.solver.unsat_core_contains_var(literal.var()))
                .collect(),
        ))
    }

    /// In the solution that was found.
    pub fn holds(&self, literal: Lit) -> bool {
        self.solver.value_lit(literal) == lbool::TRUE
    }
}

/// Every tuple of numbers below `size`.
pub fn tuples<const N: usize>(size: usize) -> impl Iterator<Item = [usize; N]> + use<N> {
    (0..size.pow(N as u32))
        .map(move |code| std::array::from_fn(|place| code / size.pow(place as u32) % size))
}

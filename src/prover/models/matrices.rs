//! Looks for the smallest countermodel: in truth tables, then in the stock, then by SAT.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::search::{SearchDepth, SearchResult};
use super::valuation::refuting_in;
use super::{sat, stock};
use crate::kernel::{Algebra, Countermodel, Frame, Tables, WorldSet};
use crate::support::budget::{Budget, Meter, Stop};
use crate::support::solver::tuples;
use crate::syntax::{Formula, FormulaId, Logic, Postulate, Problem};

/// No student checks a larger table by hand.
pub const MOST_VALUES: usize = 10;

pub fn find_model(
    problem: &Problem,
    reach: SearchDepth,
    budget: &Budget,
) -> SearchResult<Countermodel> {
    let mut finder = MatrixFinder::default();
    // What was searched before it stopped still counts.
    SearchResult {
        found: finder.up_to(MOST_VALUES, problem, reach, budget).ok().flatten(),
        searched: finder.searched.max(1),
    }
}

/// The logic whose matrices are tried for a problem below R.
pub fn matrix_logic(problem: &Problem) -> Logic {
    if problem.logic().demands(Postulate::Mingle) { Logic::RM } else { Logic::R }
}

/// A search by growing size, which goes on from where it stopped.
#[derive(Default)]
pub struct MatrixFinder {
    /// The largest size that has no countermodel.
    searched: usize,
    /// How many of the stock algebras of the next size have been ruled out.
    tried: usize,
}

impl MatrixFinder {
    pub fn up_to(
        &mut self,
        largest: usize,
        problem: &Problem,
        reach: SearchDepth,
        budget: &Budget,
    ) -> Result<Option<Countermodel>, Stop> {
        if self.searched == 0 {
            if let Some(row) = truth_table(problem, budget)? {
                return Ok(Some(row));
            }
            self.searched = 1;
        }
        while self.searched < largest {
            let size = self.searched + 1;
            let evaluations = (size as f64).powi(problem.atoms().count() as i32)
                * problem.subformulas().len() as f64;
            let found = match reach {
                _ if size <= stock::LARGEST && evaluations <= 400_000.0 => {
                    let mut meter = Meter::new(budget);
                    self.in_stock(problem, |algebra| {
                        Ok(Countermodel::first_in(algebra, problem, &mut meter)?)
                    })?
                }
                SearchDepth::Stock => break,
                SearchDepth::Any if size <= stock::LARGEST => {
                    let whole = problem.as_one_formula();
                    self.in_stock(problem, |algebra| refuting_in(algebra, problem, &whole, budget))?
                }
                SearchDepth::Any => sat::search(problem, size, sat::AlgebraKind::Any, budget)?,
            };
            if found.is_some() {
                return Ok(found);
            }
            self.searched = size;
            self.tried = 0;
        }
        Ok(None)
    }

    fn in_stock(
        &mut self,
        problem: &Problem,
        mut refute: impl FnMut(&Arc<Algebra>) -> Result<Option<Countermodel>, Stop>,
    ) -> Result<Option<Countermodel>, Stop> {
        for algebra in fitting(problem, self.searched + 1).skip(self.tried) {
            if let Some(model) = refute(algebra)? {
                return Ok(Some(model));
            }
            self.tried += 1;
        }
        Ok(None)
    }
}

/// A row of the truth table that makes the sequent false.
pub fn truth_table(problem: &Problem, budget: &Budget) -> Result<Option<Countermodel>, Stop> {
    match quick_truth_table(problem) {
        None if problem.atoms().count() > QUICK_ATOMS => {
            sat::search(problem, 2, sat::AlgebraKind::TruthTable, budget)
        }
        found => Ok(found),
    }
}

const QUICK_ATOMS: usize = 10;

/// Tries the rows 64 at a time. Atoms after the tenth stay true, so with more it can miss a row.
pub fn quick_truth_table(problem: &Problem) -> Option<Countermodel> {
    const COLUMNS: [u64; 6] = {
        let all = u64::MAX;
        [all / 3, all / 5, all / 17, all / 257, all / 65_537, all >> 32]
    };
    let mut rows = vec![0_u64; problem.formulas().len()];
    let outer_atoms = problem.atoms().count().min(QUICK_ATOMS).saturating_sub(COLUMNS.len());
    for block in 0..1_u64 << outer_atoms {
        let outer = (0..outer_atoms).map(|bit| if block >> bit & 1 == 1 { 0 } else { u64::MAX });
        let mut columns = COLUMNS.into_iter().chain(outer);
        for &id in problem.subformulas() {
            rows[id] = match problem.formulas()[id] {
                Formula::Atom(_) => columns.next().unwrap_or(u64::MAX),
                Formula::Truth | Formula::Top => u64::MAX,
                Formula::Falsity | Formula::Zero => 0,
                Formula::Or(a, b) => rows[a] | rows[b],
                Formula::Implies(a, b) => !rows[a] | rows[b],
                Formula::Fusion(a, b) | Formula::And(a, b) => rows[a] & rows[b],
                Formula::Bang(a) => rows[a],
            };
        }
        let sequent = problem.sequent();
        let false_rows = sequent
            .hypotheses
            .iter()
            .fold(!rows[sequent.goal], |left, &hypothesis| left & rows[hypothesis]);
        if false_rows != 0 {
            let two_valued = fitting(problem, 2).find(|algebra| algebra.falsity() != Some(1))?;
            let value =
                |atom: FormulaId| Some((rows[atom] >> false_rows.trailing_zeros() & 1) as usize);
            return Countermodel::check(two_valued.clone(), value, problem).ok();
        }
    }
    None
}

/// The stock algebras with just the connectives of the problem.
fn fitting(problem: &Problem, size: usize) -> impl Iterator<Item = &'static Arc<Algebra>> {
    stock::algebras(size).iter().filter(|algebra| {
        (algebra.falsity().is_some(), algebra.has_bang())
            == (problem.needs_falsity(), problem.features().bang)
            && algebra.suits(problem).is_ok()
    })
}

/// The matrix of a frame: its values are the sets of worlds that formulas can be true at. `None` if there are
/// too many, or if the frame is one for a logic weaker than R.
pub fn matrix_of(frame: &Frame, problem: &Problem) -> Option<Countermodel> {
    const MOST_SETS: usize = 16;
    let worlds = frame.worlds();
    let falsity = problem.formulas().find(Formula::Falsity).filter(|_| problem.needs_falsity());
    let falsity = falsity.and_then(|f| worlds.apply(f, problem, |_| 0));
    let mut sets = BTreeSet::from([0, worlds.normal, worlds.implies(0, 0)]);
    sets.extend(worlds.truths.values().copied().chain(falsity));
    loop {
        let known: Vec<_> = sets.iter().copied().collect();
        for [x, y] in tuples(known.len()).map(|pair| pair.map(|place| known[place])) {
            sets.extend([x & y, x | y, worlds.fuse(x, y), worlds.implies(x, y)]);
        }
        if sets.len() > MOST_SETS {
            return None;
        } else if sets.len() == known.len() {
            break;
        }
    }
    // A subset is a smaller number, so the values are numbered along their order.
    let value = |set: WorldSet| sets.range(..set).count();
    let algebra = Algebra::check(Tables {
        designated: sets
            .iter()
            .filter(|&&set| worlds.normal & !set == 0)
            .map(|&set| value(set))
            .collect(),
        implication: sets
            .iter()
            .map(|&x| sets.iter().map(|&y| value(worlds.implies(x, y))).collect())
            .collect(),
        falsity: falsity.map(value),
        ..Tables::default()
    });
    Countermodel::check(
        Arc::new(algebra.ok().filter(Algebra::contracts)?),
        |atom| Some(value(frame.value(atom))),
        problem,
    )
    .ok()
}

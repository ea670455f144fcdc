//! Looks for the smallest countermodel: in truth tables, then in the stock, then by SAT.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::search::{Reach, Search};
use super::solver::tuples;
use super::{sat, stock};
use crate::budget::{Budget, Meter, Stop};
use crate::kernel::{Algebra, Countermodel, Frame, Tables, WorldSet};
use crate::syntax::{Formula, FormulaId, Problem};

/// No student checks a larger table by hand.
const LARGEST: usize = 10;

pub fn find_model(problem: &Problem, reach: Reach, budget: &Budget) -> Search<Countermodel> {
    let mut search = Search { found: None, searched: 1 };
    // What was searched before it stopped still counts.
    _ = resume_model(&mut search, problem, reach, budget);
    search
}

/// Goes on from the size that a search has reached.
pub fn resume_model(
    search: &mut Search<Countermodel>,
    problem: &Problem,
    reach: Reach,
    budget: &Budget,
) -> Result<(), Stop> {
    if search.searched <= 1 {
        search.found = truth_table(problem, budget).ok().flatten();
    }
    let atoms = problem.atoms().count();
    while search.found.is_none() && search.searched < LARGEST {
        let size = search.searched.max(1) + 1;
        let evaluations = (size as f64).powi(atoms as i32) * problem.subformulas.len() as f64;
        search.found = match reach {
            _ if size <= stock::LARGEST && evaluations <= 400_000.0 => from_stock(problem, size, budget)?,
            Reach::Any => sat::search(problem, size, sat::Kind::Any, budget)?,
            Reach::Stock => break,
        };
        if search.found.is_none() {
            search.searched = size;
        }
    }
    Ok(())
}

/// A row of the truth table that makes the sequent false.
pub fn truth_table(problem: &Problem, budget: &Budget) -> Result<Option<Countermodel>, Stop> {
    match quick_truth_table(problem) {
        None if problem.atoms().count() > QUICK_ATOMS => {
            sat::search(problem, 2, sat::Kind::TruthTable, budget)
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
    let mut rows = vec![0_u64; problem.formulas.len()];
    let outer_atoms = problem.atoms().count().min(QUICK_ATOMS).saturating_sub(COLUMNS.len());
    for block in 0..1_u64 << outer_atoms {
        let outer = (0..outer_atoms).map(|bit| if block >> bit & 1 == 1 { 0 } else { u64::MAX });
        let mut columns = COLUMNS.into_iter().chain(outer);
        for &id in &problem.subformulas {
            rows[id] = match problem.formulas[id] {
                Formula::Atom(_) => columns.next().unwrap_or(u64::MAX),
                Formula::Truth | Formula::Top => u64::MAX,
                Formula::Falsity | Formula::Zero => 0,
                Formula::Or(a, b) => rows[a] | rows[b],
                Formula::Implies(a, b) => !rows[a] | rows[b],
                Formula::Fusion(a, b) | Formula::And(a, b) => rows[a] & rows[b],
                Formula::Bang(a) => rows[a],
            };
        }
        let sequent = &problem.sequent;
        let false_rows =
            sequent.hypotheses.iter().fold(!rows[sequent.goal], |left, &hypothesis| left & rows[hypothesis]);
        if false_rows != 0 {
            let two_valued = fitting(problem, 2).find(|algebra| algebra.falsity() != Some(1))?;
            let value = |atom: FormulaId| Some((rows[atom] >> false_rows.trailing_zeros() & 1) as usize);
            return Countermodel::check(two_valued.clone(), value, problem).ok();
        }
    }
    None
}

/// The stock algebras with just the connectives of the problem.
fn fitting(problem: &Problem, size: usize) -> impl Iterator<Item = &'static Arc<Algebra>> {
    stock::algebras(size).iter().filter(|algebra| {
        (algebra.falsity().is_some(), algebra.has_bang()) == (problem.needs_falsity(), problem.features.bang)
            && algebra.suits(problem).is_ok()
    })
}

fn from_stock(problem: &Problem, size: usize, budget: &Budget) -> Result<Option<Countermodel>, Stop> {
    let mut meter = Meter::new(budget);
    for algebra in fitting(problem, size) {
        if let Some(model) = Countermodel::first_in(algebra, problem, &mut meter)? {
            return Ok(Some(model));
        }
    }
    Ok(None)
}

/// The matrix of a frame: its values are the sets of worlds that formulas can be true at. `None` if there are
/// too many, or if the frame is one for a logic weaker than R.
pub fn matrix_of(frame: &Frame, problem: &Problem) -> Option<Countermodel> {
    const MOST_VALUES: usize = 16;
    let worlds = frame.worlds();
    let falsity = problem.formulas.find(Formula::Falsity).filter(|_| problem.needs_falsity());
    let falsity = falsity.and_then(|f| worlds.apply(f, problem, |_| 0));
    let mut sets = BTreeSet::from([0, worlds.normal, worlds.implies(0, 0)]);
    sets.extend(worlds.truths.values().copied().chain(falsity));
    loop {
        let known: Vec<_> = sets.iter().copied().collect();
        for [x, y] in tuples(known.len()).map(|pair| pair.map(|place| known[place])) {
            sets.extend([x & y, x | y, worlds.fuse(x, y), worlds.implies(x, y)]);
        }
        if sets.len() > MOST_VALUES {
            return None;
        } else if sets.len() == known.len() {
            break;
        }
    }
    // A subset is a smaller number, so the values are numbered along their order.
    let value = |set: WorldSet| sets.range(..set).count();
    let algebra = Algebra::check(Tables {
        designated: sets.iter().filter(|&&set| worlds.normal & !set == 0).map(|&set| value(set)).collect(),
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

//! Looks for a smallest matrix that refutes a sequent.
//!
//! The classical truth table comes first. Then the size grows. Up to five values, each algebra of
//! the *stock*, a list of all algebras for R of those sizes, is tried, with every valuation if
//! there are few and by SAT if there are many. For a larger size, a SAT solver looks for the
//! algebra and the valuation together.
//!
//! For example, `a -> b` falls to the truth table, `a -> b -> a` to a stock algebra with three
//! values, and `(a -> b -> a) -> ((b -> b) -> a) -> a` only to one of six that the solver finds.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::search::{SearchDepth, SearchResult};
use super::valuation::refuting_in;
use super::{sat, stock};
use crate::kernel::{Algebra, Countermodel, Frame, Tables, Value, WorldSet, Worlds};
use crate::support::budget::{Budget, Meter, Stop};
use crate::support::solver::tuples;
use crate::syntax::{Formula, FormulaId, Logic, Postulate, Problem};

/// The largest matrix that is looked for. No student checks a larger table by hand.
pub const MOST_VALUES: usize = 10;

/// Every valuation is tried if that takes at most so many evaluations of a subformula per algebra.
const MOST_EVALUATIONS: f64 = 400_000.0;

/// The number of atoms whose values `quick_truth_table` varies.
const QUICK_ATOMS: usize = 10;

/// Searches up to `MOST_VALUES`, or until the budget runs out.
pub fn find_model(
    problem: &Problem,
    depth: SearchDepth,
    budget: &Budget,
) -> SearchResult<Countermodel> {
    let mut finder = MatrixFinder::default();
    let found = finder.up_to(MOST_VALUES, problem, depth, budget).unwrap_or(None);
    // What was searched before a `Stop` still counts, and one value never refutes anything.
    SearchResult { found, searched: finder.searched.max(1) }
}

/// Returns the logic whose matrices are tried for a problem below R.
pub fn matrix_logic(problem: &Problem) -> Logic {
    if problem.logic().demands(Postulate::Mingle) { Logic::RM } else { Logic::R }
}

/// A search by growing size, which can be resumed after a `Stop`, always with the same problem.
#[derive(Default)]
pub struct MatrixFinder {
    /// The largest size that has been ruled out. It is 0 until the truth table has been tried.
    searched: usize,
    /// How many of the stock algebras of the next size have been ruled out.
    algebras_tried: usize,
}

impl MatrixFinder {
    /// Returns a smallest countermodel, or `None` if a search of this depth finds none with at most
    /// `largest` values.
    pub fn up_to(
        &mut self,
        largest: usize,
        problem: &Problem,
        depth: SearchDepth,
        budget: &Budget,
    ) -> Result<Option<Countermodel>, Stop> {
        // No matrix of one value refutes anything, so after the truth table the sizes start at 2.
        if self.searched == 0 {
            if let Some(row) = truth_table(problem, budget)? {
                return Ok(Some(row));
            }
            self.searched = 1;
        }
        while self.searched < largest {
            let size = self.searched + 1;
            let is_in_stock = size <= stock::LARGEST;
            // The cost of trying every valuation in one algebra chooses the method. All but the
            // first need SAT, which `SearchDepth::Stock` forbids.
            let valuations = (size as f64).powi(problem.atoms().count() as i32);
            let evaluations = valuations * problem.subformulas().len() as f64;
            let found = if is_in_stock && evaluations <= MOST_EVALUATIONS {
                let mut meter = Meter::new(budget);
                self.try_stock(problem, |algebra| {
                    Ok(Countermodel::first_in(algebra, problem, &mut meter)?)
                })?
            } else if depth == SearchDepth::Stock {
                break;
            } else if is_in_stock {
                let whole = problem.as_one_formula();
                self.try_stock(problem, |algebra| refuting_in(algebra, problem, &whole, budget))?
            } else {
                sat::search(problem, size, sat::AlgebraKind::Any, budget)?
            };
            if found.is_some() {
                return Ok(found);
            }
            self.searched = size;
            self.algebras_tried = 0;
        }
        Ok(None)
    }

    /// Calls `refute` on each untried stock algebra of the next size, until it finds a valuation.
    fn try_stock(
        &mut self,
        problem: &Problem,
        mut refute: impl FnMut(&Arc<Algebra>) -> Result<Option<Countermodel>, Stop>,
    ) -> Result<Option<Countermodel>, Stop> {
        for algebra in stock_for(problem, self.searched + 1).skip(self.algebras_tried) {
            if let Some(model) = refute(algebra)? {
                return Ok(Some(model));
            }
            self.algebras_tried += 1;
        }
        Ok(None)
    }
}

/// Returns the stock algebras that suit the problem's logic, with `f` and `!` just if it needs
/// them.
fn stock_for(problem: &Problem, size: usize) -> impl Iterator<Item = &'static Arc<Algebra>> {
    stock::algebras(size).iter().filter(|algebra| {
        algebra.falsity().is_some() == problem.needs_falsity()
            && algebra.has_bang() == problem.features().bang
            && algebra.suits(problem).is_ok()
    })
}

/// Returns a row of the truth table that makes the sequent false, or `None` for a tautology.
pub fn truth_table(problem: &Problem, budget: &Budget) -> Result<Option<Countermodel>, Stop> {
    let found = quick_truth_table(problem);
    if found.is_none() && problem.atoms().count() > QUICK_ATOMS {
        return sat::search(problem, 2, sat::AlgebraKind::TruthTable, budget);
    }
    Ok(found)
}

/// Like `truth_table`, but the atoms after the tenth stay true, so with more it can miss a row.
///
/// It evaluates a *block* of 64 rows at once, with one bit of a word for each row. The first six
/// atoms vary within a block, and the next four from block to block.
pub fn quick_truth_table(problem: &Problem) -> Option<Countermodel> {
    const TRUE_IN_ALL_ROWS: u64 = u64::MAX;
    // These are the columns of the first six atoms. Bit r of column k is set if bit k of the number
    // r is 0. So the first atom changes with every row, the second with every other row, and so on,
    // and the 64 rows have every combination.
    const INNER_COLUMNS: [u64; 6] = [
        0x5555_5555_5555_5555,
        0x3333_3333_3333_3333,
        0x0f0f_0f0f_0f0f_0f0f,
        0x00ff_00ff_00ff_00ff,
        0x0000_ffff_0000_ffff,
        0x0000_0000_ffff_ffff,
    ];
    let outer_atoms = problem.atoms().count().min(QUICK_ATOMS).saturating_sub(INNER_COLUMNS.len());
    // For each formula, the rows of the present block in which it is true.
    let mut rows = vec![0_u64; problem.formulas().len()];
    for block in 0..1_u64 << outer_atoms {
        // Each of the next four atoms is false throughout a block if its bit of `block` is set.
        let outer_column = |atom| if block >> atom & 1 == 1 { 0 } else { TRUE_IN_ALL_ROWS };
        let mut columns = INNER_COLUMNS.into_iter().chain((0..outer_atoms).map(outer_column));
        // Parts come before wholes, so one pass evaluates them all. Each atom takes the next
        // column.
        for &id in problem.subformulas() {
            rows[id] = match problem.formulas()[id] {
                Formula::Atom(_) => columns.next().unwrap_or(TRUE_IN_ALL_ROWS),
                Formula::Truth | Formula::Top => TRUE_IN_ALL_ROWS,
                Formula::Falsity | Formula::Zero => 0,
                Formula::Or(a, b) => rows[a] | rows[b],
                Formula::Implies(a, b) => !rows[a] | rows[b],
                Formula::Fusion(a, b) | Formula::And(a, b) => rows[a] & rows[b],
                Formula::Bang(a) => rows[a],
            };
        }
        // A row refutes the sequent if the goal is false in it and every hypothesis is true.
        let mut refuting_rows = !rows[problem.sequent().goal];
        for &hypothesis in &problem.sequent().hypotheses {
            refuting_rows &= rows[hypothesis];
        }
        if refuting_rows != 0 {
            // The first such row gives the values of the atoms, and the kernel checks them.
            let row = refuting_rows.trailing_zeros();
            // The stock also has two values with a true `f`, which is not the truth table.
            const TRUE: Value = 1;
            let classical =
                stock_for(problem, 2).find(|algebra| algebra.falsity() != Some(TRUE))?;
            let value = |atom: FormulaId| Some((rows[atom] >> row & 1) as Value);
            return Countermodel::check(classical.clone(), value, problem).ok();
        }
    }
    None
}

/// Returns the matrix of a frame, whose values are the sets of worlds that formulas can be true at.
/// It is `None` if there are too many, or if the frame is one for a logic weaker than R.
pub fn matrix_of(frame: &Frame, problem: &Problem) -> Option<Countermodel> {
    let worlds = frame.worlds();
    // This is the set of worlds at which `f` is true, if the matrix needs a value for `f`.
    let mut falsity = None;
    if problem.needs_falsity()
        && let Some(f) = problem.formulas().find(Formula::Falsity)
    {
        // `f` has no parts to give values for.
        falsity = worlds.apply(f, problem, |_| 0);
    }
    // A set of worlds is a word of bits, and 0 is the empty set. An implication whose antecedent is
    // true nowhere is true at every world.
    let everywhere = worlds.implies(0, 0);
    // The values are generated from these three sets, and from those of the atoms and of `f`.
    let mut sets = BTreeSet::from([0, worlds.normal, everywhere]);
    sets.extend(worlds.truths.values().copied().chain(falsity));
    let sets = closed_under_connectives(sets, worlds)?;

    // A subset is a smaller number, so the values are numbered along their order.
    let value = |set: WorldSet| sets.range(..set).count();
    let has_all_normal_worlds = |&set: &WorldSet| worlds.normal & !set == 0;
    let row = |&x: &WorldSet| sets.iter().map(|&y| value(worlds.implies(x, y))).collect();
    let tables = Tables {
        designated: sets.iter().copied().filter(has_all_normal_worlds).map(value).collect(),
        implication: sets.iter().map(row).collect(),
        falsity: falsity.map(value),
        ..Tables::default()
    };
    // The kernel checks the laws, and an algebra for R must also have contraction.
    let algebra = Algebra::check(tables).ok().filter(Algebra::contracts)?;
    Countermodel::check(Arc::new(algebra), |atom| Some(value(frame.value(atom))), problem).ok()
}

/// Adds all sets that ∧, ∨, ∘ and → make of these. Returns `None` if they become too many.
fn closed_under_connectives(
    mut sets: BTreeSet<WorldSet>,
    worlds: &Worlds,
) -> Option<BTreeSet<WorldSet>> {
    const MOST_SETS: usize = 16;
    loop {
        let known: Vec<_> = sets.iter().copied().collect();
        for pair in tuples(known.len()) {
            let [x, y] = pair.map(|place| known[place]);
            sets.extend([x & y, x | y, worlds.fuse(x, y), worlds.implies(x, y)]);
        }
        if sets.len() > MOST_SETS {
            return None;
        }
        if sets.len() == known.len() {
            return Some(sets);
        }
    }
}

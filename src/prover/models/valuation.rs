//! Asks a SAT solver for a valuation that refutes a sequent in a given algebra.
//!
//! Every connective is monotone or antitone in each place. So the clauses only derive bounds, from the atoms up: lower
//! ones where a high value would make the sequent hold, and upper ones where a low value would.

use std::cell::Cell;
use std::mem::{Discriminant, discriminant};
use std::sync::Arc;

use batsat::Lit;
use rustc_hash::FxHashMap;

use super::polarity::{LOWER, UPPER, needed_bounds, side_of_part};
use crate::kernel::{Algebra, Countermodel, Value};
use crate::support::budget::{Budget, Stop};
use crate::support::solver::{Solver, tuples};
use crate::syntax::{Formula, FormulaId, Problem};

/// For each value, whether it is known to be a bound. Empty where that cannot matter.
type Bounds = Vec<Lit>;

/// For each side and each bound, the next weaker ones.
type Neighbours = [Vec<Vec<Value>>; 2];

/// Bounds on the parts, and the one that they give to the whole.
type Step = ([Value; 2], Value);

/// `whole` is the problem as one formula.
pub fn refuting_in(
    algebra: &Arc<Algebra>,
    problem: &Problem,
    whole: &Problem,
    budget: &Budget,
) -> Result<Option<Countermodel>, Stop> {
    let size = algebra.size();
    let mut encoder = Encoder {
        solver: Solver::new(whole.subformulas().len() * size * size, 70, budget)?,
        algebra,
        neighbours: neighbours(algebra),
        steps: FxHashMap::default(),
        bounds: vec![Default::default(); whole.formulas().len()],
    };
    let needed = needed_bounds(whole);
    let mut choices = vec![Vec::new(); whole.formulas().len()];
    for &id in whole.subformulas() {
        budget.check()?;
        if let Formula::Atom(_) = whole.formulas()[id] {
            choices[id] = encoder.solver.literals(size);
            encoder.solver.clause(choices[id].iter().copied());
        }
        for side in [LOWER, UPPER].into_iter().filter(|&side| needed[id][side]) {
            encoder.bounds[id][side] = encoder.bound(whole.formulas()[id], side, &choices[id]);
        }
    }
    let Encoder { mut solver, bounds, .. } = encoder;
    solver.clause([!bounds[whole.stated().goal][LOWER][algebra.truth()]]);
    for &premise in whole.premises() {
        for value in (0..size).filter(|&value| !algebra.is_designated(value)) {
            solver.clause([!bounds[premise][UPPER][value]]);
        }
    }
    if !solver.solve()? {
        return Ok(None);
    }
    let value =
        |atom: FormulaId| choices[atom.index()].iter().position(|&choice| solver.holds(choice));
    Countermodel::check(algebra.clone(), value, problem).map(Some).map_err(|_| Stop::Refused)
}

/// What a formula's connective makes of these values, also if its two parts are the same.
fn operate(algebra: &Algebra, formula: Formula, values: [Value; 2]) -> Option<Value> {
    let places = Cell::new(0);
    let numbered = formula.with_parts(|_| FormulaId::new(places.replace(1)));
    algebra.apply(numbered, |place| values[place.index()])
}

fn neighbours(algebra: &Algebra) -> Neighbours {
    let values = || 0..algebra.size();
    let less = |x, y| x != y && algebra.below(x, y);
    let is_next = |x, y| less(x, y) && !values().any(|z| less(x, z) && less(z, y));
    [
        values().map(|y| values().filter(|&x| is_next(x, y)).collect()).collect(),
        values().map(|x| values().filter(|&y| is_next(x, y)).collect()).collect(),
    ]
}

struct Encoder<'a> {
    solver: Solver<'a>,
    algebra: &'a Algebra,
    neighbours: Neighbours,
    /// By connective and side.
    steps: FxHashMap<(Discriminant<Formula>, usize), Vec<Step>>,
    bounds: Vec<[Bounds; 2]>,
}

impl Encoder<'_> {
    fn bound(&mut self, formula: Formula, side: usize, choices: &[Lit]) -> Bounds {
        let size = self.algebra.size();
        let own = self.solver.literals(size);
        for (value, weaker) in self.neighbours[side].iter().enumerate() {
            // The least value is a lower bound of anything, and the greatest an upper one.
            if weaker.is_empty() {
                self.solver.clause([own[value]]);
            }
            for &weaker in weaker {
                self.solver.clause([!own[value], own[weaker]]);
            }
        }
        for (&choice, &bound) in choices.iter().zip(&own) {
            self.solver.clause([!choice, bound]);
        }
        let sides = [0, 1].map(|place| side_of_part(formula, place, side));
        let steps = self.steps.entry((discriminant(&formula), side));
        for &(values, value) in
            &*steps.or_insert_with(|| steps_of(formula, sides, self.algebra, &self.neighbours))
        {
            let given =
                |(place, part): (usize, FormulaId)| !self.bounds[part][sides[place]][values[place]];
            self.solver.clause(formula.parts().enumerate().map(given).chain([own[value]]));
        }
        own
    }
}

/// Without those that follow from weaker bounds.
fn steps_of(
    formula: Formula,
    sides: [usize; 2],
    algebra: &Algebra,
    neighbours: &Neighbours,
) -> Vec<Step> {
    let result = |values| operate(algebra, formula, values);
    let is_needed = |&(values, value): &Step| {
        (0..2).all(|place| {
            neighbours[sides[place]][values[place]].iter().all(|&weaker| {
                let mut others = values;
                others[place] = weaker;
                result(others) != Some(value)
            })
        })
    };
    tuples(algebra.size())
        .filter_map(|values| Some((values, result(values)?)))
        .filter(is_needed)
        .collect()
}

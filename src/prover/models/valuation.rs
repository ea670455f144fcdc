//! Asks a SAT solver for a valuation that refutes a sequent in a given algebra. This is for
//! sequents with too many atoms to try every valuation.
//!
//! The clauses do not compute the value of each subformula, but only bounds on it, and only on the
//! *sides* that matter: a lower bound for a formula that a refutation wants low, and an upper bound
//! for one that it wants high. `polarity.rs` says which those are. The solver chooses a value for
//! each atom. That forces bounds on the atom, and those force bounds on larger and larger formulas.
//! The last clause says that the whole is not forced to be at least `t`.
//!
//! For `a -> b`, each pair of values x and y gives at most one clause: if `a ≤ x` and `b ≥ y`, then
//! `a -> b` is at least x → y. The clause is left out if weaker bounds give the same result.

use std::cell::Cell;
use std::mem::{Discriminant, discriminant};
use std::sync::Arc;

use batsat::Lit;
use rustc_hash::FxHashMap;

use super::polarity::{BoundSide, PerBoundSide, needed_bounds};
use crate::kernel::{Algebra, Countermodel, Value};
use crate::support::budget::{Budget, Stop};
use crate::support::solver::{Solver, tuples};
use crate::syntax::{Formula, FormulaId, Problem};

/// See `Solver::new`.
const CLAUSES_PER_UNIT_OF_WORK: usize = 70;

/// For each value, the literal that is forced to be true if the value is a bound of some formula.
type BoundLiterals = Vec<Lit>;

/// For each side and each value, the nearest values that are weaker bounds on that side.
type WeakerBounds = PerBoundSide<Vec<Vec<Value>>>;

/// Says that these bounds on the parts of a formula give this bound on the whole.
#[derive(Clone, Copy)]
struct BoundRule {
    parts: [Value; 2],
    whole: Value,
}

/// Returns a countermodel in `algebra`, or `None` if it has none. `whole` is
/// `problem.as_one_formula()`, which the caller makes once for many algebras.
pub fn refuting_in(
    algebra: &Arc<Algebra>,
    problem: &Problem,
    whole: &Problem,
    budget: &Budget,
) -> Result<Option<Countermodel>, Stop> {
    let size = algebra.size();
    // This estimates the number of clauses, as one for each subformula and pair of values.
    let clauses = whole.subformulas().len() * size * size;
    let mut encoder = ValuationEncoder {
        solver: Solver::new(clauses, CLAUSES_PER_UNIT_OF_WORK, budget)?,
        algebra,
        weaker: weaker_bounds(algebra),
        rules: FxHashMap::default(),
        bounds: vec![PerBoundSide::default(); whole.formulas().len()],
    };
    // Each subformula, parts first, gets literals for the sides that it needs. The literal
    // `lower[x]` says that it is forced to be at least x, and `upper[x]` at most x.
    let needed = needed_bounds(whole);
    // An atom has a literal for each value. If several are true, any of those values will do.
    let mut choices = vec![Vec::new(); whole.formulas().len()];
    for &id in whole.subformulas() {
        budget.check()?;
        let formula = whole.formulas()[id];
        if let Formula::Atom(_) = formula {
            choices[id] = encoder.solver.literals(size);
            encoder.solver.clause(choices[id].iter().copied());
        }
        for side in BoundSide::BOTH {
            if needed[id][side] {
                encoder.bounds[id][side] = encoder.bound(formula, side, &choices[id]);
            }
        }
    }

    // The goal must not be designated, and every premise must be.
    let ValuationEncoder { mut solver, bounds, .. } = encoder;
    solver.clause([!bounds[whole.stated().goal].lower[algebra.truth()]]);
    for &premise in whole.premises() {
        for value in (0..size).filter(|&value| !algebra.is_designated(value)) {
            solver.clause([!bounds[premise].upper[value]]);
        }
    }
    if !solver.solve()? {
        return Ok(None);
    }
    // The solution gives each atom a value, and the kernel checks that these refute the sequent.
    let value =
        |atom: FormulaId| choices[atom.index()].iter().position(|&choice| solver.holds(choice));
    Countermodel::check(algebra.clone(), value, problem).map(Some).map_err(|_| Stop::Refused)
}

fn weaker_bounds(algebra: &Algebra) -> WeakerBounds {
    let values = || 0..algebra.size();
    let less = |x, y| x != y && algebra.below(x, y);
    let is_just_below = |x, y| less(x, y) && !values().any(|z| less(x, z) && less(z, y));
    PerBoundSide {
        lower: values().map(|y| values().filter(|&x| is_just_below(x, y)).collect()).collect(),
        upper: values().map(|x| values().filter(|&y| is_just_below(x, y)).collect()).collect(),
    }
}

struct ValuationEncoder<'a> {
    solver: Solver<'a>,
    algebra: &'a Algebra,
    weaker: WeakerBounds,
    /// The rules of each connective for each side, worked out on first use.
    rules: FxHashMap<(Discriminant<Formula>, BoundSide), Vec<BoundRule>>,
    /// The literals of each formula, by its id. They are empty for a side that is not needed.
    bounds: Vec<PerBoundSide<BoundLiterals>>,
}

impl ValuationEncoder<'_> {
    /// Makes the literals of a formula for one side. Its parts must have theirs already. `choices`
    /// is empty unless the formula is an atom.
    fn bound(&mut self, formula: Formula, side: BoundSide, choices: &[Lit]) -> BoundLiterals {
        let own = self.solver.literals(self.algebra.size());
        for (value, weaker) in self.weaker[side].iter().enumerate() {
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
        let sides = [0, 1].map(|place| side.of_part(formula, place));
        let rules = self
            .rules
            .entry((discriminant(&formula), side))
            .or_insert_with(|| bound_rules(formula, sides, self.algebra, &self.weaker));
        for rule in rules {
            let lacks_bound = |(place, part): (usize, FormulaId)| {
                !self.bounds[part][sides[place]][rule.parts[place]]
            };
            let unless = formula.parts().enumerate().map(lacks_bound);
            self.solver.clause(unless.chain([own[rule.whole]]));
        }
        own
    }
}

/// Returns the rules for a formula's connective, whose parts are bounded on `sides`. It leaves out
/// each rule that would give the same result from a weaker bound.
fn bound_rules(
    formula: Formula,
    sides: [BoundSide; 2],
    algebra: &Algebra,
    weaker: &WeakerBounds,
) -> Vec<BoundRule> {
    let mut rules = Vec::new();
    for parts in tuples::<2>(algebra.size()) {
        let Some(whole) = apply_connective(algebra, formula, parts) else { continue };
        let can_be_weakened = |place: usize| {
            weaker[sides[place]][parts[place]].iter().any(|&weaker| {
                let mut weakened = parts;
                weakened[place] = weaker;
                apply_connective(algebra, formula, weakened) == Some(whole)
            })
        };
        if !can_be_weakened(0) && !can_be_weakened(1) {
            rules.push(BoundRule { parts, whole });
        }
    }
    rules
}

/// Returns what a formula's connective makes of these values, or `None` for an atom.
fn apply_connective(algebra: &Algebra, formula: Formula, values: [Value; 2]) -> Option<Value> {
    // The two parts may be the same formula, so they are renamed to 0 and 1 to tell them apart.
    let next_place = Cell::new(0);
    let numbered = formula.with_parts(|_| FormulaId::new(next_place.replace(1)));
    algebra.apply(numbered, |place| values[place.index()])
}

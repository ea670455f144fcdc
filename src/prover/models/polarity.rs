//! Works out for each subformula whether a refutation needs it to be low, high, or both.
//!
//! To refute a formula is to make its value low. Every connective is monotone, except that an
//! implication falls as its antecedent rises. So to refute `(a -> b) -> c`, the parts `c` and `a`
//! should be low, and `a -> b` and `b` high. In a frame, low is false and high is true.
//!
//! An encoding for SAT only has to stop the solver from cheating in the direction that would help.
//! A formula that should be low needs a *lower* bound, so that the solver cannot claim that it is
//! lower than it is. One that should be high needs an *upper* bound.

use std::ops::{Index, IndexMut};

use crate::syntax::{Formula, Problem};

/// The side from which the value of a formula is bounded.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum BoundSide {
    Lower,
    Upper,
}

impl BoundSide {
    pub const BOTH: [Self; 2] = [Self::Lower, Self::Upper];

    /// Returns the side on which the part of `formula` at `place` has to be bounded, for the whole
    /// to be bounded on this side.
    pub fn of_part(self, formula: Formula, place: usize) -> Self {
        let is_antecedent = place == 0 && formula.is_implication();
        if is_antecedent { self.opposite() } else { self }
    }

    fn opposite(self) -> Self {
        match self {
            Self::Lower => Self::Upper,
            Self::Upper => Self::Lower,
        }
    }
}

/// One `T` for each side, which can be indexed by a `BoundSide`.
#[derive(Clone, Copy, Default)]
pub struct PerBoundSide<T> {
    pub lower: T,
    pub upper: T,
}

impl<T> Index<BoundSide> for PerBoundSide<T> {
    type Output = T;

    fn index(&self, side: BoundSide) -> &T {
        match side {
            BoundSide::Lower => &self.lower,
            BoundSide::Upper => &self.upper,
        }
    }
}

impl<T> IndexMut<BoundSide> for PerBoundSide<T> {
    fn index_mut(&mut self, side: BoundSide) -> &mut T {
        match side {
            BoundSide::Lower => &mut self.lower,
            BoundSide::Upper => &mut self.upper,
        }
    }
}

/// Returns for each formula, by its id, which bounds it needs. `whole` must have its hypotheses
/// as antecedents, as `Problem::as_one_formula` gives it. The premises of `⊨` stay premises.
pub fn needed_bounds(whole: &Problem) -> Vec<PerBoundSide<bool>> {
    let mut needed = vec![PerBoundSide::<bool>::default(); whole.formulas().len()];
    needed[whole.stated().goal].lower = true;
    for &premise in whole.premises() {
        needed[premise].upper = true;
    }
    // In reverse, each formula comes before its parts.
    for &id in whole.subformulas().iter().rev() {
        let formula = whole.formulas()[id];
        for (place, part) in formula.parts().enumerate() {
            for side in BoundSide::BOTH {
                if needed[id][side] {
                    needed[part][side.of_part(formula, place)] = true;
                }
            }
        }
    }
    needed
}

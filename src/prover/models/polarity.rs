//! Which way each subformula has to lean, for the whole to be refuted.

use crate::syntax::{Formula, Problem};

pub const LOWER: usize = 0;
pub const UPPER: usize = 1;

/// The side on which a part has to be bounded, for the whole to be bounded on this one.
pub fn side_of_part(formula: Formula, place: usize, side: usize) -> usize {
    if place == 0 && formula.is_implication() { 1 - side } else { side }
}

/// For each formula by its id, whether a low value would help to refute, and whether a high one would.
pub fn needed_bounds(whole: &Problem) -> Vec<[bool; 2]> {
    let mut needed = vec![[false; 2]; whole.formulas().len()];
    needed[whole.stated().goal][LOWER] = true;
    for &premise in whole.premises() {
        needed[premise][UPPER] = true;
    }
    for &id in whole.subformulas().iter().rev() {
        let formula = whole.formulas()[id];
        for (place, part) in formula.parts().enumerate() {
            for side in [LOWER, UPPER] {
                needed[part][side_of_part(formula, place, side)] |= needed[id][side];
            }
        }
    }
    needed
}

//! Says which two lines a rule can combine, so that the expansion need not try every pair.
//!
//! The two lines that a rule cites always share a world, and each plays a *role* there. For example
//! "`a -> b` is true at 1" is a true implication at 1, and `R 1 2 3` has 1 in its first place. A
//! *pairing* says that the rule for → combines any two lines with these roles at the same world.

use smallvec::{SmallVec, smallvec};

use crate::kernel::{Claim, TableauRule};
use crate::syntax::{Formula, Postulates, Problem, WorldName};

/// What a line says of one world, as far as a rule with two lines looks for it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum LineRole {
    /// Some formula is true there.
    True,
    /// Some formula is false there.
    False,
    TrueImplication,
    FalseFusion,
    /// The line has a rule that applies if the world is normal. It is a false → or a false `t`
    /// there, or a true `f` at the world's star.
    WantsNormal,
    /// The world is at this place of a relation. The arity is 1 for "normal", 2 for ≤ and 3 for R.
    Related {
        arity: usize,
        place: usize,
    },
}

impl LineRole {
    /// The role of a line that says that the world is normal.
    pub const NORMAL: Self = Self::Related { arity: 1, place: 0 };

    const fn in_order(place: usize) -> Self {
        Self::Related { arity: 2, place }
    }

    pub const fn in_triple(place: usize) -> Self {
        Self::Related { arity: 3, place }
    }
}

/// A rule that cites two lines, and their roles in the order in which it cites them.
#[derive(Clone, Copy)]
pub struct RolePairing {
    pub rule: TableauRule,
    pub roles: [LineRole; 2],
}

/// Returns the pairings of the connectives, of heredity, and of these postulates.
pub fn pairings(postulates: Postulates) -> Vec<RolePairing> {
    let pairing = |rule, first, second| RolePairing { rule, roles: [first, second] };
    let mut pairings = vec![
        pairing(TableauRule::Connective, LineRole::TrueImplication, LineRole::in_triple(0)),
        pairing(TableauRule::Connective, LineRole::FalseFusion, LineRole::in_triple(2)),
        pairing(TableauRule::Connective, LineRole::WantsNormal, LineRole::NORMAL),
        // With a ≤ b, heredity carries what is true at a up to b, and what is false at b down to a.
        pairing(TableauRule::Heredity, LineRole::True, LineRole::in_order(0)),
        pairing(TableauRule::Heredity, LineRole::False, LineRole::in_order(1)),
    ];
    for postulate in postulates.iter() {
        let [first, second] = postulate.law().given else { continue };
        let first = first.worlds();
        let second = second.worlds();
        // The two conditions of a postulate meet where they share a variable.
        for (place, variable) in first.iter().enumerate() {
            if let Some(other_place) = second.iter().position(|other| other == variable) {
                pairings.push(pairing(
                    TableauRule::Postulate(postulate),
                    LineRole::Related { arity: first.len(), place },
                    LineRole::Related { arity: second.len(), place: other_place },
                ));
            }
        }
    }
    pairings
}

/// Returns each role that a line plays, with the world at which it does.
pub fn roles_of(claim: Claim, problem: &Problem) -> SmallVec<[(LineRole, WorldName); 3]> {
    let Some((formula, holds, world)) = claim.signed() else {
        let arity = claim.worlds().len();
        let places = claim.worlds().iter().enumerate();
        return places.map(|(place, &world)| (LineRole::Related { arity, place }, world)).collect();
    };
    let sign = if holds { LineRole::True } else { LineRole::False };
    let mut roles = smallvec![(sign, world)];
    // A classical ¬A is stored as A → f, but it has a rule of its own that cites one line.
    if problem.has_star() && problem.formulas().negated(formula).is_some() {
        return roles;
    }
    match (problem.formulas()[formula], holds) {
        (Formula::Implies(..), true) => roles.push((LineRole::TrueImplication, world)),
        (Formula::Fusion(..), false) => roles.push((LineRole::FalseFusion, world)),
        (Formula::Implies(..) | Formula::Truth, false) => {
            roles.push((LineRole::WantsNormal, world))
        }
        (Formula::Falsity, true) => roles.push((LineRole::WantsNormal, world.star())),
        _ => {}
    }
    roles
}

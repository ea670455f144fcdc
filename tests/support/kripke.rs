//! Kripke's decision procedure, as plainly as it can be written. The tests hold the oracle's
//! verdicts to it.
//!
//! It searches backwards in the unfocused sequent calculus, with contraction built into the rules.
//! A branch is cut off when its sequent has the same formulas as an ancestor and at least as many
//! copies of each, and by Kripke's lemma that makes the search finite. For example, `a → a ⊢ a`
//! leads by →L, keeping the hypothesis, to `a → a ⊢ a` again, and that branch ends. Classical
//! negation gets sequents with several conclusions.

use std::collections::{BTreeMap, BTreeSet};

use super::formula::Formula;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Side {
    Left,
    Right,
}
use Side::{Left, Right};

/// A formula on one side of the turnstile.
type Signed = (Side, Formula);

/// How often each formula stands on each side. A `!` hypothesis stands once at most.
type Sequent = BTreeMap<Signed, usize>;

/// `None` if `give_up` says so first; it is asked at every sequent.
pub fn provable(formula: &Formula, classical: bool, give_up: impl FnMut() -> bool) -> Option<bool> {
    Search { classical, give_up, branch: Vec::new() }.prove(with(&Sequent::new(), Right, formula))
}

struct Search<G> {
    classical: bool,
    give_up: G,
    /// The sequents from the root to the one at hand.
    branch: Vec<Sequent>,
}

impl<G: FnMut() -> bool> Search<G> {
    /// Whether the sequent is provable. `None`, here and below, means that the search has given up.
    fn prove(&mut self, sequent: Sequent) -> Option<bool> {
        if (self.give_up)() {
            return None;
        }
        if let Some(premises) = sequent.keys().find_map(|signed| self.inverted(&sequent, signed)) {
            return premises
                .into_iter()
                .try_fold(true, |all, premise| Some(all && self.prove(premise)?));
        }
        let contracts_to = |earlier: &Sequent| {
            earlier.keys().eq(sequent.keys())
                && earlier.values().zip(sequent.values()).all(|(few, many)| few <= many)
        };
        if self.branch.iter().any(contracts_to) || !is_plausible(&sequent) {
            return Some(false);
        }
        self.branch.push(sequent.clone());
        let mut proved = self.is_axiom(&sequent);
        for signed in sequent.keys() {
            proved = proved || self.by_rule(&sequent, signed)?;
        }
        self.branch.pop();
        Some(proved)
    }

    /// The premises of the rule for this formula, if that rule loses nothing and so may be applied
    /// at once.
    fn inverted(&self, sequent: &Sequent, signed: &Signed) -> Option<Vec<Sequent>> {
        let rest = || without(sequent, signed);
        match signed {
            (Right, Formula::Implies(a, b)) => Some(vec![with(&with(&rest(), Left, a), Right, b)]),
            (Left, Formula::Fusion(a, b)) => Some(vec![with(&with(&rest(), Left, a), Left, b)]),
            (Left, Formula::Truth) => Some(vec![rest()]),
            (Right, Formula::Falsity) if self.classical => Some(vec![rest()]),
            (side @ Right, Formula::And(a, b)) | (side @ Left, Formula::Or(a, b)) => {
                Some(vec![with(&rest(), *side, a), with(&rest(), *side, b)])
            }
            (Right, Formula::Top) | (Left, Formula::Zero) => Some(Vec::new()),
            _ => None,
        }
    }

    fn is_axiom(&self, sequent: &Sequent) -> bool {
        match &owed(sequent)[..] {
            [(Left, a), (Right, b)] => a == b,
            [(Right, Formula::Truth)] => true,
            [(Left, Formula::Falsity)] => self.classical,
            _ => false,
        }
    }

    /// Whether some use of the rule for this formula leads to a proof.
    fn by_rule(&mut self, sequent: &Sequent, signed: &Signed) -> Option<bool> {
        let rest = without(sequent, signed);
        // To keep the formula in the premises is to contract it first.
        let may_keep = self.classical || signed.0 == Left;
        let (first, second) = match signed {
            (side @ Left, Formula::And(a, b)) | (side @ Right, Formula::Or(a, b)) => {
                let contexts = if may_keep { vec![&rest, sequent] } else { vec![&rest] };
                let contexts = contexts.into_iter();
                let mut premises =
                    contexts.flat_map(|context| [a, b].map(|part| with(context, *side, part)));
                return premises.try_fold(false, |any, premise| Some(any || self.prove(premise)?));
            }
            (Left, Formula::Bang(a)) => return self.prove(with(sequent, Left, a)),
            (Right, Formula::Bang(a)) if owed(&rest).is_empty() => {
                return self.prove(with(&rest, Right, a));
            }
            (Left, Formula::Implies(a, b)) => ((Right, a), (Left, b)),
            (Right, Formula::Fusion(a, b)) => ((Right, a), (Right, b)),
            _ => return Some(false),
        };
        let premises = [first, second].map(|(side, formula)| with(&Sequent::new(), side, formula));
        let shared = |sequent: &Sequent| sequent.clone().into_iter().collect::<Vec<_>>();
        Some(
            self.split(&shared(&rest), &premises)?
                || (may_keep && self.split(&shared(sequent), &premises)?),
        )
    }

    /// Tries every way to share out `context` between two premises.
    fn split(&mut self, context: &[(Signed, usize)], premises: &[Sequent; 2]) -> Option<bool> {
        let Some((((side, formula), copies), rest)) = context.split_first() else {
            return Some(self.prove(premises[1].clone())? && self.prove(premises[0].clone())?);
        };
        let shares: Vec<[usize; 2]> = match side {
            Left if formula.is_bang() => vec![[1, 1]],
            Right if !self.classical => vec![[0, 1]],
            _ => (0..=*copies)
                .map(|left| [left, copies - left])
                .chain((*copies == 1).then_some([1, 1]))
                .collect(),
        };
        for share in shares {
            let add = |place: usize| {
                (0..share[place]).fold(premises[place].clone(), |sum, _| with(&sum, *side, formula))
            };
            if self.split(rest, &[add(0), add(1)])? {
                return Some(true);
            }
        }
        Some(false)
    }
}

/// The sequent with one more copy of a formula.
fn with(sequent: &Sequent, side: Side, formula: &Formula) -> Sequent {
    let mut sequent = sequent.clone();
    let copies = sequent.entry((side, formula.clone())).or_default();
    *copies = if side == Left && formula.is_bang() { 1 } else { *copies + 1 };
    sequent
}

/// The sequent with one copy fewer.
fn without(sequent: &Sequent, signed: &Signed) -> Sequent {
    let mut sequent = sequent.clone();
    sequent.entry(signed.clone()).and_modify(|copies| *copies -= 1);
    sequent.retain(|_, copies| *copies > 0);
    sequent
}

/// Every copy of every formula that has to be used, which is all but the `!` hypotheses.
fn owed(sequent: &Sequent) -> Vec<Signed> {
    let owed = sequent.iter().filter(|((side, formula), _)| !(*side == Left && formula.is_bang()));
    owed.flat_map(|(signed, &copies)| vec![signed.clone(); copies]).collect()
}

/// A filter that only saves time: a provable sequent holds in the two-valued and in the
/// three-valued Sugihara matrix. One with many atoms passes untested.
fn is_plausible(sequent: &Sequent) -> bool {
    fn value<'a>(formula: &'a Formula, truth: i8, atom: &mut impl FnMut(&'a str) -> i8) -> i8 {
        match formula {
            Formula::Atom(name) => atom(name),
            Formula::Truth => truth,
            Formula::Falsity => -truth,
            Formula::Implies(a, b) => -fuse(value(a, truth, atom), -value(b, truth, atom)),
            Formula::Fusion(a, b) => fuse(value(a, truth, atom), value(b, truth, atom)),
            Formula::And(a, b) => value(a, truth, atom).min(value(b, truth, atom)),
            Formula::Or(a, b) => value(a, truth, atom).max(value(b, truth, atom)),
            Formula::Top => 1,
            Formula::Zero => -1,
            Formula::Bang(a) => value(a, truth, atom).min(truth),
        }
    }
    fn fuse(x: i8, y: i8) -> i8 {
        if x.min(y) < 0 { -1 } else { x.max(y) }
    }
    let mut atoms = BTreeSet::new();
    for (_, formula) in sequent.keys() {
        _ = value(formula, 0, &mut |name| atoms.insert(name).into());
    }
    let holds_in = |values: &[i8], truth: i8| {
        (0..values.len().pow(atoms.len() as u32)).all(|row| {
            let mut atom = |name| {
                values[row / values.len().pow(atoms.range::<&str, _>(..name).count() as u32)
                    % values.len()]
            };
            let sign = |side| if side == Left { 1 } else { -1 };
            sequent
                .keys()
                .map(|(side, formula)| sign(*side) * value(formula, truth, &mut atom))
                .fold(truth, fuse)
                <= -truth
        })
    };
    atoms.len() > 6 || (holds_in(&[-1, 1], 1) && holds_in(&[-1, 0, 1], 0))
}

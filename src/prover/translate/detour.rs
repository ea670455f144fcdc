//! Finds the terms for which Fitch's rules have a shorter way than the literal one.
//!
//! A focused proof takes every formula apart down to its atoms, and knows negation only as `A → f`.
//! So its λ-term has *detours*, which no person would write. DN is the rule of double negation, and
//! MT is modus tollens:
//!
//! ```text
//! term              literal proof                   shorter way
//! λx. g x           assume A, →E, →I                g itself
//! λx. x y           assume ¬A, →E, →I               ¬¬A from y : A, by DN
//! λx. g x x         assume A, →E, →E, →I            ¬A from g : A → ¬A, by ¬I
//! λx. n (g x)       assume A, →E, →E, →I            ¬A from g : A → B and n : ¬B, by MT
//! ```
//!
//! In this file `reduced` has each term's `shortcut`, or else the term itself, and `free` has each
//! term's free variables.

use super::term::{TermId, TermShape, Terms, Variable};
use crate::kernel::FitchRule;
use crate::syntax::Formula;

/// The subterm that a term may only take apart and put together again, as `λx. g x` does with `g`.
/// It stands for the term if it has the same type, which the caller has to check.
pub fn shortcut(
    terms: &Terms,
    shape: &TermShape,
    reduced: &[TermId],
    free: &[Vec<Variable>],
) -> Option<TermId> {
    // Subterms are looked at after their own shortcuts, so nested detours go too.
    let shape_of = |term: TermId| &terms.terms[reduced[term.index()]].shape;
    let is_variable =
        |term, name| matches!(*shape_of(term), TermShape::Variable(same) if same == name);
    let source = match *shape {
        // λx. g x
        TermShape::Lambda(name, body) => match *shape_of(body) {
            TermShape::Apply(function, argument)
                if is_variable(argument, name) && !free[function.index()].contains(&name) =>
            {
                function
            }
            _ => return None,
        },
        // case d of inl x. inl x; inr y. inr y
        TermShape::Cases { of, cases } => {
            for (name, body) in cases {
                let TermShape::Inject(_, inner) = *shape_of(body) else { return None };
                if !is_variable(inner, name) {
                    return None;
                }
            }
            of
        }
        // The fusion of the two halves of a fusion.
        TermShape::Let { ref names, of, body } => match (&names[..], shape_of(body)) {
            (&[one, other], &TermShape::Pair(left, right))
                if is_variable(left, one) && is_variable(right, other) =>
            {
                of
            }
            _ => return None,
        },
        // (fst c, …). Both halves of a conjunction rest on the same hypotheses. So if c has the
        // right type, it can stand for the pair, whatever the second half is.
        TermShape::Both(left, _) => match *shape_of(left) {
            TermShape::Project(_, of) => of,
            _ => return None,
        },
        _ => return None,
    };
    Some(reduced[source.index()])
}

/// If a term does no more than get `(A ∧ B) ∨ C` from `A ∧ (B ∨ C)`, returns the subterm that
/// proves `A ∧ (B ∨ C)`. The rule `dist` does that in one line.
pub fn only_distributes(terms: &Terms, term: TermId, free: &[Vec<Variable>]) -> Option<TermId> {
    let formulas = terms.problem.formulas();
    let terms = &terms.terms;
    let TermShape::Cases { of, .. } = terms[term].shape else { return None };
    let TermShape::Distribute(whole) = terms[of].shape else { return None };
    let (Formula::Or(left, last), Formula::Or(first, second)) =
        (formulas[terms[term].formula], formulas[terms[of].formula])
    else {
        return None;
    };
    // `of` proves (A ∧ B) ∨ (A ∧ C), which is `first ∨ second`, and the term proves `left ∨ last`.
    // So `left` must be A ∧ B, and `last` must be C.
    let fits = left == first && formulas[second].parts().nth(1) == Some(last);
    (fits && free[term.index()] == free[whole.index()]).then_some(whole)
}

/// A use of `DN`, `¬I` or `MT`, with the terms that it cites. Only `MT` has a second.
pub struct Denial {
    pub rule: FitchRule,
    pub first: TermId,
    pub second: Option<TermId>,
}

/// The rule that gives `λname. body` with no subproof, if that is a negation and has one of the
/// forms above. For `MT` the second term may be a `B` where `¬¬B` is needed.
pub fn denial(
    terms: &Terms,
    name: Variable,
    body: TermId,
    reduced: &[TermId],
    free: &[Vec<Variable>],
) -> Option<Denial> {
    let shape_of = |term: TermId| &terms.terms[reduced[term.index()]].shape;
    let is_bound = |term| matches!(*shape_of(term), TermShape::Variable(same) if same == name);
    let is_outer = |term: TermId| !free[term.index()].contains(&name);
    // Given `g x`, where x is the bound variable and does not occur in g, this returns g.
    let applied = |term| match *shape_of(term) {
        TermShape::Apply(function, argument) if is_bound(argument) && is_outer(function) => {
            Some(function)
        }
        _ => None,
    };
    // A contradiction applies some `¬B`, the denier, to `B`, the denied.
    let TermShape::Apply(denier, denied) = *shape_of(body) else { return None };
    if terms.problem.formulas()[terms.terms[body].formula] != Formula::Falsity {
        return None;
    }
    if is_bound(denier) && is_outer(denied) {
        return Some(Denial { rule: FitchRule::DoubleNegation, first: denied, second: None });
    }
    let (rule, first, second) = match (applied(denier), applied(denied)) {
        (Some(function), _) if is_bound(denied) => (FitchRule::NegationIntro, function, None),
        (Some(function), _) if is_outer(denied) => {
            (FitchRule::ModusTollens, function, Some(denied))
        }
        (_, Some(function)) if is_outer(denier) => {
            (FitchRule::ModusTollens, function, Some(denier))
        }
        _ => return None,
    };
    Some(Denial { rule, first, second })
}

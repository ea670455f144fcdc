//! Finds the terms that take the long way round, so that a Fitch proof can take the short one.

use super::term::{TermId, TermShape, Terms, Variable};
use crate::kernel::FitchRule;
use crate::syntax::Formula;

/// The subterm that a term only takes apart and puts together again, as `λx. f x` does with `f`. It stands
/// for the term if it has the same type.
pub fn shortcut(
    terms: &Terms,
    shape: &TermShape,
    reduced: &[TermId],
    free: &[Vec<Variable>],
) -> Option<TermId> {
    let core = |term: TermId| &terms.terms[reduced[term.index()]].shape;
    let is = |term, name| matches!(*core(term), TermShape::Variable(same) if same == name);
    match *shape {
        TermShape::Lambda(name, body) => match *core(body) {
            TermShape::Apply(function, argument)
                if is(argument, name) && !free[function.index()].contains(&name) =>
            {
                Some(reduced[function.index()])
            }
            _ => None,
        },
        TermShape::Cases { of, cases } => {
            let puts_back = |&(name, body): &(Variable, TermId)| matches!(*core(body), TermShape::Inject(_, inner) if is(inner, name));
            cases.iter().all(puts_back).then_some(reduced[of.index()])
        }
        TermShape::Let { ref names, of, body } => match (&names[..], core(body)) {
            (&[one, other], &TermShape::Pair(left, right)) if is(left, one) && is(right, other) => {
                Some(reduced[of.index()])
            }
            _ => None,
        },
        TermShape::Both(left, _) => match *core(left) {
            TermShape::Project(_, of) => Some(reduced[of.index()]),
            _ => None,
        },
        _ => None,
    }
}

/// The `A ∧ (B ∨ C)` from which a term only gets `(A ∧ B) ∨ C`, as `dist` does in one line.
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
    let fits = left == first && formulas[second].parts().nth(1) == Some(last);
    (fits && free[term.index()] == free[whole.index()]).then_some(whole)
}

/// A use of `DN`, `¬I` or `MT`, and the terms that it cites.
pub struct Denial {
    pub rule: FitchRule,
    pub first: TermId,
    pub second: Option<TermId>,
}

/// The rule that gives `λx. body` with no subproof. `body` is `f`, so the whole is a negation. For `MT` the
/// second term may be a `B` where `¬¬B` is needed.
pub fn denial(
    terms: &Terms,
    name: Variable,
    body: TermId,
    reduced: &[TermId],
    free: &[Vec<Variable>],
) -> Option<Denial> {
    let core = |term: TermId| &terms.terms[reduced[term.index()]].shape;
    let is_bound = |term| matches!(*core(term), TermShape::Variable(same) if same == name);
    let is_outer = |term: TermId| !free[term.index()].contains(&name);
    // The function of `g x`.
    let applied = |term| match *core(term) {
        TermShape::Apply(function, argument) if is_bound(argument) && is_outer(function) => {
            Some(function)
        }
        _ => None,
    };
    let TermShape::Apply(denier, denied) = *core(body) else { return None };
    if terms.problem.formulas()[terms.terms[body].formula] != Formula::Falsity {
        return None;
    }
    let (rule, first, second) = match (applied(denier), applied(denied)) {
        _ if is_bound(denier) && is_outer(denied) => (FitchRule::DoubleNegation, denied, None),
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

//! The λ-term behind a focused proof, from which the Fitch, lambda and Hilbert views are made.

use super::Refused;
use crate::kernel::{Calculus, Context, Derivation, Rule, StepId};
use crate::stack::grow;
use crate::syntax::id;
use crate::syntax::{Formula, FormulaId, Problem};

id!(TermId);
id!(Variable);

#[derive(Clone, Debug)]
pub enum Shape {
    Variable(Variable),
    Lambda(Variable, TermId),
    Apply(TermId, TermId),
    Pair(TermId, TermId),
    Unit,
    /// Names the value of `of`, or its two halves, for use in `body`.
    Let {
        names: Vec<Variable>,
        of: TermId,
        body: TermId,
    },
    /// Uses up a `t` or a `!` formula, and goes on with the second term.
    Discard(TermId, TermId),
    Promote(TermId),
    Derelict(TermId),
    Reductio(Variable, TermId),
    /// An open goal, with what it has to use.
    Hole(Vec<TermId>),
}

#[derive(Clone, Debug)]
pub struct Term {
    pub shape: Shape,
    pub formula: FormulaId,
    /// The step that it comes from, by its place in reading order.
    pub origin: usize,
}

#[derive(Clone, Debug, Default)]
pub struct Terms {
    pub terms: Vec<Term>,
    /// The type of each variable. The sequent's own hypotheses come first.
    pub variables: Vec<FormulaId>,
    pub root: TermId,
    /// For each step in reading order, the origin of the term that best matches it.
    pub anchors: Vec<usize>,
}

/// Which variable each copy of a hypothesis stands for.
type Environment = Vec<(FormulaId, Variable)>;

impl Terms {
    const MOST_STEPS: u128 = 12_000;

    pub fn new(problem: &Problem, proof: &Derivation) -> Result<Self, Refused> {
        let refuse = |cause: &str| Err(Refused(cause.into()));
        if proof.calculus == Calculus::Gentzen {
            return refuse("this view is made from a focused proof; turn the LR→ proof into one first");
        }
        if proof.steps.iter().any(|step| step.rule == Rule::Idle) {
            return refuse("a near miss is no proof, so it has only the focused and sequent views");
        }
        if proof.length() > Self::MOST_STEPS {
            return refuse(
                "this view cannot share subproofs, and written out the proof passes its limit of 12,000 steps",
            );
        }
        let mut extractor = Extractor { problem, proof, out: Self::default() };
        let environment =
            problem.sequent.hypotheses.iter().map(|&held| (held, extractor.variable(held))).collect();
        let root = extractor.term(proof.root, environment, None);
        Ok(Self { root, ..extractor.out })
    }
}

struct Extractor<'a> {
    problem: &'a Problem,
    proof: &'a Derivation,
    out: Terms,
}

impl Extractor<'_> {
    /// `focus` is the term for the formula in focus, if the step has one.
    fn term(&mut self, step: StepId, environment: Environment, focus: Option<TermId>) -> TermId {
        grow(|| self.step(step, environment, focus))
    }

    fn step(&mut self, id: StepId, mut held: Environment, focus: Option<TermId>) -> TermId {
        let (formulas, step, origin) = (&self.problem.formulas, &self.proof[id], self.out.anchors.len());
        let principal = self.proof.principal(id);
        let parts: Vec<_> = formulas[principal].parts().collect();
        self.out.anchors.push(origin);
        let shape = match (step.rule, &step.premises[..], focus) {
            (Rule::Atomic, [], Some(focus)) => {
                self.out.anchors[origin] = self.out.terms[focus].origin;
                return focus;
            }
            (Rule::Contract, &[premise], _) => {
                held.extend(held.iter().rfind(|&&(formula, _)| formula == principal).copied());
                let term = self.term(premise, held, None);
                self.out.anchors[origin] = self.out.anchors[origin + 1];
                return term;
            }
            (Rule::Focus | Rule::Derelict, &[premise], _) => {
                let mut head = self.take(&mut held, principal, origin);
                if step.rule == Rule::Derelict {
                    head = self.add(Shape::Derelict(head), parts[0], origin);
                }
                return self.term(premise, held, Some(head));
            }
            (Rule::ImpLeft, &[left, right], Some(function)) => {
                let share = split_off(&mut held, &self.proof[left].conclusion.context);
                let argument = self.term(left, share, None);
                let applied = self.add(Shape::Apply(function, argument), parts[1], origin);
                return self.term(right, held, Some(applied));
            }
            (Rule::ImpRight, &[premise], _) => {
                let name = self.bind(&mut held, parts[0]);
                Shape::Lambda(name, self.term(premise, held, None))
            }
            (Rule::Reductio, &[premise], _) => {
                let name = self.bind(
                    &mut held,
                    formulas.find_negation(principal).map_or(principal, |(denial, _)| denial),
                );
                Shape::Reductio(name, self.term(premise, held, None))
            }
            (Rule::Release, &[premise], Some(of)) => {
                let opened_at_once = matches!(self.proof[premise].rule, Rule::FusionLeft | Rule::TruthLeft)
                    && self.proof.principal(premise) == principal;
                if opened_at_once {
                    self.out.anchors[origin] = origin + 1;
                    return self.term(premise, held, Some(of));
                }
                Shape::Let {
                    names: vec![self.bind(&mut held, principal)],
                    of,
                    body: self.term(premise, held, None),
                }
            }
            (Rule::FusionLeft | Rule::TruthLeft | Rule::Weaken, &[premise], released) => {
                let of = released.unwrap_or_else(|| self.take(&mut held, principal, origin));
                if let Formula::Fusion(..) = formulas[principal] {
                    let names = parts.iter().map(|&part| self.bind(&mut held, part)).collect();
                    Shape::Let { names, of, body: self.term(premise, held, None) }
                } else {
                    Shape::Discard(of, self.term(premise, held, None))
                }
            }
            (Rule::FusionRight, &[left, right], _) => {
                let share = split_off(&mut held, &self.proof[left].conclusion.context);
                Shape::Pair(self.term(left, share, None), self.term(right, held, None))
            }
            (Rule::Promote, &[premise], _) => Shape::Promote(self.term(premise, held, None)),
            (Rule::TruthRight, ..) => Shape::Unit,
            _ => {
                let unused =
                    held.iter().map(|&(formula, name)| self.add(Shape::Variable(name), formula, origin));
                Shape::Hole(focus.into_iter().chain(unused).collect())
            }
        };
        self.add(shape, step.conclusion.goal, origin)
    }

    /// Uses up the oldest copy of a hypothesis.
    fn take(&mut self, held: &mut Environment, formula: FormulaId, origin: usize) -> TermId {
        let taken = split_off(held, &[formula].into_iter().collect());
        self.add(
            Shape::Variable(taken.first().map_or(Variable::default(), |&(_, name)| name)),
            formula,
            origin,
        )
    }

    fn bind(&mut self, held: &mut Environment, formula: FormulaId) -> Variable {
        let name = self.variable(formula);
        held.push((formula, name));
        name
    }

    fn variable(&mut self, formula: FormulaId) -> Variable {
        self.out.variables.push(formula);
        Variable::new(self.out.variables.len() - 1)
    }

    fn add(&mut self, shape: Shape, formula: FormulaId, origin: usize) -> TermId {
        self.out.terms.push(Term { shape, formula, origin });
        TermId::new(self.out.terms.len() - 1)
    }
}

/// Takes out one entry for each copy in `context`.
fn split_off(held: &mut Environment, context: &Context) -> Environment {
    let mut wanted: Vec<_> = context.counts().collect();
    let is_wanted = |&mut (formula, _): &mut (FormulaId, Variable)| {
        let place = wanted
            .binary_search_by_key(&formula, |&(wanted, _)| wanted)
            .ok()
            .filter(|&place| wanted[place].1 > 0);
        place.map(|place| wanted[place].1 -= 1).is_some()
    };
    held.extract_if(.., is_wanted).collect()
}

//! Reads the λ-term off a focused derivation.
//!
//! An *origin* is the step of the derivation that a term or a line comes from, numbered in a walk
//! from the root. It lets a cursor keep its place from one view to another. The *anchor* of a step
//! is the origin of the term that best shows it, since some steps make no term.
//!
//! The walk goes from the root up, with a variable for each copy of a hypothesis. A right rule
//! builds a term from those of its premises. A focus starts from a variable, each left rule applies
//! or projects the term so far, and `atomic` returns it. Contraction makes no term: it gives two
//! copies the same variable.
//!
//! For `(a → a → b) → a → b`:
//!
//! ```text
//! step          effect
//! →R, →R        λx. λy. …, with x : a → a → b and y : a
//! contraction   both copies of a are y
//! focus         the term in focus is x
//! →L, →L        it becomes x y, and then x y y
//! atomic        the whole is λx. λy. x y y
//! ```

use super::distribution::{LEFT, LatticeTerms, RIGHT};
use super::{Refused, TermId, TermShape, Terms, Variable};
use crate::kernel::{Calculus, Context, Derivation, Rule, StepId};
use crate::support::stack::grow;
use crate::syntax::{Formula, FormulaId, Problem};

/// The variable that each copy of a hypothesis stands for, with the oldest first.
type Environment = Vec<(FormulaId, Variable)>;

impl Terms {
    /// The limit on the length of a derivation, once its shared subproofs are written out.
    const MOST_STEPS: u128 = 12_000;

    /// The term of a focused derivation, which may be unfinished. In the term of a near miss, the
    /// variable of an idle hypothesis does not occur.
    pub fn new(problem: &Problem, proof: &Derivation) -> Result<Self, Refused> {
        let refuse = |cause: &str| Err(Refused(cause.into()));
        if proof.calculus == Calculus::Gentzen {
            return refuse(
                "this view is made from a focused proof; turn the LR→ proof into one first",
            );
        }
        if proof.length() > Self::MOST_STEPS {
            return refuse(
                "this view cannot share subproofs, and written out the proof passes its limit of \
                 12,000 steps",
            );
        }
        let mut extractor = Extractor { problem, proof, out: Self::empty(problem) };
        // The derivation has all the sequent's hypotheses, or none if it proves one implication.
        let given = &problem.sequent().hypotheses[..proof.conclusion().context.len()];
        let environment = given.iter().map(|&held| (held, extractor.out.variable(held))).collect();
        let root = extractor.term(proof.root, environment, None);
        Ok(Self { root, given: given.len(), ..extractor.out })
    }
}

struct Extractor<'a> {
    problem: &'a Problem,
    proof: &'a Derivation,
    /// The terms so far. `out.variable(formula)` makes a new variable, `out.mention` a term that is
    /// just a variable, and `out.add` any other term, from its shape, its formula and its origin.
    out: Terms,
}

impl Extractor<'_> {
    /// The term for a step. `focus` is the term for the formula in focus, if the step has one, or
    /// for the formula that was just *released*, which is to move it from the focus back into the
    /// context.
    fn term(&mut self, step: StepId, environment: Environment, focus: Option<TermId>) -> TermId {
        grow(|| self.step(step, environment, focus))
    }

    /// Does the work of `term`, which only makes room on the stack. `held` has the variable of each
    /// copy of a hypothesis in the context of the step `id`.
    fn step(&mut self, id: StepId, mut held: Environment, focus: Option<TermId>) -> TermId {
        let formulas = self.problem.formulas();
        let step = &self.proof[id];
        // Each step that is visited adds one anchor, so this is its place in reading order.
        let origin = self.out.anchors.len();
        // This is the formula that the step's rule works on.
        let principal = self.proof.principal(id, formulas);
        // These are its immediate parts, from the left: for `A → B`, `parts[0]` is A and `parts[1]`
        // is B.
        let parts: Vec<_> = formulas[principal].parts().collect();
        self.out.anchors.push(origin);
        // An arm either gives the shape of a new term for the goal, which is added at the end, or
        // returns a term that it has from elsewhere.
        let shape = match (step.rule, &step.premises[..], focus) {
            // The focus has reached the goal, so the term that was built for it is the result.
            (Rule::Atomic, [], Some(focus)) => {
                self.out.anchors[origin] = self.out.terms[focus].origin;
                return focus;
            }
            (Rule::Contract | Rule::Idle, &[premise], _) => {
                // A contraction repeats the newest copy's variable, and an idle step drops it.
                let copy = held.iter().rposition(|&(formula, _)| formula == principal).unwrap_or(0);
                if step.rule == Rule::Idle {
                    held.remove(copy);
                } else {
                    held.push(held[copy]);
                }
                let term = self.term(premise, held, None);
                // The step has no term of its own, so it points where its premise does. The premise
                // was visited next, so its origin is `origin + 1`.
                self.out.anchors[origin] = self.out.anchors[origin + 1];
                return term;
            }
            // A focus starts from the hypothesis's variable, which for `!A` is first opened to A.
            (Rule::Focus | Rule::Derelict, &[premise], _) => {
                let mut head = self.take(&mut held, principal, origin);
                if step.rule == Rule::Derelict {
                    head = self.out.add(TermShape::Derelict(head), parts[0], origin);
                }
                return self.term(premise, held, Some(head));
            }
            (Rule::ImpLeft, &[left, right], Some(function)) => {
                // The left premise takes the hypotheses of its own context out of `held`, and the
                // right one gets the rest.
                let argument = self.left_premise(left, &mut held);
                let applied = self.out.add(TermShape::Apply(function, argument), parts[1], origin);
                return self.term(right, held, Some(applied));
            }
            (Rule::AndLeft, &[premise], Some(both)) => {
                let is_left = self.proof[premise].conclusion.focus == Some(parts[0]);
                let conjunct =
                    self.lattice(origin).project(if is_left { LEFT } else { RIGHT }, both);
                return self.term(premise, held, Some(conjunct));
            }
            (Rule::ImpRight, &[premise], _) => {
                // `assuming` makes a variable for the formula, and the premise's term with that
                // held.
                let (name, body) = self.assuming(parts[0], premise, held);
                TermShape::Lambda(name, body)
            }
            (Rule::Reductio, &[premise], _) => {
                let denial =
                    formulas.find_negation(principal).map_or(principal, |(denial, _)| denial);
                let (name, body) = self.assuming(denial, premise, held);
                TermShape::Reductio(name, body)
            }
            // The focus ends on a formula such as `b ∘ c`, which becomes a hypothesis.
            (Rule::Release, &[premise], Some(of)) => {
                // A formula that the next step takes apart needs no name.
                let takes_apart = matches!(
                    self.proof[premise].rule,
                    Rule::FusionLeft | Rule::TruthLeft | Rule::OrLeft | Rule::ZeroLeft
                );
                if takes_apart && self.proof.principal(premise, formulas) == principal {
                    self.out.anchors[origin] = origin + 1;
                    return self.term(premise, held, Some(of));
                }
                let (name, body) = self.assuming(principal, premise, held);
                TermShape::Let { names: vec![name], of, body }
            }
            (Rule::Cut, &[lemma, premise], _) => {
                let of = self.left_premise(lemma, &mut held);
                let (name, body) = self.assuming(principal, premise, held);
                TermShape::Let { names: vec![name], of, body }
            }
            // In this arm and the next two, `released` is the term that a release has just handed
            // on without a name. Failing that, the formula is a hypothesis in `held`.
            (Rule::FusionLeft | Rule::TruthLeft | Rule::Weaken, &[premise], released) => {
                let of = released.unwrap_or_else(|| self.take(&mut held, principal, origin));
                if let Formula::Fusion(..) = formulas[principal] {
                    let names: Vec<_> = parts.iter().map(|&part| self.out.variable(part)).collect();
                    held.extend(parts.iter().copied().zip(names.iter().copied()));
                    TermShape::Let { names, of, body: self.term(premise, held, None) }
                } else {
                    // A `t`, or a `!` hypothesis that is weakened away, has no parts to name.
                    TermShape::Discard(of, self.term(premise, held, None))
                }
            }
            (Rule::OrLeft, &[left, right], released) => {
                let of = released.unwrap_or_else(|| self.take(&mut held, principal, origin));
                TermShape::Cases {
                    of,
                    cases: [
                        self.assuming(parts[0], left, held.clone()),
                        self.assuming(parts[1], right, held),
                    ],
                }
            }
            (Rule::ZeroLeft, [], released) => {
                let zero = released.unwrap_or_else(|| self.take(&mut held, principal, origin));
                TermShape::Abort(self.all_used(Some(zero), &held, origin))
            }
            (Rule::FusionRight, &[left, right], _) => {
                let first = self.left_premise(left, &mut held);
                TermShape::Pair(first, self.term(right, held, None))
            }
            (Rule::AndRight, &[left, right], _) => {
                TermShape::Both(self.term(left, held.clone(), None), self.term(right, held, None))
            }
            (Rule::OrRight, &[premise], _) => {
                let is_left = self.proof[premise].conclusion.goal == parts[0];
                let side = if is_left { LEFT } else { RIGHT };
                TermShape::Inject(side, self.term(premise, held, None))
            }
            // Distribution has no single term. It is spelled out in those for ∧ and ∨.
            (Rule::DistLeft, &[left, right], _) => {
                self.spread(id, principal, [left, right], held, origin)
            }
            (Rule::DistRight, &[left, right], _) => {
                let halves = [self.term(left, held.clone(), None), self.term(right, held, None)];
                return self.lattice(origin).gather(principal, halves);
            }
            (Rule::Promote, &[premise], _) => TermShape::Promote(self.term(premise, held, None)),
            (Rule::TruthRight, ..) => TermShape::Unit,
            (Rule::TopRight, ..) => TermShape::Absorb(self.all_used(None, &held, origin)),
            // What is left is an open goal, which becomes a hole that has to use all that is at
            // hand.
            _ => TermShape::Hole(self.all_used(focus, &held, origin)),
        };
        self.out.add(shape, step.conclusion.goal, origin)
    }

    /// The term for a `distL` step, which takes cases on a disjunction inside the hypothesis
    /// `whole`.
    fn spread(
        &mut self,
        step: StepId,
        whole: FormulaId,
        premises: [StepId; 2],
        mut held: Environment,
        origin: usize,
    ) -> TermShape {
        // Each premise has its case where the conclusion has `whole`.
        let rest = self.proof[step].conclusion.context.without(whole);
        let cases = premises.map(|premise| {
            self.proof[premise].conclusion.context.minus(&rest).iter().next().unwrap_or(whole)
        });
        let sides = self.sides(whole, cases[LEFT]);
        let (_, hypothesis) = split_off(&mut held, &Context::from_iter([whole]))[0];
        // `of` is the disjunction that distribution makes of the hypothesis.
        let (of, disjuncts) = self.lattice(origin).split(hypothesis, &sides);
        let cases = [LEFT, RIGHT].map(|side| {
            if sides == [RIGHT] {
                // The hypothesis has the form `X ∧ (A ∨ B)`, which is the very one that
                // distribution takes, so its disjuncts are the cases.
                return self.assuming(cases[side], premises[side], held.clone());
            }
            // Otherwise the disjunct is a conjunction from which the case has to be rebuilt, and a
            // `let` names the result for the premise.
            let pair = self.out.variable(disjuncts[side]);
            let rebuilt = self.lattice(origin).rebuild(pair, &sides);
            let (name, body) = self.assuming(cases[side], premises[side], held.clone());
            let goal = self.out.terms[body].formula;
            let named = TermShape::Let { names: vec![name], of: rebuilt, body };
            (pair, self.out.add(named, goal, origin))
        });
        TermShape::Cases { of, cases }
    }

    /// The left and right turns that lead from the conjunction `whole` down to the `A ∨ B` inside
    /// it. `case` is `whole` with `A` in that place.
    fn sides(&self, whole: FormulaId, mut case: FormulaId) -> Vec<usize> {
        let formulas = self.problem.formulas();
        let mut conjunctions = formulas.spread_part(whole, case);
        // The last formula on the way is the disjunction itself.
        conjunctions.pop();
        let mut sides = Vec::new();
        for outer in conjunctions {
            // The disjunction lies on the side where the case differs from the whole.
            let is_left_same = formulas[outer].parts().next() == formulas[case].parts().next();
            let side = if is_left_same { RIGHT } else { LEFT };
            case = formulas[case].parts().nth(side).unwrap_or(case);
            sides.push(side);
        }
        sides
    }

    /// Returns a builder of terms for ∧ and ∨, which gives them all this origin.
    fn lattice(&mut self, origin: usize) -> LatticeTerms<'_> {
        LatticeTerms { terms: &mut self.out, origin }
    }

    /// A new variable for a formula that a premise assumes, and the term for that premise.
    fn assuming(
        &mut self,
        formula: FormulaId,
        premise: StepId,
        mut held: Environment,
    ) -> (Variable, TermId) {
        let name = self.out.variable(formula);
        held.push((formula, name));
        (name, self.term(premise, held, None))
    }

    /// The term for the left premise of a split, whose hypotheses are taken out of `held`.
    fn left_premise(&mut self, premise: StepId, held: &mut Environment) -> TermId {
        let of_premise = split_off(held, &self.proof[premise].conclusion.context);
        self.term(premise, of_premise, None)
    }

    /// Takes the oldest copy of a hypothesis out of `held`, and returns its variable as a term.
    fn take(&mut self, held: &mut Environment, formula: FormulaId, origin: usize) -> TermId {
        let taken = split_off(held, &[formula].into_iter().collect());
        self.out.mention(taken.first().map_or(Variable::default(), |&(_, name)| name), origin)
    }

    /// The terms that a leaf uses up: `first`, and then the variable of every hypothesis.
    fn all_used(
        &mut self,
        first: Option<TermId>,
        held: &Environment,
        origin: usize,
    ) -> Vec<TermId> {
        first
            .into_iter()
            .chain(held.iter().map(|&(_, name)| self.out.mention(name, origin)))
            .collect()
    }
}

/// Takes one entry out of `held` for each copy in `context`, the oldest first, and returns those.
fn split_off(held: &mut Environment, context: &Context) -> Environment {
    let mut wanted: Vec<_> = context.counts().collect();
    let is_wanted = |&mut (formula, _): &mut (FormulaId, Variable)| {
        let Ok(place) = wanted.binary_search_by_key(&formula, |&(wanted, _)| wanted) else {
            return false;
        };
        let (_, copies) = &mut wanted[place];
        if *copies == 0 {
            return false;
        }
        *copies -= 1;
        true
    };
    held.extract_if(.., is_wanted).collect()
}

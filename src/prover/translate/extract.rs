//! Reads the λ-term off a focused derivation.

use super::{Refused, TermId, TermShape, Terms, Variable};
use crate::kernel::{Calculus, Context, Derivation, Rule, StepId};
use crate::support::stack::grow;
use crate::syntax::{Formula, FormulaId, Problem};

/// Which variable each copy of a hypothesis stands for.
type Environment = Vec<(FormulaId, Variable)>;

impl Terms {
    const MOST_STEPS: u128 = 12_000;

    /// In the term of a near miss, the variable of an idle hypothesis does not occur.
    pub fn new(problem: &Problem, proof: &Derivation) -> Result<Self, Refused> {
        let refuse = |cause: &str| Err(Refused(cause.into()));
        if proof.calculus == Calculus::Gentzen {
            return refuse(
                "this view is made from a focused proof; turn the LR→ proof into one first",
            );
        }
        if proof.length() > Self::MOST_STEPS {
            return refuse(
                "this view cannot share subproofs, and written out the proof passes its limit of 12,000 steps",
            );
        }
        let mut extractor = Extractor { problem, proof, out: Self::empty(problem) };
        let given = &problem.sequent().hypotheses[..proof.conclusion().context.len()];
        let environment = given.iter().map(|&held| (held, extractor.out.variable(held))).collect();
        let root = extractor.term(proof.root, environment, None);
        Ok(Self { root, given: given.len(), ..extractor.out })
    }
}

struct Extractor<'a> {
    problem: &'a Problem,
    proof: &'a Derivation,
    out: Terms,
}

impl Extractor<'_> {
    /// `focus` is the term for the formula in focus, if the step has one, or for what was just released.
    fn term(&mut self, step: StepId, environment: Environment, focus: Option<TermId>) -> TermId {
        grow(|| self.step(step, environment, focus))
    }

    fn step(&mut self, id: StepId, mut held: Environment, focus: Option<TermId>) -> TermId {
        let formulas = self.problem.formulas();
        let step = &self.proof[id];
        let origin = self.out.anchors.len();
        let principal = self.proof.principal(id, formulas);
        let parts: Vec<_> = formulas[principal].parts().collect();
        self.out.anchors.push(origin);
        let shape = match (step.rule, &step.premises[..], focus) {
            (Rule::Atomic, [], Some(focus)) => {
                self.out.anchors[origin] = self.out.terms[focus].origin;
                return focus;
            }
            (Rule::Contract | Rule::Idle, &[premise], _) => {
                let copy = held.iter().rposition(|&(formula, _)| formula == principal).unwrap_or(0);
                if step.rule == Rule::Idle {
                    held.remove(copy);
                } else {
                    held.push(held[copy]);
                }
                let term = self.term(premise, held, None);
                self.out.anchors[origin] = self.out.anchors[origin + 1];
                return term;
            }
            (Rule::Focus | Rule::Derelict, &[premise], _) => {
                let mut head = self.take(&mut held, principal, origin);
                if step.rule == Rule::Derelict {
                    head = self.out.add(TermShape::Derelict(head), parts[0], origin);
                }
                return self.term(premise, held, Some(head));
            }
            (Rule::ImpLeft, &[left, right], Some(function)) => {
                let argument = self.left_premise(left, &mut held);
                let applied = self.out.add(TermShape::Apply(function, argument), parts[1], origin);
                return self.term(right, held, Some(applied));
            }
            (Rule::AndLeft, &[premise], Some(both)) => {
                let side = usize::from(self.proof[premise].conclusion.focus != Some(parts[0]));
                let conjunct = self.project(side, both, origin);
                return self.term(premise, held, Some(conjunct));
            }
            (Rule::ImpRight, &[premise], _) => {
                let (name, body) = self.assuming(parts[0], premise, held);
                TermShape::Lambda(name, body)
            }
            (Rule::Reductio, &[premise], _) => {
                let denial =
                    formulas.find_negation(principal).map_or(principal, |(denial, _)| denial);
                let (name, body) = self.assuming(denial, premise, held);
                TermShape::Reductio(name, body)
            }
            (Rule::Release, &[premise], Some(of)) => {
                let opens = matches!(
                    self.proof[premise].rule,
                    Rule::FusionLeft | Rule::TruthLeft | Rule::OrLeft | Rule::ZeroLeft
                );
                if opens && self.proof.principal(premise, formulas) == principal {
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
            (Rule::FusionLeft | Rule::TruthLeft | Rule::Weaken, &[premise], released) => {
                let of = released.unwrap_or_else(|| self.take(&mut held, principal, origin));
                if let Formula::Fusion(..) = formulas[principal] {
                    let names: Vec<_> = parts.iter().map(|&part| self.out.variable(part)).collect();
                    held.extend(parts.iter().copied().zip(names.iter().copied()));
                    TermShape::Let { names, of, body: self.term(premise, held, None) }
                } else {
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
                TermShape::Abort(self.all(Some(zero), &held, origin))
            }
            (Rule::FusionRight, &[left, right], _) => {
                let first = self.left_premise(left, &mut held);
                TermShape::Pair(first, self.term(right, held, None))
            }
            (Rule::AndRight, &[left, right], _) => {
                TermShape::Both(self.term(left, held.clone(), None), self.term(right, held, None))
            }
            (Rule::OrRight, &[premise], _) => {
                let side = usize::from(self.proof[premise].conclusion.goal != parts[0]);
                TermShape::Inject(side, self.term(premise, held, None))
            }
            (Rule::DistLeft, &[left, right], _) => {
                self.spread(id, principal, [left, right], held, origin)
            }
            (Rule::DistRight, &[left, right], _) => {
                let halves = [self.term(left, held.clone(), None), self.term(right, held, None)];
                return self.gather(principal, halves, origin);
            }
            (Rule::Promote, &[premise], _) => TermShape::Promote(self.term(premise, held, None)),
            (Rule::TruthRight, ..) => TermShape::Unit,
            (Rule::TopRight, ..) => TermShape::Absorb(self.all(None, &held, origin)),
            _ => TermShape::Hole(self.all(focus, &held, origin)),
        };
        self.out.add(shape, step.conclusion.goal, origin)
    }

    /// `dist-left`, by Anderson and Belnap's `dist`, which wants the disjunction as the right conjunct.
    fn spread(
        &mut self,
        step: StepId,
        whole: FormulaId,
        premises: [StepId; 2],
        mut held: Environment,
        origin: usize,
    ) -> TermShape {
        let rest = self.proof[step].conclusion.context.without(whole);
        let cases = premises.map(|premise| {
            self.proof[premise].conclusion.context.minus(&rest).iter().next().unwrap_or(whole)
        });
        let way = self.problem.formulas().spread_part(whole, cases[0]);
        let sides = self.sides(&way, cases[0]);
        let name = split_off(&mut held, &[whole].into_iter().collect())[0].1;
        let [mut source, mut inner] = [(); 2].map(|()| self.out.mention(name, origin));
        if sides != [1] {
            inner = sides.iter().fold(inner, |term, &side| self.project(side, term, origin));
            let beside = if sides == [0] { self.project(1, source, origin) } else { source };
            source = self.both(beside, inner, origin);
        }
        let (of, kinds) = self.distribute(source, origin);
        let cases = [0, 1].map(|side| {
            if sides == [1] {
                return self.assuming(cases[side], premises[side], held.clone());
            }
            let pair = self.out.variable(kinds[side]);
            let rebuilt = self.rebuild(pair, &sides, origin);
            let (name, body) = self.assuming(cases[side], premises[side], held.clone());
            let goal = self.out.terms[body].formula;
            (
                pair,
                self.out.add(TermShape::Let { names: vec![name], of: rebuilt, body }, goal, origin),
            )
        });
        TermShape::Cases { of, cases }
    }

    /// `K[A]`, from a variable for `K[A ∨ B] ∧ A`; or, if K is `_ ∧ X`, from one for `X ∧ A`.
    fn rebuild(&mut self, pair: Variable, sides: &[usize], origin: usize) -> TermId {
        let half = |this: &mut Self, side| {
            let pair = this.out.mention(pair, origin);
            this.project(side, pair, origin)
        };
        let mut built = half(self, 1);
        for (depth, &side) in sides.iter().enumerate().rev() {
            let mut other = half(self, 0);
            if sides != [0] {
                other = sides[..depth]
                    .iter()
                    .chain([&(1 - side)])
                    .fold(other, |term, &side| self.project(side, term, origin));
            }
            built = if side == 0 {
                self.both(built, other, origin)
            } else {
                self.both(other, built, origin)
            };
        }
        built
    }

    /// `dist-right`: `K[A ∧ B]` from terms for `K[A]` and `K[B]`, by two uses of `dist` for each disjunction.
    fn gather(&mut self, whole: FormulaId, [one, other]: [TermId; 2], origin: usize) -> TermId {
        let Formula::Or(left, right) = self.out.problem.formulas()[whole] else {
            return self.both(one, other, origin);
        };
        let side = usize::from(
            self.out.problem.formulas()[self.out.terms[one].formula].parts().next() == Some(left),
        );
        // In the case that is no part of the conjunction, the right half of the pair is a side of the goal.
        let by_cases =
            |this: &mut Self, source, go_on: &dyn Fn(&mut Self, [TermId; 2]) -> TermId| {
                let (of, kinds) = this.distribute(source, origin);
                let cases = [0, 1].map(|case| {
                    let pair = this.out.variable(kinds[case]);
                    let [second, first] = [1, 0].map(|half| {
                        let pair = this.out.mention(pair, origin);
                        this.project(half, pair, origin)
                    });
                    let body = if case == side {
                        go_on(this, [second, first])
                    } else {
                        this.out.add(TermShape::Inject(case, second), whole, origin)
                    };
                    (pair, body)
                });
                this.out.add(TermShape::Cases { of, cases }, whole, origin)
            };
        let source = self.both(one, other, origin);
        by_cases(self, source, &|this, [inner_other, one]| {
            let source = this.both(inner_other, one, origin);
            by_cases(this, source, &|this, halves| {
                let inner = grow(|| this.gather([left, right][side], halves, origin));
                this.out.add(TermShape::Inject(side, inner), whole, origin)
            })
        })
    }

    /// The side taken at each step of a way down to the part that differs in `case`.
    fn sides(&self, way: &[FormulaId], mut case: FormulaId) -> Vec<usize> {
        let formulas = self.problem.formulas();
        let side = |&outer: &FormulaId| {
            let side = usize::from(formulas[outer].parts().next() == formulas[case].parts().next());
            case = formulas[case].parts().nth(side).unwrap_or(case);
            side
        };
        way[..way.len() - 1].iter().map(side).collect()
    }

    /// Also returns the two disjuncts of the result.
    fn distribute(&mut self, source: TermId, origin: usize) -> (TermId, [FormulaId; 2]) {
        let [beside, either] = self.halves(self.out.terms[source].formula);
        let kinds = self.halves(either).map(|case| self.out.intern(Formula::And(beside, case)));
        let formula = self.out.intern(Formula::Or(kinds[0], kinds[1]));
        (self.out.add(TermShape::Distribute(source), formula, origin), kinds)
    }

    fn both(&mut self, left: TermId, right: TermId, origin: usize) -> TermId {
        let formula = self
            .out
            .intern(Formula::And(self.out.terms[left].formula, self.out.terms[right].formula));
        self.out.add(TermShape::Both(left, right), formula, origin)
    }

    fn project(&mut self, side: usize, of: TermId, origin: usize) -> TermId {
        self.out.add(
            TermShape::Project(side, of),
            self.halves(self.out.terms[of].formula)[side],
            origin,
        )
    }

    fn halves(&self, formula: FormulaId) -> [FormulaId; 2] {
        let mut parts = self.out.problem.formulas()[formula].parts();
        [(); 2].map(|()| parts.next().unwrap_or(formula))
    }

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

    /// The term for the left premise of a split, which takes its share out of `held`.
    fn left_premise(&mut self, premise: StepId, held: &mut Environment) -> TermId {
        let share = split_off(held, &self.proof[premise].conclusion.context);
        self.term(premise, share, None)
    }

    /// Uses up the oldest copy of a hypothesis.
    fn take(&mut self, held: &mut Environment, formula: FormulaId, origin: usize) -> TermId {
        let taken = split_off(held, &[formula].into_iter().collect());
        self.out.mention(taken.first().map_or(Variable::default(), |&(_, name)| name), origin)
    }

    fn all(&mut self, first: Option<TermId>, held: &Environment, origin: usize) -> Vec<TermId> {
        first
            .into_iter()
            .chain(held.iter().map(|&(_, name)| self.out.mention(name, origin)))
            .collect()
    }
}

/// Takes out one entry for each copy in `context`.
fn split_off(held: &mut Environment, context: &Context) -> Environment {
    let mut wanted: Vec<_> = context.counts().collect();
    let is_wanted = |&mut (formula, _): &mut (FormulaId, Variable)| {
        let place = wanted.binary_search_by_key(&formula, |&(wanted, _)| wanted).ok();
        place.filter(|&place| wanted[place].1 > 0).map(|place| wanted[place].1 -= 1).is_some()
    };
    held.extract_if(.., is_wanted).collect()
}

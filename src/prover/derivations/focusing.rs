//! Turns a proof in LR→ with cut into one in FR→, by identity expansion and the admissibility of mix.
//!
//! This follows the paper's appendix, and searches for nothing. The appendix contracts under a focus, which
//! FR→ forbids; here the extra copies are carried down to the focus step, and contracted there.

use crate::kernel::{Calculus, Context, Derivation, Judgement, Proof, Rule, Step, StepId};
use crate::support::budget::{Budget, Stop};
use crate::support::stack::grow;
use crate::syntax::{Formula, FormulaId, Formulas, Problem};

/// The focused form of a finished LR→ proof, checked.
pub fn focused(proof: &Proof, problem: &Problem, budget: &Budget) -> Result<Proof, Stop> {
    let mut builder = Builder {
        formulas: problem.formulas(),
        out: Derivation::new(Calculus::Focused),
        budget,
        bytes: 0,
    };
    let mut done: Vec<StepId> = Vec::with_capacity(proof.steps.len());
    for id in proof.ids() {
        let Step { rule, conclusion, premises } = &proof[id];
        let principal = proof.principal(id, problem.formulas());
        let premises: Vec<_> = premises.iter().map(|&premise| done[premise]).collect();
        done.push(match (rule, &premises[..]) {
            (Rule::Identity, []) => builder.identity(principal)?,
            (Rule::ImpRight, &[premise]) => {
                builder.push(Rule::ImpRight, conclusion.clone(), &[premise])?
            }
            (Rule::Contract, &[premise]) => builder.contract_to(premise, &conclusion.context)?,
            (Rule::Cut, &[lemma, user]) => builder.mix(lemma, user, 1, Copies::InContext)?,
            (Rule::ImpLeft, &[argument, user]) => {
                let result = builder.apply(principal, argument)?;
                builder.mix(result, user, 1, Copies::InContext)?
            }
            _ => return Err(Stop::Refused),
        });
    }
    let derivation = Derivation { root: done[proof.root], ..builder.out }.tidied();
    Ok(Proof::check(derivation, proof.conclusion(), problem, budget)?)
}

struct Builder<'a> {
    formulas: &'a Formulas,
    out: Derivation,
    budget: &'a Budget,
    bytes: usize,
}

impl Builder<'_> {
    /// `A ⊩ A`.
    fn identity(&mut self, formula: FormulaId) -> Result<StepId, Stop> {
        let spine = grow(|| self.focused_identity(formula))?;
        self.abstract_over(spine, formula)
    }

    /// `A₁, …, Aₙ, [A] ⊩ a`, where `A` is `A₁ → … → Aₙ → a`.
    fn focused_identity(&mut self, formula: FormulaId) -> Result<StepId, Stop> {
        let Formula::Implies(antecedent, rest) = self.formulas[formula] else {
            return self.push(
                Rule::Atomic,
                Judgement::focused(Context::default(), formula, formula),
                &[],
            );
        };
        let argument = self.identity(antecedent)?;
        let spine = grow(|| self.focused_identity(rest))?;
        self.imp_left(formula, argument, spine)
    }

    /// `Γ, A → B ⊩ B`, from `Γ ⊩ A`.
    fn apply(&mut self, implication: FormulaId, argument: StepId) -> Result<StepId, Stop> {
        let Formula::Implies(_, consequent) = self.formulas[implication] else {
            return Err(Stop::Refused);
        };
        let spine = self.focused_identity(consequent)?;
        let spine = self.imp_left(implication, argument, spine)?;
        self.abstract_over(spine, consequent)
    }

    /// Ends a focus, and moves the antecedents of `goal` back into it.
    fn abstract_over(&mut self, spine: StepId, goal: FormulaId) -> Result<StepId, Stop> {
        let suffixes =
            std::iter::successors(Some(goal), |&suffix| self.formulas[suffix].parts().nth(1));
        let implications: Vec<_> =
            suffixes.filter(|&suffix| self.formulas[suffix].is_implication()).collect();
        let focus = self.focus(spine)?;
        implications
            .into_iter()
            .try_rfold(focus, |step, implication| self.imp_right(implication, step))
    }

    /// From `Γ ⊩ A` and `δ, Aⁿ ⊩ C`, makes `Γ, δ ⊩ C`.
    /// A result that still has a focus may hold several copies of `Γ`.
    fn mix(
        &mut self,
        lemma: StepId,
        user: StepId,
        copies: usize,
        which: Copies,
    ) -> Result<StepId, Stop> {
        if copies == 0 && which == Copies::InContext {
            return Ok(user);
        }
        let mixed = grow(|| self.mix_last_rule(lemma, user, copies, which))?;
        if self.at(mixed).focus.is_some() {
            return Ok(mixed);
        }
        let cut: Context = std::iter::repeat_n(self.at(lemma).goal, copies).collect();
        self.contract_to(mixed, &self.at(user).context.minus(&cut).plus(&self.at(lemma).context))
    }

    fn mix_last_rule(
        &mut self,
        lemma: StepId,
        user: StepId,
        copies: usize,
        which: Copies,
    ) -> Result<StepId, Stop> {
        let cut = self.at(lemma).goal;
        let principal = self.out.principal(user, self.formulas);
        // Where the context has copies of A that stay, the rule may as well be about one of those.
        let is_cut = principal == cut && self.at(user).context.count(cut) == copies;
        match (self.out[user].rule, &self.out[user].premises.clone()[..]) {
            (Rule::Atomic, []) => Ok(lemma),
            (Rule::ImpRight, &[premise]) => {
                let premise = self.mix(lemma, premise, copies, Copies::InContext)?;
                self.imp_right(principal, premise)
            }
            (Rule::Contract, &[premise]) => {
                self.mix(lemma, premise, copies + usize::from(is_cut), Copies::InContext)
            }
            (Rule::Focus, &[premise]) if is_cut => {
                self.mix(lemma, premise, copies - 1, Copies::AndTheFocus)
            }
            (Rule::Focus, &[premise]) => {
                let spine = self.mix(lemma, premise, copies, Copies::InContext)?;
                self.focus(spine)
            }
            (Rule::ImpLeft, &[argument, spine]) => {
                let leftward = copies.min(self.at(argument).context.count(cut));
                let argument = self.mix(lemma, argument, leftward, Copies::InContext)?;
                let spine = self.mix(lemma, spine, copies - leftward, Copies::InContext)?;
                if which == Copies::InContext {
                    return self.imp_left(principal, argument, spine);
                }
                // The principal case: two mixes on smaller formulas. The lemma can only end in →R.
                let body = self.mix(self.out[lemma].premises[0], spine, 0, Copies::AndTheFocus)?;
                self.mix(argument, body, 1, Copies::InContext)
            }
            _ => Err(Stop::Refused),
        }
    }

    /// Contracts the surplus copies, above the `→R` steps that end the proof.
    fn contract_to(&mut self, mut step: StepId, context: &Context) -> Result<StepId, Stop> {
        let surplus = self.at(step).context.minus(context);
        let mut implications = Vec::new();
        while self.out[step].rule == Rule::ImpRight && !surplus.is_empty() {
            implications.push(self.at(step).goal);
            step = self.out[step].premises[0];
        }
        for copy in surplus.iter() {
            step = self.push(
                Rule::Contract,
                self.at(step).under(self.at(step).context.without(copy)),
                &[step],
            )?;
        }
        implications
            .into_iter()
            .try_rfold(step, |step, implication| self.imp_right(implication, step))
    }

    fn focus(&mut self, spine: StepId) -> Result<StepId, Stop> {
        self.push(
            Rule::Focus,
            Judgement::new(self.at(spine).hypotheses(), self.at(spine).goal),
            &[spine],
        )
    }

    fn imp_right(&mut self, implication: FormulaId, premise: StepId) -> Result<StepId, Stop> {
        let discharged = self.formulas.antecedents(implication).take(1).collect();
        self.push(
            Rule::ImpRight,
            Judgement::new(self.at(premise).context.minus(&discharged), implication),
            &[premise],
        )
    }

    fn imp_left(
        &mut self,
        implication: FormulaId,
        argument: StepId,
        spine: StepId,
    ) -> Result<StepId, Stop> {
        let context = self.at(argument).context.plus(&self.at(spine).context);
        self.push(
            Rule::ImpLeft,
            Judgement::focused(context, implication, self.at(spine).goal),
            &[argument, spine],
        )
    }

    fn at(&self, step: StepId) -> &Judgement {
        &self.out[step].conclusion
    }

    fn push(
        &mut self,
        rule: Rule,
        conclusion: Judgement,
        premises: &[StepId],
    ) -> Result<StepId, Stop> {
        self.bytes += 3 * size_of::<Step>() + conclusion.context.bytes();
        self.budget.afford(self.bytes)?;
        Ok(self.out.push(rule, conclusion, premises))
    }
}

/// The copies of a formula that a mix takes away.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Copies {
    InContext,
    AndTheFocus,
}

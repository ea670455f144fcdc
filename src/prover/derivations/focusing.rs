//! Turns a proof in LR→ with cut into one in FR→. This follows the paper's appendix, and searches
//! for nothing.
//!
//! The steps are translated from the leaves down. Two constructions do the work:
//!
//! - *Identity expansion* proves `A ⊩ A`, for which FR→ has an axiom only if `A` is an atom.
//! - *Mix* is a cut on several copies of a formula at once. It has a *lemma* `Γ ⊩ A` and a *user*
//!   `Δ, A, …, A ⊩ C`. It goes up through the user to each place where one of the copies comes into
//!   focus, and there it falls into mixes on the parts of `A`.
//!
//! A *spine* is a derivation whose conclusion has a focus: a chain of `→L` steps up to `atomic`.
//!
//! For example, the axiom `a → b ⊢ a → b` expands to this, in which line 4 ends a spine:
//!
//! ```text
//! 1  [a] ⊩ a           atomic
//! 2  a ⊩ a             focus 1
//! 3  [b] ⊩ b           atomic
//! 4  a, [a → b] ⊩ b    →L 2, 3
//! 5  a, a → b ⊩ b      focus 4
//! 6  a → b ⊩ a → b     →R 5
//! ```
//!
//! To mix a lemma `Γ ⊩ a` into line 5 is to put the lemma in place of line 2, and `Γ` in place of
//! the hypothesis `a` in lines 4 and 5.
//!
//! The appendix contracts under a focus, which FR→ forbids. Here the extra copies are carried down
//! to the focus step, and contracted there.

use crate::kernel::{Calculus, Context, Derivation, Judgement, Proof, Rule, Step, StepId};
use crate::support::budget::{Budget, Stop};
use crate::support::stack::grow;
use crate::syntax::{Formula, FormulaId, Formulas, Problem};

/// The checked focused form of a finished LR→ proof.
pub fn focused(proof: &Proof, problem: &Problem, budget: &Budget) -> Result<Proof, Stop> {
    let mut builder = FocusedBuilder {
        formulas: problem.formulas(),
        out: Derivation::new(Calculus::Focused),
        budget,
        bytes: 0,
    };
    // For each step of the proof, this has the focused step with the same conclusion.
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
            // A cut is a mix on one copy.
            (Rule::Cut, &[lemma, user]) => builder.mix(lemma, user, 1, Copies::InContext)?,
            (Rule::ImpLeft, &[argument, user]) => {
                // `→L` is a cut of `Γ, A → B ⊩ B` against the premise that assumes `B`.
                let result = builder.apply(principal, argument)?;
                builder.mix(result, user, 1, Copies::InContext)?
            }
            _ => return Err(Stop::Refused),
        });
    }
    let derivation = Derivation { root: done[proof.root], ..builder.out }.tidied();
    Ok(Proof::check(derivation, proof.conclusion(), problem, budget)?)
}

/// Builds the focused derivation. Its methods add steps, and return the lowest of them.
struct FocusedBuilder<'a> {
    formulas: &'a Formulas,
    out: Derivation,
    budget: &'a Budget,
    /// An estimate of the memory that `out` takes.
    bytes: usize,
}

impl FocusedBuilder<'_> {
    /// Proves `A ⊩ A`.
    fn identity(&mut self, formula: FormulaId) -> Result<StepId, Stop> {
        let spine = grow(|| self.focused_identity(formula))?;
        self.abstract_over(spine, formula)
    }

    /// Proves `A₁, …, Aₙ, [A] ⊩ a`, where `A` is `A₁ → … → Aₙ → a`.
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

    /// Proves `Γ, A → B ⊩ B`, given an argument that proves `Γ ⊩ A`.
    fn apply(&mut self, implication: FormulaId, argument: StepId) -> Result<StepId, Stop> {
        let Formula::Implies(_, consequent) = self.formulas[implication] else {
            return Err(Stop::Refused);
        };
        let spine = self.focused_identity(consequent)?;
        let spine = self.imp_left(implication, argument, spine)?;
        self.abstract_over(spine, consequent)
    }

    /// From a spine for `Γ, B₁, …, Bₙ, [A] ⊩ b`, proves `Γ, A ⊩ goal`, where `goal` is
    /// `B₁ → … → Bₙ → b`.
    fn abstract_over(&mut self, spine: StepId, goal: FormulaId) -> Result<StepId, Stop> {
        // The suffixes are the goal, its consequent, the consequent of that, and so on.
        let suffixes =
            std::iter::successors(Some(goal), |&suffix| self.formulas[suffix].parts().nth(1));
        let implications: Vec<_> =
            suffixes.filter(|&suffix| self.formulas[suffix].is_implication()).collect();
        let focus = self.focus(spine)?;
        self.introduce_all(&implications, focus)
    }

    /// Adds an `→R` below the step for each of the implications, which are listed outermost first.
    fn introduce_all(
        &mut self,
        implications: &[FormulaId],
        mut step: StepId,
    ) -> Result<StepId, Stop> {
        for &implication in implications.iter().rev() {
            step = self.imp_right(implication, step)?;
        }
        Ok(step)
    }

    /// From a lemma `Γ ⊩ A` and a user `Δ, Aⁿ ⊩ C`, proves `Γ, Δ ⊩ C`. `copies` is n, which counts
    /// only copies in the context. A result that still has a focus may hold several copies of `Γ`.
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
        if self.conclusion(mixed).focus.is_some() {
            return Ok(mixed);
        }
        // With no focus, the extra copies of Γ can be contracted, which leaves just `Γ, Δ`.
        let taken_away: Context =
            std::iter::repeat_n(self.conclusion(lemma).goal, copies).collect();
        let wanted =
            self.conclusion(user).context.minus(&taken_away).plus(&self.conclusion(lemma).context);
        self.contract_to(mixed, &wanted)
    }

    /// Moves a mix up past the last rule of the user. The result may hold several copies of the
    /// lemma's hypotheses.
    fn mix_last_rule(
        &mut self,
        lemma: StepId,
        user: StepId,
        copies: usize,
        which: Copies,
    ) -> Result<StepId, Stop> {
        // `cut` is the mixed formula A, and `principal` is the one that the user's last rule is
        // about.
        let cut = self.conclusion(lemma).goal;
        let principal = self.out.principal(user, self.formulas);
        // This says whether the last rule works on a copy of A that the mix takes away. If the
        // context has other copies that stay, the rule is taken to work on a copy that stays.
        let is_cut = principal == cut && self.conclusion(user).context.count(cut) == copies;
        match (self.out[user].rule, &self.out[user].premises.clone()[..]) {
            // The user is `[a] ⊩ a`, so the lemma proves `a` itself.
            (Rule::Atomic, []) => Ok(lemma),
            (Rule::ImpRight, &[premise]) => {
                let premise = self.mix(lemma, premise, copies, Copies::InContext)?;
                self.imp_right(principal, premise)
            }
            (Rule::Contract, &[premise]) => {
                // Above a contraction of A there is one more copy to take away.
                let copies_above = if is_cut { copies + 1 } else { copies };
                self.mix(lemma, premise, copies_above, Copies::InContext)
            }
            // One copy moves from the context into the focus, and is taken away there.
            (Rule::Focus, &[premise]) if is_cut => {
                self.mix(lemma, premise, copies - 1, Copies::AndTheFocus)
            }
            (Rule::Focus, &[premise]) => {
                let spine = self.mix(lemma, premise, copies, Copies::InContext)?;
                self.focus(spine)
            }
            (Rule::ImpLeft, &[argument, spine]) => {
                // The copies are shared out between the premises, and the left one takes all it
                // has.
                let leftward = copies.min(self.conclusion(argument).context.count(cut));
                let argument = self.mix(lemma, argument, leftward, Copies::InContext)?;
                let spine = self.mix(lemma, spine, copies - leftward, Copies::InContext)?;
                if which == Copies::InContext {
                    return self.imp_left(principal, argument, spine);
                }
                // The focus is the mixed formula `B → C`, so the lemma can only end in →R. Mix its
                // premise into the spine on `C`, and then the argument into that on `B`.
                let lemma_body = self.out[lemma].premises[0];
                // The first mix takes the focus and no copy in the context. The second takes the
                // one `B` that the lemma's premise has assumed.
                let body = self.mix(lemma_body, spine, 0, Copies::AndTheFocus)?;
                self.mix(argument, body, 1, Copies::InContext)
            }
            _ => Err(Stop::Refused),
        }
    }

    /// Contracts the step's hypotheses down to `context`. FR→ does not contract while the goal is
    /// an implication, so the `→R` steps at the end are taken off first, and put back afterwards.
    fn contract_to(&mut self, mut step: StepId, context: &Context) -> Result<StepId, Stop> {
        let surplus = self.conclusion(step).context.minus(context);
        let mut implications = Vec::new();
        while self.out[step].rule == Rule::ImpRight && !surplus.is_empty() {
            implications.push(self.conclusion(step).goal);
            step = self.out[step].premises[0];
        }
        for copy in surplus.iter() {
            let above = self.conclusion(step);
            let contracted = above.under(above.context.without(copy));
            step = self.push(Rule::Contract, contracted, &[step])?;
        }
        self.introduce_all(&implications, step)
    }

    /// From `Γ, [A] ⊩ P`, proves `Γ, A ⊩ P`.
    fn focus(&mut self, spine: StepId) -> Result<StepId, Stop> {
        self.push(
            Rule::Focus,
            Judgement::new(self.conclusion(spine).hypotheses(), self.conclusion(spine).goal),
            &[spine],
        )
    }

    /// From `Γ, A ⊩ B`, proves `Γ ⊩ A → B`.
    fn imp_right(&mut self, implication: FormulaId, premise: StepId) -> Result<StepId, Stop> {
        let discharged = self.formulas.antecedents(implication).take(1).collect();
        self.push(
            Rule::ImpRight,
            Judgement::new(self.conclusion(premise).context.minus(&discharged), implication),
            &[premise],
        )
    }

    /// From an argument `Γ ⊩ A` and a spine `Δ, [B] ⊩ P`, proves `Γ, Δ, [A → B] ⊩ P`.
    fn imp_left(
        &mut self,
        implication: FormulaId,
        argument: StepId,
        spine: StepId,
    ) -> Result<StepId, Stop> {
        let context = self.conclusion(argument).context.plus(&self.conclusion(spine).context);
        self.push(
            Rule::ImpLeft,
            Judgement::focused(context, implication, self.conclusion(spine).goal),
            &[argument, spine],
        )
    }

    fn conclusion(&self, step: StepId) -> &Judgement {
        &self.out[step].conclusion
    }

    /// Adds a step, and charges its memory to the budget.
    fn push(
        &mut self,
        rule: Rule,
        conclusion: Judgement,
        premises: &[StepId],
    ) -> Result<StepId, Stop> {
        // Tidying and checking each hold the list of steps a second time.
        self.bytes += 3 * size_of::<Step>() + conclusion.context.bytes();
        self.budget.afford(self.bytes)?;
        Ok(self.out.push(rule, conclusion, premises))
    }
}

/// The copies of a formula that a mix takes away.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Copies {
    /// It takes only copies in the context. A focus stays as it is.
    InContext,
    /// The user's focus is a copy too, and the mix takes it as well.
    AndTheFocus,
}

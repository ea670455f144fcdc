//! The proof checker. Only this file can make a `Proof`.

use std::ops::Deref;

use smallvec::SmallVec;

use super::{Calculus, Context, Derivation, Judgement, Rule};
use crate::budget::{Budget, Meter, Stop};
use crate::syntax::{Formula, FormulaId, Problem};

/// Why a checker did not accept a piece of evidence.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Refusal {
    #[error("{0}")]
    Invalid(String),
    #[error(transparent)]
    Stopped(#[from] Stop),
}

impl From<Refusal> for Stop {
    fn from(refusal: Refusal) -> Self {
        match refusal {
            Refusal::Invalid(_) => Self::Refused,
            Refusal::Stopped(stop) => stop,
        }
    }
}

/// What a derivation whose steps are all correct amounts to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    /// It proves its conclusion.
    Complete,
    /// Some goals are open.
    Unfinished,
    /// It would be a proof if hypotheses could go unused.
    NearMiss,
}

/// A derivation in which every step follows its rule, and every step leads to the root.
#[derive(Clone, Debug)]
pub struct Proof {
    derivation: Derivation,
    standing: Standing,
}

impl Proof {
    /// Checks a derivation of `conclusion` in the logic of `problem`.
    pub fn check(
        derivation: Derivation,
        conclusion: &Judgement,
        problem: &Problem,
        budget: &Budget,
    ) -> Result<Self, Refusal> {
        let mut meter = Meter::new(budget);
        for id in derivation.ids() {
            let step = &derivation[id];
            meter.spend(step.conclusion.context.len() + 8)?;
            let invalid = |cause: String| Err(Refusal::Invalid(format!("step {} {cause}", id.index())));
            if step.premises.iter().any(|&premise| premise >= id) {
                return invalid("has a premise that does not come before it".into());
            }
            let premises: SmallVec<[_; 2]> = derivation.premises(id).collect();
            let follows = match derivation.calculus {
                Calculus::Focused => focused_step(step.rule, &premises, &step.conclusion, problem),
                Calculus::Gentzen => gentzen_step(step.rule, &premises, &step.conclusion, problem),
            };
            if !follows {
                let schema = step.rule.schema(derivation.calculus);
                return invalid(format!("does not follow the rule {}: {schema}", step.rule.label()));
            }
        }
        if derivation.steps.get(derivation.root.index()).is_none_or(|root| root.conclusion != *conclusion) {
            return Err(Refusal::Invalid("the root step does not conclude the sequent".into()));
        }
        let derivation = derivation.tidied();
        let uses = |rule| derivation.steps.iter().any(|step| step.rule == rule);
        let standing = match (uses(Rule::Idle), uses(Rule::Open)) {
            (true, _) => Standing::NearMiss,
            (_, true) => Standing::Unfinished,
            _ => Standing::Complete,
        };
        Ok(Self { derivation, standing })
    }

    pub fn standing(&self) -> Standing {
        self.standing
    }
}

impl Deref for Proof {
    type Target = Derivation;

    fn deref(&self) -> &Derivation {
        &self.derivation
    }
}

/// FR→ and its extensions. Each arm says what the premises must be, given the conclusion.
fn focused_step(rule: Rule, premises: &[&Judgement], conclusion: &Judgement, problem: &Problem) -> bool {
    let formulas = &problem.formulas;
    let Judgement { context, focus, goal } = conclusion;
    // The hypothesis that the conclusion has and a premise lacks.
    let lost = |premise: &Judgement| context.minus(&premise.context).iter().next();
    let plain =
        |premise: &Judgement, context: Context, goal: FormulaId| *premise == Judgement::new(context, goal);
    let shares = |left: &Judgement, right: &Judgement| left.context.plus(&right.context) == *context;

    match (rule, premises, focus.map(|focus| (focus, formulas[focus])), formulas[*goal]) {
        (Rule::Open, [], None, _) => true,
        (Rule::ImpRight, [premise], None, Formula::Implies(a, b)) => plain(premise, context.with(a), b),
        // Every other rule is for a goal that is not an implication.
        (_, _, _, Formula::Implies(..)) => false,
        (Rule::Open, [], Some(_), _) => true,
        (Rule::Atomic, [], Some((a, shape)), _) => a == *goal && shape.is_atomic() && context.is_empty(),
        (Rule::Focus, [premise], None, _) => {
            lost(premise).is_some_and(|a| **premise == Judgement::focused(context.without(a), a, *goal))
        }
        (Rule::Contract, [premise], None, _) => contracts(premise, conclusion),
        (Rule::ImpLeft, [left, right], Some((_, Formula::Implies(a, b))), _) => {
            (left.focus, left.goal) == (None, a)
                && (right.focus, right.goal) == (Some(b), *goal)
                && shares(left, right)
        }
        (Rule::Release, [premise], Some((a, shape)), _) => {
            shape.is_positive() && plain(premise, context.with(a), *goal)
        }
        (Rule::FusionLeft, [premise], None, _) => lost(premise).is_some_and(|fusion| {
            matches!(formulas[fusion], Formula::Fusion(a, b)
                if plain(premise, context.without(fusion).with(a).with(b), *goal))
        }),
        (Rule::FusionRight, [left, right], None, Formula::Fusion(a, b)) => {
            (left.focus, left.goal) == (None, a)
                && (right.focus, right.goal) == (None, b)
                && shares(left, right)
        }
        (Rule::TruthRight, [], None, Formula::Truth) => context.is_empty(),
        (Rule::TruthLeft | Rule::Weaken | Rule::Idle, [premise], None, _) => lost(premise).is_some_and(|a| {
            let droppable = matches!(
                (rule, formulas[a]),
                (Rule::TruthLeft, Formula::Truth) | (Rule::Weaken, Formula::Bang(_)) | (Rule::Idle, _)
            );
            droppable && plain(premise, context.without(a), *goal)
        }),
        (Rule::Derelict, [premise], None, _) => lost(premise).is_some_and(|bang| {
            matches!(formulas[bang], Formula::Bang(a)
                if **premise == Judgement::focused(context.without(bang), a, *goal))
        }),
        (Rule::Promote, [premise], None, Formula::Bang(a)) => {
            context.iter().all(|held| formulas[held].is_bang()) && plain(premise, context.clone(), a)
        }
        (Rule::Reductio, [premise], None, _) if problem.has_reductio() => {
            formulas.find_negation(*goal).is_some_and(|(denial, f)| plain(premise, context.with(denial), f))
        }
        _ => false,
    }
}

/// LR→ with cut.
fn gentzen_step(rule: Rule, premises: &[&Judgement], conclusion: &Judgement, problem: &Problem) -> bool {
    let formulas = &problem.formulas;
    let Judgement { context, focus: None, goal } = conclusion else { return false };
    match (rule, premises, formulas[*goal]) {
        (Rule::Open, [], _) => true,
        (Rule::Identity, [], _) => context.iter().eq([*goal]),
        (Rule::Contract, [premise], _) => contracts(premise, conclusion),
        (Rule::ImpRight, [premise], Formula::Implies(a, b)) => {
            **premise == Judgement::new(context.with(a), b)
        }
        (Rule::ImpLeft, [left, right], _) if right.goal == *goal => context.distinct().any(|implication| {
            matches!(formulas[implication], Formula::Implies(a, b) if a == left.goal
                && right.context.contains(b)
                && left.context.plus(&right.context.without(b)).with(implication) == *context)
        }),
        (Rule::Cut, [left, right], _) if right.goal == *goal => {
            right.context.contains(left.goal)
                && left.context.plus(&right.context.without(left.goal)) == *context
        }
        _ => false,
    }
}

fn contracts(premise: &Judgement, conclusion: &Judgement) -> bool {
    let context = &conclusion.context;
    let copied = premise.context.minus(context).iter().next();
    copied.is_some_and(|a| context.contains(a) && *premise == conclusion.under(context.with(a)))
}

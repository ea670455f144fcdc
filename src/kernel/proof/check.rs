//! The checker for sequent derivations. Only this file can make a `Proof`.
//!
//! Each rule has one short function, which works out from a step's conclusion what its premises
//! must be, and compares. For →R and the conclusion `a ⊩ b → c`, the one premise must be
//! `a, b ⊩ c`. The premise `a ⊩ c` is rejected, though classical logic would take it, since it has
//! dropped `b` unused. `Rule::schema` states every rule.
//!
//! Acceptance guarantees that the root concludes the judgement that was asked, and that every step
//! follows a rule of the derivation's calculus from earlier steps, so that there is no circle. The
//! rules for distribution, cut and reductio pass only where the problem has them. Two rules prove
//! nothing: `open` leaves a goal, and `idle` drops an unused hypothesis. `Standing` tells whether
//! either occurs, and `Theorem::derived` accepts a proof only if neither does.

use std::ops::Deref;

use smallvec::SmallVec;

use crate::kernel::{Calculus, Context, Derivation, Judgement, Rejection, Rule};
use crate::support::budget::{Budget, Meter};
use crate::syntax::{Brackets, Formula, FormulaId, Problem};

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

/// A derivation in which every step follows its rule, and every step leads to the root. It need not
/// be finished, or relevant; a `Theorem` is both.
#[derive(Clone, Debug)]
pub struct Proof {
    problem: Problem,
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
    ) -> Result<Self, Rejection> {
        let mut meter = Meter::new(budget);
        // Each step is checked on its own. Its premises have to come earlier, which rules out
        // circles.
        for id in derivation.ids() {
            let step = &derivation[id];
            let number = id.index();
            if step.premises.iter().any(|&premise| premise >= id) {
                return Err(
                    format!("step {number} has a premise that does not come before it").into()
                );
            }
            let premises: SmallVec<[_; 2]> = derivation.premises(id).collect();
            // The work is estimated as a fixed amount for each sequent, and one for each
            // hypothesis.
            let sequents = premises.iter().copied().chain([&step.conclusion]);
            meter.spend(sequents.map(|sequent| 8 + sequent.context.len()).sum())?;
            if step.rule.forks() {
                // Distribution walks down into a formula.
                meter.spend(problem.formulas().len())?;
            }
            let inference =
                Inference { problem, premises: &premises, conclusion: &step.conclusion };
            let follows = match derivation.calculus {
                Calculus::Focused => inference.is_focused(step.rule),
                Calculus::Gentzen => inference.is_gentzen(step.rule),
            };
            if !follows {
                let label = step.rule.label();
                let schema = step.rule.schema(derivation.calculus);
                return Err(
                    format!("step {number} does not follow the rule {label}: {schema}").into()
                );
            }
        }
        // Correct steps are not enough: the root has to exist, and to conclude what was asked.
        let root = derivation.steps.get(derivation.root.index());
        let concludes = root.is_some_and(|root| root.conclusion == *conclusion);
        Rejection::unless(concludes, "the root step does not conclude the sequent")?;
        // Steps that the root does not rest on are dropped, so that they do not affect the
        // standing.
        let derivation = derivation.tidied();
        let has_idle_step = derivation.uses(Rule::Idle);
        let has_open_step = derivation.uses(Rule::Open);
        let standing = match (has_idle_step, has_open_step) {
            (false, false) => Standing::Complete,
            (false, true) => Standing::Unfinished,
            (true, false) => Standing::NearMiss,
            (true, true) => {
                return Err(Rejection::Invalid("it has both idle and open steps".into()));
            }
        };
        Ok(Self { problem: problem.clone(), derivation, standing })
    }

    /// The same proof with other brackets, which change only how it is printed.
    pub fn with_brackets(&self, brackets: Brackets) -> Self {
        Self { problem: self.problem.with_brackets(brackets), ..self.clone() }
    }

    /// The problem that it was checked in, whose arena has all its formulas.
    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    pub fn standing(&self) -> Standing {
        self.standing
    }

    /// How many of its goals are still open.
    pub fn open_steps(&self) -> usize {
        self.steps.iter().filter(|step| step.rule == Rule::Open).count()
    }
}

impl Deref for Proof {
    type Target = Derivation;

    fn deref(&self) -> &Derivation {
        &self.derivation
    }
}

/// A binary connective, such as `Formula::And`.
type Connective = fn(FormulaId, FormulaId) -> Formula;

/// One step. The function for each rule says what the premises must be, given the conclusion.
///
/// A context is a multiset: `with` and `without` add and remove one copy of a formula, and `plus`
/// and `minus` go copy by copy. `Judgement::focused` takes the context, the focus and the goal.
struct Inference<'a> {
    problem: &'a Problem,
    premises: &'a [&'a Judgement],
    conclusion: &'a Judgement,
}

impl Inference<'_> {
    /// Whether the step follows the rule in FR→ with its extensions.
    fn is_focused(&self, rule: Rule) -> bool {
        // A goal that can be taken apart at no risk has to be, before any hypothesis is touched.
        // The goal is `settled` once it is no such goal: no implication, conjunction or `⊤`.
        let settled = !self.goal().is_invertible();
        // A rule that needs `free` cannot be used while a hypothesis is in focus.
        let free = self.conclusion.focus.is_none();
        let distribution = self.problem.has_distribution();
        match rule {
            Rule::Open => self.premises.is_empty() && (free || settled),
            Rule::ImpRight => free && self.imp_right(),
            Rule::Atomic => self.atomic(),
            Rule::ImpLeft => settled && self.imp_left(),
            Rule::Release => settled && self.release(),
            Rule::Focus => free && settled && self.focus(),
            Rule::Contract => free && settled && self.contract(),
            Rule::FusionLeft => free && settled && self.fusion_left(),
            Rule::FusionRight => free && self.fusion_right(),
            Rule::TruthLeft => free && settled && self.drops(|lost| lost == Formula::Truth),
            Rule::TruthRight => free && self.truth_right(),
            Rule::Derelict => free && settled && self.derelict(),
            Rule::Weaken => free && settled && self.drops(Formula::is_bang),
            Rule::Promote => free && self.promote(),
            Rule::Reductio => free && settled && self.reductio(),
            Rule::Idle => free && settled && self.drops(|_| true),
            Rule::AndRight => free && self.and_right(),
            Rule::AndLeft => settled && self.and_left(),
            Rule::OrRight => free && self.or_right(),
            Rule::OrLeft => free && settled && self.or_left(),
            Rule::TopRight => free && self.premises.is_empty() && self.goal() == Formula::Top,
            Rule::ZeroLeft => free && settled && self.zero_left(),
            Rule::DistLeft => distribution && free && settled && self.dist_left(),
            Rule::DistRight => distribution && free && self.dist_right(),
            Rule::Cut => distribution && free && settled && self.cut(),
            Rule::Identity => false,
        }
    }

    /// Whether the step follows the rule in LR→ with cut.
    fn is_gentzen(&self, rule: Rule) -> bool {
        let follows = match rule {
            Rule::Open => self.premises.is_empty(),
            Rule::Identity => {
                self.premises.is_empty() && self.context().iter().eq([self.conclusion.goal])
            }
            Rule::Contract => self.contract(),
            Rule::ImpRight => self.imp_right(),
            Rule::ImpLeft => self.unfocused_imp_left(),
            Rule::Cut => self.cut(),
            // LR→ has no focus, and no connective but →.
            Rule::Atomic
            | Rule::Focus
            | Rule::Release
            | Rule::Reductio
            | Rule::Idle
            | Rule::FusionLeft
            | Rule::FusionRight
            | Rule::TruthLeft
            | Rule::TruthRight
            | Rule::Derelict
            | Rule::Weaken
            | Rule::Promote
            | Rule::DistLeft
            | Rule::DistRight
            | Rule::AndRight
            | Rule::AndLeft
            | Rule::OrRight
            | Rule::OrLeft
            | Rule::TopRight
            | Rule::ZeroLeft => false,
        };
        follows && self.conclusion.focus.is_none()
    }

    fn atomic(&self) -> bool {
        self.premises.is_empty()
            && self.context().is_empty()
            && self.conclusion.focus == Some(self.conclusion.goal)
            && self.goal().is_atomic()
    }

    fn focus(&self) -> bool {
        let Some((a, rest)) = self.lost() else { return false };
        self.premises == [&Judgement::focused(rest, a, self.conclusion.goal)]
    }

    fn contract(&self) -> bool {
        let [premise] = self.premises else { return false };
        let Some(a) = premise.context.minus(self.context()).iter().next() else { return false };
        self.context().contains(a) && self.premises == [&self.under(self.context().with(a))]
    }

    fn imp_left(&self) -> bool {
        let (Some(Formula::Implies(a, b)), Some([left, right])) =
            (self.in_focus(), self.split_contexts())
        else {
            return false;
        };
        self.premises
            == [&Judgement::new(left, a), &Judgement::focused(right, b, self.conclusion.goal)]
    }

    fn imp_right(&self) -> bool {
        let Formula::Implies(a, b) = self.goal() else { return false };
        self.premises == [&Judgement::new(self.context().with(a), b)]
    }

    /// Checks that the formula in focus goes back among the hypotheses.
    fn release(&self) -> bool {
        let Some(a) = self.conclusion.focus else { return false };
        let releasable = !self.shape(a).is_implication() && !self.shape(a).is_atomic();
        releasable && self.premises == [&self.under(self.context().with(a))]
    }

    fn fusion_left(&self) -> bool {
        let Some((fusion, rest)) = self.lost() else { return false };
        let Formula::Fusion(a, b) = self.shape(fusion) else { return false };
        self.premises == [&self.under(rest.with(a).with(b))]
    }

    fn fusion_right(&self) -> bool {
        let (Formula::Fusion(a, b), Some([left, right])) = (self.goal(), self.split_contexts())
        else {
            return false;
        };
        self.premises == [&Judgement::new(left, a), &Judgement::new(right, b)]
    }

    fn truth_right(&self) -> bool {
        self.premises.is_empty() && self.context().is_empty() && self.goal() == Formula::Truth
    }

    /// Whether the premise is the conclusion without one hypothesis that may go. The rules
    /// `truth-left`, `weaken` and `idle` differ only in what may go.
    fn drops(&self, may_go: impl Fn(Formula) -> bool) -> bool {
        let Some((a, rest)) = self.lost() else { return false };
        may_go(self.shape(a)) && self.premises == [&self.under(rest)]
    }

    /// Checks that a hypothesis `!A` is used, by putting A in focus.
    fn derelict(&self) -> bool {
        let Some((bang, rest)) = self.lost() else { return false };
        let Formula::Bang(a) = self.shape(bang) else { return false };
        self.premises == [&Judgement::focused(rest, a, self.conclusion.goal)]
    }

    /// Checks that `!A` is proved by proving A, from `!` hypotheses alone.
    fn promote(&self) -> bool {
        let Formula::Bang(a) = self.goal() else { return false };
        self.context().iter().all(|held| self.shape(held).is_bang())
            && self.premises == [&self.proving(a)]
    }

    fn reductio(&self) -> bool {
        let Some((denial, f)) = self.problem.formulas().find_negation(self.conclusion.goal) else {
            return false;
        };
        self.problem.has_reductio()
            && self.premises == [&Judgement::new(self.context().with(denial), f)]
    }

    fn and_right(&self) -> bool {
        let Formula::And(a, b) = self.goal() else { return false };
        self.premises == [&self.proving(a), &self.proving(b)]
    }

    fn and_left(&self) -> bool {
        let Some(Formula::And(a, b)) = self.in_focus() else { return false };
        let on =
            |conjunct| Judgement::focused(self.context().clone(), conjunct, self.conclusion.goal);
        self.premises == [&on(a)] || self.premises == [&on(b)]
    }

    fn or_right(&self) -> bool {
        let Formula::Or(a, b) = self.goal() else { return false };
        self.premises == [&self.proving(a)] || self.premises == [&self.proving(b)]
    }

    fn or_left(&self) -> bool {
        self.cases().is_some_and(|[whole, a, b]| self.shape(whole) == Formula::Or(a, b))
    }

    fn zero_left(&self) -> bool {
        self.premises.is_empty()
            && self.context().iter().any(|held| self.shape(held) == Formula::Zero)
    }

    /// Checks that a hypothesis such as `x ∧ (a ∨ b)` forks into the cases `x ∧ a` and `x ∧ b`.
    fn dist_left(&self) -> bool {
        self.cases().is_some_and(|formulas| self.is_spread(formulas, Formula::And, Formula::Or))
    }

    /// Checks that a goal such as `x ∨ (a ∧ b)` forks into the goals `x ∨ a` and `x ∨ b`.
    fn dist_right(&self) -> bool {
        let [left, right] = self.premises else { return false };
        self.premises == [&self.proving(left.goal), &self.proving(right.goal)]
            && self.is_spread(
                [self.conclusion.goal, left.goal, right.goal],
                Formula::Or,
                Formula::And,
            )
    }

    /// Whether the three are `K[A inner B]`, `K[A]` and `K[B]`, where `K` is made of `outer`. With
    /// ∧ as `outer` and ∨ as `inner`, `x ∧ (a ∨ b)`, `x ∧ a` and `x ∧ b` are.
    fn is_spread(&self, mut three: [FormulaId; 3], outer: Connective, inner: Connective) -> bool {
        let operands = |formula: FormulaId| {
            let mut parts = self.shape(formula).parts();
            let left = parts.next()?;
            let right = parts.next()?;
            (self.shape(formula) == outer(left, right)).then_some((left, right))
        };
        // All three must agree in one operand, the left (`.0`) or the right (`.1`), and the walk
        // goes down into the other.
        while self.shape(three[0]) != inner(three[1], three[2]) {
            let [Some(whole), Some(one), Some(other)] = three.map(operands) else { return false };
            if whole.0 == one.0 && whole.0 == other.0 {
                three = [whole.1, one.1, other.1];
            } else if whole.1 == one.1 && whole.1 == other.1 {
                three = [whole.0, one.0, other.0];
            } else {
                return false;
            }
        }
        true
    }

    /// Returns a hypothesis and what stands in its place in each of two premises. `None` unless the
    /// premises are otherwise the conclusion.
    fn cases(&self) -> Option<[FormulaId; 3]> {
        let ([left, right], (whole, rest)) = (self.premises, self.lost()?) else { return None };
        let a = left.context.minus(&rest).iter().next()?;
        let b = right.context.minus(&rest).iter().next()?;
        (self.premises == [&self.under(rest.with(a)), &self.under(rest.with(b))])
            .then_some([whole, a, b])
    }

    /// Checks →L as LR→ has it, where the implication is a hypothesis like any other.
    fn unfocused_imp_left(&self) -> bool {
        let [left, right] = self.premises else { return false };
        let both = left.context.plus(&right.context);
        let Some(implication) = self.context().minus(&both).iter().next() else { return false };
        let Formula::Implies(a, b) = self.shape(implication) else { return false };
        (left.goal, right.goal) == (a, self.conclusion.goal)
            && right.context.contains(b)
            && both.without(b).with(implication) == *self.context()
    }

    fn cut(&self) -> bool {
        let [left, right] = self.premises else { return false };
        (left.focus, right.focus, right.goal) == (None, None, self.conclusion.goal)
            && right.context.contains(left.goal)
            && left.context.plus(&right.context.without(left.goal)) == *self.context()
    }

    /// The hypothesis that the conclusion has and the first premise lacks, and the context without
    /// it.
    fn lost(&self) -> Option<(FormulaId, Context)> {
        let lost = self.context().minus(&self.premises.first()?.context).iter().next()?;
        Some((lost, self.context().without(lost)))
    }

    /// The contexts of two premises, if together they are exactly that of the conclusion.
    fn split_contexts(&self) -> Option<[Context; 2]> {
        let [left, right] = self.premises else { return None };
        let whole = left.context.plus(&right.context);
        (whole == *self.context()).then(|| [left.context.clone(), right.context.clone()])
    }

    /// The conclusion's goal under other hypotheses, with no focus.
    fn under(&self, context: Context) -> Judgement {
        Judgement::new(context, self.conclusion.goal)
    }

    /// Another goal under the conclusion's hypotheses, with no focus.
    fn proving(&self, goal: FormulaId) -> Judgement {
        Judgement::new(self.context().clone(), goal)
    }

    fn context(&self) -> &Context {
        &self.conclusion.context
    }

    fn goal(&self) -> Formula {
        self.shape(self.conclusion.goal)
    }

    fn in_focus(&self) -> Option<Formula> {
        self.conclusion.focus.map(|focus| self.shape(focus))
    }

    fn shape(&self, formula: FormulaId) -> Formula {
        self.problem.formulas()[formula]
    }
}

//! The moves that a person can make at a goal when proving by hand.
//!
//! A *move* is a rule read from its conclusion to its premises. `moves` lists those that fit a
//! goal's shape, `Move::obstacle` says why one does not apply all the same, and `Move::step` works
//! out the premises. A move that splits also needs a *sharing*, which sends each copy of a
//! hypothesis left, right or both ways.
//!
//! For example, the only move at `a, [a → a → b] ⊩ b` is `→L`, and it has three sharings:
//!
//! ```text
//! a goes   left premise   right premise     conclusion
//! Left     a ⊩ a          [a → b] ⊩ b       a, [a → a → b] ⊩ b
//! Right    ⊩ a            a, [a → b] ⊩ b    a, [a → a → b] ⊩ b
//! Both     a ⊩ a          a, [a → b] ⊩ b    a, a, [a → a → b] ⊩ b
//! ```
//!
//! The last conclusion has a copy more than the goal. `draft.rs` adds the contraction for it.
//!
//! A `goal` here is mostly a whole judgement, and `goal.goal` is the formula to the right of its
//! `⊩`. Of the rules for `!A`, `Derelict` uses it, `Weaken` drops it, and `Promote` proves it.
//! `Release` moves the focus back into the context.

use crate::kernel::{Calculus, Context, Derivation, Judgement, Rule, StepId};
use crate::syntax::{Formula, FormulaId, Formulas, Problem};

/// A rule and the formula that it is applied to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Move {
    pub rule: Rule,
    pub formula: FormulaId,
    /// The conjunct or disjunct that `∧L` or `∨R` picks, or the part that distribution takes cases
    /// on. Other rules have none.
    pub part: Option<FormulaId>,
}

/// Where one copy of a hypothesis goes at a split.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
    Both,
}

/// Why a rule does not apply.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// FR→ has to take the goal apart by this rule before it touches any hypothesis. That is so for
    /// an implication, a conjunction and ⊤.
    GoalFirst(Rule),
    /// This formula would have to be the goal, and is not.
    NotTheGoal(FormulaId),
    /// This hypothesis would go unused.
    Leftover(FormulaId),
    /// The rule that proves `!A` allows only `!` hypotheses, and this hypothesis has no `!`.
    NotReusable(FormulaId),
    /// The identity axiom needs the goal among the hypotheses, and it is not there.
    NoSuchHypothesis,
}

impl Move {
    pub fn new(rule: Rule, formula: FormulaId) -> Self {
        Self { rule, formula, part: None }
    }

    /// The move that a correct step makes.
    pub fn of(derivation: &Derivation, step: StepId, formulas: &Formulas) -> Self {
        let rule = derivation[step].rule;
        let formula = derivation.principal(step, formulas);
        let first = derivation.premises(step).next();
        let part = match rule {
            Rule::AndLeft => first.and_then(|premise| premise.focus),
            Rule::OrRight => first.map(|premise| premise.goal),
            Rule::DistLeft | Rule::DistRight => first.and_then(|premise| {
                // The part is where the first case differs from the whole formula.
                let first_case = if rule == Rule::DistRight {
                    premise.goal
                } else {
                    premise.context.minus(&derivation[step].conclusion.context).iter().next()?
                };
                // The path down to the part that was spread ends at that part, `q ∨ r` in
                // `p ∧ (q ∨ r)`.
                formulas.spread_part(formula, first_case).last().copied()
            }),
            _ => None,
        };
        Self { rule, formula, part }
    }

    /// Whether the move shares the hypotheses out between two premises.
    pub fn splits(self) -> bool {
        matches!(self.rule, Rule::ImpLeft | Rule::FusionRight | Rule::Cut)
    }

    /// The hypotheses that the move shares out, which are none unless it splits.
    pub fn shared(self, goal: &Judgement) -> Context {
        if !self.splits() {
            Context::default()
        } else if self.rule == Rule::ImpLeft && goal.focus.is_none() {
            // In LR→ the implication is itself in the context, and the rule uses it up.
            goal.context.without(self.formula)
        } else {
            goal.context.clone()
        }
    }

    /// Up to `most` essentially different sharings, each with one entry for each copy in `shared`.
    /// Contraction is folded in: a single copy may go both ways, and in these sharings a `!`
    /// hypothesis always does.
    pub fn sharings(self, problem: &Problem, goal: &Judgement, most: usize) -> Vec<Vec<Side>> {
        let mut sharings = vec![Vec::new()];
        for (formula, copies) in self.shared(goal).counts() {
            let divided = |leftward| {
                [vec![Side::Left; leftward], vec![Side::Right; copies - leftward]].concat()
            };
            let choices: Vec<_> = if problem.formulas()[formula].is_bang() {
                vec![vec![Side::Both; copies]]
            } else if copies == 1 {
                // The one copy goes left, right or both ways.
                vec![divided(1), divided(0), vec![Side::Both]]
            } else {
                // Copies are alike, so only the number that goes left matters.
                (0..=copies).rev().take(most).map(divided).collect()
            };
            // Each sharing so far goes on with each choice for this formula.
            let extended = sharings
                .iter()
                .flat_map(|sides| choices.iter().map(move |more| [&sides[..], more].concat()));
            sharings = extended.take(most).collect();
        }
        sharings
    }

    /// Why the move does not apply at the goal, or `None` if it does. The move has to fit the
    /// goal's shape, as those from `moves` do.
    pub fn obstacle(
        self,
        problem: &Problem,
        calculus: Calculus,
        goal: &Judgement,
    ) -> Option<Obstacle> {
        // These rules take an *invertible* goal apart, and always apply. In FR→, every other rule
        // has to wait for them.
        if matches!(self.rule, Rule::ImpRight | Rule::AndRight | Rule::TopRight) {
            return None;
        }
        let formulas = problem.formulas();
        if calculus == Calculus::Focused && formulas[goal.goal].is_invertible() {
            return right_rules(formulas, goal.goal)
                .first()
                .map(|first| Obstacle::GoalFirst(first.rule));
        }
        let first_without_bang = || goal.context.iter().find(|&held| !formulas[held].is_bang());
        match self.rule {
            Rule::Atomic if self.formula != goal.goal => Some(Obstacle::NotTheGoal(self.formula)),
            // A `!` hypothesis may go unused, so only another one stands in the way.
            Rule::Atomic | Rule::TruthRight => first_without_bang().map(Obstacle::Leftover),
            Rule::Identity if !goal.context.contains(goal.goal) => Some(Obstacle::NoSuchHypothesis),
            Rule::Identity => goal.context.without(goal.goal).iter().next().map(Obstacle::Leftover),
            Rule::Promote => first_without_bang().map(Obstacle::NotReusable),
            _ => None,
        }
    }

    /// The conclusion and the premises of the step. `sides` has one entry for each copy in
    /// `shared`.
    ///
    /// The conclusion may differ from `goal`: it has an extra copy of what goes both ways, and at
    /// `atomic` and `tR` it lacks the `!` hypotheses. Distribution adds formulas to the problem's
    /// arena.
    pub fn step(
        self,
        problem: &mut Problem,
        goal: &Judgement,
        sides: &[Side],
    ) -> (Judgement, Vec<Judgement>) {
        let Self { rule, formula, part } = self;
        // If the rule forks, each premise has one of these in place of the formula. They are the
        // two cases of spreading `part` for distribution, and otherwise the formula's own two
        // sides.
        let cases = match part {
            Some(part) if rule.forks() => problem.spread(formula, part).into(),
            _ => Vec::from_iter(problem.formulas()[formula].parts()),
        };
        // A split gives each premise the copies that are not sent only to the other. `copied` has
        // those that go both ways. For a move that does not split, all three are empty.
        let context = &goal.context;
        let shared = self.shared(goal);
        let all_but = |avoided: Side| -> Context {
            let copies = shared.iter().zip(sides);
            copies.filter(|&(_, &side)| side != avoided).map(|(held, _)| held).collect()
        };
        let left = all_but(Side::Right);
        let right = all_but(Side::Left);
        let copied = left.plus(&right).minus(&shared);
        let same_goal = |context| Judgement::new(context, goal.goal);
        let premises = match (rule, problem.formulas()[formula]) {
            // These leaves allow no hypothesis in the context, so the conclusion has none.
            (Rule::Atomic | Rule::TruthRight, _) => {
                return (goal.under(Context::default()), Vec::new());
            }
            (Rule::ImpRight, Formula::Implies(a, b)) => vec![Judgement::new(context.with(a), b)],
            (Rule::Focus | Rule::Derelict, _) => {
                let focus = if rule == Rule::Focus {
                    formula
                } else {
                    problem.formulas().in_focus(formula)
                };
                vec![Judgement::focused(context.without(formula), focus, goal.goal)]
            }
            (Rule::Contract | Rule::Release, _) => vec![same_goal(context.with(formula))],
            // In FR→ the consequent stays in focus. In LR→, in the next arm, it joins the context.
            (Rule::ImpLeft, Formula::Implies(a, b)) if goal.focus.is_some() => {
                vec![Judgement::new(left, a), Judgement::focused(right, b, goal.goal)]
            }
            (Rule::ImpLeft, Formula::Implies(a, b)) => {
                vec![Judgement::new(left, a), same_goal(right.with(b))]
            }
            (Rule::Cut, _) => vec![Judgement::new(left, formula), same_goal(right.with(formula))],
            (Rule::FusionRight, Formula::Fusion(a, b)) => {
                vec![Judgement::new(left, a), Judgement::new(right, b)]
            }
            (Rule::FusionLeft, Formula::Fusion(a, b)) => {
                vec![same_goal(context.without(formula).with(a).with(b))]
            }
            (Rule::TruthLeft | Rule::Weaken, _) => vec![same_goal(context.without(formula))],
            (Rule::Promote, Formula::Bang(a)) => vec![Judgement::new(context.clone(), a)],
            (Rule::AndRight | Rule::DistRight, _) => {
                cases.into_iter().map(|half| Judgement::new(context.clone(), half)).collect()
            }
            (Rule::OrLeft | Rule::DistLeft, _) => cases
                .into_iter()
                .map(|case| same_goal(context.without(formula).with(case)))
                .collect(),
            (Rule::AndLeft, _) => vec![Judgement { focus: part, ..goal.clone() }],
            (Rule::OrRight, _) => {
                Vec::from_iter(part.map(|disjunct| Judgement::new(context.clone(), disjunct)))
            }
            (Rule::Reductio, _) => Vec::from_iter(
                problem.denial(formula).map(|(denial, f)| Judgement::new(context.with(denial), f)),
            ),
            // The other rules, such as ⊤R and 0L, have no premise.
            _ => Vec::new(),
        };
        // `under` keeps the focus and the goal formula, and replaces the context.
        (goal.under(context.plus(&copied)), premises)
    }
}

/// Every move that a user might try at a goal, also those with an obstacle. Cut takes a formula of
/// the user's choosing, so it is not listed.
pub fn moves(problem: &Problem, calculus: Calculus, goal: &Judgement) -> Vec<Move> {
    let formulas = problem.formulas();
    if let Some(focus) = goal.focus {
        return moves_on_focus(formulas, focus);
    }
    let mut moves = right_rules(formulas, goal.goal);
    if calculus == Calculus::Gentzen {
        moves.push(Move::new(Rule::Identity, goal.goal));
    }
    let hypotheses: Vec<_> =
        goal.context.listed(problem).into_iter().map(|(held, _)| held).collect();
    for &held in &hypotheses {
        for &rule in left_rules(calculus, formulas[held]) {
            moves.push(Move::new(rule, held));
        }
    }
    if problem.has_distribution() {
        for &held in &hypotheses {
            if let Formula::And(..) = formulas[held] {
                moves.extend(distributions(Rule::DistLeft, held, formulas));
            }
        }
        if let Formula::Or(..) = formulas[goal.goal] {
            moves.extend(distributions(Rule::DistRight, goal.goal, formulas));
        }
    }
    // The goal has a denial only where reductio is allowed and of use.
    if problem.denial(goal.goal).is_some() {
        moves.push(Move::new(Rule::Reductio, goal.goal));
    }
    moves.extend(hypotheses.into_iter().map(|held| Move::new(Rule::Contract, held)));
    moves
}

/// The moves on the formula in focus. While there is a focus, there are no others.
fn moves_on_focus(formulas: &Formulas, focus: FormulaId) -> Vec<Move> {
    match formulas[focus] {
        Formula::Implies(..) => vec![Move::new(Rule::ImpLeft, focus)],
        Formula::Atom(_) | Formula::Falsity => vec![Move::new(Rule::Atomic, focus)],
        Formula::And(..) => {
            let mut moves = picks(Rule::AndLeft, focus, formulas);
            moves.push(Move::new(Rule::Release, focus));
            moves
        }
        _ => vec![Move::new(Rule::Release, focus)],
    }
}

/// The rules for a hypothesis of this shape, apart from contraction and distribution.
fn left_rules(calculus: Calculus, hypothesis: Formula) -> &'static [Rule] {
    // Gentzen's LR→ has a left rule for implications alone. The other arms are for FR→.
    match (calculus, hypothesis) {
        (Calculus::Gentzen, Formula::Implies(..)) => &[Rule::ImpLeft],
        (Calculus::Gentzen, _) => &[],
        (_, Formula::Fusion(..)) => &[Rule::FusionLeft],
        (_, Formula::Truth) => &[Rule::TruthLeft],
        (_, Formula::Bang(_)) => &[Rule::Derelict, Rule::Weaken],
        (_, Formula::Or(..)) => &[Rule::OrLeft],
        (_, Formula::Zero) => &[Rule::ZeroLeft],
        (_, Formula::Top) => &[],
        _ => &[Rule::Focus],
    }
}

/// One move for each part of a formula that distribution can take cases on.
fn distributions(
    rule: Rule,
    formula: FormulaId,
    formulas: &Formulas,
) -> impl Iterator<Item = Move> {
    let parts = formulas.spreadable(formula);
    parts.into_iter().map(move |part| Move { rule, formula, part: Some(part) })
}

/// The moves that take a goal apart.
fn right_rules(formulas: &Formulas, goal: FormulaId) -> Vec<Move> {
    let rule = match formulas[goal] {
        Formula::Implies(..) => Rule::ImpRight,
        Formula::Fusion(..) => Rule::FusionRight,
        Formula::Truth => Rule::TruthRight,
        Formula::Bang(_) => Rule::Promote,
        Formula::And(..) => Rule::AndRight,
        Formula::Top => Rule::TopRight,
        Formula::Or(..) => return picks(Rule::OrRight, goal, formulas),
        Formula::Atom(_) | Formula::Falsity | Formula::Zero => return Vec::new(),
    };
    vec![Move::new(rule, goal)]
}

/// One move for each different part of a formula.
fn picks(rule: Rule, formula: FormulaId, formulas: &Formulas) -> Vec<Move> {
    let mut moves: Vec<_> =
        formulas[formula].parts().map(|part| Move { rule, formula, part: Some(part) }).collect();
    moves.dedup();
    moves
}

/// Returns a *forced* move, after which a provable goal is still provable, with a sharing
/// that sends every hypothesis left. It is `None` if the goal has no such move.
pub fn forced(
    problem: &Problem,
    calculus: Calculus,
    goal: &Judgement,
) -> Option<(Move, Vec<Side>)> {
    let chosen = moves(problem, calculus, goal).into_iter().find(|&candidate| {
        candidate.obstacle(problem, calculus, goal).is_none()
            && is_forced(candidate, problem.formulas(), calculus, goal)
    })?;
    Some((chosen, vec![Side::Left; goal.context.len()]))
}

/// Whether a move that applies is safe to make unasked, with every hypothesis sent left.
fn is_forced(candidate: Move, formulas: &Formulas, calculus: Calculus, goal: &Judgement) -> bool {
    let is_identity = goal.context.iter().eq([goal.goal]);
    match (candidate.rule, formulas[candidate.formula]) {
        // These close the goal.
        (Rule::Atomic | Rule::Identity | Rule::TruthRight | Rule::TopRight | Rule::ZeroLeft, _) => {
            true
        }
        // LR→ closes `A → B ⊩ A → B` at once, so there the goal is left whole.
        (Rule::ImpRight, _) => calculus == Calculus::Focused || !is_identity,
        // Release moves the focus back into the context. No rule takes a positive formula, such as
        // a fusion or a disjunction, apart while it is in focus.
        (Rule::Release, shape) => shape.is_positive(),
        // The premises of these are provable whenever the conclusion is.
        (Rule::FusionLeft | Rule::TruthLeft | Rule::AndRight | Rule::OrLeft, _) => true,
        // With the goal as the only hypothesis, there is nothing else to focus on.
        (Rule::Focus, _) => is_identity,
        // An atom in focus can use no other hypothesis, so all of them have to go left.
        (Rule::ImpLeft, Formula::Implies(_, consequent)) => {
            goal.focus.is_some() && (goal.context.is_empty() || formulas[consequent].is_atomic())
        }
        _ => false,
    }
}

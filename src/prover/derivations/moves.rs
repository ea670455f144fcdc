//! The moves open at a goal, for proving by hand.

use crate::kernel::{Calculus, Context, Derivation, Judgement, Rule, StepId};
use crate::syntax::{Formula, FormulaId, Formulas, Problem};

/// A rule and the formula that it is applied to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Move {
    pub rule: Rule,
    pub formula: FormulaId,
    /// The conjunct or disjunct that it picks, or the part that it spreads.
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
    /// FR→ takes an implication, a conjunction or ⊤ apart, by this rule, before it touches any hypothesis.
    GoalFirst(Rule),
    /// This formula would have to be the goal, and is not.
    NotTheGoal(FormulaId),
    /// This hypothesis would go unused.
    Leftover(FormulaId),
    /// Promotion allows only `!` hypotheses, and this is none.
    NotReusable(FormulaId),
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
            Rule::DistLeft | Rule::DistRight => {
                let left = first.and_then(|premise| match rule {
                    Rule::DistRight => Some(premise.goal),
                    _ => premise.context.minus(&derivation[step].conclusion.context).iter().next(),
                });
                left.and_then(|left| formulas.spread_part(formula, left).last().copied())
            }
            _ => None,
        };
        Self { rule, formula, part }
    }

    pub fn splits(self) -> bool {
        matches!(self.rule, Rule::ImpLeft | Rule::FusionRight | Rule::Cut)
    }

    /// The hypotheses that the move shares out, which are none unless it splits.
    pub fn shared(self, goal: &Judgement) -> Context {
        match self.rule {
            Rule::ImpLeft if goal.focus.is_none() => goal.context.without(self.formula),
            _ if self.splits() => goal.context.clone(),
            _ => Context::default(),
        }
    }

    /// Up to `most` essentially different ways to share out the context. Contraction is folded in: a single
    /// copy may go both ways, and a `!` hypothesis always does.
    pub fn sharings(self, problem: &Problem, goal: &Judgement, most: usize) -> Vec<Vec<Side>> {
        let mut sharings = vec![Vec::new()];
        for (formula, copies) in self.shared(goal).counts() {
            let divided = |leftward| {
                [vec![Side::Left; leftward], vec![Side::Right; copies - leftward]].concat()
            };
            let choices: Vec<_> = match copies {
                _ if problem.formulas()[formula].is_bang() => vec![vec![Side::Both; copies]],
                1 => vec![divided(1), divided(0), vec![Side::Both]],
                _ => (0..=copies).rev().take(most).map(divided).collect(),
            };
            let extended = sharings
                .iter()
                .flat_map(|sides| choices.iter().map(move |more| [&sides[..], more].concat()));
            sharings = extended.take(most).collect();
        }
        sharings
    }

    pub fn obstacle(
        self,
        problem: &Problem,
        calculus: Calculus,
        goal: &Judgement,
    ) -> Option<Obstacle> {
        let formulas = problem.formulas();
        let owed = |context: &Context| context.iter().find(|&held| !formulas[held].is_bang());
        match self.rule {
            Rule::ImpRight | Rule::AndRight | Rule::TopRight => None,
            _ if calculus == Calculus::Focused && formulas[goal.goal].is_invertible() => {
                right_rules(formulas, goal.goal)
                    .first()
                    .map(|first| Obstacle::GoalFirst(first.rule))
            }
            Rule::Atomic if self.formula != goal.goal => Some(Obstacle::NotTheGoal(self.formula)),
            Rule::Atomic | Rule::TruthRight => owed(&goal.context).map(Obstacle::Leftover),
            Rule::Identity if !goal.context.contains(goal.goal) => Some(Obstacle::NoSuchHypothesis),
            Rule::Identity => goal.context.without(goal.goal).iter().next().map(Obstacle::Leftover),
            Rule::Promote => owed(&goal.context).map(Obstacle::NotReusable),
            _ => None,
        }
    }

    /// The conclusion and the premises of the step. `sides` has one entry for each copy in `shared`.
    /// The conclusion has an extra copy of what goes both ways, and lacks the `!` hypotheses at a leaf.
    /// Distribution adds formulas to the problem's arena.
    pub fn step(
        self,
        problem: &mut Problem,
        goal: &Judgement,
        sides: &[Side],
    ) -> (Judgement, Vec<Judgement>) {
        let Self { rule, formula, part } = self;
        let cases = match part {
            Some(part) if rule.forks() => problem.spread(formula, part).into(),
            _ => Vec::from_iter(problem.formulas()[formula].parts()),
        };
        let context = &goal.context;
        let shared = self.shared(goal);
        let going = |avoided| {
            shared
                .iter()
                .zip(sides)
                .filter(move |(_, side)| **side != avoided)
                .map(|(held, _)| held)
        };
        let left: Context = going(Side::Right).collect();
        let right: Context = going(Side::Left).collect();
        let copied = left.plus(&right).minus(&shared);
        let plain = |context| Judgement::new(context, goal.goal);
        let premises = match (rule, problem.formulas()[formula]) {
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
            (Rule::Contract | Rule::Release, _) => vec![plain(context.with(formula))],
            (Rule::ImpLeft, Formula::Implies(a, b)) if goal.focus.is_some() => {
                vec![Judgement::new(left, a), Judgement::focused(right, b, goal.goal)]
            }
            (Rule::ImpLeft, Formula::Implies(a, b)) => {
                vec![Judgement::new(left, a), plain(right.with(b))]
            }
            (Rule::Cut, _) => vec![Judgement::new(left, formula), plain(right.with(formula))],
            (Rule::FusionRight, Formula::Fusion(a, b)) => {
                vec![Judgement::new(left, a), Judgement::new(right, b)]
            }
            (Rule::FusionLeft, Formula::Fusion(a, b)) => {
                vec![plain(context.without(formula).with(a).with(b))]
            }
            (Rule::TruthLeft | Rule::Weaken, _) => vec![plain(context.without(formula))],
            (Rule::Promote, Formula::Bang(a)) => vec![Judgement::new(context.clone(), a)],
            (Rule::AndRight | Rule::DistRight, _) => {
                cases.into_iter().map(|half| Judgement::new(context.clone(), half)).collect()
            }
            (Rule::OrLeft | Rule::DistLeft, _) => {
                cases.into_iter().map(|case| plain(context.without(formula).with(case))).collect()
            }
            (Rule::AndLeft, _) => vec![Judgement { focus: part, ..goal.clone() }],
            (Rule::OrRight, _) => {
                Vec::from_iter(part.map(|disjunct| Judgement::new(context.clone(), disjunct)))
            }
            (Rule::Reductio, _) => Vec::from_iter(
                problem.denial(formula).map(|(denial, f)| Judgement::new(context.with(denial), f)),
            ),
            _ => Vec::new(),
        };
        (goal.under(context.plus(&copied)), premises)
    }
}

/// Every move that a user might try at a goal, also those with an obstacle. Cut takes a formula of the
/// user's choosing, so it is not listed.
pub fn moves(problem: &Problem, calculus: Calculus, goal: &Judgement) -> Vec<Move> {
    let formulas = problem.formulas();
    let on = |formula| move |rule| Move::new(rule, formula);
    let spreading = |rule, formula| {
        let parts =
            if problem.has_distribution() { formulas.spreadable(formula) } else { Vec::new() };
        parts.into_iter().map(move |part| Move { rule, formula, part: Some(part) })
    };
    if let Some(focus) = goal.focus {
        return match formulas[focus] {
            Formula::Implies(..) => vec![Move::new(Rule::ImpLeft, focus)],
            Formula::Atom(_) | Formula::Falsity => vec![Move::new(Rule::Atomic, focus)],
            Formula::And(..) => {
                [picks(Rule::AndLeft, focus, formulas), vec![Move::new(Rule::Release, focus)]]
                    .concat()
            }
            _ => vec![Move::new(Rule::Release, focus)],
        };
    }
    let mut moves = right_rules(formulas, goal.goal);
    if calculus == Calculus::Gentzen {
        moves.push(Move::new(Rule::Identity, goal.goal));
    }
    let hypotheses: Vec<_> =
        goal.context.listed(problem).into_iter().map(|(held, _)| held).collect();
    for &held in &hypotheses {
        let rules: &[Rule] = match (calculus, formulas[held]) {
            (Calculus::Gentzen, Formula::Implies(..)) => &[Rule::ImpLeft],
            (Calculus::Gentzen, _) => &[],
            (_, Formula::Fusion(..)) => &[Rule::FusionLeft],
            (_, Formula::Truth) => &[Rule::TruthLeft],
            (_, Formula::Bang(_)) => &[Rule::Derelict, Rule::Weaken],
            (_, Formula::Or(..)) => &[Rule::OrLeft],
            (_, Formula::Zero) => &[Rule::ZeroLeft],
            (_, Formula::Top) => &[],
            _ => &[Rule::Focus],
        };
        moves.extend(rules.iter().copied().map(on(held)));
    }
    for &held in hypotheses.iter().filter(|&&held| matches!(formulas[held], Formula::And(..))) {
        moves.extend(spreading(Rule::DistLeft, held));
    }
    if let Formula::Or(..) = formulas[goal.goal] {
        moves.extend(spreading(Rule::DistRight, goal.goal));
    }
    moves.extend(problem.denial(goal.goal).map(|_| on(goal.goal)(Rule::Reductio)));
    moves.extend(hypotheses.into_iter().map(|held| on(held)(Rule::Contract)));
    moves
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

/// A move that cannot lose a proof, with the only sharing that can work.
pub fn forced(
    problem: &Problem,
    calculus: Calculus,
    goal: &Judgement,
) -> Option<(Move, Vec<Side>)> {
    let formulas = problem.formulas();
    let mut possible = moves(problem, calculus, goal)
        .into_iter()
        .filter(|m| m.obstacle(problem, calculus, goal).is_none());
    let is_forced = |candidate: &Move| match (candidate.rule, formulas[candidate.formula]) {
        (Rule::Atomic | Rule::Identity | Rule::TruthRight | Rule::TopRight | Rule::ZeroLeft, _) => {
            true
        }
        (Rule::ImpRight, _) => {
            calculus == Calculus::Focused || !goal.context.iter().eq([goal.goal])
        }
        (Rule::Release, shape) => shape.is_positive(),
        (Rule::FusionLeft | Rule::TruthLeft | Rule::AndRight | Rule::OrLeft, _) => true,
        (Rule::Focus, _) => goal.context.iter().eq([goal.goal]),
        // An atom in focus can use no other hypothesis.
        (Rule::ImpLeft, Formula::Implies(_, b)) => {
            goal.focus.is_some() && (goal.context.is_empty() || formulas[b].is_atomic())
        }
        _ => false,
    };
    possible.find(is_forced).map(|forced| (forced, vec![Side::Left; goal.context.len()]))
}

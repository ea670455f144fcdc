//! The moves open at a goal, for proving by hand.

use crate::kernel::{Calculus, Context, Judgement, Rule};
use crate::syntax::{Formula, FormulaId, Problem};

/// A rule and the formula that it is applied to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Move {
    pub rule: Rule,
    pub formula: FormulaId,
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
    /// FR→ takes an implication in the goal apart before it touches any hypothesis.
    GoalFirst,
    /// This formula would have to be the goal, and is not.
    NotTheGoal(FormulaId),
    /// This hypothesis would go unused.
    Leftover(FormulaId),
    /// Promotion allows only `!` hypotheses, and this is none.
    NotReusable(FormulaId),
    NoSuchHypothesis,
}

impl Move {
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

    pub fn obstacle(self, problem: &Problem, calculus: Calculus, goal: &Judgement) -> Option<Obstacle> {
        let formulas = &problem.formulas;
        let owed = |context: &Context| context.iter().find(|&held| !formulas[held].is_bang());
        match self.rule {
            Rule::ImpRight => None,
            _ if calculus == Calculus::Focused && formulas[goal.goal].is_implication() => {
                Some(Obstacle::GoalFirst)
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
    pub fn step(self, problem: &Problem, goal: &Judgement, sides: &[Side]) -> (Judgement, Vec<Judgement>) {
        let Self { rule, formula } = self;
        let context = &goal.context;
        let shared = self.shared(goal);
        let going = |avoided| {
            shared.iter().zip(sides).filter(move |(_, side)| **side != avoided).map(|(held, _)| held)
        };
        let (left, right): (Context, Context) = (going(Side::Right).collect(), going(Side::Left).collect());
        let copied = left.plus(&right).minus(&shared);
        let plain = |context| Judgement::new(context, goal.goal);
        let premises = match (rule, problem.formulas[formula]) {
            (Rule::Atomic | Rule::TruthRight, _) => return (goal.under(Context::default()), Vec::new()),
            (Rule::ImpRight, Formula::Implies(a, b)) => vec![Judgement::new(context.with(a), b)],
            (Rule::Focus | Rule::Derelict, _) => {
                let focus = if rule == Rule::Focus { formula } else { problem.formulas.in_focus(formula) };
                vec![Judgement::focused(context.without(formula), focus, goal.goal)]
            }
            (Rule::Contract | Rule::Release, _) => vec![plain(context.with(formula))],
            (Rule::ImpLeft, Formula::Implies(a, b)) if goal.focus.is_some() => {
                vec![Judgement::new(left, a), Judgement::focused(right, b, goal.goal)]
            }
            (Rule::ImpLeft, Formula::Implies(a, b)) => vec![Judgement::new(left, a), plain(right.with(b))],
            (Rule::Cut, _) => vec![Judgement::new(left, formula), plain(right.with(formula))],
            (Rule::FusionRight, Formula::Fusion(a, b)) => {
                vec![Judgement::new(left, a), Judgement::new(right, b)]
            }
            (Rule::FusionLeft, Formula::Fusion(a, b)) => {
                vec![plain(context.without(formula).with(a).with(b))]
            }
            (Rule::TruthLeft | Rule::Weaken, _) => vec![plain(context.without(formula))],
            (Rule::Promote, Formula::Bang(a)) => vec![Judgement::new(context.clone(), a)],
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
    let formulas = &problem.formulas;
    let on = |formula| move |rule| Move { rule, formula };
    if let Some(focus) = goal.focus {
        return vec![on(focus)(match formulas[focus] {
            Formula::Implies(..) => Rule::ImpLeft,
            Formula::Atom(_) | Formula::Falsity => Rule::Atomic,
            _ => Rule::Release,
        })];
    }
    let right = match formulas[goal.goal] {
        Formula::Implies(..) => Some(Rule::ImpRight),
        Formula::Fusion(..) => Some(Rule::FusionRight),
        Formula::Truth => Some(Rule::TruthRight),
        Formula::Bang(_) => Some(Rule::Promote),
        Formula::Atom(_) | Formula::Falsity => None,
    };
    let identity = (calculus == Calculus::Gentzen).then_some(Rule::Identity);
    let mut moves: Vec<_> = right.into_iter().chain(identity).map(on(goal.goal)).collect();
    let hypotheses: Vec<_> = goal.context.listed(problem).into_iter().map(|(held, _)| held).collect();
    for &held in &hypotheses {
        let rules: &[Rule] = match (calculus, formulas[held]) {
            (Calculus::Gentzen, Formula::Implies(..)) => &[Rule::ImpLeft],
            (Calculus::Gentzen, _) => &[],
            (_, Formula::Fusion(..)) => &[Rule::FusionLeft],
            (_, Formula::Truth) => &[Rule::TruthLeft],
            (_, Formula::Bang(_)) => &[Rule::Derelict, Rule::Weaken],
            _ => &[Rule::Focus],
        };
        moves.extend(rules.iter().copied().map(on(held)));
    }
    moves.extend(problem.denial(goal.goal).map(|_| on(goal.goal)(Rule::Reductio)));
    moves.extend(hypotheses.into_iter().map(|held| on(held)(Rule::Contract)));
    moves
}

/// A move that cannot lose a proof, with the only sharing that can work.
pub fn forced(problem: &Problem, calculus: Calculus, goal: &Judgement) -> Option<(Move, Vec<Side>)> {
    let formulas = &problem.formulas;
    let mut possible =
        moves(problem, calculus, goal).into_iter().filter(|m| m.obstacle(problem, calculus, goal).is_none());
    let is_forced = |candidate: &Move| match (candidate.rule, formulas[candidate.formula]) {
        (Rule::Atomic | Rule::Identity | Rule::TruthRight, _) => true,
        (Rule::ImpRight, _) => calculus == Calculus::Focused || !goal.context.iter().eq([goal.goal]),
        (Rule::Release | Rule::FusionLeft | Rule::TruthLeft, _) => true,
        (Rule::Focus, _) => goal.context.iter().eq([goal.goal]),
        // An atom in focus can use no other hypothesis.
        (Rule::ImpLeft, Formula::Implies(_, b)) => {
            goal.focus.is_some() && (goal.context.is_empty() || formulas[b].is_atomic())
        }
        _ => false,
    };
    possible.find(is_forced).map(|forced| (forced, vec![Side::Left; goal.context.len()]))
}

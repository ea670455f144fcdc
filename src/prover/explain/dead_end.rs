//! The failed search, one sequent at a time: every way to go on, and what becomes of each.
//!
//! Contraction is folded into the other moves, as in Kripke's procedure: a focus may keep a copy, and a split
//! may send a hypothesis both ways. A `!` hypothesis is simply kept everywhere.

use crate::kernel::{Calculus, Context, Judgement, Rule};
use crate::prover::decide::judge;
use crate::prover::derivations::{Effort, Move, Obstacle, moves};
use crate::support::budget::{Budget, Stop};
use crate::syntax::{FormulaId, Problem};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Impasse {
    /// The hypothesis ends in this atom, which is not the goal.
    WrongHead(FormulaId),
    Blocked(Obstacle),
    /// No hypothesis ends in this atom, which is the goal.
    NoSource(FormulaId),
    /// It comes back to this sequent from earlier on the way, with no fewer copies to use up.
    Repeat(Judgement),
    /// This premise has no proof.
    Premise(Judgement),
    Unknown(Stop),
}

#[derive(Clone, Debug)]
pub struct TriedMove {
    pub by: Move,
    pub keeps_copy: bool,
    pub premises: Vec<Judgement>,
    /// The place of the premise that the impasse is about.
    pub failing: Option<usize>,
    /// `None` if the attempt leads to a proof.
    pub impasse: Option<Impasse>,
}

#[derive(Clone, Debug)]
pub struct Survey {
    /// With the formulas that distribution has added.
    pub problem: Problem,
    pub attempts: Vec<TriedMove>,
    /// Whether there are more ways to split than are listed.
    pub cut_short: bool,
}

/// The attempts at `goal`, which was reached by way of `earlier`.
pub fn survey(
    problem: &Problem,
    goal: &Judgement,
    earlier: &[Judgement],
    budget: &Budget,
) -> Survey {
    const MOST: usize = 243;
    let formulas = problem.formulas();
    let mut wider = problem.clone();
    let mut candidates = moves(problem, Calculus::Focused, goal);
    candidates.retain(|candidate| !matches!(candidate.rule, Rule::Contract | Rule::Weaken));
    // A rule that loses nothing is the only one worth trying.
    let loses_nothing = |by: &&Move| {
        let rules = [
            Rule::ImpRight,
            Rule::AndRight,
            Rule::TopRight,
            Rule::FusionLeft,
            Rule::TruthLeft,
            Rule::OrLeft,
            Rule::ZeroLeft,
        ];
        rules.contains(&by.rule)
    };
    if let Some(&safe) = candidates.iter().find(loses_nothing) {
        candidates = vec![safe];
    }
    let mut attempts = Vec::new();
    for by in candidates {
        let head = formulas.head(formulas.in_focus(by.formula));
        let wrong_head = matches!(by.rule, Rule::Focus | Rule::Derelict)
            && formulas[head].is_atomic()
            && head != goal.goal;
        let blocked = by.obstacle(problem, Calculus::Focused, goal).map(Impasse::Blocked);
        if let Some(impasse) = blocked.or(wrong_head.then_some(Impasse::WrongHead(head))) {
            attempts.push(TriedMove {
                by,
                keeps_copy: false,
                premises: Vec::new(),
                failing: None,
                impasse: Some(impasse),
            });
            continue;
        }
        let copies: &[bool] = match by.rule {
            Rule::Focus if !formulas[by.formula].is_atomic() => &[false, true],
            Rule::Derelict => &[true],
            _ => &[false],
        };
        for &keeps_copy in copies {
            let start =
                if keeps_copy { goal.under(goal.context.with(by.formula)) } else { goal.clone() };
            for sides in by.sharings(problem, &start, MOST + 1 - attempts.len().min(MOST)) {
                let (_, premises) = by.step(&mut wider, &start, &sides);
                let (failing, impasse) = impasse(&wider, &premises, goal, earlier, budget).unzip();
                attempts.push(TriedMove { by, keeps_copy, premises, failing, impasse });
            }
        }
    }
    let cut_short = attempts.len() > MOST;
    attempts.truncate(MOST);
    attempts.sort_by_key(|attempt| attempt.impasse.is_some());
    Survey { problem: wider, attempts, cut_short }
}

fn impasse(
    problem: &Problem,
    premises: &[Judgement],
    goal: &Judgement,
    earlier: &[Judgement],
    budget: &Budget,
) -> Option<(usize, Impasse)> {
    let mut last_first = premises.iter().enumerate().rev();
    if let Some(plain) = last_first
        .clone()
        .find_map(|(place, premise)| Some((place, at_a_glance(problem, premise)?)))
    {
        return Some(plain);
    }
    let mut unknown = None;
    let failure = last_first.find_map(|(place, premise)| {
        // In R one premise may be undecidable, and must not use up the time of the others.
        let share = if problem.distributes() { budget.fraction(8) } else { budget.clone() };
        let verdict = judge(problem, premise, Effort::Verdict, &share);
        unknown =
            verdict.as_ref().err().map(|&stop| (place, Impasse::Unknown(stop))).or(unknown.take());
        let repeated =
            earlier.iter().chain([goal]).find(|earlier| repeats(problem, premise, earlier));
        let impasse =
            repeated.cloned().map_or_else(|| Impasse::Premise(premise.clone()), Impasse::Repeat);
        matches!(verdict, Ok(None)).then_some((place, impasse))
    });
    failure.or(unknown)
}

/// Why a goal fails, where the only move that could be made is to close it with an atom.
fn at_a_glance(problem: &Problem, goal: &Judgement) -> Option<Impasse> {
    let formulas = problem.formulas();
    let closing = |atom, rest: &Judgement| {
        Move::new(Rule::Atomic, atom).obstacle(problem, Calculus::Focused, rest)
    };
    if let Some(focus) = goal.focus {
        return closing(focus, goal).filter(|_| formulas[focus].is_atomic()).map(Impasse::Blocked);
    }
    let leads_nowhere = |by: Move| {
        let head = formulas.head(by.formula);
        by.rule == Rule::Contract
            || (by.rule == Rule::Focus
                && formulas[head].is_atomic()
                && (head != goal.goal || head == by.formula))
    };
    if !formulas[goal.goal].is_atomic()
        || !moves(problem, Calculus::Focused, goal).into_iter().all(leads_nowhere)
    {
        return None;
    }
    if !goal.context.contains(goal.goal) {
        return Some(Impasse::NoSource(goal.goal));
    }
    closing(goal.goal, &goal.under(goal.context.without(goal.goal))).map(Impasse::Blocked)
}

/// Whether `later` contracts to `earlier`, so that a proof of it would be a shorter proof of that one.
fn repeats(problem: &Problem, later: &Judgement, earlier: &Judgement) -> bool {
    let owed = |context: &Context| -> Context {
        context.iter().filter(|&held| !problem.formulas()[held].is_bang()).collect()
    };
    (later.focus, earlier.focus, later.goal) == (None, None, earlier.goal)
        && later.context.distinct().eq(earlier.context.distinct())
        && owed(&earlier.context).minus(&later.context).is_empty()
}

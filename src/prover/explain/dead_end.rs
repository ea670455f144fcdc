//! Lists every way to go on from one goal, and says what becomes of each.
//!
//! A *way* is a *move*, which is a rule applied to the goal, together with a *sharing*, which says
//! to which premise of a split each hypothesis goes. Its *impasse* is why it fails: something that
//! is plain to see if possible, and otherwise a premise that the prover refutes.
//!
//! Contraction is folded into the other moves, so that the list is finite: a focus may keep a copy,
//! and a split may send a hypothesis both ways. A `!` hypothesis is simply kept everywhere.
//!
//! For example, these are the ways at `a → b, c ⊩ b`:
//!
//! ```text
//! focus on a → b                   Premise: c, [a → b] ⊩ b has no proof
//! focus on a → b, keeping a copy   Premise: a → b, c, [a → b] ⊩ b has no proof
//! focus on c                       WrongHead: c is not the goal
//! ```

use crate::kernel::{Calculus, Context, Judgement, Rule};
use crate::prover::decide::judge;
use crate::prover::derivations::{Effort, Move, Obstacle, moves};
use crate::support::budget::{Budget, Stop};
use crate::syntax::{FormulaId, Problem};

/// Why a way to go on fails.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Impasse {
    /// The hypothesis ends in this atom, which is not the goal.
    WrongHead(FormulaId),
    /// The move does not apply, or the only move at one of its premises does not.
    Blocked(Obstacle),
    /// No hypothesis ends in this atom, which is the goal.
    NoSource(FormulaId),
    /// A premise comes back to this sequent from earlier on the way, with no fewer copies to use
    /// up.
    Repeat(Judgement),
    /// This premise has no proof.
    Premise(Judgement),
    /// No premise is known to fail, but the search for one was stopped.
    Unknown(Stop),
}

/// One way to go on, and what becomes of it.
#[derive(Clone, Debug)]
pub struct TriedMove {
    pub by: Move,
    /// Whether the hypothesis is copied before it comes into focus.
    pub keeps_copy: bool,
    pub premises: Vec<Judgement>,
    /// The place of the premise that the impasse is about.
    pub failing: Option<usize>,
    /// Why it fails, or `None` if it leads to a proof.
    pub impasse: Option<Impasse>,
}

/// The ways to go on from one goal, with those that succeed first.
#[derive(Clone, Debug)]
pub struct Survey {
    /// The problem, with the formulas that distribution has added.
    pub problem: Problem,
    pub attempts: Vec<TriedMove>,
    /// Whether there are more ways to split than are listed.
    pub cut_short: bool,
}

/// A survey lists no more ways than this, which is 3⁵: five hypotheses can each go left, right or
/// both ways.
const MOST_ATTEMPTS: usize = 243;

/// The rules whose premises are provable whenever their conclusion is.
const SAFE_RULES: [Rule; 7] = [
    Rule::ImpRight,
    Rule::AndRight,
    Rule::TopRight,
    Rule::FusionLeft,
    Rule::TruthLeft,
    Rule::OrLeft,
    Rule::ZeroLeft,
];

/// Tries every way to go on from `goal`, which was reached through the goals in `earlier`.
pub fn survey(
    problem: &Problem,
    goal: &Judgement,
    earlier: &[Judgement],
    budget: &Budget,
) -> Survey {
    // Distribution adds formulas to the arena, so the moves are made in a copy of the problem.
    let mut wider = problem.clone();
    let mut attempts = Vec::new();
    for by in moves_worth_trying(problem, goal) {
        // A move that fails whatever the sharing is listed once, with no premises.
        if let Some(impasse) = impasse_of_move(problem, goal, by) {
            attempts.push(TriedMove {
                by,
                keeps_copy: false,
                premises: Vec::new(),
                failing: None,
                impasse: Some(impasse),
            });
            continue;
        }
        // A focus is tried without a copy and with one, but a copy of an atom would only be left
        // over. `Derelict` focuses on a `!` hypothesis, which is always kept.
        let copy_choices: &[bool] = match by.rule {
            Rule::Focus if !problem.formulas()[by.formula].is_atomic() => &[false, true],
            Rule::Derelict => &[true],
            _ => &[false],
        };
        for &keeps_copy in copy_choices {
            // `under` gives the same goal with another context, here with the extra copy.
            let start =
                if keeps_copy { goal.under(goal.context.with(by.formula)) } else { goal.clone() };
            // One way more than there is room for shows that the list is cut short.
            let room = MOST_ATTEMPTS.saturating_sub(attempts.len());
            for sides in by.sharings(problem, &start, room + 1) {
                let (_, premises) = by.step(&mut wider, &start, &sides);
                // `failing` is the place of the premise that the impasse is about.
                let (failing, impasse) =
                    impasse_of_premises(&wider, &premises, goal, earlier, budget).unzip();
                attempts.push(TriedMove { by, keeps_copy, premises, failing, impasse });
            }
        }
    }
    let cut_short = attempts.len() > MOST_ATTEMPTS;
    attempts.truncate(MOST_ATTEMPTS);
    // The ways that have no impasse come first.
    attempts.sort_by_key(|attempt| attempt.impasse.is_some());
    Survey { problem: wider, attempts, cut_short }
}

/// The moves at a goal, without contraction and weakening. If one is safe, no other is worth
/// trying.
fn moves_worth_trying(problem: &Problem, goal: &Judgement) -> Vec<Move> {
    let mut candidates = moves(problem, Calculus::Focused, goal);
    candidates.retain(|candidate| !matches!(candidate.rule, Rule::Contract | Rule::Weaken));
    match candidates.iter().find(|candidate| SAFE_RULES.contains(&candidate.rule)) {
        Some(&safe) => vec![safe],
        None => candidates,
    }
}

/// Why a move fails however the hypotheses are shared, if that is plain to see.
fn impasse_of_move(problem: &Problem, goal: &Judgement, by: Move) -> Option<Impasse> {
    if let Some(obstacle) = by.obstacle(problem, Calculus::Focused, goal) {
        return Some(Impasse::Blocked(obstacle));
    }
    let formulas = problem.formulas();
    // `in_focus` gives A for `!A`, and leaves any other formula as it is.
    let head = formulas.head(formulas.in_focus(by.formula));
    let has_wrong_head = matches!(by.rule, Rule::Focus | Rule::Derelict)
        && formulas[head].is_atomic()
        && head != goal.goal;
    has_wrong_head.then_some(Impasse::WrongHead(head))
}

/// The place of a premise that fails, and why, or `None` if all are provable. The last premise is
/// tried first, since it keeps the focus.
fn impasse_of_premises(
    problem: &Problem,
    premises: &[Judgement],
    goal: &Judgement,
    earlier: &[Judgement],
    budget: &Budget,
) -> Option<(usize, Impasse)> {
    // A reason that is plain to see is preferred, so all premises are looked at before any search.
    for (place, premise) in premises.iter().enumerate().rev() {
        if let Some(impasse) = at_a_glance(problem, premise) {
            return Some((place, impasse));
        }
    }
    let mut unknown = None;
    for (place, premise) in premises.iter().enumerate().rev() {
        // In R one premise may be undecidable, and must not use up the time of the others. So where
        // distribution matters, each gets an eighth of the time that is left.
        let premise_budget =
            if problem.distributes() { budget.fraction(8) } else { budget.clone() };
        // `judge` gives a proof, or `None` if there is none. A premise that is refuted counts for
        // more than one that is unknown, so the loop goes on after the latter.
        match judge(problem, premise, Effort::Verdict, &premise_budget) {
            Ok(Some(_)) => {}
            Ok(None) => {
                let mut way_here = earlier.iter().chain([goal]);
                let impasse = match way_here.find(|earlier| repeats(problem, premise, earlier)) {
                    Some(repeated) => Impasse::Repeat(repeated.clone()),
                    None => Impasse::Premise(premise.clone()),
                };
                return Some((place, impasse));
            }
            Err(stop) => unknown = Some((place, Impasse::Unknown(stop))),
        }
    }
    unknown
}

/// Why a goal fails, if the only hope is to close it with an atom, and that does not work.
fn at_a_glance(problem: &Problem, goal: &Judgement) -> Option<Impasse> {
    let formulas = problem.formulas();
    // This says what stops the atom from closing the goal, with the hypotheses of `rest` beside it.
    let closing_by = |atom, rest: &Judgement| {
        Move::new(Rule::Atomic, atom)
            .obstacle(problem, Calculus::Focused, rest)
            .map(Impasse::Blocked)
    };
    if let Some(focus) = goal.focus {
        return if formulas[focus].is_atomic() { closing_by(focus, goal) } else { None };
    }
    // A focus opens no new goal if it ends in another atom, or is itself an atom.
    let leads_nowhere = |by: Move| {
        let head = formulas.head(by.formula);
        match by.rule {
            Rule::Contract => true,
            Rule::Focus => formulas[head].is_atomic() && (head != goal.goal || head == by.formula),
            _ => false,
        }
    };
    if !formulas[goal.goal].is_atomic()
        || !moves(problem, Calculus::Focused, goal).into_iter().all(leads_nowhere)
    {
        return None;
    }
    // No move leads to a new goal, so the goal atom has to be a hypothesis, with nothing left over.
    if !goal.context.contains(goal.goal) {
        return Some(Impasse::NoSource(goal.goal));
    }
    closing_by(goal.goal, &goal.under(goal.context.without(goal.goal)))
}

/// Whether `later` is `earlier` again, perhaps with more copies of its hypotheses. A proof of
/// `later` would then give `earlier` a proof without the steps between them, so those are in vain.
fn repeats(problem: &Problem, later: &Judgement, earlier: &Judgement) -> bool {
    if later.focus.is_some() || earlier.focus.is_some() || later.goal != earlier.goal {
        return false;
    }
    // Copies of a `!` hypothesis come and go freely, so only the others are counted.
    let owed: Context =
        earlier.context.iter().filter(|&held| !problem.formulas()[held].is_bang()).collect();
    later.context.distinct().eq(earlier.context.distinct()) && owed.minus(&later.context).is_empty()
}

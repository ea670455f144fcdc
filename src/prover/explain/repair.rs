//! Finds *repairs*: small changes that make an unprovable sequent provable.
//!
//! Each is a guess, which is offered only once the prover has confirmed it. `a → b → a` has the
//! core `b`, so the guesses are to drop `b`, which gives `a → a`, and to put `!` on it, which gives
//! `a → !b → a`. Other repairs read the commas in another way, reorder the premises, or add
//! postulates to the logic.

use super::rewrite::{AssumptionChange, rewritten};
use crate::kernel::{Judgement, Tableau};
use crate::prover::decide::{Verdict, answer};
use crate::prover::derivations::{Distributor, Effort, prove};
use crate::prover::tableau::find_tableau;
use crate::support::budget::{Budget, MILLISECOND, Stop};
use crate::support::solver::tuples;
use crate::syntax::{Charset, Formula, FormulaId, Formulas, Logic, Postulates, Problem, Sequent};

/// What a repair changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RepairKind {
    /// Leave an assumption out.
    Drop,
    /// Put `!` in front of an assumption, so that it may go unused.
    Reuse,
    /// Join the premises by ∧, where their commas fuse them.
    Conjoin,
    /// Put `⊨` for `⊢`.
    Preserve,
    /// Put the premises in another order, where they count as antecedents.
    Reorder,
    /// Ask the same sequent in a logic with more postulates.
    Strengthen,
}

/// A provable problem that is close to an unprovable one.
#[derive(Clone, Debug)]
pub struct Repair {
    pub change: RepairKind,
    /// The hypotheses that were dropped, given a `!` or conjoined. Other changes have none.
    pub hypotheses: Vec<FormulaId>,
    /// The problem after the change.
    pub problem: Problem,
}

impl Repair {
    /// A repair that singles out no hypothesis.
    fn of_whole(change: RepairKind, problem: Problem) -> Self {
        Self { change, hypotheses: Vec::new(), problem }
    }
}

/// Adds to `found` the repairs that drop an assumption or put `!` on it. It tries each assumption
/// of the core on its own, and failing that all the `idle` hypotheses together.
pub(super) fn repairs(
    problem: &Problem,
    core: &[FormulaId],
    idle: &[FormulaId],
    budget: &Budget,
    found: &mut Vec<Repair>,
) -> Result<(), Stop> {
    // These are limits for each kind of change.
    const MOST_OCCURRENCES: usize = 6;
    const MOST_TRIED: usize = 12;
    const MOST_OFFERED: usize = 2;
    for (kind, change) in
        [(RepairKind::Drop, AssumptionChange::Drop), (RepairKind::Reuse, AssumptionChange::Bang)]
    {
        // This tries one guess, and says whether it is a new repair. A formula may be assumed in
        // several places. `Some(nth)` changes only one of them, counted from 0, and `None` changes
        // them all.
        let mut try_change = |hypotheses: &[FormulaId], nth| -> Result<bool, Stop> {
            let Some(changed) = rewritten(problem, hypotheses, change, nth) else {
                return Ok(false);
            };
            let text = changed.text(Charset::default());
            let is_known = found.iter().any(|known| known.problem.text(Charset::default()) == text);
            if is_known || !has_proof_without_lemma(&changed, budget)? {
                return Ok(false);
            }
            found.push(Repair { change: kind, hypotheses: hypotheses.to_vec(), problem: changed });
            Ok(true)
        };
        // The first assumption of each member comes first, then the second of each, and so on.
        let singles =
            (0..MOST_OCCURRENCES).flat_map(|nth| core.iter().map(move |&member| (member, nth)));
        let mut offered = 0;
        for (member, nth) in singles.take(MOST_TRIED) {
            if offered < MOST_OFFERED && try_change(&[member], Some(nth))? {
                offered += 1;
            }
        }
        if offered == 0 {
            try_change(idle, None)?;
        }
    }
    Ok(())
}

/// The sequent with `⊨`, if that is quickly seen to hold.
pub(super) fn preserving(problem: &Problem, budget: &Budget) -> Option<Repair> {
    const SHORT_WAIT: u64 = 100 * MILLISECOND;
    if problem.sequent().hypotheses.is_empty() {
        return None;
    }
    let changed = problem.preserving();
    let holds = is_shown_provable(&changed, &budget.fraction(4).turn(SHORT_WAIT));
    holds.then(|| Repair::of_whole(RepairKind::Preserve, changed))
}

/// The sequent with its premises in another order, if one of the nearest orders is quickly seen to
/// hold.
pub(super) fn reordered(problem: &Problem, budget: &Budget) -> Option<Repair> {
    /// That is every order of four premises.
    const MOST_ORDERS: usize = 24;
    const SHORT_WAIT: u64 = 10 * MILLISECOND;
    if !problem.is_ordered() {
        return None;
    }
    // Breadth first, by exchanges of two premises, so that the smallest change is found.
    let mut orders = vec![problem.sequent().hypotheses.clone()];
    let mut next = 0;
    while let Some(order) = orders.get(next).cloned() {
        next += 1;
        for [one, other] in tuples(order.len().min(MOST_ORDERS)) {
            let mut hypotheses = order.clone();
            hypotheses.swap(one, other);
            if orders.contains(&hypotheses) {
                continue;
            }
            if orders.len() == MOST_ORDERS {
                return None;
            }
            orders.push(hypotheses.clone());
            let sequent = Sequent { hypotheses, goal: problem.sequent().goal };
            let changed = problem.with_sequent(problem.formulas().clone(), sequent);
            if is_shown_provable(&changed, &budget.turn(SHORT_WAIT)) {
                return Some(Repair::of_whole(RepairKind::Reorder, changed));
            }
        }
    }
    None
}

/// The postulates that a tableau in R uses beyond the problem's logic, and the problem with those
/// added.
pub(super) fn strengthened(problem: &Problem, budget: &Budget) -> Option<(Postulates, Repair)> {
    const SHORT_WAIT: u64 = 100 * MILLISECOND;
    let in_r = problem.in_logic_if_possible(Logic::R);
    let Ok(Some(tableau)) = find_tableau(&in_r, &budget.turn(SHORT_WAIT)) else { return None };
    let lacking = tableau.postulates().without(problem.logic().postulates());
    let stronger = lacking.iter().try_fold(problem.logic(), Logic::with)?;
    let changed = problem.clone().in_logic(stronger).ok()?;
    // The same steps have to be a tableau in that logic.
    Tableau::check(tableau.steps().into(), &changed, budget).ok()?;
    Some((lacking, Repair::of_whole(RepairKind::Strengthen, changed)))
}

/// The sequent with its premises conjoined, if that is provable: many textbooks mean this by their
/// commas.
pub(super) fn conjoined(problem: &Problem, budget: &Budget) -> Result<Option<Repair>, Stop> {
    let Sequent { hypotheses, goal } = problem.sequent();
    if hypotheses.len() < 2 || !problem.features().lattice() {
        return Ok(None);
    }
    let mut formulas = Formulas::clone(problem.formulas());
    let all =
        hypotheses.iter().copied().reduce(|left, right| formulas.intern(Formula::And(left, right)));
    let changed =
        problem.with_sequent(formulas, Sequent { hypotheses: Vec::from_iter(all), goal: *goal });
    let repair =
        Repair { change: RepairKind::Conjoin, hypotheses: hypotheses.clone(), problem: changed };
    Ok(has_proof_without_lemma(&repair.problem, budget)?.then_some(repair))
}

/// Whether the methods of the problem's logic prove it within the budget.
fn is_shown_provable(problem: &Problem, budget: &Budget) -> bool {
    answer(problem, Effort::Verdict, budget).verdict() == Verdict::Provable
}

/// Whether a problem of R or LR has a proof with no lemma. A repair is not worth a longer search.
fn has_proof_without_lemma(problem: &Problem, budget: &Budget) -> Result<bool, Stop> {
    let judgement = Judgement::of(problem.sequent());
    if prove(problem, &judgement, Effort::Verdict, budget)?.is_some() {
        return Ok(true);
    }
    if !problem.distributes() {
        return Ok(false);
    }
    Ok(Distributor::new(problem, &judgement, Effort::Verdict).spread(budget)?.is_some())
}

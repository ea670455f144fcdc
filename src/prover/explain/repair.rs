//! Small changes that make an unprovable sequent provable, each confirmed by the oracle.

use crate::kernel::{Judgement, Tableau};
use crate::prover::decide::{Verdict, answer};
use crate::prover::derivations::{Distributor, Effort, prove};
use crate::prover::tableau::find_tableau;
use crate::support::budget::{Budget, MILLISECOND, Stop};
use crate::support::solver::tuples;
use crate::support::stack::grow;
use crate::syntax::{Formula, FormulaId, Formulas, Logic, Polarity, Postulates, Problem, Sequent};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RepairKind {
    Drop,
    /// Put `!` in front, so that it may go unused.
    Reuse,
    /// Join the premises by ∧, where their commas fuse them.
    Conjoin,
    /// `⊨` for `⊢`.
    Preserve,
    /// The same premises in another order, where they count as antecedents.
    Reorder,
    /// The same sequent, in a logic with more postulates.
    Strengthen,
}

#[derive(Clone, Debug)]
pub struct Repair {
    pub change: RepairKind,
    pub hypotheses: Vec<FormulaId>,
    pub problem: Problem,
}

/// Tries each assumption of the core on its own, and failing that all the idle hypotheses together.
pub(super) fn repairs(
    problem: &Problem,
    core: &[FormulaId],
    idle: &[FormulaId],
    budget: &Budget,
    found: &mut Vec<Repair>,
) -> Result<(), Stop> {
    const MOST_TRIED: usize = 6;
    const MOST_OFFERED: usize = 2;
    for change in [RepairKind::Drop, RepairKind::Reuse] {
        let singly = (0..MOST_TRIED)
            .flat_map(|nth| core.iter().map(move |one| (std::slice::from_ref(one), Some(nth))));
        let before = found.len();
        for (hypotheses, nth) in singly.take(2 * MOST_TRIED).chain([(idle, None)]) {
            if found.len() - before >= if nth.is_some() { MOST_OFFERED } else { 1 } {
                continue;
            }
            let Some(changed) = Rewriter::new(problem, hypotheses, change, nth).sequent(problem)
            else {
                continue;
            };
            let text = |problem: &Problem| problem.text(<_>::default());
            let is_new = found.iter().all(|known| text(&known.problem) != text(&changed));
            if is_new && is_provable(&changed, budget)? {
                found.push(Repair { change, hypotheses: hypotheses.to_vec(), problem: changed });
            }
        }
    }
    Ok(())
}

/// The sequent with `⊨`, if that is quickly seen to hold.
pub(super) fn preserving(problem: &Problem, budget: &Budget) -> Option<Repair> {
    const SHORT_WAIT: u64 = 100 * MILLISECOND;
    let changed = (!problem.sequent().hypotheses.is_empty()).then(|| problem.preserving())?;
    let holds = answer(&changed, Effort::Verdict, &budget.fraction(4).turn(SHORT_WAIT)).verdict()
        == Verdict::Provable;
    holds.then_some(Repair {
        change: RepairKind::Preserve,
        hypotheses: Vec::new(),
        problem: changed,
    })
}

/// The sequent with its premises in another order, if one of the nearest orders is quickly seen to hold.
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
            if answer(&changed, Effort::Verdict, &budget.turn(SHORT_WAIT)).verdict()
                == Verdict::Provable
            {
                return Some(Repair {
                    change: RepairKind::Reorder,
                    hypotheses: Vec::new(),
                    problem: changed,
                });
            }
        }
    }
    None
}

/// The postulates that a tableau in R uses beyond the problem's logic, and the problem with those added.
pub(super) fn strengthened(problem: &Problem, budget: &Budget) -> Option<(Postulates, Repair)> {
    const SHORT_WAIT: u64 = 100 * MILLISECOND;
    let tableau =
        find_tableau(&problem.in_logic_if_possible(Logic::R), &budget.turn(SHORT_WAIT)).ok()??;
    let lacking = tableau.postulates().without(problem.logic().postulates());
    let changed =
        problem.clone().in_logic(lacking.iter().try_fold(problem.logic(), Logic::with)?).ok()?;
    Tableau::check(tableau.steps().into(), &changed, budget).ok()?;
    Some((
        lacking,
        Repair { change: RepairKind::Strengthen, hypotheses: Vec::new(), problem: changed },
    ))
}

/// The sequent with its premises conjoined, if that is provable: many textbooks mean this by their commas.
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
    Ok(is_provable(&repair.problem, budget)?.then_some(repair))
}

/// The sequent in which each of these hypotheses may go unused, since it is assumed as `A ∧ t`.
pub(super) fn excusing(problem: &Problem, hypotheses: &[FormulaId]) -> Problem {
    let rewriter = Rewriter {
        excuses: true,
        denies: problem.has_reductio(),
        ..Rewriter::new(problem, hypotheses, RepairKind::Reuse, None)
    };
    rewriter.sequent(problem).unwrap_or_else(|| problem.clone())
}

/// A repair is not worth a long search, so in R only spreading is tried.
fn is_provable(problem: &Problem, budget: &Budget) -> Result<bool, Stop> {
    let judgement = Judgement::of(problem.sequent());
    Ok(prove(problem, &judgement, Effort::Verdict, budget)?.is_some()
        || (problem.distributes()
            && Distributor::new(problem, &judgement, Effort::Verdict).spread(budget)?.is_some()))
}

struct Rewriter<'a> {
    formulas: Formulas,
    targets: &'a [FormulaId],
    change: RepairKind,
    /// Which assumption of the targets to change, counted from the left, or `None` for all.
    nth: Option<usize>,
    seen: usize,
    /// Whether to use `∧ t` in place of `!`, which has no frames, and to go on inside what is changed.
    excuses: bool,
    /// Whether to change also what `reductio` assumes.
    denies: bool,
}

impl<'a> Rewriter<'a> {
    fn new(
        problem: &Problem,
        targets: &'a [FormulaId],
        change: RepairKind,
        nth: Option<usize>,
    ) -> Self {
        Self {
            formulas: Formulas::clone(problem.formulas()),
            targets,
            change,
            nth,
            seen: 0,
            excuses: false,
            denies: false,
        }
    }

    /// `None` if there is no such assumption.
    fn sequent(mut self, problem: &Problem) -> Option<Problem> {
        let hypotheses = problem
            .sequent()
            .hypotheses
            .iter()
            .filter_map(|&hypothesis| self.assumed(hypothesis))
            .collect();
        let sequent =
            Sequent { hypotheses, goal: self.within(problem.sequent().goal, Polarity::Goal) };
        (sequent != *problem.sequent()).then(|| problem.with_sequent(self.formulas, sequent))
    }

    /// What stands in place of a formula that gets assumed; `None` if nothing does.
    fn assumed(&mut self, formula: FormulaId) -> Option<FormulaId> {
        if let Formula::Fusion(left, right) = self.formulas[formula] {
            return match grow(|| (self.assumed(left), self.assumed(right))) {
                (Some(left), Some(right)) => {
                    Some(self.formulas.intern(Formula::Fusion(left, right)))
                }
                (left, right) => left.or(right),
            };
        }
        if let Formula::Or(left, right) = self.formulas[formula] {
            let cases = grow(|| [self.assumed(left), self.assumed(right)]);
            let [left, right] =
                cases.map(|case| case.unwrap_or_else(|| self.formulas.intern(Formula::Truth)));
            return Some(self.formulas.intern(Formula::Or(left, right)));
        }
        if self.excuses && self.targets.contains(&formula) {
            let excused = Formula::And(
                self.within(formula, Polarity::Hypothesis),
                self.formulas.intern(Formula::Truth),
            );
            return Some(self.formulas.intern(excused));
        }
        if self.targets.contains(&formula) {
            self.seen += 1;
            if self.nth.is_none_or(|nth| nth + 1 == self.seen) {
                return (self.change == RepairKind::Reuse)
                    .then(|| self.formulas.intern(Formula::Bang(formula)));
            }
        }
        Some(self.within(formula, Polarity::Hypothesis))
    }

    fn within(&mut self, formula: FormulaId, polarity: Polarity) -> FormulaId {
        let shape = grow(|| match (self.formulas[formula], polarity) {
            (Formula::Implies(a, b), Polarity::Goal) => {
                match (self.assumed(a), self.within(b, polarity)) {
                    (Some(a), b) => Formula::Implies(a, b),
                    (None, b) => self.formulas[b],
                }
            }
            (Formula::Implies(a, b), Polarity::Hypothesis) => {
                Formula::Implies(self.within(a, Polarity::Goal), self.within(b, polarity))
            }
            (Formula::Fusion(a, b), Polarity::Goal) => {
                Formula::Fusion(self.within(a, polarity), self.within(b, polarity))
            }
            (Formula::And(a, b), _) => {
                Formula::And(self.within(a, polarity), self.within(b, polarity))
            }
            (Formula::Or(a, b), Polarity::Goal) => {
                Formula::Or(self.within(a, polarity), self.within(b, polarity))
            }
            // A fusion or a disjunction at the head of a hypothesis is assumed once the focus reaches it.
            (Formula::Fusion(..) | Formula::Or(..), Polarity::Hypothesis) => {
                self.assumed(formula).map_or(Formula::Truth, |rest| self.formulas[rest])
            }
            (Formula::Bang(a), _) => Formula::Bang(self.within(a, polarity)),
            (leaf, _) => leaf,
        });
        let rewritten = self.formulas.intern(shape);
        // To let off the denial of a goal P is to ask for ¬(¬P ∧ t), which is P ∨ f.
        match self.formulas.find_negation(formula) {
            Some((denial, f))
                if self.denies
                    && polarity == Polarity::Goal
                    && !shape.is_invertible()
                    && self.targets.contains(&denial) =>
            {
                self.formulas.intern(Formula::Or(rewritten, f))
            }
            _ => rewritten,
        }
    }
}

//! Finishes a Fitch proof from its writer's own lines and goals. A *goal* is a line with the rule
//! `open`, which is still to be proved.
//!
//! In classical logic each goal could be proved by itself, from all the assumptions in force. In
//! relevance logic the goals depend on one another: together they have to use every assumption, and
//! a rule such as `∧I` needs two of them to use the same ones. So we first make a *plan*, which
//! says for each goal exactly which assumptions it is to use.
//!
//! A plan is written into the proof itself. An open line may cite lines, and the kernel then gives
//! it their indices, and judges the lines below it as if it were proved. For `p, q |- p * q`:
//!
//! ```text
//! 1  p       premise               1  p       premise
//! 2  q       premise               2  q       premise
//! 3  p       open                  3  p       open 1
//! 4  q       open                  4  q       open 2
//! 5  p * q   *I 3, 4               5  p * q   *I 3, 4
//! ```
//!
//! The search goes through the goals from the top, tries small sets of assumptions first, and
//! backtracks. A set has to pass two tests: the kernel finds no line wrong, and the prover finds
//! that the goal follows from just that set. For line 3 the empty set fails, since `|- p` has no
//! proof, and line 1 passes. For line 4, any set without line 2 leaves a premise unused.
//!
//! Then the prover's proof of each goal is written out as Fitch lines, in the place of that goal.

use rustc_hash::FxHashMap;

use super::subproofs::first_line;
use super::typed_proof::TypedProof;
use crate::kernel::{Audit, Cite, FitchLine, FitchRule};
use crate::prover::decide::proof_term;
use crate::prover::translate::{Terms, UncheckedFitch};
use crate::support::budget::{Budget, Stop};
use crate::support::stack::grow;
use crate::syntax::{FormulaId, Sequent};

/// Only so many of the innermost assumptions may be left out by a goal, since each doubles the sets
/// to try. Those further out are always used.
const MOST_OPTIONAL: usize = 8;

/// Remembers, for some hypotheses and a goal, whether the goal follows from just those.
pub(super) type ProvabilityCache = FxHashMap<(Vec<FormulaId>, FormulaId), bool>;

/// A way to finish a proof.
pub(super) struct Completion {
    /// The finished proof, which the kernel has accepted.
    pub finished: TypedProof,
    /// The part of it that proves the goal that was asked about.
    pub of_goal: GoalProof,
}

/// The lines that prove one goal.
#[derive(Default)]
pub(super) struct GoalProof {
    /// They are numbered as if the first had the number of the goal. There are none if the line
    /// above the goal can take its place already.
    pub lines: Vec<FitchLine>,
    /// The first line of a subproof that is open just above the goal, and that the lines have no
    /// use for.
    pub unused_subproof: Option<usize>,
}

impl TypedProof {
    /// Proves all the goals, and reports on the one numbered `goal`. No line may be wrong. Returns
    /// `None` if no way is found.
    pub(super) fn completion(
        &self,
        goal: usize,
        cache: &mut ProvabilityCache,
        budget: &Budget,
    ) -> Result<Option<Completion>, Stop> {
        let goals: Vec<_> = self.goals().collect();
        let mut proof = self.clone();
        if !proof.plan(&goals, cache, budget)? {
            return Ok(None);
        }
        let mut of_goal = GoalProof::default();
        // Working from the bottom keeps the numbers of the goals that are still to come.
        for &open in goals.iter().rev() {
            let proved = proof.prove_planned_goal(open, budget)?;
            for (line, after) in proved.lines.iter().zip(open - 1..) {
                proof.insert(after, line.clone().into());
            }
            let Some(met) = proof.with_goal_met(open + proved.lines.len()) else { return Ok(None) };
            proof = met;
            if open == goal {
                of_goal = proved;
            }
        }
        if proof.check(budget).is_err() {
            return Ok(None);
        }
        Ok(Some(Completion { finished: proof, of_goal }))
    }

    /// Makes each of these goals cite the assumptions that it is to use. Returns false if no choice
    /// works, and then the goals that it has tried cite nothing again.
    fn plan(
        &mut self,
        goals: &[usize],
        cache: &mut ProvabilityCache,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let &[goal, ref later @ ..] = goals else { return Ok(true) };
        let assumptions = self.assumptions(self.insertion_point(goal));
        for used in subsets_smallest_first(&assumptions) {
            let line = &mut self.lines[goal - 1].line;
            // With no citations the kernel would take the goal for undecided, so a goal that is to
            // use nothing says so by written indices.
            line.written = if used.is_empty() { Some(Vec::new()) } else { None };
            line.cites = used.into_iter().map(Cite::Line).collect();
            if self.is_plan_consistent(budget)?
                && self.is_planned_goal_provable(goal, cache, budget)?
                && grow(|| self.plan(later, cache, budget))?
            {
                return Ok(true);
            }
        }
        self.reopen(goal);
        Ok(false)
    }

    /// Whether no line is wrong under the plan so far, and the last line may yet use every premise.
    fn is_plan_consistent(&self, budget: &Budget) -> Result<bool, Stop> {
        budget.check()?;
        let audit = self.audit(budget)?;
        if audit.first_flaw().is_some() {
            return Ok(false);
        }
        let last = self.lines.len() - 1;
        // While the last line rests on a goal with no plan, its indices are not known.
        if audit.pending[last] {
            return Ok(true);
        }
        let is_premise = |&place: &usize| self.lines[place].line.rule == FitchRule::Premise;
        let mut premise_indices =
            (0..=last).filter(is_premise).flat_map(|place| &audit.indices[place]);
        Ok(premise_indices.all(|index| audit.indices[last].contains(index)))
    }

    fn is_planned_goal_provable(
        &self,
        goal: usize,
        cache: &mut ProvabilityCache,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let sequent = self.planned_sequent(goal);
        let key = (sequent.hypotheses, sequent.goal);
        if let Some(&is_provable) = cache.get(&key) {
            return Ok(is_provable);
        }
        let is_provable = self.term_for(goal, budget)?.is_some();
        cache.insert(key, is_provable);
        Ok(is_provable)
    }

    /// Returns the numbers of the assumptions that a goal is planned to use.
    fn planned_assumptions(&self, goal: usize) -> Vec<usize> {
        self.lines[goal - 1].line.cites.iter().copied().map(first_line).collect()
    }

    fn planned_sequent(&self, goal: usize) -> Sequent {
        let assumptions = self.planned_assumptions(goal).into_iter();
        Sequent {
            hypotheses: assumptions.map(|number| self.formula_at(number)).collect(),
            goal: self.formula_at(goal),
        }
    }

    /// Asks the prover for a proof of a planned goal, as a λ-term.
    fn term_for(&self, goal: usize, budget: &Budget) -> Result<Option<Terms>, Stop> {
        let formulas = self.problem.formulas().clone();
        proof_term(&self.problem.with_sequent(formulas, self.planned_sequent(goal)), budget)
    }

    /// Writes out lines that prove a planned goal and go on from the lines above it. Their formulas
    /// are added to the arena, but the lines are not inserted.
    fn prove_planned_goal(&mut self, goal: usize, budget: &Budget) -> Result<GoalProof, Stop> {
        let terms = self.term_for(goal, budget)?.ok_or(Stop::Refused)?;
        let above = &self.fitch_lines()[..goal - 1];
        let audit = Audit::new(above, &self.problem, budget)?;
        let assumptions = self.planned_assumptions(goal);
        let depth = self.insertion_point(goal).depth;
        let (mut continued, unused_subproof) =
            UncheckedFitch::after(&terms, above, &audit, &assumptions, depth);
        if !self.problem.adopt_formulas(&continued.problem) {
            return Err(Stop::Refused);
        }
        Ok(GoalProof { lines: continued.lines.split_off(goal - 1), unused_subproof })
    }
}

/// Lists the sets of assumptions that a goal might use. `assumptions` and each set are in the order
/// of the proof.
fn subsets_smallest_first(assumptions: &[usize]) -> impl Iterator<Item = Vec<usize>> {
    let optional = assumptions.len().min(MOST_OPTIONAL);
    // A mask says which assumptions are left out. Its lowest bit stands for the innermost one.
    let mut masks: Vec<usize> = (0..1 << optional).collect();
    masks.sort_by_key(|mask| std::cmp::Reverse(mask.count_ones()));
    masks.into_iter().map(move |mask| {
        let mut used = Vec::new();
        for (place, &number) in assumptions.iter().enumerate() {
            let bit = assumptions.len() - 1 - place;
            let is_left_out = bit < optional && mask & (1 << bit) != 0;
            if !is_left_out {
                used.push(number);
            }
        }
        used
    })
}

//! The goals that a rule leaves for its premises, in a descent.
//!
//! A *goal* says which counters are in scope at a state, and its *debts* say how many assumptions
//! of each are still to be paid for. It is packed like a fact, so `Layout::need` reads its scope,
//! and `Layout::paid` and `Layout::count` its debts. A goal's *depth* limits how many more steps it
//! may take of the kinds that could go on for ever. The search keeps debts only for the *counted*
//! counters, and each only up to a *cap*, beyond which the goal fails.
//!
//! A split may share its debts between its premises in exponentially many ways. So both premises
//! are first proved with no debts, and the debts are shared out only as far as the facts that come
//! back make it necessary. Suppose that `a` is owed three times, and that each premise comes back
//! paying for one. Then either the left premise pays for at least two, or it does not, and the
//! right one must pay for two. These are the next two attempts.
//!
//! A fork is treated alike. If one branch comes back needing `a` and the other pays for none, then
//! either both do without `a`, or both pay for it.

use super::failures::{FailureReason, GoalRow};
use super::row::{Layout, first_outside};
use crate::kernel::{Counter, Onward, Transition, bits};

/// One attempt at a rule: a goal for each premise. A goal for a premise that it lacks is ignored.
#[derive(Clone)]
pub struct PremiseGoals {
    pub goals: [GoalRow; 2],
    /// The depth that is left to both.
    pub depth: u32,
}

/// A rule that is applied to a goal. Where a method finds that the rule cannot be applied, it
/// returns `None` and adds the cause to `reason`. `stricter` also returns `None` if nothing falls
/// short.
pub struct Subgoals<'a> {
    pub layout: &'a Layout,
    /// The counters that a zero test lets through.
    pub lasting: &'a [u64],
    pub rule: &'a Transition,
    pub goal: &'a GoalRow,
}

impl Subgoals<'_> {
    /// Returns the first attempt at the rule, for a goal that has `depth` left.
    pub fn first(&self, depth: u32, reason: &mut FailureReason) -> Option<PremiseGoals> {
        let mut rest = self.remainder(reason)?;
        let Some(depth) = depth.checked_sub(self.depth_used()) else {
            reason.too_deep = true;
            return None;
        };
        match self.rule.onward {
            Onward::Split(_) => self.layout.clear_counts(&mut rest),
            Onward::Leaf => {
                let in_debt = self.layout.paid(&rest);
                if let Some(unpaid) = bits::members(in_debt).next() {
                    reason.add_debt(unpaid);
                    return None;
                }
            }
            Onward::Absorb | Onward::To(_) | Onward::Fork(_) => {}
        }
        Some(PremiseGoals { goals: [rest.clone(), rest], depth })
    }

    /// A rule uses up one level of depth if it takes on debts, and one if it goes on to premises
    /// with a hypothesis that is already paid for. Only those steps can be repeated for ever, since
    /// they do not bring the debts down.
    fn depth_used(&self) -> u32 {
        let Self { layout, rule, goal, .. } = *self;
        let is_counted = |counter| bits::has(layout.counted(), counter);
        let is_paid_for = |counter| is_counted(counter) && layout.count(goal, counter) == 0;
        let mut used = 0;
        if rule.assumes.iter().any(|&(counter, _)| is_counted(counter)) {
            used += 1;
        }
        if !rule.premises().is_empty() && rule.uses.iter().any(|&(counter, _)| is_paid_for(counter))
        {
            used += 1;
        }
        used
    }

    /// Returns the scope and the debts that the rule leaves for its premises between them.
    fn remainder(&self, reason: &mut FailureReason) -> Option<GoalRow> {
        let Self { layout, lasting, rule, goal } = *self;
        let mut rest = goal.clone();
        for &(counter, amount) in &rule.uses {
            if !bits::has(layout.need(goal), counter) {
                reason.add_missing(counter);
                return None;
            }
            let debt = layout.count(goal, counter).saturating_sub(amount);
            layout.set_count(&mut rest, counter, debt);
        }
        for &(counter, amount) in &rule.assumes {
            bits::insert(layout.need_mut(&mut rest), counter);
            if bits::has(layout.counted(), counter) {
                let debt = layout.count(&rest, counter).saturating_add(amount);
                // `set_count` stores no more than the cap.
                layout.set_count(&mut rest, counter, debt);
                let passes_cap = layout.count(&rest, counter) < debt;
                if passes_cap {
                    reason.add_debt(counter);
                    return None;
                }
            }
        }
        if rule.zero_test {
            if let Some(barred) = first_outside(layout.paid(&rest), lasting) {
                reason.add_debt(barred);
                return None;
            }
            bits::update(layout.need_mut(&mut rest), lasting, |scope, lasting| scope & lasting);
        }
        Some(rest)
    }

    /// Finds a counter on which the premises' `facts` fall short together, and returns the two
    /// attempts that put it right, in the order in which to try them.
    pub fn stricter(
        &self,
        attempt: PremiseGoals,
        facts: [&[u64]; 2],
        reason: &mut FailureReason,
    ) -> Option<[PremiseGoals; 2]> {
        if let Onward::Fork(_) = self.rule.onward {
            self.stricter_for_fork(attempt, facts)
        } else {
            self.stricter_for_split(attempt, facts, reason)
        }
    }

    fn stricter_for_fork(
        &self,
        attempt: PremiseGoals,
        [left, right]: [&[u64]; 2],
    ) -> Option<[PremiseGoals; 2]> {
        let counter =
            self.needed_but_unpaid(left, right).or_else(|| self.needed_but_unpaid(right, left))?;
        let mut both_do_without = attempt.clone();
        for goal in &mut both_do_without.goals {
            bits::remove(self.layout.need_mut(goal), counter);
        }
        let mut both_pay = attempt;
        for goal in &mut both_pay.goals {
            self.layout.set_count(goal, counter, 1);
        }
        Some([both_do_without, both_pay])
    }

    /// Returns an owed counter that the fact `needing` needs and the fact `other` does not pay.
    fn needed_but_unpaid(&self, needing: &[u64], other: &[u64]) -> Option<Counter> {
        let layout = self.layout;
        bits::members(layout.need(needing)).find(|&counter| {
            bits::has(layout.counted(), counter) && layout.count(other, counter) == 0
        })
    }

    fn stricter_for_split(
        &self,
        attempt: PremiseGoals,
        [left, right]: [&[u64]; 2],
        reason: &mut FailureReason,
    ) -> Option<[PremiseGoals; 2]> {
        let layout = self.layout;
        let whole = self.remainder(reason)?;
        let debt = |counter| layout.count(&whole, counter);
        let paid = |counter| layout.count(left, counter) + layout.count(right, counter);
        let in_debt = layout.paid(&whole);
        let counter = bits::members(in_debt).find(|&counter| paid(counter) < debt(counter))?;
        let paid_by_left = layout.count(left, counter);

        let mut left_pays_more = attempt.clone();
        layout.set_count(&mut left_pays_more.goals[0], counter, paid_by_left + 1);
        let mut right_pays_rest = attempt;
        layout.set_count(&mut right_pays_rest.goals[1], counter, debt(counter) - paid_by_left);
        Some([left_pays_more, right_pays_rest])
    }
}

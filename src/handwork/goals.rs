//! The goals of a Fitch proof, and how new lines meet them.
//!
//! A *goal* is a line with the rule `open`: it is written down, and still to be proved. New lines
//! go just above it. When one has the goal's formula at the goal's depth, it *meets* the goal: the
//! goal is removed, and whatever cited it cites that line. Here `q ->E 1, 2` is added:
//!
//! ```text
//! 1  p -> q   premise               1  p -> q   premise
//! 2  p        premise               2  p        premise
//! 3  q        open                  3  q        ->E 1, 2
//! 4  q | r    |I 3                  4  q | r    |I 3
//! ```
//!
//! In relevance logic the formula is not enough, for the line also has to rest on the right
//! hypotheses. If it does not, the goal stays open below it, and `objection` says why.

use super::edit::Edit;
use super::line::TypedLine;
use super::subproofs::InsertionPoint;
use super::typed_proof::TypedProof;
use crate::kernel::{Cite, FitchRule, check_conclusion};
use crate::support::budget::Budget;
use crate::syntax::Problem;

impl TypedProof {
    /// Starts a proof with the premises, and the conclusion as its goal.
    pub fn blank(problem: &Problem) -> Self {
        let premise = |&formula| TypedLine::new(0, formula, FitchRule::Premise, Vec::new()).line;
        let premises = problem.sequent().hypotheses.iter().map(premise);
        Self::of_lines(problem, premises).with_conclusion()
    }

    /// Adds the conclusion of the sequent as a last goal, unless the proof ends in it already.
    pub fn with_conclusion(mut self) -> Self {
        let conclusion = self.problem.sequent().goal;
        let ends_in_conclusion = self.line(self.lines.len()).is_some_and(|last| {
            // A premise uses no other line, so it can end a proof only if it is the only line.
            let can_end = last.rule != FitchRule::Premise || self.lines.len() == 1;
            last.depth == 0 && last.formula == conclusion && can_end
        });
        if !ends_in_conclusion {
            self.lines.push(TypedLine::goal(0, conclusion));
        }
        self
    }

    /// Whether there is a goal with this number. A line that could not be read may have the rule
    /// `open` too, but is no goal.
    pub fn is_goal(&self, number: usize) -> bool {
        self.line(number).is_some_and(|line| line.rule == FitchRule::Open)
            && self.lines[number - 1].misread.is_none()
    }

    /// Lists the numbers of the goals, from the top.
    pub fn goals(&self) -> impl DoubleEndedIterator<Item = usize> {
        (1..=self.lines.len()).filter(|&number| self.is_goal(number))
    }

    /// Returns the first goal from the line `from` on, or else the first goal of all.
    pub fn next_goal(&self, from: usize) -> Option<usize> {
        self.goals().find(|&goal| goal >= from).or(self.goals().next())
    }

    /// Puts the cursor on the next goal from the line `from` on, or else on the last line.
    pub fn at_next_goal(self, from: usize) -> Edit {
        let cursor = self.next_goal(from).unwrap_or(self.lines.len());
        Edit { proof: self, cursor }
    }

    /// Returns where a new line goes while the cursor is on the line `cursor`: above a goal, and
    /// below any other line. The cursor 0 stands above the first line.
    pub fn insertion_point(&self, cursor: usize) -> InsertionPoint {
        match self.line(cursor) {
            Some(goal) if self.is_goal(cursor) => {
                InsertionPoint { after: cursor - 1, depth: goal.depth }
            }
            _ => InsertionPoint { after: cursor, depth: self.subproofs_around(cursor).len() },
        }
    }

    /// Returns the proof in which the line just above a goal has taken the goal's place, whatever
    /// its indices are. Returns `None` if that is no goal, or if the two differ in formula or
    /// depth.
    pub fn with_goal_met(&self, goal: usize) -> Option<Self> {
        if !self.is_goal(goal) {
            return None;
        }
        let wanted = self.line(goal)?;
        let above = self.line(goal - 1)?;
        if above.formula != wanted.formula || above.depth != wanted.depth {
            return None;
        }
        let mut proof = self.clone();
        for cite in proof.cites_mut() {
            if *cite == Cite::Line(goal) {
                *cite = Cite::Line(goal - 1);
            }
        }
        proof.remove(goal);
        Some(proof)
    }

    /// Says what would go wrong if the line above a goal met it. Returns `None` if nothing would,
    /// if that line cannot meet the goal at all, or if the budget runs out.
    ///
    /// Line 3 has the formula of the goal, but with it line 5 would discharge an unused hypothesis:
    ///
    /// ```text
    /// 1  p        premise
    /// 2  | q      hyp
    /// 3  | p      reit 1
    /// 4  | p      open
    /// 5  q -> p   ->I 2-4
    /// ```
    pub fn objection(&self, goal: usize, budget: &Budget) -> Option<String> {
        let met = self.with_goal_met(goal)?;
        let before = self.audit(budget).ok()?;
        let after = met.audit(budget).ok()?;
        // The lines below the goal have moved up by one. Only a new flaw in them counts.
        for (place, flaw) in after.flaws.iter().enumerate().skip(goal - 1) {
            if flaw.is_some() && before.flaws[place + 1].is_none() {
                return flaw.clone();
            }
        }
        // With nothing left to do, the proof also has to end in its conclusion and use its
        // premises.
        let has_work_left = met.goals().next().is_some() || after.first_flaw().is_some();
        if has_work_left {
            return None;
        }
        let flaw = check_conclusion(&met.fitch_lines(), &after, &met.problem).err()?;
        Some(flaw.cause)
    }

    /// Inserts a line, and lets it meet a goal just below it if there is no objection. Returns the
    /// number of the line to go on from.
    pub fn add_line(&mut self, point: InsertionPoint, typed: TypedLine, budget: &Budget) -> usize {
        let number = point.after + 1;
        let is_for_goal = self.is_goal(number) && self.insertion_point(number) == point;
        let is_assumption = typed.line.rule.is_assumption();
        let keeps_depth = typed.line.depth == point.depth;
        self.insert(point.after, typed);

        let below = number + 1;
        if !is_assumption
            && let Some(met) = self.with_goal_met(below)
            && self.objection(below, budget).is_none()
        {
            *self = met;
            return self.next_goal(number).unwrap_or(self.lines.len());
        }
        // The cursor stays on its goal, unless the new line has opened or closed a subproof.
        if is_for_goal && keeps_depth { below } else { number }
    }
}

//! The goals of a Fitch proof: lines that are written down, and still to be proved.

use super::{InsertionPoint, ScriptLine, TypedProof};
use crate::kernel::{Cite, FitchLine, FitchRule, Flaw, concludes};
use crate::support::budget::Budget;
use crate::syntax::{Formula, FormulaId};

/// What a rule needs, to give a goal.
pub(super) enum Need {
    Line(usize),
    Goal(FormulaId),
    Subproof(Vec<FormulaId>, FormulaId),
}

impl TypedProof {
    pub fn is_goal(&self, number: usize) -> bool {
        self.line(number).is_some_and(|line| line.rule == FitchRule::Open)
            && self.lines[number - 1].unread.is_none()
    }

    pub fn goals(&self) -> impl DoubleEndedIterator<Item = usize> {
        (1..=self.lines.len()).filter(|&number| self.is_goal(number))
    }

    /// The first from this line on, or else the first of all.
    pub fn next_goal(&self, from: usize) -> Option<usize> {
        self.goals().find(|&goal| goal >= from).or(self.goals().next())
    }

    /// With the conclusion as a goal at its end, unless it ends in that already.
    pub fn with_goal(mut self) -> Self {
        let goal = self.problem.sequent().goal;
        let is_end = |line: &FitchLine| line.rule != FitchRule::Premise || self.lines.len() == 1;
        if !self
            .line(self.lines.len())
            .is_some_and(|last| last.depth == 0 && last.formula == goal && is_end(last))
        {
            self.lines.push(ScriptLine::new(0, goal, FitchRule::Open, Vec::new()));
        }
        self
    }

    pub fn reopen(&mut self, number: usize) {
        let typed = &mut self.lines[number - 1];
        typed.line =
            ScriptLine::new(typed.line.depth, typed.line.formula, FitchRule::Open, Vec::new()).line;
    }

    /// Writes what a rule needs above a goal, and gives the goal that rule.
    pub(super) fn reduce(&mut self, mut goal: usize, rule: FitchRule, needs: &[Need]) {
        let depth = self.lines[goal - 1].line.depth;
        let mut cites = Vec::new();
        for need in needs {
            let first = goal;
            let mut add = |depth, formula, rule| {
                self.insert(goal - 1, ScriptLine::new(depth, formula, rule, Vec::new()));
                goal += 1;
                goal - 1
            };
            cites.push(match *need {
                Need::Line(number) => Cite::Line(number),
                Need::Goal(formula) => Cite::Line(add(depth, formula, FitchRule::Open)),
                Need::Subproof(ref assumed, end) => {
                    for (&formula, rule) in
                        assumed.iter().zip([FitchRule::Hypothesis, FitchRule::SecondHypothesis])
                    {
                        add(depth + 1, formula, rule);
                    }
                    Cite::Subproof(first, add(depth + 1, end, FitchRule::Open))
                }
            });
        }
        let line = &mut self.lines[goal - 1].line;
        *line = ScriptLine::new(depth, line.formula, rule, cites).line;
    }

    /// With the line just above a goal in the place of that, if the two say the same.
    pub fn settled(&self, goal: usize) -> Option<Self> {
        let line = self.line(goal).filter(|_| self.is_goal(goal))?;
        self.line(goal - 1)
            .filter(|above| (above.formula, above.depth) == (line.formula, line.depth))?;
        let mut script = self.clone();
        for cite in script.cites().filter(|cite| **cite == Cite::Line(goal)) {
            *cite = Cite::Line(goal - 1);
        }
        script.remove(goal);
        Some(script)
    }

    /// Why the line above a goal will not do for it, though it has the formula: it may have the wrong indices.
    pub fn objection(&self, goal: usize, budget: &Budget) -> Option<String> {
        let settled = self.settled(goal)?;
        let before = self.audit(budget).ok()?;
        let after = settled.audit(budget).ok()?;
        for (place, flaw) in after.flaws.iter().enumerate().skip(goal - 1) {
            if flaw.is_some() && before.flaws[place + 1].is_none() {
                return flaw.clone();
            }
        }
        let is_whole = settled.goals().next().is_none() && after.first_flaw().is_none();
        let ending = concludes(&settled.fitch_lines(), &after, &settled.problem).err();
        ending.filter(|_| is_whole).map(|Flaw { cause, .. }| cause)
    }

    /// Adds a line, which meets a goal just below it if it can. Returns the line to go on from.
    pub fn write(&mut self, spot: InsertionPoint, typed: ScriptLine, budget: &Budget) -> usize {
        let was_at_goal = self.is_goal(spot.at + 1) && self.spot(spot.at + 1) == spot;
        let stays = !typed.line.rule.is_assumption();
        let is_beside = typed.line.depth == spot.depth;
        self.insert(spot.at, typed);
        let number = spot.at + 1;
        match self
            .settled(number + 1)
            .filter(|_| stays && self.objection(number + 1, budget).is_none())
        {
            Some(settled) => {
                *self = settled;
                self.next_goal(number).unwrap_or(self.lines.len())
            }
            None => number + usize::from(was_at_goal && is_beside),
        }
    }

    /// What the subproof at a spot has to end in: its next goal, or else what its hypothesis suggests.
    pub fn aim(&self, spot: InsertionPoint) -> Option<FormulaId> {
        let formulas = self.problem.formulas();
        let goal_up_to = |last: usize, depth: usize| {
            let mut below = (spot.at + 1..=last).filter(|&number| self.is_goal(number));
            below.find_map(|goal| Some(self.line(goal).filter(|line| line.depth == depth)?.formula))
        };
        let mut aim = goal_up_to(self.lines.len(), 0).or(Some(self.problem.sequent().goal));
        let everywhere = || self.problem.subformulas().iter().rev().copied();
        for (first, depth) in self.open_in(spot).into_iter().zip(1..) {
            let assumed = self.lines[first - 1].line.formula;
            let after = |whole: FormulaId| match formulas[whole] {
                Formula::Implies(antecedent, consequent) if antecedent == assumed => {
                    Some(consequent)
                }
                _ => None,
            };
            let is_case = everywhere()
                .any(|whole| matches!(formulas[whole], Formula::Or(a, b) if a == assumed || b == assumed));
            let is_pair =
                self.line(first + 1).is_some_and(|next| next.rule == FitchRule::SecondHypothesis);
            aim = goal_up_to(self.end_of(first), depth).or_else(|| match aim {
                Some(goal) if after(goal).is_some() => after(goal),
                Some(goal) if formulas.negated(assumed) == Some(goal) => {
                    formulas.find(Formula::Falsity)
                }
                Some(goal) if is_case || is_pair => Some(goal),
                _ => aim
                    .into_iter()
                    .flat_map(|goal| formulas[goal].parts())
                    .chain(everywhere())
                    .find_map(after),
            });
        }
        aim
    }

    /// The other case, if a spot is at the end of the first case of a disjunction above it.
    pub fn second_case(&self, spot: InsertionPoint) -> Option<FormulaId> {
        let first = self.open_in(spot).pop().filter(|&first| !self.is_discharged(first))?;
        let assumed = self.line(first)?.formula;
        let outside = InsertionPoint { at: first - 1, depth: spot.depth - 1 };
        let other = |typed: &ScriptLine| match self.problem.formulas()[typed.line.formula] {
            Formula::Or(a, b) if a == assumed => Some(b),
            Formula::Or(a, b) if b == assumed => Some(a),
            _ => None,
        };
        let other = self.lines[..first - 1].iter().rev().find_map(other)?;
        let is_second = self.open_at(first - 1).get(outside.depth).is_some_and(|&start| {
            self.lines[start - 1].line.formula == other && !self.is_discharged(start)
        });
        (!is_second && self.aim(outside) == Some(self.line(spot.at)?.formula)).then_some(other)
    }
}

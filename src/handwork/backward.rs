//! Steps backwards: from a goal to what a rule needs in order to give it.
//!
//! A *goal* is a line with the rule `open`, which is still to be proved. It gets the rule, and
//! whatever the rule cites is written above it as new goals. An introduction rule goes by the shape
//! of the goal. An elimination rule also needs a line to take apart, its *major* premise, which the
//! user picks. Here `∨E` is applied to the goal, with line 1 picked:
//!
//! ```text
//! 1  p | q   premise               1  p | q   premise
//! 2  r       open                  2  | p     hyp
//!                                  3  | r     open
//!                                  4  | q     hyp
//!                                  5  | r     open
//!                                  6  r       |E 1, 2-3, 4-5
//! ```
//!
//! Nothing here asks whether the new goals can be proved.

use super::line::TypedLine;
use super::typed_proof::TypedProof;
use crate::kernel::{Cite, FitchRule};
use crate::syntax::{Formula, FormulaId, Negation};

/// One thing that a rule has to cite in order to give a goal.
enum Requirement {
    /// The line with this number, which is there already.
    Line(usize),
    /// A new goal with this formula.
    Goal(FormulaId),
    /// A new subproof, from one or two hypotheses to a new goal.
    Subproof { assumed: Vec<FormulaId>, end: FormulaId },
}

impl TypedProof {
    /// Returns the proof after each way to work backwards from the line `goal` by a rule. The list
    /// is empty if that line is no goal. `picked` has to be empty, or to be one line above the
    /// goal.
    pub(super) fn backward_steps(
        &self,
        goal: usize,
        rule: FitchRule,
        picked: &[usize],
    ) -> Vec<Self> {
        if !self.is_goal(goal) {
            return Vec::new();
        }
        let wanted = self.formula_at(goal);
        // The requirements may bring new formulas, which go into the arena of this copy.
        let mut start = self.clone();
        let ways = match *picked {
            [] => start.ways_to_introduce(wanted, rule),
            [major] if major < goal && rule == FitchRule::ImpliesElim => {
                return Vec::from_iter(start.reduce_by_implication(goal, major));
            }
            [major] if major < goal => Vec::from_iter(start.way_to_use(major, wanted, rule)),
            _ => Vec::new(),
        };
        let mut steps = Vec::new();
        for requirements in ways {
            let mut proof = start.clone();
            proof.reduce(goal, rule, &requirements);
            steps.push(proof);
        }
        steps
    }

    /// Lists the ways for a rule to give `wanted` with no picked line. Only `∨I` can have two.
    fn ways_to_introduce(&mut self, wanted: FormulaId, rule: FitchRule) -> Vec<Vec<Requirement>> {
        use FitchRule::*;
        use Formula::{And, Bang, Falsity, Fusion, Implies, Or};
        use Requirement::Goal;
        let subproof = |assumed, end| Requirement::Subproof { assumed: vec![assumed], end };
        let is_classical = self.problem.negation() == Negation::Classical;
        let mut formulas = self.formulas_mut();
        // If `wanted` is ¬A, this is A.
        let denied = formulas.negated(wanted);
        let only_way = match (rule, formulas[wanted]) {
            // ¬A is A → f. Both rules would fit it, and it is offered under the name ¬I alone.
            (ImpliesIntro, Implies(a, b)) if denied.is_none() => vec![subproof(a, b)],
            (NegationIntro, Implies(a, falsity)) if denied.is_some() => vec![subproof(a, falsity)],
            // A ↔ B is read as the conjunction or as the fusion of its two implications.
            (AndIntro | IffIntro, And(a, b)) | (FusionIntro | IffIntro, Fusion(a, b)) => {
                vec![Goal(a), Goal(b)]
            }
            (OrIntro, Or(a, b)) if a != b => return vec![vec![Goal(a)], vec![Goal(b)]],
            (OrIntro, Or(a, _)) | (BangIntro, Bang(a)) => vec![Goal(a)],
            (Reductio, shape) if is_classical && shape != Falsity => {
                vec![subproof(formulas.negate(wanted), formulas.intern(Falsity))]
            }
            (DoubleNegation, _) => match denied.and_then(|inner| formulas.negated(inner)) {
                Some(core) => vec![Goal(core)],
                None => return Vec::new(),
            },
            _ => return Vec::new(),
        };
        vec![only_way]
    }

    /// Returns what a rule needs to give `wanted` from the line `major`, if it fits that line.
    fn way_to_use(
        &mut self,
        major: usize,
        wanted: FormulaId,
        rule: FitchRule,
    ) -> Option<Vec<Requirement>> {
        use Requirement::{Goal, Line};
        let subproof_from = |assumed| Requirement::Subproof { assumed, end: wanted };
        let used = self.formula_at(major);
        let mut formulas = self.formulas_mut();
        match (rule, formulas[used]) {
            (FitchRule::OrElim, Formula::Or(a, b)) => {
                Some(vec![Line(major), subproof_from(vec![a]), subproof_from(vec![b])])
            }
            (FitchRule::FusionElim, Formula::Fusion(a, b)) => {
                Some(vec![Line(major), subproof_from(vec![a, b])])
            }
            (FitchRule::ModusTollens, Formula::Implies(a, b))
                if formulas.negated(wanted) == Some(a) =>
            {
                Some(vec![Line(major), Goal(formulas.negate(b))])
            }
            _ => None,
        }
    }

    /// Works backwards by as many `→E` as lead from the line `major` to the goal, with a new goal
    /// for each antecedent. Returns `None` if that line does not end in the goal's formula.
    ///
    /// ```text
    /// 1  a -> b -> c   premise         1  a -> b -> c   premise
    /// 2  c             open            2  a             open
    ///                                  3  b -> c        ->E 1, 2
    ///                                  4  b             open
    ///                                  5  c             ->E 3, 4
    /// ```
    fn reduce_by_implication(mut self, goal: usize, major: usize) -> Option<Self> {
        let wanted = self.formula_at(goal);
        // Each implication on the way to the goal, with its antecedent.
        let mut chain = Vec::new();
        let mut implication = self.formula_at(major);
        loop {
            let Formula::Implies(antecedent, rest) = self.problem.formulas()[implication] else {
                return None;
            };
            chain.push((implication, antecedent));
            if rest == wanted {
                break;
            }
            implication = rest;
        }
        // Each round leaves its implication as a goal with the number `goal`, for the next round.
        while let Some((implication, antecedent)) = chain.pop() {
            let source = if chain.is_empty() {
                Requirement::Line(major)
            } else {
                Requirement::Goal(implication)
            };
            self.reduce(goal, FitchRule::ImpliesElim, &[source, Requirement::Goal(antecedent)]);
        }
        Some(self)
    }

    /// Writes the requirements above a goal, and justifies the goal by the rule and by them.
    fn reduce(&mut self, mut goal: usize, rule: FitchRule, requirements: &[Requirement]) {
        let depth = self.lines[goal - 1].line.depth;
        // A new line takes the goal's number, which is returned, and pushes the goal down.
        let mut write_above_goal = |typed| {
            let number = goal;
            self.insert(number - 1, typed);
            goal += 1;
            number
        };
        let mut cites = Vec::new();
        for requirement in requirements {
            cites.push(match requirement {
                Requirement::Line(number) => Cite::Line(*number),
                Requirement::Goal(formula) => {
                    Cite::Line(write_above_goal(TypedLine::goal(depth, *formula)))
                }
                Requirement::Subproof { assumed, end } => {
                    let rules = [FitchRule::Hypothesis, FitchRule::SecondHypothesis];
                    for (&formula, rule) in assumed.iter().zip(rules) {
                        write_above_goal(TypedLine::new(depth + 1, formula, rule, Vec::new()));
                    }
                    let last = write_above_goal(TypedLine::goal(depth + 1, *end));
                    Cite::Subproof(last - assumed.len(), last)
                }
            });
        }
        self.lines[goal - 1].justify(rule, cites);
    }
}

//! Lists the steps that fit the lines that the user has picked, for the editor's menu of rules.
//!
//! An *offer* is one such step, already carried out on a copy of the proof. We find them by trial.
//! Each rule is tried backwards from the goal at the cursor, and forwards from the picked lines,
//! and a step is offered if the kernel accepts the line that it justifies. So no rule's conditions
//! on indices are repeated here.
//!
//! A *goal* is a line with the rule `open`, which is still to be proved. A new line *meets* a goal
//! if it takes its place. The *aim* is the formula that the writer seems to be heading for in the
//! subproof at the cursor.
//!
//! ```text
//! 1  p & q   premise
//! 2  q       open
//! ```
//!
//! With the cursor on line 2 and line 1 picked, the offers are, in this order: `∧E` giving `q`,
//! which meets the goal; `∧E` giving `p`; and `reit` giving `p ∧ q`.

use super::edit::Edit;
use super::subproofs::InsertionPoint;
use super::typed_proof::TypedProof;
use crate::kernel::FitchRule;
use crate::support::budget::Budget;
use crate::syntax::FormulaId;

/// A step that the user can take by choosing it from the menu.
#[derive(Clone, Debug)]
pub struct Offer {
    pub rule: FitchRule,
    /// The formula of the new line, or `None` for a step backwards.
    pub gives: Option<FormulaId>,
    /// Whether the new line takes the place of a goal.
    pub meets_goal: bool,
    /// Whether the new line has the formula that is aimed at there, with the right indices or not.
    pub gives_aim: bool,
    /// The proof after the step.
    pub edit: Edit,
}

impl Offer {
    /// Returns a key that sorts the menu. `false` sorts before `true`, so an offer that meets a
    /// goal comes first.
    fn rank(&self) -> impl Ord + use<> {
        let is_forwards = self.gives.is_some();
        let only_repeats = self.rule == FitchRule::Reiteration;
        (!self.meets_goal, !self.gives_aim, is_forwards, only_repeats)
    }
}

impl TypedProof {
    /// Lists the rules for the connectives that the sequent has, in the order of the menu.
    pub fn available_rules(&self) -> Vec<FitchRule> {
        use FitchRule::*;
        let problem = &self.problem;
        let has = problem.features();
        let groups: [(bool, &[FitchRule]); 10] = [
            (problem.has_equivalence(), &[IffIntro, IffElim]),
            (has.and, &[AndIntro, AndElim]),
            (has.or, &[OrIntro, OrElim]),
            (has.or && problem.distributes(), &[Distribution]),
            (has.falsity, &[NegationIntro, Reductio, ModusTollens, DoubleNegation]),
            (has.fusion, &[FusionIntro, FusionElim, SecondHypothesis]),
            (has.truth, &[TruthIntro, TruthElim]),
            (has.top, &[TopIntro]),
            (has.zero, &[ZeroElim]),
            (has.bang, &[BangIntro, BangElim, BangWeaken]),
        ];
        let mut rules = vec![ImpliesElim, ImpliesIntro, Hypothesis, Reiteration];
        for (is_available, group) in groups {
            if is_available {
                rules.extend(group);
            }
        }
        rules
    }

    /// Lists the steps that fit the picked lines while the cursor is on the line `cursor`. First
    /// come those that meet a goal, then those that give the aim, then the steps backwards, and
    /// then the rest. No assumption is offered, since its formula has to be typed.
    pub fn offers(&self, cursor: usize, picked: &[usize], budget: &Budget) -> Vec<Offer> {
        let point = self.insertion_point(cursor);
        let mut offers = Vec::new();
        for rule in self.available_rules() {
            if !rule.is_assumption() {
                offers.extend(self.backward_offers(cursor, rule, picked, budget));
                offers.extend(self.forward_offers(point, rule, picked, budget));
            }
        }
        // The line just above a goal needs no repeating: it can meet the goal itself.
        let repeats_for_goal =
            |offer: &&mut Offer| offer.rule == FitchRule::Reiteration && offer.meets_goal;
        if picked == [point.after]
            && let Some(offer) = offers.iter_mut().find(repeats_for_goal)
            && let Some(proof) = self.with_goal_met(point.after + 1)
        {
            offer.edit = proof.at_next_goal(point.after);
        }
        offers.sort_by_key(Offer::rank);
        offers
    }

    fn backward_offers(
        &self,
        goal: usize,
        rule: FitchRule,
        picked: &[usize],
        budget: &Budget,
    ) -> Vec<Offer> {
        let mut offers = Vec::new();
        for proof in self.backward_steps(goal, rule, picked) {
            // All the new lines stand above the former goal, which has the rule.
            let added = proof.lines.len() - self.lines.len();
            if proof.is_line_right(goal + added, budget) {
                let cursor = proof.next_goal(goal).unwrap_or(goal);
                let edit = Edit { proof, cursor };
                offers.push(Offer { rule, gives: None, meets_goal: false, gives_aim: false, edit });
            }
        }
        offers
    }

    fn forward_offers(
        &self,
        point: InsertionPoint,
        rule: FitchRule,
        picked: &[usize],
        budget: &Budget,
    ) -> Vec<Offer> {
        let mut offers = Vec::new();
        for cites in self.ways_to_cite(point, rule, picked) {
            // The conclusions may be new formulas, which go into the arena of this copy.
            let mut start = self.clone();
            for formula in start.conclusions(point, rule, &cites) {
                let edit = start.with_line(point, rule, &cites, formula, budget);
                if edit.proof.is_line_right(point.after + 1, budget) {
                    offers.push(Offer {
                        rule,
                        gives: Some(formula),
                        // A line came, so if the length is the same then a goal went.
                        meets_goal: edit.proof.lines.len() == self.lines.len(),
                        gives_aim: self.aim(point) == Some(formula),
                        edit,
                    });
                }
            }
        }
        offers
    }

    /// Whether the kernel finds no flaw in a line. If the budget runs out, the answer is no.
    fn is_line_right(&self, number: usize, budget: &Budget) -> bool {
        let Ok(audit) = self.audit(budget) else { return false };
        matches!(audit.flaws.get(number - 1), Some(None))
    }
}

//! Suggests the next step of a Fitch proof, going on from its writer's own lines and goals. A
//! *goal* is a line with the rule `open`, which is still to be proved. A step *backwards* gives a
//! goal a rule, and writes what that rule needs as new goals. A step *forwards* adds a line that
//! follows from earlier ones. If it has the goal's formula it may *meet* the goal, and take its
//! place.
//!
//! If a line is wrong, the hint is about the first such line, and `mend.rs` looks for a correction.
//! Otherwise `plan.rs` finishes the whole proof, so that no hint leads into a dead end, and the
//! hint is one step of what it wrote for the goal at the cursor:
//!
//! - The *last* of those lines is suggested as a step backwards, if the menu of rules offers it.
//! - Failing that, the *first* of them is suggested as a step forwards.
//!
//! On the left, the goal would be proved by `p & q hyp`, `p &E 1` and `->I 1-2`. The last of these
//! cites only new lines, so the hint is "work backwards from the goal by →I".
//!
//! ```text
//! 1  p & q -> p   open             1  | p & q      hyp
//!                                  2  | p          open
//!                                  3  p & q -> p   ->I 1-2
//! ```
//!
//! That step gives the proof on the right. There the goal would be proved by `p &E 1`, which cites
//! a line that is there already, so the hint is "the next rule is ∧E", and then "write p by ∧E 1".

use super::edit::Edit;
use super::line::TypedLine;
use super::mend::{Correction, FORMULA_WIDTH};
use super::plan::{Completion, ProvabilityCache};
use super::subproofs::first_line;
use super::typed_proof::TypedProof;
use crate::kernel::{Audit, Cite, FitchLine, FitchRule};
use crate::prover::decide::proof_term;
use crate::support::budget::{Budget, Stop};
use crate::syntax::{Calculi, Charset, Formula};

/// Help with one step, in grades from the least to the most. The editor gives them one at a time.
#[derive(Clone, Debug)]
pub struct Hint {
    /// The number of the goal or of the wrong line that it is about.
    pub line: usize,
    /// What kind of step to take, as a clause such as "the next rule is ∧E".
    pub nudge: String,
    /// The whole new line, such as "write p by ∧E 1". Only a step forwards has this grade.
    pub detail: Option<String>,
    /// The proof after the step. `None` for a wrong line that no single change corrects.
    pub step: Option<Edit>,
    /// The finished proof. `None` while a line is wrong.
    pub finished: Option<TypedProof>,
}

/// One step towards a goal, with its words as in a `Hint`.
struct SuggestedStep {
    nudge: String,
    detail: Option<String>,
    edit: Edit,
}

impl TypedProof {
    /// Finds a hint for the first wrong line, or else for the next goal from the line `cursor` on.
    /// The error is a sentence that tells the user why there is none.
    pub fn hint(&self, cursor: usize, budget: &Budget) -> Result<Hint, String> {
        // The conclusion is added as a last goal, unless the proof ends in it already.
        match self.clone().with_conclusion().find_hint(cursor, budget) {
            Ok(Some(hint)) => Ok(hint),
            Ok(None) => Err(self.why_no_hint(budget)),
            Err(stop) => Err(format!("There is no hint: {stop}.")),
        }
    }

    /// Says whether the sequent itself has no proof, or only this attempt is stuck.
    fn why_no_hint(&self, budget: &Budget) -> String {
        // `Ok(None)` means that the search for a proof has ended with none, and was not just
        // stopped.
        let has_no_proof = matches!(proof_term(&self.problem, budget), Ok(None));
        if !has_no_proof {
            "I know no way to meet these goals from these lines. Take a step back with u.".into()
        } else if self.problem.calculi() == Calculi::Valuations {
            // This is RM, for which a proof in R was looked for. The sequent may hold in RM all the
            // same, so it would be wrong to suggest a refutation.
            "The Fitch rules are those of R, and there it has no proof.".into()
        } else {
            format!("It has no proof in {}. Press R to refute it instead.", self.problem.logic())
        }
    }

    fn find_hint(mut self, cursor: usize, budget: &Budget) -> Result<Option<Hint>, Stop> {
        let audit = self.audit(budget)?;
        if let Some(place) = audit.flaws.iter().position(Option::is_some) {
            return self.hint_for_wrong_line(place + 1, &audit, budget).map(Some);
        }
        // With no goal and no wrong line, the proof has reached its conclusion from too few of the
        // premises. So the conclusion has to be proved once more.
        if self.goals().next().is_none() {
            let depth = 0;
            self.lines.push(TypedLine::goal(depth, self.problem.sequent().goal));
        }
        let Some(goal) = self.next_goal(cursor) else { return Ok(None) };
        let mut cache = ProvabilityCache::default();
        // We first try to carry on inside the subproofs that the writer has opened for this goal.
        for start in [self.with_goal_moved_inwards(goal), self] {
            if let Some(completion) = start.completion(goal, &mut cache, budget)? {
                return start.hint_for_goal(goal, completion, budget).map(Some);
            }
        }
        Ok(None)
    }

    fn hint_for_wrong_line(
        &self,
        line: usize,
        audit: &Audit,
        budget: &Budget,
    ) -> Result<Hint, Stop> {
        let (nudge, step) = match self.correction(line, budget)? {
            Some(Correction { advice, edit }) => (format!("in line {line}, {advice}"), Some(edit)),
            None => {
                let flaw = audit.flaws[line - 1].as_deref().unwrap_or_default();
                (format!("change or delete line {line} first: {flaw}"), None)
            }
        };
        Ok(Hint { line, nudge, detail: None, step, finished: None })
    }

    /// Moves a goal into the subproofs that were opened just above it, as far as they serve to
    /// prove it by `→I` or by reductio. The innermost goal has the number of the old one.
    ///
    /// ```text
    /// 1  | p & q      hyp              1  | p & q      hyp
    /// 2  p & q -> p   open             2  | p          open
    ///                                  3  p & q -> p   ->I 1-2
    /// ```
    fn with_goal_moved_inwards(&self, goal: usize) -> Self {
        let mut proof = self.clone();
        let goal_depth = self.insertion_point(goal).depth;
        // These are the subproofs around the line above the goal, outermost first, each with its
        // first line and its depth. Those that are around the goal as well are skipped.
        let subproofs_above = self.subproofs_around(goal - 1).into_iter().zip(1..);
        for (first, depth) in subproofs_above.skip(goal_depth) {
            let wanted = proof.formula_at(goal);
            let assumed = proof.formula_at(first);
            let mut formulas = proof.formulas_mut();
            let (rule, end) = if let Formula::Implies(antecedent, consequent) = formulas[wanted]
                && antecedent == assumed
            {
                (FitchRule::ImpliesIntro, consequent)
            } else if formulas.negated(assumed) == Some(wanted) {
                (FitchRule::Reductio, formulas.intern(Formula::Falsity))
            } else {
                break;
            };
            proof.insert(goal - 1, TypedLine::goal(depth, end));
            // The new goal has the number `goal`. The old one has moved down by one line, to the
            // index `goal`, and closes the subproof.
            proof.lines[goal].justify(rule, vec![Cite::Subproof(first, goal)]);
        }
        proof
    }

    /// Picks one step of a completion as the hint for a goal. A completion has the `finished`
    /// proof, and in `of_goal` the part of it that proves this goal.
    fn hint_for_goal(
        mut self,
        goal: usize,
        Completion { finished, of_goal }: Completion,
        budget: &Budget,
    ) -> Result<Hint, Stop> {
        // The new lines may have formulas that only the arena of the finished proof holds.
        if !self.problem.adopt_formulas(&finished.problem) {
            return Err(Stop::Refused);
        }
        let SuggestedStep { mut nudge, detail, edit } = self
            .suggest_backwards(goal, &of_goal.lines, budget)
            .unwrap_or_else(|| self.suggest_forwards(goal, &of_goal.lines, budget));
        if let Some(first) = of_goal.unused_subproof {
            nudge = format!(
                "the proof that I know has no use for the subproof from line {first}; outside it, \
                 {nudge}"
            );
        }
        Ok(Hint { line: goal, nudge, detail, step: Some(edit), finished: Some(finished) })
    }

    /// Suggests the last of the lines that prove a goal as a step backwards. That line has to cite
    /// only new lines, which the step turns into goals. The exception is the disjunction that `∨E`
    /// takes apart, or the fusion for `∘E`, which has to be there already, for the user to pick.
    fn suggest_backwards(
        &self,
        goal: usize,
        lines: &[FitchLine],
        budget: &Budget,
    ) -> Option<SuggestedStep> {
        let last = lines.last()?;
        // Someone who has left a subproof open above the goal is working forwards.
        if self.subproofs_around(goal - 1).len() != self.insertion_point(goal).depth {
            return None;
        }
        // This finds a cited line among the new ones, which are numbered from `goal` on. An old
        // line gives `None`.
        let new_line = |cite: Cite| lines.get(first_line(cite).checked_sub(goal)?);

        // The citations are divided into the old line that the user has to pick, if the rule has
        // one, and those that the step has to write. The *major* is the formula taken apart.
        let (picked, to_be_written) = match (last.rule, &last.cites[..]) {
            (FitchRule::OrElim | FitchRule::FusionElim, &[major, ref rest @ ..]) => {
                // A new line that only repeats an old one counts as the old one.
                let source = match new_line(major) {
                    Some(line) if line.rule == FitchRule::Reiteration => line.cites[0],
                    _ => major,
                };
                if first_line(source) >= goal {
                    return None;
                }
                (Some(first_line(source)), rest)
            }
            (_, cites) => (None, cites),
        };
        if to_be_written.iter().any(|&cite| new_line(cite).is_none()) {
            return None;
        }
        // An *offer* is an entry of the menu, with the proof after its step. A rule may have
        // several, as ∨I has. The first line that they write, which gets the goal's number, tells
        // them apart.
        let first_formula = new_line(*to_be_written.first()?)?.formula;

        // The prover derives ¬A by →I, where the menu offers ¬I.
        let is_negation = self.problem.formulas().negated(last.formula).is_some();
        let rule = match last.rule {
            FitchRule::ImpliesIntro if is_negation => FitchRule::NegationIntro,
            rule => rule,
        };
        // The hint has to be a step that the user can take, so it is looked up in the menu.
        let offer = self.offers(goal, picked.as_slice(), budget).into_iter().find(|offer| {
            // `gives` is the formula of the line that a step forwards adds.
            let is_backwards = offer.gives.is_none();
            offer.rule == rule && is_backwards && offer.edit.proof.formula_at(goal) == first_formula
        })?;
        let mut nudge = format!("work backwards from the goal by {}", rule.label());
        if let Some(number) = picked {
            nudge += &format!(", with line {number}");
        }
        Some(SuggestedStep { nudge, detail: None, edit: offer.edit })
    }

    /// Suggests the first of the lines that prove a goal as a step forwards. If no line is needed,
    /// the step is to let the line above the goal meet it.
    fn suggest_forwards(&self, goal: usize, lines: &[FitchLine], budget: &Budget) -> SuggestedStep {
        let Some(next) = lines.first() else {
            let proof = self.with_goal_met(goal).unwrap_or_else(|| self.clone());
            // `<` is a key of the editor.
            let nudge = format!("line {} is what was wanted, and < takes it as that", goal - 1);
            return SuggestedStep { nudge, detail: None, edit: proof.at_next_goal(goal) };
        };
        let mut proof = self.clone();
        let mut cursor = proof.add_line(self.insertion_point(goal), next.clone().into(), budget);
        // The two hypotheses for ∘E make one step.
        if let Some(second) = lines.get(1).filter(|line| line.rule == FitchRule::SecondHypothesis) {
            cursor = proof.add_line(proof.insertion_point(cursor), second.clone().into(), budget);
        }

        let formula = self.problem.formulas().brief(next.formula, Charset::Unicode, FORMULA_WIDTH);
        let (nudge, detail) = if next.rule == FitchRule::Hypothesis {
            ("open a subproof".into(), format!("assume {formula}"))
        } else {
            let rule = next.rule.label();
            let cited: Vec<_> = next.cites.iter().map(Cite::to_string).collect();
            let detail = format!("write {formula} by {rule} {}", cited.join(", "));
            (format!("the next rule is {rule}"), detail)
        };
        SuggestedStep {
            nudge,
            detail: Some(detail.trim_end().into()),
            edit: Edit { proof, cursor },
        }
    }
}

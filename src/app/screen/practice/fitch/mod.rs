//! The editor for Fitch proofs, in which every line is checked at once.
//!
//! The user works forwards from lines and backwards from goals. A *goal* is a line with the rule
//! `open`, which is still to be proved; a line with the same formula just above it *meets* it. The
//! *aim* at a place is the formula that the subproof there should end in. An *offer* is a step that
//! fits the lines which the user has picked.
//!
//! The changes themselves are made by `TypedProof`. This editor adds the cursor, the
//! history and three modes:
//!
//! - While *browsing*, keys move the cursor or change the line at it. That is in this file.
//! - While *picking*, the user chooses lines and a rule from a menu, in `picker.rs`.
//! - While *typing*, keys go into a field for a formula or a whole line, in `typing.rs`.
//!
//! Every change is made on a copy of the proof, and `commit` makes that copy the current version.
//! Lines have *numbers* from 1, and the *depth* of a place is the number of subproofs around it.

mod draw;
mod hints;
mod picker;
mod typing;
mod words;

use std::sync::Arc;

use picker::{Picked, Picker};
use typing::TypingPurpose;

use super::editor::{Editor, Hints};
use crate::app::action::{Action, Request};
use crate::app::jobs::JobPool;
use crate::app::keys::KeyScope;
use crate::app::widget::{Field, ListCursor};
use crate::app::work_version::WorkVersion;
use crate::handwork::{
    Direction, Edit, Hint, InsertionPoint, TypedLine, TypedProof, check_length, is_fitch_line,
};
use crate::kernel::{Audit, Cite, FitchProof, FitchRule, Rejection};
use crate::output::{Line, Listing, Tone};
use crate::support::budget::{Budget, Limits};
use crate::support::history::History;
use crate::syntax::{Brackets, Formula};

/// As the number of a line to go to, this means the last line.
const LAST_LINE: usize = usize::MAX;

/// The state of the editor for Fitch proofs.
pub struct FitchEditor {
    history: History<TypedProof>,
    limits: Limits,
    /// The kernel's report on each line of the current version.
    audit: Audit,
    /// The current version, ready to be drawn.
    listing: Listing,
    /// The current version as a finished proof, or the reason why it is none.
    pub checked: Result<Arc<FitchProof>, Rejection>,
    /// The line at the cursor, counted from 0.
    row: ListCursor,
    /// Whether the cursor has gone up past the first line, so that a line can be put above that.
    is_above_first_line: bool,
    mode: FitchMode,
    brackets: Brackets,
    /// The search for a hint, and the *remark* in the lower pane, which `say` sets.
    hints: Hints<Hint>,
}

/// Where the user's keys go.
enum FitchMode {
    Browsing,
    Picking(Picker),
    Typing(TypingPurpose, Field),
}

impl FitchEditor {
    pub fn new(proof: Arc<TypedProof>, limits: Limits) -> Self {
        let mut editor = Self {
            limits,
            // `recheck` fills in these three.
            audit: Audit::default(),
            listing: Listing { problem: proof.problem.clone(), entries: Vec::new() },
            checked: Err(Rejection::Invalid(String::new())),
            row: ListCursor::default(),
            is_above_first_line: false,
            mode: FitchMode::Browsing,
            brackets: proof.problem.formulas().brackets,
            hints: Hints::new(),
            history: History::new(proof),
        };
        editor.recheck();
        editor.go_to_work();
        editor
    }

    /// Returns the current version.
    fn proof(&self) -> &Arc<TypedProof> {
        self.history.current()
    }

    /// Returns a copy of the current version, to make a change on.
    fn working_copy(&self) -> TypedProof {
        TypedProof::clone(self.proof())
    }

    fn budget(&self) -> Budget {
        self.limits.for_writing()
    }

    /// Returns the number of the line at the cursor, or 0 above the first line.
    fn cursor(&self) -> usize {
        if self.is_above_first_line {
            return 0;
        }
        self.proof().lines.len().min(self.row.selected + 1)
    }

    /// Returns where a new line would go.
    fn insertion_point(&self) -> InsertionPoint {
        self.proof().insertion_point(self.cursor())
    }

    /// Moves the cursor to the line with this number, or to the nearest that there is.
    fn go_to_line(&mut self, number: usize) {
        self.row.selected = number.min(self.proof().lines.len()).saturating_sub(1);
        self.is_above_first_line = false;
    }

    /// Moves the cursor to the first wrong line, or else to where the writer left off.
    fn go_to_work(&mut self) {
        let number = match self.audit.flaws.iter().position(Option::is_some) {
            Some(place) => place + 1,
            None => self.line_left_off_at(),
        };
        self.go_to_line(number);
    }

    /// Returns the number of the first goal. If the line above that goal ends a subproof that is
    /// yet to be closed, it returns the number of that line instead.
    fn line_left_off_at(&self) -> usize {
        let proof = self.proof();
        let Some(goal) = proof.next_goal(1) else { return LAST_LINE };
        let point = proof.insertion_point(goal);
        // The subproof ends on the line above the goal if that line lies deeper than the goal.
        let is_below_open_subproof = proof.undischarged_subproof(point).is_some()
            && proof.subproofs_around(goal - 1).len() > point.depth;
        if is_below_open_subproof { goal - 1 } else { goal }
    }

    /// Renews all that depends on the current version.
    fn recheck(&mut self) {
        let proof = self.proof().clone();
        let budget = self.budget();
        self.audit =
            proof.audit(&budget).unwrap_or_else(|stop| Audit::unchecked(proof.lines.len(), stop));
        self.listing = proof.listing(&self.audit);
        self.checked = proof.check(&budget).map(Arc::new);
        self.set_brackets(self.brackets);
        self.hints.reset();
    }

    /// Makes a changed proof the current version. If it has lost its conclusion, that comes back as
    /// a goal.
    fn commit(&mut self, Edit { proof, cursor }: Edit) {
        self.history.push(proof.with_conclusion());
        self.recheck();
        self.go_to_line(cursor);
    }

    fn act_while_browsing(&mut self, action: Action, jobs: &JobPool) {
        let cursor = self.cursor();
        match action {
            Action::Enter => self.open_picker(),
            Action::Assume => self.ask_for_formula(FitchRule::Hypothesis, Vec::new()),
            Action::Discharge => match self.discharge() {
                Ok(edit) => self.commit(edit),
                Err(cause) => self.hints.say(cause),
            },
            Action::Write => self.ask_for_new_line(),
            Action::NextGoal => {
                self.go_to_line(self.proof().next_goal(cursor + 1).unwrap_or(cursor))
            }
            Action::Change | Action::Delete | Action::Indent(_) | Action::Shift(_)
                if cursor == 0 =>
            {
                self.hints.say("The cursor is on no line.")
            }
            Action::Change => self.ask_for_changed_line(),
            Action::Delete => self.delete(),
            Action::Indent(by) => self.indent(by),
            Action::Shift(direction) => self.shift(direction),
            Action::Undo | Action::Redo => {
                // This is false if the history has no version to go to.
                if self.hints.undo_or_redo(&mut self.history, action) {
                    self.recheck();
                    self.go_to_work();
                }
            }
            Action::Hint => self.ask_for_hint(jobs),
            // The cursor can also stand above the first line, where `cursor` is 0. `self.row` knows
            // only the lines, so that place has a flag of its own.
            Action::Up if cursor <= 1 => self.is_above_first_line = true,
            Action::Down if self.is_above_first_line => self.go_to_line(1),
            _ => {
                self.is_above_first_line = false;
                // A click on the line at the cursor counts as Enter.
                if self.row.act(action, self.proof().lines.len()) {
                    self.open_picker();
                }
            }
        }
    }

    fn open_picker(&mut self) {
        self.mode = FitchMode::Picking(Picker::new(self.proof(), self.cursor(), &self.budget()));
    }

    fn indent(&mut self, by: isize) {
        let mut proof = self.working_copy();
        let cursor = self.cursor();
        if proof.indent(cursor, by) {
            self.commit(Edit { proof, cursor });
        } else {
            self.hints.say("There is no subproof to move it into, or out of.");
        }
    }

    fn shift(&mut self, direction: Direction) {
        let mut proof = self.working_copy();
        match proof.shift(self.cursor(), direction) {
            Some(cursor) => self.commit(Edit { proof, cursor }),
            None => self
                .hints
                .say("It is at the end of its subproof. { and } move it out of one, or into one."),
        }
    }

    /// Deletes the line at the cursor. A derived line that others cite only becomes a goal, and
    /// goes at the second deletion.
    fn delete(&mut self) {
        let mut proof = self.working_copy();
        let cursor = self.cursor();
        let rule = proof.lines[cursor - 1].line.rule;
        let is_derived = !rule.is_assumption() && rule != FitchRule::Open;
        if is_derived && proof.is_cited(cursor) {
            proof.reopen(cursor);
            self.commit(Edit { proof, cursor });
            self.hints.say(format!(
                "Line {cursor} is cited, so it is a goal again. Press d again to remove it."
            ));
        } else {
            proof.remove(cursor);
            self.commit(Edit { proof, cursor: cursor - 1 });
            self.go_to_work();
        }
    }

    /// Works out what the key `<` would do, without doing it: meet the goal at the cursor by the
    /// line above it, or else close the subproof there. The error is a sentence for the user.
    fn discharge(&self) -> Result<Edit, &'static str> {
        let budget = self.budget();
        let point = self.insertion_point();
        // `point.after` is the number of the line above the insertion point, so a goal there has
        // the next number.
        if let Some(proof) = self.proof().with_goal_met(point.after + 1) {
            let cursor = proof.next_goal(point.after).unwrap_or(LAST_LINE);
            return Ok(Edit { proof, cursor });
        }
        let mut proof = self.working_copy();
        // No goal can be met, so the subproof is closed by a new line just below it, one level
        // further out.
        let Some(subproof @ Cite::Subproof(first, last)) = proof.undischarged_subproof(point)
        else {
            return Err("No subproof is waiting to be closed here. Press Enter for the rules.");
        };
        let outside =
            InsertionPoint { after: last, depth: proof.subproofs_around(first).len() - 1 };
        let rule = closing_rule(&proof, first, outside);
        let formula =
            proof.conclusions(outside, rule, &[subproof]).pop().ok_or("Nothing follows.")?;
        Ok(proof.with_line(outside, rule, &[subproof], formula, &budget))
    }

    fn act_while_picking(&mut self, action: Action, mut picker: Picker) {
        match picker.act(action, self.proof(), self.cursor(), &self.budget()) {
            Some(Picked::Offer(offer)) => self.commit(offer.edit),
            Some(Picked::Rule(rule)) => self.take_rule_without_offer(rule, picker),
            None => self.mode = FitchMode::Picking(picker),
        }
    }

    /// Asks for the formula if the rule leaves that open. Otherwise the rule does not fit the
    /// picked lines, so this says why, and the picker stays open.
    fn take_rule_without_offer(&mut self, rule: FitchRule, picker: Picker) {
        let point = self.insertion_point();
        let picked = if rule.is_assumption() { &[] } else { &picker.picked[..] };
        // The likeliest way for the rule to cite the picked lines comes first.
        let ways = self.proof().ways_to_cite(point, rule, picked);
        let cites = ways.into_iter().next().unwrap_or_default();
        if rule.is_assumption() || (rule == FitchRule::OrIntro && cites.len() == 1) {
            self.ask_for_formula(rule, cites);
            return;
        }
        let flaw = self.flaw_of_step(rule, cites).unwrap_or_default();
        let lead = Line::new("Nothing follows: ", Tone::Bad);
        self.hints.remark = Some(lead.and(format!("{flaw}."), Tone::Text));
        self.mode = FitchMode::Picking(picker);
    }

    /// Tries a step at the cursor on a copy of the proof, and returns the kernel's complaint.
    fn flaw_of_step(&self, rule: FitchRule, cites: Vec<Cite>) -> Option<String> {
        let mut proof = self.working_copy();
        let point = self.insertion_point();
        // If the rule gives no formula, any will do, since the complaint is about the citations.
        let conclusion = proof.conclusions(point, rule, &cites).pop();
        let formula = conclusion.unwrap_or(proof.problem.sequent().goal);
        let depth = proof.depth_for(point, rule, &cites);
        proof.insert(point.after, TypedLine::new(depth, formula, rule, cites));
        // The flaws are indexed from 0, so this is the flaw of the new line.
        proof.audit(&self.budget()).ok()?.flaws[point.after].take()
    }
}

/// Chooses the rule that closes the subproof from the line `first` to the point `outside`.
///
/// That is `→I`, except for a subproof from ¬A to f, which gives A by reductio. From such a
/// subproof `→I` gives ¬¬A, and it is still chosen if ¬¬A occurs in the sequent and A is not the
/// aim.
fn closing_rule(proof: &TypedProof, first: usize, outside: InsertionPoint) -> FitchRule {
    let formulas = proof.problem.formulas();
    let assumed = proof.formula_at(first);
    let is_absurd = formulas[proof.formula_at(outside.after)] == Formula::Falsity;
    if is_absurd && let Some(denied) = formulas.negated(assumed) {
        let has_double_negation = formulas
            .find_negation(assumed)
            .is_some_and(|(double, _falsity)| proof.problem.subformulas().contains(&double));
        if !has_double_negation || proof.aim(outside) == Some(denied) {
            return FitchRule::Reductio;
        }
    }
    FitchRule::ImpliesIntro
}

impl Editor for FitchEditor {
    fn version(&self) -> WorkVersion {
        WorkVersion::Fitch(self.proof().clone())
    }

    fn is_finished(&self) -> bool {
        self.checked.is_ok()
    }

    fn is_helped(&self) -> bool {
        self.history.is_hinted()
    }

    fn update(&mut self, _: &JobPool) {
        if let Some(hint) = self.hints.arrived() {
            self.give_hint(hint);
        }
    }

    fn is_untouched(&self) -> bool {
        let is_given =
            |typed: &TypedLine| matches!(typed.line.rule, FitchRule::Premise | FitchRule::Open);
        self.history.is_fresh() && self.proof().lines.iter().all(is_given) && !self.is_finished()
    }

    fn set_brackets(&mut self, brackets: Brackets) {
        self.brackets = brackets;
        self.listing.problem = self.listing.problem.with_brackets(brackets);
    }

    fn scopes(&self) -> Vec<KeyScope> {
        match self.mode {
            FitchMode::Browsing => {
                vec![KeyScope::Fitch, KeyScope::Practice, KeyScope::List, KeyScope::Anywhere]
            }
            FitchMode::Picking(_) => vec![KeyScope::Picking, KeyScope::Prompt],
            FitchMode::Typing(..) => vec![KeyScope::Prompt],
        }
    }

    fn field(&mut self) -> Option<&mut Field> {
        if let FitchMode::Typing(_, field) = &mut self.mode { Some(field) } else { None }
    }

    /// Several pasted lines take the place of the whole proof. A single one goes into the field.
    /// Returns whether the text has been dealt with here.
    fn paste(&mut self, text: &str) -> bool {
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        if check_length(&text).is_err() || !text.lines().any(is_fitch_line) {
            return false;
        }
        if text.trim().lines().count() == 1 {
            // The caller puts a text that is not taken into the field, so one has to be open.
            if self.field().is_none() {
                self.ask_for_new_line();
            }
            return false;
        }
        self.mode = FitchMode::Browsing;
        match TypedProof::read_for(&text, &self.proof().problem, &self.budget()) {
            Ok(proof) => {
                self.commit(Edit { proof, cursor: 1 });
                self.go_to_work();
                self.hints
                    .say("The pasted proof has taken the place of yours; u brings that back.");
            }
            Err(cause) => self.hints.say(format!("Nothing was pasted: {cause}.")),
        }
        true
    }

    fn cancel(&mut self) -> bool {
        self.hints.remark = None;
        let had_dialog = !matches!(self.mode, FitchMode::Browsing);
        self.mode = FitchMode::Browsing;
        had_dialog || self.hints.cancel()
    }

    fn act(&mut self, action: Action, jobs: &JobPool) -> Option<Request> {
        self.hints.remark = None;
        // A dialog closes, unless its handler puts it back.
        match std::mem::replace(&mut self.mode, FitchMode::Browsing) {
            FitchMode::Browsing => self.act_while_browsing(action, jobs),
            FitchMode::Picking(picker) => self.act_while_picking(action, picker),
            FitchMode::Typing(purpose, field) => self.act_while_typing(action, purpose, field),
        }
        None
    }
}
